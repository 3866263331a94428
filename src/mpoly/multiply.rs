//! Products, powers and quotients of polynomials in several letters.
//!
//! Sparse operands take the schoolbook methods: O(st log st) comparisons for a product of s terms by t, or for a
//! division with s terms in the quotient and t in the divisor. Dense ones are packed into one letter.

use num_bigint::BigInt;
use num_traits::Zero;

use super::kronecker::Kronecker;
use super::multi::{ExponentVector, MultiPoly, checked_power, power_of, term_bytes, trimmed};
use crate::bigint;
use crate::context::{Context, Held};
use crate::error::{Error, Result};

/// A factor or a divisor with fewer terms is not worth packing.
const PACKED_TERMS: usize = 8;

/// A place in a packed polynomial costs about as much as this many products of terms.
const SLOT_COST: usize = 4;

impl MultiPoly {
    /// Adds `c`·`monomial`·`other` in place, and its growth to `held`.
    pub fn add_multiple(
        &mut self,
        ctx: &Context,
        held: &mut Held<'_>,
        (monomial, c): (&[u32], &BigInt),
        other: &Self,
    ) -> Result<()> {
        let mut product = ExponentVector::new();
        for (powers, d) in other.terms() {
            ctx.tick()?;
            product.clear();
            for letter in 0..monomial.len().max(powers.len()) {
                let sum = f64::from(power_of(monomial, letter)) + f64::from(power_of(powers, letter));
                product.push(checked_power(ctx, sum)?);
            }
            held.add(self.add_term(&product, bigint::mul(ctx, c, d)?))?;
        }
        Ok(())
    }

    pub fn mul(&self, ctx: &Context, other: &Self) -> Result<Self> {
        let terms = [self, other].map(|poly| poly.0.len());
        if terms[0].min(terms[1]) >= PACKED_TERMS
            && let Some(packing) = Kronecker::of_product(ctx, self, other)?
            && packing.len < terms[0].saturating_mul(terms[1]) / SLOT_COST
        {
            let _held = ctx.hold("a product with letters", self.bytes() + other.bytes())?;
            return packing
                .unpack(ctx, packing.pack(ctx, self)?.mul(ctx, &packing.pack(ctx, other)?)?.into_coeffs());
        }
        let (mut product, mut held) = (Self::default(), ctx.hold("a product with letters", 0.0)?);
        for (powers, c) in self.terms() {
            product.add_multiple(ctx, &mut held, (powers, c), other)?;
        }
        Ok(product)
    }

    pub fn scaled(&self, ctx: &Context, factor: &BigInt) -> Result<Self> {
        Self::constant(factor.clone()).mul(ctx, self)
    }

    pub fn pow(&self, ctx: &Context, exponent: u64) -> Result<Self> {
        let e = exponent as f64;
        let mut grid = 1.0;
        for letter in 0..self.width() {
            grid *= 1.0 + f64::from(checked_power(ctx, e * self.degree(letter) as f64)?);
        }
        if self.0.len() <= 1 {
            let powers = self.0.keys().flatten().map(|&power| (f64::from(power) * e) as u32).collect();
            return Ok(Self::term(powers, bigint::pow(ctx, self.lead(), exponent)?));
        }
        // The power has no more terms than the grid of its degrees, nor than the multinomial expansion.
        let expansion: f64 = (1..self.0.len()).map(|i| 1.0 + e / i as f64).product();
        let bits = e * (self.bits() as f64 - 1.0 + (self.0.len() as f64).log2());
        ctx.reserve("a power with letters", grid.min(expansion) * term_bytes(self.width(), bits as u64))?;
        if exponent > 1
            && grid <= 2.0 * expansion
            && let Some(packing) =
                Kronecker::new(self.degrees().iter().map(|&degree| (degree * exponent as usize, 1)))
            && packing.fits(ctx)
        {
            return packing.unpack(ctx, packing.pack(ctx, self)?.pow(ctx, exponent)?.into_coeffs());
        }
        (0..exponent).try_fold(Self::constant(1), |power, _| self.mul(ctx, &power))
    }

    /// Cancels leading terms with multiples of a nonzero divisor for as long as that needs no fraction.
    /// Returns the quotient and what is left.
    pub fn reduce(mut self, ctx: &Context, divisor: &Self) -> Result<(Self, Self)> {
        let mut quotient = Self::default();
        let Some((lead_powers, lead)) = divisor.0.last_key_value() else { return Ok((quotient, self)) };
        let mut held = ctx.hold("a quotient with letters", self.bytes())?;
        while let Some((powers, c)) = self.0.last_key_value() {
            let lowered = |letter| power_of(powers, letter).checked_sub(power_of(lead_powers, letter));
            let Some(monomial) = (0..powers.len().max(lead_powers.len())).map(lowered).collect() else {
                break;
            };
            let (digit, excess) = bigint::div_floor(ctx, c, lead)?;
            if !excess.is_zero() {
                break;
            }
            let monomial = trimmed(monomial);
            held.add(term_bytes(monomial.len(), digit.bits()))?;
            self.add_multiple(ctx, &mut held, (&monomial, &-&digit), divisor)?;
            quotient.0.insert(monomial, digit);
        }
        Ok((quotient, self))
    }

    /// The quotient, if the division is exact over Z.
    pub fn div_exact(&self, ctx: &Context, divisor: &Self) -> Result<Option<Self>> {
        self.copy(ctx)?.into_quotient(ctx, divisor)
    }

    fn into_quotient(mut self, ctx: &Context, divisor: &Self) -> Result<Option<Self>> {
        if divisor.is_constant() && !divisor.is_zero() {
            for c in self.0.values_mut() {
                let (quotient, rest) = bigint::div_floor(ctx, c, divisor.lead())?;
                if ctx.tick().map(|()| !rest.is_zero())? {
                    return Ok(None);
                }
                *c = quotient;
            }
            return Ok(Some(self));
        }
        if divisor.0.len() >= PACKED_TERMS && !self.is_zero() {
            let (ours, theirs) = (self.degrees(), divisor.degrees());
            if theirs.len() > ours.len() || theirs.iter().zip(&ours).any(|(theirs, ours)| theirs > ours) {
                return Ok(None);
            }
            if let Some(packing) = Kronecker::new(ours.iter().map(|&degree| (degree, 1)))
                && packing.fits(ctx)
                && packing.len < self.0.len().saturating_mul(SLOT_COST)
            {
                let _held = ctx.hold("a quotient with letters", 2.0 * self.bytes())?;
                let packed = packing.pack(ctx, &self)?.div_exact(ctx, &packing.pack(ctx, divisor)?)?;
                let quotient = packed.map(|packed| packing.unpack(ctx, packed.into_coeffs())).transpose()?;
                // The packing is one-to-one on the product only if that stays within the dividend's degrees.
                let fits = |(letter, degree): (usize, usize)| {
                    degree + theirs.get(letter).unwrap_or(&0) <= ours[letter]
                };
                return Ok(quotient.filter(|quotient| quotient.degrees().into_iter().enumerate().all(fits)));
            }
        }
        let (quotient, rest) = self.reduce(ctx, divisor)?;
        Ok(rest.is_zero().then_some(quotient))
    }

    pub fn is_multiple_of(&self, ctx: &Context, divisor: &Self) -> Result<bool> {
        if self.is_constant() && divisor.is_constant() && !divisor.is_zero() {
            return Ok(bigint::div_floor(ctx, self.lead(), divisor.lead())?.1.is_zero());
        }
        Ok(self.div_exact(ctx, divisor)?.is_some())
    }

    /// The quotient by a polynomial that is known to divide this one.
    pub fn divided(self, ctx: &Context, divisor: &Self) -> Result<Self> {
        if divisor.is_one() {
            return Ok(self);
        }
        self.into_quotient(ctx, divisor)?
            .ok_or_else(|| Error::Internal("a known divisor left a remainder".into()))
    }
}
