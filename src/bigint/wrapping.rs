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
        let (mut limbs, mut size) = (n.iter_u64_digits(), Self::ZERO);
        for word in &mut size.0 {
            *word = limbs.next().unwrap_or(0);
        }
        size.negated_if(n.sign() == Sign::Minus)
    }

    #[inline(always)]
    fn from_word(word: u64) -> Self {
        Self(std::array::from_fn(|i| if i == 0 { word } else { 0 }))
    }

    #[inline(always)]
    fn negated_if(mut self, negate: bool) -> Self {
        let (mask, mut carry) = (u64::from(negate).wrapping_neg(), negate);
        for word in &mut self.0 {
            (*word, carry) = (*word ^ mask).overflowing_add(carry.into());
        }
        self
    }

    /// Column by column, so that the sums stay in three registers.
    #[inline(always)]
    pub fn plus_product(mut self, a: Self, b: Self) -> Self {
        let mut carry = 0u128;
        for k in 0..N {
            let (mut sum, mut overflows) = (carry + u128::from(self.0[k]), 0u64);
            for i in 0..=k {
                let (next, overflow) = sum.overflowing_add(u128::from(a.0[i]) * u128::from(b.0[k - i]));
                (sum, overflows) = (next, overflows + u64::from(overflow));
            }
            (self.0[k], carry) = (sum as u64, sum >> 64 | u128::from(overflows) << 64);
        }
        self
    }

    /// The inverse of an odd number: the digits of 1/n come one by one, each clearing a word of 1 − n·u.
    #[inline(always)]
    pub fn inverse(self) -> Self {
        let odd = self.0[0];
        let lowest = word_inverse(odd);
        let (mut rest, mut inverse) = (Self::from_word(1), Self::ZERO);
        for i in 0..N {
            inverse.0[i] = rest.0[i].wrapping_mul(lowest);
            let (mut carry, digit) = (0, inverse.0[i]);
            for j in i..N {
                let (low, high) = digit.carrying_mul(self.0[j - i], carry);
                let (word, borrow) = rest.0[j].overflowing_sub(low);
                (rest.0[j], carry) = (word, high + u64::from(borrow));
            }
        }
        inverse
    }

    /// The integer over 2^`twos`, which divides it.
    #[inline(always)]
    pub fn to_integer(self, twos: u64) -> BigInt {
        let negative = self.0[N - 1] >> 63 == 1;
        let (sign, mut words) =
            (if negative { Sign::Minus } else { Sign::Plus }, self.negated_if(negative).0);
        if twos > 0 {
            words = Self(words).shifted_down(twos).0;
        }
        let (mut halves, mut len) = ([[0; 2]; N], 0);
        for (i, &word) in words.iter().enumerate() {
            halves[i] = [word as u32, (word >> 32) as u32];
            len = if word == 0 { len } else { i + 1 };
        }
        match len {
            ..=1 => BigInt::from_biguint(sign, words[0].into()),
            _ => BigInt::from_slice(sign, halves[..len].as_flattened()),
        }
    }

    /// |n|/2^`twos`, rounded down.
    #[inline(always)]
    pub fn of_size_over(n: &BigInt, twos: u64) -> Self {
        if n.bits() > 64 * N as u64 {
            return Self::new(&(n.magnitude() >> twos).into());
        }
        Self::new(n).negated_if(n.sign() == Sign::Minus).shifted_down(twos)
    }

    /// Taken as unsigned, over 2^`twos`.
    #[inline(always)]
    fn shifted_down(self, twos: u64) -> Self {
        let word = |i: usize| u128::from(self.0.get(i + (twos / 64) as usize).copied().unwrap_or(0));
        let mut shifted = Self::ZERO;
        for (i, slot) in shifted.0.iter_mut().enumerate() {
            *slot = ((word(i + 1) << 64 | word(i)) >> (twos % 64)) as u64;
        }
        shifted
    }
}

/// The inverse of an odd number modulo 2⁶⁴. 3n xor 2 is right to five bits, and Newton's step doubles that.
#[inline(always)]
pub(super) fn word_inverse(odd: u64) -> u64 {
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
