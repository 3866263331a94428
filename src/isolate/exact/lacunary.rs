//! Counting the roots of a·xⁿ + g(x), with g of low degree, by Sturm's chain.
//!
//! The chain drops at once to g's degree, since n·P − x·P′ = n·g − x·g′, and the one long division that
//! follows is done by repeated squaring. So the cost does not depend on how close the roots are.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::sign::{sign_of, variations};

/// The most that g's degree, and the size in bits of the chain's last numbers, may be.
const MOST_LOW_DEGREE: usize = 4;
const MOST_BITS: u64 = 1 << 17;

/// The number of real roots, if the polynomial or its reverse has that form and is square-free.
pub(crate) fn count(ctx: &Context, poly: &IntPoly) -> Result<Option<usize>> {
    let n = poly.degree();
    let mut powers = poly.terms().map(|(power, _)| power);
    let (Some(0), Some(_), Some(low), Some(high)) =
        (powers.next(), powers.next_back(), powers.clone().next(), powers.next_back())
    else {
        return Ok(None);
    };
    let d = high.min(n - low);
    if d > MOST_LOW_DEGREE || n < 4 * d || (n * d) as u64 * poly.bits() > MOST_BITS {
        return Ok(None);
    }
    let coeff = |power: usize| poly.coeff(if d == high { power } else { n - power });
    let third = (0..=d).map(|i| coeff(i) * (i as i64 - n as i64)).collect::<IntPoly>().primitive(ctx)?;

    // xⁿ⁻¹ is `rest`/|lead|^`steps` modulo the third member.
    let (mut rest, mut steps) = (vec![BigInt::from(1)], 0);
    for bit in (0..=(n - 1).ilog2()).rev() {
        let raise = (n - 1) >> bit & 1;
        let mut square = vec![BigInt::ZERO; 2 * rest.len() + raise - 1];
        for (i, j) in (0..rest.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            square[i + j + raise] += bigint::mul(ctx, &rest[i], &rest[j])? << u8::from(i != j);
        }
        steps = 2 * steps + square.len().saturating_sub(d) as u64;
        rest = remainder(ctx, square, &third)?;
    }
    let scale = bigint::pow(ctx, &third.lead().abs(), steps)?;
    let fourth = rest.into_iter().zip(1..).map(|(c, i)| -(c * coeff(n) * n + coeff(i) * i * &scale));

    let lead = sign_of(coeff(n));
    let mut members = vec![(n, lead), (n - 1, lead), (d, sign_of(third.lead()))];
    let (mut previous, mut current) = (third, fourth.collect::<IntPoly>());
    while !current.is_zero() {
        members.push((current.degree(), sign_of(current.lead())));
        if current.degree() == 0 {
            let at_minus_infinity =
                members.iter().map(|&(degree, sign)| if degree % 2 == 0 { sign } else { -sign });
            return Ok(Some(
                variations(at_minus_infinity) - variations(members.iter().map(|member| member.1)),
            ));
        }
        let next = -IntPoly::new(remainder(ctx, previous.into_coeffs(), &current)?);
        previous = std::mem::replace(&mut current, next);
    }
    Ok(None)
}

/// The remainder times a power of the size of the divisor's lead. Only signs matter, so nothing is divided.
fn remainder(ctx: &Context, mut rest: Vec<BigInt>, divisor: &IntPoly) -> Result<Vec<BigInt>> {
    let (d, size) = (divisor.degree(), divisor.lead().abs());
    while rest.len() > d {
        let top = rest.pop().unwrap_or_default() * sign_of(divisor.lead());
        let start = rest.len() - d;
        for (i, c) in rest.iter_mut().enumerate() {
            *c = bigint::mul(ctx, c, &size)?;
            if i >= start {
                *c -= bigint::mul(ctx, &top, divisor.coeff(i - start))?;
            }
        }
    }
    Ok(rest)
}

#[cfg(test)]
mod tests {

    use super::*;
    use crate::testing::oracle;

    #[test]
    fn agrees_with_the_plain_chain() {
        let (ctx, mut rng) = (Context::new(), fastrand::Rng::with_seed(1));
        let mut answered = 0;
        for _ in 0..500 {
            let mut coeffs = vec![0; rng.usize(17..30)];
            coeffs[..rng.usize(2..=5)].fill_with(|| rng.i64(-4..=4));
            coeffs.push([-2, -1, 1, 3][rng.usize(..4)]);
            let poly = IntPoly::from_i64(&coeffs);
            let poly = if rng.bool() { poly.reversed(&ctx).unwrap() } else { poly };
            if let Some(count) = count(&ctx, &poly).unwrap() {
                assert_eq!(oracle::multiplicities(&poly, None, None), vec![1; count], "{poly:?}");
                answered += 1;
            }
        }
        assert!(answered > 300);
    }
}
