//! Expressions as polynomials in one variable, or in a variable and a parameter.

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::characters::excerpt;
use super::evaluate::{Algebra, whole_exponent};
use super::expression::{Expression, ParseOptions, Subexpression};
use super::sparse::{Sparse, dense, term_bytes};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::mpoly::ParametricPoly;
use crate::poly::Poly;

/// Polynomials in t, where each letter stands for a power of t.
pub(super) struct OverRationals<F>(pub F);

impl<F: Fn(&str) -> i64> Algebra for OverRationals<F> {
    type Value = Sparse;

    fn bytes(value: &Sparse) -> f64 {
        value.bytes()
    }

    fn number(&mut self, _: &Context, x: BigRational) -> Result<Sparse> {
        Ok(Sparse::monomial(x, 0))
    }

    fn letter(&mut self, _: &Context, name: &str) -> Result<Sparse> {
        Ok(Sparse::monomial(BigRational::one(), self.0(name)))
    }

    fn add(&mut self, ctx: &Context, a: Sparse, b: Sparse) -> Result<Sparse> {
        a.add(ctx, b)
    }

    fn mul(&mut self, ctx: &Context, a: Sparse, b: Sparse) -> Result<Sparse> {
        a.mul(ctx, b)
    }

    fn neg(&mut self, _: &Context, a: Sparse) -> Result<Sparse> {
        Ok(a.negated())
    }

    fn pow(&mut self, ctx: &Context, base: Sparse, exponent: &BigRational) -> Result<Sparse> {
        base.pow(ctx, whole_exponent(exponent)?)
    }

    fn to_rational(&mut self, ctx: &Context, a: &Sparse) -> Result<Option<BigRational>> {
        Ok(match &a.clone().into_terms(ctx)?[..] {
            [] => Some(BigRational::zero()),
            [(0, c)] => Some(c.clone()),
            _ => None,
        })
    }
}

/// The nonzero terms, ascending, with each letter as some power of one variable.
fn expanded(
    ctx: &Context,
    part: Subexpression<'_>,
    power: impl Fn(&str) -> i64,
) -> Result<Vec<(i64, BigRational)>> {
    let value = part.evaluate(ctx, &mut OverRationals(power))?;
    let _held = ctx.hold("the polynomial", value.bytes())?;
    value.into_terms(ctx)
}

impl Subexpression<'_> {
    /// The value as a polynomial over Q in its one letter.
    pub fn to_poly(self, ctx: &Context) -> Result<Poly> {
        self.only_letter()?;
        dense(ctx, 0, expanded(ctx, self, |_| 1)?)
    }
}

impl Expression {
    /// The value as a polynomial with rational coefficients in one variable. A = B stands for A − B.
    pub fn to_poly(&self, ctx: &Context) -> Result<Poly> {
        self.expand_poly(ctx, || self.value()?.to_poly(ctx))
    }

    /// The value as a polynomial whose coefficients hold the named parameter. The other letter is the variable.
    pub fn to_parametric(&self, ctx: &Context, parameter: &str) -> Result<ParametricPoly> {
        self.expand_poly(ctx, || {
            let read = self.with_parameter(ctx, parameter)?;
            let part = read.value()?;
            let mut others = part.first_uses().into_iter().filter(|(name, _)| *name != parameter);
            if let (Some((first, _)), Some((second, at))) = (others.next(), others.next()) {
                let [first, second, parameter] = [first, second, parameter].map(excerpt);
                let cause = format!(
                    "'{second}' is a second variable, after '{first}', and the parameter is '{parameter}': \
                     name the right parameter, or put a number in place of one letter"
                );
                return Err(self.error(at, cause));
            }
            // With a = t and x = t^stride, for a stride above every degree in a, no two terms meet.
            let stride = 1 + part.evaluate(ctx, &mut DegreeIn(parameter))?.0;
            ctx.reserve_poly("the polynomial", stride as f64 - 1.0, 0.0, 0.0)?;
            let terms = expanded(ctx, part, |name| if name == parameter { 1 } else { stride })?;
            let len = terms.last().map_or(0, |term| term.0 / stride + 1);
            let bytes: f64 = terms.iter().map(|term| term_bytes(&term.1)).sum();
            let mut held = ctx.hold("the polynomial", bytes + len as f64 * 96.0)?;
            let mut terms = terms.into_iter().peekable();
            let coeff = |row: i64| {
                ctx.tick()?;
                let own = std::iter::from_fn(|| terms.next_if(|term| term.0 / stride == row));
                let coeff = dense(ctx, row * stride, own.collect())?;
                held.add(coeff.bytes()).map(|()| coeff)
            };
            Ok(ParametricPoly::new((0..len).map(coeff).collect::<Result<_>>()?))
        })
    }
}

/// A bound on the degree in one letter, of a value and of every value on the way to it.
struct DegreeIn<'a>(&'a str);

struct Degree(i64);

impl Algebra for DegreeIn<'_> {
    type Value = Degree;

    fn bytes(_: &Degree) -> f64 {
        0.0
    }

    fn number(&mut self, _: &Context, _: BigRational) -> Result<Degree> {
        Ok(Degree(0))
    }

    fn letter(&mut self, _: &Context, name: &str) -> Result<Degree> {
        Ok(Degree(i64::from(name == self.0)))
    }

    fn add(&mut self, _: &Context, a: Degree, b: Degree) -> Result<Degree> {
        Ok(Degree(a.0.max(b.0)))
    }

    fn mul(&mut self, _: &Context, a: Degree, b: Degree) -> Result<Degree> {
        Ok(Degree((a.0 + b.0).min(1 << 60)))
    }

    fn neg(&mut self, _: &Context, a: Degree) -> Result<Degree> {
        Ok(a)
    }

    fn pow(&mut self, _: &Context, base: Degree, exponent: &BigRational) -> Result<Degree> {
        let exponent = whole_exponent(exponent)?.clamp(1, 1 << 60) as i64;
        Ok(Degree(base.0.saturating_mul(exponent).min(1 << 60)))
    }

    fn to_rational(&mut self, _: &Context, _: &Degree) -> Result<Option<BigRational>> {
        Ok(None)
    }
}

impl Poly {
    /// Reads an expression or an equation in one variable, such as `x^3 - 2x - 5`. Decimals are exact.
    pub fn parse(ctx: &Context, text: &str) -> Result<Self> {
        ctx.call(|| Expression::parse(ctx, text, ParseOptions::default())?.to_poly(ctx))
    }

    /// The polynomial whose ascending coefficients are written in these strings, such as `-3`, `1/7` or `2.5e-3`.
    pub fn from_strings(ctx: &Context, coeffs: &[impl AsRef<str>]) -> Result<Self> {
        ctx.call(|| {
            ctx.reserve_poly("the polynomial", coeffs.len() as f64 - 1.0, 0.0, 0.0)?;
            let (mut terms, mut held) = (Vec::new(), ctx.hold("the polynomial", 16.0 * coeffs.len() as f64)?);
            for (power, text) in coeffs.iter().enumerate() {
                let c = coefficient(ctx, text.as_ref()).map_err(|error| match error {
                    Error::Parse(cause) => Error::Parse(format!("coefficient {power}, {cause}")),
                    Error::Domain(cause) => Error::Domain(format!("coefficient {power}, {cause}")),
                    other => other,
                })?;
                if !c.is_zero() {
                    held.add(term_bytes(&c))?;
                    terms.push((power as i64, c));
                }
            }
            drop(held);
            dense(ctx, 0, terms)
        })
    }
}

fn coefficient(ctx: &Context, text: &str) -> Result<BigRational> {
    ctx.check()?;
    let digits = text.strip_prefix('-').unwrap_or(text);
    if !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()) {
        let size = crate::bigint::from_decimal(ctx, digits.as_bytes())?;
        return Ok(if digits.len() < text.len() { -size } else { size }.into());
    }
    let expression = Expression::parse(ctx, text, ParseOptions::default())?;
    let mut terms = expanded(ctx, expression.constant()?, |_| 1)?;
    Ok(terms.pop().map_or_else(BigRational::zero, |term| term.1))
}
