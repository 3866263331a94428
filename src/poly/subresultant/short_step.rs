//! A step of the primitive sequence whose multipliers fit a word, as they do for orthogonal polynomials. The sums and
//! the division by their content take a few passes over one buffer, and each coefficient is allocated once.

use std::ops::Range;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use crate::bigint::{self, words};
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// Three products of a word by such a multiplier, and a carry, fit 127 bits.
pub(super) const MULTIPLIER_BITS: u64 = 61;

/// A nonzero coefficient, with the place of its absolute value in the buffer.
struct Term {
    power: usize,
    sign: Sign,
    words: Range<usize>,
}

/// The buffers, which each step leaves for the next.
#[derive(Default)]
pub(super) struct ShortStep {
    buffer: Vec<u64>,
    terms: Vec<Term>,
    halves: Vec<[u32; 2]>,
}

impl ShortStep {
    /// The primitive part of μ₀·A + μ₁·xʲ⁺ˢ·B + μ₂·xʲ·B, whose degree is under B's. The powers of each are s apart.
    pub fn member(
        &mut self,
        ctx: &Context,
        multipliers: [i64; 3],
        [a, b]: [&IntPoly; 2],
        [shift, stride]: [usize; 2],
    ) -> Result<IntPoly> {
        let Self { buffer, terms, halves } = self;
        buffer.clear();
        terms.clear();
        for power in (a.degree() % stride..b.degree()).step_by(stride) {
            let (of_b, start) = (power.wrapping_sub(shift), buffer.len());
            let numbers = [a.coeff(power), b.coeff(of_b.wrapping_sub(stride)), b.coeff(of_b)];
            let len = numbers.iter().fold(0, |most, n| n.iter_u64_digits().len().max(most)) + 1;
            ctx.pass_over(64 * len as u64)?;
            if buffer.capacity() < start + len {
                // The buffer doubles, and the member is as large again.
                ctx.reserve("a member of the chain", 32.0 * (start + len) as f64 + 96.0 * b.degree() as f64)?;
            }
            let sign = append_sum(buffer, multipliers, numbers, len);
            if buffer.len() > start {
                terms.push(Term { power, sign, words: start..buffer.len() });
            }
        }
        let Some(last) = terms.last() else { return Ok(IntPoly::ZERO) };
        let lead = bigint::from_words(buffer[last.words.clone()].iter().copied());
        let multiple = bigint::gcd(ctx, &lead, &mixture(ctx, buffer, terms)?)?;
        let twos = terms.iter().map(|term| trailing_zeros(&buffer[term.words.clone()])).min().unwrap_or(0);
        let short = (&multiple >> multiple.trailing_zeros().unwrap_or(0)).to_u64();

        // The content's odd part divides `odd`, which shrinks until it divides every term.
        let (mut odd, mut coeffs) = (short.unwrap_or(1), ctx.filled(BigInt::ZERO, last.power + 1)?);
        'divisors: loop {
            let inverse = bigint::word_inverse(odd);
            for term in terms.iter() {
                ctx.pass_over(64 * term.words.len() as u64)?;
                let excess = divide(&buffer[term.words.clone()], twos, odd, inverse, halves);
                if excess != 0 {
                    odd = odd.gcd(&excess);
                    continue 'divisors;
                }
                coeffs[term.power] = match halves[..] {
                    [[low, high]] => {
                        BigInt::from_biguint(term.sign, (u64::from(high) << 32 | u64::from(low)).into())
                    }
                    _ => BigInt::from_slice(term.sign, halves.as_flattened()),
                };
            }
            let member = IntPoly::new(coeffs);
            return if short.is_some() { Ok(member) } else { member.primitive(ctx) };
        }
    }
}

/// Appends the absolute value of a sum of products, without leading zeros, and returns its sign. `len` is one more
/// than the words of the longest number.
#[inline]
fn append_sum(buffer: &mut Vec<u64>, multipliers: [i64; 3], numbers: [&BigInt; 3], len: usize) -> Sign {
    let [mut x, mut y, mut z] = [0, 1, 2].map(|k| numbers[k].iter_u64_digits());
    let [p, q, r] =
        [0, 1, 2].map(|k| if numbers[k].is_negative() { -multipliers[k] } else { multipliers[k] });
    let times = |word: Option<u64>, factor: i64| i128::from(word.unwrap_or(0)) * i128::from(factor);
    let (start, mut carry) = (buffer.len(), 0);
    buffer.extend((0..len).map(|_| {
        let sum = carry + times(x.next(), p) + times(y.next(), q) + times(z.next(), r);
        carry = sum >> 64;
        sum as u64
    }));
    if carry < 0 {
        words::negate(&mut buffer[start..]);
    }
    while buffer.len() > start && buffer.pop_if(|word| *word == 0).is_some() {}
    if carry < 0 { Sign::Minus } else { Sign::Plus }
}

/// A sum of the terms' sizes with weights that look random. Neighbouring coefficients of a classical polynomial share
/// long factors, but this shares little more than the content with any of them.
fn mixture(ctx: &Context, buffer: &[u64], terms: &[Term]) -> Result<BigInt> {
    let mut columns = vec![0_u128; terms.iter().map(|term| term.words.len()).max().unwrap_or(0) + 1];
    for (i, term) in (1_u64..).zip(terms) {
        ctx.pass_over(64 * term.words.len() as u64)?;
        let weight = u128::from(i.wrapping_mul(i).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48);
        columns
            .iter_mut()
            .zip(&buffer[term.words.clone()])
            .for_each(|(sum, &word)| *sum += weight * u128::from(word));
    }
    let mut carry = 0;
    Ok(bigint::from_words(columns.into_iter().map(|column| {
        carry = (carry >> 64) + column;
        carry as u64
    })))
}

fn trailing_zeros(words: &[u64]) -> u64 {
    let first = words.iter().position(|&word| word != 0).unwrap_or(0);
    64 * first as u64 + u64::from(words[first].trailing_zeros())
}

/// Hensel's division of n = `words`/2^`twos`, taken as k words, by an odd word with this inverse. It returns the e < `odd` with
/// n = quotient·`odd` − e·2⁶⁴ᵏ, which has the same gcd with `odd` as n has.
#[inline]
fn divide(words: &[u64], twos: u64, odd: u64, inverse: u64, quotient: &mut Vec<[u32; 2]>) -> u64 {
    let (words, mut excess) = (&words[(twos / 64) as usize..], 0);
    quotient.clear();
    quotient.extend((0..words.len()).map(|i| {
        let above = u128::from(words.get(i + 1).copied().unwrap_or(0));
        let word = ((above << 64 | u128::from(words[i])) >> (twos % 64)) as u64;
        let (rest, borrow) = word.overflowing_sub(excess);
        let digit = rest.wrapping_mul(inverse);
        excess = digit.carrying_mul(odd, 0).1 + u64::from(borrow);
        [digit as u32, (digit >> 32) as u32]
    }));
    excess
}
