//! Complex numbers in two doubles a part.
//!
//! `high` is what plain doubles give, and `low` collects its errors. Measure each number against a majorant: the same
//! expression in the sizes of its inputs. If the operands' low parts come to at most λU of theirs, an operation errs by
//! under 16(λ + 4)·U² of the result's, and the result's λ is at most 8 more. In a product that needs one λ ≤ 2.

use crate::complex::double::certify::sum_of_products;
use crate::complex::number::{Complex, minus};
use crate::float::{two_product, two_sum};
use crate::simd::Lanes;

/// One number in memory: its high parts, then its low ones.
pub(super) type Stored = [[f64; 2]; 2];

#[derive(Clone, Copy)]
pub(super) struct Pair<V> {
    pub high: Complex<V>,
    pub low: Complex<V>,
}

impl<V: Lanes> Pair<V> {
    #[inline(always)]
    pub fn splat([high, low]: Stored) -> Self {
        Self { high: Complex::splat(high), low: Complex::splat(low) }
    }

    /// The number in the first lane.
    #[inline(always)]
    pub fn first(self) -> Stored {
        let (high, low) = (self.high.to_octet(), self.low.to_octet());
        [[high[0][0], high[1][0]], [low[0][0], low[1][0]]]
    }

    #[inline(always)]
    pub fn conj(self) -> Self {
        Self { high: self.high.conj(), low: self.low.conj() }
    }

    #[inline(always)]
    pub fn negated(self) -> Self {
        let nought = Complex::splat([-0.0; 2]);
        Self { high: nought.minus(self.high), low: nought.minus(self.low) }
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let (re, im) = (two_sum(self.high.re, other.high.re), two_sum(self.high.im, other.high.im));
        Self {
            high: Complex { re: re.0, im: im.0 },
            low: Complex { re: re.1, im: im.1 }.plus(self.low.plus(other.low)),
        }
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        let (a, b) = (self.high, other.high);
        let (re, im) =
            (sum_of_products(a.re, b.re, minus(a.im), b.im), sum_of_products(a.re, b.im, a.im, b.re));
        let low = self.low.mul_add(b, a.mul_add(other.low, Complex { re: re.1, im: im.1 }));
        Self { high: Complex { re: re.0, im: im.0 }, low }
    }

    #[inline(always)]
    pub fn scaled(self, factor: V) -> Self {
        let (re, im) = (two_product(self.high.re, factor), two_product(self.high.im, factor));
        let low = Complex { re: self.low.re.mul_add(factor, re.1), im: self.low.im.mul_add(factor, im.1) };
        Self { high: Complex { re: re.0, im: im.0 }, low }
    }

    /// The same number, with λ ≤ 1.
    #[inline(always)]
    pub fn normalized(self) -> Self {
        let (re, im) = (two_sum(self.high.re, self.low.re), two_sum(self.high.im, self.low.im));
        Self { high: Complex { re: re.0, im: im.0 }, low: Complex { re: re.1, im: im.1 } }
    }
}
