//! What part of the plane is shown, and the ticks on its edges. A place runs from 0 to 1 along an axis.

use std::f64::consts::{LOG2_10, LOG10_2};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::sample::{LogValue, Sampler, leading};
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::real::{Interval, Real};
use crate::sort::sort_by;

/// Humps whose heights differ by more bits than this cannot all be seen on a linear scale.
const LINEAR_BITS: f64 = 7.0;

/// The extent along an axis. It is dyadic, since roots may be too large or too close for doubles.
pub(super) struct Viewport {
    lo: Dyadic,
    width: Dyadic,
}

impl Viewport {
    pub fn around(
        ctx: &Context,
        sampler: &mut Sampler,
        interval: Interval,
        roots: &[(Real, usize)],
    ) -> Result<Self> {
        let (first, last) = (roots.first().map(|root| &root.0), roots.last().map(|root| &root.0));
        let lo = interval.lo_end().or(first).or(interval.hi_end());
        let hi = interval.hi_end().or(last).or(interval.lo_end());
        let (mut lo, mut hi, margin) = match lo.zip(hi) {
            Some((lo, hi)) if lo.compare(ctx, hi)?.is_lt() => {
                let (lo, hi) = told_apart(ctx, lo, hi)?;
                let margin = &(&hi - &lo) * &Dyadic::small(3, -4);
                (lo, hi, margin)
            }
            // A single point has no width, so the size of the complex roots sets the scale.
            point => {
                let at = point.map_or(Ok(Dyadic::ZERO), |(point, _)| leading(ctx, point, 64))?;
                let reach = Dyadic::pow2(sampler.reach(ctx)?.round() as i64 + 1).max(at.abs());
                (at.clone(), at, reach)
            }
        };
        let is_point = lo == hi && interval.lo_end().is_some() && interval.hi_end().is_some();
        if interval.lo_end().is_none() || is_point {
            lo = &lo - &margin;
        }
        if interval.hi_end().is_none() || is_point {
            hi = &hi + &margin;
        }
        Ok(Self { width: &hi - &lo, lo })
    }

    /// Approximations of the least and the greatest of some numbers. They are equal if those are, and 0 for none.
    pub fn extent(ctx: &Context, numbers: &mut dyn Iterator<Item = &Real>) -> Result<(Dyadic, Dyadic)> {
        let Some(first) = numbers.next() else { return Ok(Default::default()) };
        let (mut lo, mut hi) = (first, first);
        for x in numbers {
            lo = if x.compare(ctx, lo)?.is_lt() { x } else { lo };
            hi = if x.compare(ctx, hi)?.is_gt() { x } else { hi };
        }
        if std::ptr::eq(lo, hi) {
            return lo.floor_to(ctx, -128).map(|(at, _)| (at.clone(), at));
        }
        told_apart(ctx, lo, hi)
    }

    pub fn centred(centre: &Dyadic, width: Dyadic) -> Self {
        Self { lo: centre - &width.clone().scaled(-1), width }
    }

    pub fn at(&self, place: f64) -> Dyadic {
        &self.lo + &(&self.width * &Dyadic::from_f64(place))
    }

    pub fn place_of(&self, ctx: &Context, x: &Real) -> Result<f64> {
        let scale = self.width.magnitude();
        let offset = &x.floor_to(ctx, scale - 60)?.0 - &self.lo;
        Ok(offset.scaled(-scale).to_f64() / self.width.clone().scaled(-scale).to_f64())
    }

    /// The significant digits that tell places apart.
    pub fn digits(&self) -> usize {
        let far = if self.lo.is_zero() { self.width.log2() } else { self.lo.log2().max(self.width.log2()) };
        (((far - self.width.log2()) * LOG10_2) as usize + 4).max(6)
    }

    /// Round numbers with their places: as many as their labels leave room for.
    pub fn ticks(&self, ctx: &Context) -> Result<Vec<(f64, String)>> {
        let digits = self.digits();
        let (mantissa, exponent) =
            round_step(self.width.log2() * LOG10_2, if digits > 8 { 4.0 } else { 10.0 });
        let power = bigint::pow(ctx, &BigInt::from(10), exponent.unsigned_abs())?;
        let (numer, denom) =
            if exponent < 0 { (mantissa.into(), power) } else { (power * mantissa, 1.into()) };
        let step = bigint::ratio(ctx, &numer, &denom)?;
        let first = bigint::mul_ratios(ctx, &self.lo.to_rational(), &step.recip())?;
        let first = bigint::div_floor(ctx, first.numer(), first.denom())?.0;
        let mut ticks = Vec::new();
        for i in 0..12 {
            let tick = Real::fraction(bigint::mul_ratios(ctx, &BigRational::from(&first + i), &step)?);
            let place = self.place_of(ctx, &tick)?;
            if (-1e-4..=1.0 + 1e-4).contains(&place) {
                ticks.push((place, trimmed(&tick.to_decimal(ctx, digits)?)));
            }
        }
        Ok(ticks)
    }
}

/// Approximations of two different numbers, with errors far below their distance.
fn told_apart(ctx: &Context, lo: &Real, hi: &Real) -> Result<(Dyadic, Dyadic)> {
    let mut unit = -64;
    loop {
        let (lo, hi) = (lo.floor_to(ctx, unit)?.0, hi.floor_to(ctx, unit)?.0);
        let width = &hi - &lo;
        if !width.is_zero() && width.magnitude() - unit > 24 {
            return Ok((lo.floor_to(width.magnitude() - 24), hi.ceil_to(width.magnitude() - 24)));
        }
        unit *= 2;
    }
}

/// The least of 1, 2 and 5 times a power of ten that divides a length into at most so many parts.
pub(super) fn round_step(length_log10: f64, parts: f64) -> (i64, i64) {
    let least = length_log10 - parts.log10();
    let mantissa = [1, 2, 5].into_iter().find(|&m| (m as f64).log10() >= least - least.floor() - 1e-6);
    mantissa.map_or((1, least.floor() as i64 + 1), |m| (m, least.floor() as i64))
}

/// A decimal without trailing zeros, with a true minus sign, and with its middle left out if it is long.
pub(super) fn trimmed(decimal: &str) -> String {
    let (mantissa, exponent) = decimal.split_at(decimal.find('e').unwrap_or(decimal.len()));
    let mantissa =
        if mantissa.contains('.') { mantissa.trim_end_matches('0').trim_end_matches('.') } else { mantissa };
    match mantissa.len() {
        ..=22 => format!("{mantissa}{exponent}"),
        len => format!("{}…{}{exponent}", &mantissa[..8], &mantissa[len - 6..]),
    }
    .replace('-', "−")
}

/// The vertical scale. A value v has the height v/2^`unit`, or sign(v)·log₂(1 + |v|/2^`unit`).
pub(super) struct Heights {
    unit: f64,
    is_logarithmic: bool,
    lo: f64,
    hi: f64,
}

impl Heights {
    /// A scale that shows every hump between roots. Beyond the outer roots the curve may leave the picture.
    pub fn fitting(samples: &[(f64, LogValue)]) -> Self {
        let peak = |run: &[(f64, LogValue)]| {
            run.iter().map(|sample| sample.1.log2).fold(f64::NEG_INFINITY, f64::max)
        };
        let runs: Vec<_> = samples.split(|sample| sample.1.sign == 0.0).collect();
        let inner = runs.get(1..runs.len() - 1).unwrap_or_default();
        // A hump under a pixel wide cannot be seen on any scale.
        let is_wide = |run: &[(f64, LogValue)]| run.len() > 1 && run[run.len() - 1].0 - run[0].0 > 1e-3;
        let mut features: Vec<f64> = inner.iter().filter(|run| is_wide(run)).map(|run| peak(run)).collect();
        if features.is_empty() {
            let mut sizes: Vec<f64> =
                samples.iter().map(|sample| sample.1.log2).filter(|size| size.is_finite()).collect();
            sort_by(&mut sizes, f64::total_cmp);
            features.push(sizes.get(sizes.len() * 3 / 5).copied().unwrap_or(0.0));
        }
        let least = features.iter().copied().fold(f64::INFINITY, f64::min);
        let most = features.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let is_logarithmic = most - least > LINEAR_BITS;
        let unit = if is_logarithmic { least - (most - least) / 8.0 } else { most };
        let mut scale = Self { unit, is_logarithmic, lo: 0.0, hi: 0.0 };
        let cap = 1.6 * scale.height(LogValue { sign: 1.0, log2: most });
        for sample in samples {
            let height = scale.height(sample.1).clamp(-cap, cap);
            (scale.lo, scale.hi) = (scale.lo.min(height), scale.hi.max(height));
        }
        let margin = 0.09 * (scale.hi - scale.lo).max(1e-3);
        Self { lo: scale.lo - margin, hi: scale.hi + margin, ..scale }
    }

    pub fn is_logarithmic(&self) -> bool {
        self.is_logarithmic
    }

    fn height(&self, value: LogValue) -> f64 {
        let size = value.log2 - self.unit;
        value.sign
            * if self.is_logarithmic {
                size.max(0.0) + (1.0 + (-size.abs()).exp2()).log2()
            } else {
                size.min(30.0).exp2()
            }
    }

    pub fn place_of(&self, value: LogValue) -> f64 {
        ((self.height(value) - self.lo) / (self.hi - self.lo)).clamp(-20.0, 20.0)
    }

    pub fn ticks(&self) -> Vec<(f64, String)> {
        let length = self.hi - self.lo;
        let tick = |mantissa: i64, exponent: i64| {
            let log2 = (mantissa.abs() as f64).log2() + exponent as f64 * LOG2_10;
            (self.place_of(LogValue { sign: mantissa.signum() as f64, log2 }), scientific(mantissa, exponent))
        };
        let mut ticks = vec![tick(0, 0)];
        for (sign, i) in [1, -1].into_iter().flat_map(|sign| (1..=8).map(move |i| (sign, i))) {
            ticks.push(if self.is_logarithmic {
                let decades = (length * LOG10_2 / 8.0).ceil();
                tick(sign, (self.unit * LOG10_2 + decades * i as f64).round() as i64)
            } else {
                let (mantissa, exponent) = round_step((length.log2() + self.unit) * LOG10_2, 8.0);
                tick(sign * i * mantissa, exponent)
            });
        }
        ticks.retain(|tick| (0.0..=1.0).contains(&tick.0));
        ticks
    }
}

/// A small integer times a power of ten.
pub(super) fn scientific(mantissa: i64, exponent: i64) -> String {
    let (mantissa, exponent) = if mantissa.abs() >= 10 {
        (mantissa as f64 / 10.0, exponent + 1)
    } else {
        (mantissa as f64, exponent)
    };
    match exponent {
        _ if mantissa.is_zero() => "0".to_owned(),
        -3..=5 => trimmed(&format!("{:.6}", mantissa * 10_f64.powi(exponent as i32))),
        _ => trimmed(&format!("{mantissa}e{exponent}")),
    }
}
