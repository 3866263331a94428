//! The n-th root of an interval, in O(log n) products for any n.
//!
//! For any y > 0 and ρ = x/yⁿ, the root of x is y·ρ^(1/n). By concavity ρ^(1/n) ≤ 1 + (ρ − 1)/n. And it is at least
//! 1 + (ln ρ)/n ≥ 1 + (1 − 1/ρ)/n, where 1 − 1/ρ ≥ ε − 2ε² if ρ = 1 + ε ≥ 1/2. Newton's method finds a y with half
//! the bits, so that these bounds agree to all of them.

use super::enclosure::DyadicInterval;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float;

/// More steps than any precision needs. The bounds hold wherever the search stops.
const MAX_STEPS: usize = 100;

impl DyadicInterval {
    /// The positive `index`-th root to about `bits` bits, or `None` if the interval is too wide for that.
    pub fn nth_root(&self, ctx: &Context, index: u64, bits: i64) -> Result<Option<Self>> {
        if self.sign() != Some(1) {
            return Ok(None);
        }
        let (n, one) = (Dyadic::from(num_bigint::BigInt::from(index)), Dyadic::pow2(0));
        let guard = n.magnitude() + 8;
        let guess = Self::from(approximate_root(ctx, &self.hi, index, bits / 2 + 4)?);
        let Some(scale) = guess.pow(ctx, index, bits + guard)?.recip(ctx, bits + guard)? else {
            return Ok(None);
        };
        let ratio = self.mul(ctx, &scale, bits + guard)?;
        if ratio.lo < Dyadic::pow2(-1) || ratio.hi > Dyadic::pow2(1) {
            return Ok(None);
        }
        let (below, above, unit) = (&ratio.lo - &one, &ratio.hi - &one, -bits - guard);
        let below = &below - &below.product(ctx, &below)?.scaled(1);
        let above = &above.over(ctx, &n, unit)? + &Dyadic::pow2(unit);
        let factor = Self { lo: &one + &below.over(ctx, &n, unit)?, hi: &one + &above };
        guess.mul(ctx, &factor, bits).map(Some)
    }
}

/// A guess at the positive root of x, whose power agrees with x to `bits` bits.
fn approximate_root(ctx: &Context, x: &Dyadic, index: u64, bits: i64) -> Result<Dyadic> {
    let (n, one) = (Dyadic::from(num_bigint::BigInt::from(index)), Dyadic::pow2(0));
    let (mut root, mut accuracy) = (power_of_two(x.log2() / index as f64), 16);
    for _ in 0..MAX_STEPS {
        let precision = (2 * accuracy).min(bits) + 2 * n.magnitude() + 16;
        let power = DyadicInterval::from(root.clone()).pow(ctx, index, precision)?.hi;
        let ratio = x.clone().truncated(precision).over(
            ctx,
            &power,
            x.magnitude() - power.magnitude() - precision,
        )?;
        let (factor, correct) = if (0..=1).contains(&ratio.magnitude()) {
            let excess = &ratio - &one;
            (&one + &excess.over(ctx, &n, -precision)?, (-excess.magnitude()).min(2 * accuracy))
        } else {
            (power_of_two(ratio.log2() / index as f64), 0)
        };
        root = root.times(ctx, &factor, precision)?;
        accuracy = (2 * correct - 2).min(2 * accuracy).max(16);
        if accuracy >= bits && 2 * correct - 2 >= bits {
            break;
        }
    }
    Ok(root)
}

/// About 2ˣ. A result near 1 keeps its distance from 1.
fn power_of_two(x: f64) -> Dyadic {
    if x.abs() < float::pow2(-20) {
        return &Dyadic::pow2(0) + &Dyadic::from_f64(x * std::f64::consts::LN_2);
    }
    Dyadic::from_f64(float::exp2(x - x.floor())).scaled(x.floor() as i64)
}
