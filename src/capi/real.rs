//! Exports: exact numbers.

use libc::{c_char, size_t};
use num_bigint::BigInt;
use num_rational::BigRational;

use super::boundary::{arg, array, fill, free, guard, output, sturm_status};
use super::handles::{sturm_ctx, sturm_poly, sturm_real};
use super::operand::operand;
use crate::bigint;
use crate::{Context, Error, Real, Result};

/// A long integer that the caller owns, as mpz_export(limbs, &len, -1, 8, 0, 0, z) writes it.
#[repr(C)]
pub struct sturm_integer {
    /// The absolute value in 64-bit words, least significant first. May be NULL if len is 0.
    pub limbs: *const u64,
    /// The number of words.
    pub len: size_t,
    /// Below 0 for a negative number, as mpz_sgn gives it.
    pub sign: i32,
}

impl sturm_integer {
    unsafe fn read(&self, ctx: &Context) -> Result<BigInt> {
        let limbs = array(ctx, self.limbs, self.len, "limbs")?;
        ctx.reserve_number("the integer", 64.0 * limbs.len() as f64)?;
        let size = bigint::from_words(limbs.iter().copied());
        Ok(if self.sign < 0 { -size } else { size })
    }

    pub(super) unsafe fn read_all(ctx: &Context, integers: &[Self]) -> Result<Vec<BigInt>> {
        let bytes = integers.iter().map(|n| size_of::<BigInt>() as f64 + 8.0 * n.len as f64).sum();
        ctx.reserve("the integers", bytes)?;
        integers.iter().map(|n| ctx.check().and_then(|()| n.read(ctx))).collect()
    }
}

/// A required input that must be rational.
pub(super) unsafe fn rational(ctx: &Context, x: *const sturm_real, name: &str) -> Result<BigRational> {
    operand(ctx, x, name)?.0.to_rational(ctx)?.ok_or_else(|| Error::domain(format!("{name} is irrational")))
}

/// Hands two rational ends to the caller, or neither.
pub(super) unsafe fn give_ends(
    lo: *mut *mut sturm_real,
    hi: *mut *mut sturm_real,
    ends: impl FnOnce() -> Result<(BigRational, BigRational)>,
) -> Result<()> {
    let (lo, hi) = (output(lo, "lo")?, output(hi, "hi")?);
    let ends = ends()?;
    lo.give(sturm_real(Real::fraction(ends.0)))?;
    hi.give(sturm_real(Real::fraction(ends.1)))
}

/// An integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_from_i64(
    ctx: *mut sturm_ctx,
    value: i64,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.give(sturm_real(value.into())))
}

/// The fraction numer/denom.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_from_ratio(
    ctx: *mut sturm_ctx,
    numer: i64,
    denom: i64,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_real(Real::from_ratio(ctx, &numer.into(), &denom.into())?))
    })
}

/// The exact value of a double. NaN and infinities are errors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_from_f64(
    ctx: *mut sturm_ctx,
    value: f64,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.give(sturm_real(Real::from_f64(value)?)))
}

/// The fraction numer/denom of long integers. A NULL denom is 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_from_limbs(
    ctx: *mut sturm_ctx,
    numer: *const sturm_integer,
    denom: *const sturm_integer,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        let out = output(out, "out")?;
        let denom = denom.as_ref().map_or(Ok(BigInt::from(1)), |denom| denom.read(ctx))?;
        let mut held = ctx.hold("the fraction", denom.bits() as f64 / 8.0)?;
        let numer = arg(numer, "numer")?.read(ctx)?;
        held.add(numer.bits() as f64 / 8.0)?;
        out.give(sturm_real(Real::from_ratio(ctx, &numer, &denom)?))
    })
}

/// The k-th distinct real root of poly, from 1, ascending. If there is no such root it is STURM_ERR_DOMAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_root_of(
    ctx: *mut sturm_ctx,
    poly: *const sturm_poly,
    k: size_t,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_real(Real::root_of(ctx, &operand(ctx, poly, "poly")?.0, k)?))
    })
}

/// A second handle to the same number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_clone(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    out: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_real(operand(ctx, x, "x")?.0.clone())))
}

/// Frees a number. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_free(x: *mut sturm_real) {
    free(x);
}

/// Writes -1, 0 or 1 as a is less than, equal to or greater than b, exactly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_cmp(
    ctx: *mut sturm_ctx,
    a: *const sturm_real,
    b: *const sturm_real,
    out: *mut i32,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.set(operand(ctx, a, "a")?.0.compare(ctx, &operand(ctx, b, "b")?.0)? as i32)
    })
}

/// Writes -1, 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_sign(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    out: *mut i32,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.set(operand(ctx, x, "x")?.0.sign(ctx)?.into()))
}

/// Writes 1 if x is rational, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_is_rational(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    out: *mut i32,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.set(operand(ctx, x, "x")?.0.to_rational(ctx)?.is_some().into()))
}

/// The nearest double, ties to even. Out of range it is an infinity or a zero, as in IEEE 754.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_to_f64(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    out: *mut f64,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.set(operand(ctx, x, "x")?.0.to_f64(ctx)?))
}

/// x to this many significant digits, ties to even, such as "2.0946" or "-1.50e-9".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_to_decimal(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    digits: size_t,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give_text(operand(ctx, x, "x")?.0.to_decimal(ctx, digits)?))
}

/// The multiples of 2^-bits next below and next above x; both are x if it is one. bits may be negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_enclosure(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    bits: i64,
    lo: *mut *mut sturm_real,
    hi: *mut *mut sturm_real,
) -> sturm_status {
    guard(ctx, |ctx| give_ends(lo, hi, || operand(ctx, x, "x")?.0.enclosure(ctx, bits)))
}

/// An integer polynomial, not always the minimal one, and the k for which sturm_real_root_of gives x back.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_to_root_of(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    poly: *mut *mut sturm_poly,
    k: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (poly, k) = (output(poly, "poly")?, output(k, "k")?);
        let (defining, rank) = operand(ctx, x, "x")?.0.to_root_of(ctx)?;
        poly.give(sturm_poly(defining))?;
        k.set(rank)
    })
}

unsafe fn export_limbs(n: &BigInt, limbs: *mut u64, capacity: usize, len: *mut usize) -> Result<()> {
    let (len, digits) = (output(len, "len")?, n.magnitude().to_u64_digits());
    if !limbs.is_null() || capacity > 0 {
        fill(limbs, capacity, &digits, "limbs")?;
    }
    len.set(digits.len())
}

/// The absolute value of a rational x's numerator in lowest terms, for mpz_import(z, len, -1, 8, 0, 0, limbs).
/// With NULL limbs and a capacity of 0 it writes only len, the number of words needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_numerator_limbs(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    limbs: *mut u64,
    capacity: size_t,
    len: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| export_limbs(rational(ctx, x, "x")?.numer(), limbs, capacity, len))
}

/// The positive denominator, in the same way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_real_denominator_limbs(
    ctx: *mut sturm_ctx,
    x: *const sturm_real,
    limbs: *mut u64,
    capacity: size_t,
    len: *mut size_t,
) -> sturm_status {
    guard(ctx, |ctx| export_limbs(rational(ctx, x, "x")?.denom(), limbs, capacity, len))
}
