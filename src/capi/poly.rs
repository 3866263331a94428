//! Exports: polynomials and their arithmetic.

use libc::size_t;

use super::boundary::{arg, array, entry, free, guard, output, sturm_status};
use super::handles::{sturm_ctx, sturm_factors, sturm_poly, sturm_polys, sturm_real};
use super::operand::{copy_fraction, copy_poly, operand, operands};
use super::real::{rational, sturm_integer};
use crate::{Error, Poly, Real, Result};

/// The polynomial with these coefficients: coeffs[i] belongs to x^i. A len of 0 gives the zero polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_from_i64(
    ctx: *mut sturm_ctx,
    coeffs: *const i64,
    len: size_t,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_poly(Poly::from_i64(ctx, array(ctx, coeffs, len, "coeffs")?)?))
    })
}

/// The polynomial that these doubles denote exactly: 0.1 is not 1/10. NaN and infinities are errors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_from_f64(
    ctx: *mut sturm_ctx,
    coeffs: *const f64,
    len: size_t,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_poly(Poly::from_f64(ctx, array(ctx, coeffs, len, "coeffs")?)?))
    })
}

/// The polynomial with these long integers as coefficients. The limbs are copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_from_limbs(
    ctx: *mut sturm_ctx,
    coeffs: *const sturm_integer,
    len: size_t,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        let out = output(out, "out")?;
        let coeffs = sturm_integer::read_all(ctx, array(ctx, coeffs, len, "coeffs")?)?;
        out.give(sturm_poly(Poly::from_integers(ctx, coeffs)?))
    })
}

/// The polynomial with these numbers as coefficients. An irrational one is STURM_ERR_DOMAIN here:
/// sturm_algebraic_poly_from_reals takes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_from_reals(
    ctx: *mut sturm_ctx,
    coeffs: *const *const sturm_real,
    len: size_t,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        let out = output(out, "out")?;
        let irrational = || Error::domain("a coefficient is irrational");
        let coeffs = operands(ctx, coeffs, len, "coeffs", |c| c.0.to_rational(ctx)?.ok_or_else(irrational))?;
        out.give(sturm_poly(Poly::from_rationals(ctx, &coeffs)?))
    })
}

/// A second handle to the same polynomial. Only the common denominator is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_clone(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(copy_poly(ctx, &arg(poly, "poly")?.0)?))
}

/// Frees a polynomial. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_free(poly: *mut sturm_poly) {
    free(poly);
}

/// The degree; -1 for the zero polynomial and for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_degree(poly: *const sturm_poly) -> i64 {
    poly.as_ref().and_then(|poly| poly.0.degree()).map_or(-1, |degree| degree as i64)
}

/// The coefficient of x^power, which is 0 past the degree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_coeff(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    power: size_t,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_real(Real::fraction(arg(poly, "poly")?.0.coeff(ctx, power)?)))
    })
}

/// Writes 1 if the polynomials are equal, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_equal(
    ctx: *mut sturm_ctx,
    a: *const sturm_poly,
    b: *const sturm_poly,
    out: *mut i32,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.set(i32::from(arg(a, "a")?.0 == arg(b, "b")?.0)))
}

/// a + b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_add(
    ctx: *mut sturm_ctx,
    a: *const sturm_poly,
    b: *const sturm_poly,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_poly(operand(ctx, a, "a")?.0.add(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// a - b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_sub(
    ctx: *mut sturm_ctx,
    a: *const sturm_poly,
    b: *const sturm_poly,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_poly(operand(ctx, a, "a")?.0.sub(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// a * b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_mul(
    ctx: *mut sturm_ctx,
    a: *const sturm_poly,
    b: *const sturm_poly,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_poly(operand(ctx, a, "a")?.0.mul(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// a(b(x)).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_compose(
    ctx: *mut sturm_ctx,
    a: *const sturm_poly,
    b: *const sturm_poly,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_poly(operand(ctx, a, "a")?.0.compose(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// The monic greatest common divisor; 0 only if both are 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_gcd(
    ctx: *mut sturm_ctx,
    a: *const sturm_poly,
    b: *const sturm_poly,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_poly(operand(ctx, a, "a")?.0.gcd(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// -poly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_neg(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_poly(operand(ctx, poly, "poly")?.0.neg(ctx)?)))
}

/// The derivative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_derivative(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_poly(operand(ctx, poly, "poly")?.0.derivative(ctx)?)))
}

/// poly^exponent, where 0^0 is 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_pow(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    exponent: u64,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_poly(operand(ctx, poly, "poly")?.0.pow(ctx, exponent)?)))
}

/// factor * poly, for a rational factor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_scale(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    factor: *const sturm_real,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_poly(operand(ctx, poly, "poly")?.0.scale(ctx, &rational(ctx, factor, "factor")?)?))
    })
}

/// poly(x + by), for a rational by.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_shift(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    by: *const sturm_real,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_poly(operand(ctx, poly, "poly")?.0.shift(ctx, &rational(ctx, by, "by")?)?))
    })
}

/// a = quotient * b + remainder, with the remainder of lower degree than b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_div_rem(
    ctx: *mut sturm_ctx,
    a: *const sturm_poly,
    b: *const sturm_poly,
    quotient: *mut *mut sturm_poly,
    remainder: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (quotient, remainder) = (output(quotient, "quotient")?, output(remainder, "remainder")?);
        let (q, r) = operand(ctx, a, "a")?.0.div_rem(ctx, &operand(ctx, b, "b")?.0)?;
        quotient.give(sturm_poly(q))?;
        remainder.give(sturm_poly(r))
    })
}

/// The exact value at any x, rational or not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_eval(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    x: *const sturm_real,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_real(operand(ctx, poly, "poly")?.0.eval(ctx, &operand(ctx, x, "x")?.0)?))
    })
}

/// The sign of the value at x: -1, 0 or 1. Cheaper than the value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_sign_at(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    x: *const sturm_real,
    out: *mut i32,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.set(operand(ctx, poly, "poly")?.0.sign_at(ctx, &operand(ctx, x, "x")?.0)?.into())
    })
}

/// The resultant; 0 if either polynomial is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_resultant(
    ctx: *mut sturm_ctx,
    a: *const sturm_poly,
    b: *const sturm_poly,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_real(Real::fraction(
            operand(ctx, a, "a")?.0.resultant(ctx, &operand(ctx, b, "b")?.0)?,
        )))
    })
}

/// The discriminant, of a polynomial that is not constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_discriminant(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_real(Real::fraction(operand(ctx, poly, "poly")?.0.discriminant(ctx)?)))
    })
}

/// The square-free decomposition: coprime square-free factors, by ascending multiplicity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_squarefree(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    out: *mut *mut sturm_factors,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_factors(operand(ctx, poly, "poly")?.0.squarefree(ctx)?)))
}

/// Frees a list of factors. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_factors_free(factors: *mut sturm_factors) {
    free(factors);
}

/// The number of distinct factors; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_factors_len(factors: *const sturm_factors) -> size_t {
    factors.as_ref().map_or(0, |factors| factors.0.factors().len())
}

unsafe fn factor<'a>(factors: *const sturm_factors, i: usize) -> Result<&'a (Poly, usize)> {
    entry(arg(factors, "factors")?.0.factors(), i, "factor")
}

/// Factor i, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_factors_get(
    ctx: *mut sturm_ctx,
    factors: *const sturm_factors,
    i: size_t,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.give(sturm_poly(factor(factors, i)?.0.clone())))
}

/// The multiplicity of factor i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_factors_multiplicity(
    ctx: *mut sturm_ctx,
    factors: *const sturm_factors,
    i: size_t,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.set(factor(factors, i)?.1))
}

/// The rational number in front, which carries the sign.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_factors_content(
    ctx: *mut sturm_ctx,
    factors: *const sturm_factors,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(copy_fraction(ctx, arg(factors, "factors")?.0.content())?))
}

/// Frees a list. Entries taken from it live on. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_polys_free(list: *mut sturm_polys) {
    free(list);
}

/// The number of entries; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_polys_len(list: *const sturm_polys) -> size_t {
    list.as_ref().map_or(0, |list| list.0.len())
}

/// Entry i, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_polys_get(
    ctx: *mut sturm_ctx,
    list: *const sturm_polys,
    i: size_t,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(copy_poly(ctx, entry(&arg(list, "list")?.0, i, "list")?)?))
}
