//! The common roots of f(α, y) and g(α, y), for an algebraic number α.
//!
//! Once the terms whose coefficients vanish at α are dropped from the top, subresultants commute with putting α for x.
//! The gcd is then the first subresultant whose principal coefficient is not zero at α.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::enclose::enclose_coeffs;
use super::lift::nonzero_sign;
use super::{isolated, number};
use crate::context::{Context, Held};
use crate::error::{Error, Result};
use crate::isolate::Isolated;
use crate::mpoly::MultiPoly;
use crate::poly::{IntPoly, Poly};
use crate::real::{Real, roots_among};

/// The principal coefficients that are found at first. Most fibres need no others.
const FIRST_INDICES: usize = 2;

/// The pair cut down to some degrees in y, and what is known of its subresultants.
struct Truncated {
    pair: [MultiPoly; 2],
    principal: BTreeMap<usize, Poly>,
    members: BTreeMap<usize, MultiPoly>,
}

/// The gcd over one α.
#[derive(Clone, Copy)]
pub(super) struct Gcd {
    pub degree: usize,
    lens: [usize; 2],
    /// The member of the truncated pair that it is, unless it is a subresultant.
    side: Option<usize>,
}

/// Two polynomials in the letters x and y, with the work that their fibres share.
pub(super) struct Fibres<'a> {
    ctx: &'a Context,
    coeffs: [BTreeMap<usize, MultiPoly>; 2],
    /// By the number of powers of y that are left in each.
    truncated: BTreeMap<[usize; 2], Truncated>,
    held: Held<'a>,
}

/// The sign at α of a polynomial in x.
fn sign_at(ctx: &Context, poly: &MultiPoly, x: &Real) -> Result<i8> {
    Poly::from(poly.to_dense(ctx, 0)?).sign_at(ctx, x)
}

impl<'a> Fibres<'a> {
    pub fn new(ctx: &'a Context, [f, g]: [&MultiPoly; 2]) -> Result<Self> {
        let held = ctx.hold("the subresultants", 2.0 * (f.bytes() + g.bytes()))?;
        Ok(Self { ctx, coeffs: [f.coeffs(ctx, 1)?, g.coeffs(ctx, 1)?], truncated: BTreeMap::new(), held })
    }

    /// The degree of one of the pair at α, plus 1; 0 if it vanishes.
    fn len_at(&self, side: usize, x: &Real) -> Result<usize> {
        for (power, c) in self.coeffs[side].iter().rev() {
            if sign_at(self.ctx, c, x)? != 0 {
                return Ok(power + 1);
            }
        }
        Ok(0)
    }

    /// Finds which polynomial is the gcd at α, where not both vanish. `is_root` says that α is known to be a root of the
    /// resultant.
    pub fn locate(&mut self, x: &Real, is_root: bool) -> Result<Gcd> {
        let (ctx, lens) = (self.ctx, [self.len_at(0, x)?, self.len_at(1, x)?]);
        let keeps_a_lead =
            (0..2).any(|side| lens[side] > 0 && self.coeffs[side].range(lens[side]..).next().is_none());
        let known = match self.truncated.entry(lens) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => {
                let mut pair = [MultiPoly::ZERO; 2];
                for side in 0..2 {
                    for (&power, c) in self.coeffs[side].range(..lens[side]) {
                        pair[side].add(ctx, &MultiPoly::letter_power(1, power).mul(ctx, c)?)?;
                    }
                    self.held.add(pair[side].bytes())?;
                }
                slot.insert(Truncated { pair, principal: BTreeMap::new(), members: BTreeMap::new() })
            }
        };
        let [f, g] = &known.pair;
        let lower = usize::from(lens[0] == 0 || lens[1] > 0 && lens[1] < lens[0]);
        let count = if lens.contains(&0) { 0 } else { lens[lower] - 1 };
        let first = usize::from(is_root && keeps_a_lead);
        for j in first..count {
            if !known.principal.contains_key(&j) {
                let indices = j..count.min(j + FIRST_INDICES * (1 + 4 * (j - first)));
                for (j, c) in indices.clone().zip(f.principal_subresultants(ctx, g, 1, indices)?) {
                    let c = c.to_dense(ctx, 0)?;
                    self.held.add(c.bytes())?;
                    known.principal.insert(j, c.into());
                }
            }
            if known.principal[&j].sign_at(ctx, x)? != 0 {
                return Ok(Gcd { degree: j, lens, side: None });
            }
        }
        Ok(Gcd { degree: lens[lower].max(1) - 1, lens, side: Some(lower) })
    }

    /// A gcd as a polynomial in x and y. Its lead is not zero at α.
    pub fn polynomial(&mut self, gcd: Gcd) -> Result<&MultiPoly> {
        let known = self.truncated.get_mut(&gcd.lens).expect("the gcd was located here");
        Ok(match (gcd.side, known.members.entry(gcd.degree)) {
            (Some(side), _) => &known.pair[side],
            (None, Entry::Occupied(member)) => member.into_mut(),
            (None, Entry::Vacant(slot)) => {
                let [f, g] = &known.pair;
                let member = f.subresultants(self.ctx, g, 1, gcd.degree..gcd.degree + 1)?.swap_remove(0);
                self.held.add(member.bytes())?;
                slot.insert(member)
            }
        })
    }
}

/// Whether the gcd at α changes sign across a root's bracket, or vanishes on a bracket that is a point. Every root of the
/// gcd is one of the bracket's polynomial, so neither end of an interval is.
fn crosses(ctx: &Context, gcd: &MultiPoly, x: &Real, y: &Isolated) -> Result<bool> {
    let [lo, hi] = [&y.root.bracket.lo, &y.root.bracket.hi].map(Real::from);
    if y.root.bracket.is_point() {
        return Ok(super::lift::sign_at(ctx, gcd, &[x, &lo])? == 0);
    }
    Ok(nonzero_sign(ctx, gcd, &[x, &lo])? != nonzero_sign(ctx, gcd, &[x, &hi])?)
}

/// Which candidates are roots of the gcd at α. They are isolated roots of `multiple`, which vanishes at all of the gcd's.
pub(super) fn roots_of_gcd(
    ctx: &Context,
    gcd: &MultiPoly,
    x: &Real,
    multiple: &IntPoly,
    candidates: &[&Isolated],
) -> Result<Vec<bool>> {
    let mut found = candidates.iter().map(|y| crosses(ctx, gcd, x, y)).collect::<Result<Vec<_>>>()?;
    // A root of even multiplicity shows no change of sign.
    let at_most = gcd.degree(1) - found.iter().filter(|&&is_root| is_root).count();
    for (is_root, y) in found.iter_mut().zip(candidates) {
        if !*is_root && at_most >= 2 && !y.root.bracket.is_point() {
            let (coeffs, y) = (gcd.coeffs(ctx, 1)?, Isolated { root: y.root.clone(), multiplicity: at_most });
            *is_root =
                !roots_among(ctx, multiple, vec![y], &|bits| enclose_coeffs(ctx, &coeffs, &[x], bits))?
                    .is_empty();
        }
    }
    Ok(found)
}

/// Whether a polynomial in two letters vanishes at a point, given the minimal polynomial of the second coordinate.
/// That has simple roots, and so has its gcd with anything.
pub(super) fn vanishes_by_gcd(
    ctx: &Context,
    poly: &MultiPoly,
    [x, y]: [&Real; 2],
    minimal: &Poly,
) -> Result<bool> {
    let mut fibres = Fibres::new(ctx, [&MultiPoly::in_letter(ctx, minimal.numer(), 1)?, poly])?;
    let gcd = fibres.locate(x, false)?;
    let gcd = fibres.polynomial(gcd)?;
    for each in isolated(ctx, minimal.numer())? {
        if number(&each).compare(ctx, y)?.is_eq() {
            return crosses(ctx, gcd, x, &each);
        }
    }
    Err(Error::Internal("a number is no root of its minimal polynomial".into()))
}
