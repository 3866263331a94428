//! Sums, products, powers and roots of exact numbers. Fractions fold at once, and any other result is lazy.
//!
//! A divisor's or a radicand's sign is settled here, so that no later call meets a domain error.

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::lazy::{Kind, Node};
use super::number::{Real, Repr};
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::float;

/// Up to this index the root of a fraction is made as a root of its binomial, which finds perfect powers.
const MAX_BINOMIAL_DEGREE: u64 = 1024;

/// From this exponent on, the size of a power is worth evaluating its base for.
const LARGE_EXPONENT: u64 = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Add,
    Sub,
    Mul,
    Div,
}

impl Real {
    /// The sum.
    pub fn add(&self, ctx: &Context, other: &Self) -> Result<Self> {
        ctx.call(|| Operation::Add.lazily(ctx, self, other))
    }

    /// The difference.
    pub fn sub(&self, ctx: &Context, other: &Self) -> Result<Self> {
        ctx.call(|| Operation::Sub.lazily(ctx, self, other))
    }

    /// The product.
    pub fn mul(&self, ctx: &Context, other: &Self) -> Result<Self> {
        ctx.call(|| Operation::Mul.lazily(ctx, self, other))
    }

    /// The quotient. Division by zero is [`Error::Domain`], however the zero was made.
    pub fn div(&self, ctx: &Context, other: &Self) -> Result<Self> {
        ctx.call(|| match other.sign(ctx)? {
            0 => Err(Error::domain("division by zero")),
            _ => Operation::Div.lazily(ctx, self, other),
        })
    }

    /// The negative.
    pub fn neg(&self, ctx: &Context) -> Result<Self> {
        ctx.call(|| match &self.0 {
            Repr::Rational(x) => Ok(Real::fraction(-x)),
            _ => Operation::Sub.lazily(ctx, &0.into(), self),
        })
    }

    /// The absolute value.
    pub fn abs(&self, ctx: &Context) -> Result<Self> {
        ctx.call(|| if self.sign(ctx)? < 0 { self.neg(ctx) } else { Ok(self.clone()) })
    }

    /// An integer power, where 0⁰ is 1. A negative power of zero is [`Error::Domain`].
    pub fn pow(&self, ctx: &Context, exponent: i64) -> Result<Self> {
        let raised = |base: &Self| match (exponent.unsigned_abs(), &base.0) {
            (0, _) => Ok(1.into()),
            (1, _) => Ok(base.clone()),
            (exponent, Repr::Rational(x)) => bigint::pow_ratio(ctx, x, exponent).map(Real::fraction),
            (exponent, _) => {
                base.reserve_power(ctx, exponent)?;
                Node::number(ctx, Kind::Power(exponent), [base])
            }
        };
        ctx.call(|| if exponent < 0 { raised(&Self::from(1).div(ctx, self)?) } else { raised(self) })
    }

    /// Refuses a power too large or too small to be written out, as that of a fraction is refused.
    fn reserve_power(&self, ctx: &Context, exponent: u64) -> Result<()> {
        if exponent < LARGE_EXPONENT || self.sign(ctx)? == 0 {
            return Ok(());
        }
        // The logarithm's error must not count against a number near 1.
        let log = self.relative_bounds(ctx, 64)?.lo.log2().abs() - float::pow2(-38);
        ctx.reserve_number("a power", log * exponent as f64)
    }

    /// The non-negative square root. That of a negative number is [`Error::Domain`].
    pub fn sqrt(&self, ctx: &Context) -> Result<Self> {
        self.nth_root(ctx, 2)
    }

    /// The real `n`-th root, which has the number's sign. An even root of a negative number is
    /// [`Error::Domain`].
    pub fn nth_root(&self, ctx: &Context, n: u64) -> Result<Self> {
        ctx.call(|| match (n, self.sign(ctx)?) {
            (0, _) => Err(Error::argument("there is no 0th root: n must be at least 1")),
            (1, _) | (_, 0) => Ok(self.clone()),
            (_, 1) => self.positive_root(ctx, n),
            _ if n.is_multiple_of(2) => Err(even_root()),
            _ => self.neg(ctx)?.positive_root(ctx, n)?.neg(ctx),
        })
    }

    fn positive_root(&self, ctx: &Context, n: u64) -> Result<Self> {
        match &self.0 {
            Repr::Rational(x) if x.is_one() || n <= MAX_BINOMIAL_DEGREE.min(ctx.limits().degree as u64) => {
                self.explicit_root(ctx, n)
            }
            _ => Node::number(ctx, Kind::Radical(n), [self]),
        }
    }

    /// The power p/q in lowest terms. The q-th root comes first, since a fraction's p-th power may be vast.
    pub(crate) fn pow_ratio(&self, ctx: &Context, exponent: &BigRational) -> Result<Self> {
        let (p, q) = (exponent.numer(), exponent.denom());
        if q.is_even() && self.sign(ctx)? < 0 {
            return Err(even_root());
        }
        match (p.to_i64(), q.to_u64()) {
            (Some(p), Some(1)) => return self.pow(ctx, p),
            (Some(p), Some(q)) => return self.nth_root(ctx, q)?.pow(ctx, p),
            _ => {}
        }
        match self.to_rational(ctx)? {
            // Powers of 0 and ±1 depend only on the exponent's sign and parity.
            Some(x) if x.is_integer() && x.numer().bits() <= 1 => Self::fraction(x)
                .pow(ctx, if p.is_even() { 2 } else { 1 } * if p.is_negative() { -1 } else { 1 }),
            _ => Err(Error::Limit("the exponent is past the limit of 64 bits".into())),
        }
    }
}

fn even_root() -> Error {
    Error::domain("an even root of a negative number is not real")
}

impl Operation {
    /// The result. A divisor is not zero.
    pub(super) fn lazily(self, ctx: &Context, a: &Real, b: &Real) -> Result<Real> {
        match (self, &a.0, &b.0) {
            (_, Repr::Rational(x), Repr::Rational(y)) => {
                let _held = ctx.hold("an operation on numbers", a.own_bytes() + b.own_bytes())?;
                self.on_fractions(ctx, x, y).map(Real::fraction)
            }
            _ if let Some(result) = self.trivial_result(a, b) => Ok(result.clone()),
            (Self::Add | Self::Mul, Repr::Rational(_), _) => self.lazily(ctx, b, a),
            _ if a.is_copy_of(b) => match self {
                Self::Add => Self::Mul.lazily(ctx, a, &2.into()),
                Self::Sub => Ok(0.into()),
                Self::Mul => a.pow(ctx, 2),
                Self::Div => Ok(1.into()),
            },
            _ => Node::number(ctx, Kind::Apply(self), [a, b]),
        }
    }

    /// The operand that is also the result, because one of them is 0 or 1.
    pub(super) fn trivial_result<'a>(self, a: &'a Real, b: &'a Real) -> Option<&'a Real> {
        let is = |x: &Real, test: fn(&BigRational) -> bool| matches!(&x.0, Repr::Rational(x) if test(x));
        match self {
            Self::Add | Self::Sub if is(b, Zero::is_zero) => Some(a),
            Self::Add if is(a, Zero::is_zero) => Some(b),
            Self::Mul | Self::Div if is(b, One::is_one) || is(a, Zero::is_zero) => Some(a),
            Self::Mul if is(a, One::is_one) || is(b, Zero::is_zero) => Some(b),
            _ => None,
        }
    }

    pub(super) fn on_fractions(self, ctx: &Context, a: &BigRational, b: &BigRational) -> Result<BigRational> {
        match self {
            Self::Add => bigint::add_ratios(ctx, a, b),
            Self::Sub => bigint::add_ratios(ctx, a, &-b),
            Self::Mul => bigint::mul_ratios(ctx, a, b),
            Self::Div => bigint::mul_ratios(ctx, a, &b.recip()),
        }
    }
}
