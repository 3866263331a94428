//! Files: one polynomial a line, a spreadsheet's rows, or one in MPSolve's format.

use super::characters::{excerpt, is_greek, is_space};
use super::decoration::{after_prompt, is_row_of_exponents};
use super::expression::{Expression, ParseOptions};
use super::{encoding, mpsolve, table};
use crate::context::Context;
use crate::error::{Error, Result};

/// The polynomials in a file. Each is parsed on its own, so a bad line spoils no other.
///
/// ```
/// use sturm::{Context, Document, ParseOptions};
///
/// let ctx = Context::new();
/// let file = Document::read(&ctx, b"# Newton\r\nx^3 - 2x - 5\r\nx^2 +\r\n", ParseOptions::default())?;
/// let [good, bad] = file.entries() else { panic!() };
/// assert_eq!(good.parse(&ctx)?.to_poly(&ctx)?.degree(), Some(3));
/// assert_eq!((bad.line(), bad.parse(&ctx).is_err()), (3, true));
/// # Ok::<(), sturm::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Document {
    entries: Vec<Entry>,
    notes: Vec<String>,
}

/// One polynomial of a [`Document`], not yet parsed.
#[derive(Clone, Debug)]
pub struct Entry {
    pub(super) line: usize,
    pub(super) text: String,
    pub(super) label: Option<String>,
    /// What is wrong with it that only its surroundings show.
    pub(super) fault: Option<String>,
    options: ParseOptions,
}

impl Document {
    /// Reads a file's bytes, in UTF-8, UTF-16, UTF-32 or Windows-1252. One with no polynomial is an error.
    pub fn read(ctx: &Context, bytes: &[u8], options: ParseOptions) -> Result<Self> {
        ctx.call(|| {
            let text = encoding::decode(ctx, bytes)?;
            if let Some(file) = mpsolve::read(ctx, &text)? {
                let entry =
                    Entry::new(file.line, file.expression, ParseOptions { coefficients: None, ..options });
                let note = file.surplus_line.map(|line| {
                    format!("from line {line} on, what follows the declared coefficients is ignored")
                });
                return Ok(Self { entries: vec![entry], notes: note.into_iter().collect() });
            }
            let mut entries = split(ctx, &text, options)?;
            let mut notes = Vec::new();
            let headings = match options.coefficients {
                Some(order) => table::take_headings(ctx, &mut entries, order, &mut notes)?,
                None => take_column_name(&mut entries),
            };
            if entries.is_empty() {
                return Err(Error::Parse("the file is empty, or has only comments".to_owned()));
            }
            let note = match headings[..] {
                [] => None,
                [line] => Some(format!("line {line} is taken for a heading")),
                [first, .., last] => Some(format!("lines {first} to {last} are taken for headings")),
            };
            Ok(Self { entries, notes: note.into_iter().chain(notes).collect() })
        })
    }

    /// The polynomials, in order.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Sentences for a person on what was passed over besides comments, such as a title.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl Entry {
    fn new(line: usize, text: String, options: ParseOptions) -> Self {
        Self { line, text, label: None, fault: None, options }
    }

    /// The line on which it starts, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Its text, without comments. That of an MPSolve file is an expression in x.
    pub fn text(&self) -> &str {
        self.text.trim()
    }

    /// Its cell in a spreadsheet's column of names.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// Parses it with the document's options.
    pub fn parse(&self, ctx: &Context) -> Result<Expression> {
        let (text, options) = self.source()?;
        Expression::parse(ctx, text, options)
    }

    /// What to parse and how, unless its surroundings show a fault.
    pub(crate) fn source(&self) -> Result<(&str, ParseOptions)> {
        match &self.fault {
            Some(cause) => Err(Error::Parse(cause.clone())),
            None => Ok((&self.text, self.options)),
        }
    }
}

fn split(ctx: &Context, text: &str, options: ParseOptions) -> Result<Vec<Entry>> {
    let mut entries: Vec<Entry> = Vec::new();
    let mut lines =
        text.split('\n').map(|line| without_comment(line, options.coefficients.is_some())).zip(1..);
    while let Some((line, number)) = lines.next() {
        ctx.check()?;
        if line.chars().all(|c| is_space(c) || ",;\"".contains(c)) {
            continue;
        }
        ctx.reserve("the file", (2 * text.len() + entries.len() * (size_of::<Entry>() + 32)) as f64)?;
        let mut entry = Entry::new(number, line.to_owned(), options);
        // Maple and Mathematica break long lines with a backslash, even inside a number.
        while entry.text.ends_with('\\') && !entry.text.ends_with("\\\\") {
            entry.text.pop();
            entry.text.push_str(lines.next().map_or("", |next| next.0));
        }
        if options.coefficients.is_some() {
            // A quoted cell may hold line breaks.
            let is_open = |line: &str| line.matches('"').count() % 2 == 1;
            if is_open(line)
                && let Some(more) = lines.clone().take(16).position(|next| is_open(next.0))
            {
                lines.by_ref().take(more + 1).for_each(|(line, _)| entry.text.extend([" ", line]));
            }
            // NumPy wraps a long array. Its lines have no brackets of their own.
            if line.contains('[') && !line.contains(']') {
                let more = lines.clone().position(|(line, _)| line.contains(['[', ']']));
                if let Some(more) =
                    more.filter(|&n| lines.clone().nth(n).is_some_and(|last| !last.0.contains('[')))
                {
                    lines.by_ref().take(more + 1).for_each(|(line, _)| entry.text.extend([" ", line]));
                }
            }
        } else {
            if line.starts_with(' ')
                && lines.clone().next().is_some_and(|next| is_row_of_exponents(line, next.0))
            {
                entry.text.extend(["\n", lines.next().map_or("", |next| next.0)]);
            }
            // A spreadsheet pads its rows with empty cells.
            if entry.text.trim_end().ends_with(",,") || entry.text.trim_end().ends_with(";;") {
                entry.text.truncate(entry.text.trim_end().trim_end_matches([',', ';']).len());
            }
            if is_prose(&entry.text) {
                let words = excerpt(entry.text());
                entry.fault =
                    Some(format!("'{words}' is not a polynomial: start a title or a comment with #"));
            }
        }
        entries.push(entry);
    }
    Ok(entries)
}

fn without_comment(line: &str, is_row: bool) -> &str {
    let start = line.trim_matches(is_space);
    let is_enclosed = |(open, close)| {
        start
            .strip_prefix(open)
            .and_then(|rest: &str| rest.find(close))
            .is_some_and(|at| at + 4 == start.len())
    };
    if ["//", "\\\\", "! ", "\"# ", "```"].iter().any(|mark| start.starts_with(mark))
        || start.starts_with('%') && after_prompt(start) == start
        || [("(*", "*)"), ("/*", "*/")].into_iter().any(is_enclosed)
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
            _ if !is_row => !before.ends_with('&'),
            "" => !after.trim_start_matches('#').starts_with([',', ';', '\t']),
            row if row.ends_with([',', ';']) || before.ends_with('\t') => after.starts_with(' '),
            row => {
                !after.starts_with("##") && row.ends_with(|c: char| c.is_ascii_digit() || ".])}".contains(c))
            }
        }
    };
    let hash = line.find('#').filter(is_comment);
    let worded =
        |mark: &str| line.find(mark).filter(|&at| line[at + mark.len()..].starts_with(char::is_alphabetic));
    &line[..[hash, worded(" // "), worded(" \\\\ ")].into_iter().flatten().min().unwrap_or(line.len())]
}

/// Whether a line is words alone. One word would otherwise be a variable, with the root 0.
fn is_prose(line: &str) -> bool {
    let is_word = |word: &str| word.chars().filter(|c| c.is_alphabetic()).count() > 3 && !is_greek(word);
    !line.contains(|c: char| {
        !c.is_alphanumeric() && !is_space(c) && !"\"',.:;_".contains(c) || "²³".contains(c)
    }) && line.split(is_space).any(|word| is_word(word) && !word.starts_with(|c: char| c.is_ascii_digit()))
}

/// Drops the header of a spreadsheet's column of formulas, and the titles above it.
fn take_column_name(entries: &mut Vec<Entry>) -> Vec<usize> {
    let is_name = |entry: &Entry| {
        let name = entry.text().trim_matches(['"', ',', ';', ':']).trim_end_matches(['s', 'S']);
        ["poly", "polynomial", "equation", "expression", "formula"]
            .iter()
            .any(|known| known.eq_ignore_ascii_case(name))
    };
    let header = entries.iter().take_while(|entry| entry.fault.is_some()).position(is_name);
    entries.drain(..header.map_or(0, |at| at + 1)).map(|entry| entry.line).collect()
}
