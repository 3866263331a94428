//! A root x that is refined as y = ax + b, where y is a root of a cheaper polynomial.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Bracket, Hint, Root};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// The map from x to `scale`·x + `offset`, with a positive scale.
#[derive(Clone, Debug)]
pub(crate) struct AffineMap {
    pub scale: Dyadic,
    pub offset: Dyadic,
}

impl AffineMap {
    pub fn apply(&self, ctx: &Context, x: &Dyadic) -> Result<Dyadic> {
        Ok(&x.product(ctx, &self.scale)? + &self.offset)
    }

    /// The greatest multiple of 2^`unit` whose image is at most `y`.
    fn below(&self, ctx: &Context, y: &Dyadic, unit: i64) -> Result<Dyadic> {
        (y - &self.offset).over(ctx, &self.scale, unit)
    }

    /// The least multiple of 2^`unit` whose image is at least `y`.
    fn above(&self, ctx: &Context, y: &Dyadic, unit: i64) -> Result<Dyadic> {
        Ok(-(&self.offset - y).over(ctx, &self.scale, unit)?)
    }
}

/// A root's image under a map.
#[derive(Debug)]
pub(crate) struct AffineImage {
    map: AffineMap,
    root: Root,
}

impl AffineImage {
    /// The root of `poly` whose image is `root`, which is not a point. `poly`(x) is a positive multiple of the root's
    /// polynomial at the image of x.
    ///
    /// The ends are rounded inward, so that no other root comes in, and more finely until the root is between them.
    pub fn preimage(ctx: &Context, poly: Arc<IntPoly>, map: &AffineMap, root: Root) -> Result<Root> {
        let Bracket { lo, hi, sign_lo } = &root.bracket;
        let (coarsest, mut bits) = (root.bracket.width().magnitude() - map.scale.magnitude(), 64);
        let bracket = loop {
            let (lo, hi) = (map.above(ctx, lo, coarsest - bits)?, map.below(ctx, hi, coarsest - bits)?);
            let order = |end: &Dyadic| root.clone().compare(ctx, &map.apply(ctx, end)?);
            if order(&lo)?.is_gt() && order(&hi)?.is_lt() {
                break Bracket { lo, hi, sign_lo: *sign_lo };
            }
            bits *= 2;
        };
        Ok(Root::with_hint(poly, bracket, Hint::Affine(Arc::new(Self { map: map.clone(), root }))))
    }

    /// How the root compares with `x`.
    pub(super) fn compare(&self, ctx: &Context, x: &Dyadic) -> Result<Ordering> {
        self.root.clone().compare(ctx, &self.map.apply(ctx, x)?)
    }

    /// Narrows the root's `bracket`, which is not a point, to a width under 2^`unit`.
    ///
    /// The image's bracket comes back under half that wide, and rounding each end outward adds under a quarter.
    pub(super) fn narrow(&self, ctx: &Context, bracket: &mut Bracket, unit: i64) -> Result<()> {
        let (map, mut image) = (&self.map, self.root.clone());
        image.bracket.meet(map.apply(ctx, &bracket.lo)?, map.apply(ctx, &bracket.hi)?);
        image.narrow(ctx, unit + map.scale.magnitude() - 2)?;
        let (lo, hi) =
            (map.below(ctx, &image.bracket.lo, unit - 2)?, map.above(ctx, &image.bracket.hi, unit - 2)?);
        if lo == hi {
            *bracket = Bracket::point(lo);
        } else {
            bracket.meet(lo, hi);
        }
        Ok(())
    }
}
