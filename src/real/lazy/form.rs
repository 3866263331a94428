//! The form of a separable expression: a fraction, plus one rational function of each of its roots.
//!
//! Values at one root so stay in that root's field, and terms that cancel in a sum leave nothing. Each operation
//! gives up, with `None`, if a function would pass the budget in bits.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::fold::{Pass, Values, fold};
use super::{FLATTENED_STEPS, Kind, Node, is_same_root};
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::real::arithmetic::Operation;
use crate::real::number::{Real, Repr};
use crate::real::number_field::function::{Field, Function};

/// The most bits in a function, and the most roots, with which a long expression is replaced by its form.
const FLAT_BITS: f64 = 16384.0;
const FLAT_ROOTS: usize = 32;

// A term takes at most 12 steps, so a form's own expression is never flattened in turn.
const _: () = assert!(12 * FLAT_ROOTS + 1 < FLATTENED_STEPS as usize);

#[derive(Clone, Default)]
pub(super) struct Form {
    pub constant: BigRational,
    /// By the root's place in [`Forms`]. No function is constant.
    pub terms: BTreeMap<usize, Function>,
}

/// The arithmetic of forms over the roots that one pass meets.
pub(super) struct Forms<'a> {
    ctx: &'a Context,
    budget: f64,
    leaves: Vec<Arc<Node>>,
    /// The places of the leaves, by their bracket's lower end and their polynomial's constant term.
    places: HashMap<(Dyadic, BigInt), Vec<usize>>,
}

impl Form {
    fn constant(constant: BigRational) -> Self {
        Self { constant, terms: BTreeMap::new() }
    }

    pub fn bytes(&self) -> f64 {
        // Only one term is read, so that a long sum costs no pass over its terms at each step.
        let each = self.terms.values().next().map_or(0.0, |function| 200.0 + function.bytes());
        bigint::ratio_bytes(&self.constant) + each * self.terms.len() as f64
    }
}

impl<'a> Forms<'a> {
    pub fn new(ctx: &'a Context, budget: f64) -> Self {
        Self { ctx, budget, leaves: Vec::new(), places: HashMap::new() }
    }

    pub fn leaf(&self, place: usize) -> &Real {
        match &self.leaves[place].kind {
            Kind::Root(x) => x,
            _ => unreachable!("only roots have places"),
        }
    }

    fn field(&self, place: usize) -> Field<'_> {
        let root = self.leaves[place].root().expect("only roots have places");
        Field { ctx: self.ctx, modulus: &root.poly, budget: self.budget }
    }

    /// The form of a separable node, from those of its operands.
    pub fn of(&mut self, node: &Arc<Node>, mut x: Values<Form>) -> Result<Option<Form>> {
        let ctx = self.ctx;
        match &node.kind {
            Kind::Fraction(x) => Ok(Some(Form::constant((**x).clone()))),
            Kind::Root(_) => {
                let place = self.place_of(node);
                self.term(place, self.field(place).generator()?)
            }
            Kind::Apply(operation) => {
                let (b, a) = (x.swap_remove(1), x.swap_remove(0));
                match operation {
                    Operation::Add => self.add(a, b),
                    Operation::Sub => {
                        self.scale(b, &-BigRational::one())?.map_or(Ok(None), |b| self.add(a, b))
                    }
                    Operation::Mul if b.terms.is_empty() => self.scale(a, &b.constant),
                    Operation::Div if b.terms.is_empty() => self.scale(a, &b.constant.recip()),
                    _ => {
                        let place = *b.terms.keys().next().expect("it has a term");
                        let (field, a, b) = (self.field(place), self.single(a)?, self.single(b)?);
                        self.term(
                            place,
                            if *operation == Operation::Mul {
                                field.mul(&a, &b)?
                            } else {
                                field.div(&a, &b)?
                            },
                        )
                    }
                }
            }
            Kind::Power(exponent) => match x[0].terms.keys().next() {
                Some(&place) => {
                    self.term(place, self.field(place).pow(&self.single(x.swap_remove(0))?, *exponent)?)
                }
                None if self.is_too_long(&x[0].constant, *exponent as f64) => Ok(None),
                None => Ok(Some(Form::constant(bigint::pow_ratio(ctx, &x[0].constant, *exponent)?))),
            },
            Kind::Value(poly) => match x[0].terms.keys().next() {
                Some(&place) => {
                    self.term(place, self.field(place).compose(poly, &self.single(x.swap_remove(0))?)?)
                }
                None if self.is_too_long(&x[0].constant, poly.numer().degree() as f64) => Ok(None),
                None => Ok(Some(Form::constant(poly.eval_rational(ctx, &x[0].constant)?))),
            },
            Kind::Radical(_) | Kind::EnclosedRoot(_) => Ok(None),
        }
    }

    fn is_too_long(&self, x: &BigRational, times: f64) -> bool {
        (x.numer().bits() + x.denom().bits()).saturating_sub(2) as f64 * times > self.budget
    }

    fn place_of(&mut self, leaf: &Arc<Node>) -> usize {
        let root = leaf.root().expect("only roots have places");
        let alike = self.places.entry((root.bracket.lo.clone(), root.poly.coeff(0).clone())).or_default();
        let is_same =
            |&place: &usize| self.leaves[place].root().is_some_and(|known| is_same_root(known, root));
        alike.iter().copied().find(is_same).unwrap_or_else(|| {
            alike.push(self.leaves.len());
            self.leaves.push(leaf.clone());
            self.leaves.len() - 1
        })
    }

    fn term(&self, place: usize, function: Option<Function>) -> Result<Option<Form>> {
        let Some(function) = function else { return Ok(None) };
        Ok(Some(match function.as_constant(self.ctx)? {
            Some(constant) => Form::constant(constant),
            None => Form { constant: BigRational::zero(), terms: BTreeMap::from([(place, function)]) },
        }))
    }

    /// A form of at most one term, as one function.
    pub fn single(&self, mut form: Form) -> Result<Function> {
        debug_assert!(form.terms.len() <= 1);
        form.terms.pop_first().map_or_else(Function::zero, |term| term.1).plus(self.ctx, &form.constant)
    }

    pub fn add(&self, a: Form, b: Form) -> Result<Option<Form>> {
        let (mut long, short) = if a.terms.len() >= b.terms.len() { (a, b) } else { (b, a) };
        long.constant = bigint::add_ratios(self.ctx, &long.constant, &short.constant)?;
        for (place, function) in short.terms {
            self.ctx.tick()?;
            let Some(earlier) = long.terms.remove(&place) else {
                long.terms.insert(place, function);
                continue;
            };
            let Some(sum) = self.field(place).add(&earlier, &function)? else { return Ok(None) };
            match sum.as_constant(self.ctx)? {
                Some(constant) => long.constant = bigint::add_ratios(self.ctx, &long.constant, &constant)?,
                None => drop(long.terms.insert(place, sum)),
            }
        }
        Ok((!self.is_too_long(&long.constant, 1.0)).then_some(long))
    }

    pub fn scale(&self, mut form: Form, factor: &BigRational) -> Result<Option<Form>> {
        if factor.is_zero() {
            return Ok(Some(Form::default()));
        }
        form.constant = bigint::mul_ratios(self.ctx, &form.constant, factor)?;
        for (&place, function) in &mut form.terms {
            let Some(scaled) = self.field(place).scale(function, factor)? else { return Ok(None) };
            *function = scaled;
        }
        Ok((!self.is_too_long(&form.constant, 1.0)).then_some(form))
    }
}

impl Pass for Forms<'_> {
    type Value = Form;

    fn bytes(form: &Form) -> f64 {
        form.bytes()
    }

    fn known(&mut self, _: &Arc<Node>) -> Result<Option<Form>> {
        Ok(None)
    }

    fn step(&mut self, node: &Arc<Node>, operands: Values<Form>, _: bool) -> Result<Option<Form>> {
        self.of(node, operands)
    }
}

impl Node {
    /// A separable number as a short expression, if its form is one.
    pub(super) fn flattened(self: &Arc<Self>, ctx: &Context) -> Result<Option<Real>> {
        let mut forms = Forms::new(ctx, FLAT_BITS.min(ctx.limits().coefficient_bits as f64 / 4.0));
        let Some(form) = fold(ctx, self, &mut forms)?.filter(|form| form.terms.len() <= FLAT_ROOTS) else {
            return Ok(None);
        };
        form.terms
            .iter()
            .try_fold(Real::fraction(form.constant), |sum, (&place, function)| {
                let root = Real(Repr::Lazy(forms.leaves[place].clone()));
                let mut value = function.numer.eval(ctx, &root)?;
                if let Some(denom) = &function.denom {
                    value = Operation::Div.lazily(ctx, &value, &denom.eval(ctx, &root)?)?;
                }
                sum.add(ctx, &value)
            })
            .map(Some)
    }
}
