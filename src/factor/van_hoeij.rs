//! Recombination by a knapsack lattice (van Hoeij, 2002), which takes in its data a few bits at a time (Hart,
//! van Hoeij and Novocin, 2011). Each such step costs one reduction in dimension about r, for r groups of
//! lifted factors.
//!
//! A lattice vector starts with W·e, where e has one integer for each group and W is a weight. For each column
//! of `log_derivative` so far, it goes on with Σ eᵢ·Yᵢ modulo 2ᵏ, where Yᵢ is the leading k bits of the
//! column's entry for group i. The vector of a true factor has eᵢ = 0 or 1, and later entries of at most r + 1
//! in modulus, so it is short. The lattice always holds all such vectors:
//!
//! - The basis has integer entries below 2⁵³, and changes only by exact unimodular steps. Floating point only
//!   chooses them.
//! - The last basis vector is dropped only if its distance from the span of the others is proved to exceed the
//!   length of a true factor's vector, which therefore does not involve it.
//!
//! So groups whose entries are equal in every basis vector belong to the same true factor.

use std::collections::BTreeMap;

use super::lll::LatticeBasis;
use super::log_derivative::CldColumn;
use crate::context::Context;
use crate::error::{Error, Result};

/// The most bits of a column that are added between two reductions.
const STEP_BITS: u64 = 24;

/// Entries stay below 2^ENTRY_BITS when bits are added, which leaves the reduction some room below 2⁵³.
const ENTRY_BITS: u64 = 49;

/// W is this many times r + 1, or up to twice that, so the columns add little to a true vector's length.
const WEIGHT_OVER_ERROR: usize = 2;

pub(super) struct KnapsackLattice {
    basis: LatticeBasis,
    groups: usize,
    weight: f64,
    /// The number of bits that are added at once.
    step: u64,
}

impl KnapsackLattice {
    pub fn new(ctx: &Context, groups: usize) -> Result<Self> {
        let weight = (WEIGHT_OVER_ERROR * (groups + 1)).next_power_of_two() as f64;
        Ok(Self { basis: LatticeBasis::diagonal(ctx, groups, weight)?, groups, weight, step: STEP_BITS })
    }

    /// A column with fewer bits would cost a dimension and gain nothing.
    pub fn fewest_bits(&self) -> u64 {
        u64::from((self.weight as u64).ilog2()) + 16
    }

    /// Adds a column, step by step. Groups with equal entries form a class. Returns the classes as soon as
    /// there are no more of them than basis vectors, and fewer than groups.
    pub fn feed(&mut self, ctx: &Context, column: &CldColumn) -> Result<Option<Vec<Vec<usize>>>> {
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

    /// Adds a coordinate for the leading bits of the column, and returns their number. `None` if every basis
    /// vector satisfies the column already.
    fn open(&mut self, ctx: &Context, column: &CldColumn) -> Result<Option<u64>> {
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

    /// Appends the next b bits Dᵢ of the column: Yᵢ becomes 2ᵇ·Yᵢ + Dᵢ, and the last entry t of each vector
    /// becomes 2ᵇ·t + Σ eᵢ·Dᵢ. Returns b, or `None` if no more bits fit or they would exclude no basis vector.
    fn extend(&mut self, column: &CldColumn, used: u64) -> Option<u64> {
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

    /// Σ eᵢ·Dᵢ and Σ |eᵢ| for each basis vector, where Dᵢ is the `count` bits of entry i after the leading
    /// `skipped`.
    fn sums(&self, column: &CldColumn, skipped: u64, count: u64) -> impl Iterator<Item = (i128, i128)> {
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
