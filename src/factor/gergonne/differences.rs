//! The search for a factor of one degree d, by divisors and finite differences (Gergonne 1822).
//!
//! At each term of a progression k, k + l, …, the factor's value divides the polynomial's. Its j-th difference
//! is a multiple of j!·lʲ, and its d-th is that times its lead. So a choice of d divisors and a lead gives its
//! values at the next terms, which must divide too; division decides about a choice that survives. Values and
//! divisors are numbers, or polynomials in the other letters.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_traits::One;

use super::{DivisorSearch, Factorisation};
use crate::context::Context;
use crate::error::Result;
use crate::mpoly::MultiPoly;

/// The terms of the progression after the first d, which only serve to reject candidates.
const EXTRA_POINTS: usize = 3;

/// The terms `start`, `start` + `step`, …, with the factors of the polynomial's value at the first d.
pub(super) struct Progression<'a> {
    pub start: i64,
    pub step: i64,
    pub values: Vec<&'a Factorisation>,
}

pub(super) fn divisor_count(factors: &Factorisation) -> f64 {
    factors.iter().map(|(_, power)| *power as f64 + 1.0).product()
}

impl Progression<'_> {
    /// About how many choices the search meets, if one in j! divisors has a whole j-th difference.
    pub fn expected_trials(&self, lead: &Factorisation) -> f64 {
        let (mut choices, mut trials, mut factorial) = (0.5, 0.0, 1.0);
        for (j, value) in self.values.iter().enumerate() {
            factorial *= j.max(1) as f64;
            choices *= 2.0 * divisor_count(value) / factorial;
            trials += choices + divisor_count(value);
        }
        trials + choices * 2.0 * divisor_count(lead)
    }
}

struct DivisorTable<'a> {
    poly: &'a MultiPoly,
    letter: usize,
    points: Vec<i64>,
    /// j!·lʲ for j up to d.
    moduli: Vec<BigInt>,
    /// The divisors at term j, by their residue modulo j!·lʲ.
    divisors: Vec<HashMap<MultiPoly, Vec<MultiPoly>>>,
    /// The possible d-th differences.
    last_differences: Vec<MultiPoly>,
    extra_values: Vec<MultiPoly>,
}

impl DivisorSearch<'_> {
    /// A factor of `poly` whose degree in `letter` is the length of the progression, if there is one. `lead`
    /// holds the factors of the leading coefficient.
    pub(super) fn find_factor(
        &mut self,
        poly: &MultiPoly,
        letter: usize,
        lead: &Factorisation,
        progression: &Progression<'_>,
    ) -> Result<Option<MultiPoly>> {
        let (ctx, degree) = (self.ctx, progression.values.len());
        let points: Vec<i64> =
            (0..(degree + EXTRA_POINTS) as i64).map(|i| progression.start + i * progression.step).collect();
        let mut moduli = vec![BigInt::one()];
        (1..=degree).for_each(|j| moduli.push(&moduli[j - 1] * j * progression.step));
        let mut divisors = Vec::new();
        for (j, value) in progression.values.iter().enumerate() {
            let mut classes = HashMap::<_, Vec<_>>::new();
            // A factor and its negative are one, so the first value may be taken as positive.
            for divisor in self.divisors(value, j > 0)? {
                classes.entry(divisor.residue(ctx, &moduli[j])?).or_default().push(divisor);
            }
            divisors.push(classes);
        }
        let last_differences = self
            .divisors(lead, true)?
            .iter()
            .map(|c| c.scaled(ctx, &moduli[degree]))
            .collect::<Result<_>>()?;
        let value_at = |&x: &i64| poly.substituted(ctx, letter, &x.into(), &BigInt::one());
        let extra_values = points[degree..].iter().map(value_at).collect::<Result<_>>()?;
        let table = DivisorTable { poly, letter, points, moduli, divisors, last_differences, extra_values };
        self.extend(&table, &[], &mut Vec::new())
    }

    /// Every product of the factors, and its negative if `signed`.
    fn divisors(&mut self, factors: &Factorisation, signed: bool) -> Result<Vec<MultiPoly>> {
        let (mut all, mut bytes) = (vec![MultiPoly::constant(1)], 0.0);
        all.extend(signed.then(|| MultiPoly::constant(-1)));
        for (factor, power) in factors {
            for i in 0..all.len() * power {
                let multiple = all[i].mul(self.ctx, factor)?;
                self.spend(multiple.terms().len())?;
                bytes += 8.0 * multiple.bytes();
                self.ctx.reserve("the divisors", bytes)?;
                all.push(multiple);
            }
        }
        Ok(all)
    }

    /// Tries every value at the next term. `diagonal` holds the differences of each order that end at the last
    /// chosen value, and `firsts` those that start at the first. The depth is d, which has a small limit.
    fn extend(
        &mut self,
        table: &DivisorTable<'_>,
        diagonal: &[MultiPoly],
        firsts: &mut Vec<MultiPoly>,
    ) -> Result<Option<MultiPoly>> {
        let j = diagonal.len();
        // The next value, if its j-th difference were zero.
        let guess = diagonal.iter().try_fold(MultiPoly::default(), |sum, each| sum.plus(self.ctx, each))?;
        let Some(classes) = table.divisors.get(j) else {
            return self.finish(table, diagonal, &guess, firsts);
        };
        for value in classes.get(&guess.residue(self.ctx, &table.moduli[j])?).into_iter().flatten() {
            self.spend(value.terms().len().max(guess.terms().len()))?;
            firsts.push(value.clone().minus(self.ctx, &guess)?);
            if let Some(factor) = self.extend(table, &advanced(self.ctx, diagonal, &firsts[j])?, firsts)? {
                return Ok(Some(factor));
            }
            firsts.pop();
        }
        Ok(None)
    }

    fn finish(
        &mut self,
        table: &DivisorTable<'_>,
        diagonal: &[MultiPoly],
        guess: &MultiPoly,
        firsts: &[MultiPoly],
    ) -> Result<Option<MultiPoly>> {
        let ctx = self.ctx;
        'leads: for last in &table.last_differences {
            self.spend(table.extra_values[0].terms().len())?;
            if !table.extra_values[0].is_multiple_of(ctx, &guess.clone().plus(ctx, last)?)? {
                continue;
            }
            let mut later = advanced(ctx, diagonal, last)?;
            for value in &table.extra_values[1..] {
                later = advanced(ctx, &later[..diagonal.len()], last)?;
                if !value.is_multiple_of(ctx, &later[0])? {
                    continue 'leads;
                }
            }
            // Newton's interpolation formula, nested.
            let mut factor = MultiPoly::default();
            for (j, difference) in
                firsts.iter().chain([last]).enumerate().collect::<Vec<_>>().into_iter().rev()
            {
                let linear =
                    MultiPoly::letter(table.letter).minus(ctx, &MultiPoly::constant(table.points[j]))?;
                let coeff = difference.clone().divided(ctx, &MultiPoly::constant(table.moduli[j].clone()))?;
                factor = factor.mul(ctx, &linear)?.plus(ctx, &coeff)?;
            }
            self.spend(table.poly.terms().len() * factor.terms().len())?;
            if table.poly.is_multiple_of(ctx, &factor)? {
                return Ok(Some(factor.abs()));
            }
        }
        Ok(None)
    }
}

/// The diagonal one term later, given its difference of the next order.
fn advanced(ctx: &Context, diagonal: &[MultiPoly], highest: &MultiPoly) -> Result<Vec<MultiPoly>> {
    let mut next = diagonal.to_vec();
    next.push(highest.clone());
    for order in (0..diagonal.len()).rev() {
        let (lower, higher) = next.split_at_mut(order + 1);
        lower[order].add(ctx, &higher[0])?;
    }
    Ok(next)
}
