//! Expressions as exact real numbers.

use num_rational::BigRational;

use super::evaluate::Algebra;
use super::expression::{Expression, ParseOptions, Subexpression};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::real::Real;

struct Reals;

impl Algebra for Reals {
    type Value = Real;

    fn bytes(value: &Real) -> f64 {
        value.bytes()
    }

    fn number(&mut self, _: &Context, x: BigRational) -> Result<Real> {
        Ok(Real::fraction(x))
    }

    fn letter(&mut self, _: &Context, name: &str) -> Result<Real> {
        Err(Error::Parse(format!("a number is needed, and '{name}' is a variable")))
    }

    fn add(&mut self, ctx: &Context, a: Real, b: Real) -> Result<Real> {
        a.add(ctx, &b)
    }

    fn mul(&mut self, ctx: &Context, a: Real, b: Real) -> Result<Real> {
        a.mul(ctx, &b)
    }

    fn neg(&mut self, ctx: &Context, a: Real) -> Result<Real> {
        a.neg(ctx)
    }

    fn pow(&mut self, ctx: &Context, base: Real, exponent: &BigRational) -> Result<Real> {
        base.pow_ratio(ctx, exponent)
    }

    fn to_rational(&mut self, ctx: &Context, a: &Real) -> Result<Option<BigRational>> {
        a.to_rational(ctx)
    }

    fn abs(&mut self, ctx: &Context, a: Real) -> Result<Real> {
        a.abs(ctx)
    }

    fn root(&mut self, ctx: &Context, poly: Subexpression<'_>, k: usize) -> Result<Real> {
        poly.root(ctx, k)
    }
}

impl Expression {
    /// The value as an exact real number.
    pub fn to_real(&self, ctx: &Context) -> Result<Real> {
        self.expand(ctx, || self.constant()?.evaluate(ctx, &mut Reals))
    }
}

impl Real {
    /// Reads a number, such as `5/6`, `0.1` or `sqrt(2) + root(x^5 - x - 1, 1)`. Decimals are exact.
    pub fn parse(ctx: &Context, text: &str) -> Result<Self> {
        ctx.call(|| Expression::parse(ctx, text, ParseOptions::default())?.to_real(ctx))
    }
}
