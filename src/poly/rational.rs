//! The public polynomial type: an integer polynomial over one denominator.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Factors, IntPoly};
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};

/// A polynomial in one variable with exact rational coefficients. It is immutable, and cheap to clone.
///
/// Slices of coefficients are ascending: entry i belongs to xⁱ.
///
/// ```
/// use sturm::{Context, Poly};
///
/// let ctx = Context::new();
/// let p = Poly::from_i64(&ctx, &[-5, -2, 0, 1])?;
/// assert_eq!(p.discriminant(&ctx)?.to_string(), "-643");
/// # Ok::<(), sturm::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Poly {
    numer: Arc<IntPoly>,
    /// Positive, and coprime to the numerator's content.
    denom: BigInt,
}

impl From<IntPoly> for Poly {
    fn from(numer: IntPoly) -> Self {
        Self::from(Arc::new(numer))
    }
}

impl From<Arc<IntPoly>> for Poly {
    fn from(numer: Arc<IntPoly>) -> Self {
        Self { numer, denom: BigInt::one() }
    }
}

impl Poly {
    /// `numer`/`denom` in lowest terms. The denominator is not zero.
    pub(crate) fn over(ctx: &Context, numer: IntPoly, denom: &BigInt) -> Result<Self> {
        if denom.is_one() {
            return Ok(numer.into());
        }
        Self::cancelled(ctx, numer, denom, denom)
    }

    /// The same for a denominator all of whose primes divide `base`, which may be far shorter.
    fn over_power(ctx: &Context, numer: IntPoly, denom: &BigInt, base: &BigInt) -> Result<Self> {
        if denom.is_one() {
            return Ok(numer.into());
        }
        let seed = bigint::gcd_with_power(ctx, numer.coeff(numer.valuation()), &denom.abs(), base)?;
        Self::cancelled(ctx, numer, denom, &seed)
    }

    /// The same, given a divisor of the denominator that every common factor divides.
    fn cancelled(ctx: &Context, numer: IntPoly, denom: &BigInt, seed: &BigInt) -> Result<Self> {
        if seed.is_one() && denom.is_positive() {
            return Ok(Self { numer: Arc::new(numer), denom: denom.clone() });
        }
        let _held = ctx.hold("lowest terms", numer.bytes() + denom.bits() as f64 / 4.0)?;
        let (common, numer) = if denom.is_negative() { -numer } else { numer }.split_content(ctx, seed)?;
        Ok(Self { numer: Arc::new(numer), denom: bigint::div_floor(ctx, &denom.abs(), &common)?.0 })
    }

    /// A primitive polynomial times a fraction in lowest terms, which needs no gcd.
    pub(crate) fn from_primitive(
        ctx: &Context,
        primitive: &Arc<IntPoly>,
        factor: &BigRational,
    ) -> Result<Self> {
        let numer = match factor.numer().is_one() {
            true => primitive.clone(),
            false => Arc::new(primitive.scaled(ctx, factor.numer())?),
        };
        Ok(Self { numer, denom: factor.denom().clone() })
    }

    /// A positive multiple with integer coefficients.
    #[inline]
    pub(crate) fn numer(&self) -> &Arc<IntPoly> {
        &self.numer
    }

    pub(crate) fn denom(&self) -> &BigInt {
        &self.denom
    }

    /// About how many bytes it holds.
    #[inline]
    pub(crate) fn bytes(&self) -> f64 {
        self.numer.bytes() + self.denom.bits() as f64 / 8.0
    }

    /// The polynomial with these integer coefficients.
    pub fn from_integers(ctx: &Context, coeffs: Vec<BigInt>) -> Result<Self> {
        ctx.call(|| {
            let numer = IntPoly::new(coeffs);
            ctx.reserve_poly("the polynomial", numer.degree() as f64, 1.0, numer.bits() as f64)?;
            Ok(numer.into())
        })
    }

    /// The polynomial with these machine integers as coefficients.
    pub fn from_i64(ctx: &Context, coeffs: &[i64]) -> Result<Self> {
        ctx.call(|| {
            ctx.reserve_poly("the polynomial", coeffs.len() as f64 - 1.0, 0.0, 0.0)?;
            Ok(IntPoly::from_words(ctx, coeffs)?.into())
        })
    }

    /// The polynomial that these doubles denote exactly: 0.1 is not 1/10. NaN and infinities are errors.
    pub fn from_f64(ctx: &Context, coeffs: &[f64]) -> Result<Self> {
        ctx.call(|| {
            ctx.reserve_poly("the polynomial", coeffs.len() as f64 - 1.0, 0.0, 0.0)?;
            if let Some(i) = coeffs.iter().position(|c| !c.is_finite()) {
                let kind = if coeffs[i].is_nan() { "NaN" } else { "infinite" };
                return Err(Error::argument(format!("coefficient {i} is {kind}")));
            }
            let exact = || coeffs.iter().map(|&c| Dyadic::from_f64(c));
            let (mut unit, mut terms, mut magnitudes) = (0, 0, 0);
            for c in exact().filter(|c| c.sign() != 0) {
                ctx.tick()?;
                (unit, terms, magnitudes) = (c.exponent().min(unit), terms + 1, magnitudes + c.magnitude());
            }
            let bits = magnitudes - terms * unit;
            ctx.reserve("the polynomial", bits as f64 / 8.0)?;
            Ok(Self {
                numer: Arc::new(IntPoly::gather(ctx, exact().map(|c| c.floor_units(unit)))?),
                denom: BigInt::one() << -unit,
            })
        })
    }

    /// The polynomial with these fractions as coefficients.
    pub fn from_rationals(ctx: &Context, coeffs: &[BigRational]) -> Result<Self> {
        ctx.call(|| {
            let terms = coeffs.iter().filter(|c| !c.is_zero()).count() as f64;
            let mut denom = BigInt::one();
            for (i, c) in coeffs.iter().enumerate().filter(|(_, c)| !c.denom().is_one()) {
                if c.denom().is_zero() {
                    return Err(Error::domain(format!("coefficient {i} divides by zero")));
                }
                denom = bigint::lcm(ctx, &denom, c.denom())?;
                ctx.reserve("clearing denominators", terms * denom.bits() as f64 / 8.0)?;
            }
            ctx.reserve_poly("the polynomial", coeffs.len() as f64 - 1.0, terms, denom.bits() as f64)?;
            let cleared = |c: &BigRational| match c.is_zero() {
                true => Ok(BigInt::ZERO),
                false => bigint::mul(ctx, c.numer(), &bigint::div_floor(ctx, &denom, c.denom())?.0),
            };
            Self::over(ctx, coeffs.iter().map(cleared).collect::<Result<_>>()?, &denom)
        })
    }

    /// The degree, or `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        (!self.is_zero()).then(|| self.numer.degree())
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.numer.is_zero()
    }

    /// The coefficient of x^`power`, which is zero past the degree.
    pub fn coeff(&self, ctx: &Context, power: usize) -> Result<BigRational> {
        ctx.call(|| bigint::ratio(ctx, self.numer.coeff(power), &self.denom))
    }

    /// All the coefficients; none for the zero polynomial.
    pub fn coeffs(&self, ctx: &Context) -> Result<Vec<BigRational>> {
        ctx.call(|| {
            ctx.reserve("the coefficients", 2.0 * self.numer.bytes())?;
            self.numer.coeffs().iter().map(|c| bigint::ratio(ctx, c, &self.denom)).collect()
        })
    }

    /// The sum.
    pub fn add(&self, ctx: &Context, other: &Self) -> Result<Self> {
        self.sum(ctx, other, false)
    }

    /// The difference.
    pub fn sub(&self, ctx: &Context, other: &Self) -> Result<Self> {
        self.sum(ctx, other, true)
    }

    fn sum(&self, ctx: &Context, other: &Self, subtracts: bool) -> Result<Self> {
        ctx.call(|| {
            if self.denom == other.denom {
                ctx.reserve("a sum of polynomials", self.numer.bytes() + other.numer.bytes())?;
                return Self::over(ctx, self.numer.sum(ctx, &other.numer, subtracts)?, &self.denom);
            }
            // Only a common factor of the denominators can cancel (Henrici).
            let common = bigint::gcd(ctx, &self.denom, &other.denom)?;
            let [ours, theirs] = [self, other].map(|poly| bigint::div_floor(ctx, &poly.denom, &common));
            let (ours, theirs) = (ours?.0, theirs?.0);
            let a = self.numer.scaled(ctx, &theirs)?;
            let held = ctx.hold("a sum of polynomials", a.bytes())?;
            let sum = a.plus(other.numer.scaled(ctx, &if subtracts { -ours } else { ours })?);
            drop(held);
            Self::cancelled(ctx, sum, &bigint::mul(ctx, &self.denom, &theirs)?, &common)
        })
    }

    /// The negative.
    pub fn neg(&self, ctx: &Context) -> Result<Self> {
        self.scale(ctx, &-BigRational::one())
    }

    /// The product with a number.
    pub fn scale(&self, ctx: &Context, factor: &BigRational) -> Result<Self> {
        ctx.call(|| {
            bigint::check_denominator(factor.denom())?;
            // Cancelling first keeps the gcds short: the factor's denominator can cancel only against the content.
            let factor = bigint::ratio(ctx, factor.numer(), factor.denom())?;
            let (numer, denom) = bigint::ratio(ctx, factor.numer(), &self.denom)?.into_raw();
            let (scaled, denom) =
                (self.numer.scaled(ctx, &numer)?, bigint::mul(ctx, &denom, factor.denom())?);
            Self::cancelled(ctx, scaled, &denom, factor.denom())
        })
    }

    /// The product.
    pub fn mul(&self, ctx: &Context, other: &Self) -> Result<Self> {
        ctx.call(|| {
            Self::over(ctx, self.numer.mul(ctx, &other.numer)?, &bigint::mul(ctx, &self.denom, &other.denom)?)
        })
    }

    /// A power, where 0⁰ is 1.
    pub fn pow(&self, ctx: &Context, exponent: u64) -> Result<Self> {
        ctx.call(|| {
            Ok(Self {
                numer: Arc::new(self.numer.pow(ctx, exponent)?),
                denom: bigint::pow(ctx, &self.denom, exponent)?,
            })
        })
    }

    /// The quotient and the remainder.
    pub fn div_rem(&self, ctx: &Context, divisor: &Self) -> Result<(Self, Self)> {
        ctx.call(|| {
            if divisor.is_zero() {
                return Err(Error::domain("division by the zero polynomial"));
            }
            if self.degree() < divisor.degree() {
                return Ok((IntPoly::ZERO.into(), self.clone()));
            }
            let (content, (scale, quotient, remainder)) = self.numer.scaled_div_rem(ctx, &divisor.numer)?;
            let _held = ctx.hold("a quotient of polynomials", remainder.bytes())?;
            let denom = bigint::mul(ctx, &scale, &self.denom)?;
            let base = if scale.is_one() {
                denom.clone()
            } else {
                bigint::mul(ctx, divisor.numer.lead(), &self.denom)?
            };
            let quotient =
                if divisor.denom.is_one() { quotient } else { quotient.scaled(ctx, &divisor.denom)? };
            let [quotient_denom, quotient_base] = [&denom, &base].map(|n| bigint::mul(ctx, n, &content));
            let quotient = Self::over_power(ctx, quotient, &quotient_denom?, &quotient_base?)?;
            Ok((quotient, Self::over_power(ctx, remainder, &denom, &base)?))
        })
    }

    /// The derivative.
    pub fn derivative(&self, ctx: &Context) -> Result<Self> {
        ctx.call(|| {
            ctx.reserve("the derivative", self.numer.bytes())?;
            Self::over(ctx, self.numer.derivative(ctx)?, &self.denom)
        })
    }

    /// The value at a fraction.
    pub fn eval_rational(&self, ctx: &Context, x: &BigRational) -> Result<BigRational> {
        ctx.call(|| {
            bigint::check_denominator(x.denom())?;
            let value = self.numer.eval_homogeneous(ctx, x.numer(), x.denom())?;
            let _held = ctx.hold("an exact value of the polynomial", value.bits() as f64 / 4.0)?;
            let denom = self.denom_times_power(ctx, x.denom())?;
            let base = bigint::mul(ctx, &self.denom, x.denom())?;
            let common = bigint::gcd_with_power(ctx, &value, &denom.abs(), &base)? * denom.signum();
            let [numer, denom] = [value, denom].map(|n| bigint::div_floor(ctx, &n, &common));
            Ok(BigRational::new_raw(numer?.0, denom?.0))
        })
    }

    /// P(x + `by`).
    pub fn shift(&self, ctx: &Context, by: &BigRational) -> Result<Self> {
        ctx.call(|| {
            bigint::check_denominator(by.denom())?;
            self.composed(ctx, &IntPoly::new(vec![by.numer().clone(), by.denom().clone()]), by.denom())
        })
    }

    /// P(`inner`(x)).
    pub fn compose(&self, ctx: &Context, inner: &Self) -> Result<Self> {
        ctx.call(|| match inner.denom.is_one() {
            true => Self::over(ctx, self.numer.compose(ctx, &inner.numer)?, &self.denom),
            false => self.composed(ctx, &inner.numer, &inner.denom),
        })
    }

    /// P(`inner`(x)/`denom`).
    fn composed(&self, ctx: &Context, inner: &IntPoly, denom: &BigInt) -> Result<Self> {
        let (numer, base) =
            (self.numer.compose_over(ctx, inner, denom)?, bigint::mul(ctx, &self.denom, denom)?);
        Self::over_power(ctx, numer, &self.denom_times_power(ctx, denom)?, &base)
    }

    /// The denominator times `base`ⁿ.
    fn denom_times_power(&self, ctx: &Context, base: &BigInt) -> Result<BigInt> {
        bigint::mul(ctx, &self.denom, &bigint::pow(ctx, base, self.numer.degree() as u64)?)
    }

    /// The monic greatest common divisor; zero only if both polynomials are zero.
    pub fn gcd(&self, ctx: &Context, other: &Self) -> Result<Self> {
        ctx.call(|| {
            let gcd = self.numer.gcd(ctx, &other.numer)?;
            let denom = if gcd.is_zero() { BigInt::one() } else { gcd.lead().clone() };
            Ok(Self { numer: Arc::new(gcd), denom })
        })
    }

    /// The resultant; 0 if either polynomial is zero.
    pub fn resultant(&self, ctx: &Context, other: &Self) -> Result<BigRational> {
        ctx.call(|| {
            let ours = bigint::pow(ctx, &self.denom, other.numer.degree() as u64)?;
            let theirs = bigint::pow(ctx, &other.denom, self.numer.degree() as u64)?;
            bigint::ratio(ctx, &self.numer.resultant(ctx, &other.numer)?, &bigint::mul(ctx, &ours, &theirs)?)
        })
    }

    /// The discriminant, of a polynomial that is not constant.
    pub fn discriminant(&self, ctx: &Context) -> Result<BigRational> {
        ctx.call(|| match self.numer.degree() as u64 {
            0 => Err(Error::domain("a constant has no discriminant")),
            n => {
                bigint::ratio(ctx, &self.numer.discriminant(ctx)?, &bigint::pow(ctx, &self.denom, 2 * n - 2)?)
            }
        })
    }

    /// The square-free decomposition: coprime square-free factors by ascending multiplicity.
    pub fn squarefree(&self, ctx: &Context) -> Result<Factors> {
        ctx.call(|| {
            if self.is_zero() {
                return Err(Error::domain("the zero polynomial has no square-free decomposition"));
            }
            Factors::of(ctx, self, self.numer.squarefree_factors(ctx)?)
        })
    }
}
