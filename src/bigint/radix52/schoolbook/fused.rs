//! Columns of products by AVX2's fused multiply-adds, which split a product of digits exactly.
//!
//! With R = 2⁵² and digits a and b under R, the sum R² + a·b is under 2R² − R, where doubles are R apart. Within a
//! call rounding is to nearest. So the sum becomes R² + H·R, with H < R − 1, and L = a·b − H·R is at most R/2 in size.
//! Taking R² − 1.5R from that leaves (H + 1.5)·R, which has 53 bits, and taking a·b from this leaves 1.5R − L, an
//! integer between R and 2R. Neither is rounded.
//! Within a binade and at its upper end, a double's bits rise by one with each step, so sums of the two doubles'
//! bits give the sums of H and of L.

use std::arch::x86_64::*;
use std::mem::MaybeUninit;

use crate::bigint::radix52::{BITS, MASK};

/// Shorter factors are not worth turning into doubles.
pub(super) const LEAST_DIGITS: usize = 6;

const R: f64 = (1u64 << BITS) as f64;
/// The digits of the shorter factor, and the columns, that are worked on at a time.
const ROWS: usize = 128;
const WINDOW: usize = 20 * TILE;
/// The columns in the widest tile.
const TILE: usize = 12;

#[target_feature(enable = "avx2,fma,bmi2")]
pub(super) fn add_product(columns: &mut [u64], from: usize, short: &[u64], long: &[u64]) {
    let mut row_space = [MaybeUninit::uninit(); ROWS];
    let mut window_space = [MaybeUninit::uninit(); WINDOW + ROWS + 3 * TILE];
    for (piece, short) in short.chunks(ROWS).enumerate() {
        // From here on, columns are numbered from that of the piece's lowest digit.
        let Some(columns) = columns.get_mut((piece * ROWS).saturating_sub(from)..) else { break };
        let from = from.saturating_sub(piece * ROWS);
        let len = (short.len() + long.len()).saturating_sub(from).min(columns.len());
        let (rows, mut below) = (padded(&mut row_space, short, 0), _mm256_setzero_si256());
        for (i, columns) in columns[..len].chunks_mut(WINDOW).enumerate() {
            let first = from + i * WINDOW;
            let lowest = (first + 1).saturating_sub(rows.len());
            let digits = &long[lowest..long.len().min(first + columns.len())];
            let operands = Operands { rows, digits: padded(&mut window_space, digits, TILE), lowest };
            for (j, columns) in columns.chunks_mut(TILE).enumerate() {
                let first = first + j * TILE;
                below = match columns.len() {
                    ..=4 => operands.tile::<1>(columns, first, below),
                    5..=8 => operands.tile::<2>(columns, first, below),
                    _ => operands.tile::<3>(columns, first, below),
                };
            }
        }
    }
}

/// The digits as doubles, with `zeros` zeros on either side.
#[inline(always)]
fn padded<'a>(space: &'a mut [MaybeUninit<f64>], digits: &[u64], zeros: usize) -> &'a [f64] {
    let space = &mut space[..digits.len() + 2 * zeros];
    space[..zeros].fill(MaybeUninit::new(0.0));
    for (slot, digit) in space[zeros..].iter_mut().zip(digits) {
        slot.write(f64::from_bits(R.to_bits() | digit) - R);
    }
    space[zeros + digits.len()..][..zeros].fill(MaybeUninit::new(0.0));
    // SAFETY: the three parts have just been written.
    unsafe { space.assume_init_ref() }
}

struct Operands<'a> {
    rows: &'a [f64],
    /// The longer factor from digit `lowest` on, between two tiles of zeros.
    digits: &'a [f64],
    lowest: usize,
}

impl Operands<'_> {
    /// Adds to N vectors of columns, from column `first` on. The high halves of the products belong one column
    /// further up: lane 0 of `below` comes in, and that of the result goes out.
    #[inline]
    #[target_feature(enable = "avx2,fma,bmi2")]
    fn tile<const N: usize>(&self, columns: &mut [u64], first: usize, mut below: __m256i) -> __m256i {
        let start = (first + 1).saturating_sub(self.lowest + self.digits.len() - 2 * TILE);
        let end = self.rows.len().min(first + columns.len()).max(start);
        let digits = &self.digits[TILE + first + 1 - end - self.lowest..][..end - start + 4 * N - 1];
        // These starts cancel the bits of R² and of 1.5R, and move R for each row from the high sum to the low,
        // which keeps that positive.
        let for_each_row = |bits: u64| _mm256_set1_epi64x(bits.wrapping_mul((end - start) as u64) as i64);
        let mut low = [for_each_row((1.5 * R).to_bits() + (1 << BITS)); N];
        let mut high = [for_each_row(!(R * R).to_bits()); N];
        for (&row, digits) in self.rows[start..end].iter().rev().zip(digits.windows(4 * N)) {
            let row = _mm256_set1_pd(row);
            for k in 0..N {
                // SAFETY: `digits` has N vectors.
                let digits = unsafe { _mm256_loadu_pd(digits.as_ptr().add(4 * k)) };
                let upper = _mm256_fmadd_pd(row, digits, _mm256_set1_pd(R * R));
                let lower =
                    _mm256_fnmadd_pd(row, digits, _mm256_sub_pd(upper, _mm256_set1_pd(R * R - 1.5 * R)));
                high[k] = _mm256_add_epi64(high[k], _mm256_castpd_si256(upper));
                low[k] = _mm256_sub_epi64(low[k], _mm256_castpd_si256(lower));
            }
        }
        for k in 0..N {
            let carries = _mm256_add_epi64(high[k], _mm256_srli_epi64::<{ BITS as i32 }>(low[k]));
            let turned = _mm256_permute4x64_epi64::<0b10_01_00_11>(carries);
            let remainders = _mm256_and_si256(low[k], _mm256_set1_epi64x(MASK as i64));
            let sums = _mm256_add_epi64(remainders, _mm256_blend_epi32::<0b11>(turned, below));
            // SAFETY: a vector is four integers.
            let sums = unsafe { std::mem::transmute::<__m256i, [u64; 4]>(sums) };
            match columns[4 * k..].first_chunk_mut::<4>() {
                Some(whole) => *whole = std::array::from_fn(|lane| whole[lane] + sums[lane]),
                None => columns[4 * k..].iter_mut().zip(sums).for_each(|(column, sum)| *column += sum),
            }
            below = turned;
        }
        below
    }
}
