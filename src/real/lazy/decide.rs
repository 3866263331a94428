//! Signs, bounds and rationality of a lazy number.
//!
//! The working precision rises until intervals decide. They prove a number 0 only past its separation bound, and
//! they may lose bits at every step of a loop whose values stay simple. So algebra takes turns with them, on a budget
//! that grows with the precision, and neither wastes much more than the other would have taken.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::explicit::Budget;
use super::{Kind, Node};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::real::arithmetic::Operation;
use crate::real::between::simplest_fraction;
use crate::real::enclosure::DyadicInterval;
use crate::real::number::{Real, Repr};

const FIRST_BITS: i64 = 64;

/// From this precision on, a step in intervals takes about as long as the least step on polynomials.
const POLYNOMIAL_BITS: f64 = 4096.0;

/// A tie that neither algebra nor the separation bound could prove is given up at this precision.
const LAST_BITS: i64 = 1 << 18;

/// Bits of narrowing that rule out nearly every false candidate for a rational value.
const SPARE_BITS: i64 = 32;

impl Budget {
    /// Algebra that costs about as much as intervals of this precision.
    fn beside(bits: f64) -> Self {
        Self {
            form: 256.0 * bits,
            polynomial: if bits < POLYNOMIAL_BITS { 0.0 } else { bits * bits / 256.0 },
        }
    }
}

/// The most bits that intervals could be asked for, with room for their products.
fn reachable_bits(ctx: &Context) -> f64 {
    (ctx.limits().coefficient_bits as f64).min(ctx.spare_memory()).min(1e11) / 4.0
}

/// Rounds a precision up to three leading bits, so that near ones share the enclosures in caches.
fn standard(bits: i64) -> i64 {
    let step = 1 << (bits.max(FIRST_BITS).ilog2() - 2);
    (bits.max(FIRST_BITS) + step - 1) / step * step
}

/// Sets aside a refusal by the limits, which another method may yet get round.
fn unless_refused<T>(outcome: Result<Option<T>>, refusal: &mut Option<String>) -> Result<Option<T>> {
    match outcome {
        Err(Error::Limit(cause)) => {
            *refusal = Some(cause);
            Ok(None)
        }
        outcome => outcome,
    }
}

impl Node {
    /// The sign of a − b, where at least one is lazy.
    pub(in crate::real) fn sign_of_difference(ctx: &Context, a: &Real, b: &Real) -> Result<i8> {
        let _scope = ctx.scope();
        let difference = Self::new(Kind::Apply(Operation::Sub), [a.node(ctx)?, b.node(ctx)?].into());
        let sign = Arc::new(difference).sign(ctx)?;
        if let (0, Repr::Lazy(node), Repr::Rational(_)) = (sign, &a.0, &b.0) {
            node.keep_explicit(ctx, &Arc::new(b.clone()));
        }
        Ok(sign)
    }

    pub(in crate::real) fn sign(self: &Arc<Self>, ctx: &Context) -> Result<i8> {
        let (mut bits, mut refusal) = (FIRST_BITS, None);
        let separation = self.separation_bits();
        let sign = loop {
            if let Some(x) = self.enclose(ctx, bits)? {
                match x.sign() {
                    Some(sign) => break sign,
                    None if (x.magnitude() as f64) < -separation => break 0,
                    None => {}
                }
            }
            // The terms are under u in size. So intervals need about this many bits more than the bound, and if three
            // doublings reach that, algebra would not be quicker.
            let is_near_separation = (8 * bits) as f64 > separation + self.height.numer;
            if bits > FIRST_BITS && refusal.is_none() && !is_near_separation {
                let budget = Budget::beside(bits as f64);
                if let Some(sign) = unless_refused(self.sign_within(ctx, budget), &mut refusal)? {
                    break sign;
                }
            }
            let is_last = (2 * bits) as f64 > reachable_bits(ctx);
            match &refusal {
                Some(cause) if is_last || bits >= LAST_BITS && separation > reachable_bits(ctx) => {
                    return Err(Error::Limit(format!(
                        "{bits} bits do not tell two numbers apart, and to compare them exactly {cause}"
                    )));
                }
                None if is_last => break self.sign_by_algebra(ctx)?,
                _ => bits *= 2,
            }
        };
        if sign == 0 {
            self.keep_explicit(ctx, &Arc::new(0.into()));
        }
        Ok(sign)
    }

    /// An interval around the number, with a width under 2 to the power that `unit` gives for it. That is `None` for
    /// an interval too wide to tell.
    pub(in crate::real) fn narrow(
        self: &Arc<Self>,
        ctx: &Context,
        unit: &dyn Fn(&DyadicInterval) -> Option<i64>,
    ) -> Result<DyadicInterval> {
        let (mut bits, mut refusal) = (FIRST_BITS, None);
        loop {
            let mut missing = None;
            if let Some(x) = self.enclose(ctx, bits)?
                && let Some(unit) = unit(&x)
            {
                let excess = x.width().magnitude().saturating_sub(unit);
                if excess <= 0 {
                    // Callers write the ends out as integers or fractions.
                    ctx.reserve_number("so large a number", x.magnitude() as f64)?;
                    return Ok(Arc::unwrap_or_clone(x));
                }
                // A wide interval around 0 may shrink far faster than the precision rises, so its width is no guide.
                missing = (x.sign().is_some() || x.magnitude() <= 0).then_some(excess);
            }
            if missing.is_none() && bits > FIRST_BITS && refusal.is_none() {
                unless_refused(self.explicit_within(ctx, Budget::beside(bits as f64)), &mut refusal)?;
            }
            ctx.reserve_number("the working precision", bits as f64 + missing.unwrap_or(0) as f64)?;
            bits = standard(missing.map_or(2 * bits, |missing| bits + missing + 8));
        }
    }

    /// The number as a fraction, if it is one. Two fractions with denominators up to l are 1/l² apart, so a
    /// narrower interval has one candidate, its simplest fraction.
    pub(in crate::real) fn to_rational(self: &Arc<Self>, ctx: &Context) -> Result<Option<BigRational>> {
        if self.cached(|cache| cache.is_irrational.then_some(())).is_some() {
            return Ok(None);
        }
        let bits = 2.0 * self.height.denom.ceil() + SPARE_BITS as f64;
        let explicit = match self.known_explicit() {
            None if bits > reachable_bits(ctx) => Some(self.explicit(ctx)?),
            None if bits > POLYNOMIAL_BITS => {
                unless_refused(self.explicit_within(ctx, Budget::beside(bits)), &mut None)?
            }
            known => known,
        };
        if let Some(explicit) = explicit {
            return explicit.to_rational(ctx);
        }
        let unit = -(bits as i64);
        let around = self.narrow(ctx, &|_| Some(unit))?;
        let whole = &around.lo.floor_to(0) - &Dyadic::pow2(0);
        let part = |end: &Dyadic, outward: i8| {
            ((&end.floor_to(unit) - &whole).floor_units(unit) + outward, BigInt::one() << -unit)
        };
        let (numer, denom) =
            simplest_fraction(ctx, [part(&around.lo, -1), part(&around.hi, 1)], false)?.into_raw();
        if (denom.bits() - 1) as f64 <= self.height.denom {
            let numer = numer + crate::bigint::mul(ctx, &whole.floor_units(0), &denom)?;
            let candidate = BigRational::new_raw(numer, denom);
            let number = Real(Repr::Lazy(self.clone()));
            if number.compare(ctx, &Real::fraction(candidate.clone()))?.is_eq() {
                return Ok(Some(candidate));
            }
        }
        self.learn(ctx, 0.0, |cache| cache.is_irrational = true);
        Ok(None)
    }
}
