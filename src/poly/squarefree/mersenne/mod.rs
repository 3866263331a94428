//! The square-free decomposition of a short polynomial: Yun's algorithm modulo the Mersenne prime 2⁶¹ − 1.
//!
//! It takes O(n²) products of words and allocates only its result. So it is two to three times as fast as the general
//! method on the small repeated roots of tangencies. The factors are guessed by rational reconstruction, from this
//! image or with one more, and then checked.

mod yun;

use std::ops::Range;

use arrayvec::ArrayVec;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{AsPrimitive, PrimInt, Signed, WrappingAdd, WrappingMul};

use self::yun::{Decomposition, Image, Prime, wide};
use crate::float;
use crate::poly::IntPoly;

type First = Prime<1>;
type Second = Prime<31>;
const P: u64 = First::P;

/// A multiple of a monic image is taken for the factor if its coefficients are below this.
const LARGEST_COEFFICIENT: u64 = 1 << 56;

/// Failing that, the image's coefficients are taken for fractions with both terms below this.
const LARGEST_TERM: u64 = 1 << 29;

/// The same modulo both primes.
const LARGEST_JOINT_TERM: u64 = 1 << 60;

/// The most coefficients of a short polynomial.
const LONGEST: usize = 128;

/// The bit length of P·2¹²⁸, the modulus to which the product of the factors is checked.
pub(super) const CHECKED_BITS: u64 = 189;

/// What the prime shows.
pub(in crate::poly) enum Finding {
    Squarefree,
    /// Primitive factors with positive leads, by ascending multiplicity, that are square-free and coprime, and
    /// whose powers multiply to the whole.
    Factors(Vec<(IntPoly, usize)>),
    /// The same, but the product is only known to be right modulo a number of [`CHECKED_BITS`] bits.
    Likely(Vec<(IntPoly, usize)>),
}

/// For a primitive polynomial with a positive lead, which is not constant.
pub(in crate::poly) fn decompose(whole: &IntPoly) -> Option<Finding> {
    match whole.coeffs().len() {
        ..=8 => decompose_short::<8>(whole),
        9..=24 => decompose_short::<24>(whole),
        // The factors of longer coefficients would seldom fit, and trying takes the square of the length.
        len @ 25..=LONGEST if len <= 48 || whole.bits() < CHECKED_BITS => decompose_short::<LONGEST>(whole),
        _ => None,
    }
}

/// Whether the prime shows that a polynomial, which is not constant, has no repeated factor.
pub(super) fn is_squarefree(whole: &IntPoly) -> bool {
    whole.degree() < LONGEST && First::is_squarefree::<LONGEST>(whole)
}

fn balanced(a: u64) -> i64 {
    a as i64 - if a > P / 2 { P as i64 } else { 0 }
}

/// The denominator of the simplest fraction congruent to `a`, however its length is shared with the numerator
/// (Monagan, 2004). Each fraction's two terms multiply to about P over the next quotient of Euclid's algorithm, so the
/// largest quotient marks it.
fn maximal_quotient_denominator(a: u64) -> u64 {
    /// A quotient this large is seldom chance, so the search ends there.
    const RARE_QUOTIENT: u64 = 1 << 16;
    let (mut r, mut next_r, mut t, mut next_t, mut best) = (P, a, 0, 1, (0, 1));
    while next_r > 0 && best.0 < RARE_QUOTIENT {
        let quotient = r / next_r;
        best = best.max((quotient, next_t));
        (r, next_r, t, next_t) = (next_r, r % next_r, next_t, t + quotient * next_t);
    }
    best.1
}

/// A primitive polynomial with a positive lead that is congruent to a unit times a monic image, and whose lead
/// to the power `times` may divide `lead`.
fn lift<const N: usize>(image: &[u64], times: usize, lead: Option<u128>) -> Option<ArrayVec<i64, N>> {
    let scaled = |c: u64, factor: u64| balanced(First::reduce(wide(c, factor)));
    let primitive = |factor: u64| {
        let mut lifted: ArrayVec<i64, N> = image.iter().map(|&c| scaled(c, factor)).collect();
        let content = lifted.iter().fold(factor as i64, |content, c| match content {
            1 => 1,
            _ => content.gcd(&(c % content)),
        });
        if content > 1 {
            lifted.iter_mut().for_each(|c| *c /= content);
        }
        let power = u128::from(factor / content as u64).checked_pow(times as u32);
        lead.is_none_or(|lead| power.is_some_and(|power| lead.is_multiple_of(power))).then_some(lifted)
    };
    let is_short = |&lead: &u64| {
        lead < LARGEST_COEFFICIENT
            && image.iter().all(|&c| scaled(c, lead).unsigned_abs() < LARGEST_COEFFICIENT)
    };
    let by_balanced_fractions = || {
        primitive(image.iter().try_fold(1, |denom, &c| {
            let missing = First::cofactor(scaled(c, denom).unsigned_abs(), LARGEST_TERM).unsigned_abs();
            missing.checked_mul(denom).filter(|&denom| denom < LARGEST_TERM)
        })?)
    };
    // The denominators of a monic polynomial tend to grow a little at a time from the top down.
    let by_maximal_quotients = || {
        primitive(image.iter().rev().try_fold(1, |denom, &c| {
            let missing = maximal_quotient_denominator(scaled(c, denom).unsigned_abs());
            missing.checked_mul(denom).filter(|&denom| denom < LARGEST_COEFFICIENT)
        })?)
    };
    let by_lead = lead.and_then(|lead| lead.try_into().ok()).filter(is_short).and_then(primitive);
    by_lead.or_else(by_balanced_fractions).or_else(by_maximal_quotients)
}

/// The same from the images modulo both primes, by rational reconstruction modulo their product.
fn lift_from_both<const N: usize>([first, second]: [&[u64]; 2]) -> Option<ArrayVec<i64, N>> {
    /// The first prime is 30 modulo the second, and this is the inverse of that.
    const INVERSE: u64 = ((Second::P as u128 * 29 + 1) / 30) as u64;
    let modulus = wide(P, Second::P) as i128;
    let scaled = |i: usize, factor: u64| {
        let (a, b) = (First::reduce(wide(first[i], factor)), Second::reduce(wide(second[i], factor)));
        let digit = Second::reduce(wide(b + 2 * Second::P - a, INVERSE));
        let joined = (wide(digit, P) + u128::from(a)) as i128;
        if joined > modulus / 2 { joined - modulus } else { joined }
    };
    let mut denom = 1_u64;
    for i in (0..first.len()).rev() {
        let (mut r, mut next_r, mut t, mut next_t) = (modulus as u128, scaled(i, denom).unsigned_abs(), 0, 1);
        while next_r >= LARGEST_JOINT_TERM.into() {
            let quotient = r / next_r;
            (r, next_r, t, next_t) = (next_r, r - quotient * next_r, next_t, t + quotient * next_t);
        }
        denom = u64::try_from(next_t).ok()?.checked_mul(denom).filter(|&denom| denom < LARGEST_JOINT_TERM)?;
    }
    let coeffs = (0..first.len()).map(|i| scaled(i, denom)).chain([denom.into()]);
    coeffs.map(|c| (c.unsigned_abs() < LARGEST_JOINT_TERM.into()).then_some(c as i64)).collect()
}

fn decompose_short<const N: usize>(whole: &IntPoly) -> Option<Finding> {
    let first = First::decompose::<N>(whole)?;
    if first.pattern.is_empty() {
        return Some(Finding::Squarefree);
    }
    // Some factor has about this many bits or more.
    let powers: usize = first.pattern.iter().map(|(_, multiplicity)| multiplicity).sum();
    let least_bits = (whole.bits().saturating_sub(whole.degree() as u64) / powers as u64) as u32;
    if least_bits > LARGEST_JOINT_TERM.ilog2() {
        return None;
    }
    let by_one = |places: Range<usize>, times, lead| {
        lift::<N>(&first.coeffs[places].iter().copied().chain([1]).collect::<Image<N>>(), times, lead)
    };
    let may_fit_one =
        least_bits < LARGEST_TERM.ilog2() || whole.lead().bits() <= LARGEST_COEFFICIENT.ilog2().into();
    if may_fit_one && let Some(finding) = checked(whole, &first, &by_one) {
        return Some(finding);
    }
    let second = Second::decompose::<N>(whole).filter(|second| second.pattern == first.pattern)?;
    checked(whole, &first, &|places, _, _| {
        lift_from_both([&first.coeffs[places.clone()], &second.coeffs[places]])
    })
}

/// Guesses a factor from the places of its image, its multiplicity, and what is left of the lead.
type Lift<'a, const N: usize> = &'a dyn Fn(Range<usize>, usize, Option<u128>) -> Option<ArrayVec<i64, N>>;

/// The factors that `lift` guesses, if their product agrees with the whole.
fn checked<const N: usize>(whole: &IntPoly, image: &Decomposition<N>, lift: Lift<'_, N>) -> Option<Finding> {
    // The highest powers tend to have the shortest coefficients, and each shortens the lead for the others.
    let (mut factors, mut lead) =
        (Vec::with_capacity(image.pattern.len()), u128::try_from(whole.lead()).ok());
    // The product's lead, and the logarithm of a bound on its coefficients: the factors' sums of sizes.
    let (mut product_lead, mut bits, mut end) = (1, 0.0, image.coeffs.len());
    for &(degree, multiplicity) in image.pattern.iter().rev() {
        let lifted = lift(end - degree..end, multiplicity, lead)?;
        end -= degree;
        if let Some(lead) = &mut lead {
            *lead /= (lifted[degree] as u128).checked_pow(multiplicity as u32)?;
        }
        product_lead =
            (0..multiplicity).fold(product_lead, |x, _| First::reduce(wide(x, lifted[degree] as u64)));
        bits += multiplicity as f64 * float::log2(lifted.iter().map(|c| c.abs() as f64).sum());
        factors.push((IntPoly::from_i64(&lifted), multiplicity));
    }
    factors.reverse();
    // With the same lead, the product is congruent to the whole modulo P. They differ by under 2^(bits + 2).
    let bits = bits.max(whole.bits() as f64);
    let agrees = product_lead == image.lead
        && match bits {
            ..58.0 => true,
            ..122.0 => agree::<i64, N>(whole, &factors),
            _ => agree::<i128, N>(whole, &factors),
        };
    let finding = if bits + 3.0 < CHECKED_BITS as f64 { Finding::Factors } else { Finding::Likely };
    agrees.then(|| finding(factors))
}

/// Whether the factors multiply to the whole in the wrapping arithmetic of `T`.
fn agree<T, const N: usize>(whole: &IntPoly, factors: &[(IntPoly, usize)]) -> bool
where
    T: PrimInt + WrappingAdd + WrappingMul + 'static,
    i128: AsPrimitive<T>,
{
    let wrapped = |c: &BigInt| {
        let size = c.iter_u64_digits().take(2).rev().fold(0, |rest, limb| rest << 64 | i128::from(limb));
        if c.is_negative() { size.wrapping_neg() } else { size }.as_()
    };
    let mut products = [[T::zero(); N]; 2];
    let ([mut product, mut next], mut len) = (products.each_mut(), 1);
    product[0] = T::one();
    for (factor, multiplicity) in factors {
        for _ in 0..*multiplicity {
            next[..len + factor.degree()].fill(T::zero());
            for (power, y) in factor.terms().map(|(power, c)| (power, wrapped(c))) {
                for (sum, x) in next[power..].iter_mut().zip(&product[..len]) {
                    *sum = sum.wrapping_add(&x.wrapping_mul(&y));
                }
            }
            (product, next, len) = (next, product, len + factor.degree());
        }
    }
    whole.coeffs().iter().zip(product).all(|(c, found)| wrapped(c) == *found)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::trials;

    #[test]
    fn two_primes_recover_factors_of_up_to_sixty_bits() {
        trials(1, 60, |ctx, rng| {
            let most = 1 << rng.u32(30..60);
            let mut factor = |times| {
                let coeffs: Vec<_> = (0..rng.usize(2..6)).map(|_| rng.i64(-most..most)).collect();
                (IntPoly::from_i64(&coeffs).normalized(ctx).unwrap(), times)
            };
            let planted = [factor(1), factor(3)];
            let whole = planted[1].0.pow(ctx, 3).unwrap().mul(ctx, &planted[0].0).unwrap();
            let Some(Finding::Factors(found) | Finding::Likely(found)) = decompose(&whole) else {
                panic!("no factors for {planted:?}");
            };
            assert_eq!(found, planted);
        });
    }
}
