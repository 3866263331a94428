//! Exports: bounds on the roots, and on their number.

use libc::size_t;

use super::boundary::{arg, guard, output, sturm_status};
use super::handles::{sturm_ctx, sturm_poly, sturm_polys, sturm_real};
use super::interval::range;
use super::operand::operand;
use crate::{BoundRule, Error, Result};

/// Rule for a bound on the roots: no partial sum of Horner's rule is negative.
pub const STURM_BOUND_LAGUERRE: u32 = 0;
/// Rule for a bound on the roots: no derivative is negative. Never wider than Laguerre's, and dearer.
pub const STURM_BOUND_NEWTON: u32 = 1;

fn rule_of(rule: u32) -> Result<BoundRule> {
    match rule {
        STURM_BOUND_LAGUERRE => Ok(BoundRule::Laguerre),
        STURM_BOUND_NEWTON => Ok(BoundRule::Newton),
        _ => Err(Error::argument(format!("unknown rule {rule}"))),
    }
}

/// The least integer >= 0 at which poly, taken with a positive lead, is positive and meets a STURM_BOUND rule.
/// Every real root is less.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_upper_bound(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    rule: u32,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_real(operand(ctx, poly, "poly")?.0.upper_bound(ctx, rule_of(rule)?)?.into()))
    })
}

/// The negative of sturm_upper_bound for poly(-x). Every real root is greater.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_lower_bound(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    rule: u32,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_real(operand(ctx, poly, "poly")?.0.lower_bound(ctx, rule_of(rule)?)?.into()))
    })
}

/// The sign variations of the coefficients. They exceed the number of positive roots, with multiplicity, by an
/// even number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_descartes_count_bound(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.set(arg(poly, "poly")?.0.descartes_count_bound()?))
}

/// Budan and Fourier's bound on the roots from lo to hi. It exceeds their number, with multiplicity, by an even
/// number. The ends and flags are those of sturm_isolate_roots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_budan_fourier_count_bound(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .set(operand(ctx, poly, "poly")?.0.budan_fourier_count_bound(ctx, range(lo, hi, flags)?)?)
    })
}

/// Laguerre's bound on the roots from lo to hi, in the same sense.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_laguerre_count_bound(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .set(operand(ctx, poly, "poly")?.0.laguerre_count_bound(ctx, range(lo, hi, flags)?)?)
    })
}

/// Lowers sturm_descartes_count_bound by Andre's rule. multipliers gets binomials x^h + a with a > 0, perhaps none, and
/// bound the sign variations of poly times all of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_lower_descartes(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    bound: *mut size_t,
    multipliers: *mut *mut sturm_polys,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (bound, multipliers) = (output(bound, "bound")?, output(multipliers, "multipliers")?);
        let lowering = operand(ctx, poly, "poly")?.0.lower_descartes(ctx)?;
        bound.set(lowering.bound)?;
        multipliers.give(sturm_polys(lowering.multipliers))
    })
}
