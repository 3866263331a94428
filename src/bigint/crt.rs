//! From residues back to integers and fractions.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::modular::Field;

/// A guess must be shorter than its modulus allows by this many bits, so that few wrong ones need checking.
pub(crate) const MARGIN: u64 = 6;

/// Numbers known modulo a growing product of primes (Garner's form of the Chinese remainder theorem).
pub(crate) struct Crt {
    /// Each is at most a little over half the modulus in size. Once the modulus is four times a number or more,
    /// its value is that number.
    pub values: Vec<BigInt>,
    pub modulus: BigInt,
}

impl Crt {
    pub fn new(len: usize) -> Self {
        Self { values: vec![BigInt::ZERO; len], modulus: BigInt::one() }
    }

    /// Takes in the residues modulo one more prime.
    pub fn extend(&mut self, ctx: &Context, field: Field, residues: Vec<f64>) -> Result<()> {
        let (len, bits) = (self.values.len() as f64, (self.modulus.bits() + 64) as f64);
        ctx.reserve("Chinese remaindering", len * (48.0 + bits / 4.0))?;
        let mut steps = residues;
        if !self.modulus.is_one() {
            steps = field.sub(steps, &field.residues(ctx, &self.values)?);
            steps = field.scaled(steps, field.inverse(field.residue(&self.modulus)));
        }
        for (i, (value, step)) in self.values.iter_mut().zip(steps).enumerate() {
            if i % 64 == 63 {
                ctx.check()?;
            }
            *value += &self.modulus * step as i64;
        }
        self.modulus *= field.modulus();
        Ok(())
    }
}

/// The number nearest to zero that is congruent to n.
pub(crate) fn balanced(ctx: &Context, n: BigInt, modulus: &BigInt) -> Result<BigInt> {
    if n.bits() + 1 < modulus.bits() {
        return Ok(n);
    }
    let rest = bigint::div_floor(ctx, &n, modulus)?.1;
    let below = &rest - modulus;
    Ok(if below.magnitude() < rest.magnitude() { below } else { rest })
}

/// A guess at integers that are d times `values` modulo `modulus`, for some divisor d of `multiple`, which is
/// coprime to the modulus. The caller must check it. It is right once the modulus is long enough.
pub(crate) fn recover(
    ctx: &Context,
    values: &[BigInt],
    modulus: &BigInt,
    multiple: &BigInt,
) -> Result<Option<Vec<BigInt>>> {
    let room = modulus.bits().saturating_sub(MARGIN);
    let scaled = |value: &BigInt, by: &BigInt| balanced(ctx, bigint::mul(ctx, value, by)?, modulus);
    let all_scaled = |by: &BigInt| -> Result<Option<Vec<BigInt>>> {
        values.iter().map(|value| Ok(Some(scaled(value, by)?).filter(|n| n.bits() <= room))).collect()
    };
    if multiple.bits() <= room
        && let Some(numbers) = all_scaled(multiple)?
    {
        return Ok(Some(numbers));
    }
    if multiple.bits() <= room / 2 {
        return Ok(None);
    }
    // The multiple may be far longer than the least common denominator, which is built up instead.
    let mut denom = BigInt::one();
    for value in values.iter().rev() {
        let numer = scaled(value, &denom)?;
        if numer.bits() > room / 2 {
            denom *= denominator(ctx, numer, modulus, room / 2)?;
            if denom.bits() > room / 2 || !bigint::div_floor(ctx, multiple, &denom)?.1.is_zero() {
                return Ok(None);
            }
        }
    }
    all_scaled(&denom)
}

/// The positive denominator of the first fraction congruent to n, among Euclid's, whose numerator has at most
/// `bits` bits.
fn denominator(ctx: &Context, n: BigInt, modulus: &BigInt, bits: u64) -> Result<BigInt> {
    let (mut rests, mut cofactors) = ([modulus.clone(), n.abs()], [BigInt::ZERO, BigInt::one()]);
    while rests[1].bits() > bits {
        ctx.check()?;
        // Lehmer: the leading 62 bits give several steps at once. Any steps keep rest ≡ cofactor·n.
        let shift = rests[0].bits().saturating_sub(62);
        let [mut a, mut b] = rests.each_ref().map(|rest| i64::try_from(rest >> shift).unwrap_or(0));
        let floor = 1 << bits.saturating_sub(shift).clamp(33, 62);
        let mut rows = [[1i64, 0], [0, 1]];
        while b > floor && a % b > floor {
            let (quotient, [upper, lower]) = (a / b, rows);
            (a, b, rows) =
                (b, a % b, [lower, [upper[0] - quotient * lower[0], upper[1] - quotient * lower[1]]]);
        }
        let apply = |pair: &[BigInt; 2]| rows.map(|[u, v]| &pair[0] * u + &pair[1] * v);
        (rests, cofactors) = (apply(&rests), apply(&cofactors));
        if rests[1].bits() > bits {
            let (quotient, rest) = bigint::div_floor(ctx, &rests[0], &rests[1])?;
            cofactors[0] -= bigint::mul(ctx, &quotient, &cofactors[1])?;
            rests[0] = rest;
            rests.swap(0, 1);
            cofactors.swap(0, 1);
        }
    }
    Ok(cofactors[1].abs())
}
