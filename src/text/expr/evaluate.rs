//! Running an expression over any kind of value. Rational constants are folded here, so an algebra sees them
//! only where they meet something else.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::expression::{Expression, Instruction, Op, Subexpression};
use super::numeral::Numeral;
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::real::Real;

/// The operations on one kind of value. The defaults suit polynomials over Q. The evaluator adds the column
/// to a `Parse`, `Domain` or `Limit` error.
pub(crate) trait Algebra {
    type Value;

    /// About how many bytes a value keeps.
    fn bytes(value: &Self::Value) -> f64;

    fn number(&mut self, ctx: &Context, x: BigRational) -> Result<Self::Value>;
    fn letter(&mut self, ctx: &Context, name: &str) -> Result<Self::Value>;
    fn add(&mut self, ctx: &Context, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn mul(&mut self, ctx: &Context, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn neg(&mut self, ctx: &Context, a: Self::Value) -> Result<Self::Value>;

    /// Any rational power: `sqrt(a)` comes as the power 1/2, and a division by a as the power −1. Polynomials
    /// start with [`whole_exponent`].
    fn pow(&mut self, ctx: &Context, base: Self::Value, exponent: &BigRational) -> Result<Self::Value>;

    /// The value as a fraction, if it is one. It then serves as a divisor or an exponent.
    fn to_rational(&mut self, ctx: &Context, a: &Self::Value) -> Result<Option<BigRational>>;

    /// Whether the value has no letter in it.
    fn is_constant(&mut self, ctx: &Context, a: &Self::Value) -> Result<bool> {
        Ok(self.to_rational(ctx, a)?.is_some())
    }

    fn abs(&mut self, _: &Context, _: Self::Value) -> Result<Self::Value> {
        Err(absolute_value())
    }

    /// The `k`-th real root, from 1, of a polynomial in a letter of its own.
    fn root(&mut self, ctx: &Context, poly: Subexpression<'_>, k: usize) -> Result<Self::Value> {
        match Real::root_of(ctx, &poly.to_poly(ctx)?, k)?.to_rational(ctx)? {
            Some(x) => self.number(ctx, x),
            None => Err(irrational()),
        }
    }
}

fn irrational() -> Error {
    Error::Parse("this number is irrational, and the coefficients here must be rational".to_owned())
}

pub(super) fn absolute_value() -> Error {
    Error::Parse(
        "the absolute value of a variable is not a polynomial: solve a condition, such as |x| = 2".to_owned(),
    )
}

pub(super) fn fractional_power() -> Error {
    Error::Parse("a root or a fractional power of the variable gives no polynomial".to_owned())
}

pub(super) const NO_QUOTIENTS: &str = "dividing by the variable, or a negative power of it, gives no polynomial: \
    multiply through (in an inequality by the divisor's square) and leave out the divisor's zeros; or, for poles \
    and stability, pass the denominator";

/// An exponent that keeps a polynomial a polynomial.
pub(crate) fn whole_exponent(exponent: &BigRational) -> Result<u64> {
    let cause = if !exponent.is_integer() {
        "a root or a fractional power here gives no polynomial with rational coefficients"
    } else if exponent.is_negative() {
        NO_QUOTIENTS
    } else {
        return exponent.numer().to_u64().ok_or_else(huge_exponent);
    };
    Err(Error::Parse(cause.to_owned()))
}

fn huge_exponent() -> Error {
    Error::Limit("the exponent is past every limit on degree and size".to_owned())
}

enum Slot<'a, V> {
    Constant(BigRational),
    Value(V),
    Quoted(Subexpression<'a>),
}

struct Machine<'a, 'b, A: Algebra> {
    ctx: &'b Context,
    algebra: &'b mut A,
    whole: &'a Expression,
    /// Each slot, with the total bytes of the stack up to it.
    stack: Vec<(Slot<'a, A::Value>, f64)>,
}

impl Expression {
    pub(super) fn numeral(&self, at: u32, len: u32) -> Numeral<'_> {
        Numeral::scan(&self.text.as_bytes()[at as usize..][..len as usize])
            .expect("the lexer found a number here")
    }
}

impl Subexpression<'_> {
    /// The value in an algebra.
    pub fn evaluate<A: Algebra>(self, ctx: &Context, algebra: &mut A) -> Result<A::Value> {
        let mut machine = Machine { ctx, algebra, whole: self.whole, stack: Vec::new() };
        let (mut rest, mut held) = (self.program, ctx.hold("expanding this", 0.0)?);
        while let Some((&instruction, tail)) = rest.split_first() {
            rest = tail;
            ctx.check()?;
            let slot = if let Op::Quote(len) = instruction.op {
                let (program, tail) = rest.split_at(len as usize);
                rest = tail;
                Slot::Quoted(Subexpression { program, ..self })
            } else {
                machine.step(instruction).map_err(|error| self.whole.locate(instruction.at, error))?
            };
            held.set(machine.push(slot)).map_err(|error| self.whole.locate(instruction.at, error))?;
        }
        let last = machine.pop();
        machine.lift(last)
    }
}

impl<'a, A: Algebra> Machine<'a, '_, A> {
    /// Returns the bytes that the stack then keeps.
    fn push(&mut self, slot: Slot<'a, A::Value>) -> f64 {
        let own = match &slot {
            Slot::Constant(x) => bigint::ratio_bytes(x),
            Slot::Value(value) => A::bytes(value),
            Slot::Quoted(_) => 0.0,
        };
        let bytes = self.stack.last().map_or(0.0, |below| below.1) + own + 2.0 * size_of_val(&slot) as f64;
        self.stack.push((slot, bytes));
        bytes
    }

    fn pop(&mut self) -> Slot<'a, A::Value> {
        self.stack.pop().expect("the parser counted the operands").0
    }

    fn lift(&mut self, slot: Slot<'a, A::Value>) -> Result<A::Value> {
        match slot {
            Slot::Constant(x) => self.algebra.number(self.ctx, x),
            Slot::Value(value) => Ok(value),
            Slot::Quoted(_) => unreachable!("only a root takes a quoted polynomial"),
        }
    }

    /// The top of the stack, as a constant if it is one in disguise, such as x − x + 2.
    fn pop_simplified(&mut self) -> Result<Slot<'a, A::Value>> {
        let slot = self.pop();
        let Slot::Value(value) = &slot else { return Ok(slot) };
        Ok(self.algebra.to_rational(self.ctx, value)?.map_or(slot, Slot::Constant))
    }

    fn pop_constant(&mut self, cause: &str) -> Result<BigRational> {
        match self.pop_simplified()? {
            Slot::Constant(x) => Ok(x),
            _ => Err(Error::Parse(cause.to_owned())),
        }
    }

    fn pop_natural(&mut self, cause: &str) -> Result<u64> {
        match self.pop_constant(cause)? {
            x if x.is_integer() && !x.is_negative() => Ok(x.numer().to_u64().unwrap_or(u64::MAX)),
            _ => Err(Error::Parse(cause.to_owned())),
        }
    }

    fn step(&mut self, instruction: Instruction) -> Result<Slot<'a, A::Value>> {
        let ctx = self.ctx;
        Ok(match instruction.op {
            Op::Number(len) => {
                Slot::Constant(self.whole.numeral(instruction.at, len).value(ctx, self.whole.as_doubles)?)
            }
            Op::Small(n) => Slot::Constant(BigInt::from(n).into()),
            Op::Letter(index) => Slot::Value(self.algebra.letter(ctx, &self.whole.names[index as usize])?),
            Op::Add | Op::Mul => match (self.pop(), self.pop(), instruction.op == Op::Add) {
                (Slot::Constant(b), Slot::Constant(a), true) => {
                    Slot::Constant(bigint::add_ratios(ctx, &a, &b)?)
                }
                (Slot::Constant(b), Slot::Constant(a), false) => {
                    Slot::Constant(bigint::mul_ratios(ctx, &a, &b)?)
                }
                (b, a, is_sum) => {
                    let (a, b) = (self.lift(a)?, self.lift(b)?);
                    Slot::Value(if is_sum {
                        self.algebra.add(ctx, a, b)?
                    } else {
                        self.algebra.mul(ctx, a, b)?
                    })
                }
            },
            Op::Neg | Op::Abs => match (self.pop(), instruction.op == Op::Neg) {
                (Slot::Constant(x), negate) => Slot::Constant(if negate || x.is_negative() { -x } else { x }),
                (slot, negate) => {
                    let a = self.lift(slot)?;
                    Slot::Value(if negate { self.algebra.neg(ctx, a)? } else { self.algebra.abs(ctx, a)? })
                }
            },
            Op::Recip => self.power(&-BigRational::one())?,
            Op::Pow => {
                let exponent =
                    self.pop_constant("an exponent must be a rational number, with no variable in it")?;
                self.power(&exponent)?
            }
            Op::Factorial => {
                let n = self.pop_natural("a factorial needs a whole number")?;
                Slot::Constant(factorial(ctx, n)?.into())
            }
            Op::Shift(power) => match self.pop() {
                Slot::Constant(zero) if zero.is_zero() => Slot::Constant(zero),
                slot => {
                    let (coeff, x) = (self.lift(slot)?, self.algebra.letter(ctx, &self.whole.names[0])?);
                    let monomial = self.algebra.pow(ctx, x, &BigInt::from(power).into())?;
                    Slot::Value(self.algebra.mul(ctx, coeff, monomial)?)
                }
            },
            Op::Root => {
                let k = self.pop_natural("in root(P, k), k must be a whole number, from 1")?;
                let Slot::Quoted(poly) = self.pop() else { unreachable!("the parser quoted it") };
                if poly.letters().is_empty() {
                    let cause =
                        "root(P, k) is the k-th real root of a polynomial P: for a radical write a^(1/k)";
                    return Err(Error::Parse(cause.to_owned()));
                }
                Slot::Value(self.algebra.root(ctx, poly, usize::try_from(k).unwrap_or(usize::MAX))?)
            }
            Op::Quote(_) | Op::Compare(..) | Op::And | Op::Or | Op::Not => {
                unreachable!("a part is arithmetic")
            }
        })
    }

    fn power(&mut self, exponent: &BigRational) -> Result<Slot<'a, A::Value>> {
        let is_natural = exponent.is_integer() && !exponent.is_negative();
        let base = if is_natural { self.pop() } else { self.pop_simplified()? };
        if let Slot::Constant(x) = &base
            && let Some(power) = rational_power(self.ctx, x, exponent)?
        {
            return Ok(Slot::Constant(power));
        }
        let base = self.lift(base)?;
        Ok(Slot::Value(self.algebra.pow(self.ctx, base, exponent)?))
    }
}

/// A power that is plainly rational: a whole one, or an exact root of a non-negative number.
pub(super) fn rational_power(
    ctx: &Context,
    base: &BigRational,
    exponent: &BigRational,
) -> Result<Option<BigRational>> {
    if base.is_zero() && exponent.is_negative() {
        return Err(Error::domain("division by zero"));
    }
    if base.is_negative() && !exponent.is_integer() {
        return Ok(None);
    }
    let raise = |n: &BigInt| -> Result<Option<BigInt>> {
        if n.bits() <= 1 {
            let keeps = exponent.numer().bit(0) || n.is_zero() && !exponent.is_zero();
            return Ok(Some(if keeps { n.clone() } else { BigInt::one() }));
        }
        let power = |n: &BigInt| {
            bigint::pow(ctx, n, exponent.numer().magnitude().to_u64().ok_or_else(huge_exponent)?)
        };
        match exponent.denom().to_u64() {
            Some(1) => power(n).map(Some),
            Some(index) => bigint::exact_root(ctx, n, index)?.as_ref().map(power).transpose(),
            None => Ok(None),
        }
    };
    let (Some(numer), Some(denom)) = (raise(base.numer())?, raise(base.denom())?) else { return Ok(None) };
    Ok(Some(match exponent.is_negative() {
        true if numer.is_negative() => BigRational::new_raw(-denom, -numer),
        true => BigRational::new_raw(denom, numer),
        false => BigRational::new_raw(numer, denom),
    }))
}

/// n!, as a balanced product.
fn factorial(ctx: &Context, n: u64) -> Result<BigInt> {
    ctx.reserve_number("a factorial", n as f64 * ((n as f64).log2() - std::f64::consts::LOG2_E).max(0.0))?;
    let mut partial: Vec<BigInt> = Vec::new();
    for factor in 1..=n {
        ctx.check()?;
        let mut product = BigInt::from(factor);
        for earlier in partial.split_off(partial.len() - factor.trailing_zeros() as usize).iter().rev() {
            product = bigint::mul(ctx, &product, earlier)?;
        }
        partial.push(product);
    }
    partial.iter().rev().try_fold(BigInt::one(), |product, each| bigint::mul(ctx, &product, each))
}
