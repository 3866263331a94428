//! Every stage, on every instruction set, against the oracle and planted roots.

use std::sync::Arc;

use fastrand::Rng;
use num_bigint::BigInt;

use super::double::{DoublePass, DoubleTask, Input};
use super::endpoint::FloatEndpoint;
use super::subinterval::{Subinterval, Verdict};
use super::undecided::{Certified, Sides, Undecided};
use super::{AllStages, Plan};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::isolate::isolated::disjoint_within;
use crate::isolate::{Isolated, Method, SearchRange, isolate};
use crate::poly::IntPoly;
use crate::real::Real;
use crate::sign::sign_of;
use crate::simd::Isa;
pub(super) use crate::testing::oracle::sign_at as exact_sign;
use crate::testing::{effort, families, oracle};

/// A plan that starts from one stage, and fails if exact bisection has to take over.
#[derive(Clone, Copy, Debug)]
enum StartAt {
    Bernstein,
    /// Then the multiprecision stage, with no shift.
    LogTaylor,
    /// Every interval that doubles find is taken for undecided.
    Shift,
    /// Each half-line is one undecided interval, and there is no shift.
    Multiprecision,
}

const PLANS: [StartAt; 4] = [StartAt::Bernstein, StartAt::LogTaylor, StartAt::Shift, StartAt::Multiprecision];

impl Plan for StartAt {
    fn double(&self, ctx: &Context, task: &DoubleTask<'_>, pass: &mut DoublePass) -> Result<bool> {
        let searched = (0..2).filter(|&side| task.log_ranges[side].is_some());
        match self {
            Self::LogTaylor if task.log_ranges != [None; 2] => return pass.run_at_any_degree(ctx, task),
            Self::Multiprecision => {
                searched.for_each(|side| pass.intervals[side].push(half_line(task.poly, side)))
            }
            _ if !pass.run(ctx, task)? => return Ok(false),
            Self::Shift => {
                pass.intervals.iter_mut().flatten().for_each(|each| each.verdict = Verdict::Undecided)
            }
            _ => {}
        }
        Ok(true)
    }

    fn shift(
        &self,
        ctx: &Context,
        sides: Sides<'_>,
        undecided: Vec<Undecided>,
        roots: &mut Vec<Certified>,
    ) -> Result<Vec<Undecided>> {
        match self {
            Self::LogTaylor | Self::Multiprecision => Ok(undecided),
            Self::Bernstein | Self::Shift => AllStages.shift(ctx, sides, undecided, roots),
        }
    }

    fn descartes(&self, _: &Context, factor: &Arc<IntPoly>, range: &SearchRange) -> Result<Vec<Isolated>> {
        panic!("the rounds stalled from {self:?} on {factor:?} in {range:?}");
    }
}

impl StartAt {
    fn isolate(self, ctx: &Context, poly: &Arc<IntPoly>, range: &SearchRange) -> Vec<Isolated> {
        disjoint_within(ctx, super::isolate(ctx, &self, poly, range).unwrap(), range).unwrap()
    }
}

/// An undecided interval with all the roots of one side.
fn half_line(poly: &IntPoly, side: usize) -> Subinterval<FloatEndpoint> {
    Subinterval {
        lo: FloatEndpoint::new(1.0, -poly.reversed(&Context::new()).unwrap().root_bound() - 1),
        hi: FloatEndpoint::new(1.0, poly.root_bound() + 1),
        sign_lo: sign_of(poly.coeff(0)),
        sign_hi: poly.sign_at_infinity(side == 0),
        verdict: Verdict::Undecided,
    }
}

/// Checks the signs and the verdicts of subintervals by the oracle.
pub(super) fn assert_subintervals(poly: &IntPoly, subintervals: &[Subinterval<Dyadic>]) {
    for each in subintervals {
        for (end, sign) in [(&each.lo, each.sign_lo), (&each.hi, each.sign_hi)] {
            assert!(sign == 0 || sign == exact_sign(poly, end), "{each:?} of {poly:?}");
        }
        if !each.is_undecided() {
            let roots: usize = oracle::multiplicities(poly, Some(&each.lo), Some(&each.hi)).iter().sum();
            assert!(roots <= each.verdict as usize, "{each:?} of {poly:?}");
        }
    }
}

pub(super) fn assert_endpoint(poly: &IntPoly, endpoint: FloatEndpoint, sign: i8) {
    assert_eq!(
        [-3, 0, 3].map(|ulps| exact_sign(poly, &endpoint.plus_ulps(ulps))),
        [sign; 3],
        "{endpoint:?} of {poly:?}"
    );
}

/// Checks by exact signs alone that the brackets are disjoint and each holds a root. With the right number
/// of them, that is the whole answer.
fn assert_brackets(found: &[Isolated], range: &SearchRange, about: &dyn std::fmt::Debug) {
    assert!(found.is_sorted_by(|a, b| a.root.bracket.hi < b.root.bracket.lo), "{about:?}");
    for Isolated { root, .. } in found {
        let (lo, hi) = (&root.bracket.lo, &root.bracket.hi);
        assert!(lo <= hi && range.meets(lo, lo) && range.meets(hi, hi), "{about:?}");
        let signs = [exact_sign(&root.poly, lo), -exact_sign(&root.poly, hi)];
        assert_eq!(signs, [root.bracket.sign_lo; 2], "{about:?}");
    }
}

/// Checks by exact signs that a double is the nearest to the root.
fn assert_nearest(each: &Isolated, about: &dyn std::fmt::Debug) {
    let nearest = Real::from_root(each.root.clone(), None).to_f64(&Context::new()).unwrap();
    let (poly, bracket) = (&each.root.poly, &each.root.bracket);
    if nearest.is_normal() && nearest.abs() < f64::MAX {
        let midpoint = |neighbour| Dyadic::from_f64(nearest).midpoint(&Dyadic::from_f64(neighbour));
        let lo = midpoint(nearest.next_down()).max(bracket.lo.clone());
        let hi = midpoint(nearest.next_up()).min(bracket.hi.clone());
        assert!(lo <= hi && exact_sign(poly, &lo) * exact_sign(poly, &hi) <= 0, "{nearest} in {about:?}");
    }
}

/// Checks by exact signs the narrowest bracket that the root's hint gives in doubles.
fn assert_hint_holds(each: &Isolated, about: &dyn std::fmt::Debug) {
    let mut each = each.clone();
    each.root.tighten_in_doubles(i64::MAX);
    assert_brackets(&[each], &SearchRange::LINE, about);
}

/// Checks roots against those of the square-free factors, and that they can be narrowed.
pub(super) fn assert_same_roots(poly: &IntPoly, range: &SearchRange, found: Vec<Isolated>) {
    let (ctx, about) = (Context::new(), (poly, range));
    let expected = super::isolate_factors(&ctx, &AllStages, poly, range).unwrap();
    let [mut found, expected] = [found, expected].map(|roots| disjoint_within(&ctx, roots, range).unwrap());
    assert_eq!(multiplicities(&found), multiplicities(&expected), "{about:?}");
    let nearest = |each: &Isolated| Real::from_root(each.root.clone(), None).to_f64(&ctx).unwrap();
    assert!(found.iter().map(nearest).eq(expected.iter().map(nearest)), "{about:?}");
    assert_brackets(&found, range, &about);
    for Isolated { root, .. } in &mut found {
        root.narrow(&ctx, -70).unwrap();
        assert!(root.bracket.width().magnitude() <= -70, "{about:?}");
    }
    assert_brackets(&found, range, &about);
}

fn multiplicities(found: &[Isolated]) -> Vec<usize> {
    found.iter().map(|each| each.multiplicity).collect()
}

fn assert_agrees_with_oracle(poly: IntPoly, range: &SearchRange) {
    let (ctx, poly) = (Context::new(), Arc::new(poly));
    let expected = oracle::multiplicities(&poly, range.lo.as_ref(), range.hi.as_ref());
    for plan in PLANS {
        let mut first: Option<Vec<Isolated>> = None;
        Isa::for_each(|isa| {
            let about = (plan, isa, &poly, range);
            let found = plan.isolate(&ctx, &poly, range);
            assert_eq!(multiplicities(&found), expected, "{about:?}");

            if let Some(first) = &first {
                assert!(first.iter().zip(&found).all(|(a, b)| a.root.bracket == b.root.bracket), "{about:?}");
                return;
            }
            assert_brackets(&found, range, &about);
            for each in &found {
                assert_nearest(each, &about);
                assert_hint_holds(each, &about);
            }
            if range.is_line() {
                let counts = super::count(&ctx, &plan, &poly).unwrap();
                assert_eq!(counts, [expected.len(), expected.iter().sum()], "{about:?}");
            }
            first = Some(found);
        });
    }
}

fn check_family(seed: u64, count: usize, family: fn(&mut Rng) -> IntPoly) {
    let mut rng = Rng::with_seed(seed + 1000 * effort() as u64);
    for _ in 0..count * effort() {
        let poly = family(&mut rng);
        let range = if rng.u8(..3) == 0 { families::range(&mut rng, &poly) } else { SearchRange::LINE };
        assert_agrees_with_oracle(poly, &range);
    }
}

#[test]
fn random_coefficients() {
    check_family(1, 150, families::random);
}

#[test]
fn coefficients_of_wildly_different_sizes() {
    check_family(2, 40, families::wild);
}

#[test]
fn roots_on_bisection_points_and_repeated() {
    check_family(3, 150, families::planted);
}

#[test]
fn clusters() {
    check_family(4, 60, families::clustered);
}

#[test]
fn near_tangencies_at_every_precision() {
    check_family(5, 300, families::grazing);
}

#[test]
fn heavy_cancellation() {
    check_family(6, 40, families::crowded);
}

#[test]
fn few_terms_and_polynomials_in_a_power() {
    check_family(7, 80, families::sparse);
}

#[test]
fn roots_beside_rounding_ties() {
    check_family(8, 150, families::near_tie);
}

/// Both methods in doubles split at 1, and 2⁶⁰·(xⁿ − 1) + k has a root within a few ulps of it.
#[test]
fn certain_signs_hold_over_their_margin() {
    crate::testing::trials(10, 200, |ctx, rng| {
        let mut coeffs = vec![0; rng.usize(4..30)];
        let n = coeffs.len() - 1;
        (coeffs[0], coeffs[1], coeffs[2], coeffs[n]) =
            (rng.i64(-999..999) * n as i64 - (1 << 60), 1, -1, 1 << 60);
        let poly = IntPoly::from_i64(&coeffs);
        for plan in [StartAt::Bernstein, StartAt::LogTaylor] {
            let (task, mut pass) = (
                DoubleTask::new(&poly, &[Some(SearchRange::LINE), None], Input::Squarefree),
                DoublePass::default(),
            );
            plan.double(ctx, &DoubleTask { variations: [3, 0], ..task }, &mut pass).unwrap();
            for interval in &pass.intervals[0] {
                assert_endpoint(&poly, interval.lo, interval.sign_lo);
                assert_endpoint(&poly, interval.hi, interval.sign_hi);
            }
        }
    });
}

/// Too large for the oracle: a root-free factor times planted roots, some in close pairs.
#[test]
fn planted_roots_at_high_degree() {
    let mut rng = Rng::with_seed(9);
    for _ in 0..6 * effort() {
        let (poly, count) = families::large(&mut rng);
        let (ctx, poly) = (Context::new(), Arc::new(poly));
        let found = StartAt::Bernstein.isolate(&ctx, &poly, &SearchRange::LINE);
        assert_eq!(found.len(), count, "{poly:?}");
        assert_brackets(&found, &SearchRange::LINE, &poly);
        found.iter().for_each(|each| assert_nearest(each, &poly));
    }
}

/// Roots far closer to each other than to 0, which take the dear shifts and the long ones.
#[test]
fn distant_clusters() {
    check_family(11, 30, families::distant);
}

/// Seen from inside, these still look like clusters some way off.
#[test]
fn clusters_with_a_root_at_their_mean() {
    check_family(12, 60, families::balanced);
}

#[test]
fn clusters_with_a_root_at_the_centre_of_the_shift() {
    check_family(14, 100, families::anchored);
}

#[test]
fn clusters_on_bisection_points() {
    check_family(13, 12, families::studded);
}

#[test]
fn clusters_of_any_shape_on_a_grid() {
    check_family(15, 25, families::gridded);
}

#[test]
fn threads_change_nothing() {
    let factors = (1..=160).map(|k| IntPoly::from_i64(&[-(k * k + 3000), 1000]));
    let poly = Arc::new(&families::product(factors) + &IntPoly::constant(BigInt::from(1)));
    let brackets = |threads, memory| {
        let mut ctx = Context::new();
        ctx.set_threads(threads);
        ctx.limits_mut().memory = memory;
        let found = isolate(&ctx, &poly, &SearchRange::LINE, Method::Auto).ok()?;
        Some(found.into_iter().map(|each| each.root.bracket).collect::<Vec<_>>())
    };
    // Under the least limit that serves one thread, a share of it serves none.
    let (least, alone) = (16..40).find_map(|log| Some((1 << log, brackets(1, 1 << log)?))).unwrap();
    assert_eq!(alone.len(), 160);
    for (threads, memory) in [(2, 1 << 30), (5, 1 << 30), (8, least)] {
        assert_eq!(brackets(threads, memory).as_ref(), Some(&alone));
    }
}

/// xⁿ touches its tangent at 2, so one more or less gives a pair of roots about 2^(−n/2) from the range's end.
#[test]
fn a_range_may_end_within_a_cluster() {
    let (ctx, n, one) = (Context::new(), 2000, BigInt::from(1));
    for (offset, count) in [(1, 0), (-1, 1)] {
        let mut coeffs = vec![BigInt::ZERO; n + 1];
        (coeffs[0], coeffs[1], coeffs[n]) =
            ((&one << n) * (n - 1) + offset, -(&one << (n - 1)) * n, one.clone());
        let (poly, two) = (Arc::new(IntPoly::new(coeffs)), Some(Dyadic::pow2(1)));
        for range in [SearchRange { lo: None, hi: two.clone() }, SearchRange { lo: two, hi: None }] {
            let found = isolate(&ctx, &poly, &range, Method::Auto).unwrap();
            assert_eq!(found.len(), count);
            assert_brackets(&found, &range, &offset);
        }
    }
}
