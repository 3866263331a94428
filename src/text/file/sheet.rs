//! What only a whole spreadsheet shows: that its commas are decimal marks, or that it is one column.

use super::document::Entry;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::text::expr::characters::is_space;
use crate::text::expr::comma::{
    DECIMAL_COMMA, is_comma_number, is_grouped, shows_decimal_comma, shows_decimal_point,
};
use crate::text::expr::complex::is_complex_number;
use crate::text::expr::list::{cells, is_number, separator_of, unwrap};

/// Decides for each row whether its commas mark decimals. Unless that was stated, they do if some cell between
/// semicolons or tabs rules out thousands, and no cell has a decimal point.
pub(super) fn find_decimal_commas(ctx: &Context, rows: &mut [Entry], is_stated: bool) -> Result<()> {
    let (mut has_comma, mut has_point, mut is_csv) = (false, false, false);
    for row in rows.iter().filter(|row| row.text.contains([',', '.'])) {
        ctx.check()?;
        let separator = separator_of(&row.text);
        if separator == Some(',') {
            is_csv |= row.text.contains('"') && cells(&row.text, separator).any(is_comma_number);
        } else if separator.is_some() {
            for cell in cells(&row.text, separator) {
                ctx.tick()?;
                has_comma |= shows_decimal_comma(cell);
                has_point |= shows_decimal_point(cell);
            }
        }
    }
    if is_stated || has_comma && !has_point {
        for row in rows.iter_mut().filter(|row| row.text.contains([',', '.'])) {
            ctx.check()?;
            let is_list = separator_of(unwrap(&row.text)) == Some(',') && only_cell(row).is_none();
            row.options.decimal_comma = if is_csv { row.text.contains('"') } else { is_stated || !is_list };
        }
    }
    Ok(())
}

/// The cell of a row that may have only one, as `2,5` and `1,200.5` may.
fn only_cell(row: &Entry) -> Option<&str> {
    let body = unwrap(&row.text);
    let bare = body.trim_end_matches(|c| is_space(c) || c == ';');
    if is_comma_number(bare) || has_thousands(bare) {
        return Some(bare);
    }
    // Round brackets stay, since they may mark a negative number.
    let body = if row.text().starts_with('(') && is_number(body) { row.text() } else { body };
    let mut cells = cells(body, separator_of(body));
    cells.next().filter(|_| cells.next().is_none())
}

fn has_thousands(cell: &str) -> bool {
    is_grouped(cell.trim_start_matches(['+', '-', '−']).split('.').next().unwrap_or(cell), ',')
}

/// Whether a line has no text but a spreadsheet's empty cells.
pub(super) fn is_empty_row(line: &str) -> bool {
    line.chars().all(|c| is_space(c) || ",;\"".contains(c))
}

/// Makes one entry of rows that each have one cell. Its text keeps the line numbers of the file.
pub(super) fn join_column(
    ctx: &Context,
    file: &str,
    rows: &mut Vec<Entry>,
    notes: &mut Vec<String>,
) -> Result<()> {
    if rows.len() < 2 {
        return Ok(());
    }
    let (mut column, mut numbers, mut doubtful) = (Vec::new(), 0, None);
    for row in rows.iter() {
        ctx.check()?;
        let Some(cell) = only_cell(row).filter(|_| row.fault.is_none()) else { return Ok(()) };
        if (is_comma_number(cell) || has_thousands(cell)) && !row.options.decimal_comma {
            doubtful = doubtful.or(Some(row.line));
        } else {
            numbers += usize::from(
                is_number(cell.trim_start_matches('−')) || is_comma_number(cell) || is_complex_number(cell),
            );
        }
        column.push(cell);
    }
    let refuse = |line: usize, cause: &str| Err(Error::Parse(format!("line {line}: {cause}")));
    match doubtful {
        // Under several single numbers, "1,200" is unlikely to be a row of two.
        Some(line) if numbers > 1 => return refuse(line, DECIMAL_COMMA),
        None if numbers > 0 => {}
        _ => return Ok(()),
    }
    let (first, last) = (rows[0].line, rows[rows.len() - 1].line);
    // A key may give each number its power, or make it a polynomial of its own.
    if rows.iter().any(|row| row.has_key) {
        return refuse(
            first,
            "every line has one number, so each would be a constant: put a polynomial's \
                              coefficients on one line, or in a column with nothing beside it",
        );
    }
    // A cell that is empty, or has a word before its number, may pass for a heading or for the end of the file.
    let near = |line: Option<usize>| line.and_then(|line| file.split('\n').nth(line)).map_or("", str::trim);
    let [heading, above, below] = [first.checked_sub(3), first.checked_sub(2), Some(last)].map(near);
    let is_cell = above.rsplit(' ').next().is_some_and(is_number)
        && [heading, above].iter().all(|line| line.starts_with(char::is_alphabetic));
    if is_cell || above == "\"\"" || below == "\"\"" {
        let line = if below == "\"\"" { last + 1 } else { first - 1 };
        return refuse(line, "this may be a cell of the column: write a number alone, or remove the line");
    }
    let lines = file.split('\n').zip(1..).take(last).skip(first);
    let empty: Vec<usize> = lines.filter(|(line, _)| is_empty_row(line)).map(|(_, number)| number).collect();
    let is_double_spaced = rows.len() > 2 && rows.array_windows().all(|[a, b]| b.line == a.line + 2);
    if let Some(&line) = empty.first().filter(|_| !is_double_spaced) {
        return refuse(line, "an empty line in a column may be a coefficient: write 0, or remove the line");
    }
    ctx.reserve("the column", 2.0 * file.len() as f64)?;
    let (mut text, mut line) = (String::new(), 1);
    for (row, cell) in rows.iter().zip(column) {
        text.extend(std::iter::repeat_n("\n", row.line - line).chain([cell]));
        line = row.line;
    }
    let mut entry = Entry::new(first, text, rows[0].options);
    entry.options.decimal_comma = rows.iter().any(|row| row.options.decimal_comma);
    *rows = vec![entry];
    notes.push(format!("lines {first} to {last} are taken for one column of coefficients"));
    Ok(())
}
