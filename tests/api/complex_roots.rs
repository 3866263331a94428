//! Complex roots through the public interface. `tests/fuzzed/complex.rs` has the planted ones.

use fastrand::Rng;
use sturm::{
    CoefficientOrder, ComplexRoots, Context, Document, Error, Expression, ParseOptions, Poly, Real, Result,
    solve_complex_batch_f64, solve_complex_f64,
};

use crate::common::poly;

fn parts(text: &str, options: ParseOptions) -> Result<(Poly, Poly)> {
    Expression::parse(&Context::new(), text, options)?.to_complex_parts(&Context::new())
}

fn roots(text: &str) -> Result<ComplexRoots> {
    let (re, im) = parts(text, ParseOptions::default())?;
    ComplexRoots::of_parts(&Context::new(), &re, &im)
}

fn doubles(roots: &ComplexRoots) -> Vec<[u64; 2]> {
    (0..roots.len()).map(|i| <[f64; 2]>::from(roots.to_f64(i).unwrap()).map(f64::to_bits)).collect()
}

fn real(text: &str) -> Real {
    Real::parse(&Context::new(), text).unwrap()
}

#[test]
fn parts_out_of_range_keep_their_signs() -> Result<()> {
    let inf = f64::INFINITY;
    for (text, expected) in [
        ("x^2 + 2^4000", &[[0.0, -inf], [0.0, inf]][..]),
        ("(x + 2^-1200)^2 + 2^-2400", &[[-0.0, -0.0], [-0.0, 0.0]]),
        ("x*(x - 2^-1075 - 3*2^-1075*i)", &[[0.0, 0.0], [0.0, 1e-323]]),
        ("x - (2^1024 - 2^970)*(1 - i) - i", &[[inf, -f64::MAX]]),
        (
            "(x - 2^-1200)*x*(x^2 + 1)*(x^2 + 1 + 2^-99)",
            &[[0.0, -1.0], [0.0, -1.0], [0.0; 2], [0.0; 2], [0.0, 1.0], [0.0, 1.0]],
        ),
    ] {
        let expected: Vec<_> = expected.iter().map(|z| z.map(f64::to_bits)).collect();
        assert_eq!(doubles(&roots(text)?), expected, "{text}");
    }
    assert!(matches!(roots("x - x + 0i"), Err(Error::Domain(_))) && roots("3i + 0x")?.is_empty());
    Ok(())
}

/// The real parts of x^n − 1 are the roots of a Chebyshev polynomial, which the real isolator finds.
#[test]
fn digits_and_exact_parts_agree_with_real_roots() -> Result<()> {
    let ctx = &Context::new();
    let (all, cosines) = (roots("x^7 - 1")?, poly("8x^3 + 4x^2 - 4x - 1").roots(ctx, ..)?);
    for (i, (cosine, _)) in cosines.iter().enumerate() {
        let sine = Real::from(1).sub(ctx, &cosine.pow(ctx, 2)?)?.sqrt(ctx)?;
        assert!(all.re(ctx, 2 * i)? == cosine && all.im(ctx, 2 * i + 1)? == sine);
        assert_eq!(
            all.to_decimal(ctx, 2 * i + 1, 700)?,
            (cosine.to_decimal(ctx, 700)?, sine.to_decimal(ctx, 700)?)
        );
    }
    let mixed = roots("(x^2 - i)*(x^3 - 2)*((3x - 1)^2 + 5)")?;
    let expected = [
        ("-sqrt(1/2)", "-sqrt(1/2)"),
        ("-cbrt(1/4)", "-sqrt(3)*cbrt(1/4)"),
        ("1/3", "-sqrt(5)/3"),
        ("cbrt(2)", "0"),
    ];
    for (i, (re, im)) in [0, 1, 3, 6].into_iter().zip(expected) {
        assert!(mixed.re(ctx, i)? == real(re) && mixed.im(ctx, i)? == real(im), "{i}");
    }
    assert!(matches!(mixed.to_decimal(ctx, 0, 0), Err(Error::Argument(_))) && mixed.re(ctx, 7).is_err());
    Ok(())
}

/// Routh and Hurwitz's count shares nothing with the solver. Any rounding that is wrong puts a root beyond a midpoint.
#[test]
fn ill_conditioned_roots_agree_with_counts_by_half_plane() -> Result<()> {
    let ctx = &Context::new();
    let mandelbrot = (0..6).fold("1".to_owned(), |p, _| format!("(x*{p}^2 + 1)"));
    for text in [&mandelbrot, "x^40 + (3^20*x - 1)^5", "(x^3 - x + 1)^4*2^150 + x", "(x - 99)^36 + x"] {
        let (p, found) = (poly(text), roots(text)?);
        let all: Vec<f64> = (0..found.len()).map(|i| Ok(found.to_f64(i)?.0)).collect::<Result<_>>()?;
        for &re in all.iter().step_by(39) {
            for (other, left) in [
                (re.next_down(), all.partition_point(|&x| x < re)),
                (re.next_up(), all.partition_point(|&x| x <= re)),
            ] {
                let midpoint = Real::from_f64(re)?.add(ctx, &Real::from_f64(other)?)?.div(ctx, &2.into())?;
                assert_eq!(
                    p.shift(ctx, &midpoint.to_rational(ctx)?.unwrap())?.count_by_axis(ctx)?.left,
                    left,
                    "{text}"
                );
            }
        }
    }
    Ok(())
}

#[test]
fn counts_are_exact_on_irrational_sides_and_on_the_circle() -> Result<()> {
    let ctx = &Context::new();
    let (p, side, near) = (poly("x^120 - 1"), real("sqrt(1/2)"), real("sqrt(1/2) - 10^-60"));
    assert_eq!(p.count_in_rectangle(ctx, &side.., ..)?, 31);
    assert_eq!(p.count_in_rectangle(ctx, .., &near..&side)?, 0);
    assert_eq!(p.count_in_rectangle(ctx, &near.., &near..=&side)?, 1);
    for (text, expected) in [
        ("x^10000 - 2", [0, 0, 10000]),
        ("x^3*(x^202 + x + 1)*(x^2 + 1 + 10^-50)", [3 + 68, 0, 134 + 2]),
        ("(x^200 + x + 1)^2", [132, 4, 264]),
        ("(x^2 + x + 1 + 2^-200)*((1 + 2^-200)*x^2 + x + 1)*(x^60 - 1)", [2, 60, 2]),
    ] {
        let counts = poly(text).count_by_unit_circle(ctx)?;
        assert_eq!([counts.inside, counts.circle, counts.outside], expected, "{text}");
    }
    Ok(())
}

#[test]
fn schur_sets_agree_with_counts_at_their_ends_and_between() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(1));
    let mut stable = 0;
    for _ in 0..60 {
        let degree = rng.usize(..4);
        let term = |k| format!("({} + {}*a)*x^{k}", rng.i64(-1..=1) * (k as i64 + 1), rng.i64(-1..=1));
        let text = (0..=degree).map(term).collect::<Vec<_>>().join(" + ");
        let family = Expression::parse(ctx, &text, ParseOptions::default())?.to_parametric(ctx, "a")?;
        let set = family.schur_set(ctx)?;
        for a in (-10..=10).map(|k| sturm::BigRational::new(k.into(), 2.into())) {
            let p = family.at_rational(ctx, &a)?;
            let is_stable = !p.is_zero() && Some(p.count_by_unit_circle(ctx)?.inside) == p.degree();
            assert_eq!(set.value_at(ctx, &a.clone().into())?.is_some(), is_stable, "{text} at {a}");
            stable += usize::from(is_stable);
        }
    }
    assert!(stable > 100);
    Ok(())
}

#[test]
fn doubles_give_what_handles_give_alone_and_in_batches() -> Result<()> {
    let (mut ctx, mut rng) = (Context::new(), Rng::with_seed(2));
    ctx.set_threads(2);
    for len in [1, 2, 3, 5, 9, 18, 33, 40] {
        let rows = 1200 / (len * len) + 3;
        let mut coeff =
            |k: usize| if (k / len).is_multiple_of(2) { rng.f64() - 0.5 } else { f64::from(rng.i8(-1..=1)) };
        let [re, im]: [Vec<f64>; 2] = [(); 2].map(|()| (0..rows * len).map(&mut coeff).collect());
        for im in [None, Some(&im[..])] {
            let (mut all, mut counts) = (vec![[0.0; 2]; rows * len], vec![Ok(0); rows]);
            solve_complex_batch_f64(&ctx, &re, im, len, &mut all, None, &mut counts)?;
            for (row, count) in counts.into_iter().enumerate() {
                let (re, im) = (&re[row * len..][..len], im.map(|im| &im[row * len..][..len]));
                let (mut own, mut times) = (vec![[0.0; 2]; len], vec![0; len]);
                assert_eq!(solve_complex_f64(&ctx, re, im, &mut own, Some(&mut times)), count);
                // The factor sends it past the stage for short polynomials.
                let [re, im] = [re, im.unwrap_or_default()]
                    .map(|part| Poly::from_f64(&ctx, part)?.mul(&ctx, &poly("(x - 2^40)^2")));
                let Ok(expected) = ComplexRoots::of_parts(&ctx, &re?, &im?) else { continue };
                let bits = |roots: &[[f64; 2]]| {
                    roots[..expected.len() - 1].iter().map(|z| z.map(f64::to_bits)).collect::<Vec<_>>()
                };
                assert_eq!((count?, bits(&own)), (expected.len() - 1, bits(&all[row * (len - 1)..])));
                assert_eq!(bits(&own), doubles(&expected)[..expected.len() - 1]);
                assert!((0..expected.len() - 1).all(|i| expected.multiplicity(i) == Ok(times[i] as usize)));
            }
        }
    }
    let mut untouched = [[7.0; 2]];
    for (re, im, cause) in
        [([0.0; 2], [0.0; 2], "zero"), ([1.0; 2], [0.0, f64::NAN], "imaginary part of coefficient 1")]
    {
        assert!(
            solve_complex_f64(&ctx, &re, Some(&im), &mut untouched, None)
                .unwrap_err()
                .to_string()
                .contains(cause)
        );
    }
    assert_eq!(untouched, [[7.0; 2]]);
    Ok(())
}

#[test]
fn complex_text_is_read_or_refused() -> Result<()> {
    let (ctx, plain) = (&Context::new(), ParseOptions::default());
    let mut list = plain;
    (list.coefficients, list.complex) = (Some(CoefficientOrder::Descending), true);
    let expected = (poly("x^2 + 2x"), poly("3x - 3/2"));
    for text in ["z^2 + (2+3i)z - 1.5im", "x^2 + 13x/(2 - 3*I) + 1.5*I^3", "t*(t + 2 + 3j) = 3/2*j"] {
        assert_eq!(parts(text, plain)?, expected, "{text}");
    }
    for text in ["[1, 2+3j, -1.5j]", "[1.+0.j 2.+3.j 0.-1.5j]", "array([1. +0.j , 2. +3.j , 0. -1.5j])"] {
        assert_eq!(parts(text, list)?, expected, "{text}");
    }
    for file in ["dcq\n0\n2\n0 1 -3 2\n2 1 3 1\n1 1 0 1\n", "a,b,c\n1+0j,(2+3j),-1.5j\n"] {
        assert_eq!(
            Document::read(ctx, file.as_bytes(), list)?.entries()[0].parse(ctx)?.to_complex_parts(ctx)?,
            expected
        );
    }
    assert_eq!(parts("j^2 + 4", plain)?, (poly("x^2 + 4"), poly("0")));
    for (text, options, cause) in [
        ("j^2 + i", plain, "may be the imaginary unit"),
        ("x^2 + 2ix", plain, "second variable"),
        ("x + 2j**2", plain, "whole number"),
        ("x/(i^2 + 1)", plain, "division by zero"),
        ("1/(x + i)", plain, "dividing by the variable"),
        ("[1. +0.j 2.5-1.j]", list, "put commas"),
    ] {
        assert!(parts(text, options).unwrap_err().to_string().contains(cause), "{text}");
    }
    Ok(())
}
