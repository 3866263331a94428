//! Decimal commas: `2,5` and `1.234,5`.

use super::expression::syntax_error;
use super::list::{is_number, separator_of};
use crate::context::Context;
use crate::error::Result;

pub(crate) const DECIMAL_COMMA: &str =
    "a comma in a number may mark decimals or thousands: write 1.5 with a point, and 1500 with nothing";

/// Whether digits are grouped in thousands by this mark, as in `1,500` or `12.345.678`.
pub(crate) fn is_grouped(size: &str, mark: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|b| b.is_ascii_digit());
    size.split_once(mark).is_some_and(|(first, rest)| {
        (1..=3).contains(&first.len())
            && is_digits(first)
            && !first.starts_with('0')
            && rest.split(mark).all(|group| group.len() == 3 && is_digits(group))
    })
}

/// Whether a cell is one number with a decimal comma.
pub(crate) fn is_comma_number(cell: &str) -> bool {
    let Some((whole, fraction)) = cell.trim_start_matches(['+', '-', '−']).split_once(',') else {
        return false;
    };
    (is_grouped(whole, '.') || !whole.is_empty() && whole.bytes().all(|b| b.is_ascii_digit()))
        && fraction.starts_with(|c: char| c.is_ascii_digit())
        && !fraction.contains('.')
        && is_number(fraction)
}

/// Whether a cell's comma cannot separate thousands, so that it is a decimal mark.
pub(crate) fn shows_decimal_comma(cell: &str) -> bool {
    is_comma_number(cell) && !is_grouped(cell.trim_start_matches(['+', '-', '−']), ',')
}

/// Whether a cell's point cannot separate thousands, so that it is a decimal mark.
pub(crate) fn shows_decimal_point(cell: &str) -> bool {
    let size = cell.trim_start_matches(['+', '-', '−']);
    size.contains('.') && is_number(size) && !is_grouped(size, '.')
}

/// The text with a point for each comma between digits, and `_` for each point that groups thousands.
pub(super) fn with_points(ctx: &Context, text: &str, is_list: bool) -> Result<String> {
    // Where commas separate cells too, a spreadsheet quotes the numbers that have one.
    let only_quoted = is_list && text.contains('"') && separator_of(text) == Some(',');
    let _held = ctx.hold("the text", 2.0 * text.len() as f64)?;
    let (mut result, mut is_quoted) = (String::with_capacity(text.len()), false);
    let in_number = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
    for piece in text.split_inclusive(|c| !in_number(c)) {
        ctx.pass_over(8 * piece.len() as u64)?;
        let run = piece.trim_end_matches(|c: char| !c.is_ascii_digit());
        let (number, rest) = (run.trim_start_matches(','), &piece[run.len()..]);
        result.push_str(&run[..run.len() - number.len()]);
        let fail = |cause| Err(syntax_error(text, result.len(), cause));
        let whole = number.split(',').next().unwrap_or(number);
        if only_quoted && !is_quoted {
            result.push_str(number);
        } else if number.matches(',').count() > 1
            || is_list && [",-", ",+"].contains(&rest) && !run.is_empty()
        {
            return fail("commas cannot both mark decimals and separate: put ; between the numbers");
        } else if is_grouped(number, '.') && number.len() < "1.000.000".len() {
            return fail("beside decimal commas this point may mark thousands: write 2500 or 2,5");
        } else if is_grouped(whole, '.') {
            result.push_str(&number.replace('.', "_").replace(',', "."));
        } else {
            result.push_str(&number.replace(',', "."));
        }
        result.push_str(rest);
        is_quoted ^= rest.ends_with('"');
    }
    Ok(result)
}
