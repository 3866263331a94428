//! Columns of products by AVX-512's 52-bit multipliers.

use std::arch::x86_64::*;

#[target_feature(enable = "avx512f,avx512ifma,bmi2")]
pub(super) fn add_product(columns: &mut [u64], from: usize, short: &[u64], long: &[u64]) {
    let len = (from + columns.len()).min(short.len() + long.len());
    let (mut first, mut high) = (from, _mm512_setzero_si512());
    while first < len {
        let part = &mut columns[first - from..len - from];
        high = match part.len() {
            ..=8 => tile::<1>(part, first, short, long, high),
            9..=16 => tile::<2>(part, first, short, long, high),
            17..=24 => tile::<3>(part, first, short, long, high),
            _ => tile::<4>(part, first, short, long, high),
        };
        first += 32;
    }
}

/// The lanes, of 32, that fall within a slice of `len` entries when lane 0 is at `start`.
#[inline(always)]
fn within(start: isize, len: usize) -> u64 {
    let below = |end: isize| (1u64 << end.clamp(0, 32)) - 1;
    below(len as isize - start) & !below(-start)
}

/// Adds to N vectors of columns, from column `first` on. The high halves of the products belong one column
/// further up: those of the vector below come in, and those of the last vector go out.
#[inline]
#[target_feature(enable = "avx512f,avx512ifma,bmi2")]
fn tile<const N: usize>(
    columns: &mut [u64],
    first: usize,
    short: &[u64],
    long: &[u64],
    mut below: __m512i,
) -> __m512i {
    let (mut low, mut high) = ([_mm512_setzero_si512(); N], [_mm512_setzero_si512(); N]);
    let end = short.len().min(first + columns.len().min(8 * N));
    let mut j = (first + 1).saturating_sub(long.len());
    // Past digit `first` of the short factor, the lower vectors drop out one by one.
    macro_rules! rows {
        ($($skipped:literal)*) => {$(
            while $skipped < N && j < end.min(first + 8 * ($skipped + 1)) {
                let (start, digit) = (first as isize - j as isize, _mm512_set1_epi64(short[j] as i64));
                let from = long.as_ptr().wrapping_offset(start).cast::<i64>();
                if start >= 0 && start as usize + 8 * N <= long.len() {
                    for k in 0..N {
                        // SAFETY: the condition above puts all N vectors within `long`.
                        let digits = unsafe { _mm512_loadu_epi64(from.add(8 * k)) };
                        low[k] = _mm512_madd52lo_epu64(low[k], digit, digits);
                        high[k] = _mm512_madd52hi_epu64(high[k], digit, digits);
                    }
                } else {
                    let mask = within(start, long.len());
                    for k in $skipped..N {
                        let (mask, at) = ((mask >> (8 * k)) as u8, from.wrapping_add(8 * k));
                        // SAFETY: the mask leaves only lanes within `long`, and the others are not read.
                        let digits = unsafe { _mm512_maskz_loadu_epi64(mask, at) };
                        low[k] = _mm512_madd52lo_epu64(low[k], digit, digits);
                        high[k] = _mm512_madd52hi_epu64(high[k], digit, digits);
                    }
                }
                j += 1;
            }
        )*};
    }
    rows!(0 1 2 3);
    let mask = within(0, columns.len());
    for k in 0..N {
        let sum = _mm512_add_epi64(low[k], _mm512_alignr_epi64::<7>(high[k], below));
        let (at, mask) = (columns.as_mut_ptr().wrapping_add(8 * k).cast::<i64>(), (mask >> (8 * k)) as u8);
        // SAFETY: the mask leaves only lanes within `columns`, and the others are not touched.
        unsafe {
            _mm512_mask_storeu_epi64(at, mask, _mm512_add_epi64(sum, _mm512_maskz_loadu_epi64(mask, at)))
        };
        below = high[k];
    }
    below
}
