//! Polynomials in x whose coefficients are polynomials in one parameter.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::{MPoly, MultiPoly};
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly};

/// A polynomial f(x, a): each coefficient of x is a polynomial in the parameter a.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParametricPoly {
    /// The last is not zero.
    coeffs: Vec<Poly>,
}

impl MPoly {
    /// The same polynomial in one variable, with another as its parameter. No third may occur.
    pub fn to_parametric(&self, ctx: &Context, variable: usize) -> Result<ParametricPoly> {
        ctx.call(|| {
            self.check_variable(variable)?;
            let others: Vec<usize> =
                self.occurring().into_iter().filter(|&other| other != variable).collect();
            if let [first, second, ..] = others[..] {
                let names = self.variables();
                return Err(Error::domain(format!("both {} and {} occur", names[first], names[second])));
            }
            let len = self.degree(variable).map_or(0, |degree| degree + 1);
            let mut held = ctx.hold("the coefficients", (len * size_of::<Poly>()) as f64 + self.bytes())?;
            let mut coeffs = ctx.filled(Poly::from(IntPoly::ZERO), len)?;
            for (power, c) in self.numer().coeffs(ctx, variable)? {
                coeffs[power] = Poly::over(
                    ctx,
                    c.to_dense(ctx, others.first().map_or(0, |&other| other))?,
                    self.denom(),
                )?;
                held.add(coeffs[power].bytes())?;
            }
            Ok(ParametricPoly::new(coeffs))
        })
    }
}

impl ParametricPoly {
    /// About how many bytes it holds.
    pub(crate) fn bytes(&self) -> f64 {
        self.coeffs.iter().map(|c| size_of::<Poly>() as f64 + c.bytes()).sum()
    }

    /// The polynomial in which `coeffs[i]`, a polynomial in the parameter, belongs to xⁱ.
    pub fn new(mut coeffs: Vec<Poly>) -> Self {
        while coeffs.last().is_some_and(Poly::is_zero) {
            coeffs.pop();
        }
        Self { coeffs }
    }

    /// The coefficients by ascending power of x; none for the zero polynomial.
    pub fn coeffs(&self) -> &[Poly] {
        &self.coeffs
    }

    /// The polynomial in x for one value of the parameter.
    pub fn at_rational(&self, ctx: &Context, parameter: &BigRational) -> Result<Poly> {
        ctx.call(|| {
            let mut held = ctx.hold("the values", (self.coeffs.len() * size_of::<BigRational>()) as f64)?;
            let value = |c: &Poly| {
                let value = c.eval_rational(ctx, parameter)?;
                held.add(bigint::ratio_bytes(&value)).map(|()| value)
            };
            let values = self.coeffs.iter().map(value).collect::<Result<Vec<_>>>()?;
            Poly::from_rationals(ctx, &values)
        })
    }

    /// The same polynomial, in the variables x and a.
    pub fn to_mpoly(&self, ctx: &Context) -> Result<MPoly> {
        ctx.call(|| {
            MPoly::over(ctx, ["x", "a"].map(str::to_owned).into(), self.to_multi(ctx)?, &self.denom(ctx)?)
        })
    }

    /// The least common denominator.
    fn denom(&self, ctx: &Context) -> Result<BigInt> {
        let mut fractional = self.coeffs.iter().filter(|c| !c.denom().is_one());
        fractional.try_fold(BigInt::one(), |common, c| bigint::lcm(ctx, &common, c.denom()))
    }

    /// A positive multiple over Z, with letter 0 for x and letter 1 for the parameter.
    pub(crate) fn to_multi(&self, ctx: &Context) -> Result<MultiPoly> {
        let _held = ctx.hold("the polynomial", self.bytes())?;
        MultiPoly::from_nested(ctx, &self.cleared(ctx)?)
    }

    /// The coefficients of a positive multiple that has no fractions.
    pub(crate) fn cleared(&self, ctx: &Context) -> Result<Vec<IntPoly>> {
        let common = self.denom(ctx)?;
        let terms: usize = self.coeffs.iter().map(|c| c.numer().terms().count()).sum();
        ctx.reserve("clearing denominators", terms as f64 * common.bits() as f64 / 8.0)?;
        self.coeffs
            .iter()
            .map(|c| c.numer().scaled(ctx, &bigint::div_floor(ctx, &common, c.denom())?.0))
            .collect()
    }
}
