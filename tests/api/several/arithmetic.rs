use fastrand::Rng;
use sturm::{BigRational, Context, Error, MPoly, Result};

use super::{NAMES, dense, mpoly};
use crate::common::{literal, parametric, poly};

#[test]
fn arithmetic_agrees_with_the_parser_and_text_reads_back() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(1));
    for round in 0..20 {
        let count = 1 + round % 3;
        let [f, g] = [3, 14].map(|denom| format!("({}/{denom})", dense(&mut rng, count, 1 + round % 4)));
        let (a, b, read) = (mpoly(&f, count), mpoly(&g, count), |text: String| mpoly(&text, count));
        assert_eq!(a.add(ctx, &b)?, read(format!("{f} + {g}")));
        assert_eq!(a.sub(ctx, &b)?.neg(ctx)?, read(format!("{g} - {f}")));
        assert_eq!(a.mul(ctx, &b)?.div_exact(ctx, &b)?, a);
        assert_eq!(a.pow(ctx, 3)?, read(format!("{f}*{f}*{f}")));
        assert_eq!(a.substitute(ctx, 0, &b)?, read(f.replace('x', &g)));
        assert_eq!(read(a.to_text(ctx)?), a);
        let terms = a.terms(ctx)?;
        let terms: Vec<_> = terms.iter().map(|(powers, c)| (&powers[..], c.clone())).collect();
        assert!(terms.is_sorted_by(|a, b| a.0 > b.0));
        assert_eq!(
            MPoly::from_terms(ctx, count, &terms)?.with_variables(ctx, &NAMES[..count])?.to_text(ctx)?,
            a.to_text(ctx)?
        );
    }
    Ok(())
}

#[test]
fn parts_and_conversions() -> Result<()> {
    let (ctx, f) = (&Context::new(), mpoly("x^2*y/2 - y^3 + 3", 3));
    assert_eq!(
        (f.degree(0), f.degree(2), f.total_degree(), mpoly("0", 1).degree(0)),
        (Some(2), Some(0), Some(3), None)
    );
    assert_eq!((f.coeff(ctx, 1, 1)?, f.derivative(ctx, 1)?), (mpoly("x^2/2", 1), mpoly("x^2/2 - 3y^2", 2)));
    assert_eq!(f.to_literal(ctx, 1)?.to_text(ctx)?, "-y^3 + 1/2*x^2*y + 3");
    assert_eq!(f.to_literal(ctx, 0)?, literal("x^2*y/2 - y^3 + 3"));
    assert_eq!(f.to_parametric(ctx, 1)?, parametric("a^2*x/2 - x^3 + 3"));
    assert_eq!(parametric("x^2*a/2 - a^3 + 3").to_mpoly(ctx)?, f);
    assert_eq!(MPoly::from_poly(ctx, &poly("x^2/3 - 1"), 1, 2)?.to_text(ctx)?, "1/3*x1^2 - 1");
    assert_eq!(mpoly("z^2/3 - 1", 3).to_poly(ctx)?, poly("x^2/3 - 1"));
    assert_eq!(MPoly::parse(ctx, "p = q + 1", &["p", "q"])?, mpoly("x - y - 1", 2));
    Ok(())
}

#[test]
fn bad_requests_name_their_cause() {
    let (ctx, f) = (&Context::new(), mpoly("x*y + z", 3));
    let half = BigRational::new_raw(1.into(), 0.into());
    let refusals: [(Option<Error>, &str); 12] = [
        (MPoly::parse(ctx, "x + t", &["x", "y"]).err(), "'t' is not among"),
        (MPoly::parse(ctx, "xy", &["x", "y"]).err(), "x*y"),
        (MPoly::parse(ctx, "x", &["x", "x"]).err(), "two variables"),
        (MPoly::parse(ctx, "x < y", &["x", "y"]).err(), "comparison"),
        (MPoly::from_terms(ctx, 2, &[(&[1], BigRational::default())]).err(), "1 exponents"),
        (MPoly::from_terms(ctx, 1, &[(&[1], half)]).err(), "division by zero"),
        (f.div_exact(ctx, &mpoly("x", 1)).err(), "remainder"),
        (f.resultant(ctx, &f, 3).err(), "out of range"),
        (f.to_poly(ctx).err(), "both x and y"),
        (f.to_parametric(ctx, 0).err(), "both y and z"),
        (f.with_variables(ctx, &["a", "b"]).err(), "z occurs"),
        (mpoly("x", 2).discriminant(ctx, 1).err(), "constant in y"),
    ];
    for (error, cause) in refusals {
        assert!(error.as_ref().is_some_and(|error| error.to_string().contains(cause)), "{cause}: {error:?}");
    }
}

#[test]
fn elimination_commutes_with_substitution() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(2));
    for round in 0..12 {
        let [f, g] = [(2 + round % 5, 6), (2 + round % 3, 5)]
            .map(|(degree, denom)| mpoly(&format!("{}/{denom}", dense(&mut rng, 3, degree)), 3));
        let at = |f: &MPoly| {
            f.substitute(ctx, 0, &mpoly("2/3", 1))?.substitute(ctx, 2, &mpoly("-5", 1))?.to_poly(ctx)
        };
        assert_eq!(at(&f.resultant(ctx, &g, 1)?)?.coeff(ctx, 0)?, at(&f)?.resultant(ctx, &at(&g)?)?);
        assert_eq!(at(&f.discriminant(ctx, 1)?)?.coeff(ctx, 0)?, at(&f)?.discriminant(ctx)?);
        let (members, principal) = (f.subresultants(ctx, &g, 1)?, f.principal_subresultants(ctx, &g, 1)?);
        assert_eq!(members[0], f.resultant(ctx, &g, 1)?);
        for (j, member) in members.iter().enumerate() {
            assert_eq!(member.coeff(ctx, 1, j)?, principal[j]);
        }
    }
    Ok(())
}

#[test]
fn sparse_and_wide_input_stays_cheap() -> Result<()> {
    let ctx = &Context::new();
    let expected = mpoly("3000^3000*z^2999 - 2999^2999*y^3000", 3);
    assert_eq!(mpoly("x^3000 + y*x + z", 3).discriminant(ctx, 0)?, expected);
    assert_eq!(mpoly("x^5 + y*x^4 + z*x^3 + u*x^2 + v*x + w", 6).discriminant(ctx, 0)?.terms(ctx)?.len(), 59);
    assert_eq!(mpoly("x^601 - y^601", 2).gcd(ctx, &mpoly("x^400 - y^400", 2))?, mpoly("x - y", 2));
    let factors = mpoly("-(x - y)^2*(x*z + 1)*y^2/3", 3).squarefree_factors(ctx)?;
    assert_eq!(factors, [(mpoly("x*z + 1", 3), 1), (mpoly("x*y - y^2", 3), 2)]);
    assert_eq!(
        mpoly("x^6000 - y^6000", 2).gcd(ctx, &mpoly("x^4000 - y^4000", 2))?,
        mpoly("x^2000 - y^2000", 2)
    );
    Ok(())
}
