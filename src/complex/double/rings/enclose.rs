//! Values on a ring with proved errors.
//!
//! Let B = Σ|bₖ|, L = n/2 + 33 and x = L·|s| ≤ 3. Up to order 32, the m-th Taylor coefficient of g is at most B·Lᵐ/m!, and
//! |1 + s| to any power met here is under E = 21. So Taylor's remainder after 32 terms is under E·B·x³²/32!.
//!
//! The first 16 coefficients are found in pairs of doubles. Each meets under 2⁷ operations with λ < 2¹⁰, and 23 roots of
//! unity, so with the bₖ's own errors it keeps 77 bits of its bound. The others meet under 2⁸ roundings in doubles, and
//! their terms sum to under E·B·x¹⁶/16!. The point s errs by under 2¹³·U², and g′ is under E·B·L.
//!
//! The slope comes from the high parts. They and Horner's rule err by under 2¹¹·U of E·B·L, which covers its remainder too.
//! Within |z|/4n of the point, x < 3.2, so |g″|/2 is under 13·B·L².

use super::pair::Pair;
use super::transform::Transform;
use super::{Member, Rings};
use crate::complex::double::certify::{Ball, Enclosure, certify};
use crate::complex::number::{Complex, IM, Octet, RE, octet};
use crate::context::Context;
use crate::error::Result;
use crate::float::{U, pow2};
use crate::simd::{LANES, Lanes, kernel};

const VECTORS: usize = 4;
const PRECISE_VECTORS: usize = 2;

/// A ring with this many points is worth its transforms.
const LEAST_POINTS: usize = 1300;

const GROWTH: f64 = 21.0;
const FACTORIAL_16: f64 = 2.09e13;
const FACTORIAL_32: f64 = 2.63e35;

/// Horner's rule at eight points, between two transforms.
#[derive(Default)]
struct Partial {
    z: Octet,
    /// σ·ω⁻ʲ, which is ds/dz.
    turn: Octet,
    y: [Octet; 2],
    value: [Octet; 2],
    slope: Octet,
}

impl Rings<'_> {
    /// Sets the balls that can be proved for the points on crowded rings.
    pub fn prove(mut self, ctx: &Context, points: &[[f64; 2]], balls: &mut [Option<Ball>]) -> Result<()> {
        self.tables.clear();
        let mut transform = std::mem::take(&mut self.transform);
        for (ring, members) in self.sort(ctx, points)?.into_iter().filter(|ring| ring.1.len() >= LEAST_POINTS)
        {
            let Some((coeffs, size)) = self.coeffs(ctx, ring)? else { continue };
            let (sigma, groups) = (self.sigma(ring), members.chunks(LANES));
            let start = |group| ctx.tick().map(|()| start(&self, points, group, sigma));
            let mut partials = groups.clone().map(start).collect::<Result<Vec<_>>>()?;
            for vector in (0..VECTORS).rev() {
                (transform.first_order, transform.is_precise) = (vector * LANES, vector < PRECISE_VECTORS);
                transform.run(ctx, &self.roots, &coeffs, self.unit())?;
                for (group, partial) in groups.clone().zip(&mut partials) {
                    ctx.tick()?;
                    advance(partial, &transform, group);
                }
            }
            for (group, partial) in groups.zip(&partials) {
                ctx.tick()?;
                finish(&self, partial, group, [sigma, size], balls);
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn load<V: Lanes>([high, low]: [Octet; 2]) -> Pair<V> {
    Pair { high: Complex::load(high), low: Complex::load(low) }
}

kernel! {
    fn start(rings: &'a Rings<'a>, points: &'a [[f64; 2]], group: &'a [Member], sigma: f64) -> Partial {
        let members: [Member; LANES] = std::array::from_fn(|lane| group[lane.min(group.len() - 1)]);
        let z = octet(&members.map(|member| points[member.0]));
        let roots = [0, 1].map(|part| octet(&members.map(|member| rings.root(member.1)[part])));
        let turn = load::<V>(roots).conj().scaled(V::splat(sigma));
        let s = turn.times(load([z, Octet::default()])).plus(Pair::splat([[-1.0, 0.0], [0.0; 2]]));
        let y = s.normalized().scaled(V::splat(rings.unit()));
        Partial { z, turn: turn.high.to_octet(), y: [y.high.to_octet(), y.low.to_octet()], ..Partial::default() }
    }
}

kernel! {
    fn advance(partial: &'a mut Partial, transform: &'a Transform, group: &'a [Member]) {
        let mut coeffs = [[Octet::default(); 2]; LANES];
        for (lane, member) in group.iter().enumerate() {
            for (part, block) in transform.entry(member.1).iter().enumerate() {
                for (coeff, &x) in coeffs.iter_mut().zip(&block.0) {
                    coeff[part / 2][part % 2][lane] = x;
                }
            }
        }
        let (y, mut value, mut slope) = (load::<V>(partial.y), load::<V>(partial.value), Complex::load(partial.slope));
        for &coeff in coeffs.iter().rev() {
            slope = slope.mul_add(y.high, value.high);
            value = value.times(y).plus(load(coeff));
        }
        (partial.value, partial.slope) = ([value.high.to_octet(), value.low.to_octet()], slope.to_octet());
    }
}

kernel! {
    fn finish(rings: &'a Rings<'a>, partial: &'a Partial, group: &'a [Member], scales: [f64; 2], balls: &'a mut [Option<Ball>]) {
        let (n, [sigma, size]) = (rings.terms.degree(), scales);
        let (spread, over) = (n as f64 / 2.0 + 33.0, V::splat(1.0 / size));
        let x = Complex::<V>::load(partial.y[0]).norm().sqrt() * V::splat(spread / rings.unit() * (1.0 + pow2(-20)));
        let mut power = x;
        for _ in 0..4 {
            power = power * power;
        }
        let tails = power.mul_add(V::splat(1.0 / FACTORIAL_32), V::splat(pow2(8) * U / FACTORIAL_16)) * power;
        let value = load::<V>(partial.value).normalized().high.scaled(over);
        let error = (tails + V::splat(pow2(-76) + pow2(13) * U * U * spread)) * V::splat(GROWTH);
        let known = Enclosure {
            value,
            value_error: value.taxicab().mul_add(V::splat(3.0 * U), error),
            slope: Complex::load(partial.slope).times(Complex::load(partial.turn)).scaled(over * V::splat(rings.unit())),
            slope_error: V::splat(pow2(12) * U * GROWTH * spread * sigma),
            curvature: V::splat(13.0 * (spread * sigma) * (spread * sigma)),
        };
        let (certificates, is_inside) = (certify(Complex::load(partial.z), &known, n), V::splat(3.0).greater(x));
        for (lane, member) in group.iter().enumerate().filter(|(lane, _)| is_inside >> lane & 1 == 1) {
            balls[member.0] = certificates.ball(rings.terms, lane, [RE, IM].map(|part| partial.z[part][lane]));
        }
    }
}
