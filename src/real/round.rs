//! Correctly rounded doubles and decimals, and enclosures. Each depends on the number alone, not on how far it
//! was refined.
//!
//! A root is refined a few bits past the precision asked for. If its interval still holds a rounding boundary, one
//! exact sign there decides.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::compare::compare_with_rational;
use super::enclosure::DyadicInterval;
use super::number::{Real, Repr};
use crate::arith::decimal::{self, Truncated};
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::refine::{Bracket, Root};

/// Bits refined beyond those asked for, so that a bracket seldom straddles a rounding boundary.
const GUARD_BITS: i64 = 12;
const SPARE_DIGITS: usize = 4;

impl Real {
    /// The nearest double, ties to even. Out of range it is ±∞ or ±0, as in IEEE 754.
    pub fn to_f64(&self, ctx: &Context) -> Result<f64> {
        ctx.call(|| match &self.0 {
            Repr::Rational(x) => Dyadic::rational_to_f64(ctx, x),
            Repr::Algebraic(number) => match number.quick_f64(ctx)? {
                Some(nearest) => Ok(nearest),
                None => number.refine(ctx, |root| nearest_double(ctx, root)),
            },
            Repr::Lazy(_) => {
                let mut unit = 0;
                for bits in [54 + 3, 128] {
                    let DyadicInterval { lo, hi } = self.relative_bounds(ctx, bits)?;
                    if lo.to_f64().to_bits() == hi.to_f64().to_bits() {
                        return Ok(lo.to_f64());
                    }
                    unit = lo.magnitude() - 56;
                }
                Ok(double_near(self.floor_to(ctx, unit)?, unit))
            }
        })
    }

    /// The number to `digits` significant digits, ties to even, such as `2.0946` or `-1.50e-9`.
    pub fn to_decimal(&self, ctx: &Context, digits: usize) -> Result<String> {
        ctx.call(|| {
            if digits == 0 {
                return Err(Error::argument("the number of digits must be at least 1"));
            }
            ctx.reserve_number("that many digits", digits as f64 * std::f64::consts::LOG2_10)?;
            ctx.reserve("that many digits", 4.0 * digits as f64)?;
            // The truncations have at most `digits` + 4 digits, and the spare ones.
            let bits =
                ((digits + 4 + SPARE_DIGITS) as f64 * std::f64::consts::LOG2_10) as i64 + 1 + GUARD_BITS;
            match &self.0 {
                Repr::Rational(x) => decimal::round_rational(ctx, x, digits),
                Repr::Algebraic(number) => number.refine(ctx, |root| {
                    root.narrow_relative(ctx, bits)?;
                    let Bracket { lo, hi, .. } = &root.bracket;
                    nearest_decimal(ctx, [lo, hi], digits, &|x| {
                        compare_with_rational(ctx, &mut root.clone(), x)
                    })
                }),
                Repr::Lazy(_) => {
                    let DyadicInterval { lo, hi } = self.relative_bounds(ctx, bits + 3)?;
                    nearest_decimal(ctx, [&lo, &hi], digits, &|x| {
                        self.compare(ctx, &Self::fraction(x.clone()))
                    })
                }
            }
        })
    }

    /// The multiples of 2^−`bits` next below and next above the number; both are the number if it is one.
    pub fn enclosure(&self, ctx: &Context, bits: i64) -> Result<(BigRational, BigRational)> {
        ctx.call(|| {
            ctx.reserve_number("the enclosure", bits.unsigned_abs() as f64)?;
            let DyadicInterval { lo, hi } = self.enclose(ctx, bits)?;
            Ok((lo.to_rational(), hi.to_rational()))
        })
    }

    /// The greatest multiple of 2^`unit` that is at most the number, and whether it is equal.
    pub(crate) fn floor_to(&self, ctx: &Context, unit: i64) -> Result<(Dyadic, bool)> {
        match &self.0 {
            Repr::Rational(x) => Dyadic::floor_of_ratio(ctx, x.numer(), x.denom(), unit),
            Repr::Algebraic(number) => number.refine(ctx, |root| floor_of_root(ctx, root, unit)),
            Repr::Lazy(_) => {
                let (lo, hi) = self.bounds(ctx, unit - GUARD_BITS)?;
                let floor = hi.floor_to(unit);
                let order = if floor < lo { Ordering::Greater } else { self.compare(ctx, &(&floor).into())? };
                Ok(floor_beside(floor, order, unit))
            }
        }
    }
}

fn floor_of_root(ctx: &Context, root: &mut Root, unit: i64) -> Result<(Dyadic, bool)> {
    root.narrow(ctx, unit - GUARD_BITS)?;
    let floor = root.bracket.hi.floor_to(unit);
    let order = root.compare(ctx, &floor)?;
    Ok(floor_beside(floor, order, unit))
}

/// The floor of a number within 2^`unit` of `multiple`, from how it compares with that.
fn floor_beside(multiple: Dyadic, order: Ordering, unit: i64) -> (Dyadic, bool) {
    if order.is_lt() { (&multiple - &Dyadic::pow2(unit), false) } else { (multiple, order.is_eq()) }
}

/// The double nearest to a number with this floor. Doubles and their midpoints there are multiples of 2^`unit`, so
/// numbers between two multiples round alike.
fn double_near((floor, exact): (Dyadic, bool), unit: i64) -> f64 {
    if exact { floor } else { &floor + &Dyadic::pow2(unit - 1) }.to_f64()
}

fn nearest_double(ctx: &Context, root: &mut Root) -> Result<f64> {
    let shared = |root: &Root| {
        let [lo, hi] = [&root.bracket.lo, &root.bracket.hi].map(Dyadic::to_f64);
        (lo.to_bits() == hi.to_bits()).then_some(lo)
    };
    root.narrow_in_words(ctx)?;
    if shared(root).is_none() {
        root.narrow_relative(ctx, 54 + GUARD_BITS)?;
    }
    if let Some(nearest) = shared(root) {
        return Ok(nearest);
    }
    let unit = root.bracket.lo.magnitude() - 56;
    Ok(double_near(floor_of_root(ctx, root, unit)?, unit))
}

/// The digits of a number between ends that agree to more places than those. `compare` orders it and a fraction.
fn nearest_decimal(
    ctx: &Context,
    [lo, hi]: [&Dyadic; 2],
    digits: usize,
    compare: &dyn Fn(&BigRational) -> Result<Ordering>,
) -> Result<String> {
    let negative = lo.sign() < 0;
    let (near, far) = if negative { (hi, lo) } else { (lo, hi) };
    if lo == hi {
        ctx.reserve_number("so large or small a number", lo.exponent().unsigned_abs() as f64)?;
        return decimal::round_rational(ctx, &lo.to_rational(), digits);
    }
    let places = decimal::places_for(digits, near.magnitude() - 1) + SPARE_DIGITS as i64;
    if (0..=2 * digits as i64 + 24).contains(&places) {
        let truncated = decimal::truncate_roughly(ctx, &near.abs(), places as usize)?;
        // The ends are closer than the last place, so the number exceeds the truncation by under three units there.
        if !truncated.is_near_tie(digits) {
            return Ok(truncated.round(negative, digits, false));
        }
    }
    let power = bigint::pow(ctx, &BigInt::from(10), places.unsigned_abs())?;
    let far = far.abs();
    // The number is within one unit of this, in the last place.
    let scaled = if places >= 0 {
        Dyadic::new(bigint::mul(ctx, far.mantissa(), &power)?, far.exponent()).floor_units(0)
    } else {
        bigint::div_floor(ctx, &far.floor_units(0), &power)?.0
    };
    let truncated =
        |scaled: &BigInt| Ok(Truncated { digits: bigint::to_decimal(ctx, scaled)?.into_bytes(), places });
    let first = truncated(&scaled)?;
    if !first.is_tie(digits) {
        return Ok(first.round(negative, digits, false));
    }
    let signed = if negative { -&scaled } else { scaled.clone() };
    let tie = match places {
        0.. => bigint::ratio(ctx, &signed, &power)?,
        _ => bigint::mul(ctx, &signed, &power)?.into(),
    };
    let order = compare(&tie)?;
    let is_below = order.is_ne() && order.is_gt() == negative;
    Ok(if is_below { truncated(&(scaled - 1))? } else { first }.round(negative, digits, order.is_eq()))
}
