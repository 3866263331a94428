//! Rational roots, from the roots modulo a small prime (Loos, 1983). No coefficient is ever factored.
//!
//! Modulo a prime that does not divide the lead, a rational root is still a root. So one prime with no root ends the
//! search (`sieve`). Otherwise each simple root has one p-adic root above it (`lifting`). A rational root times the
//! lead is an integer, so a p-adic root that is known well enough has one candidate, and exact arithmetic tests it.

mod lifting;
mod search;
mod sieve;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::Arc;

use num_rational::BigRational;

use self::search::Search;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::isolate::Isolated;
use crate::poly::IntPoly;
use crate::refine::{Bracket, Root};
use crate::sort::sort_by;

impl IntPoly {
    /// The rational roots of a nonzero polynomial, ascending, each as the root of its linear factor. No bracket holds
    /// another real root, and no two share a point.
    pub fn rational_roots(&self, ctx: &Context) -> Result<Vec<Isolated>> {
        let parts = self.searched_parts(ctx)?;
        let _held = ctx.hold("rational roots", parts.iter().map(|(part, _)| part.bytes()).sum())?;
        let roots = parts.iter().flat_map(|(part, _)| &part.roots);
        let longest = roots.map(|x| x.denom().bits()).max().unwrap_or(0);
        let mut found = Vec::new();
        for (i, (part, multiplicity)) in parts.iter().enumerate() {
            let derivative = OnceCell::new();
            for x in &part.roots {
                // Where a polynomial's derivative keeps its sign, it has no second root.
                let guards =
                    parts.iter().enumerate().map(|(j, (other, _))| match i == j && !part.is_divided {
                        true => part.rest.derivative_in(ctx, &derivative),
                        false => Ok(&*other.rest),
                    });
                let bracket = bracket_of(ctx, x, longest, guards)?;
                let root = Root::new(Arc::new(Self::with_root(x)), bracket);
                found.push(Isolated { root, multiplicity: *multiplicity });
            }
        }
        sort_by(&mut found, |a, b| a.root.bracket.lo.cmp(&b.root.bracket.lo));
        Ok(found)
    }

    /// The irreducible factors of a nonzero polynomial of degree up to 3. What has no rational root is one.
    pub(super) fn cubic_factors(&self, ctx: &Context) -> Result<Vec<(Self, usize)>> {
        let mut factors = Vec::new();
        for (Search { roots, rest, .. }, multiplicity) in self.searched_parts(ctx)? {
            factors.extend(roots.iter().map(|x| (Self::with_root(x), multiplicity)));
            if rest.degree() > 0 {
                factors.push((rest.copy(ctx)?.normalized(ctx)?, multiplicity));
            }
        }
        Ok(factors)
    }

    /// Coprime factors whose rational roots are simple, each searched, with its multiplicity.
    fn searched_parts(&self, ctx: &Context) -> Result<Vec<(Search<'_>, usize)>> {
        let (low, mut parts) = (self.valuation(), Vec::new());
        let mut whole = Search::new(match low {
            0 => Cow::Borrowed(self),
            _ => Cow::Owned(self.deflated(ctx, low, 1)?),
        });
        if whole.run_unless_repeated(ctx)? {
            parts.push((whole, 1));
        } else {
            for (factor, multiplicity) in whole.rest.squarefree_factors(ctx)? {
                parts.push((Search::of_squarefree(ctx, factor)?, multiplicity));
            }
        }
        if low > 0 {
            parts.push((Search::of_squarefree(ctx, Self::from_i64(&[0, 1]))?, low));
        }
        Ok(parts)
    }
}

/// A bracket on which the guards, none of them zero at x, keep their signs.
///
/// Two fractions differ by at least 1 over the product of their denominators, which have at most `longest` bits. The
/// bracket is under half as wide as that.
fn bracket_of<'a>(
    ctx: &Context,
    x: &BigRational,
    longest: u64,
    guards: impl Iterator<Item = Result<&'a IntPoly>>,
) -> Result<Bracket> {
    ctx.check()?;
    if let Some(point) = Dyadic::from_rational(x) {
        return Ok(Bracket::point(point));
    }
    let around = |unit: i64| {
        let (lo, _) = Dyadic::floor_of_ratio(ctx, x.numer(), x.denom(), unit)?;
        Ok(Bracket { hi: &lo + &Dyadic::pow2(unit), lo, sign_lo: -1 })
    };
    let (mut unit, mut gain) = (-((x.denom().bits() + longest + 1) as i64), 16);
    let mut bracket = around(unit)?;
    for guard in guards {
        let guard = guard?;
        while guard.degree() > 0 && guard.sign_throughout(ctx, &bracket.lo, &bracket.hi)?.is_none() {
            (unit, gain) = (unit - gain, 3 * gain);
            bracket = around(unit)?;
        }
    }
    Ok(bracket)
}

/// Those of the roots that are rational, each as the root of its linear factor, in the same bracket.
pub(crate) fn keep_rational(ctx: &Context, roots: Vec<Isolated>) -> Result<Vec<Isolated>> {
    let (mut kept, mut known) = (Vec::new(), BTreeMap::new());
    for Isolated { root, multiplicity } in &roots {
        let candidates = match known.entry(Arc::as_ptr(&root.poly)) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(root.poly.rational_roots(ctx)?),
        };
        let (lo, hi) = (&root.bracket.lo, &root.bracket.hi);
        let first = candidates.partition_point(|each| each.root.bracket.hi < *lo);
        for each in candidates[first..].iter_mut().take_while(|each| each.root.bracket.lo <= *hi) {
            if each.root.compare(ctx, lo)?.is_ge() && each.root.compare(ctx, hi)?.is_le() {
                let bracket = Bracket { sign_lo: -root.bracket.sign_lo.abs(), ..root.bracket.clone() };
                kept.push(Isolated {
                    root: Root::new(each.root.poly.clone(), bracket),
                    multiplicity: *multiplicity,
                });
            }
        }
    }
    Ok(kept)
}
