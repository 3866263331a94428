//! How near 0 an expression can be without being 0 (Burnikel, Funke, Mehlhorn, Schirra and Schmitt).
//!
//! Each number is U/L for algebraic integers U and L ≠ 0, whose conjugates are at most u and l in size. If U is not 0
//! and lies in a field of degree D, the product of its conjugates is an integer, so |U/L| ≥ 1/(u^(D − 1)·l). And if
//! U/L is the fraction p/q in lowest terms, L/q is an algebraic integer too, so q ≤ l.

use std::sync::Arc;

use num_bigint::BigInt;

use super::{Kind, Node, is_same_root};
use crate::float::{self, ceil_log2};
use crate::poly::{IntPoly, Poly};
use crate::real::arithmetic::Operation;
use crate::refine::Root;

/// Past this degree the bound is of no use, and the generators are not listed.
const MAX_DEGREE: f64 = float::pow2(40);

/// log₂ u and log₂ l. Neither is negative, and either may be infinite.
#[derive(Clone, Copy)]
pub(super) struct Height {
    pub numer: f64,
    pub denom: f64,
}

impl Height {
    pub fn of(kind: &Kind, operands: &[Arc<Node>]) -> Self {
        let of = |i: usize| operands[i].height;
        let (numer, denom) = match kind {
            Kind::Fraction(x) => (log_size(x.numer()), log_size(x.denom())),
            // A root times its polynomial's lead is an algebraic integer.
            Kind::Root(_) => {
                let poly = &kind.root().expect("a leaf holds a root").poly;
                (log_size(poly.lead()) + poly.root_bound().max(0) as f64, log_size(poly.lead()))
            }
            Kind::Apply(Operation::Add | Operation::Sub) => {
                (log_sum(of(0).numer + of(1).denom, of(1).numer + of(0).denom), of(0).denom + of(1).denom)
            }
            Kind::Apply(Operation::Mul) => (of(0).numer + of(1).numer, of(0).denom + of(1).denom),
            Kind::Apply(Operation::Div) => (of(0).numer + of(1).denom, of(0).denom + of(1).numer),
            Kind::Power(exponent) => (*exponent as f64 * of(0).numer, *exponent as f64 * of(0).denom),
            // L times the n-th root of U/L is an n-th root of U·L^(n − 1).
            Kind::Radical(index) => {
                ((of(0).numer + (*index - 1) as f64 * of(0).denom) / *index as f64, of(0).denom)
            }
            Kind::Value(poly) => return of(0).of_value(poly),
            // Times the product of their denominators, the coefficients are algebraic integers Aᵢ with conjugates
            // of at most a. Then Aₙ times the root is one too, with conjugates under 2a (Fujiwara).
            Kind::EnclosedRoot(root) => {
                let coeffs: Vec<Self> = match root.coeffs_in_parameter() {
                    Some(coeffs) => coeffs.iter().map(|c| of(0).of_value(c)).collect(),
                    None => operands.iter().map(|c| c.height).collect(),
                };
                let denoms = coeffs.iter().fold(0.0, |sum, c| rounded_up(sum + c.denom));
                let largest = denoms + coeffs.iter().map(|c| c.numer).fold(0.0, f64::max);
                (largest + 1.0, largest)
            }
        };
        Self { numer: rounded_up(numer), denom: rounded_up(denom) }
    }

    /// The value of Σ cᵢxⁱ/d, of degree n, at U/L is Σ cᵢ·Uⁱ·L^(n − i) over d·Lⁿ.
    fn of_value(self, poly: &Poly) -> Self {
        let (numer, n): (&IntPoly, _) = (poly.numer(), poly.numer().degree());
        let times = |k: usize, log: f64| if k == 0 { 0.0 } else { k as f64 * log };
        let term =
            |(i, c): (usize, &BigInt)| c.bits() as f64 + times(i, self.numer) + times(n - i, self.denom);
        Self {
            numer: rounded_up(numer.terms().map(term).fold(0.0, f64::max) + ceil_log2(n + 1) as f64),
            denom: rounded_up(log_size(poly.denom()) + times(n, self.denom)),
        }
    }
}

/// Covers the errors of one step above. Each is a few roundings of numbers that are not negative, or an error under
/// 2⁻³⁸ in a logarithm of at least 1. Zero stays exact.
fn rounded_up(log: f64) -> f64 {
    log * (1.0 + float::pow2(-36))
}

fn log_size(n: &BigInt) -> f64 {
    if n.bits() <= 1 { 0.0 } else { float::log2_of(n) }
}

/// log₂(2ᵃ + 2ᵇ), or a little more where one is far smaller.
fn log_sum(a: f64, b: f64) -> f64 {
    let (small, large) = (a.min(b), a.max(b));
    if large.is_infinite() {
        large
    } else {
        large + float::log2(1.0 + float::exp2((small - large).max(-50.0)))
    }
}

/// A number that multiplies the degree of an expression's field by at most `degree`.
struct Generator {
    degree: f64,
    /// Copies of one root count once. Any other generator equals only itself.
    root: Option<Root>,
}

/// The generators of a field that holds an expression's steps, unless its degree may pass [`MAX_DEGREE`].
#[derive(Clone)]
pub(super) struct Generators(Option<Arc<[Arc<Generator>]>>);

impl Generators {
    pub fn of(kind: &Kind, operands: &[Arc<Node>]) -> Self {
        let degree = match kind {
            Kind::Radical(index) => Some(*index as f64),
            Kind::EnclosedRoot(root) => Some(root.degree() as f64),
            _ => kind.root().map(|root| root.poly.degree() as f64),
        };
        let own = degree
            .map(|degree| Self(Some([Arc::new(Generator { degree, root: kind.root().cloned() })].into())));
        let all = own.into_iter().chain(operands.iter().map(|x| x.generators.clone()));
        all.reduce(Self::union).unwrap_or_else(|| Self(Some(Arc::default())))
    }

    fn union(self, other: Self) -> Self {
        let (Some(a), Some(b)) = (self.0, other.0) else { return Self(None) };
        let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        let is_same = |a: &Arc<Generator>, b: &Arc<Generator>| {
            Arc::ptr_eq(a, b) || a.root.as_ref().zip(b.root.as_ref()).is_some_and(|(a, b)| is_same_root(a, b))
        };
        let mut new = short.iter().filter(|b| !long.iter().any(|a| is_same(a, b))).peekable();
        if Arc::ptr_eq(&long, &short) || new.peek().is_none() {
            return Self(Some(long));
        }
        let all = Self(Some(long.iter().chain(new).cloned().collect()));
        // Generators of degree 1 would not end the list otherwise.
        if all.degree() > MAX_DEGREE || long.len() >= 64 { Self(None) } else { all }
    }

    /// A bound on the degree of the field.
    pub fn degree(&self) -> f64 {
        self.0.as_ref().map_or(f64::INFINITY, |all| all.iter().map(|each| each.degree).product())
    }

    pub fn is_one_root(&self) -> bool {
        matches!(self.0.as_deref(), Some([only]) if only.root.is_some())
    }
}

impl Node {
    /// The number is 0 if it is under 2 to minus this in size.
    pub(super) fn separation_bits(&self) -> f64 {
        match self.generators.degree() {
            1.0 => self.height.denom,
            f64::INFINITY => f64::INFINITY,
            degree => rounded_up((degree - 1.0) * self.height.numer + self.height.denom),
        }
    }
}
