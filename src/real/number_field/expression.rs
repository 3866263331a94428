//! How a number was made from simpler ones, and a field that holds several numbers.
//!
//! Two sums of the same five square roots have degree 32 each, and so has their product. Their minimal polynomials
//! alone give a polynomial of degree 1,024 to factor; their recipes show the small field that they share.

use std::cmp::Reverse;
use std::sync::Arc;

use num_rational::BigRational;

use super::tower::Tower;
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Modulus, Residues, trim};
use crate::poly::IntPoly;
use crate::real::arithmetic::Operation;
use crate::real::minimal::root_of_linear;
use crate::real::number::{Real, Repr};

/// A longer recipe is dropped, so that a long computation does not keep its history.
const MOST_STEPS: usize = 200;

/// One step of a postfix program.
#[derive(Clone, Debug)]
pub(crate) enum Step<Leaf> {
    Push(Leaf),
    Apply(Operation),
    /// The exponent is at least 1.
    Power(u64),
}

/// No leaf has a recipe of its own.
pub(crate) type Recipe = Arc<[Step<Arc<Real>>]>;

impl Real {
    /// The number, with the note that `last` made it from `operands`.
    pub(crate) fn made_by(mut self, operands: &[&Self], last: Step<Arc<Self>>) -> Self {
        if let Repr::Algebraic(number) = &mut self.0 {
            let len: usize = operands.iter().map(|x| x.recipe().map_or(1, |steps| steps.len())).sum();
            let steps = || operands.iter().flat_map(|x| x.steps()).chain([last]).collect();
            number.recipe = (len < MOST_STEPS).then(steps);
        }
        self
    }

    /// About how many bytes the recipe keeps alive.
    pub(crate) fn recipe_bytes(&self) -> f64 {
        let bytes = |step: &Step<Arc<Self>>| match step {
            Step::Push(leaf) => size_of::<Self>() as f64 + leaf.shallow_bytes(),
            _ => size_of_val(step) as f64,
        };
        self.recipe().map_or(0.0, |steps| steps.iter().map(bytes).sum())
    }

    fn recipe(&self) -> Option<&Recipe> {
        match &self.0 {
            Repr::Rational(_) => None,
            Repr::Algebraic(number) => number.recipe.as_ref(),
        }
    }

    fn steps(&self) -> Vec<Step<Arc<Self>>> {
        self.recipe().map_or_else(|| self.as_leaf(), |steps| steps.to_vec())
    }

    fn as_leaf(&self) -> Vec<Step<Arc<Self>>> {
        vec![Step::Push(Arc::new(self.clone()))]
    }
}

enum Operand {
    Fraction(BigRational),
    Generator(usize),
}

/// Some numbers, not all rational, as programs over the generators of one field.
pub(crate) struct CommonField {
    tower: Tower,
    /// For each generator, its place in the tower.
    places: Vec<usize>,
    programs: Vec<Vec<Step<Operand>>>,
}

impl CommonField {
    /// The field that the numbers generate. `admit` sees the degree of each field on the way, and may refuse it.
    pub fn of(ctx: &Context, numbers: &[&Real], admit: impl Fn(usize) -> Result<()>) -> Result<Option<Self>> {
        Self::build(ctx, numbers.iter().map(|x| x.as_leaf()), |degree, _| admit(degree).map(|()| true))
    }

    /// The field of the leaves of their recipes, if no polynomial past `budget` is needed to find it.
    pub fn of_leaves(ctx: &Context, numbers: &[&Real], budget: usize) -> Result<Option<Self>> {
        if numbers.iter().all(|x| x.recipe().is_none()) {
            return Ok(None);
        }
        Self::build(ctx, numbers.iter().map(|x| x.steps()), |degree, next| {
            Ok(degree.saturating_mul(next) <= budget)
        })
    }

    fn build(
        ctx: &Context,
        recipes: impl Iterator<Item = Vec<Step<Arc<Real>>>>,
        admit: impl Fn(usize, usize) -> Result<bool>,
    ) -> Result<Option<Self>> {
        let mut generators = Vec::new();
        let mut compile = |step| {
            Ok(match step {
                Step::Push(leaf) => Step::Push(operand(ctx, &mut generators, leaf)?),
                Step::Apply(operation) => Step::Apply(operation),
                Step::Power(exponent) => Step::Power(exponent),
            })
        };
        let programs =
            recipes.map(|steps| steps.into_iter().map(&mut compile).collect()).collect::<Result<_>>()?;

        // Taking the highest degrees first leaves the least to factor.
        let mut order: Vec<usize> = (0..generators.len()).collect();
        order.sort_by_key(|&i| Reverse(generators[i].1.degree()));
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

    /// The numbers as polynomials in that element, unless the prime is unlucky.
    pub fn images(&self, ctx: &Context, ring: &Modulus) -> Result<Option<Vec<Residues>>> {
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
        program: &[Step<Operand>],
    ) -> Result<Option<Residues>> {
        let (field, mut stack) = (ring.field, Vec::new());
        for step in program {
            ctx.check()?;
            let mut pop = || stack.pop().expect("a recipe has its operands");
            let value = match step {
                Step::Push(Operand::Generator(i)) => Some(generators[self.places[*i]].clone()),
                Step::Push(Operand::Fraction(x)) => {
                    let (numer, denom) = (field.residue(x.numer()), field.residue(x.denom()));
                    (denom != 0.0).then(|| trim(vec![field.mul(numer, field.inverse(denom))]))
                }
                Step::Apply(operation) => {
                    let (b, a) = (pop(), pop());
                    operation.in_ring(ctx, ring, a, &b)?
                }
                Step::Power(exponent) => Some(ring.pow(ctx, &pop(), *exponent)?),
            };
            let Some(value) = value else { return Ok(None) };
            stack.push(value);
        }
        Ok(stack.pop())
    }
}

/// A leaf as a fraction, or as one of the distinct generators, which it joins if it is new.
fn operand(
    ctx: &Context,
    generators: &mut Vec<(Arc<Real>, Arc<IntPoly>)>,
    leaf: Arc<Real>,
) -> Result<Operand> {
    ctx.check()?;
    let minimal = leaf.minimal(ctx)?;
    if let Some(x) = root_of_linear(&minimal) {
        return Ok(Operand::Fraction(x));
    }
    for (i, (known, its_minimal)) in generators.iter().enumerate() {
        if *its_minimal == minimal && known.compare(ctx, &leaf)?.is_eq() {
            return Ok(Operand::Generator(i));
        }
    }
    generators.push((leaf, minimal));
    Ok(Operand::Generator(generators.len() - 1))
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
