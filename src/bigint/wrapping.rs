//! Integers modulo 2⁶⁴ᴺ, in machine words.

use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::{BigInt, Sign};

/// Two's complement, least significant word first.
#[derive(Clone, Copy)]
pub(crate) struct WrappingInt<const N: usize>([u64; N]);

impl<const N: usize> WrappingInt<N> {
    pub const ZERO: Self = Self([0; N]);

    #[inline(always)]
    pub fn new(n: &BigInt) -> Self {
        Self::of_size(n).negated_if(n.sign() == Sign::Minus)
    }

    #[inline(always)]
    fn of_size(n: &BigInt) -> Self {
        let (mut limbs, mut size) = (n.iter_u64_digits(), Self::ZERO);
        for word in &mut size.0 {
            *word = limbs.next().unwrap_or(0);
        }
        size
    }

    #[inline(always)]
    pub fn negated_if(mut self, negate: bool) -> Self {
        let (mask, mut carry) = (u64::from(negate).wrapping_neg(), negate);
        for word in &mut self.0 {
            (*word, carry) = (*word ^ mask).overflowing_add(carry.into());
        }
        self
    }

    /// Column by column, so that the sums stay in registers.
    #[inline(always)]
    pub fn plus_product(mut self, a: Self, b: Self) -> Self {
        let mut carry = 0;
        for k in 0..N {
            let (low, high) = column(&a, &b, k, k + 1, carry + u128::from(self.0[k]));
            (self.0[k], carry) = (low as u64, high + (low >> 64));
        }
        self
    }

    /// The quotient by an odd number (Hensel). Each of its words is the one that makes a column of the product right.
    #[inline(always)]
    pub fn over(mut self, odd: &Self) -> Self {
        let (inverse, mut carry) = (word_inverse(odd.0[0]), 0);
        for k in 0..N {
            let (low, high) = column(&self, odd, k, k, 0);
            self.0[k] = self.0[k].wrapping_sub((low + carry) as u64).wrapping_mul(inverse);
            let last = u128::from(self.0[k]) * u128::from(odd.0[0]);
            carry = high + (last >> 64) + ((low + carry + u128::from(last as u64)) >> 64);
        }
        self
    }

    /// Times 2^`twos`.
    #[inline(always)]
    pub fn shifted_up(mut self, twos: u64) -> Self {
        if twos >= 64 {
            let whole = (twos / 64) as usize;
            self = Self(std::array::from_fn(|i| i.checked_sub(whole).map_or(0, |from| self.0[from])));
        }
        let mut below = 0;
        for word in &mut self.0 {
            (*word, below) =
                (((u128::from(*word) << 64 | u128::from(below)) << (twos % 64) >> 64) as u64, *word);
        }
        self
    }

    /// The 64 bits from bit `start` on.
    #[inline(always)]
    pub fn bits_from(&self, start: u64) -> u64 {
        let word = |i: usize| u128::from(self.0.get(i + (start / 64) as usize).copied().unwrap_or(0));
        ((word(1) << 64 | word(0)) >> (start % 64)) as u64
    }

    /// The integer over 2^`twos`, which divides it.
    #[inline(always)]
    pub fn to_integer(self, twos: u64) -> BigInt {
        let negative = self.0[N - 1] >> 63 == 1;
        // Signs and twos are random, so they take no branch.
        let sign = std::hint::select_unpredictable(negative, Sign::Minus, Sign::Plus);
        let words = self.negated_if(negative).shifted_down(twos).0;
        let (mut halves, mut len) = ([[0; 2]; N], 0);
        for (i, &word) in words.iter().enumerate() {
            halves[i] = [word as u32, (word >> 32) as u32];
            len = if word == 0 { len } else { i + 1 };
        }
        match len {
            ..=1 => BigInt::from_biguint(sign, words[0].into()),
            2 => BigInt::from_biguint(
                sign,
                (u128::from(words[N.min(2) - 1]) << 64 | u128::from(words[0])).into(),
            ),
            _ => BigInt::from_slice(sign, halves[..len].as_flattened()),
        }
    }

    /// |n|/2^`twos`, rounded down.
    #[inline(always)]
    pub fn of_size_over(n: &BigInt, twos: u64) -> Self {
        if n.bits() > 64 * N as u64 {
            return Self::new(&(n.magnitude() >> twos).into());
        }
        Self::of_size(n).shifted_down(twos)
    }

    /// Taken as unsigned, over 2^`twos`.
    #[inline(always)]
    fn shifted_down(mut self, twos: u64) -> Self {
        if twos >= 64 {
            return Self(std::array::from_fn(|i| self.bits_from(64 * i as u64 + twos)));
        }
        let mut above = 0;
        for word in self.0.iter_mut().rev() {
            (*word, above) = (((u128::from(above) << 64 | u128::from(*word)) >> (twos % 64)) as u64, *word);
        }
        self
    }
}

/// The first `count` products of column k: the sum of their low words and `start`, and that of their high words.
#[inline(always)]
fn column<const N: usize>(
    a: &WrappingInt<N>,
    b: &WrappingInt<N>,
    k: usize,
    count: usize,
    start: u128,
) -> (u128, u128) {
    let (mut low, mut high) = (start, 0);
    for i in 0..count {
        let product = u128::from(a.0[i]) * u128::from(b.0[k - i]);
        (low, high) = (low + u128::from(product as u64), high + (product >> 64));
    }
    (low, high)
}

/// The inverse of an odd number modulo 2⁶⁴. 3n xor 2 is right to five bits, and Newton's step doubles that.
#[inline(always)]
pub(crate) fn word_inverse(odd: u64) -> u64 {
    (0..4).fold(odd.wrapping_mul(3) ^ 2, |u, _| u.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(u))))
}

impl<const N: usize> Add for WrappingInt<N> {
    type Output = Self;
    #[inline(always)]
    fn add(mut self, other: Self) -> Self {
        let mut carry = false;
        for (word, other) in self.0.iter_mut().zip(other.0) {
            (*word, carry) = word.carrying_add(other, carry);
        }
        self
    }
}

impl<const N: usize> Neg for WrappingInt<N> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.negated_if(true)
    }
}

impl<const N: usize> Sub for WrappingInt<N> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<const N: usize> Mul for WrappingInt<N> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::ZERO.plus_product(self, other)
    }
}
