//! Exact Taylor shifts by a small number c: Horner's rule on 32-bit limbs in doubles, eight limbs to a vector.
//!
//! A step multiplies by x + c and adds a coefficient, so it multiplies the largest limb by at most 1 + |c|. Limbs start
//! under 2³², so several steps are exact before any carry is needed. Those steps share one pass over memory.

use num_bigint::{BigInt, Sign};

use crate::bigint::words;
use crate::context::Context;
use crate::error::Result;
use crate::float::{self, ROUNDER, pow2};
use crate::poly::IntPoly;
use crate::simd::{self, Block, Kernel, LANES, Lanes};

const LIMB_BITS: i64 = 32;
const VECTOR_BITS: f64 = (LIMB_BITS as usize * LANES) as f64;

/// How many steps of a shift by c keep the limbs under 2⁵², if any do.
pub(super) fn steps_per_pass(by: &BigInt) -> Option<usize> {
    let growth = u64::from(u32::try_from(by.magnitude()).ok()?) + 1;
    [8, 4, 2, 1].into_iter().find(|&steps| growth.saturating_pow(steps as u32) <= 1 << (52 - LIMB_BITS))
}

/// P(x + `by`), for a shift that has these [`steps_per_pass`].
pub(super) fn shift(ctx: &Context, poly: &IntPoly, by: i64, steps: usize) -> Result<IntPoly> {
    let (len, by) = (poly.coeffs().len(), by as f64);
    // The coefficients of the sum from power p on are at most Σ |aᵢ|·(1 + |c|)^(i − p), which has at most `len` terms.
    // Two more bits keep the last limb from carrying.
    let (growth, spare) = (float::log2(1.0 + by.abs()) + 1e-6, float::ceil_log2(len) as f64 + 2.0);
    let mut size = 0.0_f64;
    let passes = poly.coeffs().chunks(steps).rev().map(|coeffs| {
        size = coeffs.iter().rev().fold(size, |size, c| (size + growth).max(c.bits() as f64));
        (coeffs, ((size + spare) / VECTOR_BITS) as usize + 1)
    });
    let passes: Vec<_> = passes.collect();
    let width = passes.last().map_or(1, |&(_, width)| width);
    let _held = ctx.hold("a Taylor shift", (size_of::<Block>() * (len + steps) * (width + 1)) as f64)?;
    // Plane w holds vector w of every coefficient.
    let mut space = ctx.filled(Block::ZERO, len * (width + 1) + steps * width)?;
    let (carries, space) = space.split_at_mut(len);
    let (planes, incoming) = space.split_at_mut(len * width);
    let mut used = 0;
    for (coeffs, width) in passes {
        used += coeffs.len();
        incoming[..steps * width].fill(Block::ZERO);
        for (t, c) in coeffs.iter().enumerate() {
            let sign = if c.sign() == Sign::Minus { -1.0 } else { 1.0 };
            for (i, limb) in c.iter_u32_digits().enumerate() {
                incoming[i / LANES * steps + t].0[i % LANES] = sign * f64::from(limb);
            }
        }
        for (w, (plane, incoming)) in
            planes.chunks_mut(len).zip(incoming.chunks(steps)).take(width).enumerate()
        {
            ctx.pass_over(64 * used as u64)?;
            let (plane, carries, is_lowest) = (&mut plane[..used], &mut carries[..used], w == 0);
            match steps {
                8 => simd::run(Pass::<8> { by, plane, carries, incoming, is_lowest }),
                4 => simd::run(Pass::<4> { by, plane, carries, incoming, is_lowest }),
                2 => simd::run(Pass::<2> { by, plane, carries, incoming, is_lowest }),
                _ => simd::run(Pass::<1> { by, plane, carries, incoming, is_lowest }),
            }
        }
    }
    ctx.reserve("a Taylor shift", len as f64 * (32.0 + size / 8.0))?;
    let mut row = vec![0; LANES / 2 * width];
    IntPoly::gather(
        ctx,
        (0..len).map(|j| {
            let mut carry = 0_i64;
            for (words, plane) in row.chunks_exact_mut(LANES / 2).zip(planes.chunks_exact(len)) {
                for (word, &[low, high]) in words.iter_mut().zip(plane[j].0.as_chunks().0) {
                    let low = carry + low as i64;
                    let high = (low >> LIMB_BITS) + high as i64;
                    (*word, carry) = (u64::from(low as u32) | (high as u64) << LIMB_BITS, high >> LIMB_BITS);
                }
            }
            words::read(&mut row)
        }),
    )
}

/// `T` steps on one plane, and then its carries.
struct Pass<'a, const T: usize> {
    by: f64,
    plane: &'a mut [Block],
    /// What each limb of the plane below has carried out, to be replaced by the same for this one.
    carries: &'a mut [Block],
    /// This plane's part of the next coefficients, ascending.
    incoming: &'a [Block],
    is_lowest: bool,
}

impl<const T: usize> Kernel for Pass<'_, T> {
    type Output = ();

    /// A limb of up to 2⁵² keeps at most 2³¹ and takes a carry of at most 2²⁰, so it is under 2³² again. The lower limbs
    /// weigh under 2²¹ units of the last, and the whole under 2³⁰, so the last limb carries nothing out.
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let (by, rounder, zero) = (V::splat(self.by), V::splat(ROUNDER), V::splat(0.0));
        // For each step, the coefficient below the present one.
        let mut below = [zero; T];
        for (below, block) in below.iter_mut().rev().zip(self.incoming) {
            *below = V::from_array(block.0);
        }
        for (limbs, carries) in self.plane.iter_mut().zip(self.carries) {
            let mut x = V::from_array(limbs.0);
            for below in &mut below {
                x = by.mul_add(x, std::mem::replace(below, x));
            }
            let carry = x.mul_add(V::splat(pow2(-LIMB_BITS)), rounder) - rounder;
            let from_below = if self.is_lowest { zero } else { V::from_array(carries.0) };
            limbs.0 = (carry.mul_add(V::splat(-pow2(LIMB_BITS)), x) + carry.shift_up(from_below)).to_array();
            carries.0 = carry.to_array();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::shift::word;
    use crate::testing::{trials, up_to};

    #[test]
    fn shifts_match_those_on_words() {
        trials(1, 120, |ctx, rng| {
            // The greatest shifts for each number of steps, on limbs that are all ones, reach the bounds.
            let by = [1, 4, 5, 31, 32, 1023, 1024, (1 << 20) - 1][rng.usize(..8)]
                * if rng.bool() { 1 } else { -1 };
            let full: BigInt = (BigInt::from(1) << rng.u32(1..600)) - 1;
            let poly = if rng.bool() {
                up_to(rng, 70, 900)
            } else {
                (0..rng.u8(1..70)).map(|_| full.clone()).collect()
            };
            let steps = steps_per_pass(&by.into()).unwrap();
            assert!(shift(ctx, &poly, by, steps) == word::shift(ctx, &poly, by, usize::MAX), "{by} {poly:?}");
        });
        assert_eq!(steps_per_pass(&(1 << 20).into()), None);
    }
}
