//! Eight long integers side by side, and their products with one multiplier.

use std::arch::x86_64::*;

use num_bigint::{BigInt, Sign};
use num_traits::Signed;

use crate::bigint::radix52::{self, BITS, MASK};
use crate::simd::LANES;

/// The zeros on each side of a multiplier's digits, which spare the loops their edge cases.
pub(super) const PADDING: usize = 8;

/// A column of a product must fit a word, which allows factors of this many digits.
const MOST_FACTOR_DIGITS: usize = 2047;

/// From this many columns on, tiles of eight beat tiles of four.
const WIDE_TILE_COLUMNS: usize = 40;

/// Eight integers, as absolute values in radix 2⁵² and signs.
#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    digits: &'a [__m512i],
    signs: Signs,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Signs {
    /// Bit i is set if number i is negative.
    negative: u8,
    /// No number is longer.
    bits: u64,
}

#[inline]
#[target_feature(enable = "avx512f")]
pub(super) fn zero() -> __m512i {
    _mm512_setzero_si512()
}

#[inline]
#[target_feature(enable = "avx512f")]
fn splat(word: u64) -> __m512i {
    _mm512_set1_epi64(word as i64)
}

#[inline]
#[target_feature(enable = "avx512f")]
fn low_digit(x: __m512i) -> __m512i {
    _mm512_and_si512(x, splat(MASK))
}

#[inline]
fn lanes_of(x: &__m512i) -> &[u64; LANES] {
    // SAFETY: both types are 64 bytes with no invalid values, and a vector is the more aligned.
    unsafe { &*std::ptr::from_ref(x).cast() }
}

#[inline]
fn from_array(x: [u64; LANES]) -> __m512i {
    // SAFETY: as above.
    unsafe { std::mem::transmute(x) }
}

/// Writes the numbers' digits to a slot. `buffer` is scratch space.
#[target_feature(enable = "avx512f")]
pub(super) fn pack(numbers: [&BigInt; LANES], slot: &mut [__m512i], buffer: &mut Vec<u64>) -> Signs {
    let bits = numbers.iter().map(|n| n.bits()).max().unwrap_or(0);
    let len = radix52::len_for(bits);
    buffer.clear();
    for (i, n) in numbers.into_iter().enumerate() {
        radix52::append(buffer, n);
        buffer.resize((i + 1) * len, 0);
    }
    for (k, digit) in slot[..len].iter_mut().enumerate() {
        *digit = from_array(std::array::from_fn(|i| buffer[i * len + k]));
    }
    Signs { negative: (0..LANES).fold(0, |mask, i| mask | u8::from(numbers[i].is_negative()) << i), bits }
}

/// Turns the first `count` lanes from two's complement into absolute values over 2^`twos`, and clears the others.
#[inline]
#[target_feature(enable = "avx512f")]
pub(super) fn finish(digits: &mut [__m512i], twos: u64, count: usize) -> Signs {
    let used = u8::MAX >> (LANES - count);
    let negative = _mm512_mask_test_epi64_mask(used, digits[digits.len() - 1], splat(1 << (BITS - 1)));
    let mut carry = zero();
    for digit in digits.iter_mut() {
        let sum = _mm512_mask_sub_epi64(*digit, negative, carry, *digit);
        (*digit, carry) = (_mm512_maskz_and_epi64(used, sum, splat(MASK)), _mm512_srai_epi64::<52>(sum));
    }
    let (whole, part) = (digits.len().min((twos / BITS) as usize), twos % BITS);
    for k in (whole..digits.len()).take_while(|_| twos > 0) {
        let above = _mm512_sllv_epi64(digits.get(k + 1).copied().unwrap_or(zero()), splat(BITS - part));
        digits[k - whole] = low_digit(_mm512_or_si512(_mm512_srlv_epi64(digits[k], splat(part)), above));
    }
    let mut len = digits.len() - whole;
    while len > 0 && _mm512_test_epi64_mask(digits[len - 1], digits[len - 1]) == 0 {
        len -= 1;
    }
    let top_bits = if len == 0 { 0 } else { _mm512_reduce_or_epi64(digits[len - 1]).ilog2() + 1 };
    Signs { negative, bits: BITS * len.saturating_sub(1) as u64 + u64::from(top_bits) }
}

impl<'a> Group<'a> {
    pub const ZERO: Self = Self { digits: &[], signs: Signs { negative: 0, bits: 0 } };

    /// The group whose digits start a slot.
    #[inline]
    pub fn new(slot: &'a [__m512i], signs: Signs) -> Self {
        Self { digits: &slot[..radix52::len_for(signs.bits)], signs }
    }

    pub fn bits(self) -> u64 {
        self.signs.bits
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    fn digit(self, k: usize) -> __m512i {
        self.digits.get(k).copied().unwrap_or(zero())
    }

    /// The last `by` numbers of `below` and then the first of these, in a slot.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn moved_up<'b>(self, below: Self, by: usize, slot: &'b mut [__m512i]) -> Group<'b> {
        let places = _mm512_add_epi64(from_array([0, 1, 2, 3, 4, 5, 6, 7]), splat((LANES - by) as u64));
        for (k, moved) in slot[..below.digits.len().max(self.digits.len())].iter_mut().enumerate() {
            *moved = _mm512_permutex2var_epi64(below.digit(k), places, self.digit(k));
        }
        let negative = self.signs.negative << by | below.signs.negative >> (LANES - by);
        Group::new(slot, Signs { negative, bits: self.bits().max(below.bits()) })
    }

    /// Appends the first `count` numbers. `words` and `halves` are scratch space.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn append_integers(
        self,
        integers: &mut Vec<BigInt>,
        count: usize,
        words: &mut [__m512i],
        halves: &mut [[u32; 2]],
    ) {
        let words = &mut words[..self.bits().div_ceil(64) as usize];
        let (mut k, mut offset) = (0, 0);
        for word in words.iter_mut() {
            // A word meets up to three digits. A shift by 64 or more gives 0.
            let lowest = _mm512_srlv_epi64(self.digit(k), splat(offset));
            let middle = _mm512_sllv_epi64(self.digit(k + 1), splat(BITS - offset));
            let highest = _mm512_sllv_epi64(self.digit(k + 2), splat(2 * BITS - offset));
            *word = _mm512_or_si512(_mm512_or_si512(lowest, middle), highest);
            (k, offset) = (k + ((offset + 64) / BITS) as usize, (offset + 64) % BITS);
        }
        for lane in 0..count.min(LANES) {
            let len = words.iter().rposition(|word| lanes_of(word)[lane] != 0).map_or(0, |top| top + 1);
            for (pair, word) in halves.iter_mut().zip(&words[..len]) {
                *pair = [lanes_of(word)[lane] as u32, (lanes_of(word)[lane] >> 32) as u32];
            }
            let sign = if self.signs.negative >> lane & 1 == 1 { Sign::Minus } else { Sign::Plus };
            integers.push(BigInt::from_slice(sign, halves[..len].as_flattened()));
        }
    }
}

/// Adds the group times a multiplier, which is padded or empty, negated if `negative`, times the radix to the power `place`. As in
/// [`radix52::Sum::add_product_at`], products of digits that fall below the units are left out, and so is what lies past
/// the columns. The columns are signed, and each changes by less than 2⁵³ for each piece of the group's digits.
#[inline]
#[target_feature(enable = "avx512f,avx512ifma")]
pub(super) fn add_product(
    columns: &mut [__m512i],
    place: i64,
    group: Group<'_>,
    padded: &[u64],
    negative: bool,
) {
    if padded.is_empty() {
        return;
    }
    let signs = if negative { !group.signs.negative } else { group.signs.negative };
    for (i, piece) in group.digits.chunks(MOST_FACTOR_DIGITS).enumerate() {
        let place = place + (i * MOST_FACTOR_DIGITS) as i64;
        let (from, to) = ((-place).max(0) as usize, (place.max(0) as usize).min(columns.len()));
        // The last carry may take one column more than the product has digits.
        let len = (piece.len() + padded.len() - 2 * PADDING + 1).saturating_sub(from).min(columns.len() - to);
        match &mut columns[to..to + len] {
            columns if len < WIDE_TILE_COLUMNS => add_tiles::<4>(columns, from, piece, padded, signs),
            columns => add_tiles::<8>(columns, from, piece, padded, signs),
        }
    }
}

/// Adds the columns of a product from column `from` on, N at a time. A column has at most 2047 low halves and as many
/// high ones, so its sum fits a word.
#[inline]
#[target_feature(enable = "avx512f,avx512ifma")]
fn add_tiles<const N: usize>(
    columns: &mut [__m512i],
    from: usize,
    digits: &[__m512i],
    padded: &[u64],
    signs: u8,
) {
    let multiplier_len = padded.len() - 2 * PADDING;
    let (mut high_below, mut carry) = (zero(), zero());
    for (t, tile) in columns.chunks_mut(N).enumerate() {
        let first = from + t * N;
        let (mut low, mut high) = ([zero(); N], [zero(); N]);
        let (start, end) = ((first + 1).saturating_sub(multiplier_len), digits.len().min(first + tile.len()));
        if start < end {
            // Digit i meets the multiplier's digits from first − i on.
            let windows = padded[PADDING + first + 1 - end..PADDING + first - start + N].array_windows::<N>();
            for (&digit, window) in digits[start..end].iter().rev().zip(windows) {
                for k in 0..N {
                    low[k] = _mm512_madd52lo_epu64(low[k], digit, splat(window[k]));
                    high[k] = _mm512_madd52hi_epu64(high[k], digit, splat(window[k]));
                }
            }
        }
        for k in 0..N {
            let sum = _mm512_add_epi64(low[k], high_below);
            let part = _mm512_add_epi64(low_digit(sum), carry);
            (high_below, carry) = (high[k], _mm512_srli_epi64::<52>(sum));
            if let Some(column) = tile.get_mut(k) {
                *column = _mm512_mask_sub_epi64(_mm512_add_epi64(*column, part), signs, *column, part);
            }
        }
    }
}

/// Turns signed columns into digits, modulo the radix to the power of their number.
#[inline]
#[target_feature(enable = "avx512f")]
pub(super) fn settle(columns: &mut [__m512i]) {
    let mut carry = zero();
    for column in columns {
        let sum = _mm512_add_epi64(*column, carry);
        (*column, carry) = (low_digit(sum), _mm512_srai_epi64::<52>(sum));
    }
}

/// [`radix52::Sum::extend_by_estimate`] in each lane, from the first `known` digits and an estimate in signed columns.
#[inline]
#[target_feature(enable = "avx512f")]
pub(super) fn extend_by_estimate(digits: &mut [__m512i], known: usize, estimate: &mut [__m512i]) {
    let centring = _mm512_sub_epi64(splat(1 << (BITS - 1)), digits[known - 1]);
    estimate[1] = _mm512_add_epi64(estimate[1], centring);
    settle(estimate);
    digits[known..].copy_from_slice(&estimate[2..]);
}
