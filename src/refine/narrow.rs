//! Narrowing a bracket: by secants, each proved by a sign change (Abbott's quadratic refinement), until a
//! bound on the curvature proves Newton steps outright.

use super::Root;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// Fewer bits than this are not worth a derivative.
const LEAST_NEWTON_GAIN: i64 = 48;
/// The bits by which a Newton step falls short of doubling.
const NEWTON_LOSS: i64 = 8;

/// The state of the secant steps.
struct Secant {
    /// The values at the two ends, to about `gain` bits of the greater.
    values: [Dyadic; 2],
    /// The bits that the next step tries to gain.
    gain: i64,
}

impl Root {
    /// Narrows the bracket to a width under 2^`unit`.
    pub fn narrow(&mut self, ctx: &Context, unit: i64) -> Result<()> {
        if self.width_bits() <= unit {
            return Ok(());
        }
        ctx.reserve_number("so narrow an interval", (self.width_bits() - unit) as f64)?;
        let first_gain = if self.tighten(ctx)? { 32 } else { 2 };
        let (mut secant, mut derivative, mut slope) = (None, None, None);
        while self.width_bits() > unit {
            ctx.check()?;
            if self.width_bits() - unit >= LEAST_NEWTON_GAIN && self.narrowness() >= LEAST_NEWTON_GAIN / 2 {
                let derivative = derivative.get_or_insert_with(|| self.poly.derivative());
                if self.newton(ctx, derivative, slope, unit)? {
                    secant = None;
                    continue;
                }
            }
            let state = match &mut secant {
                Some(state) => state,
                None => {
                    let value = |end| self.poly.value_at(ctx, end, None, first_gain + 4);
                    secant.insert(Secant {
                        values: [value(&self.bracket.lo)?, value(&self.bracket.hi)?],
                        gain: first_gain,
                    })
                }
            };
            slope = Some(self.secant_step(ctx, state, unit)?);
        }
        Ok(())
    }

    /// Narrows the bracket to a single point, or to a width under 2^−`bits` times each of its ends.
    pub fn narrow_relative(&mut self, ctx: &Context, bits: i64) -> Result<()> {
        self.compare(ctx, &Dyadic::ZERO)?;
        if self.narrowness() < -2 {
            self.tighten_in_doubles();
        }
        while !self.bracket.is_point() {
            let ends = [self.bracket.lo.magnitude(), self.bracket.hi.magnitude()];
            let (near, far) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
            if far - near <= 2 {
                return self.narrow(ctx, near - bits - 1);
            }
            // Bisect the exponent. From an end at 0, go down by ever larger steps.
            let power = ((near + far) >> 1).max(far - far.abs() - 4);
            let sign = (self.bracket.lo.sign() + self.bracket.hi.sign()).signum();
            self.compare(ctx, &Dyadic::small(sign.into(), power))?;
        }
        Ok(())
    }

    /// Takes a wide bracket to about a word of bits by the quickest means. Returns whether it did.
    fn tighten(&mut self, ctx: &Context) -> Result<bool> {
        if self.narrowness() >= 52 {
            return Ok(false);
        }
        if !self.tighten_in_doubles() {
            self.narrow_in_words(ctx)?;
        }
        Ok(self.narrowness() >= 52)
    }

    fn width_bits(&self) -> i64 {
        self.bracket.width().magnitude()
    }

    /// About how many leading bits the ends share.
    fn narrowness(&self) -> i64 {
        self.bracket.lo.magnitude().min(self.bracket.hi.magnitude()) - self.width_bits()
    }

    /// Takes Newton steps toward `unit` for as long as they are proved. Returns whether it took any.
    ///
    /// With |P″| < 2^`curvature` on the bracket, the root is at x + h where |h| < 2^`width` and
    /// |P(x) + P′(x)·h| < 2^(`curvature` − 1 + 2·`width`). That and the errors of the two values are each at
    /// most 2^`error`, so h differs from the computed step by under 2^(`error` + 2)/|P′|.
    fn newton(&mut self, ctx: &Context, derivative: &IntPoly, slope: Option<i64>, unit: i64) -> Result<bool> {
        let curvature = self.poly.derivative_bound(&self.bracket.lo.abs().max(self.bracket.hi.abs()), 2);
        let mut slope = match slope {
            Some(slope) => slope,
            // A slope that this does not show is too small to be of use.
            None => {
                let least = curvature + self.width_bits();
                derivative.approximate(ctx, &self.bracket.lo, least)?.magnitude().max(least)
            }
        };
        let mut stepped = false;
        loop {
            let width = self.width_bits();
            // A bracket's quality is the number of bits by which it is narrower than P′/P″.
            let most = 2 * (slope - curvature - width) - NEWTON_LOSS;
            if width <= unit || most < 3 * NEWTON_LOSS {
                return Ok(stepped);
            }
            let mut quality = slope - curvature - unit;
            while quality > most {
                quality = (quality + NEWTON_LOSS + 3) / 2;
            }
            let error = (2 * slope - curvature - quality.max(slope - curvature - width + 2) - 7)
                .max(curvature - 1 + 2 * width);
            let x = self.bracket.lo.midpoint(&self.bracket.hi).floor_to(width - 3);
            let divisor = derivative.approximate(ctx, &x, error - width)?;
            let radius = error + 3 - divisor.magnitude();
            if radius + 3 >= width {
                return Ok(stepped);
            }
            let next = &x - &self.poly.approximate(ctx, &x, error)?.over(ctx, &divisor, radius)?;
            let reach = Dyadic::pow2(radius + 1);
            self.bracket.meet(&next - &reach, &next + &reach);
            (slope, stepped) = (divisor.magnitude(), true);
        }
    }

    /// Tries the two points of a grid around the secant's root, and bisects where the gain is small. Returns
    /// about log₂ of the slope.
    fn secant_step(&mut self, ctx: &Context, state: &mut Secant, unit: i64) -> Result<i64> {
        let (width, width_bits) = (self.bracket.width(), self.width_bits());
        let rise = state.values[0].magnitude().max(state.values[1].magnitude());
        let slope = rise - width_bits;
        let gain = state.gain.min(width_bits - unit).max(2);
        let grid = width_bits - gain - 1;
        let bits = if grid < unit { 0 } else { (2 * gain).min(grid - unit + 1) + 4 };

        let [at_lo, at_hi] = state.values.each_ref().map(|value| value.abs().ceil_to(rise - gain - 8));
        let share = (&at_lo * &width.truncated(gain + 8)).over(ctx, &(&at_lo + &at_hi), grid - 2)?;
        let step = Dyadic::pow2(grid);
        let mut x = (&(&self.bracket.lo + &share) + &Dyadic::pow2(grid - 1)).floor_to(grid);
        for _ in 0..2 {
            if self.bracket.lo < x && x < self.bracket.hi {
                self.probe(ctx, state, &x, slope + grid - 2, bits)?;
            }
            x = if x <= self.bracket.lo { &x + &step } else { &x - &step };
        }
        if self.width_bits() <= grid + 1 {
            state.gain = 2 * gain;
        } else {
            state.gain = gain / 2;
            if gain <= 4 {
                let middle = self.bracket.lo.midpoint(&self.bracket.hi).floor_to(self.width_bits() - 4);
                self.probe(ctx, state, &middle, rise - 8, 8)?;
            }
        }
        Ok(slope)
    }

    /// Cuts the bracket at a point inside, and keeps the value there.
    fn probe(&mut self, ctx: &Context, state: &mut Secant, x: &Dyadic, size: i64, bits: i64) -> Result<()> {
        let value = self.poly.value_at(ctx, x, Some(size - bits), 2)?;
        let end = usize::from(self.bracket.cut(x.clone(), value.sign()).is_lt());
        state.values[end] = value;
        Ok(())
    }
}
