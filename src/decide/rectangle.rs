//! Complex roots in a rectangle.

use std::ops::RangeBounds;

use crate::complex;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::real::{Interval, Real};

impl Poly {
    /// The number of complex roots, with multiplicity, whose real and imaginary parts lie in two ranges. Each
    /// side of the rectangle may be open, closed or infinitely far.
    ///
    /// ```
    /// use sturm::{Context, Poly, Real};
    ///
    /// let ctx = Context::new();
    /// let p = Poly::from_i64(&ctx, &[-1, 0, 0, 0, 1])?;
    /// let (zero, one) = (Real::from(0), Real::from(1));
    /// assert_eq!(p.count_in_rectangle(&ctx, &zero..=&one, &zero..=&one)?, 2);
    /// assert_eq!(p.count_in_rectangle(&ctx, &zero..&one, ..)?, 2);
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn count_in_rectangle(
        &self,
        ctx: &Context,
        real: impl RangeBounds<Real>,
        imaginary: impl RangeBounds<Real>,
    ) -> Result<usize> {
        ctx.call(|| {
            let ranges = [Interval::new(ctx, &real)?, Interval::new(ctx, &imaginary)?];
            complex::count_in_rectangle(ctx, self.numer(), ranges)
        })
    }
}
