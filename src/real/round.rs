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
use crate::refine::Root;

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
            match &self.0 {
                Repr::Rational(x) => decimal::round_rational(ctx, x, digits),
                Repr::Algebraic(number) => number.refine(ctx, |root| nearest_decimal(ctx, root, digits)),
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
        }
    }
}

fn floor_of_root(ctx: &Context, root: &mut Root, unit: i64) -> Result<(Dyadic, bool)> {
    root.narrow(ctx, unit - GUARD_BITS)?;
    let floor = root.bracket.hi.floor_to(unit);
    Ok(match root.compare(ctx, &floor)? {
        Ordering::Less => (&floor - &Dyadic::pow2(unit), false),
        order => (floor, order.is_eq()),
    })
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
    // Doubles and their midpoints here are multiples of 2^unit, so numbers between two multiples round alike.
    let unit = root.bracket.lo.magnitude() - 56;
    let (floor, exact) = floor_of_root(ctx, root, unit)?;
    Ok(if exact { floor } else { &floor + &Dyadic::pow2(unit - 1) }.to_f64())
}

fn nearest_decimal(ctx: &Context, root: &mut Root, digits: usize) -> Result<String> {
    // The truncations below have at most `digits` + 4 digits, and the spare ones.
    let bits = ((digits + 4 + SPARE_DIGITS) as f64 * std::f64::consts::LOG2_10) as i64 + 1;
    root.narrow_relative(ctx, bits + GUARD_BITS)?;
    if root.bracket.is_point() {
        return decimal::round_rational(ctx, &root.bracket.lo.to_rational(), digits);
    }
    let negative = root.bracket.lo.sign() < 0;
    let (near, far) =
        if negative { (&root.bracket.hi, &root.bracket.lo) } else { (&root.bracket.lo, &root.bracket.hi) };
    let places = decimal::places_for(digits, near.magnitude() - 1);
    if (0..=2 * digits as i64 + 20).contains(&places) {
        let truncated = decimal::truncate_roughly(ctx, &near.abs(), places as usize + SPARE_DIGITS)?;
        // The bracket is narrower than the last place, so the root exceeds the truncation by under three units
        // there.
        if !truncated.is_near_tie(digits) {
            return Ok(truncated.round(negative, digits, false));
        }
    }
    let power = bigint::pow(ctx, &BigInt::from(10), places.unsigned_abs())?;
    let truncate = |end: &Dyadic| -> Result<BigInt> {
        let end = end.abs();
        Ok(if places >= 0 {
            Dyadic::new(bigint::mul(ctx, end.mantissa(), &power)?, end.exponent()).floor_units(0)
        } else {
            bigint::div_floor(ctx, &end.floor_units(0), &power)?.0
        })
    };
    let (mut scaled, mut exact) = (truncate(far)?, false);
    if truncate(near)? != scaled {
        let signed = if negative { -&scaled } else { scaled.clone() };
        let boundary = if places >= 0 {
            bigint::ratio(ctx, &signed, &power)?
        } else {
            bigint::mul(ctx, &signed, &power)?.into()
        };
        let order = compare_with_rational(ctx, root, &boundary)?;
        exact = order.is_eq();
        if !exact && order.is_gt() == negative {
            scaled -= 1;
        }
    }
    Ok(Truncated { digits: bigint::to_decimal(ctx, &scaled)?.into_bytes(), places }
        .round(negative, digits, exact))
}
