//! Lagrange's continued fractions (Sturm 1835, nos. 15 to 17).

use fastrand::Rng;
use sturm::{BigInt, BigRational, Context, Error, Method, Real};

use super::planted::{Planted, gappy};
use crate::common::{poly, real};

fn quotients(x: &Real, terms: usize) -> Vec<i64> {
    let fraction = x.continued_fraction(&Context::new(), terms).unwrap();
    fraction.quotients().iter().map(|quotient| quotient.try_into().unwrap()).collect()
}

#[test]
fn the_close_roots_of_no_17() {
    let ctx = Context::new();
    let roots = poly("x^3 + 11x^2 - 102x + 181").roots_by(&ctx, .., Method::ContinuedFraction).unwrap();
    let [smaller, greater] = [1, 2].map(|i| roots.get(i).unwrap());
    assert_eq!(quotients(&smaller, 6), [3, 4, 1, 2, 4, 20]);
    assert_eq!(quotients(&greater, 6), [3, 4, 2, 1, 4, 20]);
    assert_eq!(
        smaller.continued_fraction(&ctx, 6).unwrap().convergent(&ctx, 5).unwrap().to_string(),
        "3965/1234"
    );
    assert_eq!(smaller.to_decimal(&ctx, 7).unwrap(), "3.213128");
    assert_eq!(greater.to_decimal(&ctx, 7).unwrap(), "3.229521");
}

#[test]
fn isolation_finds_planted_roots() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(16));
    for _ in 0..150 {
        let planted = Planted::new(&mut rng);
        let (range, inside) = planted.range(&mut rng);
        for method in [Method::ContinuedFraction, Method::Sturm] {
            let roots = planted.poly.roots_by(&ctx, range.clone(), method).unwrap();
            assert_eq!(roots.iter().map(|root| root.1).collect::<Vec<_>>(), inside);
            for (root, times) in roots.iter() {
                assert!(
                    planted
                        .sites
                        .iter()
                        .any(|site| site.1 == times && site.0.compare(&ctx, &root).unwrap().is_eq())
                );
            }
        }
    }
}

#[test]
fn isolation_agrees_with_bisection_on_clusters_and_far_roots() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(17));
    let hard = [
        "x^12 - 2(100x - 1)^2",
        "(3x - 1)(3*10^40*x - 10^40 - 3)(3*10^40*x - 10^40 + 3)",
        "(x + 10^50)(x + 10^50 + 1)(2x + 2*10^50 + 1)(x^2 - 2*10^100)",
        "(10^30*x - 1)(10^30*x - 2)(10^30*x + 1)x",
        "(55x - 89)(89x - 144)(x^2 - x - 1)",
    ];
    for p in hard.map(poly).into_iter().chain((1..13).cycle().take(200).map(|degree| gappy(&mut rng, degree)))
    {
        let [ours, theirs] =
            [Method::ContinuedFraction, Method::Sturm].map(|method| p.roots_by(&ctx, .., method).unwrap());
        assert_eq!(ours.len(), theirs.len(), "{p:?}");
        for (i, (a, b)) in ours.iter().zip(theirs.iter()).enumerate() {
            assert!(a.0.compare(&ctx, &b.0).unwrap().is_eq() && a.1 == b.1, "{p:?}");
            let (lo, hi) = ours.interval(i).unwrap();
            assert_eq!(p.count_roots(&ctx, Real::from(lo)..=Real::from(hi)).unwrap(), 1);
        }
    }
}

#[test]
fn planted_quotients_come_back() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(18));
    for len in [1, 2, 3, 10, 300, 2000] {
        let mut planted: Vec<BigInt> = vec![rng.i64(-9..9).into()];
        planted.extend(
            (1..len).map(|_| BigInt::from(rng.u32(1..5)) << if rng.u8(0..50) == 0 { 700 } else { 0 }),
        );
        *planted.last_mut().unwrap() += 1;
        let fold = |(numer, denom): (BigInt, BigInt), quotient| (quotient * &numer + denom, numer);
        let (numer, denom) = planted.iter().rev().fold((1.into(), 0.into()), fold);
        let value = BigRational::new_raw(numer, denom);
        for terms in [1.max(len / 2), len, usize::MAX] {
            let fraction = Real::from(value.clone()).continued_fraction(&ctx, terms).unwrap();
            assert_eq!(fraction.quotients(), &planted[..terms.min(len)]);
            assert_eq!(fraction.is_complete(), terms >= len);
            assert_eq!(fraction.convergents(&ctx).unwrap().last() == Some(&value), terms >= len);
        }
    }
    let hidden = poly("(7x + 22)(x^2 - 2)").roots(&ctx, ..).unwrap().get(0).unwrap();
    assert_eq!(quotients(&hidden, 9), [-4, 1, 6]);
}

#[test]
fn quadratic_roots_have_their_periods() {
    assert_eq!(quotients(&real("root(x^2 - x - 1, 2)"), 2000), [1; 2000]);
    assert_eq!(quotients(&real("root(x^2 - 7, 2)"), 1001)[1..], [1, 1, 1, 4].repeat(250));
    assert_eq!(quotients(&real("root(x^2 - 10^24 - 1, 2)"), 40)[1..], [2_000_000_000_000; 39]);
}

#[test]
fn ten_thousand_terms_of_a_cubic_root_enclose_it() {
    let (ctx, p) = (Context::new(), poly("x^3 - 2x - 5"));
    let fraction = real("root(x^3 - 2x - 5, 1)").continued_fraction(&ctx, 10_001).unwrap();
    assert!(fraction.quotients().iter().all(|quotient| *quotient > BigInt::ZERO));
    // A number between two consecutive convergents shares the quotients of the earlier one.
    let sign = |i| p.sign_at(&ctx, &fraction.convergent(&ctx, i).unwrap().into()).unwrap();
    assert_eq!((sign(9_999), sign(10_000)), (1, -1));
}

#[test]
fn bad_input_is_named() {
    let (ctx, x) = (Context::new(), real("root(x^2 - 2, 2)"));
    assert!(matches!(x.continued_fraction(&ctx, 0), Err(Error::Argument(_))));
    assert!(matches!(x.continued_fraction(&ctx, usize::MAX), Err(Error::Limit(_))));
    assert!(matches!(
        x.continued_fraction(&ctx, 3).unwrap().convergent(&ctx, usize::MAX),
        Err(Error::Argument(_))
    ));
}
