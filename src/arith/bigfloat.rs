//! Nonnegative floating-point numbers of any precision. A product computes only its upper digits (a short
//! product).

use num_bigint::{BigInt, Sign};

use super::dyadic::Dyadic;
use crate::bigint::radix52::stack::{Number, Stack};
use crate::bigint::radix52::{self, Sum};
use crate::context::Context;
use crate::error::Result;

const DIGIT: i64 = radix52::BITS as i64;

/// The number Σ `digits[k]`·R^(`exponent` + k), in radix R = 2⁵², without leading zeros.
#[derive(Clone, Default)]
pub(crate) struct BigFloat {
    pub digits: Vec<u64>,
    pub exponent: i64,
}

/// With `len` digits, each operation errs by under (len + 1)·R^(3 − len) of its result. For a product's `len` digits
/// begin with at most one zero, so it is at least R^(len − 2) units, and [`Sum::add_product_at`] errs by under
/// (len + 1)·R units.
impl BigFloat {
    pub fn new(x: &Dyadic, len: usize) -> Self {
        let exponent = x.exponent().div_euclid(DIGIT).max(x.magnitude().div_euclid(DIGIT) + 1 - len as i64);
        let mut digits = Vec::new();
        radix52::append(&mut digits, &x.floor_units(DIGIT * exponent));
        Self { digits, exponent }
    }

    /// Sets it to |n|.
    pub fn set_integer(&mut self, n: &BigInt, len: usize) {
        let skipped = radix52::len_for(n.bits()).saturating_sub(len);
        self.digits.clear();
        radix52::append_from(&mut self.digits, n, skipped);
        self.exponent = skipped as i64;
    }

    /// The number is under R to this power.
    pub fn top(&self) -> i64 {
        self.exponent + self.digits.len() as i64
    }

    pub fn set_product(
        &mut self,
        ctx: &Context,
        a: &Self,
        b: &Self,
        len: usize,
        sum: &mut Sum,
    ) -> Result<()> {
        let whole = a.digits.len() + b.digits.len();
        let dropped = whole.saturating_sub(len);
        let digits =
            sum.reset(whole - dropped).add_product_at(ctx, -(dropped as i64), &a.digits, &b.digits)?.digits();
        self.digits.clear();
        self.digits.extend_from_slice(radix52::significant(digits));
        self.exponent = a.exponent + b.exponent + dropped as i64;
        Ok(())
    }

    /// For an exponent of 1 or more.
    pub fn set_power(
        &mut self,
        ctx: &Context,
        base: &Self,
        exponent: usize,
        len: usize,
        sum: &mut Sum,
    ) -> Result<()> {
        self.digits.clone_from(&base.digits);
        self.exponent = base.exponent;
        let mut square = Self::default();
        for bit in (0..exponent.ilog2()).rev() {
            square.set_product(ctx, self, self, len, sum)?;
            if exponent >> bit & 1 == 1 {
                self.set_product(ctx, &square, base, len, sum)?;
            } else {
                std::mem::swap(self, &mut square);
            }
        }
        Ok(())
    }
}

impl Stack {
    /// Pushes |x|, cut to `len` digits.
    #[inline]
    pub(crate) fn push_dyadic(&mut self, x: &Dyadic, len: usize) -> Number {
        let exponent = x.exponent().div_euclid(DIGIT).max(x.magnitude().div_euclid(DIGIT) + 1 - len as i64);
        self.push_integer(&x.floor_units(DIGIT * exponent), exponent)
    }

    /// ±`number`, cut toward zero by less than 2^`unit`.
    #[inline]
    pub(crate) fn to_dyadic(&self, number: Number, negative: bool, unit: i64) -> Dyadic {
        let spare = ((unit.div_euclid(DIGIT) - number.exponent).max(0) as usize).min(number.len);
        let (sign, digits) = (if negative { Sign::Minus } else { Sign::Plus }, &self.digits(number)[spare..]);
        let mantissa = radix52::to_integer(sign, digits, &mut Vec::with_capacity(2 * digits.len() + 13));
        Dyadic::new(mantissa, DIGIT * (number.exponent + spare as i64))
    }
}
