//! Text that parses back. Every later release must read what is written here.

use num_rational::BigRational;
use num_traits::One;

use super::characters::excerpt;
use super::expression::{Expression, ParseOptions};
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::real::Real;

/// `-5` or `5/6`.
pub(crate) fn rational_text(ctx: &Context, x: &BigRational) -> Result<String> {
    let mut text = bigint::to_decimal(ctx, x.numer())?;
    if !x.denom().is_one() {
        text.push('/');
        text.push_str(&bigint::to_decimal(ctx, x.denom())?);
    }
    Ok(text)
}

/// Appends a nonzero multiple of a monomial to a sum, as in ` - 2/3*x^2`. The monomial of a constant is empty.
pub(crate) fn push_term(ctx: &Context, sum: &mut String, coeff: &BigRational, monomial: &str) -> Result<()> {
    let bits = coeff.numer().bits() + coeff.denom().bits();
    ctx.reserve("the text", sum.len() as f64 + bits as f64 / 3.0)?;
    let text = rational_text(ctx, coeff)?;
    let size = text.trim_start_matches('-');
    sum.push_str(match (sum.is_empty(), size.len() < text.len()) {
        (true, false) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (false, true) => " - ",
    });
    match (size, monomial) {
        (_, "") => sum.push_str(size),
        ("1", _) => sum.push_str(monomial),
        _ => sum.extend([size, "*", monomial]),
    }
    Ok(())
}

/// Refuses a name that would not read back as a variable.
pub(super) fn check_name(ctx: &Context, name: &str) -> Result<()> {
    match Expression::parse(ctx, name, ParseOptions::default()) {
        Ok(read) if read.letters() == [name] => Ok(()),
        Ok(_) | Err(Error::Parse(_)) => {
            Err(Error::argument(format!("'{}' cannot name a variable", excerpt(name))))
        }
        Err(error) => Err(error),
    }
}

impl Poly {
    /// The polynomial as text that [`Poly::parse`] reads back, such as `x^3 - 2/3*x - 5`.
    pub fn to_text(&self, ctx: &Context) -> Result<String> {
        ctx.call(|| self.write(ctx, "x"))
    }

    /// [`Poly::to_text`] with another name for the variable.
    pub fn to_text_in(&self, ctx: &Context, variable: &str) -> Result<String> {
        ctx.call(|| check_name(ctx, variable).and_then(|()| self.write(ctx, variable)))
    }

    fn write(&self, ctx: &Context, variable: &str) -> Result<String> {
        let mut text = String::new();
        for (power, c) in self.numer().terms().rev() {
            let monomial = match power {
                0 => String::new(),
                1 => variable.to_owned(),
                _ => format!("{variable}^{power}"),
            };
            push_term(ctx, &mut text, &bigint::ratio(ctx, c, self.denom())?, &monomial)?;
        }
        Ok(if self.is_zero() { "0".to_owned() } else { text })
    }
}

impl Real {
    /// The number as text that [`Real::parse`] reads back: `5/6` if it is rational, else `root(x^2 - 2, 2)`. The
    /// polynomial need not be the minimal one.
    pub fn to_text(&self, ctx: &Context) -> Result<String> {
        ctx.call(|| match self.to_rational(ctx)? {
            Some(x) => rational_text(ctx, &x),
            None => {
                let (poly, k) = self.to_root_of(ctx)?;
                Ok(format!("root({}, {k})", poly.to_text(ctx)?))
            }
        })
    }
}
