//! A polynomial's sign at an exact number.

use super::compare::TIE_BITS;
use super::number::{Real, Repr};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{IntPoly, Poly};
use crate::refine::Root;

impl Poly {
    /// The sign of the value at `x`: −1, 0 or 1.
    pub fn sign_at(&self, ctx: &Context, x: &Real) -> Result<i8> {
        ctx.call(|| self.numer().sign_at_real(ctx, x))
    }
}

impl IntPoly {
    pub fn sign_at_real(&self, ctx: &Context, x: &Real) -> Result<i8> {
        match &x.0 {
            _ if self.degree() == 0 => Ok(self.sign_at_infinity(true)),
            Repr::Rational(x) => self.sign_at_rational(ctx, x),
            Repr::Algebraic(number) if **number.poly() == *self => Ok(0),
            Repr::Algebraic(number) => number.refine(|root| self.sign_at_root(ctx, root)),
        }
    }

    fn sign_at_root(&self, ctx: &Context, root: &mut Root) -> Result<i8> {
        let (mut bits, mut may_vanish) = (TIE_BITS / 2, true);
        loop {
            root.narrow_relative(ctx, bits)?;
            let (lo, hi) = (&root.bracket.lo, &root.bracket.hi);
            if root.bracket.is_point() {
                return self.sign_at(ctx, lo);
            }
            if let Some(sign) = self.sign_throughout(ctx, lo, hi)? {
                return Ok(sign);
            }
            if may_vanish && bits >= TIE_BITS {
                // The gcd's only possible root in the bracket is this one, and it would be simple.
                let common = self.gcd(ctx, &root.poly)?;
                if common.sign_at(ctx, lo)? != common.sign_at(ctx, hi)? {
                    return Ok(0);
                }
                may_vanish = false;
            }
            bits *= 2;
        }
    }
}
