//! Inputs that a call works on, as opposed to those that it only looks into.
//!
//! A handle may have been made under a higher memory limit than the call has, so each is weighed as it comes in.

use super::algebraic_poly::sturm_algebraic_poly;
use super::boundary::{arg, array};
use super::chain::sturm_chain;
use super::letters::{sturm_literal, sturm_parametric};
use super::pieces::sturm_pieces;
use super::poly::sturm_poly;
use super::real::sturm_real;
use crate::{Context, Real, Result};

pub(super) trait Operand {
    /// About how many bytes a working copy takes.
    fn bytes(&self) -> f64;
}

/// A required input, with room held for copies of it.
#[inline]
pub(super) unsafe fn operand<'a, T: Operand>(ctx: &Context, pointer: *const T, name: &str) -> Result<&'a T> {
    let handle = arg(pointer, name)?;
    ctx.admit(handle.bytes())?;
    Ok(handle)
}

/// What `take` makes of each handle in an array.
pub(super) unsafe fn operands<T: Operand, U>(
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

impl Operand for sturm_poly {
    #[inline]
    fn bytes(&self) -> f64 {
        self.0.bytes()
    }
}

impl Operand for sturm_real {
    #[inline]
    fn bytes(&self) -> f64 {
        self.0.shallow_bytes()
    }
}

impl Operand for sturm_literal {
    fn bytes(&self) -> f64 {
        self.0.numer().bytes()
    }
}

impl Operand for sturm_parametric {
    fn bytes(&self) -> f64 {
        self.0.bytes()
    }
}

impl Operand for sturm_algebraic_poly {
    fn bytes(&self) -> f64 {
        self.0.bytes()
    }
}

impl Operand for sturm_chain {
    /// The members are read one at a time, and only the first is copied.
    fn bytes(&self) -> f64 {
        self.0.members()[0].bytes()
    }
}

impl Operand for sturm_pieces {
    /// The ends are worked on one at a time.
    fn bytes(&self) -> f64 {
        self.0.bytes() + self.0.ends().map(Real::shallow_bytes).fold(0.0, f64::max)
    }
}
