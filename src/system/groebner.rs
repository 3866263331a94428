//! Gröbner bases over Q in the graded reverse lexicographic order, by Buchberger's algorithm with the criteria of
//! Gebauer and Möller. All arithmetic is exact, so each member is proved to lie in the ideal.
//!
//! That order is the lexicographic one on the sums e₀ + … + eₙ₋₁, e₀ + … + eₙ₋₂, …, e₀ of the exponents. Polynomials
//! here are *graded*: they hold those sums in place of the exponents, and multiply as any others do.

use std::cell::Cell;

use num_bigint::BigInt;
use num_traits::One;

use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::mpoly::{ExponentVector, MultiPoly, power_of, trimmed};
use crate::sort::sort_by;

const WHAT: &str = "the Gröbner basis";

/// The graded form of a monomial in `letters` letters.
pub(super) fn graded(powers: &[u32], letters: usize) -> ExponentVector {
    let sum = |sum: &mut u32, letter| Some(*sum + power_of(powers, letter)).inspect(|&next| *sum = next);
    let mut sums: ExponentVector = (0..letters).scan(0, sum).collect();
    sums.reverse();
    trimmed(sums)
}

/// The exponents of a graded monomial, from the last letter to the first.
pub(super) fn steps(sums: &[u32]) -> impl Iterator<Item = u32> {
    (0..sums.len()).map(|i| sums[i] - power_of(sums, i + 1))
}

/// The quotient of two graded monomials, if there is one.
pub(super) fn quotient(monomial: &[u32], divisor: &[u32]) -> Option<ExponentVector> {
    let divides = divisor.len() <= monomial.len() && steps(divisor).zip(steps(monomial)).all(|(a, b)| a <= b);
    divides.then(|| trimmed(monomial.iter().enumerate().map(|(i, sum)| sum - power_of(divisor, i)).collect()))
}

pub(super) fn product(a: &[u32], b: &[u32]) -> ExponentVector {
    (0..a.len().max(b.len())).map(|i| power_of(a, i) + power_of(b, i)).collect()
}

fn lcm(a: &[u32], b: &[u32]) -> ExponentVector {
    let mut sums = product(a, b);
    for i in (0..sums.len()).rev() {
        let step = |sums: &[u32]| power_of(sums, i) - power_of(sums, i + 1);
        sums[i] = step(a).max(step(b)) + power_of(&sums, i + 1);
    }
    sums
}

/// The leading monomial of a nonzero polynomial.
pub(super) fn head(poly: &MultiPoly) -> &[u32] {
    poly.terms().next_back().map_or(&[], |(powers, _)| powers)
}

/// How much more arithmetic a system may take, in about nanoseconds. It counts work, not time, so a system is refused
/// on every machine or on none.
pub(super) struct Budget(pub Cell<f64>);

impl Budget {
    /// Pays for `count` products of numbers with these bits.
    pub fn spend(&self, count: usize, a: u64, b: u64) -> Result<()> {
        let (short, long) = (a.min(b) as f64 / 64.0 + 1.0, a.max(b) as f64 / 64.0 + 1.0);
        self.0.set(self.0.get() - count as f64 * (150.0 + long * (2.0 + short.min(60.0) / 2.0)));
        if self.0.get() < 0.0 { Err(too_large()) } else { Ok(()) }
    }
}

pub(super) fn too_large() -> Error {
    Error::Limit(
        "the system is too large: in three or more variables, work and complex solutions have a limit".into(),
    )
}

/// The normal form of a graded polynomial, up to a factor.
fn reduced(ctx: &Context, budget: &Budget, mut poly: MultiPoly, basis: &[&MultiPoly]) -> Result<MultiPoly> {
    let (mut held, mut above) = (ctx.hold(WHAT, 2.0 * poly.bytes())?, None::<ExponentVector>);
    let mut clean_bits = poly.bits();
    while let Some((monomial, c)) = poly.term_below(above.as_deref()) {
        ctx.pass_over(64 * basis.len() as u64)?;
        above = Some(monomial.clone());
        let Some((by, shift)) = basis.iter().find_map(|&by| Some((by, quotient(monomial, head(by))?))) else {
            continue;
        };
        let (factor, scale) = bigint::ratio(ctx, c, by.lead())?.into_raw();
        budget.spend(by.terms().len() + 20, factor.bits(), by.lead().bits())?;
        if !scale.is_one() {
            budget.spend(poly.terms().len(), scale.bits(), c.bits())?;
            poly = poly.scaled(ctx, &scale)?;
            held.set(2.0 * poly.bytes())?;
        }
        poly.add_multiple(ctx, &mut held, (&shift, &-factor), by)?;
        // The scales leave a common factor, which is removed whenever it may have doubled the size.
        if !scale.is_one() && poly.bits() > 2 * clean_bits + 256 {
            budget.spend(4 * poly.terms().len(), poly.bits(), poly.bits())?;
            poly = poly.normalized(ctx)?;
            clean_bits = poly.bits();
        }
    }
    poly.normalized(ctx)
}

/// What remains to be reduced: the S-polynomial of two members, or an equation.
enum Task {
    Pair(usize, usize),
    Equation(MultiPoly),
}

/// The reduced basis of the ideal that some graded polynomials generate.
pub(super) fn basis(ctx: &Context, budget: &Budget, equations: Vec<MultiPoly>) -> Result<Vec<MultiPoly>> {
    let mut held = ctx.hold(WHAT, equations.iter().map(MultiPoly::bytes).sum())?;
    let mut tasks: Vec<(ExponentVector, Task)> =
        equations.into_iter().map(|poly| (head(&poly).into(), Task::Equation(poly))).collect();
    // `active` lists the members whose heads no later head divides.
    let (mut members, mut active) = (Vec::<MultiPoly>::new(), Vec::<usize>::new());
    loop {
        ctx.check()?;
        budget.spend(tasks.len() / 4, 0, 0)?;
        let Some(least) = (0..tasks.len()).min_by_key(|&i| &tasks[i].0) else { break };
        let poly = match tasks.swap_remove(least) {
            (_, Task::Equation(poly)) => poly,
            (common, Task::Pair(i, j)) => {
                let (theirs, ours) = bigint::ratio(ctx, members[i].lead(), members[j].lead())?.into_raw();
                let raised = |member: &MultiPoly, c: BigInt| {
                    budget.spend(member.terms().len(), c.bits(), member.lead().bits())?;
                    MultiPoly::term(quotient(&common, head(member)).unwrap_or_default(), c).mul(ctx, member)
                };
                raised(&members[i], ours)?.minus(ctx, &raised(&members[j], theirs)?)?
            }
        };
        let new = reduced(ctx, budget, poly, &active.iter().map(|&i| &members[i]).collect::<Vec<_>>())?;
        match new.is_constant() {
            true if new.is_zero() => continue,
            true => return Ok(vec![new]),
            false => held.add(new.bytes() + 200.0 * active.len() as f64)?,
        }
        budget.spend(active.len() * active.len() / 4, 0, 0)?;
        update_pairs(ctx, &mut tasks, &members, &active, head(&new))?;
        active.retain(|&i| quotient(head(&members[i]), head(&new)).is_none());
        active.push(members.len());
        members.push(new);
        // Reduced tails keep the members short, and give their leads common factors.
        for &i in &active[..active.len() - 1] {
            let last = head(&members[members.len() - 1]);
            if members[i].terms().any(|(monomial, _)| quotient(monomial, last).is_some()) {
                let poly = std::mem::take(&mut members[i]);
                let others: Vec<_> = active.iter().filter(|&&j| j != i).map(|&j| &members[j]).collect();
                let (before, poly) = (poly.bytes(), reduced(ctx, budget, poly, &others)?);
                held.add(poly.bytes() - before)?;
                members[i] = poly;
            }
        }
    }
    let mut basis: Vec<_> = active.into_iter().map(|i| std::mem::take(&mut members[i])).collect();
    sort_by(&mut basis, |a, b| head(a).cmp(head(b)));
    Ok(basis)
}

/// Adds the pairs that a new member needs, and drops those that it makes needless. A pair is needless if its heads are
/// coprime, or if a third head divides their lcm and both pairs with it are dealt with.
fn update_pairs(
    ctx: &Context,
    tasks: &mut Vec<(ExponentVector, Task)>,
    members: &[MultiPoly],
    active: &[usize],
    new: &[u32],
) -> Result<()> {
    let with_new = |i: usize| lcm(head(&members[i]), new);
    tasks.retain(|(common, task)| match *task {
        Task::Pair(i, j) => {
            quotient(common, new).is_none() || with_new(i) == *common || with_new(j) == *common
        }
        Task::Equation(_) => true,
    });
    let is_coprime = |(common, i): &(ExponentVector, usize)| *common == product(head(&members[*i]), new);
    let (mut waiting, mut kept): (Vec<_>, Vec<_>) =
        (active.iter().map(|&i| (with_new(i), i)).collect(), Vec::new());
    while let Some(pair) = waiting.pop() {
        ctx.pass_over(64 * active.len() as u64)?;
        if is_coprime(&pair)
            || waiting.iter().chain(&kept).all(|(other, _)| quotient(&pair.0, other).is_none())
        {
            kept.push(pair);
        }
    }
    tasks.extend(
        kept.into_iter()
            .filter(|pair| !is_coprime(pair))
            .map(|(common, i)| (common, Task::Pair(i, members.len()))),
    );
    Ok(())
}
