//! Files: one polynomial a line, a spreadsheet's rows, or one in MPSolve's format.

use super::{encoding, lines, mpsolve, sheet, table};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::text::expr::expression::{Expression, ParseOptions};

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
    pub(super) options: ParseOptions,
    /// Whether its row had a name or a degree beside the coefficients.
    pub(super) has_key: bool,
}

impl Document {
    /// Reads a file's bytes, in UTF-8, UTF-16, UTF-32 or Windows-1252. One with no polynomial is an error.
    pub fn read(ctx: &Context, bytes: &[u8], options: ParseOptions) -> Result<Self> {
        ctx.call(|| {
            let text = encoding::decode(ctx, bytes)?;
            if let Some(file) = mpsolve::read(ctx, &text, options.complex)? {
                let entry = Entry::new(
                    file.line,
                    file.expression,
                    ParseOptions { coefficients: None, decimal_comma: false, ..options },
                );
                return Ok(Self { entries: vec![entry], notes: file.note.into_iter().collect() });
            }
            let mut notes = Vec::new();
            let mut entries = lines::split(ctx, &text, options, &mut notes)?;
            let headings = match options.coefficients {
                Some(order) => {
                    sheet::find_decimal_commas(ctx, &mut entries, options.decimal_comma)?;
                    let headings = table::take_headings(ctx, &mut entries, order, &mut notes)?;
                    sheet::join_column(ctx, &text, &mut entries, &mut notes)?;
                    if !options.decimal_comma && entries.iter().any(|entry| entry.options.decimal_comma) {
                        notes.push("commas in numbers are taken for decimal marks".to_owned());
                    }
                    headings
                }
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
    pub(super) fn new(line: usize, text: String, options: ParseOptions) -> Self {
        Self { line, text, label: None, fault: None, options, has_key: false }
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
