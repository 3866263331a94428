//! Values and signs of an integer polynomial, with no more precision than they need.

use num_bigint::{BigInt, BigUint, Sign};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::arith::big;
use crate::arith::dyadic::Dyadic;
use crate::arith::float::ceil_log2;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// Exact values up to this many bits cost less than an estimate would.
const CHEAP_EXACT_BITS: u64 = 2048;

impl IntPoly {
    /// The sign at a dyadic point.
    pub fn sign_at(&self, ctx: &Context, x: &Dyadic) -> Result<i8> {
        Ok(self.value_at(ctx, x, None, 0)?.sign())
    }

    /// The value at `x` with a relative error under 2^−`bits`: zero only if it is exactly zero. `size` is a
    /// guess at log₂ of it.
    pub fn value_at(&self, ctx: &Context, x: &Dyadic, size: Option<i64>, bits: i64) -> Result<Dyadic> {
        let top = self.derivative_bound(x, 0);
        // A long point is likely to be that near a root.
        let mut unit = size.unwrap_or(top - 48 - x.mantissa().bits() as i64) - bits - 8;
        loop {
            let value = self.approximate(ctx, x, unit)?;
            if value.magnitude() > unit + bits + 1 || unit < self.grain(x) - 2 {
                return Ok(value);
            }
            unit = if value.magnitude() > unit + 2 {
                value.magnitude() - bits - 4
            } else {
                unit - (top - unit).max(64)
            };
        }
    }

    /// The value at `x` is a multiple of 2 to this power.
    fn grain(&self, x: &Dyadic) -> i64 {
        x.exponent().min(0).saturating_mul(self.degree() as i64).max(i64::MIN / 4)
    }

    /// A number within 2^`unit` of the value at `x`.
    pub fn approximate(&self, ctx: &Context, x: &Dyadic, unit: i64) -> Result<Dyadic> {
        if x.is_zero() || self.degree() == 0 {
            return Ok(self.coeff(0).clone().into());
        }
        let grain = self.grain(x);
        if unit >= grain - 2 {
            return self.fixed_point_value(ctx, x, unit);
        }
        Ok((&self.fixed_point_value(ctx, x, grain - 2)? + &Dyadic::pow2(grain - 1)).floor_to(grain))
    }

    /// Horner's rule over blocks of terms, each a sum of coefficients times shared powers (Paterson and
    /// Stockmeyer), so that few products are of two long numbers.
    ///
    /// The sum from power b on is held in units of 2^`least`/|x|ᵇ or less. So each of these errs by under
    /// 2^`least` in the result: a dropped term, a coefficient's dropped limbs, and two floors for a block.
    /// The powers of x in a term have lost under 2n parts in 2^(`precision` − 1), which also comes to under
    /// 2^`least`. That is 5(n + 1) times 2^`least` in all.
    fn fixed_point_value(&self, ctx: &Context, x: &Dyadic, unit: i64) -> Result<Dyadic> {
        let (log, degree_bits) = (x.log2(), ceil_log2(self.degree() + 1));
        // Beyond this the logarithms are no longer good to a fraction of a bit.
        ctx.reserve_number("a value of the polynomial", log.abs() * self.degree() as f64 / (1 << 20) as f64)?;
        let least = unit - degree_bits - 3;
        let (mut first, mut last, mut count, mut top, mut longest) = (0, 0, 0, f64::MIN, 0);
        for (power, c) in self.terms() {
            let size = c.bits() as f64 + power as f64 * log + 1.0;
            if size > least as f64 {
                (first, last) = (if count == 0 { power } else { first }, power);
                (count, top, longest) = (count + 1, top.max(size), longest.max(c.bits()));
            }
        }
        if count == 0 {
            return Ok(Dyadic::ZERO);
        }
        let precision = top as i64 - least + degree_bits + 4;
        ctx.reserve_number("a value of the polynomial", precision as f64)?;
        let size = x.abs().truncated(precision);
        let width = block_width(last - first + 1, count, longest, &size, precision);
        let powers = Powers::new(ctx, &size, width, precision)?;

        let (mut sum, mut sum_unit, mut above) = (BigInt::ZERO, 0, last);
        let mut scratch = Vec::new();
        for start in (first..last + 1).step_by(width).rev() {
            let block = &self.coeffs()[start..(start + width).min(last + 1)];
            if block.iter().all(Zero::is_zero) {
                continue;
            }
            ctx.check()?;
            let block_unit = least - (start as f64 * log).ceil() as i64 - 1;
            let (part, part_unit) = powers.combine(block, x.sign() < 0, start, block_unit, &mut scratch);
            let part = shifted(part, part_unit - block_unit);
            sum = if sum.is_zero() {
                part
            } else {
                let far;
                let giant = if above - start == width {
                    &powers.giant
                } else {
                    far = size.power(ctx, above - start, precision)?;
                    &far
                };
                shifted(big::mul(ctx, &sum, giant.mantissa())?, sum_unit + giant.exponent() - block_unit)
                    + part
            };
            (sum_unit, above) = (block_unit, start);
        }
        let sum = Dyadic::new(sum, sum_unit);
        if above == 0 { Ok(sum) } else { sum.times(ctx, &size.power(ctx, above, precision)?, precision) }
    }

    /// An e with |P′| < 2^e at every point no farther from 0 than `x`.
    pub fn slope_bound(&self, x: &Dyadic) -> i64 {
        self.derivative_bound(x, 1)
    }

    /// The same for the derivative of any order: its terms are under nᵒʳᵈᵉʳ·|aᵢ|·|x|^(i − order).
    pub fn derivative_bound(&self, x: &Dyadic, order: usize) -> i64 {
        // The logarithm is rounded up by more than its error.
        let log = if x.is_zero() { -1e12 } else { x.log2() };
        let log = log + 1e-11 + 1e-15 * log.abs();
        let sizes = self.terms().filter(|(power, _)| *power >= order);
        let top =
            sizes.fold(-1e15, |top: f64, (power, c)| top.max(c.bits() as f64 + (power - order) as f64 * log));
        top.min(1e18).ceil() as i64 + (order as i64 + 1) * ceil_log2(self.degree() + 1)
    }

    /// The sign on all of [`lo`, `hi`], if the value at `lo` is too large for the slope to undo.
    pub fn sign_throughout(&self, ctx: &Context, lo: &Dyadic, hi: &Dyadic) -> Result<Option<i8>> {
        let drift = self.slope_bound(&lo.abs().max(hi.abs())) + (hi - lo).magnitude();
        let value = self.approximate(ctx, lo, drift)?;
        // |value| ≥ 2^(drift+1), and the error and the drift are each under half of that.
        Ok((value.magnitude() > drift + 1).then(|| value.sign()))
    }

    /// The sign at a fraction.
    pub fn sign_at_rational(&self, ctx: &Context, x: &BigRational) -> Result<i8> {
        let height = x.numer().bits().max(x.denom().bits());
        let exact_bits = height.saturating_mul(self.degree() as u64);
        if exact_bits <= CHEAP_EXACT_BITS {
            return self.exact_sign_at(ctx, x);
        }
        if let Some(x) = Dyadic::from_rational(x) {
            return self.sign_at(ctx, &x);
        }
        let mut bits = height + 64;
        while bits < exact_bits / 4 {
            let unit = x.numer().bits() as i64 - x.denom().bits() as i64 - bits as i64;
            let (lo, _) = Dyadic::floor_of_ratio(ctx, x.numer(), x.denom(), unit)?;
            if let Some(sign) = self.sign_throughout(ctx, &lo, &(&lo + &Dyadic::pow2(unit)))? {
                return Ok(sign);
            }
            bits *= 4;
        }
        self.exact_sign_at(ctx, x)
    }
}

/// ⌊`n`·2^`shift`⌋.
fn shifted(n: BigInt, shift: i64) -> BigInt {
    if shift >= 0 { n << shift } else { n >> shift.unsigned_abs() }
}

/// The number of terms in a block: about √span where coefficients are short beside the point, and else as
/// many as keep the powers a few words long.
fn block_width(span: usize, count: usize, coefficient_bits: u64, x: &Dyadic, precision: i64) -> usize {
    /// Longer products gain from the faster algorithms of `big::mul`.
    const SCHOOLBOOK_BITS: u64 = 4096;
    let point_bits = x.mantissa().bits().max(x.exponent().unsigned_abs().min(x.magnitude().unsigned_abs()));
    if count * 8 < span || coefficient_bits > SCHOOLBOOK_BITS && point_bits > 256 || precision > 1 << 22 {
        return 1;
    }
    let short = (256 / point_bits.max(8)) as usize;
    let shared = if coefficient_bits <= point_bits.max(128) { span.isqrt() } else { 1 };
    // The powers share one exponent, so their sizes must not spread much.
    let level = (precision + 512) as usize / (x.magnitude().unsigned_abs() as usize + 1) / 2;
    short.max(shared).min(level).clamp(1, span)
}

/// |x|⁰ … |x|^(width − 1) as limbs with one exponent, and |x|^width.
struct Powers {
    limbs: Vec<u64>,
    stride: usize,
    exponent: i64,
    /// They are under 2 to this power.
    magnitude: i64,
    giant: Dyadic,
}

impl Powers {
    fn new(ctx: &Context, x: &Dyadic, width: usize, precision: i64) -> Result<Self> {
        if width == 1 {
            return Ok(Self { limbs: Vec::new(), stride: 0, exponent: 0, magnitude: 1, giant: x.clone() });
        }
        ctx.reserve("a value of the polynomial", width as f64 * precision as f64 / 2.0)?;
        let mut powers = Vec::with_capacity(width + 1);
        powers.extend([Dyadic::pow2(0), x.clone()]);
        for k in 2..=width {
            ctx.check()?;
            powers.push(powers[k / 2].times(ctx, &powers[k - k / 2], precision)?);
        }
        let giant = powers.pop().unwrap_or_default();
        let exponent = powers.iter().map(Dyadic::exponent).min().unwrap_or(0);
        let magnitude = powers.iter().map(Dyadic::magnitude).max().unwrap_or(0);
        let stride = ((magnitude - exponent) as usize).div_ceil(64);
        let mut limbs = vec![0; stride * width];
        for (power, limbs) in powers.iter().zip(limbs.chunks_exact_mut(stride)) {
            let (words, bits) =
                ((power.exponent() - exponent) as usize / 64, (power.exponent() - exponent) % 64);
            let (mut digits, mut carry) = (power.mantissa().iter_u64_digits(), 0);
            for limb in &mut limbs[words..] {
                let wide = u128::from(digits.next().unwrap_or(0)) << bits | carry;
                (*limb, carry) = (wide as u64, wide >> 64);
            }
        }
        Ok(Self { limbs, stride, exponent, magnitude, giant })
    }

    /// Σ ±`block[k]`·|x|ᵏ and its unit. Terms of odd power `start` + k change sign if x is `negative`. Each
    /// errs by under 2^`unit`.
    fn combine(
        &self,
        block: &[BigInt],
        negative: bool,
        start: usize,
        unit: i64,
        scratch: &mut Vec<u64>,
    ) -> (BigInt, i64) {
        let flips = |k: usize| negative && (start + k) % 2 == 1;
        let skipped = ((unit - self.magnitude) / 64).max(0);
        if self.stride == 0 {
            let c = &block[0] >> (64 * skipped);
            return (if flips(0) { -c } else { c }, 64 * skipped);
        }
        let longest = block.iter().map(|c| c.iter_u64_digits().len()).max().unwrap_or(0);
        let len = longest.saturating_sub(skipped as usize) + self.stride + 1;
        scratch.clear();
        scratch.resize(2 * len, 0);
        let (plus, minus) = scratch.split_at_mut(len);
        for (k, (c, power)) in block.iter().zip(self.limbs.chunks_exact(self.stride)).enumerate() {
            let sum = if c.is_negative() == flips(k) { &mut *plus } else { &mut *minus };
            let mut digits = c.iter_u64_digits();
            let (mut at, mut next) = (0, digits.nth(skipped as usize));
            while let Some(digit) = next {
                add_product(&mut sum[at..], power, digit);
                (at, next) = (at + 1, digits.next());
            }
        }
        let sign = if plus.iter().rev().ge(minus.iter().rev()) { Sign::Plus } else { Sign::Minus };
        let (greater, less) = if sign == Sign::Plus { (plus, minus) } else { (minus, plus) };
        let (mut halves, mut borrow) = (vec![0; 2 * len], false);
        for ((a, b), halves) in greater.iter().zip(less).zip(halves.as_chunks_mut().0) {
            let limb;
            (limb, borrow) = a.borrowing_sub(*b, borrow);
            *halves = [limb as u32, (limb >> 32) as u32];
        }
        (BigInt::from_biguint(sign, BigUint::from_slice(&halves)), self.exponent + 64 * skipped)
    }
}

/// `sum` += `limbs`·`factor`. The sum has room for it.
#[inline]
fn add_product(sum: &mut [u64], limbs: &[u64], factor: u64) {
    let (low, high) = sum.split_at_mut(limbs.len());
    let mut carry = 0;
    for (sum, &limb) in low.iter_mut().zip(limbs) {
        (*sum, carry) = limb.carrying_mul_add(factor, *sum, carry);
    }
    for sum in high {
        let overflowed;
        (*sum, overflowed) = sum.overflowing_add(carry);
        if !overflowed {
            break;
        }
        carry = 1;
    }
}
