//! Sparse polynomials over Z in several letters, which are numbered from 0.
//!
//! The terms are kept in a B-tree, in lexicographic order. A product of s terms by t is the schoolbook one, with
//! O(st log st) comparisons, and so is a division with s terms in the quotient and t in the divisor.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::Neg;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use smallvec::SmallVec;

use crate::bigint;
use crate::context::{Context, Held};
use crate::error::{Error, Result};
use crate::poly::IntPoly;

/// About what a term holds beside its digits and its powers.
const TERM_BYTES: f64 = 160.0;

/// The size of one node of the tree, which even one term needs.
const NODE_BYTES: f64 = 720.0;

/// The terms that are made into a tree in one step.
const BUILT_AT_ONCE: usize = 1 << 14;

/// The power of each letter. The last is not zero, so vectors compare as monomials do lexicographically. A few
/// letters need no allocation, which makes a long polynomial quick to free.
pub(crate) type ExponentVector = SmallVec<[u32; 5]>;

/// No coefficient is zero. The leading term is the greatest lexicographically.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct MultiPoly(BTreeMap<ExponentVector, BigInt>);

fn power_of(powers: &[u32], letter: usize) -> u32 {
    powers.get(letter).copied().unwrap_or(0)
}

fn trimmed(mut powers: ExponentVector) -> ExponentVector {
    while powers.last() == Some(&0) {
        powers.pop();
    }
    powers
}

fn with_power(powers: &[u32], letter: usize, power: u32) -> ExponentVector {
    let mut powers = ExponentVector::from_slice(powers);
    powers.resize(powers.len().max(letter + 1), 0);
    powers[letter] = power;
    trimmed(powers)
}

fn checked_power(ctx: &Context, power: f64) -> Result<u32> {
    if power > ctx.limits().degree.min(u32::MAX as usize) as f64 {
        let limit = ctx.limits().degree.min(u32::MAX as usize);
        return Err(Error::Limit(format!("a power of a letter would pass the degree limit of {limit}")));
    }
    Ok(power as u32)
}

impl MultiPoly {
    pub const ZERO: Self = Self(BTreeMap::new());

    pub fn term(powers: ExponentVector, c: BigInt) -> Self {
        let mut poly = Self::default();
        poly.add_term(&trimmed(powers), c);
        poly
    }

    pub fn constant(c: impl Into<BigInt>) -> Self {
        Self::term(ExponentVector::new(), c.into())
    }

    pub fn letter(letter: usize) -> Self {
        Self::term(with_power(&[], letter, 1), BigInt::one())
    }

    /// The sum of nonzero terms with distinct powers.
    fn from_terms(ctx: &Context, terms: impl Iterator<Item = (ExponentVector, BigInt)>) -> Result<Self> {
        let mut terms = terms.map(|term| ctx.pass_over(term.1.bits()).map(|()| term));
        // Each kind of iterator that a map is built from compiles its own sort, so all go through a `Vec`.
        let mut tree = BTreeMap::from_iter(terms.by_ref().take(BUILT_AT_ONCE).collect::<Result<Vec<_>>>()?);
        terms.try_for_each(|term| term.map(|(powers, c)| drop(tree.insert(powers, c))))?;
        Ok(Self(tree))
    }

    /// The same polynomial in letter 0.
    pub fn from_dense(ctx: &Context, poly: &IntPoly) -> Result<Self> {
        checked_power(ctx, poly.degree() as f64)?;
        ctx.reserve("the polynomial", poly.bytes() + poly.terms().count() as f64 * TERM_BYTES)?;
        Self::from_terms(ctx, poly.terms().map(|(power, c)| (with_power(&[], 0, power as u32), c.clone())))
    }

    /// A polynomial that has no other letter than this one, as a dense one.
    pub fn to_dense(&self, ctx: &Context, letter: usize) -> Result<IntPoly> {
        let digits = self.0.values().map(BigInt::bits).sum::<u64>() as f64 / 8.0;
        let _held = ctx.hold("the polynomial", digits)?;
        ctx.reserve_poly("the polynomial", self.degree(letter) as f64, 0.0, 0.0)?;
        let mut coeffs = ctx.filled(BigInt::ZERO, self.degree(letter) + 1)?;
        for (powers, c) in self.terms() {
            ctx.pass_over(c.bits())?;
            coeffs[power_of(powers, letter) as usize] = c.clone();
        }
        Ok(IntPoly::new(coeffs))
    }

    /// A clone that answers to the context.
    pub fn copy(&self, ctx: &Context) -> Result<Self> {
        Self::from_terms(ctx, self.terms().map(|(powers, c)| (powers.clone(), c.clone())))
    }

    /// The terms, ascending.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&ExponentVector, &BigInt)> + ExactSizeIterator {
        self.0.iter()
    }

    /// Compares coefficients from the constant up, with 0 for a missing term.
    pub fn cmp_from_constant(&self, other: &Self) -> Ordering {
        let (mut ours, mut theirs) = (self.terms(), other.terms());
        loop {
            return match (ours.next(), theirs.next()) {
                (None, None) => Ordering::Equal,
                (Some(a), Some(b)) if a == b => continue,
                (Some(a), Some(b)) if a.0 == b.0 => a.1.cmp(b.1),
                (Some(a), b) if b.is_none_or(|b| a.0 < b.0) => a.1.cmp(&BigInt::ZERO),
                (_, b) => BigInt::ZERO.cmp(b.map_or(&BigInt::ZERO, |b| b.1)),
            };
        }
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.0.last_key_value().is_none_or(|(powers, _)| powers.is_empty())
    }

    pub fn is_one(&self) -> bool {
        self.is_constant() && self.lead().is_one()
    }

    /// The coefficient of the leading term; zero for zero.
    pub fn lead(&self) -> &BigInt {
        static ZERO: BigInt = BigInt::ZERO;
        self.0.last_key_value().map_or(&ZERO, |(_, c)| c)
    }

    /// One more than the number of the last letter that occurs.
    pub fn width(&self) -> usize {
        self.0.keys().map(ExponentVector::len).max().unwrap_or(0)
    }

    pub fn degree(&self, letter: usize) -> usize {
        if letter == 0 {
            return self.0.last_key_value().map_or(0, |(powers, _)| power_of(powers, 0)) as usize;
        }
        self.0.keys().map(|powers| power_of(powers, letter)).max().unwrap_or(0) as usize
    }

    pub fn bits(&self) -> u64 {
        self.0.values().map(BigInt::bits).max().unwrap_or(0)
    }

    /// About how many bytes it holds.
    pub fn bytes(&self) -> f64 {
        let node = if self.is_zero() { 0.0 } else { NODE_BYTES };
        self.terms().fold(node, |sum, (powers, c)| sum + term_bytes(powers.len(), c.bits()))
    }

    /// The polynomial in the other letters that multiplies this power of `letter`.
    pub fn coeff(&self, ctx: &Context, letter: usize, power: usize) -> Result<Self> {
        // The terms are sorted by the power of letter 0.
        let start = if letter == 0 { with_power(&[], 0, power as u32) } else { ExponentVector::new() };
        let terms = self
            .0
            .range(start..)
            .take_while(|(powers, _)| letter > 0 || power_of(powers, 0) as usize == power);
        let terms = terms.filter(|(powers, _)| power_of(powers, letter) as usize == power);
        Self::from_terms(ctx, terms.map(|(powers, c)| (with_power(powers, letter, 0), c.clone())))
    }

    /// Every [`Self::coeff`] of `letter` that is not zero, by its power.
    pub fn coeffs(&self, ctx: &Context, letter: usize) -> Result<BTreeMap<usize, Self>> {
        let count = self.0.len().min(self.degree(letter) + 1) as f64;
        ctx.reserve("the coefficients", self.bytes() + count * NODE_BYTES)?;
        let mut coeffs = BTreeMap::<usize, Self>::new();
        for (powers, c) in self.terms() {
            ctx.pass_over(c.bits())?;
            let coeff = coeffs.entry(power_of(powers, letter) as usize).or_default();
            coeff.add_term(&with_power(powers, letter, 0), c.clone());
        }
        Ok(coeffs)
    }

    /// The polynomial with letter i renamed to `places[i]`. No two letters that occur get one place.
    pub fn renumbered(&self, places: &[usize]) -> Self {
        let moved = |powers: &ExponentVector| {
            let present = powers.iter().zip(places).filter(|(power, _)| **power > 0);
            present.fold(ExponentVector::new(), |moved, (&power, &place)| with_power(&moved, place, power))
        };
        Self(BTreeMap::from_iter(Vec::from_iter(self.terms().map(|(powers, c)| (moved(powers), c.clone())))))
    }

    /// The derivative by letter 0.
    pub fn derivative(&self, ctx: &Context) -> Result<Self> {
        let lowered = |(powers, c): (&ExponentVector, &BigInt)| {
            let power = power_of(powers, 0);
            Some((with_power(powers, 0, power.checked_sub(1)?), c * power))
        };
        Self::from_terms(ctx, self.terms().filter_map(lowered))
    }

    /// `denom`ⁿ times the polynomial with `numer`/`denom` for a letter, in which it has degree n.
    pub fn substituted(&self, ctx: &Context, letter: usize, numer: &BigInt, denom: &BigInt) -> Result<Self> {
        let degree = self.degree(letter);
        let growth = degree as f64 * numer.bits().max(denom.bits()) as f64 / 8.0;
        let mut value = Self::default();
        for (power, coeff) in self.coeffs(ctx, letter)? {
            ctx.reserve("a substitution", (value.0.len() + coeff.0.len()) as f64 * growth)?;
            let (up, down) = (bigint::pow(ctx, numer, power as u64)?, (degree - power) as u64);
            value.add(ctx, &coeff.scaled(ctx, &bigint::mul(ctx, &up, &bigint::pow(ctx, denom, down)?)?)?)?;
        }
        Ok(value)
    }

    /// Returns about how many more bytes the polynomial then holds.
    fn add_term(&mut self, powers: &[u32], c: BigInt) -> f64 {
        let bytes = |c: &BigInt| if c.is_zero() { 0.0 } else { term_bytes(powers.len(), c.bits()) };
        let Some(sum) = self.0.get_mut(powers) else {
            let growth = bytes(&c);
            self.0.extend((!c.is_zero()).then(|| (ExponentVector::from_slice(powers), c)));
            return growth;
        };
        let before = bytes(sum);
        *sum += c;
        let growth = bytes(sum) - before;
        if sum.is_zero() {
            self.0.remove(powers);
        }
        growth
    }

    /// Adds `other` in place.
    pub fn add(&mut self, ctx: &Context, other: &Self) -> Result<()> {
        other.terms().try_for_each(|(powers, c)| {
            ctx.pass_over(c.bits()).map(|()| _ = self.add_term(powers, c.clone()))
        })
    }

    pub fn plus(mut self, ctx: &Context, other: &Self) -> Result<Self> {
        self.add(ctx, other).map(|()| self)
    }

    pub fn minus(mut self, ctx: &Context, other: &Self) -> Result<Self> {
        other
            .terms()
            .try_for_each(|(powers, c)| ctx.pass_over(c.bits()).map(|()| _ = self.add_term(powers, -c)))?;
        Ok(self)
    }

    /// Adds `c`·`monomial`·`other` in place, and its growth to `held`.
    fn add_multiple(
        &mut self,
        ctx: &Context,
        held: &mut Held<'_>,
        (monomial, c): (&[u32], &BigInt),
        other: &Self,
    ) -> Result<()> {
        let mut product = ExponentVector::new();
        for (powers, d) in other.terms() {
            ctx.check()?;
            product.clear();
            for letter in 0..monomial.len().max(powers.len()) {
                let sum = f64::from(power_of(monomial, letter)) + f64::from(power_of(powers, letter));
                product.push(checked_power(ctx, sum)?);
            }
            held.add(self.add_term(&product, bigint::mul(ctx, c, d)?))?;
        }
        Ok(())
    }

    pub fn mul(&self, ctx: &Context, other: &Self) -> Result<Self> {
        let (mut product, mut held) = (Self::default(), ctx.hold("a product with letters", 0.0)?);
        for (powers, c) in self.terms() {
            product.add_multiple(ctx, &mut held, (powers, c), other)?;
        }
        Ok(product)
    }

    pub fn scaled(&self, ctx: &Context, factor: &BigInt) -> Result<Self> {
        Self::constant(factor.clone()).mul(ctx, self)
    }

    pub fn pow(&self, ctx: &Context, exponent: u64) -> Result<Self> {
        let e = exponent as f64;
        let mut grid = 1.0;
        for letter in 0..self.width() {
            grid *= 1.0 + f64::from(checked_power(ctx, e * self.degree(letter) as f64)?);
        }
        if self.0.len() <= 1 {
            let powers = self.0.keys().flatten().map(|&power| (f64::from(power) * e) as u32).collect();
            return Ok(Self::term(powers, bigint::pow(ctx, self.lead(), exponent)?));
        }
        // The power has no more terms than the grid of its degrees, nor than the multinomial expansion.
        let expansion: f64 = (1..self.0.len()).map(|i| 1.0 + e / i as f64).product();
        let bits = e * (self.bits() as f64 - 1.0 + (self.0.len() as f64).log2());
        ctx.reserve("a power with letters", grid.min(expansion) * term_bytes(self.width(), bits as u64))?;
        (0..exponent).try_fold(Self::constant(1), |power, _| self.mul(ctx, &power))
    }

    /// Cancels leading terms with multiples of a nonzero divisor for as long as that needs no fraction.
    /// Returns the quotient and what is left.
    pub fn reduce(mut self, ctx: &Context, divisor: &Self) -> Result<(Self, Self)> {
        let mut quotient = Self::default();
        let Some((lead_powers, lead)) = divisor.0.last_key_value() else { return Ok((quotient, self)) };
        let mut held = ctx.hold("a quotient with letters", self.bytes())?;
        while let Some((powers, c)) = self.0.last_key_value() {
            let lowered = |letter| power_of(powers, letter).checked_sub(power_of(lead_powers, letter));
            let Some(monomial) = (0..powers.len().max(lead_powers.len())).map(lowered).collect() else {
                break;
            };
            let (digit, excess) = bigint::div_floor(ctx, c, lead)?;
            if !excess.is_zero() {
                break;
            }
            let monomial = trimmed(monomial);
            held.add(term_bytes(monomial.len(), digit.bits()))?;
            self.add_multiple(ctx, &mut held, (&monomial, &-&digit), divisor)?;
            quotient.0.insert(monomial, digit);
        }
        Ok((quotient, self))
    }

    /// The quotient, if the division is exact over Z.
    pub fn div_exact(&self, ctx: &Context, divisor: &Self) -> Result<Option<Self>> {
        let (quotient, rest) = self.copy(ctx)?.reduce(ctx, divisor)?;
        Ok(rest.is_zero().then_some(quotient))
    }

    pub fn is_multiple_of(&self, ctx: &Context, divisor: &Self) -> Result<bool> {
        if self.is_constant() && divisor.is_constant() && !divisor.is_zero() {
            return Ok(bigint::div_floor(ctx, self.lead(), divisor.lead())?.1.is_zero());
        }
        Ok(self.div_exact(ctx, divisor)?.is_some())
    }

    /// The quotient by a polynomial that is known to divide this one.
    pub fn divided(self, ctx: &Context, divisor: &Self) -> Result<Self> {
        if divisor.is_one() {
            return Ok(self);
        }
        match self.reduce(ctx, divisor)? {
            (quotient, rest) if rest.is_zero() => Ok(quotient),
            _ => Err(Error::Internal("a known divisor left a remainder".into())),
        }
    }

    /// The polynomial with each coefficient reduced into [0, `modulus`).
    pub fn residue(&self, ctx: &Context, modulus: &BigInt) -> Result<Self> {
        let mut residue = Self::default();
        for (powers, c) in self.terms() {
            residue.add_term(powers, bigint::div_floor(ctx, c, modulus)?.1);
        }
        Ok(residue)
    }

    /// The greatest single term, with a positive coefficient, that divides all the polynomials; zero if they all
    /// are.
    pub fn common_term(ctx: &Context, polys: &[&Self]) -> Result<Self> {
        let (mut content, mut least) = (BigInt::ZERO, None::<ExponentVector>);
        for (powers, c) in polys.iter().flat_map(|poly| poly.terms()) {
            ctx.tick()?;
            if !content.is_one() {
                content = bigint::gcd(ctx, &content, c)?;
            }
            let least = least.get_or_insert_with(|| powers.clone());
            least.truncate(powers.len());
            least.iter_mut().zip(powers).for_each(|(least, power)| *least = (*least).min(*power));
        }
        Ok(Self::term(least.unwrap_or_default(), content))
    }

    /// The non-negative gcd of the coefficients.
    pub fn content(&self, ctx: &Context) -> Result<BigInt> {
        Ok(Self::common_term(ctx, &[self])?.lead().clone())
    }

    /// The polynomial or its negative, whichever has a positive lead.
    pub fn abs(self) -> Self {
        if self.lead().is_negative() { -self } else { self }
    }
}

fn term_bytes(letters: usize, bits: u64) -> f64 {
    TERM_BYTES + 4.0 * letters as f64 + bits as f64 / 8.0
}

impl Neg for MultiPoly {
    type Output = Self;
    fn neg(mut self) -> Self {
        self.0.values_mut().for_each(|c| *c = -std::mem::take(c));
        self
    }
}
