//! Long division in machine words, for as long as the quotient's coefficients are words.

use num_bigint::BigInt;

use super::steps;
use crate::bigint::{self, word_inverse};
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// The quotient and the remainder, or `None` as soon as a number is too long or is a fraction.
pub(super) fn divide(
    ctx: &Context,
    dividend: &IntPoly,
    divisor: &IntPoly,
) -> Result<Option<(IntPoly, IntPoly)>> {
    let (degree, steps) = (divisor.degree(), steps(dividend, divisor));
    ctx.reserve("a quotient of polynomials", (dividend.coeffs().len() * (size_of::<BigInt>() + 24)) as f64)?;
    let terms = divisor.terms().map(|(i, c)| Some((i, bigint::word(c)?))).collect::<Option<Vec<_>>>();
    let Some((&(_, lead), lower)) = terms.as_deref().and_then(<[_]>::split_last) else { return Ok(None) };
    // A sum of products then stays under 2¹²⁶, as the dividend's coefficients do.
    let norm: u128 = lower.iter().map(|(_, c)| u128::from(c.unsigned_abs())).sum();
    let largest = u64::try_from((u128::MAX >> 2) / norm.max(1)).unwrap_or(u64::MAX);
    let twos = lead.trailing_zeros();
    let inverse = word_inverse((lead >> twos) as u64) as i64;
    let (mut quotient, mut remainder) = (ctx.filled(0_i64, steps)?, Vec::new());
    // The terms of the divisor that meet the quotient at the present power.
    let (mut first, mut end, mut work) = (lower.len(), lower.len(), 0);
    for (power, c) in dividend.coeffs().iter().enumerate().rev() {
        while first > 0 && lower[first - 1].0 + steps > power {
            first -= 1;
        }
        while end > first && lower[end - 1].0 > power {
            end -= 1;
        }
        work += 1 + end - first;
        if work >> 16 > 0 {
            work = 0;
            ctx.check()?;
        }
        let Some(c) = bigint::wide(c) else { return Ok(None) };
        let rest = lower[first..end]
            .iter()
            .fold(c, |rest, &(i, b)| rest - i128::from(b) * i128::from(quotient[power - i]));
        let Some(place) = power.checked_sub(degree) else {
            remainder.push(bigint::from_wide(rest));
            continue;
        };
        // If the digit is a word, it is the product with the lead's inverse modulo 2⁶⁴.
        let digit = ((rest >> twos) as i64).wrapping_mul(inverse);
        if i128::from(digit) * i128::from(lead) != rest || digit.unsigned_abs() > largest {
            return Ok(None);
        }
        quotient[place] = digit;
    }
    remainder.reverse();
    Ok(Some((IntPoly::from_words(ctx, &quotient)?, IntPoly::new(remainder))))
}
