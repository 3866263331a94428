//! Integer polynomials found from their residues modulo word-size primes by the Chinese remainder theorem, and
//! the conversions modulo a prime between coefficients and power sums.
//!
//! The number of primes follows from a proved bound on the coefficients, so none is left to chance. For degree n,
//! Newton's identities take O(n²) products modulo a prime. Every degree here is below the
//! primes, so the factorials are units.

use crate::context::Context;
use crate::error::Result;
use crate::modular::primes::exhausted;
use crate::modular::{Field, Residues};
use crate::mpoly::eliminate::{self, Batch};
use crate::poly::IntPoly;
use crate::simd::kernel;

/// The most products of residues between two checks of the context.
const BATCH: usize = 1 << 20;

/// The degree of a polynomial that is yet to be found, and a bound on the bits of its coefficients.
#[derive(Clone, Copy)]
pub(crate) struct SizeBound {
    pub what: &'static str,
    pub degree: f64,
    pub bits: f64,
}

impl SizeBound {
    /// Refuses a polynomial that would pass the limits.
    pub fn reserve(self, ctx: &Context) -> Result<()> {
        ctx.reserve_poly(self.what, self.degree, 2.0 * (self.degree + 1.0), self.bits)?;
        if self.bits > eliminate::MOST_BITS { Err(exhausted()) } else { Ok(()) }
    }

    /// The polynomial from its residues modulo primes. `modulo` gives `None` for a prime that it cannot use.
    pub fn reconstruct(
        self,
        ctx: &Context,
        modulo: &dyn Fn(Field) -> Result<Option<Residues>>,
    ) -> Result<IntPoly> {
        self.reconstruct_by_batches(ctx, &mut |fields| {
            fields.iter().map(|&field| ctx.check().and_then(|()| modulo(field))).collect()
        })
    }

    /// The same from several primes at a time.
    pub fn reconstruct_by_batches(
        self,
        ctx: &Context,
        modulo: &mut dyn FnMut(&[Field]) -> Result<Batch>,
    ) -> Result<IntPoly> {
        self.reserve(ctx)?;
        eliminate::reconstruct(ctx, self.degree as usize + 1, self.bits, modulo).map(IntPoly::new)
    }
}

/// A bound on log₂ of Mahler's measure, |lead|·∏ max(1, |root|), which is at most the Euclidean norm (Landau).
pub(crate) fn log_measure(poly: &IntPoly) -> f64 {
    let top = poly.bits() as i64;
    let square = |c| {
        let (fraction, bits) = crate::float::split(c);
        fraction * fraction * crate::float::pow2_or_zero(2 * (bits - top))
    };
    // The sum is at least 1/4, and the margin covers its roundings and that of the logarithm.
    let sum: f64 = poly.coeffs().iter().map(square).sum();
    top as f64 + crate::float::log2(sum) / 2.0 + 1e-6
}

/// The sums of the roots' powers 0 to `last`, which are the coefficients of P′/P in powers of 1/x.
pub(crate) fn power_sums(ctx: &Context, field: Field, monic: &[f64], last: usize) -> Result<Vec<f64>> {
    let mut raised = vec![0.0; last + 1];
    raised.extend(field.derivative(monic));
    let mut sums = field.quotient(ctx, raised, monic)?;
    sums.reverse();
    Ok(sums)
}

/// The factorials up to some number, and their inverses.
pub(crate) struct Factorials {
    field: Field,
    values: Vec<f64>,
    inverses: Vec<f64>,
}

impl Factorials {
    pub fn new(field: Field, last: usize) -> Self {
        let (values, inverses) = factorials(field, last);
        Self { field, values, inverses }
    }

    /// The sequence Σ C(k, i)·aᵢ·bₖ₋ᵢ: the power sums of α + β, from those of α and of β.
    pub fn binomial_convolution(&self, ctx: &Context, a: &[f64], b: &[f64]) -> Result<Vec<f64>> {
        let [a, b] = [a, b].map(|sums| termwise(self.field, sums, &self.inverses));
        let mut product = self.field.product(ctx, &a, &b)?;
        product.resize(a.len().min(b.len()), 0.0);
        Ok(termwise(self.field, &product, &self.values))
    }

    /// The monic polynomial of degree n with the power sums s₀ to sₙ, by Newton's identities: from the top down,
    /// its coefficients have k·eₖ = −Σ sᵢ·eₖ₋ᵢ.
    pub fn with_power_sums(&self, ctx: &Context, sums: &[f64]) -> Result<Residues> {
        let reciprocals = termwise(self.field, &self.values, &self.inverses[1..]);
        let mut coeffs = sums.to_vec();
        coeffs[0] = 1.0;
        in_batches(ctx, sums.len(), |steps| {
            newton_steps(self.field, sums, &reciprocals, &mut coeffs, steps)
        })?;
        coeffs.reverse();
        Ok(coeffs)
    }
}

/// Runs the steps 1 to `len` − 1, each of about `len` products.
fn in_batches(ctx: &Context, len: usize, mut run: impl FnMut(std::ops::Range<usize>)) -> Result<()> {
    let batch = BATCH / len + 1;
    for start in (1..len).step_by(batch) {
        ctx.check()?;
        run(start..len.min(start + batch));
    }
    Ok(())
}

kernel! {
    pub(crate) fn termwise(field: Field, a: &'a [f64], b: &'a [f64]) -> Vec<f64> {
        let mut product = a[..a.len().min(b.len())].to_vec();
        for (a, &b) in product.iter_mut().zip(b) {
            *a = field.mul(*a, b);
        }
        product
    }
}

kernel! {
    fn factorials(field: Field, last: usize) -> (Vec<f64>, Vec<f64>) {
        let (mut values, mut inverses) = (vec![1.0; last + 1], vec![1.0; last + 1]);
        for k in 1..=last {
            values[k] = field.mul(values[k - 1], k as f64);
        }
        inverses[last] = field.reduce(field.inverse(values[last]));
        for k in (1..last).rev() {
            inverses[k] = field.mul(inverses[k + 1], (k + 1) as f64);
        }
        (values, inverses)
    }
}

kernel! {
    /// Step k finishes eₖ, and adds its share to the sums for the later ones.
    fn newton_steps(field: Field, sums: &'a [f64], reciprocals: &'a [f64], coeffs: &'a mut [f64], steps: std::ops::Range<usize>) {
        for k in steps {
            let e = -field.mul(coeffs[k], reciprocals[k - 1]);
            coeffs[k] = e;
            for (later, &sum) in coeffs[k + 1..].iter_mut().zip(&sums[1..]) {
                *later = field.reduce(*later + field.mul(e, sum));
            }
        }
    }
}
