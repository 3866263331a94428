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
//! A step whose quotient has one term or two needs no division, and [`two_adic`] does it. Any other is a
//! pseudo-division. At degree n with b-bit coefficients, the sequence costs O(n²) products of O(nb) bits.

mod primitive;
mod remainder;
mod short_step;
#[cfg(test)]
mod tests;
mod two_adic;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

pub(crate) use self::primitive::PrimitiveSequence;
use self::two_adic::{Scratch, Step};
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
    /// [`common_stride`] of the first two members, once it is known.
    stride: Option<usize>,
    scratch: Scratch,
}

/// The division of one member by the next.
enum Division<'a> {
    Short(Step<'a>),
    /// The next member is the negated pseudo-remainder over this.
    Long {
        divisor: BigInt,
    },
}

/// The greatest s such that the powers within each polynomial differ by multiples of s. Their remainders inherit it.
fn common_stride(a: &IntPoly, b: &IntPoly) -> usize {
    match a.stride_above(a.valuation()) {
        1 => 1,
        stride => stride.gcd(&b.stride_above(b.valuation())).max(1),
    }
}

/// The multipliers of a [`Step`] that cancel A's leading terms, where deg A − deg B is from 0 to 2·`stride` − 1. The
/// first is −|lead B|, or its negated square if the quotient has room for two terms.
fn cancelling_multipliers(ctx: &Context, a: &IntPoly, b: &IntPoly, stride: usize) -> Result<[BigInt; 3]> {
    let (m, l) = (a.lead(), b.lead());
    if a.degree() - b.degree() < stride {
        return Ok([-l.abs(), BigInt::ZERO, if l.is_negative() { -m } else { m.clone() }]);
    }
    let (next_m, next_l) = (a.coeff(a.degree() - stride), b.coeff(b.degree().wrapping_sub(stride)));
    let times = |x, y| bigint::mul(ctx, x, y);
    Ok([-times(l, l)?, times(l, m)?, times(l, next_m)? - times(m, next_l)?])
}

impl Recurrence {
    /// The member after A and B, which is zero at the end. B is not constant, and A is not zero.
    #[inline]
    pub fn next(&mut self, ctx: &Context, a: &IntPoly, b: &IntPoly) -> Result<IntPoly> {
        if a.degree() < b.degree() {
            return Ok(-a.copy(ctx)?);
        }
        let division = self.divide(ctx, a, b)?;
        self.member(ctx, division, a, b)
    }

    #[inline(always)]
    fn member(&mut self, ctx: &Context, division: Division<'_>, a: &IntPoly, b: &IntPoly) -> Result<IntPoly> {
        match division {
            Division::Short(step) => step.apply(ctx, [a, b], b.degree(), &mut self.scratch),
            Division::Long { divisor } => {
                self.scratch.forget();
                a.pseudo_remainder(ctx, b)?.divided(ctx, &-divisor)
            }
        }
    }

    /// For deg A ≥ deg B. It moves g and h on.
    #[inline(always)]
    fn divide<'a>(&mut self, ctx: &Context, a: &'a IntPoly, b: &'a IntPoly) -> Result<Division<'a>> {
        ctx.check()?;
        let stride = *self.stride.get_or_insert_with(|| common_stride(a, b));
        if a.degree() == b.degree() + 1 && stride == 1 && self.h.is_none() {
            return Ok(Division::Short(Step::normal(a, b, std::mem::replace(&mut self.begun, true))));
        }
        self.divide_in_general(ctx, a, b, stride)
    }

    fn divide_in_general(
        &mut self,
        ctx: &Context,
        a: &IntPoly,
        b: &IntPoly,
        stride: usize,
    ) -> Result<Division<'static>> {
        let gap = a.degree() - b.degree();
        let (g, h, next_g) = (self.g(a), self.h(a), b.lead().abs());
        let h_power = bigint::pow(ctx, &h, gap as u64)?;
        let next_h = match gap {
            0 => h,
            1 => next_g.clone(),
            _ => {
                let lower_power = bigint::pow(ctx, &h, gap as u64 - 1)?;
                bigint::div_floor(ctx, &bigint::pow(ctx, &next_g, gap as u64)?, &lower_power)?.0
            }
        };
        let divisor = bigint::mul(ctx, &g, &h_power)?;
        (self.begun, self.h) = (true, Some(next_h).filter(|h| *h != next_g));
        if gap >= 2 * stride {
            return Ok(Division::Long { divisor });
        }
        let rest_of_scale = bigint::pow(ctx, &next_g, (gap - gap / stride) as u64)?;
        let mut multipliers = cancelling_multipliers(ctx, a, b, stride)?;
        for multiplier in &mut multipliers {
            *multiplier = bigint::mul(ctx, multiplier, &rest_of_scale)?;
        }
        Ok(Division::Short(Step::exact(multipliers, &divisor, gap % stride, stride)))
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
        let mut members = vec![self.copy(ctx)?];
        members.extend((!second.is_zero()).then(|| second.copy(ctx)).transpose()?);
        Self::complete_chain(ctx, &mut members, |member| member).map(|()| members)
    }

    /// Appends the members that follow the first two, in a type that `view` reads.
    pub fn complete_chain<T: From<Self>>(
        ctx: &Context,
        members: &mut Vec<T>,
        view: impl Fn(&T) -> &Self,
    ) -> Result<()> {
        let (mut recurrence, mut held) = (Recurrence::default(), ctx.hold("the chain", 0.0)?);
        while let [.., a, b] = &members[..]
            && !view(a).is_zero()
            && view(b).degree() > 0
        {
            let member = recurrence.next(ctx, view(a), view(b))?;
            if member.is_zero() {
                break;
            }
            held.add(member.bytes())?;
            members.push(member.into());
        }
        Ok(())
    }

    /// Y₁ = 1, Y₂, …, which follow the members' recurrence from Y₀ = 0. There is one more than there are divisions,
    /// the last exact one included. `second` is zero or has the lower degree.
    pub fn cofactors(&self, ctx: &Context, second: &Self) -> Result<Vec<Self>> {
        let (mut a, mut b) = (self.copy(ctx)?, second.copy(ctx)?);
        let (mut cofactors, mut recurrence) = (vec![Self::ZERO, Self::constant(1)], Recurrence::default());
        let (mut scratch, mut held) = (Scratch::default(), ctx.hold("the chain", 0.0)?);
        while let [.., earlier, later] = &cofactors[..]
            && !b.is_zero()
        {
            let _pair = ctx.hold("the chain", 2.0 * (a.bytes() + b.bytes() + later.bytes()))?;
            let division = recurrence.divide(ctx, &a, &b)?;
            let end = later.degree() + a.degree() - b.degree() + 1;
            let next = match &division {
                Division::Short(step) => step.apply(ctx, [earlier, later], end, &mut scratch)?,
                Division::Long { divisor } => {
                    scratch.forget();
                    let (scale, quotient, _) = a.pseudo_div_rem(ctx, &b)?;
                    let product = quotient.mul(ctx, later)?;
                    let _made = ctx.hold("the chain", product.bytes() + quotient.bytes())?;
                    product.minus(earlier.scaled(ctx, &scale)?).divided(ctx, divisor)?
                }
            };
            held.add(next.bytes())?;
            cofactors.push(next);
            let c = recurrence.member(ctx, division, &a, &b)?;
            (a, b) = (b, c);
        }
        cofactors.remove(0);
        Ok(cofactors)
    }

    /// (s, Q, r) with s·`self` = Q·`divisor` + R as in [`Self::pseudo_div_rem`], where r is R's coefficient of x^`power`.
    /// Only the terms that bear on those are read. `power` is at most the degree of each polynomial.
    pub fn leading_division(
        &self,
        ctx: &Context,
        divisor: &Self,
        power: usize,
    ) -> Result<(BigInt, Self, BigInt)> {
        let cut = power.saturating_sub(self.degree().saturating_sub(divisor.degree()));
        let top = |poly: &Self| Self::gather(ctx, poly.coeffs()[cut..].iter().cloned());
        let (scale, quotient, remainder) = top(self)?.pseudo_div_rem(ctx, &top(divisor)?)?;
        Ok((scale, quotient, remainder.coeff(power - cut).clone()))
    }
}
