//! Expressions as polynomials in one variable, or in a variable and a parameter.

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::characters::excerpt;
use super::evaluate::{Algebra, whole_exponent};
use super::expression::{Expression, ParseOptions, Part};
use super::sparse::{Sparse, dense};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{ParametricPoly, Poly};

/// Polynomials in t, where each letter stands for a power of t.
struct Powers<F>(F);

impl<F: Fn(&str) -> i64> Algebra for Powers<F> {
    type Value = Sparse;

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

impl Part<'_> {
    /// The value as a polynomial over Q in its one letter.
    pub fn to_poly(self, ctx: &Context) -> Result<Poly> {
        self.only_letter()?;
        dense(ctx, 0, self.evaluate(ctx, &mut Powers(|_: &str| 1))?.into_terms(ctx)?)
    }
}

impl Expression {
    /// The value as a polynomial with rational coefficients in one variable. A = B stands for A − B.
    pub fn to_poly(&self, ctx: &Context) -> Result<Poly> {
        ctx.call(|| self.value()?.to_poly(ctx))
    }

    /// The value as a polynomial whose coefficients hold the named parameter. The other letter is the variable.
    pub fn to_parametric(&self, ctx: &Context, parameter: &str) -> Result<ParametricPoly> {
        ctx.call(|| {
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
            let mut powers = Powers(|name: &str| if name == parameter { 1 } else { stride });
            let mut rows: Vec<Vec<_>> = Vec::new();
            for (power, c) in part.evaluate(ctx, &mut powers)?.into_terms(ctx)? {
                let row = (power / stride) as usize;
                ctx.reserve("the polynomial", row as f64 * 128.0)?;
                rows.resize_with(row + 1, Vec::new);
                rows[row].push((power % stride, c));
            }
            Ok(ParametricPoly::new(rows.into_iter().map(|row| dense(ctx, 0, row)).collect::<Result<_>>()?))
        })
    }
}

/// A bound on the degree in one letter, of a value and of every value on the way to it.
struct DegreeIn<'a>(&'a str);

struct Degree(i64);

impl Algebra for DegreeIn<'_> {
    type Value = Degree;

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
            let (mut terms, mut bytes) = (Vec::new(), 0.0);
            for (power, text) in coeffs.iter().enumerate() {
                let c = coefficient(ctx, text.as_ref()).map_err(|error| match error {
                    Error::Parse(cause) => Error::Parse(format!("coefficient {power}, {cause}")),
                    Error::Domain(cause) => Error::Domain(format!("coefficient {power}, {cause}")),
                    other => other,
                })?;
                if !c.is_zero() {
                    bytes += 96.0 + (c.numer().bits() + c.denom().bits()) as f64 / 8.0;
                    ctx.reserve("the polynomial", bytes)?;
                    terms.push((power as i64, c));
                }
            }
            dense(ctx, 0, terms)
        })
    }
}

fn coefficient(ctx: &Context, text: &str) -> Result<BigRational> {
    ctx.check()?;
    let digits = text.strip_prefix('-').unwrap_or(text);
    if !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()) {
        let size = crate::arith::big::from_decimal(ctx, digits.as_bytes())?;
        return Ok(if digits.len() < text.len() { -size } else { size }.into());
    }
    let expression = Expression::parse(ctx, text, ParseOptions::default())?;
    let mut terms = expression.constant()?.evaluate(ctx, &mut Powers(|_: &str| 1))?.into_terms(ctx)?;
    Ok(terms.pop().map_or_else(BigRational::zero, |term| term.1))
}
