//! Reciprocals by Newton's iteration. That of a nearby number is a start from which one step is usually enough.

use super::{BITS, Number, Stack};
use crate::context::Context;
use crate::error::Result;
use crate::float::pow2;

const DIGIT: i64 = BITS as i64;
/// The right bits of a start from doubles, and the least with which a given start is used.
const FIRST_ACCURACY: i64 = 48;
const LEAST_ACCURACY: i64 = 20;

impl Stack {
    /// Pushes 1/d with a relative error under 2^−`bits`, for a nonzero d. `guess` may be any nonzero number.
    ///
    /// Let d·u = 1 − e, with |e| ≤ 1/2. If e is computed to within η, and u + u·e to within η·u, the new e is at most
    /// e² + 4η. With `len` digits η is R^(2 − len), which in the last step is under 2^(−bits − 52).
    pub fn reciprocal(
        &mut self,
        ctx: &Context,
        d: Number,
        guess: Option<Number>,
        one: Number,
        bits: i64,
    ) -> Result<Number> {
        let (mut inverse, mut expected) = match guess {
            Some(guess) => (guess, bits),
            None => (self.rough_reciprocal(d), FIRST_ACCURACY),
        };
        loop {
            let (len, mark) = (bits.min(2 * expected) / DIGIT + 4, self.mark());
            self.add(one, one, false);
            self.add(d, inverse, true);
            let (residual, negative) = self.sum(ctx, -len, mark)?;
            // |e| < 2^−accuracy.
            let accuracy = (-self.magnitude(residual)).min(DIGIT * (len - 2)) - 1;
            if accuracy < LEAST_ACCURACY {
                (inverse, expected) = (self.rough_reciprocal(d), FIRST_ACCURACY);
                continue;
            }
            self.add(inverse, one, false);
            self.add(inverse, residual, negative);
            inverse = self.sum(ctx, inverse.top() - 1 - len, mark)?.0;
            if 2 * accuracy.min(expected) > bits {
                return Ok(inverse);
            }
            expected = 2 * accuracy;
        }
    }

    /// From the two leading digits of d, which as one number are from R to R².
    fn rough_reciprocal(&mut self, d: Number) -> Number {
        let digit = |back: usize| d.len.checked_sub(back).map_or(0.0, |place| self.digits(d)[place] as f64);
        let inverse = (pow2(3 * DIGIT) / (digit(1) * pow2(DIGIT) + digit(2))) as u128;
        let digits = [0, 1, 2].map(|place| (inverse >> (BITS * place)) as u64 & super::MASK);
        self.push_digits(super::super::significant(&digits), -1 - d.top())
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::{BigInt, Sign};
    use num_traits::{One, Signed};

    use super::*;
    use crate::bigint::radix52::to_integer;
    use crate::testing::{integer, trials};

    #[test]
    fn reciprocals_have_their_bits_from_any_guess() {
        trials(1, 40, |ctx, rng| {
            let (mut stack, len, mut inverse) = (Stack::with_capacity(0), rng.u64(1..2000), None);
            let (one, mut d) = (stack.push_integer(&BigInt::one(), 0), integer(rng, len).abs());
            for _ in 0..6 {
                let (bits, size) = (rng.i64(1..2000) >> rng.u32(..4), stack.push_integer(&d, 0));
                let found = stack.reciprocal(ctx, size, inverse, one, bits).unwrap();
                let scale = BigInt::one() << (-DIGIT * found.exponent);
                let error = to_integer(Sign::Plus, stack.digits(found), &mut Vec::new()) * &d - &scale;
                assert!(error.abs() << bits < scale, "1/{d} to {bits} bits");
                let change = rng.u64(1..len + 99);
                (d, inverse) = (d + integer(rng, change).abs(), Some(found));
            }
        });
    }
}
