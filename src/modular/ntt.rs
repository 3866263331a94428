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
    3000.0 + size as f64 * (3.0 + 0.9 * f64::from(size.ilog2()))
}

/// The product of two nonempty lists of reduced residues, which has at most [`LONGEST`] coefficients. A list's product
/// with itself takes one transform less.
pub(crate) fn product(ctx: &Context, field: Field, a: &[f64], b: &[f64]) -> Result<Vec<f64>> {
    let len = a.len() + b.len() - 1;
    ctx.reserve("a product of polynomials", 18.0 * len.next_power_of_two() as f64)?;
    let transform = Transform::new(field, len);
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    transform.forward(ctx, a, &mut ours)?;
    if std::ptr::eq(a, b) {
        theirs.reserve_exact(ours.len());
        ctx.in_stretches(ours.len() * LANES, |range| {
            theirs.extend_from_slice(&ours[range.start / LANES..range.end / LANES])
        })?;
    } else {
        transform.forward(ctx, b, &mut theirs)?;
    }
    transform.multiply(&mut ours, &theirs);
    drop(theirs);
    let (values, mut product) = (transform.inverse(ctx, &mut ours)?, Vec::with_capacity(len));
    ctx.in_stretches(len, |range| product.extend_from_slice(&values[range])).map(|()| product)
}

/// The transforms of one length.
pub(crate) struct Transform {
    pub field: Field,
    roots: Vec<f64>,
    pub blocks: usize,
}

impl Transform {
    /// For products with up to `len` coefficients.
    pub fn new(field: Field, len: usize) -> Self {
        let blocks = len.div_ceil(LANES).next_power_of_two().max(2);
        Self { field, roots: roots(field, blocks / 2), blocks }
    }

    /// Sets `transformed` to the transform of reduced residues.
    pub fn forward(&self, ctx: &Context, values: &[f64], transformed: &mut Vec<Block>) -> Result<()> {
        // While the upper half is zero, a split only copies the lower.
        let part = values.len().div_ceil(LANES).next_power_of_two().max(LEAF).min(self.blocks);
        transformed.clear();
        transformed.reserve_exact(self.blocks);
        for node in 0..self.blocks / part {
            ctx.lengthen(transformed, (node + 1) * part, Block::ZERO)?;
            Block::flatten_mut(&mut transformed[node * part..])[..values.len()].copy_from_slice(values);
            self.forward_node(ctx, node, &mut transformed[node * part..])?;
        }
        Ok(())
    }

    fn forward_node(&self, ctx: &Context, node: usize, values: &mut [Block]) -> Result<()> {
        if values.len() <= LEAF {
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

    /// Multiplies one transformed polynomial by another.
    pub fn multiply(&self, ours: &mut [Block], theirs: &[Block]) {
        multiply(self.field, &self.roots, ours, theirs, None);
    }

    /// Adds the product of two transformed polynomials to a third.
    pub fn add_product(&self, sum: &mut [Block], a: &[Block], b: &[Block]) {
        multiply(self.field, &self.roots, sum, b, Some(a));
    }

    /// The inverse transform, in place. The results are reduced.
    pub fn inverse<'a>(&self, ctx: &Context, transformed: &'a mut [Block]) -> Result<&'a mut [f64]> {
        self.inverse_node(ctx, 0, transformed)?;
        // The joins have doubled the values k times, and 1/2ᵏ is −(p − 1)/2ᵏ.
        scale(self.field, transformed, -((self.field.modulus() / self.blocks as u64) as f64));
        Ok(Block::flatten_mut(transformed))
    }

    fn inverse_node(&self, ctx: &Context, node: usize, values: &mut [Block]) -> Result<()> {
        if values.len() <= LEAF {
            join_leaf(self.field, &self.roots, node, values);
            return Ok(());
        }
        let quarter = values.len() / 4;
        values
            .chunks_mut(quarter)
            .enumerate()
            .try_for_each(|(i, part)| self.inverse_node(ctx, 4 * node + i, part))?;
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
