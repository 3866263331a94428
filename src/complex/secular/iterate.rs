//! The secular equation in one frame, and Aberth's iteration on it.

use super::Weight;
use super::frame::{FAR_BITS, Frame, gather};
use super::sites::Sites;
use crate::complex::double::{padded_norm, reciprocals};
use crate::complex::number::{Complex, IM, NO_EXPONENT, Octet, RE, Rough};
use crate::context::Context;
use crate::error::Result;
use crate::float::pow2;
use crate::simd::{LANES, kernel};

/// Later sweeps gain less than a new equation does.
const MOST_SWEEPS: usize = 60;

/// The place of a node that is far.
const NOWHERE: usize = usize::MAX;

/// `constant` + Σ `weights[j]`/(z − `poles[j]`), over the node sites that are not far.
pub(super) struct Equation {
    poles: Vec<[f64; 2]>,
    weights: Vec<[f64; 2]>,
    constant: [f64; 2],
    /// For each node site, its place in those lists.
    places: Vec<usize>,
    /// The number of nodes, if the frame is centred on the real axis and they stand for their conjugates too.
    mirror: Option<usize>,
    /// Bounds on the weights' sizes in the frame's units, and on the far nodes' part of the sum s.
    bounds: Vec<f64>,
    far_crowding: f64,
}

impl Sites<'_> {
    pub(super) fn equation(&mut self, ctx: &Context, frame: &Frame, weights: &[Weight]) -> Result<Equation> {
        let rough = frame.centre.rough();
        let (mut poles, mut near, mut places, mut bounds) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let (mut constant, mut far_crowding) = (Rough::ONE, 0.0);
        for site in self.node_sites() {
            ctx.tick()?;
            let (offset, weight) = (self.offset(ctx, site, &frame.centre, rough)?, weights[site.index]);
            let value = if site.is_conj { weight.value.conj() } else { weight.value };
            if offset.exponent > frame.scale + FAR_BITS {
                constant = constant.minus(value.over(offset));
                far_crowding += weight.bound_over_pow2(offset.exponent);
                places.push(NOWHERE);
            } else {
                places.push(poles.len());
                poles.push(offset.over_pow2(frame.scale));
                near.push(value);
                bounds.push(weight.bound_over_pow2(frame.scale));
            }
        }
        // Any multiple has the same roots, and this one does not overflow.
        let top = near
            .iter()
            .map(|weight| weight.exponent - frame.scale)
            .fold(constant.exponent.max(NO_EXPONENT), i64::max);
        let weights = near.iter().map(|weight| weight.over_pow2(frame.scale + top)).collect();
        let mirror = (self.is_mirrored && frame.centre.0[IM].is_zero()).then_some(self.nodes.len());
        Ok(Equation {
            poles,
            weights,
            constant: constant.over_pow2(top),
            places,
            mirror,
            bounds,
            far_crowding,
        })
    }
}

impl Equation {
    /// The sum s for each of the frame's members. It errs by under 2⁻⁹ of itself where their slack is under 2⁻¹⁰.
    pub fn crowding(&self, ctx: &Context, members: &[usize]) -> Result<Vec<f64>> {
        let mut sums = Vec::with_capacity(members.len() + LANES);
        for chunk in members.chunks(LANES) {
            ctx.check()?;
            sums.extend(crowding(self, &chunk.iter().map(|&i| self.places[i]).collect::<Vec<_>>()));
        }
        Ok(sums)
    }

    /// Iterates some of the members, and returns the coordinates of those that moved. The other nodes stay still.
    pub fn solve(&self, ctx: &Context, open: &[usize]) -> Result<Vec<(usize, [f64; 2])>> {
        let (mut points, mut moving) = (self.poles.clone(), open.to_vec());
        for _ in 0..MOST_SWEEPS {
            let mut kept = 0;
            for start in (0..moving.len()).step_by(LANES) {
                ctx.check()?;
                let len = LANES.min(moving.len() - start);
                let own: [usize; LANES] =
                    std::array::from_fn(|lane| self.places[moving[start + lane.min(len - 1)]]);
                let ([re, im], mask) = step(self, &points, &own);
                for lane in 0..len {
                    let i = moving[start + lane];
                    points[own[lane]] = [re[lane], im[lane]];
                    if let Some(image) = self.mirror.map(|nodes| self.places[nodes + i]) {
                        points[image] = [re[lane], -im[lane]];
                    }
                    moving[kept] = i;
                    kept += usize::from(mask >> lane & 1);
                }
            }
            moving.truncate(kept);
        }
        let has_moved = |&(i, z): &(usize, [f64; 2])| z != self.poles[self.places[i]];
        Ok(open.iter().map(|&i| (i, points[self.places[i]])).filter(has_moved).collect())
    }
}

kernel! {
    fn crowding(equation: &'a Equation, places: &'a [usize]) -> [f64; LANES] {
        let (z, places) = gather(&equation.poles, places);
        let (z, mut away) = (Complex::<V>::load(z), V::from_array(places));
        let mut sum = V::splat(equation.far_crowding + pow2(-900));
        for (&pole, &bound) in equation.poles.iter().zip(&equation.bounds) {
            let term = V::splat(bound) / z.minus(Complex::splat(pole)).norm().sqrt();
            sum = away.abs().if_greater(V::splat(0.0), sum + term, sum);
            away = away - V::splat(1.0);
        }
        sum.to_array()
    }
}

kernel! {
    /// The next points, and a mask of those that need more steps.
    ///
    /// For the point z of node b, the pole at b is cleared: f = (z − b)·T + w, where T is the rest of the function.
    /// The polynomial is f times the product of (z − bⱼ) over the other nodes.
    fn step(equation: &'a Equation, points: &'a [[f64; 2]], places: &'a [usize]) -> (Octet, u8) {
        let (z, own) = gather(points, places);
        let (z, mut away) = (Complex::<V>::load(z), V::from_array(own));
        let (zero, nought) = (V::splat(0.0), Complex::<V>::splat([0.0; 2]));
        let (mut rest, mut decline, mut pull) = (Complex::splat(equation.constant), nought, nought);
        let mut noise = rest.taxicab();
        for ((&pole, &weight), &point) in equation.poles.iter().zip(&equation.weights).zip(points) {
            let (from_pole, from_point) = (z.minus(Complex::splat(pole)), z.minus(Complex::splat(point)));
            let [over_pole, over_point] = reciprocals(padded_norm(from_pole), padded_norm(from_point));
            let inverse = from_pole.conj().scaled(away.abs().if_greater(zero, over_pole, zero));
            let term = Complex::splat(weight).times(inverse);
            (rest, decline) = (rest.plus(term), term.mul_add(inverse, decline));
            pull = pull.plus(inverse.minus(from_point.conj().scaled(over_point)));
            noise = noise + term.taxicab();
            away = away - V::splat(1.0);
        }
        let moved = z.minus(Complex::load(gather(&equation.poles, places).0));
        let weight = Complex::<V>::load(gather(&equation.weights, places).0);
        let value = moved.mul_add(rest, weight);
        let denominator = value.mul_add(pull, rest.minus(moved.times(decline)));
        let over = V::splat(1.0) / denominator.taxicab();
        let change = value.scaled(over).over(denominator.scaled(over));
        let (next, noise) = (z.minus(change), noise * V::splat(pow2(-50)));
        // A step is taken if it stays in range, and neither its value nor its slope is lost in rounding errors.
        let value_noise = moved.taxicab().mul_add(noise, weight.taxicab() * V::splat(pow2(-50)));
        let is_sound = V::splat(pow2(FAR_BITS)).greater(next.taxicab())
            & value.taxicab().greater(value_noise)
            & denominator.taxicab().greater(noise);
        let ([mut re, mut im], before) = (next.to_octet(), z.to_octet());
        for lane in (0..LANES).filter(|lane| is_sound >> lane & 1 == 0) {
            (re[lane], im[lane]) = (before[RE][lane], before[IM][lane]);
        }
        ([re, im], is_sound & change.taxicab().greater(next.taxicab() * V::splat(pow2(-44))))
    }
}
