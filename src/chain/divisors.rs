//! Chains from quadratic divisors D that are never negative (Sturm 1835, no. 21):
//!
//! ```text
//! Vₖ₋₁ = Vₖ·q − Vₖ₊₁·D.
//! ```
//!
//! Where Vₖ vanishes and D does not, its neighbours have opposite signs, which is all that Sturm's theorem
//! needs. Division by ascending powers is the case D = x². If D and Vₖ share a root there is no such q, and
//! the step is the ordinary one.
//!
//! Each member costs a few divisions of polynomials over Q.

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::{Chain, LastMember};
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly};

/// Which D each step takes.
#[derive(Clone, Copy)]
enum Divisors<'a> {
    /// D is x², and q is linear.
    Ascending,
    /// The divisors in turn, the last for all further steps. q has whatever degree makes the members' degrees fall.
    Given(&'a [Poly]),
}

impl Chain {
    /// The chain of a polynomial and its derivative in which Vₖ₋₁ = Vₖ·q − Vₖ₊₁·D, with the `divisors` as D in
    /// turn and the last for all further steps (Sturm 1835, no. 21). Each is a quadratic that is never
    /// negative, or a positive number. A divisor that shares a root with Vₖ is replaced by 1 in that step.
    pub fn with_divisors(ctx: &Context, poly: &Poly, divisors: &[Poly]) -> Result<Self> {
        ctx.call(|| {
            if poly.is_zero() {
                return Err(Error::zero_chain());
            }
            if divisors.is_empty() {
                return Err(Error::argument("no divisor is given"));
            }
            for (i, divisor) in divisors.iter().enumerate() {
                if let Some(fault) = fault_of(ctx, divisor)? {
                    return Err(Error::argument(format!("divisor {} of {} {fault}", i + 1, divisors.len())));
                }
            }
            let members = members(ctx, poly, &poly.derivative(ctx)?, Divisors::Given(divisors))?;
            Ok(Self {
                members,
                counts_roots: true,
                start: poly.clone(),
                last_member: LastMember::Gcd,
                quotients: None,
            })
        })
    }
}

fn fault_of(ctx: &Context, divisor: &Poly) -> Result<Option<&'static str>> {
    let negative = divisor.numer().lead().is_negative();
    Ok(match divisor.degree() {
        Some(0) if !negative => None,
        Some(2) if !negative && !divisor.discriminant(ctx)?.is_positive() => None,
        Some(0 | 2) => Some("takes negative values"),
        _ => Some("is neither a quadratic nor a positive number"),
    })
}

/// The members from division by ascending powers.
pub(super) fn ascending_chain(ctx: &Context, first: &Poly, second: &Poly) -> Result<Vec<Poly>> {
    members(ctx, first, second, Divisors::Ascending)
}

/// A member as a positive number times a primitive polynomial, which keeps the long fractions out of the
/// divisions.
struct ScaledPrimitive {
    scale: BigRational,
    primitive: Poly,
}

impl ScaledPrimitive {
    /// `scale`·`poly`, for a nonzero polynomial.
    fn new(ctx: &Context, scale: &BigRational, poly: &Poly) -> Result<Self> {
        let content = poly.numer().content(ctx)?;
        let scale =
            bigint::mul_ratios(ctx, scale, &BigRational::new_raw(content.clone(), poly.denom().clone()))?;
        let primitive = poly.numer().copy(ctx)?.divided(ctx, &content)?.into();
        Ok(Self { scale, primitive })
    }
}

fn members(ctx: &Context, first: &Poly, second: &Poly, divisors: Divisors<'_>) -> Result<Vec<Poly>> {
    if second.is_zero() {
        return Ok(vec![first.clone()]);
    }
    let (one, square) = (BigRational::from_integer(1.into()), Poly::from(IntPoly::from_i64(&[0, 0, 1])));
    let mut members = vec![first.clone(), second.clone()];
    let (mut previous, mut current) =
        (ScaledPrimitive::new(ctx, &one, first)?, ScaledPrimitive::new(ctx, &one, second)?);
    let mut held = ctx.hold("the chain", 0.0)?;
    while current.primitive.degree() > Some(0) {
        let _step = ctx.hold("the chain", 4.0 * current.primitive.numer().bytes())?;
        let remainder = || Ok(previous.primitive.div_rem(ctx, &current.primitive)?.1);
        let (dividend, divisor) = match divisors {
            Divisors::Ascending => (previous.primitive.clone(), &square),
            Divisors::Given(all) => (remainder()?, &all[(members.len() - 2).min(all.len() - 1)]),
        };
        let mut made = ctx.hold("the chain", dividend.bytes())?;
        let next = match linear_quotient(ctx, &dividend, &current.primitive, divisor)? {
            Some(q) => {
                let product = current.primitive.mul(ctx, &q)?;
                made.add(product.bytes())?;
                let multiple = product.sub(ctx, &dividend)?;
                drop(product);
                made.set(dividend.bytes() + multiple.bytes())?;
                multiple.div_rem(ctx, divisor)?.0
            }
            None => remainder()?.neg(ctx)?,
        };
        if next.is_zero() {
            break;
        }
        made.set(dividend.bytes() + 2.0 * next.bytes())?;
        let next = ScaledPrimitive::new(ctx, &previous.scale, &next)?;
        let scale_bits = (next.scale.numer().bits() + next.scale.denom().bits()) as f64;
        held.add(
            next.primitive.numer().bytes() + next.primitive.numer().coeffs().len() as f64 * scale_bits / 8.0,
        )?;
        members.push(Poly::from_primitive(ctx, next.primitive.numer(), &next.scale)?);
        previous = std::mem::replace(&mut current, next);
    }
    Ok(members)
}

/// `dividend`/`member` modulo the divisor, unless the last two share a root.
fn linear_quotient(ctx: &Context, dividend: &Poly, member: &Poly, divisor: &Poly) -> Result<Option<Poly>> {
    let residue = |poly: &Poly| Ok(poly.div_rem(ctx, divisor)?.1);
    let (&[_, b, a], member) = match divisor.numer().coeffs() {
        [c, b, a] => (&[c, b, a], residue(member)?),
        _ => return Ok(Some(IntPoly::ZERO.into())),
    };
    // The divisor's roots sum to −b/a, so x ↦ −b/a − x swaps them, and member × conjugate is a number.
    let conjugate = member.compose(ctx, &Poly::over(ctx, IntPoly::new(vec![-b, -a]), a)?)?;
    let norm = residue(&member.mul(ctx, &conjugate)?)?.coeff(ctx, 0)?;
    if norm.is_zero() {
        return Ok(None);
    }
    residue(&residue(dividend)?.mul(ctx, &conjugate)?)?.scale(ctx, &norm.recip()).map(Some)
}
