//! Exact algebra at a point: reduction modulo the coordinates' minimal polynomials, and the norm.

use crate::bigint;
use crate::context::{Context, Held};
use crate::error::{Error, Result};
use crate::mpoly::MultiPoly;
use crate::poly::Poly;
use crate::real::Real;

/// A positive multiple of a polynomial, with the rational coordinates put in and the equal ones merged.
pub(super) struct Specialised<'a> {
    pub poly: MultiPoly,
    /// The letters that are left with a coordinate, and its minimal polynomial.
    pub irrational: Vec<(usize, Poly)>,
    _held: Held<'a>,
}

impl<'a> Specialised<'a> {
    /// The letter `free` has no coordinate.
    pub fn new(ctx: &'a Context, poly: &MultiPoly, point: &[&Real], free: Option<usize>) -> Result<Self> {
        let mut held = ctx.hold("the polynomial at a point", 2.0 * poly.bytes())?;
        let (mut poly, mut irrational) = (poly.copy(ctx)?, Vec::<(usize, Poly)>::new());
        'letters: for (letter, x) in point.iter().enumerate().filter(|&(letter, _)| Some(letter) != free) {
            if poly.degree(letter) == 0 {
                continue;
            }
            if let Some(x) = x.to_rational(ctx)? {
                poly = poly.substituted(ctx, letter, x.numer(), x.denom())?;
                held.add(poly.bytes())?;
                continue;
            }
            let minimal = x.minimal_polynomial(ctx)?;
            for (other, _) in irrational.iter().filter(|(_, known)| *known == minimal) {
                if point[*other].compare(ctx, x)?.is_eq() {
                    poly = poly.merged(ctx, letter, *other)?;
                    continue 'letters;
                }
            }
            held.add(minimal.bytes())?;
            irrational.push((letter, minimal));
        }
        Ok(Self { poly, irrational, _held: held })
    }

    /// A positive multiple of `poly`, reduced modulo each minimal polynomial.
    pub fn reduced(&self, ctx: &Context, mut poly: MultiPoly) -> Result<MultiPoly> {
        for (letter, minimal) in &self.irrational {
            if let Some(excess) = poly.degree(*letter).checked_sub(minimal.numer().degree()) {
                let scale = bigint::pow(ctx, minimal.numer().lead(), excess as u64 + 1)?;
                let divisor = MultiPoly::from_dense(ctx, minimal.numer())?;
                let rest = poly.swapped(ctx, *letter)?.scaled(ctx, &scale)?.reduce(ctx, &divisor)?.1;
                poly = rest.swapped(ctx, *letter)?;
            }
        }
        let content = MultiPoly::constant(poly.content(ctx)?);
        if poly.is_zero() { Ok(poly) } else { poly.divided(ctx, &content) }
    }

    /// A nonzero polynomial in the free letter that is a multiple of the polynomial at the point, which is not zero.
    ///
    /// Reducing after each step keeps the others small. But where the coordinates are dependent, a conjugate point
    /// may make the polynomial vanish. The second attempt removes each minimal polynomial that divides a partial norm
    /// (Lazard 1994): the factor that matters is coprime to it.
    pub fn norm(&self, ctx: &Context) -> Result<MultiPoly> {
        for reduces in [true, false] {
            let (mut norm, mut held) = (self.poly.copy(ctx)?, ctx.hold("the norm", 0.0)?);
            for (letter, minimal) in &self.irrational {
                let minimal = MultiPoly::in_letter(ctx, minimal.numer(), *letter)?;
                if reduces {
                    norm = self.reduced(ctx, norm)?;
                } else {
                    while let Some(quotient) = norm.div_exact(ctx, &minimal)? {
                        norm = quotient;
                    }
                }
                if norm.degree(*letter) > 0 {
                    held.set(2.0 * norm.bytes())?;
                    norm = minimal.resultant(ctx, &norm, *letter)?;
                }
            }
            if !norm.is_zero() {
                return Ok(norm);
            }
        }
        Err(Error::Internal("a polynomial that is not zero has the norm 0".into()))
    }
}
