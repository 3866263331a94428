//! Complex roots counted from the leading signs of the chain (Sturm 1835, nos. 12 to 14).
//!
//! It costs a square-free decomposition, and one chain for each factor.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::sign::variations;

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
            let mut complex = self.degree().ok_or_else(Error::zero_polynomial)?;
            for (factor, multiplicity) in self.numer().squarefree_factors(ctx)? {
                let members = factor.sylvester_chain(ctx, &factor.derivative(ctx)?)?;
                let at_infinity = |positive| variations(members.iter().map(|m| m.sign_at_infinity(positive)));
                complex -= multiplicity * (at_infinity(false) - at_infinity(true));
            }
            Ok(complex / 2)
        })
    }

    /// Whether every root is real. The roots need not be distinct.
    pub fn all_roots_real(&self, ctx: &Context) -> Result<bool> {
        Ok(self.count_complex_pairs(ctx)? == 0)
    }
}
