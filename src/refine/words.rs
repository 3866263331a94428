//! The first 64 bits of a root whose polynomial cancels too much for doubles: secants on points of one
//! word, with Horner's rule in fixed point.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::Root;
use crate::arith::dyadic::Dyadic;
use crate::bigint::words;
use crate::context::Context;
use crate::error::Result;
use crate::float::{ROUNDER, ceil_log2, exponent, pow2};
use crate::poly::IntPoly;

/// The most limbs in a table. Longer work gains more from skipping small terms.
const MOST_LIMBS: usize = 1 << 16;

/// The coefficients of P(±2^scale·y), each within one unit, in two's complement with `len` limbs.
struct Table {
    limbs: Vec<u64>,
    len: usize,
}

/// About `mantissa`·2^(64·`limb`) units.
#[derive(Clone, Copy)]
struct Value {
    mantissa: f64,
    limb: i64,
}

impl Table {
    fn new(poly: &IntPoly, scale: i64, negative: bool, len: usize) -> Self {
        let top = poly.terms().map(|(i, c)| c.bits() as i64 + scale * i as i64).max().unwrap_or(0);
        // The sum of all sizes leaves the sign bit free.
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
    fn value(&self, y: u64, scratch: &mut Vec<u64>) -> Value {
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
    fn value_in(&self, y: u64, sum: &mut [u64]) -> Value {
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
        Value { mantissa: high * pow2(64) + low, limb: limb as i64 - 1 }
    }
}

impl Root {
    /// The root, if it is the whole number nearest the middle of the rounded ends, and two words can show that.
    #[inline]
    pub(super) fn whole_root(&self, [lo, hi]: [f64; 2]) -> Option<f64> {
        /// Higher powers of 2 do not fit.
        const MOST_DEGREE: usize = 126;
        // Rounding keeps order, so this is in the bracket.
        let x = Some((0.5 * (lo + hi) + ROUNDER) - ROUNDER).filter(|&x| lo < x && x < hi && hi - lo < 2.0)?;
        let whole = i128::from(x as i64);
        let step = |sum: i128, c: &BigInt| sum.checked_mul(whole)?.checked_add(c.to_i128()?);
        let may_divide =
            self.poly.coeff(0).to_i64().is_none_or(|constant| constant.checked_rem(x as i64) == Some(0));
        let is_short = x.abs() < pow2(50) && self.poly.degree() <= MOST_DEGREE;
        (is_short && may_divide && self.poly.coeffs().iter().rev().try_fold(0, step)? == 0).then_some(x)
    }

    /// Narrows the bracket to about 2⁻⁶³ of its far end, if it is on one side of 0 and within four octaves.
    pub fn narrow_in_words(&mut self, ctx: &Context) -> Result<()> {
        let (lo, hi) = (&self.bracket.lo, &self.bracket.hi);
        let negative = hi.sign() < 0;
        let (near, far) = if negative { (hi.abs(), lo.abs()) } else { (lo.clone(), hi.clone()) };
        let scale = far.magnitude();
        if lo.sign() * hi.sign() <= 0 || scale - near.magnitude() > 4 || scale.abs() > 1 << 30 {
            return Ok(());
        }
        let grid = |end: &Dyadic| end.floor_units(scale - 64).to_u64().unwrap_or(u64::MAX);
        // Every point after the first of these and before the second is strictly inside the bracket.
        let ends = [grid(&near), grid(&far)];
        let rises = (self.bracket.sign_lo < 0) != negative;
        let mut search = Search { ends, rises };
        let mut len = 3;
        while search.ends[1] - search.ends[0] > 2
            && len * (self.poly.degree() + 1) <= MOST_LIMBS.min(ctx.spare_memory() as usize / 16)
        {
            ctx.check()?;
            let table = Table::new(&self.poly, scale, negative, len);
            len += search.run(ctx, &table, 4.0 * (self.poly.degree() + 1) as f64)?;
        }
        for (side, y) in search.ends.into_iter().enumerate().filter(|&(side, y)| y != ends[side]) {
            let x = Dyadic::new(y.into(), scale - 64);
            *if (side == 1) != negative { &mut self.bracket.hi } else { &mut self.bracket.lo } =
                if negative { -x } else { x };
        }
        Ok(())
    }
}

/// Ends that move only to points of certain sign.
struct Search {
    ends: [u64; 2],
    rises: bool,
}

impl Search {
    /// Narrows the ends to two steps, or else returns how many more limbs to try. Values above `noise`
    /// have a certain sign.
    fn run(&mut self, ctx: &Context, table: &Table, noise: f64) -> Result<usize> {
        let mut sum = Vec::new();
        let is_certain = |value: Value| value.limb > 0 || value.mantissa.abs() > noise;
        let [mut older, mut newer] = self.ends.map(|y| (y, table.value(y, &mut sum)));
        let bits = |value: Value| 64.0 * value.limb as f64 + exponent(value.mantissa / noise).max(0) as f64;
        let (spare, needed) =
            (bits(older.1).max(bits(newer.1)), f64::from((newer.0 - older.0).ilog2()) + 12.0);
        if spare < needed {
            return Ok(if spare < 2.0 { table.len } else { 1 + ((needed - spare) / 64.0) as usize });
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
            // Brent's safeguard: a secant must halve the step before last.
            let is_trusted = (lo..=hi).contains(&secant) && step.abs() < steps[0] as f64 / 2.0;
            let y = if is_trusted { secant.clamp(lo + 1, hi - 1) } else { lo.midpoint(hi) };
            steps = if is_trusted { [steps[1], y.abs_diff(newer.0)] } else { [hi - lo; 2] };
            (older, newer) = (newer, (y, table.value(y, &mut sum)));
            if is_certain(newer.1) {
                self.cut(newer);
                continue;
            }
            for beside in [y - 1, y + 1] {
                if self.ends[0] < beside && beside < self.ends[1] {
                    let value = table.value(beside, &mut sum);
                    if !is_certain(value) {
                        return Ok(1 + table.len / 2);
                    }
                    self.cut((beside, value));
                }
            }
        }
        Ok(0)
    }

    fn cut(&mut self, (y, value): (u64, Value)) {
        self.ends[usize::from((value.mantissa > 0.0) == self.rises)] = y;
    }
}
