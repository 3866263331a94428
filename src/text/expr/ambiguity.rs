//! Text that is well formed as a product or a sum, but may be meant as something else.

use std::ops::Range;

use super::characters::{excerpt, fold, is_space};
use super::expression::syntax_error;
use super::lex::{Function, Token};
use super::numeral::leading_digits;
use crate::context::Context;
use crate::error::Result;

/// Two operands with no sign between them.
pub(super) struct Juxtaposition<'a> {
    pub left: Token<'a>,
    /// The spacing between them.
    pub gap: &'a str,
    pub right: Token<'a>,
    /// The text after the right one's first token.
    pub rest: &'a str,
    pub in_exponent: bool,
    pub in_brackets: bool,
    pub tabs_are_spaces: bool,
}

impl Juxtaposition<'_> {
    /// Why they may be something other than a product, if they may.
    pub fn other_meaning(&self) -> Option<&'static str> {
        // A single backslash continues a line, and LaTeX's double one ends it.
        let breaks_line =
            self.gap.contains("\\\\") || self.gap.contains(['\n', '\r']) && !self.gap.contains('\\');
        let digits_follow = matches!(self.right, Token::Open('('))
            && after_digits(self.rest).is_some_and(|rest| rest.starts_with(')'));
        let touches = digits_follow && self.gap.is_empty();
        Some(match self.left {
            _ if breaks_line && !self.in_brackets => {
                "a second polynomial may start on this line: give one at a time, or write * for a product"
            }
            _ if self.gap.contains('\t') && !self.in_brackets && !self.tabs_are_spaces => {
                "the tab before this may separate two cells: give one polynomial, or write * for a product"
            }
            Token::Name(_) if touches => {
                "a number in brackets after a name may be an index, an argument or a factor: write x_2 or x*2"
            }
            Token::Number(numeral) if touches && numeral.has_point() => {
                "digits in brackets after a decimal may be an uncertainty, a period or a factor: \
                 leave them out, or write a fraction or *"
            }
            Token::Number(_) if !self.in_exponent && is_plain_fraction(self.right, self.rest) => {
                "a number and a fraction may be a sum or a product: write + or *"
            }
            _ => return None,
        })
    }
}

/// Whether tabs stand around the signs of a sum, and so do not separate cells.
pub(super) fn tabs_are_spaces(text: &str) -> bool {
    text.contains('\t')
        && ["+\t", "-\t", "=\t", "\t+ ", "\t- ", "\t= "].iter().any(|sign| text.contains(sign))
}

/// Refuses three signs in a row, the last at `at`: they may be a fraction's bar that has lost its layout. Minus signs
/// that start the formula and touch their operand cannot be one.
pub(super) fn refuse_run_of_signs(text: &str, formula: Range<usize>, at: usize) -> Result<()> {
    let operand = text[formula.clone()].trim_start_matches(is_space).trim_start_matches('-');
    if at < formula.end - operand.len() && operand.starts_with(|c: char| c.is_alphanumeric() || c == '(') {
        return Ok(());
    }
    Err(syntax_error(text, at, "this run of signs may be the bar of a fraction: write (a)/(b), or one sign"))
}

/// The text after its leading digits, if it has any.
fn after_digits(text: &str) -> Option<&str> {
    Some(text.trim_start_matches(|c: char| c.is_ascii_digit())).filter(|rest| rest.len() < text.len())
}

/// Whether a token starts a fraction of two integers, which after an integer could be a mixed number.
fn is_plain_fraction(token: Token, rest: &str) -> bool {
    fn group(text: &str) -> Option<&str> {
        after_digits(text.strip_prefix('{')?)?.strip_prefix('}')
    }
    match token {
        Token::Function(Function::Numerator) => group(rest).and_then(group).is_some(),
        _ => matches!(token, Token::Fraction(..)),
    }
}

/// Refuses a formula that starts or ends with what may be its own number, as in `(2) x^2 = 4` or `x^2 = 4  (2)`.
pub(super) fn refuse_numbering(text: &str, range: Range<usize>) -> Result<()> {
    let formula = &text[range.clone()];
    let Some(number) = leading_number(formula).or_else(|| trailing_number(formula)) else { return Ok(()) };
    // Some programs put brackets around every coefficient.
    let is_bracketed = |rest: &&str| {
        rest.trim_start_matches(|c: char| c.is_ascii_digit() || "-./".contains(c)).starts_with(')')
    };
    if formula.split('(').skip(1).filter(is_bracketed).nth(1).is_some() {
        return Ok(());
    }
    let shown = excerpt(&formula[number.clone()]);
    let cause =
        format!("'{shown}' may number the formula or be part of it: remove it, or write * for a product");
    Err(syntax_error(text, range.start + number.start, cause))
}

/// The length of the `(2)`, `(3.1)` or `[2]` that starts the text.
fn tag_len(text: &str) -> Option<usize> {
    let inside = text.strip_prefix(['(', '[']).filter(|inside| !inside.starts_with('0'))?;
    let rest = after_digits(inside)?;
    let rest = rest.strip_prefix('.').and_then(after_digits).unwrap_or(rest).strip_prefix([')', ']'])?;
    Some(text.len() - rest.len())
}

fn leading_number(formula: &str) -> Option<Range<usize>> {
    let cell =
        || after_digits(formula).filter(|rest| rest.starts_with('\t')).map(|rest| formula.len() - rest.len());
    let len = tag_len(formula).or_else(cell)?;
    let rest = formula[len..].strip_prefix(is_space)?.trim_start_matches(is_space);
    let is_operand = |text: &str| text.starts_with(|c: char| c.is_alphanumeric() || c == '(');
    let starts_anew = is_operand(rest.strip_prefix('-').unwrap_or(rest));
    (starts_anew && !tabs_are_spaces(formula)).then_some(0..len)
}

fn trailing_number(formula: &str) -> Option<Range<usize>> {
    let digits = formula.strip_suffix([')', ']'])?.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    let start = digits
        .strip_suffix(['(', '['])
        .map(str::len)
        .filter(|&start| tag_len(&formula[start..]) == Some(formula.len() - start))?;
    let spaced = &formula[..start];
    let before = ["\\qquad", "\\quad"].iter().fold(spaced.trim_end_matches(is_space), |text, space| {
        text.trim_end_matches(space).trim_end_matches(is_space)
    });
    let word = &before[before.trim_end_matches(char::is_alphabetic).len()..];
    // After a word such as sqrt or \cdot the number is an operand. After "= 0" both readings give 0.
    let ends_operand =
        before.ends_with(|c: char| c.is_alphanumeric() || ")]}".contains(c)) && word.chars().count() < 2;
    let is_zero = before.strip_suffix('0').is_some_and(|left| left.trim_end_matches(is_space).ends_with('='));
    (before.len() < spaced.len() && ends_operand && !is_zero).then_some(start..formula.len())
}

/// Refuses `1.5 × 10−3` and `2·103`, which are powers of ten whose raised exponent was flattened by copying from
/// a PDF. This runs before `×` is folded to `*`, because a typed `*` is no sign of a PDF.
pub(super) fn refuse_lost_exponent(ctx: &Context, text: &str) -> Result<()> {
    if text.is_ascii() {
        return Ok(());
    }
    for (at, sign) in text.char_indices() {
        ctx.tick()?;
        if sign.is_ascii() || sign == '∗' || fold(sign) != '*' {
            continue;
        }
        let factor = text[at + sign.len_utf8()..].trim_start_matches(is_space);
        let Some(exponent) = factor.strip_prefix("10") else { continue };
        let unsigned = exponent.strip_prefix(|c| fold(c) == '-');
        let digits = unsigned.unwrap_or(exponent);
        let len = leading_digits(digits.as_bytes());
        let follows_number = text[..at].trim_end_matches(is_space).ends_with(|c: char| c.is_ascii_digit());
        let is_exponent =
            (1..=2 + usize::from(unsigned.is_some())).contains(&len) && !digits.starts_with('0');
        if follows_number && is_exponent && !digits[len..].starts_with('.') {
            let power = format!("{}{}", if unsigned.is_some() { "-" } else { "" }, &digits[..len]);
            let cause = format!(
                "this may be a power of ten that lost its height: write 10^{power}, or * for a product"
            );
            return Err(syntax_error(text, text.len() - factor.len(), cause));
        }
    }
    Ok(())
}

/// Whether the text is a date such as 2024-01-05 or 1/5/2024, which is arithmetic too.
pub(crate) fn is_date(text: &str) -> bool {
    let is_digits = |part: &str| part.bytes().all(|b| b.is_ascii_digit());
    let is_year = |part: &str| part.len() == 4 && (part.starts_with("19") || part.starts_with("20"));
    let is_day = |part: &str| matches!(part.len(), 1 | 2);
    (8..=10).contains(&text.len())
        && ['-', '/'].into_iter().any(|mark| match text.split(mark).collect::<Vec<_>>()[..] {
            [a, b, c] if [a, b, c].into_iter().all(is_digits) => {
                is_day(b) && (is_year(a) && is_day(c) || is_day(a) && is_year(c))
            }
            _ => false,
        })
}
