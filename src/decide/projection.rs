//! Eliminating x from polynomials in x and a parameter a.
//!
//! The parameter is set to 2^K, with K so large that the coefficients of the answer are the digits of an
//! integer (Kronecker substitution). Each coefficient of a subresultant is a minor of Sylvester's matrix, so its
//! own coefficients sum in size to at most ‖f‖₁^(deg g)·‖g‖₁^(deg f), and unless it is zero it does not vanish at
//! 2^K.
//!
//! The cost is that of one resultant over Z, whose value is as long as the whole answer.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use crate::context::{Context, Held};
use crate::error::Result;
use crate::poly::IntPoly;

/// Two polynomials in x, at a = 2^(32·`words`).
pub(super) struct KroneckerPair {
    pair: [IntPoly; 2],
    words: usize,
}

impl KroneckerPair {
    /// Each polynomial is its ascending coefficients in x.
    pub fn new(ctx: &Context, f: &[IntPoly], g: &[IntPoly]) -> Result<Self> {
        let in_a = |p: &[IntPoly]| p.iter().map(IntPoly::degree).max().unwrap_or(0) as f64;
        let [m, n] = [f, g].map(|p| p.len().saturating_sub(1).max(1) as f64);
        let (bits, degree) =
            (n * IntPoly::sum_bits(f) + m * IntPoly::sum_bits(g) + 2.0, n * in_a(f) + m * in_a(g));
        let what = "eliminating the variable";
        ctx.reserve_poly(what, degree, degree + 1.0, bits)?;
        ctx.reserve_number(what, (degree + 1.0) * (bits + 32.0))?;
        let words = (bits / 32.0).ceil() as usize;
        let coeffs: usize = f.iter().chain(g).map(|c| c.coeffs().len()).sum();
        let _held = ctx.hold(what, (4 * coeffs * words) as f64)?;
        let [f, g] = [f, g].map(|p| p.iter().map(|c| pack(ctx, c, words)).collect::<Result<IntPoly>>());
        Ok(Self { pair: [f?, g?], words })
    }

    fn hold<'a>(&self, ctx: &'a Context) -> Result<Held<'a>> {
        ctx.hold("eliminating the variable", 2.0 * (self.pair[0].bytes() + self.pair[1].bytes()))
    }

    /// The resultant with respect to x; zero if either polynomial is zero.
    pub fn resultant(&self, ctx: &Context) -> Result<IntPoly> {
        let _held = self.hold(ctx)?;
        unpack(ctx, &self.pair[0].resultant(ctx, &self.pair[1])?, self.words)
    }

    /// The leading coefficient of the last subresultant that is not zero, for deg f > deg g. Where neither it
    /// nor f's leading coefficient vanishes, the gcd in x has its usual degree.
    pub fn last_subresultant_lead(&self, ctx: &Context) -> Result<IntPoly> {
        let _held = self.hold(ctx)?;
        let members = self.pair[0].sylvester_chain(ctx, &self.pair[1])?;
        unpack(ctx, members[members.len() - 1].lead(), self.words)
    }
}

fn pack(ctx: &Context, poly: &IntPoly, words: usize) -> Result<BigInt> {
    ctx.reserve("eliminating the variable", (16 * poly.coeffs().len() * words) as f64)?;
    let mut parts = [(); 2].map(|()| vec![0; poly.coeffs().len() * words]);
    for (power, c) in poly.terms() {
        ctx.check()?;
        let part = &mut parts[usize::from(*c < BigInt::ZERO)][power * words..];
        part.iter_mut().zip(c.iter_u32_digits()).for_each(|(slot, digit)| *slot = digit);
    }
    let [positive, negative] = parts.map(|digits| BigInt::from(BigUint::new(digits)));
    Ok(positive - negative)
}

/// The balanced digits of a number.
fn unpack(ctx: &Context, value: &BigInt, words: usize) -> Result<IntPoly> {
    let (base, mut carry) = (BigInt::one() << (32 * words), false);
    let mut coeffs = Vec::new();
    for chunk in value.magnitude().to_u32_digits().chunks(words) {
        ctx.check()?;
        let digit = BigInt::from(BigUint::from_slice(chunk)) + u8::from(carry);
        carry = digit.bits() >= 32 * words as u64;
        coeffs.push(if carry { digit - &base } else { digit });
    }
    coeffs.push(u8::from(carry).into());
    Ok(if *value < BigInt::zero() { -IntPoly::new(coeffs) } else { IntPoly::new(coeffs) })
}
