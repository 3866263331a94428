//! The primitive remainder sequence, at the cost of its own members.
//!
//! For most polynomials Sylvester's members are nearly primitive, and the sequence follows them while they are. But
//! they can be n times as long as their primitive parts. Then each step starts from primitive members.
//!
//! The content of the next is mostly known beforehand, within a *run* of steps that lower the degree regularly. With
//! Z, A and B the last three members, and the multipliers of [`cancelling_multipliers`]:
//!
//! | quotients in the run | known divisor | from its |
//! |---|---|---|
//! | two terms, deg A − deg B = s | lead(A)² (Collins) | second step |
//! | one term, deg Z − deg B = s | lead(Z), as in Routh's table without fractions | third step |
//!
//! That holds if nothing else is divided out. Here other factors are, but they are units at every prime that divides
//! none of them. So the part of the known divisor that is coprime to them all still divides.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

use super::short_step::{MULTIPLIER_BITS, ShortStep};
use super::two_adic::{Scratch, Step};
use super::{Recurrence, cancelling_multipliers, common_stride};
use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// The state of the sequence between two steps.
#[derive(Default)]
pub(crate) struct PrimitiveSequence {
    /// s, once it is known.
    stride: Option<usize>,
    sylvester: Option<Sylvester>,
    run: Option<Run>,
    scratch: Scratch,
    short: ShortStep,
}

/// Sylvester's sequence, while it is followed.
struct Sylvester {
    recurrence: Recurrence,
    last: [IntPoly; 2],
    /// It is left once a content is longer than this plus an eighth of its member.
    allowed_bits: u64,
}

struct Run {
    steps: usize,
    /// deg Z − deg A.
    last_gap: usize,
    /// lead(Z).
    last_lead: BigInt,
    /// A multiple of every prime that has been divided out, other than with a known divisor.
    removed: BigInt,
}

impl PrimitiveSequence {
    /// The member after A and B, which is zero at the end. Both are primitive, and B is not constant.
    pub fn next(&mut self, ctx: &Context, a: &IntPoly, b: &IntPoly) -> Result<IntPoly> {
        ctx.check()?;
        let Some(gap) = a.degree().checked_sub(b.degree()) else { return Ok(-a.copy(ctx)?) };
        let is_first = self.stride.is_none();
        let stride = *self.stride.get_or_insert_with(|| common_stride(a, b));
        if is_first && (gap, stride) == (1, 1) {
            // With a derivative, every member is a multiple of the lead.
            let (last, allowed_bits) = ([a.copy(ctx)?, b.copy(ctx)?], a.lead().bits() + 32);
            self.sylvester = Some(Sylvester { recurrence: Recurrence::default(), last, allowed_bits });
        }
        let Some(mut sylvester) = self.sylvester.take().filter(|_| gap == 1) else {
            return self.next_from_primitive(ctx, [a, b], gap, stride);
        };
        let member = sylvester.recurrence.next(ctx, &sylvester.last[0], &sylvester.last[1])?;
        let _held = ctx.hold("a member of the chain", 3.0 * member.bytes())?;
        let (content, primitive) = member.copy(ctx)?.split_content(ctx, &BigInt::ZERO)?;
        if content.bits() <= sylvester.allowed_bits + member.lead().bits() / 8 {
            sylvester.last[0] = std::mem::replace(&mut sylvester.last[1], member);
            self.sylvester = Some(sylvester);
        }
        Ok(primitive)
    }

    fn next_from_primitive(
        &mut self,
        ctx: &Context,
        [a, b]: [&IntPoly; 2],
        gap: usize,
        stride: usize,
    ) -> Result<IntPoly> {
        let goes_on = |run: &Run| match gap < stride {
            true => run.last_gap < stride && run.last_gap + gap == stride,
            false => run.last_gap == stride && gap == stride,
        };
        // Contents with ever new primes leave nothing of the known divisors, and make each gcd dearer.
        let run =
            self.run.take().filter(|run| goes_on(run) && run.removed.bits() <= 2 * a.lead().bits() + 256);
        if gap >= 2 * stride {
            self.scratch.forget();
            return (-a.pseudo_remainder(ctx, b)?).primitive(ctx);
        }

        let multipliers = IntPoly::new(cancelling_multipliers(ctx, a, b, stride)?.into());
        let scale_bits = multipliers.coeff(0).bits();
        // Within a run, only primes that were removed before are sought in the multipliers, which needs no long gcd.
        let (divisor, candidate) = match &run {
            None => (BigInt::one(), BigInt::ZERO),
            Some(run) => {
                let (coprime, rest) = split(ctx, a.lead(), &run.removed)?;
                match run.steps {
                    _ if gap == stride => (bigint::pow(ctx, &coprime, 2)?, bigint::pow(ctx, &rest, 2)?),
                    1 => (BigInt::one(), rest),
                    _ => (split(ctx, &run.last_lead, &run.removed)?.0, rest),
                }
            }
        };
        let (common, multipliers) = multipliers.split_content(ctx, &candidate)?;
        if multipliers.bits() <= MULTIPLIER_BITS {
            self.scratch.forget();
            let words = [0, 1, 2].map(|k| multipliers.coeff(k).to_i64().unwrap_or(0));
            return self.short.member(ctx, words, [a, b], [gap % stride, stride]);
        }
        let step =
            Step::exact([0, 1, 2].map(|k| multipliers.coeff(k).clone()), &divisor, gap % stride, stride);
        let member = step.apply(ctx, [a, b], b.degree(), &mut self.scratch)?;
        if member.is_zero() {
            return Ok(member);
        }
        let _held = ctx.hold("a member of the chain", member.bytes())?;
        let (content, member) = member.split_content(ctx, &BigInt::ZERO)?;
        if !content.is_one() {
            self.scratch.forget();
        }
        // Where the multipliers shrink to little, a run has nothing to add.
        if 4 * common.bits() <= 3 * scale_bits {
            let (steps, mut removed) = run.map_or((0, BigInt::one()), |run| (run.steps, run.removed));
            for factor in [&common, &content].into_iter().filter(|factor| !factor.is_one()) {
                removed = bigint::mul(ctx, &removed, &split(ctx, factor, &removed)?.0)?;
            }
            self.run = Some(Run { steps: steps + 1, last_gap: gap, last_lead: a.lead().clone(), removed });
        }
        Ok(member)
    }
}

/// |n|, which is not zero, as its greatest divisor that is coprime to `other`, and the rest.
fn split(ctx: &Context, n: &BigInt, other: &BigInt) -> Result<(BigInt, BigInt)> {
    let (mut coprime, mut rest, mut shared) = (n.abs(), BigInt::one(), bigint::gcd(ctx, n, other)?);
    while !shared.is_one() {
        coprime = bigint::div_floor(ctx, &coprime, &shared)?.0;
        rest = bigint::mul(ctx, &rest, &shared)?;
        // The rest holds every shared prime, and its powers double from round to round.
        shared = bigint::gcd(ctx, &coprime, &rest)?;
    }
    Ok((coprime, rest))
}

impl IntPoly {
    /// The primitive parts of `self`, of `second` unless it is zero, and of the members that follow them.
    pub fn primitive_chain(&self, ctx: &Context, second: &Self) -> Result<Vec<Self>> {
        let given = [self, second].into_iter().filter(|poly| !poly.is_zero());
        let mut members = given.map(|poly| poly.copy(ctx)?.primitive(ctx)).collect::<Result<Vec<_>>>()?;
        let (mut sequence, mut held) = (PrimitiveSequence::default(), ctx.hold("the chain", 0.0)?);
        while let [.., a, b] = &members[..]
            && b.degree() > 0
        {
            let member = sequence.next(ctx, a, b)?;
            if member.is_zero() {
                break;
            }
            held.add(member.bytes())?;
            members.push(member);
        }
        Ok(members)
    }
}
