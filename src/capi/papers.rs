//! Exports: the methods of Sturm, Laguerre, André and Gergonne that are not chains.

use libc::{c_char, size_t};

use super::boundary::{arg, entry, free, guard, output, sturm_status};
use super::context::sturm_ctx;
use super::letters::sturm_parametric;
use super::operand::{copy_poly, operand, operands, reserve_copy};
use super::pieces::sturm_pieces;
use super::poly::sturm_poly;
use super::real::sturm_real;
use super::roots::{range, sturm_roots};
use crate::{BoundRule, ContinuedFraction, Error, Poly, Real, Result};

/// Rule for a bound on the roots: no partial sum of Horner's rule is negative.
pub const STURM_BOUND_LAGUERRE: u32 = 0;
/// Rule for a bound on the roots: no derivative is negative. Never wider than Laguerre's, and dearer.
pub const STURM_BOUND_NEWTON: u32 = 1;

/// A list of polynomials. Free it with sturm_polys_free.
pub struct sturm_polys(Vec<Poly>);

/// The start of a regular continued fraction a0 + 1/(a1 + 1/(a2 + ...)). Free it with sturm_cf_free.
pub struct sturm_cf(ContinuedFraction);

fn rule_of(rule: u32) -> Result<BoundRule> {
    match rule {
        STURM_BOUND_LAGUERRE => Ok(BoundRule::Laguerre),
        STURM_BOUND_NEWTON => Ok(BoundRule::Newton),
        _ => Err(Error::argument(format!("unknown rule {rule}"))),
    }
}

/// Frees a list. Entries taken from it live on. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_polys_free(list: *mut sturm_polys) {
    free(list);
}

/// The number of entries; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_polys_len(list: *const sturm_polys) -> size_t {
    list.as_ref().map_or(0, |list| list.0.len())
}

/// Entry i, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_polys_get(
    ctx: *mut sturm_ctx,
    list: *const sturm_polys,
    i: size_t,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(copy_poly(ctx, entry(&arg(list, "list")?.0, i, "list")?)?))
}

/// The Cauchy index of numer/denom from lo to hi: the jumps from minus to plus infinity, less the opposite ones.
/// Common factors cancel. The ends and flags are those of sturm_isolate_roots; a pole on a closed end counts in
/// full.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_cauchy_index(
    ctx: *mut sturm_ctx,
    numer: *const sturm_poly,
    denom: *const sturm_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    out: *mut i64,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (numer, denom) = (&operand(ctx, numer, "numer")?.0, &operand(ctx, denom, "denom")?.0);
        output(out, "out")?.set(numer.cauchy_index(ctx, denom, range(lo, hi, flags)?)?)
    })
}

/// The number of conjugate pairs of roots that are not real, with their multiplicities, from the leading signs
/// of Sturm's chain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_count_complex_pairs(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.set(operand(ctx, poly, "poly")?.0.count_complex_pairs(ctx)?))
}

/// Writes 1 if every root is real, else 0. The roots need not be distinct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_all_roots_real(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    out: *mut i32,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.set(operand(ctx, poly, "poly")?.0.all_roots_real(ctx)?.into()))
}

/// The first partial quotients of x: as many as terms, which is at least 1, or all of them if there are fewer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_cf_new(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    terms: size_t,
    out: *mut *mut sturm_cf,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_cf(operand(ctx, x, "x")?.0.continued_fraction(ctx, terms)?))
    })
}

/// Frees a continued fraction. Numbers taken from it live on. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_cf_free(cf: *mut sturm_cf) {
    free(cf);
}

/// The number of partial quotients; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_cf_len(cf: *const sturm_cf) -> size_t {
    cf.as_ref().map_or(0, |cf| cf.0.quotients().len())
}

/// Writes 1 if the fraction ends here, so that its last convergent is the number, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_cf_is_complete(
    ctx: *mut sturm_ctx,
    cf: *const sturm_cf,
    out: *mut i32,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.set(arg(cf, "cf")?.0.is_complete().into()))
}

/// Partial quotient i, from 0: an integer, positive unless i is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_cf_quotient(
    ctx: *mut sturm_ctx,
    cf: *const sturm_cf,
    i: size_t,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, quotient) = (output(out, "out")?, entry(arg(cf, "cf")?.0.quotients(), i, "term")?);
        reserve_copy(ctx, quotient.bits() as f64 / 8.0)?;
        out.give(sturm_real(quotient.clone().into()))
    })
}

/// The value of the fraction up to quotient i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_cf_convergent(
    ctx: *mut sturm_ctx,
    cf: *const sturm_cf,
    i: size_t,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_real(Real::fraction(arg(cf, "cf")?.0.convergent(ctx, i)?)))
    })
}

/// The least integer >= 0 at which poly, taken with a positive lead, is positive and meets a STURM_BOUND rule.
/// Every real root is less.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_upper_bound(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    rule: u32,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_real(operand(ctx, poly, "poly")?.0.upper_bound(ctx, rule_of(rule)?)?.into()))
    })
}

/// The negative of sturm_upper_bound for poly(-x). Every real root is greater.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_lower_bound(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    rule: u32,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_real(operand(ctx, poly, "poly")?.0.lower_bound(ctx, rule_of(rule)?)?.into()))
    })
}

/// The sign variations of the coefficients. They exceed the number of positive roots, with multiplicity, by an
/// even number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_descartes_count_bound(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.set(arg(poly, "poly")?.0.descartes_count_bound()?))
}

/// Budan and Fourier's bound on the roots from lo to hi. It exceeds their number, with multiplicity, by an even
/// number. The ends and flags are those of sturm_isolate_roots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_budan_fourier_count_bound(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .set(operand(ctx, poly, "poly")?.0.budan_fourier_count_bound(ctx, range(lo, hi, flags)?)?)
    })
}

/// Laguerre's bound on the roots from lo to hi, in the same sense.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_laguerre_count_bound(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .set(operand(ctx, poly, "poly")?.0.laguerre_count_bound(ctx, range(lo, hi, flags)?)?)
    })
}

/// Lowers sturm_descartes_count_bound by Andre's rule. multipliers gets binomials x^h + a with a > 0, perhaps none, and
/// bound the sign variations of poly times all of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_lower_descartes(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    bound: *mut size_t,
    multipliers: *mut *mut sturm_polys,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (bound, multipliers) = (output(bound, "bound")?, output(multipliers, "multipliers")?);
        let lowering = operand(ctx, poly, "poly")?.0.lower_descartes(ctx)?;
        bound.set(lowering.bound)?;
        multipliers.give(sturm_polys(lowering.multipliers))
    })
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

/// sturm_isolate_roots for the rational roots alone, by Bezout's test. No coefficient is factored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_rational_roots(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    out: *mut *mut sturm_roots,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_roots(operand(ctx, poly, "poly")?.0.rational_roots(ctx, range(lo, hi, flags)?)?))
    })
}

/// Every factor of one degree, reducible or not, each primitive with a positive lead. They are found by
/// Gergonne's method, which is exponential: past two million trials it is STURM_ERR_LIMIT. They are ordered by
/// coefficients from the constant up. A degree of 0 is STURM_ERR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_poly_factors_of_degree(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    degree: size_t,
    out: *mut *mut sturm_polys,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_polys(operand(ctx, poly, "poly")?.0.factors_of_degree(ctx, degree)?))
    })
}
