//! Eliminating a letter: resultants, discriminants and subresultants.
//!
//! Sⱼ is the subresultant of formal degree j, with the sign of Sylvester's matrix, so S₀ is the resultant. There are
//! two methods. `images` works modulo primes, with the other letters packed into one, at a cost that is known in
//! advance. `sequence` works on the polynomials themselves, and wins where they stay sparse or are short. It is
//! followed for as long as it looks the cheaper.

mod bounds;
mod euclid;
pub(crate) mod images;
mod lanes;
mod remainder;
pub(crate) mod sequence;
#[cfg(test)]
mod tests;
mod transform;

use std::ops::Range;

use num_bigint::BigInt;

use self::images::Image;
use self::sequence::{SylvesterColumns, rows_while};
use super::MultiPoly;
use super::kronecker::Kronecker;
use super::multi::power_of;
use crate::bigint::{Crt, Reductions};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::primes::{WORD_PRIME_BITS, exhausted, word_primes};
use crate::modular::{Field, Residues};
use crate::simd::LANES;

const WHAT: &str = "eliminating a variable";

/// There are word primes enough for numbers of this many bits.
pub(crate) const MOST_BITS: f64 = 4e5 * WORD_PRIME_BITS as f64;

/// The coefficient of this power in the subresultant with this index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub index: usize,
    pub power: usize,
}

impl Place {
    pub const RESULTANT: Self = Self { index: 0, power: 0 };
}

impl MultiPoly {
    /// The determinant of Sylvester's matrix in a letter; 0 if either polynomial is zero.
    pub fn resultant(&self, ctx: &Context, other: &Self, letter: usize) -> Result<Self> {
        match [self, other].map(|poly| poly.degree(letter)) {
            _ if self.is_zero() || other.is_zero() => Ok(Self::ZERO),
            [m, 0] => other.pow(ctx, m as u64),
            [0, n] => self.pow(ctx, n as u64),
            _ if [self, other].iter().all(|poly| poly.is_in(letter)) => {
                let [f, g] = [self.to_dense(ctx, letter)?, other.to_dense(ctx, letter)?];
                let _held = ctx.hold_copies(WHAT, f.bytes() + g.bytes())?;
                f.resultant(ctx, &g).map(Self::constant)
            }
            _ => Ok(coefficients(ctx, [self, other], letter, &[Place::RESULTANT])?.swap_remove(0)),
        }
    }

    /// (−1)^(n(n−1)/2)·Res(P, P′)/lead(P), for a degree n of at least 1 in the letter.
    pub fn discriminant(&self, ctx: &Context, letter: usize) -> Result<Self> {
        let (degree, derivative) = (self.degree(letter), self.partial(ctx, letter)?);
        let _held = ctx.hold(WHAT, derivative.bytes())?;
        let resultant = self.resultant(ctx, &derivative, letter)?;
        Ok(resultant.divided(ctx, &self.coeff(ctx, letter, degree)?)?.times_reversal_sign(degree))
    }

    /// The coefficient of the j-th power in Sⱼ, for these indices, which are under both degrees.
    pub fn principal_subresultants(
        &self,
        ctx: &Context,
        other: &Self,
        letter: usize,
        indices: Range<usize>,
    ) -> Result<Vec<Self>> {
        let _held = ctx.hold(WHAT, (indices.len() * (size_of::<Place>() + size_of::<Self>())) as f64)?;
        let wanted: Vec<_> = indices.map(|index| Place { index, power: index }).collect();
        coefficients(ctx, [self, other], letter, &wanted)
    }

    /// The Sⱼ with these indices, which are under both degrees.
    pub fn subresultants(
        &self,
        ctx: &Context,
        other: &Self,
        letter: usize,
        indices: Range<usize>,
    ) -> Result<Vec<Self>> {
        let count = indices.len() as f64 * (indices.start + indices.end + 1) as f64 / 2.0;
        let mut held = ctx.hold(WHAT, count * (2 * size_of::<Place>() + size_of::<Self>()) as f64)?;
        let mut wanted = Vec::new();
        for index in indices.clone() {
            ctx.pass_over(128 * index as u64)?;
            wanted.extend((0..=index).map(|power| Place { index, power }));
        }
        let coeffs = coefficients(ctx, [self, other], letter, &wanted)?;
        held.add(coeffs.iter().map(Self::bytes).sum())?;
        let mut members = vec![Self::ZERO; indices.len()];
        for (place, c) in wanted.iter().zip(coeffs).filter(|(_, c)| !c.is_zero()) {
            members[place.index - indices.start]
                .add(ctx, &Self::letter_power(letter, place.power).mul(ctx, &c)?)?;
        }
        Ok(members)
    }

    /// The polynomial times (−1)^(k(k−1)/2), the sign of reversing k rows. With k = m − j, where m is the first
    /// degree, that takes Sⱼ to the signed subresultant and back.
    pub fn times_reversal_sign(self, k: usize) -> Self {
        if k % 4 >= 2 { -self } else { self }
    }

    /// Whether no other letter occurs.
    pub fn is_in(&self, letter: usize) -> bool {
        self.terms().all(|(powers, _)| powers.iter().enumerate().all(|(i, &power)| i == letter || power == 0))
    }
}

/// The wanted coefficients, which ascend. Their indices are under both degrees.
fn coefficients(
    ctx: &Context,
    pair: [&MultiPoly; 2],
    letter: usize,
    wanted: &[Place],
) -> Result<Vec<MultiPoly>> {
    if wanted.is_empty() {
        return Ok(Vec::new());
    }
    let [m, n] = pair.map(|poly| poly.degree(letter));
    if m < n {
        let swapped = coefficients(ctx, [pair[1], pair[0]], letter, wanted)?.into_iter().zip(wanted);
        return Ok(swapped
            .map(|(c, place)| if (m - place.index) & (n - place.index) & 1 == 1 { -c } else { c })
            .collect());
    }
    let plan = Plan::new(ctx, pair, letter, wanted)?;
    let mut budget = plan.as_ref().map_or(f64::INFINITY, Plan::nanoseconds);
    if sequence_cost(pair[1], letter, m - n)[1] < budget {
        let mut proceed = |member: &MultiPoly, gap: usize| {
            let [step, rest] = sequence_cost(member, 0, gap);
            budget -= step;
            rest - step < budget
        };
        if let Some(coeffs) = by_sequence(ctx, pair, letter, wanted, &mut proceed)? {
            return Ok(coeffs);
        }
    }
    plan.ok_or_else(|| Error::Internal("no method of elimination was left".into()))?.run(ctx)
}

/// A guess at the nanoseconds that the sequence takes to divide by `member` after a gap in the degrees, and to
/// finish from there. A gap raises the coefficients to a power, which keeps a binomial sparse and nothing else.
fn sequence_cost(member: &MultiPoly, letter: usize, gap: usize) -> [f64; 2] {
    let (terms, powers) = (member.terms().len() as f64, member.powers_of(letter) as f64);
    let terms = terms + gap as f64 * (terms - 2.0).max(0.0);
    let words = 1.0 + member.bits() as f64 * (gap + 1) as f64 / 64.0;
    let by_terms = terms / powers * (150.0 + words * words.min(60.0));
    let step = 6.0 * terms * by_terms.min(600.0 + 100.0 * words);
    [step, step * (powers - 1.0).max(1.0)]
}

/// The first of the pair has at least the degree of the second.
fn by_sequence(
    ctx: &Context,
    pair: [&MultiPoly; 2],
    letter: usize,
    wanted: &[Place],
    proceed: &mut dyn FnMut(&MultiPoly, usize) -> bool,
) -> Result<Option<Vec<MultiPoly>>> {
    let mut held = ctx.hold(WHAT, pair[0].bytes() + pair[1].bytes())?;
    let (first, mut second) = (pair[0].swapped(ctx, letter)?, pair[1].swapped(ctx, letter)?);
    let (m, mut lead) = (first.degree(0), MultiPoly::constant(1));
    if second.degree(0) == m {
        // Sₘ₋₁ takes the second's place. That multiplies the later determinants by powers of the first's lead.
        lead = first.coeff(ctx, 0, m)?;
        second = lead.mul(ctx, &second)?.minus(ctx, &second.coeff(ctx, 0, m)?.mul(ctx, &first)?)?;
    }
    let Some(table) = rows_while(ctx, [&first, &second], lead, SylvesterColumns::Remainders, proceed)? else {
        return Ok(None);
    };
    held.add(2.0 * table.bytes())?;
    let coeff = |place: &Place| {
        ctx.tick()?;
        let c = table[m - place.index].t.coeff(ctx, 0, place.power)?;
        Ok(c.swapped(ctx, letter)?.times_reversal_sign(m - place.index))
    };
    wanted.iter().map(coeff).collect::<Result<_>>().map(Some)
}

/// The work modulo primes. The first of the pair has at least the degree of the second.
struct Plan<'a> {
    pair: [&'a MultiPoly; 2],
    letter: usize,
    wanted: &'a [Place],
    packing: Kronecker,
    bits: f64,
}

impl<'a> Plan<'a> {
    /// `None` if the work would pass a limit.
    fn new(
        ctx: &Context,
        pair: [&'a MultiPoly; 2],
        letter: usize,
        wanted: &'a [Place],
    ) -> Result<Option<Self>> {
        let Some(packing) = bounds::packing(ctx, pair, letter, wanted)? else { return Ok(None) };
        let plan =
            Self { pair, letter, wanted, packing, bits: bounds::bits(ctx, pair, letter, wanted[0].index)? };
        let [terms, rows] = [pair.map(|poly| poly.terms().len()), pair.map(|poly| poly.degree(letter) + 1)];
        let images = images::bytes(terms[0] + terms[1], rows[0] + rows[1], wanted.len(), plan.packing.len);
        let numbers = plan.count() as f64 * (250.0 + plan.bits / 4.0);
        let longest = MOST_BITS.min(ctx.limits().coefficient_bits as f64);
        Ok((images + numbers + pair[0].bytes() + pair[1].bytes() < ctx.spare_memory() && plan.bits < longest)
            .then_some(plan))
    }

    /// The number of integers to find.
    fn count(&self) -> usize {
        self.wanted.len().saturating_mul(self.packing.len)
    }

    /// A guess at the time that it takes.
    fn nanoseconds(&self) -> f64 {
        let [m, n] = self.pair.map(|poly| poly.degree(self.letter) as f64);
        let primes = (self.bits / WORD_PRIME_BITS as f64).ceil();
        let batch = 3000.0 + self.packing.len as f64 * (3.0 * m * n + 40.0 * (m + n));
        (primes / LANES as f64).ceil() * batch + self.count() as f64 * primes * (80.0 + primes / 2.0)
    }

    fn run(&self, ctx: &Context) -> Result<Vec<MultiPoly>> {
        let _held = ctx.hold(WHAT, (self.pair[0].bytes() + self.pair[1].bytes()) / 2.0)?;
        let mut numbers = [Vec::new(), Vec::new()];
        for (poly, numbers) in self.pair.iter().zip(&mut numbers) {
            for (_, c) in poly.terms() {
                ctx.pass_over(c.bits())?;
                numbers.push(c.clone());
            }
        }
        let mut reductions = Reductions::new([&numbers[0], &numbers[1]]);
        reductions.expect_bits(self.bits as u64 + 4);
        let image = |residues: &[[Residues; 2]], side: usize| {
            let monomial =
                |powers: &[u32]| (power_of(powers, self.letter) as usize, self.packing.exponent(powers));
            let mut image = Image::new();
            let residues: Vec<&[f64]> = residues.iter().map(|pair| &pair[side][..]).collect();
            image
                .extend(ctx, self.pair[side].terms().map(|(powers, _)| monomial(powers)), &residues)
                .map(|()| image)
        };
        let mut integers = reconstruct(ctx, self.count(), self.bits, &mut |fields| {
            // The reductions go through the same primes.
            let residues = fields.iter().map(|_| Ok(reductions.next(ctx)?.1)).collect::<Result<Vec<_>>>()?;
            images::subresultants(
                ctx,
                fields,
                [image(&residues, 0)?, image(&residues, 1)?],
                self.wanted,
                self.packing.len,
            )
        })?
        .into_iter();
        let mut next = || self.packing.unpack(ctx, integers.by_ref().take(self.packing.len).collect());
        self.wanted.iter().map(|_| next()).collect()
    }
}

/// Residues modulo each of up to eight word primes, or `None` for a prime that cannot be used.
pub(crate) type Batch = Vec<Option<Vec<f64>>>;

/// `count` integers of up to `bits` bits, from their residues modulo the word primes in turn. A short list of residues ends in zeros.
pub(crate) fn reconstruct(
    ctx: &Context,
    count: usize,
    bits: f64,
    modulo: &mut dyn FnMut(&[Field]) -> Result<Batch>,
) -> Result<Vec<BigInt>> {
    let mut held = ctx.hold(WHAT, (count * size_of::<BigInt>()) as f64)?;
    let (mut known, mut primes) = (Crt::new(count), word_primes());
    loop {
        // The modulus must reach four times the bound; one more bit covers the rounding of that.
        let missing = bits + 4.0 - known.modulus_bits() as f64;
        if missing <= 0.0 {
            drop(held);
            return known.into_values(ctx);
        }
        ctx.advance(known.modulus_bits() as usize, bits as usize + 4)?;
        let fields: Vec<Field> =
            primes.by_ref().take(LANES.min((missing / f64::from(Field::BITS)).ceil() as usize)).collect();
        if fields.is_empty() {
            return Err(exhausted());
        }
        held.set(count as f64 * (size_of::<BigInt>() as f64 + known.modulus_bits() as f64 / 6.0))?;
        let batch = modulo(&fields)?;
        held.set(0.0)?;
        for (field, residues) in fields.into_iter().zip(batch) {
            if let Some(residues) = residues {
                known.extend(ctx, field, residues)?;
            }
        }
    }
}
