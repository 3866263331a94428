//! Two close roots, the commonest cluster: a Taylor expansion between them shows at once whether they are real.

use super::endpoint::DyadicEndpoint;
use super::subinterval::{Subinterval, Verdict};
use super::undecided::{Certified, Undecided};
use crate::arith::dyadic::Dyadic;
use crate::refine::Hint;

/// A function of t with P's signs and roots, where x = `centre` + r·t and r ≥ 2^`radius`. On the disc |t| ≤ 1 it
/// differs from c₀ + c₁t + c₂t² by at most 2^`error` + |c₂t²|/2.
pub(super) struct Parabola<'a> {
    pub centre: &'a Dyadic,
    pub radius: i64,
    /// The sign of each coefficient, and the least e with |cⱼ| < 2^e. For zero, any e will do.
    pub signs: [i8; 3],
    pub sizes: [i64; 3],
    /// `None` if there is no such error, and r is exactly that power of two.
    pub error: Option<i64>,
}

impl Parabola<'_> {
    /// Adds to `roots` those of an interval within the disc, or returns false.
    ///
    /// Let the error be at most |c₀|/4. If c₀ and c₂ are positive, the function is at least 3c₀/4 − |c₁t| + c₂t²/2, and
    /// so at least 3c₀/4 − c₁²/2c₂. It has no root if c₁²/c₂ < c₀.
    ///
    /// If c₀ and c₁ are under an eighth of c₂, the disc has two roots, by Rouché's theorem. So a point whose sign differs
    /// from both ends isolates them.
    pub fn settle(&self, undecided: &Undecided, hint: impl Fn() -> Hint, roots: &mut Vec<Certified>) -> bool {
        let ([sign, slope, curvature], [constant, linear, square]) = (self.signs, self.sizes);
        if self.error.is_some_and(|error| sign == 0 || constant < error + 3) || sign == 0 && slope == 0 {
            return false;
        }
        if sign == curvature {
            return 2 * linear - square + 2 <= constant;
        }
        let middle = if sign == 0 {
            // The centre is a root. While |c₂t| < |c₁|/2, the function has the sign of c₁t.
            let step = self.radius + linear - square - 3;
            DyadicEndpoint {
                at: self.centre + &Dyadic::small((-slope * curvature).into(), step),
                margin: step - 2,
            }
        } else {
            // The sign of c₀ holds while |c₁t| and 2|c₂t²| are each under |c₀|/4.
            let reach = (constant - linear - 3).min((constant - square - 4) >> 1);
            DyadicEndpoint { at: self.centre.clone(), margin: self.radius + reach - 1 }
        };
        let whole = &undecided.interval;
        if constant.max(linear) > square - 4
            || [whole.sign_lo, whole.sign_hi] != [curvature; 2]
            || !(whole.lo.at < middle.at && middle.at < whole.hi.at)
        {
            return false;
        }
        let verdict = Verdict::AtMostOne;
        let halves = [
            Subinterval { hi: middle.clone(), sign_hi: -curvature, verdict, ..whole.clone() },
            Subinterval { lo: middle, sign_lo: -curvature, verdict, ..whole.clone() },
        ];
        roots.extend(halves.map(|interval| Certified { side: undecided.side, interval, hint: hint() }));
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::IntPoly;
    use crate::testing::oracle;

    /// The function is the parabola with the whole of its allowed error, of either sign.
    #[test]
    fn verdicts_and_margins_hold_at_the_worst_error() {
        let (mut rng, mut settled) = (fastrand::Rng::with_seed(1), [0; 3]);
        for _ in 0..3000 {
            let mut number = |bits: u32| rng.i64(-(1 << bits)..1 << bits) >> rng.u32(..bits);
            let coeffs = [number(12), number(14), 2 * number(3) + (1 << 16)];
            let error = rng.bool().then(|| rng.i64(0..6));
            let offset = error.map_or(0, |error| [-1, 1][rng.usize(..2)] << error);
            let poly = IntPoly::from_i64(&[coeffs[0] + offset, coeffs[1], coeffs[2] / 2 * rng.i64(1..=3)]);
            let (signs, sizes) =
                (coeffs.map(|c| c.signum() as i8), coeffs.map(|c| i64::from(64 - c.abs().leading_zeros())));
            let [lo, hi] = [-1, 1].map(|end| DyadicEndpoint { at: Dyadic::small(end, 0), margin: -9 });
            let whole = Undecided::new(
                0,
                Subinterval { lo, hi, sign_lo: 1, sign_hi: 1, verdict: Verdict::Undecided },
            );
            let (parabola, mut roots) =
                (Parabola { centre: &Dyadic::ZERO, radius: 0, signs, sizes, error }, Vec::new());
            if parabola.settle(&whole, || Hint::Plain, &mut roots) {
                settled[(signs[0] + 1) as usize] += 1;
                assert_eq!(oracle::multiplicities(&poly, None, None), vec![1; roots.len()], "{coeffs:?}");
            }
            if let Some(DyadicEndpoint { at, margin }) = roots.first().map(|root| &root.interval.hi) {
                let signs =
                    [-2, 2].map(|reach| oracle::sign_at(&poly, &(at + &Dyadic::small(reach, *margin))));
                assert_eq!(signs, [-1; 2], "{coeffs:?}");
            }
        }
        assert!(settled.iter().all(|&count| count > 10), "{settled:?}");
    }
}
