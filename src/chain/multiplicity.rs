//! Multiplicities from the chain (Sturm 1835, no. 18). With T = V/G and T₁ = V′/G, where G is the last member,
//! a root c of V has the multiplicity T₁(c)/T′(c).
//!
//! That integer is found by bisection, with O(log deg G) signs at c.

use super::{Chain, LastMember};
use crate::context::Context;
use crate::error::Result;
use crate::real::Real;

impl Chain {
    /// The multiplicity of `x` as a root of the polynomial that the chain was made from; 0 if it is no root.
    pub fn multiplicity(&self, ctx: &Context, x: &Real) -> Result<usize> {
        ctx.call(|| {
            let whole = self.start.numer();
            if whole.sign_at_real(ctx, x)? != 0 {
                return Ok(0);
            }
            let derivative = whole.derivative(ctx)?;
            let gcd = match (&self.last_member, self.members.last()) {
                (LastMember::Gcd, Some(last)) if self.counts_roots => {
                    last.numer().copy(ctx)?.primitive(ctx)?
                }
                _ => whole.gcd(ctx, &derivative)?,
            };
            let (t1, slope) = (derivative.quotient(ctx, &gcd)?, whole.quotient(ctx, &gcd)?.derivative(ctx)?);
            let slope_sign = slope.sign_at_real(ctx, x)?;
            // The ratio is an integer, so 2·T₁ − (2k + 1)·T′ is never zero at x, and its sign is cheap.
            let twice = &t1 + &t1;
            let (mut least, mut most) = (1, gcd.degree() + 1);
            while least < most {
                let k = least.midpoint(most);
                let excess = &twice - &slope.scaled(ctx, &(2 * k + 1).into())?;
                if excess.sign_at_real(ctx, x)? == slope_sign {
                    least = k + 1;
                } else {
                    most = k;
                }
            }
            Ok(least)
        })
    }
}
