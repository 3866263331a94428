//! Division modulo one prime after another, until the images show a quotient and a remainder that are proved right.
//!
//! If s·A ≡ Q·B + R modulo M, and the coefficients of each of the three parts are under M/4, the two sides are equal.
//! Whether there are enough primes, and for which scale, is guessed from one random combination of the coefficients
//! of Q and one of R. So all of them are reconstructed only once.

use num_bigint::BigInt;
use num_traits::One;

use super::scale::Scales;
use super::{Division, steps};
use crate::bigint::{self, Crt, Reductions};
use crate::context::Context;
use crate::error::Result;
use crate::float::ceil_log2;
use crate::modular::Field;
use crate::poly::IntPoly;

/// Each scale that is tried clears this many times as much of the quotient as the one before.
const SCALE_RATIO: usize = 8;

pub(super) enum Wanted<'a> {
    /// No remainder, by a primitive divisor. The quotient is then an integer polynomial (Gauss).
    Exact,
    /// This scale, which clears every fraction.
    Scale(BigInt),
    /// A scale near the least, for as long as this approves of the bits by which the quotient outgrows the dividend.
    LeastScale(&'a dyn Fn(u64) -> bool),
}

/// `None` only if the division was to be exact and is not, or is given up. The quotient is not zero.
pub(super) fn divide(
    ctx: &Context,
    a: &IntPoly,
    b: &IntPoly,
    wanted: Wanted<'_>,
) -> Result<Option<Division>> {
    let (steps, is_exact) = (steps(a, b), matches!(wanted, Wanted::Exact));
    // Fractions begin somewhere in the quotient, and grow from there down. These are the lengths still to try.
    let mut lengths = Vec::new();
    let (mut scales, source) = match wanted {
        Wanted::Exact => (vec![BigInt::one()], None),
        Wanted::Scale(scale) => (vec![scale], None),
        Wanted::LeastScale(is_worthwhile) => {
            lengths.extend(std::iter::successors(Some(steps), |k| Some(k / SCALE_RATIO).filter(|&k| k > 1)));
            (vec![BigInt::one()], Some((Scales::new(ctx, b, steps)?, is_worthwhile)))
        }
    };
    // The coefficients of Q·B are longer than those of Q by at most this.
    let (a_bits, spread) = (a.bits(), b.bits() + ceil_log2(steps.min(b.coeffs().len())) as u64);
    let fits = |scale: &BigInt, [quotient, remainder]: [u64; 2], modulus_bits: u64| {
        (scale.bits() + a_bits).max(quotient + spread).max(remainder) + 3 <= modulus_bits
    };
    let len = if is_exact { steps } else { a.coeffs().len() };
    let mut target = scales[0].bits() + a_bits.max(spread) + 3;
    let mut held = ctx.hold("a quotient of polynomials", len as f64 * (32.0 + target as f64 / 6.0))?;
    let (mut reductions, mut probes) = (Reductions::new([a.coeffs(), b.coeffs()]), Crt::new(2));
    let mut images: Vec<(Field, Vec<f64>)> = Vec::new();
    loop {
        reductions.expect_bits(target);
        while probes.modulus_bits() < target {
            let (field, [ours, theirs]) = reductions.next(ctx)?;
            if theirs.len() < b.coeffs().len() {
                continue;
            }
            let (mut image, remainder) = field.div_rem(ctx, ours, &theirs)?;
            if is_exact && !remainder.is_empty() {
                return Ok(None);
            }
            probes.extend(ctx, field, vec![combination(field, &image), combination(field, &remainder)])?;
            image.reserve_exact(steps + remainder.len() - image.len());
            image.resize(steps, 0.0);
            image.extend(remainder);
            held.set(len as f64 * (32.0 + 8.0 * (images.len() + 1) as f64))?;
            images.push((field, image));
        }
        probes.solve(ctx)?;
        let ((combinations, modulus), bits) = (probes.solved(), probes.modulus_bits());
        ctx.reserve_number("a quotient of polynomials", bits as f64)?;
        if let Some((source, _)) = &source {
            while let Some(k) = lengths.pop_if(|k| scales.is_empty() || source.least_bits(*k) + a_bits < bits)
            {
                let scale = source.clearing(ctx, k)?;
                scales.extend((scales.last() != Some(&scale)).then_some(scale));
            }
        }
        for (i, scale) in scales.iter().enumerate() {
            let size = |c| Ok(bigint::balanced(ctx, bigint::mul(ctx, c, scale)?, modulus)?.bits());
            if !fits(scale, [0, 0], bits)
                || !fits(scale, [size(&combinations[0])?, size(&combinations[1])?], bits)
            {
                continue;
            }
            let (quotient, remainder) = reconstruct(ctx, &images, scale, [steps, len])?;
            if fits(scale, [quotient.bits(), remainder.bits()], bits) {
                return Ok(Some((scale.clone(), quotient, remainder)));
            }
            // The combination may hide a denominator for ever, so only the scale that clears all is kept.
            if i + 1 < scales.len() || !lengths.is_empty() {
                scales.remove(i);
            }
            break;
        }
        if source.as_ref().is_some_and(|(_, is_worthwhile)| !is_worthwhile(bits - a_bits)) {
            return Ok(None);
        }
        target = bits + 1 + bits / 6;
    }
}

/// The sum of the coefficients with fixed weights from 1 to 8, which look random.
fn combination(field: Field, coeffs: &[f64]) -> f64 {
    let weight = |i: u64| 1 + (i.wrapping_mul(i).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 61) as i64;
    let sum: i128 = (1..).zip(coeffs).map(|(i, &c)| i128::from(weight(i) * c as i64)).sum();
    field.reduce((sum % i128::from(field.modulus())) as i64 as f64)
}

/// `scale` times the first `steps` values of the images, and times the others up to `len`.
fn reconstruct(
    ctx: &Context,
    images: &[(Field, Vec<f64>)],
    scale: &BigInt,
    [steps, len]: [usize; 2],
) -> Result<(IntPoly, IntPoly)> {
    let fields: Vec<_> = images.iter().map(|(field, _)| *field).collect();
    let factors = bigint::residues(ctx, &fields, std::slice::from_ref(scale))?;
    let mut crt = Crt::new(len);
    for ((field, image), factor) in images.iter().zip(factors) {
        ctx.check()?;
        crt.extend(ctx, *field, field.scaled(image.clone(), factor[0]))?;
    }
    let mut quotient = crt.into_values(ctx)?;
    let remainder = quotient.split_off(steps);
    Ok((IntPoly::new(quotient), IntPoly::new(remainder)))
}
