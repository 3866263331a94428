//! Several polynomials at once: as arguments, as a list, one a line, or in msolve's format.

use std::path::Path;

use clap::Args;
use sturm::{Context, Document, Error, Expression, MPoly, ParseOptions};

use crate::failure::Failure;
use crate::input;
use crate::session::Session;
use crate::show;

/// How the numbers in equations are read.
#[derive(Args)]
#[group(skip)]
pub struct Reading {
    /// Round each number, in options too, to a double first; otherwise 0.1 is exactly 1/10
    #[arg(long)]
    as_doubles: bool,
    /// A comma between digits is a decimal mark, in options too
    #[arg(long)]
    decimal_comma: bool,
}

impl Reading {
    pub fn options(&self) -> ParseOptions {
        let mut options = ParseOptions::default();
        options.as_doubles = self.as_doubles;
        options.decimal_comma = self.decimal_comma;
        options
    }
}

/// Equations that have been read.
pub struct Equations {
    options: ParseOptions,
    pub texts: Vec<String>,
    /// Where each came from, for messages.
    places: Vec<String>,
    read: Vec<Expression>,
    /// The variables that the input itself lists.
    declared: Option<Vec<String>>,
    /// The first equation that a comma between digits cut from the one before.
    tight_comma: Option<String>,
}

impl Equations {
    pub fn new(reading: &Reading) -> Self {
        Self {
            options: reading.options(),
            texts: Vec::new(),
            places: Vec::new(),
            read: Vec::new(),
            declared: None,
            tight_comma: None,
        }
    }

    /// Adds one equation.
    pub fn push(&mut self, ctx: &Context, place: String, text: &str) -> Result<(), Failure> {
        let read = Expression::parse(ctx, text, self.options)
            .map_err(|error| Failure::from(error).within(&place))?;
        self.texts.push(text.trim().to_owned());
        self.places.push(place);
        self.read.push(read);
        Ok(())
    }

    /// Adds a list of equations, or a system in msolve's format.
    pub fn push_list(&mut self, ctx: &Context, line: Option<usize>, text: &str) -> Result<(), Failure> {
        let (declared, body) = match msolve_parts(text)? {
            Some((names, body)) => (Some(names), body),
            None => (None, text.to_owned()),
        };
        for item in items(&body, self.options.decimal_comma && declared.is_none()) {
            let place =
                line.map_or(format!("equation {}", self.read.len() + 1), |line| format!("line {line}"));
            self.push(ctx, place.clone(), item.trim())?;
            let start = item.as_ptr() as usize - body.as_ptr() as usize;
            if declared.is_none()
                && inside_brackets(&body).is_none()
                && is_between_digits(&body, start.wrapping_sub(1))
            {
                self.tight_comma.get_or_insert(place);
            }
        }
        self.declared = self.declared.take().or(declared);
        Ok(())
    }

    pub fn push_file(&mut self, session: &Session, path: &Path) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let bytes = input::read(path, ctx.limits().memory);
        let bytes = bytes.map_err(|error| Failure::io(format!("cannot read {}", path.display()), &error))?;
        // Waiting for input is not work.
        session.restart_timer();
        // A list in brackets and msolve's format may break a line anywhere.
        if let Ok(text) = std::str::from_utf8(&bytes).map(|text| text.trim_start_matches('\u{feff}')) {
            let joined = uncommented(text).collect::<Vec<_>>().join(" ");
            if msolve_parts(text)?.is_some() {
                return self.push_list(ctx, None, text);
            } else if inside_brackets(&joined).is_some() {
                return self.push_list(ctx, None, &joined);
            }
        }
        let document = Document::read(ctx, &bytes, self.options)?;
        document.notes().iter().for_each(|note| session.warn(&format!("note: {note}")));
        for entry in document.entries() {
            if items(entry.text(), self.options.decimal_comma) == [entry.text()] {
                entry
                    .parse(ctx)
                    .map_err(|error| Failure::from(error).within(&format!("line {}", entry.line())))?;
            }
            self.push_list(ctx, Some(entry.line()), entry.text())?;
        }
        Ok(())
    }

    /// The polynomials in the given variables, or in those that the input lists, or in all the letters and `extra`. Numbers alone are in x.
    pub fn polys(
        &self,
        ctx: &Context,
        given: Option<&str>,
        extra: Option<&str>,
    ) -> Result<Vec<MPoly>, Failure> {
        let mut letters = match given
            .map(|list| names_in(list.trim_matches(['[', ']', '{', '}', '(', ')'])))
            .or(self.declared.clone())
        {
            Some(listed) => listed,
            None => Expression::variables_of(ctx, &self.read)?,
        };
        if let Some(name) = extra
            .or(letters.is_empty().then_some("x"))
            .filter(|name| !letters.iter().any(|letter| letter == name))
        {
            letters.insert(letters.partition_point(|letter| letter.as_str() < name), name.to_owned());
        }
        // A decimal comma would have cut one equation in two.
        if let Some(place) = self.tight_comma.as_ref().filter(|_| self.read.len() > letters.len()) {
            let cause = "a comma between digits may mark decimals: write a point, or a space after the comma";
            return Err(Failure::from(Error::Parse(cause.to_owned())).within(place));
        }
        let names: Vec<&str> = letters.iter().map(String::as_str).collect();
        let poly = |(read, place): (&Expression, &String)| {
            read.to_mpoly(ctx, &names).map_err(|error| match error {
                Error::Argument(_) => error.into(),
                _ => Failure::from(error).within(place),
            })
        };
        self.read.iter().zip(&self.places).map(poly).collect()
    }
}

fn names_in(list: &str) -> Vec<String> {
    list.split([',', ' ', '\t']).filter(|name| !name.is_empty()).map(str::to_owned).collect()
}

/// The lines that hold more than a comment, without it.
fn uncommented(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(|line| line.split('#').next().unwrap_or(line).trim()).filter(|line| !line.is_empty())
}

/// The variables and the list of polynomials, if the first line lists names and the second is a characteristic.
fn msolve_parts(text: &str) -> Result<Option<(Vec<String>, String)>, Failure> {
    let mut lines = uncommented(text);
    let (Some(names), Some(characteristic)) = (lines.next().map(names_in), lines.next()) else {
        return Ok(None);
    };
    let is_name = |name: &String| {
        name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    if !names.iter().all(is_name) || !characteristic.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(None);
    }
    if characteristic.bytes().any(|byte| byte != b'0') {
        let characteristic = show::abridged(characteristic);
        return Err(
            Error::Parse(format!("the characteristic is {characteristic}: real solutions need 0")).into()
        );
    }
    Ok(Some((names, lines.collect::<Vec<_>>().join(" "))))
}

/// Each character with its place, and the depth of the brackets around it.
fn depths(text: &str) -> impl Iterator<Item = (usize, char, isize)> {
    text.char_indices().scan(0, |depth, (at, c)| {
        *depth -= isize::from(matches!(c, ')' | ']' | '}'));
        let around = *depth;
        *depth += isize::from(matches!(c, '(' | '[' | '{'));
        Some((at, c, around))
    })
}

/// What one pair of brackets around the whole text encloses.
fn inside_brackets(text: &str) -> Option<&str> {
    let text = text.trim().trim_end_matches([';', ':']);
    let inner =
        ["[]", "{}", "()"].iter().find_map(|pair| text.strip_prefix(&pair[..1])?.strip_suffix(&pair[1..]))?;
    depths(inner).all(|(.., depth)| depth >= 0).then_some(inner)
}

fn is_between_digits(text: &str, at: usize) -> bool {
    let is_digit = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    text.as_bytes().get(at) == Some(&b',') && is_digit(at.wrapping_sub(1)) && is_digit(at + 1)
}

/// The parts of a list that commas or semicolons separate. One may end it.
fn items(text: &str, has_decimal_commas: bool) -> Vec<&str> {
    let list = inside_brackets(text).unwrap_or(text);
    let separates = |&(at, c, depth): &(usize, char, isize)| {
        depth == 0 && matches!(c, ',' | ';') && !(has_decimal_commas && is_between_digits(list, at))
    };
    let (mut items, mut start) = (Vec::new(), 0);
    for (at, ..) in depths(list).filter(separates) {
        items.push(&list[std::mem::replace(&mut start, at + 1)..at]);
    }
    if items.is_empty() || !list[start..].trim().is_empty() {
        items.push(&list[start..]);
    }
    items
}
