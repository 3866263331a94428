//! Every tier, on every instruction set, against the exact Sturm isolator and planted roots.

use std::cell::Cell;
use std::sync::Arc;

use fastrand::Rng;
use num_bigint::BigInt;

use super::doubt::Doubt;
use super::spot::{Spans, Spot, Wanted};
use super::tiling::{Piece, Verdict};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::isolate::{Isolated, Method, SearchRange, isolate, root_bound};
use crate::poly::IntPoly;
use crate::real::Real;
use crate::sign::sign_of;
use crate::simd::Isa;
use crate::testing::{effort, families};

/// The first tier that may run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tier {
    Projective,
    /// The sweep, and then the precise tier without a shift.
    Sweep,
    /// Exact bisection, on a grid that has a point in the first doubt.
    Grid,
    Recentre,
    Precise,
}

thread_local! {
    pub(super) static FIRST_TIER: Cell<Tier> = const { Cell::new(Tier::Projective) };
    /// How often the exact method had to take over.
    pub(super) static FALLBACKS: Cell<usize> = const { Cell::new(0) };
}

/// Undoes the work of doubles, if a later tier is the first.
pub(super) fn force_tier(poly: &IntPoly, wanted: &Wanted, spans: &mut Spans) {
    match FIRST_TIER.get() {
        Tier::Recentre => spans.iter_mut().flatten().for_each(|span| span.verdict = Verdict::Unknown),
        Tier::Grid | Tier::Precise => doubt_everything(poly, wanted, spans),
        Tier::Projective | Tier::Sweep => {}
    }
}

/// The unit of the grid, or none, where the first tier decides that.
pub(super) fn grid_override(doubts: &[Doubt]) -> Option<Option<i64>> {
    match FIRST_TIER.get() {
        Tier::Projective => None,
        Tier::Grid => Some(doubts.first().map(|doubt| doubt.width().magnitude() - 9)),
        _ => Some(None),
    }
}

/// Makes each wanted half-line one doubt.
fn doubt_everything(poly: &IntPoly, wanted: &Wanted, spans: &mut Spans) {
    let (lo, hi) = (
        Spot::new(1.0, -root_bound(&poly.reversed(&Context::new()).unwrap()) - 1),
        Spot::new(1.0, root_bound(poly) + 1),
    );
    for side in (0..2).filter(|&side| wanted[side].is_some()) {
        let (sign_lo, sign_hi) = (sign_of(poly.coeff(0)), poly.sign_at_infinity(side == 0));
        spans[side].clear();
        spans[side].push(Piece { lo, hi, sign_lo, sign_hi, verdict: Verdict::Unknown });
    }
}

fn on_every_path(mut body: impl FnMut(Tier)) {
    for tier in [Tier::Projective, Tier::Sweep, Tier::Grid, Tier::Recentre, Tier::Precise] {
        FIRST_TIER.set(tier);
        body(tier);
    }
    FIRST_TIER.set(Tier::Projective);
}

pub(super) fn exact_sign(poly: &IntPoly, x: &Dyadic) -> i8 {
    poly.exact_sign_at(&Context::new(), &x.to_rational()).unwrap()
}

/// Checks the signs and the verdicts of pieces by Sturm's method.
pub(super) fn assert_pieces(poly: &IntPoly, pieces: &[Piece<Dyadic>]) {
    let (ctx, poly) = (Context::new(), Arc::new(poly.clone()));
    for piece in pieces {
        for (end, sign) in [(&piece.lo, piece.sign_lo), (&piece.hi, piece.sign_hi)] {
            assert!(sign == 0 || sign == exact_sign(&poly, end), "{piece:?} of {poly:?}");
        }
        if !piece.is_doubt() {
            let window = SearchRange { lo: Some(piece.lo.clone()), hi: Some(piece.hi.clone()) };
            let roots: usize =
                multiplicities(&isolate(&ctx, &poly, &window, Method::Sturm).unwrap()).iter().sum();
            assert!(roots <= piece.verdict as usize, "{piece:?} of {poly:?}");
        }
    }
}

pub(super) fn assert_spot(poly: &IntPoly, spot: Spot, sign: i8) {
    assert_eq!(
        [-3, 0, 3].map(|units| exact_sign(poly, &spot.moved(units))),
        [sign; 3],
        "{spot:?} of {poly:?}"
    );
}

/// Checks by exact signs alone that the brackets are disjoint and each holds a root. With the right number
/// of them, that is the whole answer.
fn assert_brackets(found: &[Isolated], window: &SearchRange, about: &dyn std::fmt::Debug) {
    assert!(found.is_sorted_by(|a, b| a.root.bracket.hi < b.root.bracket.lo), "{about:?}");
    for Isolated { root, .. } in found {
        let (lo, hi) = (&root.bracket.lo, &root.bracket.hi);
        assert!(lo <= hi && window.meets(lo, lo) && window.meets(hi, hi), "{about:?}");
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

/// Checks by exact signs the narrowest bracket that the root's guide gives in doubles.
fn assert_guided(each: &Isolated, about: &dyn std::fmt::Debug) {
    let mut each = each.clone();
    each.root.tighten_in_doubles(i64::MAX);
    assert_brackets(&[each], &SearchRange::LINE, about);
}

fn multiplicities(found: &[Isolated]) -> Vec<usize> {
    found.iter().map(|each| each.multiplicity).collect()
}

fn assert_agrees_with_sturm(poly: IntPoly, window: &SearchRange) {
    let (ctx, poly) = (Context::new(), Arc::new(poly));
    let expected = multiplicities(&isolate(&ctx, &poly, window, Method::Sturm).unwrap());
    on_every_path(|tier| {
        let mut first: Option<Vec<Isolated>> = None;
        Isa::for_each(|isa| {
            let about = (tier, isa, &poly, window);
            let found = isolate(&ctx, &poly, window, Method::Auto).unwrap();
            assert_eq!(multiplicities(&found), expected, "{about:?}");
            assert_eq!(FALLBACKS.take(), 0, "{about:?}");
            if let Some(first) = &first {
                assert!(first.iter().zip(&found).all(|(a, b)| a.root.bracket == b.root.bracket), "{about:?}");
                return;
            }
            assert_brackets(&found, window, &about);
            for each in &found {
                assert_nearest(each, &about);
                assert_guided(each, &about);
            }
            if window.is_line() {
                let counts = crate::isolate::count(&ctx, &poly).unwrap();
                assert_eq!(counts, [expected.len(), expected.iter().sum()], "{about:?}");
            }
            first = Some(found);
        });
    });
}

fn check_family(seed: u64, count: usize, family: fn(&mut Rng) -> IntPoly) {
    let mut rng = Rng::with_seed(seed + 1000 * effort() as u64);
    for _ in 0..count * effort() {
        let poly = family(&mut rng);
        let window = if rng.u8(..3) == 0 { families::window(&mut rng, &poly) } else { SearchRange::LINE };
        assert_agrees_with_sturm(poly, &window);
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

/// Both tiers in doubles split at 1, and 2⁶⁰·(xⁿ − 1) + k has a root within a few units of it.
#[test]
fn certain_signs_hold_over_their_margin() {
    crate::testing::trials(10, 200, |ctx, rng| {
        let mut coeffs = vec![0; rng.usize(4..30)];
        let n = coeffs.len() - 1;
        (coeffs[0], coeffs[1], coeffs[2], coeffs[n]) =
            (rng.i64(-999..999) * n as i64 - (1 << 60), 1, -1, 1 << 60);
        let poly = IntPoly::from_i64(&coeffs);
        on_every_path(|_| {
            let mut cover = super::Cover::default();
            let wanted = [Some([f64::NEG_INFINITY, f64::INFINITY]), None];
            cover.fill(ctx, &poly, [3, 0], &wanted, super::Patience::Full).unwrap();
            for span in &cover.spans[0] {
                assert_spot(&poly, span.lo, span.sign_lo);
                assert_spot(&poly, span.hi, span.sign_hi);
            }
        });
    });
}

/// Too large for the oracle: a root-free factor times planted roots, some in close pairs.
#[test]
fn planted_roots_at_high_degree() {
    let mut rng = Rng::with_seed(9);
    for _ in 0..6 * effort() {
        let (poly, count) = families::large(&mut rng);
        let (ctx, poly) = (Context::new(), Arc::new(poly));
        let found = isolate(&ctx, &poly, &SearchRange::LINE, Method::Auto).unwrap();
        assert_eq!((found.len(), FALLBACKS.take()), (count, 0), "{poly:?}");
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
