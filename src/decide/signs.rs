//! Questions about the sign of a polynomial: inequalities, non-negativity and Tarski queries.

use std::ops::RangeBounds;

use super::{Pieces, RealSet};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::real::{AlgebraicPoly, Interval, Real};

/// How a value compares with 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(clippy::exhaustive_enums, reason = "there is no seventh relation")]
pub enum Relation {
    /// `< 0`
    Less,
    /// `<= 0`
    LessOrEqual,
    /// `= 0`
    Equal,
    /// `!= 0`
    NotEqual,
    /// `>= 0`
    GreaterOrEqual,
    /// `> 0`
    Greater,
}

impl Relation {
    fn holds(self, sign: i8) -> bool {
        match self {
            Self::Less => sign < 0,
            Self::LessOrEqual => sign <= 0,
            Self::Equal => sign == 0,
            Self::NotEqual => sign != 0,
            Self::GreaterOrEqual => sign >= 0,
            Self::Greater => sign > 0,
        }
    }
}

impl AlgebraicPoly {
    /// The numbers at which the value stands in this relation to 0.
    pub fn solve(&self, ctx: &Context, relation: Relation) -> Result<RealSet> {
        ctx.call(|| {
            // The sign is known at +∞, and turns over at each root of odd multiplicity.
            let mut sign = self.lead_sign(ctx)?;
            let member = |sign| relation.holds(sign).then_some(());
            let (mut points, mut cells) = (Vec::new(), vec![member(sign)]);
            if self.degree() > Some(0) {
                for (root, times) in self.roots(ctx, ..)?.iter().rev() {
                    sign = if times % 2 == 1 { -sign } else { sign };
                    points.push(root);
                    cells.extend([member(0), member(sign)]);
                }
            }
            points.reverse();
            cells.reverse();
            Ok(Pieces::from_cells(&points, cells))
        })
    }

    /// [`Poly::find_negative`] for algebraic coefficients.
    pub fn find_negative(&self, ctx: &Context, range: impl RangeBounds<Real>) -> Result<Option<Real>> {
        ctx.call(|| {
            Interval::new(ctx, &range)?;
            self.solve(ctx, Relation::Less)?.within(ctx, range)?.sample(ctx)
        })
    }
}

impl Poly {
    /// The numbers at which the value stands in this relation to 0.
    pub fn solve(&self, ctx: &Context, relation: Relation) -> Result<RealSet> {
        AlgebraicPoly::from(self.clone()).solve(ctx, relation)
    }

    /// A number in the range at which the value is negative, or `None` if the polynomial is non-negative
    /// throughout. It is a simple fraction, unless the range is a single point.
    ///
    /// ```
    /// use sturm::{Context, Poly, Real};
    ///
    /// let ctx = Context::new();
    /// let p = Poly::from_i64(&ctx, &[7, -7, 0, 1])?;
    /// assert_eq!(p.find_negative(&ctx, Real::from(0)..)?, Some(Real::from_f64(1.5)?));
    /// assert_eq!(p.find_negative(&ctx, Real::from(2)..)?, None);
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn find_negative(&self, ctx: &Context, range: impl RangeBounds<Real>) -> Result<Option<Real>> {
        AlgebraicPoly::from(self.clone()).find_negative(ctx, range)
    }

    /// The Tarski query: the sum of this polynomial's signs at the distinct real roots of `at_roots_of` in a
    /// range.
    pub fn tarski_query(
        &self,
        ctx: &Context,
        at_roots_of: &Self,
        range: impl RangeBounds<Real>,
    ) -> Result<i64> {
        ctx.call(|| {
            if at_roots_of.is_zero() {
                return Err(Error::zero_polynomial());
            }
            // Common roots add nothing, and without them every sign is decided by intervals.
            let simple = Self::from(at_roots_of.numer().squarefree_part(ctx)?);
            let (apart, _) = simple.div_rem(ctx, &simple.gcd(ctx, self)?)?;
            apart.roots(ctx, range)?.iter().map(|(root, _)| self.sign_at(ctx, &root).map(i64::from)).sum()
        })
    }
}
