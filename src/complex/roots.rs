//! The public list of complex roots.

use num_rational::BigRational;

use super::disc::Refiner;
use super::number::{IM, Point, RE};
use super::poly::GaussianPoly;
use super::solve::{Entry, Place, Solution, WHAT, solve};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::real::Real;

/// The distinct complex roots of a polynomial, ascending by their nearest doubles: real part, then imaginary part.
///
/// Each method that gives two things gives that of the real part first.
///
/// ```
/// use sturm::{Context, Poly};
///
/// let ctx = Context::new();
/// let roots = Poly::from_i64(&ctx, &[-1, 0, 0, 1])?.complex_roots(&ctx)?;
/// assert_eq!(roots.to_f64(0)?, (-0.5, -0.8660254037844386));
/// assert_eq!(roots.to_f64(2)?, (1.0, 0.0));
/// assert_eq!(roots.to_decimal(&ctx, 1, 5)?, ("-0.50000".into(), "0.86603".into()));
/// assert_eq!(roots.im(&ctx, 1)?.minimal_polynomial(&ctx)?, Poly::from_i64(&ctx, &[-3, 0, 4])?);
/// # Ok::<(), sturm::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ComplexRoots(Solution);

impl Poly {
    /// All the distinct complex roots, the real ones among them.
    pub fn complex_roots(&self, ctx: &Context) -> Result<ComplexRoots> {
        ctx.call(|| solve(ctx, &self.numer().clone().into()).map(ComplexRoots))
    }
}

impl ComplexRoots {
    /// The roots of `re` + i·`im`, a polynomial with complex coefficients.
    ///
    /// ```
    /// use sturm::{ComplexRoots, Context, Poly};
    ///
    /// let ctx = Context::new();
    /// let (re, im) = (Poly::from_i64(&ctx, &[0, 0, 1])?, Poly::from_i64(&ctx, &[-2])?);
    /// assert_eq!(ComplexRoots::of_parts(&ctx, &re, &im)?.to_f64(1)?, (1.0, 1.0)); // x² − 2i
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn of_parts(ctx: &Context, re: &Poly, im: &Poly) -> Result<Self> {
        ctx.call(|| {
            let poly = GaussianPoly::from_parts(ctx, re, im)?;
            let _held = ctx.hold_copies(WHAT, if poly.is_real() { 0.0 } else { poly.bytes() })?;
            solve(ctx, &poly).map(Self)
        })
    }

    /// The number of distinct roots.
    pub fn len(&self) -> usize {
        self.0.entries.len()
    }

    /// Whether there is no root, as for a constant.
    pub fn is_empty(&self) -> bool {
        self.0.entries.is_empty()
    }

    /// The multiplicity of root `i`, from 0.
    pub fn multiplicity(&self, i: usize) -> Result<usize> {
        Ok(self.entry(i)?.multiplicity)
    }

    /// The doubles nearest to the parts of root `i`, ties to even. A part that is exactly 0 gives +0. One that is out
    /// of range gives an infinity or a zero of its sign.
    #[inline]
    pub fn to_f64(&self, i: usize) -> Result<(f64, f64)> {
        Ok(self.entry(i)?.nearest.into())
    }

    /// The parts of root `i` to `digits` significant digits each, as [`Real::to_decimal`] writes them. Only a part that
    /// is exactly 0 gives `0`.
    pub fn to_decimal(&self, ctx: &Context, i: usize, digits: usize) -> Result<(String, String)> {
        ctx.call(|| {
            // Refuses what a real number refuses.
            let (entry, zero) = (self.entry(i)?, Real::from(0).to_decimal(ctx, digits)?);
            match entry.disc() {
                None => Ok((entry.part_of_real(RE).to_decimal(ctx, digits)?, zero)),
                Some(mut disc) => {
                    let mut refiner = self.refiner(entry);
                    let re = refiner.nearest_decimal(ctx, &mut disc, RE, digits)?;
                    let _held = ctx.hold("that many digits", re.len() as f64)?;
                    Ok((re, refiner.nearest_decimal(ctx, &mut disc, IM, digits)?))
                }
            }
        })
    }

    /// The ends of two closed intervals, whose product holds root `i` and no other. No two of these boxes share a point.
    pub fn isolating_box(&self, i: usize) -> Result<[(BigRational, BigRational); 2]> {
        let entry = self.entry(i)?;
        Ok([RE, IM].map(|part| entry.interval(part).each_ref().map(Dyadic::to_rational).into()))
    }

    /// The real part of root `i`, exactly. Unless it is a short fraction or the root is on an axis, this takes a
    /// polynomial whose degree is the square of the root's.
    pub fn re(&self, ctx: &Context, i: usize) -> Result<Real> {
        self.part(ctx, i, RE)
    }

    /// The imaginary part of root `i`, exactly, at the cost of [`ComplexRoots::re`].
    pub fn im(&self, ctx: &Context, i: usize) -> Result<Real> {
        self.part(ctx, i, IM)
    }

    /// About how many bytes [`ComplexRoots::isolating_box`] allocates. As a fraction, an end is as long as its exponent.
    pub(crate) fn box_bytes(&self, i: usize) -> Result<f64> {
        let entry = self.entry(i)?;
        let bits = |end: Dyadic| end.mantissa().bits() + end.exponent().unsigned_abs();
        Ok([RE, IM].into_iter().flat_map(|part| entry.interval(part)).map(bits).sum::<u64>() as f64 / 8.0)
    }

    /// The roots over 2^e, roughly, and that e. It is the least that is not negative and leaves every part under 1.
    pub(crate) fn scaled_doubles(&self, ctx: &Context) -> Result<(Vec<[f64; 2]>, i64)> {
        let mut points = Vec::with_capacity(self.len());
        for entry in &self.0.entries {
            ctx.tick()?;
            points.push(
                match &entry.place {
                    _ if entry.nearest.iter().all(|x| x.is_finite()) => Point::from_f64(entry.nearest, 0),
                    Place::Real(root) => {
                        let mut root = root.clone();
                        root.narrow_relative(ctx, 54)?;
                        Point([root.bracket.lo, Dyadic::ZERO])
                    }
                    _ => Point([RE, IM].map(|part| entry.interval(part)[0].clone())),
                }
                .rough(),
            );
        }
        let scale = points.iter().map(|z| z.exponent + 1).fold(0, i64::max);
        Ok((points.into_iter().map(|z| z.over_pow2(scale)).collect(), scale))
    }

    fn part(&self, ctx: &Context, i: usize, part: usize) -> Result<Real> {
        ctx.call(|| {
            let entry = self.entry(i)?;
            match entry.disc() {
                None => Ok(entry.part_of_real(part)),
                Some(disc) => self.refiner(entry).exact_part(ctx, disc, part),
            }
        })
    }

    #[inline]
    fn entry(&self, i: usize) -> Result<&Entry> {
        self.0.entries.get(i).ok_or_else(|| Error::index("root", i, self.len()))
    }

    fn refiner(&self, entry: &Entry) -> Refiner {
        Refiner::new(self.0.factors[entry.factor].clone())
    }
}
