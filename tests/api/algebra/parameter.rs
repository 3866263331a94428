use fastrand::Rng;
use sturm::{BigRational, Context, Error, ParametricPoly, Real, Result, RootCount};

use super::{ends, random_poly, shown};
use crate::common::parametric;

fn random_parametric(rng: &mut Rng, degree: usize) -> ParametricPoly {
    let coefficient = |_| {
        let degree = rng.usize(0..=2);
        random_poly(rng, degree, 3)
    };
    ParametricPoly::new((0..=degree).map(coefficient).collect())
}

fn samples() -> impl Iterator<Item = BigRational> {
    (-24..=24).map(|n| BigRational::new(n.into(), 6.into()))
}

#[test]
fn counts_are_right_at_degenerate_values() -> Result<()> {
    let label = |count: &RootCount| match count {
        RootCount::Finite(n) => format!(":{n}"),
        RootCount::Infinite => ":all".to_owned(),
    };
    for (text, expected) in [
        ("a*x^2 + 2*x + a", "(-inf, -1):0 [-1, -1]:1 (-1, 0):2 [0, 0]:1 (0, 1):2 [1, 1]:1 (1, inf):0"),
        (
            "(a^2 - 2)*(x^2 + 1)",
            "(-inf, -1.41):0 [-1.41, -1.41]:all (-1.41, 1.41):0 [1.41, 1.41]:all (1.41, inf):0",
        ),
        (
            "x^2 + (a^2 - 2)^2",
            "(-inf, -1.41):0 [-1.41, -1.41]:1 (-1.41, 1.41):0 [1.41, 1.41]:1 (1.41, inf):0",
        ),
        ("(x^2 - a)^2*(x - 1)^3", "(-inf, 0):1 [0, 0]:2 (0, 1):3 [1, 1]:2 (1, inf):3"),
        ("(x - a)^4", "(-inf, inf):1"),
        ("(x^2 + 1)^2 + a^3 - 2", "(-inf, 1):2 [1, 1]:1 (1, inf):0"),
        ("(a^3 - 2)*x + 1", "(-inf, 1.26):1 [1.26, 1.26]:0 (1.26, inf):1"),
        ("x^3 + a", "(-inf, inf):1"),
        ("a", "(-inf, 0):0 [0, 0]:all (0, inf):0"),
        ("x^2 - 2", "(-inf, inf):2"),
        ("0", "(-inf, inf):all"),
    ] {
        assert_eq!(shown(&parametric(text).classify(&Context::new())?, label), expected, "{text}");
    }
    Ok(())
}

#[test]
fn a_classification_agrees_with_counting_at_its_ends_and_between() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(11));
    for round in 0..60 {
        let f = random_parametric(&mut rng, 1 + round % 4);
        let pieces = f.classify(ctx)?;
        for a in samples().map(Real::from).chain(ends(&pieces)) {
            let count = match f.at(ctx, &a)?.count_roots(ctx, ..) {
                Err(Error::Domain(_)) => RootCount::Infinite,
                count => RootCount::Finite(count?),
            };
            assert_eq!(pieces.value_at(ctx, &a)?, Some(&count), "{f:?}");
        }
    }
    Ok(())
}

#[test]
fn a_classification_in_an_interval_agrees_with_counting() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(14));
    // In these an end is a root for every a, or a double root for one, or the polynomial vanishes.
    let special = ["x*(x - a)", "(x^2 - 2)*(x^2 - a)", "x^2 - a", "(x - 1)^2*(a*x - 1)", "a*(x - 1)", "0"];
    let random: Vec<_> = (0..6).map(|round| random_parametric(&mut rng, 1 + round % 3)).collect();
    for f in special.map(parametric).into_iter().chain(random) {
        for text in ["(0, inf)", "[0, 1]", "(-inf, 1)", "(-1, sqrt(2)]", "[1, 1]", "[1, 1)"] {
            let range = sturm::parse_interval(ctx, text)?;
            let pieces = f.classify_in(ctx, range.clone())?;
            for a in samples().map(Real::from).chain(ends(&pieces)) {
                let count = match (f.at(ctx, &a)?.count_roots(ctx, range.clone()), text) {
                    (Err(Error::Domain(_)), "[1, 1]") => RootCount::Finite(1),
                    (Err(Error::Domain(_)), "[1, 1)") => RootCount::Finite(0),
                    (Err(Error::Domain(_)), _) => RootCount::Infinite,
                    (count, _) => RootCount::Finite(count?),
                };
                assert_eq!(pieces.value_at(ctx, &a)?, Some(&count), "{f:?} in {text}");
            }
        }
    }
    Ok(())
}

#[test]
fn planted_branches_are_counted_once_where_they_cross() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(12));
    for _ in 0..25 {
        let branches = [1, 2, 2].map(|degree| random_poly(&mut rng, degree, 3));
        let mut text = "(x^2 + a^2 + 1)".to_owned();
        for branch in &branches {
            text += &format!("*(x - ({}))^{}", branch.to_text_in(ctx, "a")?, rng.usize(1..=2));
        }
        let pieces = parametric(&text).classify(ctx)?;
        let mut points: Vec<Real> = samples().map(Real::from).collect();
        for (i, j) in [(0, 1), (0, 2), (1, 2)].into_iter().filter(|&(i, j)| branches[i] != branches[j]) {
            points.extend(branches[i].sub(ctx, &branches[j])?.roots(ctx, ..)?.iter().map(|(a, _)| a));
        }
        for a in points {
            let mut roots = branches.iter().map(|b| b.eval(ctx, &a)).collect::<Result<Vec<_>>>()?;
            roots.sort();
            roots.dedup();
            assert_eq!(pieces.value_at(ctx, &a)?, Some(&RootCount::Finite(roots.len())), "{text}");
        }
    }
    Ok(())
}

#[test]
fn stable_sets_are_right_at_degenerate_values() -> Result<()> {
    for (text, expected) in [
        ("x*(x + 1)*(x + 2) + a", "(0, 6)"),
        ("(x + 1)^5 + a", "(-1, 2.89)"),
        ("a*x^2 + x + 1", "[0, inf)"),
        ("(a^2 - 2)*x^3 + x^2 + x + 1", "(-1.73, -1.41] [1.41, 1.73)"),
        ("(a^2 - 2)*x^4 + x^2 + x + a", "[1.41, 1.41]"),
        ("(a^2 - 2)*(x^5 + x^4) + x^3 + x^2 + a^2*x + 2", ""),
        ("x^2 + (a^2 - 2)^2*x + 1", "(-inf, -1.41) (-1.41, 1.41) (1.41, inf)"),
        ("a*(x + 1)", "(-inf, 0) (0, inf)"),
        ("(x^2 + 1)*(x + a)", ""),
        ("x^2 + a", ""),
        ("a*x^2 + 1", "[0, 0]"),
        ("x*(x + a)", ""),
        ("0", ""),
    ] {
        assert_eq!(
            shown(&parametric(text).hurwitz_set(&Context::new())?, |()| String::new()),
            expected,
            "{text}"
        );
    }
    Ok(())
}

#[test]
fn a_stable_set_agrees_with_counting() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(13));
    let mut stable = 0;
    for round in 0..150 {
        let gain = random_poly(&mut rng, round % 7, 3).to_text(ctx)?;
        let f = parametric(&format!("(x + 1)^{}*(x^2 + x + 2) + a*({gain}) + a^2*x/2", round % 5));
        let set = f.hurwitz_set(ctx)?;
        for a in samples() {
            let p = f.at_rational(ctx, &a)?;
            let expected = !p.is_zero() && Some(p.count_by_axis(ctx)?.left) == p.degree();
            assert_eq!(set.contains(ctx, &a.into())?, expected);
            stable += usize::from(expected);
        }
    }
    assert!(stable > 500);
    Ok(())
}
