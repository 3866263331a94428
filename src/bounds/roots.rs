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

use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly};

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
        BoundRule::Newton => newton(ctx, &poly, &laguerre),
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

/// Laguerre's bound is `enough`: there f = (x − a)·q + f(a) with no negative coefficient in q, so no derivative
/// is negative.
fn newton(ctx: &Context, poly: &IntPoly, enough: &BigInt) -> Result<BigInt> {
    let mut a = BigInt::ZERO;
    let Some((highest, _)) = poly.terms().rfind(|(_, c)| c.is_negative()) else { return Ok(a) };
    if poly.eval_int(ctx, &(enough - 1u8))?.is_negative() {
        return Ok(enough.clone());
    }
    let n = poly.degree() as f64;
    let growth = n.min(highest as f64 * n.log2());
    ctx.reserve_poly("a derivative", n, poly.terms().count() as f64, poly.bits() as f64 + growth)?;
    // Each term of f⁽ᵏ⁾/k! as its power in f and its coefficient, from k = `highest` down.
    let mut terms = Vec::new();
    for (power, c) in poly.terms().rev().take_while(|&(power, _)| power > highest) {
        terms.push((power, bigint::mul(ctx, c, &binomial(ctx, power, highest)?)?));
    }
    for order in (0..=highest).rev() {
        terms.extend(Some((order, poly.coeff(order).clone())).filter(|(_, c)| !c.is_zero()));
        let mut coeffs = ctx.filled(BigInt::ZERO, poly.degree() - order + 1)?;
        for (power, c) in &mut terms {
            ctx.check()?;
            let next = &*c * order / (*power - order + 1);
            coeffs[*power - order] = std::mem::replace(c, next);
        }
        let derivative = IntPoly::new(coeffs);
        if derivative.eval_int(ctx, &a)?.is_negative() {
            a = least_not_negative(ctx, &derivative, &a)?;
        }
        if a == *enough {
            break;
        }
    }
    Ok(a)
}

fn binomial(ctx: &Context, n: usize, k: usize) -> Result<BigInt> {
    (0..k.min(n - k)).try_fold(BigInt::one(), |so_far, i| ctx.check().map(|()| so_far * (n - i) / (i + 1)))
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
