//! The Fourier transforms that give Taylor coefficients all around a circle, with one order in each lane.

use num_bigint::BigInt;

use super::pair::{Pair, Stored};
use crate::complex::double::terms::Terms;
use crate::complex::number::Complex;
use crate::context::Context;
use crate::error::Result;
use crate::float::{pow2_or_zero, split_in_two};
use crate::simd::{Block, LANES, Lanes, kernel};

/// The points that a stretch of a transform works on, so that they stay in the cache.
const STRETCH: usize = 1 << 10;

/// The fixed point in which constants are found.
const CONSTANT_BITS: i64 = 256;

/// A constant in fixed point, to 2U² of itself.
fn in_two(n: &BigInt) -> [f64; 2] {
    let (parts, bits) = split_in_two(n);
    parts.map(|part| part * pow2_or_zero(bits - CONSTANT_BITS))
}

/// Entry h + j is e^(πij/h), for each power of two h under `size` and each j under h. So each stage of a transform reads
/// its own in a row. The size is from 4 to 2²³.
///
/// Each is the product of at most 22 constants, so it errs by under 2¹²·U².
pub(super) fn roots_of_unity(ctx: &Context, size: usize) -> Result<Vec<Stored>> {
    let one = BigInt::from(1) << CONSTANT_BITS;
    let (mut cos, mut sin, mut halvings) = (BigInt::ZERO, one.clone(), Vec::new());
    for _ in 1..size.ilog2() {
        let (re, im) = (in_two(&cos), in_two(&sin));
        halvings.push([[re[0], im[0]], [re[1], im[1]]]);
        cos = ((&one + cos) << (CONSTANT_BITS - 1)).sqrt();
        sin = (sin << (CONSTANT_BITS - 1)) / &cos;
    }
    halvings.reverse();
    let mut roots = ctx.filled(Stored::default(), size / 2)?;
    roots.extend(products_of_subsets(ctx, &halvings)?);
    for k in (1..size / 2).rev() {
        roots[k] = roots[2 * k];
    }
    Ok(roots)
}

kernel! {
    fn products_of_subsets(ctx: &'a Context, factors: &'a [Stored]) -> Result<Vec<Stored>> {
        let mut products = Vec::with_capacity(1 << factors.len());
        products.push([[1.0, 0.0], [0.0; 2]]);
        for &factor in factors {
            for i in 0..products.len() {
                ctx.tick()?;
                products.push(Pair::<V>::splat(products[i]).times(Pair::splat(factor)).normalized().first());
            }
        }
        Ok(products)
    }
}

kernel! {
    /// The numbers bₖ = aₖ·σⁿ⁻ᵏ, and the sum of their sizes. Each errs by under 80(n + 2)·U² of itself.
    pub(super) fn weighted(ctx: &'a Context, terms: &'a Terms<'a>, sigma: f64) -> Result<(Vec<Stored>, f64)> {
        let mut coeffs = ctx.filled(Stored::default(), terms.ascending.len())?;
        let (mut power, mut sum) = (Pair::<V>::splat([[1.0, 0.0], [0.0; 2]]), 0.0);
        for (coeff, term) in coeffs.iter_mut().zip(terms.ascending).rev() {
            ctx.tick()?;
            *coeff = Pair::splat([term.high, term.low]).times(power).normalized().first();
            sum += coeff[0][0].abs() + coeff[0][1].abs();
            power = power.scaled(V::splat(sigma)).normalized();
        }
        Ok((coeffs, sum))
    }
}

/// For each j, the sums of bₖ·ωʲᵏ·C(k − ⌊n/2⌋, m)/`unit`ᵐ over k, for eight orders m from `first_order`.
#[derive(Default)]
pub(super) struct Transform {
    pub first_order: usize,
    /// Whether low parts are kept.
    pub is_precise: bool,
    /// The entries, by j with its bits reversed.
    pub blocks: Vec<Block>,
}

impl Transform {
    #[inline(always)]
    fn width(&self) -> usize {
        if self.is_precise { 4 } else { 2 }
    }

    /// The real and imaginary parts of entry j, then their low parts if there are any.
    #[inline(always)]
    pub fn entry(&self, j: usize) -> &[Block] {
        let bits = (self.blocks.len() / self.width()).ilog2();
        &self.blocks[(j.reverse_bits() >> (usize::BITS - bits)) * self.width()..][..self.width()]
    }

    /// `unit` is a power of two, and there are at least as many points as coefficients.
    pub fn run(&mut self, ctx: &Context, roots: &[Stored], coeffs: &[Stored], unit: f64) -> Result<()> {
        let (size, width) = (roots.len(), self.width());
        self.blocks.truncate(coeffs.len() * width);
        ctx.lengthen(&mut self.blocks, size * width, Block::ZERO)?;
        let (mut factorial, mut inverses) = (BigInt::from(1), [[0.0; LANES]; 2]);
        for order in 0..self.first_order + LANES {
            factorial *= order.max(1);
            let lane = order.saturating_sub(self.first_order);
            [inverses[0][lane], inverses[1][lane]] =
                in_two(&((BigInt::from(1) << CONSTANT_BITS) / &factorial));
        }
        fill(ctx, self, coeffs, unit, inverses)?;
        // Decimation in frequency, depth first: a span is halved when its first stretch is reached.
        let stretch = STRETCH.min(size);
        for start in (0..size).step_by(stretch) {
            for bits in (0..(start | size).trailing_zeros()).rev() {
                let span = &mut self.blocks[start * width..][..stretch.max(2 << bits) * width];
                butterflies(ctx, span, roots, 1 << bits, self.is_precise)?;
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn load<V: Lanes>(blocks: &[Block]) -> Complex<V> {
    Complex::load([blocks[0].0, blocks[1].0])
}

#[inline(always)]
fn store<V: Lanes>(z: Complex<V>, blocks: &mut [Block]) {
    [blocks[0].0, blocks[1].0] = z.to_octet();
}

kernel! {
    /// Each factor of a binomial coefficient's numerator is exact.
    fn fill(
        ctx: &'a Context,
        transform: &'a mut Transform,
        coeffs: &'a [Stored],
        unit: f64,
        inverse_factorials: [[f64; LANES]; 2],
    ) -> Result<()> {
        let (first, width, middle) = (transform.first_order, transform.width(), ((coeffs.len() - 1) / 2) as f64);
        let orders = V::from_array([0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]) + V::splat(first as f64);
        let (zero, one, step) = (V::splat(0.0), V::splat(1.0), V::splat(1.0 / unit));
        let [high, low] = inverse_factorials;
        let start = Pair { high: Complex { re: V::from_array(high), im: zero }, low: Complex { re: V::from_array(low), im: zero } };
        for (k, (&coeff, blocks)) in coeffs.iter().zip(transform.blocks.chunks_exact_mut(width)).enumerate() {
            ctx.tick()?;
            let (mut entry, mut factor) = (Pair::splat(coeff).times(start), V::splat((k as f64 - middle) / unit));
            let (mut left, mut product) = (orders, one);
            for _ in 0..first + LANES - 1 {
                let own = left.if_greater(zero, factor, one);
                if transform.is_precise { entry = entry.scaled(own) } else { product = product * own }
                (factor, left) = (factor - step, left - one);
            }
            store(entry.high.scaled(product), blocks);
            if transform.is_precise {
                store(entry.low, &mut blocks[2..]);
            }
        }
        Ok(())
    }
}

kernel! {
    fn butterflies(ctx: &'a Context, blocks: &'a mut [Block], roots: &'a [Stored], half: usize, is_precise: bool) -> Result<()> {
        let width = if is_precise { 4 } else { 2 };
        ctx.check()?;
        for span in blocks.chunks_exact_mut(2 * half * width) {
            let (lower, upper) = span.split_at_mut(half * width);
            for i in 0..half {
                if i % (16 * STRETCH) == STRETCH {
                    ctx.check()?;
                }
                let (a, b, root) = (&mut lower[i * width..], &mut upper[i * width..], Pair::<V>::splat(roots[half + i]));
                if is_precise {
                    let (x, y) = (Pair { high: load(a), low: load(&a[2..]) }, Pair { high: load(b), low: load(&b[2..]) });
                    let (sum, difference) = (x.plus(y), x.plus(y.negated()).times(root));
                    store(sum.high, a);
                    store(sum.low, &mut a[2..]);
                    store(difference.high, b);
                    store(difference.low, &mut b[2..]);
                } else {
                    let (x, y) = (load::<V>(a), load(b));
                    store(x.plus(y), a);
                    store(x.minus(y).times(root.high), b);
                }
            }
        }
        Ok(())
    }
}
