//! Each proof on its own, against exact arithmetic and with guesses worse than the search would make.

use fastrand::Rng;

use super::inputs::{FAMILIES, exact_value};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::doubles::derivative::Derivative;
use crate::doubles::nearest::nearest;
use crate::doubles::rolle::RolleSolver;
use crate::doubles::{FloatRange, Question, exact, filter};
use crate::float::pow2;
use crate::simd::{Isa, Kernel, Lanes, run};

/// Calls `check` with polynomials of every family and their finite roots.
pub fn for_each_input(seed: u64, count: usize, mut check: impl FnMut(&mut Rng, &[f64], &[f64])) {
    let (mut rng, ctx, line) = (Rng::with_seed(seed), Context::new(), FloatRange::of(&(..)).unwrap());
    for (_, family) in FAMILIES.iter().cycle().take(count) {
        let degree = rng.usize(1..=6);
        let p = family(&mut rng, degree);
        let roots = exact::roots(&ctx, &p, &line, Question::All).unwrap_or_default();
        check(&mut rng, &p, &roots.iter().map(|root| root.0).filter(|x| x.is_finite()).collect::<Vec<_>>());
    }
}

/// p⁽ᵏ⁾(x)/k!, by repeated synthetic division.
pub fn exact_derivative(p: &[f64], order: usize, x: f64) -> Dyadic {
    let mut coeffs: Vec<_> = p.iter().map(|&c| Dyadic::from_f64(c)).collect();
    for k in 0..=order {
        for i in (k..p.len() - 1).rev() {
            coeffs[i] = &coeffs[i] + &(&coeffs[i + 1] * &Dyadic::from_f64(x));
        }
    }
    coeffs.swap_remove(order)
}

struct PlainValue<'a>(Derivative<'a, f64>, f64);

impl Kernel for PlainValue<'_> {
    type Output = (f64, f64);
    #[inline(always)]
    fn run<V: Lanes>(self) -> (f64, f64) {
        let (value, error) = self.0.value(V::splat(self.1));
        (value.to_array()[0], error.to_array()[0])
    }
}

#[test]
fn values_keep_their_bounds() {
    for_each_input(1, 4000, |rng, p, roots| {
        let anywhere = [rng.f64() - 0.5, rng.f64() * pow2(rng.i64(-1022..200))];
        for &x in roots.iter().chain(&anywhere) {
            let order = if rng.bool() { 0 } else { rng.usize(..p.len()) };
            let (derivative, truth) =
                (Derivative::new(p, p.len() - 1 - order), exact_derivative(p, order, x));
            let at = derivative.evaluate(Isa::best(), x);
            for (value, error) in [run(PlainValue(derivative, x)), (at.value, at.error)] {
                if error.is_finite() {
                    let off = (&Dyadic::from_f64(value) - &truth).abs();
                    assert!(
                        value.is_finite() && off <= Dyadic::from_f64(error),
                        "{p:?}, order {order}, at {x:?}"
                    );
                }
            }
        }
    });
}

/// The degree of the derivative q at which `rolle` ends, and the ends and size of each enclosure of a root of
/// q′.
struct LastEnclosures<'a>(&'a [f64]);

impl Kernel for LastEnclosures<'_> {
    type Output = (usize, [[f64; 8]; 3]);
    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let mut solver = RolleSolver::<V, f64, 1>::new(self.0, u8::MAX);
        solver.isolate(V::splat(-1e7), V::splat(1e7));
        let [enclosure] = solver.enclosures;
        (solver.degree, [enclosure.lo.to_array(), enclosure.hi.to_array(), enclosure.size.to_array()])
    }
}

#[test]
fn enclosures_hold_a_root_and_bound_the_variation() {
    let (mut rng, mut enclosures) = (Rng::with_seed(3), 0);
    for (_, family) in FAMILIES.iter().cycle().take(10_000) {
        let degree = rng.usize(2..=8);
        let p = family(&mut rng, degree);
        let (reached, [lo, hi, size]) = run(LastEnclosures(&p));
        for i in (0..8).filter(|&i| lo[i] < hi[i]) {
            let at_ends = |order| [lo[i], hi[i]].map(|x| exact_derivative(&p, order, x));
            let (below, above) = (at_ends(degree - reached + 1), at_ends(degree - reached));
            assert_eq!(below[0].sign() * below[1].sign(), -1, "{p:?}");
            if size[i].is_finite() {
                let [lo, hi, size, factor] =
                    [lo[i], hi[i], size[i], Derivative::new(&p, reached).variation_factor()]
                        .map(Dyadic::from_f64);
                assert!(below.iter().all(|value| value.abs() <= size), "{p:?}");
                assert!((&above[1] - &above[0]).abs() <= &(&size * &factor) * &(&hi - &lo), "{p:?}");
                enclosures += 1;
            }
        }
    }
    assert!(enclosures > 10_000);
}

struct RoundGuesses<'a>(&'a [f64], [f64; 8], f64, f64);

impl Kernel for RoundGuesses<'_> {
    type Output = ([f64; 8], u8);
    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        // Only lane 0 is waited for, so the others show what any number of passes proves.
        let (roots, proved) = nearest(self.0, V::from_array(self.1), V::splat(self.2), V::splat(self.3), 1);
        (roots.to_array(), proved)
    }
}

#[test]
fn no_guess_proves_a_wrong_rounding() {
    let mut proofs = 0;
    for_each_input(2, 4000, |rng, p, roots| {
        for &root in roots {
            let guesses = [(); 8].map(|()| root * (1.0 + (rng.f64() - 0.5) * pow2(-rng.i64(0..54))));
            let (rounded, proved) = run(RoundGuesses(p, guesses, f64::MIN, f64::MAX));
            for i in (0..8).filter(|i| proved >> i & 1 == 1) {
                assert!(roots.contains(&rounded[i]), "{p:?} from {:?}", guesses[i]);
                proofs += 1;
            }
            if roots.len() == 1 && root.abs() < 1e300 {
                let above = run(RoundGuesses(p, guesses, root.next_up(), f64::MAX));
                let below = run(RoundGuesses(p, guesses, f64::MIN, root.next_down()));
                assert_eq!((above.1, below.1), (0, 0), "{p:?}");
            }
        }
    });
    assert!(proofs > 10_000);
}

#[test]
fn underflow_proves_no_wrong_rounding() {
    let (mut rng, ctx, positive) = (Rng::with_seed(5), Context::new(), FloatRange::of(&(0.0..)).unwrap());
    for _ in 0..100 {
        // The first product is subnormal, and the later ones magnify what it loses.
        let p = [-pow2(-900), 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, f64::from_bits(rng.u64(1..1000))];
        let root = exact::roots(&ctx, &p, &positive, Question::All).unwrap()[0].0;
        let (rounded, proved) = run(RoundGuesses(&p, [root; 8], 0.0, f64::MAX));
        assert!(proved == 0 || rounded[0] == root, "{p:?}");
    }
}

#[test]
fn the_root_bound_holds_where_it_is_tight() {
    // The greatest root of xⁿ − xⁿ⁻¹ − … − 1 tends to 2, so this has one just under 4.
    for degree in 1..=16 {
        for scale in [1.0, 2.0, 0.25, 1024.0_f64] {
            for power in 0..degree {
                let term =
                    |i| -(2.0 * scale).powi(degree - i).next_down() * if i == power { 2.0 } else { 1.0 };
                let p: Vec<f64> = (0..degree).map(term).chain([1.0]).collect();
                let [_, bound] = filter::ends(&p, &FloatRange::of(&(..)).unwrap());
                assert_eq!(exact_value(&p, &Dyadic::from_f64(bound)).sign(), 1, "{p:?}");
            }
        }
    }
}
