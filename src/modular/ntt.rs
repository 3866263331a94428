//! Products modulo a word prime by the number-theoretic transform.
//!
//! Node i of the recursion holds both factors modulo x²ᵐ − rᵢ², and splits them modulo xᵐ − rᵢ (node 2i) and
//! xᵐ + rᵢ (node 2i + 1). It stops at m = 8, one vector, so lanes never trade places.
//!
//! Sizes: a root is reduced, so its product with y is at most p/2 + |y|/8 (see [`Wide::mul`]). On the way down every
//! value stays under 2.3p, and on the way up under p.

use super::Field;
use super::field::{Products, Wide};
use super::primes::TWO_ADICITY;
use crate::context::Context;
use crate::error::Result;
use crate::simd::kernel;
use crate::simd::{Block, LANES, Lanes};

/// The longest product of one transform.
pub(crate) const LONGEST: usize = 1 << TWO_ADICITY;

/// A node of this many vectors is finished within the first-level cache.
const LEAF: usize = 128;

/// About how many cycles a product with `len` coefficients takes.
pub(crate) fn cost(len: usize) -> f64 {
    let size = len.next_power_of_two();
    3000.0 + size as f64 * (3.0 + 0.9 * f64::from(size.ilog2()))
}

/// The product of two nonempty lists of reduced residues, which has at most [`LONGEST`] coefficients.
pub(crate) fn product(ctx: &Context, field: Field, a: &[f64], b: &[f64]) -> Result<Vec<f64>> {
    let len = a.len() + b.len() - 1;
    ctx.reserve("a product of polynomials", 18.0 * len.next_power_of_two() as f64)?;
    let transform = Transform::new(field, len);
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    transform.forward(ctx, a, &mut ours)?;
    transform.forward(ctx, b, &mut theirs)?;
    transform.multiply(&mut ours, &theirs);
    drop(theirs);
    let (values, mut product) = (transform.inverse(ctx, &mut ours)?, Vec::with_capacity(len));
    ctx.in_stretches(len, |range| product.extend_from_slice(&values[range])).map(|()| product)
}

/// The transforms of one length. A transformed list is called a spectrum.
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

    /// Sets `spectrum` to the transform of reduced residues.
    pub fn forward(&self, ctx: &Context, values: &[f64], spectrum: &mut Vec<Block>) -> Result<()> {
        // While the upper half is zero, a split only copies the lower.
        let part = values.len().div_ceil(LANES).next_power_of_two().max(LEAF).min(self.blocks);
        spectrum.clear();
        spectrum.reserve_exact(self.blocks);
        for node in 0..self.blocks / part {
            ctx.lengthen(spectrum, (node + 1) * part, Block::ZERO)?;
            Block::flatten_mut(&mut spectrum[node * part..])[..values.len()].copy_from_slice(values);
            self.descend(ctx, node, &mut spectrum[node * part..])?;
        }
        Ok(())
    }

    fn descend(&self, ctx: &Context, node: usize, values: &mut [Block]) -> Result<()> {
        if values.len() <= LEAF {
            split_leaf(self.field, &self.roots, node, values);
            return Ok(());
        }
        ctx.check()?;
        split_node(self.field, &self.roots, node, values);
        let quarter = values.len() / 4;
        values.chunks_mut(quarter).enumerate().try_for_each(|(i, part)| self.descend(ctx, 4 * node + i, part))
    }

    /// Multiplies a spectrum by another.
    pub fn multiply(&self, ours: &mut [Block], theirs: &[Block]) {
        multiply(self.field, &self.roots, ours, theirs, None);
    }

    /// Adds the product of two spectra to a third.
    pub fn add_product(&self, sum: &mut [Block], a: &[Block], b: &[Block]) {
        multiply(self.field, &self.roots, sum, b, Some(a));
    }

    /// The reduced residues that a spectrum stands for, in its place.
    pub fn inverse<'a>(&self, ctx: &Context, spectrum: &'a mut [Block]) -> Result<&'a mut [f64]> {
        self.ascend(ctx, 0, spectrum)?;
        // The joins have doubled the values k times, and 1/2ᵏ is −(p − 1)/2ᵏ.
        scale(self.field, spectrum, -((self.field.modulus() / self.blocks as u64) as f64));
        Ok(Block::flatten_mut(spectrum))
    }

    fn ascend(&self, ctx: &Context, node: usize, values: &mut [Block]) -> Result<()> {
        if values.len() <= LEAF {
            join_leaf(self.field, &self.roots, node, values);
            return Ok(());
        }
        let quarter = values.len() / 4;
        values
            .chunks_mut(quarter)
            .enumerate()
            .try_for_each(|(i, part)| self.ascend(ctx, 4 * node + i, part))?;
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

/// 1/rᵢ is minus the root in the mirrored place of the same octave.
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

/// Two levels at once. From 2.3p, a product is under 0.79p, b ± d under 3.09p and its product under 0.89p.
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
    /// `target` becomes target·b, or target + a·b if there is an `a`. Vector i is taken modulo x⁸ ∓ r at i/2.
    fn multiply(field: Field, roots: &'a [f64], target: &'a mut [Block], b: &'a [Block], a: Option<&'a [Block]>) {
        let field = field.wide::<V>();
        for (i, (target, b)) in target.iter_mut().zip(b).enumerate() {
            let (start, a) = match a {
                Some(a) => (V::from_array(target.0), &a[i]),
                None => (V::splat(0.0), &*target),
            };
            let (root, mut turned) = (if i % 2 == 0 { roots[i / 2] } else { -roots[i / 2] }, V::from_array(b.0));
            let mut wrapped = field.reduce(field.mul(turned, V::splat(root)));
            let mut sum = Products::new(start);
            for &c in &a.0 {
                sum = sum.plus(V::splat(c), turned);
                (turned, wrapped) = (turned.shift_up(wrapped), wrapped.shift_up(wrapped));
            }
            target.0 = sum.reduced(field).to_array();
        }
    }
}
