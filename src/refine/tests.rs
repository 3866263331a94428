//! Evaluation and narrowing against exact arithmetic.

use std::sync::Arc;

use fastrand::Rng;

use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::isolate::{Method, SearchRange, isolate};
use crate::testing::families::{self, exact_value};
use crate::testing::{effort, integer, up_to};

#[test]
fn approximations_keep_their_bound() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(1));
    for _ in 0..3000 * effort() {
        let poly = up_to(&mut rng, 60, 600);
        let bits = 1 + (rng.u64(..400) >> rng.u32(..8));
        let x = Dyadic::new(integer(&mut rng, bits), (rng.i64(-64..64) >> rng.u32(..7)) - bits as i64);
        let exact = exact_value(&poly, &x);
        let unit = poly.derivative_bound(&x, 0) - (rng.i64(0..2000) >> rng.u32(..6));
        let error = &poly.approximate(&ctx, &x, unit).unwrap() - &exact;
        assert!(error.magnitude() <= unit, "{poly:?} at {x:?} to {unit}");
        assert_eq!(poly.sign_at(&ctx, &x).unwrap(), exact.sign());
        assert!(
            exact_value(&poly.derivative(&ctx).unwrap().derivative(&ctx).unwrap(), &x).magnitude()
                <= poly.derivative_bound(&x, 2)
        );
    }
}

#[test]
fn narrowing_keeps_the_root() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(2));
    let all = [
        families::random,
        families::planted,
        families::clustered,
        families::crowded,
        families::wild,
        families::near_tie,
        families::long,
    ];
    for trial in 0..120 * effort() {
        let poly = Arc::new(all[trial % all.len()](&mut rng));
        let method = if poly.degree() > 50 || rng.bool() { Method::Auto } else { Method::Descartes };
        for mut each in isolate(&ctx, &poly, &SearchRange::LINE, method).unwrap() {
            let (root, bits) = (&mut each.root, rng.i64(1..1000) >> rng.u32(..4));
            let before = root.bracket.clone();
            root.narrow_relative(&ctx, bits).unwrap();
            let (lo, hi) = (&root.bracket.lo, &root.bracket.hi);
            assert!(before.lo <= *lo && *hi <= before.hi);
            assert!(root.bracket.is_point() || root.bracket.width().scaled(bits) < lo.abs().min(hi.abs()));
            let signs = [exact_value(&root.poly, lo).sign(), -exact_value(&root.poly, hi).sign()];
            assert_eq!(signs, [root.bracket.sign_lo; 2], "{poly:?} to {bits} bits");
        }
    }
}
