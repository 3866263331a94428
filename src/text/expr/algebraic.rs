//! Expressions as polynomials with algebraic coefficients.

use std::collections::BTreeMap;

use num_rational::BigRational;

use super::evaluate::{Algebra, absolute_value, fractional_power, whole_exponent};
use super::expression::{Expression, ParseOptions, Subexpression};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::power::power;
use crate::real::{AlgebraicPoly, Real};

/// Coefficients by their power. None is zero.
type RealTerms = BTreeMap<usize, Real>;

pub(super) struct OverReals;

fn constant(ctx: &Context, c: Real) -> Result<RealTerms> {
    let mut terms = RealTerms::new();
    add_term(ctx, &mut terms, 0, c)?;
    Ok(terms)
}

fn as_constant(terms: &RealTerms) -> Option<Real> {
    (degree(terms) == 0).then(|| terms.get(&0).cloned().unwrap_or(0.into()))
}

fn degree(terms: &RealTerms) -> usize {
    terms.last_key_value().map_or(0, |(&power, _)| power)
}

fn add_term(ctx: &Context, terms: &mut RealTerms, power: usize, c: Real) -> Result<()> {
    ctx.check()?;
    let sum = match terms.remove(&power) {
        Some(earlier) => earlier.add(ctx, &c)?,
        None => c,
    };
    if sum.sign(ctx)? != 0 {
        terms.insert(power, sum);
    }
    Ok(())
}

fn product(ctx: &Context, a: &RealTerms, b: &RealTerms) -> Result<RealTerms> {
    ctx.reserve_poly("the product", (degree(a) + degree(b)) as f64, 0.0, 0.0)?;
    let (mut terms, mut held) = (RealTerms::new(), ctx.hold("the product", 0.0)?);
    for (i, c) in a {
        for (j, d) in b {
            add_term(ctx, &mut terms, i + j, c.mul(ctx, d)?)?;
        }
        held.set(OverReals::bytes(&terms))?;
    }
    Ok(terms)
}

impl Algebra for OverReals {
    type Value = RealTerms;

    fn bytes(value: &RealTerms) -> f64 {
        // A node of the tree has room for eleven, and is about half full.
        ((11 + value.len()) * size_of::<Real>()) as f64 + Real::bytes_of_all(value.values())
    }

    fn number(&mut self, ctx: &Context, x: BigRational) -> Result<RealTerms> {
        constant(ctx, Real::fraction(x))
    }

    fn letter(&mut self, _: &Context, _: &str) -> Result<RealTerms> {
        Ok(RealTerms::from([(1, 1.into())]))
    }

    fn add(&mut self, ctx: &Context, a: RealTerms, b: RealTerms) -> Result<RealTerms> {
        let (mut long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        short.into_iter().try_for_each(|(power, c)| add_term(ctx, &mut long, power, c))?;
        Ok(long)
    }

    fn mul(&mut self, ctx: &Context, a: RealTerms, b: RealTerms) -> Result<RealTerms> {
        product(ctx, &a, &b)
    }

    fn neg(&mut self, ctx: &Context, mut a: RealTerms) -> Result<RealTerms> {
        for c in a.values_mut() {
            *c = c.neg(ctx)?;
        }
        Ok(a)
    }

    fn pow(&mut self, ctx: &Context, base: RealTerms, exponent: &BigRational) -> Result<RealTerms> {
        if let Some(c) = as_constant(&base) {
            return constant(ctx, c.pow_ratio(ctx, exponent)?);
        }
        if !exponent.is_integer() {
            return Err(fractional_power());
        }
        let exponent = whole_exponent(exponent)?;
        ctx.reserve_poly("the power", degree(&base) as f64 * exponent as f64, 0.0, 0.0)?;
        match exponent {
            0 => constant(ctx, 1.into()),
            _ => power(&base, exponent, |a, b| product(ctx, a, b)),
        }
    }

    fn to_rational(&mut self, ctx: &Context, a: &RealTerms) -> Result<Option<BigRational>> {
        as_constant(a).map_or(Ok(None), |c| c.to_rational(ctx))
    }

    fn is_constant(&mut self, _: &Context, a: &RealTerms) -> Result<bool> {
        Ok(degree(a) == 0)
    }

    fn abs(&mut self, ctx: &Context, a: RealTerms) -> Result<RealTerms> {
        match as_constant(&a) {
            Some(c) => constant(ctx, c.abs(ctx)?),
            None => Err(absolute_value()),
        }
    }

    fn root(&mut self, ctx: &Context, poly: Subexpression<'_>, k: usize) -> Result<RealTerms> {
        constant(ctx, poly.root(ctx, k)?)
    }
}

pub(super) fn real_poly(ctx: &Context, terms: RealTerms) -> Result<AlgebraicPoly> {
    let dense = (degree(&terms) + 1) * size_of::<Real>();
    let _held = ctx.hold("the polynomial", dense as f64 + OverReals::bytes(&terms))?;
    let mut coeffs = ctx.filled(Real::from(0), degree(&terms) + 1)?;
    terms.into_iter().for_each(|(power, c)| coeffs[power] = c);
    AlgebraicPoly::new(ctx, coeffs)
}

impl Subexpression<'_> {
    fn to_algebraic_poly(self, ctx: &Context) -> Result<AlgebraicPoly> {
        self.only_letter()?;
        // Rational coefficients have a far faster reader, which refuses an irrational one as bad text.
        match self.to_poly(ctx) {
            Err(Error::Parse(_)) => {}
            rational => return rational.map(AlgebraicPoly::from),
        }
        real_poly(ctx, self.evaluate(ctx, &mut OverReals)?)
    }

    /// The `k`-th distinct real root, from 1.
    pub(super) fn root(self, ctx: &Context, k: usize) -> Result<Real> {
        let poly = self.to_algebraic_poly(ctx)?;
        let _held = ctx.hold_copies("the polynomial", poly.bytes())?;
        poly.roots(ctx, ..)?.numbered(k)
    }
}

impl Expression {
    /// The value as a polynomial in at most one letter, whose coefficients may be irrational.
    pub fn to_algebraic_poly(&self, ctx: &Context) -> Result<AlgebraicPoly> {
        self.expand_poly(ctx, || self.value()?.to_algebraic_poly(ctx))
    }
}

impl AlgebraicPoly {
    /// Reads a polynomial in one letter, such as `x^2 - 2*sqrt(2)*x + 2`.
    pub fn parse(ctx: &Context, text: &str) -> Result<Self> {
        ctx.call(|| Expression::parse(ctx, text, ParseOptions::default())?.to_algebraic_poly(ctx))
    }
}
