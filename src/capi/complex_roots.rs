//! Exports: complex roots.

use libc::{c_char, size_t};

use super::boundary::{arg, free, guard, guard_inline, output, sturm_status, text};
use super::handles::{sturm_complex_roots, sturm_ctx, sturm_poly, sturm_real};
use super::operand::{operand, reserve_copy};
use super::text::expression;
use crate::{ComplexRoots, Real};

/// The distinct complex roots, the real ones among them, ascending by their nearest doubles: real part, then
/// imaginary part. The zero polynomial is STURM_ERR_DOMAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_isolate_complex_roots(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    out: *mut *mut sturm_complex_roots,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_complex_roots(operand(ctx, poly, "poly")?.0.complex_roots(ctx)?))
    })
}

/// sturm_isolate_complex_roots for re + i*im, a polynomial with complex coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_isolate_complex_roots_of_parts(
    ctx: *mut sturm_ctx,
    re: *const sturm_poly,
    im: *const sturm_poly,
    out: *mut *mut sturm_complex_roots,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, re, im) = (output(out, "out")?, operand(ctx, re, "re")?, operand(ctx, im, "im")?);
        out.give(sturm_complex_roots(ComplexRoots::of_parts(ctx, &re.0, &im.0)?))
    })
}

/// Reads a polynomial with complex coefficients, such as "x^2 + (2 + 3i)*x - 1j", as re + i*im. The imaginary unit is
/// i, I, j or im, unless that is the only letter of an expression. flags are STURM_PARSE flags.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_parse_complex(
    ctx: *mut sturm_ctx,
    text: *const c_char,
    flags: u32,
    re: *mut *mut sturm_poly,
    im: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (re, im) = (output(re, "re")?, output(im, "im")?);
        let parts = expression(ctx, text, flags)?.to_complex_parts(ctx)?;
        re.give(sturm_poly(parts.0)).and(im.give(sturm_poly(parts.1)))
    })
}

/// Frees a list of complex roots. Numbers taken from it live on. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_complex_roots_free(roots: *mut sturm_complex_roots) {
    free(roots);
}

/// The number of distinct roots; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_complex_roots_len(roots: *const sturm_complex_roots) -> size_t {
    roots.as_ref().map_or(0, |roots| roots.0.len())
}

/// The multiplicity of root i, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_complex_roots_multiplicity(
    ctx: *mut sturm_ctx,
    roots: *const sturm_complex_roots,
    i: size_t,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.set(arg(roots, "roots")?.0.multiplicity(i)?))
}

/// The doubles nearest to the parts of root i, ties to even. A part that is exactly 0 gives +0, and conjugates agree
/// bit for bit. A part out of range gives an infinity or a zero of its sign.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_complex_roots_to_f64(
    ctx: *mut sturm_ctx,
    roots: *const sturm_complex_roots,
    i: size_t,
    re: *mut f64,
    im: *mut f64,
) -> sturm_status {
    guard_inline(ctx, |_| {
        let (re, im) = (output(re, "re")?, output(im, "im")?);
        let parts = arg(roots, "roots")?.0.to_f64(i)?;
        re.set(parts.0).and(im.set(parts.1))
    })
}

/// The parts of root i to so many significant digits each, as sturm_real_to_decimal writes them. Only a part that is
/// exactly 0 gives "0". Free both with sturm_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_complex_roots_to_decimal(
    ctx: *mut sturm_ctx,
    roots: *const sturm_complex_roots,
    i: size_t,
    digits: size_t,
    re: *mut *mut c_char,
    im: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (re, im) = (output(re, "re")?, output(im, "im")?);
        let parts = arg(roots, "roots")?.0.to_decimal(ctx, i, digits)?;
        re.give_text(parts.0).and(im.give_text(parts.1))
    })
}

/// Rational ends of two closed intervals, whose product holds root i and no other. No two of these boxes share a point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_complex_roots_box(
    ctx: *mut sturm_ctx,
    roots: *const sturm_complex_roots,
    i: size_t,
    re_lo: *mut *mut sturm_real,
    re_hi: *mut *mut sturm_real,
    im_lo: *mut *mut sturm_real,
    im_hi: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        let outputs = [
            output(re_lo, "re_lo")?,
            output(re_hi, "re_hi")?,
            output(im_lo, "im_lo")?,
            output(im_hi, "im_hi")?,
        ];
        let roots = &arg(roots, "roots")?.0;
        reserve_copy(ctx, roots.box_bytes(i)?)?;
        let [re, im] = roots.isolating_box(i)?;
        let mut ends = outputs.into_iter().zip([re.0, re.1, im.0, im.1]);
        ends.try_for_each(|(out, end)| out.give(sturm_real(Real::fraction(end))))
    })
}

/// The real part of root i, exactly. Unless it is a short fraction or the root is on an axis, this takes a
/// polynomial whose degree is the square of the root's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_complex_roots_re(
    ctx: *mut sturm_ctx,
    roots: *const sturm_complex_roots,
    i: size_t,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_real(arg(roots, "roots")?.0.re(ctx, i)?)))
}

/// The imaginary part of root i, exactly, at the cost of sturm_complex_roots_re.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_complex_roots_im(
    ctx: *mut sturm_ctx,
    roots: *const sturm_complex_roots,
    i: size_t,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_real(arg(roots, "roots")?.0.im(ctx, i)?)))
}

/// An SVG document that shows the roots in the plane, with its axes and the unit circle. The title is shown as plain
/// text, and may be NULL. Free it with sturm_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_complex_roots_to_svg(
    ctx: *mut sturm_ctx,
    roots: *const sturm_complex_roots,
    title: *const c_char,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| {
        let title = if title.is_null() { "" } else { text(title, "title")? };
        output(out, "out")?.give_text(arg(roots, "roots")?.0.to_svg(ctx, title)?)
    })
}
