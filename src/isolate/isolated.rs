//! Lists of isolated roots, and the last steps that every method shares.

use std::sync::Arc;

use super::range::SearchRange;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::refine::{Bracket, Root};
use crate::sort::sort_by;

/// A root of the whole polynomial, held as a simple root of it or of a factor.
#[derive(Clone, Debug)]
pub(crate) struct Isolated {
    pub root: Root,
    pub multiplicity: usize,
}

/// The simple roots that the brackets hold.
pub(super) fn simple(poly: &Arc<IntPoly>, brackets: Vec<Bracket>) -> Vec<Isolated> {
    let root = |bracket| Isolated { root: Root::new(poly.clone(), bracket), multiplicity: 1 };
    brackets.into_iter().map(root).collect()
}

/// Runs an isolator of square-free polynomials on each square-free factor.
pub(super) fn by_squarefree_factors(
    ctx: &Context,
    poly: &IntPoly,
    mut roots_of: impl FnMut(&Arc<IntPoly>) -> Result<Vec<Isolated>>,
) -> Result<Vec<Isolated>> {
    let mut found = Vec::new();
    for (factor, multiplicity) in poly.squarefree_factors(ctx)? {
        found.extend(roots_of(&Arc::new(factor))?.into_iter().map(|each| Isolated { multiplicity, ..each }));
    }
    Ok(found)
}

/// Those of some distinct roots that lie in the range, ascending, in brackets that share no point.
#[inline]
pub(super) fn disjoint_within(
    ctx: &Context,
    found: Vec<Isolated>,
    range: &SearchRange,
) -> Result<Vec<Isolated>> {
    let mut found = confine(ctx, found, range)?;
    separate(ctx, &mut found)?;
    Ok(found)
}

/// Drops the roots outside the range, and cuts the other brackets to fit it.
fn confine(ctx: &Context, found: Vec<Isolated>, range: &SearchRange) -> Result<Vec<Isolated>> {
    if range.is_line() {
        return Ok(found);
    }
    let mut inside = Vec::new();
    for mut each in found {
        let mut side = |end: &Option<Dyadic>| end.as_ref().map(|end| each.root.compare(ctx, end)).transpose();
        if side(&range.lo)?.is_none_or(|order| order.is_ge())
            && side(&range.hi)?.is_none_or(|order| order.is_le())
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
        sort_by(found, |a, b| a.root.bracket.lo.cmp(&b.root.bracket.lo));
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
