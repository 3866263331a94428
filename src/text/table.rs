//! A spreadsheet's rows of coefficients: the title, the header, and columns that hold something else.

use super::characters::{excerpt, fold_text, superscript};
use super::decoration::{range_of, split_name};
use super::document::Entry;
use super::expression::CoefficientOrder;
use super::list::{cells, is_number, separator_of, unwrap};
use crate::context::Context;
use crate::error::{Error, Result};

/// Headers of columns that name a row, and of others that hold no coefficient. pandas leaves its index blank.
const LABELS: &str = "# id name label index no nr row case poly polynomial title key";
const REMARKS: &str = "note notes comment comments description remark remarks degree deg date source";

const LONGEST_HEADING: usize = 1 << 20;

/// Removes the lines above the first row of numbers, and returns their numbers. If one of them is a header, it
/// says which columns are coefficients.
pub(super) fn take_headings(
    ctx: &Context,
    rows: &mut Vec<Entry>,
    order: CoefficientOrder,
    notes: &mut Vec<String>,
) -> Result<Vec<usize>> {
    let (mut first, mut header) = (0, None::<usize>);
    while let Some(row) = rows.get(first) {
        ctx.check()?;
        // Below a header, a row with a number in it is data, however many words it has.
        let separator = header.and_then(|at| separator_of(&rows[at].text));
        let has_data = separator.is_some() && cells(&row.text, separator).any(is_number);
        if has_data || row.text.len() > LONGEST_HEADING || !is_heading(&fold_text(ctx, &row.text)?) {
            break;
        }
        let names = columns(&row.text);
        if names.len() > 1 && (names.iter().any(|name| power_of(name).is_some()) || has_indices(&names)) {
            header = Some(first);
        }
        first += 1;
    }
    let headings: Vec<Entry> = rows.drain(..if first < rows.len() { first } else { 0 }).collect();
    // Failing that, the last line with cells, unless an earlier one has a column of names: units may follow it.
    let likeness =
        |line: &str| separator_of(line).map(|_| columns(line).iter().any(|name| is_among(LABELS, name)));
    let likeliest = || {
        headings
            .iter()
            .filter(|heading| columns(&heading.text).len() > 1)
            .max_by_key(|heading| likeness(&heading.text))
    };
    if let Some(header) = header.and_then(|at| headings.get(at)).or_else(likeliest) {
        apply_header(ctx, header, rows, order)?;
        let first_index = columns(&header.text).into_iter().find_map(|name| Some((name, index_of(name)?.1)));
        if let (Some((name, 0)), CoefficientOrder::Descending) = (first_index, order) {
            notes.push(format!(
                "'{}' is read as the leading coefficient, as the stated order says",
                excerpt(name)
            ));
        }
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
                || ["nan", "inf"].contains(&lower.trim_start_matches('-'))
                || lower.starts_with('#');
        !is_value
            && cell.contains(char::is_alphabetic)
            && !cell.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
    };
    if [',', ';', '\t']
        .into_iter()
        .any(|separator| line.split(separator).filter(|cell| is_number(cell.trim())).count() > 1)
    {
        return false;
    }
    let cells = columns(unwrap(line));
    let numbers = cells.iter().filter(|cell| is_number(cell)).count();
    let words = cells.iter().filter(|cell| is_word(cell)).count();
    let is_rule = line.trim().len() > 2 && line.trim().chars().all(|c| "-=_*,; \t".contains(c));
    is_rule
        || line.trim_start_matches('"').starts_with("sep=")
        || words > numbers
        || words == numbers && cells.first().is_some_and(|cell| is_word(cell))
}

/// The power that a header such as `x^2` or `x²` names.
fn power_of(cell: &str) -> Option<usize> {
    let (_, rest) = split_name(&cell[..cell.find(|c| superscript(c).is_some()).unwrap_or(cell.len())])?;
    let raised: String = cell.chars().filter_map(superscript).collect();
    let digits = rest.strip_prefix('^').or(rest.strip_prefix("**")).unwrap_or(&raised);
    digits.trim_matches(['{', '}']).parse().ok()
}

/// The stem and the index of a header such as `a2` or `c_2`.
fn index_of(cell: &str) -> Option<(&str, usize)> {
    let stem = cell.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem, cell[stem.len()..].parse().ok()?))
        .filter(|_| stem.starts_with(char::is_alphabetic) && !stem.contains(['^', '*']))
}

fn has_indices(names: &[&str]) -> bool {
    names.array_windows().any(|[a, b]| index_of(a).zip(index_of(b)).is_some_and(|(a, b)| a.0 == b.0))
}

fn is_among(names: &str, cell: &str) -> bool {
    names.split(' ').any(|name| name.eq_ignore_ascii_case(cell.trim_end_matches('.')))
}

fn apply_header(ctx: &Context, header: &Entry, rows: &mut [Entry], order: CoefficientOrder) -> Result<()> {
    let names = columns(&header.text);
    let separator = separator_of(&header.text);
    let lines_up = rows.iter().take(16).any(|row| cells(&row.text, separator).count() == names.len());
    let is_label = |(i, name): (usize, &&str)| is_among(LABELS, name) || i == 0 && name.is_empty();
    let kept: Vec<bool> =
        names.iter().enumerate().map(|column| !is_label(column) && !is_among(REMARKS, column.1)).collect();
    let coefficients: Vec<&str> =
        names.iter().zip(&kept).filter(|(_, kept)| **kept).map(|(name, _)| *name).collect();
    let is_word =
        |name: &&str| name.len() > 3 && name.chars().all(char::is_alphabetic) && !name.starts_with("const");
    // A title has words too. They are not separated as the numbers are, or do not line up with them.
    let is_title = match separator {
        None => !lines_up || coefficients.iter().any(is_word),
        Some(separator) => !rows.iter().take(16).any(|row| row.text.contains(separator)),
    };
    if names.len() < 2 || is_title {
        return Ok(());
    }
    let is_fixed = check_columns(&coefficients, order)
        .map_err(|cause| Error::Parse(format!("line {}: {cause}", header.line)))?;
    if !is_fixed && !lines_up && names.iter().any(|name| name.contains(' ')) {
        return Ok(());
    }
    let label = names.iter().enumerate().position(is_label);
    let needed = kept.iter().rposition(|&kept| kept).map_or(0, |last| last + 1);
    for row in rows {
        ctx.check()?;
        let found: Vec<&str> = cells(&row.text, separator).collect();
        let is_long = found.len() > names.len() && (is_fixed || lines_up && separator.is_some());
        let is_short = found.len() < needed && is_fixed && order == CoefficientOrder::Descending;
        if is_long || is_short {
            row.fault = Some(format!(
                "the row has {} cells, and the header on line {} has {}: put one number in each column, with a point in decimals",
                found.len(),
                header.line,
                names.len()
            ));
        } else if kept.contains(&false) {
            row.label = label.and_then(|i| found.get(i)).map(|cell| cell.replace("\"\"", "\""));
            row.text = only_columns(&row.text, &found, &kept, separator.unwrap_or(' '));
        }
    }
    Ok(())
}

/// Refuses a header that is at odds with the order, and says whether it gives each column its power.
///
/// Indices that count up may belong to either order, since authors write a₀xⁿ + … + aₙ too.
fn check_columns(names: &[&str], order: CoefficientOrder) -> std::result::Result<bool, String> {
    let indices: Option<Vec<usize>> = names.iter().map(|name| Some(index_of(name)?.1)).collect();
    let indices = indices.filter(|_| has_indices(names));
    if indices.as_ref().is_some_and(|indices| {
        indices[0] <= 1 && indices.array_windows().all(|[a, b]| b.checked_sub(*a) == Some(1))
    }) {
        return Ok(false);
    }
    let named = |i: usize| match &indices {
        Some(indices) => Some(indices[i]),
        None => power_of(names[i])
            .or((names[i] == "1" || names[i].to_lowercase().starts_with("const")).then_some(0)),
    };
    let misfit = |order| {
        let given = |i| if order == CoefficientOrder::Ascending { i } else { names.len() - 1 - i };
        (0..names.len()).find(|&i| named(i).is_some_and(|named| named != given(i)))
    };
    let (other, name) = match order {
        CoefficientOrder::Ascending => (CoefficientOrder::Descending, "descending"),
        CoefficientOrder::Descending => (CoefficientOrder::Ascending, "ascending"),
    };
    match (misfit(order), misfit(other)) {
        (None, _) => Ok((0..names.len()).any(|i| named(i).is_some())),
        (Some(_), None) => {
            Err(format!("the header shows {name} powers, against the stated order: state {name}"))
        }
        (Some(i), _) => Err(format!(
            "the column '{}' is not where its power belongs: give every power a column, and remove the others",
            excerpt(names[i])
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
