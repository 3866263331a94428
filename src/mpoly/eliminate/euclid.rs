//! The subresultants of two polynomials in one letter, modulo a prime in each lane, with no inversion.
//!
//! Let A be a multiple of the member of degree d, whose principal coefficient is s. Let B be the next, of degree e,
//! and δ = d − e. Then (Ducos 2000)
//!
//! ```text
//! Sₑ = (lead(B)/s)^(δ−1)·B,     Sₑ₋₁ = prem(A, −B)/(s^δ·lead(A)).
//! ```
//!
//! Only the pseudo-remainders are computed in full. Each member is one of them times a fraction.
//!
//! The lanes keep in step. Where a lead vanishes in all of them the degree drops, and where it vanishes in only some
//! those lanes are given up.

use super::Place;
use super::lanes::{get, nonzero, pow, put};
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Products, Wide};
use crate::simd::{Block, LANES, Lanes};

#[derive(Clone, Copy)]
struct Fraction<V> {
    numer: V,
    denom: V,
}

impl<V: Lanes> Fraction<V> {
    #[inline(always)]
    fn whole(numer: V) -> Self {
        Self { numer, denom: V::splat(1.0) }
    }

    #[inline(always)]
    fn times(self, field: Wide<V>, other: Self) -> Self {
        Self { numer: field.mul(self.numer, other.numer), denom: field.mul(self.denom, other.denom) }
    }

    #[inline(always)]
    fn scaled(self, field: Wide<V>, factor: V) -> Self {
        Self { numer: field.mul(self.numer, factor), ..self }
    }

    #[inline(always)]
    fn recip(self) -> Self {
        Self { numer: self.denom, denom: self.numer }
    }

    #[inline(always)]
    fn pow(self, field: Wide<V>, exponent: usize) -> Self {
        Self { numer: pow(field, self.numer, exponent), denom: pow(field, self.denom, exponent) }
    }
}

/// The values of the wanted coefficients, as fractions. Those of one coefficient lie together.
pub(super) struct Values {
    /// Ascending.
    pub wanted: Vec<Place>,
    pub points: usize,
    /// They start as 0 over 1.
    pub numers: Vec<Block>,
    pub denoms: Vec<Block>,
    /// A bit for each lane that has not been given up.
    pub usable: u8,
}

impl Values {
    /// Keeps what is wanted of the subresultant with this index. `left` counts the places not yet passed.
    #[inline(always)]
    fn record<V: Lanes>(
        &mut self,
        field: Wide<V>,
        (point, left): (usize, &mut usize),
        index: usize,
        (scale, coeffs): (Fraction<V>, &[Block]),
    ) {
        while *left > 0 && self.wanted[*left - 1].index >= index {
            *left -= 1;
            let place = self.wanted[*left];
            if place.index == index && place.power < coeffs.len() {
                self.numers[*left * self.points + point] =
                    put(field.mul(scale.numer, get(&coeffs[place.power])));
                self.denoms[*left * self.points + point] = put(scale.denom);
            }
        }
    }

    /// Fills in the values at one point. `a` is no shorter than `b`, and both are overwritten.
    #[inline(always)]
    pub fn fill<V: Lanes>(
        &mut self,
        ctx: &Context,
        field: Wide<V>,
        point: usize,
        [mut a, mut b]: [&mut [Block]; 2],
    ) -> Result<()> {
        let (mut left, one) = (self.wanted.len(), Block([1.0; LANES]));
        let mut principal = Fraction::whole(pow(field, get::<V>(&b[b.len() - 1]), a.len() - b.len()));
        if b.len() == 1 {
            self.record(field, (point, &mut left), 0, (principal, &[one]));
            return Ok(());
        }
        self.usable &= nonzero::<V>(get(&a[a.len() - 1])) & nonzero::<V>(get(&b[b.len() - 1]));
        let mut scale = Fraction::whole(V::splat(1.0));
        while b.len() > 1 && left > 0 {
            pseudo_remainder(ctx, field, a, b)?;
            let mut len = b.len() - 1;
            while len > 0 && nonzero::<V>(get(&a[len - 1])) & self.usable == 0 {
                len -= 1;
            }
            if len == 0 {
                break;
            }
            (a, b) = (b, &mut a[..len]);
            let (lead, gap) = (get::<V>(&b[len - 1]), a.len() - len - 1);
            self.usable &= nonzero(lead);
            self.record(field, (point, &mut left), a.len() - 2, (scale, b));
            let ratio = scale.times(field, principal.recip());
            let (mut regular, mut next) = (scale, scale.times(field, ratio));
            if gap > 0 {
                let power = ratio.pow(field, gap);
                regular = scale.times(field, power).scaled(field, pow(field, lead, gap));
                next = next.times(field, power);
                self.record(field, (point, &mut left), len - 1, (regular, b));
            }
            principal = regular.scaled(field, lead);
            scale = next.recip().scaled(field, get(&a[a.len() - 1])).recip();
        }
        Ok(())
    }
}

/// Leaves prem(A, −B) in the low places of A.
///
/// A sum of three products of factors under 0.6p is less than one of eight reduced residues, so [`Products`] holds it.
#[inline(always)]
fn pseudo_remainder<V: Lanes>(ctx: &Context, field: Wide<V>, a: &mut [Block], b: &[Block]) -> Result<()> {
    let (zero, degree) = (V::splat(0.0), b.len() - 1);
    let (lead, bits) = (zero - get(&b[degree]), 64 * degree as u64);
    if a.len() == b.len() + 1 {
        // Two steps in one pass.
        ctx.pass_over(bits)?;
        let top: V = get(&a[degree + 1]);
        let (square, linear) = (field.mul(lead, lead), field.mul(lead, top));
        let constant =
            Products::new(zero).plus(lead, get(&a[degree])).plus(top, get(&b[degree - 1])).reduced(field);
        let mut below = zero;
        for (x, y) in a.iter_mut().zip(&b[..degree]) {
            let y: V = get(y);
            *x = put(Products::new(zero)
                .plus(square, get(x))
                .plus(linear, below)
                .plus(constant, y)
                .reduced(field));
            below = y;
        }
        return Ok(());
    }
    // A coefficient takes the factors of all the earlier steps when the divisor first reaches it.
    let mut missed = V::splat(1.0);
    for shift in (0..a.len() - degree).rev() {
        ctx.pass_over(bits)?;
        a[shift] = put(field.mul(get(&a[shift]), missed));
        let top: V = get(&a[shift + degree]);
        for (x, y) in a[shift..].iter_mut().zip(&b[..degree]) {
            *x = put(Products::new(zero).plus(lead, get(x)).plus(top, get(y)).reduced(field));
        }
        missed = field.mul(missed, lead);
    }
    Ok(())
}
