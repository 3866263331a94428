//! Products of long integers by transforms modulo three word primes.
//!
//! A column of a product is below 2¹⁰⁴ times the length, and a sum of a few is far under the product of the primes.
//! So the column is the balanced mixed-radix number that has its three residues.

use super::{BITS, MASK};
use crate::context::Context;
use crate::error::Result;
use crate::modular::Field;
use crate::modular::ntt::{self, Transform};
use crate::modular::primes::word_primes;
use crate::simd::Block;
use crate::simd::kernel;

fn fields() -> [Field; 3] {
    let mut primes = word_primes();
    [(); 3].map(|()| primes.next().expect("the table has three primes"))
}

/// Adds a·b to the columns, less than one radix to each.
pub(super) fn add_product(ctx: &Context, columns: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (fields, len) = (fields(), a.len() + b.len() - 1);
    let blocks = Transform::blocks_for(len);
    ctx.reserve("a product", (4 * blocks * size_of::<Block>()) as f64)?;
    // An allocator keeps one large buffer for the next product, where it would give several back to the system.
    let mut space = ctx.filled(Block::ZERO, 4 * blocks)?;
    let (images, scratch) = space.split_at_mut(3 * blocks);
    for (field, image) in fields.into_iter().zip(images.chunks_mut(blocks)) {
        ntt::product_in(ctx, field, [a, b], |from, to| reduce(field, from, 1.0, to), [image, scratch])?;
    }
    let (first, rest) = images.split_at_mut(blocks);
    let (second, third) = rest.split_at_mut(blocks);
    let first = &Block::flatten(first)[..len];
    add_columns(ctx, fields, columns, first, Block::flatten_mut(second), Block::flatten_mut(third))
}

/// A transformed number.
#[derive(Default)]
pub(crate) struct Transformed([Vec<Block>; 3]);

/// For numbers that each take part in several products.
pub(crate) struct Transforms {
    transforms: [Transform; 3],
    sum: Transformed,
}

impl Transforms {
    /// The longest products: they keep each pass over memory to some milliseconds.
    pub const LONGEST: usize = 1 << 20;

    /// About how many cycles each product of a sum takes, transforms included, for products of this many digits.
    pub fn cost(len: usize) -> f64 {
        2.5 * ntt::cost(len)
    }

    /// The bytes of one transformed number.
    pub fn bytes(len: usize) -> f64 {
        24.0 * len.next_power_of_two() as f64
    }

    /// For products of up to `len` digits.
    pub fn new(len: usize) -> Self {
        Self { transforms: fields().map(|field| Transform::new(field, len)), sum: Transformed::default() }
    }

    pub fn forward(
        &self,
        ctx: &Context,
        digits: &[u64],
        negative: bool,
        transformed: &mut Transformed,
    ) -> Result<()> {
        for (transform, values) in self.transforms.iter().zip(&mut transformed.0) {
            transform.forward(
                ctx,
                &residues(ctx, transform.field, digits, if negative { -1.0 } else { 1.0 })?,
                values,
            )?;
        }
        Ok(())
    }

    /// Adds products to the columns, less than one radix to each. The columns are no more than the digits that
    /// the transforms were made for.
    pub(super) fn add_products(
        &mut self,
        ctx: &Context,
        columns: &mut [u64],
        pairs: &[[&Transformed; 2]],
    ) -> Result<()> {
        for (k, (transform, sum)) in self.transforms.iter().zip(&mut self.sum.0).enumerate() {
            sum.clear();
            sum.resize(transform.blocks, Block::ZERO);
            pairs.iter().for_each(|[a, b]| transform.add_product(sum, &a.0[k], &b.0[k]));
            transform.inverse(ctx, sum)?;
        }
        let [first, second, third] = self.sum.0.each_mut().map(|sum| Block::flatten_mut(sum));
        add_columns(ctx, self.transforms.each_ref().map(|t| t.field), columns, first, second, third)
    }
}

fn add_columns(
    ctx: &Context,
    fields: [Field; 3],
    columns: &mut [u64],
    first: &[f64],
    second: &mut [f64],
    third: &mut [f64],
) -> Result<()> {
    let first = &first[..first.len().min(columns.len())];
    let [p0, p1, _] = fields.map(|field| i128::from(field.modulus() as i64));
    let mut carry = 0i128;
    ctx.in_stretches(first.len(), |range| {
        let (first, second, third) =
            (&first[range.clone()], &mut second[range.clone()], &mut third[range.clone()]);
        mix(fields, first, second, third);
        for (((&x, &y), &z), column) in first.iter().zip(&*second).zip(&*third).zip(&mut columns[range]) {
            // A column is below 2¹²⁶, so z is below 2²⁷.
            carry += i128::from(x as i64) + i128::from(y as i64) * p0 + i128::from(z as i64) * (p0 * p1);
            *column += carry as u64 & MASK;
            carry >>= BITS;
        }
    })?;
    // A whole product has one digit more than it has columns.
    if let Some(column) = columns.get_mut(first.len()) {
        *column += carry as u64;
    }
    Ok(())
}

fn residues(ctx: &Context, field: Field, digits: &[u64], sign: f64) -> Result<Vec<f64>> {
    let mut residues = vec![0.0; digits.len()];
    ctx.in_stretches(digits.len(), |range| {
        reduce(field, &digits[range.clone()], sign, &mut residues[range])
    })?;
    Ok(residues)
}

kernel! {
    fn reduce(field: Field, digits: &'a [u64], sign: f64, residues: &'a mut [f64]) {
        for (residue, &digit) in residues.iter_mut().zip(digits) {
            *residue = field.reduce(sign * digit as i64 as f64);
        }
    }
}

kernel! {
    /// Turns residues modulo three primes into balanced digits in the mixed radix (1, p₀, p₀p₁).
    fn mix(fields: [Field; 3], first: &'a [f64], second: &'a mut [f64], third: &'a mut [f64]) {
        let ([_, f1, f2], p0, p1) = (fields, fields[0].modulus() as f64, fields[1].modulus() as f64);
        let (over_p0, over_p1) = ([f1.inverse(f1.reduce(p0)), f2.inverse(f2.reduce(p0))], f2.inverse(f2.reduce(p1)));
        for ((&x, y), z) in first.iter().zip(second).zip(third) {
            *y = f1.mul(*y - x, over_p0[0]);
            *z = f2.mul(f2.mul(*z - x, over_p0[1]) - *y, over_p1);
        }
    }
}
