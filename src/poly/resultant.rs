//! Resultants and discriminants over Z: modulo primes, or from the end of the remainder sequence.
//!
//! At degree n with b-bit coefficients, the modular method (Collins, 1971) runs Euclid's algorithm modulo O(nb) primes.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use super::IntPoly;
use super::subresultant::Recurrence;
use crate::bigint;
use crate::bigint::{Crt, Reductions};
use crate::context::Context;
use crate::error::Result;
use crate::modular::primes::SUPPLY_BITS;

/// The least degree of the shorter polynomial at which primes beat the remainder sequence.
const MODULAR_DEGREE: usize = 14;

/// The first division is made by halves if the higher degree is about this many times the square of the lower.
const LOPSIDED: usize = 8;

/// A step across a gap scales by a power of the lead. It is not taken if that is this many times as long as the answer.
const SWELLING: u64 = 8;

impl IntPoly {
    /// The determinant of Sylvester's matrix; 0 if either polynomial is zero.
    pub fn resultant(&self, ctx: &Context, other: &Self) -> Result<BigInt> {
        if self.is_zero() || other.is_zero() {
            return Ok(BigInt::ZERO);
        }
        if self.degree() < other.degree() {
            let swapped = other.resultant(ctx, self)?;
            return Ok(if (self.degree() & other.degree()) % 2 == 1 { -swapped } else { swapped });
        }
        if let [constant, lead] = other.coeffs() {
            return self.eval_homogeneous(ctx, constant, &-lead);
        }
        let stride = self.stride_above(0).gcd(&other.stride_above(0));
        if stride > 1 {
            let deflated = self.deflated(ctx, 0, stride)?.resultant(ctx, &other.deflated(ctx, 0, stride)?)?;
            return bigint::pow(ctx, &deflated, stride as u64);
        }
        if self.is_lopsided(other) {
            return self.lopsided_resultant(ctx, other);
        }
        // The sequence skips zeros and primes do not, so sparse input follows it for as long as it stays sparse.
        let most_terms = match other.degree() < MODULAR_DEGREE || self.resultant_bits(other) > SUPPLY_BITS {
            true => usize::MAX,
            false => MODULAR_DEGREE,
        };
        match self.resultant_by_sequence(ctx, other, most_terms)? {
            Some(resultant) => Ok(resultant),
            None => self.resultant_by_primes(ctx, other),
        }
    }

    /// Whether the first division is worth making by halves. Its numbers gain the bits of a lead and of a root for
    /// each degree, and the resultant of what is left multiplies that by the lower degree.
    fn is_lopsided(&self, other: &Self) -> bool {
        let (n, m) = (self.degree(), other.degree());
        if m <= 1 || n < LOPSIDED.saturating_mul(m.saturating_pow(2).saturating_add(8)) {
            return false;
        }
        let growth = other.lead().bits() + other.root_bound().max(0) as u64;
        m < MODULAR_DEGREE
            || n as f64 * m as f64 * growth as f64 <= SWELLING as f64 * self.resultant_bits(other) as f64
    }

    /// For A of a far higher degree n than B's, m. Let l be the lead of B, and β its roots. Then lᵐ⁻¹·B(x/l) is monic with
    /// the roots lβ, where the remainder R of lⁿ·A(x/l) has the values lⁿ·A(β). And Res(B, A) = lⁿ·∏ A(β).
    pub(super) fn lopsided_resultant(&self, ctx: &Context, other: &Self) -> Result<BigInt> {
        let (n, m, lead) = (self.degree(), other.degree(), other.lead());
        let monic = other.stretched(ctx, &1.into(), lead)?.divided(ctx, lead)?;
        let remainder = self.remainder_over(ctx, &monic, lead)?;
        let _held = ctx.hold_copies("the resultant", monic.bytes() + remainder.bytes())?;
        let excess = bigint::pow(ctx, lead, n as u64 * (m as u64 - 1))?;
        let swapped = bigint::div_floor(ctx, &monic.resultant(ctx, &remainder)?, &excess)?.0;
        Ok(if (n & m) % 2 == 1 { -swapped } else { swapped })
    }

    /// For deg `self` ≥ deg `other`; `None` once a member has more than `most_terms` terms, or, if that is a limit,
    /// before a step whose numbers would swell.
    ///
    /// The size is the next h after a constant member. For the sign, Res(A, B) is a positive multiple of
    /// (−1)^(ab + b)·lead(B)ᵃ⁻ᶜ·Res(B, C), with degrees a, b and c.
    pub(super) fn resultant_by_sequence(
        &self,
        ctx: &Context,
        other: &Self,
        most_terms: usize,
    ) -> Result<Option<BigInt>> {
        let (mut a, mut b) = (Cow::Borrowed(self), Cow::Borrowed(other));
        let most_bits =
            if most_terms == usize::MAX { u64::MAX } else { SWELLING * self.resultant_bits(other) };
        let (mut recurrence, mut flips) = (Recurrence::default(), 0);
        while b.degree() > 0 {
            let swollen = (a.degree() - b.degree()) as u64 * b.lead().bits();
            if b.terms().nth(most_terms).is_some() || swollen > most_bits {
                return Ok(None);
            }
            let c = recurrence.next(ctx, &a, &b)?;
            if c.is_zero() {
                return Ok(Some(BigInt::ZERO));
            }
            flips ^= (a.degree() + 1) & b.degree();
            flips ^= (a.degree() - c.degree()) & usize::from(b.lead().is_negative());
            (a, b) = (b, Cow::Owned(c));
        }
        let mut last = bigint::pow(ctx, b.lead(), a.degree() as u64)?;
        if a.degree() > 1 {
            last =
                bigint::div_floor(ctx, &last, &bigint::pow(ctx, &recurrence.h(&a), a.degree() as u64 - 1)?)?
                    .0;
        }
        Ok(Some(if flips % 2 == 1 { -last } else { last }))
    }

    /// A prime that divides neither lead gives the resultant's residue.
    pub(super) fn resultant_by_primes(&self, ctx: &Context, other: &Self) -> Result<BigInt> {
        let bits = self.resultant_bits(other);
        ctx.reserve_number("the resultant", bits as f64)?;
        let (mut reductions, mut crt) = (Reductions::new([self.coeffs(), other.coeffs()]), Crt::new(1));
        while crt.modulus_bits() <= bits + 2 {
            let (field, [a, b]) = reductions.next(ctx)?;
            if a.len() == self.coeffs().len() && b.len() == other.coeffs().len() {
                let residue = field.resultant(ctx, a, b)?;
                // The bound may be far off, and a common factor is cheap to prove.
                if crt.modulus_bits() == 1 && residue == 0.0 && self.gcd(ctx, other)?.degree() > 0 {
                    return Ok(BigInt::ZERO);
                }
                crt.extend(ctx, field, vec![residue])?;
                reductions.expect_bits(bits + 4);
            }
        }
        Ok(crt.into_values(ctx)?.swap_remove(0))
    }

    /// Hadamard: |Res(A, B)| ≤ ‖A‖₂ᵇ·‖B‖₂ᵃ, which is at most 2 to this power.
    fn resultant_bits(&self, other: &Self) -> u64 {
        let doubled = |p: &Self, q: &Self| p.squared_norm_bits().saturating_mul(q.degree() as u64);
        doubled(self, other).saturating_add(doubled(other, self)).div_ceil(2)
    }

    /// (−1)^(n(n−1)/2)·Res(P, P′)/lead(P), for a degree n of at least 1.
    pub fn discriminant(&self, ctx: &Context) -> Result<BigInt> {
        let quotient = bigint::div_floor(ctx, &self.resultant(ctx, &self.derivative(ctx)?)?, self.lead())?.0;
        Ok(if self.degree() % 4 >= 2 { -quotient } else { quotient })
    }
}
