//! Polynomials with literal coefficients, from text and back.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::estimate;
use super::evaluate::{Algebra, NO_QUOTIENTS, whole_exponent};
use super::expression::{Expression, ParseOptions, Subexpression};
use super::print::{check_name, push_term};
use super::quotient::Quotients;
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::mpoly::{LiteralPoly, MPoly, MultiPoly, check_variables};
use crate::sort::sort_by;

/// Polynomials over Z in the named letters, each over a positive denominator.
struct Letters<'a>(&'a [String]);

/// `numer` over `denom`. The size of `numer` is kept in `bytes`, so that a long sum does not recount it at each term.
#[derive(Clone)]
struct ScaledPoly {
    numer: MultiPoly,
    denom: BigInt,
    bytes: f64,
}

impl ScaledPoly {
    fn new(numer: MultiPoly, denom: BigInt) -> Self {
        Self { bytes: numer.bytes(), numer, denom }
    }

    fn expanded(self, ctx: &Context, factor: &BigInt) -> Result<Self> {
        if factor.is_one() {
            return Ok(self);
        }
        Ok(Self::new(self.numer.scaled(ctx, factor)?, bigint::mul(ctx, &self.denom, factor)?))
    }
}

impl Algebra for Letters<'_> {
    type Value = ScaledPoly;

    fn bytes(value: &ScaledPoly) -> f64 {
        value.bytes + value.denom.bits() as f64 / 8.0
    }

    fn number(&mut self, _: &Context, x: BigRational) -> Result<ScaledPoly> {
        let (numer, denom) = x.into_raw();
        Ok(ScaledPoly::new(MultiPoly::constant(numer), denom))
    }

    fn letter(&mut self, _: &Context, name: &str) -> Result<ScaledPoly> {
        let letter = self.0.iter().position(|known| known == name);
        let letter = letter.ok_or_else(|| Error::Internal("a letter was not listed".into()))?;
        Ok(ScaledPoly::new(MultiPoly::letter(letter), BigInt::one()))
    }

    fn add(&mut self, ctx: &Context, a: ScaledPoly, b: ScaledPoly) -> Result<ScaledPoly> {
        let ratio = bigint::ratio(ctx, &a.denom, &b.denom)?;
        let (a, b) = (a.expanded(ctx, ratio.denom())?, b.expanded(ctx, ratio.numer())?);
        let (long, short) = if a.bytes >= b.bytes { (a, b) } else { (b, a) };
        let bytes = long.bytes + short.bytes;
        ctx.reserve("a sum with letters", bytes)?;
        Ok(ScaledPoly { numer: long.numer.plus(ctx, &short.numer)?, denom: long.denom, bytes })
    }

    fn mul(&mut self, ctx: &Context, a: ScaledPoly, b: ScaledPoly) -> Result<ScaledPoly> {
        Ok(ScaledPoly::new(a.numer.mul(ctx, &b.numer)?, bigint::mul(ctx, &a.denom, &b.denom)?))
    }

    fn neg(&mut self, _: &Context, a: ScaledPoly) -> Result<ScaledPoly> {
        Ok(ScaledPoly { numer: -a.numer, ..a })
    }

    fn pow(&mut self, ctx: &Context, base: ScaledPoly, exponent: &BigRational) -> Result<ScaledPoly> {
        let exponent = whole_exponent(exponent)?;
        Ok(ScaledPoly::new(base.numer.pow(ctx, exponent)?, bigint::pow(ctx, &base.denom, exponent)?))
    }

    fn to_rational(&mut self, ctx: &Context, a: &ScaledPoly) -> Result<Option<BigRational>> {
        a.numer.is_constant().then(|| bigint::ratio(ctx, a.numer.lead(), &a.denom)).transpose()
    }
}

impl Expression {
    /// [`Expression::expand`] for a call that needs a polynomial. The refusal of a quotient names its denominator.
    pub(super) fn expand_poly<T>(&self, ctx: &Context, body: impl FnOnce() -> Result<T>) -> Result<T> {
        self.expand(ctx, || body().map_err(|error| self.naming_denominator(ctx, error)))
    }

    fn naming_denominator(&self, ctx: &Context, error: Error) -> Error {
        match &error {
            Error::Parse(cause) if cause.ends_with(NO_QUOTIENTS) => match self.denominator(ctx) {
                Ok(text) if !text.is_empty() => Error::Parse(format!("{cause}, {text}")),
                _ => error,
            },
            _ => error,
        }
    }

    /// The denominator as a product of the written divisors. It is empty if it would be too long for a message.
    fn denominator(&self, ctx: &Context) -> Result<String> {
        const LONGEST: usize = 1000;
        if self.program.len() > LONGEST || estimate::check(ctx, self)? > LONGEST as f64 {
            return Ok(String::new());
        }
        let mut letters = self.letters();
        let is_usual = |letter: &&str| ["s", "x", "z"].contains(letter);
        sort_by(&mut letters, |a, b| is_usual(b).cmp(&is_usual(a)));
        let names: Arc<[String]> = letters.into_iter().map(str::to_owned).collect();
        let mut algebra = Quotients::new(ctx, Letters(&names))?;
        let mut powers = self.value()?.evaluate(ctx, &mut algebra)?.powers;
        powers.retain(|_, exponent| *exponent < 0);
        let factor = |(&index, &exponent): (&usize, &i64)| {
            let base = &algebra.bases[index].0;
            let text =
                LiteralPoly::over(ctx, names.clone(), base.numer.clone(), &base.denom)?.to_text(ctx)?;
            let is_bare = names.contains(&text) || powers.len() == 1 && exponent == -1;
            let text = if is_bare { text } else { format!("({text})") };
            Ok(if exponent == -1 { text } else { format!("{text}^{}", -exponent) })
        };
        let text = powers.iter().map(factor).collect::<Result<Vec<_>>>()?.join("*");
        Ok(if text.len() > LONGEST { String::new() } else { text })
    }

    /// The value as a polynomial in a variable, with every other letter in its coefficients. With no name given,
    /// the variable is the only letter, or x if there are several.
    pub fn to_literal(&self, ctx: &Context, variable: Option<&str>) -> Result<LiteralPoly> {
        self.expand(ctx, || {
            let read = self.with_letter(ctx, variable.unwrap_or("x"))?;
            let mut letters = read.letters();
            let variable = match (variable, &letters[..]) {
                (Some(name), _) => check_name(ctx, name).map(|()| name)?,
                (None, &[only]) => only,
                (None, several) if several.is_empty() || several.contains(&"x") => "x",
                (None, _) => {
                    return Err(Error::argument(
                        "there are several letters and none is x: name the variable",
                    ));
                }
            };
            read.refuse_lone_name(variable)?;
            read.refuse_joined_letters(variable)?;
            check_variables(letters.len())?;
            letters.retain(|&letter| letter != variable);
            sort_by(&mut letters, Ord::cmp);
            let names: Arc<[String]> = [variable].into_iter().chain(letters).map(str::to_owned).collect();
            let value = read.value()?.evaluate(ctx, &mut Letters(&names))?;
            LiteralPoly::over(ctx, names, value.numer, &value.denom)
        })
    }
}

impl Subexpression<'_> {
    /// The value as a polynomial in these variables, which cover its letters.
    pub fn to_mpoly(self, ctx: &Context, names: Arc<[String]>) -> Result<MPoly> {
        let value = self.evaluate(ctx, &mut Letters(&names))?;
        MPoly::over(ctx, names, value.numer, &value.denom)
    }
}

impl LiteralPoly {
    /// Reads a polynomial in the named variable, such as `x^3 + p*x + q` in x.
    ///
    /// ```
    /// use sturm::{Context, LiteralPoly};
    ///
    /// let ctx = Context::new();
    /// let conditions = LiteralPoly::parse(&ctx, "x^3 + p*x + q", "x")?.conditions(&ctx)?;
    /// assert_eq!(conditions[1].to_text(&ctx)?, "-4*p^3 - 27*q^2");
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn parse(ctx: &Context, text: &str, variable: &str) -> Result<Self> {
        ctx.call(|| Expression::parse(ctx, text, ParseOptions::default())?.to_literal(ctx, Some(variable)))
    }

    /// The polynomial as text that [`LiteralPoly::parse`] reads back, such as `-6*p*x - 9*q`: by descending powers
    /// of the variable, then of each letter in turn.
    pub fn to_text(&self, ctx: &Context) -> Result<String> {
        ctx.call(|| self.as_mpoly().write(ctx, 1))
    }
}

impl MPoly {
    /// The text, in whose terms the first `last` variables are written after the others.
    pub(super) fn write(&self, ctx: &Context, last: usize) -> Result<String> {
        let mut text = String::new();
        for (powers, c) in self.numer().terms().rev() {
            let order = (last..powers.len()).chain(0..powers.len().min(last));
            let parts = order.filter_map(|letter| match (&self.variables()[letter], powers[letter]) {
                (_, 0) => None,
                (name, 1) => Some(name.clone()),
                (name, power) => Some(format!("{name}^{power}")),
            });
            ctx.tick()?;
            push_term(
                ctx,
                &mut text,
                &bigint::ratio(ctx, c, self.denom())?,
                &parts.collect::<Vec<_>>().join("*"),
            )?;
        }
        Ok(if text.is_empty() { "0".to_owned() } else { text })
    }
}
