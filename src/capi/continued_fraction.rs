//! Exports: continued fractions.

use libc::size_t;

use super::boundary::{arg, entry, free, guard, output, sturm_status};
use super::handles::{sturm_cf, sturm_ctx, sturm_real};
use super::operand::{operand, reserve_copy};
use crate::Real;

/// The first partial quotients of x: as many as terms, which is at least 1, or all of them if there are fewer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_cf_new(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    terms: size_t,
    out: *mut *mut sturm_cf,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_cf(operand(ctx, x, "x")?.0.continued_fraction(ctx, terms)?))
    })
}

/// Frees a continued fraction. Numbers taken from it live on. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_cf_free(cf: *mut sturm_cf) {
    free(cf);
}

/// The number of partial quotients; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_cf_len(cf: *const sturm_cf) -> size_t {
    cf.as_ref().map_or(0, |cf| cf.0.quotients().len())
}

/// Writes 1 if the fraction ends here, so that its last convergent is the number, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_cf_is_complete(
    ctx: *mut sturm_ctx,
    cf: *const sturm_cf,
    out: *mut i32,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.set(arg(cf, "cf")?.0.is_complete().into()))
}

/// Partial quotient i, from 0: an integer, positive unless i is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_cf_quotient(
    ctx: *mut sturm_ctx,
    cf: *const sturm_cf,
    i: size_t,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, quotient) = (output(out, "out")?, entry(arg(cf, "cf")?.0.quotients(), i, "term")?);
        reserve_copy(ctx, quotient.bits() as f64 / 8.0)?;
        out.give(sturm_real(quotient.clone().into()))
    })
}

/// The value of the fraction up to quotient i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_cf_convergent(
    ctx: *mut sturm_ctx,
    cf: *const sturm_cf,
    i: size_t,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_real(Real::fraction(arg(cf, "cf")?.0.convergent(ctx, i)?)))
    })
}
