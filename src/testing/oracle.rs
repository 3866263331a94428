//! Sturm's theorem on num-bigint alone, to check the fast methods against.
//!
//! It shares no arithmetic with the library. `IntPoly` and `Dyadic` serve only to carry coefficients and points in
//! and out. Every method is the textbook's, whatever it costs.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::arith::dyadic::Dyadic;
use crate::poly::IntPoly;

/// (s, Q, R) with s·A = Q·B + R, deg R < deg B, and s the size of B's lead to the power deg A − deg B + 1, or 1.
pub(crate) fn pseudo_div_rem(a: &IntPoly, b: &IntPoly) -> (BigInt, IntPoly, IntPoly) {
    let steps = (a.degree() + 1).saturating_sub(b.degree());
    let scale = b.lead().abs().pow(steps as u32);
    let mut rest: Vec<_> = (0..=a.degree()).map(|power| a.coeff(power) * &scale).collect();
    let mut quotient = vec![BigInt::ZERO; steps];
    for power in (0..steps).rev() {
        quotient[power] = &rest[power + b.degree()] / b.lead();
        rest[power..].iter_mut().zip(b.coeffs()).for_each(|(c, term)| *c -= term * &quotient[power]);
    }
    (scale, IntPoly::new(quotient), IntPoly::new(rest))
}

/// Sylvester's remainder sequence, as `poly/subresultant` defines it.
pub(crate) fn chain(a: &IntPoly, b: &IntPoly) -> Vec<IntPoly> {
    let mut members = vec![a.clone()];
    members.extend((!b.is_zero()).then(|| b.clone()));
    let (mut g, mut h) = (BigInt::one(), BigInt::one());
    while let [.., previous, current] = &members[..]
        && current.degree() > 0
    {
        let remainder = pseudo_div_rem(previous, current).2;
        if remainder.is_zero() {
            break;
        }
        // While the degrees rise the remainder is the dividend itself, and the recurrence has not begun.
        let mut divisor = BigInt::one();
        if let Some(gap) = previous.degree().checked_sub(current.degree()) {
            let h_power = h.pow(gap as u32);
            (divisor, g) = (g * &h_power, current.lead().abs());
            h = g.pow(gap as u32) * h / h_power;
        }
        members.push(remainder.coeffs().iter().map(|c| -c / &divisor).collect());
    }
    members
}

/// The number `numer`/2^`twos`.
#[derive(Clone)]
struct BinaryFraction {
    numer: BigInt,
    twos: u64,
}

impl BinaryFraction {
    fn new(x: &Dyadic) -> Self {
        Self { numer: x.mantissa() << x.exponent().max(0), twos: (-x.exponent()).max(0) as u64 }
    }

    fn midpoint(&self, other: &Self) -> Self {
        let twos = self.twos.max(other.twos);
        Self {
            numer: (&self.numer << (twos - self.twos)) + (&other.numer << (twos - other.twos)),
            twos: twos + 1,
        }
    }

    fn sign_of(&self, poly: &IntPoly) -> i8 {
        let terms = poly.coeffs().iter().rev().zip(0..);
        let value = terms
            .fold(BigInt::ZERO, |sum, (c, step): (_, u64)| sum * &self.numer + (c << (self.twos * step)));
        i8::from(value.is_positive()) - i8::from(value.is_negative())
    }
}

pub(crate) fn sign_at(poly: &IntPoly, x: &Dyadic) -> i8 {
    BinaryFraction::new(x).sign_of(poly)
}

/// The multiplicities of the distinct roots of a nonzero polynomial in a closed range, by ascending root. A missing
/// end is infinite.
pub(crate) fn multiplicities(poly: &IntPoly, lo: Option<&Dyadic>, hi: Option<&Dyadic>) -> Vec<usize> {
    // Chain k counts the roots of multiplicity above k: each gcd with the derivative lowers them all by one.
    let (mut chains, mut rest) = (Vec::<Vec<IntPoly>>::new(), poly.clone());
    while rest.degree() > 0 {
        let mut members =
            chain(&rest, &rest.coeffs().iter().zip(0..).skip(1).map(|(c, i): (_, u64)| c * i).collect());
        rest = members[members.len() - 1].clone();
        if rest.degree() > 0 {
            let content = rest.coeffs().iter().fold(BigInt::ZERO, |gcd, c| num_integer::gcd(gcd, c.clone()));
            rest = rest.coeffs().iter().map(|c| c / &content).collect();
            members.iter_mut().for_each(|member| *member = pseudo_div_rem(member, &rest).1);
        }
        chains.push(members);
    }
    let variations = |x: &BinaryFraction| -> Vec<usize> {
        let count = |members: &Vec<IntPoly>| {
            let signs: Vec<_> =
                members.iter().map(|member| x.sign_of(member)).filter(|&sign| sign != 0).collect();
            signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
        };
        chains.iter().map(count).collect()
    };
    // Cauchy's bound stands for infinity, unless the other end is already beyond it.
    let bits = poly.coeffs().iter().map(BigInt::bits).max().unwrap_or(0) - poly.lead().bits() + 2;
    let [lo, hi] = [(lo, -1), (hi, 1)].map(|(end, sign)| {
        end.map_or(BinaryFraction { numer: BigInt::from(sign) << bits, twos: 0 }, BinaryFraction::new)
    });
    let at_lo = chains.iter().filter(|members| lo.sign_of(&members[0]).is_zero()).count();
    let mut found = Vec::from_iter((at_lo > 0).then_some(at_lo));
    let mut pending = vec![[(variations(&lo), lo), (variations(&hi), hi)]];
    while let Some([lo, hi]) = pending.pop() {
        // V(lo) − V(hi) roots lie in (lo, hi]. They need parting only while their multiplicities differ.
        let counts: Vec<_> = lo.0.iter().zip(&hi.0).map(|(a, b)| a - b).filter(|&count| count > 0).collect();
        if counts.first() == counts.last() {
            found.extend(vec![counts.len(); counts.first().copied().unwrap_or(0)]);
        } else {
            let middle = lo.1.midpoint(&hi.1);
            let middle = (variations(&middle), middle);
            pending.extend([[middle.clone(), hi], [lo, middle]]);
        }
    }
    found
}

#[test]
fn planted_multiplicities_are_found() {
    // x·(x + 3)²·(2x − 1)³·(x² + 1), expanded.
    let poly = IntPoly::from_i64(&[0, -9, 48, -82, 54, -37, 14, 36, 8]);
    let [zero, half, far] = [Dyadic::ZERO, Dyadic::pow2(-1), Dyadic::pow2(99)];
    assert_eq!(multiplicities(&poly, None, None), [2, 1, 3]);
    assert_eq!(multiplicities(&poly, Some(&zero), Some(&half)), [1, 3]);
    assert_eq!(multiplicities(&poly, Some(&half), Some(&half)), [3]);
    assert_eq!(multiplicities(&poly, Some(&far), None), [0; 0]);
}
