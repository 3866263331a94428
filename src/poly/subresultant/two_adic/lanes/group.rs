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

/// Eight integers, as signs and absolute values in radix 2⁵².
#[derive(Default)]
pub(super) struct Group {
    pub digits: Vec<__m512i>,
    /// Bit i is set if number i is negative.
    negative: u8,
    /// No number is longer.
    pub bits: u64,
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
fn to_array(x: __m512i) -> [u64; LANES] {
    // SAFETY: both types are 64 bytes with no invalid values.
    unsafe { std::mem::transmute(x) }
}

#[inline]
fn from_array(x: [u64; LANES]) -> __m512i {
    // SAFETY: as above.
    unsafe { std::mem::transmute(x) }
}

impl Group {
    /// `buffer` is scratch space.
    #[target_feature(enable = "avx512f")]
    pub fn new(numbers: [&BigInt; LANES], buffer: &mut Vec<u64>) -> Self {
        let bits = numbers.iter().map(|n| n.bits()).max().unwrap_or(0);
        let len = radix52::len_for(bits);
        buffer.clear();
        buffer.reserve(LANES * len);
        for (i, n) in numbers.into_iter().enumerate() {
            radix52::append(buffer, n);
            buffer.resize((i + 1) * len, 0);
        }
        let digits = (0..len).map(|k| from_array(std::array::from_fn(|i| buffer[i * len + k]))).collect();
        let negative = (0..LANES).fold(0, |mask, i| mask | u8::from(numbers[i].is_negative()) << i);
        Self { digits, negative, bits }
    }

    /// Becomes the last `by` numbers of `below`, and then the first of `own`.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn moved_up(&mut self, below: &Self, own: &Self, by: usize) -> &Self {
        let places = from_array(std::array::from_fn(|i| (i + LANES - by) as u64));
        let digit = |group: &Self, k: usize| group.digits.get(k).copied().unwrap_or(zero());
        self.digits.clear();
        self.digits.resize(below.digits.len().max(own.digits.len()), zero());
        for (k, moved) in self.digits.iter_mut().enumerate() {
            *moved = _mm512_permutex2var_epi64(digit(below, k), places, digit(own, k));
        }
        (self.negative, self.bits) =
            (own.negative << by | below.negative >> (LANES - by), below.bits.max(own.bits));
        self
    }

    /// Takes the first `count` lanes of the digits as numbers in two's complement, and divides them by 2^`twos`.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn finish(&mut self, twos: u64, count: usize) {
        let (digits, used) = (&mut self.digits, u8::MAX >> (LANES - count));
        self.negative = _mm512_mask_test_epi64_mask(used, digits[digits.len() - 1], splat(1 << (BITS - 1)));
        let mut carry = zero();
        for digit in digits.iter_mut() {
            let sum = _mm512_mask_sub_epi64(*digit, self.negative, carry, *digit);
            (*digit, carry) = (_mm512_maskz_and_epi64(used, sum, splat(MASK)), _mm512_srai_epi64::<52>(sum));
        }
        if twos > 0 {
            let (whole, part) = (digits.len().min((twos / BITS) as usize), twos % BITS);
            for k in whole..digits.len() {
                let above =
                    _mm512_sllv_epi64(digits.get(k + 1).copied().unwrap_or(zero()), splat(BITS - part));
                digits[k - whole] =
                    low_digit(_mm512_or_si512(_mm512_srlv_epi64(digits[k], splat(part)), above));
            }
            digits.truncate(digits.len() - whole);
        }
        while digits.pop_if(|top| _mm512_test_epi64_mask(*top, *top) == 0).is_some() {}
        self.bits = digits.last().map_or(0, |&top| {
            BITS * (digits.len() as u64 - 1) + u64::from(_mm512_reduce_or_epi64(top).ilog2()) + 1
        });
    }

    /// Appends the first `count` numbers. `words` and `halves` are scratch space.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn append_integers(
        &self,
        integers: &mut Vec<BigInt>,
        count: usize,
        words: &mut Vec<[u64; LANES]>,
        halves: &mut Vec<[u32; 2]>,
    ) {
        let len = self.bits.div_ceil(64) as usize;
        if words.len() < len {
            words.resize(len + 32, [0; LANES]);
            halves.resize(len + 32, [0; 2]);
        }
        let digit = |k: usize| self.digits.get(k).copied().unwrap_or(zero());
        let (mut k, mut offset) = (0, 0);
        for word in &mut words[..len] {
            // A word meets up to three digits. A shift by 64 or more gives 0.
            let lowest = _mm512_srlv_epi64(digit(k), splat(offset));
            let middle = _mm512_sllv_epi64(digit(k + 1), splat(BITS - offset));
            let highest = _mm512_sllv_epi64(digit(k + 2), splat(2 * BITS - offset));
            *word = to_array(_mm512_or_si512(_mm512_or_si512(lowest, middle), highest));
            (k, offset) = if offset + 64 < 2 * BITS {
                (k + 1, offset + 64 - BITS)
            } else {
                (k + 2, offset + 64 - 2 * BITS)
            };
        }
        for lane in 0..count.min(LANES) {
            let len = words[..len].iter().rposition(|word| word[lane] != 0).map_or(0, |top| top + 1);
            for (pair, word) in halves.iter_mut().zip(&words[..len]) {
                *pair = [word[lane] as u32, (word[lane] >> 32) as u32];
            }
            let sign = if self.negative >> lane & 1 == 1 { Sign::Minus } else { Sign::Plus };
            integers.push(BigInt::from_slice(sign, halves[..len].as_flattened()));
        }
    }
}

/// Adds the group times a padded multiplier, negated if `negative`, times the radix to the power `place`. As in
/// [`radix52::Sum::add_product_at`], products of digits that fall below the units are left out, and so is what lies past
/// the columns. The columns are signed, and each changes by less than 2⁵³ for each piece of the group's digits.
#[inline]
#[target_feature(enable = "avx512f,avx512ifma")]
pub(super) fn add_product(
    columns: &mut [__m512i],
    place: i64,
    group: &Group,
    padded: &[u64],
    negative: bool,
) {
    let signs = if negative { !group.negative } else { group.negative };
    for (i, piece) in group.digits.chunks(MOST_FACTOR_DIGITS).enumerate() {
        let place = place + (i * MOST_FACTOR_DIGITS) as i64;
        let (from, to) = ((-place).max(0) as usize, (place.max(0) as usize).min(columns.len()));
        // The last carry may take one column more than the product has digits.
        let len = (piece.len() + padded.len() - 2 * PADDING + 1).saturating_sub(from).min(columns.len() - to);
        match &mut columns[to..to + len] {
            _ if padded.len() == 2 * PADDING => {}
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

/// [`radix52::Sum::extend_by_estimate`] in each lane, with the estimate in signed columns.
#[inline]
#[target_feature(enable = "avx512f")]
pub(super) fn extend_by_estimate(digits: &mut Vec<__m512i>, estimate: &mut [__m512i]) {
    let centring = _mm512_sub_epi64(splat(1 << (BITS - 1)), digits[digits.len() - 1]);
    estimate[1] = _mm512_add_epi64(estimate[1], centring);
    settle(estimate);
    digits.extend_from_slice(&estimate[2..]);
}
