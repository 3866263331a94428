//! Exports: factoring over Q.

use libc::size_t;

use super::boundary::{guard, output, sturm_status};
use super::handles::{sturm_ctx, sturm_factors, sturm_poly, sturm_polys};
use super::operand::operand;
use crate::{Error, FactorMethod};

/// Factoring method: modulo a prime, then Hensel lifting and recombination, with lattice reduction where needed.
pub const STURM_FACTOR_AUTO: u32 = 0;
/// Factoring method: Gergonne's search among the divisors of the polynomial's values. Only for small polynomials.
pub const STURM_FACTOR_GERGONNE: u32 = 1;

/// The irreducible factors over Q, ordered by degree and then by coefficients from the constant up. A nonzero
/// constant has none, and 0 is STURM_ERR_DOMAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_factor(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    out: *mut *mut sturm_factors,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_factors(operand(ctx, poly, "poly")?.0.factor(ctx)?)))
}

/// sturm_poly_factor by a STURM_FACTOR method. All give the same answer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_factor_by(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    method: u32,
    out: *mut *mut sturm_factors,
) -> sturm_status {
    guard(ctx, |ctx| {
        let method = match method {
            STURM_FACTOR_AUTO => FactorMethod::Auto,
            STURM_FACTOR_GERGONNE => FactorMethod::Gergonne,
            _ => return Err(Error::argument(format!("unknown factoring method {method}"))),
        };
        output(out, "out")?.give(sturm_factors(operand(ctx, poly, "poly")?.0.factor_by(ctx, method)?))
    })
}

/// Every factor of one degree, reducible or not, each primitive with a positive lead. They are found by
/// Gergonne's method, which is exponential: past two million trials it is STURM_ERR_LIMIT. They are ordered by
/// coefficients from the constant up. A degree of 0 is STURM_ERR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_factors_of_degree(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    degree: size_t,
    out: *mut *mut sturm_polys,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_polys(operand(ctx, poly, "poly")?.0.factors_of_degree(ctx, degree)?))
    })
}
