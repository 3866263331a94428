//! Cutting a file into entries: comments, lines that go on, and lines that are no polynomial.

use super::document::Entry;
use super::sheet::is_empty_row;
use crate::context::Context;
use crate::error::Result;
use crate::text::expr::ambiguity::is_date;
use crate::text::expr::characters::{excerpt, fold, fold_text, is_greek, is_space};
use crate::text::expr::decoration::{
    after_prompt, is_pure_function, is_row_of_exponents, range_of, split_assignment, without_markup,
};
use crate::text::expr::expression::ParseOptions;
use crate::text::expr::fraction;
use crate::text::expr::list::{awaited_bracket, bracket_step};

/// Lines without their comments, each with its number.
trait NumberedLines<'a>: Iterator<Item = (&'a str, usize)> + Clone {
    fn peek_line(&self) -> Option<&'a str> {
        self.clone().next().map(|(line, _)| line)
    }

    /// Moves `count` lines to the end of a text.
    fn append(&mut self, text: &mut String, joint: &str, count: usize) {
        self.take(count).for_each(|(line, _)| text.extend([joint, line]));
    }
}

impl<'a, I: Iterator<Item = (&'a str, usize)> + Clone> NumberedLines<'a> for I {}

/// Whether some line is the bar of a fraction.
fn has_bar(ctx: &Context, text: &str) -> Result<bool> {
    for line in text.lines() {
        ctx.tick()?;
        if line.trim() == "-" || fraction::has_long_bar(line) {
            return Ok(true);
        }
    }
    Ok(false)
}

pub(super) fn split(
    ctx: &Context,
    text: &str,
    options: ParseOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<Entry>> {
    let is_table = options.coefficients.is_some();
    let (mut entries, mut in_matrix, mut wrapped, mut loose) = (Vec::<Entry>::new(), false, None, None);
    let has_captions = !is_table && has_bar(ctx, text)?;
    let mut stacked = None;
    let mut comments = Comments::new(text, is_table);
    ctx.check()?;
    let mut lines = text.split('\n').map(move |line| comments.remove_from(line)).zip(1..);
    while let Some((line, number)) = lines.next() {
        ctx.check()?;
        if is_empty_row(line) || is_frame(line, &lines) || has_captions && fraction::is_caption(line) {
            continue;
        }
        ctx.reserve("the file", (2 * text.len() + entries.len() * (size_of::<Entry>() + 32)) as f64)?;
        let mut entry = Entry::new(number, ctx.copy_text(line)?, options);
        if !is_table && let Some(more) = rows_of_fraction(ctx, line, &lines)? {
            lines.append(&mut entry.text, "\n", more);
            stacked = stacked.or(Some(number));
            entries.push(entry);
            continue;
        }
        // Maple and Mathematica break long lines with a backslash, even inside a number.
        while entry.text.ends_with('\\') && !entry.text.ends_with("\\\\") {
            entry.text.pop();
            lines.append(&mut entry.text, "", 1);
        }
        if is_table {
            complete_row(&mut entry.text, &mut lines);
            in_matrix = unwrap_matrix_row(&mut entry.text, in_matrix);
        } else if is_prose(&entry.text) {
            let words = excerpt(entry.text());
            entry.fault = Some(format!("'{words}' is not a polynomial: start a title or a comment with #"));
        } else if complete_formula(ctx, &mut entry.text, &mut lines)? {
            wrapped = wrapped.or(Some(number));
        }
        let follows = entries.last().is_some_and(|above| above.line() + 1 == number);
        if !is_table && follows && may_continue(line) {
            loose = loose.or(Some(number));
        }
        entries.push(entry);
    }
    notes.extend(stacked.map(|line| format!("lines around a bar, as from line {line} on, are one fraction")));
    notes.extend(loose.map(|line| {
        format!("line {line} is taken for a new polynomial: if it goes on from above, indent it")
    }));
    notes.extend(
        wrapped
            .map(|line| format!("a sum that goes on below its line, as on line {line}, is one polynomial")),
    );
    if !is_table {
        refuse_numbered_list(ctx, &mut entries)?;
    }
    Ok(entries)
}

/// Whether a line only announces or closes a formula: LaTeX's delimiters, a notebook's `Out[3]:`, or MATLAB's `ans =`.
fn is_frame<'a>(line: &str, below: &impl NumberedLines<'a>) -> bool {
    let line = without_markup(line);
    let is_result = || split_assignment(line).is_some_and(|(_, value)| value.is_empty());
    ["", "$$", "\\[", "\\]"].contains(&after_prompt(line))
        || is_result()
            && below.peek_line().is_some_and(|next| next.is_empty() || next.starts_with(is_space))
            && below.clone().take(2).any(|(next, _)| !next.trim().is_empty())
}

fn complete_row<'a>(row: &mut String, lines: &mut impl NumberedLines<'a>) {
    // A quoted cell may hold line breaks.
    let is_open = |line: &str| line.matches('"').count() % 2 == 1;
    if is_open(row)
        && let Some(more) = lines.clone().take(16).position(|next| is_open(next.0))
    {
        lines.append(row, " ", more + 1);
    }
    // NumPy and source code wrap a long array. Its lines have no brackets of their own.
    if let Some(close) = awaited_bracket(row)
        && let brackets = if close == ']' { ['[', ']'] } else { ['{', '}'] }
        && let Some((more, (last, _))) = lines.clone().enumerate().find(|(_, next)| next.0.contains(brackets))
        && !last.contains(brackets[0])
    {
        lines.append(row, " ", more + 1);
    }
}

/// How many of the lines below belong to a fraction that is printed over a bar, if one starts on this line.
fn rows_of_fraction<'a>(
    ctx: &Context,
    line: &'a str,
    below: &impl NumberedLines<'a>,
) -> Result<Option<usize>> {
    // In a fraction no letter or digit stands right above another. This quick test rules out most lines.
    let clashes = |next: &str| {
        line.chars().zip(next.chars()).any(|(a, b)| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric())
    };
    if line.len() > fraction::LONGEST_ROW
        || below.peek_line().is_none_or(|next| is_empty_row(next) || clashes(next))
    {
        return Ok(None);
    }
    let rows = std::iter::once(line).chain(below.clone().map(|(next, _)| next)).take(fraction::MOST_ROWS + 1);
    let rows = rows.take_while(|row| row.len() <= fraction::LONGEST_ROW && !is_empty_row(row));
    let rows = rows.map(|row| fold_text(ctx, row)).collect::<Result<Vec<_>>>()?;
    let rows: Vec<&str> = rows.iter().map(String::as_str).collect();
    // A title may be underlined.
    if is_prose(line) && !line.starts_with(is_space) || !fraction::has_bar(&rows) {
        return Ok(None);
    }
    for len in (3..=rows.len()).rev() {
        ctx.check()?;
        let is_cut = rows.get(len).is_some_and(|next| is_row_of_exponents(rows[len - 1], next));
        if !is_cut && fraction::read_rows(&rows[..len]).is_some() {
            return Ok(Some(len - 1));
        }
    }
    Ok(None)
}

/// Removes the outer brackets of a matrix that NumPy prints a row a line, and says whether more rows follow.
fn unwrap_matrix_row(row: &mut String, in_matrix: bool) -> bool {
    let Some((start, end)) = row.rfind('[').zip(row.find(']')).filter(|(start, end)| start < end) else {
        return false;
    };
    let (before, after) = (row[..start].trim(), row[end + 1..].trim());
    let is_last = after.starts_with(']') && after.bytes().map(bracket_step).sum::<isize>() < 0;
    let goes_on = ["", ","].contains(&after);
    let is_row = if in_matrix {
        before.is_empty() && (goes_on || is_last)
    } else {
        goes_on && ["[", "array(["].contains(&before)
    };
    if is_row {
        *row = " ".repeat(start) + &row[start..=end];
    }
    is_row && goes_on
}

/// Whether a line starts with a minus sign that is spaced as it would be inside a sum.
fn may_continue(line: &str) -> bool {
    line.trim_start().strip_prefix(|c| fold(c) == '-').is_some_and(|rest| rest.starts_with(is_space))
}

/// Adds the lines that belong to a formula, and says whether it was a wrapped sum.
fn complete_formula<'a>(
    ctx: &Context,
    formula: &mut String,
    lines: &mut impl NumberedLines<'a>,
) -> Result<bool> {
    if formula.starts_with(' ') && lines.peek_line().is_some_and(|next| is_row_of_exponents(formula, next)) {
        lines.append(formula, "\n", 1);
    }
    // A spreadsheet pads its rows with empty cells.
    if formula.trim_end().ends_with(",,") || formula.trim_end().ends_with(";;") {
        formula.truncate(formula.trim_end().trim_end_matches([',', ';']).len());
    }
    let indent = |line: &str| line.chars().take_while(|c| c.is_whitespace()).count();
    let (margin, starts_with_plus, len) =
        (indent(formula), formula.trim_start().starts_with('+'), formula.len());
    while let Some(next) = lines.peek_line() {
        ctx.check()?;
        let mut start = next.trim_start().chars().map(fold);
        let (Some(first), is_spaced) = (start.next(), start.next().is_some_and(is_space)) else { break };
        let is_open = formula.trim_end().chars().next_back().is_some_and(|last| "+-*=".contains(fold(last)));
        // An operator alone proves nothing: a bad line may end with one, and a good one may start with a minus.
        let goes_on = indent(next) > margin && (is_open || is_spaced && "+-*=".contains(first))
            || first == '+' && is_spaced && !starts_with_plus;
        if !goes_on {
            break;
        }
        lines.append(formula, " ", 1);
    }
    Ok(formula.len() > len)
}

/// Marks the lines of a list that is numbered `1.`, `2.`. Alone, `2. x` is Mathematica's 2x.
fn refuse_numbered_list(ctx: &Context, entries: &mut [Entry]) -> Result<()> {
    let number = |entry: &Entry| {
        let digits = entry.text().bytes().take(4).take_while(u8::is_ascii_digit).count();
        let (number, rest) = entry.text().split_at(digits);
        rest.strip_prefix('.')?.strip_prefix(is_space).and(number.parse::<u32>().ok())
    };
    let mut earlier: Option<(usize, u32)> = None;
    for i in 0..entries.len() {
        ctx.check()?;
        let Some(n) = number(&entries[i]) else { continue };
        if let Some((before, m)) = earlier.replace((i, n)).filter(|&(_, m)| m + 1 == n) {
            for (at, n) in [(before, m), (i, n)] {
                let cause =
                    format!("'{n}.' may number the line or be a coefficient: remove it, or write {n}*");
                entries[at].fault = Some(cause);
            }
        }
    }
    Ok(())
}

/// Whether a line is words alone, or a date. One word would otherwise be a variable, with the root 0.
fn is_prose(line: &str) -> bool {
    const LONGEST: usize = 1 << 20;
    if line.len() > LONGEST {
        return false;
    }
    let line = line.trim_matches(|c| is_space(c) || "\",;".contains(c));
    let line = line.strip_prefix(['[', '(']).and_then(|rest| rest.strip_suffix([']', ')'])).unwrap_or(line);
    let is_word = |word: &str, least: usize| {
        word.chars().filter(|c| c.is_alphabetic()).count() >= least
            && !is_greek(word)
            && !word.starts_with(|c: char| c.is_ascii_digit())
    };
    // A hyphen joins words, as in Week-3, where the first has a capital.
    let has_hyphens = line.split_once('-').is_some_and(|(first, _)| {
        first.starts_with(char::is_uppercase)
            && first.ends_with(char::is_lowercase)
            && first.rsplit(' ').next().is_some_and(|word| is_word(word, 4))
    });
    let is_plain = |c: char| {
        c.is_alphanumeric() && !"²³".contains(c)
            || is_space(c)
            || "\"',.:;_".contains(c)
            || c == '-' && has_hyphens
    };
    let least = if line.contains(is_space) { 4 } else { 2 };
    is_date(line)
        || line.chars().all(is_plain)
            && !line.starts_with("lambda ")
            && line.split(is_space).any(|word| is_word(word, least))
}

const BLOCKS: [(&str, &str); 3] = [("(*", "*)"), ("/*", "*/"), ("%{", "%}")];

/// Removes the comments from a file's lines, taken in order.
#[derive(Clone)]
struct Comments<'a> {
    file: &'a str,
    is_table: bool,
    /// Where each kind of block last closes. One that is never closed is no comment, and hides nothing.
    last_closings: [Option<usize>; 3],
    /// What closes the block that is open.
    awaited: Option<&'static str>,
}

impl<'a> Comments<'a> {
    fn new(file: &'a str, is_table: bool) -> Self {
        let last_closings =
            BLOCKS.map(|(open, close)| file.contains(open).then(|| file.rfind(close)).flatten());
        Self { file, is_table, last_closings, awaited: None }
    }

    /// A line with text after the end of a block is left whole, and so is reported.
    fn remove_from(&mut self, line: &'a str) -> &'a str {
        if let Some(close) = self.awaited {
            let Some((_, after)) = line.split_once(close) else { return "" };
            self.awaited = None;
            return if without_comment(after, self.is_table).trim().is_empty() { "" } else { line };
        }
        let code = if line.trim() == "%{" { line } else { without_comment(line, self.is_table) };
        for ((open, close), last_closing) in BLOCKS.into_iter().zip(self.last_closings) {
            let Some(last_closing) = last_closing else { continue };
            let Some(at) = code.find(open).filter(|&at| at == 0 || code[..at].ends_with(is_space)) else {
                continue;
            };
            let inside = &line[at + open.len()..];
            match inside.split_once(close) {
                Some((_, after)) if without_comment(after, self.is_table).trim().is_empty() => {}
                None if last_closing > range_of(self.file, inside).start => self.awaited = Some(close),
                _ => continue,
            }
            return &line[..at];
        }
        code
    }
}

fn without_comment(line: &str, is_row: bool) -> &str {
    let start = line.trim_matches(is_space);
    if ["//", "\\\\", "! ", "\"# ", "```"].iter().any(|mark| start.starts_with(mark))
        || start.starts_with('%') && after_prompt(start) == start
    {
        return "";
    }
    // In "&#8722;" the mark is text, and in a row it may be a cell: "#N/A", "Case #3", a header "#".
    let is_comment = |&at: &usize| {
        let (before, after) = (&line[..at], &line[at + 1..]);
        let is_cell_error =
            ["N/A", "DIV/", "NUM!", "REF!", "VALUE!", "NAME?", "NULL!"].iter().any(|e| after.starts_with(e));
        match before.trim_matches(is_space) {
            _ if is_cell_error => false,
            _ if !is_row => !before.ends_with('&') && !is_pure_function(after),
            "" => !after.trim_start_matches('#').starts_with([',', ';', '\t']),
            row if row.ends_with([',', ';']) || before.ends_with('\t') => after.starts_with(' '),
            row => {
                !after.starts_with("##") && row.ends_with(|c: char| c.is_ascii_digit() || ".])}".contains(c))
            }
        }
    };
    let hash = line.find('#').filter(is_comment);
    // `contains` is many times faster than `find`.
    let worded = |mark: &str| {
        let at = line.contains(mark).then(|| line.find(mark))?;
        at.filter(|&at| line[at + mark.len()..].starts_with(char::is_alphabetic))
    };
    &line[..[hash, worded(" // "), worded(" \\\\ ")].into_iter().flatten().min().unwrap_or(line.len())]
}
