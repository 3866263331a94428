//! Expressions that divide by the variable or take its absolute value.
//!
//! A value is kept as c·∏bᵢ^eᵢ, for polynomials c and bᵢ and integers eᵢ of either sign. A sum takes out the lower
//! power of each base, so ∑aₖ/(1 + r)ᵏ gets the denominator (1 + r)ⁿ with no gcd. Every base that was ever part of
//! a divisor is remembered, even if it cancels.
//!
//! |a| is a where a ≥ 0 and −a elsewhere. An evaluation follows the first case and sets the other region aside, to
//! be evaluated again from the start. So there are no more evaluations than intervals of constant signs.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::algebraic::{OverReals, real_poly};
use super::evaluate::{Algebra, fractional_power, rational_power, whole_exponent};
use super::expression::Subexpression;
use super::polynomial::OverRationals;
use super::sparse::{Sparse, dense};
use crate::context::{Context, Held};
use crate::decide::{RealSet, Relation};
use crate::error::{Error, Result};
use crate::real::AlgebraicPoly;

/// The cofactor times powers of bases, which are known by their indices. No exponent is 0.
#[derive(Clone)]
pub(super) struct Quotient<V> {
    cofactor: V,
    pub powers: BTreeMap<usize, i64>,
}

impl<V> From<V> for Quotient<V> {
    fn from(cofactor: V) -> Self {
        Self { cofactor, powers: BTreeMap::new() }
    }
}

/// Quotients of the polynomials of another algebra.
pub(super) struct Quotients<'c, A: Algebra> {
    inner: A,
    /// Each base, and whether it has been a factor of a divisor.
    pub bases: Vec<(A::Value, bool)>,
    held: Held<'c>,
    /// Without this, absolute values of the variable are refused.
    cases: Option<Cases<A::Value>>,
}

type ToPoly<V> = fn(&Context, V) -> Result<AlgebraicPoly>;

struct Cases<V> {
    to_poly: ToPoly<V>,
    /// Where the signs chosen so far hold.
    region: RealSet,
    set_aside: Vec<RealSet>,
    any_chosen: bool,
}

impl<'c, A: Algebra<Value: Clone>> Quotients<'c, A> {
    pub fn new(ctx: &'c Context, inner: A) -> Result<Self> {
        Ok(Self { inner, bases: Vec::new(), held: ctx.hold("the divisors", 0.0)?, cases: None })
    }

    fn index_of(&mut self, ctx: &Context, base: A::Value) -> Result<usize> {
        let negated = self.inner.neg(ctx, base.clone())?;
        for (index, (known, _)) in self.bases.iter().enumerate() {
            ctx.check()?;
            let difference = self.inner.add(ctx, known.clone(), negated.clone())?;
            if self.inner.is_constant(ctx, &difference)?
                && self.inner.to_rational(ctx, &difference)?.is_some_and(|c| c.is_zero())
            {
                return Ok(index);
            }
        }
        self.held.add(A::bytes(&base) + size_of_val(&base) as f64)?;
        self.bases.push((base, false));
        Ok(self.bases.len() - 1)
    }

    /// Multiplies out a cofactor and those of the powers that are positive.
    fn expanded(
        &mut self,
        ctx: &Context,
        mut product: A::Value,
        powers: impl Iterator<Item = (usize, i64)>,
    ) -> Result<A::Value> {
        for (index, exponent) in powers.filter(|power| power.1 > 0) {
            let _held = ctx.hold("the product", A::bytes(&product))?;
            let power = self.inner.pow(ctx, self.bases[index].0.clone(), &BigInt::from(exponent).into())?;
            product = self.inner.mul(ctx, product, power)?;
        }
        Ok(product)
    }

    /// With `keep_sign`, it is multiplied by the bases that have odd powers in the denominator.
    fn numerator(&mut self, ctx: &Context, a: &Quotient<A::Value>, keep_sign: bool) -> Result<A::Value> {
        let powers = a.powers.iter().map(|(&i, &e)| (i, if e < 0 && keep_sign { e & 1 } else { e }));
        self.expanded(ctx, a.cofactor.clone(), powers)
    }
}

/// A base has at least degree 1, so its exponent answers to the degree limit.
fn within_limit(ctx: &Context, exponent: f64) -> Result<i64> {
    ctx.reserve_poly("the power", exponent.abs(), 0.0, 0.0).map(|()| exponent as i64)
}

impl<A: Algebra<Value: Clone>> Algebra for Quotients<'_, A> {
    type Value = Quotient<A::Value>;

    fn bytes(a: &Self::Value) -> f64 {
        A::bytes(&a.cofactor) + if a.powers.is_empty() { 0.0 } else { (11 + a.powers.len()) as f64 * 32.0 }
    }

    fn number(&mut self, ctx: &Context, x: BigRational) -> Result<Self::Value> {
        self.inner.number(ctx, x).map(Into::into)
    }

    fn letter(&mut self, ctx: &Context, name: &str) -> Result<Self::Value> {
        self.inner.letter(ctx, name).map(Into::into)
    }

    fn add(&mut self, ctx: &Context, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        let exponent = |of: &Self::Value, i: usize| of.powers.get(&i).copied().unwrap_or(0);
        let (mut gaps, mut powers) = (BTreeMap::new(), BTreeMap::new());
        for &i in a.powers.keys().chain(b.powers.keys()) {
            let (in_a, in_b) = (exponent(&a, i), exponent(&b, i));
            gaps.insert(i, in_a - in_b);
            powers.extend(Some((i, in_a.min(in_b))).filter(|power| power.1 != 0));
        }
        let a = self.expanded(ctx, a.cofactor, gaps.iter().map(|(&i, &gap)| (i, gap)))?;
        let _held = ctx.hold("the sum", A::bytes(&a))?;
        let b = self.expanded(ctx, b.cofactor, gaps.iter().map(|(&i, &gap)| (i, -gap)))?;
        Ok(Quotient { cofactor: self.inner.add(ctx, a, b)?, powers })
    }

    fn mul(&mut self, ctx: &Context, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        let mut powers = a.powers;
        for (index, exponent) in b.powers {
            let sum = within_limit(ctx, (powers.remove(&index).unwrap_or(0) + exponent) as f64)?;
            powers.extend((sum != 0).then_some((index, sum)));
        }
        Ok(Quotient { cofactor: self.inner.mul(ctx, a.cofactor, b.cofactor)?, powers })
    }

    fn neg(&mut self, ctx: &Context, a: Self::Value) -> Result<Self::Value> {
        Ok(Quotient { cofactor: self.inner.neg(ctx, a.cofactor)?, ..a })
    }

    fn pow(&mut self, ctx: &Context, mut a: Self::Value, exponent: &BigRational) -> Result<Self::Value> {
        let is_constant = self.inner.is_constant(ctx, &a.cofactor)?;
        let fraction = if is_constant { self.inner.to_rational(ctx, &a.cofactor)? } else { None };
        let is_zero = fraction.as_ref().is_some_and(Zero::is_zero);
        if is_zero {
            a.powers.clear();
        }
        // A divisor such as x + |x| is 0 in a whole region. As a base, it excludes that region.
        let cofactor = if !is_constant || is_zero && exponent.is_negative() {
            *a.powers.entry(self.index_of(ctx, a.cofactor)?).or_default() += 1;
            self.inner.number(ctx, BigRational::one())?
        } else if let Some(power) = fraction.map_or(Ok(None), |c| rational_power(ctx, &c, exponent))? {
            self.inner.number(ctx, power)?
        } else {
            self.inner.pow(ctx, a.cofactor, exponent)?
        };
        for (&index, power) in &mut a.powers {
            if !exponent.is_integer() {
                return Err(fractional_power());
            }
            let times = whole_exponent(&exponent.abs())? as f64;
            *power = within_limit(ctx, *power as f64 * if exponent.is_negative() { -times } else { times })?;
            self.bases[index].1 |= exponent.is_negative();
        }
        a.powers.retain(|_, power| *power != 0);
        Ok(Quotient { cofactor, powers: a.powers })
    }

    fn to_rational(&mut self, ctx: &Context, a: &Self::Value) -> Result<Option<BigRational>> {
        // A zero that may hold only in this region must reach `pow`, or dividing by it would be an error.
        let is_local = self.cases.as_ref().is_some_and(|cases| cases.any_chosen);
        let fraction = self.inner.to_rational(ctx, &a.cofactor)?;
        Ok(fraction.filter(|c| if c.is_zero() { !is_local } else { a.powers.is_empty() }))
    }

    fn abs(&mut self, ctx: &Context, a: Self::Value) -> Result<Self::Value> {
        let is_constant = a.powers.is_empty() && self.inner.is_constant(ctx, &a.cofactor)?;
        let signed = self.numerator(ctx, &a, true)?;
        let Some(cases) = self.cases.as_mut().filter(|_| !is_constant) else {
            // The inner algebra refuses all but a constant.
            let argument = if a.powers.is_empty() { signed } else { self.inner.letter(ctx, "x")? };
            return self.inner.abs(ctx, argument).map(Into::into);
        };
        cases.any_chosen = true;
        let negative = (cases.to_poly)(ctx, signed)?.solve(ctx, Relation::Less)?;
        let kept = cases.region.intersection(ctx, &negative.complement(ctx)?)?;
        if kept.as_slice().is_empty() {
            return self.neg(ctx, a);
        }
        let other = std::mem::replace(&mut cases.region, kept).intersection(ctx, &negative)?;
        self.held.add(other.bytes())?;
        cases.set_aside.extend((!other.as_slice().is_empty()).then_some(other));
        Ok(a)
    }

    fn root(&mut self, ctx: &Context, poly: Subexpression<'_>, k: usize) -> Result<Self::Value> {
        self.inner.root(ctx, poly, k).map(Into::into)
    }
}

/// An expression in one letter, on a region where each argument of an absolute value keeps its sign.
pub(super) struct SignCase {
    /// `None` if no region was asked for.
    pub region: Option<RealSet>,
    pub numerator: AlgebraicPoly,
    /// The factors of the written divisors, each with its power in the denominator, which may be 0.
    pub divisors: Vec<(AlgebraicPoly, i64)>,
}

impl SignCase {
    pub fn bytes(&self) -> f64 {
        let divisors: f64 = self.divisors.iter().map(|(divisor, _)| divisor.bytes()).sum();
        self.numerator.bytes() + divisors + self.region.as_ref().map_or(0.0, RealSet::bytes)
    }
}

impl Subexpression<'_> {
    /// The case on part of `region`, and the parts that are left. Its denominator is a square, so the numerator has
    /// the sign of the whole. With no region, absolute values are refused and the numerator is not enlarged.
    pub(super) fn sign_case(
        self,
        ctx: &Context,
        region: Option<RealSet>,
    ) -> Result<(SignCase, Vec<RealSet>)> {
        // Each reader is slower than the one before, which refuses what it cannot read as bad text.
        self.only_letter()?;
        match self.to_poly(ctx) {
            Err(Error::Parse(_)) => {}
            poly => {
                return Ok((SignCase { region, numerator: poly?.into(), divisors: Vec::new() }, Vec::new()));
            }
        }
        let rational_poly = |ctx: &Context, a: Sparse| Ok(dense(ctx, 0, a.into_terms(ctx)?)?.into());
        match self.sign_case_over(ctx, OverRationals(|_: &str| 1), rational_poly, region.clone()) {
            Err(Error::Parse(_)) => self.sign_case_over(ctx, OverReals, real_poly, region),
            outcome => outcome,
        }
    }

    fn sign_case_over<A: Algebra<Value: Clone>>(
        self,
        ctx: &Context,
        inner: A,
        to_poly: ToPoly<A::Value>,
        region: Option<RealSet>,
    ) -> Result<(SignCase, Vec<RealSet>)> {
        let (mut algebra, keep_sign) = (Quotients::new(ctx, inner)?, region.is_some());
        algebra.cases =
            region.map(|region| Cases { to_poly, region, set_aside: Vec::new(), any_chosen: false });
        let value = self.evaluate(ctx, &mut algebra)?;
        let numerator = to_poly(ctx, algebra.numerator(ctx, &value, keep_sign)?)?;
        algebra.held.add(numerator.bytes())?;
        let mut divisors = Vec::new();
        for (index, (base, _)) in algebra.bases.into_iter().enumerate().filter(|(_, base)| base.1) {
            let (divisor, power) = (to_poly(ctx, base)?, value.powers.get(&index).map_or(0, |e| 0.max(-e)));
            algebra.held.add(divisor.bytes())?;
            divisors.push((divisor, if keep_sign { power + power % 2 } else { power }));
        }
        let (region, set_aside) = algebra.cases.map(|cases| (cases.region, cases.set_aside)).unzip();
        Ok((SignCase { region, numerator, divisors }, set_aside.unwrap_or_default()))
    }
}
