//! Lowering Descartes' bound (André 1885, nos. 29 to 35). A multiplier xʰ + α with α > 0 adds no positive root,
//! so the product's variations bound them too. Each of its coefficients fᵢ₋ₕ + α·fᵢ changes sign at most once as
//! α grows, and one sweep over those points finds the α that leave the fewest variations.
//!
//! For t terms, a sweep costs a sort of at most t points. There is one for each h that is tried.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::Signed;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly};
use crate::real::{Real, simplest_fraction};
use crate::sign::{sign_of, variations};
use crate::{bigint, float};

/// The search stops backtracking once it has swept this many terms in all.
const BACKTRACKING_BUDGET: usize = 200_000;

/// Descartes' bound on the positive roots, and a lower one with its proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lowering {
    /// The sign variations of the polynomial.
    pub descartes: usize,
    /// The sign variations of its product with all the multipliers.
    pub bound: usize,
    /// Binomials xʰ + α with α > 0, each of which removes variations from the product with those before it.
    pub multipliers: Vec<Poly>,
}

/// A product, and the multipliers that are still to be tried on it.
struct SearchNode {
    product: IntPoly,
    h: usize,
    /// The ranges of α for that h that are not yet tried, ascending.
    ranges: Vec<LocalMinimum>,
}

/// A closed range of α with fewer variations than on either side of it.
struct LocalMinimum {
    variations: usize,
    ends: [(BigInt, BigInt); 2],
}

impl Poly {
    /// Lowers Descartes' bound by André's rule: multiplies by the xʰ + α of least h that removes variations,
    /// with the simplest α that removes the most, for as long as there is one with h up to the degree. If that
    /// stops above the number of positive roots, a bounded search tries other choices.
    ///
    /// ```
    /// use sturm::{Context, Poly};
    ///
    /// let ctx = Context::new();
    /// let lowering = Poly::from_i64(&ctx, &[300, -50, 15, -5, 2, -1, 1])?.lower_descartes(&ctx)?;
    /// assert_eq!((lowering.descartes, lowering.bound), (6, 0));
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn lower_descartes(&self, ctx: &Context) -> Result<Lowering> {
        ctx.call(|| {
            let descartes = self.descartes_count_bound()?;
            let mut best = Lowering { descartes, bound: descartes, multipliers: Vec::new() };
            if descartes < 2 {
                return Ok(best);
            }
            let positive = (std::ops::Bound::Excluded(Real::from(0)), std::ops::Bound::Unbounded);
            // The true number only saves a search that cannot succeed.
            let positive_roots = match self.count_roots_with_multiplicity(ctx, positive) {
                Err(Error::Limit(_)) => descartes % 2,
                count => count?,
            };
            let mut path = vec![SearchNode { product: self.numer().copy(ctx)?, h: 0, ranges: Vec::new() }];
            let (mut multipliers, mut swept, mut has_backtracked) = (Vec::new(), 0, false);
            let mut held = ctx.hold("the products", 0.0)?;
            while let Some(node) = path.last_mut() {
                if best.bound == positive_roots || has_backtracked && swept > BACKTRACKING_BUDGET {
                    break;
                }
                let terms: Vec<_> = node.product.terms().collect();
                while node.ranges.is_empty() && node.h < self.numer().degree() {
                    node.h += 1;
                    node.ranges = local_minima(ctx, &terms, node.h)?;
                    swept += terms.len();
                }
                let fewest = (0..node.ranges.len()).min_by_key(|&i| node.ranges[i].variations);
                let Some(minimum) = fewest.map(|i| node.ranges.remove(i)) else {
                    path.pop();
                    multipliers.pop();
                    has_backtracked = true;
                    continue;
                };
                let (numer, denom) = simplest_fraction(ctx, minimum.ends, true)?.into_raw();
                let mut binomial = ctx.filled(BigInt::ZERO, node.h + 1)?;
                (binomial[0], binomial[node.h]) = (numer, denom.clone());
                let binomial = IntPoly::new(binomial);
                let product = node.product.mul(ctx, &binomial)?;
                multipliers.push(Self::over(ctx, binomial, &denom)?);
                if product.variations() < best.bound {
                    (best.bound, best.multipliers) = (product.variations(), multipliers.clone());
                }
                if swept > BACKTRACKING_BUDGET {
                    path.clear();
                }
                path.push(SearchNode { product, h: 0, ranges: Vec::new() });
                held.set(path.iter().map(|node| 3.0 * node.product.bytes()).sum())?;
            }
            Ok(best)
        })
    }
}

/// The α = |`shifted`/`own`| at which the coefficient in some place vanishes.
#[derive(Clone, Copy)]
struct Crossing<'a> {
    place: usize,
    shifted: &'a BigInt,
    own: &'a BigInt,
    log: f64,
}

impl Crossing<'_> {
    /// Each logarithm is within 2⁻³⁸ + 2⁻⁵³·|log| of the truth, far less than the margin.
    fn compare(&self, ctx: &Context, other: &Self) -> Result<Ordering> {
        if (self.log - other.log).abs() > 1e-9 * (1.0 + self.log.abs()) {
            return Ok(self.log.total_cmp(&other.log));
        }
        let ours = bigint::mul(ctx, self.shifted, other.own)?;
        Ok(ours.magnitude().cmp(bigint::mul(ctx, other.shifted, self.own)?.magnitude()))
    }
}

fn log_ratio(numer: &BigInt, denom: &BigInt) -> f64 {
    let ((up, up_bits), (down, down_bits)) = (float::split(numer), float::split(denom));
    float::log2(up.abs()) - float::log2(down.abs()) + (up_bits - down_bits) as f64
}

/// The ranges of α in which the product with xʰ + α has fewer variations than the polynomial and than nearby.
fn local_minima(ctx: &Context, terms: &[(usize, &BigInt)], h: usize) -> Result<Vec<LocalMinimum>> {
    ctx.check()?;
    ctx.reserve("the products", (3 * terms.len() * size_of::<Crossing<'_>>()) as f64)?;
    // The signs of the product's terms for a small α.
    let (mut signs, mut crossings, mut own_terms) = (Vec::new(), Vec::new(), terms.iter().peekable());
    for &(power, shifted) in terms {
        ctx.tick()?;
        while let Some(&(own_power, own)) = own_terms.next_if(|(own_power, _)| *own_power <= power + h) {
            if own_power < power + h {
                signs.push(sign_of(own));
            } else if own.sign() != shifted.sign() {
                crossings.push(Crossing { place: signs.len(), shifted, own, log: log_ratio(shifted, own) });
            }
        }
        signs.push(sign_of(shifted));
    }
    ctx.merge_runs(&mut crossings, 1, |a, b| Ok(a.compare(ctx, b)?.is_lt()))?;
    let before = variations(terms.iter().map(|(_, c)| sign_of(c)));
    let (mut count, mut minima) = (variations(signs.iter().copied()), Vec::new());
    let mut fell_at = None;
    let mut rest = &crossings[..];
    while let Some(first) = rest.first() {
        let mut len = 1;
        while len < rest.len() && first.compare(ctx, &rest[len])?.is_eq() {
            len += 1;
        }
        let group;
        (group, rest) = rest.split_at(len);
        ctx.check()?;
        // The first and the last term never cross, so each run of zeros has a nonzero sign on either side.
        let places: Vec<usize> = group.iter().map(|crossing| crossing.place).collect();
        let (mut lost, mut gained) = (0, 0);
        for run in places.chunk_by(|a, b| a + 1 == *b) {
            let around = &mut signs[run[0] - 1..=run[run.len() - 1] + 1];
            let kept = usize::from(around[0] != around[run.len() + 1]);
            lost += variations(around.iter().copied()) - kept;
            around[1..=run.len()].iter_mut().for_each(|sign| *sign = -*sign);
            gained += variations(around.iter().copied()) - kept;
        }
        fell_at = if lost > 0 { Some(&group[0]) } else { fell_at };
        if gained > 0
            && let Some(start) = fell_at.take()
            && count - lost < before
        {
            let ends = [start, &group[0]].map(|end| (end.shifted.abs(), end.own.abs()));
            minima.push(LocalMinimum { variations: count - lost, ends });
        }
        count = count - lost + gained;
    }
    Ok(minima)
}
