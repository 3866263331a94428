//! The common divisor of a polynomial's coefficients.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::IntPoly;
use crate::bigint::{self, Divisor};
use crate::context::Context;
use crate::error::Result;

impl IntPoly {
    /// The polynomial over a divisor of all its coefficients.
    pub fn divided(self, ctx: &Context, divisor: &BigInt) -> Result<Self> {
        if divisor.is_one() {
            return Ok(self);
        }
        let (bits, terms, mut coeffs) = (self.bits(), self.terms().count(), self.into_coeffs());
        let size = divisor.abs();
        let prepared = Divisor::new(ctx, &size, bits, terms)?;
        let word = bigint::word(divisor);
        for c in coeffs.iter_mut().filter(|c| !c.is_zero()) {
            if let Some((small, word)) = bigint::word(c).zip(word) {
                ctx.tick()?;
                *c = bigint::from_wide((small / word).into());
                continue;
            }
            let quotient = prepared.div_floor(ctx, std::mem::take(c))?.0;
            *c = if divisor.is_negative() { -quotient } else { quotient };
        }
        Ok(Self::new(coeffs))
    }

    /// The non-negative gcd of `seed` and the coefficients.
    pub fn content_with(&self, ctx: &Context, seed: &BigInt) -> Result<BigInt> {
        gcd_of_all(ctx, self.likely_content(ctx, seed)?, self.coeffs())
    }

    /// The gcd of `seed` and a few coefficients. Starting from the shortest keeps every gcd short.
    fn likely_content(&self, ctx: &Context, seed: &BigInt) -> Result<BigInt> {
        if seed.magnitude().is_one() {
            return Ok(BigInt::one());
        }
        let shortest = self.terms().map(|(_, c)| c).min_by_key(|c| c.bits());
        gcd_of_all(ctx, seed.abs(), shortest.into_iter().chain([self.coeff(self.valuation()), self.lead()]))
    }

    /// The non-negative gcd of the coefficients.
    pub fn content(&self, ctx: &Context) -> Result<BigInt> {
        self.content_with(ctx, &BigInt::ZERO)
    }

    /// [`Self::content_with`], and the polynomial over it. A long content costs one division for each coefficient.
    pub fn split_content(self, ctx: &Context, seed: &BigInt) -> Result<(BigInt, Self)> {
        let mut content = self.likely_content(ctx, seed)?;
        if content.bits() <= 64 || self.is_zero() {
            let content = gcd_of_all(ctx, content, self.coeffs())?;
            return Ok((content.clone(), if self.is_zero() { self } else { self.divided(ctx, &content)? }));
        }
        let twos =
            self.coeffs().iter().chain([&content]).filter_map(BigInt::trailing_zeros).min().unwrap_or(0);
        content >>= content.trailing_zeros().unwrap_or(0);
        let (bits, mut coeffs) = (self.bits() - twos, self.into_coeffs());
        for c in coeffs.iter_mut().filter(|_| twos > 0) {
            ctx.pass_over(c.bits())?;
            *c = &*c >> twos;
        }
        // Where the content fell, and by what factor. The quotients before that place are short of it.
        let (mut falls, mut done) = (Vec::new(), 0);
        while done < coeffs.len() && !content.is_one() {
            let (divisor, mut smaller) = (Divisor::new(ctx, &content, bits, coeffs.len() - done)?, None);
            while smaller.is_none() && done < coeffs.len() {
                match divisor.div_floor(ctx, coeffs[done].clone())? {
                    (quotient, rest) if rest.is_zero() => (coeffs[done], done) = (quotient, done + 1),
                    (_, rest) => smaller = Some(bigint::gcd(ctx, &content, &rest)?),
                }
            }
            if let Some(smaller) = smaller {
                falls.push((done, bigint::div_floor(ctx, &content, &smaller)?.0));
                content = smaller;
            }
        }
        let mut factor = BigInt::one();
        while let Some((end, fall)) = falls.pop() {
            factor = bigint::mul(ctx, &factor, &fall)?;
            for c in &mut coeffs[falls.last().map_or(0, |&(start, _)| start)..end] {
                *c = bigint::mul(ctx, c, &factor)?;
            }
        }
        Ok((content << twos, Self::new(coeffs)))
    }

    /// The polynomial over its content. Signs are kept.
    pub fn primitive(self, ctx: &Context) -> Result<Self> {
        Ok(self.split_content(ctx, &BigInt::ZERO)?.1)
    }

    /// The primitive multiple with a positive leading coefficient.
    pub fn normalized(self, ctx: &Context) -> Result<Self> {
        if self.lead().is_negative() { -self } else { self }.primitive(ctx)
    }
}

/// The gcd of the numbers and of `content`, which is not negative.
fn gcd_of_all<'a>(
    ctx: &Context,
    mut content: BigInt,
    numbers: impl IntoIterator<Item = &'a BigInt>,
) -> Result<BigInt> {
    for c in numbers {
        if content.is_one() {
            break;
        }
        // Most numbers leave no remainder, and a division is far cheaper than a gcd.
        content = match (u64::try_from(&content), u64::try_from(c.magnitude())) {
            (Ok(0), _) => c.abs(),
            (Ok(content), Ok(c)) => content.gcd(&(c % content)).into(),
            _ => match bigint::div_floor(ctx, c, &content)?.1 {
                rest if rest.is_zero() => content,
                rest => bigint::gcd(ctx, &content, &rest)?,
            },
        };
    }
    Ok(content)
}
