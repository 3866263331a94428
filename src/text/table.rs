//! A spreadsheet's rows of coefficients: the title, the header, and columns that hold something else.

use super::characters::{excerpt, fold_text, superscript};
use super::decoration::{range_of, split_name};
use super::document::Entry;
use super::expression::CoefficientOrder;
use super::list::{cells, is_number, separator_of, unwrap};
use crate::context::Context;
use crate::error::{Error, Result};

/// Headers of columns that name a row, and of others that hold no coefficient. pandas leaves its index blank.
const LABELS: &str = "id name label index no nr row case poly polynomial title key";
const REMARKS: &str = "note notes comment comments description remark remarks degree deg date source";

/// Removes the lines above the first row of numbers, and returns their numbers. The last of them, if it is a
/// header, says which columns are coefficients.
pub(super) fn take_headings(
    ctx: &Context,
    rows: &mut Vec<Entry>,
    order: CoefficientOrder,
) -> Result<Vec<usize>> {
    let mut first = 0;
    while first < rows.len() && is_heading(&fold_text(ctx, &rows[first].text)?) {
        ctx.check()?;
        first += 1;
        // Below a header with a column of names, a row may have as many words as numbers.
        if columns(&rows[first - 1].text).iter().skip(1).any(|cell| power_of(cell).is_some())
            && rows.get(first).is_some_and(|row| columns(&row.text).iter().any(|cell| is_number(cell)))
        {
            break;
        }
    }
    let headings: Vec<Entry> = rows.drain(..if first < rows.len() { first } else { 0 }).collect();
    if let Some(header) = headings.last() {
        apply_header(ctx, header, rows, order)?;
    }
    if rows.len() > 1 && rows.iter().all(|row| is_number(row.text())) {
        return Err(Error::Parse(format!(
            "line {}: every line has one number, so each would be a constant: put a polynomial's coefficients on one line",
            rows[0].line
        )));
    }
    Ok(headings.iter().map(|heading| heading.line).collect())
}

fn columns(line: &str) -> Vec<&str> {
    cells(line, separator_of(line)).collect()
}

/// Whether a line is mostly words. A row with one slip in it is not, and is reported.
fn is_heading(line: &str) -> bool {
    let is_word = |cell: &str| {
        let lower = cell.to_lowercase();
        let is_value =
            ["sqrt", "root(", "frac", "float", "rational("].iter().any(|name| lower.contains(name))
                || ["nan", "inf", "#n/a"].contains(&lower.trim_start_matches('-'));
        !is_value
            && cell.contains(char::is_alphabetic)
            && !cell.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
    };
    let cells = columns(unwrap(line));
    let numbers = cells.iter().filter(|cell| is_number(cell)).count();
    let words = cells.iter().filter(|cell| is_word(cell)).count();
    let is_rule = line.trim().len() > 2 && line.trim().chars().all(|c| "-=_* \t".contains(c));
    is_rule || words > numbers || words == numbers && cells.first().is_some_and(|cell| is_word(cell))
}

/// The power that a header such as `x^2` or `x²` names. `a2` names none: authors count from either end.
fn power_of(cell: &str) -> Option<usize> {
    if cell.chars().count() > 16 {
        return None;
    }
    let (_, rest) = split_name(&cell[..cell.find(|c| superscript(c).is_some()).unwrap_or(cell.len())])?;
    let raised: String = cell.chars().filter_map(superscript).collect();
    let digits = rest.strip_prefix('^').or(rest.strip_prefix("**")).unwrap_or(&raised);
    digits.trim_matches(['{', '}']).parse().ok()
}

fn is_among(names: &str, cell: &str) -> bool {
    names.split(' ').any(|name| name.eq_ignore_ascii_case(cell.trim_end_matches('.')))
}

fn apply_header(ctx: &Context, header: &Entry, rows: &mut [Entry], order: CoefficientOrder) -> Result<()> {
    let names = columns(&header.text);
    let separator = separator_of(&header.text);
    let width = |row: &Entry| cells(&row.text, separator).count();
    // Words with spaces between are a title, unless they line up with the numbers.
    if names.len() < 2 || separator.is_none() && !rows.iter().take(16).any(|row| width(row) == names.len()) {
        return Ok(());
    }
    let is_label = |(i, name): (usize, &&str)| is_among(LABELS, name) || i == 0 && name.is_empty();
    let kept: Vec<bool> =
        names.iter().enumerate().map(|column| !is_label(column) && !is_among(REMARKS, column.1)).collect();
    let coefficient_names: Vec<&str> =
        names.iter().zip(&kept).filter(|(_, kept)| **kept).map(|(name, _)| *name).collect();
    if separator.is_none()
        && coefficient_names
            .iter()
            .any(|name| name.len() > 3 && name.chars().all(char::is_alphabetic) && !name.starts_with("const"))
    {
        return Ok(());
    }
    check_powers(&coefficient_names, order)
        .map_err(|cause| Error::Parse(format!("line {}: {cause}", header.line)))?;
    let label = names.iter().enumerate().position(is_label);
    let names_powers = coefficient_names.iter().any(|name| power_of(name).is_some());
    let needed = kept.iter().rposition(|&kept| kept).map_or(0, |last| last + 1);
    for row in rows {
        ctx.check()?;
        let found: Vec<&str> = cells(&row.text, separator).collect();
        if names_powers
            && (found.len() > names.len() || found.len() < needed && order == CoefficientOrder::Descending)
        {
            let (found, line) = (found.len(), header.line);
            row.fault = Some(format!(
                "the row has {found} cells, and the header on line {line} has {}: fill each, with 0 if need be",
                names.len()
            ));
        } else if kept.contains(&false) {
            row.label = label.and_then(|i| found.get(i)).map(|cell| cell.replace("\"\"", "\""));
            row.text = only_columns(&row.text, &found, &kept, separator.unwrap_or(' '));
        }
    }
    Ok(())
}

/// Refuses a header whose powers are not those that the order gives to its columns.
fn check_powers(names: &[&str], order: CoefficientOrder) -> std::result::Result<(), String> {
    let misfit = |order| {
        names.iter().enumerate().find(|&(i, name)| {
            let given = if order == CoefficientOrder::Ascending { i } else { names.len() - 1 - i };
            let is_constant = *name == "1" || name.to_lowercase().starts_with("const");
            power_of(name).or(is_constant.then_some(0)).is_some_and(|named| named != given)
        })
    };
    let (other, name) = match order {
        CoefficientOrder::Ascending => (CoefficientOrder::Descending, "descending"),
        CoefficientOrder::Descending => (CoefficientOrder::Ascending, "ascending"),
    };
    match (misfit(order), misfit(other)) {
        (None, _) => Ok(()),
        (Some(_), None) => {
            Err(format!("the header shows {name} powers, against the stated order: state {name}"))
        }
        (Some((_, cell)), _) => Err(format!(
            "the column '{}' is not where its power belongs: give every power a column, and remove the others",
            excerpt(cell)
        )),
    }
}

/// The row with spaces over the cells that are not kept, so that errors still count columns.
fn only_columns(row: &str, cells: &[&str], kept: &[bool], separator: char) -> String {
    let (mut text, mut done, mut any) = (String::new(), 0, false);
    for (_, cell) in cells.iter().enumerate().filter(|(i, _)| kept.get(*i) != Some(&false)) {
        let range = range_of(row, cell);
        text.extend(any.then_some(separator));
        text.extend(row[done..range.start].chars().skip(usize::from(any)).map(|_| ' '));
        text.push_str(cell);
        (done, any) = (range.end, true);
    }
    text
}
