//! Polynomials with real algebraic coefficients: the lifting step of a cylindrical decomposition (Collins 1975).
//!
//! `enclosed_poly` finds simple roots from intervals around the coefficients. A multiple root needs the norm, the
//! product of the polynomial's conjugates, which has rational coefficients. Its roots are isolated, and `pellet`
//! discards those of the other conjugates. For degree n over a field of degree d, the norm has degree nd.

use std::iter;
use std::ops::{RangeBounds, RangeInclusive};

use num_integer::Integer;
use num_rational::BigRational;

use super::enclosed_poly;
use super::enclosure::{DyadicInterval, with_rising_precision};
use super::interval::Interval;
use super::number::Real;
use super::number_field::norm;
use super::pellet::roots_among;
use super::roots::{LazyRoot, Roots};
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::isolate::Method;
use crate::mpoly::ParametricPoly;
use crate::poly::{IntPoly, Poly};
use crate::refine::Bracket;

/// A value whose sign is still unknown at this precision is tested exactly for being 0.
const ZERO_TEST_BITS: i64 = 256;

/// Intervals are tried up to this precision before the norm, or to so many bits for each degree if that is more:
/// simple roots often lie where the terms cancel by a bit or two for each degree.
const USUAL_BITS: i64 = 256;
const BITS_PER_DEGREE: i64 = 16;

/// If the norm passes a limit, they go on to this precision.
const MOST_BITS: i64 = 1 << 15;

/// A polynomial whose coefficients are exact real numbers.
///
/// ```
/// use sturm::{AlgebraicPoly, Context, Real};
///
/// let ctx = Context::new();
/// let middle = Real::from(8).sqrt(&ctx)?.neg(&ctx)?;
/// let roots = AlgebraicPoly::new(&ctx, vec![2.into(), middle, 1.into()])?.roots(&ctx, ..)?;
/// assert_eq!((roots.get(0)?, roots.multiplicity(0)?), (Real::from(2).sqrt(&ctx)?, 2));
/// # Ok::<(), sturm::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AlgebraicPoly(Coeffs);

/// The last coefficient is not zero.
#[derive(Clone, Debug)]
enum Coeffs {
    Rational(Poly),
    /// At least one is irrational.
    Numbers(Vec<Real>),
    /// The values of polynomials at one irrational number.
    Values(ParametricPoly, Real),
}

impl From<Poly> for AlgebraicPoly {
    fn from(poly: Poly) -> Self {
        Self(Coeffs::Rational(poly))
    }
}

impl ParametricPoly {
    /// The polynomial in x for any exact value of the parameter. Its roots cost less than those of an
    /// [`AlgebraicPoly::new`] with the same coefficients, since their field is known.
    pub fn at(&self, ctx: &Context, parameter: &Real) -> Result<AlgebraicPoly> {
        ctx.call(|| {
            if let Some(x) = parameter.to_rational(ctx)? {
                return Ok(self.at_rational(ctx, &x)?.into());
            }
            Ok(match self.degree_at(ctx, parameter)? {
                Some(n) => {
                    AlgebraicPoly(Coeffs::Values(Self::new(self.coeffs()[..=n].to_vec()), parameter.clone()))
                }
                None => Poly::from(IntPoly::ZERO).into(),
            })
        })
    }

    /// The degree for one value of the parameter, or `None` if every coefficient vanishes there.
    pub(crate) fn degree_at(&self, ctx: &Context, parameter: &Real) -> Result<Option<usize>> {
        for (power, c) in self.coeffs().iter().enumerate().rev() {
            if c.sign_at(ctx, parameter)? != 0 {
                return Ok(Some(power));
            }
        }
        Ok(None)
    }
}

impl AlgebraicPoly {
    /// About how many bytes it holds.
    pub(crate) fn bytes(&self) -> f64 {
        match &self.0 {
            Coeffs::Rational(poly) => poly.bytes(),
            Coeffs::Numbers(coeffs) => {
                coeffs.iter().map(|c| size_of::<Real>() as f64 + c.shallow_bytes()).sum()
            }
            Coeffs::Values(poly, at) => poly.bytes() + at.shallow_bytes(),
        }
    }

    /// The polynomial in which `coeffs[i]` belongs to xⁱ.
    pub fn new(ctx: &Context, mut coeffs: Vec<Real>) -> Result<Self> {
        ctx.call(|| {
            ctx.reserve_poly("the polynomial", coeffs.len() as f64 - 1.0, 0.0, 0.0)?;
            let mut held = ctx.hold("the polynomial", (coeffs.len() * size_of::<BigRational>()) as f64)?;
            let fraction = |c: &Real| {
                let fraction = c.to_rational(ctx)?;
                held.add(fraction.as_ref().map_or(0.0, bigint::ratio_bytes)).map(|()| fraction)
            };
            let fractions: Option<Vec<_>> = coeffs
                .iter()
                .map(fraction)
                .map(Result::transpose)
                .collect::<Option<Result<_>>>()
                .transpose()?;
            if let Some(fractions) = fractions {
                return Ok(Poly::from_rationals(ctx, &fractions)?.into());
            }
            while coeffs.last().map(|c| c.sign(ctx)).transpose()? == Some(0) {
                coeffs.pop();
            }
            Ok(Self(Coeffs::Numbers(coeffs)))
        })
    }

    /// The degree, or `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        match &self.0 {
            Coeffs::Rational(poly) => poly.degree(),
            Coeffs::Numbers(coeffs) => Some(coeffs.len() - 1),
            Coeffs::Values(poly, _) => Some(poly.coeffs().len() - 1),
        }
    }

    /// The same polynomial as a [`Poly`], if it was made with rational coefficients.
    pub fn as_rational(&self) -> Option<&Poly> {
        match &self.0 {
            Coeffs::Rational(poly) => Some(poly),
            _ => None,
        }
    }

    /// The coefficient of x^`power`, which is zero past the degree.
    pub fn coeff(&self, ctx: &Context, power: usize) -> Result<Real> {
        match &self.0 {
            _ if Some(power) > self.degree() => Ok(0.into()),
            Coeffs::Rational(poly) => Ok(Real::fraction(poly.coeff(ctx, power)?)),
            Coeffs::Numbers(coeffs) => Ok(coeffs[power].clone()),
            Coeffs::Values(poly, at) => poly.coeffs()[power].eval(ctx, at),
        }
    }

    /// The distinct real roots in a range, with their multiplicities, as [`Poly::roots`] gives them.
    pub fn roots(&self, ctx: &Context, range: impl RangeBounds<Real>) -> Result<Roots> {
        self.roots_by(ctx, range, Method::Auto)
    }

    /// [`AlgebraicPoly::roots`] by a chosen method. All but the default work on the norm.
    pub fn roots_by(&self, ctx: &Context, range: impl RangeBounds<Real>, method: Method) -> Result<Roots> {
        ctx.call(|| {
            let interval = Interval::new(ctx, &range)?;
            let range = (interval.lo, interval.hi);
            if method != Method::Auto || self.as_rational().is_some() {
                return self.roots_of_norm(ctx, range, method);
            }
            let usual = USUAL_BITS.max(BITS_PER_DEGREE * self.degree().unwrap_or(0) as i64).min(MOST_BITS);
            if let Some(roots) = self.simple_roots(ctx, interval, 64..=usual)? {
                return Ok(roots);
            }
            match self.roots_of_norm(ctx, range, method) {
                Err(refusal @ Error::Limit(_)) => {
                    self.simple_roots(ctx, interval, 2 * usual..=MOST_BITS)?.ok_or(refusal)
                }
                roots => roots,
            }
        })
    }

    /// The roots in an interval, if one of these precisions shows that all the nonzero real ones are simple.
    pub(crate) fn simple_roots(
        &self,
        ctx: &Context,
        interval: Interval<'_>,
        bits: RangeInclusive<i64>,
    ) -> Result<Option<Roots>> {
        let (mut terms, mut held) = (Vec::new(), ctx.hold("the coefficients", 0.0)?);
        for power in 0..=self.degree().unwrap_or(0) {
            let c = self.coeff(ctx, power)?;
            if c.sign(ctx)? != 0 {
                held.add(2.0 * size_of::<Real>() as f64 + c.own_bytes())?;
                terms.push((power, c));
            }
        }
        let parametric = if let Coeffs::Values(poly, at) = &self.0 { Some((poly, at)) } else { None };
        for bits in iter::successors(Some(*bits.start()), |bits| Some(4 * bits))
            .take_while(|each| bits.contains(each))
        {
            let Some(simple) = enclosed_poly::simple_roots(ctx, &terms, parametric, bits)? else { continue };
            let mut roots: Vec<_> = simple
                .into_iter()
                .map(|(number, bracket)| LazyRoot { number, bracket, multiplicity: 1 })
                .collect();
            if let multiplicity @ 1.. = terms[0].0 {
                let zero = LazyRoot { number: 0.into(), bracket: Bracket::point(Dyadic::ZERO), multiplicity };
                roots.insert(roots.partition_point(|root| root.bracket.hi.sign() < 0), zero);
            }
            let inside = roots.into_iter().filter_map(|root| root.within(ctx, interval).transpose());
            return Ok(Some(Roots::from_lazy(inside.collect::<Result<_>>()?)));
        }
        Ok(None)
    }

    /// The roots in a range, as roots of the norm.
    pub(super) fn roots_of_norm(
        &self,
        ctx: &Context,
        range: impl RangeBounds<Real>,
        method: Method,
    ) -> Result<Roots> {
        let norm = match &self.0 {
            Coeffs::Rational(poly) => return poly.roots_by(ctx, range, method),
            _ if self.degree() == Some(0) => IntPoly::constant(1),
            Coeffs::Numbers(coeffs) => {
                let mut held = ctx.hold("the coefficients", size_of_val(coeffs.as_slice()) as f64)?;
                let explicit = |c: &Real| {
                    let c = c.explicit(ctx)?;
                    held.add(c.shallow_bytes()).map(|()| c)
                };
                norm::of_numbers(ctx, &coeffs.iter().map(explicit).collect::<Result<Vec<_>>>()?)?
            }
            Coeffs::Values(poly, at) => norm::of_values(ctx, &*at.minimal(ctx)?, &poly.cleared(ctx)?)?,
        };
        if norm.is_zero() {
            return Err(Error::Internal("a polynomial that is not zero has the norm 0".into()));
        }
        let _held = ctx.hold_copies("the norm", norm.bytes())?;
        // A larger field gives a power of the norm, and earlier calls decide which field is found.
        let (norm, exponent) = as_power(ctx, norm.normalized(ctx)?)?;
        let (mut candidates, _) = norm.roots_by(ctx, range, method)?.into_parts();
        candidates.iter_mut().for_each(|each| each.multiplicity *= exponent);
        let found = roots_among(ctx, norm.numer(), candidates, &|bits| self.coeff_enclosures(ctx, bits))?;
        Ok(Roots::from_isolated(found))
    }

    /// The number of distinct real roots in a range.
    pub fn count_roots(&self, ctx: &Context, range: impl RangeBounds<Real>) -> Result<usize> {
        match &self.0 {
            Coeffs::Rational(poly) => poly.count_roots(ctx, range),
            _ => Ok(self.roots(ctx, range)?.len()),
        }
    }

    /// The number of real roots in a range, each counted as often as its multiplicity.
    pub fn count_roots_with_multiplicity(
        &self,
        ctx: &Context,
        range: impl RangeBounds<Real>,
    ) -> Result<usize> {
        match &self.0 {
            Coeffs::Rational(poly) => poly.count_roots_with_multiplicity(ctx, range),
            _ => Ok(self.roots(ctx, range)?.iter().map(|(_, times)| times).sum()),
        }
    }

    /// The sign of the value at `x`: −1, 0 or 1.
    pub fn sign_at(&self, ctx: &Context, x: &Real) -> Result<i8> {
        if let Coeffs::Rational(poly) = &self.0 {
            return poly.sign_at(ctx, x);
        }
        ctx.call(|| {
            with_rising_precision(ctx, |bits| {
                Ok(
                    match enclosure(ctx, x, bits)?
                        .horner(ctx, &self.coeff_enclosures(ctx, bits)?, bits)?
                        .sign()
                    {
                        None if bits == ZERO_TEST_BITS && self.count_roots(ctx, x..=x)? == 1 => Some(0),
                        sign => sign,
                    },
                )
            })
        })
    }

    /// The exact value at `x`.
    pub fn eval(&self, ctx: &Context, x: &Real) -> Result<Real> {
        if let Coeffs::Rational(poly) = &self.0 {
            return poly.eval(ctx, x);
        }
        let horner = |value: Real, power| value.mul(ctx, x)?.add(ctx, &self.coeff(ctx, power)?);
        ctx.call(|| (0..=self.degree().unwrap_or(0)).rev().try_fold(0.into(), horner))
    }

    /// The sign of the leading coefficient; 0 for zero.
    pub(crate) fn lead_sign(&self, ctx: &Context) -> Result<i8> {
        match &self.0 {
            Coeffs::Rational(poly) => Ok(poly.numer().sign_at_infinity(true)),
            Coeffs::Numbers(coeffs) => coeffs[coeffs.len() - 1].sign(ctx),
            Coeffs::Values(poly, at) => poly.coeffs()[poly.coeffs().len() - 1].sign_at(ctx, at),
        }
    }

    /// Enclosures of the coefficients of a positive multiple. They are for deciding, and depend on earlier calls.
    fn coeff_enclosures(&self, ctx: &Context, bits: i64) -> Result<Vec<DyadicInterval>> {
        ctx.reserve("the coefficients", self.degree().unwrap_or(0) as f64 * bits as f64 / 4.0)?;
        match &self.0 {
            Coeffs::Rational(poly) => {
                Ok(poly.numer().coeffs().iter().map(|c| Dyadic::from(c.clone()).into()).collect())
            }
            Coeffs::Numbers(coeffs) => coeffs.iter().map(|c| enclosure(ctx, c, bits)).collect(),
            Coeffs::Values(poly, at) => {
                let at = enclosure(ctx, at, bits)?;
                poly.coeffs().iter().map(|c| at.image_over(ctx, c, bits)).collect()
            }
        }
    }
}

/// The polynomial as a power with the greatest exponent.
fn as_power(ctx: &Context, poly: IntPoly) -> Result<(Poly, usize)> {
    let factors = poly.squarefree_factors(ctx)?;
    let exponent = factors.iter().fold(0, |common, (_, times)| times.gcd(&common));
    if exponent <= 1 {
        return Ok((poly.into(), 1));
    }
    let times = |base: IntPoly, (factor, times): &(IntPoly, usize)| {
        base.mul(ctx, &factor.pow(ctx, (times / exponent) as u64)?)
    };
    Ok((factors.iter().try_fold(IntPoly::constant(1), times)?.into(), exponent))
}

fn enclosure(ctx: &Context, x: &Real, bits: i64) -> Result<DyadicInterval> {
    x.bounds(ctx, -bits).map(|(lo, hi)| DyadicInterval { lo: lo.floor_to(-bits), hi: hi.ceil_to(-bits) })
}
