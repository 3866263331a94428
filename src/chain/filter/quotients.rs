//! The signs of a remainder sequence from its quotients, in O(n) operations on doubles.
//!
//! The monic members obey Mₖ₋₁ = Qₖ·Mₖ + γₖ·Mₖ₊₁. From the last member up, only the ratio of two neighbours is kept,
//! as in a continued fraction. Each step then uses that ratio once, so its ball grows only as the true ratio's
//! sensitivity does. That stays small for orthogonal polynomials, whose values by Horner's rule cancel O(n) bits.

use super::ball::{Ball, Rounded};
use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{IntPoly, Poly};

/// The recurrence stops where three members in a row span more degrees than this. Sparse members are cheaper to
/// evaluate than their long quotients.
const MOST_SPAN: usize = 48;

/// If cancellation leaves γ fewer bits than this, the division is done again exactly.
const LEAST_BITS: i64 = 28;

/// The divisions of a chain in which the last member divides the one before, from the last up.
#[derive(Debug, Default)]
pub(in crate::chain) struct Quotients {
    /// γ, and the degree of Q.
    links: Vec<(Ball, usize)>,
    /// The coefficients of each Q in turn, descending, without the leading 1.
    coeffs: Vec<Ball>,
}

impl Quotients {
    pub fn new(ctx: &Context, members: &[Poly]) -> Result<Self> {
        let len = members.len();
        let mut all = Self { links: Vec::with_capacity(len), coeffs: Vec::with_capacity(len + MOST_SPAN) };
        let mut divisor = [Ball::exact(0.0); MOST_SPAN];
        for k in (1..len).rev() {
            ctx.tick()?;
            let (a, b) = (members[k - 1].numer(), members[k].numer());
            let power = members.get(k + 1).map_or(b.degree(), |c| c.numer().degree());
            if a.degree() < b.degree() || a.degree() - power > MOST_SPAN {
                break;
            }
            // Long division of the leading terms leaves Q, and then the remainder down to its lead γ.
            let (gap, span, start) = (a.degree() - b.degree(), a.degree() - power, all.coeffs.len());
            all.coeffs.extend((1..=span).map(|i| below_lead(a, i)));
            divisor.iter_mut().zip(1..=span).for_each(|(c, i)| *c = below_lead(b, i));
            let (mut digit, rest) = (Ball::exact(1.0), &mut all.coeffs[start..]);
            for i in 0..=gap {
                rest[i..].iter_mut().zip(&divisor).for_each(|(c, &term)| *c = *c - digit * term);
                digit = rest.get(i).copied().unwrap_or(digit);
            }
            let mut gamma = if k + 1 < len { rest[span - 1] } else { Ball::exact(0.0) };
            all.coeffs.truncate(start + gap);

            if k + 1 < len && !gamma.is_good_to(LEAST_BITS) {
                let (scale, quotient, lead) = a.leading_division(ctx, b, power)?;
                gamma = Rounded::ratio(&lead, &bigint::mul(ctx, &scale, a.lead())?).into();
                all.coeffs[start..].iter_mut().zip(1..).for_each(|(c, i)| *c = below_lead(&quotient, i));
            }
            all.links.push((gamma, gap));
        }
        Ok(all)
    }

    pub fn bytes(&self) -> f64 {
        (size_of_val(&self.links[..]) + size_of_val(&self.coeffs[..])) as f64
    }

    /// Calls `found` with j and the sign at x of Mₖ over the last member, where k is j places before the last. It skips
    /// those that it cannot prove.
    #[inline]
    pub fn signs(&self, x: Rounded, mut found: impl FnMut(usize, i8)) {
        let (x, mut coeffs) = (Ball::from(x), &self.coeffs[..]);
        // A positive multiple of Mₖ and Mₖ₊₁ over the last member. One of them is exactly ±1.
        let (mut current, mut next) = (Ball::exact(1.0), Ball::exact(0.0));
        for (j, &(gamma, degree)) in self.links.iter().enumerate() {
            let own;
            (own, coeffs) = coeffs.split_at(degree);
            let quotient = own.split_first().map_or(Ball::exact(1.0), |(&first, rest)| {
                rest.iter().fold(x + first, |value, &c| value * x + c)
            });
            let previous = quotient * current + gamma * next;
            if let Some(sign) = previous.sign() {
                found(j + 1, sign);
            }
            (current, next) = if let Some((inverse, sign)) = previous.inverse_size() {
                (sign, current * inverse)
            } else if let Some((inverse, sign)) = current.inverse_size() {
                (previous * inverse, sign)
            } else {
                return;
            };
        }
    }
}

/// The coefficient `i` places below the lead, over the lead.
fn below_lead(poly: &IntPoly, i: usize) -> Ball {
    Rounded::ratio(poly.coeff(poly.degree().wrapping_sub(i)), poly.lead()).into()
}
