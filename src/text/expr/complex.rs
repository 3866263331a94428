//! Expressions with an imaginary unit, as polynomials with complex coefficients.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::characters::excerpt;
use super::evaluate::{Algebra, whole_exponent};
use super::expression::{Expression, Op};
use super::list::is_number;
use super::polynomial::OverRationals;
use super::sparse::{Sparse, dense};
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::power::power;

/// The names of the imaginary unit.
pub(super) const UNITS: [&str; 4] = ["i", "I", "j", "im"];

/// Whether a cell is a signed imaginary number, such as `-2.5j`.
pub(super) fn is_signed_imaginary(cell: &str) -> bool {
    cell.starts_with(['+', '-']) && UNITS.iter().filter_map(|unit| cell.strip_suffix(unit)).any(is_number)
}

/// Whether a cell is a number such as `2j` or `(1-2.5i)`.
pub(crate) fn is_complex_number(cell: &str) -> bool {
    let cell = cell.strip_prefix('(').and_then(|inside| inside.strip_suffix(')')).unwrap_or(cell);
    let Some(body) = UNITS.iter().find_map(|unit| cell.strip_suffix(unit)) else { return false };
    let body = body.strip_suffix('*').unwrap_or(body);
    let is_sum =
        |(at, _)| is_number(body[..at].trim()) && (at + 1 == body.len() || is_number(body[at + 1..].trim()));
    is_number(body) || body.rmatch_indices(['+', '-']).take(2).any(is_sum)
}

/// Polynomials in the named variable over the Gaussian rationals: a real and an imaginary part. Any other letter is the
/// imaginary unit.
struct OverGaussians<'a>(Option<&'a str>);

type Parts = [Sparse; 2];

fn constant(ctx: &Context, part: &Sparse) -> Result<Option<BigRational>> {
    OverRationals(|_: &str| 1).to_rational(ctx, part)
}

fn product(ctx: &Context, [a, b]: Parts, [c, d]: Parts) -> Result<Parts> {
    // Most factors are real, and then nothing is copied that is not needed twice.
    let is_zero = |part: &Sparse| part.bytes() == 0.0;
    let times = |a: &Sparse, b: &Sparse| match is_zero(a) || is_zero(b) {
        true => Ok(Sparse::default()),
        false => {
            ctx.reserve("the product", a.bytes() + b.bytes()).and_then(|()| a.clone().mul(ctx, b.clone()))
        }
    };
    if is_zero(&b) && is_zero(&d) {
        return Ok([a.mul(ctx, c)?, b]);
    }
    let _held = ctx.hold("the product", 2.0 * (a.bytes() + b.bytes() + c.bytes() + d.bytes()))?;
    let re = times(&a, &c)?.add(ctx, times(&b, &d)?.negated())?;
    Ok([re, times(&a, &d)?.add(ctx, times(&b, &c)?)?])
}

impl Algebra for OverGaussians<'_> {
    type Value = Parts;

    fn bytes([re, im]: &Parts) -> f64 {
        re.bytes() + im.bytes()
    }

    fn number(&mut self, _: &Context, x: BigRational) -> Result<Parts> {
        Ok([Sparse::monomial(x, 0), Sparse::default()])
    }

    fn letter(&mut self, _: &Context, name: &str) -> Result<Parts> {
        Ok(match self.0 == Some(name) {
            true => [Sparse::monomial(BigRational::one(), 1), Sparse::default()],
            false => [Sparse::default(), Sparse::monomial(BigRational::one(), 0)],
        })
    }

    fn add(&mut self, ctx: &Context, [a, b]: Parts, [c, d]: Parts) -> Result<Parts> {
        Ok([a.add(ctx, c)?, b.add(ctx, d)?])
    }

    fn mul(&mut self, ctx: &Context, a: Parts, b: Parts) -> Result<Parts> {
        product(ctx, a, b)
    }

    fn neg(&mut self, _: &Context, a: Parts) -> Result<Parts> {
        Ok(a.map(Sparse::negated))
    }

    fn pow(&mut self, ctx: &Context, [mut re, mut im]: Parts, exponent: &BigRational) -> Result<Parts> {
        let mut exponent = exponent.clone();
        if exponent.is_negative()
            && let (Some(a), Some(b)) = (constant(ctx, &re)?, constant(ctx, &im)?)
        {
            let norm =
                bigint::add_ratios(ctx, &bigint::pow_ratio(ctx, &a, 2)?, &bigint::pow_ratio(ctx, &b, 2)?)?;
            bigint::check_denominator(norm.numer())?;
            let over = |x| bigint::mul_ratios(ctx, &x, &norm.recip()).map(|x| Sparse::monomial(x, 0));
            (re, im, exponent) = (over(a)?, over(-b)?, -exponent);
        }
        match whole_exponent(&exponent)? {
            0 => self.number(ctx, BigRational::one()),
            exponent if im.bytes() == 0.0 => Ok([re.pow(ctx, exponent)?, im]),
            exponent => power(&[re, im], exponent, |a, b| product(ctx, a.clone(), b.clone())),
        }
    }

    fn to_rational(&mut self, ctx: &Context, [re, im]: &Parts) -> Result<Option<BigRational>> {
        if constant(ctx, im)?.is_some_and(|im| im.is_zero()) { constant(ctx, re) } else { Ok(None) }
    }

    fn abs(&mut self, _: &Context, _: Parts) -> Result<Parts> {
        Err(Error::Parse("the absolute value of a variable or of a complex number is not read".to_owned()))
    }
}

impl Expression {
    /// The value as a polynomial with complex coefficients: its real part, then its imaginary part. `i`, `I`, `j` and
    /// `im` are the imaginary unit, unless that is the only letter of an expression.
    ///
    /// ```
    /// use sturm::{Context, Expression, ParseOptions, Poly};
    ///
    /// let ctx = Context::new();
    /// let (re, im) = Expression::parse(&ctx, "(z + 3i)^2", ParseOptions::default())?.to_complex_parts(&ctx)?;
    /// assert_eq!((re, im), (Poly::parse(&ctx, "z^2 - 9")?, Poly::parse(&ctx, "6z")?));
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn to_complex_parts(&self, ctx: &Context) -> Result<(Poly, Poly)> {
        self.expand_poly(ctx, || {
            let [re, im] = self.value()?.evaluate(ctx, &mut OverGaussians(self.complex_variable()?))?;
            let mut held = ctx.hold("the polynomial", re.bytes() + im.bytes())?;
            let re = dense(ctx, 0, re.into_terms(ctx)?)?;
            held.add(re.bytes())?;
            Ok((re, dense(ctx, 0, im.into_terms(ctx)?)?))
        })
    }

    /// The one letter that is not the imaginary unit.
    fn complex_variable(&self) -> Result<Option<&str>> {
        let uses = self.all().first_uses();
        let (units, others): (Vec<_>, Vec<_>) = uses.iter().partition(|(name, _)| UNITS.contains(name));
        let variable = match (&others[..], &units[..]) {
            ([], []) => return Ok(None),
            ([], [(only, _)]) => return Ok(Some(only)),
            ([(only, _)], _) => only,
            ([], [(first, _), (second, at), ..]) => {
                let cause =
                    format!("either '{first}' or '{second}' may be the imaginary unit: call the variable x");
                return Err(self.error(*at, cause));
            }
            ([(first, _), (second, at), ..], _) => {
                let [first, second] = [first, second].map(|name| excerpt(name));
                let cause = format!(
                    "'{second}' is a second variable, after '{first}': the imaginary unit is i, I, j or im, with * before a letter"
                );
                return Err(self.error(*at, cause));
            }
        };
        // In Python 2j is one number, so its square is −4. In mathematics it is −2.
        for step in self.program.iter().filter(|step| matches!(step.op, Op::Letter(_))) {
            let (before, after) = self.text.split_at(self.text.floor_char_boundary(step.at as usize));
            if before.ends_with(|c: char| c.is_ascii_digit() || c == '.')
                && after.strip_prefix('j').is_some_and(|rest| rest.trim_start().starts_with("**"))
            {
                return Err(self.error(
                    step.at,
                    "the power may be of j or of the whole number: write (2j)**2 or 2*j**2",
                ));
            }
        }
        Ok(Some(variable))
    }
}
