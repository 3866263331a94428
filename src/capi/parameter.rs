//! Exports: questions about f(x, a) for every value of the parameter a.

use libc::{c_char, size_t};

use super::boundary::{guard, output, sturm_status};
use super::handles::{sturm_ctx, sturm_parametric, sturm_pieces, sturm_real};
use super::interval::range;
use super::operand::{operand, operands};
use super::pieces::{STURM_INFINITELY_MANY, set};
use crate::{Pieces, RootCount};

fn counts(pieces: Pieces<RootCount>) -> sturm_pieces {
    sturm_pieces(pieces.map(|count| match count {
        RootCount::Finite(n) => n as i64,
        RootCount::Infinite => STURM_INFINITELY_MANY,
    }))
}

/// The number of distinct real roots of f(x, a) in x, for every a. It is STURM_INFINITELY_MANY where f is zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_parametric_classify(
    ctx: *mut sturm_ctx,
    poly: *const sturm_parametric,
    out: *mut *mut sturm_pieces,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(counts(operand(ctx, poly, "poly")?.0.classify(ctx)?)))
}

/// sturm_parametric_classify for the roots x from lo to hi. The ends and flags are those of sturm_isolate_roots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_parametric_classify_in(
    ctx: *mut sturm_ctx,
    poly: *const sturm_parametric,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    out: *mut *mut sturm_pieces,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(counts(operand(ctx, poly, "poly")?.0.classify_in(ctx, range(lo, hi, flags)?)?))
    })
}

/// The set of a for which f(x, a) is Hurwitz stable: it is not zero, and all its roots have negative real parts.
/// Where the degree drops, the polynomial that is left is judged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_parametric_hurwitz_set(
    ctx: *mut sturm_ctx,
    poly: *const sturm_parametric,
    out: *mut *mut sturm_pieces,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(set(operand(ctx, poly, "poly")?.0.hurwitz_set(ctx)?)))
}

/// The set of a for which f(x, a) is Schur stable: it is not zero, and all its roots lie inside the unit circle.
/// Where the degree drops, the polynomial that is left is judged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_parametric_schur_set(
    ctx: *mut sturm_ctx,
    poly: *const sturm_parametric,
    out: *mut *mut sturm_pieces,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(set(operand(ctx, poly, "poly")?.0.schur_set(ctx)?)))
}

/// The sign variations of the coefficients for every positive value of the parameter. sturm_pieces_extremes and
/// sturm_pieces_with_value then give the values with the fewest, the most or any chosen number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_parametric_variations(
    ctx: *mut sturm_ctx,
    poly: *const sturm_parametric,
    out: *mut *mut sturm_pieces,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_pieces(operand(ctx, poly, "poly")?.0.variations(ctx)?.map(|count| count as i64)))
    })
}

/// The sign variations of the coefficients for one value of the parameter, of any sign.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_parametric_variations_at(
    ctx: *mut sturm_ctx,
    poly: *const sturm_parametric,
    value: *const sturm_real,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .set(operand(ctx, poly, "poly")?.0.variations_at(ctx, &operand(ctx, value, "value")?.0)?)
    })
}

/// Andre's diagram of the variations as an SVG document, with a horizontal at each positive one of the len
/// chosen values of the parameter. Free it with sturm_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_parametric_variations_svg(
    ctx: *mut sturm_ctx,
    poly: *const sturm_parametric,
    chosen: *const *const sturm_real,
    len: size_t,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| {
        let chosen = operands(ctx, chosen, len, "chosen", |x| Ok(x.0.clone()))?;
        output(out, "out")?.give_text(operand(ctx, poly, "poly")?.0.variations_svg(ctx, &chosen)?)
    })
}
