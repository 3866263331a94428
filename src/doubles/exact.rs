//! The fallback to exact arithmetic, which decides every input and names what is wrong with a bad one.

use std::ops::Bound;

use super::{FloatRange, Question};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::real::Real;

/// The roots, or only the first, with their multiplicities.
pub(super) fn roots(
    ctx: &Context,
    coeffs: &[f64],
    range: &FloatRange,
    question: Question,
) -> Result<Vec<(f64, u32)>> {
    let (poly, bounds) = to_exact(ctx, coeffs, range)?;
    let roots = poly.roots(ctx, bounds)?;
    let wanted = if question == Question::First { 1 } else { roots.len() };
    let rounded = |(root, multiplicity): (Real, usize)| {
        let too_many = |_| Error::Limit("a multiplicity does not fit in 32 bits".to_owned());
        Ok((root.to_f64(ctx)?, u32::try_from(multiplicity).map_err(too_many)?))
    };
    roots.iter().take(wanted).map(rounded).collect()
}

pub(super) fn count(
    ctx: &Context,
    coeffs: &[f64],
    range: &FloatRange,
    with_multiplicity: bool,
) -> Result<usize> {
    let (poly, bounds) = to_exact(ctx, coeffs, range)?;
    if with_multiplicity {
        poly.count_roots_with_multiplicity(ctx, bounds)
    } else {
        poly.count_roots(ctx, bounds)
    }
}

type RealBounds = (Bound<Real>, Bound<Real>);

fn to_exact(ctx: &Context, coeffs: &[f64], range: &FloatRange) -> Result<(Poly, RealBounds)> {
    // No real number lies from an infinity to itself, nor in (0, 0).
    let bounds = match range.lo == range.hi && range.lo.is_infinite() {
        true => (bound(0.0, true)?, bound(0.0, true)?),
        false => (bound(range.lo, range.open_lo)?, bound(range.hi, range.open_hi)?),
    };
    Ok((Poly::from_f64(ctx, coeffs)?, bounds))
}

fn bound(end: f64, open: bool) -> Result<Bound<Real>> {
    Ok(match open {
        _ if end.is_infinite() => Bound::Unbounded,
        true => Bound::Excluded(Real::from_f64(end)?),
        false => Bound::Included(Real::from_f64(end)?),
    })
}
