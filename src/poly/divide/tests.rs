//! Each method against the identity that defines a division.

use fastrand::Rng;

use super::*;
use crate::poly::Poly;
use crate::testing::{integer, random, trials, up_to};

fn assert_divides(ctx: &Context, a: &IntPoly, b: &IntPoly, (scale, quotient, remainder): &Division) {
    assert!(scale.is_positive() && remainder.coeffs().len() < b.coeffs().len());
    assert!(a.scaled(ctx, scale).unwrap() == &quotient.mul(ctx, b).unwrap() + remainder, "{a:?} {b:?}");
}

/// A primitive divisor whose lead shares primes with the next coefficients, and a dividend whose fractions begin
/// anywhere or never.
fn pair(ctx: &Context, rng: &mut Rng) -> (IntPoly, IntPoly) {
    let mut b = up_to(rng, 20, 70).into_coeffs();
    let depth = rng.u32(..6);
    for (i, c) in (0..depth).rev().zip(b.iter_mut().rev()) {
        *c *= 2_u32.pow(i) * 3_u32.pow(rng.u32(..=i));
    }
    let b = IntPoly::new(b).primitive(ctx).unwrap();
    let multiple = up_to(rng, 40, 200).mul(ctx, &b).unwrap();
    let degree = rng.usize(..=multiple.degree() + 1);
    let error = if rng.u8(..4) == 0 { IntPoly::ZERO } else { random(rng, degree, 9) };
    (&multiple + &error, b)
}

#[test]
fn both_methods_divide_wherever_the_fractions_begin() {
    trials(1, 70, |ctx, rng| {
        let (a, b) = pair(ctx, rng);
        let (_, division) = a.scaled_div_rem(ctx, &b).unwrap();
        assert_divides(ctx, &a, &b, &division);
        if a.is_zero() || a.degree() < b.degree() {
            return;
        }
        let by_primes = |wanted| multimodular::divide(ctx, &a, &b, wanted).unwrap();
        assert_divides(ctx, &a, &b, &by_primes(Wanted::LeastScale(&|_| true)).unwrap());
        assert!(by_primes(Wanted::Scale(division.0.clone())).unwrap() == division);
        assert!(by_primes(Wanted::Exact) == Some(division).filter(|(_, _, remainder)| remainder.is_zero()));
    });
}

#[test]
fn fractions_come_out_in_lowest_terms() {
    trials(2, 70, |ctx, rng| {
        let (a, b) = pair(ctx, rng);
        let [a, b] = [a, b]
            .map(|p| Poly::over(ctx, p.scaled(ctx, &integer(rng, 5)).unwrap(), &integer(rng, 5)).unwrap());
        let (quotient, remainder) = a.div_rem(ctx, &b).unwrap();
        assert!(
            quotient.mul(ctx, &b).unwrap().add(ctx, &remainder).unwrap() == a
                && remainder.degree() < b.degree()
        );
        for part in [quotient, remainder] {
            assert!(
                part.denom().is_positive() && part.numer().content_with(ctx, part.denom()).unwrap().is_one()
            );
        }
    });
}

#[test]
fn primes_that_divide_the_lead_or_the_remainder_mislead_no_division() {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(3));
    let primes: BigInt = word_primes().take(3).map(|field| BigInt::from(field.modulus())).product();
    let (quotient, b) = (random(&mut rng, 9, 9), IntPoly::from_i64(&[1, 5, 1]));
    for b in [b, IntPoly::new(vec![1.into(), 5.into(), primes.clone()])] {
        let a = &quotient.mul(ctx, &b).unwrap() + &IntPoly::constant(primes.clone());
        assert_eq!(multimodular::divide(ctx, &a, &b, Wanted::Exact), Ok(None));
        let expected = (BigInt::one(), quotient.clone(), IntPoly::constant(primes.clone()));
        assert_eq!(multimodular::divide(ctx, &a, &b, Wanted::LeastScale(&|_| true)), Ok(Some(expected)));
    }
}

#[test]
fn a_long_quotient_takes_no_power_of_the_lead() {
    let mut ctx = Context::new();
    ctx.limits_mut().memory = 40 << 20;
    let (ctx, mut rng) = (&ctx, Rng::with_seed(4));
    let quotient = random(&mut rng, 30_000, 20);
    let dense: IntPoly = (0..200).map(|i| BigInt::from(i * i + 1) << (i / 2)).collect();
    for b in [IntPoly::from_i64(&[-1, 1 << 40]), dense] {
        let a = quotient.mul(ctx, &b).unwrap().plus(IntPoly::constant(7));
        assert!(
            a.scaled_div_rem(ctx, &b).unwrap().1 == (BigInt::one(), quotient.clone(), IntPoly::constant(7))
        );
    }
    // Here the denominators grow, but only once in a thousand terms.
    let b = IntPoly::from_i64(&[1, 3]).inflated(ctx, 0, 1000).unwrap();
    assert_eq!(quotient.scaled_div_rem(ctx, &b).unwrap().1.0, BigInt::from(3).pow(30));
}

#[test]
fn the_longest_words_do_not_overflow() {
    let ctx = &Context::new();
    let edges = [1, -1, 6, 1 << 31, -(1 << 62), i64::MAX, -i64::MAX, i64::MIN];
    for (len, b, q) in
        edges.into_iter().flat_map(|b| edges.into_iter().flat_map(move |q| [2, 3, 9].map(|len| (len, b, q))))
    {
        let [b, q] = [b, q].map(|c| IntPoly::from_i64(&vec![c; len]));
        assert_eq!(q.mul(ctx, &b).unwrap().div_exact(ctx, &b).unwrap().as_ref(), Some(&q));
        let a = q.scaled(ctx, b.lead()).unwrap().inflated(ctx, len, 1).unwrap();
        assert_divides(
            ctx,
            &a,
            &b,
            &a.scaled_div_rem(ctx, &b).map(|(c, (s, q, r))| (s * &c, q, r.scaled(ctx, &c).unwrap())).unwrap(),
        );
    }
}
