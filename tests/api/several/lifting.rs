use fastrand::Rng;
use sturm::{Context, Error, Real, Result};

use super::{dense, mpoly};
use crate::common::real;

fn point(texts: &[&str]) -> Vec<Real> {
    texts.iter().map(|text| real(text)).collect()
}

#[test]
fn planted_zeros_are_told_from_tiny_values() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(1));
    let cubic = ["root(x^3 - 3x + 1, 1)", "root(x^3 - 3x + 1, 2)", "root(x^3 - 3x + 1, 3)", "2^(1/3)"];
    for (coordinates, zero) in [
        (&["sqrt(2)", "sqrt(3)", "sqrt(6)"][..], "x*y - z"),
        (&["1/3", "sqrt(2)", "sqrt(2)"], "3x*y - z"),
        (&["0", "sqrt(2)/10^200", "sqrt(2)*10^200"], "y*z - 2 + x"),
        (&cubic, "x + y + z + u^3 - 2"),
        // These degrees call for subresultants.
        (&["root(x^29 - 1000x - 1, 3)", "root((x + 1)^29 - 1000x - 1001, 3)"], "x - y - 1"),
    ] {
        let (point, count) = (point(coordinates), coordinates.len());
        let multiple = format!("({zero})*{}", dense(&mut rng, count, 2));
        for (shift, sign) in [("0", 0), ("10^-500", 1), ("-y^2/10^90", -1)] {
            assert_eq!(
                mpoly(&format!("{multiple} + ({shift})"), count).sign_at(ctx, &point)?,
                sign,
                "{zero} + {shift}"
            );
        }
    }
    Ok(())
}

#[test]
fn signs_and_values_agree_with_arithmetic_on_numbers() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(2));
    let numbers = ["sqrt(2)", "-sqrt(2)", "1 + sqrt(3)", "-7/5", "0", "2^(1/3)"];
    for _ in 0..30 {
        let (text, [x, y]) =
            (dense(&mut rng, 2, 2) + "/3", [(); 2].map(|()| numbers[rng.usize(..numbers.len())]));
        let expected = real(&text.replace('x', &format!("({x})")).replace('y', &format!("({y})")));
        assert_eq!(mpoly(&text, 2).sign_at(ctx, &point(&[x, y]))?, expected.sign(ctx)?);
        assert_eq!(mpoly(&text, 2).eval(ctx, &point(&[x, y]))?, expected);
    }
    Ok(())
}

#[test]
fn roots_keep_their_multiplicities_where_the_lead_vanishes() -> Result<()> {
    let ctx = &Context::new();
    for (text, coordinates, expected) in [
        ("z^2 - 2(x + y)*z + 5 + 2x*y", ["sqrt(2)", "sqrt(3)"], &[("sqrt(2) + sqrt(3)", 2)][..]),
        ("(x^2 - y)*z^5 + (z - x)^3*(z + y)*(z^2 + x)", ["sqrt(2)", "2"], &[("-2", 1), ("sqrt(2)", 3)]),
        ("(x*y - 2)*z + x", ["sqrt(2)", "sqrt(2)"], &[]),
        ("z^2*(z - x*y)", ["2^(1/3)", "sqrt(2)"], &[("0", 2), ("2^(5/6)", 1)]),
        ("z^2 - x - y", ["1/4", "2"], &[("-3/2", 1), ("3/2", 1)]),
        // A conjugate point makes the whole polynomial vanish.
        ("(x - y)*(z - x)^2", ["sqrt(2)", "-sqrt(2)"], &[("sqrt(2)", 2)]),
    ] {
        let roots = mpoly(text, 3).roots_at(ctx, 2, &point(&coordinates), ..)?;
        let expected: Vec<_> = expected.iter().map(|&(root, times)| (real(root), times)).collect();
        assert_eq!(roots.iter().collect::<Vec<_>>(), expected, "{text}");
    }
    let first = mpoly("x^2 - y*z", 3).roots_at(ctx, 0, &point(&["sqrt(2)", "sqrt(8)"]), Real::from(0)..)?;
    assert_eq!(first.iter().collect::<Vec<_>>(), [(2.into(), 1)]);
    let vanishes = mpoly("(x*y - 4)*z + x^2 - 2", 3).roots_at(ctx, 2, &point(&["sqrt(2)", "sqrt(8)"]), ..);
    assert!(matches!(vanishes, Err(Error::Domain(cause)) if cause.contains("every z")));
    assert!(
        matches!(mpoly("x + y", 2).sign_at(ctx, &point(&["1"])), Err(Error::Argument(cause)) if cause.contains("for y"))
    );
    Ok(())
}
