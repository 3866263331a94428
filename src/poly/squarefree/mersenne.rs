//! The square-free decomposition of a short polynomial: Yun's algorithm modulo the Mersenne prime 2⁶¹ − 1.
//!
//! It takes O(n²) products of words and allocates only its result. So it is two to three times as fast as the general
//! method on the small repeated roots of tangencies. The factors are guessed from this one image by rational
//! reconstruction, and then checked.

use arrayvec::ArrayVec;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{AsPrimitive, PrimInt, Signed, WrappingAdd, WrappingMul};

use crate::float;
use crate::poly::IntPoly;

const P: u64 = (1 << 61) - 1;

/// A multiple of a monic image is taken for the factor if its coefficients are below this.
const LARGEST_COEFFICIENT: u64 = 1 << 56;

/// Failing that, the image's coefficients are taken for fractions with both terms below this.
const LARGEST_TERM: u64 = 1 << 29;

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
        ..=8 => yun::<8>(whole),
        9..=24 => yun::<24>(whole),
        // The factors of longer coefficients would seldom fit, and trying takes the square of the length.
        len @ 25..=LONGEST if len <= 48 || whole.bits() < CHECKED_BITS => yun::<LONGEST>(whole),
        _ => None,
    }
}

/// Reduces a number below 2¹²⁴, since 2⁶¹ ≡ 1.
#[inline(always)]
fn reduce(n: u128) -> u64 {
    let folded = (n as u64 & P) + (n >> 61) as u64;
    let folded = (folded & P) + (folded >> 61);
    folded.min(folded.wrapping_sub(P))
}

#[inline(always)]
fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

fn balanced(a: u64) -> i64 {
    a as i64 - if a > P / 2 { P as i64 } else { 0 }
}

/// The first cofactor t of Euclid's algorithm on P and a for which t·a is congruent to a remainder below `bound`.
fn cofactor(a: u64, bound: u64) -> i64 {
    let (mut r, mut next_r, mut t, mut next_t) = (P, a, 0, 1);
    while next_r >= bound {
        (r, next_r, t, next_t) = (next_r, r % next_r, next_t, t - (r / next_r) as i64 * next_t);
    }
    next_t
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

/// Ascending residues. The last is not zero.
type Image<const N: usize> = ArrayVec<u64, N>;

#[inline(always)]
fn trim<const N: usize>(a: &mut Image<N>) {
    while a.last() == Some(&0) {
        a.pop();
    }
}

fn set<const N: usize>(a: &mut Image<N>, to: &[u64]) {
    a.clear();
    a.extend(to.iter().copied());
}

/// a − b′, where a is no longer than b′.
fn subtract_derivative<const N: usize>(a: &mut Image<N>, b: &[u64]) {
    a.extend(std::iter::repeat_n(0, b.len() - 1 - a.len()));
    for ((x, &y), power) in a.iter_mut().zip(&b[1..]).zip(1..) {
        *x = reduce(u128::from(*x) + wide(P - y, power));
    }
    trim(a);
}

/// The monic gcd of a nonzero polynomial and a shorter one, in the storage of one of them.
fn gcd<'a, const N: usize>(mut a: &'a mut Image<N>, mut b: &'a mut Image<N>) -> &'a [u64] {
    /// From this gap in the degrees on, an inverse costs less than scaling the dividend at each step.
    const WIDE_GAP: usize = 16;
    while b.len() > 1 {
        if a.len() >= b.len() + WIDE_GAP {
            make_monic(b);
        }
        let (second, lead) = (b[b.len() - 2], b[b.len() - 1]);
        while let Some(shift) = a.len().checked_sub(b.len()) {
            let top = P - a.pop().unwrap_or(0);
            if shift == 1 {
                // Two steps at once.
                let constant = P - reduce(wide(a.pop().unwrap_or(0), lead) + wide(second, top));
                let (scale, linear, mut below) = (reduce(wide(lead, lead)), reduce(wide(lead, top)), 0);
                for (x, &y) in a.iter_mut().zip(b.iter()) {
                    *x = reduce(wide(*x, scale) + wide(below, linear) + wide(y, constant));
                    below = y;
                }
            } else {
                let (low, high) = a.split_at_mut(shift);
                if lead != 1 {
                    low.iter_mut().for_each(|x| *x = reduce(wide(*x, lead)));
                }
                high.iter_mut().zip(b.iter()).for_each(|(x, &y)| *x = reduce(wide(*x, lead) + wide(y, top)));
            }
            trim(a);
        }
        (a, b) = (b, a);
    }
    if b.len() == 1 {
        return &[1];
    }
    make_monic(a);
    a
}

fn make_monic(a: &mut [u64]) {
    let inverse = cofactor(a[a.len() - 1], 2).rem_euclid(P as i64) as u64;
    a.iter_mut().for_each(|x| *x = reduce(wide(*x, inverse)));
}

/// The quotient by a monic divisor.
fn divide<const N: usize>(a: &mut Image<N>, divisor: &[u64]) {
    let degree = divisor.len() - 1;
    for top in (degree..a.len()).rev() {
        // Under 64 products sum to under 2¹²⁸, and one fold takes that under 2⁶⁸.
        let (digit, higher) = a[top..].split_first_mut().expect("a coefficient");
        let sum: u128 = higher.iter().zip(divisor[..degree].iter().rev()).map(|(&q, &d)| wide(q, d)).sum();
        *digit = reduce(u128::from(*digit + P - reduce((sum & u128::from(P)) + (sum >> 61))));
    }
    a.drain(..degree.min(a.len()));
}

/// A primitive polynomial with a positive lead that is congruent to a unit times a monic image, and whose lead
/// to the power `times` may divide `lead`.
fn lift<const N: usize>(image: &[u64], times: usize, lead: Option<u128>) -> Option<ArrayVec<i64, N>> {
    let scaled = |c: u64, factor: u64| balanced(reduce(wide(c, factor)));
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
            let missing = cofactor(scaled(c, denom).unsigned_abs(), LARGEST_TERM).unsigned_abs();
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

fn yun<const N: usize>(whole: &IntPoly) -> Option<Finding> {
    let residue = |n: &BigInt| {
        let size = n.iter_u64_digits().rev().fold(0, |rest, limb| reduce(wide(rest, 8) + u128::from(limb)));
        if n.is_negative() && size > 0 { P - size } else { size }
    };
    let mut rest: Image<N> = whole.coeffs().iter().map(residue).collect();
    let lead_residue = rest.last().copied().filter(|&lead| lead != 0)?;
    let mut weighted: Image<N> =
        rest[1..].iter().zip(1..).map(|(&c, power)| reduce(wide(c, power))).collect();
    let (mut a, mut b) = (rest.clone(), weighted.clone());
    let mut factor = gcd(&mut a, &mut b);
    if factor.len() == 1 {
        return Some(Finding::Squarefree);
    }
    // The monic factors without their leads, end to end, and the degree and multiplicity of each.
    let (mut images, mut pattern) = (Image::<N>::new(), ArrayVec::<(usize, usize), N>::new());
    let (mut multiplicity, mut degree_left) = (0, whole.degree());
    loop {
        if factor.len() > 1 {
            if multiplicity > 0 {
                images.extend(factor[..factor.len() - 1].iter().copied());
                pattern.push((factor.len() - 1, multiplicity));
                degree_left -= multiplicity * (factor.len() - 1);
            }
            if degree_left == 0 {
                break;
            }
            divide(&mut rest, factor);
            divide(&mut weighted, factor);
        }
        multiplicity += 1;
        subtract_derivative(&mut weighted, &rest);
        set(&mut a, &rest);
        set(&mut b, &weighted);
        if rest.len() == 2 {
            // One root has all the multiplicity that is left.
            multiplicity = degree_left;
            b.clear();
        }
        factor = gcd(&mut a, &mut b);
    }

    // The highest powers tend to have the shortest coefficients, and each shortens the lead for the others.
    let (mut factors, mut lead) = (Vec::with_capacity(pattern.len()), u128::try_from(whole.lead()).ok());
    // The product's lead, and the logarithm of a bound on its coefficients: the factors' sums of sizes.
    let (mut product_lead, mut bits) = (1, 0.0);
    for (degree, multiplicity) in pattern.into_iter().rev() {
        set(&mut a, &images[images.len() - degree..]);
        a.push(1);
        images.truncate(images.len() - degree);
        let lifted = lift::<N>(&a, multiplicity, lead)?;
        lead = lead.map(|lead| lead / (lifted[degree] as u128).pow(multiplicity as u32));
        product_lead = (0..multiplicity).fold(product_lead, |x, _| reduce(wide(x, lifted[degree] as u64)));
        bits += multiplicity as f64 * float::log2(lifted.iter().map(|c| c.abs() as f64).sum());
        factors.push((IntPoly::from_i64(&lifted), multiplicity));
    }
    factors.reverse();
    // With the same lead, the product is congruent to the whole modulo P. They differ by under 2^(bits + 2).
    let bits = bits.max(whole.bits() as f64);
    let agrees = product_lead == lead_residue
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
