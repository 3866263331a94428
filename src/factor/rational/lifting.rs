//! Simple roots modulo rising powers of a prime, by Newton's iteration: first in doubles, then on long integers.
//!
//! If f(r) ≡ 0 and w·f′(r) ≡ 1 modulo m, then r − w·f(r) is a root modulo m². The inverse w is itself raised by
//! Newton's step, w·(2 − w·f′(r)).

use num_bigint::BigInt;
use num_traits::One;

use crate::bigint::{self, Divisor, ProductSum};
use crate::context::Context;
use crate::error::Result;
use crate::factor::newton_lifting::stages;
use crate::float;
use crate::modular::Field;
use crate::poly::IntPoly;

/// The greatest modulus of a [`Field`].
const WORD_MODULUS: u64 = (1 << Field::BITS) - (1 << 25);

pub(super) struct LiftedRoot {
    pub value: BigInt,
    /// 1/f′ there, to at least half the precision.
    inverse: BigInt,
}

pub(super) struct LiftedRoots<'a> {
    poly: &'a IntPoly,
    /// The steps to come, last first: an exponent, the modulus, and the polynomial modulo that.
    stages: Vec<(usize, BigInt, IntPoly)>,
    prime: u64,
    exponent: u64,
    pub modulus: BigInt,
    pub roots: Vec<LiftedRoot>,
}

impl<'a> LiftedRoots<'a> {
    /// Takes simple roots modulo a small prime to a power of it that has more than `bits` bits, or else fills a double.
    pub fn new(
        ctx: &Context,
        poly: &'a IntPoly,
        small: Field,
        mut roots: Vec<f64>,
        bits: u64,
    ) -> Result<Self> {
        let prime = small.modulus();
        let exponent = exponent_for(prime, bits).min(WORD_MODULUS.ilog(prime).into());
        let field = Field::new(prime.pow(exponent as u32));
        let image = poly.modulo(ctx, field)?;
        let derivative = field.derivative(&image);
        let mut inverses = Vec::with_capacity(roots.len());
        for step in 0..float::ceil_log2(exponent as usize).max(1) {
            let (values, slopes) =
                (field.values(ctx, &image, &roots)?, field.values(ctx, &derivative, &roots)?);
            if step == 0 {
                inverses.extend(slopes.iter().map(|&slope| small.inverse(small.reduce(slope))));
            }
            for (((root, inverse), value), slope) in
                roots.iter_mut().zip(&mut inverses).zip(values).zip(slopes)
            {
                *inverse = field.mul(*inverse, field.reduce(2.0 - field.mul(*inverse, slope)));
                *root = field.reduce(*root - field.mul(*inverse, value));
            }
        }
        let lifted =
            |(root, inverse)| LiftedRoot { value: (root as i64).into(), inverse: (inverse as i64).into() };
        let roots = roots.into_iter().zip(inverses).map(lifted).collect();
        Ok(Self { poly, stages: Vec::new(), prime, exponent, modulus: field.modulus().into(), roots })
    }

    /// One step toward a modulus of more than `bits` bits, which the present one has not. The steps are chosen so that
    /// the last ends just past that.
    pub fn step(&mut self, ctx: &Context, bits: u64) -> Result<()> {
        if self.stages.is_empty() {
            let goal = exponent_for(self.prime, bits).max(self.exponent + 1);
            ctx.reserve(
                "lifting roots",
                2.0 * self.poly.bytes() + 32.0 * self.poly.degree() as f64 * f64::from(goal.ilog2()),
            )?;
            self.stages = stages(ctx, self.poly, &self.prime.into(), self.exponent as usize, goal as usize)?;
        }
        let (exponent, modulus, poly) = self.stages.pop().expect("the goal is ahead");
        let (len, count) = (self.poly.coeffs().len(), self.roots.len());
        let numbers = (2 * count + len.isqrt() + 12) as f64;
        let _held =
            ctx.hold("lifting roots", 2.0 * self.poly.bytes() + numbers * modulus.bits() as f64 / 8.0)?;
        let prepared =
            |modulus| Divisor::new(ctx, modulus, 2 * modulus.bits() + 32, 2 * len.isqrt() * count + 1);
        let (old, new) = (prepared(&self.modulus)?, prepared(&modulus)?);
        let derivative = poly.derivative(ctx)?.try_map(ctx, |c| old.balanced(ctx, c.clone()))?;
        for LiftedRoot { value, inverse } in &mut self.roots {
            let slope = value_modulo(ctx, &derivative, value, &old)?;
            let unit = old.balanced(ctx, bigint::mul(ctx, inverse, &slope)?)?;
            *inverse = old.balanced(ctx, bigint::mul(ctx, inverse, &(2 - unit))?)?;
            // The value is a multiple of the old modulus, so the correction needs only short products.
            let excess = old.div_floor(ctx, value_modulo(ctx, &poly, value, &new)?)?.0;
            let digit = old.balanced(ctx, bigint::mul(ctx, inverse, &excess)?)?;
            *value = new.balanced(ctx, &*value - bigint::mul(ctx, &digit, &self.modulus)?)?;
        }
        (self.exponent, self.modulus) = (exponent as u64, modulus);
        Ok(())
    }
}

/// An exponent at which the prime's power has more than `bits` bits.
fn exponent_for(prime: u64, bits: u64) -> u64 {
    ((bits + 1) as f64 / float::log2(prime as f64)) as u64 + 1
}

/// The value by Horner's rule on blocks of about √n terms (Paterson and Stockmeyer, 1973), so that only O(√n) numbers
/// are reduced.
fn value_modulo(ctx: &Context, poly: &IntPoly, x: &BigInt, modulus: &Divisor<'_>) -> Result<BigInt> {
    let block = poly.coeffs().len().isqrt().max(1);
    let mut powers = vec![BigInt::one(), x.clone()];
    while powers.len() <= block {
        powers.push(modulus.balanced(ctx, bigint::mul(ctx, &powers[powers.len() - 1], x)?)?);
    }
    let (mut sum, mut value) = (ProductSum::default(), BigInt::ZERO);
    for coeffs in poly.coeffs().chunks(block).rev() {
        ctx.check()?;
        sum.add(ctx, &value, &powers[block])?;
        coeffs.iter().zip(&powers).try_for_each(|(c, power)| sum.add(ctx, c, power))?;
        value = modulus.balanced(ctx, sum.take())?;
    }
    Ok(value)
}
