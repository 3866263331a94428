//! Lazy numbers: shared expressions over fractions and roots.
//!
//! | file | job |
//! |---|---|
//! | `fold` | one pass over an expression, without recursion |
//! | `enclose` | its value in interval arithmetic |
//! | `separation` | how near 0 it can be without being 0 |
//! | `form` | its value as a sum of functions of one root each |
//! | `explicit` | its value as a root of a polynomial |
//! | `decide` | signs, bounds and rationality, by whichever of those is cheapest |

mod decide;
mod enclose;
mod explicit;
mod fold;
mod form;
mod separation;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::{Arc, Mutex};

use num_rational::BigRational;
use smallvec::SmallVec;

use self::separation::{Generators, Height};
use super::arithmetic::Operation;
use super::enclosed_poly::EnclosedRoot;
use super::enclosure::DyadicInterval;
use super::number::{Origin, Real, Repr};
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::refine::Root;

/// An expression of this many steps is replaced by its form, if that is short, so a loop keeps no history.
const FLATTENED_STEPS: u32 = 512;

/// The steps of an expression that was too large to flatten, and of all that is made from it.
const UNFLATTENED: u32 = u32::MAX;

/// How a number follows from its operands.
pub(super) enum Kind {
    Fraction(Box<BigRational>),
    /// A root of a known polynomial.
    Root(Box<Real>),
    /// A divisor is not zero.
    Apply(Operation),
    /// The exponent is at least 2.
    Power(u64),
    /// The positive root, with this index, of a positive number.
    Radical(u64),
    /// The value of a polynomial that is not constant.
    Value(Box<Poly>),
    /// A root of a polynomial whose coefficients the operands give.
    EnclosedRoot(Box<EnclosedRoot>),
}

type Operands = SmallVec<[Arc<Node>; 2]>;

/// One step of an expression. All but its cache follows from how it was made.
pub(crate) struct Node {
    kind: Kind,
    operands: Operands,
    height: Height,
    generators: Generators,
    /// The steps below it, counted as in a tree.
    steps: u32,
    /// Whether it is a sum of rational functions of one root each.
    is_separable: bool,
    /// Whether it is a root of the caller's polynomial or of its norm, or comes from one by operations with
    /// fractions. It is then written as a root of that polynomial's image, with no factoring.
    pub(super) is_given: bool,
    // The lock is never waited for, so that neither a busy thread nor a `fork` can block a call.
    cache: Mutex<Cache>,
}

/// What has been learnt of a number. It changes the cost of later calls, and never their answers.
#[derive(Clone, Default)]
struct Cache {
    /// The best enclosure so far, and the working precision that gave it.
    enclosure: Option<(i64, Arc<DyadicInterval>)>,
    explicit: Option<Arc<Real>>,
    is_irrational: bool,
}

impl Node {
    /// About how many bytes a node takes, with a short enclosure.
    pub const BYTES: f64 = 256.0;

    /// The number that one step makes from these.
    pub(super) fn number<'a>(
        ctx: &Context,
        kind: Kind,
        operands: impl IntoIterator<Item = &'a Real>,
    ) -> Result<Real> {
        let operands: Operands = operands.into_iter().map(|x| x.node(ctx)).collect::<Result<_>>()?;
        ctx.keep("a lazy number", Self::BYTES + size_of_val(operands.as_slice()) as f64)?;
        let mut node = Arc::new(Self::new(kind, operands));
        if node.is_separable && (FLATTENED_STEPS..UNFLATTENED).contains(&node.steps) {
            if let Some(flat) = node.flattened(ctx)? {
                return Ok(flat);
            }
            Arc::get_mut(&mut node).expect("the node is new").steps = UNFLATTENED;
        }
        Ok(Real(Repr::Lazy(node)))
    }

    fn new(kind: Kind, operands: Operands) -> Self {
        let generators = Generators::of(&kind, &operands);
        let is_fraction = |node: &Arc<Self>| matches!(node.kind, Kind::Fraction(_));
        let is_linear = match kind {
            Kind::Fraction(_) | Kind::Apply(Operation::Add | Operation::Sub) => true,
            Kind::Apply(_) => is_fraction(&operands[1]),
            _ => false,
        };
        let is_given = match &kind {
            Kind::Root(x) => matches!(&x.0, Repr::Algebraic(number) if number.origin == Origin::Given),
            Kind::Apply(_) => {
                operands.iter().all(|x| x.is_given || is_fraction(x)) && operands.iter().any(is_fraction)
            }
            Kind::EnclosedRoot(_) => true,
            _ => false,
        };
        Self {
            height: Height::of(&kind, &operands),
            steps: operands.iter().fold(1, |steps, x| steps.saturating_add(x.steps)),
            is_separable: generators.is_one_root() || is_linear && operands.iter().all(|x| x.is_separable),
            is_given,
            cache: Mutex::default(),
            generators,
            kind,
            operands,
        }
    }

    /// The root of a leaf that is one.
    fn root(&self) -> Option<&Root> {
        self.kind.root()
    }

    fn cached<T>(&self, read: impl FnOnce(&Cache) -> Option<T>) -> Option<T> {
        read(&*self.cache.try_lock().ok()?)
    }

    /// Changes the cache, if the call may keep `bytes` more.
    fn learn(&self, ctx: &Context, bytes: f64, change: impl FnOnce(&mut Cache)) {
        if ctx.may_cache(bytes)
            && let Ok(mut cache) = self.cache.try_lock()
        {
            change(&mut cache);
        }
    }

    /// The number as a fraction or a root of a polynomial, if some call has found that.
    pub(super) fn known_explicit(&self) -> Option<Arc<Real>> {
        self.cached(|cache| cache.explicit.clone())
    }

    pub(super) fn keep_explicit(&self, ctx: &Context, value: &Arc<Real>) {
        self.learn(ctx, value.bytes(), |cache| cache.explicit = Some(value.clone()));
    }
}

impl Kind {
    fn root(&self) -> Option<&Root> {
        match self {
            Self::Root(x) if let Repr::Algebraic(number) = &x.0 => Some(&number.root),
            _ => None,
        }
    }
}

/// The default would recurse once for each step of a long expression.
impl Drop for Node {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.operands);
        while let Some(operand) = pending.pop() {
            if let Some(mut last) = Arc::into_inner(operand) {
                pending.append(&mut last.operands);
            }
        }
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Node").field("steps", &self.steps).finish_non_exhaustive()
    }
}

impl Real {
    /// The number as an operand. A root has one node for all its uses, so that they share its refinement.
    pub(super) fn node(&self, ctx: &Context) -> Result<Arc<Node>> {
        let leaf = |kind: &dyn Fn() -> Kind| {
            ctx.keep("a lazy number", Node::BYTES + size_of::<Self>() as f64 + self.own_bytes())?;
            Ok(Arc::new(Node::new(kind(), Operands::new())))
        };
        match &self.0 {
            Repr::Rational(x) => leaf(&|| Kind::Fraction(Box::new(x.clone()))),
            Repr::Algebraic(number) => number.leaf_or(|| leaf(&|| Kind::Root(Box::new(self.clone())))),
            Repr::Lazy(node) => Ok(node.clone()),
        }
    }

    /// Whether they are the same lazy number, or the same root in the same bracket.
    pub(super) fn is_copy_of(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Repr::Algebraic(a), Repr::Algebraic(b)) => is_same_root(&a.root, &b.root),
            (Repr::Lazy(a), Repr::Lazy(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

fn is_same_root(a: &Root, b: &Root) -> bool {
    a.bracket == b.bracket && a.poly == b.poly
}
