//! The number of complex roots (Sturm 1835, nos. 12 to 14). Sturm reads it from the leading signs of the chain, but
//! it is far cheaper to count the real roots.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::sign::{sign_of, variations};

impl Poly {
    /// The number of conjugate pairs of roots that are not real, with their multiplicities. When the chain has
    /// a member of every degree, that is the number of sign variations among their leading coefficients.
    ///
    /// ```
    /// use sturm::{Context, Poly};
    ///
    /// let ctx = Context::new();
    /// assert_eq!(Poly::from_i64(&ctx, &[-5, -2, 0, 1])?.count_complex_pairs(&ctx)?, 1);
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn count_complex_pairs(&self, ctx: &Context) -> Result<usize> {
        ctx.call(|| {
            let degree = self.degree().ok_or_else(Error::zero_polynomial)?;
            Ok((degree - self.count_roots_with_multiplicity(ctx, ..)?) / 2)
        })
    }

    /// Whether every root is real. The roots need not be distinct.
    pub fn all_roots_real(&self, ctx: &Context) -> Result<bool> {
        ctx.call(|| {
            // Descartes' rule, on each side of 0, often leaves too little room.
            let poly = self.numer();
            let reflected =
                poly.terms().map(|(power, c)| if power % 2 == 1 { -sign_of(c) } else { sign_of(c) });
            let most = poly.variations() + poly.valuation() + variations(reflected);
            Ok(most == poly.degree() && self.count_complex_pairs(ctx)? == 0)
        })
    }
}
