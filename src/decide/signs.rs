//! Questions about the sign of a polynomial: inequalities, non-negativity and Tarski queries.

use std::ops::RangeBounds;

use super::{Pieces, RealSet};
use crate::chain::{FilteredPoint, signs_by_order};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::real::{AlgebraicPoly, Interval, Real, Roots};

/// Up to this many signs that doubles leave open, values with more precision cost less than a second isolation.
const FEW_SIGNS: usize = 3;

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
    pub(crate) fn holds(self, sign: i8) -> bool {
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
            let (interval, range) = (Interval::new(ctx, &range)?, (range.start_bound(), range.end_bound()));
            let (mut sum, mut open) = self.quick_signs(ctx, &at_roots_of.roots(ctx, range)?)?;
            if !open.is_empty() && at_roots_of.gcd(ctx, self)?.degree() > Some(0) {
                // Common roots add nothing, and without them intervals decide every sign and every order.
                let simple = at_roots_of.numer().squarefree_part(ctx)?;
                let apart = Self::from(simple.quotient(ctx, &simple.gcd(ctx, self.numer())?)?);
                (sum, open) = self.quick_signs(ctx, &apart.roots(ctx, range)?)?;
            }
            let signs = match open.len() {
                ..=FEW_SIGNS => open.iter().map(|root| self.sign_at(ctx, root)).collect::<Result<_>>()?,
                _ => signs_by_order(ctx, self, &open, interval)?,
            };
            Ok(sum + signs.into_iter().map(i64::from).sum::<i64>())
        })
    }

    /// The sum of the signs that doubles prove, and the roots at which they fail.
    fn quick_signs(&self, ctx: &Context, roots: &Roots) -> Result<(i64, Vec<Real>)> {
        let (mut sum, mut open) = (0, Vec::new());
        for (root, _) in roots.iter() {
            ctx.tick()?;
            // Once a second isolation is due, it gives the other signs for less.
            let point = (open.len() <= FEW_SIGNS).then(|| FilteredPoint::new(ctx, &root)).transpose()?;
            match point.map_or(Ok(None), |point| point.quick_sign_of(ctx, self.numer()))? {
                Some(sign) => sum += i64::from(sign),
                None => open.push(root),
            }
        }
        Ok((sum, open))
    }
}
