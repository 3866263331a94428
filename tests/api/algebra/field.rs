use std::collections::HashSet;

use fastrand::Rng;
use sturm::{BigInt, BigRational, Context, Error, Poly, Real, Result};

use super::{random_poly, random_real};
use crate::common::{literal, parametric, poly, real};

fn assert_same(ctx: &Context, a: &Real, b: &Real) -> Result<()> {
    assert!(a.compare(ctx, b)?.is_eq(), "{} is not {}", a.to_text(ctx)?, b.to_text(ctx)?);
    assert_eq!(a.hash64(ctx)?, b.hash64(ctx)?);
    assert_eq!(a.minimal_polynomial(ctx)?, b.minimal_polynomial(ctx)?);
    Ok(())
}

#[test]
fn a_root_of_a_long_power_is_rational() -> Result<()> {
    for half in [5000, 6000, 50_000] {
        assert!(poly(&format!("(3^{})^(1/2) x - 1", 2 * half)) == poly(&format!("3^{half} x - 1")));
        let root = real(&format!("(2/3)^{}", 3 * half)).nth_root(&Context::new(), 3)?;
        assert!(root == real(&format!("(2/3)^{half}")));
    }
    Ok(())
}

#[test]
fn fractions_need_not_be_in_lowest_terms() -> Result<()> {
    let (ctx, raw) = (&Context::new(), |(p, q): (i64, i64)| BigRational::new_raw(p.into(), q.into()));
    let (p, f, g) = (poly("x^3/5 - 2x + 7"), parametric("a^3 x + a"), literal("a^3 x + a/3"));
    for x in [(1, -2), (2, 4), (-6, -3), (0, -5), (3, -1)].map(raw) {
        let reduced = x.reduced();
        assert_same(ctx, &x.clone().into(), &real(&reduced.to_string()))?;
        assert_eq!(p.scale(ctx, &x)?, p.scale(ctx, &reduced)?);
        assert_eq!(p.shift(ctx, &x)?, p.shift(ctx, &reduced)?);
        assert_eq!(p.eval_rational(ctx, &x)?.into_raw(), p.eval_rational(ctx, &reduced)?.into_raw());
        assert_eq!(f.at_rational(ctx, &x)?, f.at_rational(ctx, &reduced)?);
        assert_eq!(g.substitute(ctx, "a", &x)?, g.substitute(ctx, "a", &reduced)?);
        assert_eq!(Poly::from_rationals(ctx, &[x])?, poly(&reduced.to_string()));
    }
    let x = raw((1, 0));
    let errors = [
        p.scale(ctx, &x).err(),
        p.shift(ctx, &x).err(),
        p.eval_rational(ctx, &x).err(),
        f.at_rational(ctx, &x).err(),
        g.substitute(ctx, "a", &x).err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, Some(Error::Domain(_)))), "{errors:?}");
    Ok(())
}

#[test]
fn the_field_identities_hold() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(1));
    for _ in 0..150 {
        let [a, b, c] = [3, 3, 2].map(|degree| random_real(&mut rng, degree));
        let (sum, product) = (a.add(ctx, &b)?, a.mul(ctx, &b)?);
        assert_same(ctx, &sum, &b.add(ctx, &a)?)?;
        assert_same(ctx, &sum.sub(ctx, &b)?, &a)?;
        assert_same(ctx, &sum.add(ctx, &c)?, &a.add(ctx, &b.add(ctx, &c)?)?)?;
        assert_same(ctx, &product.mul(ctx, &c)?, &a.mul(ctx, &b.mul(ctx, &c)?)?)?;
        assert_same(ctx, &sum.mul(ctx, &c)?, &a.mul(ctx, &c)?.add(ctx, &b.mul(ctx, &c)?)?)?;
        assert_same(ctx, &a.add(ctx, &a.neg(ctx)?)?, &0.into())?;
        match product.div(ctx, &b) {
            Ok(quotient) => assert_same(ctx, &quotient, &a)?,
            Err(error) => assert!(matches!(error, Error::Domain(_)) && b.sign(ctx)? == 0),
        }
    }
    Ok(())
}

#[test]
fn arithmetic_agrees_with_doubles_and_keeps_the_order() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(2));
    for _ in 0..300 {
        let [a, b, c] = [6, 6, 3].map(|degree| random_real(&mut rng, degree));
        let (x, y) = (a.to_f64(ctx)?, b.to_f64(ctx)?);
        for (exact, rough) in [(a.add(ctx, &b)?, x + y), (a.sub(ctx, &b)?, x - y), (a.mul(ctx, &b)?, x * y)] {
            assert!((exact.to_f64(ctx)? - rough).abs() < 1e-13);
        }
        let order = a.compare(ctx, &b)?;
        assert_eq!(Some(order), x.partial_cmp(&y));
        assert_eq!(a.sub(ctx, &b)?.sign(ctx)?, order as i8);
        assert_eq!(a.add(ctx, &c)?.compare(ctx, &b.add(ctx, &c)?)?, order);
        assert_eq!(a.mul(ctx, &c)?.compare(ctx, &b.mul(ctx, &c)?)? as i8, order as i8 * c.sign(ctx)?);
        assert_eq!((a.floor(ctx)?, a.ceil(ctx)?), ((x.floor() as i64).into(), (x.ceil() as i64).into()));
    }
    Ok(())
}

#[test]
fn powers_roots_and_values_agree_with_repeated_products() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(3));
    for _ in 0..100 {
        let (a, n) = (random_real(&mut rng, 4), rng.i64(1..6));
        let power = a.pow(ctx, n)?;
        assert_same(ctx, &power, &(0..n).try_fold(Real::from(1), |all, _| all.mul(ctx, &a))?)?;
        assert_same(ctx, &power.nth_root(ctx, n as u64)?, &if n % 2 == 0 { a.abs(ctx)? } else { a.clone() })?;
        assert_same(ctx, &a.abs(ctx)?.nth_root(ctx, n as u64)?.pow(ctx, n)?, &a.abs(ctx)?)?;
        if a.sign(ctx)? != 0 {
            assert_same(ctx, &a.pow(ctx, -n)?.mul(ctx, &power)?, &1.into())?;
        }
        let p = random_poly(&mut rng, n as usize, 9).scale(ctx, &BigRational::new(2.into(), 7.into()))?;
        let horner = |value: Real, c: BigRational| value.mul(ctx, &a)?.add(ctx, &c.into());
        let value = p.coeffs(ctx)?.into_iter().rev().try_fold(Real::from(0), horner)?;
        assert_same(ctx, &p.eval(ctx, &a)?, &value)?;
        assert_eq!(p.sign_at(ctx, &a)?, value.sign(ctx)?);
    }
    Ok(())
}

#[test]
fn known_identities_hold_and_near_misses_do_not() -> Result<()> {
    let ctx = &Context::new();
    for (left, right) in [
        ("sqrt(2) + sqrt(3)", "sqrt(5 + 2*sqrt(6))"),
        ("(2^(1/3) - 1)^(1/3)", "(1/9)^(1/3) - (2/9)^(1/3) + (4/9)^(1/3)"),
        ("(2 + sqrt(5))^(1/3) + (2 - sqrt(5))^(1/3)", "1"),
        (
            "(((1 + sqrt(5))/2)^300 - ((1 - sqrt(5))/2)^300)/sqrt(5)",
            "222232244629420445529739893461909967206666939096499764990979600",
        ),
        ("2^(1/9) * 2^(1/18)", "2^(1/6)"),
        ("(-8)^(2/3) * 4^(1/4)", "sqrt(32)"),
        ("root(x^2 - sqrt(2), 1)", "-2^(1/4)"),
        ("root((x^2 - 2)*(3*x - 1), 2) * 3", "1"),
        ("1/(10^200*sqrt(2) + 1)", "(10^200*sqrt(2) - 1)/(2*10^400 - 1)"),
        ("(sqrt(2)/10^200) * (1 + sqrt(3))", "(sqrt(2) + sqrt(6))/10^200"),
        ("(sqrt(2) - sqrt(2) - 1)^1001", "-1"),
    ] {
        assert_same(ctx, &real(left), &real(right))?;
        assert!(real(left) < real(&format!("{right} + 1/10^500")), "{left}");
    }
    Ok(())
}

#[test]
fn numbers_from_one_field_combine_as_unrelated_ones_do() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(16));
    // Text keeps the value and forgets how it was made.
    let forgotten = |x: &Real| Real::parse(ctx, &x.to_text(ctx)?);
    for _ in 0..2 {
        let [a, b] = [(); 2].map(|()| {
            let [i, j, k] = [(); 3].map(|()| rng.i64(1..5));
            real(&format!("({i} - sqrt(2)/3)^{j}/(sqrt(3/5) + {k}) - root(2*x^3 - x - 3, 1)*sqrt(8)"))
        });
        assert_eq!(a.minimal_polynomial(ctx)?.degree(), Some(12));
        for operation in [Real::add, Real::sub, Real::mul, Real::div] {
            assert_same(ctx, &operation(&a, ctx, &b)?, &operation(&forgotten(&a)?, ctx, &forgotten(&b)?)?)?;
        }
    }
    let mut small = Context::new();
    small.limits_mut().degree = 64;
    let (a, b) = ("sqrt(2) + sqrt(3) + sqrt(5)", "sqrt(7) + sqrt(11)");
    let product = Real::parse(&small, &format!("({a} + {b} + 1)*({a} - ({b}) - 1)"))?;
    assert_same(ctx, &product, &real(&format!("({a})^2 - ({b} + 1)^2")))
}

#[test]
fn results_are_written_with_their_minimal_polynomials() -> Result<()> {
    let ctx = &Context::new();
    assert_eq!(real("sqrt(2) + sqrt(3) - sqrt(3)").to_text(ctx)?, "root(x^2 - 2, 2)");
    assert_eq!(real("(1 + sqrt(2))*(1 - sqrt(2))/3").to_text(ctx)?, "-1/3");
    assert_eq!(real("root((x^2 - 2)*(x^2 - 3), 2)").reduced(ctx)?.to_text(ctx)?, "root(x^2 - 2, 1)");
    assert_eq!(real("(64/729)^(1/12)").minimal_polynomial(ctx)?, poly("3*x^2 - 2"));
    assert_eq!(real("-3/4").minimal_polynomial(ctx)?, poly("4*x + 3"));
    Ok(())
}

#[test]
#[allow(clippy::mutable_key_type, reason = "the cache inside a number never changes its hash")]
fn a_set_holds_each_number_once() {
    let texts =
        ["sqrt(8)", "2*sqrt(2)", "root(x^4 - 64, 2)", "1/3", "root(9*x^2 - 1, 2)", "sqrt(8) + 1/10^80"];
    assert_eq!(texts.map(real).into_iter().collect::<HashSet<_>>().len(), 3);
}

#[test]
fn the_simplest_fraction_is_the_first_that_a_search_finds() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(4));
    for _ in 0..300 {
        let a = random_real(&mut rng, 3);
        let b = a.add(ctx, &random_real(&mut rng, 2).abs(ctx)?.div(ctx, &rng.i64(1..300).into())?)?;
        if a == b {
            assert!(matches!(Real::simplest_between(ctx, Some(&a), Some(&b)), Err(Error::Domain(_))));
            continue;
        }
        let (x, y) = (a.to_f64(ctx)?, b.to_f64(ctx)?);
        let with_denominator = |d: i64| {
            let near = (x * d as f64).floor() as i64 - 1..=(y * d as f64).ceil() as i64 + 1;
            let inside = near.filter(|&n| x < n as f64 / d as f64 && (n as f64 / d as f64) < y);
            inside.min_by_key(|n| n.abs()).map(|n| BigRational::new(n.into(), d.into()))
        };
        assert_eq!(Some(Real::simplest_between(ctx, Some(&a), Some(&b))?), (1..).find_map(with_denominator));
    }
    assert_eq!(Real::simplest_between(ctx, None, Some(&real("-sqrt(4)")))?, BigInt::from(-3).into());
    assert_eq!(Real::simplest_between(ctx, Some(&real("sqrt(5)")), None)?, BigInt::from(3).into());
    Ok(())
}

#[test]
fn what_has_no_value_is_a_domain_error() {
    let ctx = &Context::new();
    let zero = "(sqrt(2)*sqrt(3) - sqrt(6))";
    for (text, cause) in [
        (format!("sqrt(2)/{zero}"), "zero"),
        (format!("{zero}^(-1/3)"), "zero"),
        (format!("sqrt({zero} - 1/10^99)"), "negative"),
        ("(1 - sqrt(2))^(3/4)".to_owned(), "negative"),
    ] {
        assert!(matches!(Real::parse(ctx, &text), Err(Error::Domain(why)) if why.contains(cause)), "{text}");
    }
    assert!(matches!(real("2").nth_root(ctx, 0), Err(Error::Argument(_))));
}

#[test]
fn what_would_pass_the_limits_is_refused() -> Result<()> {
    let (a, b) = (real("root(x^11 - x - 1, 1)"), real("root(x^13 - x - 1, 1)"));
    // The arithmetic itself is lazy, so the call that needs the polynomial is refused.
    let refused = |ctx: &Context, x: Real| matches!(x.minimal_polynomial(ctx), Err(Error::Limit(_)));
    let mut ctx = Context::new();
    assert!([i64::MAX, i64::MIN].iter().all(|&n| matches!(a.pow(&ctx, n), Err(Error::Limit(_)))));
    assert!(refused(&ctx, a.nth_root(&ctx, u64::MAX)?) && refused(&ctx, real("2").nth_root(&ctx, 1 << 40)?));
    assert!(refused(&ctx, real("2^(1/3000) + 3^(1/3001)")));
    ctx.limits_mut().degree = 142;
    assert!(refused(&ctx, a.add(&ctx, &b)?) && refused(&ctx, a.div(&ctx, &b)?));
    assert!(refused(&ctx, a.nth_root(&ctx, 13)?));
    // What counts is the degree of the numbers, not of the polynomials that they came from.
    assert_eq!(
        real("root((x^2 - 2)*(x^20 + 1), 2)").add(&ctx, &b)?.minimal_polynomial(&ctx)?.degree(),
        Some(26)
    );
    ctx.limits_mut().degree = 143;
    assert_eq!(a.add(&ctx, &b)?.minimal_polynomial(&ctx)?.degree(), Some(143));
    ctx.limits_mut().coefficient_bits = 1000;
    assert!(refused(&ctx, a.pow(&ctx, 10_000)?));
    Ok(())
}

#[test]
fn threads_that_share_numbers_get_the_answers_of_one() {
    let numbers = || {
        let mut rng = Rng::with_seed(5);
        let mut numbers: Vec<Real> = (0..24).map(|_| random_real(&mut rng, 4)).collect();
        numbers.extend(["sqrt(2) + sqrt(3)", "sqrt(5 + 2*sqrt(6))", "sqrt(2) + sqrt(3) + 1/10^90"].map(real));
        numbers
    };
    // Each thread starts elsewhere, so each finds the numbers refined differently.
    let answers = |numbers: &[Real], start: usize| -> Result<Vec<String>> {
        let (ctx, len) = (&Context::new(), numbers.len());
        let mut answers = vec![String::new(); len];
        for i in (start..start + len).map(|i| i % len) {
            let (x, next) = (&numbers[i], &numbers[(i + 1) % len]);
            let orders = numbers.iter().map(|y| x.compare(ctx, y)).collect::<Result<Vec<_>>>()?;
            let sum = x.add(ctx, next)?;
            let roots = poly("x^3 - 30*x + 1").roots(ctx, &sum..)?;
            let intervals = (0..roots.len()).map(|i| roots.interval(i)).collect::<Result<Vec<_>>>()?;
            let texts = (x.to_decimal(ctx, 20 + 15 * i)?, x.to_text(ctx)?, sum.to_text(ctx)?);
            answers[i] = format!("{orders:?} {texts:?} {intervals:?} {}", x.hash64(ctx)?);
        }
        Ok(answers)
    };
    let alone = answers(&numbers(), 0).unwrap();
    for _ in 0..5 {
        let shared = &numbers();
        std::thread::scope(|scope| {
            let threads: Vec<_> = (0..6).map(|i| scope.spawn(move || answers(shared, i * i))).collect();
            threads.into_iter().for_each(|thread| assert_eq!(thread.join().unwrap().unwrap(), alone));
        });
    }
}
