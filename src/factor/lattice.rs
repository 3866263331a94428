//! Van Hoeij's lattice, fed a few bits at a time.
//!
//! A vector is W·e, for integers e with one entry for each group, followed by Σ eᵢ·Yᵢ modulo 2ᵏ for the leading k
//! bits Y of each column so far. The vector of a true factor has a 0 or a 1 in each eᵢ and at most r + 1 in each
//! later entry, for r groups, so it is short. The lattice always holds all such vectors:
//!
//! - The basis is of integers below 2⁵³, and changes only by exact unimodular steps. Floating point chooses them.
//! - The last basis vector is dropped only if it is proved further from the span of the others than a true vector
//!   is long, so that none involves it.
//!
//! Groups with equal entries in every basis vector therefore belong to the same true factor.

use std::collections::BTreeMap;

use super::reduction::Basis;
use super::traces::Column;
use crate::context::Context;
use crate::error::{Error, Result};

/// The most bits of a column that come in between two reductions.
const STEP_BITS: u64 = 24;

/// Entries stay below 2 to this power when bits come in, which leaves the reduction some room.
const ENTRY_BITS: u64 = 49;

/// W is this many times r + 1, or up to twice that, so the columns add little to a true vector's length.
const WEIGHT_OVER_ERROR: usize = 2;

pub(super) struct Lattice {
    basis: Basis,
    groups: usize,
    weight: f64,
    /// The bits that come in at once.
    step: u64,
}

impl Lattice {
    pub fn new(ctx: &Context, groups: usize) -> Result<Self> {
        let weight = (WEIGHT_OVER_ERROR * (groups + 1)).next_power_of_two() as f64;
        Ok(Self { basis: Basis::diagonal(ctx, groups, weight)?, groups, weight, step: STEP_BITS })
    }

    /// A column with fewer bits would cost a dimension and gain nothing.
    pub fn fewest_bits(&self) -> u64 {
        u64::from((self.weight as u64).ilog2()) + 16
    }

    /// Takes in a column. Returns the classes of groups as soon as there are no more of them than basis vectors,
    /// and fewer than groups.
    pub fn feed(&mut self, ctx: &Context, column: &Column) -> Result<Option<Vec<Vec<usize>>>> {
        let mut used = 0;
        loop {
            let before = self.basis.clone();
            let Some(step) = (if used == 0 { self.open(ctx, column)? } else { self.extend(column, used) })
            else {
                return Ok(None);
            };
            let (groups, columns) = (self.groups as f64, (self.basis.width() - self.groups) as f64);
            let longest_squared = groups * self.weight.powi(2) + columns * (groups + 1.0).powi(2);
            if !self.basis.reduce_and_trim(ctx, longest_squared)? {
                // The higher the dimension, the fewer bits doubles can take at once.
                (self.basis, self.step) = (before, self.step * 2 / 3);
                if self.step == 0 {
                    return Err(Error::Limit(format!(
                        "{groups} factors modulo a prime are too many to recombine"
                    )));
                }
                continue;
            }
            used += step;
            let classes = self.classes();
            if classes.len() <= self.basis.len().min(self.groups - 1) {
                return Ok(Some(classes));
            }
        }
    }

    /// Adds a coordinate for the column's first bits, and returns their number, unless they tell nothing.
    fn open(&mut self, ctx: &Context, column: &Column) -> Result<Option<u64>> {
        let sums = |bits: u64| -> Vec<_> {
            let modulus = 1i128 << bits;
            let centred = |sum: i128| ((sum + modulus / 2) & (modulus - 1)) - modulus / 2;
            self.sums(column, 0, bits).map(|(sum, size)| (centred(sum), size)).collect()
        };
        if is_only_rounding(&sums(column.bits.min(ENTRY_BITS))) {
            return Ok(None);
        }
        let bits = (u64::from((self.weight as u64).ilog2()) + self.step).min(column.bits).min(ENTRY_BITS);
        let entries = sums(bits).into_iter().map(|(sum, _)| sum as f64);
        self.basis.add_column(ctx, entries, (1u64 << bits) as f64)?;
        Ok(Some(bits))
    }

    /// Y becomes 2ᵇ·Y + D for the next b bits D, and each last entry likewise. Returns b, unless no bits are left
    /// or they tell nothing.
    fn extend(&mut self, column: &Column, used: u64) -> Option<u64> {
        let last = self.basis.width() - 1;
        let ahead = |bits: u64| -> Vec<_> {
            let sums = self.sums(column, used, bits).zip(self.basis.rows());
            sums.map(|((sum, size), row)| (sum + ((row[last] as i128) << bits), size)).collect()
        };
        let left = column.bits - used;
        if left == 0 {
            return None;
        }
        let far = ahead(left.min(STEP_BITS));
        // An entry t becomes less than (|t| + Σ |eᵢ|)·2ᵇ.
        let largest =
            far.iter().zip(self.basis.rows()).map(|((_, size), row)| size + row[last].abs() as i128).max()?;
        let bits = self.step.min(left).min(ENTRY_BITS.saturating_sub(u64::from(largest.max(1).ilog2()) + 1));
        if bits == 0 || is_only_rounding(&far) {
            return None;
        }
        let entries = if bits == left.min(STEP_BITS) { far } else { ahead(bits) };
        self.basis.set_last_column(entries.into_iter().map(|(sum, _)| sum as f64));
        Some(bits)
    }

    /// Σ eᵢ·Dᵢ and Σ |eᵢ| for each basis vector, where D is a window of the column.
    fn sums(&self, column: &Column, skipped: u64, count: u64) -> impl Iterator<Item = (i128, i128)> {
        let (window, unit): (Vec<_>, _) = (column.window(skipped, count).collect(), 1.0 / self.weight);
        self.basis.rows().map(move |row| {
            let entries = row.iter().map(|&entry| i128::from((entry * unit) as i64)).zip(&window);
            entries.fold((0, 0), |(sum, size), (e, &digit)| (sum + e * i128::from(digit), size + e.abs()))
        })
    }

    fn classes(&self) -> Vec<Vec<usize>> {
        let (mut places, mut classes) = (BTreeMap::new(), Vec::<Vec<usize>>::new());
        for group in 0..self.groups {
            let entries: Vec<_> = self.basis.rows().map(|row| row[group] as i64).collect();
            let place = *places.entry(entries).or_insert(classes.len());
            classes.resize(classes.len().max(place + 1), Vec::new());
            classes[place].push(group);
        }
        classes
    }
}

/// Whether every basis vector already satisfies the column, as far as its bits can show.
fn is_only_rounding(sums: &[(i128, i128)]) -> bool {
    sums.iter().all(|&(sum, size)| sum.abs() <= 2 * size)
}
