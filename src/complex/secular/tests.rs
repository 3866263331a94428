use fastrand::Rng;

use super::sites::{Node, OFFSET_BITS};
use super::{Known, Sites};
use crate::arith::dyadic::Dyadic;
use crate::complex::disc::{Disc, Refiner};
use crate::complex::number::Point;
use crate::complex::tests::{is_within, with_roots};
use crate::testing::trials;

fn step(rng: &mut Rng, magnitude: i64) -> Point {
    Point([(); 2].map(|()| Dyadic::from_i128(rng.i128(..) >> 30, magnitude - 97)))
}

/// Roots in nested clusters, some of them far smaller or larger than the rest.
fn planted(rng: &mut Rng) -> Vec<Point> {
    let mut roots = vec![step(rng, 0)];
    for _ in 0..rng.usize(1..7) {
        let magnitude = [0, -rng.i64(0..30), rng.i64(-150..150)][rng.usize(..3)];
        let centre = if rng.u8(..4) == 0 { Point::ZERO } else { roots[rng.usize(..roots.len())].clone() };
        roots.push(&centre + &step(rng, magnitude));
    }
    roots
}

/// An exponent under the distance from root `i` to the others and to 0.
fn room(roots: &[Point], i: usize) -> i64 {
    let others = roots.iter().enumerate().filter(|other| other.0 != i);
    others.map(|(_, other)| (other - &roots[i]).magnitude()).fold(roots[i].magnitude(), i64::min) - 1
}

/// The last root is known, roughly. The others have nodes at very different distances.
fn sites<'a>(rng: &mut Rng, refiner: &'a Refiner, roots: &[Point]) -> Sites<'a> {
    let (last, gap) = (roots.len() - 1, room(roots, roots.len() - 1));
    let known =
        Disc { centre: &roots[last] + &step(rng, gap - 10), radius: gap - 9, gap, exact: [None, None] };
    let mut sites = Sites::new(refiner, vec![Known::from(known)]);
    for (i, root) in roots[..last].iter().enumerate() {
        let closeness = [rng.i64(0..12), rng.i64(35..70), rng.i64(35..70), 120][rng.usize(..4)];
        sites.nodes.push(Node::new(root + &step(rng, room(roots, i) - closeness)));
    }
    sites
}

#[test]
fn offsets_divisors_and_weights_keep_their_errors() {
    trials(1, 25, |ctx, rng| {
        let roots = planted(rng);
        let refiner = Refiner::new(with_roots(&roots));
        let mut sites = sites(rng, &refiner, &roots);
        let places: Vec<_> =
            sites.nodes.iter().map(|node| node.at.clone()).chain(roots.last().cloned()).collect();
        let geometry = sites.survey(ctx).unwrap().unwrap().1;
        let weights = sites.weigh(ctx, &geometry).unwrap();
        let is_near = |rough: Point, exact: &Point, share: f64| {
            is_within(
                &rough,
                exact,
                &Dyadic::from_f64(exact.rough().size_over_pow2(exact.magnitude()) * share)
                    .scaled(exact.magnitude()),
            )
        };
        for (i, (geometry, weight)) in geometry.iter().zip(weights).enumerate() {
            let mut divisor = refiner.poly.coeff_point(roots.len());
            for (site, place) in sites.all().into_iter().zip(&places).filter(|each| *each.1 != places[i]) {
                let offset = sites.offset(ctx, site, &places[i], places[i].rough()).unwrap();
                assert!(is_near(offset.to_point(), &(place - &places[i]), 0.5_f64.powi(OFFSET_BITS as i32)));
                assert!(!is_within(place, &places[i], &Dyadic::pow2(geometry.distance)));
                divisor = divisor.product(ctx, &(&places[i] - place)).unwrap();
            }
            assert!(is_near(geometry.divisor.to_point(), &divisor, geometry.slack), "{roots:?}");
            let value = crate::complex::tests::exact_value(&refiner.poly, &places[i]);
            let exact = value.over(ctx, &divisor, weight.error - 20).unwrap();
            assert!(is_within(&weight.value.to_point(), &exact, &Dyadic::pow2(weight.error)), "{roots:?}");
        }
    });
}

#[test]
fn a_finished_disc_holds_one_root_and_its_gap_no_other() {
    let mut finished = 0;
    trials(2, 60, |ctx, rng| {
        let roots = planted(rng);
        let refiner = Refiner::new(with_roots(&roots));
        let mut sites = sites(rng, &refiner, &roots);
        sites.run_round(ctx, 0).unwrap();
        for Known { disc, .. } in &sites.known[1..] {
            let root =
                roots.iter().find(|root| is_within(root, &disc.centre, &Dyadic::pow2(disc.radius))).unwrap();
            assert_eq!(
                roots.iter().filter(|other| is_within(other, root, &Dyadic::pow2(disc.gap))).count(),
                1
            );
            finished += 1;
        }
    });
    assert!(finished > 30);
}

#[test]
fn guesses_that_coincide_part() {
    trials(3, 4, |ctx, rng| {
        let roots = planted(rng);
        let refiner = Refiner::new(with_roots(&roots));
        let mut sites = Sites::new(&refiner, Vec::new());
        sites.complete(ctx, vec![roots[0].rough(); roots.len()]).unwrap();
        let holds =
            |root, known: &Known| is_within(root, &known.disc.centre, &Dyadic::pow2(known.disc.radius));
        assert!(roots.iter().all(|root| sites.known.iter().any(|known| holds(root, known))));
    });
}
