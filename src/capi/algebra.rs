//! Exports: inequalities, sets, and questions over a parameter.

use libc::c_char;

use super::boundary::{guard, output, sturm_status};
use super::handles::{sturm_algebraic_poly, sturm_ctx, sturm_pieces, sturm_poly, sturm_real};
use super::interval::range;
use super::operand::operand;
use super::pieces::set;
use super::text::expression;
use crate::{Error, Real, Relation, Result};

/// The relation "< 0".
pub const STURM_RELATION_LT: u32 = 0;
/// The relation "<= 0".
pub const STURM_RELATION_LE: u32 = 1;
/// The relation "= 0".
pub const STURM_RELATION_EQ: u32 = 2;
/// The relation "!= 0".
pub const STURM_RELATION_NE: u32 = 3;
/// The relation ">= 0".
pub const STURM_RELATION_GE: u32 = 4;
/// The relation "> 0".
pub const STURM_RELATION_GT: u32 = 5;

pub(super) fn relation_of(relation: u32) -> Result<Relation> {
    match relation {
        STURM_RELATION_LT => Ok(Relation::Less),
        STURM_RELATION_LE => Ok(Relation::LessOrEqual),
        STURM_RELATION_EQ => Ok(Relation::Equal),
        STURM_RELATION_NE => Ok(Relation::NotEqual),
        STURM_RELATION_GE => Ok(Relation::GreaterOrEqual),
        STURM_RELATION_GT => Ok(Relation::Greater),
        _ => Err(Error::argument(format!("unknown relation {relation}"))),
    }
}

unsafe fn give_verdict(
    out: *mut i32,
    witness: *mut *mut sturm_real,
    find_negative: impl FnOnce() -> Result<Option<Real>>,
) -> Result<()> {
    let (out, negative) = (output(out, "out")?, find_negative()?);
    out.set(negative.is_none().into())?;
    match (output(witness, "witness"), negative) {
        (Ok(witness), Some(x)) => witness.give(sturm_real(x)),
        (Ok(witness), None) => witness.set(std::ptr::null_mut()),
        (Err(_), _) => Ok(()),
    }
}

/// The set where a condition holds, such as "x^2 > 2 and not (x^3 - 4*x > 0 or x = sqrt(3))". A set is a list of
/// pieces with the value 1: its maximal intervals. The condition may hold quotients, abs(...) and |...|; a point
/// where any written divisor is 0 is left out. flags are STURM_PARSE flags that name no order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_solve_condition(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    flags: u32,
    out: *mut *mut sturm_pieces,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(set(expression(ctx, text, flags)?.solve(ctx)?)))
}

/// The set where poly's value stands in a STURM_RELATION to 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_solve(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    relation: u32,
    out: *mut *mut sturm_pieces,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(set(operand(ctx, poly, "poly")?.0.solve(ctx, relation_of(relation)?)?))
    })
}

/// sturm_poly_solve for algebraic coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_algebraic_poly_solve(
    ctx: *mut sturm_ctx,
    poly: *const sturm_algebraic_poly,
    relation: u32,
    out: *mut *mut sturm_pieces,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(set(operand(ctx, poly, "poly")?.0.solve(ctx, relation_of(relation)?)?))
    })
}

/// The set that a or b covers. The values on their pieces play no part, here and below.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_pieces_union(
    ctx: *mut sturm_ctx,
    a: *const sturm_pieces,
    b: *const sturm_pieces,
    out: *mut *mut sturm_pieces,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(set(operand(ctx, a, "a")?.0.union(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// The set that both a and b cover.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_pieces_intersection(
    ctx: *mut sturm_ctx,
    a: *const sturm_pieces,
    b: *const sturm_pieces,
    out: *mut *mut sturm_pieces,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(set(operand(ctx, a, "a")?.0.intersection(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// The set that the pieces do not cover.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_pieces_complement(
    ctx: *mut sturm_ctx,
    pieces: *const sturm_pieces,
    out: *mut *mut sturm_pieces,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(set(operand(ctx, pieces, "pieces")?.0.complement(ctx)?)))
}

/// The set that the pieces cover from lo to hi. The ends and flags are those of sturm_isolate_roots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_pieces_within(
    ctx: *mut sturm_ctx,
    pieces: *const sturm_pieces,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    out: *mut *mut sturm_pieces,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(set(operand(ctx, pieces, "pieces")?.0.within(ctx, range(lo, hi, flags)?)?))
    })
}

/// Writes 1 if a piece holds x, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_pieces_contains(
    ctx: *mut sturm_ctx,
    pieces: *const sturm_pieces,
    x: *const sturm_real,
    out: *mut i32,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .set(operand(ctx, pieces, "pieces")?.0.contains(ctx, &operand(ctx, x, "x")?.0)?.into())
    })
}

/// A number that the pieces cover: the simplest fraction inside the first that is more than a point, or else the
/// first point. It is STURM_ERR_DOMAIN if there is no piece.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_pieces_sample(
    ctx: *mut sturm_ctx,
    pieces: *const sturm_pieces,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, member) = (output(out, "out")?, operand(ctx, pieces, "pieces")?.0.sample(ctx)?);
        out.give(sturm_real(member.ok_or_else(|| Error::domain("the set is empty"))?))
    })
}

/// Writes 1 if poly is non-negative from lo to hi, else 0. Unless witness is NULL it gets a number of the interval
/// at which poly is negative, or NULL if there is none. That number is rational unless the interval is one point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_is_nonnegative(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    out: *mut i32,
    witness: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        give_verdict(out, witness, || operand(ctx, poly, "poly")?.0.find_negative(ctx, range(lo, hi, flags)?))
    })
}

/// sturm_is_nonnegative for algebraic coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_algebraic_poly_is_nonnegative(
    ctx: *mut sturm_ctx,
    poly: *const sturm_algebraic_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    out: *mut i32,
    witness: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        give_verdict(out, witness, || operand(ctx, poly, "poly")?.0.find_negative(ctx, range(lo, hi, flags)?))
    })
}

/// The Tarski query: the sum of the signs of q at the distinct real roots of p from lo to hi.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_tarski_query(
    ctx: *mut sturm_ctx,
    q: *const sturm_poly,
    p: *const sturm_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    out: *mut i64,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, q, p) = (output(out, "out")?, &operand(ctx, q, "q")?.0, &operand(ctx, p, "p")?.0);
        out.set(q.tarski_query(ctx, p, range(lo, hi, flags)?)?)
    })
}
