//! Exports: reading and writing text.

use libc::{c_char, size_t};

use super::boundary::{self, array, guard, output, sturm_status};
use super::handles::{sturm_algebraic_poly, sturm_ctx, sturm_parametric, sturm_poly, sturm_real};
use super::interval::{give_range, range};
use super::operand::operand;
use crate::{
    AlgebraicPoly, CoefficientOrder, Context, Error, Expression, ParseOptions, Poly, Result,
    parse_interval_with,
};

/// The text is a list of coefficients, the constant first.
pub const STURM_PARSE_ASCENDING: u32 = 1;
/// The text is a list of coefficients, the leading one first.
pub const STURM_PARSE_DESCENDING: u32 = 2;
/// Round each number as written to the nearest double first.
pub const STURM_PARSE_AS_DOUBLES: u32 = 4;
/// A comma between digits is a decimal mark.
pub const STURM_PARSE_DECIMAL_COMMA: u32 = 16;
/// A file may have complex coefficients. Pass what sturm_document_text gives to sturm_poly_parse_complex.
pub const STURM_PARSE_COMPLEX: u32 = 32;

pub(super) fn parse_options(flags: u32) -> Result<ParseOptions> {
    let coefficients =
        match flags & !(STURM_PARSE_AS_DOUBLES | STURM_PARSE_DECIMAL_COMMA | STURM_PARSE_COMPLEX) {
            0 => None,
            STURM_PARSE_ASCENDING => Some(CoefficientOrder::Ascending),
            STURM_PARSE_DESCENDING => Some(CoefficientOrder::Descending),
            _ => {
                return Err(Error::argument(format!(
                    "the parsing flags {flags} are unknown or name both orders"
                )));
            }
        };
    Ok(ParseOptions {
        coefficients,
        as_doubles: flags & STURM_PARSE_AS_DOUBLES != 0,
        decimal_comma: flags & STURM_PARSE_DECIMAL_COMMA != 0,
        complex: flags & STURM_PARSE_COMPLEX != 0,
    })
}

pub(super) fn parse_flags(options: ParseOptions) -> u32 {
    let order = match options.coefficients {
        None => 0,
        Some(CoefficientOrder::Ascending) => STURM_PARSE_ASCENDING,
        Some(CoefficientOrder::Descending) => STURM_PARSE_DESCENDING,
    };
    order
        | if options.as_doubles { STURM_PARSE_AS_DOUBLES } else { 0 }
        | if options.decimal_comma { STURM_PARSE_DECIMAL_COMMA } else { 0 }
        | if options.complex { STURM_PARSE_COMPLEX } else { 0 }
}

/// The required argument `text`, read as the STURM_PARSE flags say.
pub(super) unsafe fn expression(ctx: &Context, text: *const c_char, flags: u32) -> Result<Expression> {
    Expression::parse(ctx, boundary::text(text, "text")?, parse_options(flags)?)
}

/// Reads an expression or an equation in one variable, in UTF-8, such as "x^3 - 2x - 5". Decimals are exact:
/// 0.1 is 1/10. An irrational coefficient is STURM_ERR_PARSE here: sturm_algebraic_poly_parse reads it. So
/// is a division by the variable, which the sturm_expression calls take.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_parse(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    sturm_poly_parse_with(ctx, text, 0, out)
}

/// sturm_poly_parse with STURM_PARSE flags, for a list such as "[1, 0, -2, -5]" or for rounded decimals.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_parse_with(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    flags: u32,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_poly(expression(ctx, text, flags)?.to_poly(ctx)?)))
}

/// The polynomial whose coefficient of x^i is written in coeffs[i], such as "-3", "1/7" or "2.5e-3".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_from_strings(
    ctx: *mut sturm_ctx,
    coeffs: *const *const c_char,
    len: size_t,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        let out = output(out, "out")?;
        let coeffs = array(ctx, coeffs, len, "coeffs")?;
        ctx.reserve_poly("the polynomial", len as f64 - 1.0, 0.0, 0.0)?;
        let texts = coeffs.iter().map(|&c| ctx.check().and_then(|()| boundary::text(c, "a coefficient")));
        out.give(sturm_poly(Poly::from_strings(ctx, &texts.collect::<Result<Vec<_>>>()?)?))
    })
}

/// The polynomial as text that parses back, in this and every later release: "x^3 - 2/3*x - 5". Free it with
/// sturm_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_to_string(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give_text(operand(ctx, poly, "poly")?.0.to_text(ctx)?))
}

/// sturm_poly_to_string with another name for the variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_to_string_in(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    variable: *const c_char,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give_text(operand(ctx, poly, "poly")?.0.to_text_in(ctx, boundary::text(variable, "variable")?)?)
    })
}

/// Reads a polynomial whose coefficients hold the named parameter, such as "x^3 - x + a". The other letter is
/// the variable. flags are STURM_PARSE flags.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_parametric_parse(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    parameter: *const c_char,
    flags: u32,
    out: *mut *mut sturm_parametric,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, parameter) = (output(out, "out")?, boundary::text(parameter, "parameter")?);
        out.give(sturm_parametric(expression(ctx, text, flags)?.to_parametric(ctx, parameter)?))
    })
}

/// Reads an exact number: "5/6", "0.1", "1 + sqrt(2)", or "root(x^2 - 2, 2)" for the second distinct real root,
/// ascending.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_parse(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    out: *mut *mut sturm_real,
) -> sturm_status {
    sturm_real_parse_with(ctx, text, 0, out)
}

/// sturm_real_parse with STURM_PARSE flags, for rounded decimals.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_parse_with(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    flags: u32,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_real(expression(ctx, text, flags)?.to_real(ctx)?)))
}

/// The number as text that parses back, in this and every later release: "5/6" if it is rational, else such as
/// "root(x^2 - 2, 2)". Free it with sturm_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_to_string(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give_text(operand(ctx, x, "x")?.0.to_text(ctx)?))
}

/// Reads an interval such as "[0, 1)" or "(0, inf)" into the lo, hi and flags that other calls take. An
/// infinite end is NULL, and is flagged as open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_interval_parse(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    lo: *mut *mut sturm_real,
    hi: *mut *mut sturm_real,
    flags: *mut u32,
) -> sturm_status {
    sturm_interval_parse_with(ctx, text, 0, lo, hi, flags)
}

/// sturm_interval_parse, where parse_flags are STURM_PARSE flags that name no order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_interval_parse_with(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    parse_flags: u32,
    lo: *mut *mut sturm_real,
    hi: *mut *mut sturm_real,
    flags: *mut u32,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (ends, flags) = ([output(lo, "lo")?, output(hi, "hi")?], output(flags, "flags")?);
        give_range(
            ctx,
            ends,
            flags,
            &parse_interval_with(ctx, boundary::text(text, "text")?, parse_options(parse_flags)?)?,
        )
    })
}

/// An SVG document that shows the curve with its roots in an interval marked; the interval is as in
/// sturm_isolate_roots. The title is shown as plain text, and may be NULL. Free the result with sturm_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_to_svg(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    title: *const c_char,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, poly) = (output(out, "out")?, AlgebraicPoly::from(operand(ctx, poly, "poly")?.0.clone()));
        out.give_text(poly.to_svg(ctx, range(lo, hi, flags)?, optional_title(title)?)?)
    })
}

/// sturm_poly_to_svg for a polynomial with algebraic coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_algebraic_poly_to_svg(
    ctx: *mut sturm_ctx,
    poly: *const sturm_algebraic_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    title: *const c_char,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give_text(operand(ctx, poly, "poly")?.0.to_svg(
            ctx,
            range(lo, hi, flags)?,
            optional_title(title)?,
        )?)
    })
}

unsafe fn optional_title<'a>(title: *const c_char) -> Result<&'a str> {
    if title.is_null() { Ok("") } else { boundary::text(title, "title") }
}
