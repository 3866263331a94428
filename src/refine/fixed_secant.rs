//! The first 64 bits of a root whose polynomial cancels too much for doubles: the secant method with Brent's
//! safeguard (1973), on points of one word.
//!
//! Values come from Horner's rule in fixed point, whose length grows until their signs are certain. At degree n
//! with L limbs, a value costs n·L word products.

use num_traits::ToPrimitive;

use super::{Hint, Root};
use crate::arith::dyadic::Dyadic;
use crate::bigint::words;
use crate::context::Context;
use crate::error::Result;
use crate::float::{ceil_log2, exponent, pow2};
use crate::poly::IntPoly;

/// The most limbs in all the coefficients together. Beyond it `quadratic` is quicker, since it skips small
/// terms.
const MOST_LIMBS: usize = 1 << 16;

/// The coefficients of P(±2^scale·y) in fixed point, in two's complement with `len` limbs. Each is within one
/// *unit*, the weight of the last bit.
struct FixedCoeffs {
    limbs: Vec<u64>,
    len: usize,
}

/// About `mantissa`·2^(64·`limb`) units.
#[derive(Clone, Copy)]
struct ScaledValue {
    mantissa: f64,
    limb: i64,
}

impl FixedCoeffs {
    fn new(poly: &IntPoly, scale: i64, negative: bool, len: usize) -> Self {
        let top = poly.terms().map(|(i, c)| c.bits() as i64 + scale * i as i64).max().unwrap_or(0);
        // The moduli of all the coefficients sum to less than the sign bit, so no partial sum overflows.
        let unit = top + ceil_log2(poly.degree() + 1) + 1 - 64 * len as i64;
        let mut limbs = vec![0; len * (poly.degree() + 1)];
        for (i, c) in poly.terms() {
            let limbs = &mut limbs[i * len..][..len];
            words::write(c, scale * i as i64 - unit, limbs);
            if negative && i % 2 == 1 {
                words::negate(limbs);
            }
        }
        Self { limbs, len }
    }

    /// The value at `y`/2⁶⁴, to within two units a term: one for the coefficient and one for the product.
    fn value(&self, y: u64, scratch: &mut Vec<u64>) -> ScaledValue {
        // Short sums stay in registers.
        match self.len {
            3 => self.value_in(y, &mut [0; 3]),
            4 => self.value_in(y, &mut [0; 4]),
            len => {
                scratch.clear();
                scratch.resize(len, 0);
                self.value_in(y, scratch)
            }
        }
    }

    #[inline(always)]
    fn value_in(&self, y: u64, sum: &mut [u64]) -> ScaledValue {
        let last = sum.len() - 1;
        for c in self.limbs.rchunks_exact(sum.len()) {
            // As an unsigned number a negative sum is too large by 2^(64·len), and its product by y times that.
            let excess = y & (sum[last] as i64 >> 63) as u64;
            let (mut high, mut carry) = (sum[0].carrying_mul(y, 0).1, false);
            for k in 0..last {
                let low;
                (low, high) = sum[k + 1].carrying_mul(y, high);
                (sum[k], carry) = low.carrying_add(c[k], carry);
            }
            sum[last] = high.wrapping_sub(excess).carrying_add(c[last], carry).0;
        }
        let (mut limb, mut pair) = (1, [sum[0], sum[1]]);
        for k in 2..=last {
            if sum[k] != (sum[k - 1] as i64 >> 63) as u64 {
                (limb, pair) = (k, [sum[k - 1], sum[k]]);
            }
        }
        // The lower limb is read as signed, so that the two parts cannot cancel.
        let (high, low) = (pair[1] as i64 as f64 + (pair[0] >> 63) as f64, pair[0] as i64 as f64);
        ScaledValue { mantissa: high * pow2(64) + low, limb: limb as i64 - 1 }
    }
}

impl Root {
    /// Narrows the bracket to a width of about 2⁻⁶³ times its far end. Does nothing unless the ends have one
    /// sign, and exponents that differ by at most 4.
    pub fn narrow_in_words(&mut self, ctx: &Context) -> Result<()> {
        let (lo, hi) = (&self.bracket.lo, &self.bracket.hi);
        let negative = hi.sign() < 0;
        let (near, far) = if negative { (hi.abs(), lo.abs()) } else { (lo.clone(), hi.clone()) };
        let scale = far.magnitude();
        if lo.sign() * hi.sign() <= 0 || scale - near.magnitude() > 4 || scale.abs() > 1 << 30 {
            return Ok(());
        }
        if let Hint::Affine(_) = self.hint {
            return self.narrow(ctx, scale - 63);
        }
        let grid = |end: &Dyadic| end.floor_units(scale - 64).to_u64().unwrap_or(u64::MAX);
        // Every grid point strictly between these two is strictly inside the bracket.
        let ends = [grid(&near), grid(&far)];
        let rises = (self.bracket.sign_lo < 0) != negative;
        let mut search = SecantSearch { ends, rises };
        let mut len = 3;
        while search.ends[1] - search.ends[0] > 2
            && len * (self.poly.degree() + 1) <= MOST_LIMBS.min(ctx.spare_memory() as usize / 16)
        {
            ctx.check()?;
            let coeffs = FixedCoeffs::new(&self.poly, scale, negative, len);
            len += search.run(ctx, &coeffs, 4.0 * (self.poly.degree() + 1) as f64)?;
        }
        for (side, y) in search.ends.into_iter().enumerate().filter(|&(side, y)| y != ends[side]) {
            let x = Dyadic::new(y.into(), scale - 64);
            *if (side == 1) != negative { &mut self.bracket.hi } else { &mut self.bracket.lo } =
                if negative { -x } else { x };
        }
        Ok(())
    }
}

/// The bracket, in multiples of 2^(scale − 64). An end moves only to a point where the sign is certain.
struct SecantSearch {
    ends: [u64; 2],
    rises: bool,
}

impl SecantSearch {
    /// Narrows the ends to a distance of 2 and returns 0, or else returns how many more limbs to try. A value
    /// of more than `error` units has a certain sign.
    fn run(&mut self, ctx: &Context, coeffs: &FixedCoeffs, error: f64) -> Result<usize> {
        let mut sum = Vec::new();
        let is_certain = |value: ScaledValue| value.limb > 0 || value.mantissa.abs() > error;
        let [mut older, mut newer] = self.ends.map(|y| (y, coeffs.value(y, &mut sum)));
        let bits =
            |value: ScaledValue| 64.0 * value.limb as f64 + exponent(value.mantissa / error).max(0) as f64;
        let (spare, needed) =
            (bits(older.1).max(bits(newer.1)), f64::from((newer.0 - older.0).ilog2()) + 12.0);
        if spare < needed {
            return Ok(if spare < 2.0 { coeffs.len } else { 1 + ((needed - spare) / 64.0) as usize });
        }
        let mut steps = [u64::MAX; 2];
        while self.ends[1] - self.ends[0] > 2 {
            ctx.check()?;
            let [lo, hi] = self.ends;
            let ratio =
                older.1.mantissa / newer.1.mantissa * pow2(64 * (older.1.limb - newer.1.limb).clamp(-8, 8));
            let step =
                older.0.abs_diff(newer.0) as f64 / (1.0 - ratio) * if older.0 > newer.0 { 1.0 } else { -1.0 };
            let secant = newer.0.saturating_add_signed(step as i64);
            // Brent's safeguard: a secant step must be under half the step before last.
            let is_trusted = (lo..=hi).contains(&secant) && step.abs() < steps[0] as f64 / 2.0;
            let y = if is_trusted { secant.clamp(lo + 1, hi - 1) } else { lo.midpoint(hi) };
            steps = if is_trusted { [steps[1], y.abs_diff(newer.0)] } else { [hi - lo; 2] };
            (older, newer) = (newer, (y, coeffs.value(y, &mut sum)));
            if is_certain(newer.1) {
                self.cut(newer);
                continue;
            }
            for beside in [y - 1, y + 1] {
                if self.ends[0] < beside && beside < self.ends[1] {
                    let value = coeffs.value(beside, &mut sum);
                    if !is_certain(value) {
                        return Ok(1 + coeffs.len / 2);
                    }
                    self.cut((beside, value));
                }
            }
        }
        Ok(0)
    }

    fn cut(&mut self, (y, value): (u64, ScaledValue)) {
        self.ends[usize::from((value.mantissa > 0.0) == self.rises)] = y;
    }
}
