//! Counting and isolating roots in an exact interval.

use std::ops::RangeBounds;
use std::sync::Arc;

use num_rational::BigRational;

use super::interval::Interval;
use super::number::{Real, Repr};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::isolate::{self, Isolated, Method, SearchRange};
use crate::poly::Poly;
use crate::refine::Bracket;

/// The distinct real roots of a polynomial in an interval, ascending.
#[derive(Clone, Debug)]
pub struct Roots {
    found: Vec<Isolated>,
    /// Whether root i is known to be the (i + 1)-th of the polynomial that holds it.
    ranked: bool,
    /// The roots of a polynomial with irrational coefficients, if intervals found them. `found` is then empty.
    lazy: Vec<LazyRoot>,
}

/// A root with no rational polynomial yet. Only the ends of its bracket have a meaning.
#[derive(Clone, Debug)]
pub(super) struct LazyRoot {
    pub number: Real,
    pub bracket: Bracket,
    pub multiplicity: usize,
}

impl LazyRoot {
    /// The root if it is in the interval. Its bracket then lies there too, unless the root is an end.
    pub fn within(mut self, ctx: &Context, interval: Interval<'_>) -> Result<Option<Self>> {
        if !interval.contains(ctx, &self.number)? {
            return Ok(None);
        }
        for end in interval.ends() {
            if self.number.compare(ctx, end)?.is_eq() {
                return Ok(Some(self));
            }
        }
        let (mut bits, holds) = (64, |end: &Dyadic| interval.contains(ctx, &Real::from(end)));
        while !(holds(&self.bracket.lo)? && holds(&self.bracket.hi)?) {
            bits *= 2;
            let (closer, bracket) = (self.number.fixed_bounds(ctx, bits)?, self.bracket);
            self.bracket =
                Bracket { lo: bracket.lo.max(closer.lo), hi: bracket.hi.min(closer.hi), ..bracket };
        }
        Ok(Some(self))
    }
}

impl Roots {
    /// The number of distinct roots.
    pub fn len(&self) -> usize {
        self.found.len() + self.lazy.len()
    }

    /// Whether there is no root.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Root `i`, from 0.
    pub fn get(&self, i: usize) -> Result<Real> {
        self.entry(i).map(|_| self.number(i).0)
    }

    /// The multiplicity of root `i`.
    pub fn multiplicity(&self, i: usize) -> Result<usize> {
        Ok(self.entry(i)?.1)
    }

    /// A closed interval that holds root `i` and no other root of the polynomial. No two share a point.
    pub fn interval(&self, i: usize) -> Result<(BigRational, BigRational)> {
        let (bracket, _) = self.entry(i)?;
        Ok((bracket.lo.to_rational(), bracket.hi.to_rational()))
    }

    /// Each root with its multiplicity.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Real, usize)> + ExactSizeIterator {
        (0..self.len()).map(|i| self.number(i))
    }

    /// About how many bytes [`Roots::get`] allocates.
    #[inline]
    pub(crate) fn root_bytes(&self, i: usize) -> Result<f64> {
        let (bracket, _) = self.entry(i)?;
        if bracket.is_point() { self.interval_bytes(i).map(|bytes| bytes / 2.0) } else { Ok(bracket.bytes()) }
    }

    /// About how many bytes [`Roots::interval`] allocates. As a fraction, an end is as long as its exponent.
    #[inline]
    pub(crate) fn interval_bytes(&self, i: usize) -> Result<f64> {
        let (bracket, _) = self.entry(i)?;
        let exponents = bracket.lo.exponent().unsigned_abs() + bracket.hi.exponent().unsigned_abs();
        Ok(bracket.bytes() + exponents as f64 / 8.0)
    }

    /// Roots that are ascending, in brackets that share no point.
    pub(crate) fn from_isolated(found: Vec<Isolated>) -> Self {
        Self { found, ranked: false, lazy: Vec::new() }
    }

    pub(super) fn from_lazy(lazy: Vec<LazyRoot>) -> Self {
        Self { found: Vec::new(), ranked: false, lazy }
    }

    /// The roots that have a rational polynomial, and the others.
    pub(super) fn into_parts(self) -> (Vec<Isolated>, Vec<LazyRoot>) {
        (self.found, self.lazy)
    }

    /// Those of the roots that pass a test.
    pub(crate) fn filter(mut self, test: impl Fn(&Real) -> Result<bool>) -> Result<Self> {
        let kept = self.iter().map(|(root, _)| test(&root)).collect::<Result<Vec<_>>>()?;
        self.ranked &= !kept.contains(&false);
        let mut kept = kept.into_iter();
        self.found.retain(|_| kept.next() == Some(true));
        self.lazy.retain(|_| kept.next() == Some(true));
        Ok(self)
    }

    /// Root `k` as people count, from 1.
    pub(crate) fn numbered(&self, k: usize) -> Result<Real> {
        self.get(k.wrapping_sub(1)).map_err(|_| {
            let (len, plural) = (self.len(), if self.len() == 1 { "" } else { "s" });
            Error::domain(format!(
                "there is no root number {k}: the polynomial has {len} real root{plural}, counted from 1"
            ))
        })
    }

    /// The bracket and the multiplicity of root `i`.
    #[inline]
    fn entry(&self, i: usize) -> Result<(&Bracket, usize)> {
        match (self.found.get(i), self.lazy.get(i)) {
            (Some(each), _) => Ok((&each.root.bracket, each.multiplicity)),
            (_, Some(each)) => Ok((&each.bracket, each.multiplicity)),
            _ => Err(Error::index("root", i, self.len())),
        }
    }

    #[inline]
    fn number(&self, i: usize) -> (Real, usize) {
        match self.found.get(i) {
            Some(each) => {
                (Real::from_root(each.root.clone(), self.ranked.then_some(i + 1)), each.multiplicity)
            }
            None => (self.lazy[i].number.clone(), self.lazy[i].multiplicity),
        }
    }
}

impl Poly {
    /// The distinct real roots in a range: `..` for all of them, `&a..=&b`, or a pair of
    /// [`Bound`](std::ops::Bound)s.
    ///
    /// ```
    /// use sturm::{Context, Poly, Real};
    ///
    /// let ctx = Context::new();
    /// let p = Poly::from_i64(&ctx, &[-2, 0, 1])?;
    /// let positive = p.roots(&ctx, Real::from(0)..)?;
    /// assert_eq!(positive.get(0)?.to_f64(&ctx)?, std::f64::consts::SQRT_2);
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn roots(&self, ctx: &Context, range: impl RangeBounds<Real>) -> Result<Roots> {
        self.roots_by(ctx, range, Method::Auto)
    }

    /// [`Poly::roots`] by a chosen method.
    pub fn roots_by(&self, ctx: &Context, range: impl RangeBounds<Real>, method: Method) -> Result<Roots> {
        ctx.call(|| {
            let interval = Interval::new(ctx, &range)?;
            let found = self.isolate_in(ctx, interval, method)?;
            let one_poly = found.is_sorted_by(|a, b| Arc::ptr_eq(&a.root.poly, &b.root.poly));
            Ok(Roots { found, ranked: one_poly && interval.lo_end().is_none(), lazy: Vec::new() })
        })
    }

    /// The number of distinct real roots in a range.
    pub fn count_roots(&self, ctx: &Context, range: impl RangeBounds<Real>) -> Result<usize> {
        ctx.call(|| Ok(self.count_in(ctx, Interval::new(ctx, &range)?)?[0]))
    }

    /// The number of real roots in a range, each counted as often as its multiplicity.
    pub fn count_roots_with_multiplicity(
        &self,
        ctx: &Context,
        range: impl RangeBounds<Real>,
    ) -> Result<usize> {
        ctx.call(|| Ok(self.count_in(ctx, Interval::new(ctx, &range)?)?[1]))
    }

    /// The number of roots: distinct, and with multiplicity.
    #[inline]
    fn count_in(&self, ctx: &Context, interval: Interval<'_>) -> Result<[usize; 2]> {
        if interval.is_line() && !self.is_zero() {
            return isolate::count(ctx, self.numer());
        }
        let found = self.isolate_in(ctx, interval, Method::Auto)?;
        Ok([found.len(), found.iter().map(|each| each.multiplicity).sum()])
    }

    fn isolate_in(&self, ctx: &Context, interval: Interval<'_>, method: Method) -> Result<Vec<Isolated>> {
        if self.is_zero() {
            return Err(Error::zero_polynomial());
        }
        if interval.is_line() {
            return isolate::isolate(ctx, self.numer(), &SearchRange::LINE, method);
        }
        keep_inside(ctx, isolate::isolate(ctx, self.numer(), &interval.search_range(ctx)?, method)?, interval)
    }
}

/// Those of the roots that lie in the interval.
pub(super) fn keep_inside(
    ctx: &Context,
    roots: Vec<Isolated>,
    interval: Interval<'_>,
) -> Result<Vec<Isolated>> {
    let mut inside = Vec::new();
    for mut each in roots {
        let number = Real::from_root(each.root.clone(), None);
        if interval.contains(ctx, &number)? {
            pull_inside(ctx, &mut each, &number, interval)?;
            inside.push(each);
        }
    }
    Ok(inside)
}

/// Narrows a bracket until it lies in the interval, unless its root is an end of the interval.
fn pull_inside(ctx: &Context, each: &mut Isolated, number: &Real, interval: Interval<'_>) -> Result<()> {
    for end in interval.ends() {
        if number.compare(ctx, end)?.is_eq() {
            return Ok(());
        }
    }
    let mut gain = 2;
    let holds = |end: &Dyadic| interval.contains(ctx, &Real::from(end));
    while !(holds(&each.root.bracket.lo)? && holds(&each.root.bracket.hi)?) {
        let unit = each.root.bracket.width().magnitude() - gain;
        each.root.narrow(ctx, unit)?;
        gain *= 2;
    }
    Ok(())
}

impl Real {
    /// The `k`-th distinct real root of a polynomial, from 1, ascending.
    pub fn root_of(ctx: &Context, poly: &Poly, k: usize) -> Result<Self> {
        poly.roots(ctx, ..)?.numbered(k)
    }

    /// A primitive integer polynomial with a positive lead, and the k for which [`Real::root_of`] gives this
    /// number back. The polynomial need not be the minimal one.
    pub fn to_root_of(&self, ctx: &Context) -> Result<(Poly, usize)> {
        ctx.call(|| match &self.as_written(ctx)?.0 {
            Repr::Rational(x) => Ok((Poly::from_integers(ctx, vec![-x.numer(), x.denom().clone()])?, 1)),
            Repr::Algebraic(number) => {
                let up_to = SearchRange { lo: None, hi: Some(number.root.bracket.hi.clone()) };
                let rank = match number.rank {
                    Some(rank) => rank,
                    None => isolate::isolate(ctx, number.poly(), &up_to, Method::Auto)?.len(),
                };
                Ok((number.poly().copy(ctx)?.normalized(ctx)?.into(), rank))
            }
            Repr::Lazy(_) => Err(Error::Internal("a number is written as a lazy one".into())),
        })
    }
}
