use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::ops::{Bound, RangeBounds};

use fastrand::Rng;
use sturm::{AlgebraicPoly, Context, Error, Poly, Real, Result, parse_interval};

use crate::common::poly;

/// A polynomial with its roots, in fifths: 3 + 4i is on the unit circle.
fn planted(rng: &mut Rng, factors: usize) -> (Poly, Vec<(i64, i64)>) {
    let (mut text, mut roots) = (rng.choice(["1", "-2/3"]).unwrap().to_owned(), Vec::new());
    for _ in 0..factors {
        let [re, im] = [(); 2].map(|()| rng.choice([-7, -5, -4, -3, 0, 0, 3, 4, 5, 7]).unwrap());
        if im == 0 {
            text += &format!("*(5*x - ({re}))");
            roots.push((re, 0));
        } else {
            text += &format!("*((5*x - ({re}))^2 + {})", im * im);
            roots.extend([(re, im), (re, -im)]);
        }
    }
    (poly(&text), roots)
}

#[test]
fn planted_roots_are_counted_by_axis_and_circle() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(14));
    for round in 0..600 {
        let (p, roots) = planted(&mut rng, if round % 100 == 99 { 50 } else { round % 7 });
        let tally = |side: fn(i64, i64) -> Ordering| {
            [Less, Equal, Greater].map(|wanted| roots.iter().filter(|z| side(z.0, z.1) == wanted).count())
        };
        let (axis, circle) = (p.count_by_axis(ctx)?, p.count_by_unit_circle(ctx)?);
        assert_eq!([axis.left, axis.axis, axis.right], tally(|re, _| re.cmp(&0)), "{roots:?}");
        assert_eq!(
            [circle.inside, circle.circle, circle.outside],
            tally(|re, im| (re * re + im * im).cmp(&25))
        );
    }
    assert!(matches!(poly("0").count_by_axis(ctx), Err(Error::Domain(_))));
    assert!(matches!(poly("0").count_by_unit_circle(ctx), Err(Error::Domain(_))));
    Ok(())
}

#[test]
fn algebraic_coefficients_give_the_counts_of_rational_ones() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(17));
    for round in 0..50 {
        let (p, _) = planted(&mut rng, round % 5);
        let text = p.to_text(ctx)?;
        // A negative root inside the circle is added, and stretching x moves no root across the axis.
        let extended = AlgebraicPoly::parse(ctx, &format!("({text})*(sqrt(3)*x + 1)"))?;
        let stretched = AlgebraicPoly::parse(ctx, &text.replace('x', "(sqrt(2)*x)"))?;
        let rational = p.mul(ctx, &poly("2*x + 1"))?;
        assert_eq!(extended.count_by_axis(ctx)?, rational.count_by_axis(ctx)?, "{text}");
        assert_eq!(extended.count_by_unit_circle(ctx)?, rational.count_by_unit_circle(ctx)?, "{text}");
        assert_eq!(stretched.count_by_axis(ctx)?, p.count_by_axis(ctx)?, "{text}");
    }
    Ok(())
}

#[test]
fn planted_roots_are_counted_in_rectangles_that_pass_through_them() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(15));
    for round in 0..1500 {
        let (p, roots) = planted(&mut rng, round % 6);
        let [real, imaginary] = [(); 2].map(|()| {
            let mut ends = [(); 2].map(|()| rng.choice([-900, -5, -4, -3, 0, 1, 3, 4, 7, 900]).unwrap());
            ends.sort();
            let kinds =
                |end| [Bound::Included(end), Bound::Included(end), Bound::Excluded(end), Bound::Unbounded];
            <(_, _)>::from(ends.map(|end| rng.choice(kinds(end)).unwrap()))
        });
        let fifth = |end: i64| Real::from_ratio(ctx, &end.into(), &5.into()).unwrap();
        let exact = |(lo, hi): (Bound<i64>, Bound<i64>)| (lo.map(fifth), hi.map(fifth));
        let expected = roots.iter().filter(|(re, im)| real.contains(re) && imaginary.contains(im)).count();
        let count = p.count_in_rectangle(ctx, exact(real), exact(imaginary))?;
        assert_eq!(count, expected, "{roots:?} in {real:?} by {imaginary:?}");
    }
    Ok(())
}

#[test]
fn the_sides_of_a_rectangle_may_be_irrational() -> Result<()> {
    let ctx = &Context::new();
    // The roots are ±√2 ± √2·i, twice each, and ±√2.
    let p = poly("(x^4 + 16)^2*(x^2 - 2)");
    for (real, imaginary, expected) in [
        ("[0, sqrt(2)]", "[0, sqrt(2)]", 3),
        ("[0, sqrt(2))", "[0, sqrt(2)]", 0),
        ("[0, sqrt(2)]", "[0, sqrt(2))", 1),
        ("[sqrt(2), sqrt(2)]", "(-inf, inf)", 5),
        ("(sqrt(2), sqrt(2)]", "(-inf, inf)", 0),
        ("[-sqrt(2), sqrt(3)]", "(-sqrt(2), sqrt(2)]", 6),
        ("[0, sqrt(2) - 1/10^50]", "(-inf, inf)", 0),
        ("(sqrt(2) - 1/10^50, sqrt(2) + 1/10^50)", "[-sqrt(2), -sqrt(2)]", 2),
        ("[-sqrt(3), sqrt(5)]", "[sqrt(1/2), sqrt(7)]", 4),
    ] {
        let count = p.count_in_rectangle(ctx, parse_interval(ctx, real)?, parse_interval(ctx, imaginary)?)?;
        assert_eq!(count, expected, "{real} by {imaginary}");
    }
    Ok(())
}
