//! Greatest common divisors over Z, from their images modulo primes (Brown, 1971).
//!
//! Modulo a prime that divides neither lead, the gcd's image divides the gcd of the images. So no common
//! divisor has a higher degree than an image's gcd, and one that reaches it is the greatest.
//!
//! The number of primes follows the length of the gcd's coefficients, and one prime proves most inputs coprime.

use num_bigint::BigInt;
use num_integer::Integer;

use super::IntPoly;
use crate::bigint;
use crate::bigint::{Crt, Reductions, recover};
use crate::context::Context;
use crate::error::Result;
use crate::modular::Field;

/// From this many primes on, a guess costs as much as all the images before it, so guesses are made more seldom.
const MANY_PRIMES: usize = 16;

/// Monic polynomials of fixed degrees, known modulo more and more primes.
pub(super) struct ModularImages {
    crt: Crt,
    primes: usize,
    next_guess: usize,
}

impl ModularImages {
    /// For polynomials with `len` coefficients in all.
    pub fn new(len: usize) -> Self {
        Self { crt: Crt::new(len), primes: 0, next_guess: 1 }
    }

    pub fn modulus_bits(&self) -> u64 {
        self.crt.modulus_bits()
    }

    /// Takes in one more image, and says whether a guess is due. Guesses thin out, since each costs as much as
    /// several images, and none is made with a modulus of under `least_bits` bits.
    pub fn extend(&mut self, ctx: &Context, field: Field, coeffs: Vec<f64>, least_bits: u64) -> Result<bool> {
        self.crt.extend(ctx, field, coeffs)?;
        self.primes += 1;
        let due = self.primes >= self.next_guess && self.modulus_bits() >= least_bits;
        if due {
            self.next_guess = self.primes + 1 + self.primes / if self.primes < MANY_PRIMES { 4 } else { 2 };
            self.crt.solve(ctx)?;
        }
        Ok(due)
    }

    /// A guess at the primitive polynomial, with a positive lead that divides `multiple`, whose monic form has
    /// the coefficients at these places. It is a unit times the image modulo each prime.
    pub fn guess(
        &self,
        ctx: &Context,
        places: std::ops::Range<usize>,
        multiple: &BigInt,
    ) -> Result<Option<IntPoly>> {
        let (values, modulus) = self.crt.solved();
        let coeffs = recover(ctx, &values[places], modulus, multiple)?;
        coeffs.map(|coeffs| IntPoly::new(coeffs).normalized(ctx)).transpose()
    }
}

impl IntPoly {
    /// The gcd over Q, made primitive with a positive lead; zero only if both are zero.
    pub fn gcd(&self, ctx: &Context, other: &Self) -> Result<Self> {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.copy(ctx)?.normalized(ctx);
        }
        let (low, other_low) = (self.valuation(), other.valuation());
        let stride = self.stride_above(low).gcd(&other.stride_above(other_low)).max(1);
        if (low, other_low, stride) == (0, 0, 1) {
            return self.gcd_by_primes(ctx, other);
        }
        let gcd =
            self.deflated(ctx, low, stride)?.gcd_by_primes(ctx, &other.deflated(ctx, other_low, stride)?)?;
        gcd.inflated(ctx, low.min(other_low), stride)
    }

    fn gcd_by_primes(&self, ctx: &Context, other: &Self) -> Result<Self> {
        let (short, long) = if self.degree() <= other.degree() { (self, other) } else { (other, self) };
        if short.degree() == 0 {
            return Ok(Self::constant(1));
        }
        let mut best: Option<(usize, ModularImages)> = None;
        let mut leads = None;
        let mut reductions = Reductions::new([long.coeffs(), short.coeffs()]);
        loop {
            let (field, [a, b]) = reductions.next(ctx)?;
            if a.len() < long.coeffs().len() || b.len() < short.coeffs().len() {
                continue;
            }
            let image = field.gcd(ctx, a, b)?;
            let len = image.len();
            if len == 1 {
                return Ok(Self::constant(1));
            }
            if best.is_none() && len == short.coeffs().len() {
                let candidate = short.copy(ctx)?.normalized(ctx)?;
                if long.div_exact(ctx, &candidate)?.is_some() {
                    return Ok(candidate);
                }
            }
            best.take_if(|(least, _)| len < *least);
            let (least, images) = best.get_or_insert_with(|| (len, ModularImages::new(len)));
            if len > *least || !images.extend(ctx, field, image, 0)? {
                continue;
            }
            let multiple = match &mut leads {
                Some(leads) => leads,
                unknown => unknown.insert(bigint::gcd(ctx, short.lead(), long.lead())?),
            };
            if let Some(guess) = images.guess(ctx, 0..len, multiple)?
                && short.div_exact(ctx, &guess)?.is_some()
                && long.div_exact(ctx, &guess)?.is_some()
            {
                return Ok(guess);
            }
        }
    }
}
