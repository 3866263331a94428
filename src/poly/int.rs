//! Dense polynomials over Z, and their operations of linear cost.

use std::cell::OnceCell;
use std::ops::{Add, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::context::Context;
use crate::error::Result;
use crate::modular::{Field, Residues, trim};
use crate::sign::{sign_of, variations};
use crate::{bigint, float};

/// Ascending coefficients. The last is not zero, so the zero polynomial has none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct IntPoly {
    coeffs: Vec<BigInt>,
}

impl IntPoly {
    pub const ZERO: Self = Self { coeffs: Vec::new() };

    pub fn new(mut coeffs: Vec<BigInt>) -> Self {
        while coeffs.last().is_some_and(Zero::is_zero) {
            coeffs.pop();
        }
        Self { coeffs }
    }

    pub fn from_i64(coeffs: &[i64]) -> Self {
        coeffs.iter().map(|&c| BigInt::from(c)).collect()
    }

    /// [`Self::from_i64`] for any length.
    pub fn from_words(ctx: &Context, words: &[i64]) -> Result<Self> {
        let mut coeffs = Vec::with_capacity(words.len());
        ctx.in_stretches(words.len(), |range| {
            coeffs.extend(words[range].iter().map(|&c| bigint::from_wide(c.into())))
        })?;
        Ok(Self::new(coeffs))
    }

    pub fn constant(c: impl Into<BigInt>) -> Self {
        Self::new(vec![c.into()])
    }

    /// qx − p, for the fraction p/q.
    pub fn with_root(x: &BigRational) -> Self {
        Self::new(vec![-x.numer(), x.denom().clone()])
    }

    #[inline]
    pub fn coeffs(&self) -> &[BigInt] {
        &self.coeffs
    }

    pub fn into_coeffs(self) -> Vec<BigInt> {
        self.coeffs
    }

    /// The coefficient of x^`power`, zero past the degree.
    pub fn coeff(&self, power: usize) -> &BigInt {
        static ZERO: BigInt = BigInt::ZERO;
        self.coeffs.get(power).unwrap_or(&ZERO)
    }

    /// The leading coefficient; zero for zero.
    pub fn lead(&self) -> &BigInt {
        self.coeff(self.degree())
    }

    /// The nonzero terms as (power, coefficient), ascending.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, &BigInt)> + Clone {
        self.coeffs.iter().enumerate().filter(|(_, c)| !c.is_zero())
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.coeffs.is_empty()
    }

    /// The degree; 0 for every constant, zero included.
    #[inline]
    pub fn degree(&self) -> usize {
        self.coeffs.len().saturating_sub(1)
    }

    /// The multiplicity of the root 0; 0 for zero.
    #[inline]
    pub fn valuation(&self) -> usize {
        self.terms().next().map_or(0, |(power, _)| power)
    }

    /// The bit length of the largest coefficient.
    pub fn bits(&self) -> u64 {
        self.coeffs.iter().fold(0, |most, c| c.bits().max(most))
    }

    /// About how many bytes it holds.
    pub fn bytes(&self) -> f64 {
        self.coeffs.iter().map(|c| size_of::<BigInt>() as u64 + c.bits() / 8).sum::<u64>() as f64
    }

    /// A clone that answers to the context.
    pub fn copy(&self, ctx: &Context) -> Result<Self> {
        Self::gather(ctx, self.coeffs.iter().cloned())
    }

    /// A `collect` that answers to the context, for coefficients that each take one pass to make.
    #[inline]
    pub fn gather(ctx: &Context, ascending: impl ExactSizeIterator<Item = BigInt>) -> Result<Self> {
        let mut coeffs = Vec::with_capacity(ascending.len());
        for c in ascending {
            ctx.pass_over(c.bits())?;
            coeffs.push(c);
        }
        Ok(Self::new(coeffs))
    }

    /// The sign at +∞ or at −∞.
    pub fn sign_at_infinity(&self, positive: bool) -> i8 {
        sign_of(self.lead()) * if positive || self.degree().is_multiple_of(2) { 1 } else { -1 }
    }

    /// An e such that every root has a modulus under 2^e (Fujiwara, 1916).
    ///
    /// If |x| ≥ 2·|aᵢ/aₙ|^(1/(n−i)) for every i < n, the lower terms sum to less than the leading one; and
    /// |aᵢ/aₙ| < 2^(bits(aᵢ) − bits(aₙ) + 1).
    pub fn root_bound(&self) -> i64 {
        let lead_bits = self.lead().bits() as i64;
        let ceil_ratio = |(power, c): (usize, &BigInt)| {
            -(lead_bits - 1 - c.bits() as i64).div_euclid((self.degree() - power) as i64)
        };
        1 + self.terms().rev().skip(1).map(ceil_ratio).max().unwrap_or(0)
    }

    /// The sign changes among the coefficients: Descartes' bound on the positive roots.
    pub fn variations(&self) -> usize {
        variations(self.coeffs.iter().map(sign_of))
    }

    pub fn derivative(&self, ctx: &Context) -> Result<Self> {
        let term = |(power, c): (usize, &BigInt)| match bigint::word(c) {
            Some(c) => bigint::from_wide(i128::from(c) * power as i128),
            None => c * power,
        };
        Self::gather(ctx, self.coeffs.iter().enumerate().skip(1).map(term))
    }

    /// The derivative, which is made only if `cell` is empty.
    pub fn derivative_in<'a>(&self, ctx: &Context, cell: &'a OnceCell<Self>) -> Result<&'a Self> {
        cell.get().map_or_else(|| self.derivative(ctx).map(|made| cell.get_or_init(|| made)), Ok)
    }

    /// P(−x).
    pub fn reflected(&self, ctx: &Context) -> Result<Self> {
        let term = |(power, c): (usize, &BigInt)| if power % 2 == 1 { -c } else { c.clone() };
        Self::gather(ctx, self.coeffs.iter().enumerate().map(term))
    }

    /// xⁿ·P(1/x).
    pub fn reversed(&self, ctx: &Context) -> Result<Self> {
        Self::gather(ctx, self.coeffs.iter().rev().cloned())
    }

    /// The greatest d such that this is x^`valuation` times a polynomial in xᵈ; 0 if that is a constant.
    pub fn stride_above(&self, valuation: usize) -> usize {
        let mut stride = 0;
        for (power, _) in self.terms() {
            stride = (power - valuation).gcd(&stride);
            if stride == 1 {
                break;
            }
        }
        stride
    }

    /// The polynomial Q with self = x^`valuation`·Q(x^`stride`), which must exist.
    pub fn deflated(&self, ctx: &Context, valuation: usize, stride: usize) -> Result<Self> {
        Self::gather(ctx, self.coeffs.iter().skip(valuation).step_by(stride).cloned())
    }

    /// x^`valuation`·P(x^`stride`).
    pub fn inflated(self, ctx: &Context, valuation: usize, stride: usize) -> Result<Self> {
        if (valuation, stride) == (0, 1) {
            return Ok(self);
        }
        let mut coeffs = ctx.filled(BigInt::ZERO, valuation + self.degree() * stride + 1)?;
        for (power, c) in self.coeffs.into_iter().enumerate() {
            coeffs[valuation + power * stride] = c;
        }
        Ok(Self::new(coeffs))
    }

    /// The image modulo a word-size number.
    pub fn modulo(&self, ctx: &Context, field: Field) -> Result<Residues> {
        field.residues(ctx, &self.coeffs).map(trim)
    }

    /// The monic image modulo a prime, unless the prime divides the leading coefficient.
    pub fn monic_modulo(&self, ctx: &Context, field: Field) -> Result<Option<Residues>> {
        let image = self.modulo(ctx, field)?;
        Ok((image.len() > self.degree()).then(|| field.monic(image)))
    }

    /// A number b such that the sizes of all the coefficients of `polys` sum to under 2ᵇ.
    pub fn sum_bits(polys: &[Self]) -> f64 {
        let terms = polys.iter().map(|poly| poly.terms().count()).sum();
        polys.iter().map(Self::bits).max().unwrap_or(0) as f64 + float::ceil_log2(terms) as f64
    }

    /// A number b with ‖P‖₂² < 2ᵇ.
    pub fn squared_norm_bits(&self) -> u64 {
        // Each coefficient is bounded by its leading bits, rounded up, in units of 2^shift.
        let shift = self.bits().saturating_sub(40);
        let bound = |c: &BigInt| {
            let (leading, len) = float::leading_bits(c);
            let kept = (len as u64).saturating_sub(shift) as u32;
            leading.checked_shr(128 - kept).unwrap_or(0) + u128::from(shift > 0)
        };
        let sum: u128 = self.terms().map(|(_, c)| bound(c).pow(2)).sum();
        u64::from(u128::BITS - sum.leading_zeros()) + 2 * shift
    }

    /// The sum, in the storage of the terms.
    pub fn plus(self, other: Self) -> Self {
        let (mut long, short) =
            if self.degree() < other.degree() || self.is_zero() { (other, self) } else { (self, other) };
        for (sum, term) in long.coeffs.iter_mut().zip(short.coeffs) {
            *sum = match bigint::word(sum).zip(bigint::word(&term)) {
                Some((a, b)) => bigint::from_wide(i128::from(a) + i128::from(b)),
                None => std::mem::take(sum) + term,
            };
        }
        Self::new(long.coeffs)
    }

    /// The difference, in the storage of the terms.
    pub fn minus(self, other: Self) -> Self {
        self.plus(-other)
    }

    /// The polynomial with `change` applied to each nonzero coefficient.
    pub fn try_map(&self, ctx: &Context, mut change: impl FnMut(&BigInt) -> Result<BigInt>) -> Result<Self> {
        let mut coeffs = ctx.filled(BigInt::ZERO, self.coeffs.len())?;
        for (power, c) in self.terms() {
            ctx.check()?;
            coeffs[power] = change(c)?;
        }
        Ok(Self::new(coeffs))
    }

    pub fn scaled(&self, ctx: &Context, factor: &BigInt) -> Result<Self> {
        let bytes = |c: &BigInt| if c.is_zero() { 0 } else { (c.bits() + factor.bits()) / 8 };
        let bytes = self.coeffs.iter().map(bytes).sum::<u64>() as usize + size_of_val(&self.coeffs[..]);
        ctx.reserve("a multiple of a polynomial", bytes as f64)?;
        if factor.is_one() {
            return self.copy(ctx);
        }
        let (word, mut coeffs) = (bigint::word(factor), Vec::with_capacity(self.coeffs.len()));
        for c in &self.coeffs {
            ctx.tick()?;
            coeffs.push(match bigint::word(c).zip(word) {
                Some((a, b)) => bigint::from_wide(i128::from(a) * i128::from(b)),
                None if c.is_zero() => BigInt::ZERO,
                None => bigint::mul(ctx, c, factor)?,
            });
        }
        Ok(Self::new(coeffs))
    }

    /// The sum or the difference, in one pass.
    pub fn sum(&self, ctx: &Context, other: &Self, subtracts: bool) -> Result<Self> {
        let sign = if subtracts { -1 } else { 1 };
        let term = |power| {
            let (a, b) = (self.coeff(power), other.coeff(power));
            match bigint::word(a).zip(bigint::word(b)) {
                Some((a, b)) => bigint::from_wide(i128::from(a) + i128::from(sign * b)),
                None if subtracts => a - b,
                None => a + b,
            }
        };
        Self::gather(ctx, (0..self.coeffs.len().max(other.coeffs.len())).map(term))
    }

    fn zip_with(&self, other: &Self, op: impl Fn(&BigInt, &BigInt) -> BigInt) -> Self {
        (0..self.coeffs.len().max(other.coeffs.len())).map(|i| op(self.coeff(i), other.coeff(i))).collect()
    }
}

impl FromIterator<BigInt> for IntPoly {
    fn from_iter<I: IntoIterator<Item = BigInt>>(coeffs: I) -> Self {
        Self::new(coeffs.into_iter().collect())
    }
}

impl Add for &IntPoly {
    type Output = IntPoly;
    fn add(self, other: Self) -> IntPoly {
        self.zip_with(other, |a, b| a + b)
    }
}

impl Sub for &IntPoly {
    type Output = IntPoly;
    fn sub(self, other: Self) -> IntPoly {
        self.zip_with(other, |a, b| a - b)
    }
}

impl Neg for IntPoly {
    type Output = Self;
    fn neg(self) -> Self {
        self.coeffs.into_iter().map(Neg::neg).collect()
    }
}
