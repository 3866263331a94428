//! Intervals as text.

use std::ops::Bound;

use super::characters::is_space;
use super::comma::with_points;
use super::decoration::range_of;
use super::expression::{Expression, ParseOptions, prepare, syntax_error};
use super::list::top_level;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::real::{Interval, Real};

/// Reads an interval such as `[0, 1]`, `(1/3, sqrt(2)]`, `]0; 1[` or `(0, inf)`, as a range for
/// [`Poly::roots`](crate::Poly::roots). A reversed interval is an error.
pub fn parse_interval(ctx: &Context, text: &str) -> Result<(Bound<Real>, Bound<Real>)> {
    parse_interval_with(ctx, text, ParseOptions::default())
}

/// [`parse_interval`] with options, for doubles or decimal commas. An order of coefficients is an error.
pub fn parse_interval_with(
    ctx: &Context,
    text: &str,
    options: ParseOptions,
) -> Result<(Bound<Real>, Bound<Real>)> {
    ctx.call(|| {
        if options.coefficients.is_some() {
            return Err(Error::argument("an interval is not a list of coefficients, and takes no order"));
        }
        let mut text = without_sizes(ctx, prepare(ctx, text)?)?;
        // The one comma of "[0,1]" can only separate.
        if options.decimal_comma && (text.contains(';') || text.contains(", ")) {
            text = with_points(ctx, &text, false)?;
        }
        let text = &text;
        let _held = ctx.hold("the text", text.capacity() as f64)?;
        let whole = text.trim_matches(|c| is_space(c) || c == '$');
        let fail = |part: &str, cause: &str| syntax_error(text, range_of(text, part).start, cause);
        let inside = whole.strip_prefix(['[', '(', ']']).and_then(|rest| rest.strip_suffix([']', ')', '[']));
        let inside = inside.ok_or_else(|| {
            fail(whole, "an interval needs brackets that say which ends belong to it: [a,b], (a,b], (0,inf)")
        })?;
        let separator = if inside.contains(';') { ';' } else { ',' };
        let mut gaps = top_level(inside).filter(|&(_, c)| c == separator);
        let (Some((gap, _)), None) = (gaps.next(), gaps.next()) else {
            return Err(fail(
                inside,
                "an interval has two ends with one comma between; in decimals write a point",
            ));
        };
        let end = |part: &str, closed: bool, outward: i8| match infinity(part) {
            Some(sign) if sign == outward => Ok(Bound::Unbounded),
            Some(_) => {
                Err(fail(part, "the interval is reversed: only -inf can start it, and only inf can end it"))
            }
            None if part.trim_matches(is_space).is_empty() => {
                Err(fail(part, "an end is missing: write inf for none"))
            }
            None => {
                let end = Expression::parse_range(ctx, text, range_of(text, part), options.as_doubles)?
                    .to_real(ctx)?;
                Ok(if closed { Bound::Included(end) } else { Bound::Excluded(end) })
            }
        };
        let range = (
            end(&inside[..gap], whole.starts_with('['), -1)?,
            end(&inside[gap + 1..], whole.ends_with(']'), 1)?,
        );
        Interval::new(ctx, &range)?;
        Ok(range)
    })
}

/// Puts spaces, which keep the columns, in the place of LaTeX's `\left` and `\right`.
fn without_sizes(ctx: &Context, mut text: String) -> Result<String> {
    let mut at = 0;
    while let Some(skipped) = text[at..].find('\\') {
        ctx.tick()?;
        at += skipped;
        match ["\\left", "\\right"].iter().find(|command| text[at..].starts_with(**command)) {
            Some(command) => text.replace_range(at..at + command.len(), &"      "[..command.len()]),
            None => at += 1,
        }
    }
    Ok(text)
}

/// The sign of an infinity, in any usual spelling.
fn infinity(text: &str) -> Option<i8> {
    let text = text.trim_matches(is_space);
    let name = text.strip_prefix(['+', '-']).unwrap_or(text).trim_start_matches(is_space);
    let known = ["inf", "infinity", "oo", "∞", "\\infty"].iter().any(|each| each.eq_ignore_ascii_case(name));
    known.then(|| if text.starts_with('-') { -1 } else { 1 })
}
