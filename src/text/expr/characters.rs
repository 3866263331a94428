//! The many spellings of one character.

use crate::context::Context;
use crate::error::Result;

/// The text with each look-alike replaced by its plain form. One character becomes one, so columns are kept.
pub(crate) fn fold_text(ctx: &Context, text: &str) -> Result<String> {
    if text.is_ascii() {
        return ctx.copy_text(text);
    }
    let mut folded = String::with_capacity(text.len());
    for (count, c) in text.chars().enumerate() {
        if count % 65_536 == 0 {
            ctx.check()?;
        }
        folded.push(fold(c));
    }
    Ok(folded)
}

/// Stands for the narrow and unbreakable spaces, which also group digits.
pub(super) const THIN_SPACE: char = '\u{202f}';
/// Stands for the characters that have no width.
pub(super) const INVISIBLE: char = '\u{200b}';

pub(crate) fn fold(c: char) -> char {
    let offset =
        |from: u32, to: u32, period: u32| char::from_u32(to + (c as u32 - from) % period).unwrap_or(c);
    match c {
        '\u{2010}'..='\u{2015}' | '−' | '﹣' | '˗' | '➖' => '-',
        '×' | '·' | '⋅' | '∙' | '•' | '∗' | '✕' | '⨯' | '\u{2062}' => '*',
        '÷' | '∕' | '⁄' => '/',
        'ˆ' => '^',
        '∣' => '|',
        '⩽' | '≦' => '≤',
        '⩾' | '≧' => '≥',
        '“' | '”' | '„' => '"',
        '‘' | '’' => '\'',
        '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{200a}' => THIN_SPACE,
        '\u{feff}' | '\u{200c}'..='\u{200f}' | '\u{202a}'..='\u{202e}' => INVISIBLE,
        '\u{2060}' | '\u{2061}' | '\u{2066}'..='\u{2069}' => INVISIBLE,
        '！'..='～' => offset(0xff01, 0x21, 94),
        'ℎ' => 'h',
        'µ' => 'μ',
        // The mathematical alphabets: bold, italic and so on.
        '\u{1d400}'..='\u{1d6a3}' if (c as u32 - 0x1d400) % 52 < 26 => offset(0x1d400, 'A' as u32, 26),
        '\u{1d400}'..='\u{1d6a3}' => offset(0x1d400, 'a' as u32, 26),
        '\u{1d6c2}'..='\u{1d7c9}' if (c as u32 - 0x1d6c2) % 58 < 25 => offset(0x1d6c2, 'α' as u32, 58),
        '\u{1d7ce}'..='\u{1d7ff}' => offset(0x1d7ce, '0' as u32, 10),
        _ => c,
    }
}

pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || c == INVISIBLE
}

/// Whether a character can be part of a name. A raised letter, as in xⁿ, cannot.
pub(super) fn is_letter(c: char) -> bool {
    c.is_alphabetic() && !matches!(c, 'ª' | 'º' | 'ⁱ' | 'ⁿ' | '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1dbf}')
}

/// The plain character that a raised one stands for.
pub(crate) fn superscript(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻".chars().zip("0123456789+-".chars()).find(|pair| pair.0 == c).map(|pair| pair.1)
}

pub(super) fn is_subscript(c: char) -> bool {
    ('₀'..='₉').contains(&c)
}

/// The numerator and denominator of a fraction that is one character.
pub(super) fn vulgar_fraction(c: char) -> Option<(i32, i32)> {
    let index = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅜⅝⅞⅑".chars().position(|each| each == c)?;
    let digit = |digits: &[u8]| i32::from(digits[index] - b'0');
    Some((digit(b"11213123415113571"), digit(b"23344555566788889")))
}

/// Whether a name spells a Greek letter.
pub(crate) fn is_greek(name: &str) -> bool {
    let names = "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda lamda mu nu \
                 xi rho sigma tau upsilon phi varphi chi psi omega";
    names.split(' ').any(|greek| greek.eq_ignore_ascii_case(name))
}

/// The start of a piece of the user's text, short enough to quote.
pub(crate) fn excerpt(text: &str) -> String {
    let mut shown: String = text.chars().take(24).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(24).is_some() {
        shown.push_str("...");
    }
    shown
}
