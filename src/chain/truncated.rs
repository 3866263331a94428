//! Chains cut short at a member of constant sign (Sturm 1835, nos. 9 to 11).
//!
//! Each member costs a step of the primitive sequence and a count of its roots in the range.

use std::ops::{Bound, RangeBounds};

use super::filter::QuotientCache;
use super::{Chain, LastMember};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Poly, PrimitiveSequence};
use crate::real::{Interval, Real};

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
            let mut sequence = PrimitiveSequence::default();
            while !next.is_zero() {
                let member = Poly::from(next);
                held.add(member.numer().bytes())?;
                members.push(member.clone());
                if member.degree() == Some(0) {
                    break;
                }
                if member.count_roots(ctx, closure.clone())? == 0 {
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
