//! Sylvester's fraction-free remainder sequence:
//!
//! ```text
//! |lead Tₖ|^(δ+1)·Tₖ₋₁ = Q·Tₖ − g·h^δ·Tₖ₊₁,     δ = deg Tₖ₋₁ − deg Tₖ,
//! ```
//!
//! where g = h = 1 at first, and after each step g = |lead Tₖ| and h = g^δ/h^(δ−1). Up to sign these are
//! Collins's subresultants, so every division is exact. All the factors are positive, so each member is a
//! positive multiple of Euclid's negated remainder.
//!
//! A step that lowers the degree by one is *normal*, and [`two_adic`] does it with no division. Any other is a pseudo-division.
//! At degree n with b-bit coefficients, the sequence costs O(n²) products of O(nb) bits.

mod two_adic;

use num_bigint::BigInt;
use num_traits::{One, Signed};

use self::two_adic::{NormalStep, Scratch};
use super::IntPoly;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;

/// The state of the recurrence between two steps.
#[derive(Default)]
pub(crate) struct Recurrence {
    /// Whether a step has been taken. From then on g is the size of the older member's lead, and before it 1.
    begun: bool,
    /// h, where it differs from g.
    h: Option<BigInt>,
    /// What the last step left, if it was done in digits.
    scratch: Option<Box<Scratch>>,
}

impl Recurrence {
    /// The member after A and B, which is zero at the end. B is not constant, and A is not zero.
    pub fn next(&mut self, ctx: &Context, a: &IntPoly, b: &IntPoly) -> Result<IntPoly> {
        ctx.check()?;
        if a.degree() != b.degree() + 1 || self.h.is_some() {
            self.scratch = None;
            return self.next_across_gap(ctx, a, b);
        }
        NormalStep::new(a, b, std::mem::replace(&mut self.begun, true)).run(ctx, &mut self.scratch)
    }

    fn next_across_gap(&mut self, ctx: &Context, a: &IntPoly, b: &IntPoly) -> Result<IntPoly> {
        let Some(gap) = a.degree().checked_sub(b.degree()) else { return Ok(-a.copy(ctx)?) };
        let remainder = a.pseudo_div_rem(ctx, b)?.2;
        ctx.check()?;
        let (g, h, next_g) = (self.g(a), self.h(a), b.lead().abs());
        let h_power = bigint::pow(ctx, &h, gap as u64)?;
        let next_h = bigint::div_floor(
            ctx,
            &bigint::mul(ctx, &bigint::pow(ctx, &next_g, gap as u64)?, &h)?,
            &h_power,
        )?
        .0;
        (self.begun, self.h) = (true, Some(next_h).filter(|h| *h != next_g));
        remainder.divided(ctx, &-bigint::mul(ctx, &g, &h_power)?)
    }

    fn g(&self, older: &IntPoly) -> BigInt {
        if self.begun { older.lead().abs() } else { BigInt::one() }
    }

    /// h, given the older of the last two members.
    pub fn h(&self, older: &IntPoly) -> BigInt {
        self.h.clone().unwrap_or_else(|| self.g(older))
    }
}

impl IntPoly {
    /// `self`, `second` unless it is zero, and the members that follow them.
    pub fn sylvester_chain(&self, ctx: &Context, second: &Self) -> Result<Vec<Self>> {
        let rest = self.members_after(ctx, second)?;
        let mut members = Vec::with_capacity(rest.len() + 2);
        members.push(self.copy(ctx)?);
        members.extend((!second.is_zero()).then(|| second.copy(ctx)).transpose()?);
        members.extend(rest);
        Ok(members)
    }

    /// The members that follow `self` and `second`.
    pub fn members_after(&self, ctx: &Context, second: &Self) -> Result<Vec<Self>> {
        let (mut members, mut held) =
            (Vec::with_capacity(second.degree().min(64)), ctx.hold("the chain", 0.0)?);
        let mut recurrence = Recurrence::default();
        loop {
            let (a, b) = match &members[..] {
                [] => (self, second),
                [b] => (second, b),
                [.., a, b] => (a, b),
            };
            if a.is_zero() || b.degree() == 0 {
                return Ok(members);
            }
            let member = recurrence.next(ctx, a, b)?;
            if member.is_zero() {
                return Ok(members);
            }
            held.add(member.bytes())?;
            members.push(member);
        }
    }
}
