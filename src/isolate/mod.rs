//! Root isolation: from a polynomial to disjoint brackets.

mod auto;
mod exact;
mod isolated;
mod range;

use std::sync::Arc;

use self::auto::AllStages;
use self::exact::{continued_fraction, descartes, sturm};
pub(crate) use self::isolated::Isolated;
use self::isolated::{by_squarefree_factors, disjoint_within, simple};
pub(crate) use self::range::SearchRange;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// How roots are isolated. Every method finds the same roots; the isolating intervals differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fastest: certified floating point, with more precision only where it is needed.
    #[default]
    Auto,
    /// Bisection by Descartes' rule of signs, in exact integers.
    Descartes,
    /// Bisection by Sturm's chain, in exact integers.
    Sturm,
    /// Lagrange's continued fractions, guided by Sturm's chain.
    ContinuedFraction,
}

/// The distinct roots of a nonzero polynomial in the range, ascending. Their brackets lie in the range and
/// share no point.
pub(crate) fn isolate(
    ctx: &Context,
    poly: &Arc<IntPoly>,
    range: &SearchRange,
    method: Method,
) -> Result<Vec<Isolated>> {
    let found = match method {
        Method::Auto => auto::isolate(ctx, &AllStages, poly, range)?,
        Method::Descartes => {
            by_squarefree_factors(ctx, poly, |factor| descartes::isolate(ctx, factor, range))?
        }
        Method::Sturm => sturm::isolate(ctx, poly, range)?,
        Method::ContinuedFraction => by_squarefree_factors(ctx, poly, |factor| {
            Ok(simple(factor, continued_fraction::isolate(ctx, factor, range)?))
        })?,
    };
    disjoint_within(ctx, found, range)
}

/// The number of real roots of a nonzero polynomial: distinct, and with multiplicity.
#[inline]
pub(crate) fn count(ctx: &Context, poly: &Arc<IntPoly>) -> Result<[usize; 2]> {
    auto::count(ctx, &AllStages, poly)
}
