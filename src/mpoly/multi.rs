//! Sparse polynomials over Z in several letters, which are numbered from 0.
//!
//! The terms are kept in a B-tree, in lexicographic order.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Bound, Neg};

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use smallvec::{SmallVec, smallvec};

use crate::bigint;
use crate::context::Context;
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
pub(crate) struct MultiPoly(pub(super) BTreeMap<ExponentVector, BigInt>);

pub(crate) fn power_of(powers: &[u32], letter: usize) -> u32 {
    powers.get(letter).copied().unwrap_or(0)
}

pub(crate) fn trimmed(mut powers: ExponentVector) -> ExponentVector {
    while powers.last() == Some(&0) {
        powers.pop();
    }
    powers
}

pub(crate) fn with_power(powers: &[u32], letter: usize, power: u32) -> ExponentVector {
    let mut powers = ExponentVector::from_slice(powers);
    powers.resize(powers.len().max(letter + 1), 0);
    powers[letter] = power;
    trimmed(powers)
}

pub(super) fn checked_power(ctx: &Context, power: f64) -> Result<u32> {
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
        Self::letter_power(letter, 1)
    }

    pub fn letter_power(letter: usize, power: usize) -> Self {
        Self::term(with_power(&[], letter, power as u32), BigInt::one())
    }

    /// The sum of nonzero terms with distinct powers.
    pub fn from_terms(ctx: &Context, terms: impl Iterator<Item = (ExponentVector, BigInt)>) -> Result<Self> {
        let mut terms = terms.map(|term| ctx.pass_over(term.1.bits()).map(|()| term));
        // Each kind of iterator that a map is built from compiles its own sort, so all go through a `Vec`.
        let mut tree = BTreeMap::from_iter(terms.by_ref().take(BUILT_AT_ONCE).collect::<Result<Vec<_>>>()?);
        terms.try_for_each(|term| term.map(|(powers, c)| drop(tree.insert(powers, c))))?;
        Ok(Self(tree))
    }

    /// The same polynomial in letter 0.
    pub fn from_dense(ctx: &Context, poly: &IntPoly) -> Result<Self> {
        Self::in_letter(ctx, poly, 0)
    }

    /// The same polynomial in this letter.
    pub fn in_letter(ctx: &Context, poly: &IntPoly, letter: usize) -> Result<Self> {
        checked_power(ctx, poly.degree() as f64)?;
        ctx.reserve("the polynomial", poly.bytes() + poly.terms().count() as f64 * TERM_BYTES)?;
        Self::from_terms(
            ctx,
            poly.terms().map(|(power, c)| (with_power(&[], letter, power as u32), c.clone())),
        )
    }

    /// The polynomial in two letters whose coefficient of the i-th power of letter 0 is `coeffs[i]`, in letter 1.
    pub fn from_nested(ctx: &Context, coeffs: &[IntPoly]) -> Result<Self> {
        checked_power(
            ctx,
            coeffs.iter().map(IntPoly::degree).fold(coeffs.len().max(1) - 1, usize::max) as f64,
        )?;
        let bytes = |c: &IntPoly| c.bytes() + c.terms().count() as f64 * TERM_BYTES;
        ctx.reserve("the polynomial", coeffs.iter().map(bytes).sum())?;
        let terms = coeffs.iter().enumerate().flat_map(|(i, c)| c.terms().map(move |(k, c)| (i, k, c)));
        Self::from_terms(ctx, terms.map(|(i, k, c)| (trimmed(smallvec![i as u32, k as u32]), c.clone())))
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

    /// The greatest term under a monomial, or the greatest of all.
    pub fn term_below(&self, above: Option<&[u32]>) -> Option<(&ExponentVector, &BigInt)> {
        self.0
            .range::<[u32], _>((Bound::Unbounded, above.map_or(Bound::Unbounded, Bound::Excluded)))
            .next_back()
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

    /// The degree in each of the first [`Self::width`] letters.
    pub fn degrees(&self) -> Vec<usize> {
        let mut degrees = Vec::new();
        for powers in self.0.keys() {
            degrees.resize(degrees.len().max(powers.len()), 0);
            degrees.iter_mut().zip(powers).for_each(|(most, &power)| *most = (power as usize).max(*most));
        }
        degrees
    }

    /// How many different powers of a letter occur.
    pub fn powers_of(&self, letter: usize) -> usize {
        let mut powers = BTreeSet::new();
        self.0.keys().filter(|all| powers.insert(power_of(all, letter))).count()
    }

    pub fn total_degree(&self) -> usize {
        self.0.keys().map(|powers| powers.iter().map(|&power| power as usize).sum()).max().unwrap_or(0)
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

    /// The polynomial with this letter and letter 0 exchanged.
    pub fn swapped(&self, ctx: &Context, letter: usize) -> Result<Self> {
        let swap = |powers: &[u32]| {
            with_power(&with_power(powers, 0, power_of(powers, letter)), letter, power_of(powers, 0))
        };
        ctx.reserve("the polynomial", self.bytes())?;
        Self::from_terms(ctx, self.terms().map(|(powers, c)| (swap(powers), c.clone())))
    }

    /// The polynomial with letter `into` in place of `letter`.
    pub fn merged(&self, ctx: &Context, letter: usize, into: usize) -> Result<Self> {
        let (mut merged, _held) = (Self::ZERO, ctx.hold("the polynomial", self.bytes())?);
        for (powers, c) in self.terms() {
            ctx.pass_over(c.bits())?;
            let rest = with_power(powers, letter, 0);
            let sum =
                checked_power(ctx, f64::from(power_of(&rest, into)) + f64::from(power_of(powers, letter)))?;
            merged.add_term(&with_power(&rest, into, sum), c.clone());
        }
        Ok(merged)
    }

    /// The derivative by letter 0.
    pub fn derivative(&self, ctx: &Context) -> Result<Self> {
        self.partial(ctx, 0)
    }

    /// The derivative by any letter.
    pub fn partial(&self, ctx: &Context, letter: usize) -> Result<Self> {
        let lowered = |(powers, c): (&ExponentVector, &BigInt)| {
            let power = power_of(powers, letter);
            Some((with_power(powers, letter, power.checked_sub(1)?), c * power))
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
    pub fn add_term(&mut self, powers: &[u32], c: BigInt) -> f64 {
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

    /// The multiple with coprime coefficients and a positive lead.
    pub fn normalized(self, ctx: &Context) -> Result<Self> {
        if self.is_zero() {
            return Ok(self);
        }
        let content = Self::constant(self.content(ctx)?);
        self.abs().divided(ctx, &content)
    }

    /// The polynomial or its negative, whichever has a positive lead.
    pub fn abs(self) -> Self {
        if self.lead().is_negative() { -self } else { self }
    }
}

pub(super) fn term_bytes(letters: usize, bits: u64) -> f64 {
    TERM_BYTES + 4.0 * letters as f64 + bits as f64 / 8.0
}

impl Neg for MultiPoly {
    type Output = Self;
    fn neg(mut self) -> Self {
        self.0.values_mut().for_each(|c| *c = -std::mem::take(c));
        self
    }
}
