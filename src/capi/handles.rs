//! The opaque types that C holds pointers to.

use std::cell::UnsafeCell;
use std::ffi::CString;

use crate::{
    AlgebraicPoly, Canceller, Chain, ComplexRoots, Context, ContinuedFraction, Document, Factors,
    LiteralPoly, LiteralSylvesterFunctions, MPoly, ParametricPoly, Pieces, Points, Poly, Real, Roots,
};

/// Limits, cancellation and the last error's message. Free it with sturm_ctx_free.
///
/// One thread uses it at a time; only sturm_ctx_cancel may come from another thread or a signal handler.
/// Wherever a call takes a context, NULL means the defaults, and the message is lost. The sturm_ctx_set calls
/// have nothing to change then, and return STURM_ERR_ARGUMENT.
pub struct sturm_ctx {
    // Cells, because a cancelling thread holds a shared reference to the whole at any time.
    pub(super) context: UnsafeCell<Context>,
    pub(super) message: UnsafeCell<CString>,
    pub(super) canceller: Canceller,
}

// A context may pass from one thread to another, and any thread may cancel it.
const _: () = {
    const fn may_move<T: Send>() {}
    may_move::<Context>();
    may_move::<&Canceller>();
};

/// A polynomial with exact rational coefficients. Free it with sturm_poly_free.
pub struct sturm_poly(pub(super) Poly);

/// A list of polynomials. Free it with sturm_polys_free.
pub struct sturm_polys(pub(super) Vec<Poly>);

/// A number times powers of primitive integer polynomials with positive leading coefficients. Free it with
/// sturm_factors_free.
pub struct sturm_factors(pub(super) Factors);

/// An exact real number, rational or algebraic: the one type for roots, interval ends and evaluation points.
/// Free it with sturm_real_free.
pub struct sturm_real(pub(super) Real);

/// The start of a regular continued fraction a0 + 1/(a1 + 1/(a2 + ...)). Free it with sturm_cf_free.
pub struct sturm_cf(pub(super) ContinuedFraction);

/// The polynomials in a file, not yet parsed, so that a bad line spoils no other. Free it with
/// sturm_document_free.
pub struct sturm_document(pub(super) Document);

/// The distinct real roots of a polynomial in an interval, ascending. Free it with sturm_roots_free.
pub struct sturm_roots(pub(super) Roots);

/// The distinct complex roots of a polynomial. Free it with sturm_complex_roots_free.
pub struct sturm_complex_roots(pub(super) ComplexRoots);

/// A Sturm chain with all its members. Free it with sturm_chain_free.
pub struct sturm_chain(pub(super) Chain);

/// A polynomial f(x, a) whose coefficients are polynomials in one parameter a. Free it with
/// sturm_parametric_free.
pub struct sturm_parametric(pub(super) ParametricPoly);

/// A polynomial in one variable with literal coefficients, such as x^3 + p*x + q: each coefficient is a
/// polynomial in any number of other letters. Free it with sturm_literal_free.
pub struct sturm_literal(pub(super) LiteralPoly);

/// A list of polynomials with literal coefficients. Free it with sturm_literals_free.
pub struct sturm_literals(pub(super) Vec<LiteralPoly>);

/// A polynomial with literal coefficients as a number times powers of its factors. Free it with
/// sturm_literal_factors_free.
pub struct sturm_literal_factors(pub(super) Factors<LiteralPoly>);

/// A step function on the line or on part of it: ascending disjoint intervals with exact ends, each as long as
/// its value lasts. Free it with sturm_pieces_free.
pub struct sturm_pieces(pub(super) Pieces<i64>);

/// Sylvester's functions of a polynomial V of degree m. Free it with sturm_sylvester_free.
pub struct sturm_sylvester(pub(super) LiteralSylvesterFunctions);

/// A polynomial whose coefficients are exact real numbers. Free it with sturm_algebraic_poly_free.
pub struct sturm_algebraic_poly(pub(super) AlgebraicPoly);

/// A polynomial over Q in variables that are numbered from 0. Free it with sturm_mpoly_free.
///
/// The variables have names, which serve only for text. Operations match variables by number, and a result has the
/// variables of the operand with the most, or of the first.
pub struct sturm_mpoly(pub(super) MPoly);

/// A list of polynomials in several variables. Free it with sturm_mpolys_free.
pub struct sturm_mpolys(pub(super) Vec<MPoly>);

/// The distinct real solutions of a system, in lexicographic order. Free it with sturm_points_free.
pub struct sturm_points(pub(super) Points);
