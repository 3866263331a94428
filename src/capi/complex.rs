//! Exports: counts of complex roots.

use libc::size_t;

use super::boundary::{guard, output, sturm_status};
use super::handles::{sturm_algebraic_poly, sturm_ctx, sturm_poly, sturm_real};
use super::interval::range;
use super::operand::operand;
use crate::{AxisCounts, CircleCounts, Result};

unsafe fn give_axis(
    left: *mut size_t,
    axis: *mut size_t,
    right: *mut size_t,
    count: impl FnOnce() -> Result<AxisCounts>,
) -> Result<()> {
    let (left, axis, right) = (output(left, "left")?, output(axis, "axis")?, output(right, "right")?);
    let counts = count()?;
    left.set(counts.left)?;
    axis.set(counts.axis)?;
    right.set(counts.right)
}

unsafe fn give_circle(
    inside: *mut size_t,
    circle: *mut size_t,
    outside: *mut size_t,
    count: impl FnOnce() -> Result<CircleCounts>,
) -> Result<()> {
    let (inside, circle, outside) =
        (output(inside, "inside")?, output(circle, "circle")?, output(outside, "outside")?);
    let counts = count()?;
    inside.set(counts.inside)?;
    circle.set(counts.circle)?;
    outside.set(counts.outside)
}

/// The complex roots left of, on and right of the imaginary axis, with multiplicity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_count_by_axis(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    left: *mut size_t,
    axis: *mut size_t,
    right: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| give_axis(left, axis, right, || operand(ctx, poly, "poly")?.0.count_by_axis(ctx)))
}

/// The complex roots inside, on and outside the unit circle, with multiplicity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_count_by_unit_circle(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    inside: *mut size_t,
    circle: *mut size_t,
    outside: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| {
        give_circle(inside, circle, outside, || operand(ctx, poly, "poly")?.0.count_by_unit_circle(ctx))
    })
}

/// The complex roots, with multiplicity, whose real and imaginary parts lie in two intervals. Each is given as for
/// sturm_isolate_roots, so a side may be open, closed or infinitely far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_count_in_rectangle(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    re_lo: *const sturm_real,
    re_hi: *const sturm_real,
    re_flags: u32,
    im_lo: *const sturm_real,
    im_hi: *const sturm_real,
    im_flags: u32,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, poly) = (output(out, "out")?, &operand(ctx, poly, "poly")?.0);
        out.set(poly.count_in_rectangle(
            ctx,
            range(re_lo, re_hi, re_flags)?,
            range(im_lo, im_hi, im_flags)?,
        )?)
    })
}

/// sturm_count_by_axis for algebraic coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_algebraic_poly_count_by_axis(
    ctx: *mut sturm_ctx,
    poly: *const sturm_algebraic_poly,
    left: *mut size_t,
    axis: *mut size_t,
    right: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| give_axis(left, axis, right, || operand(ctx, poly, "poly")?.0.count_by_axis(ctx)))
}

/// sturm_count_by_unit_circle for algebraic coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_algebraic_poly_count_by_unit_circle(
    ctx: *mut sturm_ctx,
    poly: *const sturm_algebraic_poly,
    inside: *mut size_t,
    circle: *mut size_t,
    outside: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| {
        give_circle(inside, circle, outside, || operand(ctx, poly, "poly")?.0.count_by_unit_circle(ctx))
    })
}
