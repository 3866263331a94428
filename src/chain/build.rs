//! The members of a chain: V₀ = P, V₁ = Q, and Vₖ₊₁ = −(Vₖ₋₁ mod Vₖ) up to a positive factor.
//!
//! Sturm (1835) takes the remainders as they are. Here they are the subresultants (Collins 1967; Brown and Traub
//! 1971) or their primitive parts, and Euclid's are rescaled from those parts. For degree n and coefficients of b bits, that is O(n²)
//! operations on integers of O(n(b + log n)) bits. The fractions of Euclid's members can be n times as long.

use std::sync::Arc;

use num_rational::BigRational;

use super::LastMember;
use super::divisors::ascending_chain;
use super::filter::QuotientCache;
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly};

/// Which functions make up a chain. All kinds lose the same number of variations across an interval, and the
/// first three have the same signs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChainKind {
    /// Sylvester's fraction-free members: up to sign, the subresultants. The fastest.
    #[default]
    Sylvester,
    /// The negated remainders themselves, with their fractions.
    Euclid,
    /// Each remainder as a primitive integer polynomial: the shortest coefficients.
    Primitive,
    /// From division by ascending powers, with its fractions: Vₖ₋₁ = Vₖ·(p + qx) − Vₖ₊₁·x². Where Vₖ(0) = 0 the
    /// step is Euclid's.
    Ascending,
    /// Sylvester's cofactors Yₖ, from the last, which has the distinct roots of the polynomial, down to Y₁ = 1.
    Cofactor,
}

/// A Sturm chain.
///
/// ```
/// use sturm::{Chain, ChainKind, Context, Point, Poly};
///
/// let ctx = Context::new();
/// let p = Poly::from_i64(&ctx, &[-5, -2, 0, 1])?;
/// let chain = Chain::new(&ctx, &p, ChainKind::Primitive)?;
/// assert_eq!(chain.members()[2], Poly::from_i64(&ctx, &[15, 4])?);
/// assert_eq!(chain.variations(&ctx, Point::NegInfinity)?, 2);
/// # Ok::<(), sturm::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Chain {
    /// At least one; none is zero.
    pub(super) members: Vec<Poly>,
    /// Whether the variations lost across an interval are the first member's roots.
    pub(super) counts_roots: bool,
    /// The polynomial that the chain was made from.
    pub(super) start: Poly,
    pub(super) last_member: LastMember,
    /// `None` unless each member is a multiple of a remainder of the two before, and the last leaves none.
    pub(super) quotients: Option<QuotientCache>,
}

impl Chain {
    /// The chain of a polynomial and its derivative.
    pub fn new(ctx: &Context, poly: &Poly, kind: ChainKind) -> Result<Self> {
        ctx.call(|| {
            // The derivative of the cleared polynomial keeps Sylvester's members free of extraneous factors.
            let (first, second) = match kind {
                ChainKind::Euclid | ChainKind::Ascending => (poly.clone(), poly.derivative(ctx)?),
                _ => {
                    ctx.reserve("the derivative", poly.bytes())?;
                    (poly.numer().clone().into(), poly.numer().derivative(ctx)?.into())
                }
            };
            Self::starting_with(ctx, first, second, kind, true)
        })
    }

    /// The chain that starts with any two polynomials, of which the first is not zero.
    pub fn of_pair(ctx: &Context, first: &Poly, second: &Poly, kind: ChainKind) -> Result<Self> {
        ctx.call(|| Self::starting_with(ctx, first.clone(), second.clone(), kind, false))
    }

    fn starting_with(
        ctx: &Context,
        first: Poly,
        second: Poly,
        kind: ChainKind,
        counts_roots: bool,
    ) -> Result<Self> {
        if first.is_zero() {
            return Err(Error::zero_chain());
        }
        let (a, b) = (first.numer(), second.numer());
        let members = match kind {
            ChainKind::Sylvester => {
                let given = [a, b].into_iter().filter(|p| !p.is_zero()).map(|p| Poly::from(p.clone()));
                let mut members = Vec::with_capacity(b.degree().min(64) + 2);
                members.extend(given);
                IntPoly::complete_chain(ctx, &mut members, |member| member.numer())?;
                members
            }
            ChainKind::Primitive => a.primitive_chain(ctx, b)?.into_iter().map(Poly::from).collect(),
            ChainKind::Euclid => euclid(ctx, [&first, &second], a.primitive_chain(ctx, b)?)?,
            ChainKind::Ascending => ascending_chain(ctx, &first, &second)?,
            ChainKind::Cofactor => {
                // Only the second polynomial's values at the roots of the first matter.
                let reduced = (b.degree() >= a.degree()).then(|| b.pseudo_div_rem(ctx, a)).transpose()?;
                let cofactors = a.cofactors(ctx, reduced.as_ref().map_or(b, |division| &division.2))?;
                cofactors.into_iter().rev().map(Poly::from).collect()
            }
        };
        let last_member = if kind == ChainKind::Cofactor { LastMember::One } else { LastMember::Gcd };
        let quotients = (kind != ChainKind::Ascending).then(QuotientCache::default);
        Ok(Self { members, counts_roots, start: first, last_member, quotients })
    }

    /// The members in order. The last is a gcd of the first two, unless the chain was cut short.
    pub fn members(&self) -> &[Poly] {
        &self.members
    }
}

/// Euclid's members from the primitive ones. If Vₖ₋₁ = f·Tₖ₋₁ and s·Tₖ₋₁ = Q·Tₖ + R, then Vₖ₊₁ = −f·R/s, which is
/// Tₖ₊₁ times −f·lead(R)/(s·lead(Tₖ₊₁)).
fn euclid(ctx: &Context, start: [&Poly; 2], primitive: Vec<IntPoly>) -> Result<Vec<Poly>> {
    let mut members: Vec<Poly> = start.into_iter().take(primitive.len()).cloned().collect();
    let mut held = ctx.hold("the chain", primitive.iter().map(IntPoly::bytes).sum())?;
    let primitive: Vec<_> = primitive.into_iter().map(Arc::new).collect();
    let factor_of = |(member, part): (&Poly, &Arc<IntPoly>)| {
        let content = bigint::div_floor(ctx, member.numer().lead(), part.lead())?.0;
        Ok(BigRational::new_raw(content, member.denom().clone()))
    };
    let mut factors = members.iter().zip(&primitive).map(factor_of).collect::<Result<Vec<_>>>()?;
    for [previous, current, next] in primitive.array_windows() {
        let (scale, _, lead) = previous.leading_division(ctx, current, next.degree())?;
        let ratio = bigint::ratio(ctx, &-bigint::div_floor(ctx, &lead, next.lead())?.0, &scale)?;
        factors[0] = bigint::mul_ratios(ctx, &factors[0], &ratio)?;
        let member = Poly::from_primitive(ctx, next, &factors[0])?;
        held.add(member.bytes())?;
        members.push(member);
        factors.swap(0, 1);
    }
    Ok(members)
}
