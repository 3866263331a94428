//! Yun's algorithm on short polynomials, modulo a prime just under 2⁶¹, with no allocation.

use arrayvec::ArrayVec;
use num_bigint::BigInt;
use num_traits::Signed;

use crate::poly::IntPoly;

#[inline(always)]
pub(super) fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// Ascending residues. The last is not zero.
pub(super) type Image<const N: usize> = ArrayVec<u64, N>;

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

/// A square-free decomposition modulo a prime. It has no factors if the whole is square-free.
pub(super) struct Decomposition<const N: usize> {
    pub lead: u64,
    /// The monic factors without their leads, end to end.
    pub coeffs: Image<N>,
    /// The degree and the multiplicity of each, by ascending multiplicity.
    pub pattern: ArrayVec<(usize, usize), N>,
}

/// Arithmetic modulo the prime 2⁶¹ − C, for C under 32.
pub(super) struct Prime<const C: u64>;

impl<const C: u64> Prime<C> {
    pub const P: u64 = (1 << 61) - C;

    /// A shorter number with the same residue, since 2⁶¹ ≡ C.
    #[inline(always)]
    fn fold(n: u128) -> u128 {
        n % (1 << 61) + (n >> 61) * u128::from(C)
    }

    /// Reduces a number below 2¹²⁴.
    #[inline(always)]
    pub fn reduce(n: u128) -> u64 {
        let folded = if C == 1 { u128::from(Self::fold(n) as u64) } else { Self::fold(n) };
        let folded = Self::fold(folded) as u64;
        folded.min(folded.wrapping_sub(Self::P))
    }

    /// The first cofactor t of Euclid's algorithm on Self::P and a for which t·a is congruent to a remainder below `bound`.
    pub fn cofactor(a: u64, bound: u64) -> i64 {
        let (mut r, mut next_r, mut t, mut next_t) = (Self::P, a, 0, 1);
        while next_r >= bound {
            (r, next_r, t, next_t) = (next_r, r % next_r, next_t, t - (r / next_r) as i64 * next_t);
        }
        next_t
    }

    pub fn inverse(a: u64) -> u64 {
        Self::cofactor(a, 2).rem_euclid(Self::P as i64) as u64
    }

    /// a − b′, where a is no longer than b′.
    fn subtract_derivative<const N: usize>(a: &mut Image<N>, b: &[u64]) {
        a.extend(std::iter::repeat_n(0, b.len() - 1 - a.len()));
        for ((x, &y), power) in a.iter_mut().zip(&b[1..]).zip(1..) {
            *x = Self::reduce(u128::from(*x) + wide(Self::P - y, power));
        }
        trim(a);
    }

    /// The monic gcd of a nonzero polynomial and a shorter one, in the storage of one of them.
    fn gcd<'a, const N: usize>(mut a: &'a mut Image<N>, mut b: &'a mut Image<N>) -> &'a [u64] {
        /// From this gap in the degrees on, an inverse costs less than scaling the dividend at each step.
        const WIDE_GAP: usize = 16;
        while b.len() > 1 {
            if a.len() >= b.len() + WIDE_GAP {
                Self::make_monic(b);
            }
            let (second, lead) = (b[b.len() - 2], b[b.len() - 1]);
            while let Some(shift) = a.len().checked_sub(b.len()) {
                let top = Self::P - a.pop().unwrap_or(0);
                if shift == 1 {
                    // Two steps at once.
                    let constant =
                        Self::P - Self::reduce(wide(a.pop().unwrap_or(0), lead) + wide(second, top));
                    let (scale, linear, mut below) =
                        (Self::reduce(wide(lead, lead)), Self::reduce(wide(lead, top)), 0);
                    for (x, &y) in a.iter_mut().zip(b.iter()) {
                        *x = Self::reduce(wide(*x, scale) + wide(below, linear) + wide(y, constant));
                        below = y;
                    }
                } else {
                    let (low, high) = a.split_at_mut(shift);
                    if lead != 1 {
                        low.iter_mut().for_each(|x| *x = Self::reduce(wide(*x, lead)));
                    }
                    high.iter_mut()
                        .zip(b.iter())
                        .for_each(|(x, &y)| *x = Self::reduce(wide(*x, lead) + wide(y, top)));
                }
                trim(a);
            }
            (a, b) = (b, a);
        }
        if b.len() == 1 {
            return &[1];
        }
        Self::make_monic(a);
        a
    }

    fn make_monic(a: &mut [u64]) {
        let inverse = Self::inverse(a[a.len() - 1]);
        a.iter_mut().for_each(|x| *x = Self::reduce(wide(*x, inverse)));
    }

    /// The quotient by a monic divisor.
    fn divide<const N: usize>(a: &mut Image<N>, divisor: &[u64]) {
        let degree = divisor.len() - 1;
        for top in (degree..a.len()).rev() {
            // Under 64 products sum to under 2¹²⁸, and one fold takes that under 2⁷³.
            let (digit, higher) = a[top..].split_first_mut().expect("a coefficient");
            let sum: u128 =
                higher.iter().zip(divisor[..degree].iter().rev()).map(|(&q, &d)| wide(q, d)).sum();
            *digit = Self::reduce(u128::from(*digit + Self::P - Self::reduce(Self::fold(sum))));
        }
        a.drain(..degree.min(a.len()));
    }

    /// The images of a polynomial and its derivative, unless the degree falls.
    #[inline(always)]
    fn images<const N: usize>(whole: &IntPoly) -> Option<[Image<N>; 2]> {
        let residue = |n: &BigInt| {
            let size = n
                .iter_u64_digits()
                .rev()
                .fold(0, |rest, limb| Self::reduce(wide(rest, 8 * C) + u128::from(limb)));
            if n.is_negative() && size > 0 { Self::P - size } else { size }
        };
        let image: Image<N> = whole.coeffs().iter().map(residue).collect();
        let slopes = image[1..].iter().zip(1..).map(|(&c, power)| Self::reduce(wide(c, power))).collect();
        (image[whole.degree()] != 0).then_some([image, slopes])
    }

    /// Whether the prime shows that there is no repeated factor.
    pub fn is_squarefree<const N: usize>(whole: &IntPoly) -> bool {
        Self::images::<N>(whole)
            .is_some_and(|[mut image, mut slopes]| Self::gcd(&mut image, &mut slopes).len() == 1)
    }

    /// `None` if the prime divides the lead.
    #[inline]
    pub fn decompose<const N: usize>(whole: &IntPoly) -> Option<Decomposition<N>> {
        let [mut rest, mut weighted] = Self::images::<N>(whole)?;
        let lead = rest[whole.degree()];
        let (mut a, mut b) = (rest.clone(), weighted.clone());
        let mut factor = Self::gcd(&mut a, &mut b);
        if factor.len() == 1 {
            return Some(Decomposition { lead, coeffs: Image::new(), pattern: ArrayVec::new() });
        }
        let (mut coeffs, mut pattern) = (Image::<N>::new(), ArrayVec::<(usize, usize), N>::new());
        let (mut multiplicity, mut degree_left) = (0, whole.degree());
        loop {
            if factor.len() > 1 {
                if multiplicity > 0 {
                    coeffs.extend(factor[..factor.len() - 1].iter().copied());
                    pattern.push((factor.len() - 1, multiplicity));
                    degree_left -= multiplicity * (factor.len() - 1);
                }
                if degree_left == 0 {
                    break;
                }
                Self::divide(&mut rest, factor);
                Self::divide(&mut weighted, factor);
            }
            multiplicity += 1;
            Self::subtract_derivative(&mut weighted, &rest);
            set(&mut a, &rest);
            set(&mut b, &weighted);
            if rest.len() == 2 {
                // One root has all the multiplicity that is left.
                multiplicity = degree_left;
                b.clear();
            }
            factor = Self::gcd(&mut a, &mut b);
        }
        Some(Decomposition { lead, coeffs, pattern })
    }
}
