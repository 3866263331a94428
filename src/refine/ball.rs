//! Midpoint-radius intervals whose midpoint is the sum of two doubles: their rounding, their ends and their
//! d-th roots.

use crate::arith::dyadic::Dyadic;
use crate::float::{self, U, pow2, two_product, two_sum};
use crate::simd::kernel;

/// The interval (`high` + `low` ± `radius`)·2^`scale`, which is positive.
#[derive(Clone, Copy)]
pub(super) struct DoubleDoubleBall {
    pub high: f64,
    pub low: f64,
    pub radius: f64,
    pub scale: i64,
}

impl DoubleDoubleBall {
    /// The double to which all of it rounds, if there is one and it is far from overflow and underflow.
    #[inline]
    pub fn nearest(self) -> Option<f64> {
        let Self { high, low, radius, scale } = self;
        // The radius is widened by more than the rounding of the inner sums.
        let radius = 1.01 * radius + 2.0 * U * low.abs();
        let nearest = high + (low - radius);
        let in_range = scale.abs() <= 1000 && (float::exponent(high) + scale).abs() <= 1000;
        (in_range && nearest == high + (low + radius)).then(|| nearest * pow2(scale))
    }

    /// Ends of up to `bits` ≤ 110 bits, with the ball strictly between them.
    ///
    /// The radius is under two units of [`Self::in_units`], and each of the two parts is rounded down by under
    /// one.
    #[inline]
    pub fn ends(self, bits: i64) -> [Dyadic; 2] {
        let (centre, unit) = self.in_units(bits);
        [-4, 4].map(|reach| Dyadic::from_i128(centre + reach, unit))
    }

    #[inline]
    fn in_units(self, bits: i64) -> (i128, i64) {
        let unit = float::exponent(self.radius).max(float::exponent(self.high) + 2 - bits);
        let cut = |part: f64| {
            let (mantissa, exponent) = float::decode(part);
            i128::from(mantissa) << (exponent - unit).max(0) >> (unit - exponent).clamp(0, 64)
        };
        (cut(self.high) + cut(self.low), unit + self.scale)
    }

    /// A ball that holds the `d`-th root of every number in this one.
    ///
    /// A product of two double-doubles has a relative error under 9U², so the power xᵈ of the guess x has one
    /// under 10dU². If y = xᵈ(1 + q) with |q| < 2⁻²⁰, the root of y is within x·q²/d of x(1 + q/d), and its
    /// derivative with respect to q is under 1.01x/d.
    #[inline(always)]
    pub fn root(self, d: usize) -> Option<Self> {
        if d == 1 {
            return Some(self);
        }
        let size = float::exponent(self.high);
        let scale = (size + self.scale + d as i64 / 2).div_euclid(d as i64);
        let shift = self.scale - scale * d as i64;
        if size.abs().max(shift.abs()) > 400 {
            return None;
        }
        let [y, y_low, radius] = [self.high, self.low, self.radius].map(|part| part * pow2(shift));
        let x = if d == 2 { y.sqrt() } else { float::exp2(float::log2(y) / d as f64) };
        let mut power = (x, 0.0);
        for bit in (0..d.ilog2()).rev() {
            power = product(power, power);
            if d >> bit & 1 == 1 {
                power = product(power, (x, 0.0));
            }
        }
        let q = ((y - power.0) + (y_low - power.1)) / power.0;
        let rounding = 8.0 * U * (q.abs() + y_low.abs() / y + 2.0 * d as f64 * U);
        let radius = 1.02 * x * (radius / y + q * q + rounding) / d as f64;
        (q.abs() < pow2(-20) && self.radius < pow2(-20) * self.high).then_some(Self {
            high: x,
            low: x * q / d as f64,
            radius,
            scale,
        })
    }
}

kernel! {
    /// [`DoubleDoubleBall::root`], for a caller outside a kernel.
    pub(super) fn nth_root(ball: DoubleDoubleBall, d: usize) -> Option<DoubleDoubleBall> {
        ball.root(d)
    }
}

#[inline(always)]
fn product(a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    let (high, error) = two_product(a.0, b.0);
    two_sum(high, a.0.mul_add(b.1, a.1.mul_add(b.0, error)))
}

/// A point within 2^−`bits` of the `d`-th root of a positive `y`, relatively, if doubles can give one.
pub(crate) fn root_in_doubles(y: &Dyadic, d: usize, bits: i64) -> Option<Dyadic> {
    let [high, low] = float::split_in_two(y.mantissa()).0;
    let root = nth_root(DoubleDoubleBall { high, low, radius: pow2(-104), scale: y.magnitude() }, d)?;
    // As in `ends`, the root is within four units of x.
    let (x, unit) = root.in_units((bits + 6).min(110));
    (i64::from(x.max(1).ilog2()) >= bits + 3).then(|| Dyadic::from_i128(x, unit))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Context;

    #[test]
    fn ends_lie_strictly_outside() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..1000 {
            let [low, radius] = [-0.5, 1.0].map(|offset| (rng.f64() + offset) * pow2(-rng.i64(40..120)));
            let ball = DoubleDoubleBall { high: 1.0 + rng.f64(), low, radius, scale: 0 };
            let [lo, hi] = ball.ends(rng.i64(20..=110));
            let [high, low, radius] = [ball.high, low, radius].map(Dyadic::from_f64);
            assert!(lo < &(&high + &low) - &radius && &(&high + &low) + &radius < hi);
        }
    }

    #[test]
    fn roots_are_enclosed() {
        let (ctx, mut rng) = (Context::new(), fastrand::Rng::with_seed(1));
        for _ in 0..1000 {
            let (d, high, scale) = (rng.usize(2..20), 1.0 + rng.f64(), rng.i64(-99..99));
            let root = DoubleDoubleBall { high, low: 0.0, radius: 0.0, scale }.root(d).unwrap();
            let centre = &Dyadic::from_f64(root.high) + &Dyadic::from_f64(root.low);
            let [lo, hi] = [-root.radius, root.radius].map(|offset| {
                (&centre + &Dyadic::from_f64(offset)).scaled(root.scale).power(&ctx, d, 1 << 20).unwrap()
            });
            assert!((lo..=hi).contains(&Dyadic::from_f64(high).scaled(scale)));
        }
    }
}
