//! The signs of a remainder sequence from its quotients, in O(n) operations on doubles.
//!
//! The monic members obey Mₖ₋₁ = Qₖ·Mₖ + γₖ·Mₖ₊₁. From the last member up, only the ratio of two neighbours is kept,
//! as in a continued fraction. Each step then uses that ratio once, so its ball grows only as the true ratio's
//! sensitivity does. That stays small for orthogonal polynomials, whose values by Horner's rule cancel O(n) bits.

use super::Rounded;
use super::ball::Ball;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{IntPoly, Poly};
use crate::sign::sign_of;

/// The recurrence stops where three members in a row span more degrees than this. Sparse members are cheaper to
/// evaluate than their long quotients.
const MOST_SPAN: usize = 48;

/// If cancellation leaves γ fewer bits than this, the division is done again exactly.
const LEAST_BITS: i64 = 28;

/// The divisions of a chain in which the last member divides the one before, from the last up.
#[derive(Debug, Default)]
pub(in crate::chain) struct Quotients {
    links: Vec<Link>,
    /// The coefficients of each Q in turn, descending, without the leading 1.
    coeffs: Vec<Ball>,
}

#[derive(Debug)]
struct Link {
    gamma: Ball,
    /// Of Q.
    degree: usize,
    /// The sign of the dividend's lead over that of the last member.
    lead_sign: i8,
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
            let lead_sign = sign_of(a.lead()) * sign_of(members[len - 1].numer().lead());
            all.links.push(Link { gamma, degree: gap, lead_sign });
        }
        Ok(all)
    }

    pub fn bytes(&self) -> f64 {
        (size_of_val(&self.links[..]) + size_of_val(&self.coeffs[..])) as f64
    }

    /// Writes those signs at x that it can prove, given that of the last member, which ends the list.
    #[inline]
    pub fn signs(&self, x: Rounded, signs: &mut [i8]) {
        let Some((&mut mut sign, signs)) = signs.split_last_mut() else { return };
        let (x, mut coeffs) = (Ball::from(x), self.coeffs.iter());
        let mut steps = self.links.iter().zip(signs.iter_mut().rev()).map(|(link, slot)| {
            let mut own = coeffs.by_ref().take(link.degree);
            let quotient = own.next().map_or(Ball::exact(1.0), |&c| x + c);
            (own.fold(quotient, |value, &c| value.mul_add(x, c)), link, slot)
        });
        // `ratio` is Mₖ₊₁/Mₖ, and `sign` goes with Mₖ.
        let mut ratio = Ball::exact(0.0);
        while let Some((quotient, link, slot)) = steps.next() {
            let previous = ratio.mul_add(link.gamma, quotient);
            if let Some(inverse) = previous.recip() {
                (ratio, sign) = (inverse, sign * previous.likely_sign());
                *slot = sign * link.lead_sign;
                continue;
            }
            // Mₖ₋₁ may vanish, so Mₖ₋₂ is taken over Mₖ too.
            *slot = previous.sign().map_or(*slot, |own| sign * own * link.lead_sign);
            let Some((quotient, link, slot)) = steps.next() else { return };
            let earlier = previous.mul_add(quotient, link.gamma);
            let Some(inverse) = earlier.recip() else { return };
            (ratio, sign) = (previous * inverse, sign * earlier.likely_sign());
            *slot = sign * link.lead_sign;
        }
    }
}

/// The coefficient `i` places below the lead, over the lead.
fn below_lead(poly: &IntPoly, i: usize) -> Ball {
    Rounded::ratio(poly.coeff(poly.degree().wrapping_sub(i)), poly.lead()).into()
}
