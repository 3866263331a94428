//! A part of a root as an exact real number.
//!
//! The real part (ζ + ζ̄)/2 is a root of a composed sum, whose degree is the square of ζ's. Parts that are fractions,
//! and the other parts of such roots, need no more than the polynomial along their line.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::disc::{Disc, Refiner};
use super::eval::{Evaluator, log_above};
use super::number::RE;
use super::poly::GaussianPoly;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::float::ceil_log2;
use crate::poly::{IntPoly, Poly};
use crate::real::{Composition, Real};

const WHAT: &str = "an exact part of a root";

impl Refiner {
    pub fn exact_part(&mut self, ctx: &Context, mut disc: Disc, part: usize) -> Result<Real> {
        let _held = ctx.hold_copies(WHAT, self.poly.bytes())?;
        if let Some(fraction) = self.fraction(ctx, &mut disc, part)? {
            return Ok(Real::fraction(fraction));
        }
        let parts = match self.fraction(ctx, &mut disc, 1 - part)? {
            Some(other) => self.roots_on_line(ctx, 1 - part, &other)?.copy(ctx)?,
            None => all_parts(ctx, self.minimal_polynomial(ctx, &mut disc)?, part)?,
        };
        let parts = Poly::from(parts);
        let _held = ctx.hold_copies(WHAT, parts.bytes())?;
        loop {
            let [lo, hi] = disc.interval(part).each_ref().map(Real::from);
            let found = parts.roots(ctx, &lo..=&hi)?;
            if found.len() <= 1 {
                return found.get(0).map_err(|_| Error::Internal("a root has left its disc".into()));
            }
            self.double_precision(ctx, &mut disc)?;
        }
    }

    /// The part, if it is a fraction that is far shorter than the disc is narrow. `None` proves nothing.
    fn fraction(&mut self, ctx: &Context, disc: &mut Disc, part: usize) -> Result<Option<BigRational>> {
        const SPARE_BITS: i64 = 24;
        self.narrow_part(ctx, disc, part, 160)?;
        if let Some(exact) = &disc.exact[part] {
            return Ok(Some(exact.to_rational()));
        }
        let [lo, hi] = disc.interval(part).each_ref().map(Real::from);
        let simplest = Real::simplest_between(ctx, Some(&lo), Some(&hi))?;
        let is_short = 2 * simplest.denom().bits() as i64 + SPARE_BITS < -disc.radius;
        Ok((is_short && self.is_on_line(ctx, disc, part, &simplest)?).then_some(simplest))
    }

    /// The irreducible polynomial over Q that has the root: the one factor that cannot be proved nonzero on its disc.
    ///
    /// Within ρ ≤ |c|/2m of the centre c, a factor of degree m changes by under 2ρ·m·(m + 1)·T/|c|, where T is its
    /// largest term at c.
    fn minimal_polynomial(&self, ctx: &Context, disc: &mut Disc) -> Result<IntPoly> {
        let mut factors = self.poly.real_multiple(ctx)?.irreducible_factors(ctx)?;
        while factors.len() > 1 {
            self.double_precision(ctx, disc)?;
            let share = disc.radius - (disc.centre.magnitude() - 1);
            let mut kept = Vec::new();
            for (factor, multiplicity) in factors {
                let degree_bits = ceil_log2(factor.degree() + 1);
                let evaluator = Evaluator::new(GaussianPoly::new(factor.copy(ctx)?, IntPoly::ZERO));
                let change = share + 1 + 2 * degree_bits + evaluator.largest_term(log_above(&disc.centre));
                if share + degree_bits + 1 > 0
                    || evaluator.value(ctx, &disc.centre, change)?.magnitude() <= change + 2
                {
                    kept.push((factor, multiplicity));
                }
            }
            factors = kept;
        }
        Ok(factors.pop().unwrap_or_default().0)
    }
}

/// A polynomial whose roots include a part of each root: (ζ + ζ̄)/2, or (ζ − ζ̄)/2i.
fn all_parts(ctx: &Context, poly: IntPoly, part: usize) -> Result<IntPoly> {
    let doubled = if part == RE {
        Composition::Sum.of(ctx, &poly, &poly)?
    } else {
        // The differences come in opposite pairs, so one of the two parts is zero after the turn.
        let differences = Composition::Sum.of(ctx, &poly, &poly.reflected(ctx)?)?;
        GaussianPoly::new(differences, IntPoly::ZERO).turned(ctx)?.real_multiple(ctx)?.copy(ctx)?
    };
    let _held = ctx.hold_copies(WHAT, doubled.bytes())?;
    doubled.squarefree_part(ctx)?.stretched(ctx, &2.into(), &BigInt::one())?.primitive(ctx)
}
