//! Chains cut short at a member of constant sign (Sturm 1835, nos. 9 to 11).
//!
//! Each member costs a step of the primitive sequence and its signs at the ends. Its roots in the range are
//! counted only if those signs leave it open whether it has any.

use std::ops::{Bound, RangeBounds};

use super::filter::QuotientCache;
use super::{Chain, LastMember};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Poly, PrimitiveSequence};
use crate::real::{Interval, Real};
use crate::sign::variations;

/// Shorter chains do not repay a count of the first member's roots.
const LEAST_MEMBERS: usize = 4;

impl Chain {
    /// The primitive chain of a polynomial and its derivative, up to the first member after the polynomial
    /// that has no root in the range or on its ends. The members after it are never computed. Its variations
    /// count roots in that range only; [`Chain::count_roots`] is right everywhere.
    ///
    /// ```
    /// use sturm::{Chain, Context, Poly, Real};
    ///
    /// let ctx = Context::new();
    /// let p = Poly::from_i64(&ctx, &[-5, -2, 0, 1])?;
    /// let chain = Chain::cut_short(&ctx, &p, Real::from(0)..)?;
    /// assert_eq!(chain.members().len(), 3);
    /// assert_eq!(chain.count_roots(&ctx, Real::from(0)..)?, 1);
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn cut_short(ctx: &Context, poly: &Poly, range: impl RangeBounds<Real>) -> Result<Self> {
        ctx.call(|| {
            let interval = Interval::new(ctx, &range)?;
            if poly.is_zero() {
                return Err(Error::zero_chain());
            }
            let closed = |end: Option<&Real>| end.cloned().map_or(Bound::Unbounded, Bound::Included);
            let closure = (closed(interval.lo_end()), closed(interval.hi_end()));
            let mut members = vec![Poly::from(poly.numer().copy(ctx)?.primitive(ctx)?)];
            let (mut next, mut last_member, mut held) =
                (poly.numer().derivative(ctx)?.primitive(ctx)?, LastMember::Gcd, ctx.hold("the chain", 0.0)?);
            let (mut sequence, mut tail) = (PrimitiveSequence::default(), Tail::default());
            while !next.is_zero() {
                let member = Poly::from(next);
                held.add(member.numer().bytes())?;
                members.push(member.clone());
                if member.degree() == Some(0) {
                    break;
                }
                if !tail.shows_root(ctx, &members, &closure)?
                    && member.count_roots(ctx, closure.clone())? == 0
                {
                    last_member = LastMember::ConstantSign(Box::new(closure));
                    break;
                }
                next = sequence.next(ctx, members[members.len() - 2].numer(), member.numer())?;
            }
            let quotients = matches!(last_member, LastMember::Gcd).then(QuotientCache::default);
            Ok(Self { members, counts_roots: true, start: poly.clone(), last_member, quotients })
        })
    }
}

/// What is known of the members that are still to come.
#[derive(Default)]
struct Tail {
    /// The signs of the members so far, at each end.
    signs: [Vec<i8>; 2],
    /// The first member's distinct roots in the range, without its lower end.
    roots: Option<usize>,
}

impl Tail {
    /// Whether the last of `members` surely has a root in the closed range. The whole chain loses one variation for each
    /// root of the first member. If those so far lose another number, the rest lose or gain some, and that happens only at
    /// a root of the member that they start from.
    fn shows_root(
        &mut self,
        ctx: &Context,
        members: &[Poly],
        range: &(Bound<Real>, Bound<Real>),
    ) -> Result<bool> {
        if members.len() < LEAST_MEMBERS {
            return Ok(false);
        }
        for ((signs, end), upper) in self.signs.iter_mut().zip([&range.0, &range.1]).zip([false, true]) {
            for member in &members[signs.len()..] {
                signs.push(match end {
                    Bound::Included(x) | Bound::Excluded(x) => member.sign_at(ctx, x)?,
                    Bound::Unbounded => member.numer().sign_at_infinity(upper),
                });
            }
        }
        if self.signs.iter().any(|signs| signs.last() == Some(&0)) {
            return Ok(true);
        }
        let roots = match self.roots {
            Some(roots) => roots,
            None => members[0].count_roots(ctx, range.clone())? - usize::from(self.signs[0][0] == 0),
        };
        self.roots = Some(roots);
        let [at_lo, at_hi] = self.signs.each_ref().map(|signs| variations(signs.iter().copied()));
        Ok(at_lo != at_hi + roots)
    }
}
