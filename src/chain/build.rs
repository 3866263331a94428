//! The members of a chain: V₀ = P, V₁ = Q, and Vₖ₊₁ = −(Vₖ₋₁ mod Vₖ) up to a positive factor.
//!
//! Sturm (1835) takes the remainders as they are. Here they come from the subresultants (Collins 1967; Brown and
//! Traub 1971), and the other kinds are rescaled from those. For degree n and coefficients of b bits, that is O(n²)
//! operations on integers of O(n(b + log n)) bits. The fractions of Euclid's members can be n times as long.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::LastMember;
use super::divisors::ascending_chain;
use super::sylvester::cofactor_chain;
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
}

impl Chain {
    /// The chain of a polynomial and its derivative.
    pub fn new(ctx: &Context, poly: &Poly, kind: ChainKind) -> Result<Self> {
        ctx.call(|| {
            // The derivative of the cleared polynomial keeps Sylvester's members free of extraneous factors.
            let cleared = Poly::from(poly.numer().clone());
            let first =
                if matches!(kind, ChainKind::Euclid | ChainKind::Ascending) { poly } else { &cleared };
            Ok(Self { counts_roots: true, ..Self::of_pair(ctx, first, &first.derivative(ctx)?, kind)? })
        })
    }

    /// The chain that starts with any two polynomials, of which the first is not zero.
    pub fn of_pair(ctx: &Context, first: &Poly, second: &Poly, kind: ChainKind) -> Result<Self> {
        ctx.call(|| {
            if first.is_zero() {
                return Err(Error::zero_chain());
            }
            let members = || first.numer().sylvester_chain(ctx, second.numer());
            let members = match kind {
                ChainKind::Sylvester => {
                    let given = [first, second].into_iter().filter(|p| !p.is_zero());
                    let rest = first.numer().members_after(ctx, second.numer())?;
                    given
                        .map(|p| Poly::from(p.numer().clone()))
                        .chain(rest.into_iter().map(Poly::from))
                        .collect()
                }
                ChainKind::Primitive => primitive(ctx, members()?)?.into_iter().map(Poly::from).collect(),
                ChainKind::Euclid => euclid(ctx, [first, second], &primitive(ctx, members()?)?)?,
                ChainKind::Ascending => ascending_chain(ctx, first, second)?,
                ChainKind::Cofactor => cofactor_chain(ctx, first.numer(), second.numer())?,
            };
            let last_member = if kind == ChainKind::Cofactor { LastMember::One } else { LastMember::Gcd };
            Ok(Self { members, counts_roots: false, start: first.clone(), last_member })
        })
    }

    /// The members in order. The last is a gcd of the first two, unless the chain was cut short.
    pub fn members(&self) -> &[Poly] {
        &self.members
    }
}

fn primitive(ctx: &Context, members: Vec<IntPoly>) -> Result<Vec<IntPoly>> {
    let _held = ctx.hold("the chain", members.iter().map(IntPoly::bytes).sum())?;
    members.into_iter().map(|member| member.primitive(ctx)).collect()
}

/// Euclid's members from the primitive ones. If Vₖ₋₁ = f·Tₖ₋₁ and s·Tₖ₋₁ = Q·Tₖ + R, then Vₖ₊₁ = −f·R/s, which is
/// Tₖ₊₁ times −f·lead(R)/(s·lead(Tₖ₊₁)).
fn euclid(ctx: &Context, start: [&Poly; 2], primitive: &[IntPoly]) -> Result<Vec<Poly>> {
    let mut members: Vec<Poly> = start.into_iter().take(primitive.len()).cloned().collect();
    let mut held = ctx.hold("the chain", primitive.iter().map(IntPoly::bytes).sum())?;
    for (k, [previous, current, next]) in primitive.array_windows().enumerate() {
        let (scale, _, remainder) = previous.pseudo_div_rem(ctx, current)?;
        let product = |factors: [&BigInt; 4]| {
            factors.into_iter().try_fold(BigInt::one(), |all, f| bigint::mul(ctx, &all, f))
        };
        let numer = bigint::mul(ctx, &-remainder.lead(), members[k].numer().lead())?;
        let denom = product([&scale, next.lead(), previous.lead(), members[k].denom()])?;
        let factor: BigRational = bigint::ratio(ctx, &numer, &denom)?;
        held.add(next.bytes() + next.coeffs().len() as f64 * factor.numer().bits() as f64 / 8.0)?;
        members.push(Poly::from(next.clone()).scale(ctx, &factor)?);
    }
    Ok(members)
}
