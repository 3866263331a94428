//! Multiple roots of a sparse polynomial, which is isolated as it is, since its square-free factors may be dense.
//!
//! To Newton's method a k-fold root is a cluster that shrinks for ever. But Pellet's test proves that the cluster has
//! exactly k roots. So if Fᵏ divides P and F changes sign there, F's root is the whole cluster.

use std::sync::Arc;

use super::endpoint::DyadicEndpoint;
use super::subinterval::{Subinterval, Verdict};
use super::undecided::Undecided;
use crate::context::{Context, Held};
use crate::error::Result;
use crate::poly::IntPoly;

/// Up to this degree a square-free decomposition is cheap, however dense its factors. Above it, that costs far more
/// than the pass in doubles, which may still show that it is not needed.
pub(super) const MOST_DEGREE_TO_DECOMPOSE: usize = 256;
/// A sparse polynomial has at most one term for this many of its degree.
const DEGREE_PER_TERM: usize = 16;
/// From this degree on, a gcd with the derivative costs more than Newton's method, and waits until that needs it.
const LEAST_DEGREE_TO_DEFER: usize = if cfg!(test) { MOST_DEGREE_TO_DECOMPOSE } else { 16_000 };
/// A cluster that is this many bits narrower than its distance from 0 is worth a gcd with the derivative.
const SUSPECT_BITS: i64 = 160;

pub(super) fn is_sparse(poly: &IntPoly) -> bool {
    poly.degree() > MOST_DEGREE_TO_DECOMPOSE && poly.terms().nth(poly.degree() / DEGREE_PER_TERM).is_none()
}

/// The only root of P in an interval of one side, as a simple root of a factor. The signs are the factor's.
pub(super) struct FactorRoot {
    pub side: usize,
    pub interval: Subinterval<DyadicEndpoint>,
    pub factor: Arc<IntPoly>,
    pub multiplicity: usize,
}

/// The multiple roots that have been found, and the repeated factors that are known.
pub(crate) struct MultipleRoots<'a> {
    poly: &'a IntPoly,
    /// Whether every repeated factor is known.
    is_complete: bool,
    factors: Vec<(Arc<IntPoly>, usize)>,
    held: Held<'a>,
    pub(super) found: Vec<FactorRoot>,
}

impl<'a> MultipleRoots<'a> {
    /// `None` if the square-free decomposition is likely to cost less.
    pub(super) fn new(ctx: &'a Context, poly: &'a IntPoly) -> Result<Option<Self>> {
        let evident = poly.evident_repeated_factors(ctx)?;
        if evident.is_empty() && poly.degree() < LEAST_DEGREE_TO_DEFER && !poly.may_have_long_quotients() {
            return Ok(None);
        }
        let held = ctx.hold("repeated factors", 0.0)?;
        let mut roots = Self { poly, is_complete: false, factors: Vec::new(), held, found: Vec::new() };
        roots.learn(evident).map(|()| Some(roots))
    }

    fn learn(&mut self, factors: Vec<(IntPoly, usize)>) -> Result<()> {
        self.factors = factors.into_iter().map(|(factor, k)| (Arc::new(factor), k)).collect();
        self.held.add(self.factors.iter().map(|(factor, _)| factor.bytes()).sum())
    }

    /// Takes an interval that lies in a disc with exactly `count` roots, if they are one root in the interval.
    pub(super) fn take(&mut self, ctx: &Context, cluster: &Undecided, count: usize) -> Result<bool> {
        if self.take_known(ctx, cluster, count)? {
            return Ok(true);
        }
        if self.is_complete || cluster.interval.lo.at.magnitude() - cluster.width().magnitude() < SUSPECT_BITS
        {
            return Ok(false);
        }
        self.is_complete = true;
        self.learn(self.poly.repeated_factors(ctx)?)?;
        self.take_known(ctx, cluster, count)
    }

    fn take_known(&mut self, ctx: &Context, cluster: &Undecided, count: usize) -> Result<bool> {
        let (side, interval) = (cluster.side, &cluster.interval);
        for (factor, _) in self.factors.iter().filter(|(_, multiplicity)| *multiplicity == count) {
            let sign = |end: &DyadicEndpoint| {
                factor.sign_at(ctx, &if side == 0 { end.at.clone() } else { -end.at.clone() })
            };
            let (sign_lo, sign_hi) = (sign(&interval.lo)?, sign(&interval.hi)?);
            if sign_lo != sign_hi {
                let interval =
                    Subinterval { sign_lo, sign_hi, verdict: Verdict::AtMostOne, ..interval.clone() };
                self.found.push(FactorRoot { side, interval, factor: factor.clone(), multiplicity: count });
                return Ok(true);
            }
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::isolate::auto::double::Input;
    use crate::isolate::auto::tests::assert_same_roots;
    use crate::isolate::auto::{AllStages, run_stages};
    use crate::isolate::{Method, SearchRange, isolate};
    use crate::testing::effort;
    use crate::testing::families::{product, range};

    fn with_terms(terms: &[(usize, BigInt)]) -> IntPoly {
        let mut coeffs = vec![BigInt::ZERO; 1 + terms.iter().map(|term| term.0).max().unwrap()];
        terms.iter().for_each(|(power, c)| coeffs[*power] += c);
        IntPoly::new(coeffs)
    }

    /// Multiple roots at ±1, at fractions, of low and of high degree, and beside other roots.
    #[test]
    fn multiple_roots_need_no_decomposition() {
        let (ctx, mut rng) = (Context::new(), fastrand::Rng::with_seed(1));
        let (mut tried, mut multiple) = (0, 0);
        while tried < 25 * effort() {
            let mut factors = Vec::new();
            for _ in 0..rng.usize(1..4) {
                let (n, c) = (rng.usize(2..400), BigInt::from(rng.i64(1..4)));
                let factor = match rng.u8(..6) {
                    0 => with_terms(&[(n, 1.into()), (0, (-1).into())]),
                    1 => with_terms(&[(n, 1.into()), (0, -c)]),
                    2 => with_terms(&[(n, 1.into()), (rng.usize(1..n), -c), (0, 1.into())]),
                    3 => with_terms(&[
                        (n, 1.into()),
                        (1, -c.pow(n as u32 - 1) * n),
                        (0, c.pow(n as u32) * (n - 1)),
                    ]),
                    4 => with_terms(&[(1, 1.into()), (0, -c)]).dilated(&ctx, -1).unwrap(),
                    _ => with_terms(&[
                        (rng.usize(1..3), c << rng.u32(..50)),
                        (0, -(BigInt::from(1) << rng.u32(..50)) - 1),
                    ]),
                };
                factors.extend(vec![factor; [1, 1, 2, 2, 3, 9][rng.usize(..6)]]);
            }
            let poly = product(factors).inflated(&ctx, rng.usize(..3), rng.usize(1..3)).unwrap();
            let poly = Arc::new(if rng.bool() { poly.reflected(&ctx).unwrap() } else { poly });
            let core = poly.deflated(&ctx, poly.valuation(), poly.stride_above(poly.valuation())).unwrap();
            if !is_sparse(&core) || core.degree() > 1200 {
                continue;
            }
            let range = if rng.bool() { range(&mut rng, &poly) } else { SearchRange::LINE };
            let found = run_stages(&ctx, &AllStages, &poly, &range, Input::Any).unwrap().expect("no stall");
            multiple += found.iter().filter(|each| each.multiplicity > 2).count();
            assert_same_roots(&poly, &range, found);
            tried += 1;
        }
        assert!(multiple > 5);
    }

    /// The square-free factor of this has 30,000 coefficients of as many bits.
    #[test]
    fn a_tangent_at_two_takes_little_memory() {
        let (mut ctx, n, one) = (Context::new(), 30_000, BigInt::from(1));
        ctx.limits_mut().memory = 16 << 20;
        let poly = with_terms(&[(n, 1.into()), (1, -(&one << (n - 1)) * n), (0, (&one << n) * (n - 1))]);
        let found = isolate(&ctx, &Arc::new(poly), &SearchRange::LINE, Method::Auto).unwrap();
        let [root] = &found[..] else { panic!("{} roots", found.len()) };
        assert_eq!((root.root.bracket.lo.to_f64(), root.multiplicity), (2.0, 2));
    }
}
