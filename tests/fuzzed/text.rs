//! Every reader on any bytes: none may panic or report an internal error, and what is read must print as text
//! that reads back equal.

use std::time::Duration;

use sturm::{
    CoefficientOrder, Context, Document, Error, Expression, Method, ParseOptions, Poly, Real, Relation,
    Result, Roots, parse_interval,
};

/// The first byte chooses the options, and the rest is the text or the file.
pub fn check(data: &[u8]) {
    let Some((&choice, bytes)) = data.split_first() else { return };
    let mut ctx = Context::new();
    ctx.set_time_limit(Some(Duration::from_millis(20)));
    ctx.limits_mut().memory = 4 << 20;
    ctx.limits_mut().degree = 300;
    ctx.limits_mut().coefficient_bits = 20_000;
    let mut options = ParseOptions::default();
    options.as_doubles = choice & 4 != 0;
    options.decimal_comma = choice & 16 != 0;
    options.coefficients = match choice & 3 {
        1 => Some(CoefficientOrder::Ascending),
        2 => Some(CoefficientOrder::Descending),
        _ => None,
    };
    if choice & 8 != 0 {
        for entry in answer(Document::read(&ctx, bytes, options)).iter().flat_map(Document::entries) {
            assert!(entry.line() >= 1);
            answer(entry.parse(&ctx).and_then(|expression| polynomial(&ctx, &expression)));
        }
        return;
    }
    let text = String::from_utf8_lossy(bytes);
    answer(parse_interval(&ctx, &text));
    answer(Poly::from_strings(&ctx, &text.split(';').collect::<Vec<_>>()));
    if let Some(expression) = answer(Expression::parse(&ctx, &text, options)) {
        answer(polynomial(&ctx, &expression));
        answer(number(&ctx, &expression));
        answer(literal(&ctx, &expression));
        answer(expression.to_parametric(&ctx, "a"));
        answer(expression.to_algebraic_poly(&ctx));
        answer(expression.solve(&ctx));
        answer(expression.solve_relation(&ctx, Relation::Less));
        // A quotient is defined and 0 at each of its roots.
        for (root, _) in answer(expression.roots_by(&ctx, .., Method::Auto)).iter().flat_map(Roots::iter) {
            let sign = read_back(&text, expression.eval(&ctx, &root).and_then(|value| value.sign(&ctx)));
            assert_eq!(sign.unwrap_or(0), 0, "{text}");
        }
    }
}

fn answer<T>(outcome: Result<T>) -> Option<T> {
    if let Err(error) = &outcome {
        assert!(!matches!(error, Error::Internal(_)) && !error.to_string().is_empty(), "{error:?}");
    }
    outcome.ok()
}

/// Our own text may meet a limit, and nothing else.
fn read_back<T>(text: &str, outcome: Result<T>) -> Result<T> {
    assert!(matches!(outcome, Ok(_) | Err(Error::Limit(_) | Error::Timeout)), "{text}: {:?}", outcome.err());
    outcome
}

fn polynomial(ctx: &Context, expression: &Expression) -> Result<()> {
    let poly = expression.to_poly(ctx)?;
    let text = poly.to_text(ctx)?;
    assert_eq!(read_back(&text, Poly::parse(ctx, &text))?, poly, "{text}");
    // A second evaluator reads the same program.
    if let Some(other) = answer(expression.to_algebraic_poly(ctx)) {
        assert_eq!(other.as_rational(), Some(&poly));
    }
    Ok(())
}

fn number(ctx: &Context, expression: &Expression) -> Result<()> {
    let number = expression.to_real(ctx)?;
    let text = number.to_text(ctx)?;
    assert!(read_back(&text, Real::parse(ctx, &text))?.compare(ctx, &number)?.is_eq(), "{text}");
    Ok(())
}

fn literal(ctx: &Context, expression: &Expression) -> Result<()> {
    let text = expression.to_literal(ctx, Some("x"))?.to_text(ctx)?;
    read_back(&text, Expression::parse(ctx, &text, ParseOptions::default())).map(drop)
}
