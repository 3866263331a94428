//! A polynomial's sign and value at an exact number.
//!
//! A sign is tried in doubles, then on ever narrower intervals; one gcd settles whether it is 0. A value at an
//! irrational number is lazy.

use std::borrow::Cow;

use super::compare::TIE_BITS;
use super::lazy::{Kind, Node};
use super::number::{Real, Repr};
use crate::context::Context;
use crate::error::Result;
use crate::float;
use crate::poly::{IntPoly, Poly};
use crate::refine::Root;
use crate::sign::sign_of;

/// Past this degree a pass in doubles is too long to go without a check of the context.
const QUICK_DEGREE: usize = 1 << 16;

impl Poly {
    /// The sign of the value at `x`: −1, 0 or 1.
    pub fn sign_at(&self, ctx: &Context, x: &Real) -> Result<i8> {
        ctx.call(|| self.numer().sign_at_real(ctx, x))
    }

    /// The exact value at `x`.
    pub fn eval(&self, ctx: &Context, x: &Real) -> Result<Real> {
        ctx.call(|| {
            if self.degree() < Some(2) {
                return x
                    .mul(ctx, &Real::fraction(self.coeff(ctx, 1)?))?
                    .add(ctx, &Real::fraction(self.coeff(ctx, 0)?));
            }
            match &x.0 {
                Repr::Rational(x) => self.eval_rational(ctx, x).map(Real::fraction),
                _ => Node::number(ctx, Kind::Value(Box::new(self.clone())), [x]),
            }
        })
    }
}

impl IntPoly {
    pub fn sign_at_real(&self, ctx: &Context, x: &Real) -> Result<i8> {
        match &x.0 {
            _ if self.degree() == 0 => Ok(self.sign_at_infinity(true)),
            Repr::Rational(x) => self.sign_at_rational(ctx, x),
            Repr::Algebraic(number) if **number.poly() == *self => Ok(0),
            Repr::Algebraic(number) => match self.sign_near(number.nearest(ctx)?) {
                Some(sign) => Ok(sign),
                None => number.refine(ctx, |root| self.sign_at_root(ctx, root)),
            },
            Repr::Lazy(node) if let Some(x) = node.known_explicit() => self.sign_at_real(ctx, &x),
            Repr::Lazy(_) => {
                let _scope = ctx.scope();
                ctx.keep("a polynomial's sign", self.bytes())?;
                Poly::from(self.copy(ctx)?).eval(ctx, x)?.sign(ctx)
            }
        }
    }

    /// The multiplicity of `x` in a nonzero polynomial, and the polynomial's sign just above `x`.
    pub fn order_at(&self, ctx: &Context, x: &Real) -> Result<(usize, i8)> {
        if x.sign(ctx)? == 0 {
            return Ok((self.valuation(), sign_of(self.coeff(self.valuation()))));
        }
        let mut derivative = Cow::Borrowed(self);
        let mut order = 0;
        loop {
            match derivative.sign_at_real(ctx, x)? {
                0 => derivative = Cow::Owned(derivative.derivative(ctx)?.primitive(ctx)?),
                sign => return Ok((order, sign)),
            }
            order += 1;
        }
    }

    /// The sign at every number whose nearest double is `x`, if doubles can prove it.
    ///
    /// With U for the unit roundoff, term i has a relative error of 1.01·U from its coefficient, i·U from the
    /// point and (2i + 1)·U from roundings. So the value errs by under 4(n + 1)·U times the sum of the terms'
    /// sizes. Underflow is negligible if that sum is over 2⁻⁹⁰⁰: for |x| < 1 its error only shrinks, and for |x|
    /// ≥ 1 the partial sums of sizes are at least 1. An overflow makes the sum infinite, and fails the test.
    fn sign_near(&self, x: f64) -> Option<i8> {
        if !x.is_normal() || self.degree() > QUICK_DEGREE {
            return None;
        }
        let (mut value, mut size) = (0.0_f64, 0.0_f64);
        for c in self.coeffs().iter().rev() {
            let (fraction, bits) = float::split(c);
            let c = fraction * (bits <= 1023).then(|| float::pow2(bits))?;
            (value, size) = (value * x + c, size * x.abs() + c.abs());
        }
        let error = 4.0 * self.coeffs().len() as f64 * float::U * size;
        (size > float::pow2(-900) && value.abs() > error).then_some(if value > 0.0 { 1 } else { -1 })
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
