//! Rational roots and factors (Gergonne 1822).

use fastrand::Rng;
use sturm::{Context, Error, FactorMethod};

use super::planted::{Planted, gappy, polys, range, ratio};
use crate::common::{literal, poly};

fn rational_roots(text: &str, within: &str) -> Vec<String> {
    let ctx = Context::new();
    let roots = poly(text).rational_roots(&ctx, range(within)).unwrap();
    roots.iter().map(|(root, times)| format!("{}:{times}", root.to_text(&ctx).unwrap())).collect()
}

#[test]
fn rational_roots_are_the_planted_ones() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(1822));
    for _ in 0..100 {
        let planted = Planted::new(&mut rng);
        let roots = planted.poly.rational_roots(&ctx, ..).unwrap();
        let exact = |(x, times): (sturm::Real, usize)| {
            Some((x.to_rational(&ctx).unwrap()?, times)).filter(|_| times > 0)
        };
        let expected: Vec<_> = planted.sites.iter().cloned().filter_map(exact).collect();
        assert_eq!(roots.iter().map(|root| exact(root).unwrap()).collect::<Vec<_>>(), expected);
    }
    assert_eq!(rational_roots("(6x - 5)^2 (x + 12)(x^2 - 2) x", "[0, inf)"), ["0:1", "5/6:2"]);
}

#[test]
fn rational_roots_need_no_factoring_and_take_no_near_miss() {
    // 2^521 − 1 and 2^607 − 1 are prime.
    let roots = rational_roots("(3x - 2^127 + 1)(x^2 - (2^521 - 1)(2^607 - 1))", "(-inf, inf)");
    assert_eq!(roots, [format!("{}/3:1", i128::MAX)]);
    for text in ["x^2 - 10^100 - 1", "x^9 - 2(10^20*x - 1)^2", "(x - 5)(x - 6)(x - 7)*10^30 + 1", "7"] {
        assert_eq!(rational_roots(text, "(-inf, inf)"), [""; 0], "{text}");
    }
}

#[test]
fn factors_of_a_chosen_degree() {
    let ctx = Context::new();
    let of_degree = |text, degree| poly(text).factors_of_degree(&ctx, degree).unwrap();
    let product = "(x^3 + 2x^2 - x + 3)(x^3 - 4x + 1)(x^2 + 1)";
    assert_eq!(of_degree(product, 1), []);
    assert_eq!(of_degree(product, 2), polys(&["x^2 + 1"]));
    assert_eq!(of_degree(product, 3), polys(&["x^3 - 4x + 1", "x^3 + 2x^2 - x + 3"]));
    assert_eq!(of_degree(product, 4), []);
    assert_eq!(of_degree(product, 5).len(), 2);
    assert_eq!(of_degree(product, 8), polys(&[product]));
    assert_eq!(of_degree(product, usize::MAX), []);
    assert_eq!(of_degree("-x^2 (2x - 1)(3x^2 + 5)/7", 2), polys(&["2x^2 - x", "x^2", "3x^2 + 5"]));
    assert_eq!(of_degree("(x^60 + x + 3)(x^2 + x + 7)", 2), polys(&["x^2 + x + 7"]));
}

#[test]
fn complete_factorisations_agree_with_the_modular_ones() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(316));
    let mut all = polys(&[
        "x^12 - 1",
        "x^4 + 1",
        "x^8 - 40x^6 + 352x^4 - 960x^2 + 576",
        "(x^2 + 10^12)(x^2 + 3)",
        "-5/3",
    ]);
    for _ in 0..120 {
        let factors = [5, 4, 3].map(|most| {
            let degree = rng.usize(0..most);
            gappy(&mut rng, degree).add(&ctx, &poly("5")).unwrap()
        });
        all.push(factors.iter().fold(poly("1/2"), |product, factor| product.mul(&ctx, factor).unwrap()));
    }
    for p in all {
        assert_eq!(p.factor_by(&ctx, FactorMethod::Gergonne).unwrap(), p.factor(&ctx).unwrap(), "{p:?}");
    }
}

#[test]
fn literal_factors_are_the_planted_ones() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(315));
    let irreducible = [
        "x",
        "a",
        "a + b",
        "a*b - 2",
        "x - a",
        "x + a + b",
        "2x - 3",
        "a*x + b",
        "x^2 + a*x + a^2",
        "x^2 - a*b",
        "b*x^2 + 1",
        "x^3 + a*x + b",
    ];
    for _ in 0..80 {
        let mut times = [0; 12];
        (0..3).for_each(|_| times[rng.usize(0..12)] += 1);
        let planted: Vec<_> = irreducible.iter().zip(times).filter(|each| each.1 > 0).collect();
        let text = planted
            .iter()
            .fold("-6/5".to_owned(), |text, (factor, times)| format!("{text}*({factor})^{times}"));
        let factored = literal(&text).factor(&ctx).unwrap();
        let (content, factors) = (factored.content().clone(), factored.factors().to_vec());
        assert_eq!((content, factors.len()), (ratio(-6, 5), planted.len()), "{text}");
        assert!(planted.iter().all(|&(factor, times)| factors.contains(&(literal(factor), times))), "{text}");
    }
    let cubes = literal("x^3 + y^3 + z^3 - 3x*y*z");
    assert_eq!(cubes.factors_of_degree(&ctx, 2).unwrap(), [literal("x^2 + y^2 + z^2 - x*y - y*z - z*x")]);
    assert_eq!(literal("c*(x^2 - a^2)").factors_of_degree(&ctx, 1).unwrap(), ["x - a", "x + a"].map(literal));
}

#[test]
fn past_its_limit_it_says_so() {
    let ctx = Context::new();
    for text in [
        "x^60 + x + 1",
        "x^1000 + 2",
        "(x^2 + 10^200 + 1000)(x^2 + 3)",
        "963761198400x^12 + x + 963761198400",
    ] {
        let refusal = poly(text).factor_by(&ctx, FactorMethod::Gergonne).unwrap_err();
        assert!(matches!(&refusal, Error::Limit(cause) if cause.contains("exponential")), "{text}");
    }
    assert!(matches!(poly("0").factors_of_degree(&ctx, 1), Err(Error::Domain(_))));
    assert!(matches!(poly("x").factors_of_degree(&ctx, 0), Err(Error::Argument(_))));
    assert!(matches!(literal("0").factor(&ctx), Err(Error::Domain(_))));
}
