//! A polynomial in pairs of doubles, scaled so that nothing that matters underflows.

use crate::complex::number::{IM, RE};
use crate::float::{self, pow2, pow2_or_zero};

/// Points from 2^−RANGE to 2^RANGE in size are evaluated.
pub(super) const RANGE: i64 = 120;

/// The first and last coefficients are at most this many bits under the largest.
const MOST_DEPTH: f64 = 780.0;

/// Roots times 2 to at most this power are normal doubles, and so is every part that a proof can round.
const MOST_SCALE: i64 = 700;

/// A part of a coefficient, as [`float::split_in_two`] gives it.
pub(super) type Split = ([f64; 2], i64);

#[inline]
pub(super) fn split_f64(x: f64) -> Split {
    let (mantissa, exponent) = float::decode(x);
    let bits = 64 - i64::from(mantissa.unsigned_abs().leading_zeros());
    ([mantissa as f64 * pow2(-bits), 0.0], exponent + bits)
}

/// The coefficient `high` + `low`, each a real and an imaginary part.
#[derive(Clone, Copy, Default)]
pub(super) struct Term {
    pub high: [f64; 2],
    pub low: [f64; 2],
    /// The sum of the sizes of `high`'s parts.
    pub size: f64,
}

/// A multiple of P(2^`scale`·x), with coefficients under 2 in size. Each is within 2U² of its size, or 2⁻¹⁰²¹, of the
/// true one. The first and last are over 2⁻⁷⁹⁰.
///
/// So at any z, the sum S of the terms' sizes is over 2⁻⁷⁹⁰·max(1, |z|ⁿ). An underflow at any step of Horner's rule
/// changes the value by under 2⁻²³⁰·S, which the slack in each error bound covers.
#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    pub ascending: &'a [Term],
    pub scale: i64,
    /// For each part, whether a change of its sign takes roots to roots.
    pub symmetric: [bool; 2],
}

impl<'a> Terms<'a> {
    /// Fills `terms`, and `logs` with rough logarithms of their sizes. The first and last coefficients are not zero.
    /// `None` if doubles lack the range.
    #[inline]
    pub fn new(coeff: impl Fn(usize) -> [Split; 2], terms: &'a mut [Term], logs: &mut [f64]) -> Option<Self> {
        let n = terms.len() - 1;
        let (mut is_real, mut is_even) = (true, true);
        for (power, log) in logs.iter_mut().enumerate() {
            let parts = coeff(power);
            let log_of = |([high, _], bits): Split| match high.abs() {
                0.0 => f64::NEG_INFINITY,
                high => bits as f64 + 2.0 * (high - 1.0),
            };
            *log = log_of(parts[RE]).max(log_of(parts[IM]));
            is_real &= parts[IM].0[0] == 0.0;
            is_even &= power % 2 == 0 || parts[RE].0[0] == 0.0;
        }
        let slope = (logs[0] - logs[n]) / n as f64;
        let scale = (slope + 0.5f64.copysign(slope)) as i64;
        let mut top = f64::NEG_INFINITY;
        for (power, log) in logs.iter_mut().enumerate() {
            *log += scale as f64 * power as f64;
            top = top.max(*log);
        }
        if scale.abs() > MOST_SCALE || top - logs[0].min(logs[n]) > MOST_DEPTH {
            return None;
        }
        for (power, term) in terms.iter_mut().enumerate() {
            let shift = scale * power as i64 - top as i64 - 2;
            let [re, im] = coeff(power).map(|([high, low], bits)| {
                let factor = pow2_or_zero((bits + shift).min(0));
                [high * factor, low * factor]
            });
            *term = Term { high: [re[0], im[0]], low: [re[1], im[1]], size: re[0].abs() + im[0].abs() };
        }
        Some(Self { ascending: terms, scale, symmetric: [is_real && is_even, is_real] })
    }

    #[inline(always)]
    pub fn degree(&self) -> usize {
        self.ascending.len() - 1
    }

    /// The terms that matter to a guess where log₂|z| is from `least` to `most`, and the lowest power among them.
    pub fn significant(&self, least: f64, most: f64) -> (usize, &'a [Term]) {
        let n = self.degree();
        let count = |end: &Term, decay: f64| {
            if decay > 0.0 {
                (((56 - float::exponent(end.size)) as f64 / decay) as usize).clamp(1, n)
            } else {
                n
            }
        };
        let lowest = n - count(&self.ascending[n], least);
        (lowest, &self.ascending[lowest..=count(&self.ascending[0], -most)])
    }

    /// Moves a point onto an axis of symmetry if it is within 2⁻²⁶ of its size from it. A root there is likely.
    #[inline(always)]
    pub fn snap(&self, z: &mut [f64; 2], part: usize) {
        if self.symmetric[part] && z[part].abs() < pow2(-26) * z[1 - part].abs() {
            z[part] = 0.0;
        }
    }
}
