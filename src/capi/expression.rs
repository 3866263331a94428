//! Exports: questions about text that need not be a polynomial.

use libc::c_char;

use super::algebra::relation_of;
use super::boundary::{guard, output, sturm_status};
use super::handles::{sturm_ctx, sturm_pieces, sturm_real, sturm_roots};
use super::interval::range;
use super::operand::operand;
use super::pieces::set;
use super::roots::method_of;
use super::text::expression;

/// sturm_isolate_roots_by for an expression or an equation in one variable, which may divide by it:
/// "60/(1 + r) + 60*(1 + r)^-2 = 100". A point where any written divisor is 0 is no root, even if the divisor
/// cancels. parse_flags are STURM_PARSE flags. sturm_roots_len counts the roots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_expression_isolate_roots(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    parse_flags: u32,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    method: u32,
    out: *mut *mut sturm_roots,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, range, method) = (output(out, "out")?, range(lo, hi, flags)?, method_of(method)?);
        out.give(sturm_roots(expression(ctx, text, parse_flags)?.roots_by(ctx, range, method)?))
    })
}

/// The set where an expression, which may hold quotients and absolute values, is defined and stands in a
/// STURM_RELATION to 0. flags are STURM_PARSE flags. The expression is non-negative on an interval if
/// sturm_pieces_within leaves no piece of the set for STURM_RELATION_LT; else sturm_pieces_sample gives a witness.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_expression_solve(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    flags: u32,
    relation: u32,
    out: *mut *mut sturm_pieces,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, relation) = (output(out, "out")?, relation_of(relation)?);
        out.give(set(expression(ctx, text, flags)?.solve_relation(ctx, relation)?))
    })
}

/// The exact value at x of an expression, which may hold quotients and absolute values. It is STURM_ERR_DOMAIN if
/// any written divisor is 0 there. flags are STURM_PARSE flags.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_expression_eval(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    flags: u32,
    x: *const sturm_real,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, x) = (output(out, "out")?, &operand(ctx, x, "x")?.0);
        out.give(sturm_real(expression(ctx, text, flags)?.eval(ctx, x)?))
    })
}
