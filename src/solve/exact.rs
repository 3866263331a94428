//! The last tier: the exact engine, which decides everything and names what is wrong with bad input.

use std::ops::Bound;

use super::{Question, Span};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::real::Real;

/// The roots that the question asks for, with their multiplicities.
pub(super) fn roots(
    ctx: &Context,
    coeffs: &[f64],
    span: &Span,
    question: Question,
) -> Result<Vec<(f64, u32)>> {
    let poly = Poly::from_f64(ctx, coeffs)?;
    if poly.is_zero() {
        return Err(Error::zero_polynomial());
    }
    if span.lo == span.hi && span.lo.is_infinite() {
        return Ok(Vec::new());
    }
    let roots = poly.roots(ctx, (bound(span.lo, span.open_lo)?, bound(span.hi, span.open_hi)?))?;
    let wanted = if question == Question::First { roots.len().min(1) } else { roots.len() };
    let entry = |i| {
        let multiplicity = u32::try_from(roots.multiplicity(i)?)
            .map_err(|_| Error::Limit("a multiplicity does not fit in 32 bits".to_owned()))?;
        Ok((if question == Question::Count { 0.0 } else { roots.get(i)?.to_f64(ctx)? }, multiplicity))
    };
    (0..wanted).map(entry).collect()
}

fn bound(end: f64, open: bool) -> Result<Bound<Real>> {
    Ok(match open {
        _ if end.is_infinite() => Bound::Unbounded,
        true => Bound::Excluded(Real::from_f64(end)?),
        false => Bound::Included(Real::from_f64(end)?),
    })
}
