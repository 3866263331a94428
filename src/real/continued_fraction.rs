//! The continued fraction of a real number. The partial quotients that both ends of an enclosure share are the
//! number's own, so one refinement yields thousands of them.
//!
//! Long ends are expanded through their leading halves, as in the half-gcd (Schönhage 1971). So n terms cost
//! refinement to O(n) bits, and O(M(n) log n), where M(n) is the cost of a product of n bits.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::Real;
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};

/// Ends longer than this are expanded through their leading halves.
const HALVING_BITS: u64 = 512;

/// A typical partial quotient uses up 3.43 bits (Lochs).
const BITS_PER_TERM: f64 = 3.6;

/// The start of a regular continued fraction a₀ + 1/(a₁ + 1/(a₂ + …)), in which a₁, a₂, … are positive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ContinuedFraction {
    quotients: Vec<BigInt>,
    complete: bool,
}

impl ContinuedFraction {
    /// The partial quotients a₀, a₁, ….
    pub fn quotients(&self) -> &[BigInt] {
        &self.quotients
    }

    /// Whether the fraction ends here, so that its last convergent is the number. Its last quotient is then
    /// not 1, unless it is the only one.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// The value of the fraction up to quotient `i`, from 0.
    pub fn convergent(&self, ctx: &Context, i: usize) -> Result<BigRational> {
        ctx.call(|| {
            let start =
                self.quotients.get(..=i).ok_or_else(|| Error::index("term", i, self.quotients.len()))?;
            let mut product = ConvergentMatrix::identity();
            start.iter().try_for_each(|quotient| product.push(ctx, quotient))?;
            Ok(product.convergent())
        })
    }

    /// Every convergent in order.
    pub fn convergents(&self, ctx: &Context) -> Result<Vec<BigRational>> {
        ctx.call(|| {
            let (mut product, mut bytes) = (ConvergentMatrix::identity(), 0.0);
            let next = |quotient| {
                product.push(ctx, quotient)?;
                bytes += (product.0[0][0].bits() + product.0[1][0].bits()) as f64 / 8.0;
                ctx.reserve("the convergents", bytes)?;
                Ok(product.convergent())
            };
            self.quotients.iter().map(next).collect()
        })
    }
}

/// The numerators, then the denominators, of the last convergent and the one before.
pub(super) struct ConvergentMatrix([[BigInt; 2]; 2]);

/// A numerator and a denominator, which may share a factor.
type RawRatio = (BigInt, BigInt);

impl ConvergentMatrix {
    pub fn identity() -> Self {
        Self([[BigInt::one(), BigInt::ZERO], [BigInt::ZERO, BigInt::one()]])
    }

    /// The matrix of the partial quotients that two ascending ratios share, and what is left of those, ascending.
    pub fn shared_by(ctx: &Context, ends: [RawRatio; 2]) -> Result<(Self, [RawRatio; 2])> {
        let mut quotients = Vec::new();
        let _held =
            ctx.hold("a continued fraction", (ends[0].1.bits() as usize * size_of::<BigInt>()) as f64)?;
        let product = expand(ctx, ends.clone(), usize::MAX, &mut quotients)?;
        let mut tails = [product.tail(ctx, &ends[0])?, product.tail(ctx, &ends[1])?];
        tails.rotate_left(quotients.len() % 2);
        Ok((product, tails))
    }

    pub fn convergent(&self) -> BigRational {
        BigRational::new_raw(self.0[0][0].clone(), self.0[1][0].clone())
    }

    /// Takes one more partial quotient.
    pub fn push(&mut self, ctx: &Context, quotient: &BigInt) -> Result<()> {
        for row in &mut self.0 {
            row[1] += bigint::mul(ctx, &row[0], quotient)?;
            row.swap(0, 1);
        }
        ctx.check()
    }

    fn append(&mut self, ctx: &Context, next: &Self) -> Result<()> {
        for row in &mut self.0 {
            let entry = |j: usize| {
                Ok(bigint::mul(ctx, &row[0], &next.0[0][j])? + bigint::mul(ctx, &row[1], &next.0[1][j])?)
            };
            *row = [entry(0)?, entry(1)?];
        }
        Ok(())
    }

    /// What is left of a ratio after these quotients, which are its own: the inverse matrix applied to it. The
    /// determinant is ±1 and both parts are positive, so the sign can be dropped.
    fn tail(&self, ctx: &Context, (numer, denom): &RawRatio) -> Result<RawRatio> {
        let part = |j: usize| {
            let signed = bigint::mul(ctx, &self.0[1][j], numer)? - bigint::mul(ctx, &self.0[0][j], denom)?;
            Ok(BigInt::from(signed.into_parts().1))
        };
        Ok((part(1)?, part(0)?))
    }
}

/// Appends the partial quotients that all numbers between two positive ratios share, up to `terms` in all, and
/// returns their matrix. Each recursive call has ends of half the length, so the depth is logarithmic.
fn expand(
    ctx: &Context,
    mut ends: [RawRatio; 2],
    terms: usize,
    quotients: &mut Vec<BigInt>,
) -> Result<ConvergentMatrix> {
    let mut product = ConvergentMatrix::identity();
    while quotients.len() < terms && ends.iter().all(|end| !end.1.is_zero()) {
        let bits = ends.iter().map(|end| end.1.bits()).min().unwrap_or(0);
        let longest = ends.iter().map(|end| end.0.bits().max(end.1.bits())).max().unwrap_or(0);
        if bits > HALVING_BITS && longest < bits + bits / 4 {
            // ends[0] is the lower one, and rounding moves both outward.
            let cut = |n: &BigInt| n >> (bits / 2);
            let wider = [(cut(&ends[0].0), cut(&ends[0].1) + 1u8), (cut(&ends[1].0) + 1u8, cut(&ends[1].1))];
            let known = quotients.len();
            let start = expand(ctx, wider, terms, quotients)?;
            if quotients.len() > known {
                ends = [start.tail(ctx, &ends[0])?, start.tail(ctx, &ends[1])?];
                if (quotients.len() - known) % 2 == 1 {
                    ends.reverse();
                }
                product.append(ctx, &start)?;
                continue;
            }
        }
        let [(lo_numer, lo_denom), (hi_numer, hi_denom)] = ends;
        let (quotient, lo_rest) = bigint::div_floor(ctx, &lo_numer, &lo_denom)?;
        let hi_rest = hi_numer - bigint::mul(ctx, &quotient, &hi_denom)?;
        if hi_rest >= hi_denom {
            break;
        }
        ends = [(hi_denom, hi_rest), (lo_denom, lo_rest)];
        product.push(ctx, &quotient)?;
        quotients.push(quotient);
    }
    Ok(product)
}

impl Real {
    /// The first `terms` partial quotients, or all of them if there are fewer.
    ///
    /// ```
    /// use sturm::{Context, Poly};
    ///
    /// let ctx = Context::new();
    /// let root = Poly::from_i64(&ctx, &[-5, -2, 0, 1])?.roots(&ctx, ..)?.get(0)?;
    /// let fraction = root.continued_fraction(&ctx, 4)?;
    /// assert_eq!(fraction.quotients(), [2, 10, 1, 1].map(Into::into));
    /// assert_eq!(fraction.convergent(&ctx, 3)?.to_string(), "44/21");
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn continued_fraction(&self, ctx: &Context, terms: usize) -> Result<ContinuedFraction> {
        ctx.call(|| {
            if terms == 0 {
                return Err(Error::argument("the number of terms must be at least 1"));
            }
            let whole = self.floor_to(ctx, 0)?.0;
            let mut quotients = vec![whole.floor_units(0)];
            let reserve =
                |terms: f64| ctx.reserve("that many terms", 2.0 * terms * size_of::<BigInt>() as f64);
            if let Some(x) = self.to_rational(ctx)? {
                reserve((terms as f64).min(1.5 * x.denom().bits() as f64))?;
                let tail = (x.denom().clone(), x.numer() - bigint::mul(ctx, &quotients[0], x.denom())?);
                let product = expand(ctx, [tail.clone(), tail.clone()], terms, &mut quotients)?;
                return Ok(ContinuedFraction { quotients, complete: product.tail(ctx, &tail)?.1.is_zero() });
            }
            reserve(terms as f64)?;
            let mut bits = BITS_PER_TERM * terms as f64 + 64.0;
            while quotients.len() < terms {
                ctx.reserve_number("that many terms", bits)?;
                let unit = -(bits as i64);
                let (lo, hi) = self.bounds(ctx, unit)?;
                let part = |end: &Dyadic| (end - &whole).floor_units(unit);
                let one = BigInt::one() << -unit;
                let ends = [(one.clone(), part(&hi) + 1u8), (one, part(&lo).max(BigInt::ZERO))];
                quotients.truncate(1);
                expand(ctx, ends, terms, &mut quotients)?;
                bits *= 2.0;
            }
            Ok(ContinuedFraction { quotients, complete: false })
        })
    }
}
