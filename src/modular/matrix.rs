//! Square matrices over a [`Field`] in which a whole column of products sums exactly.

use super::Field;
use crate::context::Context;
use crate::simd::{Block, LANES, kernel};

pub(crate) struct FieldMatrix {
    size: usize,
    blocks: Vec<Block>,
}

impl FieldMatrix {
    /// Whether one of this size takes a small share of the memory limit.
    pub fn fits(ctx: &Context, size: usize) -> bool {
        32.0 * (size as f64).powi(2) < ctx.spare_memory()
    }

    pub fn new(size: usize) -> Self {
        Self { size, blocks: vec![Block::ZERO; size * size.div_ceil(LANES)] }
    }

    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [f64] {
        let stride = self.size.next_multiple_of(LANES);
        &mut Block::flatten_mut(&mut self.blocks)[i * stride..][..self.size]
    }

    /// The sum of the first rows, each times its weight.
    pub fn combine_rows(&self, field: Field, weights: &[f64]) -> Vec<f64> {
        debug_assert!(field.sums_exactly(self.size));
        let mut sum = combine_rows(field, &self.blocks, self.size.div_ceil(LANES), weights);
        sum.truncate(self.size);
        sum
    }
}

kernel! {
    fn combine_rows(field: Field, blocks: &'a [Block], width: usize, weights: &'a [f64]) -> Vec<f64> {
        let mut sums = vec![0.0; (width + 1) * LANES];
        let vectors = &mut sums.as_chunks_mut::<LANES>().0[..width];
        let (fours, rest) = weights.as_chunks::<4>();
        for (weights, rows) in fours.iter().zip(blocks.chunks_exact(4 * width)) {
            for (j, sum) in vectors.iter_mut().enumerate() {
                let mut total = V::from_array(*sum);
                for (k, &weight) in weights.iter().enumerate() {
                    total = V::splat(weight).mul_add(V::from_array(rows[k * width + j].0), total);
                }
                *sum = total.to_array();
            }
        }
        for (&weight, row) in rest.iter().zip(blocks[4 * width * fours.len()..].chunks_exact(width)) {
            for (sum, entry) in vectors.iter_mut().zip(row) {
                *sum = V::splat(weight).mul_add(V::from_array(entry.0), V::from_array(*sum)).to_array();
            }
        }
        for sum in vectors {
            *sum = field.wide::<V>().reduce(V::from_array(*sum)).to_array();
        }
        sums
    }
}
