//! Horner's rule in fixed point at eight complex points, on limbs of 24 bits held in doubles.
//!
//! Limbs are signed and at most 2²³ in size. So a column of up to 126 products, with a coefficient's limb and a carry,
//! stays under 2⁵³, and every operation is exact. Limb j weighs Rʲ, where R = 2²⁴, in every number alike.
//!
//! The one error is that the step for power k leaves out the columns under some j. They sum to less than 2³⁰·Rʲ in size
//! over both parts, and the result feels that |z|ᵏ times. Each j is chosen to make this under 2^unit/2(n + 1).

use num_bigint::{BigInt, Sign};

use crate::arith::dyadic::Dyadic;
use crate::bigint::words;
use crate::complex::number::{Complex, IM, Octet, Point, RE};
use crate::complex::poly::GaussianPoly;
use crate::context::Context;
use crate::error::Result;
use crate::float::{ROUNDER, ceil_log2, pow2};
use crate::simd::{LANES, Lanes, kernel};

const BITS: i64 = 24;
const ZERO: Octet = [[0.0; LANES]; 2];

/// Points of up to this many bits, whose sizes differ by up to 2¹⁶, span at most 63 limbs.
pub(super) const MOST_POINT_BITS: i64 = 58 * BITS;

/// The coefficients' limbs, which are under R in size and have the sign of their number.
pub(super) struct LimbPoly {
    limbs: Vec<[f32; 2]>,
    /// Where each coefficient's limbs start, and where the last one's end.
    starts: Vec<usize>,
}

/// The signed limbs of an integer, ascending, and then zeros for ever.
fn limbs_of(n: &BigInt) -> impl Iterator<Item = i32> {
    let sign = if n.sign() == Sign::Minus { -1 } else { 1 };
    let (mut words, mut held, mut count) = (n.iter_u32_digits(), 0_u64, 0);
    std::iter::repeat_with(move || {
        if count < BITS {
            (held, count) = (held | u64::from(words.next().unwrap_or(0)) << count, count + 32);
        }
        let limb = held as i32 & ((1 << BITS) - 1);
        (held, count) = (held >> BITS, count - BITS);
        sign * limb
    })
}

/// Eight numbers. `limbs[i]` weighs R^(`low` + i).
#[derive(Default)]
struct Numbers {
    limbs: Vec<Octet>,
    low: i64,
}

impl Numbers {
    fn from_points(points: &[&Point]) -> Self {
        let low = points.iter().map(|z| z.last_place()).min().unwrap_or(0).div_euclid(BITS);
        let top = points.iter().map(|z| z.magnitude() + 1).max().unwrap_or(0).div_euclid(BITS);
        let mut limbs = vec![ZERO; (top + 1 - low) as usize];
        for (lane, z) in points.iter().enumerate() {
            for part in [RE, IM] {
                let mut carry = 0;
                for (slot, limb) in limbs.iter_mut().zip(limbs_of(&z.0[part].floor_units(BITS * low))) {
                    let sum = limb + carry;
                    carry = (sum + (1 << (BITS - 1))) >> BITS;
                    slot[part][lane] = f64::from(sum - (carry << BITS));
                }
            }
        }
        Self { limbs, low }
    }

    fn to_point(&self, lane: usize) -> Point {
        Point([RE, IM].map(|part| {
            // Two's complement. The limbs of zero on top settle the last carry.
            let mut words = vec![0_u64; (self.limbs.len() * BITS as usize) / 64 + 2];
            let (mut held, mut count, mut limbs) = (0_i128, 0, self.limbs.iter());
            for word in &mut words {
                while count < 64 {
                    held += i128::from(limbs.next().map_or(0, |limb| limb[part][lane] as i32)) << count;
                    count += BITS;
                }
                (*word, held, count) = (held as u64, held >> 64, count - 64);
            }
            Dyadic::new(words::read(&mut words), BITS * self.low)
        }))
    }
}

impl LimbPoly {
    pub fn new(ctx: &Context, poly: &GaussianPoly) -> Result<Self> {
        let len_at = |power| poly.bits_at(power).div_ceil(BITS as u64) as usize;
        let total: usize = (0..=poly.degree()).map(len_at).sum();
        ctx.reserve(super::WHAT, 8.0 * (total + poly.degree()) as f64)?;
        let (mut limbs, mut starts) = (Vec::with_capacity(total), Vec::with_capacity(poly.degree() + 2));
        for power in 0..=poly.degree() {
            ctx.pass_over(poly.bits_at(power))?;
            starts.push(limbs.len());
            let [re, im] = poly.coeff(power).map(limbs_of);
            limbs.extend(re.zip(im).take(len_at(power)).map(|(re, im)| [re as f32, im as f32]));
        }
        starts.push(limbs.len());
        Ok(Self { limbs, starts })
    }

    /// Numbers within 2^`unit` of the values at up to eight nonzero points, which are at most 2^`log` in size.
    pub fn values(&self, ctx: &Context, points: &[&Point], log: f64, unit: i64) -> Result<Vec<Point>> {
        let least = (unit - ceil_log2(self.starts.len()) - 31) as f64;
        let values = horner(ctx, self, &Numbers::from_points(points), log, least)?;
        Ok((0..points.len()).map(|lane| values.to_point(lane)).collect())
    }
}

/// Adds a carry to a column, and splits it into a limb and the next carry.
#[inline(always)]
fn settle<V: Lanes>(column: Complex<V>, carry: &mut Complex<V>) -> Octet {
    let (sum, down, rounder) = (column.plus(*carry), V::splat(pow2(-BITS)), V::splat(ROUNDER));
    *carry =
        Complex { re: sum.re.mul_add(down, rounder) - rounder, im: sum.im.mul_add(down, rounder) - rounder };
    let up = V::splat(-pow2(BITS));
    [carry.re.mul_add(up, sum.re).to_array(), carry.im.mul_add(up, sum.im).to_array()]
}

kernel! {
    fn horner(ctx: &'a Context, poly: &'a LimbPoly, z: &'a Numbers, log: f64, least: f64) -> Result<Numbers> {
        let (mut value, mut next) = (Numbers::default(), Numbers::default());
        let point_len = z.limbs.len() as i64;
        for (power, &[start, end]) in poly.starts.array_windows().enumerate().rev() {
            let (coeff, len) = (&poly.limbs[start..end], value.limbs.len() as i64);
            ctx.pass_over((len * point_len * 64) as u64)?;
            // The columns of the product, and those of the coefficient, where there are any.
            let first = value.low + z.low;
            let (mut low, mut high) = if len > 0 { (first, first + len + point_len - 1) } else { (i64::MAX, i64::MIN) };
            if !coeff.is_empty() {
                (low, high) = (low.min(0), high.max(coeff.len() as i64));
            }
            next.low = low.max(((least - power as f64 * log) / BITS as f64).floor() as i64);
            next.limbs.clear();
            let mut carry = Complex::<V>::splat([0.0; 2]);
            for column in next.low..high {
                if column & 0xfff == 0xfff {
                    ctx.check()?;
                }
                let own = coeff.get(column as usize).map_or([0.0; 2], |&[re, im]| [f64::from(re), f64::from(im)]);
                let mut sum = Complex::splat(own);
                let place = column - first;
                if (0..len + point_len - 1).contains(&place) && len > 0 {
                    let (from, to) = ((place + 1 - len).max(0), point_len.min(place + 1));
                    let factors = &value.limbs[(place + 1 - to) as usize..(place + 1 - from) as usize];
                    // Four sums, so that no product waits for another.
                    let (mut falling, mut cross) = (V::splat(0.0), V::splat(0.0));
                    for (&a, &b) in z.limbs[from as usize..to as usize].iter().zip(factors.iter().rev()) {
                        let (a, b) = (Complex::<V>::load(a), Complex::<V>::load(b));
                        sum = Complex { re: a.re.mul_add(b.re, sum.re), im: a.re.mul_add(b.im, sum.im) };
                        (falling, cross) = (a.im.mul_add(b.im, falling), a.im.mul_add(b.re, cross));
                    }
                    sum = Complex { re: sum.re - falling, im: sum.im + cross };
                }
                next.limbs.push(settle(sum, &mut carry));
            }
            let zero = V::splat(0.0);
            while carry.taxicab().greater(zero) != 0 {
                next.limbs.push(settle(Complex::splat([0.0; 2]), &mut carry));
            }
            while let Some(&top) = next.limbs.last()
                && Complex::<V>::load(top).taxicab().greater(zero) == 0
            {
                next.limbs.pop();
            }
            if next.limbs.is_empty() {
                next.low = 0;
            }
            std::mem::swap(&mut value, &mut next);
        }
        Ok(value)
    }
}
