//! Polynomials with long fixed-point coefficients, which vector lanes can shift with no rounding but in the last limb.
//!
//! A coefficient is Σ limbₗ·2^(43·(depth − 1 − l)) units. The limbs are doubles, and *row* l holds limb l of every
//! coefficient, so a vector takes eight coefficients at once. A shift costs O(len²·depth) operations.
//!
//! Limbs are whole numbers of either sign, at most Λ = 2⁴³ + 8 in size, so a carry never ripples. Row 0
//! passes on no carry, so its limbs are bounded by the sum of the coefficients' sizes. In that row's units the sum
//! starts under 2⁴², and `compact` leaves it so. A shift raises it only by its error, under len² units of the last row.
//! That leaves room for 256 shifts if one row has up to 2¹⁷ coefficients, and for far more if there are two rows.

use std::borrow::Cow;

use num_bigint::BigInt;

use crate::context::Context;
use crate::error::Result;
use crate::float::{self, ROUNDER, ceil_log2, pow2};
use crate::sign::sign_of;
use crate::simd::{self, Kernel, LANES, Lanes};

pub(crate) const LIMB_BITS: i64 = 43;
const RADIX: f64 = pow2(LIMB_BITS);
/// The fraction bits that a limb may gain before its carries are passed on. With 45 whole bits, they fill a double.
pub(crate) const FRACTION_BITS: i64 = 8;

/// `value`·2^`shift` units, as the coefficient of this power.
pub(crate) struct ScaledTerm<'a> {
    pub power: usize,
    pub value: Cow<'a, BigInt>,
    pub shift: i64,
}

impl ScaledTerm<'_> {
    /// The bit length of its whole units.
    #[inline]
    pub fn bits(&self) -> i64 {
        if self.value.bits() == 0 { 0 } else { (self.value.bits() as i64 + self.shift).max(0) }
    }

    pub fn into_units(self) -> BigInt {
        if self.shift >= 0 {
            self.value.as_ref() << self.shift
        } else {
            self.value.into_owned() >> -self.shift
        }
    }
}

#[derive(Debug)]
pub(crate) struct FixedPoly {
    /// Each row is a block of zeros, then its limbs, then at least zeros up to a whole block.
    data: Vec<f64>,
    stride: usize,
    /// Where row 0 starts.
    start: usize,
    depth: usize,
    len: usize,
}

impl FixedPoly {
    fn zeros(ctx: &Context, len: usize, depth: usize) -> Result<Self> {
        let stride = LANES + len.next_multiple_of(LANES);
        // A bisection holds several of these at once.
        ctx.reserve("a local model", 32.0 * stride as f64 * depth as f64)?;
        let data = vec![0.0; stride * depth + LANES];
        let start = data.as_ptr().align_offset(LANES * size_of::<f64>()).min(LANES);
        Ok(Self { data, stride, start, depth, len })
    }

    /// From ascending terms, each cut to whole units. There is at least one.
    pub fn new(ctx: &Context, terms: &[ScaledTerm<'_>]) -> Result<Self> {
        let bits = terms.iter().map(ScaledTerm::bits).max().unwrap_or(0) + ceil_log2(terms.len()) + 1;
        let len = terms.last().map_or(1, |term| term.power + 1);
        let mut fixed = Self::zeros(ctx, len, (bits / LIMB_BITS + 1) as usize)?;
        let mut words = Vec::new();
        for term in terms {
            // A zero word on each side lets a limb start anywhere.
            words.clear();
            words.push(0);
            words.extend(term.value.iter_u64_digits());
            words.push(0);
            let (sign, lowest) = (i64::from(sign_of(&term.value)), term.shift.max(0) / LIMB_BITS);
            for limb in lowest..(term.bits() + LIMB_BITS - 1) / LIMB_BITS {
                let at = (64 + limb * LIMB_BITS - term.shift) as usize;
                let bits_there =
                    (u128::from(words[at / 64 + 1]) << 64 | u128::from(words[at / 64])) >> (at % 64);
                let row = fixed.start + (fixed.depth - 1 - limb as usize) * fixed.stride;
                fixed.data[row + LANES + term.power] =
                    (sign * (bits_there as i64 & ((1 << LIMB_BITS) - 1))) as f64;
            }
        }
        Ok(fixed)
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The limbs of a row, padded with zeros to whole blocks.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.data[self.start + row * self.stride + LANES..][..self.len.next_multiple_of(LANES)]
    }

    /// The first `len` coefficients of P(c + 2⁻ˢ·t), for c = ±(1 − 2⁻ˢ) and s from 1 to [`FRACTION_BITS`], from
    /// the first `depth` rows; and a bound in the new units on the sum of their errors.
    ///
    /// This is Horner's rule. A step does not raise the sum of sizes, and each pass rounds the last limb
    /// of each coefficient by at most half a unit.
    pub fn shifted(
        &self,
        ctx: &Context,
        negative: bool,
        s: i64,
        [len, depth]: [usize; 2],
    ) -> Result<(Self, f64)> {
        assert!(depth > 1 || self.len <= 1 << 17, "one row of this length is all rounding error");
        let mut shifted = Self::zeros(ctx, len.min(self.len), depth)?;
        let radius = pow2(-s);
        let line = [if negative { radius - 1.0 } else { 1.0 - radius }, radius];
        let (from, into) = (self, &mut shifted);
        let steps = match FRACTION_BITS / s {
            8 => simd::run(HornerShift::<8> { ctx, from, into, line }),
            4 => simd::run(HornerShift::<4> { ctx, from, into, line }),
            2 => simd::run(HornerShift::<2> { ctx, from, into, line }),
            _ => simd::run(HornerShift::<1> { ctx, from, into, line }),
        }?;
        let cut = if depth < self.depth { 1.01 * self.len as f64 } else { 0.0 };
        let error = cut + 0.5 * self.len.div_ceil(steps) as f64 * shifted.len as f64;
        Ok((shifted, error))
    }

    /// Folds leading rows into the next while that is exact, and returns about log₂ of the sum of sizes,
    /// in units. No coefficient reaches 2² times that: the floor of the logarithm loses one bit, and the rows that it
    /// leaves out add far less than another.
    pub fn compact(&mut self) -> f64 {
        while self.depth > 1 {
            let mut sums = [0.0; LANES];
            for (top, next) in self.row(0).chunks_exact(LANES).zip(self.row(1).chunks_exact(LANES)) {
                for i in 0..LANES {
                    sums[i] += (top[i] * RADIX + next[i]).abs();
                }
            }
            let sum: f64 = sums.iter().sum();
            if sum >= RADIX / 4.0 {
                return float::exponent(sum) as f64 + (LIMB_BITS * (self.depth as i64 - 2)) as f64;
            }
            let (top, next) = self.data[self.start..].split_at_mut(self.stride);
            top.iter().zip(next).for_each(|(top, next)| *next += top * RADIX);
            (self.start, self.depth) = (self.start + self.stride, self.depth - 1);
        }
        float::exponent(1.0 + self.row(0).iter().map(|limb| limb.abs()).sum::<f64>()) as f64
    }

    /// Drops the last of two or more rows. Each coefficient changes by under 1.01 of the new units.
    pub fn drop_row(&mut self) {
        self.depth -= 1;
    }

    /// Drops the last of two or more coefficients if it is at most `most` units, and returns its size to 1%.
    pub fn drop_last_if_under(&mut self, most: f64) -> Option<f64> {
        let (mantissa, exponent) = self.coefficient(self.len - 1);
        let size = mantissa.abs() * pow2(exponent.min(900));
        (self.len > 1 && size <= most).then(|| {
            let first = self.start + LANES + self.len - 1;
            (0..self.depth).for_each(|row| self.data[first + row * self.stride] = 0.0);
            self.len -= 1;
            size
        })
    }

    /// (m, e) such that a coefficient is m·2^e units, to within 2⁻⁴⁰ of it.
    #[inline]
    pub fn coefficient(&self, power: usize) -> (f64, i64) {
        let (mut sum, mut row) = (0.0_f64, 0);
        while row < self.depth && sum.abs() < RADIX {
            sum = sum * RADIX + self.data[self.start + row * self.stride + LANES + power];
            row += 1;
        }
        (sum, LIMB_BITS * (self.depth - row) as i64)
    }

    /// About log₂ of the size, in units, of the number whose limb is `limb_of` each row.
    #[inline]
    pub fn log_of(&self, limb_of: impl Fn(&[f64]) -> i128) -> f64 {
        let (mut sum, mut row) = (0_i128, 0);
        while row < self.depth && sum.unsigned_abs() < 1 << 48 {
            sum = (sum << LIMB_BITS) + limb_of(self.row(row));
            row += 1;
        }
        f64::from((sum.unsigned_abs() | 1).ilog2()) + (LIMB_BITS * (self.depth - row) as i64) as f64
    }
}

/// Horner's rule, `T` steps to a pass, with T·s ≤ 8.
struct HornerShift<'a, const T: usize> {
    ctx: &'a Context,
    from: &'a FixedPoly,
    into: &'a mut FixedPoly,
    /// The constant and the slope of c + 2⁻ˢ·t.
    line: [f64; 2],
}

impl<const T: usize> Kernel for HornerShift<'_, T> {
    type Output = Result<usize>;

    /// A pass multiplies by the `T`-th power of the line, whose coefficients are the `taps`, and adds the next `T` input
    /// coefficients times the lower `powers`.
    ///
    /// The sizes of the taps sum to 1, and those of one column of `powers` to under 2.8. So every partial sum is a
    /// multiple of 2⁻⁸ under 3.8Λ < 2⁴⁵, and exact. A new limb is the sum of a remainder and of the fraction of the limb
    /// above, each up to 2⁴², and of a carry up to 4. So it is again at most Λ.
    #[inline(always)]
    fn run<V: Lanes>(self) -> Result<usize> {
        let Self { ctx, from, into, line } = self;
        let (zero, rounder, radix) = (V::splat(0.0), V::splat(ROUNDER), V::splat(RADIX));
        let mut powers = [zero; T];
        let mut power = V::from_array([1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
        for entry in &mut powers {
            *entry = power;
            power = power.mul_add(V::splat(line[0]), power.shift_up(zero) * V::splat(line[1]));
        }
        let (taps, last_tap) = (power.to_array(), (0..T).fold(1.0, |product, _| product * line[1]));

        let (stride, depth, passes) = (into.stride, into.depth, from.len.div_ceil(T));
        let sums = &mut into.data[into.start..][..stride * depth];
        let inputs = &from.data[from.start..][..from.stride * depth];
        // Rows above the input's first nonzero one and its carry are still zero.
        let mut idle = depth - 1;
        for pass in 0..passes {
            if pass % 16 == 15 {
                ctx.check()?;
            }
            let input_at = LANES + (passes - 1 - pass) * T;
            let is_zero = |row: &[f64]| row[input_at..][..T].iter().all(|&limb| limb == 0.0);
            if idle > 0 {
                let zeros = inputs.chunks_exact(from.stride).take(idle + 1).take_while(|row| is_zero(row));
                idle = idle.min(zeros.count().saturating_sub(1));
            }
            let blocks = ((pass + 1) * T).min(into.len).div_ceil(LANES);
            // The first block takes in the next coefficients too, and goes last since the second reads it.
            for block in (0..blocks).rev() {
                let column = &mut sums[idle * stride + block * LANES..];
                let (mut held, mut fraction, mut at) = (zero, zero, 0);
                for row in idle..depth {
                    let old: &[f64; 2 * LANES] = column[at..].first_chunk().expect("two blocks");
                    let mut parts = [
                        V::load(&old[LANES - T..]) * V::splat(last_tap),
                        V::load(&old[LANES..]) * V::splat(taps[0]),
                    ];
                    for k in 1..T {
                        parts[k % 2] = V::load(&old[LANES - k..]).mul_add(V::splat(taps[k]), parts[k % 2]);
                    }
                    if block == 0 {
                        let new: &[f64; T] =
                            inputs[row * from.stride + input_at..].first_chunk().expect("a pass");
                        for k in 0..T {
                            parts[k % 2] = powers[k].mul_add(V::splat(new[k]), parts[k % 2]);
                        }
                    }
                    let sum = parts[0] + parts[1];
                    let whole = (sum + rounder) - rounder;
                    if row == idle {
                        held = whole;
                    } else {
                        let carry = sum.mul_add(V::splat(1.0 / RADIX), rounder) - rounder;
                        (held + carry).store(&mut column[at + LANES - stride..]);
                        held = (fraction - carry).mul_add(radix, whole);
                    }
                    (fraction, at) = (sum - whole, at + stride);
                }
                held.store(&mut column[at + LANES - stride..]);
            }
        }
        for row in sums.chunks_exact_mut(stride) {
            row[LANES + into.len..].fill(0.0);
        }
        Ok(T)
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::*;
    use crate::poly::IntPoly;
    use crate::simd::Isa;

    #[test]
    fn shifts_keep_their_error_bound() {
        let (ctx, mut rng) = (Context::new(), fastrand::Rng::with_seed(4));
        for _ in 0..60 {
            let (n, bits, s, negative) = (rng.usize(1..70), rng.u64(1..300), rng.i64(1..=8), rng.bool());
            // Coefficients of all ones and one sign drive every limb to its limit.
            let alternate = rng.bool();
            let coefficient = |i: usize| {
                ((BigInt::from(1) << (bits - (i as u64).min(bits - 1))) - 1)
                    * (1 - 2 * i64::from(alternate && i % 2 == 1))
            };
            let poly: IntPoly = (0..=n).map(coefficient).collect();
            let terms: Vec<_> = poly
                .terms()
                .map(|(power, c)| ScaledTerm { power, value: Cow::Borrowed(c), shift: 0 })
                .collect();
            let centre = BigInt::from(((1 << s) - 1) * if negative { -1 } else { 1 });
            let exact =
                poly.stretched(&ctx, &1.into(), &(1 << s).into()).unwrap().shifted(&ctx, &centre).unwrap();
            Isa::for_each(|_| {
                let whole = FixedPoly::new(&ctx, &terms).unwrap();
                let (fixed, error) = whole.shifted(&ctx, negative, s, [n + 1, whole.depth]).unwrap();
                let value = |j: usize| {
                    (0..fixed.depth).fold(BigInt::ZERO, |sum, l| (sum << LIMB_BITS) + fixed.row(l)[j] as i64)
                };
                let scale = s as usize * n;
                let total: BigInt = (0..=n).map(|j| ((value(j) << scale) - exact.coeff(j)).abs()).sum();
                assert!(
                    total <= BigInt::from(error.ceil() as i64) << scale,
                    "degree {n}, {bits} bits, s = {s}"
                );
            });
        }
    }
}
