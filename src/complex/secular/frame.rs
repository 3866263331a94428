//! Local coordinates, in which doubles hold the differences between a few nodes and all the other sites.
//!
//! The first frame is centred on 0. Nodes that it cannot tell from a neighbour get a smaller one, centred on one of
//! them, and so on. Each frame costs one pass over the sites.

use super::sites::{OFFSET_BITS, Sites};
use crate::complex::number::{Complex, IM, Octet, Point, RE, Rough, octet};
use crate::context::Context;
use crate::error::Result;
use crate::float::{exponent, pow2};
use crate::simd::{LANES, kernel};

/// A site this many bits larger than a frame is at the same distance from all of it.
pub(super) const FAR_BITS: i64 = 100;

/// A node this many bits smaller than a frame needs a frame of its own.
const DEPTH_BITS: i64 = 60;

/// A node is too near its neighbour if its divisor would have fewer correct bits than this.
const DIVISOR_BITS: i64 = 16;

/// Coordinates in which z is (z − `centre`)/2^`scale`. Those of the members are under 3 in size.
pub(super) struct Frame {
    pub centre: Point,
    pub scale: i64,
    pub members: Vec<usize>,
}

/// How a node lies among the other sites.
#[derive(Clone, Copy)]
pub(super) struct Geometry {
    /// The lead times the product of the node's differences from them.
    pub divisor: Rough,
    /// A bound on the relative errors of that product and of each difference, if it is under 2⁻¹⁰.
    pub slack: f64,
    /// None is within 2 to this power.
    pub distance: i64,
}

/// The frames and each node's geometry, or else nodes that coincide with other sites.
type Survey = std::result::Result<(Vec<Frame>, Vec<Geometry>), Vec<usize>>;

impl Sites<'_> {
    /// The difference between coordinates u and v errs by 2⁻⁴⁴·(|u| + |v|) ≤ 2⁻⁴⁴·(2|u| + |u − v|). That is at most
    /// 2⁻⁴⁴·(1 + 2|u|/d) of itself, where d is the least distance from u. The slack is twice the sum of n of these,
    /// which covers their products and the roundings.
    pub(super) fn survey(&mut self, ctx: &Context) -> Result<Survey> {
        let (sites, n) = (self.all(), self.degree() as f64);
        let lead = self.refiner.poly.coeff_point(self.degree()).rough();
        let least_ratio = (n * pow2(DIVISOR_BITS + 2 - OFFSET_BITS)).min(pow2(-4));
        let mut geometry = vec![Geometry { divisor: lead, slack: 1.0, distance: 0 }; self.nodes.len()];
        let (mut frames, mut coincident) = (Vec::new(), Vec::new());
        let mut pending = vec![(Point::ZERO, (0..self.nodes.len()).collect::<Vec<_>>())];
        while let Some((centre, group)) = pending.pop() {
            let (rough, mut offsets) = (centre.rough(), Vec::with_capacity(sites.len()));
            for &site in &sites {
                ctx.tick()?;
                offsets.push(self.offset(ctx, site, &centre, rough)?);
            }
            if offsets.iter().filter(|offset| offset.is_zero()).count() > 1 {
                coincident.extend(group.iter().filter(|&&i| offsets[i].is_zero()));
                continue;
            }
            let nearest =
                offsets.iter().filter(|offset| !offset.is_zero()).map(|offset| offset.exponent).min();
            let scale = group
                .iter()
                .map(|&i| offsets[i].exponent)
                .fold(nearest.unwrap_or(i64::MAX).min(rough.exponent), i64::max);
            let (mut near, mut places, mut far) = (Vec::with_capacity(sites.len()), Vec::new(), lead);
            for offset in &offsets {
                places.push(near.len());
                match offset.exponent > scale + FAR_BITS {
                    true => far = far.times(Rough::ZERO.minus(*offset)),
                    false => near.push(offset.over_pow2(scale)),
                }
            }
            let (mut members, mut deep, mut crowded) = (Vec::new(), Vec::new(), Vec::new());
            for chunk in group.chunks(LANES) {
                ctx.check()?;
                let own: Vec<_> = chunk.iter().map(|&i| places[i]).collect();
                let found = products(&near, &own);
                for (lane, &i) in chunk.iter().enumerate() {
                    let (size, distance) = (offsets[i].size_over_pow2(scale), found.least_norm[lane].sqrt());
                    let is_clear_centre = offsets[i].is_zero() && distance >= pow2(-DEPTH_BITS);
                    if size < pow2(-DEPTH_BITS) && !is_clear_centre {
                        deep.push(i);
                    } else if distance < least_ratio * size {
                        crowded.push(i);
                    } else {
                        let bits = found.bits[lane] as i64 + scale * (near.len() as i64 - 1);
                        let product = Rough::new([RE, IM].map(|part| found.product[part][lane]), bits);
                        geometry[i] = Geometry {
                            divisor: far.times(product),
                            slack: n * pow2(1 - OFFSET_BITS) * (1.0 + 2.0 * size / distance),
                            distance: scale + exponent(0.99 * distance),
                        };
                        members.push(i);
                    }
                }
            }
            while let Some(&first) = crowded.first() {
                ctx.check()?;
                let reach = 4.0 * least_ratio * offsets[first].size_over_pow2(scale);
                let is_near =
                    |i: &mut usize| offsets[*i].minus(offsets[first]).size_over_pow2(scale) <= reach;
                pending.push((self.nodes[first].at.clone(), crowded.extract_if(.., is_near).collect()));
            }
            pending.extend((!deep.is_empty()).then(|| (centre.clone(), deep)));
            frames.extend((!members.is_empty()).then_some(Frame { centre, scale, members }));
        }
        Ok(if coincident.is_empty() { Ok((frames, geometry)) } else { Err(coincident) })
    }
}

/// For up to eight of some points: the product of the differences from the others, and the least of their norms.
struct Products {
    /// It is to be multiplied by 2^`bits`.
    product: Octet,
    bits: [f64; LANES],
    /// It is at most that of a far site.
    least_norm: [f64; LANES],
}

/// The points at up to eight places, and those places as doubles.
#[inline(always)]
pub(super) fn gather(points: &[[f64; 2]], places: &[usize]) -> (Octet, [f64; LANES]) {
    let places: [usize; LANES] = std::array::from_fn(|lane| places[lane.min(places.len() - 1)]);
    (octet(&places.map(|place| points[place])), places.map(|place| place as f64))
}

kernel! {
    /// A member's differences are from 2⁻⁹⁰ to 2¹⁰³ in size, so its product stays between 2⁻⁵⁰⁰ and 2⁵⁰⁰.
    fn products(points: &'a [[f64; 2]], places: &'a [usize]) -> Products {
        const STEP: i64 = 250;
        let (z, places) = gather(points, places);
        let (z, mut away) = (Complex::<V>::load(z), V::from_array(places));
        let (zero, one, high, low) = (V::splat(0.0), V::splat(1.0), V::splat(pow2(STEP)), V::splat(pow2(-STEP)));
        let (mut product, mut steps) = (Complex::splat([1.0, 0.0]), zero);
        let mut least_norm = V::splat(pow2(2 * FAR_BITS));
        for pair in points.chunks(2) {
            let mut factor = Complex::splat([1.0, 0.0]);
            for &point in pair {
                let difference = z.minus(Complex::splat(point));
                least_norm = away.abs().if_greater(zero, difference.norm().min(least_norm), least_norm);
                factor = factor.times(Complex { re: away.abs().if_greater(zero, difference.re, one), ..difference });
                away = away - one;
            }
            product = product.times(factor);
            let size = product.taxicab();
            product = product.scaled(size.if_greater(high, low, low.if_greater(size, high, one)));
            steps = size.if_greater(high, steps + one, low.if_greater(size, steps - one, steps));
        }
        let bits = (steps * V::splat(STEP as f64)).to_array();
        Products { product: product.to_octet(), bits, least_norm: least_norm.to_array() }
    }
}
