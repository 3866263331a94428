//! A whole sum of products by AVX-512's 52-bit multipliers, with its columns in registers.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{BITS, MASK, PADDING, Product, Stack};
use crate::bigint::radix52::schoolbook::Multiplier;

/// Each row adds under 2⁵³ to a column, so this many fit a signed word with a carry.
const MOST_ROWS: usize = 1000;
/// Longer sums must check the context as they go.
const MOST_COLUMNS: usize = 8000;

/// Sets the stack's `result` to the sum in two's complement, with `len` digits. Returns false if it is not for this
/// kernel.
#[inline]
pub(super) fn sum(stack: &mut Stack, exponent: i64, len: usize) -> bool {
    if stack.rows > MOST_ROWS || len > MOST_COLUMNS || Multiplier::best() != Multiplier::Ifma {
        return false;
    }
    let columns = &mut stack.result;
    columns.resize(len.next_multiple_of(8), 0);
    // SAFETY: the features have just been detected.
    let settled = unsafe { all_columns(&stack.digits, &stack.products, exponent, columns) };
    columns.truncate(len);
    let mut carry = 0;
    for column in &mut columns[settled.min(len)..] {
        let sum = *column as i64 + carry;
        (*column, carry) = (sum as u64 & MASK, sum >> BITS);
    }
    true
}

/// Fills the signed columns, with each carry moved up once. Returns how many of the lowest are already digits, which
/// is nearly always all but the sign.
#[target_feature(enable = "avx512f,avx512ifma")]
fn all_columns(digits: &[u64], products: &[Vec<Product>; 2], exponent: i64, columns: &mut [u64]) -> usize {
    let (mut below, mut settled) = ([_mm512_setzero_si512(); 2], usize::MAX);
    for (first, part) in (0..).step_by(PADDING).zip(columns.chunks_mut(PADDING)) {
        let place = exponent + first as i64;
        let unsettled = match part.len() {
            8 => tile::<1>(digits, products, place, part, &mut below),
            16 => tile::<2>(digits, products, place, part, &mut below),
            24 => tile::<3>(digits, products, place, part, &mut below),
            _ => tile::<4>(digits, products, place, part, &mut below),
        };
        if unsettled != 0 {
            settled = settled.min(first + unsettled.trailing_zeros() as usize);
        }
    }
    settled
}

/// Fills N vectors of columns, of which the first has the weight R^`place`. `below` holds the high halves and the
/// carries of the vector before. Returns a bit for each column that is not a digit.
#[inline]
#[target_feature(enable = "avx512f,avx512ifma")]
fn tile<const N: usize>(
    digits: &[u64],
    products: &[Vec<Product>; 2],
    place: i64,
    columns: &mut [u64],
    below: &mut [__m512i; 2],
) -> u32 {
    let zero = _mm512_setzero_si512();
    let (mut low, mut high) = ([zero; N], [zero; N]);
    for (pass, products) in products.iter().rev().enumerate() {
        for &Product { short, long, short_len, long_len, exponent } in products {
            // Digit j of the short factor meets the long one from its digit `offset` − j on.
            let offset = place - exponent;
            let rows = (offset + 1 - long_len as i64).max(0)..(offset + 8 * N as i64).min(short_len as i64);
            if rows.is_empty() {
                continue;
            }
            let factors = &digits[short + rows.start as usize..short + rows.end as usize];
            let lowest = (long as i64 + offset + 1 - rows.end) as usize;
            let others = &digits[lowest..lowest + factors.len() + 8 * N - 1];
            for (&factor, others) in factors.iter().rev().zip(others.windows(8 * N)) {
                let factor = _mm512_set1_epi64(factor as i64);
                for k in 0..N {
                    // SAFETY: `others` has N vectors.
                    let others = unsafe { _mm512_loadu_epi64(others.as_ptr().add(8 * k).cast()) };
                    low[k] = _mm512_madd52lo_epu64(low[k], factor, others);
                    high[k] = _mm512_madd52hi_epu64(high[k], factor, others);
                }
            }
        }
        if pass == 0 {
            for k in 0..N {
                (low[k], high[k]) = (_mm512_sub_epi64(zero, low[k]), _mm512_sub_epi64(zero, high[k]));
            }
        }
    }
    let (mask, mut unsettled) = (_mm512_set1_epi64(MASK as i64), 0);
    for (k, vector) in columns.as_chunks_mut::<8>().0[..N].iter_mut().enumerate() {
        let sum = _mm512_add_epi64(low[k], _mm512_alignr_epi64::<7>(high[k], below[0]));
        let carries = _mm512_srai_epi64::<{ BITS as u32 }>(sum);
        let sum = _mm512_add_epi64(_mm512_and_si512(sum, mask), _mm512_alignr_epi64::<7>(carries, below[1]));
        unsettled |= u32::from(_mm512_cmpgt_epu64_mask(sum, mask)) << (8 * k);
        // SAFETY: `vector` has eight words.
        unsafe { _mm512_storeu_epi64(vector.as_mut_ptr().cast(), sum) };
        *below = [high[k], carries];
    }
    unsettled
}
