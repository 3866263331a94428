//! Sequences of primes. A *word prime* lies between 2⁴⁹ and 2⁵⁰ and is 1 modulo 2²⁶, so it suits `ntt`.

use super::Field;
use crate::error::Error;

/// Every word prime is 1 modulo 2 to this power, so it has roots of unity of that order.
pub(super) const TWO_ADICITY: u32 = 26;

/// Every word prime has more than this many bits.
pub(crate) const WORD_PRIME_BITS: u64 = 49;

/// The steps down from 2⁵⁰ + 1 to the first word primes, in units of 2²⁶.
const GAPS: [u8; 512] = [
    7, 2, 25, 12, 3, 2, 16, 12, 24, 3, 21, 36, 66, 8, 1, 15, 36, 30, 14, 45, 4, 30, 9, 3, 9, 14, 55, 9, 18,
    14, 4, 14, 12, 6, 7, 2, 46, 12, 12, 9, 26, 6, 19, 23, 30, 6, 21, 13, 5, 16, 30, 5, 21, 15, 48, 13, 8, 16,
    6, 53, 7, 5, 42, 3, 18, 84, 10, 2, 4, 26, 10, 3, 20, 7, 21, 9, 3, 15, 6, 2, 18, 21, 3, 13, 2, 25, 35, 3,
    13, 5, 15, 1, 6, 12, 5, 33, 34, 3, 2, 3, 60, 28, 5, 10, 14, 16, 12, 11, 24, 13, 24, 51, 9, 24, 2, 34, 3,
    15, 15, 36, 75, 36, 5, 45, 21, 7, 6, 9, 6, 14, 18, 7, 11, 27, 30, 30, 33, 40, 5, 9, 7, 18, 21, 2, 52, 2,
    3, 16, 6, 41, 40, 14, 1, 14, 51, 70, 15, 42, 27, 41, 79, 20, 34, 6, 20, 3, 3, 33, 12, 4, 33, 20, 45, 7,
    3, 12, 23, 18, 10, 23, 7, 23, 9, 3, 25, 72, 5, 3, 9, 4, 11, 25, 65, 4, 12, 17, 12, 34, 15, 6, 35, 33, 21,
    7, 15, 2, 1, 6, 9, 9, 3, 15, 20, 4, 9, 2, 7, 6, 30, 9, 2, 13, 8, 57, 6, 15, 21, 4, 15, 6, 9, 9, 5, 7, 14,
    51, 15, 4, 6, 41, 4, 3, 17, 19, 27, 39, 33, 8, 9, 10, 14, 45, 10, 24, 2, 49, 44, 28, 30, 5, 25, 3, 50,
    30, 37, 9, 14, 19, 35, 16, 5, 4, 42, 20, 6, 12, 21, 31, 11, 3, 24, 7, 6, 20, 9, 19, 6, 18, 26, 6, 1, 20,
    13, 20, 30, 21, 1, 5, 13, 21, 9, 2, 25, 3, 11, 46, 17, 10, 17, 3, 1, 20, 57, 19, 24, 66, 8, 31, 6, 21,
    14, 3, 46, 6, 9, 44, 10, 6, 6, 8, 16, 5, 22, 2, 27, 45, 4, 5, 1, 8, 18, 3, 46, 9, 30, 5, 6, 6, 10, 24, 5,
    13, 32, 1, 12, 5, 30, 21, 30, 6, 4, 39, 8, 40, 18, 26, 25, 14, 16, 20, 9, 6, 3, 3, 18, 31, 9, 29, 1, 21,
    26, 9, 13, 20, 7, 14, 4, 63, 3, 5, 55, 11, 21, 25, 65, 19, 3, 5, 10, 11, 36, 1, 57, 27, 11, 9, 4, 29, 22,
    36, 27, 36, 5, 22, 30, 14, 1, 9, 18, 41, 7, 9, 5, 19, 21, 8, 51, 4, 20, 7, 35, 1, 17, 13, 12, 8, 24, 4,
    9, 18, 18, 9, 32, 1, 12, 26, 16, 131, 7, 57, 6, 30, 12, 17, 1, 54, 6, 59, 51, 15, 7, 6, 17, 25, 14, 10,
    78, 3, 2, 45, 27, 45, 43, 6, 2, 27, 13, 9, 9, 21, 3, 32, 1, 33, 2, 10, 27, 2, 16, 24, 36, 15, 17, 27, 6,
    4, 15, 11, 3, 22, 9, 8, 46, 15, 5, 21, 1, 14, 33, 10, 26, 1,
];

/// The primes between 2⁴⁹ and 2⁵⁰ that are 1 modulo 2²⁶, descending. There are about half a million.
pub(crate) fn word_primes() -> impl Iterator<Item = Field> {
    let (mut gaps, mut p) = (GAPS.iter(), (1u64 << Field::BITS) + 1);
    std::iter::from_fn(move || {
        p = match gaps.next() {
            Some(&gap) => p - (u64::from(gap) << TWO_ADICITY),
            None => word_prime_below(p)?,
        };
        Some(Field::of_word_prime(p))
    })
}

/// The error for a job that has used up a supply of primes.
pub(crate) fn exhausted() -> Error {
    Error::Limit("the coefficients are too long to be found modulo word-size primes".into())
}

fn word_prime_below(p: u64) -> Option<u64> {
    let candidates = (1..).map(|k| p - (k << TWO_ADICITY));
    candidates.take_while(|n| n >> WORD_PRIME_BITS > 0).find(|&n| is_word_prime(n))
}

/// Proth's theorem: n = k·2²⁶ + 1 with k < 2²⁶ is prime if a^((n−1)/2) ≡ −1 for some a. A prime gives ±1 for
/// every a. One that gives 1 for all the bases tried is passed over.
fn is_word_prime(n: u64) -> bool {
    const BASES: [u64; 16] = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59];
    let field = Field::new(n);
    BASES.iter().all(|&a| !n.is_multiple_of(a))
        && BASES.iter().map(|&a| field.pow(a as f64, n / 2)).find(|&power| power != 1.0) == Some(-1.0)
}

/// By trial division.
pub(crate) fn is_odd_prime(n: u32) -> bool {
    n > 2
        && n % 2 == 1
        && (3u16..=u16::MAX)
            .step_by(2)
            .map(u32::from)
            .take_while(|d| d * d <= n)
            .all(|d| !n.is_multiple_of(d))
}

/// The odd primes below `end`, descending.
pub(crate) fn primes_below(end: u32) -> impl Iterator<Item = Field> {
    (3..end).rev().filter(|&n| is_odd_prime(n)).map(|p| Field::new(p.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_holds_proved_primes_and_the_search_continues_it() {
        let primes: Vec<_> = word_primes().take(GAPS.len() + 5).map(Field::modulus).collect();
        assert!(primes.iter().all(|&p| is_word_prime(p) && p % (1 << TWO_ADICITY) == 1));
        assert!(primes.array_windows().all(|&[p, next]| word_prime_below(p) == Some(next)));
        assert_eq!(primes_below(29).map(Field::modulus).collect::<Vec<_>>(), [23, 19, 17, 13, 11, 7, 5, 3]);
    }
}
