//! Exports: Sylvester's functions.

use libc::size_t;

use super::boundary::{arg, free, guard, output, sturm_status};
use super::handles::{sturm_ctx, sturm_literal, sturm_poly, sturm_sylvester};
use super::operand::{copy_literal, operand};
use crate::{Error, LiteralPoly, Result};

/// Sylvester's T_k, for k from 1 to m: the signed subresultant of V and V' of formal degree m - k.
pub const STURM_SYLVESTER_T: u32 = 0;
/// Sylvester's p_k, for k from 1 to m: the coefficient of x^(m-k) in T_k.
pub const STURM_SYLVESTER_P: u32 = 1;
/// Sylvester's lambda_k, for k from 1 to m: T_k over the member of Euclid's chain that has its degree, or 0.
pub const STURM_SYLVESTER_LAMBDA: u32 = 2;
/// Sylvester's Y_k, for k from 1 to m: T_k = V'*Y_k - V*Z_k.
pub const STURM_SYLVESTER_Y: u32 = 3;
/// Sylvester's Z_k, for k from 1 to m.
pub const STURM_SYLVESTER_Z: u32 = 4;
/// Sylvester's Q_k, for k from 1 to m - 1: p_k^2*T_(k-1) = Q_k*T_k - p_(k-1)^2*T_(k+1), with T_0 = V and p_0 = 1.
pub const STURM_SYLVESTER_Q: u32 = 5;

/// A function's numerator, and its denominator if it may have one.
unsafe fn fraction<'a>(
    functions: *const sturm_sylvester,
    which: u32,
    k: usize,
) -> Result<(&'a LiteralPoly, Option<&'a LiteralPoly>)> {
    let all = &arg(functions, "functions")?.0;
    let list = match which {
        STURM_SYLVESTER_T | STURM_SYLVESTER_LAMBDA => &all.t,
        STURM_SYLVESTER_P => &all.p,
        STURM_SYLVESTER_Y => &all.y,
        STURM_SYLVESTER_Z => &all.z,
        STURM_SYLVESTER_Q => &all.q,
        _ => return Err(Error::argument(format!("unknown function {which} of Sylvester's"))),
    };
    if !(1..=list.len()).contains(&k) {
        return Err(Error::argument(format!("index {k} is out of range: there are {}, from 1", list.len())));
    }
    let lambda = &all.lambda[k - 1];
    Ok(if which == STURM_SYLVESTER_LAMBDA { (&lambda.0, Some(&lambda.1)) } else { (&list[k - 1], None) })
}

/// All of Sylvester's functions of a polynomial that is not constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_sylvester_new(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    out: *mut *mut sturm_sylvester,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_sylvester(
            LiteralPoly::from_poly(ctx, &operand(ctx, poly, "poly")?.0)?.sylvester(ctx)?,
        ))
    })
}

/// sturm_sylvester_new for literal coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_sylvester_new_literal(
    ctx: *mut sturm_ctx,
    poly: *const sturm_literal,
    out: *mut *mut sturm_sylvester,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_sylvester(operand(ctx, poly, "poly")?.0.sylvester(ctx)?)))
}

/// Frees Sylvester's functions. Polynomials taken from them live on. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_sylvester_free(functions: *mut sturm_sylvester) {
    free(functions);
}

/// The degree m; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_sylvester_len(functions: *const sturm_sylvester) -> size_t {
    functions.as_ref().map_or(0, |functions| functions.0.t.len())
}

/// The STURM_SYLVESTER function of index k, from 1; p and lambda come as constants. It is STURM_ERR_DOMAIN if
/// the function holds a letter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_sylvester_get(
    ctx: *mut sturm_ctx,
    functions: *const sturm_sylvester,
    which: u32,
    k: size_t,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, (numer, denom)) = (output(out, "out")?, fraction(functions, which, k)?);
        let numer = numer.to_poly(ctx)?;
        out.give(sturm_poly(match denom {
            Some(denom) => {
                let _held = ctx.hold_copies("a quotient", numer.bytes() + denom.numer().bytes())?;
                numer.div_rem(ctx, &denom.to_poly(ctx)?)?.0
            }
            None => numer,
        }))
    })
}

/// The same with its letters, as numer/denom. Only lambda has a denominator other than 1, and for the other
/// functions denom may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_sylvester_get_literal(
    ctx: *mut sturm_ctx,
    functions: *const sturm_sylvester,
    which: u32,
    k: size_t,
    numer: *mut *mut sturm_literal,
    denom: *mut *mut sturm_literal,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (numer, (up, down)) = (output(numer, "numer")?, fraction(functions, which, k)?);
        let copy = copy_literal(ctx, up)?;
        if down.is_some() || !denom.is_null() {
            output(denom, "denom")?.give(copy_literal(ctx, down.unwrap_or(&up.one()))?)?;
        }
        numer.give(copy)
    })
}
