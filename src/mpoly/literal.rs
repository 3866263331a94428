//! Polynomials in a variable whose coefficients hold other letters.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{MPoly, MultiPoly, power_of, trimmed};
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::sort::sort_by;

/// A polynomial in one variable with literal coefficients, such as x³ + px + q: each coefficient is a
/// polynomial over Q in any number of other letters. It is immutable, and cheap to clone.
#[derive(Clone, Debug)]
pub struct LiteralPoly(
    /// Its variables are the variable, then the letters in ascending order.
    MPoly,
);

impl MPoly {
    /// The same polynomial in one variable, with the others in its coefficients.
    pub fn to_literal(&self, ctx: &Context, variable: usize) -> Result<LiteralPoly> {
        ctx.call(|| {
            self.check_variable(variable)?;
            let names = self.variables();
            let mut order: Vec<usize> = (0..names.len()).collect();
            sort_by(&mut order, |&a, &b| (a != variable, &names[a]).cmp(&(b != variable, &names[b])));
            let moved = |powers: &[u32]| trimmed(order.iter().map(|&old| power_of(powers, old)).collect());
            let numer = MultiPoly::from_terms(
                ctx,
                self.numer().terms().map(|(powers, c)| (moved(powers), c.clone())),
            )?;
            LiteralPoly::over(ctx, order.iter().map(|&old| names[old].clone()).collect(), numer, self.denom())
        })
    }
}

impl LiteralPoly {
    /// `numer`/`denom`, in which letter i is `names[i]`. The denominator is not zero.
    pub(crate) fn over(
        ctx: &Context,
        names: Arc<[String]>,
        numer: MultiPoly,
        denom: &BigInt,
    ) -> Result<Self> {
        MPoly::over(ctx, names, numer, denom).map(Self)
    }

    /// `numer`/`denom` in the same letters.
    pub(crate) fn sibling(&self, ctx: &Context, numer: MultiPoly, denom: &BigInt) -> Result<Self> {
        self.0.sibling(ctx, numer, denom).map(Self)
    }

    /// The number 1, in the same letters.
    pub(crate) fn one(&self) -> Self {
        self.whole(MultiPoly::constant(1))
    }

    fn names(&self) -> &[String] {
        self.0.variables()
    }

    pub(crate) fn numer(&self) -> &MultiPoly {
        self.0.numer()
    }

    pub(crate) fn denom(&self) -> &BigInt {
        self.0.denom()
    }

    /// The same polynomial, in the variable x and with no other letter.
    pub fn from_poly(ctx: &Context, poly: &Poly) -> Result<Self> {
        Ok(Self(MPoly::from_poly(ctx, poly, 0, 1)?.named(["x".to_owned()].into())))
    }

    /// The same polynomial. The variable is number 0, and the letters follow in ascending order.
    pub fn as_mpoly(&self) -> &MPoly {
        &self.0
    }

    /// The name of the variable.
    pub fn variable(&self) -> &str {
        &self.names()[0]
    }

    /// The other letters that occur, in ascending order.
    pub fn letters(&self) -> Vec<&str> {
        (1..self.names().len())
            .filter(|&i| self.numer().degree(i) > 0)
            .map(|i| self.names()[i].as_str())
            .collect()
    }

    /// The degree in the variable, or `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        (!self.numer().is_zero()).then(|| self.numer().degree(0))
    }

    /// The coefficient of a power of the variable.
    pub fn coeff(&self, ctx: &Context, power: usize) -> Result<Self> {
        ctx.call(|| self.sibling(ctx, self.numer().coeff(ctx, 0, power)?, self.denom()))
    }

    /// The polynomial with a number in place of a letter or of the variable. A letter that does not occur
    /// changes nothing.
    pub fn substitute(&self, ctx: &Context, letter: &str, value: &BigRational) -> Result<Self> {
        ctx.call(|| {
            bigint::check_denominator(value.denom())?;
            let Some(letter) = self.names().iter().position(|name| name == letter) else {
                return Ok(self.clone());
            };
            let numer = self.numer().substituted(ctx, letter, value.numer(), value.denom())?;
            let scale = bigint::pow(ctx, value.denom(), self.numer().degree(letter) as u64)?;
            self.sibling(ctx, numer, &bigint::mul(ctx, self.denom(), &scale)?)
        })
    }

    /// The same polynomial, if no letter but the variable occurs.
    pub fn to_poly(&self, ctx: &Context) -> Result<Poly> {
        ctx.call(|| match self.letters().first() {
            None => Poly::over(ctx, self.numer().to_dense(ctx, 0)?, self.denom()),
            Some(letter) => Err(Error::domain(format!("the coefficients hold the letter {letter}"))),
        })
    }

    /// The value of a constant polynomial.
    pub(crate) fn to_number(&self) -> BigRational {
        debug_assert!(self.numer().is_constant());
        BigRational::new_raw(self.numer().lead().clone(), self.denom().clone())
    }

    /// A polynomial over Z in the same letters.
    pub(crate) fn whole(&self, numer: MultiPoly) -> Self {
        Self(self.0.whole(numer))
    }
}

/// Equal as polynomials in the same variable, whatever letters have cancelled on the way.
impl PartialEq for LiteralPoly {
    fn eq(&self, other: &Self) -> bool {
        let place = |name: &String| other.names().iter().position(|theirs| theirs == name).unwrap_or(0);
        self.variable() == other.variable()
            && self.denom() == other.denom()
            && self.letters() == other.letters()
            && self.numer().renumbered(&self.names().iter().map(place).collect::<Vec<_>>()) == *other.numer()
    }
}

impl Eq for LiteralPoly {}
