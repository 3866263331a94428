//! Exports: polynomials whose coefficients hold letters.

use libc::{c_char, size_t};

use super::boundary::{arg, free, guard, output, sturm_status, text as c_text};
use super::context::sturm_ctx;
use super::operand::{operand, operands};
use super::papers::entry;
use super::poly::sturm_poly;
use super::real::{rational, sturm_real};
use super::text::expression;
use crate::poly::MultiPoly;
use crate::{LiteralPoly, ParametricPoly};

/// A polynomial f(x, a) whose coefficients are polynomials in one parameter a. Free it with
/// sturm_parametric_free.
pub struct sturm_parametric(pub(super) ParametricPoly);

/// A polynomial in one variable with literal coefficients, such as x^3 + p*x + q: each coefficient is a
/// polynomial in any number of other letters. Free it with sturm_literal_free.
pub struct sturm_literal(pub(super) LiteralPoly);

/// A list of polynomials with literal coefficients. Free it with sturm_literals_free.
pub struct sturm_literals(pub(super) Vec<LiteralPoly>);

/// The polynomial in which coeffs[i], a polynomial in the parameter, belongs to x^i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_parametric_from_polys(
    ctx: *mut sturm_ctx,
    coeffs: *const *const sturm_poly,
    len: size_t,
    out: *mut *mut sturm_parametric,
) -> sturm_status {
    guard(ctx, |ctx| {
        let out = output(out, "out")?;
        let coeffs = operands(ctx, coeffs, len, "coeffs", |c| Ok(c.0.clone()))?;
        out.give(sturm_parametric(ParametricPoly::new(coeffs)))
    })
}

/// Frees a polynomial with a parameter. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_parametric_free(poly: *mut sturm_parametric) {
    free(poly);
}

/// Reads a polynomial in the named variable, with every other letter in its coefficients. With a NULL variable
/// it is the only letter, or x if there are several. flags are STURM_PARSE flags.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_parse(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    variable: *const c_char,
    flags: u32,
    out: *mut *mut sturm_literal,
) -> sturm_status {
    guard(ctx, |ctx| {
        let variable = (!variable.is_null()).then(|| c_text(variable, "variable")).transpose()?;
        output(out, "out")?.give(sturm_literal(expression(ctx, text, flags)?.to_literal(ctx, variable)?))
    })
}

/// The same polynomial, in the variable x and with no other letter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_from_poly(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    out: *mut *mut sturm_literal,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_literal(LiteralPoly::from_poly(ctx, &operand(ctx, poly, "poly")?.0)?))
    })
}

/// Frees a polynomial with literal coefficients. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_free(poly: *mut sturm_literal) {
    free(poly);
}

/// The polynomial as text that parses back, such as "-6*p*x - 9*q". Free it with sturm_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_to_string(
    ctx: *mut sturm_ctx,
    poly: *const sturm_literal,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give_text(operand(ctx, poly, "poly")?.0.to_text(ctx)?))
}

/// The same polynomial. It is STURM_ERR_DOMAIN if a letter other than the variable occurs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_to_poly(
    ctx: *mut sturm_ctx,
    poly: *const sturm_literal,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_poly(operand(ctx, poly, "poly")?.0.to_poly(ctx)?)))
}

/// The degree in the variable; -1 for the zero polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_degree(
    ctx: *mut sturm_ctx,
    poly: *const sturm_literal,
    out: *mut i64,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.set(arg(poly, "poly")?.0.degree().map_or(-1, |degree| degree as i64)))
}

/// The coefficient of a power of the variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_coeff(
    ctx: *mut sturm_ctx,
    poly: *const sturm_literal,
    power: size_t,
    out: *mut *mut sturm_literal,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_literal(operand(ctx, poly, "poly")?.0.coeff(ctx, power)?))
    })
}

/// The polynomial with a rational value in place of a letter or of the variable. A letter that does not occur
/// changes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_substitute(
    ctx: *mut sturm_ctx,
    poly: *const sturm_literal,
    letter: *const c_char,
    value: *const sturm_real,
    out: *mut *mut sturm_literal,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (letter, value) = (c_text(letter, "letter")?, rational(ctx, value, "value")?);
        output(out, "out")?
            .give(sturm_literal(operand(ctx, poly, "poly")?.0.substitute(ctx, letter, &value)?))
    })
}

/// Sturm's conditions for a polynomial of degree m >= 1: Sylvester's p_2 ... p_m over the leading coefficient.
/// Wherever that is not 0, the roots are all real and distinct exactly if all of them are positive. If none is 0,
/// there are as many pairs of complex roots as sign variations in 1 followed by them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_conditions(
    ctx: *mut sturm_ctx,
    poly: *const sturm_literal,
    out: *mut *mut sturm_literals,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_literals(operand(ctx, poly, "poly")?.0.conditions(ctx)?)))
}

/// A list whose product is the polynomial: a number, then each irreducible factor as often as it divides. It is
/// found by Gergonne's method, which is exponential: past two million trials it is STURM_ERR_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_factor(
    ctx: *mut sturm_ctx,
    poly: *const sturm_literal,
    out: *mut *mut sturm_literals,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, poly) = (output(out, "out")?, &operand(ctx, poly, "poly")?.0);
        let (content, factors) = poly.factor(ctx)?;
        let count: usize = factors.iter().map(|(_, times)| times).sum();
        ctx.reserve("the factors", count as f64 * size_of::<LiteralPoly>() as f64)?;
        let content = poly.sibling(ctx, MultiPoly::constant(content.numer().clone()), content.denom())?;
        let repeated = factors.into_iter().flat_map(|(factor, times)| std::iter::repeat_n(factor, times));
        out.give(sturm_literals([content].into_iter().chain(repeated).collect()))
    })
}

/// sturm_poly_factors_of_degree, where the degree is that in the variable. Factors without the variable are
/// left out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_factors_of_degree(
    ctx: *mut sturm_ctx,
    poly: *const sturm_literal,
    degree: size_t,
    out: *mut *mut sturm_literals,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_literals(operand(ctx, poly, "poly")?.0.factors_of_degree(ctx, degree)?))
    })
}

/// Frees a list. Entries taken from it live on. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literals_free(list: *mut sturm_literals) {
    free(list);
}

/// The number of entries; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literals_len(list: *const sturm_literals) -> size_t {
    list.as_ref().map_or(0, |list| list.0.len())
}

/// Entry i, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literals_get(
    ctx: *mut sturm_ctx,
    list: *const sturm_literals,
    i: size_t,
    out: *mut *mut sturm_literal,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.give(sturm_literal(entry(&arg(list, "list")?.0, i, "list")?.clone())))
}
