use fastrand::Rng;
use sturm::{Context, Error, Expression, ParseOptions, Points, Real, Result, solve_system};

use super::{NAMES, dense, mpoly};
use crate::common::real;

fn solve(equations: &[impl AsRef<str>], count: usize) -> Result<Points> {
    solve_system(
        &Context::new(),
        &equations.iter().map(|text| mpoly(text.as_ref(), count)).collect::<Vec<_>>(),
    )
}

fn listed(points: &Points) -> Vec<Vec<Real>> {
    points.iter().map(<[Real]>::to_vec).collect()
}

/// Points as `1 2; 3 4`.
fn points(text: &str) -> Vec<Vec<Real>> {
    text.split_terminator(';').map(|point| point.split_whitespace().map(real).collect()).collect()
}

/// The point on all the planes a·x = b, by Gauss's elimination, if there is just one.
fn meeting(mut rows: Vec<Vec<Real>>) -> Result<Option<Vec<Real>>> {
    let (ctx, count) = (&Context::new(), rows.len());
    for i in 0..count {
        let Some(at) = (i..count).find(|&at| rows[at][i] != 0.into()) else { return Ok(None) };
        rows.swap(i, at);
        let pivot = rows[i].iter().map(|c| c.div(ctx, &rows[i][i])).collect::<Result<Vec<_>>>()?;
        for row in &mut rows {
            *row = row
                .iter()
                .zip(&pivot)
                .map(|(c, p)| c.sub(ctx, &row[i].mul(ctx, p)?))
                .collect::<Result<_>>()?;
        }
        rows[i] = pivot;
    }
    Ok(Some(rows.into_iter().map(|row| row[count].clone()).collect()))
}

/// Each equation is a product of planes with tiny coefficients, so many solutions are aligned or multiple.
#[test]
fn arrangements_of_planes_meet_where_linear_algebra_says() -> Result<()> {
    let (mut rng, mut solved) = (Rng::with_seed(1), 0);
    'rounds: for round in 0..150 {
        let (count, planes) = [(2, 3), (2, 4), (3, 2)][round % 3];
        let mut plane = || (0..=count).map(|_| rng.i64(-2..=2)).collect::<Vec<_>>();
        let groups: Vec<Vec<_>> = (0..count).map(|_| (0..planes).map(|_| plane()).collect()).collect();
        let mut expected = Vec::new();
        for choice in 0..usize::pow(planes, count as u32) {
            let row = |i: usize| {
                groups[i][choice / planes.pow(i as u32) % planes].iter().map(|&c| c.into()).collect()
            };
            let Some(point) = meeting((0..count).map(row).collect())? else { continue 'rounds };
            expected.push(point);
        }
        expected.sort();
        expected.dedup();
        let factor = |plane: &Vec<i64>| {
            let terms: String =
                plane[..count].iter().zip(NAMES).map(|(c, name)| format!("({c})*{name} + ")).collect();
            format!("({terms}({}))", -plane[count])
        };
        let equations: Vec<_> =
            groups.iter().map(|group| group.iter().map(factor).collect::<Vec<_>>().join("*")).collect();
        assert_eq!(listed(&solve(&equations, count)?), expected, "{equations:?}");
        solved += 1;
    }
    assert!(solved > 15, "{solved}");
    Ok(())
}

/// Changes to the equations that keep the real solutions, and make them tangent, singular or redundant.
#[test]
fn degenerate_forms_have_the_same_solutions() -> Result<()> {
    let (ctx, mut rng, mut total) = (&Context::new(), Rng::with_seed(2), 0);
    for round in 0..12 {
        let [f, g] = [2, 1 + round % 3].map(|degree| dense(&mut rng, 2, degree));
        // With squares for the variables, solutions share their coordinates.
        let [f, g] = [f, g].map(|text| if round % 4 == 0 { text.replace('y', "(y^2 - 3)") } else { text });
        let plain = solve(&[&f, &g], 2)?;
        for point in plain.iter() {
            assert_eq!([mpoly(&f, 2).sign_at(ctx, point)?, mpoly(&g, 2).sign_at(ctx, point)?], [0, 0]);
        }
        for forms in [
            vec![f.clone(), format!("{f} + {g}^2")],
            vec![format!("{f}^2 - {g}^3"), format!("{f}^2 + {g}^3")],
            vec![format!("{f}^2 + {g}^2")],
            vec![format!("{f}*(x - 9)"), format!("{g}*(x - 9)"), format!("{f}*(y^2 + 1) + {g}"), g.clone()],
            vec![format!("{f}*(x^2 + y^2 + 1)"), format!("{g}*(x^2 + y^2 + 1)")],
        ] {
            assert_eq!(listed(&solve(&forms, 2)?), listed(&plain), "{forms:?}");
        }
        // A third variable takes the other method.
        let lifted = solve(&[format!("{f} + (z - x*y)"), format!("{g}^2 + {f}"), "z - x*y".to_owned()], 3)?;
        assert!(lifted.iter().map(|point| &point[..2]).eq(plain.iter()), "{f}, {g}");
        total += plain.len();
    }
    assert!(total > 15, "{total}");
    Ok(())
}

#[test]
fn special_positions() -> Result<()> {
    for (equations, count, expected) in [
        (&["x*y - 1", "x*y^2 - 1"][..], 2, "1 1"),
        (&["x*y^2 + y - 1", "x*y^3 + y^2 - 1"], 2, "0 1"),
        (&["(x^2 - 2)*y^2 + y - 1", "(x^2 - 2)*y + 1"], 2, ""),
        (
            &["(x^2 - 2)*(y - 5)", "(y - x)^2*(y + 1) + x^2 - 2"],
            2,
            "-sqrt(2) -sqrt(2); -sqrt(2) -1; sqrt(2) -1; sqrt(2) sqrt(2)",
        ),
        (&["x^2 + y^2", "x - y"], 2, "0 0"),
        (&["x^2 - 2", "y^2 + (x^2 - 2)*y + 1"], 2, ""),
        (
            &["x^2 - 2", "(y^2 - 3)^2 + (x^2 - 2)*y"],
            2,
            "-sqrt(2) -sqrt(3); -sqrt(2) sqrt(3); sqrt(2) -sqrt(3); sqrt(2) sqrt(3)",
        ),
        (&["(x^2 + y^2)*(x - 1)", "(x^2 + y^2)*(y - 2)"], 2, "0 0; 1 2"),
        (&["(x^2 + y^2)*x", "(x^2 + y^2)*y"], 2, "0 0"),
        (&["(x^2 + 1)*x", "(x^2 + 1)*y", "0"], 2, "0 0"),
        (&["x^2 + 1"], 2, ""),
        (&["x - 10^-400", "y*x - 1"], 2, "10^-400 10^400"),
        (&["x^3 - x", "x^2 - x"], 1, "0; 1"),
        (&["x^2 + y^2", "y^2 + z^2", "z^2 + x^2 + x*y*z"], 3, "0 0 0"),
        (&["x*y - 1", "y*z - 1", "x - z - 1"], 3, ""),
        (&["x^100 - 1", "y^101 - x", "z^2 - x*y", "z - 1"], 3, "-1 -1 1; 1 1 1"),
    ] {
        assert_eq!(listed(&solve(equations, count)?), points(expected), "{equations:?}");
    }
    Ok(())
}

#[test]
fn a_large_grid_is_thinned() -> Result<()> {
    // The solutions are the 32 choices of signs, mixed so that each axis shows most of them apart.
    let forms = ["x", "y - 2x", "z - 3y + x", "u - 2z + 5y", "v - 7u + x"];
    let found = solve(&forms.map(|form| format!("({form} + (x + 3y - 5z + 7u + 11v))^2 - 1")), 5)?;
    assert!(found.len() == 32 && found.iter().is_sorted_by(|a, b| a < b));
    Ok(())
}

#[test]
fn infinite_and_unproved_sets_are_refused() {
    for (equations, count, cause) in [
        (
            &["(x^2 + y^2 - 1)^2*x", "(x^2 + y^2 - 1)^2*(y - 3)"][..],
            2,
            "infinitely many solutions: every point of the curve x^2 + y^2 - 1 = 0",
        ),
        (&["(x^2 - 2)*(y^2 + 1)"], 2, "infinitely many"),
        (&["(x - 1000)^2 + y^2 - 10^-60"], 2, "infinitely many"),
        (&["x*z", "x*(z + 1)"], 3, "the curve x = 0"),
        (&["x - 1"], 2, "no equation constrains y"),
        (&["0"], 1, "no equation constrains x"),
        (&["x^2 + y^2 + z^2", "x + y + z"], 3, "cannot be shown finite"),
    ] {
        let outcome = solve(equations, count);
        assert!(
            matches!(&outcome, Err(Error::Domain(text)) if text.contains(cause)),
            "{equations:?}: {outcome:?}"
        );
    }
    let huge = solve(&["x^30 - y - z", "y^30 - x - z", "z^30 - x - y"], 3);
    assert!(matches!(huge, Err(Error::Limit(_))));
}

#[test]
fn conditions_filter_exactly() -> Result<()> {
    let (ctx, all) = (&Context::new(), solve(&["x^2 + y^2 = 4", "x*y*(x - y) = 0"], 2)?);
    for (condition, expected) in [
        ("x >= y and not x < 0", "0 -2; sqrt(2) sqrt(2); 2 0"),
        ("x = sqrt(2) or y < -1.5", "0 -2; sqrt(2) sqrt(2)"),
        ("not y/x > 0", "-2 0; 2 0"),
        ("0 < |x| - |y| <= 2", "-2 0; 2 0"),
    ] {
        let kept = all.satisfying(ctx, &Expression::parse(ctx, condition, ParseOptions::default())?)?;
        assert_eq!(listed(&kept), points(expected), "{condition}");
    }
    Ok(())
}
