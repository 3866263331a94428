//! Sums of products of numbers that each take part in several, and so are put into digits once.

use num_bigint::{BigInt, Sign};

use super::{Sum, append, to_integer};
use crate::context::Context;
use crate::error::Result;

/// An integer as a sign and digits.
#[derive(Clone, Default)]
pub(crate) struct SignedDigits {
    is_negative: bool,
    digits: Vec<u64>,
}

impl SignedDigits {
    pub fn new(n: &BigInt) -> Self {
        let mut number = Self::default();
        number.set(n);
        number
    }

    #[inline]
    pub fn set(&mut self, n: &BigInt) {
        self.is_negative = n.sign() == Sign::Minus;
        self.digits.clear();
        append(&mut self.digits, n);
    }

    pub fn negated(self) -> Self {
        Self { is_negative: !self.is_negative, ..self }
    }
}

/// It keeps its buffers from one sum to the next.
#[derive(Default)]
pub(crate) struct SignedSum {
    /// The sizes of the positive and of the negative products. Each ends with a digit to carry into, and a zero.
    sizes: [Sum; 2],
    digits: Vec<u64>,
    words: Vec<u32>,
}

impl SignedSum {
    /// About how many cycles one term takes, for factors of these lengths in bits.
    pub fn cost(a: u64, b: u64) -> f64 {
        let [a, b] = [a, b].map(super::len_for);
        30.0 + 0.5 * (a + b) as f64 + 12.0 * a.min(b) as f64 + super::cost(a, b)
    }

    #[inline]
    pub fn add(&mut self, ctx: &Context, a: &SignedDigits, b: &SignedDigits) -> Result<()> {
        if a.digits.is_empty() || b.digits.is_empty() {
            return Ok(());
        }
        let (sum, len) = (
            &mut self.sizes[usize::from(a.is_negative != b.is_negative)],
            a.digits.len() + b.digits.len() + 2,
        );
        if sum.columns.len() < len {
            ctx.reserve("a sum of products", 24.0 * len as f64)?;
            ctx.lengthen(&mut sum.columns, len, 0)?;
        }
        ctx.tick()?;
        sum.add_product(ctx, &a.digits, &b.digits).map(drop)
    }

    /// The sum, which then starts again from zero.
    #[inline]
    pub fn take(&mut self, ctx: &Context) -> Result<BigInt> {
        let [plus, minus] = &mut self.sizes;
        let len = plus.columns.len().max(minus.columns.len());
        if len == 0 {
            return Ok(BigInt::ZERO);
        }
        ctx.lengthen(&mut plus.columns, len, 0)?;
        ctx.lengthen(&mut minus.columns, len, 0)?;
        let sign = plus.difference(minus, &mut self.digits);
        plus.reset(0);
        minus.reset(0);
        ctx.pass_over(64 * len as u64)?;
        Ok(to_integer(sign, &self.digits, &mut self.words))
    }
}
