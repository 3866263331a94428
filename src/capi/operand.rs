//! Inputs that a call works on, as opposed to those that it only looks into.
//!
//! A handle may have been made under a higher memory limit than the call has, so each is weighed as it comes in.

use num_rational::BigRational;

use super::boundary::{arg, array};
use super::handles::{
    sturm_algebraic_poly, sturm_chain, sturm_literal, sturm_mpoly, sturm_parametric, sturm_pieces,
    sturm_points, sturm_poly, sturm_real,
};
use crate::bigint;
use crate::{Context, LiteralPoly, MPoly, Poly, Real, Result};

pub(super) trait WorkingSize {
    /// About how many bytes a working copy takes.
    fn bytes(&self) -> f64;
}

/// A required input, with room held for copies of it.
#[inline]
pub(super) unsafe fn operand<'a, T: WorkingSize>(
    ctx: &Context,
    pointer: *const T,
    name: &str,
) -> Result<&'a T> {
    let handle = arg(pointer, name)?;
    ctx.admit(handle.bytes())?;
    Ok(handle)
}

/// What `take` makes of each handle in an array.
pub(super) unsafe fn operands<T: WorkingSize, U>(
    ctx: &Context,
    pointer: *const *const T,
    len: usize,
    name: &str,
    take: impl Fn(&T) -> Result<U>,
) -> Result<Vec<U>> {
    let (pointers, entry) = (array(ctx, pointer, len, name)?, format!("an entry of {name}"));
    ctx.admit(len as f64 * size_of::<U>() as f64 / 2.0)?;
    let mut taken = Vec::with_capacity(len);
    for &pointer in pointers {
        ctx.check()?;
        taken.push(take(operand(ctx, pointer, &entry)?)?);
    }
    Ok(taken)
}

/// Refuses to hand out a copy of something stored, if that would take more `bytes` than the call has.
#[inline]
pub(super) fn reserve_copy(ctx: &Context, bytes: f64) -> Result<()> {
    ctx.reserve("a copy", bytes)
}

pub(super) fn copy_fraction(ctx: &Context, x: &BigRational) -> Result<sturm_real> {
    reserve_copy(ctx, bigint::ratio_bytes(x)).map(|()| sturm_real(Real::fraction(x.clone())))
}

/// The copy shares all but the denominator.
#[inline]
pub(super) fn copy_poly(ctx: &Context, poly: &Poly) -> Result<sturm_poly> {
    reserve_copy(ctx, poly.denom().bits() as f64 / 8.0).map(|()| sturm_poly(poly.clone()))
}

/// The copy shares all but the denominator.
pub(super) fn copy_literal(ctx: &Context, poly: &LiteralPoly) -> Result<sturm_literal> {
    reserve_copy(ctx, poly.denom().bits() as f64 / 8.0).map(|()| sturm_literal(poly.clone()))
}

/// The copy shares all but the denominator.
pub(super) fn copy_mpoly(ctx: &Context, poly: &MPoly) -> Result<sturm_mpoly> {
    reserve_copy(ctx, poly.denom().bits() as f64 / 8.0).map(|()| sturm_mpoly(poly.clone()))
}

impl WorkingSize for sturm_mpoly {
    fn bytes(&self) -> f64 {
        self.0.bytes()
    }
}

impl WorkingSize for sturm_points {
    fn bytes(&self) -> f64 {
        self.0.bytes()
    }
}

impl WorkingSize for sturm_poly {
    #[inline]
    fn bytes(&self) -> f64 {
        self.0.bytes()
    }
}

impl WorkingSize for sturm_real {
    #[inline]
    fn bytes(&self) -> f64 {
        self.0.shallow_bytes()
    }
}

impl WorkingSize for sturm_literal {
    fn bytes(&self) -> f64 {
        self.0.numer().bytes()
    }
}

impl WorkingSize for sturm_parametric {
    fn bytes(&self) -> f64 {
        self.0.bytes()
    }
}

impl WorkingSize for sturm_algebraic_poly {
    fn bytes(&self) -> f64 {
        self.0.bytes()
    }
}

impl WorkingSize for sturm_chain {
    /// The members are read one at a time, and only the first is copied.
    fn bytes(&self) -> f64 {
        self.0.members()[0].bytes()
    }
}

impl WorkingSize for sturm_pieces {
    /// The ends are worked on one at a time.
    fn bytes(&self) -> f64 {
        self.0.bytes() + self.0.ends().map(Real::shallow_bytes).fold(0.0, f64::max)
    }
}
