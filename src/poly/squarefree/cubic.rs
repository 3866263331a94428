//! The double root of a cubic, as at a tangency, in machine words.
//!
//! If ax³ + bx² + cx + d = (qx + p)²(rx + s) with distinct roots, then p/q = (bc − 9ad)/2(b² − 3ac). As q² divides a and p²
//! divides d, the leading bits of that quotient show the fraction.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::float;
use crate::poly::IntPoly;
use crate::sign::sign_of;

/// Then p and q have at most 60 bits, and 126 bits of their quotient are enough.
const MOST_BITS: u64 = 120;

/// The decomposition of a cubic with a double root other than 0, and a simple one. `None` proves nothing.
pub(super) fn decompose(whole: &IntPoly) -> Option<Vec<(IntPoly, usize)>> {
    let coeffs: &[BigInt; 4] = whole.coeffs().try_into().ok().filter(|_| whole.bits() <= MOST_BITS)?;
    let [d, c, b, a] = coeffs.each_ref().map(|c| c.to_i128().unwrap_or(0));
    if !may_have_repeated_root([d, c, b, a].map(|c| c as u64)) {
        return None;
    }
    let [p, q] = {
        let [d, c, b, a] = coeffs;
        short_fraction(&(b * c - a * d * 9), &((b * b - a * c * 3) * 2))?
    };
    let (r, s) = (a.checked_div(q * q)?, d.checked_div(p * p)?);
    // The products with no check are at most a or d.
    let sum = |x: i128, y: i128| x.checked_add(y.checked_mul(2)?);
    let (ps, qs, pr, qr) = (p * s, q.checked_mul(s)?, p.checked_mul(r)?, q * r);
    let product = [p * ps, p.checked_mul(sum(pr, qs)?)?, q.checked_mul(sum(qs, pr)?)?, q * qr];
    if product != [d, c, b, a] || qs == pr {
        return None;
    }
    let content = r.signum() * r.gcd(&s);
    let linear = |coeffs: [i128; 2]| coeffs.into_iter().map(BigInt::from).collect();
    Some(vec![(linear([s / content, r / content]), 1), (linear([p, q]), 2)])
}

/// Whether the discriminant's multiple (bc − 9ad)² − 4(b² − 3ac)(c² − 3bd) is zero modulo 2⁶⁴.
fn may_have_repeated_root(coeffs: [u64; 4]) -> bool {
    let ([d, c, b, a], [three, four, nine]) =
        (coeffs.map(std::num::Wrapping), [3, 4, 9].map(std::num::Wrapping));
    let middle = b * c - nine * a * d;
    middle * middle == four * (b * b - three * a * c) * (c * c - three * b * d)
}

/// A guess at the quotient in lowest terms, with a positive denominator, if both terms are under 2⁶⁰. It is the first
/// convergent whose remainder is no greater than cutting the operands could make it.
fn short_fraction(numer: &BigInt, denom: &BigInt) -> Option<[i128; 2]> {
    let [(x, x_bits), (y, y_bits)] = [numer, denom].map(float::leading_bits);
    let cut = |leading: u128, bits: i64| leading.checked_shr((x_bits.max(y_bits) - bits) as u32);
    let (mut remainders, mut p, mut q) = ([cut(x, x_bits)?, cut(y, y_bits)?], [0, 1], [1, 0]);
    while remainders[1] > p[1] + q[1] {
        let quotient = Some(remainders[0] / remainders[1]).filter(|&quotient| quotient < 1 << 60)?;
        remainders = [remainders[1], remainders[0] - quotient * remainders[1]];
        (p, q) = ([p[1], p[0] + quotient * p[1]], [q[1], q[0] + quotient * q[1]]);
        if p[1].max(q[1]) >= 1 << 60 {
            return None;
        }
    }
    Some([p[1] as i128 * i128::from(sign_of(numer) * sign_of(denom)), q[1] as i128])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::families::product;
    use crate::testing::{integer, trials};

    #[test]
    fn planted_factors_come_back() {
        trials(1, 300, |ctx, rng| {
            let bits = rng.u64(1..56);
            let [double, simple] = [bits, 114 - 2 * bits].map(|bits| {
                let sizes = [rng.u64(1..=bits), rng.u64(1..=bits)];
                IntPoly::new(sizes.map(|bits| integer(rng, bits)).into()).normalized(ctx).unwrap()
            });
            let whole =
                product([double.clone(), double.clone(), simple.clone(), IntPoly::constant(integer(rng, 3))]);
            assert_eq!(decompose(&whole), (simple != double).then(|| vec![(simple, 1), (double, 2)]));
            // This leaves the discriminant zero modulo 2⁶⁴.
            let spoilt = whole.plus(IntPoly::constant(BigInt::from(12_345_701) << 64));
            assert_eq!(decompose(&spoilt), None);
        });
    }
}
