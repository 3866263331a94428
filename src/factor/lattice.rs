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
use crate::error::Result;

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
}

impl Lattice {
    pub fn new(ctx: &Context, groups: usize) -> Result<Self> {
        let weight = (WEIGHT_OVER_ERROR * (groups + 1)).next_power_of_two() as f64;
        Ok(Self { basis: Basis::diagonal(ctx, groups, weight)?, groups, weight })
    }

    /// A column with fewer bits would cost a dimension and gain nothing.
    pub fn fewest_bits(&self) -> u64 {
        u64::from((self.weight as u64).ilog2()) + 16
    }

    /// Takes in a column. Returns the classes of groups as soon as there are no more of them than basis vectors,
    /// and fewer than groups.
    pub fn feed(&mut self, ctx: &Context, column: &Column) -> Result<Option<Vec<Vec<usize>>>> {
        let mut used = (u64::from((self.weight as u64).ilog2()) + STEP_BITS).min(column.bits).min(ENTRY_BITS);
        let modulus = 1i128 << used;
        let sums = self
            .sums(column, 0, used)
            .map(|(sum, size)| (((sum + modulus / 2) & (modulus - 1)) - modulus / 2, size));
        let sums: Vec<_> = sums.collect();
        if is_only_rounding(&sums) {
            return Ok(None);
        }
        self.basis.add_column(ctx, sums.iter().map(|&(sum, _)| sum as f64), modulus as f64)?;
        loop {
            let columns = (self.basis.width() - self.groups) as f64;
            let longest_squared =
                self.groups as f64 * self.weight.powi(2) + columns * ((self.groups + 1) as f64).powi(2);
            self.basis.reduce_and_trim(ctx, longest_squared)?;
            let classes = self.classes();
            if classes.len() <= self.basis.len().min(self.groups - 1) {
                return Ok(Some(classes));
            }
            // Y becomes 2ᵇ·Y + D for the next b bits D, and each entry likewise.
            let last = self.basis.width() - 1;
            let largest = self
                .sums(column, 0, 1)
                .zip(self.basis.rows())
                .map(|((_, size), row)| size + row[last].abs() as i128)
                .max();
            let room = ENTRY_BITS.saturating_sub(u64::from(largest.unwrap_or(0).max(1).ilog2()) + 1);
            let step = STEP_BITS.min(room).min(column.bits - used);
            if step == 0 {
                return Ok(None);
            }
            let sums = self.sums(column, used, step).zip(self.basis.rows());
            let sums: Vec<_> =
                sums.map(|((sum, size), row)| (sum + ((row[last] as i128) << step), size)).collect();
            if is_only_rounding(&sums) {
                return Ok(None);
            }
            self.basis.set_last_column(sums.iter().map(|&(sum, _)| sum as f64));
            used += step;
        }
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
