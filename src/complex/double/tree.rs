//! Aberth's sums over many points by a tree code (Barnes and Hut, 1986). All of this is guesswork: the iteration needs
//! the sums to only a few digits.

use super::aberth::repulsion;
use crate::complex::number::{Complex, IM, RE, octet};
use crate::context::Context;
use crate::error::Result;
use crate::simd::{LANES, Lanes, kernel};

const LEAF_POINTS: usize = 32;
const ORDERS: usize = 10;

/// A cell acts through its moments on points this many radii from its centre.
const SEPARATION: f64 = 2.0;

struct Cell {
    points: std::ops::Range<usize>,
    /// The index of the first cell that is not within this one. Its children follow it directly.
    end: usize,
    centre: [f64; 2],
    radius: f64,
    /// Σ ((w − centre)/radius)ᵐ over its points.
    moments: [[f64; 2]; ORDERS],
}

pub(super) struct Tree(Vec<Cell>);

impl Tree {
    /// Halves the points along their longer extent, again and again. That reorders them, with their flags.
    pub fn new(ctx: &Context, points: &mut [[f64; 2]], flags: &mut [bool]) -> Result<Self> {
        let mut items: Vec<_> = points.iter().copied().zip(flags.iter().copied()).collect();
        let (mut cells, mut pending) = (Vec::new(), Vec::new());
        pending.push(0..items.len());
        while let Some(span) = pending.pop() {
            ctx.pass_over(1024 * span.len() as u64)?;
            let (mut lo, mut hi) = ([f64::MAX; 2], [f64::MIN; 2]);
            for (z, _) in &items[span.clone()] {
                for part in [RE, IM] {
                    lo[part] = if z[part] < lo[part] { z[part] } else { lo[part] };
                    hi[part] = if z[part] > hi[part] { z[part] } else { hi[part] };
                }
            }
            let [width, height] = [RE, IM].map(|part| hi[part] - lo[part]);
            if span.len() > LEAF_POINTS {
                let (part, half) = (usize::from(height > width), span.len() / 2);
                items[span.clone()].select_nth_unstable_by(half, |a, b| a.0[part].total_cmp(&b.0[part]));
                pending.extend([span.start + half..span.end, span.start..span.start + half]);
            }
            let centre = [RE, IM].map(|part| (lo[part] + hi[part]) / 2.0);
            let radius = (width * width + height * height).sqrt() / 2.0 + 1e-60;
            cells.push(Cell { points: span, end: 0, centre, radius, moments: [[0.0; 2]; ORDERS] });
        }
        for (i, (z, flag)) in items.into_iter().enumerate() {
            (points[i], flags[i]) = (z, flag);
        }
        for i in (0..cells.len()).rev() {
            ctx.pass_over(1024 * cells[i].points.len() as u64)?;
            cells[i].end =
                if cells[i].points.len() > LEAF_POINTS { cells[cells[i + 1].end].end } else { i + 1 };
            cells[i].moments = moments(&cells[i], points);
        }
        Ok(Self(cells))
    }

    /// Σ 1/(z − w) over the points other than z. Those that are near count where they now are.
    #[inline(always)]
    pub fn repulsion<V: Lanes>(&self, z: Complex<V>, points: &[[f64; 2]]) -> Complex<V> {
        let (mut sum, mut next) = (Complex::splat([0.0; 2]), 0);
        while let Some(cell) = self.0.get(next) {
            let (offset, reach) = (z.minus(Complex::splat(cell.centre)), SEPARATION * cell.radius);
            next += 1;
            if V::splat(reach * reach).greater(offset.norm()) == 0 {
                let inverse = offset.conj().scaled(V::splat(1.0) / offset.norm());
                let (ratio, mut series) = (inverse.scaled(V::splat(cell.radius)), Complex::splat([0.0; 2]));
                for &moment in cell.moments.iter().rev() {
                    series = series.mul_add(ratio, Complex::splat(moment));
                }
                (sum, next) = (series.mul_add(inverse, sum), cell.end);
            } else if cell.end == next {
                sum = sum.plus(repulsion(z, &points[cell.points.clone()]));
            }
        }
        sum
    }
}

kernel! {
    fn moments(cell: &'a Cell, points: &'a [[f64; 2]]) -> [[f64; 2]; ORDERS] {
        let mut sums = [Complex::<V>::splat([0.0; 2]); ORDERS];
        let lanes = V::from_array([0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
        for group in points[cell.points.clone()].chunks(LANES) {
            let offset = Complex::<V>::load(octet(group)).minus(Complex::splat(cell.centre)).scaled(V::splat(1.0 / cell.radius));
            let present = V::splat(group.len() as f64).if_greater(lanes, V::splat(1.0), V::splat(0.0));
            let mut power = Complex { re: present, im: V::splat(0.0) };
            for sum in &mut sums {
                (*sum, power) = (sum.plus(power), power.times(offset));
            }
        }
        let mut moments = [[0.0; 2]; ORDERS];
        for (moment, sum) in moments.iter_mut().zip(sums) {
            *moment = [sum.re.sum(), sum.im.sum()];
        }
        moments
    }
}
