//! Exports: arithmetic on exact numbers.

use super::boundary::{guard, output, sturm_status};
use super::handles::{sturm_ctx, sturm_poly, sturm_real};
use super::operand::operand;
use crate::Real;

/// a + b. Like all arithmetic it is exact and lazy: signs, order and digits of the result cost interval arithmetic.
/// If its polynomial would pass a limit, the call that needs that is STURM_ERR_LIMIT, such as sturm_real_to_string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_add(
    ctx: *mut sturm_ctx,
    a: *const sturm_real,
    b: *const sturm_real,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_real(operand(ctx, a, "a")?.0.add(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// a - b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_sub(
    ctx: *mut sturm_ctx,
    a: *const sturm_real,
    b: *const sturm_real,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_real(operand(ctx, a, "a")?.0.sub(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// a * b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_mul(
    ctx: *mut sturm_ctx,
    a: *const sturm_real,
    b: *const sturm_real,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_real(operand(ctx, a, "a")?.0.mul(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// a / b. It is STURM_ERR_DOMAIN if b is 0, however that 0 was made.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_div(
    ctx: *mut sturm_ctx,
    a: *const sturm_real,
    b: *const sturm_real,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_real(operand(ctx, a, "a")?.0.div(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// -x.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_neg(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_real(operand(ctx, x, "x")?.0.neg(ctx)?)))
}

/// The absolute value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_abs(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_real(operand(ctx, x, "x")?.0.abs(ctx)?)))
}

/// An integer power, where 0^0 is 1. A negative power of 0 is STURM_ERR_DOMAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_pow(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    exponent: i64,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_real(operand(ctx, x, "x")?.0.pow(ctx, exponent)?)))
}

/// The real n-th root, for n of at least 1. An even root of a negative number is STURM_ERR_DOMAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_nth_root(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    n: u64,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_real(operand(ctx, x, "x")?.0.nth_root(ctx, n)?)))
}

/// The non-negative square root. It is STURM_ERR_DOMAIN if x is negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_sqrt(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_real(operand(ctx, x, "x")?.0.sqrt(ctx)?)))
}

/// The greatest integer that is at most x.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_floor(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_real(operand(ctx, x, "x")?.0.floor(ctx)?.into())))
}

/// The least integer that is at least x.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_ceil(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_real(operand(ctx, x, "x")?.0.ceil(ctx)?.into())))
}

/// The same number, held as a fraction or as a root of its minimal polynomial, and printed so.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_reduced(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_real(operand(ctx, x, "x")?.0.reduced(ctx)?)))
}

/// The irreducible integer polynomial that has x as a root: primitive, with a positive leading coefficient.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_minimal_polynomial(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_poly(operand(ctx, x, "x")?.0.minimal_polynomial(ctx)?)))
}

/// The fraction strictly between lo and hi with the least denominator, and then the least numerator in size. A
/// NULL end is unbounded. Equal ends are STURM_ERR_DOMAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_simplest_between(
    ctx: *mut sturm_ctx,
    lo: *const sturm_real,
    hi: *const sturm_real,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        let [lo, hi] = [lo, hi].map(|end| end.as_ref().map(|end| &end.0));
        output(out, "out")?.give(sturm_real(Real::fraction(Real::simplest_between(ctx, lo, hi)?)))
    })
}

/// A hash on which equal numbers agree, however they were made. It may change between versions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_hash(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    out: *mut u64,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.set(operand(ctx, x, "x")?.0.hash64(ctx)?))
}
