use std::ops::Bound::{Excluded, Included};

use fastrand::Rng;
use sturm::{Context, Error, Expression, ParseOptions, Poly, Real, RealSet, Relation, Result};

use super::{random_poly, random_real, shown};
use crate::common::{poly, real};

fn solve(text: &str) -> Result<RealSet> {
    Expression::parse(&Context::new(), text, ParseOptions::default())?.solve(&Context::new())
}

/// A product of few small factors, so that roots are often shared or repeated.
fn crowded_poly(rng: &mut Rng) -> Poly {
    let factors = ["x", "(x - 1)", "(x^2 - 2)", "(2 - x^2)", "(x^2 - x - 1)", "(3*x + 1)", "(x^2 + 1)"];
    poly(&(0..rng.usize(1..5)).map(|_| factors[rng.usize(..factors.len())]).collect::<Vec<_>>().join("*"))
}

#[test]
fn solution_sets_have_the_right_ends() -> Result<()> {
    for (text, expected) in [
        ("x^2 > 2 and x^3 - 4*x <= 0", "(-inf, -2] (1.41, 2]"),
        ("(x^2 - 3)^2 <= 0 or x^3 > 10", "[-1.73, -1.73] [1.73, 1.73] (2.15, inf)"),
        ("x < sqrt(2) or x^2 >= 2", "(-inf, inf)"),
        ("not (x^2 = 2) and x >= 0", "[0, 1.41) (1.41, inf)"),
        ("x >= sqrt(2) + sqrt(3) and x^2 <= 5 + 2*sqrt(6)", "[3.15, 3.15]"),
        ("x - x = 0 and not 1 > 2", "(-inf, inf)"),
        ("x - x != 0 or x^2 < 0", ""),
    ] {
        assert_eq!(shown(&solve(text)?, |()| String::new()), expected, "{text}");
    }
    assert!(matches!(solve("x > 0 and y > 0"), Err(Error::Parse(_))));
    Ok(())
}

#[test]
fn membership_agrees_with_evaluation() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(8));
    let relations: [(Relation, &[i8]); 6] = [
        (Relation::Less, &[-1]),
        (Relation::LessOrEqual, &[-1, 0]),
        (Relation::Equal, &[0]),
        (Relation::NotEqual, &[-1, 1]),
        (Relation::GreaterOrEqual, &[0, 1]),
        (Relation::Greater, &[1]),
    ];
    let mut points =
        ["0", "1", "sqrt(2)", "-sqrt(2)", "(1 + sqrt(5))/2", "(1 - sqrt(5))/2", "-1/3"].map(real).to_vec();
    points.extend(["-2", "-1", "-1/2", "-1/4", "1/2", "5/4", "3/2", "2"].map(real));
    points.sort();
    for _ in 0..300 {
        let atoms = [(); 3].map(|()| (crowded_poly(&mut rng), relations[rng.usize(..6)]));
        let [a, b, c] = atoms.each_ref().map(|(p, (relation, _))| p.solve(ctx, *relation).unwrap());
        let set = a.intersection(ctx, &b.complement(ctx)?)?.union(ctx, &c)?;
        let mut members = Vec::new();
        for x in &points {
            let [a, b, c] =
                atoms.each_ref().map(|(p, (_, signs))| signs.contains(&p.sign_at(ctx, x).unwrap()));
            members.push(a && !b || c);
            assert_eq!(set.contains(ctx, x)?, a && !b || c);
        }
        // There is one point in each cell, so maximal pieces are the runs of members.
        assert_eq!(set.as_slice().len(), members.chunk_by(|a, b| a == b).filter(|run| run[0]).count());
        assert_eq!(
            set.sample(ctx)?.map(|x| set.contains(ctx, &x).unwrap()),
            members.contains(&true).then_some(true)
        );
    }
    Ok(())
}

#[test]
fn a_tarski_query_is_the_cauchy_index_of_the_weighted_logarithmic_derivative() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(9));
    for _ in 0..300 {
        let p = crowded_poly(&mut rng).mul(ctx, &random_poly(&mut rng, 3, 5))?;
        let (q, lo) = (crowded_poly(&mut rng), random_real(&mut rng, 2));
        let index = p.derivative(ctx)?.mul(ctx, &q)?.cauchy_index(ctx, &p, &lo..)?;
        assert_eq!(q.tarski_query(ctx, &p, &lo..)?, index);
    }
    assert_eq!(poly("0").tarski_query(ctx, &poly("x^2 - 2"), ..)?, 0);
    assert!(matches!(poly("x").tarski_query(ctx, &poly("0"), ..), Err(Error::Domain(_))));
    Ok(())
}

#[test]
fn a_witness_is_negative_and_in_the_range() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(10));
    for _ in 0..100 {
        let square = random_poly(&mut rng, 5, 9).pow(ctx, 2)?;
        assert_eq!(square.find_negative(ctx, ..)?, None);
        let (dented, lo) = (square.sub(ctx, &poly("1/10^60"))?, random_real(&mut rng, 2));
        let witness = dented.find_negative(ctx, &lo..)?;
        assert_eq!(witness.is_some(), square.count_roots(ctx, &lo..)? > 0);
        if let Some(x) = witness {
            assert!(x > lo && dented.eval_rational(ctx, &x.to_rational(ctx)?.unwrap())? < Default::default());
        }
    }
    let (p, root) = (poly("x^2 - 3"), real("sqrt(2)"));
    assert_eq!(p.find_negative(ctx, &root..=&root)?, Some(root.clone()));
    assert_eq!(p.find_negative(ctx, (Excluded(&root), Included(&root)))?, None);
    assert_eq!(p.find_negative(ctx, real("sqrt(3)")..)?, None);
    assert_eq!(poly("0").find_negative(ctx, ..)?, None);
    assert!(matches!(p.find_negative(ctx, root..Real::from(1)), Err(Error::Argument(_))));
    Ok(())
}

/// Tₙ₋₁ has the sign (−1)ᵏ at the root of Tₙ that has k roots above it. Doubles cannot show that at this degree.
#[test]
fn a_tarski_query_orders_the_roots_where_values_cancel() {
    let (ctx, twice_x) = (Context::new(), poly("2x"));
    let (mut lower, mut higher) = (poly("1"), poly("x"));
    for _ in 1..102 {
        let next = higher.mul(&ctx, &twice_x).unwrap().sub(&ctx, &lower).unwrap();
        lower = std::mem::replace(&mut higher, next);
    }
    let shared = [&lower, &higher].map(|p| p.mul(&ctx, &poly("(3x - 1)^2")).unwrap());
    for [q, p] in [[lower, higher], shared] {
        assert_eq!(q.tarski_query(&ctx, &p, ..), Ok(0));
        assert_eq!(q.tarski_query(&ctx, &p, real("0")..), Ok(1));
        assert_eq!(q.tarski_query(&ctx, &p, ..real("0")), Ok(-1));
        assert_eq!(q.cauchy_index(&ctx, &p, ..), Ok(102));
    }
}
