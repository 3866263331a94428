//! Error-free transformations, and the step of compensated Horner evaluation (Graillat, Langlois and Louvet,
//! 2005), for one double or a vector of them.
//!
//! Horner's rule runs in doubles, and the rounding errors of each step are found exactly. They are the
//! coefficients of a second polynomial, whose value corrects the first. The result is about as accurate as if
//! the precision were doubled, at 12 operations a coefficient. Each caller proves its own error bound.

use std::ops::{Add, Mul, Sub};

use crate::simd::Lanes;

/// A double or a vector of doubles, with a fused multiply-add.
pub(crate) trait Fma: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    /// self·a + b, rounded once.
    fn fma(self, a: Self, b: Self) -> Self;
    fn negated(self) -> Self;
}

impl Fma for f64 {
    #[inline(always)]
    fn fma(self, a: Self, b: Self) -> Self {
        self.mul_add(a, b)
    }
    #[inline(always)]
    fn negated(self) -> Self {
        -self
    }
}

impl<V: Lanes> Fma for V {
    #[inline(always)]
    fn fma(self, a: Self, b: Self) -> Self {
        self.mul_add(a, b)
    }
    #[inline(always)]
    fn negated(self) -> Self {
        V::splat(0.0) - self
    }
}

/// The rounded sum and its error, which add up to a + b exactly (Knuth).
#[inline(always)]
pub(crate) fn two_sum<T: Fma>(a: T, b: T) -> (T, T) {
    let sum = a + b;
    let b_part = sum - a;
    (sum, (a - (sum - b_part)) + (b - b_part))
}

/// The rounded product and its error, which add up to a·b exactly unless the error underflows.
#[inline(always)]
pub(crate) fn two_product<T: Fma>(a: T, b: T) -> (T, T) {
    let product = a * b;
    (product, a.fma(b, product.negated()))
}

/// The state of an evaluation at x, after the coefficients from the leading one down to some power.
#[derive(Clone, Copy)]
pub(crate) struct CompensatedHorner<T> {
    /// What plain Horner's rule gives.
    pub value: T,
    /// The polynomial of the errors at x. But for its own roundings, `value` + `correction` is exact.
    pub correction: T,
    /// The derivative at x, not compensated.
    pub slope: T,
}

impl<T: Fma> CompensatedHorner<T> {
    /// Starts from an exact leading coefficient, which may be 0.
    #[inline(always)]
    pub fn new(lead: T, zero: T) -> Self {
        Self { value: lead, correction: zero, slope: zero }
    }

    /// Takes in the next coefficient, `high` + `low`. Returns the errors of the product and of the sum.
    ///
    /// Those two and `low` are each rounded at most twice as they are added up, or once if there is no `low`.
    /// `correction` and `slope` are then rounded once each, and `value` twice.
    #[inline(always)]
    pub fn step(&mut self, x: T, high: T, low: Option<T>) -> [T; 2] {
        let (product, product_error) = two_product(self.value, x);
        let (sum, sum_error) = two_sum(product, high);
        let rest = if let Some(low) = low { sum_error + low } else { sum_error };
        self.slope = self.slope.fma(x, self.value);
        self.correction = self.correction.fma(x, product_error + rest);
        self.value = sum;
        [product_error, sum_error]
    }

    /// The corrected value, rounded once.
    #[inline(always)]
    pub fn corrected(&self) -> T {
        self.value + self.correction
    }
}
