//! Rounding and comparing one part of a root.
//!
//! The disc is narrowed until its interval is clear of the boundary in question. That ends unless the part is on the
//! boundary, which `line` decides exactly.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::disc::{Disc, Refiner};
use super::line::{IrrationalLine, meet};
use crate::arith::decimal::{places_for, round_rational};
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::real::Real;

/// Bits beyond those asked for, so that an interval seldom holds a rounding boundary.
const GUARD_BITS: i64 = 10;

/// A part that agrees with a boundary to this many more bits is tested for equality.
const TIE_BITS: i64 = 64;

/// A number to compare parts with, and what has been learnt of its line.
pub(super) struct Boundary<'a> {
    part: usize,
    at: &'a Real,
    line: Option<IrrationalLine>,
}

impl<'a> Boundary<'a> {
    /// It serves the roots of one polynomial.
    pub fn new(part: usize, at: &'a Real) -> Self {
        Self { part, at, line: None }
    }
}

impl Refiner {
    /// Narrows the disc until the part is exact, or known to a relative error under 2^−`bits`.
    pub fn narrow_part(&mut self, ctx: &Context, disc: &mut Disc, part: usize, bits: i64) -> Result<()> {
        let is_near_zero = |disc: &Disc| disc.centre.0[part].magnitude() <= disc.radius + 2;
        if disc.exact[part].is_none() && is_near_zero(disc) {
            let holds_zero = meet(&disc.interval(part), &[Dyadic::ZERO; 2]);
            if holds_zero && self.is_on_line(ctx, disc, part, &BigRational::default())? {
                disc.exact[part] = Some(Dyadic::ZERO);
            }
        }
        if disc.exact[part].is_some() {
            return Ok(());
        }
        while is_near_zero(disc) {
            self.double_precision(ctx, disc)?;
        }
        self.narrow(ctx, disc, disc.centre.0[part].magnitude() - 2 - bits)
    }

    /// The double nearest to a part. Every number in the part's interval then rounds to it.
    pub fn nearest_double(&mut self, ctx: &Context, disc: &mut Disc, part: usize) -> Result<f64> {
        for round in 0.. {
            let [lo, hi] = disc.interval(part);
            if lo.to_f64().to_bits() == hi.to_f64().to_bits() {
                break;
            }
            match round {
                0 => self.narrow_part(ctx, disc, part, 54 + GUARD_BITS)?,
                1 => self.narrow_part(ctx, disc, part, 54 + TIE_BITS)?,
                // Ties are multiples of this unit, and the interval holds just one.
                2 => {
                    let tie = hi.floor_to(hi.magnitude() - 56);
                    disc.exact[part] = self.is_on_line(ctx, disc, part, &tie.to_rational())?.then_some(tie);
                }
                _ => self.double_precision(ctx, disc)?,
            }
        }
        Ok(disc.interval(part)[0].to_f64())
    }

    /// A part to `digits` significant digits, ties to even.
    pub fn nearest_decimal(
        &mut self,
        ctx: &Context,
        disc: &mut Disc,
        part: usize,
        digits: usize,
    ) -> Result<String> {
        let bits = (digits as f64 * std::f64::consts::LOG2_10) as i64 + 1;
        self.narrow_part(ctx, disc, part, bits + GUARD_BITS)?;
        let mut round = 0;
        loop {
            let [lo, hi] = disc.interval(part);
            ctx.reserve_number("that many digits", lo.exponent().unsigned_abs() as f64)?;
            let text = round_rational(ctx, &lo.to_rational(), digits)?;
            if text == round_rational(ctx, &hi.to_rational(), digits)? {
                return Ok(text);
            }
            match round {
                0 => self.narrow_part(ctx, disc, part, bits + TIE_BITS)?,
                1 => {
                    let tie = floor_to_places(ctx, &hi, places_for(digits, hi.magnitude() - 2))?;
                    if self.is_on_line(ctx, disc, part, &tie)? {
                        return round_rational(ctx, &tie, digits);
                    }
                }
                _ => self.double_precision(ctx, disc)?,
            }
            round += 1;
        }
    }

    /// How a part compares with a number.
    pub fn compare(
        &mut self,
        ctx: &Context,
        disc: &mut Disc,
        boundary: &mut Boundary<'_>,
    ) -> Result<Ordering> {
        let (part, at) = (boundary.part, boundary.at);
        if let Some(exact) = &disc.exact[part] {
            return Real::from(exact).compare(ctx, at);
        }
        let mut may_be_equal = true;
        for round in 0.. {
            let ([lo, hi], (below, above)) = (disc.interval(part), at.bounds(ctx, disc.radius - 1)?);
            if hi < below || above < lo {
                return Ok(if hi < below { Ordering::Less } else { Ordering::Greater });
            }
            if round > 0 && may_be_equal {
                if let Some(fraction) = at.to_rational(ctx)? {
                    let inside =
                        at.compare(ctx, &(&lo).into())?.is_ge() && at.compare(ctx, &(&hi).into())?.is_le();
                    if inside && self.is_on_line(ctx, disc, part, &fraction)? {
                        break;
                    }
                    may_be_equal = false;
                } else {
                    let line = match &mut boundary.line {
                        Some(line) => line,
                        unknown => unknown.insert(IrrationalLine::new(ctx, self, part, at)?),
                    };
                    let _held = ctx.hold("a root on an irrational line", line.bytes())?;
                    if line.holds(ctx, disc)? {
                        break;
                    }
                }
            }
            self.double_precision(ctx, disc)?;
        }
        Ok(Ordering::Equal)
    }
}

/// The greatest multiple of 10^−`places` that is at most x.
fn floor_to_places(ctx: &Context, x: &Dyadic, places: i64) -> Result<BigRational> {
    let power = bigint::pow(ctx, &BigInt::from(10), places.unsigned_abs())?;
    if places >= 0 {
        return bigint::ratio(ctx, &x.product(ctx, &power.clone().into())?.floor_units(0), &power);
    }
    Ok(bigint::mul(ctx, &bigint::div_floor(ctx, &x.floor_units(0), &power)?.0, &power)?.into())
}
