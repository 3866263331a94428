//! Exact evaluation, Taylor shifts and composition over Z.

pub(crate) mod fixed_poly;
pub(crate) mod pascal;
mod word;

use std::borrow::Cow;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::IntPoly;
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::sign::sign_of;

/// The least degree at which a shift is made of shifted blocks, and the length of those.
const COMPOSED_SHIFT: usize = 128;
const SHIFTED_BLOCK: usize = 32;

/// Additions of numbers this long are worth a check of the context each.
const WIDE_BITS: f64 = 1e5;

/// The most bits in the buffer of a shift by one word, which is passed over between two checks of the context.
const FLAT_BITS: f64 = (1 << 27) as f64;

/// Past this many terms a value is found by halves.
const HALVED_TERMS: usize = 200;

impl IntPoly {
    /// `denom`ⁿ·P(`numer`/`denom`), by Horner's rule over the nonzero terms, or by halves if they are many.
    pub fn eval_homogeneous(&self, ctx: &Context, numer: &BigInt, denom: &BigInt) -> Result<BigInt> {
        let growth = (numer.bits().max(denom.bits()) as f64 - 1.0) * self.degree() as f64;
        ctx.reserve_number("an exact value of the polynomial", growth)?;
        if self.terms().nth(HALVED_TERMS).is_some() {
            return value_by_halves(ctx, self.coeffs(), numer, denom);
        }
        // The denominator's twos are applied as shifts, so a dyadic point costs no second product.
        let twos = denom.trailing_zeros().unwrap_or(0);
        let odd = denom >> twos;
        let (mut value, mut odd_power, mut above) = (BigInt::ZERO, BigInt::one(), self.degree());
        for (power, c) in self.terms().rev() {
            ctx.check()?;
            odd_power = times_power(ctx, &odd_power, &odd, above - power)?;
            let term = bigint::mul(ctx, c, &odd_power)? << (twos * (self.degree() - power) as u64);
            value = times_power(ctx, &value, numer, above - power)? + term;
            above = power;
        }
        times_power(ctx, &value, numer, above)
    }

    pub fn eval_int(&self, ctx: &Context, x: &BigInt) -> Result<BigInt> {
        self.eval_homogeneous(ctx, x, &BigInt::one())
    }

    /// The sign at a fraction, by exact arithmetic alone.
    pub fn exact_sign_at(&self, ctx: &Context, x: &BigRational) -> Result<i8> {
        Ok(sign_of(&self.eval_homogeneous(ctx, x.numer(), x.denom())?))
    }

    /// P(x + `by`), by repeated synthetic division or, at high degree, as a composition.
    pub fn shifted(self, ctx: &Context, by: &BigInt) -> Result<Self> {
        if by.is_zero() {
            return Ok(self);
        }
        let n = self.degree();
        let bits = self.bits() as f64 + n as f64 * by.bits() as f64;
        ctx.reserve_poly("a Taylor shift", n as f64, n as f64, bits)?;
        // Long products cost more for each bit than additions do, so wide coefficients put the crossover later.
        if n >= COMPOSED_SHIFT && (n * n) as u64 >= 16 * self.bits() || n >= 16 * COMPOSED_SHIFT {
            let _held = ctx.hold("a Taylor shift", self.bytes())?;
            let blocks =
                self.coeffs().chunks(SHIFTED_BLOCK).map(|block| Self::new(block.to_vec()).shifted(ctx, by));
            let blocks = blocks.enumerate().map(|(i, block)| Ok((i, block?))).collect::<Result<_>>()?;
            let power = Self::new(vec![by.clone(), BigInt::one()]).pow(ctx, SHIFTED_BLOCK as u64)?;
            return sum_of_powers(ctx, blocks, power);
        }
        if let Ok(by) = i64::try_from(by)
            && n as f64 * bits <= FLAT_BITS
        {
            return self.shifted_by_word(ctx, by, n + 1, |_| 0);
        }
        let mut coeffs = self.into_coeffs();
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
        Ok(Self::new(coeffs))
    }

    /// A positive multiple of P(`centre` + 2ᵉ·x), where e is the centre's exponent.
    pub fn about(&self, ctx: &Context, centre: &Dyadic) -> Result<Self> {
        let (n, e) = (self.degree(), centre.exponent());
        let twos = |i: usize| self.twos_for_unit(e, i);
        let bits = self.bits() as f64 + n as f64 * (e.unsigned_abs() + centre.mantissa().bits()) as f64;
        ctx.reserve_poly("a Taylor shift", n as f64, n as f64, bits)?;
        match i64::try_from(centre.mantissa()) {
            Ok(by) if n as f64 * bits <= FLAT_BITS => self.shifted_by_word(ctx, by, n + 1, twos),
            _ => {
                let scaled = Self::gather(ctx, self.coeffs().iter().enumerate().map(|(i, c)| c << twos(i)))?;
                scaled.shifted(ctx, centre.mantissa())
            }
        }
    }

    /// `denom`ⁿ·P(`numer`·x/`denom`).
    pub fn stretched(&self, ctx: &Context, numer: &BigInt, denom: &BigInt) -> Result<Self> {
        let n = self.degree();
        let bits = self.bits() as f64 + n as f64 * (numer.bits().max(denom.bits()) as f64 - 1.0);
        ctx.reserve_poly("a change of scale", n as f64, self.terms().count() as f64, bits)?;
        let mut coeffs = self.copy(ctx)?.into_coeffs();
        for (base, descending) in
            [(numer, false), (denom, true)].into_iter().filter(|(base, _)| !base.is_one())
        {
            let (mut power, mut reached) = (BigInt::one(), 0);
            for step in 1..coeffs.len() {
                let c = &mut coeffs[if descending { n - step } else { step }];
                if !c.is_zero() {
                    ctx.check()?;
                    (power, reached) = (times_power(ctx, &power, base, step - reached)?, step);
                    *c = bigint::mul(ctx, c, &power)?;
                }
            }
        }
        Ok(Self::new(coeffs))
    }

    /// P(`inner`(x)).
    pub fn compose(&self, ctx: &Context, inner: &Self) -> Result<Self> {
        let n = self.degree() as f64;
        ctx.reserve_poly("a composition", n * inner.degree() as f64, 1.0, n * (inner.bits() as f64 - 1.0))?;
        if inner.degree() == 1 && self.terms().nth(self.degree() / 4).is_some() {
            return self.copy(ctx)?.shifted(ctx, inner.coeff(0))?.stretched(
                ctx,
                inner.lead(),
                &BigInt::one(),
            );
        }
        let term = |(power, c): (usize, &BigInt)| {
            ctx.pass_over(c.bits()).map(|()| (power, Self::constant(c.clone())))
        };
        sum_of_powers(ctx, self.terms().map(term).collect::<Result<_>>()?, inner.copy(ctx)?)
    }
}

fn times_power(ctx: &Context, value: &BigInt, base: &BigInt, exponent: usize) -> Result<BigInt> {
    match exponent {
        1 => bigint::mul(ctx, value, base),
        _ => bigint::mul(ctx, value, &bigint::pow(ctx, base, exponent as u64)?),
    }
}

/// Σ cᵢ·`numer`ⁱ·`denom`ⁿ⁻ⁱ. Each round joins neighbouring blocks of one length, of which the last may be shorter.
fn value_by_halves(ctx: &Context, coeffs: &[BigInt], numer: &BigInt, denom: &BigInt) -> Result<BigInt> {
    let (mut values, mut len) = (Cow::Borrowed(coeffs), 1);
    let (mut numer_power, mut denom_power) = (numer.clone(), denom.clone());
    while values.len() > 1 {
        let growth = coeffs.len() as f64 * numer.bits().max(denom.bits()) as f64 / 8.0;
        ctx.reserve("an exact value of the polynomial", size_of_val(&*values) as f64 + growth)?;
        let joined = values.chunks(2).enumerate().map(|(i, pair)| {
            let [low, high] = pair else { return Ok(pair[0].clone()) };
            if i % 64 == 0 {
                ctx.check()?;
            }
            let low = match coeffs.len() - (2 * i + 1) * len {
                high_len if high_len < len => times_power(ctx, low, denom, high_len)?,
                _ => bigint::mul(ctx, low, &denom_power)?,
            };
            Ok(low + bigint::mul(ctx, high, &numer_power)?)
        });
        (values, len) = (joined.collect::<Result<_>>()?, 2 * len);
        if values.len() > 1 {
            numer_power = bigint::mul(ctx, &numer_power, &numer_power)?;
            denom_power = bigint::mul(ctx, &denom_power, &denom_power)?;
        }
    }
    Ok(values.into_owned().swap_remove(0))
}

/// Σ Bᵢ·`base`ⁱ over pairs (i, Bᵢ) by ascending i. Each round joins neighbours and squares the base.
fn sum_of_powers(ctx: &Context, mut terms: Vec<(usize, IntPoly)>, mut base: IntPoly) -> Result<IntPoly> {
    while let Some(&(top, _)) = terms.last().filter(|(top, _)| *top > 0) {
        let mut joined: Vec<(usize, IntPoly)> = Vec::new();
        let bytes: f64 = terms.iter().map(|(_, term)| term.bytes()).sum();
        let mut held = ctx.hold("a composition", base.bytes() + bytes)?;
        for (i, term) in terms {
            let before = term.bytes();
            let term = if i % 2 == 1 { term.mul(ctx, &base)? } else { term };
            held.add(term.bytes() - before)?;
            let even = joined.pop_if(|(last, _)| *last == i / 2).unwrap_or_default().1;
            joined.push((i / 2, even.plus(term)));
        }
        terms = joined;
        if top > 1 {
            base = base.mul(ctx, &base)?;
        }
    }
    Ok(terms.pop().unwrap_or_default().1)
}
