//! Values of a polynomial at many residues, and its roots modulo a small prime by trying every residue.

use super::Field;
use crate::context::Context;
use crate::error::Result;
use crate::simd::{LANES, kernel};

/// This many vectors of points take their steps in turn, so that none waits for its own last result.
const CHAINS: usize = 4;
const GROUP: usize = CHAINS * LANES;

/// The most coefficients between two checks of the context.
const STRETCH: usize = 1 << 14;

impl Field {
    /// The values at reduced residues, by Horner's rule.
    pub fn values(self, ctx: &Context, poly: &[f64], points: &[f64]) -> Result<Vec<f64>> {
        let mut values = Vec::with_capacity(points.len());
        for points in points.chunks(GROUP) {
            let (mut padded, mut sums) = ([0.0; GROUP], [0.0; GROUP]);
            padded[..points.len()].copy_from_slice(points);
            for stretch in poly.rchunks(STRETCH) {
                ctx.pass_over(512 * stretch.len() as u64)?;
                horner(self, stretch, &padded, &mut sums);
            }
            values.extend_from_slice(&sums[..points.len()]);
        }
        Ok(values)
    }

    /// The distinct roots, as reduced residues, for a prime below 2²⁵.
    pub fn roots(self, ctx: &Context, poly: &[f64]) -> Result<Vec<f64>> {
        let (p, mut roots) = (self.modulus() as i32, Vec::new());
        let folded = (poly.len() > p as usize).then(|| self.folded(poly));
        for first in (-(p / 2)..=p / 2).step_by(STRETCH) {
            let points: Vec<_> = (first..=p / 2).take(STRETCH).map(f64::from).collect();
            let values = self.values(ctx, folded.as_deref().unwrap_or(poly), &points)?;
            roots.extend(points.into_iter().zip(values).filter(|&(_, value)| value == 0.0).map(|(x, _)| x));
        }
        Ok(roots)
    }

    /// The remainder by xᵖ − x, which has the same values. Each sum is under the length plus p, so it is exact.
    fn folded(self, poly: &[f64]) -> Vec<f64> {
        let (low, high) = poly.split_at(self.modulus() as usize);
        let mut sums = low.to_vec();
        for chunk in high.chunks(low.len() - 1) {
            sums[1..].iter_mut().zip(chunk).for_each(|(sum, c)| *sum += c);
        }
        self.reduced(sums)
    }
}

kernel! {
    /// Takes the coefficients into the sums, from the last down.
    fn horner(field: Field, coeffs: &'a [f64], points: &'a [f64; GROUP], sums: &'a mut [f64; GROUP]) {
        let (wide, mut chains) = (field.wide::<V>(), [[V::splat(0.0); 2]; CHAINS]);
        for (k, chain) in chains.iter_mut().enumerate() {
            *chain = [V::load(&sums[k * LANES..]), V::load(&points[k * LANES..])];
        }
        if field.sums_exactly(1) {
            for &c in coeffs.iter().rev() {
                for [sum, x] in &mut chains {
                    *sum = wide.reduce(sum.mul_add(*x, V::splat(c)));
                }
            }
        } else {
            for &c in coeffs.iter().rev() {
                for [sum, x] in &mut chains {
                    *sum = wide.reduce(wide.mul(*sum, *x) + V::splat(c));
                }
            }
        }
        for (k, [sum, _]) in chains.into_iter().enumerate() {
            sum.store(&mut sums[k * LANES..]);
        }
    }
}
