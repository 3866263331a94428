//! The square-free decomposition, by Yun's algorithm (1976) modulo primes.
//!
//! Polynomials that keep their degrees modulo a prime, and are square-free and coprime there, are so over Z.
//! If their powers multiply to the whole, they are its decomposition.
//!
//! One modular gcd proves most inputs square-free. Otherwise the number of primes follows the length of the factors'
//! coefficients, not that of the input's.

mod cubic;
pub(super) mod mersenne;
mod sparse;

use std::borrow::Cow;

use num_bigint::BigInt;
use num_traits::{One, Signed};

use self::mersenne::Finding;
use super::IntPoly;
use super::gcd::ModularImages;
use crate::context::Context;
use crate::error::Result;
use crate::modular::Field;
use crate::modular::primes::{WORD_PRIME_BITS, exhausted, word_primes};
use crate::{bigint, float};

/// A prime whose products need no splitting. It halves the cost of Euclid's algorithm, but has no fast transforms.
const NARROW_PRIME: u64 = 33_554_393;
const NARROW_DEGREE: usize = 12_000;

/// From this degree on, that prime's test takes a fraction of the time of [`mersenne`]'s.
const VECTOR_DEGREE: usize = 48;

/// A product is checked modulo further primes if this many are enough, and else over Z.
const CHECKING_PRIMES: usize = 8;

/// The number of coefficients and the multiplicity of each factor.
type Pattern = Vec<(usize, usize)>;

impl IntPoly {
    /// Whether one prime shows that there is no repeated factor. `false` proves nothing, though a square-free
    /// polynomial gives it only if that prime, of 25 bits or more, divides its lead or its discriminant.
    pub(super) fn is_surely_squarefree(&self, ctx: &Context) -> Result<bool> {
        let narrow = self.degree() < NARROW_DEGREE;
        let field =
            if narrow { Field::new(NARROW_PRIME) } else { word_primes().next().ok_or_else(exhausted)? };
        let image = self.modulo(ctx, field)?;
        if self.is_zero() || image.len() < self.coeffs().len() {
            return Ok(false);
        }
        let derivative = field.derivative(&image);
        Ok(field.gcd(ctx, image, derivative)?.len() == 1)
    }

    /// The same at the least cost, for a polynomial of low degree that is not constant.
    pub(super) fn is_evidently_squarefree(&self) -> bool {
        mersenne::is_squarefree(self)
    }

    /// A polynomial with the same roots, each once. `self` is not zero.
    pub fn squarefree_part(&self, ctx: &Context) -> Result<Self> {
        Self::product(ctx, self.squarefree_factors(ctx)?.into_iter().map(|(factor, _)| factor))
    }

    /// The pairs (Fₖ, k), by ascending k, with self = c·∏ Fₖᵏ. The Fₖ are square-free, coprime, primitive
    /// and not constant, with positive leads. `self` is not zero.
    pub fn squarefree_factors(&self, ctx: &Context) -> Result<Vec<(Self, usize)>> {
        if let Some(factors) = cubic::decompose(self) {
            return Ok(factors);
        }
        let low = self.valuation();
        let stride = self.stride_above(low).max(1);
        let mut core = if (low, stride) == (0, 1) {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(self.deflated(ctx, low, stride)?)
        };
        let content = core.content(ctx)? * core.lead().signum();
        if !content.is_one() {
            core = Cow::Owned(core.copy(ctx)?.divided(ctx, &content)?);
        }
        // A square-free F with F(0) ≠ 0 stays so in xᵈ.
        let mut factors = if core.degree() == 0 { Vec::new() } else { decompose(ctx, core)? };
        for (factor, multiplicity) in &mut factors {
            *factor = std::mem::take(factor).inflated(ctx, usize::from(*multiplicity == low), stride)?;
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
    if (VECTOR_DEGREE..NARROW_DEGREE).contains(&whole.degree()) && whole.is_surely_squarefree(ctx)? {
        return sole_factor(ctx, whole);
    }
    match mersenne::decompose(&whole) {
        Some(Finding::Squarefree) => return sole_factor(ctx, whole),
        Some(Finding::Factors(factors)) => return Ok(factors),
        Some(Finding::Likely(factors))
            if is_product(ctx, &whole, &factors, mersenne::CHECKED_BITS, word_primes())? =>
        {
            return Ok(factors);
        }
        _ => {}
    }
    if let Some(factors) = by_formula(ctx, &whole)? {
        return Ok(factors);
    }
    let distinct_roots = |pattern: &Pattern| pattern.iter().map(|(len, _)| len - 1).sum::<usize>();
    let mut best: Option<(Pattern, ModularImages)> = None;
    for (tried, field) in word_primes().enumerate() {
        let image = whole.modulo(ctx, field)?;
        if image.len() < whole.coeffs().len() {
            continue;
        }
        let factors = field.squarefree_factors(ctx, image)?;
        if let [(_, 1)] = factors[..] {
            return sole_factor(ctx, whole);
        }
        let pattern: Pattern =
            factors.iter().map(|(factor, multiplicity)| (factor.len(), *multiplicity)).collect();
        // Since ∏ ‖Fₖ‖₁ᵏ ≥ max |aᵢ|, some factor needs at least this many bits. No guess is made before then.
        let powers: usize = pattern.iter().map(|(_, multiplicity)| multiplicity).sum();
        let least_bits =
            (whole.bits() / powers as u64).saturating_sub(float::ceil_log2(whole.degree()) as u64);
        let coeffs: Vec<_> = factors.into_iter().flat_map(|(factor, _)| factor).collect();
        best.take_if(|(kept, _)| distinct_roots(kept) < distinct_roots(&pattern));
        let (kept, images) = best.get_or_insert_with(|| (pattern.clone(), ModularImages::new(coeffs.len())));
        if *kept == pattern
            && images.extend(ctx, field, coeffs, least_bits)?
            && let Some(factors) = guess(ctx, &whole, &pattern, images)?
            && is_product(ctx, &whole, &factors, images.modulus_bits(), word_primes().skip(tried + 1))?
        {
            return Ok(factors);
        }
    }
    Err(exhausted())
}

/// The decomposition of a square-free polynomial.
fn sole_factor(ctx: &Context, whole: Cow<'_, IntPoly>) -> Result<Vec<(IntPoly, usize)>> {
    let factor = match whole {
        Cow::Borrowed(whole) => whole.copy(ctx)?,
        Cow::Owned(whole) => whole,
    };
    Ok(vec![(factor, 1)])
}

/// The decomposition of a quadratic or cubic that has a repeated root. Long coefficients would take many primes.
///
/// The double root of ax³ + bx² + cx + d is (9ad − bc)/2(b² − 3ac), unless that denominator is 0. A root of the full
/// degree is the mean of all.
fn by_formula(ctx: &Context, whole: &IntPoly) -> Result<Option<Vec<(IntPoly, usize)>>> {
    let (n, mul) = (whole.degree(), |a, b| bigint::mul(ctx, a, b));
    let linear = match whole.coeffs() {
        [_, b, a] => [b.clone(), a * 2],
        [d, c, b, a] => match mul(b, b)? - mul(a, c)? * 3 {
            denom if denom == BigInt::ZERO => [b.clone(), a * 3],
            denom => [mul(b, c)? - mul(a, d)? * 9, denom * 2],
        },
        _ => return Ok(None),
    };
    let factor = IntPoly::new(linear.into()).normalized(ctx)?;
    Ok(whole.div_exact(ctx, &factor.mul(ctx, &factor)?)?.map(|rest| {
        match rest.degree() == 0 || rest == factor {
            true => vec![(factor, n)],
            false => vec![(rest, 1), (factor, 2)],
        }
    }))
}

/// The factors that the images suggest, if their leads multiply to that of the whole.
fn guess(
    ctx: &Context,
    whole: &IntPoly,
    pattern: &Pattern,
    images: &ModularImages,
) -> Result<Option<Vec<(IntPoly, usize)>>> {
    let (mut factors, mut lead) = (Vec::new(), whole.lead().clone());
    let mut end = pattern.iter().map(|(len, _)| len).sum();
    // The highest powers tend to have the shortest coefficients, and each shortens the lead for the others.
    for &(len, multiplicity) in pattern.iter().rev() {
        // The last factor has all that is left of the lead.
        let multiple = match end == len && multiplicity > 1 {
            true => bigint::exact_root(ctx, &lead, multiplicity as u64)?.map(Cow::Owned),
            false => Some(Cow::Borrowed(&lead)),
        };
        let Some(multiple) = multiple else { return Ok(None) };
        let Some(factor) = images.guess(ctx, end - len..end, &multiple)? else { return Ok(None) };
        if (factor.lead().bits() - 1) * multiplicity as u64 > lead.bits() {
            return Ok(None);
        }
        let (rest, excess) =
            bigint::div_floor(ctx, &lead, &bigint::pow(ctx, factor.lead(), multiplicity as u64)?)?;
        if excess.is_positive() {
            return Ok(None);
        }
        (lead, end) = (rest, end - len);
        factors.push((factor, multiplicity));
    }
    factors.reverse();
    Ok(lead.is_one().then_some(factors))
}

/// Whether ∏ Fₖᵏ is the whole, given that it is so modulo a number of `known_bits` bits. Coefficients of the product
/// are at most ∏ ‖Fₖ‖₁ᵏ, so a few `unused` primes may settle it.
fn is_product(
    ctx: &Context,
    whole: &IntPoly,
    factors: &[(IntPoly, usize)],
    known_bits: u64,
    unused: impl Iterator<Item = Field>,
) -> Result<bool> {
    let doubled_norm = |f: &IntPoly| f.squared_norm_bits() + float::ceil_log2(f.coeffs().len()) as u64;
    let product_bits = factors.iter().map(|(f, k)| doubled_norm(f) * *k as u64).sum::<u64>().div_ceil(2);
    let missing =
        (product_bits.max(whole.bits()) + 2).saturating_sub(known_bits).div_ceil(WORD_PRIME_BITS) as usize;
    let fields: Vec<_> = unused.take(if missing <= CHECKING_PRIMES { missing } else { 0 }).collect();
    if fields.len() < missing {
        // With so few distinct roots, passes over the whole cost less than long products.
        let distinct: usize = factors.iter().map(|(f, _)| f.degree()).sum();
        if 2 * distinct.pow(2) <= whole.degree() {
            return has_logarithmic_derivative(ctx, whole, factors);
        }
        return Ok(multiply_out(factors, |a, b| a.mul(ctx, b))? == *whole);
    }
    for field in fields {
        let images =
            factors.iter().map(|(f, k)| Ok((f.modulo(ctx, field)?, *k))).collect::<Result<Vec<_>>>()?;
        let product = multiply_out(&images, |a, b| field.product(ctx, a, b))?;
        if !field.sub(product, &whole.modulo(ctx, field)?).is_empty() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether P′/P = Σ k·Fₖ′/Fₖ, which makes P a multiple of ∏ Fₖᵏ. Both are primitive with positive leads, so they are
/// then equal. Only short polynomials multiply P.
fn has_logarithmic_derivative(ctx: &Context, whole: &IntPoly, factors: &[(IntPoly, usize)]) -> Result<bool> {
    let (mut numer, mut denom) = (IntPoly::ZERO, IntPoly::constant(1));
    for (factor, k) in factors {
        let term = factor.derivative(ctx)?.scaled(ctx, &(*k).into())?.mul(ctx, &denom)?;
        (numer, denom) = (numer.mul(ctx, factor)?.plus(term), denom.mul(ctx, factor)?);
    }
    let _held = ctx.hold("a square-free decomposition", 2.0 * whole.bytes())?;
    Ok(whole.derivative(ctx)?.mul(ctx, &denom)? == whole.mul(ctx, &numer)?)
}

/// ∏ Fₖᵏ over one or more factors by ascending k, with the squarings shared.
fn multiply_out<T: Clone + Default>(factors: &[(T, usize)], mul: impl Fn(&T, &T) -> Result<T>) -> Result<T> {
    let times = |a: Option<T>, b: &T| a.map_or_else(|| Ok(b.clone()), |a| mul(&a, b)).map(Some);
    let mut product = None;
    for bit in (0..=factors.last().map_or(0, |(_, k)| k.ilog2())).rev() {
        let odd =
            factors.iter().filter(|(_, k)| k >> bit & 1 == 1).try_fold(None, |all, (f, _)| times(all, f))?;
        product = match product {
            Some(half) => times(times(odd, &half)?, &half)?,
            None => odd,
        };
    }
    Ok(product.unwrap_or_default())
}
