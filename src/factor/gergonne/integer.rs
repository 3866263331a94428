//! The prime factors of an integer, by trial division and then Pollard's rho (1975), which finds a prime p in
//! about √p steps. What the small primes leave must fit in 64 bits.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

/// Divisors up to this are tried one by one.
const TRIAL_LIMIT: u64 = 1000;
/// Longer numbers are not attempted.
const LONGEST_BITS: u64 = 1024;

/// Each prime of a nonzero integer with its power, if what the primes under 1000 leave fits in 64 bits.
pub(super) fn prime_factors(n: &BigInt) -> Option<BTreeMap<u64, usize>> {
    if n.bits() > LONGEST_BITS {
        return None;
    }
    let (mut rest, mut primes) = (n.magnitude().clone(), BTreeMap::new());
    for divisor in [2].into_iter().chain((3..TRIAL_LIMIT).step_by(2)) {
        if rest.to_u64().is_some_and(|rest| rest < divisor * divisor) {
            break;
        }
        while (&rest % divisor).is_zero() {
            rest /= divisor;
            *primes.entry(divisor).or_default() += 1;
        }
    }
    let mut pending = vec![rest.to_u64()?];
    while let Some(n) = pending.pop().filter(|&n| n > 1) {
        if n < TRIAL_LIMIT * TRIAL_LIMIT || is_prime(n) {
            *primes.entry(n).or_default() += 1;
        } else {
            let divisor = (1..).find_map(|seed| rho(n, seed))?;
            pending.extend([divisor, n / divisor]);
        }
    }
    Some(primes)
}

fn mul_add(a: u64, b: u64, c: u64, modulus: u64) -> u64 {
    ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(modulus)) as u64
}

/// Miller and Rabin's test, for an odd n > 37. No composite under 2⁶⁴ passes it for the first twelve primes.
fn is_prime(n: u64) -> bool {
    let twos = (n - 1).trailing_zeros();
    let odd = (n - 1) >> twos;
    [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(|base| {
        let step = |power, bit: u32| {
            mul_add(mul_add(power, power, 0, n), if odd >> bit & 1 == 1 { base } else { 1 }, 0, n)
        };
        let power = (0..=odd.ilog2()).rev().fold(1, step);
        let squares = std::iter::successors(Some(power), |&x| Some(mul_add(x, x, 0, n)));
        power == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// A proper divisor of a composite by Pollard's rho, unless this seed meets all its primes at once.
fn rho(n: u64, seed: u64) -> Option<u64> {
    // Each gcd serves many steps, except where a batch would be likely to hold every prime.
    let batch = if n >> 40 == 0 || seed > 2 { 1 } else { 32 };
    let step = |x| mul_add(x, x, seed, n);
    let (mut slow, mut fast) = (2, 2);
    loop {
        let mut product = 1;
        for _ in 0..batch {
            (slow, fast) = (step(slow), step(step(fast)));
            product = mul_add(product, slow.abs_diff(fast), 0, n);
        }
        match product.gcd(&n) {
            1 => {}
            divisor => return (divisor != n).then_some(divisor),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn factors(n: impl Into<BigInt>) -> Option<Vec<(u64, usize)>> {
        prime_factors(&n.into()).map(|primes| primes.into_iter().collect())
    }

    #[test]
    fn splits_squares_and_strong_pseudoprimes() {
        assert_eq!(factors(1), Some(vec![]));
        assert_eq!(factors(-360), Some(vec![(2, 3), (3, 2), (5, 1)]));
        assert_eq!(factors(1009 * 1009), Some(vec![(1009, 2)]));
        assert_eq!(factors(4294967291u64.pow(2)), Some(vec![(4294967291, 2)]));
        assert_eq!(factors(3825123056546413051u64), Some(vec![(149491, 1), (747451, 1), (34233211, 1)]));
        assert_eq!(factors(u64::MAX - 58), Some(vec![(u64::MAX - 58, 1)]));
        assert_eq!(factors(BigInt::from(10).pow(60) * 1013), Some(vec![(2, 60), (5, 60), (1013, 1)]));
        assert_eq!(factors((BigInt::from(1) << 89) - 1), None);
    }

    #[test]
    fn agrees_with_trial_division() {
        let mut rng = fastrand::Rng::with_seed(1822);
        for _ in 0..500 {
            let n = rng.u64(1..1 << 18) * rng.u64(1..1 << 18);
            let primes = factors(n).unwrap();
            assert_eq!(primes.iter().map(|&(p, power)| p.pow(power as u32)).product::<u64>(), n);
            assert!(primes.iter().all(|&(p, _)| (2..=p.isqrt()).all(|d| p % d != 0)));
        }
    }
}
