//! Expressions as exact real numbers.

use num_rational::BigRational;

use super::evaluate::Algebra;
use super::expression::{Expression, ParseOptions, Part};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::real::Real;

struct Reals;

fn unsupported<T>() -> Result<T> {
    Err(Error::Parse("arithmetic on irrational numbers is not supported".to_owned()))
}

impl Algebra for Reals {
    type Value = Real;

    fn number(&mut self, _: &Context, x: BigRational) -> Result<Real> {
        Ok(x.into())
    }

    fn letter(&mut self, _: &Context, name: &str) -> Result<Real> {
        Err(Error::Parse(format!("a number is needed, and '{name}' is a variable")))
    }

    fn add(&mut self, _: &Context, _: Real, _: Real) -> Result<Real> {
        unsupported()
    }

    fn mul(&mut self, _: &Context, _: Real, _: Real) -> Result<Real> {
        unsupported()
    }

    fn neg(&mut self, _: &Context, _: Real) -> Result<Real> {
        unsupported()
    }

    fn pow(&mut self, _: &Context, _: Real, _: &BigRational) -> Result<Real> {
        unsupported()
    }

    fn to_rational(&mut self, ctx: &Context, a: &Real) -> Result<Option<BigRational>> {
        a.to_rational(ctx)
    }

    fn root(&mut self, ctx: &Context, poly: Part<'_>, k: usize) -> Result<Real> {
        Real::root_of(ctx, &poly.to_poly(ctx)?, k)
    }
}

impl Expression {
    /// The value as an exact real number.
    pub fn to_real(&self, ctx: &Context) -> Result<Real> {
        ctx.call(|| self.constant()?.evaluate(ctx, &mut Reals))
    }
}

impl Real {
    /// Reads a number, such as `5/6`, `0.1` or `root(x^2 - 2, 2)`. Decimals are exact.
    pub fn parse(ctx: &Context, text: &str) -> Result<Self> {
        ctx.call(|| Expression::parse(ctx, text, ParseOptions::default())?.to_real(ctx))
    }
}
