//! Lists as C, C++, Java and Rust declare them: `double c[3] = {1, 0, -2};`, `let c = vec![1.0, 0.0, -2.0];`.

use super::characters::is_space;
use super::list::is_number;

/// A list in a program's source.
pub(super) struct Declaration<'a> {
    /// From the opening bracket on.
    pub list: &'a str,
    /// The number of entries, if the type states it.
    pub len: Option<usize>,
}

pub(super) fn split(text: &str) -> Option<Declaration<'_>> {
    const LONGEST_HEAD: usize = 160;
    let start = &text[..text.floor_char_boundary(LONGEST_HEAD)];
    let (head, value) = match start.find(['=', '{']) {
        Some(at) => (text[..at].trim_end(), text[at..].trim_start_matches('=').trim_start_matches(is_space)),
        None => ("", text),
    };
    let mut list = value.trim_start_matches('&');
    list = list.strip_prefix("vec!").unwrap_or(list);
    // A bare `p =` is MATLAB's or Python's, where other rules hold.
    let is_typed = head.starts_with(char::is_alphabetic)
        && head.contains([' ', '[', '<'])
        && head.chars().all(|c| c.is_ascii_alphanumeric() || " \t_[]<>:;,&*'".contains(c));
    if !list.starts_with(['[', '{']) || !is_typed && list.len() == value.len() {
        return None;
    }
    // As in `c[3]`, `[f64; 3]` and `array<double, 3>`.
    let sized = head.rfind([']', '>']).and_then(|end| head[..end].rsplit(['[', ';', ',']).next());
    Some(Declaration { list, len: sized.and_then(|len| len.trim().parse().ok()) })
}

/// A number without the suffix that gives its type. Outside a declaration, the `f` of `2f` may be a letter.
pub(super) fn without_suffix(cell: &str, is_declared: bool) -> &str {
    let rust = || {
        let kind = cell.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_size = ["8", "16", "32", "64", "128"].contains(&&cell[kind.len()..]);
        kind.strip_suffix(['f', 'i', 'u']).filter(|_| is_size).map(|number| number.trim_end_matches('_'))
    };
    let c = || match is_declared {
        true => Some(cell.trim_end_matches(['f', 'F', 'l', 'L', 'u', 'U'])),
        false => cell.strip_suffix(['f', 'F']).filter(|number| number.contains('.')),
    };
    rust().or_else(c).filter(|number| number.len() < cell.len() && is_number(number)).unwrap_or(cell)
}

/// Why a compiler would give an entry another value than a reader does.
pub(super) fn other_value(cell: &str) -> Option<&'static str> {
    let size = cell.trim_start_matches(['+', '-']);
    match size.bytes().all(|b| b.is_ascii_digit() || b" /".contains(&b)) {
        true if size.contains('/') => {
            Some("a compiler would round this quotient to an integer: write 1.0/2 or 0.5")
        }
        true if size.len() > 1 && size.starts_with('0') => {
            Some("C would read this in octal: remove the leading 0")
        }
        _ => None,
    }
}
