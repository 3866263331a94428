//! Taylor shifts, P(x) to P(x + c), on long numbers.
//!
//! An exact shift has one chooser, [`IntPoly::shifted`]. The isolator's models want only the first coefficients or the
//! leading bits of a shift, and call [`word`] and [`fixed_poly`] directly.
//!
//! | method | for | cost at degree n |
//! |---|---|---|
//! | [`lanes`] | a shift by under 2²⁰ | n²/2 fused products for each 256 bits |
//! | [`word`] | a shift by one word, or its first m coefficients | up to mn passes over 64-bit words in one buffer |
//! | [`by_rescaling`] | a longer shift | a shift by 1, and n long products and quotients |
//! | [`horner`] | any other shift | n²/2 long products |
//! | [`divide_and_conquer`] | high degree | log n rounds of polynomial products |
//! | [`fixed_poly`] | a shift and a scaling that keep the sizes bounded | n²/2 fused products of 43-bit limbs, in lanes |

pub(crate) mod fixed_poly;
mod lanes;
pub(crate) mod sparsest;
pub(crate) mod word;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::IntPoly;
use super::compose::sum_of_powers;
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;

/// The least degree for divide and conquer, if the shift is one word and if it is longer. Blocks start under that.
const DIVIDED_DEGREE: usize = 128;
const DIVIDED_DEGREE_IF_LONG: usize = if cfg!(test) { 32 } else { 512 };

/// The same for a shift in lanes, for each step that shares a pass.
const DIVIDED_DEGREE_PER_STEP: usize = if cfg!(test) { 32 } else { 256 };

/// Below this degree, a shift is over before its limbs could be put into lanes.
const LANES_DEGREE: usize = 24;

/// From this degree on, a long shift is made a shift by 1.
const RESCALED_DEGREE: usize = 16;

/// The most bits in the buffer of a shift by one word, which is passed over between two checks of the context.
const BUFFER_BITS: f64 = (1 << 27) as f64;

/// Sums of numbers this long are worth a check of the context each.
const WIDE_BITS: f64 = 1e5;

impl IntPoly {
    /// P(x + `by`).
    pub fn shifted(self, ctx: &Context, by: &BigInt) -> Result<Self> {
        if by.is_zero() {
            return Ok(self);
        }
        let n = self.degree();
        let bits = self.bits() as f64 + n as f64 * by.bits() as f64;
        ctx.reserve_poly("a Taylor shift", n as f64, n as f64, bits)?;
        if self.shifts_by_halves(by) {
            return divide_and_conquer(ctx, &self, by, &BigInt::one());
        }
        // Limbs in doubles take twice the room.
        let steps = lanes::steps_per_pass(by)
            .filter(|_| n >= LANES_DEGREE && n as f64 * (bits + 512.0) < ctx.spare_memory());
        match (i64::try_from(by), steps) {
            (Ok(by), Some(steps)) => lanes::shift(ctx, &self, by, steps),
            (Ok(by), None) if n as f64 * bits <= BUFFER_BITS => word::shift(ctx, &self, by, n + 1),
            _ if n >= RESCALED_DEGREE && by.bits() >= 64 => by_rescaling(ctx, self, by),
            _ => horner(ctx, self, by, bits),
        }
    }

    /// `denom`ⁿ·P((x + `by`)/`denom`).
    pub fn shifted_over(&self, ctx: &Context, by: &BigInt, denom: &BigInt) -> Result<Self> {
        if by.is_zero() || !self.shifts_by_halves(by) {
            return self.stretched(ctx, &BigInt::one(), denom)?.shifted(ctx, by);
        }
        let n = self.degree() as f64;
        ctx.reserve_poly(
            "a Taylor shift",
            n,
            n,
            self.bits() as f64 + n * by.bits().max(denom.bits()) as f64,
        )?;
        divide_and_conquer(ctx, self, by, denom)
    }

    fn shifts_by_halves(&self, by: &BigInt) -> bool {
        let (n, least) = (self.degree(), least_divided_degree(by));
        // Long products cost more for each bit than sums do, so wide coefficients put the crossover later.
        n >= least && (n * n) as u64 * by.bits().div_ceil(64) >= 16 * self.bits() || n >= 16 * least
    }

    /// A positive multiple of P(`centre` + 2ᵉ·x), where e is the centre's exponent.
    pub fn about(&self, ctx: &Context, centre: &Dyadic) -> Result<Self> {
        self.dilated(ctx, centre.exponent())?.shifted(ctx, centre.mantissa())
    }
}

/// With Q(x) = P(`by`·x), coefficient j of P(x + `by`) is that of Q(x + 1) over `by`ʲ (Shaw and Traub, 1974).
fn by_rescaling(ctx: &Context, poly: IntPoly, by: &BigInt) -> Result<IntPoly> {
    let (one, mut power) = (BigInt::one(), BigInt::one());
    let scaled = poly.stretched(ctx, by, &one)?;
    drop(poly);
    let _held = ctx.hold("a Taylor shift", scaled.bytes())?;
    let mut coeffs = scaled.shifted(ctx, &one)?.into_coeffs();
    for c in &mut coeffs[1..] {
        power = bigint::mul(ctx, &power, by)?;
        *c = bigint::div_floor(ctx, c, &power)?.0;
    }
    Ok(IntPoly::new(coeffs))
}

/// Repeated synthetic division. The result has coefficients of about `bits` bits.
fn horner(ctx: &Context, poly: IntPoly, by: &BigInt, bits: f64) -> Result<IntPoly> {
    let (n, mut coeffs) = (poly.degree(), poly.into_coeffs());
    for done in 0..n {
        for i in (done..n).rev() {
            if i % 64 == done % 64 || bits > WIDE_BITS {
                ctx.check()?;
            }
            let (low, high) = coeffs.split_at_mut(i + 1);
            match by.is_one() {
                true => low[i] += &high[0],
                false => low[i] += bigint::mul(ctx, &high[0], by)?,
            }
        }
    }
    Ok(IntPoly::new(coeffs))
}

fn least_divided_degree(by: &BigInt) -> usize {
    match lanes::steps_per_pass(by) {
        Some(steps) => steps * DIVIDED_DEGREE_PER_STEP,
        None if by.bits() < 64 => DIVIDED_DEGREE,
        None => DIVIDED_DEGREE_IF_LONG,
    }
}

/// Shifts blocks of coefficients, and joins them by powers of x + `by` (von zur Gathen and Gerhard, 1997). The powers
/// of `denom` come in as the blocks are joined, so short blocks have short coefficients.
fn divide_and_conquer(ctx: &Context, poly: &IntPoly, by: &BigInt, denom: &BigInt) -> Result<IntPoly> {
    let _held = ctx.hold("a Taylor shift", poly.bytes())?;
    // The number of blocks is nearly a power of two, so each round joins equals.
    let total = poly.coeffs().len();
    let len = total.div_ceil(total.div_ceil(least_divided_degree(by) / 2).next_power_of_two());
    let mut blocks = Vec::new();
    for (i, coeffs) in poly.coeffs().chunks(len).enumerate() {
        let block = IntPoly::gather(ctx, coeffs.iter().cloned())?;
        if !block.is_zero() {
            let shifted = block.shifted_over(ctx, by, denom)?;
            blocks.push((
                i,
                match coeffs.len() - block.coeffs().len() {
                    0 => shifted,
                    zeros => shifted.scaled(ctx, &bigint::pow(ctx, denom, zeros as u64)?)?,
                },
            ));
        }
    }
    let base = IntPoly::new(vec![by.clone(), BigInt::one()]).pow(ctx, len as u64)?;
    sum_of_powers(ctx, blocks, base, denom, [len, total], &|a, b| a.mul(ctx, b))
}
