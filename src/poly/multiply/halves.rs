//! Short products of coefficients of up to two words. Each is split in halves, and a pair costs three products of words
//! (Karatsuba), whose sums are joined once for each coefficient of the result.

use num_bigint::{BigInt, Sign};

use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

const HALF_BITS: u32 = 58;
const MASK: i128 = (1 << HALF_BITS) - 1;

/// The sum of two halves is under 2⁵⁹, so this many products of them sum to under 2¹²⁶.
const MOST_TERMS: usize = 256;

/// About how many cycles [`product`] takes, for factors of these lengths with coefficients of up to `bits` bits. It is
/// infinite if they do not fit.
pub(super) fn cost(a: usize, b: usize, bits: u64) -> f64 {
    match bits <= 2 * u64::from(HALF_BITS) && a.min(b) <= MOST_TERMS {
        true => 3.5 * a as f64 * b as f64 + 90.0 * (a + b) as f64,
        false => f64::INFINITY,
    }
}

pub(super) fn product(ctx: &Context, a: &IntPoly, b: &IntPoly) -> Result<IntPoly> {
    let len = a.degree() + b.degree() + 1;
    ctx.reserve("a product of polynomials", 100.0 * len as f64)?;
    let halves = |c| {
        let c = bigint::wide(c).expect("a finite cost has coefficients of two words");
        let (low, high) = ((c & MASK) as i64, (c >> HALF_BITS) as i64);
        [low, low + high, high]
    };
    let ours: Vec<_> = a.coeffs().iter().map(halves).collect();
    let reversed: Vec<_> = b.coeffs().iter().rev().map(halves).collect();
    let mut coeffs = Vec::with_capacity(len);
    for power in 0..len {
        ctx.tick()?;
        let (mut low, mut both, mut high) = (0, 0, 0);
        let theirs = &reversed[b.degree().saturating_sub(power)..];
        for (x, y) in ours[power.saturating_sub(b.degree())..].iter().zip(theirs) {
            low += i128::from(x[0]) * i128::from(y[0]);
            both += i128::from(x[1]) * i128::from(y[1]);
            high += i128::from(x[2]) * i128::from(y[2]);
        }
        let middle = both - low - high + (low >> HALF_BITS);
        let high = high + (middle >> HALF_BITS);
        let lower = low & MASK | (middle & MASK) << HALF_BITS | high << (2 * HALF_BITS);
        let upper = high >> (128 - 2 * HALF_BITS);
        coeffs.push(integer(lower as u128, upper));
    }
    Ok(IntPoly::new(coeffs))
}

/// `lower` + `upper`·2¹²⁸.
#[inline(always)]
fn integer(lower: u128, upper: i128) -> BigInt {
    let (sign, mask) = (if upper < 0 { Sign::Minus } else { Sign::Plus }, (upper >> 127) as u128);
    let (lower, borrows) = (lower ^ mask).overflowing_sub(mask);
    let upper = (upper as u128 ^ mask).wrapping_sub(mask).wrapping_sub(borrows.into());
    if upper == 0 {
        return BigInt::from_biguint(sign, lower.into());
    }
    let words: [u32; 8] = std::array::from_fn(|i| ([lower, upper][i / 4] >> (32 * (i % 4))) as u32);
    BigInt::from_slice(sign, &words[..8 - upper.leading_zeros() as usize / 32])
}
