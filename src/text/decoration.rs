//! What comes along when a formula is pasted: prompts, quotes, a name, a full stop.

use std::ops::Range;

use super::characters::is_space;

/// The range of the formula itself.
pub(super) fn strip(text: &str) -> Range<usize> {
    let uncommented = text.split_once(" # ").filter(|(_, comment)| !comment.trim_end().contains('\n'));
    let mut rest = unwrap(after_prompt(uncommented.map_or(text, |split| split.0).trim_matches(is_space)));
    rest = unwrap(after_definition(rest).unwrap_or(rest));
    range_of(text, inside_sympy_poly(rest).unwrap_or(rest))
}

/// Whether a line holds the exponents of the next, as Maple, Maxima and NumPy print them. Read in a row, they
/// would be factors.
pub(super) fn is_row_of_exponents(above: &str, below: &str) -> bool {
    let Some(column) = above.find(|c| c != ' ').filter(|&column| column > 0) else { return false };
    above.trim_end().bytes().all(|b| b == b' ' || b.is_ascii_digit())
        && above.contains(|c: char| c.is_ascii_digit())
        && matches!(
            below.as_bytes().get(column - 1..),
            Some([b')' | b'a'..=b'z' | b'A'..=b'Z'] | [b')' | b'a'..=b'z' | b'A'..=b'Z', b' ' | b'\r', ..])
        )
}

/// Where a slice of `text` lies in it.
pub(super) fn range_of(text: &str, slice: &str) -> Range<usize> {
    let start = slice.as_ptr().addr() - text.as_ptr().addr();
    start..start + slice.len()
}

/// Skips the prompt or result label of Python, IPython, PARI, Maple, Mathematica, Maxima, Sage or Julia.
pub(super) fn after_prompt(text: &str) -> &str {
    let numbered = [
        ("%", " ="),
        ("Out[", "]="),
        ("Out[", "]:"),
        ("In[", "]:="),
        ("In [", "]:"),
        ("(%o", ")"),
        ("(%i", ")"),
    ];
    let label = numbered.iter().find_map(|(before, after)| {
        text.strip_prefix(before)?.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(after)
    });
    let prompt = || {
        [">>> ", ">> ", "> ", "? ", "gp > ", "sage: ", "julia> "].iter().find_map(|p| text.strip_prefix(p))
    };
    label.or_else(prompt).unwrap_or(text).trim_start_matches(is_space)
}

/// Removes closing punctuation, and the quotes or LaTeX delimiters around the whole.
fn unwrap(mut text: &str) -> &str {
    const PAIRS: [(&str, &str); 7] = [
        ("$", "$"),
        ("\\(", "\\)"),
        ("\\[", "\\]"),
        ("\"", "\""),
        ("'", "'"),
        ("`", "`"),
        ("<math>", "</math>"),
    ];
    loop {
        text = text.trim_matches(is_space);
        // One mark only: "..." says that terms are missing.
        if let Some(shorter) =
            text.strip_suffix([';', ':', ',', '.']).filter(|s| !s.ends_with(['.', '\\', ',']))
        {
            let entity = ["&nbsp", "&thinsp"].iter().any(|name| shorter.ends_with(name));
            if !entity
                && !shorter.ends_with("\\right")
                && !shorter.ends_with(|c: char| c.is_ascii_digit() && text.ends_with('.'))
            {
                text = shorter.trim_end_matches(is_space);
            }
        }
        match PAIRS.iter().find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close)) {
            Some(inner) => text = inner,
            None => return text,
        }
    }
}

pub(super) fn split_name(text: &str) -> Option<(&str, &str)> {
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    text.starts_with(char::is_alphabetic).then(|| (&text[..end], text[end..].trim_start_matches(is_space)))
}

/// What follows `p :=`, `f(x) =` or `f[x_] :=`. A bare `y =` is an equation, and stays.
fn after_definition(text: &str) -> Option<&str> {
    let (name, rest) = split_name(text)?;
    if let Some(body) = rest.strip_prefix(":=") {
        return Some(body);
    }
    let (argument, rest) = split_name(rest.strip_prefix(['(', '['])?.trim_start_matches(is_space))?;
    let rest = rest.strip_prefix([')', ']'])?.trim_start_matches(is_space);
    let body = rest.strip_prefix(":=").or(rest.strip_prefix('=')).filter(|body| !body.starts_with('='))?;
    let argument = argument.trim_end_matches('_');
    let is_label =
        name != argument && name.trim_end_matches(|c: char| !c.is_alphabetic()).chars().count() == 1;
    let recurs = body.split(|c: char| !c.is_alphabetic()).any(|word| word == name);
    (is_label && body.contains(argument) && !recurs).then_some(body)
}

/// The formula in `Poly(x**2 - 2, x, domain='ZZ')`. Any other option, such as a modulus, changes the meaning.
fn inside_sympy_poly(text: &str) -> Option<&str> {
    let arguments = text.strip_prefix("Poly(")?.strip_suffix(')')?;
    let arguments = ["'ZZ'", "'QQ'", "'RR'"]
        .iter()
        .find_map(|domain| arguments.strip_suffix(domain)?.strip_suffix(", domain="))
        .unwrap_or(arguments);
    let (formula, variable) = arguments.rsplit_once(',')?;
    split_name(variable.trim()).filter(|(_, rest)| rest.is_empty()).map(|_| formula)
}
