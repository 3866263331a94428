//! The residues of long integers modulo many primes at once: Horner's rule, with one prime in each lane.

use num_bigint::{BigInt, Sign};

use super::field::{Field, Products, Wide};
use crate::context::Context;
use crate::error::Result;
use crate::float::pow2;
use crate::simd::{Block, LANES, kernel};

/// One step takes in six words, as eight digits of this many bits.
const DIGIT_BITS: u32 = 48;
const STEP_WORDS: usize = 6;
const STEP_DIGITS: usize = 8;

/// The most steps between two checks of the context, for each vector of primes and for all of them.
const STRETCH: usize = 512;
const BATCH: usize = 1 << 17;

/// This many vectors take their steps in turn, so that none waits for its own last result.
const CHAINS: usize = 4;

/// Eight moduli, and the powers 1 to 8 of the radix modulo them.
type PowerTable = [Block; STEP_DIGITS + 1];

/// Primes above 2²⁰, prepared for reducing numbers.
pub(crate) struct PrimeLanes {
    tables: Vec<PowerTable>,
    sums: Vec<Block>,
    digits: Vec<[f64; STEP_DIGITS]>,
}

impl PrimeLanes {
    pub fn new(fields: &[Field]) -> Self {
        debug_assert!(fields.iter().all(|field| field.modulus() > 1 << 20));
        let tables = power_tables(fields);
        Self { sums: vec![Block::ZERO; tables.len()], tables, digits: Vec::new() }
    }

    /// Appends to each row the reduced residue of n modulo that row's prime.
    pub fn append(&mut self, ctx: &Context, n: &BigInt, rows: &mut [Vec<f64>]) -> Result<()> {
        self.sums.fill(Block::ZERO);
        let mut words = n.iter_u64_digits().rev();
        while words.len() > 0 {
            self.digits.clear();
            while words.len() > 0 && self.digits.len() < STRETCH {
                let mut step = [0; STEP_WORDS];
                let len = (words.len() - 1) % STEP_WORDS + 1;
                step[..len].iter_mut().rev().zip(&mut words).for_each(|(slot, word)| *slot = word);
                self.digits.push(digits_of(step));
            }
            let batch = BATCH / self.digits.len();
            for (tables, sums) in self.tables.chunks(batch).zip(self.sums.chunks_mut(batch)) {
                if tables.len() * self.digits.len() > 64 { ctx.check() } else { ctx.tick() }?;
                horner(tables, &self.digits, sums);
            }
        }
        let sign = if n.sign() == Sign::Minus { -1.0 } else { 1.0 };
        rows.iter_mut().zip(Block::flatten(&self.sums)).for_each(|(row, sum)| row.push(sign * sum));
        Ok(())
    }
}

#[inline]
fn digits_of([a, b, c, d, e, f]: [u64; STEP_WORDS]) -> [f64; STEP_DIGITS] {
    [a, a >> 48 | b << 16, b >> 32 | c << 32, c >> 16, d, d >> 48 | e << 16, e >> 32 | f << 32, f >> 16]
        .map(|digit| (digit & ((1 << DIGIT_BITS) - 1)) as i64 as f64)
}

kernel! {
    /// Spare lanes repeat a prime.
    fn power_tables(fields: &'a [Field]) -> Vec<PowerTable> {
        let mut tables = vec![[Block::ZERO; STEP_DIGITS + 1]; fields.len().div_ceil(LANES)];
        for (table, fields) in tables.iter_mut().zip(fields.chunks(LANES)) {
            table[0].0 = std::array::from_fn(|lane| fields[lane.min(fields.len() - 1)].modulus() as f64);
            let wide = Wide::<V>::of_each(table[0].0);
            let (radix, mut power) = (wide.reduce(V::splat(pow2(DIGIT_BITS as i64))), V::splat(1.0));
            for entry in &mut table[1..] {
                power = wide.reduce(wide.mul(power, radix));
                entry.0 = power.to_array();
            }
        }
        tables
    }
}

kernel! {
    /// Takes descending steps into the sums.
    ///
    /// A digit is under 2⁴⁸, so its product with a reduced power is at most about 2⁴⁷·p. Seven of those and one product
    /// of residues stay under both 2¹⁰¹·(1 − 2⁻²⁴) and 2⁵¹·p − 2⁵², which is all that [`Products`] needs.
    fn horner(tables: &'a [PowerTable], steps: &'a [[f64; STEP_DIGITS]], sums: &'a mut [Block]) {
        for (tables, sums) in tables.chunks(CHAINS).zip(sums.chunks_mut(CHAINS)) {
            let mut fields = [Wide::<V>::of_each(tables[0][0].0); CHAINS];
            for (field, table) in fields.iter_mut().zip(tables).skip(1) {
                *field = Wide::of_each(table[0].0);
            }
            for digits in steps {
                for ((table, sum), &field) in tables.iter().zip(sums.iter_mut()).zip(&fields) {
                    let mut total = Products::new(V::splat(digits[0]));
                    for k in 1..STEP_DIGITS {
                        total = total.plus(V::splat(digits[k]), V::from_array(table[k].0));
                    }
                    total = total.plus(V::from_array(sum.0), V::from_array(table[STEP_DIGITS].0));
                    sum.0 = total.reduced(field).to_array();
                }
            }
        }
    }
}
