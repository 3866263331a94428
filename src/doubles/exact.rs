//! The last tier: the exact engine, which decides everything and names what is wrong with bad input.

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
    span: &FloatRange,
    question: Question,
) -> Result<Vec<(f64, u32)>> {
    let (poly, range) = exactly(ctx, coeffs, span)?;
    let roots = poly.roots(ctx, range)?;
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
    span: &FloatRange,
    with_multiplicity: bool,
) -> Result<usize> {
    let (poly, range) = exactly(ctx, coeffs, span)?;
    if with_multiplicity {
        poly.count_roots_with_multiplicity(ctx, range)
    } else {
        poly.count_roots(ctx, range)
    }
}

type Range = (Bound<Real>, Bound<Real>);

fn exactly(ctx: &Context, coeffs: &[f64], span: &FloatRange) -> Result<(Poly, Range)> {
    // No real number lies from an infinity to itself, nor in (0, 0).
    let range = match span.lo == span.hi && span.lo.is_infinite() {
        true => (bound(0.0, true)?, bound(0.0, true)?),
        false => (bound(span.lo, span.open_lo)?, bound(span.hi, span.open_hi)?),
    };
    Ok((Poly::from_f64(ctx, coeffs)?, range))
}

fn bound(end: f64, open: bool) -> Result<Bound<Real>> {
    Ok(match open {
        _ if end.is_infinite() => Bound::Unbounded,
        true => Bound::Excluded(Real::from_f64(end)?),
        false => Bound::Included(Real::from_f64(end)?),
    })
}
