//! Sylvester's functions (Sturm 1842), for numbers and letters alike. With T₀ = V, T₁ = V′, p₀ = 1 and pₖ the
//! lead of Tₖ:
//!
//! ```text
//! pₖ²·Tₖ₋₁ = Qₖ·Tₖ − pₖ₋₁²·Tₖ₊₁,     Tₖ = V′·Yₖ − V·Zₖ,     λₖ·λₖ₊₁ = pₖ².
//! ```
//!
//! Y and Z follow the recurrence of T. Where a degree drops by more than one, the same determinants, the
//! signed subresultants, come from their structure theorem. `mpoly/eliminate/sequence.rs` runs the recurrence.
//!
//! For degree m it takes O(m) products and exact divisions of polynomials in all the letters.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::mpoly::eliminate::sequence::{SylvesterColumns, SylvesterRow, SylvesterTable, rows};
use crate::mpoly::{LiteralPoly, MultiPoly};
use crate::poly::Poly;

/// Sylvester's functions of a polynomial V of degree m. Entry i of each list has the index k = i + 1.
///
/// Tₖ is the signed subresultant of V and V′ of formal degree m − k. Every function but λ is a fixed polynomial
/// in the coefficients of V, so it has a value also where V is not monic, has multiple roots or has a
/// remainder whose degree drops by more than one.
///
/// `F` is the type of a function of the variable, `C` that of a coefficient, and `R` that of a quotient of two.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SylvesterFunctions<F = Poly, C = BigRational, R = BigRational> {
    /// T₁ = V′, T₂, …, Tₘ.
    pub t: Vec<F>,
    /// pₖ, the coefficient of x^(m−k) in Tₖ.
    pub p: Vec<C>,
    /// λₖ: Tₖ is λₖ times the member of Euclid's chain that has its degree. It is 0 where Tₖ is.
    pub lambda: Vec<R>,
    /// Y₁ = 1, Y₂, …, Yₘ, with Tₖ = V′Yₖ − VZₖ.
    pub y: Vec<F>,
    /// Z₁ = 0, Z₂, …, Zₘ.
    pub z: Vec<F>,
    /// Q₁, …, Qₘ₋₁, with pₖ²Tₖ₋₁ = QₖTₖ − pₖ₋₁²Tₖ₊₁, where T₀ = V and p₀ = 1.
    pub q: Vec<F>,
}

/// [`SylvesterFunctions`] with letters. Each λ is a numerator and a denominator, which may share a factor of
/// more than one term.
pub type LiteralSylvesterFunctions = SylvesterFunctions<LiteralPoly, LiteralPoly, (LiteralPoly, LiteralPoly)>;

/// A numerator and a denominator.
type RationalFunction = (MultiPoly, MultiPoly);

/// Cancels what is cheap to find: a common term, or the whole of one side.
fn cancelled(ctx: &Context, numer: MultiPoly, denom: MultiPoly) -> Result<RationalFunction> {
    let common = MultiPoly::common_term(ctx, &[&denom, &numer])?;
    let (numer, denom) = (numer.divided(ctx, &common)?, denom.divided(ctx, &common)?);
    if denom.terms().len() > 1
        && let Some(quotient) = numer.div_exact(ctx, &denom)?
    {
        return Ok((quotient, MultiPoly::constant(1)));
    }
    Ok((numer, denom))
}

/// The product, cancelled crosswise so that no gcd has two long operands.
fn times(ctx: &Context, long: RationalFunction, short: RationalFunction) -> Result<RationalFunction> {
    let (up, down) = cancelled(ctx, short.0, short.1)?;
    let ((numer, down), (up, denom)) = (cancelled(ctx, long.0, down)?, cancelled(ctx, up, long.1)?);
    let (numer, denom) = (up.mul(ctx, &numer)?, down.mul(ctx, &denom)?);
    Ok(if denom.lead().is_negative() { (-numer, -denom) } else { (numer, denom) })
}

fn lambdas(ctx: &Context, rows: &SylvesterTable) -> Result<Vec<RationalFunction>> {
    let (mut lambdas, mut held) = (Vec::<RationalFunction>::new(), ctx.hold("Sylvester's factors", 0.0)?);
    for row in (0..=rows.m).map(|k| &rows[k]) {
        ctx.tick()?;
        let mut lambda = (MultiPoly::constant(u8::from(!row.t.is_zero())), MultiPoly::constant(1));
        if !row.t.is_zero() && !row.fractions.is_empty() {
            let step = |lambda, fraction: &RationalFunction| times(ctx, lambda, fraction.clone());
            lambda = row.fractions.iter().try_fold(lambdas[row.source].clone(), step)?;
        }
        held.add(lambda.0.bytes() + lambda.1.bytes())?;
        lambdas.push(lambda);
    }
    Ok(lambdas)
}

impl LiteralPoly {
    /// V and V′, over Z.
    fn with_derivative(&self, ctx: &Context) -> Result<(&MultiPoly, MultiPoly)> {
        match self.degree() {
            None => Err(Error::zero_polynomial()),
            Some(0) => Err(Error::domain(format!("the polynomial is constant in {}", self.variable()))),
            Some(_) => Ok((self.numer(), self.numer().derivative(ctx)?)),
        }
    }

    /// The value for this polynomial of a form of degree `order` in the coefficients, from its value for the
    /// numerator.
    fn form(&self, ctx: &Context, value: MultiPoly, order: usize) -> Result<Self> {
        self.sibling(ctx, value, &bigint::pow(ctx, self.denom(), order as u64)?)
    }

    /// Sylvester's functions of a polynomial that is not constant in its variable.
    pub fn sylvester(&self, ctx: &Context) -> Result<LiteralSylvesterFunctions> {
        ctx.call(|| {
            let (first, second) = self.with_derivative(ctx)?;
            let mut rows = rows(ctx, first, &second, SylvesterColumns::All)?;
            let m = rows.m;
            let lists = (m * 8 * (size_of::<Self>() + size_of::<SylvesterRow>())) as f64;
            let _held = ctx.hold("Sylvester's functions", lists + rows.bytes())?;
            let mut all = SylvesterFunctions {
                t: Vec::new(),
                p: Vec::new(),
                lambda: Vec::new(),
                y: Vec::new(),
                z: Vec::new(),
                q: Vec::new(),
            };
            // Qₖ depends only on the first two coefficients of Tₖ₋₁ and Tₖ.
            let head = |k: usize| {
                Ok::<_, Error>((rows[k].t.coeff(ctx, 0, m - k)?, rows[k].t.coeff(ctx, 0, m - k - 1)?))
            };
            for k in 1..m {
                let ((a, b), (c, d)) = (head(k - 1)?, head(k)?);
                let linear = MultiPoly::letter(0).mul(ctx, &a)?.plus(ctx, &b)?.mul(ctx, &c)?;
                all.q.push(self.form(ctx, linear.minus(ctx, &a.mul(ctx, &d)?)?, (4 * k - 4).max(2))?);
            }
            for (k, lambda) in lambdas(ctx, &rows)?.into_iter().enumerate().skip(1) {
                let row = rows.nonzero.remove(&k).unwrap_or_default();
                let scale = MultiPoly::constant(bigint::pow(ctx, self.denom(), 2 * k as u64 - 2)?);
                let (numer, denom) = times(ctx, lambda, (MultiPoly::constant(1), scale))?;
                all.lambda.push((self.whole(numer), self.whole(denom)));
                all.p.push(self.form(ctx, row.t.coeff(ctx, 0, m - k)?, 2 * k - 1)?);
                all.t.push(self.form(ctx, row.t, 2 * k - 1)?);
                all.y.push(self.form(ctx, row.y, 2 * k - 2)?);
                all.z.push(self.form(ctx, row.z, 2 * k - 2)?);
            }
            Ok(all)
        })
    }

    /// Sturm's conditions (1835, no. 14): Sylvester's p₂, …, pₘ over the leading coefficient. Wherever that is
    /// not zero, the roots are all real and distinct exactly if all of these are positive. If none is zero,
    /// there are as many pairs of complex roots as sign variations in 1 followed by them. The last is the
    /// discriminant.
    pub fn conditions(&self, ctx: &Context) -> Result<Vec<Self>> {
        ctx.call(|| {
            let (first, second) = self.with_derivative(ctx)?;
            let m = first.degree(0);
            let mut held =
                ctx.hold("Sylvester's functions", (m * 4 * size_of::<Self>()) as f64 + second.bytes())?;
            let mut principal = first.principal_subresultants(ctx, &second, 0, 0..m - 1)?;
            held.add(principal.iter().map(MultiPoly::bytes).sum())?;
            let lead = first.coeff(ctx, 0, m)?;
            let condition = |k: usize| {
                let p = std::mem::take(&mut principal[m - k]).times_reversal_sign(k);
                self.form(ctx, p.divided(ctx, &lead)?, 2 * k - 2)
            };
            (2..=m).map(condition).collect()
        })
    }
}

impl Poly {
    /// Sylvester's functions of a polynomial that is not constant.
    ///
    /// ```
    /// use sturm::{Context, Poly};
    ///
    /// let ctx = Context::new();
    /// let functions = Poly::from_i64(&ctx, &[-5, -2, 0, 1])?.sylvester(&ctx)?;
    /// assert_eq!(functions.t[1], Poly::from_i64(&ctx, &[45, 12])?);
    /// assert_eq!(functions.p[2].to_string(), "-643");
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn sylvester(&self, ctx: &Context) -> Result<SylvesterFunctions> {
        ctx.call(|| {
            let all = LiteralPoly::from_poly(ctx, self)?.sylvester(ctx)?;
            let mut bytes = 0.0;
            let mut dense = |list: Vec<LiteralPoly>| -> Result<Vec<Self>> {
                bytes += list.iter().map(|f| (f.numer().degree(0) * size_of::<BigInt>()) as f64).sum::<f64>();
                ctx.reserve("Sylvester's functions", bytes)?;
                list.into_iter().map(|f| f.to_poly(ctx)).collect()
            };
            let ratio = |(numer, denom): &(LiteralPoly, LiteralPoly)| {
                BigRational::new_raw(numer.numer().lead().clone(), denom.numer().lead().clone())
            };
            Ok(SylvesterFunctions {
                p: all.p.iter().map(LiteralPoly::to_number).collect(),
                lambda: all.lambda.iter().map(ratio).collect(),
                t: dense(all.t)?,
                y: dense(all.y)?,
                z: dense(all.z)?,
                q: dense(all.q)?,
            })
        })
    }
}
