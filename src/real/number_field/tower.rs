//! A primitive element for several algebraic numbers, and each of them in terms of it modulo a prime.
//!
//! For all but finitely many integers k, θ + kα generates the field of θ and α, and it does if the composed sum is
//! square-free (Trager 1976). Each new number costs a composed sum, and its factoring unless the two fields are
//! proved disjoint.

use std::sync::Arc;

use super::composed::Composition;
use super::disjoint::are_surely_disjoint;
use super::multimodular::{Factorials, power_sums};
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Field, Modulus, Residues};
use crate::poly::IntPoly;
use crate::real::arithmetic::Operation;
use crate::real::number::{Origin, Real};

/// A number that generates the same field as several others, built up one at a time.
pub(crate) struct Tower {
    primitive: Real,
    minimal: Arc<IntPoly>,
    adjunctions: Vec<Adjunction>,
}

/// One step from θ to θ + w, where w is `multiplier` times the new number.
struct Adjunction {
    multiplier: i64,
    /// The minimal polynomials of θ, w and θ + w.
    minimal: [Arc<IntPoly>; 3],
    /// Its roots are all the sums of a conjugate of θ and one of w. They are distinct.
    sums: IntPoly,
}

impl Tower {
    pub fn new(ctx: &Context, first: &Real) -> Result<Self> {
        Ok(Self { primitive: first.clone(), minimal: first.minimal(ctx)?, adjunctions: Vec::new() })
    }

    pub fn minimal(&self) -> &IntPoly {
        &self.minimal
    }

    /// The sums are distinct for all but finitely many multipliers, and θ + w then generates both numbers.
    pub fn adjoin(&mut self, ctx: &Context, number: &Real) -> Result<()> {
        let number = number.reduced(ctx)?;
        for multiplier in 1.. {
            let w = Operation::Mul.explicitly(ctx, &number, &multiplier.into())?;
            let sums = Composition::Sum.of(ctx, &self.minimal, &*w.minimal(ctx)?)?;
            if sums.squarefree_part(ctx)?.degree() < sums.degree() {
                continue;
            }
            let enclose = |bits| Ok(Some(self.primitive.enclose(ctx, bits)?.add(&w.enclose(ctx, bits)?)));
            let disjoint = are_surely_disjoint(ctx, &self.minimal, &*w.minimal(ctx)?)?;
            let origin = if disjoint { Origin::Minimal } else { Origin::Derived };
            self.primitive = Real::enclosed_root(ctx, sums.clone(), origin, enclose)?.reduced(ctx)?;
            let below = std::mem::replace(&mut self.minimal, self.primitive.minimal(ctx)?);
            self.adjunctions.push(Adjunction {
                multiplier,
                minimal: [below, w.minimal(ctx)?, self.minimal.clone()],
                sums,
            });
            break;
        }
        Ok(())
    }

    /// The numbers in the order in which they came, as polynomials in the primitive one.
    pub fn generators(&self, ctx: &Context, ring: &Modulus) -> Result<Option<Vec<Residues>>> {
        let field = ring.field;
        let (mut primitive, mut generators) = (vec![0.0, 1.0], Vec::new());
        for adjunction in self.adjunctions.iter().rev() {
            let Some(in_gamma) = adjunction.addend(ctx, field)? else { return Ok(None) };
            let horner = |value: Residues, &c: &f64| Ok(field.sub(ring.mul(ctx, &value, &primitive)?, &[-c]));
            let w = in_gamma.iter().rev().try_fold(Vec::new(), horner)?;
            primitive = field.sub(primitive, &w);
            generators.push(field.scaled(w, field.inverse(adjunction.multiplier as f64)));
        }
        generators.push(primitive);
        generators.reverse();
        Ok(Some(generators))
    }
}

impl Adjunction {
    /// w as a polynomial in γ = θ + w. With P for the polynomial of all the sums, Σ w/(x − γ) over all pairs of
    /// conjugates is V/P for a polynomial V, and its residue at γ is w = V(γ)/P′(γ). The coefficients of that
    /// series in 1/x are Σ w·γᵏ.
    fn addend(&self, ctx: &Context, field: Field) -> Result<Option<Residues>> {
        let [theta, w, gamma] = self.minimal.each_ref().map(|poly| poly.monic_modulo(ctx, field));
        let (Some(theta), Some(w), Some(gamma), Some(all)) =
            (theta?, w?, gamma?, self.sums.monic_modulo(ctx, field)?)
        else {
            return Ok(None);
        };
        let n = self.sums.degree();
        let (theta, w) = (power_sums(ctx, field, &theta, n - 1)?, power_sums(ctx, field, &w, n)?);
        let mut series = Factorials::new(field, n).binomial_convolution(ctx, &theta, &w[1..])?;
        series.reverse();
        let numer = field.product(ctx, &all, &series)?.get(n..).unwrap_or_default().to_vec();
        let derivative = field.remainder(ctx, field.derivative(&all), &gamma)?;
        if field.gcd(ctx, gamma.clone(), derivative.clone())?.len() > 1 {
            return Ok(None);
        }
        let quotient = field.product(ctx, &numer, &field.inverse_modulo(ctx, &derivative, &gamma)?)?;
        field.remainder(ctx, quotient, &gamma).map(Some)
    }
}
