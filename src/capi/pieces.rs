//! Exports: step functions.

use libc::size_t;

use super::boundary::{arg, entry, free, guard, output, sturm_status};
use super::handles::{sturm_ctx, sturm_pieces, sturm_real};
use super::interval::give_range;
use super::operand::operand;
use crate::{Error, Piece, RealSet, Result};

/// The value of a piece on which a count is infinite. It is greater than every other value.
pub const STURM_INFINITELY_MANY: i64 = 9223372036854775807;

pub(super) fn set(members: RealSet) -> sturm_pieces {
    sturm_pieces(members.map(|()| 1))
}

unsafe fn piece<'a>(pieces: *const sturm_pieces, i: usize) -> Result<&'a Piece<i64>> {
    entry(arg(pieces, "pieces")?.0.as_slice(), i, "piece")
}

/// Frees a step function. Numbers taken from it live on. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_pieces_free(pieces: *mut sturm_pieces) {
    free(pieces);
}

/// The number of pieces; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_pieces_len(pieces: *const sturm_pieces) -> size_t {
    pieces.as_ref().map_or(0, |pieces| pieces.0.as_slice().len())
}

/// The interval of piece i, from 0, as sturm_count_roots takes one: an infinite end is NULL, and flags has
/// STURM_OPEN_LO or STURM_OPEN_HI for an end that is left out or infinite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_pieces_interval(
    ctx: *mut sturm_ctx,
    pieces: *const sturm_pieces,
    i: size_t,
    lo: *mut *mut sturm_real,
    hi: *mut *mut sturm_real,
    flags: *mut u32,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (ends, flags) = ([output(lo, "lo")?, output(hi, "hi")?], output(flags, "flags")?);
        give_range(ctx, ends, flags, piece(pieces, i)?)
    })
}

/// The value on piece i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_pieces_value(
    ctx: *mut sturm_ctx,
    pieces: *const sturm_pieces,
    i: size_t,
    out: *mut i64,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.set(piece(pieces, i)?.value))
}

/// The value at x. It is STURM_ERR_DOMAIN if no piece holds x.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_pieces_value_at(
    ctx: *mut sturm_ctx,
    pieces: *const sturm_pieces,
    x: *const sturm_real,
    out: *mut i64,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, value) =
            (output(out, "out")?, operand(ctx, pieces, "pieces")?.0.value_at(ctx, &operand(ctx, x, "x")?.0)?);
        out.set(*value.ok_or_else(|| Error::domain("no piece holds that number"))?)
    })
}

/// The pieces that have this value; there may be none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_pieces_with_value(
    ctx: *mut sturm_ctx,
    pieces: *const sturm_pieces,
    value: i64,
    out: *mut *mut sturm_pieces,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_pieces(operand(ctx, pieces, "pieces")?.0.with_value(&value)))
    })
}

/// The least and the greatest value. It is STURM_ERR_DOMAIN if there is no piece.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_pieces_extremes(
    ctx: *mut sturm_ctx,
    pieces: *const sturm_pieces,
    least: *mut i64,
    greatest: *mut i64,
) -> sturm_status {
    guard(ctx, |_| {
        let (least, greatest) = (output(least, "least")?, output(greatest, "greatest")?);
        let pieces = &arg(pieces, "pieces")?.0;
        let (low, high) =
            pieces.least().zip(pieces.greatest()).ok_or_else(|| Error::domain("there is no piece"))?;
        least.set(*low)?;
        greatest.set(*high)
    })
}
