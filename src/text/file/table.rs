//! A spreadsheet's rows of coefficients: the title, the header, and columns that hold something else.

use super::columns::{check_order, has_indices, index_of, is_label, is_remark, power_of, strays};
use super::document::Entry;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::text::expr::characters::{excerpt, fold_text};
use crate::text::expr::comma::is_comma_number;
use crate::text::expr::complex::is_complex_number;
use crate::text::expr::decoration::range_of;
use crate::text::expr::expression::CoefficientOrder;
use crate::text::expr::list::{self, cells, separator_of, unwrap};

const LONGEST_HEADING: usize = 1 << 20;

fn is_number(cell: &str) -> bool {
    list::is_number(cell) || is_comma_number(cell) || is_complex_number(cell)
}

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
    if header.is_none() {
        first -= mistyped_rows(&rows[..first], rows.get(first));
    }
    let headings: Vec<Entry> = rows.drain(..if first < rows.len() { first } else { 0 }).collect();
    // If no line names powers, the header is the last line with a column of names (a line of units may follow it),
    // or else the last line with several cells.
    let likeness = |line: &str| {
        separator_of(line).map(|_| columns(line).iter().any(|name| !name.is_empty() && is_label(0, name)))
    };
    let likeliest = || {
        headings
            .iter()
            .filter(|heading| columns(&heading.text).len() > 1)
            .max_by_key(|heading| likeness(&heading.text))
    };
    if let Some(header) = header.and_then(|at| headings.get(at)).or_else(likeliest) {
        apply_header(ctx, header, rows, order, notes)?;
        let first_index = columns(&header.text).into_iter().find_map(|name| Some((name, index_of(name)?.1)));
        if let (Some((name, 0)), CoefficientOrder::Descending) = (first_index, order) {
            notes.push(format!(
                "'{}' is read as the leading coefficient, as the stated order says",
                excerpt(name)
            ));
        }
    }
    Ok(headings.iter().map(|heading| heading.line).collect())
}

/// How many of the last `headings` are really rows with typing errors: they hold a number, and have as many cells
/// as the header above them and the first row of numbers.
fn mistyped_rows(headings: &[Entry], first_row: Option<&Entry>) -> usize {
    let Some(width) = first_row.map(|row| columns(&row.text).len()) else { return 0 };
    let mut aligned = headings.iter().rev().map_while(|line| {
        let cells = columns(&line.text);
        (separator_of(&line.text).is_some() && cells.len() == width).then_some(cells)
    });
    aligned.position(|cells| !cells.into_iter().any(is_number)).unwrap_or(0)
}

fn columns(line: &str) -> Vec<&str> {
    cells(line, separator_of(line)).collect()
}

/// Whether a line is mostly words. A row with one mistyped cell is not, and is reported.
fn is_heading(line: &str) -> bool {
    let is_word = |cell: &str| {
        let lower = cell.to_lowercase();
        let is_value =
            ["sqrt", "root(", "frac", "float", "rational("].iter().any(|name| lower.contains(name))
                || ["nan", "inf", "n/a", "na", "null", "none"].contains(&lower.trim_start_matches('-'))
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

fn apply_header(
    ctx: &Context,
    header: &Entry,
    rows: &mut [Entry],
    order: CoefficientOrder,
    notes: &mut Vec<String>,
) -> Result<()> {
    let names = columns(&header.text);
    let separator = separator_of(&header.text);
    let refusal = |cause: String| Error::Parse(format!("line {}: {cause}", header.line));
    let lines_up = rows.iter().take(16).any(|row| cells(&row.text, separator).count() == names.len());
    let mut label = (0..names.len()).find(|&i| is_label(i, names[i]));
    let mut kept: Vec<bool> =
        (0..names.len()).map(|i| !is_label(i, names[i]) && !is_remark(names[i])).collect();
    let chosen = |kept: &[bool]| -> (Vec<usize>, Vec<&str>) {
        names.iter().copied().enumerate().filter(|&(i, _)| kept[i]).unzip()
    };
    let (places, coefficients) = chosen(&kept);
    // Dots, as in a0,a1,...,an, stand for any number of columns.
    let strays =
        strays(&coefficients, order).filter(|_| !header.text.contains("...") && !header.text.contains('…'));
    let is_word =
        |name: &&str| name.len() > 3 && name.chars().all(char::is_alphabetic) && !name.starts_with("const");
    // A title has words too. They are not separated as the numbers are, or do not line up with them.
    let is_title = match (separator, &strays) {
        (Some(separator), _) => !rows.iter().take(16).any(|row| row.text.contains(separator)),
        (None, Some(strays)) if strays.is_empty() && !coefficients.iter().any(is_word) => false,
        (None, Some(strays)) if 2 * strays.len() < coefficients.len() && !strays.is_empty() => !lines_up,
        (None, _) => !lines_up || coefficients.iter().any(is_word),
    };
    if names.len() < 2 || is_title {
        return Ok(());
    }
    let is_phrase = !lines_up && names.iter().any(|name| name.contains(' '));
    let is_styled = strays.is_some();
    let strays: Vec<usize> = strays.into_iter().flatten().filter(|_| !is_phrase).map(|i| places[i]).collect();
    if let Some(&first) = strays.first() {
        strays.iter().for_each(|&i| kept[i] = false);
        if let Some(i) = column_with_values(ctx, rows, separator, &strays)? {
            return Err(refusal(format!(
                "the column '{}' is not named as the coefficients are: name it as they are, or head it with 'id' or \
                 'note' to skip it",
                excerpt(names[i])
            )));
        }
        label = label.or((first == 0).then_some(0));
        notes.push(format!(
            "columns such as '{}' hold no numbers, and are not read as coefficients",
            excerpt(names[first])
        ));
    }
    let is_fixed = check_order(&chosen(&kept).1, order).map_err(refusal)?;
    if !is_fixed && is_phrase {
        return Ok(());
    }
    let needed = kept.iter().rposition(|&kept| kept).map_or(0, |last| last + 1);
    let has_key = label.is_some() || names.iter().any(|name| name.to_lowercase().starts_with("deg"));
    for row in rows {
        ctx.check()?;
        // Under a header with commas between its names, only a quoted comma can mark decimals.
        row.options.decimal_comma &= separator != Some(',') || row.text.contains('"');
        let found: Vec<&str> = cells(&row.text, separator).collect();
        let is_long = found.len() > names.len() && (is_fixed || is_styled || lines_up && separator.is_some());
        let is_short = found.len() < needed && is_fixed && order == CoefficientOrder::Descending;
        if is_long || is_short {
            let fix = if is_long { ", and head a column of row names with 'name'" } else { "" };
            row.fault = Some(format!(
                "the row has {} cells, and the header on line {} has {}: put one number in each column, with a point in decimals{fix}",
                found.len(),
                header.line,
                names.len()
            ));
        } else if kept.contains(&false) {
            row.label = label.and_then(|i| found.get(i)).map(|cell| cell.replace("\"\"", "\""));
            row.text = only_columns(&row.text, &found, &kept, separator.unwrap_or(' '));
            row.has_key = has_key;
        }
    }
    Ok(())
}

/// One of the ascending `columns` that has a cell which is neither empty nor words.
fn column_with_values(
    ctx: &Context,
    rows: &[Entry],
    separator: Option<char>,
    columns: &[usize],
) -> Result<Option<usize>> {
    let is_value =
        |cell: &str| !cell.is_empty() && (!cell.starts_with(char::is_alphabetic) || cell.contains('('));
    for row in rows {
        ctx.check()?;
        let mut cells = cells(&row.text, separator).enumerate();
        if let Some((i, _)) = cells.find(|(i, cell)| is_value(cell) && columns.binary_search(i).is_ok()) {
            return Ok(Some(i));
        }
    }
    Ok(None)
}

/// The row with spaces over the cells that are not kept, so that errors still count columns.
fn only_columns(row: &str, cells: &[&str], kept: &[bool], separator: char) -> String {
    let is_whole_list = (0..cells.len()).filter(|&i| kept.get(i) != Some(&false)).count() == 1;
    let (mut text, mut done, mut any) = (String::new(), 0, false);
    for (_, cell) in cells.iter().enumerate().filter(|(i, _)| kept.get(*i) != Some(&false)) {
        let mut range = range_of(row, cell);
        // Without its quotes, a comma in the cell separates. That is right only for a whole list in one cell.
        if cell.contains(',')
            && !is_whole_list
            && row[..range.start].ends_with('"')
            && row[range.end..].starts_with('"')
        {
            range = range.start - 1..range.end + 1;
        }
        text.extend(any.then_some(separator));
        text.extend(row[done..range.start].chars().skip(usize::from(any)).map(|_| ' '));
        text.push_str(&row[range.clone()]);
        (done, any) = (range.end, true);
    }
    text
}
