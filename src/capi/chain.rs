//! Exports: Sturm chains.

use libc::size_t;

use super::boundary::{arg, entry, fill, free, guard, guard_inline, output, report, sturm_status};
use super::handles::{sturm_chain, sturm_ctx, sturm_poly, sturm_real};
use super::interval::{count_range, range};
use super::operand::{copy_poly, operand, operands};
use crate::{Chain, ChainKind, Context, Error, Point, Result};

/// Chain kind: Sylvester's fraction-free members, each a positive multiple of Euclid's. The fastest.
pub const STURM_CHAIN_SYLVESTER: u32 = 0;
/// Chain kind: the negated remainders themselves, with their fractions.
pub const STURM_CHAIN_EUCLID: u32 = 1;
/// Chain kind: each remainder as a primitive integer polynomial.
pub const STURM_CHAIN_PRIMITIVE: u32 = 2;
/// Chain kind: from division by ascending powers, V[k-1] = V[k]*(p + q*x) - V[k+1]*x^2. Where V[k](0) is 0
/// the step is Euclid's.
pub const STURM_CHAIN_ASCENDING: u32 = 3;
/// Chain kind: Sylvester's cofactors Y, from the last, which has the polynomial's distinct roots, down to 1.
pub const STURM_CHAIN_COFACTOR: u32 = 4;

fn kind_of(kind: u32) -> Result<ChainKind> {
    match kind {
        STURM_CHAIN_SYLVESTER => Ok(ChainKind::Sylvester),
        STURM_CHAIN_EUCLID => Ok(ChainKind::Euclid),
        STURM_CHAIN_PRIMITIVE => Ok(ChainKind::Primitive),
        STURM_CHAIN_ASCENDING => Ok(ChainKind::Ascending),
        STURM_CHAIN_COFACTOR => Ok(ChainKind::Cofactor),
        _ => Err(Error::argument(format!("unknown chain kind {kind}"))),
    }
}

fn infinity(direction: i32) -> Result<Point<'static>> {
    match direction {
        -1 => Ok(Point::NegInfinity),
        1 => Ok(Point::Infinity),
        _ => Err(Error::argument(format!("direction is {direction}, and must be -1 or 1"))),
    }
}

unsafe fn write_signs(
    ctx: &Context,
    chain: *const sturm_chain,
    at: Point<'_>,
    signs: *mut i32,
    capacity: usize,
) -> Result<()> {
    let values: Vec<i32> =
        operand(ctx, chain, "chain")?.0.signs(ctx, at)?.into_iter().map(i32::from).collect();
    fill(signs, capacity, &values, "signs")
}

/// The chain of poly and its derivative, of a STURM_CHAIN kind. Builds every member.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_chain_new(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    kind: u32,
    out: *mut *mut sturm_chain,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_chain(Chain::new(
            ctx,
            &operand(ctx, poly, "poly")?.0,
            kind_of(kind)?,
        )?))
    })
}

/// The chain that starts with any two polynomials, of which the first is not 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_chain_new_pair(
    ctx: *mut sturm_ctx,
    first: *const sturm_poly,
    second: *const sturm_poly,
    kind: u32,
    out: *mut *mut sturm_chain,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (first, second) = (&operand(ctx, first, "first")?.0, &operand(ctx, second, "second")?.0);
        output(out, "out")?.give(sturm_chain(Chain::of_pair(ctx, first, second, kind_of(kind)?)?))
    })
}

/// The primitive chain of poly and its derivative, up to the first member after poly that has no root from lo
/// to hi, ends included. A NULL end is unbounded. The later members are never computed. The variations count
/// roots in that interval only; sturm_chain_count_roots is right everywhere.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_chain_new_cut_short(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    lo: *const sturm_real,
    hi: *const sturm_real,
    out: *mut *mut sturm_chain,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_chain(Chain::cut_short(
            ctx,
            &operand(ctx, poly, "poly")?.0,
            range(lo, hi, 0)?,
        )?))
    })
}

/// The chain of poly and its derivative in which V[k-1] = V[k]*q - V[k+1]*D, with the len divisors as D in turn
/// and the last for all further steps. Each is a quadratic that is never negative, or a positive number. A
/// divisor that shares a root with V[k] is replaced by 1 in that step.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_chain_new_with_divisors(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    divisors: *const *const sturm_poly,
    len: size_t,
    out: *mut *mut sturm_chain,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, poly) = (output(out, "out")?, &operand(ctx, poly, "poly")?.0);
        let divisors = operands(ctx, divisors, len, "divisors", |d| Ok(d.0.clone()))?;
        out.give(sturm_chain(Chain::with_divisors(ctx, poly, &divisors)?))
    })
}

/// Frees a chain. Members taken from it live on. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_chain_free(chain: *mut sturm_chain) {
    free(chain);
}

/// The number of members; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_chain_len(chain: *const sturm_chain) -> size_t {
    chain.as_ref().map_or(0, |chain| chain.0.members().len())
}

/// Member i, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_chain_get(
    ctx: *mut sturm_ctx,
    chain: *const sturm_chain,
    i: size_t,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    // With no context, nothing can refuse or interrupt a copy that only shares the coefficients.
    if ctx.is_null()
        && let Some(member) = chain.as_ref().and_then(|chain| chain.0.members().get(i))
        && member.denom().bits() <= 64
        && let Ok(out) = output(out, "out")
    {
        return report(ctx, out.give(sturm_poly(member.clone())));
    }
    guard_inline(ctx, |ctx| {
        let member = entry(arg(chain, "chain")?.0.members(), i, "member")?;
        output(out, "out")?.give(copy_poly(ctx, member)?)
    })
}

/// The sign of each member at x. signs has room for capacity entries, at least sturm_chain_len.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_chain_signs(
    ctx: *mut sturm_ctx,
    chain: *const sturm_chain,
    x: *const sturm_real,
    signs: *mut i32,
    capacity: size_t,
) -> sturm_status {
    guard(ctx, |ctx| write_signs(ctx, chain, Point::At(&operand(ctx, x, "x")?.0), signs, capacity))
}

/// sturm_chain_signs at minus infinity (direction -1) or plus infinity (direction 1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_chain_signs_at_infinity(
    ctx: *mut sturm_ctx,
    chain: *const sturm_chain,
    direction: i32,
    signs: *mut i32,
    capacity: size_t,
) -> sturm_status {
    guard(ctx, |ctx| write_signs(ctx, chain, infinity(direction)?, signs, capacity))
}

/// The sign variations V(x) of the chain divided by its last member. For the chain of P and its derivative,
/// V(a) - V(b) is the number of distinct roots in (a, b], even if a or b is a multiple root. A chain that was
/// cut short is not divided, and counts roots in its own interval only.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_chain_variations(
    ctx: *mut sturm_ctx,
    chain: *const sturm_chain,
    x: *const sturm_real,
    out: *mut size_t,
) -> sturm_status {
    guard_inline(ctx, |ctx| {
        let (out, chain) = (output(out, "out")?, &operand(ctx, chain, "chain")?.0);
        out.set(chain.variations_within_call(ctx, Point::At(&operand(ctx, x, "x")?.0))?)
    })
}

/// sturm_chain_variations at minus infinity (direction -1) or plus infinity (direction 1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_chain_variations_at_infinity(
    ctx: *mut sturm_ctx,
    chain: *const sturm_chain,
    direction: i32,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.set(arg(chain, "chain")?.0.variations(ctx, infinity(direction)?)?))
}

/// sturm_count_roots for the polynomial that the chain was made from, read from the variations wherever they
/// hold the answer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_chain_count_roots(
    ctx: *mut sturm_ctx,
    chain: *const sturm_chain,
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, chain) = (output(out, "out")?, &operand(ctx, chain, "chain")?.0);
        out.set(match count_range(lo, hi, flags)? {
            (range, false) => chain.count_roots(ctx, range)?,
            (range, true) => chain.count_roots_with_multiplicity(ctx, range)?,
        })
    })
}

/// The multiplicity of x as a root of the polynomial that the chain was made from; 0 if it is no root.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_chain_multiplicity(
    ctx: *mut sturm_ctx,
    chain: *const sturm_chain,
    x: *const sturm_real,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.set(operand(ctx, chain, "chain")?.0.multiplicity(ctx, &operand(ctx, x, "x")?.0)?)
    })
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

/// The number of conjugate pairs of roots that are not real, with their multiplicities.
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
