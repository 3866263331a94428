//! A guess at the square-free decomposition of a short polynomial, modulo the prime 2⁶¹ − 1 and on the stack.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use super::IntPoly;

const P: u64 = (1 << 61) - 1;

/// A multiple of a monic image is taken for the factor if its coefficients are below this.
const LARGEST_COEFFICIENT: u64 = 1 << 56;

/// Failing that, the image's coefficients are taken for fractions with both terms below this.
const LARGEST_TERM: u64 = 1 << 29;

/// The most coefficients of a short polynomial.
pub(super) const LONGEST: usize = 32;

/// What the prime shows.
pub(super) enum Finding {
    Squarefree,
    /// Primitive factors with positive leads, by ascending multiplicity, that are square-free and coprime. Their
    /// powers multiply to the whole if the flag is set, and probably do otherwise.
    Factors(Vec<(IntPoly, usize)>, bool),
}

/// For a polynomial that is not constant.
pub(super) fn decompose(whole: &IntPoly) -> Option<Finding> {
    match whole.coeffs().len() {
        ..=8 => yun::<8>(whole),
        9..=LONGEST => yun::<LONGEST>(whole),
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

/// The first t of Euclid's algorithm with t·a congruent to a remainder below `bound`.
fn cofactor(a: u64, bound: u64) -> i64 {
    let (mut r, mut next_r, mut t, mut next_t) = (P, a, 0, 1);
    while next_r >= bound {
        (r, next_r, t, next_t) = (next_r, r % next_r, next_t, t - (r / next_r) as i64 * next_t);
    }
    next_t
}

/// Ascending residues, with zeros from `len` on. The one before is not zero.
#[derive(Clone, Copy)]
struct Image<const N: usize> {
    coeffs: [u64; N],
    len: usize,
}

impl<const N: usize> Image<N> {
    fn new(len: usize, coeff: impl Fn(usize) -> u64) -> Self {
        let mut image = Self { coeffs: [0; N], len };
        image.coeffs[..len].iter_mut().enumerate().for_each(|(i, c)| *c = coeff(i));
        image.trim();
        image
    }

    fn trim(&mut self) {
        while self.len > 0 && self.coeffs[self.len - 1] == 0 {
            self.len -= 1;
        }
    }

    fn derivative(&self) -> Self {
        Self::new(self.len - 1, |i| reduce(wide(self.coeffs[i + 1], i as u64 + 1)))
    }

    fn minus(&self, other: &Self) -> Self {
        Self::new(self.len.max(other.len), |i| reduce((self.coeffs[i] + P - other.coeffs[i]).into()))
    }

    /// The monic gcd of a nonzero polynomial and another.
    fn gcd(mut self, mut other: Self) -> Self {
        let (mut a, mut b) = (&mut self, &mut other);
        while b.len > 1 {
            while let Some(shift) = a.len.checked_sub(b.len) {
                let (lead, top) = (b.coeffs[b.len - 1], P - a.coeffs[a.len - 1]);
                let (low, high) = a.coeffs[..a.len].split_at_mut(shift);
                low.iter_mut().for_each(|x| *x = reduce(wide(*x, lead)));
                high.iter_mut().zip(&b.coeffs).for_each(|(x, &y)| *x = reduce(wide(*x, lead) + wide(y, top)));
                a.trim();
            }
            (a, b) = (b, a);
        }
        if b.len == 1 {
            return Self::new(1, |_| 1);
        }
        let inverse = cofactor(a.coeffs[a.len - 1], 2).rem_euclid(P as i64) as u64;
        Self::new(a.len, |i| reduce(wide(a.coeffs[i], inverse)))
    }

    /// The quotient by a monic divisor.
    fn over(mut self, divisor: &Self) -> Self {
        let degree = divisor.len - 1;
        for top in (degree..self.len).rev() {
            let digit = P - self.coeffs[top];
            for (x, &y) in self.coeffs[top - degree..top].iter_mut().zip(&divisor.coeffs) {
                *x = reduce(u128::from(*x) + wide(y, digit));
            }
        }
        Self::new(self.len.saturating_sub(degree), |i| self.coeffs[degree + i])
    }

    /// A primitive polynomial with a positive lead that is congruent to a unit times this monic one. `lead` is
    /// probably a multiple of its lead.
    fn lift(&self, lead: Option<u64>) -> Option<[i64; N]> {
        let coeffs = &self.coeffs[..self.len];
        let times = |c: u64, factor: u64| balanced(reduce(wide(c, factor)));
        let is_short = |&lead: &u64| {
            lead < LARGEST_COEFFICIENT
                && coeffs.iter().all(|&c| times(c, lead).unsigned_abs() < LARGEST_COEFFICIENT)
        };
        let factor = lead.filter(is_short).or_else(|| {
            coeffs.iter().try_fold(1, |denom, &c| {
                let missing = cofactor(times(c, denom).unsigned_abs(), LARGEST_TERM).unsigned_abs();
                missing.checked_mul(denom).filter(|&denom| denom < LARGEST_TERM)
            })
        })?;
        let (mut lifted, mut content) = ([0; N], factor as i64);
        for (slot, &c) in lifted.iter_mut().zip(coeffs) {
            *slot = times(c, factor);
            content = content.gcd(&(*slot % content));
        }
        lifted[..self.len].iter_mut().for_each(|c| *c /= content);
        Some(lifted)
    }
}

fn yun<const N: usize>(whole: &IntPoly) -> Option<Finding> {
    let residue = |n: &BigInt| {
        let size = n.iter_u64_digits().rev().fold(0, |rest, limb| reduce(wide(rest, 8) + u128::from(limb)));
        if n.is_negative() && size > 0 { P - size } else { size }
    };
    let image = Image::<N>::new(whole.coeffs().len(), |i| residue(&whole.coeffs()[i]));
    if image.len < whole.coeffs().len() {
        return None;
    }
    let derivative = image.derivative();
    let common = image.gcd(derivative);
    if common.len == 1 {
        return Some(Finding::Squarefree);
    }
    let (mut rest, mut weighted, lead) =
        (image.over(&common), derivative.over(&common), whole.lead().try_into().ok());
    let (mut factors, mut multiplicity) = (Vec::new(), 0);
    let mut product = Some((std::array::from_fn::<i128, N, _>(|i| (i == 0).into()), 1));
    while rest.len > 1 {
        multiplicity += 1;
        weighted = weighted.minus(&rest.derivative());
        let factor = rest.gcd(weighted);
        if factor.len > 1 {
            (rest, weighted) = (rest.over(&factor), weighted.over(&factor));
            let lifted = &factor.lift(lead)?[..factor.len];
            for _ in 0..multiplicity {
                product = product.and_then(|(coeffs, len)| {
                    Some((multiply(&coeffs[..len], lifted)?, len + factor.len - 1))
                });
            }
            factors.push((IntPoly::from_i64(lifted), multiplicity));
        }
    }
    let Some((product, _)) = product else { return Some(Finding::Factors(factors, false)) };
    let is_whole =
        whole.coeffs().iter().zip(product).all(|(c, found)| i128::try_from(c).is_ok_and(|c| c == found));
    is_whole.then_some(Finding::Factors(factors, true))
}

/// The product, unless it overflows.
fn multiply<const N: usize>(a: &[i128], b: &[i64]) -> Option<[i128; N]> {
    let mut product = [0i128; N];
    for (i, &x) in a.iter().enumerate() {
        for (sum, &y) in product[i..].iter_mut().zip(b) {
            *sum = sum.checked_add(x.checked_mul(y.into())?)?;
        }
    }
    Some(product)
}
