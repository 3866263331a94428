//! The rational ones among the real roots.

use std::ops::RangeBounds;

use super::interval::Interval;
use super::roots::keep_inside;
use super::{Real, Roots};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::factor::keep_rational;
use crate::poly::Poly;

impl Poly {
    /// The distinct rational roots in a range. No coefficient is factored, and no other root is isolated.
    ///
    /// ```
    /// use sturm::{Context, Poly};
    ///
    /// let ctx = Context::new();
    /// let roots = Poly::parse(&ctx, "(6x - 5)^2 (x^2 - 2)")?.rational_roots(&ctx, ..)?;
    /// assert_eq!((roots.len(), roots.multiplicity(0)?), (1, 2));
    /// assert_eq!(roots.get(0)?.to_text(&ctx)?, "5/6");
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn rational_roots(&self, ctx: &Context, range: impl RangeBounds<Real>) -> Result<Roots> {
        ctx.call(|| {
            let interval = Interval::new(ctx, &range)?;
            if self.is_zero() {
                return Err(Error::zero_polynomial());
            }
            let found = self.numer().rational_roots(ctx)?;
            Ok(Roots::from_isolated(if interval.is_line() {
                found
            } else {
                keep_inside(ctx, found, interval)?
            }))
        })
    }
}

impl Roots {
    /// Those of these roots that are rational.
    pub fn rational(self, ctx: &Context) -> Result<Self> {
        ctx.call(|| match self.into_parts() {
            (found, lazy) if lazy.is_empty() => keep_rational(ctx, found).map(Self::from_isolated),
            (_, lazy) => Self::from_lazy(lazy).filter(|root| Ok(root.to_rational(ctx)?.is_some())),
        })
    }
}
