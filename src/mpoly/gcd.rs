//! Greatest common divisors and square-free parts in several letters.
//!
//! Images modulo a prime bound the gcd's degree in each letter, which shows most pairs coprime. Otherwise the pair
//! is packed into one letter, and the gcd there is unpacked and tried as a divisor. Where the letters are too many
//! to pack, the gcd is the primitive part of the last subresultant that is not zero.

use std::ops::{Div, Mul};

use num_bigint::BigInt;
use num_integer::Integer;

use super::kronecker::Kronecker;
use super::multi::{ExponentVector, MultiPoly, power_of, trimmed};
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::primes::{exhausted, word_primes};
use crate::modular::{Field, Residues, trim};

const WHAT: &str = "a gcd with letters";

/// A pair is not packed if that gives more places than this for each term, unless they are few in all.
const PLACES_PER_TERM: usize = 256;
const FEW_PLACES: usize = 1 << 17;

/// Each level of the recursion on contents removes a letter. It goes no deeper than this.
const DEEPEST: usize = 40;

/// A fixed sequence of numbers with no pattern.
fn scramble(seed: u64, letter: usize) -> u64 {
    let mixed = (seed ^ (letter as u64 + 1) << 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

impl MultiPoly {
    /// The gcd over Q, made primitive with a positive lead; zero only if both are zero.
    pub fn gcd(&self, ctx: &Context, other: &Self) -> Result<Self> {
        gcd_within(ctx, [self, other], DEEPEST)
    }

    /// The gcd of the coefficients in a letter.
    pub fn content_in(&self, ctx: &Context, letter: usize) -> Result<Self> {
        content_within(ctx, self, letter, DEEPEST)
    }

    /// The product of each irreducible factor to its multiplicity less one. It is the gcd with all the derivatives.
    fn repeated_part(&self, ctx: &Context) -> Result<Self> {
        let mut common = self.copy(ctx)?.normalized(ctx)?;
        for letter in 0..self.width() {
            if common.degree(letter) > 0 {
                let _held = ctx.hold(WHAT, 2.0 * self.bytes())?;
                common = common.gcd(ctx, &self.partial(ctx, letter)?)?;
            }
        }
        Ok(common)
    }

    /// The product of the distinct irreducible factors, primitive with a positive lead. `self` is not zero.
    pub fn squarefree_part(&self, ctx: &Context) -> Result<Self> {
        let repeated = self.repeated_part(ctx)?;
        self.copy(ctx)?.divided(ctx, &repeated)?.normalized(ctx)
    }

    /// The pairs (Fₖ, k), by ascending k, with self = c·∏ Fₖᵏ (Musser 1971). The Fₖ are square-free, coprime,
    /// primitive and not constant, with positive leads. `self` is not zero.
    pub fn squarefree_factors(&self, ctx: &Context) -> Result<Vec<(Self, usize)>> {
        let _held = ctx.hold(WHAT, 2.0 * self.bytes())?;
        let mut repeated = self.repeated_part(ctx)?;
        let mut rest = self.copy(ctx)?.divided(ctx, &repeated)?.normalized(ctx)?;
        let (mut factors, mut multiplicity) = (Vec::new(), 0);
        while !rest.is_constant() {
            ctx.check()?;
            multiplicity += 1;
            let deeper = rest.gcd(ctx, &repeated)?;
            let factor = rest.divided(ctx, &deeper)?;
            factors.extend((!factor.is_constant()).then_some((factor, multiplicity)));
            (repeated, rest) = (repeated.divided(ctx, &deeper)?, deeper);
        }
        Ok(factors)
    }
}

fn content_within(ctx: &Context, poly: &MultiPoly, letter: usize, depth: usize) -> Result<MultiPoly> {
    let mut content = MultiPoly::ZERO;
    let _held = ctx.hold(WHAT, poly.bytes())?;
    for c in poly.coeffs(ctx, letter)?.values().rev() {
        if !content.is_one() {
            content = gcd_within(ctx, [&content, c], depth)?;
        }
    }
    Ok(content)
}

fn gcd_within(ctx: &Context, [f, g]: [&MultiPoly; 2], depth: usize) -> Result<MultiPoly> {
    if f.is_zero() || g.is_zero() {
        return if f.is_zero() { g } else { f }.copy(ctx)?.normalized(ctx);
    }
    let _held = ctx.hold(WHAT, 2.0 * (f.bytes() + g.bytes()))?;
    let terms = [MultiPoly::common_term(ctx, &[f])?, MultiPoly::common_term(ctx, &[g])?];
    let (f, g) = (f.copy(ctx)?.divided(ctx, &terms[0])?, g.copy(ctx)?.divided(ctx, &terms[1])?);
    let monomial = MultiPoly::common_term(ctx, &[&terms[0], &terms[1]])?.normalized(ctx)?;
    // A letter that occurs only in the powers of one power stands for that power.
    let mut strides = vec![0; f.width().max(g.width())];
    for (powers, _) in f.terms().chain(g.terms()) {
        ctx.tick()?;
        strides.iter_mut().zip(powers).for_each(|(stride, power)| *stride = power.gcd(stride));
    }
    if strides.iter().all(|&stride| stride <= 1) {
        return monomial.mul(ctx, &gcd_of_primitive(ctx, [&f, &g], depth)?);
    }
    let mapped = |poly: &MultiPoly, map: fn(u32, u32) -> u32| {
        let powers = |powers: &[u32]| {
            powers.iter().zip(&strides).map(|(&power, &stride)| map(power, stride.max(1))).collect()
        };
        MultiPoly::from_terms(ctx, poly.terms().map(|(old, c)| (powers(old), c.clone())))
    };
    let (f, g) = (mapped(&f, u32::div)?, mapped(&g, u32::div)?);
    monomial.mul(ctx, &mapped(&gcd_of_primitive(ctx, [&f, &g], depth)?, u32::mul)?)
}

/// No integer and no letter divides either polynomial.
fn gcd_of_primitive(ctx: &Context, pair: [&MultiPoly; 2], depth: usize) -> Result<MultiPoly> {
    let bounds = degree_bounds(ctx, pair)?;
    let Some(letter) = bounds.iter().position(|&bound| bound > 0) else { return Ok(MultiPoly::constant(1)) };
    for (poly, other) in [(pair[0], pair[1]), (pair[1], pair[0])] {
        if bounds.starts_with(&poly.degrees()) && other.is_multiple_of(ctx, poly)? {
            return Ok(poly.copy(ctx)?.abs());
        }
    }
    if let Some(gcd) = by_packing(ctx, pair, &bounds)? {
        return Ok(gcd);
    }
    let depth = depth.checked_sub(1).ok_or_else(|| Error::Limit("the gcd has too many variables".into()))?;
    let [f, g] = pair;
    let contents = [content_within(ctx, f, letter, depth)?, content_within(ctx, g, letter, depth)?];
    let lower = if f.degree(letter) <= g.degree(letter) { f } else { g };
    let members = f.subresultants(ctx, g, letter, 0..lower.degree(letter).min(bounds[letter] + 1))?;
    let _held = ctx.hold(WHAT, members.iter().map(MultiPoly::bytes).sum())?;
    let last = members.iter().find(|member| !member.is_zero()).unwrap_or(lower);
    let primitive =
        last.copy(ctx)?.divided(ctx, &content_within(ctx, last, letter, depth)?)?.normalized(ctx)?;
    primitive.mul(ctx, &gcd_within(ctx, [&contents[0], &contents[1]], depth)?)
}

/// For each letter, a bound on the gcd's degree. Put numbers for the other letters, modulo a prime, such that the
/// first polynomial keeps its degree. Then so does the gcd, and its image divides both images.
fn degree_bounds(ctx: &Context, pair: [&MultiPoly; 2]) -> Result<Vec<usize>> {
    let [ours, theirs] = pair.map(MultiPoly::degrees);
    let bound = |letter: usize| {
        if ours[letter].min(theirs[letter]) == 0 {
            return Ok(0);
        }
        for field in word_primes() {
            let first = image(ctx, field, pair[0], letter)?;
            if first.len() > ours[letter] {
                return Ok(field.gcd(ctx, first, image(ctx, field, pair[1], letter)?)?.len() - 1);
            }
        }
        Err(exhausted())
    };
    (0..ours.len().min(theirs.len())).map(bound).collect()
}

/// The image in one letter, with numbers that depend on the prime for the others.
fn image(ctx: &Context, field: Field, poly: &MultiPoly, letter: usize) -> Result<Residues> {
    ctx.reserve(WHAT, 8.0 * poly.degree(letter) as f64)?;
    let mut coeffs = ctx.filled(0.0, poly.degree(letter) + 1)?;
    for (powers, c) in poly.terms() {
        ctx.pass_over(c.bits() + 64 * powers.len() as u64)?;
        let mut value = field.residue(c);
        for (other, &power) in
            powers.iter().enumerate().filter(|&(other, &power)| other != letter && power > 0)
        {
            value =
                field.mul(value, field.pow((scramble(field.modulus(), other) >> 17) as f64, power.into()));
        }
        let slot = &mut coeffs[power_of(powers, letter) as usize];
        *slot = field.reduce(*slot + value);
    }
    Ok(trim(coeffs))
}

/// The gcd G, unless the box of its degrees is too large.
///
/// Each letter is scaled by an integer and packed. The image of G divides the gcd h of the images. If h unpacks to a
/// common divisor C, then G/C packs to one term. It lies in the box, so it is one term, and that is 1. The cofactors
/// may meet by chance on the curve that the packing follows; other scales then move the curve.
fn by_packing(ctx: &Context, pair: [&MultiPoly; 2], bounds: &[usize]) -> Result<Option<MultiPoly>> {
    // The power of the packed letter in h says nothing. But G's last monomial divides `last`, so the box has room
    // for the multiple of G that ends in `last`.
    let [ours, theirs] =
        pair.map(|poly| poly.terms().next().map(|(powers, _)| powers.clone()).unwrap_or_default());
    let least = |(letter, &bound): (usize, &usize)| {
        power_of(&ours, letter).min(power_of(&theirs, letter)).min(bound as u32)
    };
    let last: ExponentVector = trimmed(bounds.iter().enumerate().map(least).collect());
    let degree = |(letter, bound): (usize, &usize)| (bound + power_of(&last, letter) as usize, 1);
    let Some(packing) = Kronecker::new(bounds.iter().enumerate().map(degree)) else { return Ok(None) };
    let terms = || pair.iter().flat_map(|poly| poly.terms());
    let longest = terms().map(|(powers, _)| packing.exponent(powers)).max().unwrap_or(0);
    let is_single = bounds.iter().filter(|&&bound| bound > 0).count() == 1;
    if !is_single
        && (longest > FEW_PLACES.max(terms().count() * PLACES_PER_TERM) || longest > ctx.limits().degree)
    {
        return Ok(None);
    }
    let width = pair[0].width().max(pair[1].width());
    for attempt in 0_u32.. {
        ctx.check()?;
        let scale =
            |letter: usize| 1 + (scramble(attempt.into(), letter) >> 1 >> 63_u32.saturating_sub(2 * attempt));
        let scales: Vec<BigInt> = (0..width).map(|letter| scale(letter).into()).collect();
        let [f, g] = pair.map(|poly| packing.pack(ctx, &stretched(ctx, poly, &scales, |_, power| power)?));
        let (f, g) = (f?, g?);
        let _held = ctx.hold_copies(WHAT, f.bytes() + g.bytes())?;
        let common = f.gcd(ctx, &g)?;
        let (low, offset) = (common.valuation(), packing.exponent(&last));
        if f.is_zero() || g.is_zero() || common.degree() - low + offset >= packing.len {
            continue;
        }
        let coeffs =
            std::iter::repeat_n(BigInt::ZERO, offset).chain(common.into_coeffs().into_iter().skip(low));
        let scaled = packing.unpack(ctx, coeffs.collect())?;
        let degrees = scaled.degrees();
        let multiple = stretched(ctx, &scaled, &scales[..degrees.len()], |letter, power| {
            degrees[letter] as u32 - power
        })?;
        let term = MultiPoly::common_term(ctx, &[&multiple])?;
        let guess = multiple.divided(ctx, &term)?.abs();
        if pair[0].is_multiple_of(ctx, &guess)? && pair[1].is_multiple_of(ctx, &guess)? {
            return Ok(Some(guess));
        }
    }
    Ok(None)
}

/// Each term times a power of each scale. `exponent` gives it from the letter and its power in the term.
fn stretched(
    ctx: &Context,
    poly: &MultiPoly,
    scales: &[BigInt],
    exponent: impl Fn(usize, u32) -> u32,
) -> Result<MultiPoly> {
    let (mut stretched, mut held) = (MultiPoly::ZERO, ctx.hold(WHAT, 0.0)?);
    for (powers, c) in poly.terms() {
        ctx.pass_over(c.bits())?;
        let mut c = c.clone();
        for (letter, scale) in scales.iter().enumerate().filter(|(_, scale)| scale.bits() > 1) {
            c = bigint::times_power(ctx, &c, scale, exponent(letter, power_of(powers, letter)) as usize)?;
        }
        held.add(stretched.add_term(powers, c))?;
    }
    Ok(stretched)
}
