//! The signed subresultants of two polynomials in letter 0, by exact arithmetic on their coefficients. With pₖ the
//! lead of Tₖ, and p₀ = 1,
//!
//! ```text
//! pₖ²·Tₖ₋₁ = Qₖ·Tₖ − pₖ₋₁²·Tₖ₊₁,     Tₖ = T₁·Yₖ − T₀·Zₖ.
//! ```
//!
//! Y and Z follow the recurrence of T. Where a degree drops by more than one, the rows come from the structure
//! theorem. Each member that is not zero costs a few products and exact divisions, so sparse input stays cheap.

use std::collections::BTreeMap;
use std::ops::Index;

use super::remainder::sparse_remainder;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::mpoly::MultiPoly;

/// Tₖ, Yₖ and Zₖ, and how λₖ comes from an earlier one.
#[derive(Default)]
pub(crate) struct SylvesterRow {
    pub t: MultiPoly,
    pub y: MultiPoly,
    pub z: MultiPoly,
    /// λₖ is the λ of the row with this index, times the fractions below.
    pub source: usize,
    pub fractions: Vec<(MultiPoly, MultiPoly)>,
}

impl SylvesterRow {
    fn bytes(&self) -> f64 {
        let fractions: f64 = self.fractions.iter().map(|(numer, denom)| numer.bytes() + denom.bytes()).sum();
        self.t.bytes() + self.y.bytes() + self.z.bytes() + fractions
    }
}

/// Rows 0 to m + 1. Those that fall in a gap of the degrees are zero, and take no room.
pub(crate) struct SylvesterTable {
    pub m: usize,
    pub nonzero: BTreeMap<usize, SylvesterRow>,
}

impl SylvesterTable {
    pub fn bytes(&self) -> f64 {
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
pub(crate) enum SylvesterColumns {
    /// T alone.
    Remainders,
    All,
}

/// The rows for `first`, of degree m in letter 0, and `second`, of a lower degree.
pub(crate) fn rows(
    ctx: &Context,
    first: &MultiPoly,
    second: &MultiPoly,
    columns: SylvesterColumns,
) -> Result<SylvesterTable> {
    let table = rows_while(ctx, [first, second], MultiPoly::constant(1), columns, &mut |_, _| true)?;
    table.ok_or_else(|| Error::Internal("a sequence stopped early".into()))
}

/// [`rows`], or `None` once `proceed` refuses a step. It sees the member to divide by, and the gap in the degrees
/// above it. The first step divides by `lead_before`.
pub(super) fn rows_while(
    ctx: &Context,
    [first, second]: [&MultiPoly; 2],
    mut lead_before: MultiPoly,
    columns: SylvesterColumns,
    proceed: &mut dyn FnMut(&MultiPoly, usize) -> bool,
) -> Result<Option<SylvesterTable>> {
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
    let mut p_before = MultiPoly::constant(1);
    while !rows[now].t.is_zero() {
        let (previous, current) = (&rows[before], &rows[now]);
        let degree = current.t.degree(0);
        // After a gap, the row whose formal degree is the true one repeats this row with the lead p.
        let regular = m - degree;
        if now < m && !proceed(&current.t, regular - now) {
            return Ok(None);
        }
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
    Ok(Some(rows))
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
    if current.y.is_zero()
        && let Some((rest, denom)) = sparse_remainder(ctx, &previous.t, &current.t)?
    {
        let t = -rest.mul(ctx, scale)?.divided(ctx, &denom.mul(ctx, divisor)?)?;
        return Ok([t, MultiPoly::ZERO, MultiPoly::ZERO]);
    }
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
