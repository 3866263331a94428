//! Narrowing a bracket to any precision: quadratic interval refinement (Abbott, 2006), then Newton's method.
//!
//! Abbott's method guesses by a secant, and proves the guess by a sign change. Each success doubles the bits
//! that the next step tries to gain. Once [`newton`] can prove its steps outright, they take over, with a
//! precision that doubles too. So b bits cost a few evaluations at b bits, plus those that cancel.

use super::{Bracket, Hint, Root, newton};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::poly::eval::horner::Horner;

/// Newton's method needs the derivative, which is not worth computing to gain fewer bits than this.
const LEAST_NEWTON_GAIN: i64 = 48;

/// The state of the secant steps.
struct SecantState {
    /// The values at the two ends, to about `gain` bits of the greater.
    values: [Dyadic; 2],
    /// The bits that the next step tries to gain.
    gain: i64,
}

impl Root {
    /// Narrows the bracket to a width under 2^`unit`.
    pub fn narrow(&mut self, ctx: &Context, unit: i64) -> Result<()> {
        let width = self.bracket.width_bits();
        if width <= unit || self.bracket.is_point() {
            return Ok(());
        }
        ctx.reserve_number("so narrow an interval", width as f64 - unit as f64)?;
        if let Hint::Affine(image) = &self.hint {
            return image.narrow(ctx, &mut self.bracket, unit);
        }
        let sizes = [&self.bracket.lo, &self.bracket.hi].map(Dyadic::magnitude);
        let is_wide = sizes[0].min(sizes[1]) - width < 52;
        if is_wide
            && sizes[0] - unit > 64
            && let Some(whole) = self.integer_root([&self.bracket.lo, &self.bracket.hi].map(Dyadic::to_f64))
        {
            self.bracket = Bracket::point(Dyadic::from_f64(whole));
            return Ok(());
        }
        ctx.reserve("a root in doubles", 16.0 * self.poly.degree() as f64)?;
        // Ends of one word need no allocation.
        if is_wide && !self.tighten_in_doubles((sizes[0].max(sizes[1]) - unit + 8).max(64)) {
            self.narrow_in_words(ctx)?;
        }
        if self.bracket.width_bits() <= unit || self.find_short_root(ctx)? {
            return Ok(());
        }
        let shared_bits = self.bracket.shared_bits();
        let first_gain = if is_wide && shared_bits >= 52 { shared_bits - 12 } else { 2 };
        let ends = (width as f64 - unit as f64) / 4.0 + self.bracket.bytes();
        let _held = ctx.hold("so narrow an interval", 2.0 * (self.poly.bytes() + ends))?;
        let may_step = self.bracket.width_bits() - unit >= LEAST_NEWTON_GAIN;
        let mut steps =
            Refinement { ctx, values: Horner::new(ctx, &self.poly)?, bracket: &mut self.bracket, unit };
        let (mut secant, mut slope) = (None, None);
        while !steps.bracket.is_point() && steps.bracket.width_bits() > unit {
            ctx.check()?;
            if may_step && newton::narrow(ctx, &mut steps.values, steps.bracket, unit, slope)? {
                secant = None;
                continue;
            }
            let state = match &mut secant {
                Some(state) => state,
                None => {
                    let mut value = |end| steps.values.relative(ctx, end, None, first_gain + 4);
                    let values = [value(&steps.bracket.lo)?, value(&steps.bracket.hi)?];
                    secant.insert(SecantState { values, gain: first_gain })
                }
            };
            slope = Some(steps.secant(state)?);
        }
        Ok(())
    }

    /// Narrows the bracket to a single point, or to a width under 2^−`bits` times each of its ends.
    pub fn narrow_relative(&mut self, ctx: &Context, bits: i64) -> Result<()> {
        self.compare(ctx, &Dyadic::ZERO)?;
        if self.bracket.shared_bits() < -2 {
            self.tighten_in_doubles(bits + 10);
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
}

impl Bracket {
    /// The width's [magnitude](Dyadic::magnitude).
    pub(super) fn width_bits(&self) -> i64 {
        self.width().magnitude()
    }

    /// About how many leading bits the ends share.
    fn shared_bits(&self) -> i64 {
        self.lo.magnitude().min(self.hi.magnitude()) - self.width_bits()
    }
}

/// A bracket that is being narrowed to a width under 2^`unit`.
struct Refinement<'a> {
    ctx: &'a Context,
    values: Horner<'a>,
    bracket: &'a mut Bracket,
    unit: i64,
}

impl Refinement<'_> {
    /// One step of Abbott's method. It tries the two grid points around the secant's root, and also bisects if
    /// that fails at a small gain. Returns about log₂|P′|.
    fn secant(&mut self, state: &mut SecantState) -> Result<i64> {
        let (ctx, unit, width) = (self.ctx, self.unit, self.bracket.width());
        let width_bits = width.magnitude();
        let rise = state.values[0].magnitude().max(state.values[1].magnitude());
        let slope = rise - width_bits;
        let gain = state.gain.min(width_bits - unit).max(2);
        let grid = width_bits - gain - 1;
        let bits = if grid < unit { 0 } else { (2 * gain).min(grid - unit + 1) + 4 };

        let [at_lo, at_hi] = state.values.each_ref().map(|value| value.abs().ceil_to(rise - gain - 8));
        let share = at_lo.times(ctx, &width.truncated(gain + 8), 2 * gain + 32)?.over(
            ctx,
            &(&at_lo + &at_hi),
            grid - 2,
        )?;
        let step = Dyadic::pow2(grid);
        let mut x = (&(&self.bracket.lo + &share) + &Dyadic::pow2(grid - 1)).floor_to(grid);
        for _ in 0..2 {
            if self.bracket.lo < x && x < self.bracket.hi {
                x = self.probe(state, x, grid, slope + grid - 2, bits)?;
            }
            x = if x <= self.bracket.lo { &x + &step } else { &x - &step };
        }
        if self.bracket.width_bits() <= grid + 1 {
            state.gain = 2 * gain;
        } else {
            state.gain = gain / 2;
            if gain <= 4 {
                let middle =
                    self.bracket.lo.midpoint(&self.bracket.hi).floor_to(self.bracket.width_bits() - 4);
                self.probe(state, middle, grid, rise - 8, 8)?;
            }
        }
        Ok(slope)
    }

    /// Cuts the bracket at the inner point `x`, or within 2^`grid`/16 of it, and returns the point used. The
    /// value there, expected to be about 2^`size`, is stored to about `bits` bits.
    fn probe(
        &mut self,
        state: &mut SecantState,
        mut x: Dyadic,
        grid: i64,
        size: i64,
        bits: i64,
    ) -> Result<Dyadic> {
        let (ctx, unit) = (self.ctx, size - bits - 10);
        let mut value = self.values.absolute(ctx, &x, unit)?;
        if value.magnitude() <= unit + 3 && !x.is_zero() {
            if self.values.poly.vanishes_at_dyadic(ctx, &x)? {
                value = Dyadic::ZERO;
            } else {
                // The root may be extremely close to a point with few bits, so the sign is taken a little way
                // off.
                let inward = if x < self.bracket.lo.midpoint(&self.bracket.hi) { 1 } else { -1 };
                x = &x + &Dyadic::small(inward, grid.min(self.bracket.width_bits()) - 4);
                value = self.values.relative(ctx, &x, Some(size - bits - 16), 2)?;
            }
        }
        let end = usize::from(self.bracket.cut(x.clone(), value.sign()).is_lt());
        state.values[end] = value;
        Ok(x)
    }
}
