//! MPSolve's two `.pol` formats. In both, `!` starts a comment and the coefficients ascend.
//!
//! The older starts with three letters (dense or sparse; real or complex; integer, quotient or float), then the
//! precision, the degree and, if sparse, the number of terms. The newer starts with options such as `Degree=5;`.

use std::iter::Peekable;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::text::expr::characters::excerpt;
use crate::text::expr::list::is_number;
use crate::text::expr::numeral::Numeral;

const OPTIONS: &str =
    "degree precision monomial secular chebyshev real complex integer rational floatingpoint dense sparse";

#[derive(Default)]
struct PolHeader {
    degree: usize,
    sparse: bool,
    complex: bool,
    /// A fraction is two words.
    split_fractions: bool,
    /// The number of terms, where it is stated.
    terms: Option<usize>,
}

struct PolReader<'a, I: Iterator<Item = (usize, &'a str)>> {
    words: Peekable<I>,
    line: usize,
}

pub(super) struct PolFile {
    pub line: usize,
    pub expression: String,
    /// What was ignored or is missing.
    pub note: Option<String>,
    /// The refusal of the first coefficient that is not real.
    complex: Option<Error>,
}

fn before(mark: char, line: &str) -> &str {
    line.split_once(mark).map_or(line, |(start, _)| start)
}

/// `None` if the text is in neither format. The imaginary unit is written `I`, if it is allowed.
pub(super) fn read(ctx: &Context, text: &str, allow_complex: bool) -> Result<Option<PolFile>> {
    let lines = text.split('\n').map(|line| before('#', before('!', line)).trim()).zip(1..);
    let mut lines = lines.filter(|(line, _)| !line.is_empty()).peekable();
    let Some(&(first, start)) = lines.peek() else { return Ok(None) };
    // No word that marks a format is this long.
    let word = first[..first.floor_char_boundary(64)]
        .split(|c: char| c.is_whitespace() || c == ';' || c == '=')
        .next()
        .unwrap_or("");
    let code = word.to_ascii_lowercase().into_bytes();
    let is_older = matches!(code[..], [b'd' | b's' | b'u', b'r' | b'c', b'i' | b'q' | b'f'])
        && first.split_whitespace().skip(1).all(is_number);
    let is_newer = first.contains(';')
        && OPTIONS.split(' ').any(|name| name.eq_ignore_ascii_case(word))
        && (first.contains('=') || first.ends_with(';'));
    if !is_older && !is_newer {
        return Ok(None);
    }
    let mut option_lines = Vec::new();
    while let Some(line) = lines.next_if(|(line, _)| is_newer && line.contains(';')) {
        ctx.check()?;
        option_lines.push(line);
    }
    // MPSolve reads a line of options only up to its first semicolon.
    let read = |as_mpsolve: bool| {
        let (mut options, mut rest_of_line) = (Vec::new(), None);
        for &(line, number) in &option_lines {
            let (settings, rest) =
                if as_mpsolve { (before(';', line), "") } else { line.rsplit_once(';').unwrap_or_default() };
            options.extend(settings.split(';').map(|setting| (number, setting.trim())));
            rest_of_line = Some((rest, number));
        }
        let words = rest_of_line
            .into_iter()
            .chain(lines.clone())
            .flat_map(|(line, n)| line.split_whitespace().map(move |w| (n, w)));
        let mut reader = PolReader { words: words.peekable(), line: start };
        let header = if is_older { reader.older_header(&code)? } else { newer_header(start, &options)? };
        ctx.reserve_poly("the polynomial", header.degree as f64, 0.0, 0.0)?;
        reader.polynomial(ctx, &header, start)
    };
    let file = read(false)?;
    if let Some(error) = file.complex.as_ref().filter(|_| !allow_complex) {
        return Err(error.clone());
    }
    if let Some(&(_, line)) = option_lines.iter().find(|(line, _)| before(';', line).len() + 1 < line.len()) {
        let _held = ctx.hold("the file", file.expression.len() as f64)?;
        match read(true) {
            Ok(other) if other.expression != file.expression => {
                let cause = "MPSolve reads one option a line, and would find another polynomial here: put what follows ';' on a new line";
                return Err(fault(line, cause));
            }
            Ok(_) | Err(Error::Parse(_)) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(Some(file))
}

fn fault(line: usize, cause: impl std::fmt::Display) -> Error {
    Error::Parse(format!("line {line}: {cause}"))
}

/// A count, which saturates so that a limit refuses it.
fn natural(word: &str) -> Option<usize> {
    (!word.is_empty() && word.bytes().all(|b| b.is_ascii_digit())).then(|| word.parse().unwrap_or(usize::MAX))
}

fn newer_header(start: usize, options: &[(usize, &str)]) -> Result<PolHeader> {
    let (mut header, mut degree) = (PolHeader { complex: true, ..PolHeader::default() }, None);
    for &(line, option) in options {
        let (name, value) = option.split_once('=').unwrap_or((option, ""));
        match name.trim().to_ascii_lowercase().as_str() {
            "degree" => degree = natural(value.trim()),
            name @ ("real" | "complex") => header.complex = name == "complex",
            name @ ("dense" | "sparse") => header.sparse = name == "sparse",
            "" | "precision" | "monomial" | "integer" | "rational" | "floatingpoint" => {}
            _ => {
                return Err(fault(
                    line,
                    format!(
                        "the option '{}' is not supported: give coefficients in the Monomial basis",
                        excerpt(option)
                    ),
                ));
            }
        }
    }
    header.degree =
        degree.ok_or_else(|| fault(start, "the degree is missing: add a line such as Degree=5;"))?;
    Ok(header)
}

impl<'a, I: Iterator<Item = (usize, &'a str)>> PolReader<'a, I> {
    fn next(&mut self, what: &str) -> Result<&'a str> {
        let Some((line, word)) = self.words.next() else {
            return Err(fault(
                self.line,
                format!(
                    "the file ends where {what} should follow: check its degree, and whether it is real or complex"
                ),
            ));
        };
        self.line = line;
        Ok(word)
    }

    fn natural(&mut self, what: &str) -> Result<usize> {
        let word = self.next(what)?;
        natural(word).ok_or_else(|| {
            fault(self.line, format!("{what} must be a whole number, not '{}'", excerpt(word)))
        })
    }

    /// `None` for a negative number, which MPSolve takes as no statement.
    fn unless_negative(&mut self, what: &str) -> Result<Option<usize>> {
        match self.words.next_if(|(_, word)| word.strip_prefix('-').and_then(natural).is_some()) {
            Some(_) => Ok(None),
            None => self.natural(what).map(Some),
        }
    }

    fn older_header(&mut self, code: &[u8]) -> Result<PolHeader> {
        self.next("the format")?;
        if code[0] == b'u' {
            return Err(fault(self.line, "a user-defined polynomial has no coefficients in the file"));
        }
        self.unless_negative("the precision")?;
        let (degree, sparse) = (self.natural("the degree")?, code[0] == b's');
        let terms = if sparse { self.unless_negative("the number of terms")? } else { None };
        Ok(PolHeader { degree, sparse, complex: code[1] == b'c', split_fractions: code[2] == b'q', terms })
    }

    fn plain_number(&mut self) -> Result<String> {
        // GMP also writes an exponent after @, and lets a denominator have a sign.
        let word = self.next("a coefficient")?.replace('−', "-").replace('@', "e");
        match word {
            _ if is_number(&word.replacen("/-", "/", 1)) => Ok(word),
            _ if word.contains(',') => Err(fault(
                self.line,
                "a comma cannot stand in a number of this format: write 1.5 with a point",
            )),
            _ => Err(fault(self.line, format!("'{}' is not a number", excerpt(&word)))),
        }
    }

    fn number(&mut self, header: &PolHeader) -> Result<String> {
        let mut number = self.plain_number()?;
        if header.split_fractions && !number.contains('/') {
            number = format!("{number}/{}", self.plain_number()?);
        }
        match number.split_once('/') {
            Some((_, denom)) if is_zero(denom) => {
                Err(fault(self.line, "a coefficient's denominator is zero"))
            }
            _ => Ok(number),
        }
    }

    fn polynomial(&mut self, ctx: &Context, header: &PolHeader, line: usize) -> Result<PolFile> {
        let terms = if header.sparse { header.terms } else { Some(header.degree.saturating_add(1)) };
        let (mut text, mut seen) = (String::new(), std::collections::BTreeSet::new());
        let (mut count, mut complex) = (0, None);
        // A sparse file may have fewer terms than it declares, since MPSolve reads it to the end.
        while terms != Some(count) && (!header.sparse || self.words.peek().is_some()) {
            ctx.check()?;
            let power = if header.sparse { self.natural("a power")? } else { count };
            if power > header.degree || header.sparse && !seen.insert(power) {
                return Err(fault(
                    self.line,
                    format!("the power {power} comes twice, or is above the degree"),
                ));
            }
            let mut coeff = self.number(header)?;
            if let Some(im) =
                header.complex.then(|| self.number(header)).transpose()?.filter(|im| !is_zero(im))
            {
                coeff = format!("({coeff} + ({im})*I)");
                let cause = || format!("the coefficient of x^{power} is complex: coefficients must be real");
                complex.get_or_insert_with(|| fault(self.line, cause()));
            }
            text.push_str(&format!("{}{coeff}*x^{power}", if count == 0 { "" } else { " + " }));
            ctx.reserve("the file", 2.0 * text.len() as f64)?;
            count += 1;
        }
        // Without its leading term, a file that falls short was cut off.
        let missing = terms.filter(|&terms| count < terms);
        if missing.is_some() && !seen.contains(&header.degree) {
            self.next("a power")?;
        }
        let note = match (self.words.peek(), missing) {
            (Some((line, _)), _) => {
                Some(format!("from line {line} on, what follows the declared coefficients is ignored"))
            }
            (None, missing) => {
                missing.map(|terms| format!("the file declares {terms} terms, and has {count}"))
            }
        };
        if header.sparse {
            self.refuse_surplus_terms(ctx, header, count)?;
        }
        Ok(PolFile { line, expression: text, note, complex })
    }

    /// Published files have terms above the degree after the declared ones. Any other term would be lost.
    fn refuse_surplus_terms(&mut self, ctx: &Context, header: &PolHeader, declared: usize) -> Result<()> {
        while let Some((line, word)) = self.words.next() {
            ctx.check()?;
            let Some(power) = natural(word) else { continue };
            let is_term = self.number(header).is_ok() && (!header.complex || self.number(header).is_ok());
            if is_term && power <= header.degree {
                let cause = format!(
                    "the term in x^{power} comes after the {declared} declared: correct the number of terms"
                );
                return Err(fault(line, cause));
            }
        }
        Ok(())
    }
}

fn is_zero(number: &str) -> bool {
    Numeral::scan(number.trim_start_matches(['+', '-']).as_bytes()).is_some_and(|n| n.significant().len == 0)
}
