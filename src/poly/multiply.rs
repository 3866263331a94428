//! Products and powers over Z: term by term, or as one product of long integers (Kronecker
//! substitution). The first costs a product for each pair of terms, and the second is nearly linear in the bits of the
//! result. An estimate of both costs chooses.

use num_bigint::{BigInt, Sign};
use num_traits::Zero;

use super::IntPoly;
use crate::bigint::ProductSum;
use crate::bigint::radix52::{self, Sum};
use crate::context::Context;
use crate::error::Result;
use crate::power::power;
use crate::{bigint, float};

/// About how many cycles it takes to make or to add one short integer.
const INTEGER_COST: f64 = 60.0;

/// A factor with fewer terms than one in this many is passed over by its terms, not by its places.
const SPARSE_RATIO: usize = 16;

/// A high power of a polynomial of at most this many words is found by a recurrence.
const RECURRENCE_WORDS: u64 = 32;

/// A polynomial's number of terms, and the greatest and the total bit length of its coefficients.
struct TermSizes {
    terms: usize,
    bits: u64,
    total_bits: u64,
}

impl IntPoly {
    fn shape(&self) -> TermSizes {
        self.terms().fold(TermSizes { terms: 0, bits: 0, total_bits: 0 }, |shape, (_, c)| TermSizes {
            terms: shape.terms + 1,
            bits: shape.bits.max(c.bits()),
            total_bits: shape.total_bits + c.bits(),
        })
    }

    pub fn mul(&self, ctx: &Context, other: &Self) -> Result<Self> {
        if self.is_zero() || other.is_zero() {
            return Ok(Self::ZERO);
        }
        let (ours, theirs, degree) = (self.shape(), other.shape(), self.degree() + other.degree());
        let pairs = ours.terms as f64 * theirs.terms as f64;
        let bits = ours.bits + theirs.bits + float::ceil_log2(ours.terms.min(theirs.terms)) as u64;
        ctx.reserve_poly(
            "a product of polynomials",
            degree as f64,
            pairs.min(degree as f64 + 1.0),
            bits as f64,
        )?;
        let slot = radix52::len_for(bits + 1);
        let packed = radix52::cost(self.coeffs().len() * slot, other.coeffs().len() * slot)
            + (degree + 4) as f64 * (1.5 * INTEGER_COST + 10.0 * slot as f64);
        let [our_limbs, their_limbs] =
            [&ours, &theirs].map(|s| s.total_bits as f64 / s.terms as f64 / 64.0 + 0.99);
        let by_terms = pairs * ProductSum::cost(our_limbs.floor().max(1.0), their_limbs.floor().max(1.0))
            + pairs.min(degree as f64 + 1.0) * INTEGER_COST;
        if packed < by_terms {
            return self.mul_packed(ctx, other, slot);
        }
        // Summing each coefficient at once visits every place of the factor with more terms.
        let (few, many, terms) =
            if ours.terms <= theirs.terms { (self, other, theirs.terms) } else { (other, self, ours.terms) };
        if degree < SPARSE_RATIO * terms { few.mul_by_sums(ctx, many) } else { self.mul_by_terms(ctx, other) }
    }

    fn mul_by_sums(&self, ctx: &Context, other: &Self) -> Result<Self> {
        let (terms, mut sum): (Vec<_>, _) = (self.terms().collect(), ProductSum::default());
        let mut product = Vec::with_capacity(self.degree() + other.degree() + 1);
        let (mut first, mut end) = (0, 0);
        for power in 0..=self.degree() + other.degree() {
            end += usize::from(terms.get(end).is_some_and(|&(i, _)| i == power));
            first += usize::from(terms[first].0 + other.degree() < power);
            ctx.pass_over(64 * (end - first) as u64)?;
            for &(i, c) in &terms[first..end] {
                sum.add(ctx, c, &other.coeffs()[power - i])?;
            }
            product.push(sum.take());
        }
        Ok(Self::new(product))
    }

    pub(super) fn mul_by_terms(&self, ctx: &Context, other: &Self) -> Result<Self> {
        let theirs: Vec<_> = other.terms().collect();
        let mut product = ctx.filled(BigInt::ZERO, self.degree() + other.degree() + 1)?;
        for (i, a) in self.terms() {
            for batch in theirs.chunks(64) {
                ctx.check()?;
                for &(j, b) in batch {
                    add_to(&mut product[i + j], bigint::mul(ctx, a, b)?);
                }
            }
        }
        Ok(Self::new(product))
    }

    /// Each coefficient of the product fits `slot` digits with its sign, so it can be read from the product of
    /// the values at the radix to the power `slot`.
    fn mul_packed(&self, ctx: &Context, other: &Self, slot: usize) -> Result<Self> {
        let len = (self.degree() + other.degree() + 1) * slot;
        let _held = ctx.hold("a product of polynomials", 20.0 * len as f64)?;
        let mut sum = Sum::default();
        let ours = self.packed(ctx, slot)?;
        let theirs = (!std::ptr::eq(self, other)).then(|| other.packed(ctx, slot)).transpose()?;
        sum.reset(len).add_product(ctx, &ours, theirs.as_ref().unwrap_or(&ours))?;
        drop((ours, theirs));
        let (lead_sign, mut words, mut borrowed) =
            (self.lead().sign() * other.lead().sign(), Vec::new(), false);
        let coeffs = sum.long_digits(ctx)?.chunks_exact_mut(slot).enumerate().map(|(i, part)| {
            if i % 64 == 63 || slot > 1000 {
                ctx.check()?;
            }
            let negative = radix52::is_negative(part);
            if std::mem::replace(&mut borrowed, negative) {
                radix52::increment(part);
            }
            let sign = radix52::take_sign(part);
            Ok(radix52::to_integer(sign * lead_sign, part, &mut words))
        });
        coeffs.collect()
    }

    /// The size of the value at the radix to the power `slot`. A negative coefficient borrows from the next.
    fn packed(&self, ctx: &Context, slot: usize) -> Result<Vec<u64>> {
        let (mut packed, mut borrowed) = (Vec::with_capacity(self.coeffs().len() * slot), false);
        for (i, c) in self.coeffs().iter().enumerate() {
            if i % 64 == 63 || slot > 1000 {
                ctx.check()?;
            }
            radix52::append(&mut packed, c);
            packed.resize((i + 1) * slot, 0);
            let part = &mut packed[i * slot..];
            if c.sign() * self.lead().sign() == Sign::Minus {
                radix52::negate(part);
            }
            if borrowed {
                radix52::decrement(part);
            }
            borrowed = radix52::is_negative(part);
        }
        packed.truncate(radix52::significant(&packed).len());
        Ok(packed)
    }

    pub fn pow(&self, ctx: &Context, exponent: u64) -> Result<Self> {
        if exponent == 0 {
            return Ok(Self::constant(1));
        }
        let (e, terms) = (exponent as f64, self.terms().count());
        // The power of two or more terms has at least e + 1, most of them over e/2 bits long.
        let growth = (self.bits() as f64 - 1.0).max(if terms > 1 { 0.5 } else { 0.0 });
        ctx.reserve_poly(
            "a power",
            self.degree() as f64 * e,
            if terms > 1 { e / 2.0 } else { 1.0 },
            growth * e,
        )?;
        if terms <= 1 {
            let mut coeffs = ctx.filled(BigInt::ZERO, self.degree() * exponent as usize + 1)?;
            coeffs[self.degree() * exponent as usize] = bigint::pow(ctx, self.lead(), exponent)?;
            return Ok(Self::new(coeffs));
        }
        if exponent >= 2 * terms as u64 && terms as u64 * self.bits().div_ceil(64) <= RECURRENCE_WORDS {
            return self.pow_by_recurrence(ctx, exponent);
        }
        power(self, exponent, |a, b| a.mul(ctx, b))
    }

    /// Q = Pᵉ satisfies P·Q′ = e·P′·Q, so k·p₀·qₖ = Σ (e·j − k + j)·pⱼ·qₖ₋ⱼ over j ≥ 1, once P's power of x is
    /// set aside. Every product has a short factor.
    fn pow_by_recurrence(&self, ctx: &Context, exponent: u64) -> Result<Self> {
        let (low, e) = (self.valuation(), exponent as usize);
        let higher: Vec<_> = self.terms().skip(1).map(|(power, c)| (power - low, c)).collect();
        let mut coeffs = ctx.filled(BigInt::ZERO, self.degree() * e + 1)?;
        let mut bytes = size_of_val(coeffs.as_slice()) as f64;
        let power = &mut coeffs[low * e..];
        power[0] = bigint::pow(ctx, self.coeff(low), exponent)?;
        let mut terms = ProductSum::default();
        for k in 1..power.len() {
            ctx.check()?;
            for &(j, c) in higher.iter().filter(|&&(j, _)| j <= k && !power[k - j].is_zero()) {
                terms.add(ctx, &power[k - j], &(c * ((e * j + j) as i64 - k as i64)))?;
            }
            let sum = terms.take();
            if !sum.is_zero() {
                bytes += sum.bits() as f64 / 8.0;
                ctx.reserve("a power", bytes)?;
                power[k] = bigint::div_floor(ctx, &sum, &(self.coeff(low) * k))?.0;
            }
        }
        Ok(Self::new(coeffs))
    }

    /// The product of a list, by a balanced tree.
    pub fn product(ctx: &Context, factors: impl IntoIterator<Item = Self>) -> Result<Self> {
        let mut queue: std::collections::VecDeque<_> = factors.into_iter().collect();
        let _held = ctx.hold("a product of polynomials", queue.iter().map(Self::bytes).sum())?;
        while let Some(first) = queue.pop_front() {
            let Some(second) = queue.pop_front() else { return Ok(first) };
            queue.push_back(first.mul(ctx, &second)?);
        }
        Ok(Self::constant(1))
    }
}

fn add_to(sum: &mut BigInt, term: BigInt) {
    *sum = if sum.is_zero() { term } else { std::mem::take(sum) + term };
}
