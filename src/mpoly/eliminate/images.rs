//! Subresultants in y of two polynomials in x and y, modulo eight primes at once: by evaluation of x, Euclid's
//! algorithm at each point, and interpolation (Collins 1971).
//!
//! The points are roots of unity times an offset that differs from prime to prime. So a lead that is not zero seldom
//! vanishes at one. If it does, that prime is given up, and no answer depends on luck.

use super::Place;
use super::euclid::Values;
use super::lanes::{Primes, get, pow, put};
use super::transform::{Points, interpolate, points_for};
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Field, Wide};
use crate::simd::{Block, LANES, Lanes, kernel};

/// A polynomial in x and y, modulo a prime in each lane.
pub(crate) struct Image {
    /// The powers of y and of x in each term.
    pub monomials: Vec<(usize, usize)>,
    pub residues: Vec<Block>,
}

impl Image {
    /// With no term.
    pub fn new() -> Self {
        Self { monomials: Vec::new(), residues: Vec::new() }
    }

    /// Adds the terms `monomials`, with a list of reduced residues for each prime. A short list ends in zeros.
    pub fn extend(
        &mut self,
        ctx: &Context,
        monomials: impl Iterator<Item = (usize, usize)>,
        residues: &[&[f64]],
    ) -> Result<()> {
        for (i, monomial) in monomials.enumerate() {
            ctx.tick()?;
            let residue = |lane: usize| residues[lane.min(residues.len() - 1)].get(i).copied().unwrap_or(0.0);
            self.monomials.push(monomial);
            self.residues.push(Block(std::array::from_fn(residue)));
        }
        Ok(())
    }

    fn rows(&self) -> usize {
        self.monomials.iter().map(|&(power, _)| power + 1).max().unwrap_or(1)
    }
}

/// About how many bytes [`subresultants`] needs, for polynomials with `terms` terms and `rows` powers of y in all.
pub(super) fn bytes(terms: usize, rows: usize, wanted: usize, len: usize) -> f64 {
    let values = (3.0 * wanted as f64 + 2.0) * points_for(len) as f64;
    size_of::<Block>() as f64 * (values + 4.0 * terms as f64 + 3.0 * rows as f64)
}

/// For each of up to eight word primes that proves usable, the `len` coefficients in x of each wanted coefficient in
/// y, one list after another. No power of x in them or in the pair reaches `len`. The first of the pair has at least
/// the degree of the second in y.
pub(crate) fn subresultants(
    ctx: &Context,
    fields: &[Field],
    mut pair: [Image; 2],
    wanted: &[Place],
    len: usize,
) -> Result<Vec<Option<Vec<f64>>>> {
    let (terms, rows) = (pair[0].monomials.len() + pair[1].monomials.len(), pair[0].rows() + pair[1].rows());
    let _held = ctx.hold("eliminating a variable", bytes(terms, rows, wanted.len(), len))?;
    let (primes, count) = (Primes::new(fields), points_for(len));
    let points = Points::new(ctx, &primes, count)?;
    let offset = primes.each(|field| (field.modulus().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 17 | 1) as f64);
    let mut values = Values {
        wanted: wanted.to_vec(),
        points: count,
        numers: ctx.filled(Block::ZERO, wanted.len() * count)?,
        denoms: ctx.filled(Block([1.0; LANES]), wanted.len() * count)?,
        usable: u8::MAX,
    };
    // A term costs one product for each node, and a node log(size) for each of its values. This balances them.
    let size = (terms / rows + 1).next_power_of_two().min(count.next_power_of_two());
    for image in &mut pair {
        stretch(ctx, &primes, image, offset)?;
    }
    evaluate(ctx, &primes, &points, &pair, size, &mut values)?;
    divide(ctx, &primes, &mut values.numers, &values.denoms)?;
    let inverse = primes.inverse(offset);
    for coeffs in values.numers.chunks_exact_mut(count) {
        interpolate(ctx, &primes, &points, coeffs)?;
        shrink(ctx, &primes, &mut coeffs[..len], inverse)?;
    }
    let of_lane = |lane: usize| {
        let mut residues = Vec::with_capacity(wanted.len() * len + 2 * LANES);
        for block in values.numers.chunks_exact(count).flat_map(|coeffs| &coeffs[..len]) {
            ctx.tick()?;
            residues.push(block.0[lane]);
        }
        Ok(residues)
    };
    (0..fields.len())
        .map(|lane| (values.usable >> lane & 1 == 1).then(|| of_lane(lane)).transpose())
        .collect()
}

kernel! {
    /// Puts `offset`·x for x.
    fn stretch(ctx: &'a Context, primes: &'a Primes, image: &'a mut Image, offset: Block) -> Result<()> {
        let (field, mut power, mut below) = (primes.wide::<V>(), V::splat(1.0), 0);
        for (c, &(_, exponent)) in image.residues.iter_mut().zip(&image.monomials) {
            ctx.tick()?;
            if exponent != below {
                let (start, gap) = if exponent > below { (power, exponent - below) } else { (V::splat(1.0), exponent) };
                (power, below) = (field.mul(start, pow(field, get(&offset), gap)), exponent);
            }
            *c = put(field.mul(get(c), power));
        }
        Ok(())
    }
}

kernel! {
    /// Undoes [`stretch`], and leaves reduced residues.
    fn shrink(ctx: &'a Context, primes: &'a Primes, coeffs: &'a mut [Block], inverse: Block) -> Result<()> {
        let (field, mut power) = (primes.wide::<V>(), V::splat(1.0));
        for c in coeffs {
            ctx.tick()?;
            *c = put(field.reduce(field.mul(get(c), power)));
            power = field.mul(power, get(&inverse));
        }
        Ok(())
    }
}

/// Sets `table` to the values of each coefficient in y, at the points of one node.
#[inline(always)]
fn tabulate<V: Lanes>(
    ctx: &Context,
    field: Wide<V>,
    points: &Points,
    image: &Image,
    (node, size): (usize, usize),
    table: &mut [Block],
) -> Result<()> {
    ctx.in_stretches(table.len(), |range| table[range].fill(Block::ZERO))?;
    for (c, &(power, exponent)) in image.residues.iter().zip(&image.monomials) {
        ctx.tick()?;
        let slot = &mut table[power * size + (exponent & (size - 1))];
        *slot = put(field
            .reduce(get::<V>(slot) + field.mul(get(c), get(points.power(node, exponent >> size.ilog2())))));
    }
    for row in table.chunks_exact_mut(size) {
        points.evaluate(ctx, field, node, row)?;
    }
    Ok(())
}

kernel! {
    fn evaluate(
        ctx: &'a Context,
        primes: &'a Primes,
        points: &'a Points,
        pair: &'a [Image; 2],
        size: usize,
        values: &'a mut Values,
    ) -> Result<()> {
        let (field, split) = (primes.wide::<V>(), pair[0].rows());
        let mut column = ctx.filled(Block::ZERO, split + pair[1].rows())?;
        let mut table = ctx.filled(Block::ZERO, column.len() * size)?;
        for node in 0..values.points.div_ceil(size) {
            let (first, second) = table.split_at_mut(split * size);
            for (image, table) in pair.iter().zip([first, second]) {
                tabulate(ctx, field, points, image, (node, size), table)?;
            }
            for point in node * size..values.points.min((node + 1) * size) {
                ctx.pass_over(64 * column.len() as u64)?;
                for (slot, row) in column.iter_mut().zip(table.chunks_exact(size)) {
                    *slot = row[point - node * size];
                }
                values.fill(ctx, field, point, column.split_at_mut(split).into())?;
            }
        }
        Ok(())
    }
}

kernel! {
    /// Divides each numerator by its denominator, with one inversion for all (Montgomery).
    fn divide(ctx: &'a Context, primes: &'a Primes, numers: &'a mut [Block], denoms: &'a [Block]) -> Result<()> {
        let (field, mut product) = (primes.wide::<V>(), V::splat(1.0));
        for (numer, denom) in numers.iter_mut().zip(denoms) {
            ctx.tick()?;
            *numer = put(field.mul(get(numer), product));
            product = field.mul(product, get(denom));
        }
        let mut inverse = field.reduce(get(&primes.inverse(put(field.reduce(product)))));
        for (numer, denom) in numers.iter_mut().zip(denoms).rev() {
            ctx.tick()?;
            *numer = put(field.mul(get(numer), inverse));
            inverse = field.mul(inverse, get(denom));
        }
        Ok(())
    }
}
