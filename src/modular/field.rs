//! Integers modulo an odd number p below 2⁵⁰, held exactly in doubles.
//!
//! A *reduced* residue has |a| ≤ p/2 + 1 and |a| < p, so it is 0 exactly when p divides it.

use num_bigint::{BigInt, Sign};

use crate::context::Context;
use crate::error::Result;
use crate::float::{ROUNDER, pow2};
use crate::simd::{LANES, Lanes};

/// The integers modulo p. It is a field if p is prime; a power of a prime serves wherever only units are
/// inverted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Field {
    p: f64,
    reciprocal: f64,
    is_word_prime: bool,
}

impl Field {
    pub const BITS: u32 = 50;

    pub fn new(p: u64) -> Self {
        debug_assert!(p % 2 == 1 && p <= (1 << Self::BITS) - (1 << 25));
        Self { p: p as i64 as f64, reciprocal: 1.0 / p as i64 as f64, is_word_prime: false }
    }

    /// The field of a word prime, which has the roots of unity for transforms.
    pub(super) fn of_word_prime(p: u64) -> Self {
        Self { is_word_prime: true, ..Self::new(p) }
    }

    pub(super) fn is_word_prime(self) -> bool {
        self.is_word_prime
    }

    #[inline(always)]
    pub fn modulus(self) -> u64 {
        self.p as i64 as u64
    }

    /// Whether a residue and `terms` products of residues sum exactly, to less than 2⁵², with no reduction.
    #[inline(always)]
    pub fn sums_exactly(self, terms: usize) -> bool {
        (terms + 1) as f64 * self.p * self.p < pow2(52)
    }

    /// The most terms for which [`Self::sums_exactly`] holds, or a little less.
    #[inline(always)]
    pub fn exact_terms(self) -> usize {
        ((1 << 52) / self.modulus().pow(2)).min(1 << 24) as usize - 1
    }

    /// The greatest modulus, or a little less, that sums this many terms exactly.
    pub fn widest_exact(terms: usize) -> u64 {
        (((1u64 << 52) - 1) / (terms as u64 + 1)).isqrt()
    }

    /// The quotient that [`Self::reduce`] takes away, and what it leaves.
    #[inline(always)]
    pub fn split(self, x: f64) -> (f64, f64) {
        let quotient = x.mul_add(self.reciprocal, ROUNDER) - ROUNDER;
        (quotient, quotient.mul_add(-self.p, x))
    }

    /// Reduces an integer with |x| ≤ 2⁵³ and |x/p| < 2⁵¹.
    ///
    /// The reciprocal errs by under 2⁻⁵³ of itself, so the quotient is within 1/2 + |x/p|·2⁻⁵³ of x/p. The
    /// remainder is then an integer of at most p/2 + 1, which the fused operation gives exactly.
    #[inline(always)]
    pub fn reduce(self, x: f64) -> f64 {
        (ROUNDER - x.mul_add(self.reciprocal, ROUNDER)).mul_add(self.p, x)
    }

    /// The reduced product of two reduced residues: see [`Wide::mul`].
    #[inline(always)]
    pub fn mul(self, a: f64, b: f64) -> f64 {
        let high = a * b;
        self.reduce(self.reduce(high) + a.mul_add(b, -high))
    }

    #[inline(always)]
    pub fn pow(self, mut base: f64, mut exponent: u64) -> f64 {
        let mut power = 1.0;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            (base, exponent) = (self.mul(base, base), exponent >> 1);
        }
        power
    }

    /// The inverse of a unit.
    pub fn inverse(self, a: f64) -> f64 {
        if a.abs() == 1.0 {
            return a;
        }
        let (mut r, mut next_r, mut t, mut next_t) = (self.modulus(), self.unsigned(a), 0i64, 1i64);
        while next_r > 1 {
            (r, next_r, t, next_t) = (next_r, r % next_r, next_t, t - (r / next_r) as i64 * next_t);
        }
        debug_assert_eq!(next_r, 1);
        next_t as f64
    }

    /// A reduced residue as a number from 0 to p − 1.
    #[inline(always)]
    pub fn unsigned(self, a: f64) -> u64 {
        let a = a as i64;
        (a + (a >> 63 & self.p as i64)) as u64
    }

    /// A number from 0 to p − 1, negated if the sign says so, as a reduced residue.
    #[inline(always)]
    fn signed(self, sign: Sign, a: u64) -> f64 {
        let (a, p) = (a as i64, self.p as i64);
        let a = a - (p & (p - 2 * a) >> 63);
        (if sign == Sign::Minus { -a } else { a }) as f64
    }

    pub fn residue(self, n: &BigInt) -> f64 {
        self.residue_with(&mut Vec::new(), n)
    }

    pub fn residues(self, ctx: &Context, numbers: &[BigInt]) -> Result<Vec<f64>> {
        ctx.reserve("a polynomial modulo a prime", 8.0 * numbers.len() as f64)?;
        let (mut residues, mut powers, mut work) = (Vec::with_capacity(numbers.len() + LANES), Vec::new(), 0);
        let half = self.modulus() / 2;
        for n in numbers {
            let mut limbs = n.iter_u64_digits();
            work += 1 + limbs.len();
            if work >> 16 > 0 {
                work = 0;
                ctx.check()?;
            }
            residues.push(match limbs.next().unwrap_or(0) {
                size if size <= half && limbs.len() == 0 => {
                    let mask = -i64::from(n.sign() == Sign::Minus);
                    ((size as i64 ^ mask) - mask) as f64
                }
                _ => self.residue_with(&mut powers, n),
            });
        }
        Ok(residues)
    }

    /// Horner's rule over blocks of limbs. `powers` keeps the residues of 2⁶⁴ⁱ from one call to the next.
    #[inline(always)]
    fn residue_with(self, powers: &mut Vec<u64>, n: &BigInt) -> f64 {
        const BLOCK: usize = 32;
        let (mut limbs, p) = (n.iter_u64_digits().rev(), self.modulus());
        let mut rest = limbs.next().unwrap_or(0);
        if limbs.len() == 0 && rest >= p {
            rest %= p;
        }
        while limbs.len() > 0 {
            let len = limbs.len().min(BLOCK);
            while powers.len() <= len {
                powers.push(
                    powers.last().map_or(1, |&power| ((u128::from(power) << 64) % u128::from(p)) as u64),
                );
            }
            // Each term is below 2¹¹⁴.
            let mut sum = u128::from(rest) * u128::from(powers[len]);
            for &power in powers[..len].iter().rev() {
                sum += u128::from(limbs.next().unwrap_or(0)) * u128::from(power);
            }
            rest = (sum % u128::from(p)) as u64;
        }
        self.signed(n.sign(), rest)
    }

    #[inline(always)]
    pub fn wide<V: Lanes>(self) -> Wide<V> {
        Wide { p: V::splat(self.p), reciprocal: V::splat(self.reciprocal) }
    }
}

/// A [`Field`] on every lane.
#[derive(Clone, Copy)]
pub(crate) struct Wide<V> {
    p: V,
    reciprocal: V,
}

impl<V: Lanes> Wide<V> {
    /// A modulus of its own for each lane.
    #[inline(always)]
    pub fn of_each(moduli: [f64; LANES]) -> Self {
        let p = V::from_array(moduli);
        Self { p, reciprocal: V::splat(1.0) / p }
    }

    /// As [`Field::split`].
    #[inline(always)]
    pub fn split(self, x: V) -> (V, V) {
        let quotient = x.mul_add(self.reciprocal, V::splat(ROUNDER)) - V::splat(ROUNDER);
        (quotient, quotient.mul_add(V::splat(0.0) - self.p, x))
    }

    /// As [`Field::reduce`].
    #[inline(always)]
    pub fn reduce(self, x: V) -> V {
        (V::splat(ROUNDER) - x.mul_add(self.reciprocal, V::splat(ROUNDER))).mul_add(self.p, x)
    }

    /// A number congruent to a·b, of size at most p/2 + |ab|·2⁻⁵², for |ab| < 2⁵¹·p. That is 9p/16 + 1 for
    /// reduced factors, and p at worst.
    ///
    /// ab = high + low exactly, with |low| ≤ |ab|·2⁻⁵³. As in [`Field::reduce`], `high` leaves a remainder of
    /// at most p/2 + |ab|·2⁻⁵³. Both are integers below 2⁵¹, so they and their sum are exact.
    #[inline(always)]
    pub fn mul(self, a: V, b: V) -> V {
        let high = a * b;
        self.reduce(high) + a.mul_add(b, V::splat(0.0) - high)
    }
}

/// A sum of up to eight products of reduced residues for 2²⁰ < p ≤ 2⁵⁰ − 2²⁵, with one reduction for all.
///
/// The products sum to less than 2¹⁰¹·(1 − 2⁻²⁴) in size, so `high` stays between 2¹⁰² and 2¹⁰³, where doubles are 2⁵⁰
/// apart. What each addition rounds off is an integer of at most 2⁴⁹, which a fused operation finds exactly, and
/// `low` sums those exactly.
#[derive(Clone, Copy)]
pub(crate) struct Products<V> {
    high: V,
    low: V,
}

impl<V: Lanes> Products<V> {
    const OFFSET: f64 = 1.5 * pow2(102);

    /// Starts from a reduced residue.
    #[inline(always)]
    pub fn new(start: V) -> Self {
        Self { high: V::splat(Self::OFFSET), low: start }
    }

    #[inline(always)]
    pub fn plus(self, a: V, b: V) -> Self {
        let high = a.mul_add(b, self.high);
        Self { high, low: self.low + a.mul_add(b, self.high - high) }
    }

    /// The high part is under 2p² + 2⁵², so its quotient by a p above 2²⁰ is below 2⁵¹. It leaves at most p/2 + 2⁴⁸,
    /// which with `low` is under 2⁵³.
    #[inline(always)]
    pub fn reduced(self, field: Wide<V>) -> V {
        field.reduce(field.reduce(self.high - V::splat(Self::OFFSET)) + self.low)
    }
}
