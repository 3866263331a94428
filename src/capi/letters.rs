//! Exports: polynomials whose coefficients hold letters.

use libc::{c_char, size_t};

use super::boundary::{arg, entry, free, guard, output, sturm_status, text as c_text};
use super::handles::{
    sturm_ctx, sturm_literal, sturm_literal_factors, sturm_literals, sturm_parametric, sturm_poly, sturm_real,
};
use super::operand::{copy_fraction, copy_literal, operand, operands};
use super::real::rational;
use super::text::expression;
use crate::{LiteralPoly, ParametricPoly, Result};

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

/// The degree in the variable; -1 for the zero polynomial and for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_degree(poly: *const sturm_literal) -> i64 {
    poly.as_ref().and_then(|poly| poly.0.degree()).map_or(-1, |degree| degree as i64)
}

/// The name of the variable. Free it with sturm_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_variable(
    ctx: *mut sturm_ctx,
    poly: *const sturm_literal,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give_text(ctx.copy_text(arg(poly, "poly")?.0.variable())?))
}

/// The other letters that occur, ascending, with a space between: "p q", or "". Free it with sturm_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_letters(
    ctx: *mut sturm_ctx,
    poly: *const sturm_literal,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give_text(operand(ctx, poly, "poly")?.0.letters().join(" ")))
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

/// The irreducible factors, ascending by degree in the variable, each with coprime integer coefficients and a
/// positive first term. Gergonne's method finds them, and is exponential: past two million trials it is
/// STURM_ERR_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_factor(
    ctx: *mut sturm_ctx,
    poly: *const sturm_literal,
    out: *mut *mut sturm_literal_factors,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_literal_factors(operand(ctx, poly, "poly")?.0.factor(ctx)?))
    })
}

/// Frees factors. Those taken from them live on. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_factors_free(factors: *mut sturm_literal_factors) {
    free(factors);
}

/// The number of distinct factors; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_factors_len(factors: *const sturm_literal_factors) -> size_t {
    factors.as_ref().map_or(0, |factors| factors.0.factors().len())
}

unsafe fn factor<'a>(factors: *const sturm_literal_factors, i: usize) -> Result<&'a (LiteralPoly, usize)> {
    entry(arg(factors, "factors")?.0.factors(), i, "factor")
}

/// Factor i, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_factors_get(
    ctx: *mut sturm_ctx,
    factors: *const sturm_literal_factors,
    i: size_t,
    out: *mut *mut sturm_literal,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.give(sturm_literal(factor(factors, i)?.0.clone())))
}

/// The multiplicity of factor i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_factors_multiplicity(
    ctx: *mut sturm_ctx,
    factors: *const sturm_literal_factors,
    i: size_t,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.set(factor(factors, i)?.1))
}

/// The rational number in front, which carries the sign.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_literal_factors_content(
    ctx: *mut sturm_ctx,
    factors: *const sturm_literal_factors,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(copy_fraction(ctx, arg(factors, "factors")?.0.content())?))
}

/// sturm_poly_factors_of_degree, where the degree is that in the variable. Factors without the variable are
/// left out, and the order may differ.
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
    guard(ctx, |ctx| output(out, "out")?.give(copy_literal(ctx, entry(&arg(list, "list")?.0, i, "list")?)?))
}
