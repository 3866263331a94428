//! The square-free decomposition, by Yun's algorithm modulo primes.
//!
//! Polynomials that keep their degrees modulo a prime, and are square-free and coprime there, are so over Z.
//! If their powers multiply to the whole, they are its decomposition.

use std::borrow::Cow;

use num_traits::{One, Signed};

use super::IntPoly;
use super::gcd::Images;
use crate::arith::big;
use crate::context::Context;
use crate::error::Result;
use crate::modular::Field;
use crate::modular::primes::{exhausted, word_primes};

/// A prime whose products need no splitting. It halves the cost of Euclid's algorithm, but has no fast transforms.
const NARROW_PRIME: u64 = 33_554_393;
const NARROW_DEGREE: usize = 12_000;

/// The number of coefficients and the multiplicity of each factor.
type Shape = Vec<(usize, usize)>;

impl IntPoly {
    /// Whether one prime shows that there is no repeated factor. `false` proves nothing, though a square-free
    /// polynomial gives it only if that prime, of 25 bits or more, divides its lead or its discriminant.
    pub fn is_surely_squarefree(&self, ctx: &Context) -> Result<bool> {
        let narrow = self.degree() < NARROW_DEGREE;
        let field = if narrow { Field::new(NARROW_PRIME) } else { word_primes().next().ok_or_else(exhausted)? };
        let image = self.modulo(ctx, field)?;
        if self.is_zero() || image.len() < self.coeffs().len() {
            return Ok(false);
        }
        let derivative = field.derivative(&image);
        Ok(field.gcd(ctx, image, derivative)?.len() == 1)
    }

    /// A polynomial with the same roots, each once. `self` is not zero.
    pub fn squarefree_part(&self, ctx: &Context) -> Result<Self> {
        Self::product(ctx, self.squarefree_factors(ctx)?.into_iter().map(|(factor, _)| factor))
    }

    /// The pairs (Fₖ, k), by ascending k, with self = c·∏ Fₖᵏ. The Fₖ are square-free, coprime, primitive
    /// and not constant, with positive leads. `self` is not zero.
    pub fn squarefree_factors(&self, ctx: &Context) -> Result<Vec<(Self, usize)>> {
        let low = self.valuation();
        let stride = self.stride_above(low).max(1);
        let mut core = if (low, stride) == (0, 1) {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(self.deflated(low, stride))
        };
        let content = core.content(ctx)? * core.lead().signum();
        if !content.is_one() {
            core = Cow::Owned(core.into_owned().divided(ctx, &content)?);
        }
        // A square-free F with F(0) ≠ 0 stays so in xᵈ.
        let mut factors = if core.degree() == 0 { Vec::new() } else { decompose(ctx, core)? };
        for (factor, multiplicity) in &mut factors {
            *factor = std::mem::take(factor).inflated(usize::from(*multiplicity == low), stride);
        }
        if let (1.., Err(place)) =
            (low, factors.binary_search_by_key(&low, |&(_, multiplicity)| multiplicity))
        {
            factors.insert(place, (Self::from_i64(&[0, 1]), low));
        }
        Ok(factors)
    }
}

/// For a primitive polynomial with a positive lead. An unlucky prime merges roots, so the images with the most
/// distinct roots are kept.
fn decompose(ctx: &Context, whole: Cow<'_, IntPoly>) -> Result<Vec<(IntPoly, usize)>> {
    let distinct_roots = |shape: &Shape| shape.iter().map(|(len, _)| len - 1).sum::<usize>();
    let mut best: Option<(Shape, Images)> = None;
    for field in word_primes() {
        let image = whole.modulo(ctx, field)?;
        if image.len() < whole.coeffs().len() {
            continue;
        }
        let factors = field.squarefree_factors(ctx, image)?;
        if let [(_, 1)] = factors[..] {
            return Ok(vec![(whole.into_owned(), 1)]);
        }
        let shape: Shape =
            factors.iter().map(|(factor, multiplicity)| (factor.len(), *multiplicity)).collect();
        let coeffs: Vec<_> = factors.into_iter().flat_map(|(factor, _)| factor).collect();
        best.take_if(|(kept, _)| distinct_roots(kept) < distinct_roots(&shape));
        let (kept, images) = best.get_or_insert_with(|| (shape.clone(), Images::new(coeffs.len())));
        if *kept == shape
            && images.extend(ctx, field, coeffs)?
            && let Some(factors) = guess(ctx, &whole, &shape, images)?
            && multiply_out(ctx, &factors)? == *whole
        {
            return Ok(factors);
        }
    }
    Err(exhausted())
}

/// The factors that the images suggest, if their leads multiply to that of the whole.
fn guess(
    ctx: &Context,
    whole: &IntPoly,
    shape: &Shape,
    images: &Images,
) -> Result<Option<Vec<(IntPoly, usize)>>> {
    let (mut factors, mut lead) = (Vec::new(), whole.lead().clone());
    let mut end = shape.iter().map(|(len, _)| len).sum();
    // The highest powers tend to have the shortest coefficients, and each shortens the lead for the others.
    for &(len, multiplicity) in shape.iter().rev() {
        let Some(factor) = images.guess(ctx, end - len..end, &lead)? else { return Ok(None) };
        if (factor.lead().bits() - 1) * multiplicity as u64 > lead.bits() {
            return Ok(None);
        }
        let (rest, excess) = big::div_floor(ctx, &lead, &big::pow(ctx, factor.lead(), multiplicity as u64)?)?;
        if excess.is_positive() {
            return Ok(None);
        }
        (lead, end) = (rest, end - len);
        factors.push((factor, multiplicity));
    }
    factors.reverse();
    Ok(lead.is_one().then_some(factors))
}

/// ∏ Fₖᵏ, with the squarings shared.
fn multiply_out(ctx: &Context, factors: &[(IntPoly, usize)]) -> Result<IntPoly> {
    let highest = factors.last().map_or(1, |&(_, multiplicity)| multiplicity);
    let mut product = IntPoly::constant(1);
    for bit in (0..=highest.ilog2()).rev() {
        let odd = factors.iter().filter(|(_, multiplicity)| multiplicity >> bit & 1 == 1);
        let odd = IntPoly::product(ctx, odd.map(|(factor, _)| factor.clone()))?;
        product = if product.degree() == 0 { odd } else { product.mul(ctx, &odd)?.mul(ctx, &product)? };
    }
    Ok(product)
}
