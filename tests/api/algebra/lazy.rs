//! Numbers whose polynomials would be too large to build.

use fastrand::Rng;
use sturm::{AlgebraicPoly, BigInt, BigRational, Context, Error, Method, Poly, Real, Result};

use super::random_real;
use crate::common::{poly, real};

fn square_roots(count: usize) -> Vec<Real> {
    let primes = (2..).filter(|&n: &i64| (2..n).all(|d| n % d != 0));
    primes.take(count).map(|p| real(&format!("sqrt({p})"))).collect()
}

fn sum<'a>(ctx: &Context, terms: impl IntoIterator<Item = &'a Real>) -> Result<Real> {
    terms.into_iter().try_fold(0.into(), |sum: Real, term| sum.add(ctx, term))
}

/// A context in which no polynomial past this degree can be built.
fn up_to_degree(degree: usize) -> Context {
    let mut ctx = Context::new();
    ctx.limits_mut().degree = degree;
    ctx
}

fn legendre(ctx: &Context, n: i64) -> Result<Poly> {
    let (mut earlier, mut last) = (poly("1"), poly("x"));
    for k in 1..n {
        let next = last.mul(ctx, &poly(&format!("{}x/{}", 2 * k + 1, k + 1)))?;
        let next = next.sub(ctx, &earlier.scale(ctx, &BigRational::new(k.into(), (k + 1).into()))?)?;
        earlier = std::mem::replace(&mut last, next);
    }
    Ok(last)
}

#[test]
fn gauss_legendre_weights_integrate_exactly() -> Result<()> {
    let p = legendre(&Context::new(), 40)?;
    let ctx = &up_to_degree(200);
    let (slope, one) = (p.derivative(ctx)?, Real::from(1));
    let (mut weights, mut moments) = (Vec::new(), Vec::new());
    for (r, _) in p.roots(ctx, ..)?.iter() {
        let denom = one.sub(ctx, &r.mul(ctx, &r)?)?.mul(ctx, &slope.eval(ctx, &r)?.pow(ctx, 2)?)?;
        weights.push(Real::from(2).div(ctx, &denom)?);
        moments.push(weights[weights.len() - 1].mul(ctx, &r.pow(ctx, 78)?)?);
    }
    assert_eq!(sum(ctx, &weights)?.to_decimal(ctx, 100)?, real("2").to_decimal(ctx, 100)?);
    assert_eq!(sum(ctx, &moments)?.to_decimal(ctx, 100)?, real("2/79").to_decimal(ctx, 100)?);
    assert_eq!(sum(ctx, &weights)?.mul(ctx, &real("10^300"))?.to_decimal(ctx, 3)?, "2.00e300");
    assert_eq!((sum(ctx, &weights)?.to_f64(ctx)?, weights[3].to_rational(ctx)?), (2.0, None));
    assert!(weights[3].compare(ctx, &weights[36])?.is_eq() && weights[3] < weights[4]);
    assert_eq!(weights[3].minimal_polynomial(ctx)?.degree(), Some(20));
    Ok(())
}

#[test]
fn values_at_one_root_stay_in_its_field() -> Result<()> {
    let ctx = &up_to_degree(100);
    let r = real("root(x^31 - x - 1, 1)");
    let (a, b) = (poly("x^20 - 3x + 1/2").eval(ctx, &r)?, poly("x^9 + x^2").eval(ctx, &r)?);
    let left = a.div(ctx, &b)?.add(ctx, &b.div(ctx, &a)?)?;
    let right = a.sub(ctx, &b)?.pow(ctx, 2)?.div(ctx, &a.mul(ctx, &b)?)?.add(ctx, &2.into())?;
    assert!(left.compare(ctx, &right)?.is_eq());
    assert_eq!(left.minimal_polynomial(ctx)?.degree(), Some(31));
    assert_eq!(r.pow(ctx, 31)?.sub(ctx, &r)?.to_text(ctx)?, "1");
    Ok(())
}

#[test]
fn long_sums_of_square_roots_have_digits_and_order() -> Result<()> {
    let (ctx, roots) = (&up_to_degree(16), square_roots(60));
    let ten = sum(ctx, &roots[..10])?;
    assert_eq!((ten.to_f64(ctx)?, ten.floor(ctx)?), (33.613260623931296, 33.into()));
    assert!(matches!(ten.to_text(ctx), Err(Error::Limit(_))));
    let (forward, backward) = (sum(ctx, &roots)?, sum(ctx, roots.iter().rev())?);
    assert!(forward.compare(ctx, &backward)?.is_eq() && forward.hash64(ctx)? == backward.hash64(ctx)?);
    assert!(forward.compare(ctx, &backward.add(ctx, &real("1/10^2000"))?)?.is_lt());
    assert_eq!(sum(ctx, &roots[..7])?.minimal_polynomial(&Context::new())?.degree(), Some(128));
    assert_eq!(forward.sub(ctx, &sum(ctx, &roots[1..])?)?.to_text(ctx)?, "root(x^2 - 2, 2)");

    // Products across roots have no form, so only the separation bound proves this one.
    let (a, b) = (sum(ctx, &roots[..4])?, sum(ctx, &roots[4..8])?);
    let squares = a.pow(ctx, 2)?.sub(ctx, &b.pow(ctx, 2)?)?;
    assert!(a.add(ctx, &b)?.mul(ctx, &a.sub(ctx, &b)?)?.compare(ctx, &squares)?.is_eq());
    Ok(())
}

#[test]
fn a_tie_that_nothing_can_prove_is_a_limit() -> Result<()> {
    let (mut ctx, roots) = (up_to_degree(16), square_roots(14));
    ctx.limits_mut().coefficient_bits = 1 << 14;
    let (ctx, all) = (&ctx, sum(&ctx, &roots)?);
    let one = all.mul(ctx, &roots[0])?.div(ctx, &roots[0].mul(ctx, &all)?)?;
    assert_eq!(one.to_decimal(ctx, 5)?, "1.0000");
    assert!(
        matches!(one.floor(ctx), Err(Error::Limit(why)) if why.contains("apart") && why.contains("degree"))
    );
    Ok(())
}

/// The digits are those of Python's `decimal`.
#[test]
fn roots_of_any_index_have_digits() -> Result<()> {
    let ctx = &Context::new();
    for (text, digits) in [
        ("1.05^(1/365) + 1.03^(1/365)", "2.000214666916166558820209243455555794848"),
        ("2^0.123456789", "1.089341870348683144782017303014683900680"),
        ("(1 + 3^(1/1000000007))^(-1/10^18)", "0.9999999999999999993068528188907485501832"),
    ] {
        assert_eq!(real(text).to_decimal(ctx, 40)?, digits);
        assert!(matches!(real(text).minimal_polynomial(ctx), Err(Error::Limit(_))), "{text}");
    }
    assert_eq!(real("(3^5000)^(1/5000)").to_text(ctx)?, "3");
    Ok(())
}

#[test]
fn products_of_radicals_stay_radicals() -> Result<()> {
    let ctx = &Context::new();
    assert_eq!(real("2^(1/1000)*3^(1/1000)*5^(1/1000)").to_text(ctx)?, "root(x^1000 - 30, 2)");
    assert_eq!(real("(2^(1/290)*3^(1/290)/6^(1/290))^1000000000").to_text(ctx)?, "1");
    Ok(())
}

#[test]
fn a_number_too_long_to_write_has_an_order_and_no_floor() -> Result<()> {
    let (ctx, four) = (&Context::new(), real("sqrt(2)*sqrt(8)"));
    assert_eq!(four.floor(ctx)?, 4.into());
    for base in [four, real("sqrt(2)"), real("sqrt(1/2)")] {
        let power = (0..3).try_fold(base.clone(), |power, _| power.pow(ctx, 10_000))?;
        assert_eq!(power.compare(ctx, &1.into())?, base.compare(ctx, &1.into())?);
        assert!(matches!(power.floor(ctx), Err(Error::Limit(_))) == (base > 1.into()));
        assert!(matches!(power.to_decimal(ctx, 5), Err(Error::Limit(_))));
        assert!(matches!(poly("x^2 - 2").roots_by(ctx, power.., Method::Sturm), Err(Error::Limit(_))));
    }
    Ok(())
}

#[test]
fn a_root_is_written_alike_whatever_was_asked_of_the_coefficients() -> Result<()> {
    let ctx = &Context::new();
    let text = |is_printed_first: bool| {
        let r = real("root(x^18 - x^2 - 1, 2)");
        let c = r.pow(ctx, 2)?.add(ctx, &r.pow(ctx, 4)?)?.neg(ctx)?;
        if is_printed_first {
            c.to_text(ctx)?;
        }
        // (x + c)(x² + 1)²
        let coeffs = vec![c.clone(), 1.into(), c.mul(ctx, &2.into())?, 2.into(), c, 1.into()];
        AlgebraicPoly::new(ctx, coeffs)?.roots(ctx, ..)?.get(0)?.to_text(ctx)
    };
    assert_eq!(text(true)?, text(false)?);
    Ok(())
}

#[test]
fn ties_in_rounding_go_to_even() -> Result<()> {
    let ctx = &Context::new();
    let disguised = |x: &str| real(&format!("(sqrt(2) + sqrt(3))*(sqrt(3) - sqrt(2))*({x})"));
    for (x, digits) in
        [("0.125", "0.12"), ("-0.375", "-0.38"), ("995e60", "1.0e63"), ("-125e-60", "-1.2e-58")]
    {
        assert_eq!(disguised(x).to_decimal(ctx, 2)?, digits);
    }
    assert_eq!(disguised("-125e60 - 1").to_decimal(ctx, 2)?, "-1.3e62");
    assert_eq!(disguised("375e60 - 1").to_decimal(ctx, 2)?, "3.7e62");
    assert_eq!(disguised("1 + 1/2^53").to_f64(ctx)?, 1.0);
    assert_eq!(disguised("1 + 1/2^53 + 1/2^900").to_f64(ctx)?, 1.0 + f64::EPSILON);
    assert_eq!(disguised("3/2^1075").to_f64(ctx)?, 1e-323);
    Ok(())
}

#[test]
fn fractions_keep_the_polynomial_that_was_given() -> Result<()> {
    let ctx = &Context::new();
    let x = real("root((x^2 - 2)*(x^2 - 3), 3)");
    let y = Real::from(1).div(ctx, &x.add(ctx, &1.into())?.neg(ctx)?)?;
    let text = "root(2*x^4 - 6*x^3 + x^2 + 4*x + 1, 1)";
    let fresh = || real("1/-(root((x^2 - 2)*(x^2 - 3), 3) + 1)");
    // What a tie has taught the number does not show.
    assert!(y.mul(ctx, &real("sqrt(3)"))? == real("sqrt(3) - sqrt(6)") && y == real(text));
    assert_eq!(y.to_text(ctx)?, fresh().to_text(ctx)?);
    assert_eq!(
        (y.to_text(ctx)?.as_str(), x.mul(ctx, &y)?.to_text(ctx)?.as_str()),
        (text, "root(x^2 + 4*x + 2, 2)")
    );
    Ok(())
}

#[test]
fn long_loops_need_no_deep_stack() {
    let loops = || -> Result<()> {
        let (ctx, steps) = (&Context::new(), 6000);
        let [two, three] = [real("sqrt(2)"), real("sqrt(3)")];
        let (mut flat, mut deep) = (Real::from(0), Real::from(0));
        for i in 0..steps {
            flat = flat.add(ctx, if i % 2 == 0 { &two } else { &three })?;
            deep = deep.add(ctx, &two.mul(ctx, &three)?)?;
            assert_eq!(deep.sign(ctx)?, 1);
        }
        assert!(flat == real("3000*(sqrt(2) + sqrt(3))") && deep == real("6000*sqrt(6)"));

        // Intervals lose half a bit at each turn by 45°, and the values stay simple.
        let (mut x, mut y) = (three.clone(), Real::from(0));
        for _ in 0..400 {
            (x, y) = (x.sub(ctx, &y)?.div(ctx, &two)?, x.add(ctx, &y)?.div(ctx, &two)?);
        }
        assert_eq!((x.to_text(ctx)?.as_str(), y.sign(ctx)?), ("root(x^2 - 3, 2)", 0));

        // Here the exact values double in length at each step, and intervals lose only two bits.
        let mut z = real("sqrt(2)/3");
        for _ in 0..500 {
            z = z.mul(ctx, &z)?.mul(ctx, &2.into())?.sub(ctx, &1.into())?;
        }
        assert_eq!(z.to_decimal(ctx, 20)?, "0.54152053511016715174");
        Ok(())
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(loops).unwrap().join().unwrap().unwrap();
}

#[test]
fn roots_from_intervals_are_those_of_the_norm() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(21));
    for _ in 0..40 {
        let (a, b) = (random_real(&mut rng, 3), random_real(&mut rng, 2));
        let coeff = |_| match rng.u8(..4) {
            0 => Ok(0.into()),
            1 => a.mul(ctx, &rng.i64(-9..9).into()),
            2 => a.add(ctx, &b),
            _ => Ok(rng.i64(-9..9).into()),
        };
        let f = AlgebraicPoly::new(ctx, (0..4).map(coeff).chain([Ok(1.into())]).collect::<Result<_>>()?)?;
        let (found, by_norm) = (f.roots(ctx, &b..)?, f.roots_by(ctx, &b.., Method::Descartes)?);
        assert!(found.iter().eq(by_norm.iter()));
        for (i, (root, _)) in found.iter().enumerate() {
            let (lo, hi) = found.interval(i)?;
            assert!(
                Real::from(lo.clone()) <= root && root <= Real::from(hi) && (root == b || b <= lo.into())
            );
            assert_eq!(root.to_decimal(ctx, 150)?, by_norm.get(i)?.to_decimal(ctx, 150)?);
            assert_eq!(Real::parse(ctx, &root.to_text(ctx)?)?, root);
        }
    }
    Ok(())
}

#[test]
fn simple_roots_need_no_norm() -> Result<()> {
    let (ctx, roots) = (&up_to_degree(16), square_roots(6));
    let planted: Vec<String> = ["2", "3", "5", "7", "11", "13"].map(|p| format!("(x - sqrt({p}))")).into();
    let f =
        AlgebraicPoly::parse(ctx, &format!("x^2*(3x + 1)*(x - sqrt(2) - 1/10^200)*{}", planted.join("*")))?;
    let found = f.roots(ctx, ..)?;
    let mut expected = vec![real("-1/3"), 0.into(), real("sqrt(2) + 1/10^200")];
    expected.extend(roots);
    expected.sort();
    assert_eq!((found.len(), found.multiplicity(1)?), (9, 2));
    for ((root, _), expected) in found.iter().zip(&expected) {
        assert_eq!(root.to_decimal(ctx, 250)?, expected.to_decimal(ctx, 250)?);
    }
    assert_eq!(f.count_roots(ctx, real("2")..real("3"))?, 2);
    let rational = AlgebraicPoly::parse(ctx, "(3x + 1)*(x - sqrt(2))")?.roots(ctx, ..)?.rational(ctx)?;
    assert_eq!((rational.len(), rational.get(0)?.to_text(ctx)?), (1, "-1/3".to_owned()));
    assert_eq!(found.get(8)?.floor(ctx)?, BigInt::from(3));
    Ok(())
}
