//! Roots, signs and values of an expression in one letter, which need not be a polynomial.
//!
//! A point where a written divisor is 0 is in no answer, even if the divisor cancels.

use std::ops::RangeBounds;

use super::expression::{Expression, Logic};
use super::quotient::SignCase;
use crate::context::{Context, Held};
use crate::decide::{RealSet, Relation};
use crate::error::{Error, Result};
use crate::isolate::Method;
use crate::real::{AlgebraicPoly, Real, Roots};

fn empty_set() -> RealSet {
    RealSet::from_cells(&[], vec![None])
}

fn whole_line() -> RealSet {
    RealSet::from_cells(&[], vec![Some(())])
}

fn set_bytes(set: &RealSet) -> f64 {
    2.0 * set.bytes() + Real::bytes_of_all(set.ends())
}

impl SignCase {
    fn is_defined_at(&self, ctx: &Context, x: &Real) -> Result<bool> {
        for (divisor, _) in &self.divisors {
            if divisor.sign_at(ctx, x)? == 0 {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Expression {
    /// The distinct real roots in a range, of a polynomial or of a quotient such as `60/(1 + r) + 60/(1 + r)^2 = 100`.
    /// A point where a written divisor is 0 is no root.
    ///
    /// ```
    /// use sturm::{Context, Expression, Method, ParseOptions};
    ///
    /// let ctx = Context::new();
    /// let quotient = Expression::parse(&ctx, "(x^2 - 1)/(x - 1)", ParseOptions::default())?;
    /// let roots = quotient.roots_by(&ctx, .., Method::Auto)?;
    /// assert_eq!((roots.len(), roots.get(0)?), (1, (-1).into()));
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn roots_by(&self, ctx: &Context, range: impl RangeBounds<Real>, method: Method) -> Result<Roots> {
        self.expand(ctx, || {
            let (case, _) = self.value()?.sign_case(ctx, None)?;
            let _held = ctx.hold_copies("the polynomial", case.bytes())?;
            case.numerator.roots_by(ctx, range, method)?.filter(|root| case.is_defined_at(ctx, root))
        })
    }

    /// The exact value with `x` for the letter. It is an [`Error::Domain`] if a written divisor is 0 there.
    pub fn eval(&self, ctx: &Context, x: &Real) -> Result<Real> {
        self.expand(ctx, || {
            let (case, _) = self.value()?.sign_case(ctx, Some(whole_line().within(ctx, x..=x)?))?;
            let _held = ctx.hold_copies("the polynomial", case.bytes())?;
            if !case.is_defined_at(ctx, x)? {
                return Err(Error::domain("division by zero: a divisor is 0 at this point"));
            }
            let divide = |value: Real, (divisor, power): &(AlgebraicPoly, i64)| {
                value.mul(ctx, &divisor.eval(ctx, x)?.pow(ctx, -power)?)
            };
            case.divisors.iter().try_fold(case.numerator.eval(ctx, x)?, divide)
        })
    }

    /// The numbers at which the value is defined and stands in this relation to 0. It is non-negative in a range if
    /// the set for [`Relation::Less`] has nothing [within](RealSet::within) it.
    pub fn solve_relation(&self, ctx: &Context, relation: Relation) -> Result<RealSet> {
        self.expand(ctx, || solve(ctx, &[Logic::Compare(self.value()?, relation)]))
    }

    /// The numbers for which a condition holds: comparisons in one letter, joined by `and`, `or` and `not`. They may
    /// hold quotients and absolute values. A point where any written divisor is 0 is left out.
    ///
    /// ```
    /// use sturm::{Context, Expression, ParseOptions};
    ///
    /// let ctx = Context::new();
    /// let set = Expression::parse(&ctx, "x^2 > 2 and not x > sqrt(3)", ParseOptions::default())?.solve(&ctx)?;
    /// assert_eq!(set.as_slice().len(), 2);
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn solve(&self, ctx: &Context) -> Result<RealSet> {
        self.expand(ctx, || {
            let steps = self.condition()?;
            let _held = ctx.hold("the condition", size_of_val(steps.as_slice()) as f64)?;
            self.only_letter()?;
            solve(ctx, &steps)
        })
    }
}

fn solve(ctx: &Context, steps: &[Logic<'_>]) -> Result<RealSet> {
    // These points are removed last, since `not` and `or` would bring them back.
    let (mut undefined, mut held_undefined) = (empty_set(), ctx.hold("the sets", 0.0)?);
    let mut stack: Vec<(RealSet, Held<'_>)> = Vec::new();
    for step in steps {
        let mut pop = || stack.pop().expect("the parser counted the operands");
        let mut held = ctx.hold("the sets", 0.0)?;
        let set = match *step {
            Logic::Compare(part, relation) => {
                let (mut set, mut regions) = (empty_set(), vec![whole_line()]);
                while let Some(region) = regions.pop() {
                    let (case, rest) = part.sign_case(ctx, Some(region))?;
                    regions.extend(rest);
                    let _held = ctx.hold_copies("the polynomial", case.bytes())?;
                    let region = case.region.as_ref().expect("a region was given");
                    set = set.union(ctx, &case.numerator.solve(ctx, relation)?.intersection(ctx, region)?)?;
                    for (divisor, _) in &case.divisors {
                        let zeros = divisor.solve(ctx, Relation::Equal)?.intersection(ctx, region)?;
                        undefined = undefined.union(ctx, &zeros)?;
                        held_undefined.set(set_bytes(&undefined))?;
                    }
                    held.set(set_bytes(&set) + regions.iter().map(RealSet::bytes).sum::<f64>())?;
                }
                set
            }
            Logic::And => pop().0.intersection(ctx, &pop().0)?,
            Logic::Or => pop().0.union(ctx, &pop().0)?,
            Logic::Not => pop().0.complement(ctx)?,
        };
        held.set(set_bytes(&set))?;
        stack.push((set, held));
    }
    stack[0].0.intersection(ctx, &undefined.complement(ctx)?)
}
