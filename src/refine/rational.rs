//! Whether a root is rational.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::{Bracket, Root};
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::float::{ROUNDER, pow2};

impl Root {
    /// The root, if it is the integer nearest the bracket's midpoint, and 128-bit arithmetic can show that.
    /// `lo` and `hi` are the ends, rounded to doubles.
    #[inline]
    pub(super) fn integer_root(&self, [lo, hi]: [f64; 2]) -> Option<f64> {
        /// Higher powers of 2 do not fit.
        const MOST_DEGREE: usize = 126;
        // Rounding is monotone, so a double strictly between the rounded ends is in the bracket.
        let x = Some((0.5 * (lo + hi) + ROUNDER) - ROUNDER).filter(|&x| lo < x && x < hi && hi - lo < 2.0)?;
        let whole = i128::from(x as i64);
        let step = |sum: i128, c: &BigInt| sum.checked_mul(whole)?.checked_add(c.to_i128()?);
        let may_divide =
            self.poly.coeff(0).to_i64().is_none_or(|constant| constant.checked_rem(x as i64) == Some(0));
        let is_short = x.abs() < pow2(50) && self.poly.degree() <= MOST_DEGREE;
        (is_short && may_divide && self.poly.coeffs().iter().rev().try_fold(0, step)? == 0).then_some(x)
    }

    /// Makes the bracket a point, and returns true, if the root has far fewer bits than the ends need.
    pub(super) fn find_short_root(&mut self, ctx: &Context) -> Result<bool> {
        /// A bracket holds a point with so many bits fewer by chance once in 2 to this power.
        const FEWER_BITS: i64 = 12;
        let Bracket { lo, hi, .. } = &self.bracket;
        let point = hi.floor_to(self.bracket.width_bits() + FEWER_BITS);
        let is_root = *lo < point && !point.is_zero() && self.poly.vanishes_at_dyadic(ctx, &point)?;
        if is_root {
            self.bracket = Bracket::point(point);
        }
        Ok(is_root)
    }

    /// The root, if it is rational. A rational root times the leading coefficient is an integer, so a narrow
    /// bracket has at most one candidate. Each of the `spare_bits` halves the chance of a false one.
    pub fn rational_value(&mut self, ctx: &Context, spare_bits: i64) -> Result<Option<BigRational>> {
        if let [constant, linear] = self.poly.coeffs() {
            return bigint::ratio(ctx, &-constant, linear).map(Some);
        }
        let lead = self.poly.lead().abs();
        self.narrow(ctx, -(lead.bits() as i64) - spare_bits)?;
        let scale = Dyadic::from(lead.clone());
        let (lo, hi) = (self.bracket.lo.product(ctx, &scale)?, self.bracket.hi.product(ctx, &scale)?);
        if hi.floor_to(0) < lo {
            return Ok(None);
        }
        let candidate = bigint::ratio(ctx, &hi.floor_units(0), &lead)?;
        Ok(self.poly.vanishes_at(ctx, &candidate)?.then_some(candidate))
    }
}
