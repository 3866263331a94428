//! Whether a root is rational.

use num_rational::BigRational;
use num_traits::Signed;

use super::Root;
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;

impl Root {
    /// A rational root times the leading coefficient is an integer, so a narrow bracket has at most one candidate.
    /// Narrowing by `spare_bits` more makes a false one that much rarer.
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
