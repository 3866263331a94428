//! The square-free decomposition over the Gaussian integers.
//!
//! Modulo a prime that is 1 modulo 4, i has two images ±s. A coefficient a + ib becomes a ± sb, which give a and b
//! back. The norm of the lead times a monic factor has Gaussian integer coefficients. Factors that are
//! square-free and coprime modulo one prime are so, and if their powers multiply to the whole they are its
//! decomposition.

use num_bigint::BigInt;

use super::poly::GaussianPoly;
use crate::bigint::{Crt, MARGIN};
use crate::context::Context;
use crate::error::Result;
use crate::modular::primes::{exhausted, word_primes};
use crate::modular::{Field, Residues, trim};
use crate::poly::IntPoly;
use crate::power::power;

/// The number of coefficients and the multiplicity of each factor.
type Pattern = Vec<(usize, usize)>;

impl GaussianPoly {
    /// Square-free and coprime factors, with their multiplicities, which all differ. The polynomial is not constant.
    pub fn squarefree_factors(&self, ctx: &Context) -> Result<Vec<(Self, usize)>> {
        if self.is_real() {
            let factors = self.re.squarefree_factors(ctx)?;
            return Ok(factors.into_iter().map(|(f, k)| (Self::new(f, IntPoly::ZERO), k)).collect());
        }
        let distinct_roots = |pattern: &Pattern| pattern.iter().map(|(len, _)| len - 1).sum::<usize>();
        let mut best: Option<(Pattern, Crt)> = None;
        for field in word_primes() {
            let Some((pattern, residues)) = self.images(ctx, field)? else { continue };
            if let [(_, 1)] = pattern[..] {
                return Ok(vec![(self.clone(), 1)]);
            }
            // An unlucky prime merges roots.
            best.take_if(|(kept, _)| distinct_roots(kept) < distinct_roots(&pattern));
            let (kept, crt) = best.get_or_insert_with(|| (pattern.clone(), Crt::new(residues.len())));
            if *kept != pattern {
                continue;
            }
            crt.extend(ctx, field, residues)?;
            crt.solve(ctx)?;
            let (values, modulus) = crt.solved();
            if values.iter().all(|value| value.bits() + MARGIN < modulus.bits()) {
                let factors = read_factors(ctx, &pattern, values)?;
                if self.is_product_of(ctx, &factors)? {
                    return Ok(factors);
                }
            }
        }
        Err(exhausted())
    }

    /// The real and then the imaginary parts of each monic factor times the norm of the lead, modulo a prime.
    fn images(&self, ctx: &Context, field: Field) -> Result<Option<(Pattern, Vec<f64>)>> {
        let unit = imaginary_unit(field);
        let (re, im) = (self.re.modulo(ctx, field)?, self.im().modulo(ctx, field)?);
        let [plus, minus] = [unit, -unit].map(|unit| trim(field.add_scaled(re.clone(), unit, &im)));
        if plus.len().min(minus.len()) <= self.degree() {
            return Ok(None);
        }
        let lead = field.mul(plus[self.degree()], minus[self.degree()]);
        let pattern_of = |factors: &[(Residues, usize)]| factors.iter().map(|(f, k)| (f.len(), *k)).collect();
        let plus = field.squarefree_factors(ctx, plus)?;
        let pattern: Pattern = pattern_of(&plus);
        if let [(_, 1)] = pattern[..] {
            return Ok(Some((pattern, Vec::new())));
        }
        let minus = field.squarefree_factors(ctx, minus)?;
        if pattern != pattern_of(&minus) {
            return Ok(None);
        }
        let half = field.mul(lead, field.inverse(2.0));
        let mut residues = Vec::new();
        for ((plus, _), (minus, _)) in plus.iter().zip(&minus) {
            for (sign, factor) in [(1.0, half), (-1.0, field.mul(half, -unit))] {
                let part = |(a, b): (&f64, &f64)| field.mul(field.reduce(a + sign * b), factor);
                residues.extend(plus.iter().zip(minus).map(part));
            }
        }
        Ok(Some((pattern, residues)))
    }

    /// Whether the powers of the factors, whose leads are real, multiply to a multiple of the whole.
    fn is_product_of(&self, ctx: &Context, factors: &[(Self, usize)]) -> Result<bool> {
        let mut product = Self::new(IntPoly::constant(1), IntPoly::ZERO);
        for (factor, k) in factors {
            product = product.mul(ctx, &power(factor, *k as u64, |a, b| a.mul(ctx, b))?)?;
        }
        let _held = ctx.hold_copies("a square-free decomposition", product.bytes())?;
        let whole = self.times_conj(ctx, self.coeff(self.degree()))?;
        let ours = whole.map(|part| part.scaled(ctx, product.re.lead()))?;
        let theirs = product.map(|part| part.scaled(ctx, whole.re.lead()))?;
        Ok(ours.re == theirs.re && ours.im() == theirs.im())
    }
}

/// A square root of −1. Half of all numbers give one.
fn imaginary_unit(field: Field) -> f64 {
    let mut base = 2.0;
    loop {
        let root = field.pow(base, field.modulus() / 4);
        if field.unsigned(field.mul(root, root)) == field.modulus() - 1 {
            return root;
        }
        base += 1.0;
    }
}

fn read_factors(ctx: &Context, pattern: &Pattern, values: &[BigInt]) -> Result<Vec<(GaussianPoly, usize)>> {
    let mut start = 0;
    let factor = |&(len, multiplicity): &(usize, usize)| {
        let [re, im] = [start, start + len].map(|from| IntPoly::new(values[from..from + len].to_vec()));
        start += 2 * len;
        let content = im.content_with(ctx, &re.content(ctx)?)?;
        Ok((GaussianPoly::new(re.divided(ctx, &content)?, im.divided(ctx, &content)?), multiplicity))
    };
    pattern.iter().map(factor).collect()
}
