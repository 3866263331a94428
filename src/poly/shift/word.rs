//! Exact Taylor shifts by one word, in one flat buffer.

use crate::bigint::words;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

impl IntPoly {
    /// The first `count` coefficients of a positive multiple of P(2^`unit`·(`by` + x)).
    pub fn start_about(&self, ctx: &Context, by: i64, unit: i64, count: usize) -> Result<Self> {
        self.shifted_by_word(ctx, by, count, |i| self.twos_for_unit(unit, i))
    }

    /// The shift of coefficient i that makes a multiple of P(2^`unit`·x) whole.
    pub(super) fn twos_for_unit(&self, unit: i64, i: usize) -> i64 {
        if unit < 0 { -unit * (self.degree() - i) as i64 } else { unit * i as i64 }
    }

    /// The first `count` coefficients of Σ aᵢ·2^`twos(i)`·(x + `by`)ⁱ, by Horner's rule.
    ///
    /// With |`by`| ≤ 2ᵇ and S the greatest bits(aᵢ) + `twos(i)` + (i − p)·b over i ≥ p, coefficient j of the sum
    /// from power p on is under 2^S·Σ C(i − p, j), and that sum is at most 2^(n − p + 1). One more bit holds the sign.
    pub(super) fn shifted_by_word(
        &self,
        ctx: &Context,
        by: i64,
        count: usize,
        twos: impl Fn(usize) -> i64,
    ) -> Result<Self> {
        let (n, factor) = (self.degree(), by.unsigned_abs());
        let b = i64::from(u64::BITS - factor.saturating_sub(1).leading_zeros());
        let lens = (0..=n).rev().scan(0, |size, p| {
            *size = (self.coeff(p).bits() as i64 + twos(p)).max(*size + b);
            Some((p, (*size as usize + n - p + 1) / 64 + 1))
        });
        let width = lens.clone().last().map_or(1, |(_, len)| len);
        ctx.reserve("a Taylor shift", 16.0 * (n + 1) as f64 * width as f64)?;
        // The rows are in two's complement, by descending power.
        let (mut rows, mut used) = (vec![0; (n + 1) * width], 1);
        for (p, len) in lens {
            if n * width > 1000 {
                ctx.check()?;
            }
            let rows = &mut rows[(n - p).saturating_sub(count) * width..(n - p + 1) * width];
            if len > used {
                for row in rows.chunks_exact_mut(width) {
                    let sign = (row[used - 1] as i64 >> 63) as u64;
                    row[used..len].fill(sign);
                }
                used = len;
            }
            let next = &mut rows[(n - p).min(count) * width..][..len];
            words::write(self.coeff(p), twos(p), next);
            // A negative shift is a positive one between two reflections.
            if by < 0 && p % 2 == 1 {
                words::negate(next);
            }
            // Short rows stay in registers.
            match len {
                1 => step(rows, width, 1, factor),
                2 => step(rows, width, 2, factor),
                3 => step(rows, width, 3, factor),
                4 => step(rows, width, 4, factor),
                _ => step(rows, width, len, factor),
            }
        }
        let coeffs = rows.chunks_exact_mut(width).rev().take(count).map(words::read).enumerate();
        Ok(coeffs.map(|(j, c)| if by < 0 && j % 2 == 1 { -c } else { c }).collect())
    }
}

/// Adds `factor` times each row to the next, as they were before.
#[inline(always)]
fn step(rows: &mut [u64], width: usize, len: usize, factor: u64) {
    let mut rows = rows.chunks_exact_mut(width).rev();
    let Some(mut row) = rows.next() else { return };
    for above in rows {
        let mut carry = 0;
        for (word, &higher) in row[..len].iter_mut().zip(&above[..len]) {
            (*word, carry) = higher.carrying_mul_add(factor, *word, carry);
        }
        row = above;
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use crate::arith::dyadic::Dyadic;
    use crate::poly::IntPoly;
    use crate::testing::families::exact_value;
    use crate::testing::{integer, trials};

    #[test]
    fn shifts_keep_the_values() {
        trials(1, 400, |ctx, rng| {
            // All ones, of one sign, and a shift by nearly a power of two fill the rows to their bound.
            let (bits, is_full) = (rng.u64(1..200), rng.bool());
            let coefficient = |_| if is_full { (BigInt::from(1) << bits) - 1 } else { integer(rng, bits) };
            let poly: IntPoly = (0..bits % 23 + 1).map(coefficient).collect();
            let by = [1, -1, i64::MAX, i64::MIN + 1, rng.i64(..) >> rng.u32(..63) | 1][rng.usize(..5)];
            let (e, t) = (rng.i64(-70..70) * rng.i64(0..2), Dyadic::small(rng.i64(..), 0));
            let centre = Dyadic::small(by, e);
            let expected = exact_value(&poly, &(&centre + &t.clone().scaled(e)));
            let scale = -e.min(0) * poly.degree() as i64;
            assert_eq!(exact_value(&poly.about(ctx, &centre).unwrap(), &t), expected.scaled(scale));
            let (count, odd) = (rng.usize(1..9), i64::try_from(centre.mantissa()).unwrap());
            let start = poly.about(ctx, &centre).unwrap().into_coeffs().into_iter().take(count).collect();
            assert_eq!(poly.start_about(ctx, odd, centre.exponent(), count).unwrap(), start);
        });
    }
}
