//! Sylvester's functions (Sturm 1842), and Sturm's conditions on letters.

use fastrand::Rng;
use sturm::{BigRational, Chain, ChainKind, Context, Error, LiteralPoly, Poly};

use super::planted::{gappy, polys, ratio};
use crate::common::{literal, poly};

fn determinant(mut rows: Vec<Vec<BigRational>>) -> BigRational {
    let mut product = ratio(1, 1);
    for i in 0..rows.len() {
        let Some(pivot) = (i..rows.len()).find(|&r| rows[r][i] != ratio(0, 1)) else { return ratio(0, 1) };
        rows.swap(i, pivot);
        let (top, lead) = (rows[i].clone(), rows[i][i].clone());
        product *= &lead * ratio(if pivot == i { 1 } else { -1 }, 1);
        for row in &mut rows[i + 1..] {
            let factor = &row[i] / &lead;
            row.iter_mut().zip(&top).for_each(|(entry, above)| *entry -= above * &factor);
        }
    }
    product
}

/// Tₖ by its definition, from the rows x^(k−2)·V, …, V, V′, …, x^(k−1)·V′.
fn signed_subresultant(ctx: &Context, v: &Poly, k: usize) -> Poly {
    let (m, slope) = (v.degree().unwrap(), v.derivative(ctx).unwrap());
    let rows: Vec<_> =
        (0..k - 1).rev().map(|shift| (v, shift)).chain((0..k).map(|shift| (&slope, shift))).collect();
    let minor = |last: usize| {
        let row = |&(f, shift): &(&Poly, usize)| {
            let entry =
                |power: usize| power.checked_sub(shift).map_or(ratio(0, 1), |i| f.coeff(ctx, i).unwrap());
            (m - k + 1..m + k - 1).rev().chain([last]).map(entry).collect()
        };
        determinant(rows.iter().map(row).collect())
    };
    Poly::from_rationals(ctx, &(0..=m - k).map(minor).collect::<Vec<_>>()).unwrap()
}

#[test]
fn newtons_cubic() {
    let ctx = Context::new();
    let all = poly("x^3 - 2x - 5").sylvester(&ctx).unwrap();
    assert_eq!(all.t, polys(&["3x^2 - 2", "12x + 45", "-643"]));
    assert_eq!(all.p, [3, 12, -643].map(|n| ratio(n, 1)));
    assert_eq!(all.lambda, [1, 9, 16].map(|n| ratio(n, 1)));
    assert_eq!(all.y, polys(&["1", "3x", "12x^2 - 45x - 16"]));
    assert_eq!(all.z, polys(&["0", "9", "36x - 135"]));
    assert_eq!(all.q, polys(&["3x", "36x - 135"]));
    let chain = Chain::new(&ctx, &poly("x^3 - 2x - 5"), ChainKind::Cofactor).unwrap();
    assert_eq!(chain.members(), polys(&["-643(x^3 - 2x - 5)", "12x^2 - 45x - 16", "3x", "1"]));
}

#[test]
fn the_identities_hold_without_the_papers_hypotheses() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(1842));
    let mul = |a: &Poly, b: &Poly| a.mul(&ctx, b).unwrap();
    let sub = |a: Poly, b: Poly| a.sub(&ctx, &b).unwrap();
    let squared = |f: &Poly, p: &BigRational| f.scale(&ctx, &(p * p)).unwrap();
    let mut irregular = 0;
    for degree in (1..7).cycle().take(150) {
        let extra = poly(["1", "1", "2/3", "(x - 1)^2", "x^2"][rng.usize(0..5)]);
        let v = mul(&gappy(&mut rng, degree), &extra);
        let (m, slope, all) = (v.degree().unwrap(), v.derivative(&ctx).unwrap(), v.sylvester(&ctx).unwrap());
        let euclid = Chain::new(&ctx, &v, ChainKind::Euclid).unwrap();
        irregular += usize::from(all.p.contains(&ratio(0, 1)));
        for (i, t) in all.t.iter().enumerate() {
            assert_eq!(*t, signed_subresultant(&ctx, &v, i + 1), "{v:?}");
            assert_eq!(all.p[i], t.coeff(&ctx, m - i - 1).unwrap());
            assert_eq!(*t, sub(mul(&slope, &all.y[i]), mul(&v, &all.z[i])));
            match euclid.members().iter().find(|member| member.degree() == t.degree()) {
                Some(member) => assert_eq!(*t, member.scale(&ctx, &all.lambda[i]).unwrap()),
                None => assert_eq!((t, &all.lambda[i]), (&poly("0"), &ratio(0, 1))),
            }
        }
        for (i, q) in all.q.iter().enumerate() {
            let (one, zero) = (ratio(1, 1), poly("0"));
            let (t_before, y_before, p_before) =
                if i == 0 { (&v, &zero, &one) } else { (&all.t[i - 1], &all.y[i - 1], &all.p[i - 1]) };
            assert_eq!(
                squared(t_before, &all.p[i]),
                sub(mul(q, &all.t[i]), squared(&all.t[i + 1], p_before))
            );
            assert_eq!(
                squared(y_before, &all.p[i]),
                sub(mul(q, &all.y[i]), squared(&all.y[i + 1], p_before))
            );
            assert_eq!(
                sub(mul(&all.t[i], &all.y[i + 1]), mul(&all.t[i + 1], &all.y[i])),
                squared(&v, &all.p[i])
            );
        }
    }
    assert!(irregular > 50);
}

#[test]
fn sylvesters_sums_over_the_roots() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(1839));
    for m in (1..7).cycle().take(36) {
        let roots: Vec<_> = (0..m).map(|_| ratio(rng.i64(-9..=9), rng.i64(1..3))).collect();
        let chosen =
            |set: u32| roots.iter().enumerate().filter(move |(i, _)| set >> i & 1 == 1).map(|(_, a)| a);
        let product = |set: u32| {
            let linear = |a: &BigRational| Poly::from_rationals(&ctx, &[-a, ratio(1, 1)]).unwrap();
            chosen(set).fold(poly("1"), |product, a| product.mul(&ctx, &linear(a)).unwrap())
        };
        let squared_differences = |set: u32| -> BigRational {
            chosen(set)
                .enumerate()
                .flat_map(|(i, a)| chosen(set).take(i).map(move |b| (a - b) * (a - b)))
                .product()
        };
        let sum = |size: usize, complement: u32| {
            let term = |set: u32| product(set ^ complement).scale(&ctx, &squared_differences(set)).unwrap();
            let sets = (0..1u32 << m).filter(|set| set.count_ones() as usize == size);
            sets.fold(poly("0"), |sum, set| sum.add(&ctx, &term(set)).unwrap())
        };
        let all = product(u32::MAX).sylvester(&ctx).unwrap();
        for k in 1..=m {
            assert_eq!(all.t[k - 1], sum(k, u32::MAX), "{roots:?}");
            assert_eq!(all.y[k - 1], sum(k - 1, 0), "{roots:?}");
        }
    }
}

#[test]
fn the_conditions_of_nos_14_and_17() {
    let ctx = Context::new();
    let conditions = |text| literal(text).conditions(&ctx).unwrap();
    assert_eq!(conditions("x^3 + p*x + q"), ["-6p", "-4p^3 - 27q^2"].map(literal));
    let discriminant = "16p^4*r - 4p^3*q^2 - 128p^2*r^2 + 144p*q^2*r - 27q^4 + 256r^3";
    assert_eq!(
        conditions("x^4 + p*x^2 + q*x + r"),
        ["-8p", "-8p^3 + 32p*r - 36q^2", discriminant].map(literal)
    );
    assert_eq!(conditions("a*x^2 + b*x + c"), [literal("b^2 - 4a*c")]);
    assert_eq!(conditions("-x^2/2 + c"), [literal("2c")]);
    assert_eq!(conditions("x^5 + p*x + q"), ["0", "0", "320p^3", "256p^5 + 3125q^4"].map(literal));
    let all = literal("x^3 + p*x + q").sylvester(&ctx).unwrap();
    assert_eq!(all.t[1].to_text(&ctx).unwrap(), "-6*p*x - 9*q");
    assert_eq!(all.lambda[2], (literal("4p^2"), literal("1")));
}

#[test]
fn letters_commute_with_numbers() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(14));
    for text in [
        "x^4 + p*x^2 + q*x + r",
        "r*x^4 + (p - q)*x^3/2 + p^2*x - 1",
        "x^5 + p*x^2 + q",
        "(x - p)^2*(x^2 + q)",
    ] {
        let general = literal(text);
        assert_eq!(literal(&general.to_text(&ctx).unwrap()), general);
        let (all, conditions) = (general.sylvester(&ctx).unwrap(), general.conditions(&ctx).unwrap());
        for _ in 0..30 {
            let values = [
                ("p", ratio(rng.i64(-6..=2), 1)),
                ("q", ratio(rng.i64(-2..=2), 3)),
                ("r", ratio(rng.i64(1..=3), 2)),
            ];
            let at = |f: &LiteralPoly| {
                let each =
                    |f: LiteralPoly, (letter, value): &(&str, _)| f.substitute(&ctx, letter, value).unwrap();
                values.iter().fold(f.clone(), each).to_poly(&ctx).unwrap()
            };
            let number = |f: &LiteralPoly| at(f).coeff(&ctx, 0).unwrap();
            let special = at(&general).sylvester(&ctx).unwrap();
            for (with_letters, with_numbers) in
                [(&all.t, &special.t), (&all.y, &special.y), (&all.z, &special.z), (&all.q, &special.q)]
            {
                assert_eq!(
                    with_letters.iter().map(at).collect::<Vec<_>>(),
                    *with_numbers,
                    "{text} {values:?}"
                );
            }
            if !special.p.contains(&ratio(0, 1)) {
                let lambdas: Vec<_> = all.lambda.iter().map(|(up, down)| number(up) / number(down)).collect();
                assert_eq!(lambdas, special.lambda);
                let signs: Vec<_> =
                    [true].into_iter().chain(conditions.iter().map(|c| number(c) > ratio(0, 1))).collect();
                let variations = signs.windows(2).filter(|pair| pair[0] != pair[1]).count();
                assert_eq!(2 * variations + at(&general).count_roots(&ctx, ..).unwrap(), special.t.len());
            }
        }
    }
}

#[test]
fn bad_input_is_named() {
    let ctx = Context::new();
    for text in ["0", "7", "p + q"] {
        assert!(matches!(literal(text).sylvester(&ctx), Err(Error::Domain(_))));
        assert!(matches!(literal(text).conditions(&ctx), Err(Error::Domain(_))));
    }
    assert!(matches!(literal("x + p").to_poly(&ctx), Err(Error::Domain(_))));
    assert!(matches!(LiteralPoly::parse(&ctx, "x^3 + px + q", "x"), Err(Error::Parse(_))));
    assert!(matches!(LiteralPoly::parse(&ctx, "x/p", "x"), Err(Error::Parse(_))));
    assert!(matches!(LiteralPoly::parse(&ctx, "x", "2"), Err(Error::Argument(_))));
    assert!(matches!(LiteralPoly::parse(&ctx, "(x + a + b + c + d)^1000", "x"), Err(Error::Limit(_))));
}
