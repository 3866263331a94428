//! The method of `rolle` in twice the precision, for one polynomial, from the derivative at which that stopped.
//!
//! It separates nearly double roots. Where the sign of a derivative q on an enclosure of a root of q′ is still
//! not certain, it has two ways to go on:
//! - If the enclosure is a single double at which q is exactly 0, that is a root of q, and its multiplicity is
//!   one more than in q′.
//! - Otherwise, unless q is p itself, the enclosure is widened until q has certain signs at its ends. It then
//!   counts as a cluster of any number of roots of q.
//!
//! Any `None` leaves the polynomial to exact arithmetic. The cost is O(n²) compensated evaluations at degree n.

use arrayvec::ArrayVec;

use super::derivative::{CompensatedValue, Derivative, MAX_DEGREE};
use super::filter::RootList;
use super::laguerre::allowed_steps;
use super::nearest::nearest;
use super::{FloatRange, Question};
use crate::float::{U, pow2};
use crate::simd::{Isa, kernel};

/// After this many steps of Laguerre's method, every other step halves the number of doubles in the interval.
const FREE_STEPS: usize = 8;
const MAX_STEPS: usize = FREE_STEPS + 2 * 64;

/// A step under this share of both |x| and |q′/q″| lands within an ulp of the root.
const CONVERGED: f64 = pow2(-29);

/// The first distance at which a certain sign is sought beside 0, and the factor between distances.
const LEAST_PROBE: f64 = pow2(-200);
const PROBE_GROWTH: f64 = 16.0;

/// A closed interval that may hold roots of a derivative q. If `size` is finite, |q| ≤ `size` on it.
#[derive(Clone, Copy, Debug)]
pub(super) struct RootEnclosure {
    lo: f64,
    hi: f64,
    size: f64,
    holds: Holds,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Holds {
    /// One simple root, strictly inside.
    Simple,
    /// The interval is a point, and a root of this multiplicity, which may be 0.
    Exactly(u32),
    /// Any number of roots.
    Cluster,
}

impl RootEnclosure {
    pub fn simple(lo: f64, hi: f64, size: f64) -> Self {
        Self { lo, hi, size, holds: Holds::Simple }
    }

    fn point(x: f64, multiplicity: u32) -> Self {
        Self { lo: x, hi: x, size: 0.0, holds: Holds::Exactly(multiplicity) }
    }
}

/// Ascending enclosures that hold all the roots of a derivative in the range, with room for the range's ends.
pub(super) type EnclosureList = ArrayVec<RootEnclosure, { MAX_DEGREE + 2 }>;

/// Answers the question for p, given enclosures of the roots of its derivative of degree `degree` − 1. Every
/// root of p in the range lies in [`lo`, `hi`].
#[inline(never)]
pub(super) fn finish(
    p: &[f64],
    degree: usize,
    mut enclosures: EnclosureList,
    [lo, hi]: [f64; 2],
    range: &FloatRange,
    question: Question,
    found: &mut RootList,
) -> Option<()> {
    if !(lo.is_finite() && hi.is_finite()) {
        return None;
    }
    let (isa, top) = (Isa::best(), p.len() - 1);
    let of_degree = |degree| CompensatedDerivative { derivative: Derivative::new(p, degree), isa };
    for degree in degree..=top {
        let evaluated = clip(&of_degree(degree), &of_degree(degree - 1), &enclosures, lo, hi)?;
        enclosures = of_degree(degree).roots(&evaluated, degree < top)?;
    }
    for enclosure in enclosures {
        let (root, multiplicity) = match enclosure.holds {
            Holds::Exactly(_) if !range.contains(enclosure.lo) => continue,
            // An end of the interval may be −0, and a root is not.
            Holds::Exactly(multiplicity) => (enclosure.lo + 0.0, multiplicity),
            _ if question == Question::Count => (0.0, 1),
            _ => (of_degree(top).round(p, &enclosure)?, 1),
        };
        found.try_push((root, multiplicity)).ok()?;
        if question == Question::First {
            break;
        }
    }
    Some(())
}

type EvaluatedEnclosures = ArrayVec<(RootEnclosure, CompensatedValue), { MAX_DEGREE + 2 }>;

/// Clips the enclosures of the roots of `slope`, a multiple of q′, to [`lo`, `hi`], and adds those two ends.
/// Each comes with the value of q at its lower end. An enclosure is narrowed only if it straddles an end, or is
/// too wide for q to have a certain sign on it.
fn clip(
    q: &CompensatedDerivative<'_>,
    slope: &CompensatedDerivative<'_>,
    enclosures: &[RootEnclosure],
    lo: f64,
    hi: f64,
) -> Option<EvaluatedEnclosures> {
    let meets = |enclosure: &RootEnclosure| enclosure.lo <= hi && lo <= enclosure.hi;
    let straddles = |enclosure: &RootEnclosure| enclosure.lo < lo || hi < enclosure.hi;
    let mut evaluated = EvaluatedEnclosures::new();
    for mut enclosure in enclosures.iter().copied().filter(meets) {
        let mut at = None;
        if enclosure.holds == Holds::Simple {
            at = (!straddles(&enclosure) && enclosure.size.is_finite())
                .then(|| q.evaluate(enclosure.lo))
                .filter(|at| at.sign(q.variation(&enclosure)).is_some());
            if at.is_none() {
                enclosure = slope.narrow(&enclosure)?;
            }
        }
        if !meets(&enclosure) {
            continue;
        }
        if straddles(&enclosure) {
            (enclosure.lo, enclosure.hi) = (enclosure.lo.max(lo), enclosure.hi.min(hi));
            enclosure.holds = Holds::Cluster;
        }
        evaluated.try_push((enclosure, at.unwrap_or_else(|| q.evaluate(enclosure.lo)))).ok()?;
    }
    if evaluated.first().is_none_or(|first| lo < first.0.lo) {
        evaluated.try_insert(0, (RootEnclosure::point(lo, 0), q.evaluate(lo))).ok()?;
    }
    if evaluated.last()?.0.hi < hi {
        evaluated.try_push((RootEnclosure::point(hi, 0), q.evaluate(hi))).ok()?;
    }
    Some(evaluated)
}

/// A derivative q of p, evaluated in twice the precision.
struct CompensatedDerivative<'a> {
    derivative: Derivative<'a, f64>,
    isa: Isa,
}

impl CompensatedDerivative<'_> {
    fn evaluate(&self, x: f64) -> CompensatedValue {
        self.derivative.evaluate(self.isa, x)
    }

    /// A bound on how much q varies over an enclosure of a root of q′. An underflow is rounded up, since an
    /// exact value has no slack in its error bound to cover it.
    fn variation(&self, enclosure: &RootEnclosure) -> f64 {
        let least = if enclosure.lo < enclosure.hi { f64::MIN_POSITIVE } else { 0.0 };
        enclosure.size * (enclosure.hi - enclosure.lo) * self.derivative.variation_factor() + least
    }

    /// Enclosures of the roots of q, from those of q′. As q is strictly monotone between the latter, a gap
    /// holds a root exactly when the signs at its ends are opposite.
    fn roots(
        &self,
        evaluated: &[(RootEnclosure, CompensatedValue)],
        allow_clusters: bool,
    ) -> Option<EnclosureList> {
        let mut enclosures = EnclosureList::new();
        // Where the last enclosure ended, and the sign of q there.
        let mut previous: Option<(f64, f64)> = None;
        for (i, &(enclosure, at)) in evaluated.iter().enumerate() {
            let RootEnclosure { lo, hi, holds, .. } = enclosure;
            let (own, start, end) = match (at.sign(self.variation(&enclosure)), holds) {
                (Some(sign), _) => (None, (lo, sign), (hi, sign)),
                (None, Holds::Exactly(multiplicity)) if at.is_root() => {
                    (Some(RootEnclosure::point(lo, multiplicity + 1)), (lo, 0.0), (hi, 0.0))
                }
                _ if allow_clusters => {
                    // With no gap on one side, the enclosure is at an end of the range and needs no sign there.
                    let beside = |x, limit: Option<f64>| match limit {
                        Some(limit) => {
                            self.sign_near(x, limit).map(|(x, at)| (x, at.value.signum(), at.size()))
                        }
                        None => Some((x, 0.0, 0.0)),
                    };
                    let start = beside(lo, previous.map(|previous| previous.0))?;
                    let end = beside(hi, evaluated.get(i + 1).map(|next| next.0.lo))?;
                    let size = at.size() + self.variation(&enclosure) + start.2 + end.2;
                    let cluster = RootEnclosure { lo: start.0, hi: end.0, size, holds: Holds::Cluster };
                    (Some(cluster), (start.0, start.1), (end.0, end.1))
                }
                _ => return None,
            };
            if let Some((x, _)) = previous.filter(|previous| previous.1 * start.1 < 0.0) {
                enclosures.try_push(RootEnclosure::simple(x, start.0, f64::INFINITY)).ok()?;
            }
            if let Some(own) = own {
                enclosures.try_push(own).ok()?;
            }
            previous = Some(end);
        }
        Some(enclosures)
    }

    /// A point where q has a certain sign, close to x, and between x and `limit` inclusive.
    fn sign_near(&self, x: f64, limit: f64) -> Option<(f64, CompensatedValue)> {
        let mut distance = (4.0 * U * x.abs()).max(LEAST_PROBE);
        loop {
            let point = if limit < x { (x - distance).max(limit) } else { (x + distance).min(limit) };
            let at = self.evaluate(point);
            if at.sign(0.0).is_some() {
                return Some((point, at));
            }
            if point == limit {
                return None;
            }
            distance *= PROBE_GROWTH;
        }
    }

    /// Narrows the enclosure of a simple root: to a point if the root is seen to be a double, else to a few
    /// ulps. As q is monotone on the enclosure, |q| is greatest at an end.
    fn narrow(&self, enclosure: &RootEnclosure) -> Option<RootEnclosure> {
        let x = self.guess(enclosure);
        if self.evaluate(x).is_root() {
            return Some(RootEnclosure::point(x, 1));
        }
        let ((lo, at_lo), (hi, at_hi)) = (self.sign_near(x, enclosure.lo)?, self.sign_near(x, enclosure.hi)?);
        ((at_lo.value < 0.0) != (at_hi.value < 0.0))
            .then(|| RootEnclosure::simple(lo, hi, at_lo.size().max(at_hi.size())))
    }

    /// The double nearest to an enclosed simple root of p, when q is p.
    fn round(&self, p: &[f64], enclosure: &RootEnclosure) -> Option<f64> {
        let x = self.guess(enclosure);
        round_root(p, x, enclosure.lo, enclosure.hi).or_else(|| self.evaluate(x).is_root().then_some(x + 0.0))
    }

    /// A point of the enclosure of a simple root, most likely the double nearest to that root.
    fn guess(&self, enclosure: &RootEnclosure) -> f64 {
        let (mut lo, mut hi, n) = (enclosure.lo, enclosure.hi, self.derivative.degree() as f64);
        if lo < 0.0 && 0.0 < hi && self.evaluate(0.0).is_root() {
            return 0.0;
        }
        let (at_lo, at_hi) = (self.evaluate(lo), self.evaluate(hi));
        let sign = at_hi.value.signum();
        let (mut x, mut at) = if at_lo.value.abs() < at_hi.value.abs() { (lo, at_lo) } else { (hi, at_hi) };
        for steps in 0..allowed_steps(MAX_STEPS) {
            let radicand = (n - 1.0) * ((n - 1.0) * at.slope * at.slope - 2.0 * n * at.value * at.second);
            // Where the squares leave the range of doubles, Newton's step has to do.
            let slope =
                if radicand.is_normal() { (at.slope + sign * radicand.abs().sqrt()) / n } else { at.slope };
            let step = at.value / slope;
            let next = x - step;
            let small =
                step.abs() * (at.slope.abs() + (at.second * x).abs()) < CONVERGED * (at.slope * x).abs();
            if lo <= next && next <= hi && (small || next == x && step != 0.0) {
                return next;
            }
            let trusted = lo < next && next < hi && (steps < FREE_STEPS || steps % 2 == 1);
            x = match trusted {
                true => next,
                false if steps < FREE_STEPS => lo.midpoint(hi),
                false => median_double(lo, hi),
            };
            at = self.evaluate(x);
            if at.sign(0.0).is_none() || x == lo || x == hi {
                break;
            }
            *(if at.value * sign > 0.0 { &mut hi } else { &mut lo }) = x;
        }
        x
    }
}

/// The median of the doubles from `lo` to `hi`.
fn median_double(lo: f64, hi: f64) -> f64 {
    let rank = |x: f64| x.abs().to_bits() as i64 * if x < 0.0 { -1 } else { 1 };
    let middle = rank(lo).midpoint(rank(hi));
    f64::from_bits(middle.unsigned_abs()).copysign(middle as f64)
}

kernel! {
    fn round_root(p: &'a [f64], guess: f64, lo: f64, hi: f64) -> Option<f64> {
        let (root, proved) = nearest(p, V::splat(guess), V::splat(lo), V::splat(hi), 1);
        (proved & 1 == 1).then_some(root.to_array()[0])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::dyadic::Dyadic;
    use crate::doubles::laguerre::STEP_LIMIT;
    use crate::doubles::tests::bounds::{exact_derivative, for_each_input};

    /// Checks what an enclosure claims of the derivative of this order.
    fn check(p: &[f64], order: usize, enclosure: &RootEnclosure) {
        let values = [enclosure.lo, enclosure.lo.midpoint(enclosure.hi), enclosure.hi]
            .map(|x| exact_derivative(p, order, x));
        let holds = match enclosure.holds {
            Holds::Simple => values[0].sign() * values[2].sign() < 0,
            Holds::Exactly(multiplicity) => {
                (order..p.len()).position(|k| !exact_derivative(p, k, enclosure.lo).is_zero())
                    == Some(multiplicity as usize)
            }
            Holds::Cluster => true,
        };
        let within = |value: &Dyadic| {
            value.abs() <= Dyadic::from_f64((enclosure.size * (1.0 + 8.0 * U)).min(f64::MAX))
        };
        assert!(
            holds && (!enclosure.size.is_finite() || values.iter().all(within)),
            "{enclosure:?} of {p:?} at order {order}"
        );
    }

    #[test]
    fn variation_does_not_underflow_to_zero() {
        let q = CompensatedDerivative { derivative: Derivative::new(&[5e-324, 1e-200], 1), isa: Isa::best() };
        assert!(q.variation(&RootEnclosure::simple(0.0, 1e-200, 1e-200)) > 0.0);
    }

    #[test]
    fn enclosures_keep_their_claims() {
        let mut clusters = 0;
        for_each_input(4, 3000, |rng, p, _| {
            STEP_LIMIT.set(if rng.u8(..4) == 0 { rng.usize(..4) } else { usize::MAX });
            let of_degree =
                |degree| CompensatedDerivative { derivative: Derivative::new(p, degree), isa: Isa::best() };
            let (top, mut enclosures) = (p.len() - 1, EnclosureList::new());
            for degree in (1..=top).filter(|_| p[top] != 0.0) {
                let Some(evaluated) =
                    clip(&of_degree(degree), &of_degree(degree - 1), &enclosures, -2.0, 1e6)
                else {
                    break;
                };
                let is_root = |enclosure: &&RootEnclosure| enclosure.holds != Holds::Exactly(0);
                evaluated
                    .iter()
                    .map(|each| &each.0)
                    .filter(is_root)
                    .for_each(|enclosure| check(p, top - degree + 1, enclosure));
                let Some(own) = of_degree(degree).roots(&evaluated, true) else { break };
                own.iter().for_each(|enclosure| check(p, top - degree, enclosure));
                clusters += own.iter().filter(|enclosure| enclosure.holds == Holds::Cluster).count();
                enclosures = own;
            }
        });
        STEP_LIMIT.set(usize::MAX);
        assert!(clusters > 50);
    }
}
