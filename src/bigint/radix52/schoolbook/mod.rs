//! The schoolbook product of two numbers in radix 2⁵², summed by columns with no carries.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod fused;
#[cfg(target_arch = "x86_64")]
mod ifma;

use super::{BITS, MASK};
#[cfg(target_arch = "x86_64")]
use crate::simd::Isa;

/// What multiplies digits on this processor.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
pub(super) enum Multiplier {
    Scalar,
    Fused,
    Ifma,
}

impl Multiplier {
    #[inline]
    pub fn best() -> Self {
        #[cfg(target_arch = "x86_64")]
        {
            let isa = Isa::best();
            if isa.has_avx512() && std::arch::is_x86_feature_detected!("avx512ifma") {
                return Self::Ifma;
            } else if isa.has_avx2() {
                return Self::Fused;
            }
        }
        Self::Scalar
    }
}

/// Adds a·b to the columns, and drops what lies past them. A column grows by less than 2⁵³ for each digit of
/// the shorter factor, which has at most 2047.
#[inline]
pub(super) fn add_product(columns: &mut [u64], a: &[u64], b: &[u64]) {
    add_product_from(columns, 0, a, b);
}

/// The same without the products of digits that fall in the first `from` columns, which `columns` lacks.
#[inline]
pub(super) fn add_product_from(columns: &mut [u64], from: usize, a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    #[cfg(target_arch = "x86_64")]
    if long.len() > 2 {
        match Multiplier::best() {
            // SAFETY: the features have just been detected.
            Multiplier::Ifma => return unsafe { ifma::add_product(columns, from, short, long) },
            Multiplier::Fused if long.len() >= fused::LEAST_DIGITS => {
                // SAFETY: as above.
                return unsafe { fused::add_product(columns, from, short, long) };
            }
            _ => {}
        }
    }
    let mut high = 0;
    for (k, column) in (from..a.len() + b.len()).zip(columns) {
        let first = (k + 1).saturating_sub(long.len());
        let pairs = short.iter().skip(first).zip(long[..k + 1 - first].iter().rev());
        let sum: u128 = pairs.map(|(&x, &y)| u128::from(x) * u128::from(y)).sum();
        *column += (sum as u64 & MASK) + high;
        high = (sum >> BITS) as u64;
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;
    use crate::simd::Isa;

    /// Digits of the extreme sizes, and ones whose products fall midway between multiples of the radix.
    #[test]
    fn every_multiplier_adds_the_wanted_columns() {
        let mut rng = fastrand::Rng::with_seed(1);
        let edges = [0, 1, 3, MASK, MASK - 1, 1 << 51, (1 << 51) - 1, (1 << 51) + 1, 1 << 25, 3 << 26];
        for trial in 0..600 {
            let most = if trial % 30 == 0 { 600 } else { 40 };
            let [a, b] = [(); 2].map(|()| {
                let (kind, edge) = (rng.u8(..3), edges[rng.usize(..edges.len())]);
                let len = rng.usize(..most);
                let mut digit =
                    || [edge, edges[rng.usize(..edges.len())], rng.u64(..=MASK)][usize::from(kind)];
                (0..len).map(|_| digit()).collect::<Vec<_>>()
            });
            let whole = a.len() + b.len();
            let from = if rng.bool() { 0 } else { rng.usize(..whole.max(1)) };
            let len = rng.usize(..whole + 20);
            let mut expected = vec![0_u128; whole + from + len];
            for (i, &x) in a.iter().enumerate() {
                (i..).zip(&b).for_each(|(k, &y)| expected[k] += u128::from(x) * u128::from(y));
            }
            let value = |columns: &[u128]| {
                let sum = columns.iter().rev().fold(BigUint::ZERO, |sum, &column| (sum << BITS) + column);
                sum % (BigUint::from(1_u8) << (BITS as usize * len))
            };
            Isa::for_each(|isa| {
                let mut columns = vec![7; len];
                add_product_from(&mut columns, from, &a, &b);
                let added: Vec<u128> = columns.iter().map(|&column| u128::from(column - 7)).collect();
                assert_eq!(value(&added), value(&expected[from..]), "{isa:?} {from} {len} {a:?} {b:?}");
                assert!(added.iter().all(|&sum| sum <= (a.len().min(b.len()) as u128) << (BITS + 1)));
            });
        }
    }
}
