//! Lagrange's continued fractions, guided by Sturm's chain (1835, no. 16).
//!
//! The chain tells how many roots lie between two integer values of the unknown y. Where several share the
//! integer part b, the next unknown is z > 1 with y = b + 1/z. Sturm substitutes that in every member; the
//! signs are the same if the members stay as they are and are evaluated at the x that belongs to z.
//!
//! A partial quotient of k bits costs about k evaluations of the chain.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::isolate::range::SearchRange;
use crate::poly::IntPoly;
use crate::refine::Bracket;
use crate::sign::variations;

#[derive(Clone)]
struct SignsAtFraction {
    x: BigRational,
    sign: i8,
    variations: usize,
}

/// The x for which the unknown y lies strictly between two integers, where x = (p₁y + p₀)/(q₁y + q₀) and the
/// p/q are the last two convergents.
#[derive(Clone)]
struct UnknownRange {
    p: [BigInt; 2],
    q: [BigInt; 2],
    rising: bool,
    from: (BigInt, SignsAtFraction),
    /// `None` is y = ∞.
    to: (Option<BigInt>, SignsAtFraction),
}

impl UnknownRange {
    fn ends(&self) -> (&SignsAtFraction, &SignsAtFraction) {
        if self.rising { (&self.from.1, &self.to.1) } else { (&self.to.1, &self.from.1) }
    }

    /// The numerator and the denominator of x, which are coprime.
    fn at(&self, ctx: &Context, y: &BigInt) -> Result<(BigInt, BigInt)> {
        Ok((bigint::mul(ctx, &self.p[1], y)? + &self.p[0], bigint::mul(ctx, &self.q[1], y)? + &self.q[0]))
    }

    /// The same x in terms of the next unknown, for a range between consecutive integers.
    fn deeper(self, ctx: &Context) -> Result<Self> {
        let (p, q) = self.at(ctx, &self.from.0)?;
        let ([_, p_before], [_, q_before]) = (self.p, self.q);
        Ok(Self {
            p: [p_before, p],
            q: [q_before, q],
            rising: !self.rising,
            from: (BigInt::one(), self.to.1),
            to: (None, self.from.1),
        })
    }

    /// An integer strictly inside, if there is one. It halves the exponents first, so that a long partial
    /// quotient costs about its length in evaluations.
    fn split_point(&self) -> Option<BigInt> {
        let from = &self.from.0;
        let Some(to) = &self.to.0 else { return Some(BigInt::one() << (2 * from.bits() - 1)) };
        let middle: BigInt = (from + to) >> 1u8;
        if from.is_negative() && to.is_positive() {
            Some(BigInt::ZERO)
        } else if from.bits().abs_diff(to.bits()) > 2 {
            Some(middle.signum() << from.bits().midpoint(to.bits()))
        } else {
            (middle != *from).then_some(middle)
        }
    }
}

struct SturmChain<'a> {
    ctx: &'a Context,
    members: Vec<IntPoly>,
}

impl SturmChain<'_> {
    fn signs_at(&self, x: BigRational) -> Result<SignsAtFraction> {
        let signs = self.members.iter().map(|member| member.sign_at_rational(self.ctx, &x));
        let signs = signs.collect::<Result<Vec<_>>>()?;
        Ok(SignsAtFraction { x, sign: signs[0], variations: variations(signs) })
    }

    fn floor(&self, x: &BigRational, unit: i64) -> Result<Dyadic> {
        Ok(Dyadic::floor_of_ratio(self.ctx, x.numer(), x.denom(), unit)?.0)
    }

    /// Dyadic ends for the one root strictly between two fractions.
    fn bracket_between(&self, lo: &BigRational, hi: &BigRational) -> Result<Bracket> {
        let mut unit = -2 - (lo.denom().bits() + hi.denom().bits()) as i64;
        loop {
            // The fractions are more than 4 units apart, so these ends are in order.
            let step = Dyadic::pow2(unit);
            let (lo, hi) = (&self.floor(lo, unit)? + &step, &self.floor(hi, unit)? - &step);
            let poly = &self.members[0];
            match (poly.sign_at(self.ctx, &lo)?, poly.sign_at(self.ctx, &hi)?) {
                (0, _) => return Ok(Bracket::point(lo)),
                (_, 0) => return Ok(Bracket::point(hi)),
                (sign_lo, sign_hi) if sign_lo != sign_hi => return Ok(Bracket { lo, hi, sign_lo }),
                _ => unit *= 2,
            }
        }
    }

    /// Dyadic ends for a root whose continued fraction has ended.
    fn bracket_around(&self, root: &BigRational) -> Result<Bracket> {
        if let Some(point) = Dyadic::from_rational(root) {
            return Ok(Bracket::point(point));
        }
        let mut unit = -2 * root.denom().bits() as i64;
        loop {
            let lo = self.floor(root, unit)?;
            let hi = &lo + &Dyadic::pow2(unit);
            let (below, above) = (self.signs_at(lo.to_rational())?, self.signs_at(hi.to_rational())?);
            if below.sign != 0 && below.variations == above.variations + 1 {
                return Ok(Bracket { lo, hi, sign_lo: below.sign });
            }
            unit *= 2;
        }
    }
}

/// Brackets for the roots of a square-free polynomial: all those in the range, and perhaps others.
pub(crate) fn isolate(ctx: &Context, poly: &IntPoly, range: &SearchRange) -> Result<Vec<Bracket>> {
    let chain = SturmChain { ctx, members: poly.sylvester_chain(ctx, &poly.derivative(ctx)?)? };
    let _held = ctx.hold("the chain", chain.members.iter().map(IntPoly::bytes).sum())?;
    let bound = BigInt::one() << poly.root_bound().max(0);
    let mut pending = vec![UnknownRange {
        p: [BigInt::ZERO, BigInt::one()],
        q: [BigInt::one(), BigInt::ZERO],
        rising: true,
        from: (-&bound, chain.signs_at((-&bound).into())?),
        to: (Some(bound.clone()), chain.signs_at(bound.into())?),
    }];
    let mut brackets = Vec::new();
    while let Some(mut part) = pending.pop() {
        ctx.check()?;
        let (lo, hi) = part.ends();
        let count = lo.variations - hi.variations - usize::from(hi.sign == 0);
        let unit = -((lo.x.denom().bits() + hi.x.denom().bits()) as i64);
        if count == 0 || !range.meets(&chain.floor(&lo.x, unit)?, &-chain.floor(&-&hi.x, unit)?) {
            continue;
        }
        if count == 1 {
            brackets.push(chain.bracket_between(&lo.x, &hi.x)?);
            continue;
        }
        let Some(y) = part.split_point() else {
            pending.push(part.deeper(ctx)?);
            continue;
        };
        let (numer, denom) = part.at(ctx, &y)?;
        let signs = chain.signs_at(BigRational::new_raw(numer, denom))?;
        if signs.sign == 0 {
            brackets.push(chain.bracket_around(&signs.x)?);
        }
        let upper = UnknownRange { from: (y.clone(), signs.clone()), ..part.clone() };
        part.to = (Some(y), signs);
        // An empty half would wait on the stack for as long as the other is being split.
        pending
            .extend([upper, part].into_iter().filter(|half| half.from.1.variations != half.to.1.variations));
    }
    Ok(brackets)
}
