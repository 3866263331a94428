//! Exports: polynomials in several variables, and their arithmetic.

use libc::{c_char, size_t};
use num_rational::BigRational;

use super::boundary::{self, arg, array, fill, free, guard, output, sturm_status};
use super::handles::{sturm_ctx, sturm_literal, sturm_mpoly, sturm_parametric, sturm_poly, sturm_real};
use super::operand::{copy_mpoly, operand, operands, reserve_copy};
use super::real::sturm_integer;
use super::text::expression;
use crate::mpoly::check_variables;
use crate::{BigInt, Context, Error, MPoly, Real, Result};

unsafe fn names<'a>(ctx: &Context, variables: *const *const c_char, count: size_t) -> Result<Vec<&'a str>> {
    check_variables(count)?;
    array(ctx, variables, count, "variables")?
        .iter()
        .map(|&name| boundary::text(name, "a variable"))
        .collect()
}

/// Reads a polynomial or an equation in the `count` named variables, such as "x^2 + y^2 = 1". Variable i is
/// variables[i]. Any other letter, and an irrational coefficient, is STURM_ERR_PARSE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_parse(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    variables: *const *const c_char,
    count: size_t,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    sturm_mpoly_parse_with(ctx, text, variables, count, 0, out)
}

/// sturm_mpoly_parse with STURM_PARSE flags.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_parse_with(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    variables: *const *const c_char,
    count: size_t,
    flags: u32,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, names) = (output(out, "out")?, names(ctx, variables, count)?);
        out.give(sturm_mpoly(expression(ctx, text, flags)?.to_mpoly(ctx, &names)?))
    })
}

/// The polynomial with `len` terms, whose coefficients come from `coeffs`.
unsafe fn from_terms(
    ctx: &Context,
    coeffs: impl FnOnce() -> Result<Vec<BigRational>>,
    exponents: *const u32,
    len: size_t,
    count: size_t,
) -> Result<sturm_mpoly> {
    check_variables(count)?;
    let mut held = ctx.hold(
        "the terms",
        len as f64 * (size_of::<(&[u32], BigRational)>() + size_of::<BigRational>() + 64) as f64,
    )?;
    let (exponents, coeffs) = (array(ctx, exponents, len.saturating_mul(count), "exponents")?, coeffs()?);
    held.add(coeffs.iter().map(crate::bigint::ratio_bytes).sum())?;
    let terms = coeffs
        .into_iter()
        .enumerate()
        .map(|(i, c)| ctx.tick().map(|()| (&exponents[i * count..][..count], c)));
    MPoly::from_terms(ctx, count, &terms.collect::<Result<Vec<_>>>()?).map(sturm_mpoly)
}

/// The sum of len terms in `count` variables, which are named x0, x1 and so on. Term i is coeffs[i] times each
/// variable k to the power exponents[i*count + k]. The terms may come in any order, and may repeat.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_from_i64(
    ctx: *mut sturm_ctx,
    coeffs: *const i64,
    exponents: *const u32,
    len: size_t,
    count: size_t,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        let read = || {
            array(ctx, coeffs, len, "coeffs")?
                .iter()
                .map(|&c| ctx.tick().map(|()| BigInt::from(c).into()))
                .collect()
        };
        output(out, "out")?.give(from_terms(ctx, read, exponents, len, count)?)
    })
}

/// sturm_mpoly_from_i64 with the numbers that these doubles denote exactly. NaN and infinities are errors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_from_f64(
    ctx: *mut sturm_ctx,
    coeffs: *const f64,
    exponents: *const u32,
    len: size_t,
    count: size_t,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        let exact = |&c: &f64| Ok(Real::from_f64(c)?.to_rational(ctx)?.unwrap_or_default());
        let read = || {
            ctx.reserve("the terms", 140.0 * len as f64)?;
            array(ctx, coeffs, len, "coeffs")?.iter().map(exact).collect()
        };
        output(out, "out")?.give(from_terms(ctx, read, exponents, len, count)?)
    })
}

/// sturm_mpoly_from_i64 with long integers. The limbs are copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_from_limbs(
    ctx: *mut sturm_ctx,
    coeffs: *const sturm_integer,
    exponents: *const u32,
    len: size_t,
    count: size_t,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        let read = || {
            let integers = sturm_integer::read_all(ctx, array(ctx, coeffs, len, "coeffs")?)?;
            integers.into_iter().map(|c| ctx.tick().map(|()| c.into())).collect()
        };
        output(out, "out")?.give(from_terms(ctx, read, exponents, len, count)?)
    })
}

/// sturm_mpoly_from_i64 with fractions. An irrational coefficient is STURM_ERR_DOMAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_from_reals(
    ctx: *mut sturm_ctx,
    coeffs: *const *const sturm_real,
    exponents: *const u32,
    len: size_t,
    count: size_t,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        let irrational = || Error::domain("a coefficient is irrational");
        let read = || operands(ctx, coeffs, len, "coeffs", |c| c.0.to_rational(ctx)?.ok_or_else(irrational));
        output(out, "out")?.give(from_terms(ctx, read, exponents, len, count)?)
    })
}

/// The same polynomial in one of `count` variables, which are named x0, x1 and so on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_from_poly(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    variable: size_t,
    count: size_t,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_mpoly(MPoly::from_poly(
            ctx,
            &operand(ctx, poly, "poly")?.0,
            variable,
            count,
        )?))
    })
}

/// The same polynomial. Its variable is number 0, and its letters follow in ascending order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_from_literal(
    ctx: *mut sturm_ctx,
    poly: *const sturm_literal,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(copy_mpoly(ctx, arg(poly, "poly")?.0.as_mpoly())?))
}

/// The same polynomial, in the variables x and a.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_from_parametric(
    ctx: *mut sturm_ctx,
    poly: *const sturm_parametric,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_mpoly(operand(ctx, poly, "poly")?.0.to_mpoly(ctx)?)))
}

/// The same polynomial. It is STURM_ERR_DOMAIN if more than one variable occurs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_to_poly(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_poly(operand(ctx, poly, "poly")?.0.to_poly(ctx)?)))
}

/// The same polynomial in one variable, with the others in its coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_to_literal(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    variable: size_t,
    out: *mut *mut sturm_literal,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_literal(operand(ctx, poly, "poly")?.0.to_literal(ctx, variable)?))
    })
}

/// The same polynomial in one variable, with another as its parameter. It is STURM_ERR_DOMAIN if two others occur.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_to_parametric(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    variable: size_t,
    out: *mut *mut sturm_parametric,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_parametric(operand(ctx, poly, "poly")?.0.to_parametric(ctx, variable)?))
    })
}

/// A second handle to the same polynomial. Only the common denominator is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_clone(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(copy_mpoly(ctx, &arg(poly, "poly")?.0)?))
}

/// The same polynomial with these names for its variables. There may be more than before, or fewer if the last ones
/// do not occur.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_with_variables(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    variables: *const *const c_char,
    count: size_t,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, names) = (output(out, "out")?, names(ctx, variables, count)?);
        out.give(sturm_mpoly(operand(ctx, poly, "poly")?.0.with_variables(ctx, &names)?))
    })
}

/// Frees a polynomial in several variables. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_free(poly: *mut sturm_mpoly) {
    free(poly);
}

/// The polynomial as text that parses back, such as "x^2*y - 1/2*y + 3". Free it with sturm_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_to_string(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give_text(operand(ctx, poly, "poly")?.0.to_text(ctx)?))
}

/// The number of variables, whether they occur or not; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_variable_count(poly: *const sturm_mpoly) -> size_t {
    poly.as_ref().map_or(0, |poly| poly.0.variables().len())
}

/// The name of a variable. Free it with sturm_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_variable_name(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    variable: size_t,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, names) = (output(out, "out")?, arg(poly, "poly")?.0.variables());
        out.give_text(ctx.copy_text(boundary::entry::<String>(names, variable, "variable")?)?)
    })
}

/// The degree in a variable; -1 for the zero polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_degree(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    variable: size_t,
    out: *mut i64,
) -> sturm_status {
    guard(ctx, |_| {
        let (out, poly) = (output(out, "out")?, &arg(poly, "poly")?.0);
        poly.check_variable(variable)?;
        out.set(poly.degree(variable).map_or(-1, |degree| degree as i64))
    })
}

/// The greatest sum of a term's exponents; -1 for the zero polynomial and for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_total_degree(poly: *const sturm_mpoly) -> i64 {
    poly.as_ref().and_then(|poly| poly.0.total_degree()).map_or(-1, |degree| degree as i64)
}

/// The number of terms that are not zero; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_len(poly: *const sturm_mpoly) -> size_t {
    poly.as_ref().map_or(0, |poly| poly.0.numer().terms().len())
}

/// Writes the exponents of the terms as sturm_mpoly_from_i64 takes them, in descending lexicographic order. powers needs
/// room for the number of terms times that of the variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_exponents(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    powers: *mut u32,
    capacity: size_t,
) -> sturm_status {
    guard(ctx, |ctx| {
        let poly = &arg(poly, "poly")?.0;
        let (terms, count) = (poly.numer().terms(), poly.variables().len());
        reserve_copy(ctx, 4.0 * terms.len() as f64 * count as f64)?;
        let mut all = ctx.filled(0, terms.len() * count)?;
        for (i, (term, _)) in terms.rev().enumerate() {
            ctx.tick()?;
            all[i * count..][..term.len()].copy_from_slice(term);
        }
        fill(powers, capacity, &all, "powers")
    })
}

/// The coefficient of the term with these `count` exponents, which is 0 if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_term(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    exponents: *const u32,
    count: size_t,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, exponents) = (output(out, "out")?, array(ctx, exponents, count, "exponents")?);
        out.give(sturm_real(Real::fraction(arg(poly, "poly")?.0.term(ctx, exponents)?)))
    })
}
