//! The roots of P(x) = S(ax + b), from those of the sparse S.

use std::borrow::Cow;
use std::sync::Arc;

use num_traits::Signed;

use super::deflate::Deflated;
use super::double::DoublePass;
use super::endpoint::DyadicEndpoint;
use super::repeated::FactorRoot;
use super::subinterval::{Subinterval, Verdict};
use super::{Plan, linear_root};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::isolate::isolated::{Isolated, disjoint_within};
use crate::isolate::range::SearchRange;
use crate::poly::IntPoly;
use crate::poly::shift::sparsest::{LEAST_DEGREE, SparseForm};
use crate::refine::{AffineImage, AffineMap, Bracket, Root};

/// As [`super::isolate`], for a polynomial with this sparse form.
pub(super) fn isolate(
    ctx: &Context,
    plan: &impl Plan,
    poly: &Arc<IntPoly>,
    form: SparseForm,
    range: &SearchRange,
) -> Result<Vec<Isolated>> {
    let mut held = ctx.hold_copies("a sparse form", form.poly.bytes())?;
    let linear = IntPoly::new(vec![form.offset.clone(), form.scale.clone()]);
    let (sparse, map) =
        (Arc::new(form.poly), AffineMap { scale: form.scale.into(), offset: form.offset.into() });
    let [lo, hi] = [&range.lo, &range.hi].map(|end| end.as_ref().map(|end| map.apply(ctx, end)).transpose());
    let images = super::isolate_as_given(ctx, plan, &sparse, &SearchRange { lo: lo?, hi: hi? })?;
    // Each polynomial that holds a root of S, and the same in x.
    let (mut composed, mut found) = (vec![(sparse, poly.clone())], Vec::new());
    for Isolated { root, multiplicity } in images {
        let root = if root.bracket.is_point() {
            let linear =
                IntPoly::with_root(&root.bracket.lo.to_rational()).compose(ctx, &linear)?.normalized(ctx)?;
            let bracket = linear_root(ctx, linear.coeff(0), linear.coeff(1))?;
            Root::new(Arc::new(linear), bracket)
        } else {
            let known = composed.iter().position(|(factor, _)| *factor == root.poly);
            if known.is_none() {
                let in_x = match root.poly.degree() == poly.degree() {
                    true => poly.scaled(ctx, &(root.poly.lead().signum() * poly.lead().signum()))?,
                    false => root.poly.compose(ctx, &linear)?.primitive(ctx)?,
                };
                held.add(in_x.bytes())?;
                composed.push((root.poly.clone(), Arc::new(in_x)));
            }
            AffineImage::preimage(ctx, composed[known.unwrap_or(composed.len() - 1)].1.clone(), &map, root)?
        };
        found.push(Isolated { root, multiplicity });
    }
    Ok(found)
}

/// All the roots of xᵛ·P(xᵈ), if v > 0 or d > 1, and P has a sparse form.
pub(super) fn isolate_deflated(
    ctx: &Context,
    plan: &impl Plan,
    poly: &Arc<IntPoly>,
) -> Result<Option<Vec<Isolated>>> {
    if poly.degree() < LEAST_DEGREE {
        return Ok(None);
    }
    let deflated = Deflated::new(ctx, poly)?;
    let Cow::Owned(core) = &deflated.core else { return Ok(None) };
    let Some(form) = core.sparse_form(ctx)? else { return Ok(None) };
    let range = SearchRange { lo: deflated.is_mirrored().then_some(Dyadic::ZERO), hi: None };
    let mut roots = Vec::new();
    for each in disjoint_within(ctx, isolate(ctx, plan, core, form, &range)?, &range)? {
        roots.push(with_margins(ctx, each)?);
    }
    let mut found = deflated.inflate_all(ctx, &DoublePass::default(), Vec::new())?;
    deflated.inflate_factors(ctx, roots, &mut found)?;
    Ok(Some(found))
}

/// A nonzero root in an interval of one side. Each end lies midway between its place in the given bracket and that in
/// a narrower one, so the factor keeps its sign around it.
fn with_margins(ctx: &Context, Isolated { mut root, multiplicity }: Isolated) -> Result<FactorRoot> {
    if root.bracket.is_point() {
        let (x, reach) = (root.bracket.lo, Dyadic::small(1, -8));
        let [lo, hi] = [&x - &(&x.abs() * &reach), &x + &(&x.abs() * &reach)];
        root = Root::new(Arc::new(IntPoly::with_root(&x.to_rational())), Bracket { lo, hi, sign_lo: -1 });
    }
    let (mut outer, mut bits) = (root.bracket.clone(), 8);
    while root.bracket.lo == outer.lo
        || root.bracket.hi == outer.hi
        || root.bracket.lo.sign() != root.bracket.hi.sign()
    {
        root.narrow_relative(ctx, bits)?;
        bits *= 2;
    }
    let (inner, side) = (&root.bracket, usize::from(root.bracket.hi.sign() < 0));
    // The outer bracket may reach across 0.
    if side == 0 {
        outer.lo = outer.lo.max(inner.lo.clone().scaled(-1));
    } else {
        outer.hi = outer.hi.min(inner.hi.clone().scaled(-1));
    }
    let [lo, hi] = [(&outer.lo, &inner.lo), (&outer.hi, &inner.hi)]
        .map(|(a, b)| DyadicEndpoint { at: a.midpoint(b).abs(), margin: (a - b).magnitude() - 4 });
    let interval =
        Subinterval { lo, hi, sign_lo: outer.sign_lo, sign_hi: -outer.sign_lo, verdict: Verdict::AtMostOne };
    Ok(FactorRoot {
        side,
        interval: if side == 0 { interval } else { interval.reversed() },
        factor: root.poly,
        multiplicity,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::isolate::auto::tests::assert_same_roots;
    use crate::isolate::auto::{AllStages, count};
    use crate::testing::effort;
    use crate::testing::families::{product, range};

    #[test]
    fn shifted_roots_are_those_of_the_dense_polynomial() {
        let (ctx, mut rng) = (Context::new(), fastrand::Rng::with_seed(1));
        for _ in 0..50 * effort() {
            let mut coeffs = vec![0; rng.usize(32..40)];
            (coeffs[0], coeffs[rng.usize(..3)]) = (rng.i64(-2..=1), rng.i64(-2..=1));
            coeffs.push([1, 1, -1, 1 << 40][rng.usize(..4)]);
            let squared = rng.u8(..3) == 0 && coeffs[1] == 0 && coeffs[2] == 0;
            let sparse = product(vec![IntPoly::from_i64(&coeffs); 1 + usize::from(squared)]);
            let linear = IntPoly::from_i64(&[[1, -1, 2, -7][rng.usize(..4)], rng.i64(1..6)]);
            let poly = Arc::new(sparse.compose(&ctx, &linear).unwrap());
            let range = if rng.bool() { range(&mut rng, &poly) } else { SearchRange::LINE };
            let form = poly.sparse_form(&ctx).unwrap().unwrap();
            let found = isolate(&ctx, &AllStages, &poly, form, &range).unwrap();
            if range.is_line() {
                let counts = [found.len(), found.iter().map(|each| each.multiplicity).sum()];
                assert_eq!(count(&ctx, &AllStages, &poly).unwrap(), counts);
            }
            assert_same_roots(&poly, &range, found);
            if poly.valuation() == 0 {
                let inflated =
                    Arc::new((*poly).clone().inflated(&ctx, rng.usize(1..3), rng.usize(1..4)).unwrap());
                let found = isolate_deflated(&ctx, &AllStages, &inflated).unwrap().unwrap();
                assert_same_roots(&inflated, &SearchRange::LINE, found);
            }
        }
    }
}
