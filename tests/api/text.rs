//! Reading expressions, and writing text that reads back.

use std::ops::Bound;

use fastrand::Rng;
use sturm::{
    BigInt, BigRational, CoefficientOrder, Context, Error, Expression, ParseOptions, Poly, Real, Result,
};

use crate::common::poly;

fn integers(coeffs: &[i64]) -> Poly {
    Poly::from_i64(&Context::new(), coeffs).unwrap()
}

fn read(text: &str, order: Option<CoefficientOrder>, as_doubles: bool) -> Result<Poly> {
    let (ctx, mut options) = (Context::new(), ParseOptions::default());
    (options.coefficients, options.as_doubles) = (order, as_doubles);
    Expression::parse(&ctx, text, options)?.to_poly(&ctx)
}

#[test]
fn pasted_forms_read_alike() {
    for text in [
        "x**3 - 2*x - 5;",
        ">>> x**3 - 2*x - 5  # Newton",
        "Poly(x**3 - 2*x - 5, x, domain='ZZ')",
        "Eq(x**3, 2*x + 5)",
        "x**3 - sp.Rational(4, 2)*x - Integer(5)",
        "np.float64(1.0)*x**3 - 2_000*x/1_000 - 5.",
        "pow(x, 3) - 2.0*x - 0.5e+1",
        "%12 = x^3 - 2.0000000000000000000000000000000000000*x - 5",
        "? x^3 - 20.000 E-1*x - 5 + 0.E-19",
        "> p := x^3-2*x-5:",
        "Out[3]= -5 - 2 x + x^3",
        "f[x_] := Power[x, 3] - 2.`20 x - 5000*^-3",
        "-5 - 2 \\[Lambda] + \\[Lambda]^3 == 0",
        "x.^3 - 2.*x - 5",
        "x**3 - 2.0D+00*x - 50.0D-01",
        "f(x) = x^3 - 2x - 5 = 0",
        "p(x) = pow(x, 3) - 2x - 5",
        "$$x^{3} - \\frac{4}{2}x - 5 = 0.$$",
        "\\[ P(x) = x\\left(x^2 - 2\\right) - 5, \\]",
        "{\\displaystyle x^{3}-2\\,x-\\sqrt{25}}",
        "\\(\\alpha_{1}^3 - \\tfrac42\\alpha_{1} - \\sqrt[3]{125}\\)",
        "\\frac{2x^3 - 4x}{2} - 0.5 \\times 10^{1}",
        "<i>x</i><sup>3</sup> &minus; 2<i>x</i>&nbsp;&minus; 5",
        "x&sup3; - 2x - 5",
        "𝑥³ − 2𝑥 − 5.",
        "ｘ＾３－２ｘ－５",
        "x₁³\u{a0}–\u{2009}2·x₁\u{200b} — 500×10⁻²",
        "x³ − ½·4x − √25",
        "“x^3 - 2x - 5”",
        "rate(rate^2 - 2) - 5",
        "6x^3/3! - 2x - 5",
        "[x - 1]{x^2 + x + 1} - 2(x + 2)",
        "x^3 + -2x - +5",
        "x^3\n  - 2x\r\n  - 5",
        "x x x - 2x - abs(-5)",
        "p = x**3 - 2*x - 5;",
        "expr = Poly(x**3 - 2*x - 5)",
        "ans =\n\nx^3 - 2*x - 5",
        "p(\\lambda) = \\lambda^3 - 2\\lambda - 5",
        "f\\left(x\\right) &= x^3 - 2x - 5 \\\\",
        "{\\displaystyle P_{3}(x)=x^{3}-2x-5=0,}",
        "\\chi_A(t) = t^3 - 2t - 5 \\,.",
        "\\begin{equation*}\\label{eq:a}\n  f'(x) = x^3 - 2x - 5, \\tag{1}\n\\end{equation*}",
        "f = lambda x: x**3 - 2*x - 5",
        "@(x) x.^3 - 2*x - 5",
        "f := x -> x^3 - 2*x - 5;",
        "x ↦ -5.0 - 2.0·x + 0.0·x² + 1.0·x³",
        "PurePoly(x**3 - S(4)/2*x - 5, x, domain='EX')",
        "_Z^3 - 2*_Z - 5",
        "Out[1]//InputForm= -5 - 2*x[1] + x[1]^3",
        "&#x2212;5 &#8722; 2<em>x</em> + <em>x</em>&#179;",
        "x^(6/2) - 2x/(x - x + 1) - root(t - 5, 1)",
    ] {
        assert_eq!(poly(text), integers(&[-5, -2, 0, 1]), "{text}");
    }
}

#[test]
fn operators_bind_as_in_algebra() {
    for (text, value) in [
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("2^-2*3", "3/4"),
        ("2^-1^2", "1/2"),
        ("12/2/3", "2"),
        ("12/-2*3", "-18"),
        ("12/2(3)", "18"),
        ("1 - 2 - 3 - 4", "-8"),
        ("-3!^2", "-36"),
        ("(-2)^-3", "-1/8"),
        ("(4/9)^(-3/2)", "27/8"),
        ("0^0 + 0^(10^30) + (-1)^(10^30 + 1) + 0e99999999999", "0"),
        ("0.125 + 0.04 + 1200e-2", "2433/200"),
        ("0.0000000000009094947017729282379150390625", "1/1099511627776"),
        ("20!", "2432902008176640000"),
    ] {
        assert_eq!(poly(text).to_text(&Context::new()).unwrap(), value, "{text}");
    }
}

#[test]
fn doubtful_text_is_refused_with_its_cause_and_place() {
    for (text, cause) in [
        ("x^2 - 1,5", "column 8: a comma"),
        ("1,5x - 3", "column 2: a comma"),
        ("x - 1 000", "column 7: an operator is missing"),
        ("x - 1.000.000", "thousands"),
        ("x - 2 1/2", "operator is missing"),
        ("x - 2½", "column 6: a number and a fraction"),
        ("x - 2\\frac{1}{2}", "a sum or a product"),
        ("x3 − 2x − 5", "write x^3"),
        ("(x + 1)2", "write ^ for a power"),
        ("x^2 + X", "upper and lower case"),
        ("x^2 + 2i", "must be real"),
        ("y = x^2 - 2", "leave it out"),
        ("1 -2 -5", "state their order"),
        ("e^2 - 2e-3", "'2e-3' may be one number"),
        ("x - 0x1F", "hexadecimal"),
        ("  2\n x  - 2", "column 3: exponents are on a line of their own"),
        ("x^3 \u{ad} x", "soft hyphen"),
        ("xⁿ - 1", "column 2"),
        ("x - pi", "not algebraic"),
        ("x - nan", "finite"),
        ("1 + x + ... + x^9", "dots"),
        ("x ± 1", "choose"),
        ("x // 2", "exact division"),
        ("2^x", "column 2: an exponent"),
        ("x^(1/2)", "fractional power"),
        ("x - sqrt(2)", "rational"),
        ("x/(x + 1)", "dividing"),
        ("foo(x)", "'foo'"),
        ("(x + 1]", "does not match the '(' at column 1"),
        ("x + 1)", "column 6: ')' closes no bracket"),
        ("x +\n * 2", "line 2, column 2"),
        ("x^2 > 2", "comparison"),
        ("x = 1 = 2", "comparison"),
        ("(x > 1) + 2", "cannot be used as a number"),
        ("Poly(x**2 + 1, x, modulus=5)", "'Poly'"),
        ("root(8, 3)", "a^(1/k)"),
    ] {
        let outcome = Poly::parse(&Context::new(), text);
        assert!(
            matches!(&outcome, Err(Error::Parse(message)) if message.contains(cause)),
            "{text}: {outcome:?}"
        );
    }
}

#[test]
fn lists_read_in_the_stated_order() {
    for text in [
        "1 0 -2 -5",
        "1,0,-2,-5,,",
        "1; 0; −2; −5",
        "1\t0\t-2\t-5",
        "\"1\",\"0\",\"-2\",\"-5\"",
        "(1, 0, -2, -5)",
        "p = [1 0 -2 -5];",
        "array([ 1.e+00,  0.e+00, -2.e+00, -5.e+00], dtype=float32)",
        "[np.float64(1.0), 0, Fraction(-4, 2), -10 / 2]",
        "%1 = [0, 1, 0, -2, -5]~",
        "c(1, 0, -2^1, -5)",
        "poly1d([ 1.,  0., -2., -5.])",
        "[1 0 -2 -5]'",
        "[1 0\n -2 -5]",
        "1, 0,\n-2, -5",
        "1\n0\n-2\n-5",
        "[[1], [0], [-2], [-5]]",
        "1.000;0.000;-2.000;-5.000",
        "1;0.0;-2.000;-5",
        "['1', '0', '-2', '-5']",
    ] {
        assert_eq!(
            read(text, Some(CoefficientOrder::Descending), false),
            Ok(integers(&[-5, -2, 0, 1])),
            "{text}"
        );
    }
    assert_eq!(read("1 0 -2 0", Some(CoefficientOrder::Ascending), false), Ok(integers(&[1, 0, -2])));
    for (text, cause) in [
        ("1,5 -2,5", "several numbers"),
        ("1,5; 2", "comma"),
        ("1,5\t2", "comma"),
        ("1, 2,5, 3", "comma"),
        ("1,000,3", "comma"),
        ("\"1,5\",2", "comma"),
        ("1 000 2", "thousands"),
        ("1\u{202f}234 2", "thousands"),
        ("1,,2", "column 3: a coefficient is missing"),
        ("\t1\t2", "missing"),
        ("1 - 2", "stands alone"),
        ("1,(5)", "negative"),
        ("x^2 - 2", "an expression with no order"),
        ("1 x", "cannot hold x"),
        ("[[1, 2], [3, 4]]", "a list within a list"),
        ("1 0 -2\n1 0 -3", "line 2, column 1: a second list"),
        ("1,2020-01-03", "date"),
        ("[1]  1  0 -2", "index"),
        ("1\t\t-2\t 3 4", "column 3: a coefficient is missing"),
        ("1;0;-2.500", "thousands"),
        ("poly1d([1, 0, -2])", "state descending"),
        ("[]", "empty"),
    ] {
        let outcome = read(text, Some(CoefficientOrder::Ascending), false);
        assert!(
            matches!(&outcome, Err(Error::Parse(message)) if message.contains(cause)),
            "{text}: {outcome:?}"
        );
    }
}

#[test]
fn numbers_round_to_the_nearest_double_on_request() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(1));
    for x in
        (0..500).map(|_| f64::from_bits(rng.u64(..))).chain([5e-324, 0.0, f64::MAX]).filter(|x| x.is_finite())
    {
        assert_eq!(read(&format!("{x:e}"), None, true), Poly::from_f64(&ctx, &[x]));
    }
    assert_eq!(read("9007199254740993", None, true), Ok(poly("2^53")));
    assert_eq!(read(&format!("9007199254740993.{}1", "0".repeat(2000)), None, true), Ok(poly("2^53 + 2")));
    assert_eq!(read("1e-99999999999", None, true), Ok(poly("0")));
    assert!(matches!(read("1e309", None, true), Err(Error::Parse(_))));
}

/// Random text, and its value by the arithmetic of `Poly`.
fn expression(ctx: &Context, rng: &mut Rng, depth: u32) -> (String, Poly) {
    let constant =
        |n: i64, d: i64| Poly::from_rationals(ctx, &[BigRational::new(n.into(), d.into())]).unwrap();
    if depth == 0 {
        let (n, k) = (rng.i64(0..300), rng.u64(..40));
        return match rng.u8(..4) {
            0 => (n.to_string(), constant(n, 1)),
            1 => (format!("{}.{:02}", n / 100, n % 100), constant(n, 100)),
            2 => (format!("x^{k}"), integers(&[0, 1]).pow(ctx, k).unwrap()),
            _ => ("x".to_owned(), integers(&[0, 1])),
        };
    }
    let (mut text, mut value) = expression(ctx, rng, depth - 1);
    let (kind, small) = (rng.u8(..6), rng.i64(0..4));
    for _ in 0..rng.u8(..if kind < 3 { 12 } else { 3 }) {
        let shallower = rng.u32(..depth);
        let (other_text, other) = expression(ctx, rng, shallower);
        (text, value) = match kind {
            ..3 if rng.bool() => (format!("{text} + {other_text}"), value.add(ctx, &other).unwrap()),
            ..3 => (format!("{text} - {other_text}"), value.sub(ctx, &other).unwrap()),
            3 => (format!("{text}*-{other_text}"), value.mul(ctx, &other).unwrap().neg(ctx).unwrap()),
            4 => (format!("{text}/{}", small + 1), value.mul(ctx, &constant(1, small + 1)).unwrap()),
            _ => (format!("({text})^{}", small.min(2)), value.pow(ctx, small.min(2) as u64).unwrap()),
        };
    }
    (format!("({text})"), value)
}

#[test]
fn random_expressions_have_their_values_and_print_back() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(2));
    for round in 0..1500 {
        let (text, value) = expression(&ctx, &mut rng, round % 4);
        assert!(poly(&text) == value, "{text}");
        assert!(poly(&value.to_text(&ctx).unwrap()) == value, "{text}");
        let strings: Vec<String> = value.coeffs(&ctx).unwrap().iter().map(ToString::to_string).collect();
        assert!(Poly::from_strings(&ctx, &strings).unwrap() == value, "{text}");
    }
}

#[test]
fn roots_print_back() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(3));
    for _ in 0..100 {
        let mut factor = || integers(&[rng.i64(-9..9), rng.i64(-9..9), rng.i64(-9..9), rng.i64(-2..3) | 1]);
        let p = factor().mul(&ctx, &factor().pow(&ctx, 2).unwrap()).unwrap();
        for (root, _) in p.roots(&ctx, Real::from(rng.i64(-9..1))..).unwrap().iter() {
            let text = root.to_text(&ctx).unwrap();
            assert!(Real::parse(&ctx, &text).unwrap().compare(&ctx, &root).unwrap().is_eq(), "{text}");
        }
    }
}

#[test]
fn any_run_of_tokens_gives_an_answer_or_an_error() {
    let tokens: Vec<&str> = "x|y|2|0|10|.5|e|E-|+|-|*|/|^|(|)|(|)|[|]|{|}|,|;| |\t|\n|!|=|<|>|and | or |not |root(|sqrt|abs(|\
        pow(|Eq(|\\frac|\\sqrt[|\\|²|⁻|½|√|λ|_|<sup>|</sup>|\"|'|$|#|:=|f(x)=|dri |Degree=1;|\u{a0}|\u{feff}|id|x^2"
        .split('|')
        .collect();
    let (mut ctx, mut rng, mut accepted) = (Context::new(), Rng::with_seed(4), 0);
    (ctx.limits_mut().degree, ctx.limits_mut().coefficient_bits) = (50, 2000);
    for _ in 0..40_000 {
        let text: String = (0..rng.usize(1..12)).map(|_| tokens[rng.usize(..tokens.len())]).collect();
        let mut options = ParseOptions::default();
        options.coefficients = rng.bool().then_some(CoefficientOrder::Descending);
        let _ = sturm::parse_interval(&ctx, &format!("[{text})"));
        let lines = sturm::Document::read(&ctx, text.as_bytes(), options).map(|file| file.entries().to_vec());
        let expressions = lines.unwrap_or_default().into_iter().map(|entry| entry.parse(&ctx));
        for read in expressions.chain([Expression::parse(&ctx, &text, options)]).flatten() {
            accepted +=
                usize::from(read.to_poly(&ctx).is_ok()) + usize::from(read.to_parametric(&ctx, "y").is_ok());
        }
    }
    assert!(accepted > 1000);
}

#[test]
fn a_parameter_is_kept_apart_from_the_variable() {
    let ctx = Context::new();
    let parametric = |text| Expression::parse(&ctx, text, ParseOptions::default())?.to_parametric(&ctx, "a");
    let expected = ["x^2 - 1/2", "2x", "1", "0", "x^3"].map(poly);
    assert_eq!(parametric("(t + a)^2 + a^3 t^4 = 1/2").unwrap().coeffs(), expected);
    assert!(matches!(parametric("x + y + a"), Err(Error::Parse(message)) if message.contains("'y'")));
    assert!(matches!(parametric("ax^2 + 1"), Err(Error::Parse(message)) if message.contains("product")));
}

#[test]
fn intervals_read_in_every_usual_form() {
    let ctx = Context::new();
    let ends = |text| {
        sturm::parse_interval(&ctx, text)
            .map(|ends| [ends.0, ends.1].map(|end| end.map(|x| x.to_text(&ctx).unwrap())))
    };
    for text in ["(-1/2,3]", " ( −0.5 ; 3 ] ", "]-1/2, 1+2]", "(root(2x + 1, 1), 3]"] {
        assert_eq!(ends(text), Ok([Bound::Excluded("-1/2".into()), Bound::Included("3".into())]), "{text}");
    }
    for text in ["(-inf,inf)", "]−∞, +∞[", "[-oo, Infinity]"] {
        assert_eq!(ends(text), Ok([Bound::Unbounded, Bound::Unbounded]), "{text}");
    }
    for text in ["0,1", "[0,5,1]", "[0,5;1]", "[1]", "[,1]", "(inf,0)", "[2,1]", "[0,x]", "["] {
        assert!(ends(text).is_err(), "{text}");
    }
}

#[test]
fn what_is_too_large_is_refused_before_anything_is_expanded() {
    // The progress callback runs only in a call that takes long.
    let mut ctx = Context::new();
    let canceller = ctx.canceller();
    let mut calls = 0;
    ctx.set_progress(Some(Box::new(move |_| {
        calls += 1;
        if calls > 2 {
            canceller.cancel();
        }
    })));
    for huge in [
        "x^99999999999",
        "(x + 1)^900000",
        "1e9999999999",
        "1e-9999999999",
        "9^9^9^9",
        "(x^3000)^3000",
        "x^(10^400)",
        "100000000!",
        "(x + 1)^99999(x + 2)^99999",
    ] {
        let outcome = Poly::parse(&ctx, &format!("3^160000000 + {huge}"));
        assert!(matches!(outcome, Err(Error::Limit(_))), "{huge}");
    }
}

#[test]
fn deep_and_long_text_is_read_on_a_small_stack() {
    let reading = || {
        let n = 100_000;
        let ones = integers(&vec![1; n + 1]);
        assert!(poly(&format!("{}1{}", "(".repeat(n), "*x+1)".repeat(n))) == ones);
        assert!(poly(&format!("{}1{}", "1+x*(".repeat(n), ")".repeat(n))) == ones);
        assert!(poly(&(0..=n).map(|k| format!("+x^{k}")).collect::<String>()) == ones);
        assert_eq!(poly(&format!("{}x", "-".repeat(n))), poly("x"));
        assert_eq!(poly(&format!("x{}", "^1".repeat(n))), poly("x"));
        assert_eq!(poly("x^1000000 - 1").degree(), Some(1_000_000));
        let sevens = Poly::from_integers(&Context::new(), vec![(BigInt::from(10).pow(n as u32) - 1) / 9 * 7]);
        assert!(Ok(poly(&"7".repeat(n))) == sevens);
        assert!(matches!(Poly::parse(&Context::new(), &"root(".repeat(n)), Err(Error::Limit(_))));
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(reading).unwrap().join().unwrap();
}

/// Text that a release has written. Add to these lists, and never change a line of them.
#[test]
fn stored_text_keeps_its_meaning() {
    let ctx = Context::new();
    let stored: [(&str, &[(i64, i64)]); 5] = [
        ("0", &[]),
        ("-7/2", &[(-7, 2)]),
        ("-x", &[(0, 1), (-1, 1)]),
        ("x^3 - 2*x - 5", &[(-5, 1), (-2, 1), (0, 1), (1, 1)]),
        ("-2/3*x^2 + x + 1/7", &[(1, 7), (1, 1), (-2, 3)]),
    ];
    for (text, coeffs) in stored {
        let coeffs: Vec<_> = coeffs.iter().map(|&(n, d)| BigRational::new(n.into(), d.into())).collect();
        assert_eq!(poly(text).coeffs(&ctx).unwrap(), coeffs);
        assert_eq!(poly(text).to_text(&ctx).unwrap(), text);
    }
    for (text, value) in [
        ("-12", -12.0),
        ("5/8", 0.625),
        ("root(x^2 - 2, 1)", -std::f64::consts::SQRT_2),
        ("root(x^3 - 2*x - 5, 1)", 2.0945514815423265),
        ("root(x^4 - 2*x^2, 3)", std::f64::consts::SQRT_2),
    ] {
        assert_eq!(Real::parse(&ctx, text).unwrap().to_f64(&ctx), Ok(value));
    }
}
