//! Every operation against num-bigint's, at lengths on both sides of each threshold.

use std::time::Duration;

use fastrand::Rng;
use num_integer::Integer;

use super::*;
use crate::modular::primes::word_primes;
use crate::testing::{integer, trials};

/// A number of up to this many bits. Half have long runs of equal bits, which provoke carries and corrections.
fn number(rng: &mut Rng, most_bits: u64) -> BigInt {
    let bits = rng.u64(1..=most_bits);
    let (runs, mut fill) = (rng.bool(), 0);
    let words = (0..bits.div_ceil(64) as usize).map(|_| {
        fill ^= if rng.u8(..40) == 0 { u64::MAX } else { 0 };
        if runs && rng.u8(..50) > 0 { fill } else { rng.u64(..) }
    });
    let mut n = from_words(words) >> (bits.next_multiple_of(64) - bits);
    n.set_bit(bits - 1, true);
    if rng.bool() { -n } else { n }
}

fn sizes() -> impl Iterator<Item = u64> {
    [(70, 300), (400, 300), (5000, 100), (30_000, 60), (120_000, 12)]
        .into_iter()
        .flat_map(|(bits, n)| vec![bits; n])
}

#[test]
fn products_and_quotients_agree() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(1));
    let lopsided = [(2_000_000, 5000), (100, 60_000_000), (3000, 2_000_000), (500_000, 9000)];
    for (quotient_bits, divisor_bits) in sizes().map(|bits| (bits, bits)).chain(lopsided).chain(lopsided) {
        let (q, b) = (number(&mut rng, quotient_bits), number(&mut rng, divisor_bits));
        let multiple = mul(&ctx, &q, &b).unwrap();
        assert!(multiple == &q * &b);
        for a in [&multiple - 1, &multiple + number(&mut rng, b.bits()), multiple, q] {
            assert!(div_floor(&ctx, &a, &b).unwrap() == a.div_mod_floor(&b));
        }
    }
}

#[test]
fn a_product_of_several_pieces_is_right() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(10));
    let long =
        from_words((0..1 << 20).map(|i: i32| if (851_000..852_500).contains(&i) { 0 } else { rng.u64(..) }));
    let short: BigInt = (BigInt::one() << 300) - 1;
    assert!(mul(&ctx, &long, &-short).unwrap() == &long - (&long << 300));
}

#[test]
fn exact_roots_are_found_and_their_neighbours_have_none() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(11));
    for (most_bits, most_index) in [(40, 9), (4, 30_000), (36, 3000), (300, 300), (40_000, 5)] {
        for _ in 0..30 {
            let (root, index) = (number(&mut rng, most_bits).abs() + 1u8, rng.u64(2..most_index));
            let power = root.pow(index as u32);
            let found = |n: BigInt| exact_root(&ctx, &n, index).unwrap();
            assert!(found(&power + 1).is_none() && found(&power - 1).is_none());
            assert!(found(-&power) == index.is_odd().then(|| -&root) && found(power) == Some(root));
        }
    }
    let found = [-1, 0, 1, 2].map(|n| exact_root(&ctx, &n.into(), u64::MAX).unwrap());
    assert_eq!(found, [Some(-1), Some(0), Some(1), None].map(|n| n.map(BigInt::from)));
}

#[test]
fn reciprocals_keep_their_bound() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(2));
    for _ in 0..100 {
        let (b, precision) = (number(&mut rng, 30_000).abs(), rng.u64(1..30_000));
        let error =
            divide::reciprocal(&ctx, &b, precision).unwrap() * &b - (BigInt::one() << (b.bits() + precision));
        assert!(error.abs() < 2 * b);
    }
}

#[test]
fn gcds_agree() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(3));
    for bits in sizes() {
        let common = number(&mut rng, bits / 3);
        let (a, b) = (number(&mut rng, bits) * &common, number(&mut rng, bits) * &common);
        assert!(gcd(&ctx, &a, &b).unwrap() == a.gcd(&b));
        assert!(gcd(&ctx, &a, &(&a + &common)).unwrap() == common.abs());
        assert!(gcd(&ctx, &a, &BigInt::ZERO).unwrap() == a.abs());
    }
}

#[test]
fn gcds_survive_any_run_of_quotients() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(4));
    for (usual, rare) in [(1, 1), (2, 70), (3, 3000), (64, 64), (200, 30_000)] {
        let common = number(&mut rng, 1000).abs();
        let (mut a, mut b) = (common.clone(), BigInt::ZERO);
        while a.bits() < 100_000 {
            let bits = if rng.u8(..100) == 0 { rare } else { usual };
            (a, b) = (&a * number(&mut rng, bits).abs() + b, a);
        }
        assert!(gcd(&ctx, &a, &b).unwrap() == common);
    }
}

#[test]
fn powers_agree() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(5));
    for base in (-4..=12).map(BigInt::from).chain((0..20).map(|_| number(&mut rng, 150))) {
        for exponent in [0, 1, 2, 27, 40, 63, 64, 333] {
            assert_eq!(pow(&ctx, &base, exponent.into()).unwrap(), base.pow(exponent));
        }
    }
    assert_eq!(pow(&ctx, &BigInt::from(-1), u64::MAX), Ok(BigInt::from(-1)));
    assert!(matches!(pow(&ctx, &BigInt::from(3), 200_000_000), Err(Error::Limit(_))));
}

#[test]
fn decimals_agree_in_both_directions() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(6));
    let mut texts: Vec<String> = sizes().map(|bits| number(&mut rng, bits).abs().to_string()).collect();
    for len in [19, 20, 97, 452, 2497, 2500, 2501, 5000, 5001, 10_001, 24_000] {
        texts.extend(["9".repeat(len), format!("1{}", "0".repeat(len)), format!("1{}1", "0".repeat(len))]);
        let runs = (0..8).map(|_| ["0", "9", "4", "5"][rng.usize(..4)].repeat(rng.usize(..len / 3)));
        texts.push(format!("7{}", runs.collect::<String>()));
    }
    for text in texts {
        let n = from_decimal(&ctx, text.as_bytes()).unwrap();
        assert!(n == text.parse().unwrap());
        assert!(to_decimal(&ctx, &n).unwrap() == text);
        assert!(to_decimal(&ctx, &-n).unwrap() == format!("-{text}"));
    }
}

#[test]
fn fraction_digits_are_at_most_one_short() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(7));
    for bits in sizes() {
        let (numer, len) = (number(&mut rng, bits).abs(), rng.usize(1..bits as usize / 2));
        let bits = numer.bits() + rng.u64(..20);
        let scaled = (&numer * BigInt::from(10).pow(len as u32)) << 30;
        let found = from_decimal(&ctx, &fraction_digits(&ctx, &numer, bits, len).unwrap()).unwrap();
        let floor: BigInt = scaled >> bits;
        assert!(found == &floor >> 30 || found == (floor - 1) >> 30);
    }
}

#[test]
fn fractions_stay_in_lowest_terms() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(8));
    for _ in 0..2000 {
        let [a, b] = [(); 2].map(|()| BigRational::new(rng.i32(-40..40).into(), rng.i32(1..40).into()));
        assert_eq!(add_ratios(&ctx, &a, &b).unwrap().into_raw(), (&a + &b).into_raw());
        assert_eq!(mul_ratios(&ctx, &a, &b).unwrap().into_raw(), (&a * &b).into_raw());
    }
}

#[test]
fn long_operations_stop_at_the_time_limit() {
    let mut ctx = Context::new();
    ctx.set_time_limit(Some(Duration::from_millis(5)));
    let mut rng = Rng::with_seed(9);
    let [a, b] = [1 << 20, 1 << 19].map(|words| from_words((0..words).map(|_| rng.u64(..))));
    assert_eq!(ctx.call(|| mul(&ctx, &a, &b).map(drop)), Err(Error::Timeout));
    assert_eq!(ctx.call(|| div_floor(&ctx, &a, &b).map(drop)), Err(Error::Timeout));
    assert_eq!(ctx.call(|| gcd(&ctx, &a, &b).map(drop)), Err(Error::Timeout));
    assert_eq!(ctx.call(|| to_decimal(&ctx, &a).map(drop)), Err(Error::Timeout));
    assert_eq!(ctx.call(|| from_decimal(&ctx, &vec![b'7'; 1 << 24]).map(drop)), Err(Error::Timeout));
}

#[test]
fn residues_and_chinese_remainders_undo_each_other() {
    trials(12, 25, |ctx, rng| {
        let bits = 1 + (rng.u64(..9000) >> rng.u32(..6));
        let mut numbers: Vec<_> = (0..rng.usize(1..6)).map(|_| number(rng, bits)).collect();
        numbers.insert(rng.usize(..=numbers.len()), BigInt::ZERO);
        let (mut reductions, mut crt) = (Reductions::new([&numbers[..]]), Crt::new(numbers.len()));
        reductions.expect_bits(rng.u64(..2 * bits));
        let pause = rng.u32(2..200);
        for expected in word_primes() {
            let (field, [residues]) = reductions.next(ctx).unwrap();
            assert_eq!(field, expected);
            assert!(field.sub(residues.clone(), &field.residues(ctx, &numbers).unwrap()).is_empty());
            crt.extend(ctx, field, residues).unwrap();
            if rng.u32(..pause) == 0 {
                crt.solve(ctx).unwrap();
                let (values, modulus) = crt.solved();
                assert_eq!(modulus.bits(), crt.modulus_bits());
                let fits = |(x, n): (&BigInt, &BigInt)| {
                    (x - n).is_multiple_of(modulus) && x.abs() * 199 < modulus * 100
                };
                assert!(values.iter().zip(&numbers).all(fits));
            }
            if crt.modulus_bits() > bits + 2 {
                break;
            }
        }
        assert!(crt.into_values(ctx).unwrap() == numbers);
    });
}

#[test]
fn a_prepared_divisor_agrees() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(13));
    for bits in sizes().step_by(5) {
        let b = number(&mut rng, bits).abs();
        let divisor = Divisor::new(&ctx, &b, b.bits() + bits / 2, 9).unwrap();
        let multiple = number(&mut rng, bits * 2 / 3) * &b;
        for a in [&multiple - 1, &multiple + number(&mut rng, b.bits()), multiple] {
            assert!(divisor.div_floor(&ctx, a.clone()).unwrap() == a.div_mod_floor(&b));
            let nearest = divisor.balanced(&ctx, a.clone()).unwrap();
            assert!((a - &nearest).is_multiple_of(&b) && nearest.abs() * 2 <= b);
        }
    }
}

#[test]
fn planted_fractions_are_recovered() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(14));
    for bits in [20, 60, 100, 300, 3000].repeat(20).into_iter().chain([20_000; 3]) {
        let modulus = BigInt::one() << (2 * bits + MARGIN);
        let (numer, denom) = (number(&mut rng, bits), number(&mut rng, bits).abs() | BigInt::one());
        // Each of Newton's steps doubles the bits of 1/denom.
        let step = |inverse: BigInt, _| &inverse * (2 - &inverse * &denom) % &modulus;
        let value = &numer * (0..=modulus.bits().ilog2()).fold(BigInt::one(), step) % &modulus;
        let multiple = &denom * (modulus.pow(3) + 1);
        let found = recover(&ctx, &[value, BigInt::one()], &modulus, &multiple).unwrap().unwrap();
        let common = numer.gcd(&denom);
        assert!(found == [numer / &common, denom / &common]);
    }
}

#[test]
fn sums_of_products_agree() {
    let (ctx, mut rng, mut sum) = (Context::new(), Rng::with_seed(15), ProductSum::default());
    for bits in [1, 63, 64, 64, 65, 128, 700, 6000].repeat(40) {
        let mut expected = BigInt::ZERO;
        for _ in 0..rng.usize(..9) {
            let [a, b] =
                [(); 2].map(|()| if rng.bool() { number(&mut rng, bits) } else { integer(&mut rng, bits) });
            let is_added = rng.bool();
            if is_added { sum.add(&ctx, &a, &b) } else { sum.subtract(&ctx, &a, &b) }.unwrap();
            expected += if is_added { a * b } else { -a * b };
        }
        assert!(sum.take() == expected);
    }
}

#[test]
fn gcds_with_powers_agree() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(16));
    for _ in 0..300 {
        let mut smooth = |most: u32| -> BigInt {
            [2, 3, 35].map(|p| BigInt::from(p).pow(rng.u32(..most) >> rng.u32(..9))).iter().product()
        };
        let (power, n) = (smooth(900), smooth(300) * rng.i64(..));
        assert_eq!(gcd_with_power(&ctx, &n, &power, &420.into()), Ok(n.gcd(&power)));
    }
}
