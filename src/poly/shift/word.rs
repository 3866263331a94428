//! Exact Taylor shifts by one word: Horner's rule on rows of 64-bit words in one buffer, so that no step allocates.

use crate::bigint::words;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// P(x + `by`).
///
/// The rows must hold every partial sum. Let |`by`| ≤ 2ᵇ, and let S be the greatest bits(aᵢ) + (i − p)·b over i ≥ p.
/// Coefficient j of the sum from power p on is then under 2^S·Σ C(i − p, j), and that sum of binomials is at most
/// 2^(n − p + 1). One more bit holds the sign.
pub(super) fn shift(ctx: &Context, poly: &IntPoly, by: i64) -> Result<IntPoly> {
    let (n, factor) = (poly.degree(), by.unsigned_abs());
    let b = i64::from(u64::BITS - factor.saturating_sub(1).leading_zeros());
    let lens = (0..=n).rev().scan(0, |size, p| {
        *size = (poly.coeff(p).bits() as i64).max(*size + b);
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
        let rows = &mut rows[..(n - p + 1) * width];
        if len > used {
            for row in rows.chunks_exact_mut(width) {
                let sign = (row[used - 1] as i64 >> 63) as u64;
                row[used..len].fill(sign);
            }
            used = len;
        }
        let next = &mut rows[(n - p) * width..][..len];
        words::write(poly.coeff(p), 0, next);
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
    let coeffs = rows.chunks_exact_mut(width).rev().map(words::read).enumerate();
    Ok(coeffs.map(|(j, c)| if by < 0 && j % 2 == 1 { -c } else { c }).collect())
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
            // The multiple is the power of two that leaves the dilated coefficients whole and not all even.
            let twos =
                |(i, c): (usize, &BigInt)| c.trailing_zeros().unwrap() as i64 + centre.exponent() * i as i64;
            let scale = -poly.terms().map(twos).min().unwrap();
            assert_eq!(exact_value(&poly.about(ctx, &centre).unwrap(), &t), expected.scaled(scale));
        });
    }
}
