//! Models against exact values, at precisions so low that every part of their error shows.

use num_bigint::BigInt;

use super::*;
use crate::isolate::auto::tests::{assert_subintervals, exact_sign};
use crate::testing::families::{exact_value, product};
use crate::testing::{random, trials, up_to};

/// Whether, for some power c and some unit, P(x)/(x/h)ᶜ is within the model's error at −1, 0 and 1.
fn fits(model: &TaylorModel, poly: &IntPoly, h: &Dyadic) -> bool {
    let fixed = &model.fixed;
    let coefficient =
        |j| (0..fixed.depth()).fold(BigInt::ZERO, |sum, l| (sum << LIMB_BITS) + fixed.row(l)[j] as i64);
    let local: IntPoly = (0..fixed.len()).map(coefficient).collect();
    // For each point: x, P(x)·hᶜ, and the model's value and error times xᶜ.
    let mut points = [-1.0, 0.0, 1.0].map(|t| {
        let x = model.endpoint(t).at;
        [
            x.clone(),
            exact_value(poly, &x),
            exact_value(&local, &Dyadic::from_f64(t)),
            Dyadic::from_f64(model.error),
        ]
    });
    (0..=poly.degree()).any(|_| {
        let [_, exact, value, _] =
            points.iter().max_by_key(|[.., value, error]| value.magnitude() - error.magnitude()).unwrap();
        let near = exact.magnitude() - value.magnitude();
        let holds = (near - 1..=near + 1).any(|unit| {
            points
                .iter()
                .all(|[_, exact, value, error]| (&exact.clone().scaled(-unit) - value).abs() <= *error)
        });
        for [x, exact, value, error] in &mut points {
            (*exact, *value, *error) = (&*exact * h, &*value * x, &*error * x);
        }
        holds
    })
}

#[test]
fn models_stay_within_their_error() {
    trials(1, 400, |ctx, rng| {
        let poly = if rng.bool() { up_to(rng, 40, 200) } else { random(rng, 2, 300) };
        let h = Dyadic::small(if rng.bool() { 128 } else { rng.i64(128..256) }, rng.i64(-14..0));
        let mut model =
            TaylorModel::new(ctx, &poly, &h, 2 + (rng.i64(0..14) >> rng.u32(..3)), rng.i64(60..200)).unwrap();
        for _ in 0..4 {
            if model.bits_of_values() < 4.0 {
                break;
            }
            assert!(fits(&model, &poly, &h), "{poly:?} at {h:?}");
            let guard = f64::from(rng.u8(20..120));
            if rng.bool() {
                model.trim(guard);
            } else {
                model = model.half(ctx, rng.bool(), guard).unwrap();
            }
        }
    });
}

/// 2⁶⁰·(tⁿ − 1) + k has a root within a few margins of each end.
#[test]
fn certain_signs_in_doubles_hold_over_their_margin() {
    trials(2, 30, |ctx, rng| {
        let power = product(vec![IntPoly::from_i64(&[-3, 4]); 2 * rng.usize(4..10)]);
        let poly = &power.scaled(ctx, &(1_i64 << 60).into()).unwrap()
            + &IntPoly::constant(rng.i64(-60_000..60_000) - (1 << 60));
        let model = TaylorModel::new(ctx, &poly, &Dyadic::pow2(0), 2, 300).unwrap();
        let mut subintervals = Vec::new();
        model.subdivide(&model.to_float().unwrap(), &mut subintervals);
        assert_subintervals(
            &poly,
            &subintervals.iter().map(|each| each.map(|t| model.endpoint(t).at)).collect::<Vec<_>>(),
        );
        for each in subintervals.iter().filter(|each| each.sign_hi != 0) {
            let DyadicEndpoint { at, margin } = model.endpoint(each.hi);
            let beside = [-1, 1].map(|side| exact_sign(&poly, &(&at + &Dyadic::small(side, margin + 1))));
            assert_eq!(beside, [each.sign_hi; 2]);
        }
    });
}
