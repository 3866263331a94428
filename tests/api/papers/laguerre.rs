//! Bounds on the roots and on their number (Laguerre 1880).

use fastrand::Rng;
use sturm::{BigInt, BigRational, BoundRule, Context, Error, Poly, Real};

use super::planted::{Planted, gappy, range, ratio};
use crate::common::poly;

const RULES: [BoundRule; 2] = [BoundRule::Laguerre, BoundRule::Newton];

/// The rule as the paper states it.
fn meets(ctx: &Context, p: &Poly, rule: BoundRule, a: &BigInt) -> bool {
    let (a, zero) = (BigRational::from(a.clone()), ratio(0, 1));
    let p = p.scale(ctx, &p.coeffs(ctx).unwrap().last().unwrap().recip()).unwrap();
    let mut terms = p.shift(ctx, &a).unwrap().coeffs(ctx).unwrap();
    if rule == BoundRule::Laguerre {
        terms = p.coeffs(ctx).unwrap();
        for i in (1..terms.len()).rev() {
            terms[i - 1] = &terms[i - 1] + &terms[i] * &a;
        }
    }
    terms[0] > zero && terms.iter().all(|term| *term >= zero)
}

#[test]
fn the_examples_of_nos_4_6_and_8() {
    let ctx = Context::new();
    let (first, second) =
        (poly("x^5 - 10x^4 - 32x^3 + 7x^2 - 500x - 120"), poly("x^5 - 3x^3 + x^2 - 8x - 10"));
    for rule in RULES {
        assert_eq!(first.upper_bound(&ctx, rule).unwrap(), 13.into());
        assert_eq!(second.upper_bound(&ctx, rule).unwrap(), 3.into());
    }
    let bounds = ["(0, inf)", "(1, inf)", "(2, inf)", "(3, inf)", "(1, 2)"]
        .map(|text| second.laguerre_count_bound(&ctx, range(text)).unwrap());
    assert_eq!(bounds, [3, 1, 1, 0, 0]);
    assert_eq!(second.descartes_count_bound().unwrap(), 3);
    let close = poly("x^3 + 11x^2 - 102x + 181");
    assert_eq!(RULES.map(|rule| close.upper_bound(&ctx, rule).unwrap()), [6.into(), 4.into()]);
    assert_eq!(close.laguerre_count_bound(&ctx, range("(1, 3)")).unwrap(), 2);
    assert_eq!(close.budan_fourier_count_bound(&ctx, range("(1, 3)")).unwrap(), 0);
}

#[test]
fn each_limit_is_the_least_integer_that_meets_its_rule() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(1880));
    let far =
        ["x - 10^300", "(x - 10^200)^2 - 1", "(x - 10^90)^5", "x^40 - 10^500", "x^3 - 10^80*x^2 + 10^150"];
    let mut all = far.map(poly).to_vec();
    for degree in (0..10).cycle().take(200) {
        all.push(
            gappy(&mut rng, degree).compose(&ctx, &poly(["x", "x/30", "x - 1000"][degree % 3])).unwrap(),
        );
        all.push(Planted::new(&mut rng).poly);
    }
    for p in all {
        for rule in RULES {
            let (lower, upper) = (p.lower_bound(&ctx, rule).unwrap(), p.upper_bound(&ctx, rule).unwrap());
            for (p, a) in [(p.clone(), upper.clone()), (p.compose(&ctx, &poly("-x")).unwrap(), -&lower)] {
                assert!(meets(&ctx, &p, rule, &a), "{rule:?} {p:?}");
                assert!(a == BigInt::ZERO || !meets(&ctx, &p, rule, &(a - 1)), "{rule:?} {p:?}");
            }
            assert_eq!(p.count_roots(&ctx, Real::from(upper)..).unwrap(), 0);
            assert_eq!(p.count_roots(&ctx, ..=Real::from(lower)).unwrap(), 0);
        }
    }
}

#[test]
fn every_bound_is_at_least_the_count_and_of_its_parity() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(7));
    let check = |p: &Poly, range: super::planted::Range, count: usize| {
        for bound in [
            p.laguerre_count_bound(&ctx, range.clone()).unwrap(),
            p.budan_fourier_count_bound(&ctx, range.clone()).unwrap(),
        ] {
            assert!(
                bound >= count && (bound - count).is_multiple_of(2),
                "{bound} for {count}: {p:?} {range:?}"
            );
        }
    };
    for degree in (0..10).cycle().take(500) {
        let planted = Planted::new(&mut rng);
        let (range, inside) = planted.range(&mut rng);
        check(&planted.poly, range.clone(), inside.iter().sum());
        let positive: usize = planted.sites[5..].iter().map(|site| site.1).sum();
        let descartes = planted.poly.descartes_count_bound().unwrap();
        assert!(descartes >= positive && (descartes - positive).is_multiple_of(2));
        if planted.complex_pairs == 0 {
            assert_eq!(
                planted.poly.budan_fourier_count_bound(&ctx, range.clone()).unwrap(),
                inside.iter().sum()
            );
        }
        let p = gappy(&mut rng, degree);
        check(&p, range.clone(), p.count_roots_with_multiplicity(&ctx, range).unwrap());
    }
}

#[test]
fn the_bound_between_two_numbers_is_that_of_no_7() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(8));
    for degree in (2..10).cycle().take(200) {
        let (f, a) = (gappy(&mut rng, degree), ratio(rng.i64(1..9), rng.i64(1..6)));
        let b = &a + ratio(rng.i64(1..9), rng.i64(1..6));
        let (at_a, at_b) = (f.eval_rational(&ctx, &a).unwrap(), f.eval_rational(&ctx, &b).unwrap());
        if at_a == ratio(0, 1) || at_b == ratio(0, 1) {
            continue;
        }
        let phi = f.div_rem(&ctx, &poly(&format!("(x - {a})(x - {b})"))).unwrap().0;
        let psi = |j: usize| -&at_b / (&b - &a) / b.pow(j as i32 + 1);
        let series = [-&at_a].into_iter().chain((0..degree).map(|j| phi.coeff(&ctx, j).unwrap() + psi(j)));
        let expected =
            Poly::from_rationals(&ctx, &series.collect::<Vec<_>>()).unwrap().descartes_count_bound().unwrap();
        assert_eq!(f.laguerre_count_bound(&ctx, Real::from(a)..Real::from(b)).unwrap(), expected, "{f:?}");
    }
}

#[test]
fn bad_input_is_named() {
    let (ctx, zero) = (Context::new(), poly("0"));
    assert!(matches!(zero.upper_bound(&ctx, BoundRule::Newton), Err(Error::Domain(_))));
    assert!(matches!(zero.descartes_count_bound(), Err(Error::Domain(_))));
    assert!(matches!(zero.laguerre_count_bound(&ctx, ..), Err(Error::Domain(_))));
    assert!(matches!(
        poly("x").budan_fourier_count_bound(&ctx, Real::from(1)..Real::from(0)),
        Err(Error::Argument(_))
    ));
}
