use fastrand::Rng;
use num_bigint::BigInt;

use super::disc::{Disc, Refiner};
use super::eval::{Evaluator, log_above};
use super::line::IrrationalLine;
use super::number::{IM, Point, RE};
use super::poly::GaussianPoly;
use super::solve::solve;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::poly::IntPoly;
use crate::real::Real;
use crate::simd::Isa;
use crate::testing::{self, families, trials};

pub(super) fn random_point(rng: &mut Rng, bits: u64, magnitude: i64) -> Point {
    Point([(); 2].map(|()| Dyadic::new(testing::integer(rng, bits), magnitude - bits as i64)))
}

pub(super) fn exact_value(poly: &GaussianPoly, z: &Point) -> Point {
    let step = |value: Point, power| &value.product(&Context::new(), z).unwrap() + &poly.coeff_point(power);
    (0..=poly.degree()).rev().fold(Point::ZERO, step)
}

/// Whether |a − b| ≤ `radius`.
pub(super) fn is_within(a: &Point, b: &Point, radius: &Dyadic) -> bool {
    (a - b).norm(&Context::new()).unwrap() <= radius * radius
}

pub(super) fn with_roots(roots: &[Point]) -> GaussianPoly {
    let factor = |z: &Point| {
        let unit = z.last_place().min(0);
        let re = IntPoly::new(vec![-z.0[RE].floor_units(unit), BigInt::from(1) << -unit]);
        GaussianPoly::new(re, IntPoly::constant(-z.0[IM].floor_units(unit)))
    };
    roots.iter().map(factor).reduce(|a, b| a.mul(&Context::new(), &b).unwrap()).unwrap()
}

#[test]
fn values_keep_their_error() {
    trials(1, 25, |ctx, rng| {
        let im = if rng.bool() { testing::up_to(rng, 20, 300) } else { IntPoly::ZERO };
        let stride = [1, 1, 60][rng.usize(..3)];
        let poly = GaussianPoly::new(testing::up_to(rng, 20, 300), im);
        let poly = poly
            .map(|part| part.clone().inflated(ctx, 0, if poly.degree() < 4 { stride } else { 1 }))
            .unwrap();
        let (evaluator, magnitude) = (Evaluator::new(poly.clone()), rng.i64(-40..40) >> rng.u32(..6));
        let bits = if poly.degree() > 20 { 60 } else { [3, 60, 60, 200, 1390, 1500][rng.usize(..6)] };
        let points: Vec<_> = (0..rng.usize(1..12)).map(|_| random_point(rng, bits, magnitude)).collect();
        let requests: Vec<_> =
            points.iter().map(|z| (z, evaluator.largest_term(log_above(z)) - rng.i64(0..400))).collect();
        for (&(z, unit), value) in requests.iter().zip(evaluator.values(ctx, &requests).unwrap()) {
            assert!(is_within(&value, &exact_value(&poly, z), &Dyadic::pow2(unit)), "{poly:?} {z:?} {unit}");
        }
    });
}

/// All the other roots crowd at the edge of the gap, and the centre starts at the edge of the disc.
#[test]
fn newton_keeps_the_root_in_the_disc() {
    trials(2, 8, |ctx, rng| {
        let (root, n) = (random_point(rng, 600, 0), 1_usize << rng.u32(1..4));
        let gap = rng.i64(-30..0);
        let others = (1..n).map(|k| &root + &Point::from_f64([1.0 + k as f64 / 1024.0, 0.0], gap));
        let refiner = Refiner::new(with_roots(&others.chain([root.clone()]).collect::<Vec<_>>()));
        let radius = gap - 6 - i64::from(n.ilog2());
        for unit in (1..12).chain([rng.i64(12..400)]).map(|gain| radius - gain) {
            let mut disc = Disc {
                centre: &root + &Point::from_f64([0.7, 0.7], radius),
                radius,
                gap,
                exact: [None, None],
            };
            refiner.narrow(ctx, &mut disc, unit).unwrap();
            assert!(disc.radius <= unit && is_within(&disc.centre, &root, &Dyadic::pow2(disc.radius)));
        }
    });
}

/// The roots of x² − 2ax + a² + 1 have the real part a. A disc that cannot tell a from √2 must prove nothing.
#[test]
fn a_root_just_off_an_irrational_line_is_not_on_it() {
    let ctx = &Context::new();
    let line = Real::from(2).sqrt(ctx).unwrap();
    for bits in [30, 100, 300] {
        let root = Point([line.floor_to(ctx, -bits).unwrap().0, Dyadic::pow2(0)]);
        let refiner = Refiner::new(with_roots(&[root.conj(), root.clone()]));
        let test = IrrationalLine::new(ctx, &refiner, RE, &line).unwrap();
        for radius in -bits - 1..-8 {
            let centre = &root + &Point::from_f64([-0.7, 0.7], radius);
            assert!(!test.holds(ctx, &Disc { centre, radius, gap: 0, exact: [None, None] }).unwrap());
        }
    }
}

#[test]
fn gaussian_factors_multiply_back() {
    trials(3, 8, |ctx, rng| {
        let roots: Vec<_> =
            (0..4).map(|k| &random_point(rng, 70, 0) + &Point::from_f64([f64::from(k), 0.0], 2)).collect();
        let repeated: Vec<_> = [0, 1, 1, 2, 2, 3, 3, 3, 3, 3].iter().map(|&k| roots[k].clone()).collect();
        let factors = with_roots(&repeated).squarefree_factors(ctx).unwrap();
        assert_eq!(
            factors.iter().map(|(f, k)| (f.degree(), *k)).collect::<Vec<_>>(),
            [(1, 1), (2, 2), (1, 5)]
        );
        for (root, factor) in roots.iter().zip([0, 1, 1, 2]) {
            assert!(exact_value(&factors[factor].0, root).is_zero());
        }
    });
}

/// The real isolator's hard families, where the roots' sum is known, on every instruction set alike.
#[test]
fn hard_families_have_roots_with_the_right_sum() {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(4));
    let makers = [
        families::random,
        families::wild,
        families::clustered,
        families::grazing,
        families::sparse,
        families::crowded,
    ];
    for make in makers.iter().cycle().take(60 * testing::effort()) {
        let poly = make(&mut rng);
        let (n, mut answers) = (poly.degree(), Vec::new());
        let mut run =
            || answers.push(solve(ctx, &GaussianPoly::new(poly.clone(), IntPoly::ZERO)).unwrap().entries);
        if n <= 24 {
            Isa::for_each(|_| run())
        } else {
            run()
        }
        let Some(entries) = answers.first().filter(|_| n > 0) else { continue };
        assert!(answers.iter().all(|other| format!("{other:?}") == format!("{entries:?}")), "{poly:?}");
        assert_eq!(entries.iter().map(|entry| entry.multiplicity).sum::<usize>(), n);
        let [lo, hi] = [0, 1].map(|end| {
            let term = |entry: &super::solve::Entry| {
                &entry.interval(RE)[end] * &Dyadic::small(entry.multiplicity as i64, 0)
            };
            let sum = entries.iter().fold(Dyadic::ZERO, |sum, entry| &sum + &term(entry));
            (&(&sum * &poly.lead().clone().into()) + &poly.coeff(n - 1).clone().into()).sign()
        });
        assert!(lo * hi <= 0, "{poly:?}");
    }
}
