//! Work modulo one word prime after another: [`Reductions`] gives the input's residues, and [`Crt`] takes those of the
//! answer. Both save up their work for many primes, so that long numbers cost nearly linear time.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::prime_tree::{PrimeTree, residues};
use super::product;
use crate::context::{Context, Held};
use crate::error::Result;
use crate::modular::primes::{WORD_PRIME_BITS, WordPrimes, exhausted, word_primes};
use crate::modular::{Field, Residues, trim};
use crate::simd::LANES;

/// The most primes at once for numbers that are shorter than their product.
const SHORT_BATCH: usize = 32;

/// N lists of integers, modulo each word prime in turn.
pub(crate) struct Reductions<'a, const N: usize> {
    lists: [&'a [BigInt]; N],
    primes: WordPrimes,
    used: usize,
    /// How many primes the caller will surely take.
    expected: usize,
    /// The next primes and their rows, in reverse.
    fields: Vec<Field>,
    rows: [Vec<Vec<f64>>; N],
    held: Option<Held<'a>>,
}

impl<'a, const N: usize> Reductions<'a, N> {
    pub fn new(lists: [&'a [BigInt]; N]) -> Self {
        let rows = [const { Vec::new() }; N];
        Self { lists, primes: word_primes(), used: 0, expected: 0, fields: Vec::new(), rows, held: None }
    }

    /// Says that the primes, from the first on, will multiply to at least this many bits. It only saves time.
    pub fn expect_bits(&mut self, bits: u64) {
        self.expected = bits.div_ceil(Field::BITS.into()) as usize;
    }

    /// The next prime, and each list modulo it, without its last zeros.
    pub fn next(&mut self, ctx: &'a Context) -> Result<(Field, [Residues; N])> {
        ctx.check()?;
        self.used += 1;
        if self.fields.is_empty() {
            let count = self.batch(ctx);
            if count == 1 {
                let (field, mut images) =
                    (self.primes.next().ok_or_else(exhausted)?, [const { Vec::new() }; N]);
                for (image, list) in images.iter_mut().zip(self.lists) {
                    *image = trim(field.residues(ctx, list)?);
                }
                return Ok((field, images));
            }
            self.reduce(ctx, count)?;
        }
        let field = self.fields.pop().ok_or_else(exhausted)?;
        Ok((field, self.rows.each_mut().map(|rows| trim(rows.pop().unwrap_or_default()))))
    }

    /// The bytes of one prime's rows.
    fn row_bytes(&self) -> f64 {
        self.lists.iter().map(|list| 8.0 * list.len() as f64 + 64.0).sum()
    }

    /// Batches grow with the primes used, until their product is as long as the numbers or their rows fill a share of
    /// the memory.
    fn batch(&mut self, ctx: &Context) -> usize {
        let wanted = match self.expected.checked_sub(self.used) {
            Some(left) => left + 1,
            None if self.used <= 2 => return 1,
            None => ((self.used - self.expected) / 2).next_multiple_of(LANES),
        };
        let bits = self.lists.iter().flat_map(|list| list.iter().map(BigInt::bits)).max().unwrap_or(0);
        self.held = None;
        let room = (ctx.spare_memory() / 8.0 / (self.row_bytes() + 400.0)) as usize;
        wanted.min(((bits / WORD_PRIME_BITS) as usize).max(SHORT_BATCH)).min(room).max(1)
    }

    fn reduce(&mut self, ctx: &'a Context, count: usize) -> Result<()> {
        for field in self.primes.by_ref().take(count) {
            ctx.tick()?;
            self.fields.push(field);
        }
        self.fields.reverse();
        for (rows, list) in self.rows.iter_mut().zip(self.lists) {
            *rows = residues(ctx, &self.fields, list)?;
        }
        self.held = Some(ctx.hold("residues", count as f64 * self.row_bytes())?);
        Ok(())
    }
}

/// Numbers known modulo a growing product of distinct primes above 2²⁰ (the Chinese remainder theorem).
pub(crate) struct Crt {
    values: Vec<BigInt>,
    modulus: BigInt,
    /// The primes that the values have yet to take in, and the residues modulo them.
    fields: Vec<Field>,
    rows: Vec<Vec<f64>>,
    /// The product of all the primes is at least `leading`·2^`shift`.
    leading: u64,
    shift: u64,
}

impl Crt {
    pub fn new(len: usize) -> Self {
        let (values, modulus) = (vec![BigInt::ZERO; len], BigInt::one());
        Self { values, modulus, fields: Vec::new(), rows: Vec::new(), leading: 1, shift: 0 }
    }

    /// The bit length of the product of the primes, or rarely one less.
    pub fn modulus_bits(&self) -> u64 {
        u64::from(self.leading.ilog2()) + 1 + self.shift
    }

    /// Takes in the residues modulo one more prime. Missing ones are zero.
    pub fn extend(&mut self, ctx: &Context, field: Field, mut residues: Vec<f64>) -> Result<()> {
        let (len, bits) = (self.values.len() as f64, (self.modulus_bits() + 64) as f64);
        ctx.reserve("Chinese remaindering", len * (48.0 + bits / 4.0) + bits)?;
        let wide = u128::from(self.leading) * u128::from(field.modulus());
        let cut = 64_u32.saturating_sub(wide.leading_zeros());
        (self.leading, self.shift) = ((wide >> cut) as u64, self.shift + u64::from(cut));
        if residues.capacity() > residues.len() + residues.len() / 4 + LANES {
            residues.shrink_to_fit();
        }
        self.fields.push(field);
        self.rows.push(residues);
        Ok(())
    }

    /// Brings the values up to date with all the primes.
    pub fn solve(&mut self, ctx: &Context) -> Result<()> {
        let (fields, rows) = (std::mem::take(&mut self.fields), std::mem::take(&mut self.rows));
        match fields[..] {
            [] => {}
            [field] if self.modulus.is_one() => {
                for (value, &residue) in self.values.iter_mut().zip(&rows[0]) {
                    ctx.tick()?;
                    *value = (residue as i64).into();
                }
                self.modulus = field.modulus().into();
            }
            _ => self.take_in(ctx, &fields, rows)?,
        }
        Ok(())
    }

    /// The values and their modulus, as of the last [`Self::solve`]. Each value is at most a little over half the
    /// modulus in size. Once the modulus is four times a number or more, its value is that number.
    pub fn solved(&self) -> (&[BigInt], &BigInt) {
        (&self.values, &self.modulus)
    }

    /// The values modulo all the primes.
    pub fn into_values(mut self, ctx: &Context) -> Result<Vec<BigInt>> {
        self.solve(ctx).map(|()| self.values)
    }

    /// With the old modulus m and the new primes' product M, a value x with the residues rᵢ becomes x + m·Σ cᵢ·M/pᵢ,
    /// where cᵢ·m·M/pᵢ ≡ rᵢ − x modulo pᵢ.
    fn take_in(&mut self, ctx: &Context, fields: &[Field], mut rows: Vec<Vec<f64>>) -> Result<()> {
        let _held = ctx.hold("Chinese remaindering", PrimeTree::bytes(fields.len()))?;
        let tree = PrimeTree::new(ctx, fields)?;
        // Modulo pᵢ, the sum of all the M/pⱼ is M/pᵢ.
        let weights = tree.residues(ctx, &[product(ctx, &tree.sum(ctx, |_| 1.0)?, &self.modulus)?])?;
        let is_first = self.modulus.is_one();
        let known = tree.residues(ctx, if is_first { &[] } else { &self.values })?;
        for (((field, row), weight), known) in fields.iter().zip(&mut rows).zip(weights).zip(known) {
            ctx.check()?;
            *row = field.scaled(field.sub(std::mem::take(row), &known), field.inverse(weight[0]));
        }
        for (j, value) in self.values.iter_mut().enumerate() {
            let numerator = |i: usize| rows[i].get(j).copied().unwrap_or(0.0);
            ctx.pass_over(64 * rows.len() as u64)?;
            if (0..rows.len()).any(|i| !numerator(i).is_zero()) {
                let sum = tree.sum(ctx, numerator)?;
                *value = if is_first { sum } else { product(ctx, &sum, &self.modulus)? + &*value };
            }
        }
        self.modulus = product(ctx, &self.modulus, tree.modulus())?;
        Ok(())
    }
}
