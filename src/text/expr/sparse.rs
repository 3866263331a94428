//! Polynomials as sums of terms, in which adding a term or multiplying by ±xᵏ takes constant time. Long sums
//! and Horner forms are so read in nearly linear time.

use std::mem;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;

/// Products of up to this many pairs of terms are not worth a dense multiplication.
const FEW_PAIRS: usize = 32;

/// The terms that are sorted between two checks of the context.
const SORTED_AT_ONCE: usize = 1 << 18;

type Monomial = (i64, BigRational);

/// ±x^`shift` times the sum of the terms.
#[derive(Clone, Default)]
pub(super) struct Sparse {
    terms: Vec<Monomial>,
    /// The first `sorted` terms are nonzero, with strictly ascending powers.
    sorted: usize,
    shift: i64,
    negated: bool,
    /// About how many bytes the terms take.
    bytes: f64,
}

/// The bytes of one term, with the spare capacity of a growing `Vec`.
pub(super) fn term_bytes(c: &BigRational) -> f64 {
    1.5 * size_of::<Monomial>() as f64 + bigint::ratio_bytes(c)
}

impl Sparse {
    pub fn monomial(coeff: BigRational, power: i64) -> Self {
        Self::from_sorted(if coeff.is_zero() { Vec::new() } else { vec![(power, coeff)] })
    }

    fn from_sorted(terms: Vec<Monomial>) -> Self {
        let bytes = terms.iter().map(|term| term_bytes(&term.1)).sum();
        Self { sorted: terms.len(), terms, shift: 0, negated: false, bytes }
    }

    pub fn bytes(&self) -> f64 {
        self.bytes
    }

    pub fn negated(self) -> Self {
        Self { negated: !self.negated, ..self }
    }

    pub fn add(mut self, ctx: &Context, mut other: Self) -> Result<Self> {
        if self.terms.len() < other.terms.len() {
            mem::swap(&mut self, &mut other);
        }
        self.bytes += other.bytes;
        ctx.reserve("the sum", other.bytes)?;
        let (shift, negate) = (other.shift - self.shift, other.negated != self.negated);
        self.terms
            .extend(other.terms.into_iter().map(|(power, c)| (power + shift, if negate { -c } else { c })));
        // Like terms are merged each time the length doubles, which bounds both the time and the waste.
        if self.terms.len() >= 2 * self.sorted.max(8) {
            self.merge(ctx)?;
        }
        Ok(self)
    }

    fn merge(&mut self, ctx: &Context) -> Result<()> {
        if self.sorted == self.terms.len() {
            return Ok(());
        }
        ctx.reserve("the sum", (self.terms.len() * (24 + size_of::<Monomial>())) as f64)?;
        // The powers mostly come in long runs, which the standard sort merges.
        let mut order: Vec<(i64, usize)> = self.terms.iter().map(|term| term.0).zip(0..).collect();
        for run in order.chunks_mut(SORTED_AT_ONCE) {
            ctx.check()?;
            run.sort_by_key(|key| key.0);
        }
        ctx.merge_runs(&mut order, SORTED_AT_ONCE, |a, b| Ok(a.0 < b.0))?;
        let mut merged: Vec<Monomial> = Vec::with_capacity(order.len());
        for (power, index) in order {
            ctx.check()?;
            let mut c = mem::take(&mut self.terms[index].1);
            if let Some((_, like)) = merged.pop_if(|last| last.0 == power) {
                self.bytes -= term_bytes(&like) + term_bytes(&c);
                c = bigint::add_ratios(ctx, &like, &c)?;
                self.bytes += term_bytes(&c);
            }
            merged.extend((!c.is_zero()).then_some((power, c)));
        }
        (self.sorted, self.terms) = (merged.len(), merged);
        Ok(())
    }

    /// The nonzero terms, ascending.
    pub fn into_terms(mut self, ctx: &Context) -> Result<Vec<Monomial>> {
        self.merge(ctx)?;
        let Self { shift, negated, .. } = self;
        Ok(self.terms.into_iter().map(|(power, c)| (power + shift, if negated { -c } else { c })).collect())
    }

    pub fn mul(mut self, ctx: &Context, mut other: Self) -> Result<Self> {
        if self.terms.len() < other.terms.len() || self.is_unit_monomial() {
            mem::swap(&mut self, &mut other);
        }
        if other.is_unit_monomial() {
            self.shift += other.terms[0].0 + other.shift;
            self.negated ^= other.negated ^ other.terms[0].1.is_negative();
            // A shift that is far past the limit could go on to overflow.
            ctx.reserve_poly(
                "the product",
                self.terms.first().map_or(0, |t| t.0 + self.shift) as f64,
                0.0,
                0.0,
            )?;
            return Ok(if self.terms.is_empty() { Self::default() } else { self });
        }
        let bytes = self.bytes * other.terms.len() as f64 + other.bytes * self.terms.len() as f64;
        let (a, b) = (self.into_terms(ctx)?, other.into_terms(ctx)?);
        let (Some(last_a), Some(last_b)) = (a.last(), b.last()) else { return Ok(Self::default()) };
        ctx.reserve_poly("the product", (last_a.0 + last_b.0) as f64, 0.0, 0.0)?;
        let span = (last_a.0 - a[0].0 + last_b.0 - b[0].0) as usize + 1;
        if a.len().saturating_mul(b.len()) > FEW_PAIRS.max(span) {
            let low = a[0].0 + b[0].0;
            let product = dense(ctx, a[0].0, a)?.mul(ctx, &dense(ctx, b[0].0, b)?)?;
            return Self::from_dense(ctx, &product, low);
        }
        let _held = ctx.hold("the product", bytes / 2.0)?;
        let mut product = Self::default();
        for (j, d) in &b {
            let row =
                a.iter().map(|(i, c)| ctx.check().and_then(|()| Ok((i + j, bigint::mul_ratios(ctx, c, d)?))));
            product = product.add(ctx, Self::from_sorted(row.collect::<Result<_>>()?))?;
        }
        Ok(product)
    }

    fn is_unit_monomial(&self) -> bool {
        matches!(&self.terms[..], [(_, c)] if c.numer().bits() == 1 && c.denom().is_one())
    }

    pub fn pow(self, ctx: &Context, exponent: u64) -> Result<Self> {
        if exponent == 1 {
            return Ok(self);
        }
        let terms = self.into_terms(ctx)?;
        let (low, high) = (terms.first().map_or(0, |t| t.0), terms.last().map_or(0, |t| t.0));
        ctx.reserve_poly("the power", high as f64 * exponent as f64, 0.0, 0.0)?;
        let shift = low * exponent as i64;
        if let [(_, c)] = &terms[..] {
            return Ok(Self::monomial(bigint::pow_ratio(ctx, c, exponent)?, shift));
        }
        if ((high - low) as usize) < 8 * terms.len() {
            return Self::from_dense(ctx, &dense(ctx, low, terms)?.pow(ctx, exponent)?, shift);
        }
        let (base, mut power) = (Self::from_sorted(terms), Self::monomial(BigRational::one(), 0));
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = power.clone().mul(ctx, power)?;
            if exponent >> bit & 1 == 1 {
                power = power.mul(ctx, base.clone())?;
            }
        }
        Ok(power)
    }

    fn from_dense(ctx: &Context, poly: &Poly, shift: i64) -> Result<Self> {
        let term =
            |(power, c): (usize, &BigInt)| Ok((power as i64 + shift, bigint::ratio(ctx, c, poly.denom())?));
        ctx.reserve("the product", 2.0 * poly.numer().bytes())?;
        Ok(Self::from_sorted(poly.numer().terms().map(term).collect::<Result<_>>()?))
    }
}

/// The ascending terms over x^`low`, as a polynomial.
pub(super) fn dense(ctx: &Context, low: i64, terms: Vec<Monomial>) -> Result<Poly> {
    let len = terms.last().map_or(0, |term| (term.0 - low) as usize + 1);
    ctx.reserve_poly("the polynomial", len as f64 - 1.0, 0.0, 0.0)?;
    let held = ctx.hold("the polynomial", terms.iter().map(|term| term_bytes(&term.1)).sum())?;
    let mut denom = BigInt::one();
    for (_, c) in terms.iter().filter(|term| !term.1.is_integer()) {
        denom = bigint::lcm(ctx, &denom, c.denom())?;
    }
    let bits = |c: &BigRational| (c.numer().bits() + denom.bits() - c.denom().bits()) as f64;
    let growth: f64 = terms.iter().map(|term| bits(&term.1) / 8.0 - bigint::ratio_bytes(&term.1)).sum();
    ctx.reserve("clearing denominators", growth + (len * size_of::<BigInt>()) as f64)?;
    let mut coeffs = ctx.filled(BigInt::ZERO, len)?;
    for (power, c) in terms {
        ctx.check()?;
        let (numer, own) = c.into_raw();
        coeffs[(power - low) as usize] = match own == denom {
            true => numer,
            false => bigint::mul(ctx, &numer, &bigint::div_floor(ctx, &denom, &own)?.0)?,
        };
    }
    drop(held);
    let numer = crate::poly::IntPoly::new(coeffs);
    ctx.reserve_number("a coefficient", numer.bits() as f64)?;
    if denom.is_one() { Ok(numer.into()) } else { Poly::over(ctx, numer, &denom) }
}
