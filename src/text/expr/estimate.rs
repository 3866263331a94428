//! The size of an expression's value, found before anything is expanded.
//!
//! The estimate only refuses early. Each step of the expansion answers to the limits again.

use std::f64::consts::{LOG2_10, LOG2_E};

use super::expression::{Expression, Op};
use super::numeral::Numeral;
use crate::context::Context;
use crate::error::Result;

#[derive(Clone, Copy)]
struct SizeEstimate {
    degree: f64,
    terms: f64,
    /// log₂ of the sum of the numerators' absolute values.
    height: f64,
    /// log₂ of the largest denominator.
    depth: f64,
    /// The bits of all the coefficients.
    total: f64,
    /// About the value of a constant, for when it is an exponent. NaN if it is not known.
    value: f64,
}

impl SizeEstimate {
    const UNKNOWN: Self =
        Self { degree: 0.0, terms: 1.0, height: 0.0, depth: 0.0, total: 0.0, value: f64::NAN };

    fn number(value: f64, height: f64, depth: f64) -> Self {
        Self { height, depth, total: height + depth, value, ..Self::UNKNOWN }
    }

    fn numeral(numeral: Numeral, as_double: bool) -> Self {
        const LEADING_DIGITS: usize = 15;
        let number = numeral.significant();
        let mantissa = number.digits().take(LEADING_DIGITS).fold(0.0, |m, b| m * 10.0 + f64::from(b - b'0'));
        let (cut, power) = (number.len.saturating_sub(LEADING_DIGITS) as f64, number.power);
        let value = mantissa * 10_f64.powf(cut + power as f64);
        let height = mantissa.max(1.0).log2() + (cut + power.max(0) as f64) * LOG2_10;
        let cap = if as_double { 1074.0 } else { f64::INFINITY };
        Self::number(value, height.min(cap), (-power.min(0) as f64 * LOG2_10).min(cap))
    }

    fn add(self, other: Self) -> Self {
        let (high, low) = (self.height.max(other.height), self.height.min(other.height));
        let lost_in_rounding = self.value * other.value < 0.0 && self.value.abs() > 1e15;
        Self {
            degree: self.degree.max(other.degree),
            terms: self.terms + other.terms,
            height: high + (low - high).exp2().ln_1p() * LOG2_E,
            depth: self.depth.max(other.depth),
            total: self.total + other.total,
            value: if lost_in_rounding { f64::NAN } else { self.value + other.value },
        }
    }

    fn mul(self, other: Self) -> Self {
        Self {
            degree: self.degree + other.degree,
            terms: self.terms * other.terms,
            height: self.height + other.height,
            depth: self.depth + other.depth,
            total: self.total * other.terms + other.total * self.terms,
            value: self.value * other.value,
        }
    }

    fn recip(self) -> Self {
        Self { height: self.depth, depth: self.height, value: self.value.recip(), ..self }
    }

    fn pow(self, exponent: f64) -> Self {
        if exponent.is_nan() {
            return Self { value: f64::NAN, ..self };
        }
        let (base, times) = (if exponent < 0.0 { self.recip() } else { self }, exponent.abs().min(1e100));
        Self {
            degree: base.degree * times,
            terms: monomials(base.terms - 1.0, times),
            height: base.height * times,
            depth: base.depth * times,
            total: f64::INFINITY,
            value: self.value.powf(exponent),
        }
    }

    fn factorial(self) -> Self {
        let n = if self.value > 1.0 { self.value.min(1e100) } else { 1.0 };
        let product = (2..=n.min(171.0) as u32).map(f64::from).product();
        Self::number(
            if self.value.is_nan() { f64::NAN } else { product },
            (n * (n.log2() - LOG2_E)).max(0.0),
            0.0,
        )
    }
}

/// The monomials of degree at most `degree` in `letters` letters, C(degree + letters, letters).
fn monomials(letters: f64, degree: f64) -> f64 {
    let (few, many) = (letters.min(degree), letters.max(degree));
    // After 64 factors, each at least 2, it is past every limit.
    (1..=few.min(64.0) as u32).map(|i| many / f64::from(i) + 1.0).product::<f64>().min(1e100)
}

/// Refuses an expression if its value, or one on the way to it, would pass a limit. Returns about the most
/// terms that any of them has.
pub(super) fn check(ctx: &Context, expression: &Expression) -> Result<f64> {
    let mut most_terms = 0.0_f64;
    let letters = expression.names.len() as f64;
    let mut stack: Vec<SizeEstimate> = Vec::new();
    for (step, instruction) in expression.program.iter().enumerate() {
        if step % 256 == 0 {
            ctx.check()?;
            ctx.reserve("the brackets", size_of_val(stack.as_slice()) as f64)?;
        }
        let mut pop = || stack.pop().expect("the parser counted the operands");
        let mut size = match instruction.op {
            Op::Number(len) => {
                SizeEstimate::numeral(expression.numeral(instruction.at, len), expression.as_doubles)
            }
            Op::Small(n) => SizeEstimate::number(f64::from(n), f64::from(n).abs().max(1.0).log2(), 0.0),
            Op::Letter(_) => SizeEstimate { degree: 1.0, ..SizeEstimate::UNKNOWN },
            Op::Add => pop().add(pop()),
            Op::Mul => pop().mul(pop()),
            Op::Pow => {
                let exponent = pop().value;
                pop().pow(exponent)
            }
            Op::Neg | Op::Abs => {
                let size = pop();
                SizeEstimate {
                    value: if instruction.op == Op::Neg { -size.value } else { size.value.abs() },
                    ..size
                }
            }
            Op::Recip => pop().recip(),
            Op::Factorial => pop().factorial(),
            Op::Shift(power) => pop().mul(SizeEstimate { degree: f64::from(power), ..SizeEstimate::UNKNOWN }),
            Op::Root | Op::And | Op::Or => {
                pop();
                pop();
                SizeEstimate::UNKNOWN
            }
            Op::Quote(_) | Op::Compare(..) | Op::Not => continue,
        };
        size.terms = size.terms.min(monomials(letters, size.degree));
        size.total = size.total.min(size.terms * (size.height + size.depth));
        let what = "expanding this";
        ctx.reserve_poly(what, size.degree.floor(), 0.0, size.height.max(size.depth))
            .and_then(|()| {
                ctx.reserve(what, size.terms * size_of::<num_bigint::BigInt>() as f64 + size.total / 8.0)
            })
            .map_err(|error| expression.locate(instruction.at, error))?;
        most_terms = most_terms.max(size.terms);
        stack.push(size);
    }
    Ok(most_terms)
}
