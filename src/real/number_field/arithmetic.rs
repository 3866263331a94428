//! Sums, differences, products and quotients of algebraic numbers, as roots of polynomials (Loos 1982).
//!
//! A result is a root of a polynomial made from its operands' minimal polynomials, and interval arithmetic
//! tells which root. That polynomial is not factored until the result is itself an operand, so a last sign or
//! comparison costs no factoring.
//!
//! Operands of degrees m and n cost a composed polynomial of degree mn, or less where they share a smaller field.

use std::sync::Arc;

use num_rational::BigRational;
use num_traits::Zero;

use super::composed::Composition;
use super::disjoint::{are_independent_square_roots, are_surely_disjoint};
use super::expression::PostfixStep;
use super::norm;
use super::power::Radical;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly};
use crate::real::arithmetic::Operation;
use crate::real::enclosure::{DyadicInterval, with_rising_precision};
use crate::real::minimal::root_of_linear;
use crate::real::number::{Algebraic, Origin, Real, Repr};
use crate::refine::{Bracket, Root};
use crate::sign::sign_of;

/// Factoring an operand may bring a result within the limits. Past this degree that is not tried, and the result
/// is refused at once.
const MAX_TRIAL_FACTORING_DEGREE: usize = 512;

impl Real {
    /// The negative, as an explicit number.
    pub(super) fn explicit_neg(&self, ctx: &Context) -> Result<Self> {
        match &self.0 {
            Repr::Rational(x) => Ok(Real::fraction(-x)),
            Repr::Algebraic(number) => {
                let Bracket { lo, hi, sign_lo } = number.root.bracket.clone();
                ctx.reserve("the negative", 2.0 * number.poly().bytes())?;
                let poly = number.poly().reflected(ctx)?;
                let lead = sign_of(poly.lead());
                let bracket = Bracket { lo: -hi, hi: -lo, sign_lo: -sign_lo * lead };
                let poly = Arc::new(if lead < 0 { -poly } else { poly });
                let negative = Self::with_origin(Root::new(poly, bracket), None, number.origin);
                Ok(negative.with_expression(&[&0.into(), self], PostfixStep::Apply(Operation::Sub)))
            }
            Repr::Lazy(node) => node.explicit(ctx)?.explicit_neg(ctx),
        }
    }

    /// The simple root of `poly` that lies in every interval that `enclose` gives. They must shrink to it as
    /// their precision rises.
    pub(in crate::real) fn enclosed_root(
        ctx: &Context,
        poly: IntPoly,
        origin: Origin,
        mut enclose: impl FnMut(i64) -> Result<Option<DyadicInterval>>,
    ) -> Result<Self> {
        let _held = ctx.hold("an algebraic number", 3.0 * poly.bytes())?;
        let poly = poly.normalized(ctx)?;
        if let Some(x) = root_of_linear(&poly) {
            return Ok(Real::fraction(x));
        }
        let derivative = poly.derivative(ctx)?;
        let bracket = with_rising_precision(ctx, |bits| {
            let Some(around) = enclose(bits)? else { return Ok(None) };
            if around.lo == around.hi {
                return Ok(Some(Bracket::point(around.lo)));
            }
            // The root is strictly inside the widened interval. If the polynomial is monotonic there it has no
            // other, and its sign at the lower end is opposite to its derivative's.
            let unit = (&around.hi - &around.lo).magnitude();
            let step = Dyadic::pow2(unit);
            let (lo, hi) = (&around.lo.ceil_to(unit) - &step, &around.hi.floor_to(unit) + &step);
            let is_zero = poly.coeff(0).is_zero() && lo.sign() != hi.sign();
            Ok(derivative.sign_throughout(ctx, &lo, &hi)?.map(|sign| match is_zero {
                true => Bracket::point(Dyadic::ZERO),
                false => Bracket { lo, hi, sign_lo: -sign },
            }))
        })?;
        Ok(Self::with_origin(Root::new(Arc::new(poly), bracket), None, origin))
    }
}

impl Operation {
    /// The result as an explicit number, which remembers its expression. A divisor is not zero.
    pub(in crate::real) fn explicitly(self, ctx: &Context, a: &Real, b: &Real) -> Result<Real> {
        ctx.check()?;
        match self.trivial_result(a, b) {
            Some(result) => Ok(result.clone()),
            None => Ok(self.apply(ctx, a, b)?.with_expression(&[a, b], PostfixStep::Apply(self))),
        }
    }

    fn apply(self, ctx: &Context, a: &Real, b: &Real) -> Result<Real> {
        let _held = ctx.hold("an operation on numbers", a.shallow_bytes() + b.shallow_bytes())?;
        let (poly, origin) = match (&a.0, &b.0) {
            _ if let Some(result) = self.trivial_result(a, b) => return Ok(result.clone()),
            (Repr::Lazy(a), _) => return self.apply(ctx, &*a.explicit(ctx)?, b),
            (_, Repr::Lazy(b)) => return self.apply(ctx, a, &*b.explicit(ctx)?),
            (Repr::Rational(a), Repr::Rational(b)) => {
                return self.on_fractions(ctx, a, b).map(Real::fraction);
            }
            (Repr::Algebraic(number), Repr::Rational(x)) => match self {
                Self::Add => number.shifted(ctx, x)?,
                Self::Sub => number.shifted(ctx, &-x)?,
                Self::Mul => (number.poly().stretched(ctx, x.denom(), x.numer())?, number.origin),
                Self::Div => (number.poly().stretched(ctx, x.numer(), x.denom())?, number.origin),
            },
            (Repr::Rational(x), Repr::Algebraic(number)) => match self {
                Self::Add | Self::Mul => return self.apply(ctx, b, a),
                Self::Sub => return Self::Sub.apply(ctx, b, a)?.explicit_neg(ctx),
                Self::Div => {
                    (number.poly().reversed(ctx)?.stretched(ctx, x.denom(), x.numer())?, number.origin)
                }
            },
            (Repr::Algebraic(first), Repr::Algebraic(second)) => {
                if first.poly() == second.poly() && a.compare(ctx, b)?.is_eq() {
                    return self.on_equal(ctx, a);
                }
                if first.is_costly_to_factor() || second.is_costly_to_factor() {
                    self.composition().reserve(ctx, first.poly(), second.poly())?;
                }
                return self.on_roots(ctx, a, b);
            }
        };
        Real::enclosed_root(ctx, poly, origin, |bits| self.on_enclosures(ctx, a, b, bits))
    }

    pub(super) fn composition(self) -> Composition {
        if matches!(self, Self::Add | Self::Sub) { Composition::Sum } else { Composition::Product }
    }

    fn on_roots(self, ctx: &Context, a: &Real, b: &Real) -> Result<Real> {
        let (p, q) = (a.minimal(ctx)?, b.minimal(ctx)?);
        if p.degree() == 1 || q.degree() == 1 {
            return self.apply(ctx, &a.reduced(ctx)?, &b.reduced(ctx)?);
        }
        if p == q && a.compare(ctx, b)?.is_eq() {
            return self.on_equal(ctx, a);
        }
        if let (Self::Mul | Self::Div, Some(ours), Some(theirs)) = (self, Radical::of(&p), Radical::of(&q)) {
            let size = ours.mul(ctx, &if self == Self::Div { theirs.recip() } else { theirs })?.value(ctx)?;
            return if a.sign(ctx)? == b.sign(ctx)? { Ok(size) } else { size.explicit_neg(ctx) };
        }
        let q = match self {
            Self::Add | Self::Mul => q,
            Self::Sub => Arc::new(q.reflected(ctx)?),
            Self::Div => Arc::new(q.reversed(ctx)?),
        };
        let are_independent = p.degree() * q.degree() > 16 && are_independent_square_roots(ctx, [a, b])?;
        if are_independent {
            check_square_root_degree(ctx, p.degree() * q.degree())?;
        }
        let shared = if are_independent { None } else { norm::of_operation(ctx, self, [a, b], [&p, &q])? };
        let (poly, is_power_of_minimal) = match shared {
            Some(norm) => (norm, true),
            None => {
                (self.composition().of(ctx, &p, &q)?, are_independent || are_surely_disjoint(ctx, &p, &q)?)
            }
        };
        let _held = ctx.hold("an algebraic number", 2.0 * poly.bytes())?;
        let origin = if is_power_of_minimal { Origin::Minimal } else { Origin::Derived };
        Real::enclosed_root(ctx, poly.squarefree_part(ctx)?, origin, |bits| {
            self.on_enclosures(ctx, a, b, bits)
        })
    }

    fn on_equal(self, ctx: &Context, x: &Real) -> Result<Real> {
        match self {
            Self::Add => Self::Mul.apply(ctx, x, &2.into()),
            Self::Sub => Ok(0.into()),
            Self::Mul => x.explicit_pow(ctx, 2),
            Self::Div => Ok(1.into()),
        }
    }

    fn on_enclosures(self, ctx: &Context, a: &Real, b: &Real, bits: i64) -> Result<Option<DyadicInterval>> {
        let (a, b) = (a.enclose(ctx, bits)?, b.enclose(ctx, bits)?);
        Ok(match self {
            Self::Add => Some(a.add(&b)),
            Self::Sub => Some(a.add(&b.neg())),
            Self::Mul => Some(a.mul(ctx, &b, bits)?),
            Self::Div => b.recip(ctx, bits)?.map(|b| a.mul(ctx, &b, bits)).transpose()?,
        })
    }
}

/// All the conjugates of a sum of square roots are real, so its polynomial takes about six times as long to write for
/// each root more. Past 11 of them that would be seconds, and hours well within the other limits.
fn check_square_root_degree(ctx: &Context, degree: usize) -> Result<()> {
    let most = ctx.limits().degree.isqrt().max(1 << 11);
    if degree <= most {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "so many square roots would need a degree of {degree}, past the square root of the degree limit, or {most}"
    )))
}

impl Algebraic {
    fn shifted(&self, ctx: &Context, by: &BigRational) -> Result<(IntPoly, Origin)> {
        let moved = Poly::from(self.poly().clone()).shift(ctx, &-by)?;
        Ok((moved.numer().copy(ctx)?, self.origin))
    }

    fn is_costly_to_factor(&self) -> bool {
        self.origin != Origin::Minimal && self.poly().degree() > MAX_TRIAL_FACTORING_DEGREE
    }
}
