//! Values for a person.

use std::ops::{Bound, RangeBounds};

use sturm::{BigRational, Context, Expression, Real, Result};

/// The significant digits shown unless more or fewer are asked for.
pub const DIGITS: usize = 16;
/// A longer fraction is shown as a decimal.
const SHORT_FRACTION_BITS: u64 = 100;

/// The name of an expression's variable.
pub fn variable(expression: &Expression) -> &str {
    expression.letters().first().copied().unwrap_or("x")
}

/// The number as a fraction, if it is a short one.
pub fn short_fraction(ctx: &Context, x: &Real) -> Result<Option<String>> {
    let short = x.to_rational(ctx)?.filter(|x| x.numer().bits() + x.denom().bits() <= SHORT_FRACTION_BITS);
    Ok(short.map(|x| x.to_string()))
}

/// `5/6`, or `≈1.414213562373095`.
pub fn real(ctx: &Context, x: &Real) -> Result<String> {
    short_fraction(ctx, x)?.map_or_else(|| Ok(format!("≈{}", x.to_decimal(ctx, DIGITS)?)), Ok)
}

/// `(-inf, 1/2]`, or `{3}` for a single point.
pub fn interval(ctx: &Context, range: &impl RangeBounds<Real>) -> Result<String> {
    interval_with(ctx, range, &|x| real(ctx, x))
}

/// An [interval] whose ends are written by `end`.
pub fn interval_with(
    ctx: &Context,
    range: &impl RangeBounds<Real>,
    end: &dyn Fn(&Real) -> Result<String>,
) -> Result<String> {
    if let (Bound::Included(lo), Bound::Included(hi)) = (range.start_bound(), range.end_bound())
        && lo.compare(ctx, hi)?.is_eq()
    {
        return Ok(format!("{{{}}}", end(lo)?));
    }
    let lo = match range.start_bound() {
        Bound::Included(x) => format!("[{}", end(x)?),
        Bound::Excluded(x) => format!("({}", end(x)?),
        Bound::Unbounded => "(-inf".to_owned(),
    };
    Ok(match range.end_bound() {
        Bound::Included(x) => format!("{lo}, {}]", end(x)?),
        Bound::Excluded(x) => format!("{lo}, {})", end(x)?),
        Bound::Unbounded => format!("{lo}, inf)"),
    })
}

/// Rows of cells in columns that line up, flush left.
pub fn table(rows: &[Vec<String>]) -> String {
    let widths = column_widths(rows);
    rows.iter().map(|cells| row(cells, &widths)).collect::<Vec<_>>().join("\n")
}

pub fn column_widths(rows: &[Vec<String>]) -> Vec<usize> {
    // One long cell must not pad every row.
    const WIDEST: usize = 100;
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.chars().take(WIDEST).count().max(*width);
        }
    }
    widths
}

/// One line of a table. A column of no width is left out.
pub fn row(cells: &[String], widths: &[usize]) -> String {
    let cells = cells.iter().zip(widths).filter(|(_, width)| **width > 0);
    cells.map(|(cell, &width)| format!("{cell:width$}  ")).collect::<String>().trim_end().to_owned()
}

/// The user's text on one short line, with nothing that a terminal would act on.
pub fn abridged(text: &str) -> String {
    const LONGEST: usize = 72;
    let mut line: String = text.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    line.extend(text.chars().nth(LONGEST).map(|_| '…'));
    line
}

/// A fraction as text. Unlike `Real::from`, this can be interrupted.
pub fn fraction(ctx: &Context, x: &BigRational) -> Result<String> {
    Real::from_ratio(ctx, x.numer(), x.denom())?.to_text(ctx)
}
