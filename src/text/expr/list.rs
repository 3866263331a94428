//! Lists of coefficients: `1 0 -2`, `[1, 0, -2]`, `array([ 1.,  0., -2.])`, a spreadsheet's row.

use std::ops::Range;

use super::ambiguity::is_date;
use super::characters::{THIN_SPACE, excerpt, is_space};
use super::comma::{DECIMAL_COMMA, is_grouped};
use super::complex::is_signed_imaginary;
use super::declaration;
use super::decoration::{after_prompt, range_of, split_name};
use super::expression::{CoefficientOrder, Op, syntax_error};
use super::numeral::{Numeral, leading_digits};
use super::parse::Parser;
use crate::context::Context;
use crate::error::{Error, Result};

/// Reads the text as the coefficients of a polynomial in x.
pub(super) fn parse(parser: &mut Parser, order: CoefficientOrder, decimal_comma: bool) -> Result<()> {
    let text = parser.text;
    let body = unwrap(text);
    let separator = separator_of(body);
    // In `1,5, 2,25` only some of the commas separate. Brackets mark a program's list, where all do.
    if separator == Some(',') && body.contains(", ") && !text.contains(['[', '(', '{']) {
        let inner = body.as_bytes().windows(3).position(|w| matches!(w, [b'0'..=b'9', b',', b'0'..=b'9']));
        if let Some(at) = inner.filter(|_| !body.contains(",-") && !body.contains("  ")) {
            return Err(parser.error(range_of(text, body).start + at + 1, DECIMAL_COMMA));
        }
    }
    check_layout(text, body, separator, order)?;
    if separator == Some(';') && !decimal_comma {
        refuse_grouping_point(text, body)?;
    }
    let declared = declaration::split(after_prompt(text.trim_matches(is_space)));
    if declared.is_some() && separator == Some(';') {
        return Err(parser.error(range_of(text, body).start, "in Rust [a; n] repeats a: write every entry"));
    }
    let entries = || cells(body, separator).map(|cell| declaration::without_suffix(cell, declared.is_some()));
    let mut len = 0;
    for cell in entries() {
        len += 1;
        if len % 1024 == 0 {
            parser.ctx.check()?;
        }
        check_cell(text, cell, separator)?;
        if let Some(cause) = declared.as_ref().and_then(|_| declaration::other_value(cell)) {
            return Err(parser.error(range_of(text, cell).start, cause));
        }
    }
    if len == 0 {
        return Err(Error::Parse("the list of coefficients is empty".to_owned()));
    }
    if let Some(size) = declared.as_ref().and_then(|array| array.len).filter(|&size| size != len as usize) {
        let cause = format!("the array is declared with {size} entries, and has {len}: write every one");
        return Err(parser.error(range_of(text, body).start, cause));
    }
    parser.ctx.reserve_poly("the list", f64::from(len - 1), 0.0, 0.0)?;
    let variable = parser.name_index("x");
    for (i, cell) in (0..len).zip(entries()) {
        let range = range_of(text, cell);
        let program = parser.expression(range.clone())?;
        let has_letter = program.iter().any(|step| matches!(step.op, Op::Letter(_)));
        if program.iter().any(|step| step.op == Op::Letter(variable)) && !cell.contains("root") {
            let cause =
                "a list of coefficients cannot hold x: give numbers only, or an expression with no order";
            return Err(parser.error(range.start, cause));
        }
        if !has_letter && is_arithmetic_on_lists(cell, len == 1) {
            let cause = "this is arithmetic that gives one number, not a list: write out each coefficient, with commas between";
            return Err(parser.error(range.start, cause));
        }
        let power = if order == CoefficientOrder::Ascending { i } else { len - 1 - i };
        parser.emit(Op::Shift(power), range.start)?;
        parser.join(Op::Add, i + 1, i + 1 == len, range.start)?;
    }
    Ok(())
}

/// Whether a cell may be a list that was built or joined by operators, as `[-500]+[120.5]*6` and `1-3-2` are.
fn is_arithmetic_on_lists(cell: &str, is_whole_list: bool) -> bool {
    if is_number(cell) {
        return false;
    }
    let size = cell.strip_prefix(['+', '-']).unwrap_or(cell);
    let is_call =
        size.starts_with(char::is_alphabetic) && !top_level(size).any(|(_, c)| "+-*/^|".contains(c));
    let has_list = cell.match_indices('[').any(|(at, _)| {
        let inside = cell[at + 1..].split(['[', ']']).next().unwrap_or("");
        !cell[..at].ends_with(char::is_alphabetic)
            && is_number(inside.trim())
            && inside.len() + 2 < cell.len()
    });
    is_whole_list && !is_call || has_list && !is_number(cell.trim_matches(['[', ']']))
}

/// Refuses a list whose shape gives it a second meaning.
fn check_layout(text: &str, body: &str, separator: Option<char>, order: CoefficientOrder) -> Result<()> {
    let fail = |part: &str, cause: &str| Err(syntax_error(text, range_of(text, part).start, cause));
    let opening = &text[..range_of(text, body).start];
    if opening.contains("poly1d") && order == CoefficientOrder::Ascending {
        return fail(body, "poly1d lists descending powers, against the stated order: state descending");
    }
    // Brackets, or a separator at the end of a line, show that a row goes on.
    let is_row = |line: &str| cells(line, separator).nth(1).is_some();
    if !opening.contains(['[', '(', '{'])
        && let Some(second) = body.lines().skip(1).find(|line| !line.trim_matches(is_space).is_empty())
        && body.lines().rev().skip(1).any(|line| !line.trim_end().ends_with([',', ';']))
        && body.lines().any(is_row)
    {
        return fail(
            second,
            "a second list may start on this line: give one at a time, or put brackets around a long one",
        );
    }
    Ok(())
}

/// Where semicolons separate, a point often groups thousands. 2.500 is ambiguous beside 3, but not beside 0.5.
fn refuse_grouping_point(text: &str, body: &str) -> Result<()> {
    let pointed = || cells(body, Some(';')).filter(|cell| cell.contains('.'));
    if body.contains('.')
        && pointed().all(|cell| is_grouped(cell.trim_start_matches(['+', '-']), '.'))
        && let Some(cell) = pointed().find(|cell| cell.ends_with('0'))
        && cells(body, Some(';')).any(|cell| !cell.contains('.') && cell != "0")
    {
        let cause = "between semicolons this point may mark thousands or decimals: write 2500 or 2.5";
        return Err(syntax_error(text, range_of(text, cell).start, cause));
    }
    Ok(())
}

/// Refuses numbers in a row. As an expression, `1 -2 -5` would silently be −6.
pub(super) fn refuse_unordered(ctx: &Context, text: &str) -> Result<()> {
    let body = unwrap(text);
    if !body.starts_with(|c: char| c.is_ascii_digit() || "+-.\"'".contains(c)) || body.contains(['x', '^']) {
        return Ok(());
    }
    let (separator, mut len) = (separator_of(body), 0);
    for cell in cells(body, separator) {
        len += 1;
        if len % 1024 == 0 {
            ctx.check()?;
        }
        if !is_number(cell) {
            return Ok(());
        }
    }
    let cause = "this is a list of numbers, not an expression: to read it as coefficients, state their order, \
                 ascending (the constant first) or descending";
    match (len, body.find(',')) {
        (0 | 1, _) => Ok(()),
        (2, Some(comma)) if !body.contains(is_space) && body.len() == text.trim_matches(is_space).len() => {
            Err(syntax_error(
                text,
                range_of(text, body).start + comma,
                format!("{DECIMAL_COMMA}; or {cause}"),
            ))
        }
        _ => Err(syntax_error(text, range_of(text, body).start, cause)),
    }
}

/// Whether a cell is one signed decimal or fraction.
pub(crate) fn is_number(cell: &str) -> bool {
    let is_numeral =
        |part: &str| Numeral::scan(part.as_bytes()).is_some_and(|numeral| numeral.len == part.len());
    cell.strip_prefix(['+', '-']).unwrap_or(cell).splitn(2, '/').all(is_numeral)
}

/// What is inside the brackets and the constructor around a list.
pub(crate) fn unwrap(text: &str) -> &str {
    let mut body = after_prompt(text.trim_matches(is_space));
    if let Some(declared) = declaration::split(body) {
        body = declared.list;
    } else if let Some(value) =
        split_name(body).and_then(|(_, rest)| rest.strip_prefix(":=").or(rest.strip_prefix('=')))
    {
        body = Some(value.trim_start_matches(is_space))
            .filter(|v| v.ends_with([']', ')', '}', ';']))
            .unwrap_or(body);
    }
    // A few layers, as in array([[1, 2]]), and no more: each costs a pass over the text.
    for _ in 0..4 {
        let mut inner = body.trim_end_matches([';', '~']).trim_end_matches(is_space);
        if inner.starts_with('[') {
            // MATLAB's transposes.
            inner = inner.strip_suffix(".'").or(inner.strip_suffix('\'')).unwrap_or(inner);
        }
        inner = ["np.", "numpy."].iter().find_map(|module| inner.strip_prefix(module)).unwrap_or(inner);
        if let Some(call) = ["array", "poly1d", "c"].iter().find_map(|name| inner.strip_prefix(name)) {
            inner = if call.starts_with('(') { call } else { inner };
        }
        let pairs = [('[', ']'), ('(', ')'), ('{', '}')];
        let stripped = pairs.iter().find_map(|&(open, close)| inner.strip_prefix(open)?.strip_suffix(close));
        let Some(stripped) = stripped.filter(|stripped| is_balanced(stripped)) else { break };
        body = stripped.rsplit_once(", dtype=").map_or(stripped, |(list, _)| list).trim_matches(is_space);
    }
    // Trimming took the tab after an empty first cell.
    let start = range_of(text, body).start;
    if text[..start].ends_with('\t') && body.contains('\t') {
        &text[start - 1..start + body.len()]
    } else {
        body
    }
}

pub(super) fn is_balanced(text: &str) -> bool {
    text.bytes().try_fold(0_usize, |depth, b| depth.checked_add_signed(bracket_step(b))).is_some()
}

pub(crate) fn bracket_step(b: u8) -> isize {
    match b {
        b'(' | b'[' | b'{' => 1,
        b')' | b']' | b'}' => -1,
        _ => 0,
    }
}

/// The characters outside brackets and double quotes, other than digits.
pub(super) fn top_level(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut quoted, mut next) = (0, false, 0);
    let characters = std::iter::from_fn(move || {
        let at = next + leading_digits(&text.as_bytes()[next..]);
        let c = text[at..].chars().next()?;
        next = at + c.len_utf8();
        Some((at, c))
    });
    characters.filter(move |&(_, c)| {
        quoted ^= c == '"';
        depth += if quoted || !c.is_ascii() { 0 } else { bracket_step(c as u8) };
        depth <= 0 && !quoted
    })
}

/// The character between cells, or `None` for white space.
pub(crate) fn separator_of(body: &str) -> Option<char> {
    let has = |wanted: char| {
        body.contains(wanted) && top_level(body.trim_end_matches(';')).any(|(_, c)| c == wanted)
    };
    let comma_is_decimal = || !body.contains(",\t") && !body.contains(", ");
    match (has(';'), has('\t'), has(',')) {
        (true, ..) => Some(';'),
        (_, true, comma) if !comma || comma_is_decimal() => {
            // Among spaces a tab is one more, unless two enclose an empty cell.
            let is_spaced = || body.split('\t').any(|cell| cell.trim().contains(' '));
            Some('\t').filter(|_| comma || body.trim_end().contains("\t\t") || !is_spaced())
        }
        (.., true) => Some(','),
        _ => None,
    }
}

/// The cells, without their quotes. Empty cells at the end are a spreadsheet's padding, and are dropped.
pub(crate) fn cells(body: &str, separator: Option<char>) -> impl Iterator<Item = &str> {
    let body = body.trim_end_matches(|c| is_space(c) || c == ';' || Some(c) == separator);
    let ends = top_level(body).filter(move |&(_, c)| separator.map_or(c.is_whitespace(), |s| s == c));
    let mut start = 0;
    ends.map(|(at, c)| at..at + c.len_utf8())
        .chain((!body.is_empty()).then_some(body.len()..body.len()))
        .filter_map(move |gap: Range<usize>| {
            let cell = body[start..gap.start].trim_matches(is_space);
            start = gap.end;
            let unquoted =
                ['"', '\''].iter().find_map(|&quote| cell.strip_prefix(quote)?.strip_suffix(quote));
            (separator.is_some() || !cell.is_empty())
                .then(|| unquoted.map_or(cell, |c| c.trim_matches(is_space)))
        })
}

/// Refuses a cell that would be read as something other than was meant.
fn check_cell(text: &str, cell: &str, separator: Option<char>) -> Result<()> {
    let start = range_of(text, cell).start;
    let fail = |offset: usize, cause: &str| Err(syntax_error(text, start + offset, cause));
    let digits = cell.bytes().take_while(u8::is_ascii_digit).count();
    let before = &text[..start];
    let follows_digit =
        |gap: char| before.strip_suffix(gap).is_some_and(|b| b.ends_with(|c: char| c.is_ascii_digit()));
    if cell.is_empty() {
        return fail(0, "a coefficient is missing: write 0 in an empty cell");
    }
    if digits > 1 && cell.starts_with('0') && follows_digit(',') {
        return fail(0, DECIMAL_COMMA);
    }
    if digits == 3 && (follows_digit(THIN_SPACE) || cell.starts_with('0') && follows_digit(' ')) {
        return fail(
            0,
            "this space may separate thousands: write each number in one piece, with commas between",
        );
    }
    if is_number(cell) {
        return Ok(());
    }
    // NumPy pads a real part with spaces, as in [1. +0.j 2.5-1.j].
    if separator.is_none()
        && is_signed_imaginary(cell)
        && before.split([' ', '\t', '\n', '[', '(']).rfind(|word| !word.is_empty()).is_some_and(is_number)
    {
        return fail(
            0,
            "this may be a coefficient or the imaginary part of the one before: put commas between them",
        );
    }
    if is_date(cell) {
        return fail(
            0,
            &format!("'{cell}' looks like a date: write a number, or head its column with 'date'"),
        );
    }
    if let Some(inside) = cell.strip_prefix(['[', '{']).and_then(|cell| cell.strip_suffix([']', '}'])) {
        let mut entries = cells(inside, separator_of(inside));
        if entries.next().is_some_and(is_number) && entries.next().is_some_and(is_number) {
            return fail(0, "this is a list within a list: give one at a time, or one a line in a file");
        }
        let next = text[start + cell.len()..].trim_start_matches(is_space);
        if separator != Some(',')
            && is_number(inside)
            && next.starts_with(|c: char| c.is_ascii_digit() || c == '-')
        {
            return fail(
                0,
                &format!("'{}' may be an index, as R prints one: remove it, or its brackets", excerpt(cell)),
            );
        }
    }
    if let Some((at, _)) = top_level(cell).find(|&(_, c)| c == ',') {
        return fail(at, DECIMAL_COMMA);
    }
    if cell.contains(is_space) && cell.split(is_space).filter(|word| !word.is_empty()).all(is_number) {
        let fix = if separator == Some(',') { "; in decimals write a point, not a comma" } else { "" };
        return fail(0, &format!("'{}' is several numbers: use one kind of separator{fix}", excerpt(cell)));
    }
    if separator.is_none() && !cell.contains(char::is_alphanumeric) {
        return fail(
            0,
            &format!(
                "'{}' stands alone: write a coefficient with no space in it, or an expression with no order",
                excerpt(cell)
            ),
        );
    }
    // Accountants write (5) for −5.
    if cell
        .strip_prefix('(')
        .and_then(|c| c.strip_suffix(')'))
        .is_some_and(|c| is_number(c) && !c.contains(['-', '/']))
    {
        return fail(0, "brackets may mark a negative number: write a minus sign, or leave them out");
    }
    Ok(())
}

/// The closing bracket that a line lacks, if it opens a list that goes on below.
pub(crate) fn awaited_bracket(line: &str) -> Option<char> {
    let line = after_prompt(line.trim_matches(is_space));
    let list = declaration::split(line).map_or(line, |declared| declared.list);
    [('[', ']'), ('{', '}')]
        .into_iter()
        .find(|&(open, close)| list.contains(open) && !list.contains(close))
        .map(|pair| pair.1)
}
