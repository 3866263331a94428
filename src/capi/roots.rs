//! Exports: counting and isolating roots.

use libc::size_t;

use super::boundary::{arg, free, guard, output, sturm_status};
use super::handles::{sturm_ctx, sturm_poly, sturm_real, sturm_roots};
use super::interval::{count_range, range};
use super::operand::{operand, reserve_copy};
use super::real::give_ends;
use crate::{Error, Method, Result};

/// Isolation by certified floating point, with more precision only where it is needed. The fastest.
pub const STURM_METHOD_AUTO: u32 = 0;
/// Isolation by bisection with Descartes' rule of signs, in exact integers.
pub const STURM_METHOD_DESCARTES: u32 = 1;
/// Isolation by bisection with Sturm's chain, in exact integers.
pub const STURM_METHOD_STURM: u32 = 2;
/// Isolation by Lagrange's continued fractions, guided by Sturm's chain.
pub const STURM_METHOD_CONTINUED_FRACTION: u32 = 3;

pub(super) fn method_of(method: u32) -> Result<Method> {
    match method {
        STURM_METHOD_AUTO => Ok(Method::Auto),
        STURM_METHOD_DESCARTES => Ok(Method::Descartes),
        STURM_METHOD_STURM => Ok(Method::Sturm),
        STURM_METHOD_CONTINUED_FRACTION => Ok(Method::ContinuedFraction),
        _ => Err(Error::argument(format!("unknown method {method}"))),
    }
}

/// The number of real roots from lo to hi. A NULL end is unbounded. With flags 0 the interval is closed and
/// distinct roots are counted. The zero polynomial is STURM_ERR_DOMAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_count_roots(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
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

/// Every real root from lo to hi, with its multiplicity. The ends and flags are those of sturm_count_roots,
/// but STURM_WITH_MULTIPLICITY is STURM_ERR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_isolate_roots(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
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

/// sturm_isolate_roots by a STURM_METHOD. All find the same roots; the isolating intervals differ.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_isolate_roots_by(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    method: u32,
    out: *mut *mut sturm_roots,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_roots(operand(ctx, poly, "poly")?.0.roots_by(
            ctx,
            range(lo, hi, flags)?,
            method_of(method)?,
        )?))
    })
}

/// Frees a list of roots. Numbers taken from it live on. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_roots_free(roots: *mut sturm_roots) {
    free(roots);
}

/// The number of distinct roots; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_roots_len(roots: *const sturm_roots) -> size_t {
    roots.as_ref().map_or(0, |roots| roots.0.len())
}

/// Root i, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_roots_get(
    ctx: *mut sturm_ctx,
    roots: *const sturm_roots,
    i: size_t,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, roots) = (output(out, "out")?, &arg(roots, "roots")?.0);
        reserve_copy(ctx, roots.root_bytes(i)?)?;
        out.give(sturm_real(roots.get(i)?))
    })
}

/// The multiplicity of root i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_roots_multiplicity(
    ctx: *mut sturm_ctx,
    roots: *const sturm_roots,
    i: size_t,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.set(arg(roots, "roots")?.0.multiplicity(i)?))
}

/// Rational ends of a closed interval that holds root i and no other root of the polynomial. No two of these
/// intervals share a point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_roots_interval(
    ctx: *mut sturm_ctx,
    roots: *const sturm_roots,
    i: size_t,
    lo: *mut *mut sturm_real,
    hi: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        give_ends(lo, hi, || {
            let roots = &arg(roots, "roots")?.0;
            reserve_copy(ctx, roots.interval_bytes(i)?)?;
            roots.interval(i)
        })
    })
}

/// sturm_isolate_roots for the rational roots alone. No coefficient is factored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_rational_roots(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    out: *mut *mut sturm_roots,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_roots(operand(ctx, poly, "poly")?.0.rational_roots(ctx, range(lo, hi, flags)?)?))
    })
}
