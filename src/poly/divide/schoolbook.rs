//! Long division. Each coefficient of the quotient or the remainder is one sum of products, and zeros cost no product.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::{steps, words};
use crate::bigint::Divisor;
use crate::bigint::radix52::{SignedDigits, SignedSum};
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// The buffers of a sum and the temporaries of a quotient are this many times as long as the longest number.
const WORKING_COPIES: u64 = 12;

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
    if scale.is_one()
        && let Some(division) = words::divide(ctx, dividend, divisor)?
    {
        return Ok(Ok(division));
    }
    let (degree, steps, len) = (divisor.degree(), steps(dividend, divisor), dividend.coeffs().len());
    let lists = len * size_of::<BigInt>() + 2 * steps.min(degree) * size_of::<SignedDigits>();
    let mut held = ctx.hold("a quotient of polynomials", lists as f64 + 1.5 * divisor.bytes())?;
    let mut widest = scale.bits();
    held.add((WORKING_COPIES * widest / 8) as f64)?;
    // What is surely to come is refused before the work, and the rest as it is made.
    ctx.reserve("a quotient of polynomials", dividend.terms().count() as f64 * (scale.bits() / 16) as f64)?;
    let mut lower = Vec::new();
    for (i, c) in divisor.terms().rev().skip(1) {
        ctx.pass_over(c.bits())?;
        lower.push((i, SignedDigits::new(c).negated()));
    }
    let size = divisor.lead().abs();
    let lead = Divisor::new(ctx, &size, size.bits() + scale.bits().max(size.bits()) + 64, steps)?;
    let (mut quotient, mut remainder) = (Vec::with_capacity(steps), Vec::with_capacity(degree.min(len)));
    // The coefficients of the quotient that the divisor still reaches, each at its place modulo their number.
    let mut recent = ctx.filled(SignedDigits::default(), steps.min(degree).next_power_of_two())?;
    let (mask, scale) = (recent.len() - 1, SignedDigits::new(scale));
    let (mut sum, mut term) = (SignedSum::default(), SignedDigits::default());
    // The terms of the divisor that meet the quotient at the present power.
    let (mut first, mut end, mut bits) = (0, 0, 0);
    for (power, c) in dividend.coeffs().iter().enumerate().rev() {
        while lower.get(first).is_some_and(|&(i, _)| i > power) {
            first += 1;
        }
        while lower.get(end).is_some_and(|&(i, _)| i + steps > power) {
            end += 1;
        }
        let terms = &lower[first.min(end)..end];
        ctx.pass_over(64 * terms.len() as u64)?;
        term.set(c);
        sum.add(ctx, &term, &scale)?;
        terms.iter().try_for_each(|(i, b)| sum.add(ctx, b, &recent[(power - i) & mask]))?;
        let rest = sum.take(ctx)?;
        // The first coefficients of the quotient are kept twice.
        bits += rest.bits() * if quotient.len() <= mask && power >= degree { 2 } else { 1 };
        bits += WORKING_COPIES * rest.bits().saturating_sub(widest);
        widest = widest.max(rest.bits());
        if bits >> 16 > 0 {
            ctx.reserve_number("a quotient of polynomials", rest.bits() as f64)?;
            held.add(std::mem::take(&mut bits) as f64 / 8.0)?;
        }
        let Some(place) = power.checked_sub(degree) else {
            remainder.push(rest);
            continue;
        };
        let (digit, excess) = lead.div_floor(ctx, rest)?;
        if !excess.is_zero() {
            return Ok(Err(Stop::Fraction { steps_left: place + 1 }));
        } else if digit.bits() > longest {
            return Ok(Err(Stop::TooLong));
        }
        let digit = if divisor.lead().is_negative() { -digit } else { digit };
        recent[place & mask].set(&digit);
        quotient.push(digit);
    }
    quotient.reverse();
    remainder.reverse();
    Ok(Ok((IntPoly::new(quotient), IntPoly::new(remainder))))
}
