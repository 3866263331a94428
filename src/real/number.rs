//! The number type, and its cache of refinement.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::enclosure::DyadicInterval;
use super::identity::without_limits;
use super::lazy::Node;
use super::number_field::expression::Postfix;
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::IntPoly;
use crate::refine::{Bracket, Root};

/// Bits of narrowing that rule out nearly every false candidate for a rational value. Later calls keep the gain.
const SPARE_BITS: i64 = 32;

/// An exact real number: a fraction, a root of a polynomial, or an expression in those.
///
/// Arithmetic is lazy. Signs, order and digits cost interval arithmetic, and a polynomial is built only on a near tie
/// or when it is asked for.
///
/// It remembers how far it has been refined, which changes the cost of later calls and never their answers.
///
/// ```
/// use sturm::{Context, Poly, Real};
///
/// let ctx = Context::new();
/// let [two, three, six] = [2, 3, 6].map(|n| Real::from(n).sqrt(&ctx).unwrap());
/// assert_eq!(two.mul(&ctx, &three)?, six);
/// let sum = two.add(&ctx, &three)?;
/// assert_eq!(sum.minimal_polynomial(&ctx)?, Poly::from_i64(&ctx, &[1, 0, -10, 0, 1])?);
/// # Ok::<(), sturm::Error>(())
/// ```
///
/// `==`, `<` and hashing are exact and run under no limit; [`Real::compare`] and [`Real::hash64`] take a context.
/// The operators panic where no machine could hold what is needed: the proof of a tie among dozens of unrelated
/// roots, or a number of over 2³⁴ bits. The methods return [`Error::Limit`].
#[derive(Clone, Debug)]
pub struct Real(pub(crate) Repr);

#[derive(Clone, Debug)]
pub(crate) enum Repr {
    /// In lowest terms.
    Rational(BigRational),
    /// It may be rational too: only [`Real::to_rational`] finds out.
    Algebraic(Algebraic),
    /// It may be rational too. The other two are called *explicit*.
    Lazy(Arc<Node>),
}

/// What is known of the polynomial that holds a root. It follows from how the number was made, never from what
/// was asked of it since.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// It comes from the caller's polynomial, and is shown as it is.
    Given,
    /// Arithmetic made it, so it may have extraneous factors. They are removed when the number is next an operand.
    Derived,
    /// It is irreducible, primitive and not linear, with a positive lead.
    Minimal,
}

/// A root whose own bracket is not a point and never changes.
#[derive(Debug)]
pub(crate) struct Algebraic {
    pub root: Root,
    /// Its place among the polynomial's distinct real roots, from 1, where isolation revealed it.
    pub rank: Option<usize>,
    pub origin: Origin,
    pub(super) expression: Option<Postfix>,
    /// The bits of the nearest double, or of NaN if machine arithmetic cannot find it, or 0 before it has tried.
    nearest: AtomicU64,
    // The locks are never waited for, so that neither a busy thread nor a `fork` can block a call.
    narrowest: Mutex<Option<Arc<Bracket>>>,
    minimal: Mutex<Option<Arc<IntPoly>>>,
    leaf: Mutex<Option<Arc<Node>>>,
}

impl Clone for Algebraic {
    fn clone(&self) -> Self {
        Self {
            root: self.root.clone(),
            rank: self.rank,
            origin: self.origin,
            expression: self.expression.clone(),
            nearest: AtomicU64::new(self.nearest.load(Relaxed)),
            narrowest: Mutex::new(self.cached()),
            minimal: Mutex::new(self.known_minimal()),
            leaf: Mutex::new(self.known_leaf()),
        }
    }
}

impl Algebraic {
    pub fn poly(&self) -> &Arc<IntPoly> {
        &self.root.poly
    }

    fn cached(&self) -> Option<Arc<Bracket>> {
        self.narrowest.try_lock().ok()?.clone()
    }

    /// The nearest double, or NaN where that would need long arithmetic.
    #[inline]
    pub(super) fn nearest(&self, ctx: &Context) -> Result<f64> {
        Ok(match self.nearest.load(Relaxed) {
            0 => {
                let nearest = self.quick_f64(ctx)?.unwrap_or(f64::NAN);
                self.nearest.store(nearest.to_bits(), Relaxed);
                nearest
            }
            bits => f64::from_bits(bits),
        })
    }

    /// [`Root::quick_f64`], which takes two doubles for each coefficient.
    #[inline]
    pub(super) fn quick_f64(&self, ctx: &Context) -> Result<Option<f64>> {
        ctx.reserve("a root in doubles", 16.0 * self.poly().degree() as f64)?;
        Ok(self.root.quick_f64())
    }

    pub(super) fn known_minimal(&self) -> Option<Arc<IntPoly>> {
        self.minimal.try_lock().ok()?.clone()
    }

    pub(super) fn keep_minimal(&self, ctx: &Context, poly: &Arc<IntPoly>) {
        if ctx.may_cache(poly.bytes())
            && let Ok(mut minimal) = self.minimal.try_lock()
        {
            *minimal = Some(poly.clone());
        }
    }

    fn known_leaf(&self) -> Option<Arc<Node>> {
        self.leaf.try_lock().ok()?.clone()
    }

    /// The node that stands for it in lazy numbers. `make` gives the first.
    pub(super) fn leaf_or(&self, make: impl FnOnce() -> Result<Arc<Node>>) -> Result<Arc<Node>> {
        if let Some(known) = self.known_leaf() {
            return Ok(known);
        }
        let node = make()?;
        if let Ok(mut leaf) = self.leaf.try_lock() {
            *leaf = Some(node.clone());
        }
        Ok(node)
    }

    /// Runs `work` on the root in its narrowest known bracket, and keeps what it gains. That bracket depends
    /// on earlier calls, so its ends must not appear in an answer.
    pub fn refine<T>(&self, ctx: &Context, work: impl FnOnce(&mut Root) -> Result<T>) -> Result<T> {
        let mut root = self.root.clone();
        if let Some(bracket) = self.cached() {
            root.bracket = Arc::unwrap_or_clone(bracket);
        }
        let _held = ctx.hold("a root's interval", root.bracket.bytes())?;
        let answer = work(&mut root);
        if let Ok(mut narrowest) = self.narrowest.try_lock() {
            let known = narrowest.as_deref().unwrap_or(&self.root.bracket);
            let growth = root.bracket.bytes() - narrowest.as_deref().map_or(0.0, Bracket::bytes);
            if (root.bracket.lo > known.lo || root.bracket.hi < known.hi) && ctx.may_cache(growth) {
                *narrowest = Some(Arc::new(root.bracket));
            }
        }
        answer
    }
}

impl From<BigInt> for Real {
    fn from(n: BigInt) -> Self {
        Self(Repr::Rational(n.into()))
    }
}

impl From<i64> for Real {
    fn from(n: i64) -> Self {
        BigInt::from(n).into()
    }
}

/// Reduces the fraction, under no limit; [`Real::from_ratio`] takes a context.
///
/// # Panics
///
/// If the denominator is zero, which only `BigRational::new_raw` allows.
impl From<BigRational> for Real {
    fn from(x: BigRational) -> Self {
        assert!(!x.denom().is_zero(), "the denominator is zero");
        without_limits(|ctx| Self::from_ratio(ctx, x.numer(), x.denom()))
    }
}

impl From<&Dyadic> for Real {
    fn from(x: &Dyadic) -> Self {
        Real::fraction(x.to_rational())
    }
}

impl Real {
    /// A fraction that is known to be in lowest terms, with a positive denominator.
    #[inline]
    pub(crate) fn fraction(x: BigRational) -> Self {
        Self(Repr::Rational(x))
    }

    /// The fraction, if the number is stored as one. [`Real::to_rational`] finds the others.
    #[inline]
    pub(crate) fn as_fraction(&self) -> Option<&BigRational> {
        if let Repr::Rational(x) = &self.0 { Some(x) } else { None }
    }

    #[inline]
    pub(crate) fn from_root(root: Root, rank: Option<usize>) -> Self {
        Self::with_origin(root, rank, Origin::Given)
    }

    #[inline]
    pub(super) fn with_origin(root: Root, rank: Option<usize>, origin: Origin) -> Self {
        if root.bracket.is_point() {
            return Self::from(&root.bracket.lo);
        }
        Self(Repr::Algebraic(Algebraic {
            root,
            rank,
            origin,
            expression: None,
            nearest: AtomicU64::new(0),
            narrowest: Mutex::new(None),
            minimal: Mutex::new(None),
            leaf: Mutex::new(None),
        }))
    }

    /// The exact value of a double: 0.1 is not 1/10. NaN and infinities are errors.
    pub fn from_f64(x: f64) -> Result<Self> {
        match x {
            _ if x.is_nan() => Err(Error::argument("the number is NaN")),
            _ if x.is_infinite() => Err(Error::argument("the number is infinite")),
            _ => Ok(Self::from(&Dyadic::from_f64(x))),
        }
    }

    /// The fraction `numer`/`denom`.
    pub fn from_ratio(ctx: &Context, numer: &BigInt, denom: &BigInt) -> Result<Self> {
        ctx.call(|| {
            bigint::check_denominator(denom)?;
            Ok(Real::fraction(bigint::ratio(ctx, numer, denom)?))
        })
    }

    /// The number as a fraction, or `None` if it is irrational.
    pub fn to_rational(&self, ctx: &Context) -> Result<Option<BigRational>> {
        ctx.call(|| match &self.0 {
            Repr::Rational(x) => Ok(Some(x.clone())),
            Repr::Algebraic(number) if number.origin == Origin::Minimal => Ok(None),
            Repr::Algebraic(number) => number.refine(ctx, |root| root.rational_value(ctx, SPARE_BITS)),
            Repr::Lazy(node) => node.to_rational(ctx),
        })
    }

    /// About how many bytes it holds. The nodes of a lazy number are counted by the call that makes them.
    pub(crate) fn bytes(&self) -> f64 {
        size_of::<Self>() as f64
            + match &self.0 {
                Repr::Rational(x) => bigint::ratio_bytes(x),
                Repr::Algebraic(number) => number.poly().bytes() + self.own_bytes() + self.expression_bytes(),
                Repr::Lazy(_) => 0.0,
            }
    }

    /// [`Real::bytes`] of all the numbers. Neighbours that share a polynomial count it once.
    pub(crate) fn bytes_of_all<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> f64 {
        let mut last = None;
        let bytes = |x: &'a Self| match &x.0 {
            Repr::Algebraic(number)
                if last.replace(number.poly()).is_some_and(|last| Arc::ptr_eq(last, number.poly())) =>
            {
                size_of::<Self>() as f64 + x.own_bytes()
            }
            _ => x.bytes(),
        };
        numbers.into_iter().map(bytes).sum()
    }

    /// About how many bytes a clone allocates. It shares the polynomial.
    #[inline]
    pub(crate) fn own_bytes(&self) -> f64 {
        match &self.0 {
            Repr::Rational(x) => bigint::ratio_bytes(x),
            Repr::Algebraic(number) => number.root.bracket.bytes(),
            Repr::Lazy(_) => 0.0,
        }
    }

    /// [`Real::bytes`] at constant cost: all but the outer coefficients of the polynomial count as short.
    #[inline]
    pub(crate) fn shallow_bytes(&self) -> f64 {
        match &self.0 {
            Repr::Rational(_) | Repr::Lazy(_) => self.own_bytes(),
            Repr::Algebraic(number) => {
                let poly = number.poly();
                // As a fraction, an end is as long as its exponent.
                let bits = poly.coeff(0).bits()
                    + poly.lead().bits()
                    + number.root.bracket.lo.exponent().unsigned_abs();
                self.own_bytes() + size_of_val(poly.coeffs()) as f64 + bits as f64 / 8.0
            }
        }
    }

    /// Dyadic ends less than 2^`unit` apart. They depend on earlier calls: use them to decide, and keep
    /// them out of answers.
    pub(crate) fn bounds(&self, ctx: &Context, unit: i64) -> Result<(Dyadic, Dyadic)> {
        match &self.0 {
            Repr::Rational(x) => {
                let (lo, exact) = Dyadic::floor_of_ratio(ctx, x.numer(), x.denom(), unit - 1)?;
                let hi = if exact { lo.clone() } else { &lo + &Dyadic::pow2(unit - 1) };
                Ok((lo, hi))
            }
            Repr::Algebraic(number) => number.refine(ctx, |root| {
                root.narrow(ctx, unit)?;
                Ok((root.bracket.lo.clone(), root.bracket.hi.clone()))
            }),
            Repr::Lazy(node) => {
                let DyadicInterval { lo, hi } = node.narrow(ctx, &|_| Some(unit - 1))?;
                Ok((lo.floor_to(unit - 2), hi.ceil_to(unit - 2)))
            }
        }
    }
}
