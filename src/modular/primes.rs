//! Sequences of primes. A *word prime* lies between 2⁴⁹ and 2⁵⁰ and is 1 modulo 2²⁶, so it suits `ntt`.

use super::{Field, Wide};
use crate::error::Error;
use crate::simd::{LANES, kernel};

/// Every word prime is 1 modulo 2 to this power, so it has roots of unity of that order.
pub(crate) const TWO_ADICITY: u32 = 26;

/// Every word prime has more than this many bits.
pub(crate) const WORD_PRIME_BITS: u64 = 49;

/// A lower bound on the bits of the product of all the word primes.
pub(crate) const SUPPLY_BITS: u64 = 400_000 * WORD_PRIME_BITS;

/// How many candidates are tested at once.
const TESTED: usize = 4 * LANES;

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
pub(crate) fn word_primes() -> WordPrimes {
    WordPrimes { gaps: GAPS.iter(), last: (1 << Field::BITS) + 1, found: Vec::new() }
}

/// The iterator of [`word_primes`].
pub(crate) struct WordPrimes {
    gaps: std::slice::Iter<'static, u8>,
    /// The least number that has been considered.
    last: u64,
    /// Primes past the table that are still to come, ascending.
    found: Vec<u64>,
}

impl Iterator for WordPrimes {
    type Item = Field;

    #[inline]
    fn next(&mut self) -> Option<Field> {
        let Some(&gap) = self.gaps.next() else { return self.search().map(Field::of_word_prime) };
        self.last -= u64::from(gap) << TWO_ADICITY;
        Some(Field::of_word_prime(self.last))
    }
}

impl WordPrimes {
    fn search(&mut self) -> Option<u64> {
        while self.found.is_empty() {
            let mut candidates = [(0, 0); TESTED];
            for candidate in candidates.iter_mut().rev() {
                while candidate.0 == 0 {
                    self.last = Some(self.last - (1 << TWO_ADICITY)).filter(|n| n >> WORD_PRIME_BITS > 0)?;
                    *candidate = proth_base(self.last).map_or((0, 0), |base| (self.last, base));
                }
            }
            self.found = proth_primes(&candidates);
        }
        self.found.pop()
    }
}

/// The error for a job that has used up a supply of primes.
pub(crate) fn exhausted() -> Error {
    Error::Limit("the coefficients are too long to be found modulo word-size primes".into())
}

/// A small prime that is no square modulo n, if n ≡ 1 modulo 4 is prime. By quadratic reciprocity it is one modulo
/// which n is no square. `None` if a small prime divides n, or none of them serves.
fn proth_base(n: u64) -> Option<u64> {
    /// Bit r is set if r is a square modulo a.
    const fn squares(a: u64) -> u64 {
        let (mut set, mut x) = (0, 0);
        while x < a {
            (set, x) = (set | 1 << (x * x % a), x + 1);
        }
        set
    }
    // Written out, so that each division is by a constant.
    macro_rules! base_among {
        ($($a:literal)*) => {
            if $(n.is_multiple_of($a))||* {
                None
            } $(else if const { squares($a) } >> (n % $a) & 1 == 0 {
                Some($a)
            })* else {
                None
            }
        };
    }
    base_among!(3 5 7 11 13 17 19 23 29 31 37 41 43 47 53 59)
}

kernel! {
    /// The primes among pairs (n, a), by Proth's theorem: n = k·2²⁶ + 1 with k < 2²⁶ is prime if a^((n−1)/2) ≡ −1.
    fn proth_primes(candidates: &'a [(u64, u64); TESTED]) -> Vec<u64> {
        let groups = candidates.as_chunks::<LANES>().0;
        let mut fields = [Field::new(3).wide::<V>(); TESTED / LANES];
        for (field, group) in fields.iter_mut().zip(groups) {
            *field = Wide::of_each(group.map(|(n, _)| n as f64));
        }
        let mut powers = [V::splat(1.0); TESTED / LANES];
        for bit in (1..Field::BITS).rev() {
            for ((power, field), group) in powers.iter_mut().zip(fields).zip(groups) {
                *power = field.reduce(field.mul(*power, *power));
                if bit >= TWO_ADICITY {
                    let factor = V::from_array(group.map(|(n, a)| (1 + (n >> bit & 1) * (a - 1)) as i32 as f64));
                    *power = field.reduce(field.mul(*power, factor));
                }
            }
        }
        let mut primes = Vec::with_capacity(TESTED);
        for (power, group) in powers.into_iter().zip(groups) {
            primes.extend(power.to_array().into_iter().zip(group).filter(|&(x, _)| x == -1.0).map(|(_, &(n, _))| n));
        }
        primes
    }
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

    /// Proth's test, one number and one base at a time.
    fn is_word_prime(n: u64) -> bool {
        let power = |a: u32| Field::new(n).pow(a.into(), n / 2);
        (3..60).filter(|&a| is_odd_prime(a)).map(power).find(|&power| power != 1.0) == Some(-1.0)
    }

    #[test]
    fn the_table_holds_proved_primes_and_the_search_continues_it() {
        let candidates = (1..).map(|k| (1 << Field::BITS) + 1 - (k << TWO_ADICITY));
        let expected: Vec<u64> = candidates.filter(|&n| is_word_prime(n)).take(GAPS.len() + 100).collect();
        crate::simd::Isa::for_each(|_| {
            assert!(word_primes().take(expected.len()).map(Field::modulus).eq(expected.iter().copied()));
        });
        assert_eq!(primes_below(29).map(Field::modulus).collect::<Vec<_>>(), [23, 19, 17, 13, 11, 7, 5, 3]);
    }
}
