//! Taylor shifts, P(x) to P(x + c), on long numbers.
//!
//! An exact shift has one chooser, [`IntPoly::shifted`]. The isolator's models want only the first coefficients or the
//! leading bits of a shift, and call [`word`] and [`fixed_poly`] directly.
//!
//! | method | for | cost at degree n |
//! |---|---|---|
//! | [`word`] | a shift by one word, or its first m coefficients | up to mn passes over 64-bit words in one buffer |
//! | [`horner`] | any other shift | n²/2 long products |
//! | [`divide_and_conquer`] | high degree | log n rounds of polynomial products |
//! | [`fixed_poly`] | a shift and a scaling that keep the sizes bounded | n²/2 fused products of 43-bit limbs, in lanes |

pub(crate) mod fixed_poly;
pub(crate) mod word;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::IntPoly;
use super::compose::sum_of_powers;
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;

/// The least degree for divide and conquer, and the length of the blocks that it starts from.
const DIVIDED_DEGREE: usize = 128;
const BLOCK_LEN: usize = 32;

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
        // Long products cost more for each bit than sums do, so wide coefficients put the crossover later.
        if n >= DIVIDED_DEGREE && (n * n) as u64 >= 16 * self.bits() || n >= 16 * DIVIDED_DEGREE {
            return divide_and_conquer(ctx, &self, by);
        }
        match i64::try_from(by) {
            Ok(by) if n as f64 * bits <= BUFFER_BITS => word::shift(ctx, &self, by, n + 1),
            _ => horner(ctx, self, by, bits),
        }
    }

    /// A positive multiple of P(`centre` + 2ᵉ·x), where e is the centre's exponent.
    pub fn about(&self, ctx: &Context, centre: &Dyadic) -> Result<Self> {
        self.dilated(ctx, centre.exponent())?.shifted(ctx, centre.mantissa())
    }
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

/// Shifts blocks of coefficients, and joins them by powers of x + `by` (von zur Gathen and Gerhard, 1997).
fn divide_and_conquer(ctx: &Context, poly: &IntPoly, by: &BigInt) -> Result<IntPoly> {
    let _held = ctx.hold("a Taylor shift", poly.bytes())?;
    let blocks = poly.coeffs().chunks(BLOCK_LEN).map(|block| IntPoly::new(block.to_vec()).shifted(ctx, by));
    let blocks = blocks.enumerate().map(|(i, block)| Ok((i, block?))).collect::<Result<_>>()?;
    sum_of_powers(ctx, blocks, IntPoly::new(vec![by.clone(), BigInt::one()]).pow(ctx, BLOCK_LEN as u64)?)
}
