//! Exports: polynomials whose coefficients hold letters.

use libc::size_t;

use super::boundary::{arg, array, free, guard, output, sturm_status};
use super::context::sturm_ctx;
use super::poly::sturm_poly;
use crate::{ParametricPoly, Result};

/// A polynomial f(x, a) whose coefficients are polynomials in one parameter a. Free it with
/// sturm_parametric_free.
pub struct sturm_parametric(pub(super) ParametricPoly);

/// The polynomial in which coeffs[i], a polynomial in the parameter, belongs to x^i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_parametric_from_polys(
    ctx: *mut sturm_ctx,
    coeffs: *const *const sturm_poly,
    len: size_t,
    out: *mut *mut sturm_parametric,
) -> sturm_status {
    guard(ctx, |ctx| {
        let out = output(out, "out")?;
        let coeffs =
            array(ctx, coeffs, len, "coeffs")?.iter().map(|&c| Ok(arg(c, "a coefficient")?.0.clone()));
        out.give(sturm_parametric(ParametricPoly::new(coeffs.collect::<Result<_>>()?)))
    })
}

/// Frees a polynomial with a parameter. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_parametric_free(poly: *mut sturm_parametric) {
    free(poly);
}
