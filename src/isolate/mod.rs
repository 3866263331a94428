//! Root isolation: from a polynomial to disjoint brackets.

mod auto;
mod exact;

use std::sync::Arc;

use self::exact::{continued_fraction, descartes, lacunary, sturm};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::refine::{Bracket, Root};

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

/// The closed interval in which roots are wanted. A missing end is infinite.
#[derive(Clone, Debug, Default)]
pub(crate) struct SearchRange {
    pub lo: Option<Dyadic>,
    pub hi: Option<Dyadic>,
}

impl SearchRange {
    pub const LINE: Self = Self { lo: None, hi: None };

    #[inline]
    pub fn is_line(&self) -> bool {
        self.lo.is_none() && self.hi.is_none()
    }

    /// Whether it shares a point with [`lo`, `hi`].
    pub fn meets(&self, lo: &Dyadic, hi: &Dyadic) -> bool {
        self.lo.as_ref().is_none_or(|end| end <= hi) && self.hi.as_ref().is_none_or(|end| end >= lo)
    }
}

/// A root of the whole polynomial, held as a simple root of it or of a factor.
#[derive(Clone, Debug)]
pub(crate) struct Isolated {
    pub root: Root,
    pub multiplicity: usize,
}

/// The distinct roots of a nonzero polynomial in the window, ascending. Their brackets lie in the window and
/// share no point.
pub(crate) fn isolate(
    ctx: &Context,
    poly: &Arc<IntPoly>,
    window: &SearchRange,
    method: Method,
) -> Result<Vec<Isolated>> {
    let found = match method {
        Method::Auto => auto::isolate(ctx, poly, window)?,
        Method::Descartes => {
            by_factors(poly.squarefree_factors(ctx)?, |factor| descartes::isolate(ctx, factor, window))?
        }
        Method::Sturm => sturm::isolate(ctx, poly, window)?,
        Method::ContinuedFraction => by_factors(poly.squarefree_factors(ctx)?, |factor| {
            Ok(simple(factor, continued_fraction::isolate(ctx, factor, window)?))
        })?,
    };
    let mut found = confine(ctx, found, window)?;
    separate(ctx, &mut found)?;
    Ok(found)
}

/// The number of real roots of a nonzero polynomial: distinct, and with multiplicity.
#[inline]
pub(crate) fn count(ctx: &Context, poly: &Arc<IntPoly>) -> Result<[usize; 2]> {
    if let Some(counts) = auto::count(ctx, poly)? {
        return Ok(counts);
    }
    if let Some(count) = lacunary::count(ctx, poly)? {
        return Ok([count; 2]);
    }
    let found = auto::isolate_factors(ctx, poly, &SearchRange::LINE)?;
    Ok([found.len(), found.iter().map(|each| each.multiplicity).sum()])
}

/// Runs an isolator of square-free polynomials on each square-free factor.
fn by_factors(
    factors: Vec<(IntPoly, usize)>,
    mut roots_of: impl FnMut(&Arc<IntPoly>) -> Result<Vec<Isolated>>,
) -> Result<Vec<Isolated>> {
    let mut found = Vec::new();
    for (factor, multiplicity) in factors {
        found.extend(roots_of(&Arc::new(factor))?.into_iter().map(|each| Isolated { multiplicity, ..each }));
    }
    Ok(found)
}

fn simple(poly: &Arc<IntPoly>, brackets: Vec<Bracket>) -> Vec<Isolated> {
    brackets
        .into_iter()
        .map(|bracket| Isolated { root: Root::new(poly.clone(), bracket), multiplicity: 1 })
        .collect()
}

/// Drops the roots outside the window, and cuts the other brackets to fit it.
fn confine(ctx: &Context, found: Vec<Isolated>, window: &SearchRange) -> Result<Vec<Isolated>> {
    if window.is_line() {
        return Ok(found);
    }
    let mut inside = Vec::new();
    for mut each in found {
        let mut side = |end: &Option<Dyadic>| end.as_ref().map(|end| each.root.compare(ctx, end)).transpose();
        if side(&window.lo)?.is_none_or(|order| order.is_ge())
            && side(&window.hi)?.is_none_or(|order| order.is_le())
        {
            inside.push(each);
        }
    }
    Ok(inside)
}

/// Sorts distinct roots, and narrows their brackets until no two share a point.
fn separate(ctx: &Context, found: &mut [Isolated]) -> Result<()> {
    let apart = |a: &Isolated, b: &Isolated| a.root.bracket.hi < b.root.bracket.lo;
    let mut gain = 2;
    while !found.is_sorted_by(apart) {
        found.sort_by(|a, b| a.root.bracket.lo.cmp(&b.root.bracket.lo));
        let touching: Vec<usize> = (1..found.len()).filter(|&i| !apart(&found[i - 1], &found[i])).collect();
        for i in touching {
            // The wider bracket goes first, and may be enough.
            let widths = [i - 1, i].map(|j| found[j].root.bracket.width().magnitude());
            for k in if widths[0] >= widths[1] { [0, 1] } else { [1, 0] } {
                if !apart(&found[i - 1], &found[i]) && !apart(&found[i], &found[i - 1]) {
                    found[i - 1 + k].root.narrow(ctx, widths[k] - gain)?;
                }
            }
        }
        gain += gain / 2;
    }
    Ok(())
}

/// An e such that every root has a modulus under 2^e.
///
/// If |x| ≥ 2·|aᵢ/aₙ|^(1/(n−i)) for every i < n, the lower terms sum to less than the leading one; and
/// |aᵢ/aₙ| < 2^(bits(aᵢ) − bits(aₙ) + 1).
pub(crate) fn root_bound(poly: &IntPoly) -> i64 {
    let lead_bits = poly.lead().bits() as i64;
    let ceil_ratio = |(power, c): (usize, &num_bigint::BigInt)| {
        -(lead_bits - 1 - c.bits() as i64).div_euclid((poly.degree() - power) as i64)
    };
    1 + poly.terms().rev().skip(1).map(ceil_ratio).max().unwrap_or(0)
}
