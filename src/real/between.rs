//! Integers and simple fractions beside a number.
//!
//! The simplest fraction in an interval is the first one in the Stern–Brocot tree, and is read from the continued
//! fractions of the ends.

use std::cmp::Ordering;
use std::ops::Bound;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::continued_fraction::ConvergentMatrix;
use super::enclosure::with_rising_precision;
use super::number::Real;
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;

impl Real {
    /// The greatest integer that is at most the number.
    pub fn floor(&self, ctx: &Context) -> Result<BigInt> {
        ctx.call(|| Ok(self.floor_to(ctx, 0)?.0.floor_units(0)))
    }

    /// The least integer that is at least the number.
    pub fn ceil(&self, ctx: &Context) -> Result<BigInt> {
        ctx.call(|| {
            let (floor, exact) = self.floor_to(ctx, 0)?;
            Ok(floor.floor_units(0) + u8::from(!exact))
        })
    }

    /// The simplest fraction strictly between two numbers: it has the least denominator, and the least
    /// numerator in size. `None` is an infinite end.
    ///
    /// ```
    /// use sturm::{Context, Real};
    ///
    /// let ctx = Context::new();
    /// let (lo, hi) = (Real::from(2).sqrt(&ctx)?, Real::from(3).nth_root(&ctx, 3)?);
    /// assert_eq!(Real::simplest_between(&ctx, Some(&lo), Some(&hi))?.to_string(), "10/7");
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn simplest_between(ctx: &Context, lo: Option<&Self>, hi: Option<&Self>) -> Result<BigRational> {
        ctx.call(|| {
            match lo.zip(hi).map(|(lo, hi)| lo.compare(ctx, hi)).transpose()? {
                Some(Ordering::Greater) => return Err(Error::reversed_interval()),
                Some(Ordering::Equal) => return Err(Error::domain("nothing lies between two equal numbers")),
                _ => {}
            }
            match (lo, hi) {
                (Some(lo), _) if lo.sign(ctx)? >= 0 => simplest_above(ctx, lo, hi),
                (_, Some(hi)) if hi.sign(ctx)? <= 0 => {
                    let far = lo.map(|lo| lo.neg(ctx)).transpose()?;
                    Ok(-simplest_above(ctx, &hi.neg(ctx)?, far.as_ref())?)
                }
                _ => Ok(BigRational::zero()),
            }
        })
    }
}

/// A fraction above or below `x` with no root of the nonzero `poly` between them, nor at the fraction.
pub(crate) fn rational_beside(ctx: &Context, poly: &Poly, x: &Real, above: bool) -> Result<BigRational> {
    let (near, far) = (Bound::Excluded(x), Bound::Unbounded);
    if above {
        let next = poly.roots(ctx, (near, far))?.iter().next();
        Real::simplest_between(ctx, Some(x), next.as_ref().map(|(root, _)| root))
    } else {
        let next = poly.roots(ctx, (far, near))?.iter().next_back();
        Real::simplest_between(ctx, next.as_ref().map(|(root, _)| root), Some(x))
    }
}

/// The simplest fraction in a wider interval is the answer as soon as it lies in this one. Only finitely many
/// are simpler than the answer, so a close enough interval leaves them out, provided that a rational end is
/// taken exactly.
fn simplest_above(ctx: &Context, lo: &Real, hi: Option<&Real>) -> Result<BigRational> {
    let Some(hi) = hi else { return Ok((lo.floor(ctx)? + 1u8).into()) };
    let (exact_lo, exact_hi) = (lo.to_rational(ctx)?, hi.to_rational(ctx)?);
    with_rising_precision(ctx, |bits| {
        let below = exact_lo.clone().map_or_else(|| Ok(lo.enclose(ctx, bits)?.lo.to_rational()), Ok)?;
        let above = exact_hi.clone().map_or_else(|| Ok(hi.enclose(ctx, bits)?.hi.to_rational()), Ok)?;
        let fraction = simplest_fraction(ctx, [below.into_raw(), above.into_raw()], false)?;
        let number = Real::fraction(fraction.clone());
        Ok((lo.compare(ctx, &number)?.is_lt() && number.compare(ctx, hi)?.is_lt()).then_some(fraction))
    })
}

/// The fraction of least numerator and denominator in an open or closed interval that is not empty: the partial
/// quotients that the ends share, then the least that fits. Each end is a numerator ≥ 0 and a denominator > 0.
pub(crate) fn simplest_fraction(
    ctx: &Context,
    ends: [(BigInt, BigInt); 2],
    closed: bool,
) -> Result<BigRational> {
    // The quotients that the ends share may end at one of them, which only a closed interval holds.
    let (mut convergents, [(mut a, mut b), (mut c, mut d)]) =
        if closed { (ConvergentMatrix::identity(), ends) } else { ConvergentMatrix::shared_by(ctx, ends)? };
    loop {
        // The ends are a/b and c/d, and d = 0 stands for infinity.
        let (whole, lo_rest) = bigint::div_floor(ctx, &a, &b)?;
        let hi_rest = &c - bigint::mul(ctx, &whole, &d)?;
        let on_lo = closed && lo_rest.is_zero();
        let done = on_lo || hi_rest > d || closed && hi_rest == d;
        convergents.push(ctx, &(whole + u8::from(done && !on_lo)))?;
        if done {
            return Ok(convergents.convergent());
        }
        (a, b, c, d) = (d, hi_rest, b, lo_rest);
    }
}
