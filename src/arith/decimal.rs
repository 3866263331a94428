//! Rounding to significant decimal digits, ties to even.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;

/// Numbers below 10 to this power are written with an exponent.
const LEAST_PLAIN_EXPONENT: i64 = -5;

/// `x` to `digits` significant digits, at least one.
pub(crate) fn round_rational(ctx: &Context, x: &BigRational, digits: usize) -> Result<String> {
    if x.is_zero() {
        return Ok("0".to_owned());
    }
    let magnitude = x.numer().bits() as i64 - x.denom().bits() as i64;
    let places = places_for(digits, magnitude - 1);
    if let (Ok(denom), Ok(places)) = (u64::try_from(x.denom()), usize::try_from(places)) {
        let (truncated, exact) = divide_by_word(ctx, &x.numer().abs(), denom, places)?;
        return Ok(truncated.round(x.is_negative(), digits, exact));
    }
    let power = bigint::pow(ctx, &BigInt::from(10), places.unsigned_abs())?;
    let (scaled, rest) = if places >= 0 {
        bigint::div_floor(ctx, &bigint::mul(ctx, &x.numer().abs(), &power)?, x.denom())?
    } else {
        bigint::div_floor(ctx, &x.numer().abs(), &bigint::mul(ctx, x.denom(), &power)?)?
    };
    let truncated = Truncated { digits: bigint::to_decimal(ctx, &scaled)?.into_bytes(), places };
    Ok(truncated.round(x.is_negative(), digits, rest.is_zero()))
}

/// A positive fraction cut off after `places` places, and whether that lost nothing. Long division takes linear time.
fn divide_by_word(ctx: &Context, numer: &BigInt, denom: u64, places: usize) -> Result<(Truncated, bool)> {
    const WORD_DIGITS: usize = 19;
    let (whole, rest) = bigint::div_floor(ctx, numer, &denom.into())?;
    let mut digits = bigint::to_decimal(ctx, &whole)?.into_bytes();
    let (point, mut rest) = (digits.len(), rest.iter_u64_digits().next().unwrap_or(0));
    ctx.lengthen(&mut digits, point + places, b'0')?;
    for chunk in digits[point..].chunks_mut(WORD_DIGITS) {
        if rest == 0 {
            break;
        }
        ctx.tick()?;
        let scaled = u128::from(rest) * u128::from(10_u64.pow(chunk.len() as u32));
        let mut value = (scaled / u128::from(denom)) as u64;
        rest = (scaled as u64).wrapping_sub(value.wrapping_mul(denom));
        for digit in chunk.iter_mut().rev() {
            (*digit, value) = (b'0' + (value % 10) as u8, value / 10);
        }
    }
    digits.drain(..digits.iter().take_while(|&&digit| digit == b'0').count());
    Ok((Truncated { digits, places: places as i64 }, rest == 0))
}

/// A number of decimal places that shows more than `digits` digits of every number from 2^`log2_least` up.
pub(crate) fn places_for(digits: usize, log2_least: i64) -> i64 {
    // One place is the extra digit, and one covers the rounding of the logarithm.
    digits as i64 + 1 - (log2_least as f64 * std::f64::consts::LOG10_2).floor() as i64
}

/// A positive `x` cut off after `places` places, or one unit of the last place less.
pub(crate) fn truncate_roughly(ctx: &Context, x: &Dyadic, places: usize) -> Result<Truncated> {
    let (whole, bits) = (x.floor_units(0), (-x.exponent()).max(0));
    let fraction = if bits == 0 { BigInt::ZERO } else { x.mantissa() - (&whole << bits) };
    let mut digits = bigint::to_decimal(ctx, &whole)?.into_bytes();
    digits.extend(bigint::fraction_digits(ctx, &fraction, bits as u64, places)?);
    digits.drain(..digits.iter().take_while(|&&digit| digit == b'0').count());
    Ok(Truncated { digits, places: places as i64 })
}

/// A positive number x, cut off after some decimal place.
pub(crate) struct Truncated {
    /// The ASCII digits of ⌊x·10^`places`⌋.
    pub digits: Vec<u8>,
    pub places: i64,
}

impl Truncated {
    /// Whether the digits after the first `keep` are within ten units of the last place of a tie.
    pub fn is_near_tie(&self, keep: usize) -> bool {
        let (first, later) = (self.digits[keep], &self.digits[keep + 1..self.digits.len() - 1]);
        [(b'4', b'9'), (b'5', b'0')]
            .iter()
            .any(|&(head, run)| first == head && later.iter().all(|&d| d == run))
    }

    /// Whether the digits after the first `keep` are those of a tie.
    pub fn is_tie(&self, keep: usize) -> bool {
        self.digits[keep] == b'5' && self.digits[keep + 1..].iter().all(|&d| d == b'0')
    }

    /// Rounds to `keep` digits, fewer than it has. `exact` says that nothing was cut off.
    pub fn round(mut self, negative: bool, keep: usize, exact: bool) -> String {
        let mut exponent = self.digits.len() as i64 - 1 - self.places;
        let up = match self.digits[keep].cmp(&b'5') {
            Ordering::Equal if exact && self.is_tie(keep) => self.digits[keep - 1].is_odd(),
            order => order.is_ge(),
        };
        self.digits.truncate(keep);
        if up {
            let nines = self.digits.iter().rev().take_while(|&&d| d == b'9').count();
            self.digits[keep - nines..].fill(b'0');
            if nines == keep {
                exponent += 1;
            }
            self.digits[(keep - nines).saturating_sub(1)] += 1;
        }
        layout(negative, str::from_utf8(&self.digits).expect("digits are ASCII"), exponent)
    }
}

/// Writes d.ddd·10^`exponent` so that exactly the given digits are significant.
fn layout(negative: bool, digits: &str, exponent: i64) -> String {
    let sign = if negative { "-" } else { "" };
    if (LEAST_PLAIN_EXPONENT..0).contains(&exponent) {
        return [sign, "0.", &"0".repeat((-1 - exponent) as usize), digits].concat();
    }
    let plain = (0..digits.len() as i64).contains(&exponent);
    let (whole, fraction) = digits.split_at(if plain { exponent as usize + 1 } else { 1 });
    let suffix = if plain { String::new() } else { format!("e{exponent}") };
    [sign, whole, if fraction.is_empty() { "" } else { "." }, fraction, &suffix].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_and_lays_out() {
        for (numer, denom, digits, text) in [
            (1, 8, 2, "0.12"),
            (3, 8, 2, "0.38"),
            (-1001, 8000, 2, "-0.13"),
            (999, 1000, 2, "1.0"),
            (999, 1, 2, "1.0e3"),
            (999, 1, 3, "999"),
            (95, 10, 1, "1e1"),
            (1, 3_000_000, 3, "3.33e-7"),
            (1, 30_000, 3, "0.0000333"),
            (0, 1, 5, "0"),
            (22, 7, 42, "3.14285714285714285714285714285714285714286"),
            (1, 1 << 30, 20, "9.3132257461547851562e-10"),
            (3, 1 << 30, 21, "2.79396772384643554688e-9"),
        ] {
            let x = BigRational::new(numer.into(), denom.into());
            assert_eq!(round_rational(&Context::new(), &x, digits).unwrap(), text);
        }
    }
}
