//! Norms: the product of the conjugates of a polynomial over a number field Q(θ).
//!
//! Modulo a prime the field is a ring of polynomials in θ, and the norm is the resultant with θ's minimal
//! polynomial. `mpoly/eliminate` finds it.
//!
//! For a field of degree d and a norm of degree n, each prime costs n + 1 resultants of O(d²) products.

use num_bigint::BigInt;
use num_traits::One;

use super::expression::CommonField;
use super::multimodular::{SizeBound, log_measure};
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::float::ceil_log2;
use crate::modular::{Modulus, Residues};
use crate::mpoly::eliminate::Place;
use crate::mpoly::eliminate::images::{self, Image};
use crate::poly::IntPoly;
use crate::real::arithmetic::Operation;
use crate::real::number::Real;

/// Up to this degree factoring a composed polynomial is quicker than finding a common field.
const QUICK_FACTORING_DEGREE: usize = 64;

const WHAT: &str = "eliminating the algebraic numbers";

/// A polynomial whose roots are the `exponent`-th powers of those of `minimal`.
pub(crate) fn of_power(ctx: &Context, minimal: &IntPoly, exponent: u64) -> Result<IntPoly> {
    let degree = minimal.degree() as f64;
    let size_bound =
        SizeBound { what: "a power", degree, bits: degree + exponent as f64 * log_measure(minimal) };
    norm(ctx, size_bound, minimal, &|ring| {
        let power = ring.pow(ctx, &[0.0, 1.0], exponent)?;
        Ok(Some((ring.field.pow(ring.field.residue(minimal.lead()), exponent), vec![power, vec![-1.0]])))
    })
}

/// The norm of Σ `coeffs[i]`(θ)·xⁱ, for a root θ of `minimal`.
///
/// It is a resultant once it is multiplied by leadᵉ, where e is the largest degree in θ. Each of the n conjugates
/// has coefficients that sum in size to at most max(1, |θ|)ᵉ times those of all the `coeffs`.
pub(crate) fn of_values(ctx: &Context, minimal: &IntPoly, coeffs: &[IntPoly]) -> Result<IntPoly> {
    let (n, e) = (minimal.degree() as f64, coeffs.iter().map(IntPoly::degree).max().unwrap_or(0));
    let bits = n * IntPoly::sum_bits(coeffs) + e as f64 * log_measure(minimal);
    norm(ctx, SizeBound { what: WHAT, degree: n * (coeffs.len() - 1) as f64, bits }, minimal, &|ring| {
        let reduced = |c: &IntPoly| ring.reduce(ctx, c.modulo(ctx, ring.field)?);
        let scale = ring.field.pow(ring.field.residue(minimal.lead()), e as u64);
        Ok(Some((scale, coeffs.iter().map(reduced).collect::<Result<_>>()?)))
    })
}

/// The norm of Σ `coeffs[i]`·xⁱ over a field that holds the coefficients, which are not all rational.
///
/// It has integer coefficients once it is multiplied by Lⁿ, where L is the lcm of the leads of their minimal
/// polynomials, since L times each is an algebraic integer.
pub(crate) fn of_numbers(ctx: &Context, coeffs: &[Real]) -> Result<IntPoly> {
    let mut held = ctx.hold(WHAT, 0.0)?;
    let minimal = |c: &Real| {
        ctx.tick().and(c.minimal(ctx)).and_then(|poly| held.add(64.0 + poly.bytes()).map(|()| poly))
    };
    let minimal = coeffs.iter().map(minimal).collect::<Result<Vec<_>>>()?;
    let mut lcm = BigInt::one();
    for poly in &minimal {
        lcm = bigint::lcm(ctx, &lcm, poly.lead())?;
    }
    let largest = minimal.iter().map(|poly| poly.root_bound()).fold(0, i64::max);
    let size = (lcm.bits() as i64 + largest + ceil_log2(coeffs.len())) as f64;
    let size_bound = |n: usize| SizeBound {
        what: WHAT,
        degree: n as f64 * (coeffs.len() - 1) as f64,
        bits: n as f64 * size,
    };

    let numbers: Vec<&Real> = coeffs.iter().collect();
    let highest = minimal.iter().map(|poly| poly.degree()).fold(1, usize::max);
    let common = match shared_field(ctx, &numbers, highest, highest)? {
        Some(common) if size_bound(common.minimal().degree()).reserve(ctx).is_ok() => Some(common),
        _ => CommonField::of(ctx, &numbers, |n| size_bound(n).reserve(ctx))?,
    };
    let common = common.ok_or_else(|| Error::Internal("a norm was taken of a rational polynomial".into()))?;
    let n = common.minimal().degree();
    norm(ctx, size_bound(n), common.minimal(), &|ring| {
        let scale = ring.field.pow(ring.field.residue(&lcm), n as u64);
        Ok(common.residues(ctx, ring)?.filter(|_| scale != 0.0).map(|residues| (scale, residues)))
    })
}

/// A power of the minimal polynomial of an operation's result, if the operands' expressions show a small field that
/// holds both. `p` and `q` are the minimal polynomials of what is added or multiplied.
///
/// In a field of degree n each root of `p` occurs n/deg p times, so the bounds are those of a composition.
pub(crate) fn of_operation(
    ctx: &Context,
    operation: Operation,
    operands: [&Real; 2],
    [p, q]: [&IntPoly; 2],
) -> Result<Option<IntPoly>> {
    let Some(common) = shared_field(ctx, &operands, p.degree(), q.degree())? else { return Ok(None) };
    let n = common.minimal().degree();
    let size_bound = operation.composition().size_bound(n, [(p, n / p.degree()), (q, n / q.degree())]);
    let power = norm(ctx, size_bound, common.minimal(), &|ring| {
        let lead = |p: &IntPoly| ring.field.pow(ring.field.residue(p.lead()), (n / p.degree()) as u64);
        let scale = ring.field.mul(lead(p), lead(q));
        let Some(mut residues) = common.residues(ctx, ring)?.filter(|_| scale != 0.0) else {
            return Ok(None);
        };
        let second = residues.swap_remove(1);
        let result = operation.in_ring(ctx, ring, residues.swap_remove(0), &second)?;
        Ok(result.map(|result| (scale, vec![result, vec![-1.0]])))
    });
    power.map(Some)
}

/// A field for numbers of degrees `m` and `n`, where one is worth seeking and is far smaller than mn.
fn shared_field(ctx: &Context, numbers: &[&Real], m: usize, n: usize) -> Result<Option<CommonField>> {
    let unrelated = m.saturating_mul(n);
    if unrelated <= QUICK_FACTORING_DEGREE || m.min(n) <= 3 {
        return Ok(None);
    }
    Ok(CommonField::of_leaves(ctx, numbers, unrelated / 2)?
        .filter(|common| common.minimal().degree() <= unrelated / 4))
}

/// Modulo a prime: the factor that clears the denominators of a polynomial's norm, and its coefficients.
type ReducedPoly = (f64, Vec<Residues>);

/// The norm of a polynomial over the field of `minimal`. `in_ring` gives `None` for a prime that it cannot use.
fn norm(
    ctx: &Context,
    size_bound: SizeBound,
    minimal: &IntPoly,
    in_ring: &dyn Fn(&Modulus) -> Result<Option<ReducedPoly>>,
) -> Result<IntPoly> {
    size_bound.reconstruct_by_batches(ctx, &mut |fields| {
        let (mut batch, mut usable) = (vec![None; fields.len()], Vec::new());
        let mut held = ctx.hold(size_bound.what, 0.0)?;
        for (place, &field) in fields.iter().enumerate() {
            ctx.check()?;
            let Some(monic) = minimal.monic_modulo(ctx, field)? else { continue };
            let ring = Modulus::new(ctx, field, monic)?;
            if let Some((scale, coeffs)) = in_ring(&ring)? {
                held.add(coeffs.iter().map(|c| (size_of::<Residues>() + 20 * c.len()) as f64).sum())?;
                usable.push((place, scale, ring, coeffs));
            }
        }
        let Some((.., first)) = usable.first() else { return Ok(batch) };
        let mut pair = [Image::new(), Image::new()];
        let moduli: Vec<&[f64]> = usable.iter().map(|(_, _, ring, _)| &ring.poly[..]).collect();
        pair[0].extend(ctx, (0..=minimal.degree()).map(|k| (k, 0)), &moduli)?;
        for power in 0..first.len() {
            ctx.tick()?;
            let coeffs: Vec<&[f64]> = usable.iter().map(|(.., coeffs)| &coeffs[power][..]).collect();
            let len = coeffs.iter().map(|c| c.len()).max().unwrap_or(0);
            pair[1].extend(ctx, (0..len).map(|k| (k, power)), &coeffs)?;
        }
        let fields: Vec<_> = usable.iter().map(|(_, _, ring, _)| ring.field).collect();
        let norms =
            images::subresultants(ctx, &fields, pair, &[Place::RESULTANT], size_bound.degree as usize + 1)?;
        for ((place, scale, ring, _), norm) in usable.into_iter().zip(norms) {
            batch[place] = norm.map(|norm| ring.field.scaled(norm, scale));
        }
        Ok(batch)
    })
}
