//! Quotients and absolute values, against exact evaluation on num-rational alone.

use std::ops::Bound;

use fastrand::Rng;
use num_traits::{Signed, Zero};
use sturm::{
    BigRational, Context, Error, Expression, Method, ParseOptions, Poly, Real, RealSet, Relation, Result,
};

use crate::common::real;

fn read(text: &str) -> Result<Expression> {
    Expression::parse(&Context::new(), text, ParseOptions::default())
}

fn shown(set: &RealSet) -> String {
    let end = |end: &Bound<Real>, [open, closed]: [char; 2]| match end {
        Bound::Included(x) => (closed, x.to_decimal(&Context::new(), 3).unwrap().parse().unwrap()),
        Bound::Excluded(x) => (open, x.to_decimal(&Context::new(), 3).unwrap().parse().unwrap()),
        Bound::Unbounded => (open, if open == '(' { -f64::INFINITY } else { f64::INFINITY }),
    };
    let pieces = set.as_slice().iter().map(|piece| (end(&piece.lo, ['(', '[']), end(&piece.hi, [')', ']'])));
    pieces.map(|((open, lo), (close, hi))| format!("{open}{lo},{hi}{close}")).collect()
}

#[test]
fn a_zero_of_a_divisor_is_no_root() {
    let ctx = Context::new();
    for (text, expected) in [
        ("(x^2 - 1)/(x - 1)", &[("-1", 1)][..]),
        ("(x - 1)^3 (x + 2)^2/(x - 1)", &[("-2", 2)]),
        ("x^-1 + 1", &[("-1", 1)]),
        ("1/(1/x)", &[]),
        ("(x - 1)(x - 2) + 0/(x - 1)", &[("2", 1)]),
        ("x (1/x)^0", &[]),
        ("x (x + 1)(x - 1)/(1 + 1/x)", &[("1", 1)]),
        ("1/(x - 1) = 2/(x^2 - 1)", &[]),
        ("(x^2 - 2)/(x - sqrt(2))", &[("-sqrt(2)", 1)]),
        ("(x - sqrt(2))^2/(sqrt(3) x)", &[("sqrt(2)", 2)]),
        ("110/(1 + r) - 100", &[("1/10", 1)]),
        ("\\frac{x - 3}{x}", &[("3", 1)]),
    ] {
        let found: Vec<_> = read(text).unwrap().roots_by(&ctx, .., Method::Auto).unwrap().iter().collect();
        assert_eq!(found, expected.iter().map(|&(x, times)| (real(x), times)).collect::<Vec<_>>(), "{text}");
        found.iter().for_each(|(root, _)| assert_eq!(&real(&root.to_text(&ctx).unwrap()), root));
    }
    let roots = |text| read(text)?.roots_by(&ctx, .., Method::Auto).map(|roots| roots.len());
    assert!(matches!(roots("1/x - 1/x"), Err(Error::Domain(cause)) if cause.contains("every number")));
    assert!(
        matches!(roots("1/(1/x - 1/x)"), Err(Error::Domain(cause)) if cause.contains("division by zero"))
    );
    assert!(matches!(roots("|x| - 1"), Err(Error::Parse(cause)) if cause.contains("condition")));
    assert!(matches!(roots("(1/x)^(1/2)"), Err(Error::Parse(cause)) if cause.contains("fractional")));
    assert!(matches!(roots("x^-99999999999 - 1"), Err(Error::Limit(_))));
}

#[test]
fn a_present_value_keeps_the_degree_of_its_last_payment() {
    let mut ctx = Context::new();
    ctx.limits_mut().degree = 120;
    let coupons: String = (1..=120).map(|k| format!(" + 5/(1 + r)^{k}")).collect();
    let bond = read(&format!("-100{coupons} + 100(1 + r)^-120")).unwrap();
    let rates = bond.roots_by(&ctx, Real::from(0).., Method::Auto).unwrap();
    assert_eq!(rates.iter().collect::<Vec<_>>(), [(real("0.05"), 1)]);
}

#[test]
fn conditions_hold_quotients_and_absolute_values() {
    for (text, expected) in [
        ("(x - 1)/(x + 2) >= 0", "(-inf,-2)[1,inf)"),
        ("x/x = 1", "(-inf,0)(0,inf)"),
        ("not 1/x > 0", "(-inf,0)"),
        ("x = 0 or 1/x > 0", "(0,inf)"),
        ("1/(x + |x|) != 7/(x + abs(x))", "(0,inf)"),
        ("|x|/x < 1", "(-inf,0)"),
        ("||x| - 2| <= 1", "[-3,-1][1,3]"),
        ("|x||x - 1| <= 0", "[0,0][1,1]"),
        ("2|x| < 4", "(-2,2)"),
        ("4 > 2|x|", "(-2,2)"),
        ("4 > 2||x| - 3|", "(-5,-1)(1,5)"),
        ("| x - 1 | < 2", "(-1,3)"),
        ("\\left|x\\right| \\le \\lvert 1 - 3 \\rvert", "[-2,2]"),
        ("|1/x| > sqrt(2)", "(-0.707,0)(0,0.707)"),
        ("x > 2|x < 0|x = 1", "(-inf,0)[1,1](2,inf)"),
        ("x>2||x<0", "(-inf,0)(2,inf)"),
        ("(x > 2) | (x < 0)", "(-inf,0)(2,inf)"),
        ("|x| > 2 || |x| < 1", "(-inf,-2)(-1,1)(2,inf)"),
        ("x > 2 | 2|x| < 2", "(-1,1)(2,inf)"),
    ] {
        let set = read(text).and_then(|condition| condition.solve(&Context::new()));
        assert_eq!(set.map(|set| shown(&set)).as_deref(), Ok(expected), "{text}");
    }
    for (text, cause) in
        [("|2|x| - 1| < 3", "open or close"), ("|x < 1", "never closed"), ("1|0|-2", "separate")]
    {
        assert!(matches!(read(text), Err(Error::Parse(message)) if message.contains(cause)), "{text}");
    }
}

#[test]
fn a_call_that_needs_a_polynomial_names_the_denominator() {
    let ctx = Context::new();
    for (text, denominator) in [
        ("1/(s - 3)", "s - 3"),
        ("(s - 3)/(s^2 - 9)", "s^2 - 9"),
        ("1/s + 2(s + 1)^-2", "s*(s + 1)^2"),
        ("(1/(s + 1))/(1 + 1/(s + 1))", "s + 2"),
    ] {
        let ending = format!("pass the denominator, {denominator}");
        for error in [Poly::parse(&ctx, text).err(), read(text).unwrap().to_algebraic_poly(&ctx).err()] {
            assert!(matches!(&error, Some(Error::Parse(cause)) if cause.ends_with(&ending)), "{error:?}");
        }
    }
    let error = read("k/(k + s^2)").unwrap().to_parametric(&ctx, "k").unwrap_err();
    assert!(error.to_string().ends_with("denominator, s^2 + k"), "{error}");
}

/// Random text, and its value at each point. `None` is a division by zero.
fn expression(
    rng: &mut Rng,
    points: &[BigRational],
    depth: u32,
    abs: bool,
) -> (String, Vec<Option<BigRational>>) {
    if depth == 0 {
        let (slope, n) = (rng.i32(0..3), rng.i32(-3..4));
        let [a, b] = [slope, n].map(|k| BigRational::from_integer(k.into()));
        return (format!("({slope}x + {n})"), points.iter().map(|x| Some(&a * x + &b)).collect());
    }
    let (kind, power, shallower) = (rng.u8(..if abs { 8 } else { 6 }), rng.i32(-2..3), rng.u32(..depth));
    let (left, a) = expression(rng, points, depth - 1, abs);
    let (right, b) = expression(rng, points, shallower, abs);
    let text = match kind {
        0..5 => format!("({left} {} {right})", b"+-*//"[usize::from(kind)] as char),
        5 => format!("({left}^{power})"),
        6 => format!("abs({left})"),
        _ => format!("|{left}|"),
    };
    let value = |(a, b): (Option<BigRational>, Option<BigRational>)| match kind {
        0 => Some(a? + b?),
        1 => Some(a? - b?),
        2 => Some(a? * b?),
        3 | 4 => Some(a? / b.filter(|b| !b.is_zero())?),
        5 => Some(a.filter(|a| power >= 0 || !a.is_zero())?.pow(power)),
        _ => Some(a?.abs()),
    };
    (text, a.into_iter().zip(b).map(value).collect())
}

#[test]
fn random_expressions_agree_with_their_values_at_points() {
    let (ctx, mut rng, mut poles, mut zeros) = (Context::new(), Rng::with_seed(1), 0, 0);
    let points: Vec<_> = (-14..=14).map(|k| BigRational::new(k.into(), 4.into())).collect();
    for round in 0..400 {
        let (text, values) = expression(&mut rng, &points, 1 + round % 4, round % 3 > 0);
        let quotient = read(&text).unwrap();
        let negative = match quotient.solve_relation(&ctx, Relation::Less) {
            Err(Error::Domain(_)) if values.iter().all(Option::is_none) => continue,
            outcome => outcome.unwrap_or_else(|error| panic!("{text}: {error}")),
        };
        let others = read(&format!("not {text} < 0")).unwrap().solve(&ctx).unwrap();
        let roots = quotient.roots_by(&ctx, .., Method::Auto).ok();
        assert!(roots.is_some() || round % 3 > 0 || values.iter().flatten().all(Zero::is_zero), "{text}");
        for (x, value) in points.iter().zip(values) {
            let at = Real::from_ratio(&ctx, x.numer(), x.denom()).unwrap();
            let found = [&negative, &others].map(|set| set.contains(&ctx, &at).unwrap());
            let expected = value.as_ref().map_or([false; 2], |y| [y.is_negative(), !y.is_negative()]);
            assert_eq!(found, expected, "{text} at {x}");
            let is_root = value.as_ref().is_some_and(Zero::is_zero);
            assert!(
                roots.iter().all(|all| all.iter().any(|(root, _)| root == at) == is_root),
                "{text} at {x}"
            );
            if value.is_none() || rng.u8(..4) == 0 {
                let exact = quotient.eval(&ctx, &at).ok().map(|y| y.to_rational(&ctx).unwrap().unwrap());
                assert_eq!(exact, value, "{text} at {x}");
            }
            (poles, zeros) = (poles + usize::from(value.is_none()), zeros + usize::from(is_root));
        }
    }
    assert!(poles > 100 && zeros > 100);
}
