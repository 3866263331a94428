//! Between integers and their digits in a base q below 2²⁶. Long numbers are split and joined by halves.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::bigint;
use crate::context::Context;
use crate::error::Result;

/// The digits of a piece that is converted word by word. It is even.
const PIECE: usize = if cfg!(test) { 4 } else { 64 };

pub(super) struct Radix {
    q: u64,
    /// q to the power `PIECE`, and its repeated squares, as far as they have been needed.
    powers: Vec<BigInt>,
}

impl Radix {
    pub fn new(q: u64) -> Self {
        Self { q, powers: Vec::new() }
    }

    fn power(&mut self, ctx: &Context, level: usize) -> Result<&BigInt> {
        while self.powers.len() <= level {
            self.powers.push(match self.powers.last() {
                Some(last) => bigint::mul(ctx, last, last)?,
                None => bigint::pow(ctx, &self.q.into(), PIECE as u64)?,
            });
        }
        Ok(&self.powers[level])
    }

    /// The digits of n, lowest first, each with n's sign. Zeros may follow them.
    pub fn digits(&mut self, ctx: &Context, n: &BigInt) -> Result<Vec<i32>> {
        let most = n.bits().div_ceil(self.q.ilog2().into()) as usize;
        let (mut pieces, sign) = (vec![n.abs()], if n.is_negative() { -1 } else { 1 });
        for level in (0..most.div_ceil(PIECE).next_power_of_two().ilog2() as usize).rev() {
            let (power, mut halves) = (self.power(ctx, level)?, Vec::with_capacity(2 * pieces.len()));
            for piece in pieces {
                let (high, low) = bigint::div_floor(ctx, &piece, power)?;
                halves.extend([low, high]);
            }
            pieces = halves;
        }
        let (mut digits, square) = (Vec::with_capacity(most + 1), self.q * self.q);
        for (i, piece) in pieces.iter().enumerate().take(most.div_ceil(PIECE)) {
            ctx.tick()?;
            digits.resize(i * PIECE, 0);
            let mut words = piece.magnitude().to_u64_digits();
            while !words.is_empty() {
                let mut rest = 0;
                for word in words.iter_mut().rev() {
                    let quotient = ((u128::from(rest) << 64 | u128::from(*word)) / u128::from(square)) as u64;
                    (*word, rest) = (quotient, word.wrapping_sub(quotient.wrapping_mul(square)));
                }
                words.pop_if(|top| *top == 0);
                digits.extend([rest % self.q, rest / self.q].map(|digit| sign * digit as i32));
            }
        }
        Ok(digits)
    }

    /// The number with `len` digits of either sign. Digit `len` is zero.
    pub fn value(&mut self, ctx: &Context, len: usize, digit: impl Fn(usize) -> i64) -> Result<BigInt> {
        let q = self.q;
        let piece = |start: usize| {
            let pairs = (start..len.min(start + PIECE)).step_by(2).rev();
            pairs.fold(BigInt::ZERO, |value, j| value * (q * q) + (digit(j) + digit(j + 1) * q as i64))
        };
        if len <= PIECE {
            return Ok(piece(0));
        }
        let pieces = (0..len).step_by(PIECE).map(|start| ctx.check().map(|()| piece(start)));
        let (mut pieces, mut level) = (pieces.collect::<Result<Vec<_>>>()?, 0);
        while pieces.len() > 1 {
            let power = self.power(ctx, level)?;
            let joined = pieces.chunks(2).map(|pair| match pair {
                [low, high] => Ok(bigint::mul(ctx, high, power)? + low),
                _ => Ok(pair[0].clone()),
            });
            (pieces, level) = (joined.collect::<Result<_>>()?, level + 1);
        }
        Ok(pieces.swap_remove(0))
    }
}
