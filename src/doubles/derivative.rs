//! The derivatives of a polynomial, and their values with proved error bounds, by plain and by compensated
//! Horner evaluation. Both cost O(m) operations at degree m.
//!
//! For a polynomial q = Σ cᵢxⁱ, write q̃(x) = Σ (|cᵢ| + `FLOOR`)·|x|ⁱ. An operation errs by at most U times its
//! result, or by 2⁻¹⁰⁷⁵ if it underflows. Horner's rule multiplies an underflow in step i by xⁱ, so all
//! underflows together stay under 2⁻¹⁷⁰·q̃, which the slack of every bound covers. An overflow makes the bound
//! infinite or NaN, and then every comparison that would accept a sign is false.

use crate::float::{CompensatedHorner, U, pow2, two_product};
use crate::simd::{Block, Isa, Kernel, Lanes};

/// The highest degree that the filters take.
pub(super) const MAX_DEGREE: usize = 16;

/// Added to the modulus of each coefficient in an error bound, so that the bound covers underflow.
pub(super) const FLOOR: f64 = pow2(-900);

/// Entry [k][i] is the binomial coefficient C(k + i, k), which is exact.
static WEIGHTS: [[f64; MAX_DEGREE + 1]; MAX_DEGREE + 1] = {
    let mut weights = [[1.0; MAX_DEGREE + 1]; MAX_DEGREE + 1];
    let mut entry = 0;
    while entry < MAX_DEGREE * MAX_DEGREE {
        let (k, i) = (entry / MAX_DEGREE + 1, entry % MAX_DEGREE + 1);
        weights[k][i] = weights[k - 1][i] + weights[k][i - 1];
        entry += 1;
    }
    weights
};

/// A coefficient of one polynomial for all lanes, or of a polynomial for each.
pub(super) trait Coeff: Copy {
    fn lanes<V: Lanes>(&self) -> V;
}

impl Coeff for f64 {
    #[inline(always)]
    fn lanes<V: Lanes>(&self) -> V {
        V::splat(*self)
    }
}

impl Coeff for Block {
    #[inline(always)]
    fn lanes<V: Lanes>(&self) -> V {
        V::from_array(self.0)
    }
}

/// q = p⁽ᵏ⁾/k!, where k is `order`. Its coefficients are those of p from xᵏ up, times binomial weights. So q′ =
/// (k + 1)·r, where r = p⁽ᵏ⁺¹⁾/(k + 1)! is the `Derivative` whose degree is one less.
#[derive(Clone, Copy)]
pub(super) struct Derivative<'a, C> {
    coeffs: &'a [C],
    weights: &'static [f64],
    order: usize,
}

impl<'a, C: Coeff> Derivative<'a, C> {
    /// The derivative of p that has this degree.
    #[inline(always)]
    pub fn new(p: &'a [C], degree: usize) -> Self {
        let order = p.len() - 1 - degree;
        Self { coeffs: &p[order..][..degree + 1], weights: &WEIGHTS[order][..degree + 1], order }
    }

    #[inline(always)]
    pub fn degree(&self) -> usize {
        self.coeffs.len() - 1
    }

    /// A constant K with |q(b) − q(a)| ≤ K·(b − a)·max |r| on every interval [a, b]. The mean value theorem
    /// gives k + 1, and the extra 1 covers a few roundings in that product.
    #[inline(always)]
    pub fn variation_factor(&self) -> f64 {
        (self.order + 2) as f64
    }

    /// Coefficient i, rounded once.
    #[inline(always)]
    pub fn coeff<V: Lanes>(&self, i: usize) -> V {
        self.coeffs[i].lanes::<V>() * V::splat(self.weights[i])
    }

    /// q(x), and a bound on its error.
    ///
    /// At degree m a term is rounded at most m + 1 times, so the error is at most (m + 1)·U·q̃ to first order.
    /// One more U·q̃ covers the second order and the rounding of the bound itself. Rounding is monotone, so the
    /// computed q̃ overflows whenever the value does.
    #[inline(always)]
    pub fn value<V: Lanes>(&self, x: V) -> (V, V) {
        let (degree, floor, modulus) = (self.degree(), V::splat(FLOOR), x.abs());
        let mut value: V = self.coeff(degree);
        let mut size = value.abs() + floor;
        for i in (0..degree).rev() {
            let c: V = self.coeff(i);
            value = value.mul_add(x, c);
            size = size.mul_add(modulus, c.abs() + floor);
        }
        (value, size * V::splat((degree + 2) as f64 * U))
    }

    /// Estimates of q, q′ and q″/2 at x, for a degree of at least 2.
    #[inline(always)]
    pub fn taylor<V: Lanes>(&self, x: V) -> [V; 3] {
        let degree = self.degree();
        let mut second: V = self.coeff(degree);
        let inner = second.mul_add(x, self.coeff(degree - 1));
        let (mut value, mut slope) = (inner.mul_add(x, self.coeff(degree - 2)), second.mul_add(x, inner));
        for i in (0..degree - 2).rev() {
            second = second.mul_add(x, slope);
            slope = slope.mul_add(x, value);
            value = value.mul_add(x, self.coeff(i));
        }
        [value, slope, second]
    }
}

/// q at a point to about twice the precision of a double, with estimates of q′ and q″/2.
#[derive(Clone, Copy, Debug)]
pub(super) struct CompensatedValue {
    pub value: f64,
    /// A bound on the error of `value`; 0 if it is exact.
    pub error: f64,
    pub slope: f64,
    /// q″/2.
    pub second: f64,
}

impl CompensatedValue {
    pub fn is_root(&self) -> bool {
        self.value == 0.0 && self.error == 0.0
    }

    /// The sign, as ±1, of every number within `margin` of the true value, if that is certain.
    pub fn sign(&self, margin: f64) -> Option<f64> {
        (self.value.abs() > self.error + margin).then(|| self.value.signum())
    }

    /// An upper bound on |q(x)|, up to one rounding.
    pub fn size(&self) -> f64 {
        self.value.abs() + self.error
    }
}

impl Derivative<'_, f64> {
    pub fn evaluate(&self, isa: Isa, x: f64) -> CompensatedValue {
        if x == 0.0 {
            let coeff = |i| self.coeffs.get(i).map_or(0.0, |c| c * self.weights[i]);
            return CompensatedValue { value: self.coeffs[0], error: 0.0, slope: coeff(1), second: coeff(2) };
        }
        isa.run(Evaluate(self, x))
    }
}

/// Compensated Horner evaluation with a running error bound.
///
/// Each step has three rounding errors: of the weighted coefficient, the product and the sum. They are found
/// exactly, so q(x) is the plain Horner value plus E(x), where the coefficients of E are those errors. At
/// degree m a term of E(x) is rounded at most m + 3 times, and the corrected value once. The bound allows one
/// more U for each. The error of a product under `FLOOR` may itself underflow, so such a step never counts as
/// exact.
struct Evaluate<'a>(&'a Derivative<'a, f64>, f64);

impl Kernel for Evaluate<'_> {
    type Output = CompensatedValue;

    #[inline(always)]
    fn run<V: Lanes>(self) -> CompensatedValue {
        let Self(derivative, x) = self;
        let mut horner = CompensatedHorner::new(0.0, 0.0);
        let (mut second, mut size, mut exact) = (0.0_f64, 0.0_f64, true);
        for (&a, &weight) in derivative.coeffs.iter().zip(derivative.weights).rev() {
            second = second.mul_add(x, horner.slope);
            exact &= (horner.value == 0.0) | ((horner.value * x).abs() >= FLOOR);
            let (high, low) = two_product(a, weight);
            let [product_error, sum_error] = horner.step(x, high, Some(low));
            let lost = low.abs() + product_error.abs() + sum_error.abs();
            exact &= lost == 0.0;
            size = size.mul_add(x.abs(), lost + FLOOR);
        }
        let value = horner.corrected();
        let error =
            if exact { 0.0 } else { U * ((derivative.degree() + 4) as f64 * size + 2.0 * value.abs()) };
        CompensatedValue { value, error, slope: horner.slope, second }
    }
}
