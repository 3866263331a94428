//! Exports: polynomials at algebraic points, and the real solutions of systems.

use std::ops::Bound;

use libc::{c_char, size_t};

use super::boundary::{self, arg, array, entry, free, guard, output, sturm_status};
use super::handles::{sturm_ctx, sturm_mpoly, sturm_points, sturm_real, sturm_roots};
use super::operand::{operand, operands, reserve_copy};
use super::text::expression;
use crate::mpoly::check_variables;
use crate::{Context, Real, Result};

/// The coordinates are borrowed, so that they keep their refinement.
unsafe fn coordinates<'a>(
    ctx: &Context,
    point: *const *const sturm_real,
    count: size_t,
) -> Result<Vec<&'a Real>> {
    check_variables(count)?;
    array(ctx, point, count, "point")?.iter().map(|&x| Ok(&operand(ctx, x, "an entry of point")?.0)).collect()
}

/// Writes the sign of the value at a point: -1, 0 or 1. point[i] belongs to variable i, and last ones that do not occur
/// may be left out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_sign_at(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    point: *const *const sturm_real,
    count: size_t,
    out: *mut i32,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .set(operand(ctx, poly, "poly")?.0.sign_at_refs(ctx, &coordinates(ctx, point, count)?)?.into())
    })
}

/// The exact value at a point. sturm_mpoly_sign_at costs less.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_eval(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    point: *const *const sturm_real,
    count: size_t,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_real(operand(ctx, poly, "poly")?.0.eval_refs(ctx, &coordinates(ctx, point, count)?)?))
    })
}

/// The distinct real roots in one variable, with their multiplicities, where the other variables take the `count` values
/// of point in order. It is STURM_ERR_DOMAIN if the polynomial vanishes there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_roots_at(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    variable: size_t,
    point: *const *const sturm_real,
    count: size_t,
    out: *mut *mut sturm_roots,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_roots(operand(ctx, poly, "poly")?.0.roots_at_refs(
            ctx,
            variable,
            coordinates(ctx, point, count)?,
            (Bound::Unbounded, Bound::Unbounded),
        )?))
    })
}

/// The distinct real points at which every polynomial is 0, in lexicographic order. They have the variables of the
/// equation with the most.
///
/// It is STURM_ERR_DOMAIN if there are infinitely many. With three or more variables it is also that if there are
/// infinitely many complex solutions and the real ones cannot be shown finite, and a large system is STURM_ERR_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_solve_system(
    ctx: *mut sturm_ctx,
    equations: *const *const sturm_mpoly,
    len: size_t,
    out: *mut *mut sturm_points,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_points(crate::solve_system(
            ctx,
            &operands(ctx, equations, len, "equations", |each| Ok(each.0.clone()))?,
        )?))
    })
}

/// Frees points. Coordinates taken from them live on. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_points_free(points: *mut sturm_points) {
    free(points);
}

/// The number of points; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_points_len(points: *const sturm_points) -> size_t {
    points.as_ref().map_or(0, |points| points.0.len())
}

/// The number of coordinates of each point; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_points_variable_count(points: *const sturm_points) -> size_t {
    points.as_ref().map_or(0, |points| points.0.variables().len())
}

/// One coordinate of point i. Both count from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_points_get(
    ctx: *mut sturm_ctx,
    points: *const sturm_points,
    i: size_t,
    variable: size_t,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, x) = (output(out, "out")?, entry(arg(points, "points")?.0.get(i)?, variable, "variable")?);
        reserve_copy(ctx, x.own_bytes())?;
        out.give(sturm_real(x.clone()))
    })
}

/// The points at which a condition in the variables holds, such as "0 <= s <= 1 and t > s". A point at which part of it
/// has no value is left out. flags are STURM_PARSE flags.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_points_satisfying(
    ctx: *mut sturm_ctx,
    points: *const sturm_points,
    text: *const c_char,
    flags: u32,
    out: *mut *mut sturm_points,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_points(
            operand(ctx, points, "points")?.0.satisfying(ctx, &expression(ctx, text, flags)?)?,
        ))
    })
}

/// An SVG document that shows the curves of len equations, with points in two variables marked. The title, which may be
/// NULL, is shown as plain text. Free it with sturm_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_points_to_svg(
    ctx: *mut sturm_ctx,
    points: *const sturm_points,
    equations: *const *const sturm_mpoly,
    len: size_t,
    title: *const c_char,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, points) = (output(out, "out")?, &operand(ctx, points, "points")?.0);
        let title = if title.is_null() { "" } else { boundary::text(title, "title")? };
        out.give_text(points.to_svg(
            ctx,
            &operands(ctx, equations, len, "equations", |each| Ok(each.0.clone()))?,
            title,
        )?)
    })
}
