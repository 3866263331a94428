//! Exact Bernstein coefficients, and their halves by de Casteljau's triangle.
//!
//! The triangle only adds. So the numbers are in two's complement, in limbs with spare bits, and vectors add them for
//! many steps before any carry is passed on.

use num_bigint::BigInt;
use num_traits::One;

use crate::bigint::{self, words};
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::simd::{self, Kernel, Lanes};

const BITS: i64 = 48;
const MASK: u64 = (1 << BITS) - 1;
/// The steps in one pass, and the passes between two carries. Those leave a limb under 2^([`BITS`] + 1), and each step
/// doubles that bound, so it stays within a word.
const STEPS: usize = 4;
const PASSES: usize = 3;

/// Whole numbers of `width` limbs each, end to end, and each with its lowest limb first.
struct Rows {
    limbs: Vec<u64>,
    width: usize,
}

/// A coefficient's sign and, unless that is 0, its size: from 2^(`bits` − 1) to 2^`bits`.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub sign: i8,
    pub bits: i64,
    /// The coefficient is its row times 2^`shift`, and an odd multiple of 2^`twos`.
    shift: i64,
    twos: i64,
}

/// The Bernstein coefficients of a positive multiple of P on one interval.
pub(super) struct Segment {
    rows: Rows,
    pub sizes: Vec<Size>,
}

impl Segment {
    /// On the interval from 0 to 2^`scale`, where coefficient i is Σ C(i, j)·aⱼ·2^(`scale`·j)/C(n, j).
    pub fn new(ctx: &Context, poly: &IntPoly, scale: i64) -> Result<Self> {
        let n = poly.degree();
        // A common multiple of the binomials, over each in turn.
        let mut share = binomials_lcm(n);
        let mut rows = Rows::zeros(n + 1, (poly.bits() + share.bits()) as i64);
        let mut packed = vec![0; 3 * rows.width.div_ceil(4)];
        for (j, row) in rows.limbs.chunks_exact_mut(rows.width).enumerate() {
            words::write(&bigint::mul(ctx, poly.coeff(j), &share)?, 0, &mut packed);
            let unpack = |&[a, b, c]: &[u64; 3]| [a, a >> 48 | b << 16, b >> 32 | c << 32, c >> 16];
            row.iter_mut()
                .zip(packed.as_chunks().0.iter().flat_map(unpack))
                .for_each(|(to, limb)| *to = limb & MASK);
            share = share * (j + 1) / (n - j).max(1);
        }
        let [sums, _] = Self::measured(rows, |j| scale * j as i64).triangle(ctx)?;
        Ok(Self::measured(sums, |_| 0))
    }

    /// The left and the right half.
    pub fn halves(&self, ctx: &Context) -> Result<[Self; 2]> {
        let [left, right] = self.triangle(ctx)?;
        Ok([Self::measured(left, |i| -(i as i64)), Self::measured(right, |i| i as i64)])
    }

    /// The two edges of the triangle of sums, over a power of two: row i of the first is Σ C(i, j)·bⱼ, and of the
    /// second Σ C(n − i, j)·bᵢ₊ⱼ. Neither passes 2ⁿ times the greatest coefficient.
    fn triangle(&self, ctx: &Context) -> Result<[Rows; 2]> {
        let nonzero = || self.sizes.iter().filter(|size| size.sign != 0);
        let unit = nonzero().map(|size| size.twos).min().unwrap_or(0);
        let bits = nonzero().map(|size| size.bits).max().unwrap_or(0) - unit;
        let mut rows = Rows::zeros(self.sizes.len(), bits + self.sizes.len() as i64);
        let old = self.rows.limbs.chunks_exact(self.rows.width);
        for ((row, old), size) in rows.limbs.chunks_exact_mut(rows.width).zip(old).zip(&self.sizes) {
            write_shifted(old, size.shift - unit, row);
        }
        simd::run(Triangle { ctx, rows })
    }

    /// Coefficient i is row i times 2^`shift(i)`. The limbs may be waiting for their carries.
    fn measured(mut rows: Rows, shift: impl Fn(usize) -> i64) -> Self {
        let measure = |(i, limbs): (usize, &mut [u64])| {
            let shift = shift(i);
            carry(limbs);
            let Some(low) = limbs.iter().position(|&limb| limb != 0) else { return Size::default() };
            let fill = sign_fill(limbs);
            let high = limbs.iter().rposition(|&limb| limb != fill).unwrap_or(0);
            Size {
                sign: if fill == 0 { 1 } else { -1 },
                bits: shift + BITS * high as i64 + i64::from(64 - (limbs[high] ^ fill).leading_zeros()),
                shift,
                twos: shift + BITS * low as i64 + i64::from(limbs[low].trailing_zeros()),
            }
        };
        let sizes = rows.limbs.chunks_exact_mut(rows.width).enumerate().map(measure).collect();
        Self { rows, sizes }
    }
}

impl Rows {
    /// For numbers under 2^`bits` in size, and their sign.
    fn zeros(count: usize, bits: i64) -> Self {
        let width = (bits / BITS + 1) as usize;
        Self { limbs: vec![0; count * width], width }
    }
}

/// The least common multiple of the C(n, j), which is that of 1 to n + 1 over n + 1 (Farhi, arXiv 0906.2295).
fn binomials_lcm(n: usize) -> BigInt {
    let primes = (2..=n + 1).filter(|&p| (2..=p.isqrt()).all(|d| p % d != 0));
    primes.fold(BigInt::one(), |lcm, p| lcm * p.pow((n + 1).ilog(p))) / (n + 1)
}

#[inline(always)]
fn carry(limbs: &mut [u64]) {
    let mut carry = 0;
    for limb in limbs {
        let sum = *limb + carry;
        (*limb, carry) = (sum & MASK, sum >> BITS);
    }
}

/// The limb that continues a number upward.
fn sign_fill(limbs: &[u64]) -> u64 {
    MASK * (limbs[limbs.len() - 1] >> (BITS - 1))
}

/// Writes over zeros a number times 2^`shift`, which must be whole and fit.
fn write_shifted(from: &[u64], shift: i64, to: &mut [u64]) {
    let (whole, part, fill) = (shift.div_euclid(BITS), shift.rem_euclid(BITS), sign_fill(from));
    let (dropped, from) = from.split_at(from.len().min((-whole).max(0) as usize));
    let start = to.len().min(whole.max(0) as usize);
    let mut below = dropped.last().copied().unwrap_or(0);
    for (new, limb) in to[start..].iter_mut().zip(from.iter().copied().chain(std::iter::repeat(fill))) {
        (*new, below) = ((limb << part | below >> (BITS - part)) & MASK, limb);
    }
}

/// Adds to each row the next, over one row fewer at each step, and returns the first and the last row of every step.
struct Triangle<'a> {
    ctx: &'a Context,
    rows: Rows,
}

impl Kernel for Triangle<'_> {
    type Output = Result<[Rows; 2]>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let Rows { limbs: mut live, width } = self.rows;
        let [mut firsts, mut lasts, mut next] = [(); 3].map(|()| vec![0; live.len()]);
        let corners = firsts.chunks_mut(STEPS * width).zip(lasts.rchunks_mut(STEPS * width));
        for (pass, (firsts, lasts)) in corners.enumerate() {
            if pass > 0 && pass % PASSES == 0 {
                self.ctx.check()?;
                // Each limb's excess moves one limb up. That of a row's last is dropped.
                live.iter_mut().skip(width - 1).step_by(width).for_each(|limb| *limb &= MASK);
                next[0] = live[0] & MASK;
                for ((new, limb), below) in next[1..].iter_mut().zip(&live[1..]).zip(&live) {
                    *new = (limb & MASK) + (below >> BITS);
                }
                std::mem::swap(&mut live, &mut next);
            }
            firsts.copy_from_slice(&live[..firsts.len()]);
            lasts.copy_from_slice(&live[live.len() - lasts.len()..]);
            corner(firsts.chunks_exact_mut(width));
            corner(lasts.rchunks_exact_mut(width));
            let len = live.len() - firsts.len();
            next.truncate(len);
            if len > 0 {
                let row = |i: usize| &live[i * width..][..len];
                let (a, b, c, d, e) = (row(0), row(1), row(2), row(3), row(4));
                for j in 0..len {
                    next[j] = a[j] + 4 * (b[j] + d[j]) + 6 * c[j] + e[j];
                }
            }
            live.truncate(len);
            std::mem::swap(&mut live, &mut next);
        }
        Ok([firsts, lasts].map(|limbs| Rows { limbs, width }))
    }
}

/// Takes row i of up to four through i steps, toward the first.
#[inline(always)]
fn corner<'a>(mut rows: impl Iterator<Item = &'a mut [u64]>) {
    let (Some(a), Some(b)) = (rows.next(), rows.next()) else { return };
    if let Some(c) = rows.next() {
        if let Some(d) = rows.next() {
            for (((d, c), b), a) in d.iter_mut().zip(&*c).zip(&*b).zip(&*a) {
                *d += a + 3 * (b + c);
            }
        }
        for ((c, b), a) in c.iter_mut().zip(&*b).zip(&*a) {
            *c += a + 2 * b;
        }
    }
    b.iter_mut().zip(a).for_each(|(b, a)| *b += *a);
}

#[cfg(test)]
mod tests {
    use num_integer::binomial;
    use num_traits::{Signed, Zero};

    use super::*;
    use crate::arith::dyadic::Dyadic;
    use crate::sign::sign_of;
    use crate::simd::Isa;
    use crate::testing::families::exact_value;
    use crate::testing::{integer, trials};

    /// The coefficients, once their sizes are checked.
    fn coefficients(segment: &Segment) -> Vec<Dyadic> {
        let read = |(limbs, size): (&[u64], &Size)| {
            let above = -BigInt::from(sign_fill(limbs) & 1);
            let row = limbs.iter().rev().fold(above, |sum, &limb| (sum << BITS) + limb);
            assert_eq!(sign_of(&row), size.sign);
            if !row.is_zero() {
                let scaled = Dyadic::new(row.abs(), size.shift);
                assert!((Dyadic::pow2(size.bits - 1)..=Dyadic::pow2(size.bits)).contains(&scaled));
            }
            Dyadic::new(row, size.shift)
        };
        segment.rows.limbs.chunks_exact(segment.rows.width).zip(&segment.sizes).map(read).collect()
    }

    #[test]
    fn halves_keep_the_values() {
        trials(1, 150, |ctx, rng| {
            // All ones fill every limb, and a lone constant makes every sum as great as it can be.
            let (n, bits, kind) = (rng.usize(1..45), rng.u64(1..300), rng.u8(..4));
            let coefficient = |i: usize| match kind {
                0 if i.is_multiple_of(n) => (BigInt::one() << if i == 0 { bits } else { 1 }) - 1,
                1 if i.is_multiple_of(n) || rng.bool() => BigInt::from(-1) << rng.u64(..bits),
                0 | 1 => BigInt::ZERO,
                _ => integer(rng, bits),
            };
            let poly: IntPoly = (0..=n).map(coefficient).collect();
            let (top, path) = (rng.i64(-60..60) >> rng.u32(..6), rng.u8(..));
            Isa::for_each(|_| {
                let (mut segment, mut lo) = (Segment::new(ctx, &poly, top).unwrap(), Dyadic::ZERO);
                for level in 1..5 {
                    let is_right = path >> level & 1 == 1;
                    let [left, right] = segment.halves(ctx).unwrap();
                    segment = if is_right { right } else { left };
                    lo = &lo + &Dyadic::small(is_right.into(), top - level);
                    // At t = 1/4, up to a positive factor, which the value at 0 gives.
                    let coeffs = coefficients(&segment);
                    let sum = coeffs.iter().enumerate().fold(Dyadic::ZERO, |sum, (i, b)| {
                        let weight =
                            binomial(BigInt::from(n), i.into()) * BigInt::from(3).pow((n - i) as u32);
                        &sum + &(b * &Dyadic::new(weight, -2 * n as i64))
                    });
                    let [start, quarter] =
                        [0, 1].map(|k| exact_value(&poly, &(&lo + &Dyadic::small(k, top - level - 2))));
                    assert_eq!(sum.sign(), quarter.sign(), "{poly:?}");
                    assert_eq!(&sum * &start, &quarter * &coeffs[0], "{poly:?}");
                }
            });
        });
    }
}
