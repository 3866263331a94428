//! Sylvester's functions (Sturm 1842), for numbers and letters alike. With T₀ = V, T₁ = V′, p₀ = 1 and pₖ the
//! lead of Tₖ:
//!
//! ```text
//! pₖ²·Tₖ₋₁ = Qₖ·Tₖ − pₖ₋₁²·Tₖ₊₁,     Tₖ = V′·Yₖ − V·Zₖ,     λₖ·λₖ₊₁ = pₖ².
//! ```
//!
//! Y and Z follow the recurrence of T. Where a degree drops by more than one, the same determinants, the
//! signed subresultants, come from their structure theorem.
//!
//! For degree m it takes O(m) products and exact divisions of polynomials in all the letters.

use std::collections::BTreeMap;
use std::ops::Index;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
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

/// Tₖ, Yₖ and Zₖ, and how λₖ comes from an earlier one.
#[derive(Default)]
struct SylvesterRow {
    t: MultiPoly,
    y: MultiPoly,
    z: MultiPoly,
    /// λₖ is the λ of the row with this index, times the fractions below.
    source: usize,
    fractions: Vec<(MultiPoly, MultiPoly)>,
}

impl SylvesterRow {
    fn bytes(&self) -> f64 {
        let fractions: f64 = self.fractions.iter().map(|(numer, denom)| numer.bytes() + denom.bytes()).sum();
        self.t.bytes() + self.y.bytes() + self.z.bytes() + fractions
    }
}

/// Rows 0 to m + 1. Those that fall in a gap of the degrees are zero, and take no room.
struct SylvesterTable {
    m: usize,
    nonzero: BTreeMap<usize, SylvesterRow>,
}

impl SylvesterTable {
    fn bytes(&self) -> f64 {
        self.nonzero.values().map(SylvesterRow::bytes).sum()
    }
}

impl Index<usize> for SylvesterTable {
    type Output = SylvesterRow;
    fn index(&self, k: usize) -> &SylvesterRow {
        static ZERO: SylvesterRow = SylvesterRow {
            t: MultiPoly::ZERO,
            y: MultiPoly::ZERO,
            z: MultiPoly::ZERO,
            source: 0,
            fractions: Vec::new(),
        };
        self.nonzero.get(&k).unwrap_or(&ZERO)
    }
}

/// Which functions of each row are computed.
#[derive(Clone, Copy, PartialEq)]
enum SylvesterColumns {
    /// T alone.
    Remainders,
    All,
}

/// The rows for `first`, of degree m in letter 0, and `second`, of a lower degree.
fn rows(
    ctx: &Context,
    first: &MultiPoly,
    second: &MultiPoly,
    columns: SylvesterColumns,
) -> Result<SylvesterTable> {
    let m = first.degree(0);
    let mut held = ctx.hold("Sylvester's functions", 2.0 * (first.bytes() + second.bytes()))?;
    let z = -MultiPoly::constant(u8::from(columns == SylvesterColumns::All));
    let y = MultiPoly::constant(u8::from(columns != SylvesterColumns::Remainders));
    let start = [
        SylvesterRow { t: first.copy(ctx)?, z, ..SylvesterRow::default() },
        SylvesterRow { t: second.copy(ctx)?, y, ..SylvesterRow::default() },
    ];
    let mut rows = SylvesterTable { m, nonzero: BTreeMap::new() };
    rows.nonzero.extend((0..).zip(start));
    let (mut before, mut now) = (0, 1);
    let (mut lead_before, mut p_before) = (MultiPoly::constant(1), MultiPoly::constant(1));
    while !rows[now].t.is_zero() {
        let (previous, current) = (&rows[before], &rows[now]);
        let degree = current.t.degree(0);
        // After a gap, the row whose formal degree is the true one repeats this row with the lead p.
        let regular = m - degree;
        let lead = current.t.coeff(ctx, 0, degree)?;
        let p = lead_after_gap(ctx, &lead, &p_before, regular - now)?;
        // A step's products are about twice as long as the rows that they come from.
        let mut step = ctx.hold("Sylvester's functions", 4.0 * (current.bytes() + p.bytes()))?;
        let mut new_rows = Vec::new();
        if regular > now {
            let repeat = |f: &MultiPoly| f.mul(ctx, &p)?.divided(ctx, &lead);
            let (t, y, z) = (repeat(&current.t)?, repeat(&current.y)?, repeat(&current.z)?);
            let row = SylvesterRow { t, y, z, source: now, fractions: vec![(p.copy(ctx)?, lead.copy(ctx)?)] };
            step.add(row.bytes())?;
            new_rows.push((regular, row));
        }
        if regular < m {
            let [t, y, z] = if now == regular && now == before + 1 && before > 0 {
                ordinary_step(ctx, previous, current, degree)?
            } else {
                general_step(ctx, previous, current, &lead.mul(ctx, &p)?, &lead_before.mul(ctx, &p_before)?)?
            };
            let fractions = vec![(lead.copy(ctx)?, lead_before), (p.copy(ctx)?, p_before)];
            new_rows.push((regular + 1, SylvesterRow { t, y, z, source: before, fractions }));
        }
        drop(step);
        for (k, row) in new_rows {
            held.add(row.bytes())?;
            rows.nonzero.insert(k, row);
        }
        ctx.advance(regular, m)?;
        (before, now, lead_before, p_before) = (now, regular + 1, lead, p);
    }
    Ok(rows)
}

/// ±`lead`^(`gap`+1)/`before`^`gap`, by squaring. Each power on the way is a polynomial too (Lazard).
fn lead_after_gap(ctx: &Context, lead: &MultiPoly, before: &MultiPoly, gap: usize) -> Result<MultiPoly> {
    let mut power = lead.copy(ctx)?;
    for bit in (0..(gap + 1).ilog2()).rev() {
        power = power.mul(ctx, &power)?.divided(ctx, before)?;
        if (gap + 1) >> bit & 1 == 1 {
            power = power.mul(ctx, lead)?.divided(ctx, before)?;
        }
    }
    Ok(if matches!(gap % 4, 1 | 2) { -power } else { power })
}

/// The next T, Y and Z, each as (Q·`current` − `scale`·`previous`)/`divisor`.
fn general_step(
    ctx: &Context,
    previous: &SylvesterRow,
    current: &SylvesterRow,
    scale: &MultiPoly,
    divisor: &MultiPoly,
) -> Result<[MultiPoly; 3]> {
    let (quotient, rest) = previous.t.mul(ctx, scale)?.reduce(ctx, &current.t)?;
    let t = -rest.divided(ctx, divisor)?;
    let mut held = ctx.hold("Sylvester's functions", quotient.bytes() + t.bytes() + scale.bytes())?;
    let mut follow = |earlier: &MultiPoly, later: &MultiPoly| {
        let product = quotient.mul(ctx, later)?;
        held.add(product.bytes())?;
        product.minus(ctx, &scale.mul(ctx, earlier)?)?.divided(ctx, divisor)
    };
    Ok([t, follow(&previous.y, &current.y)?, follow(&previous.z, &current.z)?])
}

/// The same where there is no gap, with far shorter products (Ducos 2000). If Tₖ₋₁ starts with the coefficients
/// a, b and Tₖ with c, d, then Q = a(cx − d) + bc, and for F = T, Y or Z
///
/// ```text
/// Fₖ₊₁ = ((cx − d)·Fₖ + c·(b·Fₖ − c·Fₖ₋₁)/a)/a.
/// ```
///
/// The inner division is exact because a and c are coprime as polynomials in the coefficients of V.
fn ordinary_step(
    ctx: &Context,
    previous: &SylvesterRow,
    current: &SylvesterRow,
    degree: usize,
) -> Result<[MultiPoly; 3]> {
    let (a, b) = (previous.t.coeff(ctx, 0, degree + 1)?, previous.t.coeff(ctx, 0, degree)?);
    let c = current.t.coeff(ctx, 0, degree)?;
    let d =
        degree.checked_sub(1).map(|power| current.t.coeff(ctx, 0, power)).transpose()?.unwrap_or_default();
    let linear = MultiPoly::letter(0).mul(ctx, &c)?.minus(ctx, &d)?;
    let follow = |earlier: &MultiPoly, later: &MultiPoly| {
        let inner = b.mul(ctx, later)?.minus(ctx, &c.mul(ctx, earlier)?)?.divided(ctx, &a)?;
        linear.mul(ctx, later)?.plus(ctx, &c.mul(ctx, &inner)?)?.divided(ctx, &a)
    };
    Ok([follow(&previous.t, &current.t)?, follow(&previous.y, &current.y)?, follow(&previous.z, &current.z)?])
}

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
    fn sylvester_rows(&self, ctx: &Context, columns: SylvesterColumns) -> Result<SylvesterTable> {
        match self.degree() {
            None => Err(Error::zero_polynomial()),
            Some(0) => Err(Error::domain(format!("the polynomial is constant in {}", self.variable()))),
            Some(_) => rows(ctx, self.numer(), &self.numer().derivative(ctx)?, columns),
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
            let mut rows = self.sylvester_rows(ctx, SylvesterColumns::All)?;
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
            let rows = self.sylvester_rows(ctx, SylvesterColumns::Remainders)?;
            let m = rows.m;
            let list = (m * 2 * (size_of::<Self>() + size_of::<SylvesterRow>())) as f64;
            let _held = ctx.hold("Sylvester's functions", list + rows.bytes())?;
            let lead = self.numer().coeff(ctx, 0, m)?;
            let condition =
                |k: usize| self.form(ctx, rows[k].t.coeff(ctx, 0, m - k)?.divided(ctx, &lead)?, 2 * k - 2);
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
