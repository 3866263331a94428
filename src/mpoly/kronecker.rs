//! Kronecker's substitution: each letter becomes a power of one, so far apart that no two monomials meet.

use num_bigint::BigInt;
use num_traits::Zero;

use super::multi::{ExponentVector, MultiPoly, checked_power, term_bytes, trimmed};
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// No packed polynomial is longer.
const LONGEST: usize = 1 << 26;

/// The exponents of a letter are multiples of `stride`, and there are `size` of them.
#[derive(Clone, Copy)]
struct Axis {
    stride: usize,
    size: usize,
    weight: usize,
}

/// A numbering of the monomials in a box, in lexicographic order.
pub(super) struct Kronecker {
    axes: Vec<Axis>,
    /// The number of monomials.
    pub len: usize,
}

impl Kronecker {
    /// The box with this degree and stride for each letter, unless it is too large. A letter of degree 0 is ignored.
    pub fn new(letters: impl DoubleEndedIterator<Item = (usize, usize)>) -> Option<Self> {
        let (mut axes, mut len) = (Vec::new(), 1_usize);
        for (degree, stride) in letters.rev() {
            let size = degree / stride + 1;
            axes.push(Axis { stride, size, weight: if size > 1 { len } else { 0 } });
            len = len.checked_mul(size).filter(|&len| len <= LONGEST)?;
        }
        axes.reverse();
        Some(Self { axes, len })
    }

    /// The box of a product, if it is within the limits.
    pub fn of_product(ctx: &Context, a: &MultiPoly, b: &MultiPoly) -> Result<Option<Self>> {
        let (mut degrees, other) = (a.degrees(), b.degrees());
        degrees.resize(degrees.len().max(other.len()), 0);
        for (sum, degree) in degrees.iter_mut().zip(other) {
            *sum = checked_power(ctx, (*sum + degree) as f64)? as usize;
        }
        Ok(Self::new(degrees.into_iter().map(|degree| (degree, 1))).filter(|packing| packing.fits(ctx)))
    }

    /// Whether a packed polynomial is within the degree limit, and its empty places take little of the memory.
    pub fn fits(&self, ctx: &Context) -> bool {
        self.len <= ctx.limits().degree && (16 * self.len * size_of::<BigInt>()) as f64 <= ctx.spare_memory()
    }

    /// The number of a monomial.
    pub fn exponent(&self, powers: &[u32]) -> usize {
        self.axes.iter().zip(powers).map(|(axis, &power)| power as usize / axis.stride * axis.weight).sum()
    }

    /// The monomial with this number.
    pub fn powers(&self, exponent: usize) -> ExponentVector {
        let power = |axis: &Axis| (exponent / axis.weight.max(1) % axis.size * axis.stride) as u32;
        trimmed(self.axes.iter().map(power).collect())
    }

    /// The image in one letter. Terms that lie outside the box may meet.
    pub fn pack(&self, ctx: &Context, poly: &MultiPoly) -> Result<IntPoly> {
        let degree = poly.terms().map(|(powers, _)| self.exponent(powers)).max().unwrap_or(0);
        ctx.reserve_poly(
            "a packed polynomial",
            degree as f64,
            poly.terms().len() as f64,
            poly.bits() as f64,
        )?;
        let mut coeffs = ctx.filled(BigInt::ZERO, degree + 1)?;
        for (powers, c) in poly.terms() {
            ctx.pass_over(c.bits())?;
            coeffs[self.exponent(powers)] += c;
        }
        Ok(IntPoly::new(coeffs))
    }

    /// The polynomial in the box with these coefficients.
    pub fn unpack(&self, ctx: &Context, coeffs: Vec<BigInt>) -> Result<MultiPoly> {
        let bytes = coeffs.iter().filter(|c| !c.is_zero()).map(|c| term_bytes(self.axes.len(), c.bits()));
        ctx.reserve("a polynomial with letters", bytes.sum())?;
        let terms = coeffs.into_iter().enumerate().filter(|(_, c)| !c.is_zero());
        MultiPoly::from_terms(ctx, terms.map(|(exponent, c)| (self.powers(exponent), c)))
    }
}
