//! The first coefficients of a Taylor shift by 1, which are the sums Σ wᵢ·C(i, j), by Pascal's triangle.
//!
//! The triangle only adds. Numbers are signed digits of 52 bits in 64-bit words, so lanes add them for several steps
//! before any carry is passed on. The first m sums of n + 1 numbers cost mn additions.

use num_bigint::BigInt;

use crate::bigint::radix52::{self, BITS, MASK};
use crate::context::Context;
use crate::error::Result;
use crate::simd::{self, Kernel, LANES, Lanes};

/// The steps of Horner's rule between two carries. Each at most doubles a digit, which stays under 2⁶¹.
const STEPS: usize = 8;

/// The wᵢ that are not zero, by ascending i.
pub(crate) struct Summands {
    powers: Vec<usize>,
    digits: Vec<i64>,
    width: usize,
}

impl Summands {
    /// Room for `count` numbers, all of whose sums, the partial ones too, are under 2^`bits`.
    ///
    /// The lower digits of a sum come to under 2¹⁰ units of the last. So the last stays under 2⁵¹, and never carries.
    pub fn new(ctx: &Context, count: usize, bits: u64) -> Result<Self> {
        let width = radix52::len_for(bits + 2).next_multiple_of(LANES);
        ctx.reserve("a Taylor shift", 8.0 * count as f64 * (width + 1) as f64)?;
        Ok(Self { powers: Vec::with_capacity(count), digits: Vec::with_capacity(count * width), width })
    }

    /// Adds wᵢ for i = `power`, given the digits of its absolute value, without leading zeros.
    #[inline]
    pub fn push(&mut self, power: usize, is_negative: bool, size: &[u64]) {
        assert!(size.len() <= self.width);
        self.powers.push(power);
        self.digits
            .extend(size.iter().map(|&digit| if is_negative { -(digit as i64) } else { digit as i64 }));
        self.digits.resize(self.powers.len() * self.width, 0);
    }

    /// For each j under `len`, the sum over 2^(`s`·j), rounded down.
    pub fn sums(&self, ctx: &Context, len: usize, s: u64) -> Result<Vec<BigInt>> {
        let bytes = 8.0 * self.width as f64 * (self.powers.len() + 2 * len + 2) as f64;
        ctx.reserve("a Taylor shift", bytes)?;
        let rows = simd::run(Triangle { ctx, summands: self, len })?;
        let (mut digits, mut scratch) = (Vec::with_capacity(self.width), Vec::new());
        let sum = |(row, j): (&[i64], u64)| {
            ctx.tick()?;
            let mut carry = 0;
            digits.clear();
            digits.extend(row.iter().map(|digit| {
                let sum = digit + carry;
                carry = sum >> BITS;
                sum as u64 & MASK
            }));
            // In two's complement, dropping digits rounds down.
            let dropped = (s * j / BITS).min(self.width as u64 - 1);
            let upper = &mut digits[dropped as usize..];
            let sign = radix52::take_sign(upper);
            Ok(radix52::to_integer(sign, upper, &mut scratch) >> (s * j - BITS * dropped))
        };
        rows.chunks_exact(self.width).zip(0..).map(sum).collect()
    }
}

/// Horner's rule in 1 + u: a step adds to each row the one before it, and to the first row the next wᵢ.
struct Triangle<'a> {
    ctx: &'a Context,
    summands: &'a Summands,
    len: usize,
}

impl Kernel for Triangle<'_> {
    type Output = Result<Vec<i64>>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let Self { ctx, summands: Summands { powers, digits, width }, len } = self;
        let width = *width;
        // `grown` starts with a zero, which stands below the lowest digit.
        let (mut rows, mut grown, zeros) = (vec![0; len * width], vec![0; len * width + 1], vec![0; width]);
        let mut unused = powers.iter().zip(digits.chunks_exact(width)).rev().peekable();
        let passes = powers.last().map_or(0, |last| last / STEPS + 1);
        for pass in 1..=passes {
            let top = (passes - pass + 1) * STEPS - 1;
            let next: [&[i64]; STEPS] = std::array::from_fn(|step| {
                unused.next_if(|(power, _)| **power == top - step).map_or(&zeros[..], |(_, digits)| digits)
            });
            let end = len.min(pass * STEPS) * width;
            for column in (0..width).step_by(LANES) {
                if column % 1024 == 0 && end > 256 {
                    ctx.check()?;
                }
                // Entry k is the row before, as it was ahead of step k.
                let mut before: [[i64; LANES]; STEPS] = std::array::from_fn(|step| block(next[step], column));
                for at in (column..end).step_by(width) {
                    let mut row = block(&rows, at);
                    for before in &mut before {
                        let sum = std::array::from_fn(|lane| row[lane].wrapping_add(before[lane]));
                        (*before, row) = (row, sum);
                    }
                    grown[at + 1..][..LANES].copy_from_slice(&row);
                }
            }
            let carry = |digit: i64| digit.wrapping_add(1 << (BITS - 1)) >> BITS;
            for ((digit, &own), &lower) in rows[..end].iter_mut().zip(&grown[1..]).zip(&grown) {
                *digit = own.wrapping_sub(carry(own) << BITS).wrapping_add(carry(lower));
            }
            ctx.tick()?;
        }
        Ok(rows)
    }
}

#[inline(always)]
fn block(digits: &[i64], at: usize) -> [i64; LANES] {
    *digits[at..].first_chunk().expect("a whole block")
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::*;
    use crate::poly::IntPoly;
    use crate::simd::Isa;
    use crate::testing::{integer, trials};

    #[test]
    fn sums_are_those_of_a_plain_shift() {
        trials(1, 150, |ctx, rng| {
            // All ones fill the digits, and the constant alone brings the sums to their bound.
            let (n, is_full) = (rng.usize(..60) >> rng.u32(..7), rng.bool());
            let bits = if rng.bool() { rng.u64(1..1000) } else { rng.u64(410..418) };
            let coefficient = |_| match is_full {
                true => (BigInt::from(1) << bits) - 1,
                false => integer(rng, bits) * rng.u8(..3),
            };
            let poly: IntPoly = (0..=n).map(coefficient).collect();
            let exact = poly.clone().shifted(ctx, &1.into()).unwrap();
            let (len, s) = (rng.usize(1..n + 4), rng.u64(..120));
            let mut summands = Summands::new(ctx, n + 1, exact.bits().max(poly.bits()) + n as u64).unwrap();
            for (power, c) in poly.terms() {
                let mut size = Vec::new();
                radix52::append(&mut size, c);
                summands.push(power, c.is_negative(), &size);
            }
            let expected: Vec<_> = (0..len).map(|j| exact.coeff(j) >> (s * j as u64)).collect();
            Isa::for_each(|_| assert_eq!(summands.sums(ctx, len, s).unwrap(), expected));
        });
    }
}
