//! The repeated factors of a sparse polynomial, without the rest of its decomposition.
//!
//! The rest is usually dense: xⁿ − nx + n − 1 over (x − 1)² has every term, and with the double root at 2 each of
//! them has n bits. So these methods only find divisors Fᵏ, with F square-free. They never divide by them.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::float::ceil_log2;
use crate::modular::primes::{exhausted, word_primes};
use crate::poly::IntPoly;
use crate::poly::gcd::ModularImages;

/// A block's zeros come in runs of at most this length, plus the bits of the coefficients.
const INNER_GAP: usize = 64;
/// Longer blocks are left to the gcd with the derivative.
const MOST_BLOCK_DEGREE: usize = 4096;
/// A divisor is checked by powers of x if its degree is at most this, and the quotient may pass this many bits.
const MOST_DIVISOR_DEGREE: usize = 32;
const MOST_QUOTIENT_BITS: u64 = 1 << 22;
/// A coefficient of up to this many bits takes no more room than a zero.
const MOST_SHORT_BITS: u64 = 256;

impl IntPoly {
    /// Some pairs (F, k) such that Fᵏ divides this polynomial and k ≥ 2, in time that hardly depends on the degree.
    ///
    /// A root of low degree is a root of unity, or a root of each block of terms between wide gaps (Lenstra, 1999).
    /// Conversely, what divides every block divides their sum.
    pub(crate) fn evident_repeated_factors(&self, ctx: &Context) -> Result<Vec<(Self, usize)>> {
        let count = self.terms().count();
        let _held = ctx.hold("a square-free decomposition", 64.0 * count as f64)?;
        let terms: Vec<_> = self.terms().collect();
        let mut factors = Vec::new();
        for root in [1, -1] {
            factors.push((Self::from_i64(&[-root, 1]), multiplicity_of_unit(ctx, &terms, root)?));
        }
        let bits = terms.iter().map(|(_, c)| c.bits()).max().unwrap_or(0);
        let gap = INNER_GAP + bits as usize + ceil_log2(count) as usize;
        let blocks =
            || terms.chunk_by(|a, b| b.0 - a.0 <= gap).map(|block| block[0].0..=block[block.len() - 1].0);
        let most = MOST_BLOCK_DEGREE.min(self.degree() / 2);
        if blocks().all(|block| (2..=most).contains(&(block.end() - block.start()))) {
            let mut common = Self::ZERO;
            for block in blocks() {
                common = common.gcd(ctx, &Self::gather(ctx, self.coeffs()[block].iter().cloned())?)?;
                if common.degree() < 2 {
                    break;
                }
            }
            factors.extend(common.squarefree_factors(ctx)?);
        }
        factors.retain(|(_, multiplicity)| *multiplicity > 1);
        Ok(factors)
    }

    /// The pairs of [`Self::squarefree_factors`] with k ≥ 2. The polynomial is not constant.
    pub(crate) fn repeated_factors(&self, ctx: &Context) -> Result<Vec<(Self, usize)>> {
        let derivative = self.derivative(ctx)?;
        let _held = ctx.hold("a square-free decomposition", derivative.bytes())?;
        let common =
            match if self.may_have_long_quotients() { short_gcd(ctx, self, &derivative)? } else { None } {
                Some(common) => common,
                None => self.gcd(ctx, &derivative)?,
            };
        Ok(common.squarefree_factors(ctx)?.into_iter().map(|(factor, k)| (factor, k + 1)).collect())
    }

    /// Whether the few long coefficients could spread over all the terms of a quotient, and fill much memory.
    pub(crate) fn may_have_long_quotients(&self) -> bool {
        self.bits() > MOST_SHORT_BITS.max(MOST_QUOTIENT_BITS / (self.degree() as u64 + 1))
    }

    /// Whether `divisor`, which is not constant, divides this polynomial over Q.
    ///
    /// With l its lead, y = l·x makes the divisor monic and this polynomial Σ aᵢ·lⁿ⁻ⁱ·yⁱ. Horner's rule finds the
    /// remainder of that, and crosses each gap by repeated squaring.
    fn has_divisor(&self, ctx: &Context, divisor: &Self) -> Result<bool> {
        let lead = divisor.lead();
        let monic = divisor.stretched(ctx, &BigInt::one(), lead)?.divided(ctx, lead)?;
        let times = |a: &Self, b: &Self| Ok(a.mul(ctx, b)?.pseudo_div_rem(ctx, &monic)?.2);
        let (mut rest, mut scale, mut above) = (Self::ZERO, BigInt::one(), self.degree());
        for (power, c) in self.terms().rev().chain([(0, &BigInt::ZERO)]) {
            if power < above {
                rest = times(
                    &rest,
                    &crate::power::power(&Self::from_i64(&[0, 1]), (above - power) as u64, times)?,
                )?;
                scale = bigint::times_power(ctx, &scale, lead, above - power)?;
            }
            (rest, above) = (rest.plus(Self::constant(bigint::mul(ctx, c, &scale)?)), power);
        }
        Ok(rest.is_zero())
    }
}

/// The multiplicity of the root 1 or −1: the least k for which Σ aᵢ·iᵏ·`root`ⁱ, the value of (x·d/dx)ᵏP, is not zero.
/// It is less than the number of terms, as Vandermonde's determinant is not zero.
fn multiplicity_of_unit(ctx: &Context, terms: &[(usize, &BigInt)], root: i64) -> Result<usize> {
    let (mut parts, mut held) = (Vec::new(), ctx.hold("a square-free decomposition", 0.0)?);
    for &(power, c) in terms {
        ctx.pass_over(c.bits())?;
        held.add(c.bits() as f64 / 8.0)?;
        parts.push(if root < 0 && power % 2 == 1 { -c } else { c.clone() });
    }
    let mut multiplicity = 0;
    loop {
        let mut sum = BigInt::ZERO;
        for (part, (power, _)) in parts.iter_mut().zip(terms) {
            ctx.pass_over(part.bits())?;
            sum += &*part;
            *part *= *power;
        }
        if !sum.is_zero() {
            return Ok(multiplicity);
        }
        held.add(4.0 * terms.len() as f64)?;
        multiplicity += 1;
    }
}

/// The gcd of a polynomial and its derivative, unless its degree seems high. As in [`IntPoly::gcd`], a common divisor
/// with the degree of a prime's image is the greatest.
fn short_gcd(ctx: &Context, poly: &IntPoly, derivative: &IntPoly) -> Result<Option<IntPoly>> {
    let mut best: Option<(usize, ModularImages)> = None;
    for field in word_primes() {
        let whole = poly.modulo(ctx, field)?;
        if whole.len() < poly.coeffs().len() {
            continue;
        }
        let image = field.gcd(ctx, field.derivative(&whole), whole)?;
        let len = image.len();
        if len == 1 || len > MOST_DIVISOR_DEGREE + 1 {
            return Ok((len == 1).then(|| IntPoly::constant(1)));
        }
        best.take_if(|(least, _)| len < *least);
        let (least, images) = best.get_or_insert_with(|| (len, ModularImages::new(len)));
        if len == *least
            && images.extend(ctx, field, image, 0)?
            && let Some(guess) = images.guess(ctx, 0..len, poly.lead())?
            && guess.degree() + 1 == len
            && poly.has_divisor(ctx, &guess)?
            && derivative.has_divisor(ctx, &guess)?
        {
            return Ok(Some(guess));
        }
    }
    Err(exhausted())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::families::product;
    use crate::testing::{random, trials};

    #[test]
    fn repeated_factors_are_those_of_the_decomposition() {
        let mut evident = 0;
        trials(1, 8, |ctx, rng| {
            let (degree, times) = (rng.usize(1..4), rng.usize(1..4));
            let mut spread = vec![0; rng.usize(400..500)];
            (spread[0], spread[rng.usize(1..400)]) = (rng.i64(1..3), rng.i64(-3..0));
            spread.push(1);
            let spread = vec![IntPoly::from_i64(&spread); rng.usize(1..3)];
            let poly = product(vec![random(rng, degree, 5); times].into_iter().chain(spread));
            let mut expected = poly.squarefree_factors(ctx).unwrap();
            expected.retain(|(_, k)| *k > 1);
            assert_eq!(poly.repeated_factors(ctx).unwrap(), expected);
            for (factor, k) in poly.evident_repeated_factors(ctx).unwrap() {
                assert!(poly.div_exact(ctx, &factor.pow(ctx, k as u64).unwrap()).unwrap().is_some());
                evident += 1;
            }
            let derivative = poly.derivative(ctx).unwrap();
            let common = poly.gcd(ctx, &derivative).unwrap();
            let short = Some(common).filter(|common| common.degree() <= MOST_DIVISOR_DEGREE);
            assert_eq!(short_gcd(ctx, &poly, &derivative).unwrap(), short);
            let other = random(rng, degree, 2).normalized(ctx).unwrap();
            assert_eq!(
                poly.has_divisor(ctx, &other).unwrap(),
                poly.div_exact(ctx, &other).unwrap().is_some()
            );
        });
        assert!(evident > 2);
    }
}
