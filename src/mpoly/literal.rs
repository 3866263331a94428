//! Polynomials in a variable whose coefficients hold other letters.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::MultiPoly;
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;

/// A polynomial in one variable with literal coefficients, such as x³ + px + q: each coefficient is a
/// polynomial over Q in any number of other letters. It is immutable, and cheap to clone.
#[derive(Clone, Debug)]
pub struct LiteralPoly {
    /// The variable, then the letters in ascending order. Some may not occur.
    names: Arc<[String]>,
    numer: Arc<MultiPoly>,
    /// Positive, and coprime to the numerator's content.
    denom: BigInt,
}

impl LiteralPoly {
    /// `numer`/`denom`, in which letter i is `names[i]`. The denominator is not zero.
    pub(crate) fn over(
        ctx: &Context,
        names: Arc<[String]>,
        numer: MultiPoly,
        denom: &BigInt,
    ) -> Result<Self> {
        let common = MultiPoly::common_term(ctx, &[&MultiPoly::constant(denom.clone()), &numer])?;
        let common = common.lead() * denom.signum();
        let denom = bigint::div_floor(ctx, denom, &common)?.0;
        Ok(Self { names, numer: Arc::new(numer.divided(ctx, &MultiPoly::constant(common))?), denom })
    }

    /// `numer`/`denom` in the same letters.
    pub(crate) fn sibling(&self, ctx: &Context, numer: MultiPoly, denom: &BigInt) -> Result<Self> {
        Self::over(ctx, self.names.clone(), numer, denom)
    }

    /// The number 1, in the same letters.
    pub(crate) fn one(&self) -> Self {
        self.whole(MultiPoly::constant(1))
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn numer(&self) -> &MultiPoly {
        &self.numer
    }

    pub(crate) fn denom(&self) -> &BigInt {
        &self.denom
    }

    /// The same polynomial, in the variable x and with no other letter.
    pub fn from_poly(ctx: &Context, poly: &Poly) -> Result<Self> {
        ctx.call(|| {
            let numer = Arc::new(MultiPoly::from_dense(ctx, poly.numer())?);
            Ok(Self { names: ["x".to_owned()].into(), numer, denom: poly.denom().clone() })
        })
    }

    /// The name of the variable.
    pub fn variable(&self) -> &str {
        &self.names[0]
    }

    /// The other letters that occur, in ascending order.
    pub fn letters(&self) -> Vec<&str> {
        (1..self.names.len()).filter(|&i| self.numer.degree(i) > 0).map(|i| self.names[i].as_str()).collect()
    }

    /// The degree in the variable, or `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        (!self.numer.is_zero()).then(|| self.numer.degree(0))
    }

    /// The coefficient of a power of the variable.
    pub fn coeff(&self, ctx: &Context, power: usize) -> Result<Self> {
        ctx.call(|| self.sibling(ctx, self.numer.coeff(ctx, 0, power)?, &self.denom))
    }

    /// The polynomial with a number in place of a letter or of the variable. A letter that does not occur
    /// changes nothing.
    pub fn substitute(&self, ctx: &Context, letter: &str, value: &BigRational) -> Result<Self> {
        ctx.call(|| {
            bigint::check_denominator(value.denom())?;
            let Some(letter) = self.names.iter().position(|name| name == letter) else {
                return Ok(self.clone());
            };
            let numer = self.numer.substituted(ctx, letter, value.numer(), value.denom())?;
            let scale = bigint::pow(ctx, value.denom(), self.numer.degree(letter) as u64)?;
            self.sibling(ctx, numer, &bigint::mul(ctx, &self.denom, &scale)?)
        })
    }

    /// The same polynomial, if no letter but the variable occurs.
    pub fn to_poly(&self, ctx: &Context) -> Result<Poly> {
        ctx.call(|| match self.letters().first() {
            None => Poly::over(ctx, self.numer.to_dense(ctx, 0)?, &self.denom),
            Some(letter) => Err(Error::domain(format!("the coefficients hold the letter {letter}"))),
        })
    }

    /// The value of a constant polynomial.
    pub(crate) fn to_number(&self) -> BigRational {
        debug_assert!(self.numer.is_constant());
        BigRational::new_raw(self.numer.lead().clone(), self.denom.clone())
    }

    /// A polynomial over Z in the same letters.
    pub(crate) fn whole(&self, numer: MultiPoly) -> Self {
        Self { names: self.names.clone(), numer: Arc::new(numer), denom: BigInt::one() }
    }
}

/// Equal as polynomials in the same variable, whatever letters have cancelled on the way.
impl PartialEq for LiteralPoly {
    fn eq(&self, other: &Self) -> bool {
        let place = |name: &String| other.names.iter().position(|theirs| theirs == name).unwrap_or(0);
        self.variable() == other.variable()
            && self.denom == other.denom
            && self.letters() == other.letters()
            && self.numer.renumbered(&self.names.iter().map(place).collect::<Vec<_>>()) == *other.numer
    }
}

impl Eq for LiteralPoly {}
