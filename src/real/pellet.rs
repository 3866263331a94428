//! Which roots of a rational multiple N of f are roots of f, and how often, from enclosures of f's
//! coefficients alone.
//!
//! A simple root of N is a root of f exactly if f changes sign across its interval. For any other, take a disc that
//! holds no second root of N: the number of f's roots in it is the multiplicity. Pellet's test (1881) gives that
//! number. It is k if, on the circle, the k-th term of the Taylor series at the centre outweighs all the others
//! together.
//!
//! For f of degree n, a root of multiplicity m in N costs O(mn) interval products at each precision tried.

use super::enclosure::{DyadicInterval, with_rising_precision};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float::ceil_log2;
use crate::isolate::Isolated;
use crate::poly::IntPoly;
use crate::refine::Root;

/// The roots of f among `candidates`, which are roots of `multiple`. `coeffs` encloses f's coefficients at a
/// precision in bits.
pub(crate) fn roots_among(
    ctx: &Context,
    multiple: &IntPoly,
    candidates: Vec<Isolated>,
    coeffs: &dyn Fn(i64) -> Result<Vec<DyadicInterval>>,
) -> Result<Vec<Isolated>> {
    let mut f =
        EnclosedPoly { ctx, multiple, coeffs, enclosed: (0, Vec::new()), squarefree_derivative: None };
    let mut roots = Vec::new();
    for Isolated { root, multiplicity: at_most } in candidates {
        let multiplicity = match at_most {
            1 if !root.bracket.is_point() => {
                usize::from(f.sign_at(&root.bracket.lo)? != f.sign_at(&root.bracket.hi)?)
            }
            _ => f.multiplicity(root.clone(), at_most)?,
        };
        roots.extend((multiplicity > 0).then_some(Isolated { root, multiplicity }));
    }
    Ok(roots)
}

/// The polynomial f, known through enclosures of its coefficients.
struct EnclosedPoly<'a> {
    ctx: &'a Context,
    multiple: &'a IntPoly,
    coeffs: &'a dyn Fn(i64) -> Result<Vec<DyadicInterval>>,
    /// The best enclosures so far, and their precision.
    enclosed: (i64, Vec<DyadicInterval>),
    /// The derivative of the multiple's square-free part.
    squarefree_derivative: Option<IntPoly>,
}

impl EnclosedPoly<'_> {
    fn coeffs(&mut self, bits: i64) -> Result<&[DyadicInterval]> {
        if self.enclosed.0 < bits {
            self.enclosed = (bits, (self.coeffs)(bits)?);
        }
        Ok(&self.enclosed.1)
    }

    /// The sign of f at a point that is not a root.
    fn sign_at(&mut self, x: &Dyadic) -> Result<i8> {
        let (ctx, x) = (self.ctx, DyadicInterval::from(x.clone()));
        with_rising_precision(ctx, |bits| Ok(x.horner(ctx, self.coeffs(bits)?, bits)?.sign()))
    }

    /// The multiplicity in f of a root of the multiple.
    ///
    /// With the centre within r² of a root of multiplicity k, and errors near r^(k+2), the other terms are all
    /// O(r^(k+1)), so the test succeeds once the radius r is small enough.
    fn multiplicity(&mut self, mut root: Root, at_most: usize) -> Result<usize> {
        let ctx = self.ctx;
        with_rising_precision(ctx, |bits| {
            root.narrow(ctx, -2 * bits)?;
            let at_most = at_most.min(self.coeffs(bits)?.len() - 1);
            let precision = bits * (at_most as i64 + 2);
            let centre = root.bracket.lo.floor_to(-2 * bits);
            Ok(match dominant_term(ctx, self.coeffs(precision)?, &centre, bits, at_most, precision)? {
                Some(k) if k == 0 || self.holds_one_root(&centre, bits)? => Some(k),
                _ => None,
            })
        })
    }

    /// Whether the multiple has at most one distinct complex root within 2^−`bits` of `centre`. Its square-free
    /// part S is injective on a disc where |S′(z) − S′(centre)| < |S′(centre)|.
    fn holds_one_root(&mut self, centre: &Dyadic, bits: i64) -> Result<bool> {
        let squarefree_derivative = match &mut self.squarefree_derivative {
            Some(squarefree_derivative) => squarefree_derivative,
            unknown => unknown.insert(self.multiple.squarefree_part(self.ctx)?.derivative(self.ctx)?),
        };
        // S″ has n terms, each under n·2^bits·Rⁿ on the disc, where R = max(1, |centre| + radius).
        // Times the radius, that bounds |S′(z) − S′(centre)| by 2^log_change.
        let log_radius = (&centre.abs() + &Dyadic::pow2(-bits)).magnitude().max(0);
        let n = squarefree_derivative.degree();
        let log_change =
            squarefree_derivative.bits() as i64 + 2 * ceil_log2(n) + log_radius * n as i64 - bits;
        Ok(squarefree_derivative.approximate(self.ctx, centre, log_change)?.magnitude() > log_change + 1)
    }
}

/// The k ≤ `at_most` whose term of the Taylor series at `centre` outweighs all the others at the distance
/// 2^−`bits`, if one provably does.
fn dominant_term(
    ctx: &Context,
    coeffs: &[DyadicInterval],
    centre: &Dyadic,
    bits: i64,
    at_most: usize,
    precision: i64,
) -> Result<Option<usize>> {
    // All the Taylor coefficients sum in size to at most Σ|cᵢ|·(|centre| + 1)ⁱ.
    let log_radius = (&centre.abs() + &Dyadic::pow2(0)).magnitude();
    let largest =
        coeffs.iter().zip(0..).map(|(c, i)| c.magnitude() + log_radius * i).fold(i64::MIN, i64::max);
    let tail = largest + ceil_log2(coeffs.len()) - bits * (at_most as i64 + 1);

    ctx.reserve("a Taylor shift", coeffs.len() as f64 * precision as f64 / 2.0)?;
    let (centre, mut taylor) = (DyadicInterval::from(centre.clone()), coeffs.to_vec());
    for done in 0..=at_most {
        for i in (done..taylor.len() - 1).rev() {
            taylor[i] = taylor[i + 1].mul(ctx, &centre, precision)?.add(&taylor[i]);
        }
    }
    let size = |j: usize| taylor[j].magnitude() - bits * j as i64;
    let k = (0..=at_most).max_by_key(|&j| size(j)).unwrap_or(0);
    let others = (0..=at_most).filter(|&j| j != k).map(size).fold(tail, i64::max) + ceil_log2(at_most + 1);
    Ok(taylor[k].least_magnitude().is_some_and(|least| least - bits * k as i64 >= others).then_some(k))
}
