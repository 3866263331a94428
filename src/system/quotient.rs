//! The polynomials modulo an ideal with finitely many complex zeros, and minimal polynomials there.
//!
//! The monomials that no head of a Gröbner basis divides are a basis of the quotient. A linear form's minimal
//! polynomial is guessed from the first dependence among its powers modulo primes. It is proved by reducing its value
//! to zero in exact arithmetic.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::groebner::{Budget, graded, head, product, quotient, steps, too_large};
use crate::bigint::{self, Crt, Reductions};
use crate::context::{Context, Held};
use crate::error::Result;
use crate::modular::{Field, Residues, trim};
use crate::mpoly::{ExponentVector, MultiPoly, with_power};
use crate::poly::IntPoly;
use crate::simd::kernel;

const WHAT: &str = "the quotient by the equations";

/// The most complex solutions, with multiplicity. A minimal polynomial costs the cube of this for each prime.
const LARGEST: usize = 600;

/// A multiple of a member of the basis, which cancels one monomial.
struct Rule {
    member: usize,
    /// Where the member's terms fall, ascending. The last is the place that it cancels.
    places: Vec<usize>,
}

/// An element is a list of coefficients. The first `dimension` places are the monomials of the basis, from 1 on, and
/// the others are those that a product with a letter may pass through.
pub(super) struct Quotient<'a> {
    pub dimension: usize,
    /// Where each monomial of the basis goes when it is multiplied by each letter.
    raised: Vec<Vec<usize>>,
    /// By descending monomial, one for each place past the dimension.
    rules: Vec<Rule>,
    /// The coefficients of all the members, and where those of each start.
    coeffs: Vec<BigInt>,
    starts: Vec<usize>,
    _held: Held<'a>,
}

impl<'a> Quotient<'a> {
    /// `None` if the dimension is infinite. The basis is graded, and does not hold 1.
    pub fn new(ctx: &'a Context, basis: &[MultiPoly], letters: usize) -> Result<Option<Self>> {
        let is_pure = |member: &&MultiPoly| steps(head(member)).filter(|&step| step > 0).count() == 1;
        if basis.iter().filter(is_pure).count() < letters {
            return Ok(None);
        }
        let mut held = ctx.hold(WHAT, basis.iter().map(MultiPoly::bytes).sum())?;
        let units: Vec<_> = (0..letters).map(|letter| graded(&with_power(&[], letter, 1), letters)).collect();
        let divisor = |monomial: &[u32]| {
            basis.iter().enumerate().find_map(|(i, by)| Some((i, quotient(monomial, head(by))?)))
        };
        let (mut monomials, mut places) =
            (vec![ExponentVector::new()], BTreeMap::from([(ExponentVector::new(), 0)]));
        let mut border = BTreeMap::new();
        for next in 0.. {
            let Some(monomial) = monomials.get(next).cloned() else { break };
            for multiple in units.iter().map(|unit| product(&monomial, unit)) {
                ctx.pass_over(64 * (basis.len() * letters) as u64)?;
                if let Some(rule) = divisor(&multiple) {
                    border.insert(multiple, rule);
                    held.add(200.0 + 8.0 * letters as f64)?;
                } else if *places.entry(multiple.clone()).or_insert(monomials.len()) == monomials.len() {
                    monomials.push(multiple);
                }
            }
            if monomials.len() > LARGEST {
                return Err(too_large());
            }
        }
        let mut place_of = |monomial: ExponentVector| {
            let next = places.len();
            *places.entry(monomial).or_insert(next)
        };
        let (mut rules, dimension) = (Vec::new(), monomials.len());
        while let Some((top, (member, shift))) = border.pop_last() {
            held.add(200.0 + 8.0 * (letters + basis[member].terms().len()) as f64)?;
            let mut rule = Rule { member, places: Vec::new() };
            for monomial in basis[member].terms().map(|(monomial, _)| product(monomial, &shift)) {
                ctx.tick()?;
                rule.places.push(place_of(monomial.clone()));
                if rule.places.last() >= Some(&dimension)
                    && monomial != top
                    && !border.contains_key(&monomial)
                {
                    border.extend(divisor(&monomial).map(|rule| (monomial, rule)));
                }
            }
            rules.push(rule);
        }
        let raised = units
            .iter()
            .map(|unit| monomials.iter().map(|each| place_of(product(each, unit))).collect())
            .collect();
        let (mut coeffs, mut starts) = (Vec::new(), Vec::new());
        for member in basis {
            ctx.check()?;
            starts.push(coeffs.len());
            coeffs.extend(member.terms().map(|(_, c)| c.clone()));
        }
        Ok(Some(Self { dimension, raised, rules, coeffs, starts, _held: held }))
    }

    /// The minimal polynomial of Σ `weights[i]`·xᵢ, unless the first `trials` usable primes all show a degree under `least`.
    ///
    /// Modulo a prime the degree is never too high, so a polynomial of that degree that vanishes is the minimal one.
    pub fn minimal(
        &self,
        ctx: &Context,
        budget: &Budget,
        weights: &[BigInt],
        least: usize,
        mut trials: usize,
    ) -> Result<Option<IntPoly>> {
        let _held = ctx.hold(WHAT, 24.0 * (self.dimension * self.dimension) as f64)?;
        let (mut reductions, mut known) = (Reductions::new([&self.coeffs, weights]), Crt::new(0));
        let (mut len, mut primes, mut next_guess) = (0, 0, 1);
        loop {
            let (field, [coeffs, residues]) = reductions.next(ctx)?;
            let Some(image) = self.minimal_modulo(ctx, budget, field, coeffs, &residues)? else { continue };
            if len == 0 && image.len() <= least {
                trials -= 1;
                if trials == 0 {
                    return Ok(None);
                }
                continue;
            }
            if image.len() > len {
                (len, known, primes, next_guess) = (image.len(), Crt::new(image.len()), 0, 1);
            }
            if image.len() == len {
                known.extend(ctx, field, image)?;
                primes += 1;
            }
            if primes >= next_guess {
                next_guess = primes + 1 + primes / 4;
                known.solve(ctx)?;
                let (values, modulus) = known.solved();
                if let Some(guess) = bigint::recover(ctx, values, modulus, &BigInt::ZERO)?.map(IntPoly::new)
                    && guess.coeffs().len() == len
                    && self.vanishes(ctx, budget, &guess, weights)?
                {
                    return guess.normalized(ctx).map(Some);
                }
            }
        }
    }

    /// `None` if the prime divides a lead.
    fn minimal_modulo(
        &self,
        ctx: &Context,
        budget: &Budget,
        field: Field,
        mut coeffs: Vec<f64>,
        weights: &[f64],
    ) -> Result<Option<Residues>> {
        coeffs.resize(self.coeffs.len(), 0.0);
        for (i, &start) in self.starts.iter().enumerate() {
            let member = &mut coeffs[start..self.starts.get(i + 1).copied().unwrap_or(self.coeffs.len())];
            if member[member.len() - 1] == 0.0 {
                return Ok(None);
            }
            member.copy_from_slice(&field.monic(member.to_vec()));
        }
        // Each row is a polynomial in the form, and above it that polynomial's value. No two have the same length.
        let (mut rows, mut power, split) =
            (BTreeMap::<usize, Residues>::new(), vec![1.0], self.dimension + 1);
        for degree in 0.. {
            let mut row = vec![0.0; split];
            row[degree] = 1.0;
            row.extend(&power);
            let mut steps = 0;
            while let Some(pivot) = rows.get(&row.len()) {
                ctx.tick()?;
                let factor = -row[row.len() - 1];
                (row, steps) = (field.add_scaled(row, factor, pivot), steps + 1);
            }
            if row.len() <= split {
                return Ok(Some(field.monic(trim(row))));
            }
            rows.insert(row.len(), field.monic(row));
            let (next, products) = times_form(self, field, &coeffs, weights, &power);
            power = next;
            ctx.check()?;
            budget.spend((steps * split / 4 + products) / 64, 0, 0)?;
        }
        Ok(None)
    }

    /// Whether a polynomial in the form is zero, by Horner's rule. The value so far is `value`/`denom`.
    fn vanishes(&self, ctx: &Context, budget: &Budget, poly: &IntPoly, weights: &[BigInt]) -> Result<bool> {
        let (mut value, mut denom) = (IntPoly::ZERO, BigInt::one());
        for c in poly.coeffs().iter().rev() {
            let mut next = vec![BigInt::ZERO; self.dimension + self.rules.len()];
            let mut held = ctx.hold(WHAT, 0.0)?;
            for (weight, raised) in weights.iter().zip(&self.raised).filter(|(weight, _)| !weight.is_zero()) {
                for (place, entry) in value.terms() {
                    next[raised[place]] += bigint::mul(ctx, entry, weight)?;
                }
            }
            for rule in &self.rules {
                let Some((&top, lower)) = rule.places.split_last().filter(|(top, _)| !next[**top].is_zero())
                else {
                    continue;
                };
                let member = &self.coeffs[self.starts[rule.member]..][..rule.places.len()];
                let (factor, scale) =
                    bigint::ratio(ctx, &std::mem::take(&mut next[top]), &member[lower.len()])?.into_raw();
                let bits = factor.bits() + member[lower.len()].bits();
                held.set(next.len() as f64 * (64.0 + bits as f64 / 4.0))?;
                budget.spend(lower.len() + 20, factor.bits(), member[lower.len()].bits())?;
                if !scale.is_one() {
                    budget.spend(next.len(), scale.bits(), bits)?;
                    for entry in next.iter_mut().chain([&mut denom]).filter(|entry| !entry.is_zero()) {
                        *entry = bigint::mul(ctx, entry, &scale)?;
                    }
                }
                for (&place, c) in lower.iter().zip(member) {
                    next[place] -= bigint::mul(ctx, &factor, c)?;
                }
            }
            next[0] += bigint::mul(ctx, c, &denom)?;
            value = IntPoly::new(next);
            let common = value.content_with(ctx, &denom)?;
            (value, denom) = (value.divided(ctx, &common)?, bigint::div_floor(ctx, &denom, &common)?.0);
        }
        Ok(value.is_zero())
    }
}

kernel! {
    /// The product of an element with the form, modulo monic members, and the number of products that it took.
    fn times_form(ring: &'a Quotient<'a>, field: Field, coeffs: &'a [f64], weights: &'a [f64], value: &'a [f64]) -> (Residues, usize) {
        let (mut next, mut products) = (vec![0.0; ring.dimension + ring.rules.len()], ring.rules.len());
        for (&weight, raised) in weights.iter().zip(&ring.raised) {
            for (&entry, &place) in value.iter().zip(raised) {
                next[place] = field.reduce(next[place] + field.mul(entry, weight));
            }
        }
        for rule in &ring.rules {
            let factor = next[rule.places[rule.places.len() - 1]];
            if factor != 0.0 {
                products += rule.places.len();
                for (&place, &c) in rule.places.iter().zip(&coeffs[ring.starts[rule.member]..]) {
                    next[place] = field.reduce(next[place] - field.mul(factor, c));
                }
            }
        }
        (trim(next), products)
    }
}
