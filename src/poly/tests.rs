//! The fast operations against plain ones and planted answers, on every instruction set.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::IntPoly;
use super::squarefree::mersenne::{self, Finding};
use crate::context::Context;
use crate::modular::primes::word_primes;
use crate::testing::{integer, oracle, random, trials, up_to};

fn times(a: &IntPoly, b: &IntPoly) -> IntPoly {
    a.mul_by_terms(&Context::new(), b).unwrap()
}

fn plain_gcd(ctx: &Context, a: &IntPoly, b: &IntPoly) -> IntPoly {
    oracle::chain(a, b).pop().unwrap().normalized(ctx).unwrap()
}

/// The determinant of Sylvester's matrix, by Bareiss's elimination.
fn determinant(a: &IntPoly, b: &IntPoly) -> BigInt {
    let size = a.degree() + b.degree();
    let row = |p: &IntPoly, shift: usize| {
        (0..size).map(|j| p.coeff((p.degree() + shift).wrapping_sub(j)).clone()).collect()
    };
    let mut rows: Vec<Vec<BigInt>> =
        (0..b.degree()).map(|i| row(a, i)).chain((0..a.degree()).map(|i| row(b, i))).collect();
    let (mut pivot, mut sign) = (BigInt::one(), 1);
    for k in 0..size {
        let Some(found) = (k..size).find(|&i| !rows[i][k].is_zero()) else { return BigInt::ZERO };
        rows.swap(k, found);
        sign *= if found == k { 1 } else { -1 };
        for i in k + 1..size {
            rows[i] =
                (0..size).map(|j| (&rows[i][j] * &rows[k][k] - &rows[i][k] * &rows[k][j]) / &pivot).collect();
        }
        pivot = rows[k][k].clone();
    }
    pivot * sign
}

#[test]
fn products_match_those_by_terms() {
    trials(1, 150, |ctx, rng| {
        let (a, b) = (up_to(rng, 120, 700), up_to(rng, 120, 700));
        assert_eq!(a.mul(ctx, &b).unwrap(), times(&a, &b));
    });
}

#[test]
fn squares_of_the_longest_words_are_right() {
    trials(18, 1, |ctx, _| {
        for (len, bits) in [2, 16, 256, 700]
            .into_iter()
            .flat_map(|len| (17..=65).step_by(2).chain([64, 116, 117]).map(move |bits| (len, bits)))
        {
            let c: BigInt = (BigInt::one() << bits) - 1;
            let a: IntPoly = (0..len).map(|_| -&c).collect();
            let expected: IntPoly = (1..2 * len).map(|i: usize| &c * &c * i.min(2 * len - i)).collect();
            assert!(a.mul(ctx, &a).unwrap() == expected, "{len} coefficients of {bits} bits");
        }
    });
}

#[test]
fn products_fill_their_slots() {
    trials(2, 1, |ctx, _| {
        for (bits, sign) in (20..28).chain(46..53).chain(72..78).flat_map(|bits| [(bits, 1), (bits, -1)]) {
            let a: IntPoly = (0..32).map(|_| (BigInt::one() << bits) - 1).collect();
            let b =
                times(&a, &IntPoly::constant(sign)).plus(IntPoly::constant(1).inflated(ctx, 40, 1).unwrap());
            assert_eq!(a.mul(ctx, &b).unwrap(), times(&a, &b));
            assert_eq!(
                a.reflected(ctx).unwrap().mul(ctx, &a.reflected(ctx).unwrap()).unwrap(),
                times(&a, &a).reflected(ctx).unwrap()
            );
        }
    });
}

#[test]
fn powers_match_repeated_products() {
    trials(3, 60, |ctx, rng| {
        let (a, exponent) = (up_to(rng, 6, 80), rng.u64(..20));
        let expected = (0..exponent).fold(IntPoly::constant(1), |power, _| times(&power, &a));
        assert_eq!(a.pow(ctx, exponent).unwrap(), expected);
    });
    assert_eq!(IntPoly::ZERO.pow(&Context::new(), 3), Ok(IntPoly::ZERO));
}

#[test]
fn division_finds_planted_quotients() {
    trials(4, 60, |ctx, rng| {
        let (quotient, divisor) = (up_to(rng, 150, 200), up_to(rng, 150, 200));
        let product = times(&quotient, &divisor);
        assert_eq!(product.div_exact(ctx, &divisor).unwrap(), Some(quotient));
        if divisor.degree() > 0 {
            // The second error is invisible modulo the first prime.
            for error in [1, word_primes().next().unwrap().modulus()] {
                assert_eq!((&product + &IntPoly::constant(error)).div_exact(ctx, &divisor), Ok(None));
            }
        }
        let (a, b) = (up_to(rng, 150, 30), up_to(rng, 70, 8));
        assert_eq!(a.pseudo_div_rem(ctx, &b), Ok(oracle::pseudo_div_rem(&a, &b)));
    });
}

#[test]
fn shifts_and_compositions_keep_values() {
    trials(5, 25, |ctx, rng| {
        let (p, inner, x, by) = (up_to(rng, 400, 100), up_to(rng, 3, 10), integer(rng, 70), integer(rng, 5));
        let value = |p: &IntPoly, x: &BigInt| p.eval_int(ctx, x).unwrap();
        assert_eq!(value(&p.clone().shifted(ctx, &by).unwrap(), &x), value(&p, &(&x + by)));
        let p = up_to(rng, 60, 100);
        assert_eq!(value(&p.compose(ctx, &inner).unwrap(), &x), value(&p, &value(&inner, &x)));
    });
    trials(17, 15, |ctx, rng| {
        let (bits, x, denom) = (if rng.bool() { 4 } else { 70 }, integer(rng, 9), integer(rng, 4));
        let (degree, stride) = (rng.usize(..1500 / bits as usize + 20), rng.usize(1..3));
        let (p, inner) = (random(rng, degree, 20), random(rng, 1, bits).inflated(ctx, 0, stride).unwrap());
        for (p, inner) in [(p, inner), (up_to(rng, 30, 20), up_to(rng, 3, 9))] {
            let expected = p.eval_homogeneous(ctx, &inner.eval_int(ctx, &x).unwrap(), &denom);
            assert_eq!(p.compose_over(ctx, &inner, &denom).unwrap().eval_int(ctx, &x), expected);
        }
    });
}

#[test]
fn values_and_stretches_match_their_definitions() {
    trials(13, 15, |ctx, rng| {
        let (degree, numer, denom) = (rng.usize(150..600), integer(rng, 9), integer(rng, 6));
        let p = random(rng, degree, 40);
        let term = |(i, c): (usize, &BigInt)| c * numer.pow(i as u32) * denom.pow((degree - i) as u32);
        let terms: IntPoly = p.coeffs().iter().enumerate().map(term).collect();
        assert_eq!(p.eval_homogeneous(ctx, &numer, &denom).unwrap(), terms.coeffs().iter().sum());
        assert_eq!(p.stretched(ctx, &numer, &denom).unwrap(), terms);
    });
}

#[test]
fn a_square_modulo_the_first_primes_is_not_taken_for_one() {
    let ctx = Context::new();
    let square = IntPoly::from_i64(&[3, 1, 1]).pow(&ctx, 2).unwrap();
    for count in 1..14 {
        let error: BigInt = word_primes().take(count).map(|field| BigInt::from(field.modulus())).product();
        let whole = &square + &IntPoly::constant(error);
        assert_eq!(whole.squarefree_factors(&ctx).unwrap(), [(whole, 1)]);
    }
}

#[test]
fn gcds_match_the_plain_chain() {
    trials(6, 150, |ctx, rng| {
        let (common, stride) = (up_to(rng, 8, 400), 1 + rng.usize(..8) / 6);
        let [a, b] = [(); 2].map(|()| times(&common, &up_to(rng, 6, 200)).inflated(ctx, 0, stride).unwrap());
        assert_eq!(a.gcd(ctx, &b).unwrap(), plain_gcd(ctx, &a, &b));
    });
}

#[test]
fn unlucky_primes_are_outvoted() {
    let ctx = Context::new();
    let primes: Vec<BigInt> = word_primes().take(4).map(|field| field.modulus().into()).collect();
    let linear = |c: BigInt, lead: BigInt| IntPoly::new(vec![c, lead]);
    for chosen in 1..16 {
        let unlucky: BigInt = (0..4).filter(|i| chosen >> i & 1 == 1).map(|i| &primes[i]).product();
        let common = linear((BigInt::one() << 170) + 1, 2.into());
        let (one, near) = (linear(1.into(), 1.into()), linear(&unlucky + 1, 1.into()));
        let steep = linear(1.into(), unlucky.clone());
        assert_eq!(times(&common, &one).gcd(&ctx, &times(&common, &near)).unwrap(), common);
        assert_eq!(times(&steep, &one).gcd(&ctx, &times(&steep, &common)).unwrap(), steep);
        assert_eq!(one.resultant_by_primes(&ctx, &near).unwrap(), unlucky);
        assert_eq!(steep.resultant_by_primes(&ctx, &one).unwrap(), unlucky - 1);
        for (simple, double) in
            [(times(&one, &near), &common), (times(&one, &common), &near), (one.clone(), &steep)]
        {
            let whole = times(&simple, &times(double, double));
            assert_eq!(whole.squarefree_factors(&ctx).unwrap(), [(simple, 1), (double.clone(), 2)]);
        }
    }
}

#[test]
fn decompositions_are_square_free_coprime_and_complete() {
    trials(7, 80, |ctx, rng| {
        let parts = (0..rng.usize(1..4)).map(|_| up_to(rng, 4, 150).pow(ctx, rng.u64(1..6)).unwrap());
        let whole = parts
            .fold(IntPoly::constant(-6), |all, part| times(&all, &part))
            .inflated(ctx, 0, 1 + rng.usize(..8) / 6)
            .unwrap();
        let factors = whole.squarefree_factors(ctx).unwrap();
        assert!(factors.is_sorted_by(|a, b| a.1 < b.1) && factors.iter().all(|(f, _)| f.degree() > 0));
        let product = |power: fn(usize) -> u64| {
            factors
                .iter()
                .fold(IntPoly::constant(1), |all, (f, k)| times(&all, &f.pow(ctx, power(*k)).unwrap()))
        };
        assert_eq!(product(|k| k as u64), whole.clone().normalized(ctx).unwrap());
        let radical = product(|_| 1);
        assert_eq!(plain_gcd(ctx, &radical, &radical.derivative(ctx).unwrap()).degree(), 0);
        assert_eq!(whole.is_surely_squarefree(ctx).unwrap(), radical.degree() == whole.degree());
    });
}

#[test]
fn short_decompositions_are_not_misled_by_their_prime() {
    let (ctx, prime) = (Context::new(), BigInt::from(u64::MAX >> 3));
    // These reach each way of checking the product, and the errors pass the earlier ones.
    for exponent in [2, 4, 7, 12, 23, 40] {
        let base = IntPoly::from_i64(&[1 << 25, -3, 5]);
        let power = base.pow(&ctx, exponent).unwrap();
        assert_eq!(power.squarefree_factors(&ctx).unwrap(), [(base, exponent as usize)]);
        for degree in [0, power.degree(), power.degree() + 1] {
            for twos in [0, 64, 128] {
                let whole = &power + &IntPoly::constant(&prime << twos).inflated(&ctx, degree, 1).unwrap();
                assert_eq!(whole.squarefree_factors(&ctx).unwrap(), [(whole, 1)]);
            }
        }
    }
}

#[test]
fn one_prime_recovers_factors_whose_fractions_are_uneven() {
    let ctx = Context::new();
    let simple = IntPoly::from_i64(&[7, 1_000_000_009]);
    for coeffs in [
        &[-999_999_999_989, 123_457_000, -5_003_000_000, 1_000_000_000][..],
        &[31_415_926_535_897, 0, 3],
        &[3, -5, 27_182_818_284_589],
    ] {
        let repeated = IntPoly::from_i64(coeffs);
        let whole = times(&simple, &repeated.pow(&ctx, 3).unwrap());
        let Some(Finding::Factors(found) | Finding::Likely(found)) = mersenne::decompose(&whole) else {
            panic!("no factors for {coeffs:?}");
        };
        assert_eq!(found, [(simple.clone(), 1), (repeated, 3)]);
    }
}

#[test]
fn planted_multiplicities_are_found() {
    trials(12, 200, |ctx, rng| {
        let (step, mut multiplicity, mut root) = (1 << rng.u32(..6), 0, rng.i64(-9..0));
        let mut planted = Vec::new();
        for _ in 0..rng.usize(1..5) {
            multiplicity += rng.usize(1..=step);
            let factors = (0..rng.usize(1..4)).map(|_| {
                root += rng.i64(1..4);
                IntPoly::from_i64(&[2 * root + 1, 64])
            });
            planted.push((factors.fold(IntPoly::constant(1), |all, f| times(&all, &f)), multiplicity));
        }
        let powers = planted.iter().map(|(f, k)| f.pow(ctx, *k as u64).unwrap());
        let whole = powers.fold(IntPoly::constant(1), |all, power| times(&all, &power));
        assert_eq!(whole.squarefree_factors(ctx).unwrap(), planted);
    });
}

#[test]
fn quadratics_and_cubics_with_long_coefficients_decompose() {
    trials(13, 40, |ctx, rng| {
        let [a, b] = [(); 2]
            .map(|()| IntPoly::new(vec![integer(rng, 200), integer(rng, 150)]).normalized(ctx).unwrap());
        let square = times(&a, &a);
        for (whole, planted) in [
            (times(&square, &a), vec![(a.clone(), 3)]),
            (times(&square, &b), vec![(b, 1), (a.clone(), 2)]),
            (square, vec![(a, 2)]),
        ] {
            assert_eq!(whole.squarefree_factors(ctx).unwrap(), planted);
            // This is the same modulo the first prime.
            let moved = (&whole + &IntPoly::constant(u64::MAX >> 3)).normalized(ctx).unwrap();
            assert_eq!(moved.squarefree_factors(ctx).unwrap(), [(moved, 1)]);
        }
    });
}

#[test]
fn high_degrees_decompose() {
    trials(8, 2, |ctx, rng| {
        let [a, b] = [300, 200]
            .map(|degree| random(rng, degree, 20).plus(IntPoly::constant(1 << 21)).normalized(ctx).unwrap());
        let whole = a.mul(ctx, &b.pow(ctx, 3).unwrap()).unwrap();
        assert_eq!(whole.squarefree_factors(ctx).unwrap(), [(a, 1), (b, 3)]);
    });
}

#[test]
fn chains_match_the_plain_chain() {
    trials(9, 300, |ctx, rng| {
        let (mut a, mut b) = (up_to(rng, 16, 300), up_to(rng, 16, 300));
        match rng.u8(..6) {
            0 => (a, b) = (times(&a, &b), times(&b, &up_to(rng, 4, 9))),
            1 => {}
            2 => (a, b) = (a.inflated(ctx, 0, 3).unwrap(), b.inflated(ctx, 1, 3).unwrap()),
            3 => {
                (b, a) = (
                    a.clone().inflated(ctx, 0, 2).unwrap().derivative(ctx).unwrap(),
                    a.inflated(ctx, 0, 2).unwrap(),
                )
            }
            _ => b = a.derivative(ctx).unwrap(),
        }
        assert_eq!(a.sylvester_chain(ctx, &b), Ok(oracle::chain(&a, &b)));
    });
    trials(10, 4, |ctx, rng| {
        let (degree, bits) = (rng.usize(3..7), rng.u64(2000..25_000));
        let a = random(rng, degree, bits);
        assert_eq!(
            a.sylvester_chain(ctx, &a.derivative(ctx).unwrap()),
            Ok(oracle::chain(&a, &a.derivative(ctx).unwrap()))
        );
    });
}

/// Coefficients that are missing, short, all ones or very even, at lengths that are worked from both ends.
#[test]
fn long_chains_match_the_plain_chain() {
    trials(15, 30, |ctx, rng| {
        let (bits, stride) = (rng.u64(300..1500), 1 + usize::from(rng.u8(..5) == 0));
        let mut poly = |degree: usize| -> IntPoly {
            let coefficient = |power| match rng.u8(..10) {
                0 if power < degree => BigInt::ZERO,
                1 => integer(rng, 9),
                2 => (BigInt::one() << bits) - 1,
                3 => integer(rng, 9) << bits,
                _ => integer(rng, bits),
            };
            (0..=degree).map(coefficient).collect()
        };
        // In x², an even and an odd polynomial have no second coefficients.
        let a = poly(10 / stride).inflated(ctx, 0, stride).unwrap();
        let b = poly(10 / stride - 1).inflated(ctx, stride - 1, stride).unwrap();
        assert!(a.sylvester_chain(ctx, &b) == Ok(oracle::chain(&a, &b)), "{a:?} {b:?}");
    });
}

#[test]
fn a_lopsided_resultant_needs_no_number_far_longer_than_itself() {
    let mut ctx = Context::new();
    ctx.limits_mut().coefficient_bits = 1 << 18;
    let mut long = vec![0; 3301];
    (long[0], long[3300]) = (-2, 1);
    let mut short = vec![1; 21];
    short[20] = (1 << 30) + 1;
    let (a, b) = (IntPoly::from_i64(&long), IntPoly::from_i64(&short));
    assert_eq!(a.resultant(&ctx, &b).unwrap(), a.lopsided_resultant(&Context::new(), &b).unwrap());
}

#[test]
fn resultants_are_determinants() {
    trials(11, 200, |ctx, rng| {
        let stride = 1 + rng.usize(..8) / 6;
        let [a, b] = [(); 2].map(|()| up_to(rng, 8 / stride, 100).inflated(ctx, 0, stride).unwrap());
        let expected = determinant(&a, &b);
        assert_eq!(a.resultant(ctx, &b).unwrap(), expected);
        assert_eq!(a.resultant_by_primes(ctx, &b).unwrap(), expected);
        assert!(b.degree() < 2 || a.lopsided_resultant(ctx, &b).unwrap() == expected);
    });
    trials(12, 12, |ctx, rng| {
        let (a, degree) = (random(rng, 40, 3), rng.usize(20..=40));
        let b = random(rng, degree, 3);
        assert_eq!(
            Some(a.resultant(ctx, &b).unwrap()),
            a.resultant_by_sequence(ctx, &b, usize::MAX).unwrap()
        );
    });
}

#[test]
fn sparse_discriminants_stay_cheap() {
    // The discriminant of xⁿ + x + 1 is nⁿ − (n − 1)ⁿ⁻¹ where 4 divides n.
    let (ctx, n) = (&Context::new(), 4000u32);
    let p = IntPoly::from_i64(&[1, 1]).plus(IntPoly::constant(1).inflated(ctx, n as usize, 1).unwrap());
    assert_eq!(p.discriminant(ctx), Ok(BigInt::from(n).pow(n) - BigInt::from(n - 1).pow(n - 1)));
}

#[test]
fn contents_are_split_off_wherever_they_fall() {
    trials(16, 60, |ctx, rng| {
        let parts: Vec<_> = (0..4).map(|_| integer(rng, 90)).collect();
        let coefficient = |_| parts.iter().filter(|_| rng.u8(..9) > 0).product::<BigInt>() * rng.i32(-3..9);
        let poly: IntPoly = (0..9).map(coefficient).collect();
        let seed = if rng.bool() { BigInt::ZERO } else { parts[1..].iter().product() };
        let expected = poly.coeffs().iter().fold(seed.clone(), |all, c| num_integer::gcd(all, c.clone()));
        let (content, rest) = poly.clone().split_content(ctx, &seed).unwrap();
        assert!(content == expected && rest.scaled(ctx, &content).unwrap() == poly);
    });
}
