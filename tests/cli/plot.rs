//! `roots --svg`.

use crate::sturm;

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

fn marks(svg: &str) -> Vec<(f64, f64)> {
    let circles = svg.lines().filter(|line| line.starts_with("<circle"));
    circles
        .map(|circle| (attribute(circle, "cx").parse().unwrap(), attribute(circle, "cy").parse().unwrap()))
        .collect()
}

fn curve(svg: &str) -> Vec<(f64, f64)> {
    let points = attribute(svg, "points").split(' ').map(|point| point.split_once(',').unwrap());
    points.map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap())).collect()
}

#[test]
fn marks_are_to_scale_and_the_curve_changes_side_at_each() {
    // The roots are c, c + h and c + 3h, far beyond the range and the precision of doubles in some.
    for (c, h) in [("0", "1"), ("10^400", "10^390"), ("1", "10^-60"), ("sqrt(2)", "1/7")] {
        let svg =
            sturm(&["roots", &format!("(x - {c})(x - {c} - {h})(x - {c} - 3*{h})"), "--svg"], "").stdout;
        let [(a, axis), (b, _), (c, _)] = marks(&svg)[..] else { panic!("{svg}") };
        assert!(((c - a) - 3.0 * (b - a)).abs() < 0.5 && c - a > 300.0);
        for (x, y) in
            curve(&svg).into_iter().filter(|&(x, _)| [a, b, c].iter().all(|root| (x - root).abs() > 2.0))
        {
            assert_eq!(y < axis, (x - a) * (x - b) * (x - c) > 0.0, "{x}, {y}");
        }
    }
}

#[test]
fn odd_cases_give_finite_pictures() {
    for (poly, interval, roots) in [
        ("7", "(-inf,inf)", 0),
        ("x^2 + 1", "(0,inf)", 0),
        ("x", "[0,0]", 1),
        ("x^3", "(-inf,inf)", 1),
        ("(x - 1)^40", "(-inf,1]", 1),
        ("x^1000 - 2", "(-inf,inf)", 2),
        ("x^2 - 2", "[0,1e30]", 1),
    ] {
        let svg = sturm(&["roots", poly, "--in", interval, "--svg"], "").stdout;
        assert_eq!(marks(&svg).len(), roots, "{poly}");
        assert!(curve(&svg).len() > 500 && !svg.contains("NaN") && !svg.contains("inf"), "{poly}");
    }
}

#[test]
fn the_title_stays_text() {
    let args = ["roots", "--file", "-", "--coeffs", "ascending", "--svg"];
    let svg = sturm(&args, "name,a,b\n</title><script>&\u{1}é,1,2\n").stdout;
    assert!(svg.contains("<title>&lt;/title&gt;&lt;script&gt;&amp; é</title>") && !svg.contains("<script"));
}

#[test]
fn the_picture_goes_where_it_is_asked_for() {
    let svg = sturm(&["roots", "x^2 - 2", "--svg"], "").stdout;
    assert_eq!(sturm(&["roots", "--svg", "x^2 - 2"], "").stdout, svg);
    assert_eq!(sturm(&["roots", "x^2 - 2", "--svg", "--json"], "").objects()[0]["svg"], svg);
    let path = format!("{}/plot.svg", env!("CARGO_TARGET_TMPDIR"));
    assert_eq!(sturm(&["roots", "x^2 - 2", "--svg", &path], "").stdout.lines().count(), 2);
    assert_eq!(std::fs::read_to_string(path).unwrap(), svg);
    assert_eq!(sturm(&["roots", "--file", "-", "--svg"], "x\nx - 1\n").status, 2);
}

#[test]
fn curves_pass_through_their_marked_solutions() {
    for (equations, count) in [
        (["x^2 + y^2 = 2", "y = x^2"], 2),
        (["(x - 10^30)^2 + y^2 = 10^-40", "y^2"], 2),
        (["x*y", "x + y"], 1),
    ] {
        let svg = sturm(&["system", equations[0], equations[1], "--svg"], "").stdout;
        let paths: Vec<_> = svg.lines().filter(|line| line.contains("class=\"curve\"")).collect();
        assert_eq!((paths.len(), marks(&svg).len()), (2, count), "{equations:?}");
        for (path, (x, y)) in
            paths.iter().flat_map(|path| marks(&svg).into_iter().map(move |mark| (path, mark)))
        {
            let mut points = attribute(path, "d").split(['M', 'L']).filter_map(|point| point.split_once(' '));
            let is_near = |(u, v): (&str, &str)| {
                (u.parse::<f64>().unwrap() - x).hypot(v.parse::<f64>().unwrap() - y) < 3.0
            };
            assert!(points.any(is_near), "{equations:?}");
        }
    }
    assert_eq!(sturm(&["system", "x", "y", "z", "--svg"], "").status, 2);
}

#[test]
fn complex_roots_are_to_scale_with_the_unit_circle() {
    let svg = sturm(&["roots", "--complex", "(x^4 - 1)*(x - 2 - i)", "--svg"], "").stdout;
    let (marks, radius): (_, f64) = (marks(&svg), attribute(&svg, "r").parse().unwrap());
    let expected = [(0.0, 0.0), (-1.0, 0.0), (0.0, -1.0), (0.0, 1.0), (1.0, 0.0), (2.0, 1.0)];
    assert!(marks.len() == expected.len() && radius > 100.0, "{svg}");
    for ((x, y), (re, im)) in marks.iter().zip(expected) {
        assert!(
            (x - marks[0].0 - re * radius).abs() < 0.3 && (marks[0].1 - y - im * radius).abs() < 0.3,
            "{svg}"
        );
    }
    for poly in ["7", "x^3 + 10^2000", "x^2 + 10^-2000"] {
        let svg = sturm(&["roots", "--complex", poly, "--svg"], "").stdout;
        assert!(svg.ends_with("</svg>\n") && !svg.contains("NaN") && !svg.contains("\"inf"), "{svg}");
    }
}
