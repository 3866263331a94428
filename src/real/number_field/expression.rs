//! The expression that made a number, and a field that holds several numbers.
//!
//! Two sums of the same five square roots have degree 32 each, and so has their product. Their minimal polynomials
//! alone give a polynomial of degree 1,024 to factor; their expressions show the small field that they share.
//!
//! Building that field costs one step of `tower` for each distinct irrational leaf. An expression is then evaluated
//! modulo a prime with one operation on polynomials for each of its steps.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::tower::Tower;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Modulus, Residues, trim};
use crate::poly::IntPoly;
use crate::real::arithmetic::Operation;
use crate::real::minimal::root_of_linear;
use crate::real::number::{Real, Repr};

/// A longer expression is dropped, so that a long computation does not keep its history.
const MAX_STEPS: usize = 200;

/// One step of an expression in postfix order.
#[derive(Clone, Debug)]
pub(crate) enum PostfixStep<Leaf> {
    Push(Leaf),
    Apply(Operation),
    /// The exponent is at least 1.
    Power(u64),
}

/// The expression that made a number. No leaf has an expression of its own.
pub(crate) type Postfix = Arc<[PostfixStep<Arc<Real>>]>;

impl Real {
    /// The number, with its expression: those of `operands`, and then `last`.
    pub(crate) fn with_expression(mut self, operands: &[&Self], last: PostfixStep<Arc<Self>>) -> Self {
        if let Repr::Algebraic(number) = &mut self.0 {
            let len: usize = operands.iter().map(|x| x.expression().map_or(1, |steps| steps.len())).sum();
            let steps = || operands.iter().flat_map(|x| x.steps()).chain([last]).collect();
            number.expression = (len < MAX_STEPS).then(steps);
        }
        self
    }

    /// About how many bytes the expression keeps alive.
    pub(crate) fn expression_bytes(&self) -> f64 {
        let bytes = |step: &PostfixStep<Arc<Self>>| match step {
            PostfixStep::Push(leaf) => size_of::<Self>() as f64 + leaf.shallow_bytes(),
            _ => size_of_val(step) as f64,
        };
        self.expression().map_or(0.0, |steps| steps.iter().map(bytes).sum())
    }

    /// The discriminants of the distinct irrational leaves, if all are quadratic.
    pub(super) fn discriminants(&self, ctx: &Context) -> Result<Option<Vec<BigInt>>> {
        let mut found = Vec::new();
        for step in self.steps() {
            let PostfixStep::Push(leaf) = step else { continue };
            match leaf.minimal(ctx)?.coeffs() {
                [_, _] => {}
                [c, b, a] => {
                    let discriminant = bigint::mul(ctx, b, b)? - 4 * bigint::mul(ctx, a, c)?;
                    found.extend((!found.contains(&discriminant)).then_some(discriminant));
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(found))
    }

    fn expression(&self) -> Option<&Postfix> {
        match &self.0 {
            Repr::Algebraic(number) => number.expression.as_ref(),
            _ => None,
        }
    }

    fn steps(&self) -> Vec<PostfixStep<Arc<Self>>> {
        self.expression().map_or_else(|| self.as_leaf(), |steps| steps.to_vec())
    }

    fn as_leaf(&self) -> Vec<PostfixStep<Arc<Self>>> {
        vec![PostfixStep::Push(Arc::new(self.clone()))]
    }
}

/// A leaf of an expression over a common field.
enum FieldLeaf {
    Fraction(BigRational),
    Generator(usize),
}

/// Some numbers, not all rational, as programs over the generators of one field.
pub(crate) struct CommonField {
    tower: Tower,
    /// For each generator, its place in the tower.
    places: Vec<usize>,
    programs: Vec<Vec<PostfixStep<FieldLeaf>>>,
}

impl CommonField {
    /// The field that the numbers generate. `admit` sees the degree of each field on the way, and may refuse it.
    pub fn of(ctx: &Context, numbers: &[&Real], admit: impl Fn(usize) -> Result<()>) -> Result<Option<Self>> {
        Self::build(ctx, numbers.iter().map(|x| x.as_leaf()), |degree, _| admit(degree).map(|()| true))
    }

    /// The field of the leaves of their expressions, if finding it needs no polynomial of a degree over `budget`.
    pub fn of_leaves(ctx: &Context, numbers: &[&Real], budget: usize) -> Result<Option<Self>> {
        if numbers.iter().all(|x| x.expression().is_none()) {
            return Ok(None);
        }
        Self::build(ctx, numbers.iter().map(|x| x.steps()), |degree, next| {
            Ok(degree.saturating_mul(next) <= budget)
        })
    }

    fn build(
        ctx: &Context,
        expressions: impl Iterator<Item = Vec<PostfixStep<Arc<Real>>>>,
        admit: impl Fn(usize, usize) -> Result<bool>,
    ) -> Result<Option<Self>> {
        let mut generators = Vec::new();
        let mut compile = |step| {
            Ok(match step {
                PostfixStep::Push(leaf) => PostfixStep::Push(field_leaf(ctx, &mut generators, leaf)?),
                PostfixStep::Apply(operation) => PostfixStep::Apply(operation),
                PostfixStep::Power(exponent) => PostfixStep::Power(exponent),
            })
        };
        let programs =
            expressions.map(|steps| steps.into_iter().map(&mut compile).collect()).collect::<Result<_>>()?;

        // Taking the highest degrees first leaves the least to factor.
        let mut order: Vec<usize> = (0..generators.len()).collect();
        ctx.merge_runs(&mut order, 1, |&i, &j| Ok(generators[i].1.degree() > generators[j].1.degree()))?;
        let (mut tower, mut places) = (None::<Tower>, vec![0; order.len()]);
        for (place, i) in order.into_iter().enumerate() {
            let (number, minimal) = &generators[i];
            if !admit(tower.as_ref().map_or(1, |tower| tower.minimal().degree()), minimal.degree())? {
                return Ok(None);
            }
            match &mut tower {
                Some(tower) => tower.adjoin(ctx, number)?,
                None => tower = Some(Tower::new(ctx, number)?),
            }
            places[i] = place;
        }
        Ok(tower.map(|tower| Self { tower, places, programs }))
    }

    /// The minimal polynomial of a primitive element.
    pub fn minimal(&self) -> &IntPoly {
        self.tower.minimal()
    }

    /// The numbers as polynomials in that element modulo a prime, unless the prime divides a denominator.
    pub fn residues(&self, ctx: &Context, ring: &Modulus) -> Result<Option<Vec<Residues>>> {
        let Some(generators) = self.tower.generators(ctx, ring)? else { return Ok(None) };
        self.programs
            .iter()
            .map(|program| self.run(ctx, ring, &generators, program).transpose())
            .collect::<Option<_>>()
            .transpose()
    }

    fn run(
        &self,
        ctx: &Context,
        ring: &Modulus,
        generators: &[Residues],
        program: &[PostfixStep<FieldLeaf>],
    ) -> Result<Option<Residues>> {
        let (field, mut stack) = (ring.field, Vec::new());
        for step in program {
            ctx.check()?;
            let mut pop = || stack.pop().expect("an expression has its operands");
            let value = match step {
                PostfixStep::Push(FieldLeaf::Generator(i)) => Some(generators[self.places[*i]].clone()),
                PostfixStep::Push(FieldLeaf::Fraction(x)) => {
                    let (numer, denom) = (field.residue(x.numer()), field.residue(x.denom()));
                    (denom != 0.0).then(|| trim(vec![field.mul(numer, field.inverse(denom))]))
                }
                PostfixStep::Apply(operation) => {
                    let (b, a) = (pop(), pop());
                    operation.in_ring(ctx, ring, a, &b)?
                }
                PostfixStep::Power(exponent) => Some(ring.pow(ctx, &pop(), *exponent)?),
            };
            let Some(value) = value else { return Ok(None) };
            stack.push(value);
        }
        Ok(stack.pop())
    }
}

/// A leaf as a fraction, or as one of the distinct generators, which it joins if it is new.
fn field_leaf(
    ctx: &Context,
    generators: &mut Vec<(Arc<Real>, Arc<IntPoly>)>,
    leaf: Arc<Real>,
) -> Result<FieldLeaf> {
    ctx.check()?;
    let minimal = leaf.minimal(ctx)?;
    if let Some(x) = root_of_linear(&minimal) {
        return Ok(FieldLeaf::Fraction(x));
    }
    for (i, (known, its_minimal)) in generators.iter().enumerate() {
        if *its_minimal == minimal && known.compare(ctx, &leaf)?.is_eq() {
            return Ok(FieldLeaf::Generator(i));
        }
    }
    generators.push((leaf, minimal));
    Ok(FieldLeaf::Generator(generators.len() - 1))
}

impl Operation {
    /// The result modulo a prime and a minimal polynomial, unless the divisor is no unit there.
    pub(crate) fn in_ring(
        self,
        ctx: &Context,
        ring: &Modulus,
        a: Residues,
        b: &[f64],
    ) -> Result<Option<Residues>> {
        let field = ring.field;
        Ok(Some(match self {
            Self::Add => field.add_scaled(a, 1.0, b),
            Self::Sub => field.sub(a, b),
            Self::Mul => ring.mul(ctx, &a, b)?,
            Self::Div if field.gcd(ctx, ring.poly.clone(), b.to_vec())?.len() > 1 => return Ok(None),
            Self::Div => ring.mul(ctx, &a, &field.inverse_modulo(ctx, b, &ring.poly)?)?,
        }))
    }
}
