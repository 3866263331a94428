//! Sturm's bisection (Sturm 1835, article 15): V(a) − V(b) distinct roots lie in (a, b].
//!
//! After the chain is built, each bisection evaluates its n members exactly.

use std::sync::Arc;

use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::isolate::isolated::Isolated;
use crate::isolate::range::SearchRange;
use crate::poly::IntPoly;
use crate::refine::{Bracket, Root};
use crate::sign::variations;

/// The chain of P and P′, divided by its last member (article 18).
struct ReducedChain(Vec<IntPoly>);

impl ReducedChain {
    /// The reduced chain, and the gcd of P and P′.
    fn of(ctx: &Context, poly: &IntPoly) -> Result<(Self, IntPoly)> {
        let mut members = poly.sylvester_chain(ctx, &poly.derivative(ctx)?)?;
        let last = members.last().unwrap_or(poly).copy(ctx)?.normalized(ctx)?;
        for member in members.iter_mut().filter(|_| last.degree() > 0) {
            *member = member.div_exact(ctx, &last)?.expect("the last member divides every member");
        }
        Ok((Self(members), last))
    }

    fn signs_at(&self, ctx: &Context, x: Dyadic) -> Result<ChainSigns> {
        let point = x.to_rational();
        let signs =
            self.0.iter().map(|member| member.exact_sign_at(ctx, &point)).collect::<Result<Vec<_>>>()?;
        Ok(ChainSigns { x, sign: signs[0], variations: variations(signs) })
    }

    fn has_root_in(&self, ctx: &Context, bracket: &Bracket) -> Result<bool> {
        let (lo, hi) = (self.signs_at(ctx, bracket.lo.clone())?, self.signs_at(ctx, bracket.hi.clone())?);
        Ok(lo.sign == 0 || lo.variations > hi.variations)
    }
}

/// P's sign and the chain's variations at a point.
#[derive(Clone)]
struct ChainSigns {
    x: Dyadic,
    sign: i8,
    variations: usize,
}

pub(crate) fn isolate(ctx: &Context, poly: &IntPoly, range: &SearchRange) -> Result<Vec<Isolated>> {
    let (chain, mut repeated) = ReducedChain::of(ctx, poly)?;
    let _held = ctx.hold("the chain", chain.0.iter().map(IntPoly::bytes).sum())?;
    let squarefree = Arc::new(chain.0[0].clone());
    let roots = bisect(ctx, &chain, range)?.into_iter().map(|bracket| Root::new(squarefree.clone(), bracket));
    let mut found: Vec<_> = roots.map(|root| Isolated { root, multiplicity: 1 }).collect();
    // Each gcd with the derivative lowers every multiplicity by one.
    while repeated.degree() > 0 {
        let (chain, next) = ReducedChain::of(ctx, &repeated)?;
        for each in &mut found {
            each.multiplicity += usize::from(chain.has_root_in(ctx, &each.root.bracket)?);
        }
        repeated = next;
    }
    Ok(found)
}

fn bisect(ctx: &Context, chain: &ReducedChain, range: &SearchRange) -> Result<Vec<Bracket>> {
    let bound = Dyadic::pow2(chain.0[0].root_bound());
    let mut pending = vec![(chain.signs_at(ctx, -bound.clone())?, chain.signs_at(ctx, bound)?)];
    let mut brackets = Vec::new();
    while let Some((lo, hi)) = pending.pop() {
        let count = lo.variations - hi.variations;
        if count == 0 || !range.meets(&lo.x, &hi.x) {
            continue;
        }
        if count == 1 && hi.sign == 0 {
            brackets.push(Bracket::point(hi.x));
        } else if count == 1 && lo.sign != 0 {
            brackets.push(Bracket { lo: lo.x, hi: hi.x, sign_lo: lo.sign });
        } else {
            let middle = chain.signs_at(ctx, lo.x.midpoint(&hi.x))?;
            pending.extend([(middle.clone(), hi), (lo, middle)]);
        }
    }
    Ok(brackets)
}
