//! An expression's value as a fraction or a root of a polynomial, and its sign by algebra.
//!
//! Separable parts are evaluated as forms, and the rest step by step through polynomials whose degrees multiply.
//! A pass gives up at the first step that is larger than its budget.

use std::collections::VecDeque;
use std::sync::Arc;

use num_rational::BigRational;
use num_traits::One;

use super::fold::{Pass, Values, fold};
use super::form::{Form, Forms};
use super::{Kind, Node};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::real::arithmetic::Operation;
use crate::real::number::{Real, Repr};
use crate::real::number_field::function::Function;
use crate::sign::sign_of;

/// No function in a form has more bits than this. Past it, a norm modulo primes is the cheaper.
const MAX_FORM_BITS: f64 = (1 << 25) as f64;

/// A sum of more roots than this is tried only as a form.
const MAX_SUMMED_ROOTS: usize = 64;

/// Once the terms of a sum have reached this degree, those that are left are taken to multiply it too. If the whole
/// sum would then pass a limit, it is refused at once and not minutes later.
const PROJECTED_DEGREE: f64 = 1024.0;

/// The most bits in all the coefficients of a polynomial that one step may make.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub form: f64,
    pub polynomial: f64,
}

impl Budget {
    pub const UNLIMITED: Self = Self { form: f64::INFINITY, polynomial: f64::INFINITY };
}

#[derive(Clone)]
enum Value {
    Form(Form),
    Explicit(Arc<Real>),
}

/// What a pass is to find at the top of the expression.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Number,
    Sign,
}

struct Algebra<'a> {
    ctx: &'a Context,
    top: &'a Arc<Node>,
    goal: Goal,
    budget: f64,
    forms: Forms<'a>,
}

impl Node {
    /// The number as a fraction or a root of a polynomial, which may have extraneous factors.
    pub(in crate::real) fn explicit(self: &Arc<Self>, ctx: &Context) -> Result<Arc<Real>> {
        self.explicit_within(ctx, Budget::UNLIMITED)?.ok_or_else(too_many_roots)
    }

    pub(super) fn sign_by_algebra(self: &Arc<Self>, ctx: &Context) -> Result<i8> {
        self.sign_within(ctx, Budget::UNLIMITED)?.ok_or_else(too_many_roots)
    }

    pub(super) fn explicit_within(
        self: &Arc<Self>,
        ctx: &Context,
        budget: Budget,
    ) -> Result<Option<Arc<Real>>> {
        self.by_algebra(ctx, Goal::Number, budget)
    }

    pub(super) fn sign_within(self: &Arc<Self>, ctx: &Context, budget: Budget) -> Result<Option<i8>> {
        self.by_algebra(ctx, Goal::Sign, budget)?.map(|x| x.sign(ctx)).transpose()
    }

    fn by_algebra(self: &Arc<Self>, ctx: &Context, goal: Goal, budget: Budget) -> Result<Option<Arc<Real>>> {
        if budget.polynomial == 0.0 && !self.is_separable {
            return Ok(self.known_explicit());
        }
        let most = MAX_FORM_BITS.min(ctx.limits().coefficient_bits as f64).min(ctx.spare_memory());
        let forms = Forms::new(ctx, budget.form.min(most));
        let mut algebra = Algebra { ctx, top: self, goal, budget: budget.polynomial, forms };
        fold(ctx, self, &mut algebra)?.map_or(Ok(None), |value| algebra.explicit(self, value))
    }
}

impl Pass for Algebra<'_> {
    type Value = Value;

    fn bytes(value: &Value) -> f64 {
        match value {
            Value::Form(form) => form.bytes(),
            Value::Explicit(x) => x.bytes(),
        }
    }

    fn known(&mut self, node: &Arc<Node>) -> Result<Option<Value>> {
        // A separable part is evaluated again, as a form, so that its terms can still cancel with others.
        let is_final = Arc::ptr_eq(node, self.top) || !self.takes_form(node);
        Ok(node.known_explicit().filter(|_| is_final).map(Value::Explicit))
    }

    fn step(
        &mut self,
        node: &Arc<Node>,
        mut operands: Values<Value>,
        is_shared: bool,
    ) -> Result<Option<Value>> {
        let wants_sign = self.goal == Goal::Sign && Arc::ptr_eq(node, self.top);
        if self.takes_form(node) && operands.iter().all(|x| matches!(x, Value::Form(_))) {
            // Copies to fall back on would make a long sum quadratic.
            let is_short = |x: &Value| matches!(x, Value::Form(form) if form.terms.len() <= MAX_SUMMED_ROOTS);
            let spare = operands.iter().all(is_short).then(|| operands.clone());
            let forms = operands
                .into_iter()
                .filter_map(|x| if let Value::Form(form) = x { Some(form) } else { None });
            operands = match (self.forms.of(node, forms.collect())?, spare) {
                (Some(form), _) => return self.finish(form, wants_sign),
                (None, Some(spare)) => spare,
                (None, None) => return Ok(None),
            };
        }
        let mut x = Values::new();
        for (operand, value) in node.operands.iter().zip(operands) {
            let Some(value) = self.explicit(operand, value)? else { return Ok(None) };
            x.push(value);
        }
        let ctx = self.ctx;
        let sign = match &node.kind {
            Kind::Apply(Operation::Sub) if wants_sign => Some(x[0].compare(ctx, &x[1])? as i8),
            Kind::Value(poly) if wants_sign => Some(poly.sign_at(ctx, &x[0])?),
            _ => None,
        };
        if let Some(sign) = sign {
            return Ok(Some(Value::Explicit(Arc::new(i64::from(sign).into()))));
        }
        let Some(value) = self.polynomial_step(node, &x)?.map(Arc::new) else { return Ok(None) };
        if is_shared {
            self.keep(node, &value);
        }
        Ok(Some(Value::Explicit(value)))
    }
}

impl Algebra<'_> {
    /// Whether the number is to be written as a root of the image of the caller's polynomial. A form would lose that.
    fn keeps_given_polynomial(&self) -> bool {
        self.top.is_given && self.goal == Goal::Number && self.budget.is_infinite()
    }

    fn takes_form(&self, node: &Node) -> bool {
        node.is_separable && !(node.is_given && self.keeps_given_polynomial())
    }

    /// A given number that was found through its form has the wrong polynomial for its text, and is not kept.
    fn keep(&self, node: &Node, value: &Arc<Real>) {
        if !node.operands.is_empty()
            && (!node.is_given || !node.is_separable || self.keeps_given_polynomial())
        {
            node.keep_explicit(self.ctx, value);
        }
    }

    /// Whether a step is put off. One that seems to pass the memory limit is not: either it is refused at once, or its
    /// operands turn out to lie in a smaller field.
    fn puts_off(&self, degree: f64, bits: f64) -> bool {
        self.budget == 0.0 || self.budget < degree * bits && degree * bits < 4.0 * self.ctx.spare_memory()
    }

    /// A step's form, or its sign if that is wanted. The last term is compared with the rest, and not added.
    fn finish(&self, mut form: Form, wants_sign: bool) -> Result<Option<Value>> {
        if !wants_sign {
            return Ok(Some(Value::Form(form)));
        }
        let sign = match form.terms.keys().next_back().copied() {
            None => sign_of(form.constant.numer()),
            Some(place) if form.terms.len() == 1 => {
                self.forms.single(form)?.sign_at(self.ctx, self.forms.leaf(place))?
            }
            Some(place) => {
                let last = form.terms.remove(&place).expect("it is a key");
                let last = Function { numer: last.numer.scale(self.ctx, &-BigRational::one())?, ..last };
                let Some(last) = self.value_at(&last, self.forms.leaf(place))? else { return Ok(None) };
                let Some(rest) = self.sum(form)? else { return Ok(None) };
                rest.compare(self.ctx, &last)? as i8
            }
        };
        Ok(Some(Value::Explicit(Arc::new(i64::from(sign).into()))))
    }

    fn explicit(&self, node: &Node, value: Value) -> Result<Option<Arc<Real>>> {
        Ok(match (value, node.known_explicit()) {
            (Value::Explicit(x), _) | (_, Some(x)) => Some(x),
            (Value::Form(form), None) => self.sum(form)?.map(Arc::new).inspect(|x| self.keep(node, x)),
        })
    }

    fn sum(&self, form: Form) -> Result<Option<Real>> {
        let (mut sum, mut terms) =
            (Real::fraction(form.constant), form.terms.into_iter().collect::<VecDeque<_>>());
        while let Some((place, function)) = terms.pop_front() {
            let _held = self.ctx.hold("a sum of algebraic numbers", sum.bytes())?;
            let Some(term) = self.value_at(&function, self.forms.leaf(place))? else { return Ok(None) };
            if size(&sum).0 > PROJECTED_DEGREE && !terms.is_empty() {
                let rest: f64 = terms.iter().map(|(place, _)| size(self.forms.leaf(*place)).0).product();
                let degree = size(&sum).0 * size(&term).0 * rest;
                self.ctx.reserve_poly("a sum of algebraic numbers", degree, degree, degree)?;
            }
            let Some(next) = self.apply(Operation::Add, &sum, &term)? else { return Ok(None) };
            sum = next;
        }
        Ok(Some(sum))
    }

    fn value_at(&self, function: &Function, x: &Real) -> Result<Option<Real>> {
        let (degree, bits) = size(x);
        let is_put_off = self.puts_off(degree, degree * function.bits() + function.degree() as f64 * bits);
        (!is_put_off).then(|| function.at(self.ctx, x)).transpose()
    }

    fn apply(&self, operation: Operation, a: &Real, b: &Real) -> Result<Option<Real>> {
        let ((m, a_bits), (n, b_bits)) = (size(a), size(b));
        let bits = n * a_bits + m * b_bits;
        // A product of radicals is a radical, with two terms.
        let is_radical =
            matches!(operation, Operation::Mul | Operation::Div) && is_radical(a) && is_radical(b);
        let is_put_off =
            if is_radical { self.puts_off(2.0, bits) } else { self.puts_off(m * n, m * n + bits) };
        (!is_put_off).then(|| operation.explicitly(self.ctx, a, b)).transpose()
    }

    /// The node's value from those of its operands, unless it is put off.
    fn polynomial_step(&self, node: &Node, x: &[Arc<Real>]) -> Result<Option<Real>> {
        let ctx = self.ctx;
        let (degree, bits) = x.first().map_or((1.0, 0.0), |x| size(x));
        let within = |degree, bits, step: &dyn Fn() -> Result<Real>| {
            (!self.puts_off(degree, bits)).then(step).transpose()
        };
        match &node.kind {
            Kind::Fraction(x) => Ok(Some(Real::fraction((**x).clone()))),
            Kind::Root(x) => Ok(Some((**x).clone())),
            Kind::Apply(operation) => self.apply(*operation, &x[0], &x[1]),
            Kind::Power(exponent) => {
                within(degree, bits * *exponent as f64, &|| x[0].explicit_pow(ctx, *exponent))
            }
            Kind::Radical(index) => within(degree * *index as f64, bits, &|| x[0].explicit_root(ctx, *index)),
            Kind::Value(poly) => self.value_at(&(**poly).clone().into(), &x[0]),
            Kind::EnclosedRoot(root) => {
                let degree = node.generators.degree();
                within(degree, degree * node.height.numer / root.degree() as f64, &|| root.explicit(ctx, x))
            }
        }
    }
}

fn too_many_roots() -> Error {
    Error::Limit(format!("a sum of more than {MAX_SUMMED_ROOTS} roots has coefficients past the size limit"))
}

/// The degree of an explicit number's polynomial, and the bits of its longest coefficient.
fn size(x: &Real) -> (f64, f64) {
    match &x.0 {
        Repr::Algebraic(number) => (number.poly().degree() as f64, number.poly().bits() as f64),
        // Powers of 0 and ±1 do not grow.
        _ => (1.0, (8.0 * x.own_bytes() - 2.0).max(0.0)),
    }
}

fn is_radical(x: &Real) -> bool {
    matches!(&x.0, Repr::Algebraic(number) if number.poly().terms().count() == 2)
}
