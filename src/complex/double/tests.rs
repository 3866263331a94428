use fastrand::Rng;

use super::certify::{Ball, enclose};
use super::large::{certify_octet, drop_repeats};
use super::rings::Rings;
use super::terms::{Term, Terms};
use crate::arith::dyadic::Dyadic;
use crate::complex::disc::Disc;
use crate::complex::number::{Complex, IM, Octet, Point, RE, octet};
use crate::complex::poly::GaussianPoly;
use crate::complex::tests::{exact_value, is_within, random_point, with_roots};
use crate::context::Context;
use crate::float::{pow2, split_in_two};
use crate::poly::IntPoly;
use crate::simd::kernel;
use crate::testing::trials;

fn with_terms(poly: &GaussianPoly, body: impl FnOnce(&Terms<'_>)) {
    let (mut terms, mut logs) = (vec![Term::default(); poly.degree() + 1], vec![0.0; poly.degree() + 1]);
    body(&Terms::new(|power| poly.coeff(power).map(split_in_two), &mut terms, &mut logs).unwrap());
}

/// Roots under 1 in size, of which the second is `closeness` bits from the first.
fn planted(rng: &mut Rng, closeness: i64) -> Vec<Point> {
    let mut roots: Vec<_> = (0..rng.usize(1..9))
        .map(|_| Point([(); 2].map(|()| Dyadic::from_i128(rng.i128(..), -127))))
        .collect();
    roots.insert(1, &roots[0] + &random_point(rng, 60, -closeness));
    roots
}

kernel! {
    fn enclosed(terms: &'a Terms<'a>, z: Octet) -> [([f64; 2], f64); 2] {
        let known = enclose(terms, Complex::<V>::load(z));
        let (value, slope) = (known.value.to_octet(), known.slope.to_octet());
        [
            ([value[RE][0], value[IM][0]], known.value_error.to_array()[0]),
            ([slope[RE][0], slope[IM][0]], known.slope_error.to_array()[0]),
        ]
    }
}

/// Both share an unknown factor, so their cross products with the exact ones are compared. At a tight pair of roots
/// both are mostly rounding error.
#[test]
fn the_value_and_the_slope_keep_their_errors() {
    trials(1, 40, |ctx, rng| {
        let closeness = rng.i64(0..60);
        let roots = planted(rng, closeness);
        let poly = with_roots(&roots);
        with_terms(&poly, |terms| {
            let z = roots[0].rough().over_pow2(terms.scale);
            let at = Point::from_f64(z, terms.scale);
            let radius = at.rough().size_over_pow2(0);
            let top = (0..=poly.degree()).map(|power| poly.bits_at(power)).max().unwrap() as i64;
            let size_at =
                |power| poly.coeff_point(power).rough().over_pow2(top).map(f64::abs).iter().sum::<f64>();
            let size = (0..=poly.degree()).rev().fold(0.0, |sum, power| sum * radius + size_at(power));
            let slope = exact_value(&poly.derivative(ctx).unwrap(), &at);
            let exact = [exact_value(&poly, &at), Point(slope.0.map(|part| part.scaled(terms.scale)))];
            for ((computed, error), exact) in enclosed(terms, octet(&[z])).into_iter().zip(exact) {
                let computed =
                    Point::from_f64(computed, top).product(ctx, &Point::from_f64([size, 0.0], 0)).unwrap();
                // The size is known to 40 bits.
                let allowed = error * size + exact.rough().size_over_pow2(top + 40);
                assert!(is_within(&computed, &exact, &Dyadic::from_f64(allowed).scaled(top)), "{roots:?}");
            }
        });
    });
}

/// Points at every distance from a root, beside another root at every distance.
#[test]
fn a_ball_holds_one_root_and_its_gap_no_other() {
    let mut proved = 0;
    trials(2, 60, |_, rng| {
        let closeness = rng.i64(0..30);
        let roots = planted(rng, closeness);
        with_terms(&with_roots(&roots), |terms| {
            let points: Vec<_> = (0..8)
                .map(|lane| {
                    (&roots[0] + &random_point(rng, 9, -26 - 4 * lane)).rough().over_pow2(terms.scale)
                })
                .collect();
            let certificates = certify_octet(terms, octet(&points));
            for ball in (0..8).filter_map(|lane| certificates.ball(terms, lane, points[lane])) {
                let [radius, gap] = [ball.radius, ball.gap].map(|x| Dyadic::from_f64(x).scaled(terms.scale));
                assert!(is_within(&Disc::from(&ball).centre, &roots[0], &radius), "{roots:?}");
                assert!(!roots[1..].iter().any(|other| is_within(other, &roots[0], &gap)), "{roots:?}");
                proved += 1;
            }
        });
    });
    assert!(proved > 100);
}

#[test]
fn a_ball_across_a_tie_has_no_nearest_double() {
    let ball =
        |low: f64, radius| Ball { high: [1.0, 3.0], low: [low, 0.0], radius, scale: 2, ..Ball::default() };
    assert_eq!(ball(pow2(-53) - pow2(-70), pow2(-71)).nearest(RE), Some(4.0));
    assert_eq!(ball(pow2(-53) - pow2(-70), pow2(-70) + pow2(-99)).nearest(RE), None);
    assert_eq!(ball(-pow2(-54), pow2(-120)).nearest(RE), None);
}

#[test]
fn balls_of_one_root_count_once() {
    let highs = [[1.0, 1.0], [1.0, -1.0], [1.0 + pow2(-52), 1.0 - pow2(-53)], [1.0, 1.0 + pow2(-40)]];
    let (mut balls, mut guesses) = (highs.map(|high| Ball { high, ..Ball::default() }).to_vec(), Vec::new());
    drop_repeats(&Context::new(), &mut balls, &mut guesses).unwrap();
    assert_eq!((balls.len(), guesses), (3, vec![highs[2]]));
}

#[test]
fn balls_from_rings_hold_the_roots_of_a_random_polynomial() {
    let mut rng = Rng::with_seed(3);
    let [re, im] = [(); 2].map(|()| (0..=4000).map(|_| rng.i64(-99..99) | 1).collect::<Vec<_>>());
    check_rings(GaussianPoly::new(IntPoly::from_i64(&re), IntPoly::from_i64(&im)));
}

/// These roots lie at the edge of a ring, and the outer terms make Taylor's remainder as large as it can be.
#[test]
fn balls_from_rings_hold_the_roots_of_a_binomial() {
    let re = IntPoly::from_i64(&[-90, 1]).inflated(&Context::new(), 0, 4000).unwrap();
    check_rings(GaussianPoly::new(re, IntPoly::constant(7)));
}

/// The points are up to 2⁻⁴⁴ from the roots. Horner's rule gives far smaller balls to compare with.
fn check_rings(poly: GaussianPoly) {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(4));
    let starts = crate::complex::start::points(ctx, &vec![0.0; poly.degree() + 1], &[], false).unwrap();
    let outcome = super::solve(ctx, &poly, starts, &[]).unwrap();
    assert_eq!(outcome.balls.len(), poly.degree());
    with_terms(&poly, |terms| {
        let moved = |ball: &Ball| [ball.high[RE] + pow2(-rng.i64(44..90)), ball.high[IM]];
        let points: Vec<_> = outcome.balls.iter().map(moved).collect();
        let mut balls = vec![None; points.len()];
        Rings::new(ctx, terms).unwrap().unwrap().prove(ctx, &points, &mut balls).unwrap();
        assert!(balls.iter().flatten().count() > 2000);
        for group in balls.iter().flatten().collect::<Vec<_>>().chunks_exact(8).step_by(3) {
            let points: Vec<_> = group.iter().map(|ball| ball.high).collect();
            let certificates = certify_octet(terms, octet(&points));
            for (lane, ball) in group.iter().enumerate() {
                let plain = certificates.ball(terms, lane, ball.high).unwrap();
                let centres = [ball, &plain].map(|ball| Disc::from(ball).centre);
                assert!(is_within(&centres[0], &centres[1], &Dyadic::from_f64(ball.radius + plain.radius)));
            }
        }
    });
}
