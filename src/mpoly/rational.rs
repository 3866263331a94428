//! The public polynomial over Q in several variables: its terms, its arithmetic and its conversions.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::multi::{MultiPoly, checked_power, term_bytes, trimmed};
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;

/// Every term holds a power of each variable, so their number is bounded.
const VARIABLE_LIMIT: usize = 1000;

/// A polynomial over Q in variables that are numbered from 0. It is immutable, and cheap to clone.
///
/// The variables have names, which serve only for text. Operations match variables by number, and a result has
/// the variables of the operand with the most, or of the first.
///
/// ```
/// use sturm::{Context, MPoly};
///
/// let ctx = Context::new();
/// let circle = MPoly::parse(&ctx, "x^2 + y^2 = 1", &["x", "y"])?;
/// let hyperbola = MPoly::parse(&ctx, "x*y - 2", &["x", "y"])?;
/// assert_eq!(circle.resultant(&ctx, &hyperbola, 1)?.to_text(&ctx)?, "x^4 - x^2 + 4");
/// # Ok::<(), sturm::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MPoly {
    /// Some may not occur.
    names: Arc<[String]>,
    numer: Arc<MultiPoly>,
    /// Positive, and coprime to the numerator's content.
    denom: BigInt,
}

/// Refuses a number of variables that is past the limit.
pub(crate) fn check_variables(count: usize) -> Result<()> {
    match count > VARIABLE_LIMIT {
        true => Err(Error::Limit(format!("there are more letters than the limit of {VARIABLE_LIMIT}"))),
        false => Ok(()),
    }
}

/// x0, x1 and so on.
fn numbered(count: usize) -> Result<Arc<[String]>> {
    check_variables(count).map(|()| (0..count).map(|i| format!("x{i}")).collect())
}

impl MPoly {
    /// `numer`/`denom`, in which letter i is `names[i]`. The denominator is not zero.
    pub(crate) fn over(
        ctx: &Context,
        names: Arc<[String]>,
        numer: MultiPoly,
        denom: &BigInt,
    ) -> Result<Self> {
        if denom.is_one() {
            return Ok(Self { names, numer: Arc::new(numer), denom: BigInt::one() });
        }
        let common = MultiPoly::common_term(ctx, &[&MultiPoly::constant(denom.clone()), &numer])?;
        let common = common.lead() * denom.signum();
        let denom = bigint::div_floor(ctx, denom, &common)?.0;
        Ok(Self { names, numer: Arc::new(numer.divided(ctx, &MultiPoly::constant(common))?), denom })
    }

    /// `numer`/`denom` in the same variables.
    pub(crate) fn sibling(&self, ctx: &Context, numer: MultiPoly, denom: &BigInt) -> Result<Self> {
        Self::over(ctx, self.names.clone(), numer, denom)
    }

    /// A polynomial over Z in the same variables.
    pub(crate) fn whole(&self, numer: MultiPoly) -> Self {
        Self { names: self.names.clone(), numer: Arc::new(numer), denom: BigInt::one() }
    }

    /// The same polynomial with other names, which are enough.
    pub(crate) fn named(&self, names: Arc<[String]>) -> Self {
        Self { names, ..self.clone() }
    }

    /// The operand whose variables a result takes.
    pub(crate) fn wider<'a>(&'a self, other: &'a Self) -> &'a Self {
        if other.names.len() > self.names.len() { other } else { self }
    }

    /// A positive multiple with integer coefficients.
    pub(crate) fn numer(&self) -> &MultiPoly {
        &self.numer
    }

    pub(crate) fn denom(&self) -> &BigInt {
        &self.denom
    }

    /// About how many bytes it holds.
    pub(crate) fn bytes(&self) -> f64 {
        self.numer.bytes() + self.denom.bits() as f64 / 8.0
    }

    pub(crate) fn check_variable(&self, variable: usize) -> Result<()> {
        if variable < self.names.len() {
            Ok(())
        } else {
            Err(Error::index("variable", variable, self.names.len()))
        }
    }

    /// The sum of these terms, in `count` variables named x0, x1 and so on. Each term has an exponent for each
    /// variable, and a coefficient.
    pub fn from_terms(ctx: &Context, count: usize, terms: &[(&[u32], BigRational)]) -> Result<Self> {
        ctx.call(|| {
            let (names, mut common) = (numbered(count)?, BigInt::one());
            for (powers, c) in terms {
                ctx.tick()?;
                bigint::check_denominator(c.denom())?;
                if powers.len() != count {
                    return Err(Error::argument(format!(
                        "a term has {} exponents for {count} variables",
                        powers.len()
                    )));
                }
                checked_power(ctx, powers.iter().copied().max().unwrap_or(0).into())?;
                if !c.denom().is_one() {
                    common = bigint::lcm(ctx, &common, c.denom())?;
                }
            }
            let (mut numer, mut held) = (MultiPoly::ZERO, ctx.hold("the polynomial", 0.0)?);
            for (powers, c) in terms {
                let scaled = bigint::mul(ctx, c.numer(), &bigint::div_floor(ctx, &common, c.denom())?.0)?;
                held.add(numer.add_term(&trimmed((*powers).into()), scaled))?;
            }
            Self::over(ctx, names, numer, &common)
        })
    }

    /// The same polynomial in one of `count` variables, which are named x0, x1 and so on.
    pub fn from_poly(ctx: &Context, poly: &Poly, variable: usize, count: usize) -> Result<Self> {
        ctx.call(|| {
            let names = numbered(count)?;
            if variable >= count {
                return Err(Error::index("variable", variable, count));
            }
            let numer = Arc::new(MultiPoly::in_letter(ctx, poly.numer(), variable)?);
            Ok(Self { names, numer, denom: poly.denom().clone() })
        })
    }

    /// The same polynomial, if at most one variable occurs.
    pub fn to_poly(&self, ctx: &Context) -> Result<Poly> {
        ctx.call(|| match self.occurring()[..] {
            [first, second, ..] => {
                Err(Error::domain(format!("both {} and {} occur", self.names[first], self.names[second])))
            }
            ref only => {
                Poly::over(ctx, self.numer.to_dense(ctx, only.first().map_or(0, |&only| only))?, &self.denom)
            }
        })
    }

    /// The variables that occur, ascending.
    pub(crate) fn occurring(&self) -> Vec<usize> {
        self.numer
            .degrees()
            .into_iter()
            .enumerate()
            .filter(|&(_, degree)| degree > 0)
            .map(|(i, _)| i)
            .collect()
    }

    /// The names of all the variables, whether they occur or not.
    pub fn variables(&self) -> &[String] {
        &self.names
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.numer.is_zero()
    }

    /// The degree in a variable, or `None` for the zero polynomial.
    pub fn degree(&self, variable: usize) -> Option<usize> {
        (!self.is_zero()).then(|| self.numer.degree(variable))
    }

    /// The greatest sum of a term's exponents, or `None` for the zero polynomial.
    pub fn total_degree(&self) -> Option<usize> {
        (!self.is_zero()).then(|| self.numer.total_degree())
    }

    /// The terms that are not zero, in descending lexicographic order of their exponents.
    pub fn terms(&self, ctx: &Context) -> Result<Vec<(Vec<u32>, BigRational)>> {
        ctx.call(|| {
            let each = term_bytes(self.names.len(), self.denom.bits());
            let _held = ctx.hold("the terms", self.numer.bytes() + self.numer.terms().len() as f64 * each)?;
            let padded =
                |powers: &[u32]| (0..self.names.len()).map(|i| powers.get(i).copied().unwrap_or(0)).collect();
            let term = |powers: &[u32], c| {
                Ok((ctx.tick().map(|()| padded(powers))?, bigint::ratio(ctx, c, &self.denom)?))
            };
            self.numer.terms().rev().map(|(powers, c)| term(powers, c)).collect()
        })
    }

    /// The polynomial in the other variables that multiplies a power of one.
    pub fn coeff(&self, ctx: &Context, variable: usize, power: usize) -> Result<Self> {
        ctx.call(|| {
            self.check_variable(variable)?;
            let numer = if power > u32::MAX as usize {
                MultiPoly::ZERO
            } else {
                self.numer.coeff(ctx, variable, power)?
            };
            self.sibling(ctx, numer, &self.denom)
        })
    }

    /// The sum.
    pub fn add(&self, ctx: &Context, other: &Self) -> Result<Self> {
        self.add_signed(ctx, other, 1)
    }

    /// The difference.
    pub fn sub(&self, ctx: &Context, other: &Self) -> Result<Self> {
        self.add_signed(ctx, other, -1)
    }

    fn add_signed(&self, ctx: &Context, other: &Self, sign: i8) -> Result<Self> {
        ctx.call(|| {
            let ratio = bigint::ratio(ctx, &self.denom, &other.denom)?;
            let ours = self.numer.scaled(ctx, ratio.denom())?;
            let _held = ctx.hold("a sum with letters", ours.bytes())?;
            let sum = ours.plus(ctx, &other.numer.scaled(ctx, &(ratio.numer() * sign))?)?;
            self.wider(other).sibling(ctx, sum, &bigint::mul(ctx, &self.denom, ratio.denom())?)
        })
    }

    /// The negative.
    pub fn neg(&self, ctx: &Context) -> Result<Self> {
        ctx.call(|| Ok(Self { numer: Arc::new(-self.numer.copy(ctx)?), ..self.clone() }))
    }

    /// The product.
    pub fn mul(&self, ctx: &Context, other: &Self) -> Result<Self> {
        ctx.call(|| {
            let denom = bigint::mul(ctx, &self.denom, &other.denom)?;
            self.wider(other).sibling(ctx, self.numer.mul(ctx, &other.numer)?, &denom)
        })
    }

    /// A power, where 0⁰ is 1.
    pub fn pow(&self, ctx: &Context, exponent: u64) -> Result<Self> {
        ctx.call(|| {
            let (numer, denom) = (self.numer.pow(ctx, exponent)?, bigint::pow(ctx, &self.denom, exponent)?);
            Ok(Self { names: self.names.clone(), numer: Arc::new(numer), denom })
        })
    }

    /// The quotient. It is an [`Error::Domain`] if the divisor is zero or leaves a remainder.
    pub fn div_exact(&self, ctx: &Context, divisor: &Self) -> Result<Self> {
        ctx.call(|| {
            bigint::check_denominator(divisor.numer.lead())?;
            // By Gauss's lemma a primitive polynomial divides over Q only what it divides over Z.
            let content = divisor.numer.content(ctx)?;
            let primitive = divisor.numer.copy(ctx)?.divided(ctx, &MultiPoly::constant(content.clone()))?;
            let quotient = self.numer.div_exact(ctx, &primitive)?;
            let quotient = quotient.ok_or_else(|| Error::domain("the division leaves a remainder"))?;
            let denom = bigint::mul(ctx, &self.denom, &content)?;
            self.wider(divisor).sibling(ctx, quotient.scaled(ctx, &divisor.denom)?, &denom)
        })
    }

    /// The partial derivative.
    pub fn derivative(&self, ctx: &Context, variable: usize) -> Result<Self> {
        ctx.call(|| {
            self.check_variable(variable)
                .and_then(|()| self.sibling(ctx, self.numer.partial(ctx, variable)?, &self.denom))
        })
    }

    /// The polynomial with `value`, which may hold any of the variables, in place of one.
    pub fn substitute(&self, ctx: &Context, variable: usize, value: &Self) -> Result<Self> {
        ctx.call(|| {
            self.check_variable(variable)?;
            let degree = self.numer.degree(variable);
            let mut held = ctx.hold("a substitution", self.numer.bytes())?;
            // Horner's rule, for the value's denominator to the degree times the result.
            let (mut sum, mut above) = (MultiPoly::ZERO, degree);
            let mut coeffs = self.numer.coeffs(ctx, variable)?;
            coeffs.entry(0).or_default();
            for (power, c) in coeffs.into_iter().rev() {
                let scale = bigint::pow(ctx, &value.denom, (degree - power) as u64)?;
                sum = value
                    .numer
                    .pow(ctx, (above - power) as u64)?
                    .mul(ctx, &sum)?
                    .plus(ctx, &c.scaled(ctx, &scale)?)?;
                held.set(self.numer.bytes() + sum.bytes())?;
                above = power;
            }
            let denom = bigint::times_power(ctx, &self.denom, &value.denom, degree)?;
            self.wider(value).sibling(ctx, sum, &denom)
        })
    }

    /// The coefficient of the term with these exponents; missing ones are 0.
    pub(crate) fn term(&self, ctx: &Context, powers: &[u32]) -> Result<BigRational> {
        self.numer
            .0
            .get(&trimmed(powers.into()))
            .map_or(Ok(BigRational::zero()), |c| bigint::ratio(ctx, c, &self.denom))
    }
}

/// Equal as polynomials in numbered variables, whatever their names.
impl PartialEq for MPoly {
    fn eq(&self, other: &Self) -> bool {
        self.denom == other.denom && self.numer == other.numer
    }
}

impl Eq for MPoly {}
