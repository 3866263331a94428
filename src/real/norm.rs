//! Norms: the product of the conjugates of a polynomial over a number field Q(θ).
//!
//! Modulo a prime the field is a ring of polynomials in θ, and the norm's value at a point is a resultant with
//! θ's minimal polynomial. The norm is interpolated from such values.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::One;

use super::composed::Composition;
use super::images::{Factorials, Shape, log_measure, monic_image, power_sums};
use super::minimal::root_of_linear;
use super::number::{Origin, Real};
use crate::arith::big;
use crate::arith::float::ceil_log2;
use crate::context::Context;
use crate::error::Result;
use crate::isolate::root_bound;
use crate::modular::{Field, Modulus, Residues, trim};
use crate::poly::IntPoly;

const WHAT: &str = "eliminating the algebraic numbers";

/// A polynomial whose roots are the `exponent`-th powers of those of `minimal`.
pub(super) fn of_power(ctx: &Context, minimal: &IntPoly, exponent: u64) -> Result<IntPoly> {
    let degree = minimal.degree() as f64;
    let shape = Shape { what: "a power", degree, bits: degree + exponent as f64 * log_measure(minimal) };
    norm(ctx, shape, minimal, |ring| {
        let power = ring.pow(ctx, &[0.0, 1.0], exponent)?;
        Ok(Some((ring.field.pow(ring.field.residue(minimal.lead()), exponent), vec![power, vec![-1.0]])))
    })
}

/// The norm of Σ `coeffs[i]`(θ)·xⁱ, for a root θ of `minimal`.
///
/// It is a resultant once it is multiplied by leadᵉ, where e is the largest degree in θ. Each of the n conjugates
/// has coefficients that sum in size to at most max(1, |θ|)ᵉ times those of all the `coeffs`.
pub(super) fn of_values(ctx: &Context, minimal: &IntPoly, coeffs: &[IntPoly]) -> Result<IntPoly> {
    let (n, e) = (minimal.degree() as f64, coeffs.iter().map(IntPoly::degree).max().unwrap_or(0));
    let terms = coeffs.iter().map(|c| c.terms().count()).sum();
    let size = coeffs.iter().map(IntPoly::bits).max().unwrap_or(0) as f64 + ceil_log2(terms) as f64;
    let bits = n * size + e as f64 * log_measure(minimal);
    norm(ctx, Shape { what: WHAT, degree: n * (coeffs.len() - 1) as f64, bits }, minimal, |ring| {
        let image = |c: &IntPoly| ring.reduce(ctx, trim(ring.field.residues(ctx, c.coeffs())?));
        let scale = ring.field.pow(ring.field.residue(minimal.lead()), e as u64);
        Ok(Some((scale, coeffs.iter().map(image).collect::<Result<_>>()?)))
    })
}

/// The norm of Σ `coeffs[i]`·xⁱ over the field that the coefficients generate, which is larger than Q.
///
/// It has integer coefficients once it is multiplied by Lⁿ, where L is the lcm of the leads of their minimal
/// polynomials, since L times each is an algebraic integer.
pub(super) fn of_numbers(ctx: &Context, coeffs: &[Real]) -> Result<IntPoly> {
    let minimal = coeffs.iter().map(|c| c.minimal(ctx)).collect::<Result<Vec<_>>>()?;
    let mut lcm = BigInt::one();
    for poly in &minimal {
        lcm = big::mul(ctx, &lcm, big::ratio(ctx, poly.lead(), &lcm)?.numer())?;
    }
    let largest = minimal.iter().map(|poly| root_bound(poly)).fold(0, i64::max);
    let size = (lcm.bits() as i64 + largest + ceil_log2(coeffs.len())) as f64;
    let shape =
        |n: usize| Shape { what: WHAT, degree: n as f64 * (coeffs.len() - 1) as f64, bits: n as f64 * size };

    let mut irrational: Vec<usize> = (0..coeffs.len()).filter(|&i| minimal[i].degree() > 1).collect();
    irrational.sort_by_key(|&i| std::cmp::Reverse(minimal[i].degree()));
    let mut tower = Tower::new(ctx, &coeffs[irrational[0]])?;
    for &i in &irrational[1..] {
        shape(tower.minimal.degree()).reserve(ctx)?;
        tower.adjoin(ctx, &coeffs[i])?;
    }
    let n = tower.minimal.degree();
    norm(ctx, shape(n), &tower.minimal, |ring| {
        let (field, lcm) = (ring.field, ring.field.residue(&lcm));
        let Some(generators) = tower.generators(ctx, ring)?.filter(|_| lcm != 0.0) else { return Ok(None) };
        let fraction = |poly: &Arc<IntPoly>| match root_of_linear(poly) {
            Some(x) => {
                trim(vec![field.mul(field.residue(x.numer()), field.inverse(field.residue(x.denom())))])
            }
            None => Vec::new(),
        };
        let mut images: Vec<Residues> = minimal.iter().map(fraction).collect();
        irrational.iter().zip(generators).for_each(|(&i, image)| images[i] = image);
        Ok(Some((field.pow(lcm, n as u64), images)))
    })
}

/// `image` gives the factor that makes the norm an integer polynomial, and the coefficients in the ring.
fn norm(
    ctx: &Context,
    shape: Shape,
    minimal: &IntPoly,
    mut image: impl FnMut(&Modulus) -> Result<Option<(f64, Vec<Residues>)>>,
) -> Result<IntPoly> {
    shape.recover(ctx, |field| {
        let Some(monic) = monic_image(ctx, field, minimal)? else { return Ok(None) };
        let ring = Modulus::new(ctx, field, monic)?;
        let Some((scale, coeffs)) = image(&ring)? else { return Ok(None) };
        let terms: Vec<_> = coeffs.iter().enumerate().filter(|(_, c)| !c.is_empty()).collect();
        let value_at = |x: usize| -> Result<f64> {
            ctx.check()?;
            let (mut value, mut power, mut below) = (Vec::new(), 1.0, 0);
            for &(i, c) in &terms {
                let step = if i == below + 1 { x as f64 } else { field.pow(x as f64, (i - below) as u64) };
                (power, below) = (field.mul(power, step), i);
                value = field.add_scaled(value, power, c);
            }
            if value.is_empty() { Ok(0.0) } else { field.resultant(ctx, ring.poly.clone(), value) }
        };
        let degree = shape.degree as usize;
        let values = (0..=degree).map(value_at).collect::<Result<Vec<_>>>()?;
        Ok(Some(field.scaled(Factorials::new(field, degree).interpolate(ctx, &values)?, scale)))
    })
}

/// A number that generates the same field as several others, built up one at a time.
struct Tower {
    primitive: Real,
    minimal: Arc<IntPoly>,
    floors: Vec<Floor>,
}

/// One step from θ to θ + w, where w is `multiplier` times the new number.
struct Floor {
    multiplier: i64,
    /// The minimal polynomials of θ, w and θ + w.
    minimal: [Arc<IntPoly>; 3],
    /// Its roots are all the sums of a conjugate of θ and one of w. They are distinct.
    sums: IntPoly,
}

impl Tower {
    fn new(ctx: &Context, first: &Real) -> Result<Self> {
        Ok(Self { primitive: first.clone(), minimal: first.minimal(ctx)?, floors: Vec::new() })
    }

    /// The sums are distinct for all but finitely many multipliers, and θ + w then generates both numbers.
    fn adjoin(&mut self, ctx: &Context, number: &Real) -> Result<()> {
        let number = number.reduced(ctx)?;
        for multiplier in 1.. {
            let w = number.mul(ctx, &multiplier.into())?;
            let sums = Composition::Sum.of(ctx, &self.minimal, &*w.minimal(ctx)?)?;
            if sums.squarefree_part(ctx)?.degree() < sums.degree() {
                continue;
            }
            let enclose = |bits| Ok(Some(self.primitive.span(ctx, bits)?.add(&w.span(ctx, bits)?)));
            self.primitive =
                Real::enclosed_root(ctx, sums.clone(), Origin::Derived, enclose)?.reduced(ctx)?;
            let below = std::mem::replace(&mut self.minimal, self.primitive.minimal(ctx)?);
            self.floors.push(Floor {
                multiplier,
                minimal: [below, w.minimal(ctx)?, self.minimal.clone()],
                sums,
            });
            break;
        }
        Ok(())
    }

    /// The numbers in the order in which they came, as polynomials in the primitive one.
    fn generators(&self, ctx: &Context, ring: &Modulus) -> Result<Option<Vec<Residues>>> {
        let field = ring.field;
        let (mut primitive, mut generators) = (vec![0.0, 1.0], Vec::new());
        for floor in self.floors.iter().rev() {
            let Some(in_floor) = floor.addend(ctx, field)? else { return Ok(None) };
            let horner = |value: Residues, &c: &f64| Ok(field.sub(ring.mul(ctx, &value, &primitive)?, &[-c]));
            let w = in_floor.iter().rev().try_fold(Vec::new(), horner)?;
            primitive = field.sub(primitive, &w);
            generators.push(field.scaled(w, field.inverse(floor.multiplier as f64)));
        }
        generators.push(primitive);
        generators.reverse();
        Ok(Some(generators))
    }
}

impl Floor {
    /// w as a polynomial in γ = θ + w. With P for the polynomial of all the sums, Σ w/(x − γ) over all pairs of
    /// conjugates is V/P for a polynomial V, and its residue at γ is w = V(γ)/P′(γ). The coefficients of that
    /// series in 1/x are Σ w·γᵏ.
    fn addend(&self, ctx: &Context, field: Field) -> Result<Option<Residues>> {
        let [theta, w, gamma] = self.minimal.each_ref().map(|poly| monic_image(ctx, field, poly));
        let (Some(theta), Some(w), Some(gamma), Some(all)) =
            (theta?, w?, gamma?, monic_image(ctx, field, &self.sums)?)
        else {
            return Ok(None);
        };
        let n = self.sums.degree();
        let (theta, w) = (power_sums(ctx, field, &theta, n - 1)?, power_sums(ctx, field, &w, n)?);
        let mut series = Factorials::new(field, n).binomial_convolution(ctx, &theta, &w[1..])?;
        series.reverse();
        let numer = field.product(ctx, &all, &series)?.get(n..).unwrap_or_default().to_vec();
        let slope = field.remainder(ctx, field.derivative(&all), &gamma)?;
        if field.gcd(ctx, gamma.clone(), slope.clone())?.len() > 1 {
            return Ok(None);
        }
        let quotient = field.product(ctx, &numer, &field.inverse_modulo(ctx, &slope, &gamma)?)?;
        field.remainder(ctx, quotient, &gamma).map(Some)
    }
}
