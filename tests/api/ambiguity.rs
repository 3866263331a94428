//! Text with two meanings is refused, and its near neighbours with one are read.

use sturm::{Context, Error, Expression, ParseOptions, Poly, Result};

fn read(text: &str) -> Result<Expression> {
    Expression::parse(&Context::new(), text, ParseOptions::default())
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(outcome: Result<T>, text: &str, cause: &str) {
    assert!(matches!(&outcome, Err(Error::Parse(message)) if message.contains(cause)), "{text}: {outcome:?}");
}

#[test]
fn what_may_not_be_a_factor_is_refused() {
    for (text, cause) in [
        ("x(2)^2 - 3*x(2) + 2", "column 2: a number in brackets after a name"),
        ("x - 1.602(5)", "uncertainty"),
        ("S^2 - S(4)/2", "after a name"),
        ("x - 0.1(6)", "period"),
        ("x^3 - 2x = 5   (3)", "column 16: '(3)' may number"),
        ("x^3 = 2x \\qquad (3.1)", "'(3.1)' may number"),
        ("(2) x^2 - 4 = 0", "column 1: '(2)' may number"),
        ("[2] -x^2 + 4", "'[2]' may number"),
        ("2\tx^2-3", "'2' may number"),
        ("2\t-x^2+3", "'2' may number"),
        ("x^2-2\tx^3-1", "two cells"),
        ("x^2-2\nx^3-1", "line 2, column 1: a second polynomial"),
        ("x^2-2 \\\\ x^3-1", "a second polynomial"),
        ("x - 1.0_8", "Fortran"),
        ("-5 - 2 # + #^3 &", "Mathematica"),
        ("x&#178;&#179;", "digit of the exponent"),
        ("x[1] + x[2]", "second variable"),
        ("sqrt(x) = x", "fractional power"),
        ("x − 1.5 × 10−3", "column 11: this may be a power of ten that lost its height: write 10^-3"),
        ("x^2 - 2·1012", "write 10^12"),
        ("x∧3 − 2∗x", "write ^ for a power"),
        ("x - CRootOf(x**3 - 2, 0)", "root(P, k)"),
        ("1/x - 2", "in an inequality by the divisor's square"),
    ] {
        assert_refused(Poly::parse(&Context::new(), text), text, cause);
    }
}

#[test]
fn plain_products_are_read() {
    let ctx = Context::new();
    for (text, value) in [
        ("3(2)x - 2(3)", "6*x - 6"),
        ("(2)x^2 - (x - 1)(4)", "2*x^2 - 4*x + 4"),
        ("(2) x^2 + (-3) x + (1)", "2*x^2 - 3*x + 1"),
        ("(2) - x", "-x + 2"),
        ("0.5(x - 2) + x(2 + x)", "x^2 + 5/2*x - 1"),
        ("x - sqrt (4)", "x - 2"),
        ("x \\cdot (4)", "4*x"),
        ("x^2 - 2 = 0   (3)", "x^2 - 2"),
        ("2. x + x^2", "x^2 + 2*x"),
        ("2\tx\t-\t1", "2*x - 1"),
        ("(2\n x) - 3 \\\n x", "-x"),
        ("2\tx\t- 1", "2*x - 1"),
        ("x[x + 1]", "x^2 + x"),
        ("coef[0]^2 - 2", "x^2 - 2"),
        ("x - 0.000_001", "x - 1/1000000"),
        ("x − 2*10−3 + 2×10 − 3 + 3·100 + 2×103.5 + x×103", "104*x + 501"),
        ("\\begin{align} p(x) &= x^3 \\\\ &\\quad - 2x - 5 \\end{align}", "x^3 - 2*x - 5"),
        ("p = 3", "x - 3"),
        ("p = p^2", "-x^2 + x"),
    ] {
        assert_eq!(Poly::parse(&ctx, text).and_then(|p| p.to_text(&ctx)).as_deref(), Ok(value), "{text}");
    }
}

#[test]
fn names_among_several_letters() {
    let ctx = Context::new();
    let literal = |text: &str| read(text)?.to_literal(&ctx, None)?.to_text(&ctx);
    for (text, value) in [
        ("x^2+a[1]x+a[2]", "x^2 + a[1]*x + a[2]"),
        ("a_{1}x + k_x + flux", "a_{1}*x + flux + k_x"),
        ("f = x^2+p*x+q", "x^2 + p*x + q"),
        ("p(x) = x^2+p*x+q", "x^2 + p*x + q"),
        ("p = x^2-1", "x^2 - 1"),
        ("x = a*b", "x - a*b"),
    ] {
        assert_eq!(literal(text).as_deref(), Ok(value), "{text}");
        assert_eq!(literal(value).as_deref(), Ok(value), "{text}");
    }
    for (text, cause) in [
        ("x^2 + a_1x + a_0", "write a_1*x"),
        ("x^2 + abcx", "write a*b*c*x"),
        ("2ab*x + a*b", "write a*b"),
        ("y = x^2 + p*x", "column 1: 'y' may name the polynomial"),
        ("q = x^3 + p*x", "'q' may name the polynomial"),
    ] {
        assert_refused(literal(text), text, cause);
    }
}

#[test]
fn a_parameter_is_a_letter_wherever_it_stands() {
    let ctx = Context::new();
    let coeffs = |text: &str, name| Ok(read(text)?.to_parametric(&ctx, name)?.coeffs().to_vec());
    assert_eq!(coeffs("p = x^2", "p").unwrap(), coeffs("a - x^2", "a").unwrap());
    assert_eq!(coeffs("p = x^2 - a", "a").unwrap(), coeffs("x^2 - a", "a").unwrap());
    assert_refused(coeffs("K^2 + K + 1", "k"), "K", "upper and lower case");
    assert!(matches!(coeffs("x", "2"), Err(Error::Argument(_))));
}
