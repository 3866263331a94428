//! Simple real roots of a polynomial f whose coefficients are known only through enclosures.
//!
//! On each half-line, the ends of the enclosures give two polynomials L ≤ f ≤ H with dyadic coefficients, and f′ lies
//! between L′ and H′. Suppose that their roots pair up in disjoint intervals, on each of which L′ and H′ keep one
//! common sign. L and H have the same sign at 0 and change it together, so f has no root outside those intervals. In
//! each it is monotonic and changes sign, so it has one root, a simple one.

use std::ops::Deref;
use std::sync::{Arc, Mutex};

use num_bigint::BigInt;

use super::algebraic_poly::AlgebraicPoly;
use super::enclosure::DyadicInterval;
use super::lazy::{Kind, Node};
use super::number::Real;
use super::roots::Roots;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::isolate::{self, Method, SearchRange};
use crate::mpoly::ParametricPoly;
use crate::poly::{IntPoly, Poly};
use crate::refine::{Bracket, Root};

/// The nonzero terms of f. The lowest power of x is divided out wherever roots are sought.
struct EnclosedPoly {
    /// The power and the first enclosure of each term, ascending.
    terms: Vec<(usize, DyadicInterval)>,
    /// If there is one, a root's operand is its parameter. Otherwise the operands are the terms' coefficients.
    parametric: Option<ParametricPoly>,
    /// The roots as roots of the norm, once a call has needed them. The lock is never waited for.
    explicit: Mutex<Option<Arc<Roots>>>,
}

/// One root of f, which is the only one in its bracket.
pub(super) struct EnclosedRoot {
    poly: Arc<EnclosedPoly>,
    bracket: Bracket,
}

/// The nonzero roots of f, ascending, each with its bracket; or `None` if this precision does not show that all are
/// simple. `terms` has the nonzero coefficients with their powers, ascending.
pub(super) fn simple_roots(
    ctx: &Context,
    terms: &[(usize, Real)],
    parametric: Option<(&ParametricPoly, &Real)>,
    bits: i64,
) -> Result<Option<Vec<(Real, Bracket)>>> {
    let _held = ctx.hold("the coefficients", terms.len() as f64 * (100.0 + bits as f64 / 2.0))?;
    // The brackets appear in answers, so they must not depend on how far a coefficient has been refined.
    let enclosed = terms.iter().map(|(power, c)| Ok((*power, c.fixed_bounds(ctx, bits)?)));
    let enclosed = enclosed.collect::<Result<Vec<_>>>()?;
    let mut brackets = Vec::new();
    for negative in [true, false] {
        let Some(found) = paired_roots(ctx, bounding(ctx, &enclosed, negative)?, negative, bits)? else {
            return Ok(None);
        };
        brackets.extend(found);
    }
    let poly = Arc::new(EnclosedPoly {
        terms: enclosed,
        parametric: parametric.map(|(poly, _)| poly.clone()),
        explicit: Mutex::default(),
    });
    let operands: Vec<&Real> = match parametric {
        Some((_, parameter)) => vec![parameter],
        None => terms.iter().map(|(_, c)| c).collect(),
    };
    let root = |bracket: Bracket| {
        ctx.check()?;
        let root = Box::new(EnclosedRoot { poly: poly.clone(), bracket: bracket.clone() });
        Ok((Node::number(ctx, Kind::EnclosedRoot(root), operands.iter().copied())?, bracket))
    };
    brackets.into_iter().map(root).collect::<Result<_>>().map(Some)
}

/// Positive multiples of L and H, on the negative half-line or the positive one.
fn bounding(ctx: &Context, terms: &[(usize, DyadicInterval)], negative: bool) -> Result<[Arc<IntPoly>; 2]> {
    let (lowest, highest) = (terms[0].0, terms[terms.len() - 1].0);
    let ends = || terms.iter().flat_map(|(_, c)| [&c.lo, &c.hi]);
    let unit = ends().map(Dyadic::exponent).fold(i64::MAX, i64::min);
    let bits = ends().map(Dyadic::magnitude).fold(unit, i64::max) - unit;
    ctx.reserve_poly(
        "a bounding polynomial",
        (highest - lowest) as f64,
        4.0 * terms.len() as f64,
        bits as f64,
    )?;
    let poly = |upper: bool| {
        let mut coeffs = ctx.filled(BigInt::ZERO, highest - lowest + 1)?;
        for (power, c) in terms {
            ctx.tick()?;
            let is_reversed = negative && (power - lowest) % 2 == 1;
            coeffs[power - lowest] = if upper != is_reversed { &c.hi } else { &c.lo }.floor_units(unit);
        }
        Ok(Arc::new(IntPoly::new(coeffs)))
    };
    Ok([poly(false)?, poly(true)?])
}

fn paired_roots(
    ctx: &Context,
    bounds: [Arc<IntPoly>; 2],
    negative: bool,
    bits: i64,
) -> Result<Option<Vec<Bracket>>> {
    let _held = ctx.hold_copies("a bounding polynomial", bounds[0].bytes() + bounds[1].bytes())?;
    let side = SearchRange { lo: (!negative).then_some(Dyadic::ZERO), hi: negative.then_some(Dyadic::ZERO) };
    let [low, high] = bounds.each_ref().map(|poly| isolate::isolate(ctx, poly, &side, Method::Auto));
    let (low, high) = (low?, high?);
    if low.len() != high.len() || low.iter().chain(&high).any(|each| each.multiplicity > 1) {
        return Ok(None);
    }
    let slopes = [bounds[0].derivative(ctx)?, bounds[1].derivative(ctx)?];
    let mut brackets: Vec<Bracket> = Vec::new();
    for (low, high) in low.into_iter().zip(high) {
        let DyadicInterval { lo, hi } = hull(ctx, [low.root, high.root], bits)?;
        let slope = slopes[0].sign_throughout(ctx, &lo, &hi)?;
        let is_apart = brackets.last().is_none_or(|last| last.hi < lo);
        match slope {
            Some(sign) if is_apart && slopes[1].sign_throughout(ctx, &lo, &hi)? == slope => {
                brackets.push(Bracket { lo, hi, sign_lo: -sign });
            }
            _ => return Ok(None),
        }
    }
    Ok(Some(brackets))
}

/// An interval with two roots of one sign strictly inside, whose ends are within 2^(2 − `bits`) of them, relatively.
fn hull(ctx: &Context, mut roots: [Root; 2], bits: i64) -> Result<DyadicInterval> {
    roots.iter_mut().try_for_each(|root| root.narrow_relative(ctx, bits))?;
    let [a, b] = roots.map(|root| root.bracket);
    let (lo, hi) = (a.lo.min(b.lo), a.hi.max(b.hi));
    let (below, above) = (lo.magnitude() - bits - 1, hi.magnitude() - bits - 1);
    Ok(DyadicInterval {
        lo: &lo.floor_to(below) - &Dyadic::pow2(below),
        hi: &hi.ceil_to(above) + &Dyadic::pow2(above),
    })
}

impl EnclosedRoot {
    /// The degree of f without its root at 0.
    pub fn degree(&self) -> usize {
        self.poly.terms[self.poly.terms.len() - 1].0 - self.poly.terms[0].0
    }

    /// The coefficients as polynomials in the one operand, if they are not the operands.
    pub fn coeffs_in_parameter(&self) -> Option<&[Poly]> {
        self.poly.parametric.as_ref().map(ParametricPoly::coeffs)
    }

    /// An interval around the root, from enclosures of its operands.
    ///
    /// The new enclosures are cut to lie within the first. So the new L and H lie between the first ones, with their
    /// derivatives, and each has one root in the bracket. That of f is between those.
    pub fn enclose(
        &self,
        ctx: &Context,
        operands: &[impl Deref<Target = DyadicInterval>],
        bits: i64,
    ) -> Result<Option<DyadicInterval>> {
        let Bracket { lo, hi, .. } = &self.bracket;
        // The bracket was found at 64 bits or more, and lost a few. It serves while it is nearly as narrow as asked.
        if (hi - lo).magnitude() < lo.magnitude() - bits + 16 {
            return Ok(Some(DyadicInterval { lo: lo.clone(), hi: hi.clone() }.rounded(bits)));
        }
        let _held = ctx.hold("the coefficients", self.poly.terms.len() as f64 * (100.0 + bits as f64))?;
        let term = |(i, (power, first)): (usize, &(usize, DyadicInterval))| {
            let new = match self.coeffs_in_parameter() {
                Some(coeffs) => operands[0].image_over(ctx, &coeffs[*power], bits)?,
                None => operands[i].clone(),
            };
            Ok((
                *power,
                DyadicInterval { lo: new.lo.max(first.lo.clone()), hi: new.hi.min(first.hi.clone()) },
            ))
        };
        let terms = self.poly.terms.iter().enumerate().map(term).collect::<Result<Vec<_>>>()?;
        let roots = bounding(ctx, &terms, lo.sign() < 0)?.map(|poly| Root::new(poly, self.bracket.clone()));
        hull(ctx, roots, bits).map(Some)
    }

    /// The root as one of the norm's, from its operands as explicit numbers.
    pub fn explicit(&self, ctx: &Context, operands: &[Arc<Real>]) -> Result<Real> {
        let known = self.poly.explicit.try_lock().ok().and_then(|roots| roots.clone());
        let roots = match known {
            Some(roots) => roots,
            None => Arc::new(self.poly.with_operands(ctx, operands)?.roots_of_norm(ctx, .., Method::Auto)?),
        };
        for (root, _) in roots.iter() {
            if root.compare(ctx, &(&self.bracket.lo).into())?.is_gt() {
                if ctx.may_cache(root.bytes())
                    && let Ok(mut cache) = self.poly.explicit.try_lock()
                {
                    *cache = Some(roots.clone());
                }
                return Ok(root);
            }
        }
        Err(Error::Internal("a polynomial's root is not one of its norm".into()))
    }
}

impl EnclosedPoly {
    fn with_operands(&self, ctx: &Context, operands: &[Arc<Real>]) -> Result<AlgebraicPoly> {
        if let Some(parametric) = &self.parametric {
            return parametric.at(ctx, &operands[0]);
        }
        let len = self.terms[self.terms.len() - 1].0 + 1;
        let _held = ctx.hold("the polynomial", (len * size_of::<Real>()) as f64)?;
        let mut coeffs = ctx.filled(Real::from(0), len)?;
        for ((power, _), c) in self.terms.iter().zip(operands) {
            coeffs[*power] = (**c).clone();
        }
        AlgebraicPoly::new(ctx, coeffs)
    }
}
