//! Between integers and their residues modulo k primes, by a tree of the primes' products (Borodin and Moenck, 1974).
//! Either way a number costs O(log k) rounds of long products.

use num_bigint::BigInt;

use super::{Divisor, from_words, product, words};
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Field, PrimeLanes};

/// The primes of a leaf, whose sums are made word by word.
const LEAF: usize = if cfg!(test) { 5 } else { 32 };

/// At this height a remainder goes to the vector kernel, which is quadratic but faster than dividing further.
const KERNEL_HEIGHT: usize = if cfg!(test) { 2 } else { 6 };
const KERNEL_PRIMES: usize = LEAF << KERNEL_HEIGHT;

/// For fewer primes than this, a vector of them is not worth preparing.
const VECTOR_PRIMES: usize = 3;

/// Distinct primes above 2²⁰ and their products. There is at least one.
pub(super) struct PrimeTree<'a> {
    fields: &'a [Field],
    /// For each leaf, the words of the products of its first 0, 1, 2, … primes, each after its length.
    prefixes: Vec<Vec<u64>>,
    /// The products of the leaves, then those of pairs of them, and so on. An odd one out moves up unchanged.
    levels: Vec<Vec<BigInt>>,
}

impl<'a> PrimeTree<'a> {
    /// About how many bytes the tree of this many primes takes, with one number's way through it.
    pub fn bytes(primes: usize) -> f64 {
        primes as f64 * (4.0 * LEAF.min(primes) as f64 + 8.0 * f64::from(primes.max(1).ilog2() + 8))
    }

    pub fn new(ctx: &Context, fields: &'a [Field]) -> Result<Self> {
        let (mut prefixes, mut level) = (Vec::new(), Vec::new());
        for leaf in fields.chunks(LEAF) {
            ctx.check()?;
            let (mut all, mut prefix) = (Vec::with_capacity(leaf.len() * (leaf.len() + 4) / 2), vec![1_u64]);
            for field in leaf {
                all.push(prefix.len() as u64);
                all.extend_from_slice(&prefix);
                let mut carry = 0;
                prefix.iter_mut().for_each(|word| (*word, carry) = word.carrying_mul(field.modulus(), carry));
                prefix.extend((carry > 0).then_some(carry));
            }
            prefixes.push(all);
            level.push(from_words(prefix.into_iter()));
        }
        let mut levels = vec![level];
        while let Some(below) = levels.last().filter(|level| level.len() > 1) {
            let joined = below.chunks(2).map(|pair| match pair {
                [left, right] => product(ctx, left, right),
                _ => Ok(pair[0].clone()),
            });
            levels.push(joined.collect::<Result<_>>()?);
        }
        Ok(Self { fields, prefixes, levels })
    }

    /// The product M of the primes.
    pub fn modulus(&self) -> &BigInt {
        &self.levels[self.levels.len() - 1][0]
    }

    /// Σ cᵢ·M/pᵢ, less the multiple of M that leaves at most a little over M/2 in size. The cᵢ are reduced residues.
    pub fn sum(&self, ctx: &Context, numerator: impl Fn(usize) -> f64) -> Result<BigInt> {
        let mut buffer = [0; LEAF + 1];
        let mut fraction = 0.0;
        let mut leaf_sum = |leaf: usize| self.leaf_sum(leaf, &numerator, &mut fraction, &mut buffer);
        if self.prefixes.len() == 1 {
            return ctx.tick().map(|()| leaf_sum(0));
        }
        let mut sums = Vec::with_capacity(self.prefixes.len());
        for leaf in 0..self.prefixes.len() {
            ctx.tick()?;
            sums.push(leaf_sum(leaf));
        }
        for level in &self.levels[..self.levels.len() - 1] {
            for (i, moduli) in level.chunks(2).enumerate() {
                sums[i] = match moduli {
                    [left, right] => {
                        product(ctx, &sums[2 * i], right)? + product(ctx, &sums[2 * i + 1], left)?
                    }
                    _ => std::mem::take(&mut sums[2 * i]),
                };
            }
            sums.truncate(level.len().div_ceil(2));
        }
        Ok(sums.swap_remove(0))
    }

    /// One leaf's share. `fraction` is Σ cᵢ/pᵢ so far, to within 2⁻⁴⁸ for each prime. The leaf's last cᵢ gives up the
    /// multiple of its prime that keeps this within 1/2 of zero.
    #[inline]
    fn leaf_sum(
        &self,
        leaf: usize,
        numerator: impl Fn(usize) -> f64,
        fraction: &mut f64,
        sum: &mut [u64; LEAF + 1],
    ) -> BigInt {
        let end = self.fields.len().min((leaf + 1) * LEAF);
        // The sum so far is its first `len` words, and a signed `top` above them.
        let (mut prefixes, mut len, mut top) = (&self.prefixes[leaf][..], 0, 0_i128);
        for i in leaf * LEAF..end {
            let (p, mut c) = (self.fields[i].modulus(), numerator(i) as i64);
            *fraction += c as f64 / p as i64 as f64;
            if i + 1 == end {
                let whole = (*fraction + 0.5_f64.copysign(*fraction)) as i64;
                (c, *fraction) = (c - whole * p as i64, *fraction - whole as f64);
            }
            let prefix;
            (prefix, prefixes) = prefixes[1..].split_at(prefixes[0] as usize);
            if len < prefix.len() {
                (sum[len], len, top) = (top as u64, len + 1, top >> 64);
            }
            let mut carry = 0_i128;
            for (word, &factor) in sum.iter_mut().zip(prefix) {
                carry += (u128::from(*word) * u128::from(p)) as i128 + i128::from(c) * i128::from(factor);
                (*word, carry) = (carry as u64, carry >> 64);
            }
            top = top * i128::from(p) + carry;
        }
        // The sum is at most about the leaf's product, so the top fits a word.
        sum[len] = top as u64;
        words::read(&mut sum[..=len])
    }

    /// For each prime, the residues of the numbers.
    pub fn residues(&self, ctx: &Context, numbers: &[BigInt]) -> Result<Vec<Vec<f64>>> {
        if !needs_tree(self.fields, numbers) {
            return by_kernel(ctx, self.fields, numbers);
        }
        let _held = ctx.hold("residues", 3.0 * rows_bytes(self.fields, numbers))?;
        // The remainders of all the numbers by each product of one level.
        let mut remainders: Vec<Vec<BigInt>> = Vec::new();
        for level in self.levels[KERNEL_HEIGHT..].iter().rev() {
            let below = level.iter().enumerate().map(|(i, modulus)| {
                let above = remainders.get(i / 2).map_or(numbers, Vec::as_slice);
                let longest = above.iter().map(BigInt::bits).max().unwrap_or(0);
                let divisor = Divisor::new(ctx, modulus, longest, above.len())?;
                above.iter().map(|n| divisor.balanced(ctx, n.clone())).collect()
            });
            remainders = below.collect::<Result<_>>()?;
        }
        let mut rows = Vec::with_capacity(self.fields.len());
        for (fields, numbers) in self.fields.chunks(KERNEL_PRIMES).zip(remainders) {
            rows.append(&mut by_kernel(ctx, fields, &numbers)?);
        }
        Ok(rows)
    }
}

/// For each of some distinct primes above 2²⁰, the residues of the numbers.
pub(crate) fn residues(ctx: &Context, fields: &[Field], numbers: &[BigInt]) -> Result<Vec<Vec<f64>>> {
    if !needs_tree(fields, numbers) {
        return by_kernel(ctx, fields, numbers);
    }
    let _held = ctx.hold("residues", PrimeTree::bytes(fields.len()))?;
    PrimeTree::new(ctx, fields)?.residues(ctx, numbers)
}

fn needs_tree(fields: &[Field], numbers: &[BigInt]) -> bool {
    fields.len() > KERNEL_PRIMES && numbers.iter().any(|n| n.bits() > 100 * KERNEL_PRIMES as u64)
}

fn rows_bytes(fields: &[Field], numbers: &[BigInt]) -> f64 {
    fields.len() as f64 * (8.0 * numbers.len() as f64 + 64.0)
}

fn by_kernel(ctx: &Context, fields: &[Field], numbers: &[BigInt]) -> Result<Vec<Vec<f64>>> {
    ctx.reserve("residues", rows_bytes(fields, numbers) + 80.0 * fields.len() as f64)?;
    if fields.len() < VECTOR_PRIMES || numbers.iter().all(|n| n.bits() < u64::from(Field::BITS)) {
        return fields.iter().map(|field| ctx.check().and_then(|()| field.residues(ctx, numbers))).collect();
    }
    let mut rows: Vec<_> = fields.iter().map(|_| Vec::with_capacity(numbers.len())).collect();
    let mut lanes = PrimeLanes::new(fields);
    for n in numbers {
        ctx.pass_over(64 * fields.len() as u64)?;
        lanes.append(ctx, n, &mut rows)?;
    }
    Ok(rows)
}
