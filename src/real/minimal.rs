//! Minimal polynomials: the irreducible factor that changes sign across a root's interval.
//!
//! This is the only place where a number's polynomial is factored, and the result is cached.

use std::borrow::Cow;
use std::sync::Arc;

use num_rational::BigRational;

use super::number::{Algebraic, Origin, Real, Repr};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly};
use crate::refine::{Bracket, Root};

impl Real {
    /// The irreducible integer polynomial that has this number as a root: primitive, with a positive lead.
    pub fn minimal_polynomial(&self, ctx: &Context) -> Result<Poly> {
        ctx.call(|| Ok(self.minimal(ctx)?.into()))
    }

    /// An integer polynomial that has this number as a root, if one is at hand.
    pub(crate) fn known_polynomial(&self) -> Option<Arc<IntPoly>> {
        match &self.0 {
            Repr::Rational(x) => Some(Arc::new(IntPoly::with_root(x))),
            Repr::Algebraic(number) => Some(number.poly().clone()),
            Repr::Lazy(_) => None,
        }
    }

    pub(super) fn minimal(&self, ctx: &Context) -> Result<Arc<IntPoly>> {
        let number = match &self.0 {
            Repr::Rational(x) => return Ok(Arc::new(IntPoly::with_root(x))),
            Repr::Algebraic(number) if number.origin == Origin::Minimal => return Ok(number.poly().clone()),
            Repr::Algebraic(number) => number,
            Repr::Lazy(node) => return node.explicit(ctx)?.minimal(ctx),
        };
        if let Some(known) = number.known_minimal() {
            return Ok(known);
        }
        let minimal = Arc::new(match self.to_rational(ctx)? {
            Some(x) => IntPoly::with_root(&x),
            None => number.vanishing_factor(ctx)?,
        });
        number.keep_minimal(ctx, &minimal);
        Ok(minimal)
    }

    /// The same number, as a fraction or as a root of its minimal polynomial.
    pub fn reduced(&self, ctx: &Context) -> Result<Self> {
        ctx.call(|| match &self.0 {
            Repr::Algebraic(number) if number.origin != Origin::Minimal => {
                let poly = self.minimal(ctx)?;
                if let Some(x) = root_of_linear(&poly) {
                    return Ok(Real::fraction(x));
                }
                let Bracket { lo, hi, .. } = number.root.bracket.clone();
                let bracket = Bracket { sign_lo: poly.sign_at(ctx, &lo)?, lo, hi };
                let mut reduced = Self::with_origin(Root::new(poly, bracket), None, Origin::Minimal);
                if let Repr::Algebraic(reduced) = &mut reduced.0 {
                    reduced.expression.clone_from(&number.expression);
                }
                Ok(reduced)
            }
            Repr::Lazy(node) => node.explicit(ctx)?.reduced(ctx),
            _ => Ok(self.clone()),
        })
    }

    /// The same number, as a fraction or as a root of some polynomial.
    pub(super) fn explicit(&self, ctx: &Context) -> Result<Self> {
        match &self.0 {
            Repr::Lazy(node) => node.explicit(ctx).map(Arc::unwrap_or_clone),
            _ => Ok(self.clone()),
        }
    }

    /// The explicit number that it is written as: a root of the caller's polynomial, or of its image under
    /// operations with fractions, and else of the minimal one.
    pub(super) fn as_written(&self, ctx: &Context) -> Result<Cow<'_, Self>> {
        Ok(match &self.0 {
            Repr::Algebraic(number) if number.origin == Origin::Derived => Cow::Owned(self.reduced(ctx)?),
            Repr::Lazy(node) => Cow::Owned(match node.to_rational(ctx)? {
                Some(x) => Real::fraction(x),
                None if node.is_given => Arc::unwrap_or_clone(node.explicit(ctx)?),
                None => self.reduced(ctx)?,
            }),
            _ => Cow::Borrowed(self),
        })
    }
}

impl Algebraic {
    /// The bracket holds one root of the product, a simple one, so exactly one factor changes sign across it.
    fn vanishing_factor(&self, ctx: &Context) -> Result<IntPoly> {
        let bracket = &self.root.bracket;
        let _held = ctx.hold("a minimal polynomial", 2.0 * self.poly().bytes())?;
        let mut factors = self.poly().irreducible_factors(ctx)?;
        while let Some((factor, _)) = factors.pop() {
            if factors.is_empty() || factor.sign_at(ctx, &bracket.lo)? != factor.sign_at(ctx, &bracket.hi)? {
                return Ok(factor);
            }
        }
        Err(Error::Internal("a root's polynomial has no factor".into()))
    }
}

/// The root of a primitive polynomial with a positive lead, if it is linear.
pub(super) fn root_of_linear(poly: &IntPoly) -> Option<BigRational> {
    (poly.degree() == 1).then(|| BigRational::new_raw(-poly.coeff(0), poly.lead().clone()))
}
