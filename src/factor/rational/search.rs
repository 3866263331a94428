//! The search for the rational roots of one polynomial: choose a prime, lift its roots, and test their candidates.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::lifting::LiftedRoots;
use super::sieve::{OnRepeats, Sieve};
use crate::bigint::{self, MARGIN};
use crate::context::Context;
use crate::error::Result;
use crate::modular::Field;
use crate::poly::IntPoly;

/// Roots are divided out unless that could make the polynomial this many times as large, as it can a sparse one. So up to
/// this degree they always are.
const SWELLING: f64 = 8.0;

/// From this length of the modulus on, a step of lifting costs more than sieving what is left does.
const SIEVED_AGAIN_BITS: u64 = 200;

/// A gcd costs about this many products of its length.
const GUESS_COST: u64 = 24;

pub(super) struct Search<'a> {
    /// In lowest terms, in no set order.
    pub roots: Vec<BigRational>,
    /// The polynomial, over the linear factors of the roots if `is_divided`.
    pub rest: Cow<'a, IntPoly>,
    pub is_divided: bool,
}

impl<'a> Search<'a> {
    /// The polynomial has a constant term, or is linear.
    pub(super) fn new(poly: Cow<'a, IntPoly>) -> Self {
        let is_divided = poly.degree() as f64 * (poly.bits() / 8) as f64 <= SWELLING * poly.bytes();
        Self { roots: Vec::new(), rest: poly, is_divided }
    }

    /// The finished search of such a polynomial, if it is square-free.
    pub fn of_squarefree(ctx: &Context, poly: IntPoly) -> Result<Self> {
        let mut search = Self::new(Cow::Owned(poly));
        search.run(ctx, if search.is_divided { OnRepeats::TakeMany } else { OnRepeats::Skip })?;
        Ok(search)
    }

    /// Finds every rational root and proves it simple, or else changes nothing and returns `false`.
    pub(super) fn run_unless_repeated(&mut self, ctx: &Context) -> Result<bool> {
        self.run(ctx, OnRepeats::GiveUp)
    }

    pub(super) fn bytes(&self) -> f64 {
        self.rest.bytes() + self.roots.iter().map(bigint::ratio_bytes).sum::<f64>()
    }

    fn run(&mut self, ctx: &Context, on_repeats: OnRepeats) -> Result<bool> {
        let (mut sieve, mut is_complete) = (Sieve::new(), false);
        while self.rest.degree() > 2 && !is_complete {
            let Some(modular) = sieve.choose(ctx, &self.rest, on_repeats)? else { return Ok(false) };
            is_complete = modular.is_complete;
            // One root of a cubic is enough.
            for roots in modular.simple.chunks(if self.rest.degree() == 3 { 1 } else { usize::MAX }) {
                if self.rest.degree() > 2 {
                    is_complete |= self.lift(ctx, modular.field, roots, &mut sieve)?;
                }
            }
        }
        if let [c, b, a] = self.rest.coeffs() {
            let discriminant = bigint::mul(ctx, b, b)? - (bigint::mul(ctx, a, c)? << 2);
            match bigint::exact_root(ctx, &discriminant, 2)? {
                Some(root) if root.is_zero() => return Ok(false),
                Some(root) => {
                    let x = bigint::ratio(ctx, &(root - b), &(a << 1))?;
                    self.rest = Cow::Owned(self.rest.quotient(ctx, &IntPoly::with_root(&x))?);
                    self.roots.push(x);
                }
                None => {}
            }
        }
        if let [constant, lead] = self.rest.coeffs() {
            self.roots.push(bigint::ratio(ctx, &-constant, lead)?);
            self.rest = Cow::Owned(IntPoly::constant(1));
        }
        Ok(true)
    }

    /// Finds the rational roots above these, or leaves a quadratic rest. Returns whether the rest was found to have none.
    fn lift(&mut self, ctx: &Context, field: Field, roots: &[f64], sieve: &mut Sieve) -> Result<bool> {
        let whole = self.rest.copy(ctx)?;
        let _held = ctx.hold("rational roots", 4.0 * whole.bytes())?;
        let mut lifted = LiftedRoots::new(ctx, &whole, field, roots.to_vec(), self.enough_bits())?;
        let mut sieved_degree = whole.degree();
        loop {
            let is_final = lifted.modulus.bits() > self.enough_bits();
            let mut candidates = Vec::new();
            for (i, root) in lifted.roots.iter().enumerate().filter(|_| self.is_guess_due(&lifted.modulus)) {
                candidates.extend(self.candidate(ctx, &root.value, &lifted.modulus)?.map(|x| (i, x)));
            }
            for (i, x) in self.confirm(ctx, candidates)?.into_iter().rev() {
                lifted.roots.swap_remove(i);
                self.roots.push(x);
            }
            if is_final || lifted.roots.is_empty() || self.rest.degree() <= 2 {
                return Ok(false);
            }
            if self.rest.degree() < sieved_degree && lifted.modulus.bits() >= SIEVED_AGAIN_BITS {
                sieved_degree = self.rest.degree();
                let again = sieve.choose(ctx, &self.rest, OnRepeats::GiveUp)?;
                if again.is_some_and(|roots| roots.is_complete && roots.simple.is_empty()) {
                    return Ok(true);
                }
            }
            lifted.step(ctx, self.enough_bits())?;
        }
    }

    /// With a longer modulus than this, [`bigint::recover`] finds any rational root x. For it has room for the lead l and
    /// for the integer l·x, which by Cauchy's bound is under twice the largest coefficient.
    fn enough_bits(&self) -> u64 {
        let lead = self.rest.lead().bits();
        (lead + self.rest.root_bound().max(0) as u64).min(self.rest.bits() + 1) + MARGIN
    }

    /// Until the modulus has room for the lead, a guess takes a gcd. At a low degree that costs more than a step of
    /// lifting, so it is made only if it could save several.
    fn is_guess_due(&self, modulus: &BigInt) -> bool {
        let (lead, bits) = (self.rest.lead().bits(), modulus.bits());
        bits > lead + MARGIN || lead * self.rest.degree() as u64 >= GUESS_COST * bits
    }

    /// A fraction congruent to the value, whose numerator divides the constant term and whose denominator the lead.
    fn candidate(&self, ctx: &Context, value: &BigInt, modulus: &BigInt) -> Result<Option<BigRational>> {
        ctx.check()?;
        let pair = bigint::recover(ctx, &[value.clone(), BigInt::one()], modulus, &self.rest.lead().abs())?;
        let Some([numer, denom]) = pair.as_deref() else { return Ok(None) };
        if numer.is_zero() {
            return Ok(None);
        }
        let x = bigint::ratio(ctx, numer, denom)?;
        Ok(bigint::div_floor(ctx, self.rest.coeff(0), x.numer())?.1.is_zero().then_some(x))
    }

    /// Those of the candidates that are roots.
    fn confirm(
        &mut self,
        ctx: &Context,
        candidates: Vec<(usize, BigRational)>,
    ) -> Result<Vec<(usize, BigRational)>> {
        // Usually all are, and one division shows it.
        if self.is_divided && candidates.len() > 1 {
            let product = IntPoly::product(ctx, candidates.iter().map(|(_, x)| IntPoly::with_root(x)))?;
            if self.divide_by(ctx, &product)? {
                return Ok(candidates);
            }
        }
        let mut roots = Vec::new();
        for (i, x) in candidates {
            let is_root = match self.is_divided {
                true => self.divide_by(ctx, &IntPoly::with_root(&x))?,
                false => self.rest.vanishes_at(ctx, &x)?,
            };
            roots.extend(is_root.then_some((i, x)));
        }
        Ok(roots)
    }

    fn divide_by(&mut self, ctx: &Context, factor: &IntPoly) -> Result<bool> {
        Ok(self.rest.div_exact(ctx, factor)?.map(|rest| self.rest = Cow::Owned(rest)).is_some())
    }
}
