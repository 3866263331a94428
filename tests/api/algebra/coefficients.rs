use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Included};

use fastrand::Rng;
use sturm::{AlgebraicPoly, Context, Error, Expression, ParseOptions, Real, Result};

use super::random_real;
use crate::common::real;

fn roots_of(poly: &AlgebraicPoly) -> Result<Vec<(Real, usize)>> {
    Ok(poly.roots(&Context::new(), ..)?.iter().collect())
}

#[test]
#[allow(clippy::mutable_key_type, reason = "the cache inside a number never changes its order")]
fn planted_roots_are_found_with_their_multiplicities() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(6));
    for _ in 0..40 {
        let (mut text, mut planted) = ("(x^2 + x + 1)".to_owned(), BTreeMap::new());
        for degree in [3, 2, 1] {
            let (root, times) = (random_real(&mut rng, degree), rng.usize(1..=2));
            text += &format!("*(x - ({}))^{times}", root.to_text(ctx)?);
            *planted.entry(root).or_insert(0) += times;
        }
        let poly = AlgebraicPoly::parse(ctx, &text)?;
        let planted: Vec<_> = planted.into_iter().collect();
        assert_eq!(roots_of(&poly)?, planted, "{text}");
        let (first, last) = (&planted[0], &planted[planted.len() - 1]);
        assert_eq!(poly.count_roots(ctx, (Excluded(&first.0), Included(&last.0)))?, planted.len() - 1);
        assert_eq!(poly.count_roots_with_multiplicity(ctx, &last.0..)?, last.1);
        assert_eq!(poly.sign_at(ctx, &first.0)?, 0);
        assert_eq!(poly.sign_at(ctx, &last.0.add(ctx, &real("1/10^200"))?)?, 1);
    }
    Ok(())
}

#[test]
fn roots_of_conjugates_are_left_out() -> Result<()> {
    for (text, expected) in [
        ("(x - sqrt(2))^3*(x + sqrt(2))", &[("-sqrt(2)", 1), ("sqrt(2)", 3)][..]),
        ("x^2 + sqrt(2)", &[]),
        ("sqrt(2)*x^3", &[("0", 3)]),
        ("(x - sqrt(2))^2 + 1/10^300", &[]),
        ("(x - sqrt(2))^2 - 1/10^300", &[("sqrt(2) - 1/10^150", 1), ("sqrt(2) + 1/10^150", 1)]),
        ("((x - sqrt(2))^2 + 1/10^300)*(x + sqrt(2))^2", &[("-sqrt(2)", 2)]),
        ("(sqrt(2)*sqrt(3) - sqrt(6))*x^2 + sqrt(3)*x - 3", &[("sqrt(3)", 1)]),
        (
            "(x - sqrt(2))*(x - sqrt(3))^2*(x - sqrt(5))*(2*x - sqrt(29))*(x - sqrt(11))",
            &[("sqrt(2)", 1), ("sqrt(3)", 2), ("sqrt(5)", 1), ("sqrt(29)/2", 1), ("sqrt(11)", 1)],
        ),
        ("sqrt(5)", &[]),
    ] {
        let expected: Vec<_> = expected.iter().map(|&(root, times)| (real(root), times)).collect();
        assert_eq!(roots_of(&AlgebraicPoly::parse(&Context::new(), text)?)?, expected, "{text}");
    }
    let zero = AlgebraicPoly::parse(&Context::new(), "(x + sqrt(2))^2 - x^2 - sqrt(8)*x - 2")?;
    assert!(matches!(roots_of(&zero), Err(Error::Domain(_))));
    Ok(())
}

#[test]
fn lifting_agrees_with_substituting() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(7));
    for text in ["(x - a)^2*(x - a^2 + 1/2)", "x^2 + a^2 - 3", "(a^2 - 2)*x^3 + a*x^2 - x/3 + a^3"] {
        let f = Expression::parse(ctx, text, ParseOptions::default())?.to_parametric(ctx, "a")?;
        let special = ["sqrt(2)", "-sqrt(3)", "(1 + sqrt(3))/2"].map(real);
        for a in (0..12).map(|_| random_real(&mut rng, 4)).chain(special) {
            let lifted = f.at(ctx, &a)?;
            let written = AlgebraicPoly::parse(ctx, &text.replace('a', &format!("({})", a.to_text(ctx)?)))?;
            assert_eq!(roots_of(&lifted)?, roots_of(&written)?, "{text}");
            assert_eq!((lifted.degree(), lifted.coeff(ctx, 0)?), (written.degree(), written.coeff(ctx, 0)?));
        }
    }
    Ok(())
}

#[test]
fn a_norm_past_the_limits_is_refused() -> Result<()> {
    let mut ctx = Context::new();
    let poly = AlgebraicPoly::parse(&ctx, "(x^7 + 5^(1/3))*(x - sqrt(2))^2")?;
    ctx.limits_mut().degree = 53;
    assert!(matches!(poly.roots(&ctx, ..), Err(Error::Limit(_))));
    ctx.limits_mut().degree = 54;
    assert_eq!(poly.roots(&ctx, ..)?.len(), 2);
    Ok(())
}
