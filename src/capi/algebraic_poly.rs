//! Exports: polynomials with real algebraic coefficients.

use libc::{c_char, size_t};

use super::boundary::{arg, free, guard, output, sturm_status};
use super::handles::{sturm_algebraic_poly, sturm_ctx, sturm_parametric, sturm_real, sturm_roots};
use super::interval::{count_range, range};
use super::operand::{operand, operands};
use super::roots::method_of;
use super::text::expression;
use crate::AlgebraicPoly;

/// The polynomial in which coeffs[i] belongs to x^i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_algebraic_poly_from_reals(
    ctx: *mut sturm_ctx,
    coeffs: *const *const sturm_real,
    len: size_t,
    out: *mut *mut sturm_algebraic_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        let out = output(out, "out")?;
        let coeffs = operands(ctx, coeffs, len, "coeffs", |c| Ok(c.0.clone()))?;
        out.give(sturm_algebraic_poly(AlgebraicPoly::new(ctx, coeffs)?))
    })
}

/// Reads text such as "x^2 - 2*sqrt(2)*x + 2". The flags are those of sturm_poly_parse_with.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_algebraic_poly_parse(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    flags: u32,
    out: *mut *mut sturm_algebraic_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_algebraic_poly(expression(ctx, text, flags)?.to_algebraic_poly(ctx)?))
    })
}

/// f(x, a) at any exact value of a: the lifting step of a cylindrical decomposition. Its roots cost less than
/// those of a polynomial made from the same coefficients, since their field is known.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_parametric_at(
    ctx: *mut sturm_ctx,
    poly: *const sturm_parametric,
    a: *const sturm_real,
    out: *mut *mut sturm_algebraic_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_algebraic_poly(operand(ctx, poly, "poly")?.0.at(ctx, &operand(ctx, a, "a")?.0)?))
    })
}

/// Frees a polynomial with algebraic coefficients. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_algebraic_poly_free(poly: *mut sturm_algebraic_poly) {
    free(poly);
}

/// The degree; -1 for the zero polynomial and for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_algebraic_poly_degree(poly: *const sturm_algebraic_poly) -> i64 {
    poly.as_ref().and_then(|poly| poly.0.degree()).map_or(-1, |degree| degree as i64)
}

/// The coefficient of x^power, which is 0 past the degree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_algebraic_poly_coeff(
    ctx: *mut sturm_ctx,
    poly: *const sturm_algebraic_poly,
    power: size_t,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_real(arg(poly, "poly")?.0.coeff(ctx, power)?)))
}

/// The exact value at x.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_algebraic_poly_eval(
    ctx: *mut sturm_ctx,
    poly: *const sturm_algebraic_poly,
    x: *const sturm_real,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_real(operand(ctx, poly, "poly")?.0.eval(ctx, &operand(ctx, x, "x")?.0)?))
    })
}

/// Writes the sign of the value at x: -1, 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_algebraic_poly_sign_at(
    ctx: *mut sturm_ctx,
    poly: *const sturm_algebraic_poly,
    x: *const sturm_real,
    out: *mut i32,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.set(operand(ctx, poly, "poly")?.0.sign_at(ctx, &operand(ctx, x, "x")?.0)?.into())
    })
}

/// sturm_count_roots for algebraic coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_algebraic_poly_count_roots(
    ctx: *mut sturm_ctx,
    poly: *const sturm_algebraic_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, poly) = (output(out, "out")?, &operand(ctx, poly, "poly")?.0);
        out.set(match count_range(lo, hi, flags)? {
            (range, false) => poly.count_roots(ctx, range)?,
            (range, true) => poly.count_roots_with_multiplicity(ctx, range)?,
        })
    })
}

/// sturm_isolate_roots for algebraic coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_algebraic_poly_isolate_roots(
    ctx: *mut sturm_ctx,
    poly: *const sturm_algebraic_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    out: *mut *mut sturm_roots,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_roots(operand(ctx, poly, "poly")?.0.roots(ctx, range(lo, hi, flags)?)?))
    })
}

/// sturm_isolate_roots_by for algebraic coefficients. The method isolates the roots of the norm, the product
/// of the polynomial's conjugates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_algebraic_poly_isolate_roots_by(
    ctx: *mut sturm_ctx,
    poly: *const sturm_algebraic_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    method: u32,
    out: *mut *mut sturm_roots,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, poly) = (output(out, "out")?, &operand(ctx, poly, "poly")?.0);
        out.give(sturm_roots(poly.roots_by(ctx, range(lo, hi, flags)?, method_of(method)?)?))
    })
}
