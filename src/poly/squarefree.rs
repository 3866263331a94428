//! Yun's square-free decomposition.

use super::IntPoly;
use crate::context::Context;
use crate::error::Result;

impl IntPoly {
    /// The pairs (Fₖ, k), by ascending k, with self = c·∏ Fₖᵏ. The Fₖ are square-free, coprime, primitive
    /// and not constant, with positive leads. `self` is not zero.
    pub fn squarefree_factors(&self, ctx: &Context) -> Result<Vec<(Self, usize)>> {
        let over = |p: &Self, gcd: &Self| Ok(p.div_exact(ctx, gcd)?.expect("a primitive gcd divides over Z"));
        let whole = self.clone().normalized(ctx)?;
        let common = whole.gcd(ctx, &whole.derivative())?;
        let (mut rest, mut weighted): (Self, Self) =
            (over(&whole, &common)?, over(&whole.derivative(), &common)?);
        let mut factors = Vec::new();
        for multiplicity in 1.. {
            if rest.degree() == 0 {
                break;
            }
            let excess = &weighted - &rest.derivative();
            let factor = rest.gcd(ctx, &excess)?;
            (rest, weighted) = (over(&rest, &factor)?, over(&excess, &factor)?);
            if factor.degree() > 0 {
                factors.push((factor, multiplicity));
            }
        }
        Ok(factors)
    }
}
