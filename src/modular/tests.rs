//! Modular arithmetic against integer arithmetic, on every instruction set.

use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::One;

use super::primes::word_primes;
use super::{Field, Modulus, Residues, trim};
use crate::bigint::radix52;
use crate::testing::{integer, trials};

/// A tiny prime, primes on both sides of exact summing, a prime power and a word prime.
fn some_field(rng: &mut Rng) -> Field {
    let others = [3, 101, 1_048_573, 33_554_393, 7u64.pow(17)].map(Field::new);
    others.get(rng.usize(..8)).copied().unwrap_or(word_primes().next().unwrap())
}

/// A monic polynomial, sometimes with every residue as large as can be.
fn monic(rng: &mut Rng, field: Field, degree: usize) -> Residues {
    let (half, extreme) = (field.modulus() as i64 / 2, rng.u8(..4) == 0);
    (0..degree).map(|_| if extreme { half } else { rng.i64(-half..=half) } as f64).chain([1.0]).collect()
}

fn canonical(field: Field, a: &[f64]) -> Vec<u64> {
    assert!(a.iter().all(|c| c.abs() <= field.modulus() as f64 / 2.0 + 1.0));
    a.iter().map(|&c| field.unsigned(c)).collect()
}

fn plain_product(field: Field, a: &[f64], b: &[f64]) -> Residues {
    let mut sums = vec![0i128; a.len() + b.len()];
    for (i, &x) in a.iter().enumerate() {
        for (sum, &y) in sums[i..].iter_mut().zip(b) {
            *sum += i128::from(x as i64) * i128::from(y as i64);
        }
    }
    trim(sums.into_iter().map(|sum| field.residue(&sum.into())).collect())
}

#[test]
fn products_and_quotients_match_integer_arithmetic() {
    trials(1, 120, |ctx, rng| {
        let field = some_field(rng);
        let longest = 1500 >> (2 * rng.u32(..4));
        let (degree, other) = (rng.usize(1..longest), rng.usize(..longest));
        let [a, b, rest] = [other, degree, degree - 1].map(|degree| monic(rng, field, degree));
        let product = field.product(ctx, &a, &b).unwrap();
        assert_eq!(canonical(field, &product), canonical(field, &plain_product(field, &a, &b)));
        let whole = field.add_scaled(product, 1.0, &rest);
        let (quotient, remainder) = field.div_rem(ctx, whole.clone(), &b).unwrap();
        assert_eq!(canonical(field, &quotient), canonical(field, &a));
        assert_eq!(canonical(field, &remainder), canonical(field, &rest));
        let remainder = Modulus::new(ctx, field, b).unwrap().reduce(ctx, whole).unwrap();
        assert_eq!(canonical(field, &remainder), canonical(field, &rest));
    });
}

#[test]
fn gcds_undo_planted_remainder_sequences() {
    trials(2, 20, |ctx, rng| {
        let field = if rng.bool() { Field::new(101) } else { word_primes().next().unwrap() };
        let (degree, gaps) = (rng.usize(..200), 1 << rng.u32(..7));
        let common = monic(rng, field, degree);
        let (mut a, mut b) = (common.clone(), Vec::new());
        while a.len() < 700 {
            let gap = if rng.u8(..4) == 0 { rng.usize(1..=gaps) } else { 1 };
            let multiple = field.product(ctx, &a, &monic(rng, field, gap)).unwrap();
            (a, b) = (field.add_scaled(multiple, 5.0, &b), a);
        }
        assert_eq!(canonical(field, &field.gcd(ctx, a, b).unwrap()), canonical(field, &common));
    });
}

#[test]
fn long_products_match_num_bigint() {
    trials(3, 60, |ctx, rng| {
        let [a, b] =
            [(); 2].map(|()| 1 + (rng.u64(..300_000) >> rng.u32(..10))).map(|bits| integer(rng, bits));
        assert_eq!(radix52::product(ctx, &a, &b).unwrap(), &a * &b);
    });
    trials(4, 1, |ctx, _| {
        // Every column is as large as can be.
        for (bits, other) in [(52 * 128, 52 * 128), (52 * 60, 52 * 20_000), (52 * 9000, 52 * 7000)] {
            let [a, b]: [BigInt; 2] = [bits, other].map(|bits| (BigInt::one() << bits) - 1);
            assert_eq!(radix52::product(ctx, &a, &b).unwrap(), (&a << other) - &a);
        }
    });
}

#[test]
fn residues_of_long_numbers_are_remainders() {
    trials(5, 30, |ctx, rng| {
        let (field, bits) = (some_field(rng), 1 + (rng.u64(..2_000_000) >> rng.u32(..20)));
        let n = integer(rng, bits);
        let residue = field.residue(&n);
        assert_eq!((&n - residue as i64) % field.modulus(), BigInt::ZERO);
        assert_eq!(field.residues(ctx, &[n]).unwrap(), [residue]);
    });
}
