//! Exact Taylor shifts by one word: Horner's rule on rows of 64-bit words in one buffer, so that no step allocates.

use crate::bigint::words;
use crate::context::Context;
use crate::error::Result;
use crate::float::ceil_log2;
use crate::poly::IntPoly;

/// The first `count` coefficients of P(x + `by`), where `count` is at least 1.
///
/// The rows must hold every partial sum. Let |`by`| ≤ 2ᵇ, and let S be the greatest bits(aᵢ) + (i − p)·b over i ≥ p.
/// With m = n − p + 1 terms from power p on, coefficient j of their sum is under 2^S·Σ C(i − p, j). That sum of
/// binomials is at most 2ᵐ, and at most m^`count`. One more bit holds the sign.
pub(crate) fn shift(ctx: &Context, poly: &IntPoly, by: i64, count: usize) -> Result<IntPoly> {
    let (n, factor, count) = (poly.degree(), by.unsigned_abs(), count.min(poly.degree() + 1));
    let b = u64::from(u64::BITS - factor.saturating_sub(1).leading_zeros());
    let lens = (0..=n).rev().zip(1..).scan(0, |size, (p, m)| {
        *size = poly.coeff(p).bits().max(*size + b);
        Some((p, (*size as usize + m.min(count.saturating_mul(ceil_log2(m) as usize))) / 64 + 1))
    });
    let width = lens.clone().last().map_or(1, |(_, len)| len);
    ctx.reserve("a Taylor shift", 16.0 * count as f64 * width as f64)?;
    // Row 0 takes each aₚ in turn, and row j + 1 is coefficient j of the sum so far. All are in two's complement.
    let (mut rows, mut used) = (vec![0; (count + 1) * width], 1);
    for (p, len) in lens {
        if n * width > 1000 {
            ctx.check()?;
        }
        let rows = &mut rows[..((n - p + 1).min(count) + 1) * width];
        if len > used {
            for row in rows.chunks_exact_mut(width) {
                let sign = (row[used - 1] as i64 >> 63) as u64;
                row[used..len].fill(sign);
            }
            used = len;
        }
        words::write(poly.coeff(p), 0, &mut rows[..len]);
        // A negative shift is a positive one between two reflections.
        if by < 0 && p % 2 == 1 {
            words::negate(&mut rows[..len]);
        }
        // Short rows stay in registers, and a shift by 1 needs no products.
        match len {
            1 => step(rows, width, 1, factor),
            2 => step(rows, width, 2, factor),
            3 => step(rows, width, 3, factor),
            4 => step(rows, width, 4, factor),
            _ if factor == 1 => step(rows, width, len, 1),
            _ => step(rows, width, len, factor),
        }
    }
    let coeffs = rows.chunks_exact_mut(width).skip(1).map(words::read).enumerate();
    Ok(coeffs.map(|(j, c)| if by < 0 && j % 2 == 1 { -c } else { c }).collect())
}

/// One step of Horner's rule: each row but the first becomes `factor` times itself, plus the row before it.
#[inline(always)]
fn step(rows: &mut [u64], width: usize, len: usize, factor: u64) {
    let mut rows = rows.chunks_exact_mut(width).rev();
    let Some(mut row) = rows.next() else { return };
    for before in rows {
        let mut carry = 0;
        for (word, &added) in row[..len].iter_mut().zip(&before[..len]) {
            (*word, carry) = word.carrying_mul_add(factor, added, carry);
        }
        row = before;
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
            let (count, whole) = (rng.usize(1..9), poly.clone().shifted(ctx, &by.into()).unwrap());
            assert_eq!(
                super::shift(ctx, &poly, by, count).unwrap(),
                whole.into_coeffs().into_iter().take(count).collect()
            );
        });
    }
}
