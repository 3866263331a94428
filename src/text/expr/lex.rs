//! Tokens, in the spellings of Python, PARI, Maple, Mathematica, MATLAB, LaTeX and HTML.

use std::ops::Range;

use super::characters::{
    excerpt, fold, is_greek, is_letter, is_space, is_subscript, superscript, vulgar_fraction,
};
use super::expression::syntax_error;
use super::numeral::Numeral;
use crate::decide::Relation;
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug)]
pub(super) enum Token<'a> {
    Number(Numeral<'a>),
    /// A fraction of two short integers, such as ½.
    Fraction(i32, i32),
    Name(&'a str),
    Function(Function),
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    /// A raised integer.
    Raised(i32),
    Bang,
    /// A bracket, known by its opening character.
    Open(char),
    Close(char),
    Comma,
    /// `|`, which may open or close an absolute value, or mean `or`.
    Pipe,
    Compare(Relation),
    And,
    Or,
    Not,
    /// Spacing or markup that means nothing.
    Blank,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    /// A conversion that changes nothing, such as `Integer(3)`.
    Identity,
    /// The root of this index.
    Radical(i32),
    Abs,
    Factorial,
    Root,
    Power,
    Quotient,
    Equation,
    /// The two groups of LaTeX's `\frac`.
    Numerator,
    Denominator,
}

/// Longer spellings come before their prefixes.
const SYMBOLS: &[(&str, Token<'static>)] = &[
    ("**", Token::Caret),
    ("*", Token::Times),
    ("/", Token::Over),
    (".^", Token::Caret),
    (".*", Token::Times),
    ("./", Token::Over),
    (",", Token::Comma),
    ("<sup>", Token::Caret),
    ("</sup>", Token::Close('<')),
    ("<i>", Token::Blank),
    ("</i>", Token::Blank),
    ("<em>", Token::Blank),
    ("</em>", Token::Blank),
    ("<var>", Token::Blank),
    ("</var>", Token::Blank),
    ("<=", Token::Compare(Relation::LessOrEqual)),
    ("<>", Token::Compare(Relation::NotEqual)),
    ("<", Token::Compare(Relation::Less)),
    (">=", Token::Compare(Relation::GreaterOrEqual)),
    (">", Token::Compare(Relation::Greater)),
    ("==", Token::Compare(Relation::Equal)),
    ("=", Token::Compare(Relation::Equal)),
    ("!=", Token::Compare(Relation::NotEqual)),
    ("~=", Token::Compare(Relation::NotEqual)),
    ("≤", Token::Compare(Relation::LessOrEqual)),
    ("≥", Token::Compare(Relation::GreaterOrEqual)),
    ("≠", Token::Compare(Relation::NotEqual)),
    ("&minus;", Token::Minus),
    ("&ndash;", Token::Minus),
    ("&times;", Token::Times),
    ("&middot;", Token::Times),
    ("&sdot;", Token::Times),
    ("&sup2;", Token::Raised(2)),
    ("&sup3;", Token::Raised(3)),
    ("&nbsp;", Token::Blank),
    ("&thinsp;", Token::Blank),
    ("&=", Token::Compare(Relation::Equal)),
    ("&&", Token::And),
    ("&", Token::And),
    ("∧", Token::And),
    ("|", Token::Pipe),
    ("∨", Token::Or),
    ("¬", Token::Not),
    ("~", Token::Not),
    ("!", Token::Bang),
    ("√", Token::Function(Function::Radical(2))),
    ("∛", Token::Function(Function::Radical(3))),
    ("∜", Token::Function(Function::Radical(4))),
    ("\\{", Token::Open('{')),
    ("\\}", Token::Close('{')),
];

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    /// The whole text, cut at the end of what is read.
    text: &'a str,
    next: usize,
    /// The bracket that the last token also opened.
    implied: Option<char>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, range: Range<usize>) -> Self {
        Self { text: &text[..range.end], next: range.start, implied: None }
    }

    pub fn position(&self) -> usize {
        self.next
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.next..]
    }

    /// The next token and its place. It may be [`Token::Blank`].
    pub fn token(&mut self) -> Result<(Token<'a>, usize)> {
        if let Some(bracket) = self.implied.take() {
            return Ok((Token::Open(bracket), self.next - "<sup>".len()));
        }
        let rest = self.rest().trim_start_matches(is_space);
        let at = self.text.len() - rest.len();
        let Some(first) = rest.chars().next() else { return Ok((Token::End, at)) };
        let (token, len) = match first {
            '+' => (Token::Plus, 1),
            '-' => (Token::Minus, 1),
            '^' => (Token::Caret, 1),
            '(' | '[' | '{' => (Token::Open(first), 1),
            ')' => (Token::Close('('), 1),
            ']' => (Token::Close('['), 1),
            '}' => (Token::Close('{'), 1),
            _ if is_letter(first) => self.word(rest, at)?,
            // Maple's own variable.
            '_' if rest.starts_with("_Z") => (Token::Name(&rest[..name_len(rest)]), name_len(rest)),
            _ => match Numeral::scan(rest.as_bytes()) {
                Some(_) if matches!(rest.as_bytes(), [b'0', b'x' | b'X', b, ..] if b.is_ascii_hexdigit()) => {
                    return Err(self.error(at, "hexadecimal numbers are not read: write it in decimal"));
                }
                Some(numeral) if numeral.has_kind() => {
                    return Err(self.error(
                        at,
                        "the end of this number may be digits or a Fortran kind: write it with no _",
                    ));
                }
                Some(numeral) => (Token::Number(numeral), numeral.len),
                None => self.symbol(rest, first, at)?,
            },
        };
        self.next = at + len;
        Ok((token, at))
    }

    pub fn error(&self, at: usize, cause: impl std::fmt::Display) -> Error {
        syntax_error(self.text, at, cause)
    }

    fn symbol(&mut self, rest: &'a str, first: char, at: usize) -> Result<(Token<'a>, usize)> {
        if rest.starts_with("//") || rest.starts_with("!!") {
            let fix = if first == '/' { "write / for an exact division" } else { "write the product out" };
            return Err(self.error(at, format!("'{}' is not read: {fix}", &rest[..2])));
        }
        if let Some(reference) = rest.strip_prefix("&#") {
            let cause = "this HTML character is not read: write the character itself";
            return numbered_character(reference).ok_or_else(|| self.error(at, cause));
        }
        if let Some(&(spelling, token)) = SYMBOLS.iter().find(|(spelling, _)| rest.starts_with(spelling)) {
            self.implied = (spelling == "<sup>").then_some('<');
            return Ok((token, spelling.len()));
        }
        if first == '\\' {
            return self.command(rest, at);
        }
        if let Some((numer, denom)) = vulgar_fraction(first) {
            return Ok((Token::Fraction(numer, denom), first.len_utf8()));
        }
        if superscript(first).is_some() {
            let len = rest.find(|c| superscript(c).is_none()).unwrap_or(rest.len());
            let plain: String = rest[..len].chars().filter_map(superscript).collect();
            return match plain.parse() {
                // ¹⁄₂ would otherwise be a power and a division.
                Ok(exponent)
                    if !rest[len..].strip_prefix('/').is_some_and(|r| r.starts_with(is_subscript)) =>
                {
                    Ok((Token::Raised(exponent), len))
                }
                _ if plain.len() > 9 && plain[1..].bytes().all(|b| b.is_ascii_digit()) => {
                    Err(Error::Limit(format!("the raised exponent {} is too large", excerpt(&plain))))
                }
                _ => Err(self.error(at, "this raised text is not an integer: write the exponent with ^")),
            };
        }
        let cause = match first {
            _ if rest.starts_with("..") || "…⋯".contains(first) => {
                "dots stand for missing terms: write them all".into()
            }
            '.' => "'.' is not part of a number: write * for a product".into(),
            '±' | '∓' => format!("'{first}' makes two expressions: choose + or -"),
            '∞' => "infinity is not a number here".into(),
            '#' => {
                "'#' is unexpected: write a number for a spreadsheet's error, or x for Mathematica's #".into()
            }
            '\u{ad}' => "a soft hyphen may stand for a minus sign: write -, or remove it".into(),
            '%' => "'%' is not read: write 5% as 0.05".into(),
            ';' => "';' is unexpected: give one expression at a time".into(),
            '\u{fffd}' => "a character was lost in a change of encoding: type it again".into(),
            _ if first.is_control() => format!("the control character U+{:04X} is unexpected", first as u32),
            _ if first.is_ascii() => format!("'{first}' is unexpected"),
            _ => format!("'{first}' (U+{:04X}) is unexpected", first as u32),
        };
        Err(self.error(at, cause))
    }

    fn word(&self, rest: &'a str, at: usize) -> Result<(Token<'a>, usize)> {
        let module =
            ["np.", "numpy.", "sp.", "sympy.", "math."].iter().find(|module| rest.starts_with(**module));
        let start = module.map_or(0, |module| module.len());
        let len = start + name_len(&rest[start..]);
        let name = &rest[start..len];
        let indexed = len + indices_len(name, &rest[len..]);
        if name == "S"
            && (module.is_some()
                || is_sympy_fraction(&self.text[..at], &rest[len..]) && !self.is_also_a_variable(name))
        {
            return Ok((Token::Function(Function::Identity), len));
        }
        if name.len() == 1 && module.is_none() {
            return Ok((Token::Name(&rest[..indexed]), indexed));
        }
        let called = rest[len..].trim_start_matches(is_space).starts_with(['(', '[', '{']);
        let function = match name.to_ascii_lowercase().as_str() {
            "and" => return Ok((Token::And, len)),
            "or" => return Ok((Token::Or, len)),
            "not" => return Ok((Token::Not, len)),
            "sqrt" => Function::Radical(2),
            "cbrt" | "cuberoot" => Function::Radical(3),
            "abs" if called => Function::Abs,
            "factorial" if called => Function::Factorial,
            "root" if called => Function::Root,
            "pow" | "power" if called => Function::Power,
            "rational" | "fraction" if called => Function::Quotient,
            "eq" if called => Function::Equation,
            "integer" | "expand" | "float64" | "int64" | "int32" if called => Function::Identity,
            lower => {
                self.refuse_transcendental(lower, name, at)?;
                // Mathematica's functions start with a capital.
                let called = called && (indexed == len || name.starts_with(char::is_uppercase));
                if module.is_some() || called && name.len() > 2 && !self.is_also_a_variable(name) {
                    return Err(self.unknown_function(name, at));
                }
                return Ok((Token::Name(&rest[..indexed]), indexed));
            }
        };
        Ok((Token::Function(function), len))
    }

    /// Whether a name before a bracket is a factor, as in `rate(rate + 1)`.
    fn is_also_a_variable(&self, name: &str) -> bool {
        is_greek(name)
            || self.text.match_indices(name).take(64).any(|(at, _)| {
                !self.text[at + name.len()..].trim_start_matches(is_space).starts_with(['(', '[', '{'])
            })
    }

    fn refuse_transcendental(&self, lower: &str, name: &str, at: usize) -> Result<()> {
        match lower {
            "pi" | "π" => {
                Err(self.error(at, format!("'{name}' is not algebraic: write a decimal in its place")))
            }
            "inf" | "infinity" | "nan" | "oo" => {
                Err(self.error(at, format!("'{name}' is not a finite number")))
            }
            "sin" | "cos" | "tan" | "exp" | "log" | "ln" | "sinh" | "cosh" | "tanh" => {
                Err(self.unknown_function(name, at))
            }
            _ => Ok(()),
        }
    }

    fn unknown_function(&self, name: &str, at: usize) -> Error {
        let fix = match name.to_ascii_lowercase().ends_with("rootof") {
            true => "write root(P, k) for the k-th real root of P, counted from 1",
            false => "use + - * / ^, sqrt and root",
        };
        self.error(at, format!("the function '{}' is not supported: {fix}", excerpt(name)))
    }

    /// A LaTeX command, or one of Mathematica's named letters.
    fn command(&self, rest: &'a str, at: usize) -> Result<(Token<'a>, usize)> {
        let body = &rest[1..];
        if let Some((name, _)) =
            body.strip_prefix('[').and_then(|r| r.split_once(']')).filter(|(n, _)| is_greek(n))
        {
            return Ok((Token::Name(name), name.len() + 3));
        }
        // In LaTeX's align, an & that starts a line only places it.
        let next_line = body.strip_prefix('\\').and_then(|line| line.trim_ascii_start().strip_prefix('&'));
        if let Some(line) = next_line.filter(|line| !line.starts_with(['=', '&'])) {
            return Ok((Token::Blank, rest.len() - line.len()));
        }
        if body.starts_with([',', ';', ':', '!', ' ', '\n', '\r', '\\']) {
            return Ok((Token::Blank, 2));
        }
        let (name, after) = body.split_at(body.bytes().take_while(u8::is_ascii_alphabetic).count());
        let token = match name {
            "cdot" | "times" | "ast" => Token::Times,
            "div" => Token::Over,
            "le" | "leq" | "leqslant" => Token::Compare(Relation::LessOrEqual),
            "ge" | "geq" | "geqslant" => Token::Compare(Relation::GreaterOrEqual),
            "lt" => Token::Compare(Relation::Less),
            "gt" => Token::Compare(Relation::Greater),
            "ne" | "neq" => Token::Compare(Relation::NotEqual),
            "land" | "wedge" => Token::And,
            "lor" | "vee" => Token::Or,
            "vert" | "lvert" | "rvert" => Token::Pipe,
            "lnot" | "neg" => Token::Not,
            "left" | "right" | "big" | "Big" | "bigg" | "Bigg" | "bigl" | "bigr" | "Bigl" | "Bigr"
            | "biggl" | "biggr" | "quad" | "qquad" | "displaystyle" | "textstyle" | "mathrm" | "mathit" => {
                Token::Blank
            }
            "frac" | "dfrac" | "tfrac" => match *after.trim_ascii_start().as_bytes() {
                [a @ b'0'..=b'9', b @ b'0'..=b'9', ref tail @ ..] => {
                    return Ok((
                        Token::Fraction(i32::from(a - b'0'), i32::from(b - b'0')),
                        rest.len() - tail.len(),
                    ));
                }
                _ => Token::Function(Function::Numerator),
            },
            "sqrt" => match after.trim_ascii_start().strip_prefix('[') {
                Some(index) => {
                    let index =
                        index.split_once(']').and_then(|(n, tail)| Some((n.trim().parse().ok()?, tail)));
                    let (index, tail) =
                        index.ok_or_else(|| self.error(at, "a root's index must be an integer"))?;
                    return Ok((Token::Function(Function::Radical(index)), rest.len() - tail.len()));
                }
                None => Token::Function(Function::Radical(2)),
            },
            _ if is_greek(name) => {
                let len = if after.starts_with('_') { name_len(body) } else { name.len() };
                return Ok((Token::Name(&body[..len]), 1 + len));
            }
            _ => {
                self.refuse_transcendental(name, name, at)?;
                return Err(self.error(at, format!("the LaTeX command '\\{}' is not read", excerpt(name))));
            }
        };
        Ok((token, 1 + name.len()))
    }
}

/// The length of the name that starts the text: `x`, `rate`, `x1`, `x₁`, `x_1`, `x_{12}`.
pub(super) fn name_len(text: &str) -> usize {
    let in_name = |c: char| is_letter(c) || c.is_ascii_digit() || c == '_' || is_subscript(c);
    let len = text.find(|c| !in_name(c)).unwrap_or(text.len());
    if let Some(index) = text[len..].strip_prefix('{').filter(|_| text[..len].ends_with('_')) {
        let inside = index.bytes().take_while(u8::is_ascii_alphanumeric).count();
        if index[inside..].starts_with('}') {
            return len + inside + 2;
        }
    }
    len
}

/// The length of the indices that are part of a name: `[1]` in `x[1]`, `[i][2]` in `a[i][2]`.
fn indices_len(name: &str, text: &str) -> usize {
    let mut len = 0;
    while let Some(index) = text[len..].strip_prefix('[') {
        let is_other_letter =
            index.starts_with(|c: char| c.is_ascii_alphabetic()) && !index.starts_with(name);
        let inside = if is_other_letter { 1 } else { index.bytes().take_while(u8::is_ascii_digit).count() };
        if inside == 0 || !index[inside..].starts_with(']') {
            break;
        }
        len += inside + 2;
    }
    len
}

/// Whether an `S` between these texts makes a division exact, as in `S(1)/2`.
fn is_sympy_fraction(before: &str, after: &str) -> bool {
    let Some(inside) = after.strip_prefix('(') else { return false };
    let rest = inside.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-').strip_prefix(')');
    rest.is_some_and(|rest| rest.trim_start().starts_with('/') || before.trim_end().ends_with('/'))
}

/// The token for what follows the `&#` of `&#178;` or `&#x2212;`, and the length of the whole.
fn numbered_character(text: &str) -> Option<(Token<'static>, usize)> {
    let len = text.bytes().take(9).position(|b| b == b';')?;
    let code = match text[..len].strip_prefix(['x', 'X']) {
        Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16),
        None => text[..len].parse(),
    };
    let token = match fold(char::from_u32(code.ok()?)?) {
        '+' => Token::Plus,
        '-' => Token::Minus,
        '*' => Token::Times,
        c if is_space(c) => Token::Blank,
        c => Token::Raised(superscript(c)?.to_digit(10)? as i32),
    };
    Some((token, len + 3))
}
