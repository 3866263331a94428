//! Products over Z: term by term, or as one product of long integers (Kronecker
//! substitution). The first costs a product for each pair of terms, and the second is nearly linear in the bits of the
//! result. An estimate of both costs chooses. Short coefficients have cheaper forms of both, in [`words`] and [`halves`].

mod halves;
mod power;
mod words;

use num_bigint::{BigInt, Sign};
use num_traits::Zero;

use super::IntPoly;
use crate::bigint::radix52::{self, SignedDigits, SignedSum, Sum};
use crate::context::Context;
use crate::error::Result;
use crate::{bigint, float};

/// About how many cycles it takes to make or to add one short integer.
const INTEGER_COST: f64 = 60.0;

/// A factor with fewer terms than one in this many is passed over by its terms, not by its places.
const SPARSE_RATIO: usize = 16;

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
        if ours.bits.max(theirs.bits) < 64 && bits <= words::MOST_BITS {
            let places = self.coeffs().len() as f64 * other.coeffs().len() as f64;
            let by_primes = words::primes_cost(places, degree + 1, bits);
            if words::terms_cost(pairs, degree + 1) < by_primes.min(packed) {
                return words::by_terms(ctx, self, other);
            } else if by_primes < packed {
                return words::by_primes(ctx, self, other, bits);
            }
        }
        let [our_mean, their_mean] = [&ours, &theirs].map(|shape| shape.total_bits / shape.terms as u64);
        let each_sum = 2.0 * INTEGER_COST + 10.0 * radix52::len_for(our_mean + their_mean) as f64;
        let by_terms =
            pairs * SignedSum::cost(our_mean, their_mean) + pairs.min(degree as f64 + 1.0) * each_sum;
        if halves::cost(self.coeffs().len(), other.coeffs().len(), ours.bits.max(theirs.bits))
            < packed.min(by_terms)
        {
            return halves::product(ctx, self, other);
        }
        if packed < by_terms {
            return self.mul_packed(ctx, other, slot);
        }
        // Summing each coefficient at once visits every place of the factor with more terms.
        let (few, many, terms) =
            if ours.terms <= theirs.terms { (self, other, theirs.terms) } else { (other, self, ours.terms) };
        if degree < SPARSE_RATIO * terms && pairs > terms as f64 {
            few.mul_by_sums(ctx, many)
        } else {
            self.mul_by_terms(ctx, other)
        }
    }

    fn mul_by_sums(&self, ctx: &Context, other: &Self) -> Result<Self> {
        // The factors are kept in digits too, and a sum's buffers are several times as long as a coefficient.
        let buffers = (self.bits() + other.bits()) as f64;
        let _held = ctx.hold("a product of polynomials", 1.5 * (self.bytes() + other.bytes()) + buffers)?;
        let term = |(i, c): (usize, &BigInt)| ctx.pass_over(c.bits()).map(|()| (i, SignedDigits::new(c)));
        let terms = self.terms().map(term).collect::<Result<Vec<_>>>()?;
        // The other's coefficients that the terms still reach, each at its power modulo their number.
        let mut recent =
            ctx.filled(SignedDigits::default(), (self.degree().min(other.degree()) + 1).next_power_of_two())?;
        let (mask, mut sum) = (recent.len() - 1, SignedSum::default());
        let mut product = Vec::with_capacity(self.degree() + other.degree() + 1);
        let (mut first, mut end) = (0, 0);
        for power in 0..=self.degree() + other.degree() {
            end += usize::from(terms.get(end).is_some_and(|&(i, _)| i == power));
            first += usize::from(terms[first].0 + other.degree() < power);
            ctx.pass_over(64 * (end - first) as u64)?;
            if let Some(c) = other.coeffs().get(power) {
                recent[power & mask].set(c);
            }
            terms[first..end].iter().try_for_each(|(i, c)| sum.add(ctx, c, &recent[(power - i) & mask]))?;
            product.push(sum.take(ctx)?);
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
        let mut coeffs = Vec::with_capacity(len / slot);
        for (i, part) in sum.long_digits(ctx)?.chunks_exact_mut(slot).enumerate() {
            if i % 64 == 63 || slot > 1000 {
                ctx.check()?;
            }
            let negative = radix52::is_negative(part);
            if std::mem::replace(&mut borrowed, negative) {
                radix52::increment(part);
            }
            let sign = radix52::take_sign(part);
            coeffs.push(radix52::to_integer(sign * lead_sign, part, &mut words));
        }
        Ok(Self::new(coeffs))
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
