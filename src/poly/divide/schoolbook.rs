//! Long division. Each coefficient of the quotient or the remainder is one sum of products, and zeros cost no product.

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::steps;
use crate::bigint::{Divisor, ProductSum};
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// Why a division ended early.
pub(super) enum Stop {
    /// The quotient's coefficients are integers but for the lowest `steps_left`.
    Fraction {
        steps_left: usize,
    },
    TooLong,
}

/// The quotient and the remainder of `scale`·`dividend`, unless the quotient needs a fraction or more than `longest` bits.
pub(super) fn divide(
    ctx: &Context,
    dividend: &IntPoly,
    divisor: &IntPoly,
    scale: &BigInt,
    longest: u64,
) -> Result<std::result::Result<(IntPoly, IntPoly), Stop>> {
    let (degree, steps, len) = (divisor.degree(), steps(dividend, divisor), dividend.coeffs().len());
    let mut held = ctx.hold("a quotient of polynomials", (len * size_of::<BigInt>()) as f64)?;
    // What is surely to come is refused before the work, and the rest as it is made.
    ctx.reserve(
        "a quotient of polynomials",
        dividend.terms().count() as f64 * (scale.bits() / 8) as f64 / 2.0,
    )?;
    let lower: Vec<_> = divisor.terms().rev().skip(1).collect();
    let (size, word) = (BigInt::from(divisor.lead().magnitude().clone()), divisor.lead().to_i64());
    let lead = Divisor::new(ctx, &size, size.bits() + scale.bits().max(size.bits()) + 64, steps)?;
    let mut quotient = ctx.filled(BigInt::ZERO, steps)?;
    let mut remainder = ctx.filled(BigInt::ZERO, degree.min(len))?;
    // The terms of the divisor that meet the quotient at the present power.
    let (mut sum, mut first, mut end, mut bits) = (ProductSum::default(), 0, 0, 0);
    for (power, c) in dividend.coeffs().iter().enumerate().rev() {
        while lower.get(first).is_some_and(|&(i, _)| i > power) {
            first += 1;
        }
        while lower.get(end).is_some_and(|&(i, _)| i + steps > power) {
            end += 1;
        }
        let terms = &lower[first.min(end)..end];
        ctx.pass_over(64 * terms.len() as u64)?;
        sum.add(ctx, c, scale)?;
        for &(i, b) in terms {
            sum.subtract(ctx, b, &quotient[power - i])?;
        }
        let Some(place) = power.checked_sub(degree) else {
            remainder[power] = sum.take();
            held.add((remainder[power].bits() / 8) as f64)?;
            continue;
        };
        let (digit, is_exact) = match (sum.as_word().zip(word), sum.take()) {
            (Some((0, _)), _) => continue,
            (Some((top, lead)), _) if top != i64::MIN => ((top / lead).into(), top % lead == 0),
            (_, top) => {
                let (digit, excess) = lead.div_floor(ctx, top)?;
                (if *divisor.lead() < BigInt::ZERO { -digit } else { digit }, excess.is_zero())
            }
        };
        if !is_exact {
            return Ok(Err(Stop::Fraction { steps_left: place + 1 }));
        } else if digit.bits() > longest {
            return Ok(Err(Stop::TooLong));
        }
        bits += digit.bits();
        if bits >> 16 > 0 {
            ctx.reserve_number("a quotient of polynomials", digit.bits() as f64)?;
            held.add(std::mem::take(&mut bits) as f64 / 8.0)?;
        }
        quotient[place] = digit;
    }
    Ok(Ok((IntPoly::new(quotient), IntPoly::new(remainder))))
}
