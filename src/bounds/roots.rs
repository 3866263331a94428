//! Integer bounds on the real roots (Laguerre 1880, nos. 1 to 4). With a positive lead, no root is at or above
//! an a ≥ 0 at which f > 0 and no term of one of these sequences is negative:
//!
//! ```text
//! Newton:    f⁽ᵐ⁾(a), …, f′(a), f(a)          Laguerre:    A₀, A₀a + A₁, …, f(a)
//! ```
//!
//! Once the earlier terms are not negative at a, the next one is increasing and convex from a on. So each term
//! in turn raises a to the least integer at which it is not negative, and the earlier terms stay so.
//!
//! Each rise of a costs a search by bisection and Newton's method, with a few exact values at each step.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::derivatives::{derivative_signs, divided_derivative};
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly};
use crate::real::Real;

/// Past this degree, isolating the roots costs less than the rounds that it saves.
const LEAST_ISOLATED_DEGREE: usize = 8;

/// A rule for an integer above every real root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BoundRule {
    /// No partial sum of Horner's rule is negative.
    Laguerre,
    /// No derivative is negative. Never above Laguerre's bound, and dearer.
    Newton,
}

impl Poly {
    /// The least integer a ≥ 0 at which the polynomial, taken with a positive lead, is positive and meets the
    /// rule. Every real root is less than a.
    ///
    /// ```
    /// use sturm::{BoundRule, Context, Poly};
    ///
    /// let ctx = Context::new();
    /// let p = Poly::from_i64(&ctx, &[-120, -500, 7, -32, -10, 1])?;
    /// assert_eq!(p.upper_bound(&ctx, BoundRule::Laguerre)?, 13.into());
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn upper_bound(&self, ctx: &Context, rule: BoundRule) -> Result<BigInt> {
        ctx.call(|| upper(ctx, self.numer().copy(ctx)?, rule))
    }

    /// The negative of the upper bound for P(−x). Every real root is greater.
    pub fn lower_bound(&self, ctx: &Context, rule: BoundRule) -> Result<BigInt> {
        ctx.call(|| Ok(-upper(ctx, self.numer().reflected(ctx)?, rule)?))
    }
}

fn upper(ctx: &Context, poly: IntPoly, rule: BoundRule) -> Result<BigInt> {
    if poly.is_zero() {
        return Err(Error::zero_polynomial());
    }
    // At an integer, f > 0 means f − 1 ≥ 0, so the last term needs no rule of its own.
    let poly = if poly.lead().is_negative() { -poly } else { poly }.minus(IntPoly::constant(1));
    let laguerre = laguerre(ctx, &poly)?;
    match rule {
        BoundRule::Laguerre => Ok(laguerre),
        BoundRule::Newton => newton(ctx, &poly.into(), laguerre),
    }
}

fn laguerre(ctx: &Context, poly: &IntPoly) -> Result<BigInt> {
    let (mut a, mut sum, longest) = (BigInt::ZERO, BigInt::ZERO, poly.bits());
    for (power, c) in poly.coeffs().iter().enumerate().rev() {
        ctx.check()?;
        sum = bigint::mul(ctx, &sum, &a)? + c;
        if sum.is_negative() {
            let partial = IntPoly::gather(ctx, poly.coeffs()[power..].iter().cloned())?;
            a = least_not_negative(ctx, &partial, &a)?;
            sum = partial.eval_int(ctx, &a)?;
        }
        // With a ≥ 2, a sum above every coefficient in size stays so, and no later one is negative.
        if a.bits() > 1 && sum.bits() > longest {
            break;
        }
    }
    Ok(a)
}

/// The bound for f, given f − 1. Laguerre's bound is `enough`: there f = (x − a)·q + f(a) with no negative coefficient
/// in q, so no derivative is negative.
fn newton(ctx: &Context, poly: &Poly, mut enough: BigInt) -> Result<BigInt> {
    let (mut a, numer) = (BigInt::ZERO, poly.numer());
    if enough.is_zero() || numer.eval_int(ctx, &(&enough - 1u8))?.is_negative() {
        return Ok(enough);
    }
    for round in 0.. {
        // Where most roots are real, each derivative would raise a in turn, and the greatest root gives it at once.
        if round == 1 && numer.degree() > LEAST_ISOLATED_DEGREE {
            a = above_roots(ctx, poly, a)?;
        }
        if a >= enough {
            break;
        }
        // From then on every other round halves the range.
        let probe = if round % 2 == 1 || round == 0 { a.clone() } else { (&a + &enough) >> 1u8 };
        match derivative_signs(ctx, numer, &probe.clone().into())?.iter().rposition(|&sign| sign < 0) {
            None => enough = probe,
            Some(order) => {
                let derivative = divided_derivative(ctx, numer, order)?;
                let _held = ctx.hold("a derivative", derivative.bytes())?;
                a = least_not_negative(ctx, &derivative, &probe)?;
            }
        }
    }
    Ok(enough)
}

/// The least integer from `start` on with no root above it. Newton's bound is no less.
fn above_roots(ctx: &Context, poly: &Poly, start: BigInt) -> Result<BigInt> {
    match poly.roots(ctx, Real::from(start.clone())..) {
        Err(Error::Limit(_)) => Ok(start),
        roots => roots?.iter().next_back().map_or(Ok(start), |(root, _)| root.ceil(ctx)),
    }
}

/// The least integer at which a polynomial is not negative, given that it is negative at `start` and that no
/// derivative is. Bisection finds the length of the distance and its first bits; Newton's steps from above,
/// which convexity keeps from overshooting, find the rest.
fn least_not_negative(ctx: &Context, poly: &IntPoly, start: &BigInt) -> Result<BigInt> {
    let suits = |x: &BigInt| Ok(!poly.eval_int(ctx, x)?.is_negative());
    let beyond = |bits: u64| start + (BigInt::one() << bits >> 1u8);
    let (mut short, mut long) = (0, 1);
    while !suits(&beyond(long))? {
        (short, long) = (long, 2 * long);
    }
    while long - short > 1 {
        let middle = short.midpoint(long);
        *if suits(&beyond(middle))? { &mut long } else { &mut short } = middle;
    }
    let (mut lo, mut hi, slope) = (beyond(short), beyond(long), poly.derivative(ctx)?);
    while &lo + 1u8 < hi {
        let middle = (&lo + &hi) >> 1u8;
        *if suits(&middle)? { &mut hi } else { &mut lo } = middle.clone();
        hi -= bigint::div_floor(ctx, &poly.eval_int(ctx, &hi)?, &slope.eval_int(ctx, &hi)?)?.0;
        let below = &hi - 1u8;
        *if suits(&below)? { &mut hi } else { &mut lo } = below.clone();
    }
    Ok(hi)
}
