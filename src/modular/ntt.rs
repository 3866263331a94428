//! Products modulo a word prime by the number-theoretic transform (Pollard, 1971), in O(n·log n) operations.
//!
//! Node i of the recursion holds a polynomial modulo x²ᵐ − rᵢ², where rᵢ is a root of unity. It splits that
//! into the remainders modulo xᵐ − rᵢ (node 2i) and xᵐ + rᵢ (node 2i + 1). The recursion stops at m = 8, one
//! vector, so the transform needs no shuffles between lanes.
//!
//! Each rᵢ is reduced, so its modular product with y is at most p/2 + |y|/8 in modulus (see [`Wide::mul`]).
//! Every value stays under 2.3p in the forward transform, and under p in the inverse.

use super::Field;
use super::field::{Products, Wide};
use super::primes::TWO_ADICITY;
use crate::context::Context;
use crate::error::Result;
use crate::simd::{Block, LANES, Lanes, kernel};

/// The longest product of one transform.
pub(crate) const LONGEST: usize = 1 << TWO_ADICITY;

/// A node of this many vectors is finished within the first-level cache.
const LEAF: usize = 128;

/// About how many cycles a product with `len` coefficients takes.
pub(crate) fn cost(len: usize) -> f64 {
    let size = len.next_power_of_two();
    let share = if skips_a_quarter(len) { 0.8 } else { 1.0 };
    3000.0 + share * size as f64 * (3.0 + 0.9 * f64::from(size.ilog2()))
}

/// Whether three of the four nodes under the root determine a product of this length, and are worth keeping apart.
fn skips_a_quarter(len: usize) -> bool {
    len > LEAF * LANES && 4 * len <= 3 * len.next_power_of_two()
}

/// The product of two nonempty lists of reduced residues, which has at most [`LONGEST`] coefficients. A list's product
/// with itself takes one transform less.
pub(crate) fn product(ctx: &Context, field: Field, a: &[f64], b: &[f64]) -> Result<Vec<f64>> {
    let len = a.len() + b.len() - 1;
    ctx.reserve("a product of polynomials", 24.0 * len.next_power_of_two() as f64)?;
    let blocks = Transform::blocks_for(len);
    let mut space = ctx.filled(Block::ZERO, 2 * blocks)?;
    let copy = |from: &[f64], to: &mut [f64]| to.copy_from_slice(from);
    let (ours, theirs) = space.split_at_mut(blocks);
    product_in(ctx, field, [a, b], copy, [ours, theirs])?;
    let (values, mut product) = (Block::flatten(ours), Vec::with_capacity(len));
    ctx.in_stretches(len, |range| product.extend_from_slice(&values[range])).map(|()| product)
}

/// The same for lists that `convert` turns into residues. The product is left in the first of two buffers of
/// [`Transform::blocks_for`] its length.
pub(crate) fn product_in<T>(
    ctx: &Context,
    field: Field,
    [a, b]: [&[T]; 2],
    convert: impl Fn(&[T], &mut [f64]),
    [ours, theirs]: [&mut [Block]; 2],
) -> Result<()> {
    let len = a.len() + b.len() - 1;
    let mut transform = Transform::new(field, len);
    transform.used -= if skips_a_quarter(len) { transform.blocks / 4 } else { 0 };
    transform.forward_in(ctx, a, &convert, ours)?;
    if std::ptr::eq(a, b) {
        let (from, to) = (Block::flatten(ours), Block::flatten_mut(theirs));
        ctx.in_stretches(LANES * transform.used, |range| to[range.clone()].copy_from_slice(&from[range]))?;
    } else {
        transform.forward_in(ctx, b, &convert, theirs)?;
    }
    multiply(field, &transform.roots, &mut ours[..transform.used], theirs, None);
    transform.inverse(ctx, ours).map(drop)
}

/// The transforms of one length.
pub(crate) struct Transform {
    pub field: Field,
    roots: Vec<f64>,
    pub blocks: usize,
    /// How many of the blocks are computed: all, or the first three quarters.
    used: usize,
}

impl Transform {
    /// For products with up to `len` coefficients.
    pub fn new(field: Field, len: usize) -> Self {
        let blocks = Self::blocks_for(len);
        Self { field, roots: roots(field, blocks / 2), blocks, used: blocks }
    }

    pub fn blocks_for(len: usize) -> usize {
        len.div_ceil(LANES).next_power_of_two().max(2)
    }

    /// Sets `transformed` to the transform of reduced residues.
    pub fn forward(&self, ctx: &Context, values: &[f64], transformed: &mut Vec<Block>) -> Result<()> {
        transformed.reserve_exact(self.blocks.saturating_sub(transformed.len()));
        ctx.lengthen(transformed, self.blocks, Block::ZERO)?;
        self.forward_in(ctx, values, |from, to| to.copy_from_slice(from), transformed)
    }

    fn forward_in<T>(
        &self,
        ctx: &Context,
        values: &[T],
        convert: impl Fn(&[T], &mut [f64]),
        transformed: &mut [Block],
    ) -> Result<()> {
        // While the upper half is zero, a split only copies the lower.
        let part = values.len().div_ceil(LANES).next_power_of_two().max(LEAF).min(self.blocks);
        let (first, others) = transformed.split_at_mut(part);
        let flat = Block::flatten_mut(first);
        ctx.in_stretches(flat.len(), |range| {
            let middle = values.len().clamp(range.start, range.end);
            convert(
                &values[range.start.min(values.len())..middle.min(values.len())],
                &mut flat[range.start..middle],
            );
            flat[middle..range.end].fill(0.0);
        })?;
        for (node, copy) in (1..self.used.div_ceil(part)).zip(others.chunks_mut(part)) {
            let to = Block::flatten_mut(copy);
            ctx.in_stretches(flat.len(), |range| to[range.clone()].copy_from_slice(&flat[range]))?;
            self.forward_node(ctx, node, copy)?;
        }
        self.forward_node(ctx, 0, first)
    }

    fn forward_node(&self, ctx: &Context, node: usize, values: &mut [Block]) -> Result<()> {
        if node * values.len() >= self.used {
            return Ok(());
        } else if values.len() <= LEAF {
            split_leaf(self.field, &self.roots, node, values);
            return Ok(());
        }
        ctx.check()?;
        split_node(self.field, &self.roots, node, values);
        let quarter = values.len() / 4;
        values
            .chunks_mut(quarter)
            .enumerate()
            .try_for_each(|(i, part)| self.forward_node(ctx, 4 * node + i, part))
    }

    /// Adds the product of two transformed polynomials to a third.
    pub fn add_product(&self, sum: &mut [Block], a: &[Block], b: &[Block]) {
        multiply(self.field, &self.roots, sum, b, Some(a));
    }

    /// The inverse transform, in place. The results are reduced.
    pub fn inverse<'a>(&self, ctx: &Context, transformed: &'a mut [Block]) -> Result<&'a mut [f64]> {
        self.inverse_node(ctx, 0, transformed)?;
        // The joins have doubled the values k times, and 1/2ᵏ is −(p − 1)/2ᵏ.
        scale(
            self.field,
            &mut transformed[..self.used],
            -((self.field.modulus() / self.blocks as u64) as f64),
        );
        Ok(Block::flatten_mut(transformed))
    }

    fn inverse_node(&self, ctx: &Context, node: usize, values: &mut [Block]) -> Result<()> {
        if values.len() <= LEAF {
            join_leaf(self.field, &self.roots, node, values);
            return Ok(());
        }
        let quarter = values.len() / 4;
        let used = self.used.min(values.len());
        values[..used]
            .chunks_mut(quarter)
            .enumerate()
            .try_for_each(|(i, part)| self.inverse_node(ctx, 4 * node + i, part))?;
        if used < values.len() {
            fill_last_quarter(self.field, self.roots[1], values);
        }
        join_node(self.field, &self.roots, node, values);
        ctx.check()
    }
}

kernel! {
    /// r₀ = 1, and r at 2ᵏ + i is rᵢ times a root of unity of order 2ᵏ⁺².
    fn roots(field: Field, count: usize) -> Vec<f64> {
        let mut orders = [0.0; TWO_ADICITY as usize + 1];
        let mut base = 3.0;
        // A root of full order comes from a number that is not a square.
        while orders[1] != -1.0 {
            let mut root = field.pow(base, field.modulus() >> TWO_ADICITY);
            for slot in orders.iter_mut().rev() {
                (*slot, root) = (root, field.mul(root, root));
            }
            base += 2.0;
        }
        let mut roots = vec![1.0; count];
        for k in 0..count.ilog2() as usize {
            let (known, new) = roots.split_at_mut(1 << k);
            for (new, &known) in new.iter_mut().zip(&*known) {
                *new = field.mul(known, orders[k + 2]);
            }
        }
        roots
    }
}

/// 1/rᵢ is −rⱼ, where j is the mirror image of i within 2ᵏ ≤ i < 2ᵏ⁺¹.
#[inline(always)]
fn inverse_root(roots: &[f64], node: usize) -> f64 {
    node.checked_ilog2().map_or(1.0, |octave| -roots[node ^ ((1 << octave) - 1)])
}

#[inline(always)]
fn quarters(values: &mut [Block]) -> impl Iterator<Item = [&mut Block; 4]> {
    let (low, high) = values.split_at_mut(values.len() / 2);
    let ((a, b), (c, d)) = (low.split_at_mut(low.len() / 2), high.split_at_mut(high.len() / 2));
    a.iter_mut().zip(b).zip(c.iter_mut().zip(d)).map(|((a, b), (c, d))| [a, b, c, d])
}

/// Two levels of butterflies at once. If the inputs are under 2.3p, then c and d are under 0.79p, b ± d under
/// 3.09p, and its product under 0.89p. So the outputs are under 2.3p again.
#[inline(always)]
fn split_twice<V: Lanes>(field: Wide<V>, roots: &[f64], node: usize, values: &mut [Block]) {
    let (root, even, odd) = (V::splat(roots[node]), V::splat(roots[2 * node]), V::splat(roots[2 * node + 1]));
    for [w, x, y, z] in quarters(values) {
        let (a, b) = (field.reduce(V::from_array(w.0)), V::from_array(x.0));
        let (c, d) = (field.mul(V::from_array(y.0), root), field.mul(V::from_array(z.0), root));
        let (low, high, b, d) = (a + c, a - c, field.mul(b + d, even), field.mul(b - d, odd));
        (w.0, x.0) = ((low + b).to_array(), (low - b).to_array());
        (y.0, z.0) = ((high + d).to_array(), (high - d).to_array());
    }
}

/// Undoes [`split_twice`], times 4. No factor or sum reaches 4p, and each result is a product or reduced.
#[inline(always)]
fn join_twice<V: Lanes>(field: Wide<V>, roots: &[f64], node: usize, values: &mut [Block]) {
    let root = V::splat(inverse_root(roots, node));
    let (even, odd) = (V::splat(inverse_root(roots, 2 * node)), V::splat(inverse_root(roots, 2 * node + 1)));
    for [w, x, y, z] in quarters(values) {
        let (a, b, c, d) = (V::from_array(w.0), V::from_array(x.0), V::from_array(y.0), V::from_array(z.0));
        let (low, high, b, d) = (a + b, c + d, field.mul(a - b, even), field.mul(c - d, odd));
        (w.0, x.0) = (field.reduce(low + high).to_array(), field.reduce(b + d).to_array());
        (y.0, z.0) = (field.mul(low - high, root).to_array(), field.mul(b - d, root).to_array());
    }
}

kernel! {
    fn split_node(field: Field, roots: &'a [f64], node: usize, values: &'a mut [Block]) {
        split_twice(field.wide::<V>(), roots, node, values)
    }
}

kernel! {
    /// With y = xᵐ for a quarter's length m, the quarters hold the product at y = 1, −1, i and −i. If it is quadratic in
    /// y, then P(−i) = P(i) − i·(P(1) − P(−1)).
    fn fill_last_quarter(field: Field, i: f64, values: &'a mut [Block]) {
        let field = field.wide::<V>();
        for [w, x, y, z] in quarters(values) {
            let change = field.mul(V::from_array(w.0) - V::from_array(x.0), V::splat(i));
            z.0 = field.reduce(V::from_array(y.0) - change).to_array();
        }
    }
}

kernel! {
    fn join_node(field: Field, roots: &'a [f64], node: usize, values: &'a mut [Block]) {
        join_twice(field.wide::<V>(), roots, node, values)
    }
}

kernel! {
    /// Splits down to single vectors, and reduces them.
    fn split_leaf(field: Field, roots: &'a [f64], node: usize, values: &'a mut [Block]) {
        let (field, len, depth) = (field.wide::<V>(), values.len(), values.len().ilog2());
        for level in (0..depth - 1).step_by(2) {
            for (i, values) in values.chunks_exact_mut(len >> level).enumerate() {
                split_twice(field, roots, (node << level) + i, values);
            }
        }
        for (i, [low, high]) in values.as_chunks_mut().0.iter_mut().enumerate() {
            let (mut x, mut y) = (V::from_array(low.0), V::from_array(high.0));
            if depth % 2 == 1 {
                let product = field.mul(y, V::splat(roots[(node << (depth - 1)) + i]));
                (x, y) = (x + product, x - product);
            }
            (low.0, high.0) = (field.reduce(x).to_array(), field.reduce(y).to_array());
        }
    }
}

kernel! {
    fn join_leaf(field: Field, roots: &'a [f64], node: usize, values: &'a mut [Block]) {
        let (field, len, depth) = (field.wide::<V>(), values.len(), values.len().ilog2());
        if depth % 2 == 1 {
            for (i, [low, high]) in values.as_chunks_mut().0.iter_mut().enumerate() {
                let (x, y) = (V::from_array(low.0), V::from_array(high.0));
                let root = V::splat(inverse_root(roots, (node << (depth - 1)) + i));
                (low.0, high.0) = (field.reduce(x + y).to_array(), field.mul(x - y, root).to_array());
            }
        }
        for level in (0..depth / 2).rev() {
            for (i, values) in values.chunks_exact_mut(len >> (2 * level)).enumerate() {
                join_twice(field, roots, (node << (2 * level)) + i, values);
            }
        }
    }
}

kernel! {
    fn scale(field: Field, values: &'a mut [Block], factor: f64) {
        let field = field.wide::<V>();
        for block in values {
            block.0 = field.reduce(field.mul(V::from_array(block.0), V::splat(factor))).to_array();
        }
    }
}

kernel! {
    /// `target` becomes target·b, or target + a·b if there is an `a`. Vector 2i is a polynomial modulo x⁸ − rᵢ,
    /// and vector 2i + 1 one modulo x⁸ + rᵢ.
    fn multiply(field: Field, roots: &'a [f64], target: &'a mut [Block], b: &'a [Block], a: Option<&'a [Block]>) {
        let field = field.wide::<V>();
        for (i, (target, b)) in target.iter_mut().zip(b).enumerate() {
            let (start, a) = match a {
                Some(a) => (V::from_array(target.0), &a[i]),
                None => (V::splat(0.0), &*target),
            };
            let (root, mut rotated) = (if i % 2 == 0 { roots[i / 2] } else { -roots[i / 2] }, V::from_array(b.0));
            let mut wrapped = field.reduce(field.mul(rotated, V::splat(root)));
            let mut sum = Products::new(start);
            for &c in &a.0 {
                sum = sum.plus(V::splat(c), rotated);
                (rotated, wrapped) = (rotated.shift_up(wrapped), wrapped.shift_up(wrapped));
            }
            target.0 = sum.reduced(field).to_array();
        }
    }
}
