//! Exact manipulation of doubles, and logarithms with a proved error.

mod compensated;

use num_bigint::BigInt;

pub(crate) use self::compensated::{CompensatedHorner, two_product, two_sum};

/// The unit roundoff: one rounding to nearest has at most this relative error, barring underflow.
pub(crate) const U: f64 = f64::EPSILON / 2.0;

/// 2^e for −1022 ≤ e ≤ 1023.
#[inline(always)]
pub(crate) const fn pow2(e: i64) -> f64 {
    debug_assert!(-1022 <= e && e <= 1023);
    f64::from_bits(((e + 1023) as u64) << 52)
}

/// 2^e, or 0 where e < −1022. `e` is at most 1023.
#[inline(always)]
pub(crate) fn pow2_or_zero(e: i64) -> f64 {
    debug_assert!(e <= 1023);
    f64::from_bits(((e.max(-1023) + 1023) as u64) << 52)
}

/// ⌊log₂|x|⌋ for a normal x.
#[inline(always)]
pub(crate) fn exponent(x: f64) -> i64 {
    (x.to_bits() >> 52 & 0x7ff) as i64 - 1023
}

/// The integers m and e with x = m·2^e and |m| < 2⁵³, for a finite x.
#[inline]
pub(crate) fn decode(x: f64) -> (i64, i64) {
    let (field, fraction) = (exponent(x) + 1023, (x.to_bits() & ((1 << 52) - 1)) as i64);
    let (m, e) = if field == 0 { (fraction, -1074) } else { (fraction | 1 << 52, field - 1075) };
    (if x.is_sign_negative() { -m } else { m }, e)
}

/// The leading 128 bits of |n|, left-aligned (0 for zero), and the bit length of n.
#[inline]
pub(crate) fn leading_bits(n: &BigInt) -> (u128, i64) {
    let mut digits = n.iter_u64_digits();
    let len = digits.len() as i64;
    let Some(top) = digits.next_back() else { return (0, 0) };
    let zeros = top.leading_zeros();
    let (second, third) = (digits.next_back().unwrap_or(0), digits.next_back().unwrap_or(0));
    let bits = (u128::from(top) << 64 | u128::from(second)) << zeros | u128::from(third) << zeros >> 64;
    (bits, 64 * len - i64::from(zeros))
}

/// (m, e) with 1/2 ≤ |m| ≤ 1 and |n − m·2^e| ≤ 1.01·U·|n|; (0, 0) for zero.
///
/// Keeping 63 bits loses under 2⁻⁶² of n, and the conversion rounds once.
#[inline]
pub(crate) fn split(n: &BigInt) -> (f64, i64) {
    let (bits, len) = leading_bits(n);
    (f64::from(crate::sign::sign_of(n)) * ((bits >> 65) as i64 as f64) * pow2(-63), len)
}

/// ([h, l], e) with 1/2 ≤ |h| < 1, |l| < 2U·|h| and |n − (h + l)·2^e| < 2⁻¹⁰⁵·|n|; zeros for zero.
#[inline]
pub(crate) fn split_in_two(n: &BigInt) -> ([f64; 2], i64) {
    let ((bits, len), sign) = (leading_bits(n), i64::from(crate::sign::sign_of(n)));
    let (high, low) = ((bits >> 75) as i64, (bits >> 22) as i64 & ((1 << 53) - 1));
    ([(sign * high) as f64 * pow2(-53), (sign * low) as f64 * pow2(-106)], len)
}

/// log₂ x for a positive normal x, with an absolute error under 2⁻⁴⁰.
///
/// With x = m·2^e, m in [3/4, 3/2) and z = (m − 1)/(m + 1), ln m = 2(z + z³/3 + …) and |z| ≤ 1/5. The terms
/// after z¹⁹ sum to under 2⁻⁵⁰, the roundings in the series to under 2⁻⁴⁸, and the last addition, whose
/// result is at most 1024, errs by at most 2⁻⁴³.
pub(crate) fn log2(x: f64) -> f64 {
    let fraction = f64::from_bits(x.to_bits() & ((1 << 52) - 1) | 1023 << 52);
    let (m, e) = if fraction < 1.5 { (fraction, exponent(x)) } else { (fraction / 2.0, exponent(x) + 1) };
    let z = (m - 1.0) / (m + 1.0);
    let series = (0..10).rev().fold(0.0, |sum, k| sum * (z * z) + 1.0 / f64::from(2 * k + 1));
    e as f64 + 2.0 * std::f64::consts::LOG2_E * z * series
}

/// log₂|n| for a nonzero n, with an error under 2⁻³⁹ + U·|result|: those of [`split`], [`log2`] and one addition.
pub(crate) fn log2_of(n: &BigInt) -> f64 {
    let (fraction, bits) = split(n);
    log2(fraction.abs()) + bits as f64
}

/// Adding and then subtracting this rounds a number under 2⁵¹ in size to a whole one.
pub(crate) const ROUNDER: f64 = 1.5 * pow2(52);

/// The Taylor coefficients of 2ˣ. Number k errs by under 3kU.
pub(crate) const EXP2_SERIES: [f64; 14] = {
    let mut series = [1.0; 14];
    let mut k = 1;
    while k < series.len() {
        series[k] = series[k - 1] * std::f64::consts::LN_2 / k as f64;
        k += 1;
    }
    series
};

/// 2ˣ for |x| ≤ 1000, with a relative error under 8U.
///
/// For a fraction up to 1/2, a = 0.35 bounds the series' argument. Horner's rule and the coefficients err by
/// U·Σ (5k + 1)·aᵏ/k! < 4U, the rest of the series is under 2⁻⁵⁷, and the sum is above 0.7.
pub(crate) fn exp2(x: f64) -> f64 {
    let whole = (x + ROUNDER) - ROUNDER;
    EXP2_SERIES.iter().rev().fold(0.0, |sum, c| sum * (x - whole) + c) * pow2(whole as i64)
}

/// ⌈log₂ n⌉, and 0 for 0.
#[inline]
pub(crate) fn ceil_log2(n: usize) -> i64 {
    i64::from(usize::BITS - n.saturating_sub(1).leading_zeros())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn log2_keeps_its_bound() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let x = (1.0 + rng.f64()) * pow2(rng.i64(-1000..1000));
            assert!((log2(x) - x.log2()).abs() < pow2(-41), "{x}");
        }
    }

    #[test]
    fn exp2_keeps_its_bound() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let x = (rng.f64() - 0.5) * pow2(rng.i64(-20..10));
            assert!((exp2(x) / x.exp2() - 1.0).abs() < 6.0 * U, "{x}");
        }
    }

    #[test]
    fn split_reads_across_limbs() {
        assert_eq!(split(&(BigInt::from(-5) << 127)), (-0.625, 130));
        assert_eq!(leading_bits(&((BigInt::from(1) << 129) + 7)), (1 << 127 | 1, 130));
        assert_eq!(split(&BigInt::ZERO), (0.0, 0));
    }
}
