//! What comes along when a formula is pasted: prompts, quotes, a name, a full stop.

use std::ops::Range;

use super::characters::{is_greek, is_letter, is_space};
use super::lex::name_len;
use super::list::{is_balanced, top_level};

/// The range of the formula itself.
pub(super) fn strip(text: &str) -> Range<usize> {
    // `contains` is many times faster than a split.
    let uncommented = Some(text)
        .filter(|text| text.contains('#'))
        .and_then(|text| text.split_once(" # "))
        .filter(|(_, comment)| !comment.trim_end().contains('\n') && !is_pure_function(comment));
    let mut rest = unwrap(after_prompt(uncommented.map_or(text, |split| split.0).trim_matches(is_space)));
    rest = unwrap(after_definition(rest).unwrap_or(rest));
    rest = after_argument(rest).unwrap_or(rest);
    range_of(text, inside_sympy_poly(rest).unwrap_or(rest))
}

/// Whether text ends as Mathematica's `#^2 - 2 &` does, in which `#` starts no comment.
pub(crate) fn is_pure_function(text: &str) -> bool {
    text.trim_end_matches(|c| is_space(c) || c == ';').ends_with('&')
}

/// Whether a line holds the exponents of the next, as Maple, Maxima and NumPy print them. Read in a row, they
/// would be factors.
pub(crate) fn is_row_of_exponents(above: &str, below: &str) -> bool {
    let Some(column) = above.find(|c| c != ' ').filter(|&column| column > 0) else { return false };
    above.trim_end().bytes().all(|b| b == b' ' || b.is_ascii_digit())
        && above.contains(|c: char| c.is_ascii_digit())
        && below.chars().nth(column - 1).is_some_and(|c| c.is_alphabetic() || ")⎞⎠\\".contains(c))
        && below.chars().nth(column).is_none_or(|c| c == ' ' || c == '\r')
}

/// Where a slice of `text` lies in it.
pub(crate) fn range_of(text: &str, slice: &str) -> Range<usize> {
    let start = slice.as_ptr().addr() - text.as_ptr().addr();
    start..start + slice.len()
}

/// Skips the prompt or result label of Python, IPython, PARI, Maple, Mathematica, Maxima, Sage or Julia.
pub(crate) fn after_prompt(text: &str) -> &str {
    let numbered = [
        ("%", " ="),
        ("Out[", "]="),
        ("Out[", "]//InputForm="),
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

/// Removes closing punctuation, and the quotes or LaTeX markup around the whole.
fn unwrap(mut text: &str) -> &str {
    const PAIRS: [(&str, &str); 8] = [
        ("$", "$"),
        ("\\(", "\\)"),
        ("\\[", "\\]"),
        ("\"", "\""),
        ("'", "'"),
        ("`", "`"),
        ("<math>", "</math>"),
        ("{\\displaystyle", "}"),
    ];
    // The layers are limited, since each may cost a pass over the text.
    for _ in 0..8 {
        text = without_markup(without_stop(without_markup(text)));
        let inside = |(open, close): &(&str, &str)| text.strip_prefix(open)?.strip_suffix(close);
        match PAIRS.iter().find_map(inside).filter(|inner| !text.starts_with('{') || is_balanced(inner)) {
            Some(inner) => text = inner,
            None => break,
        }
    }
    text
}

/// Removes one closing punctuation mark. A run of dots stays, since it says that terms are missing.
fn without_stop(text: &str) -> &str {
    let Some(shorter) = text.strip_suffix([';', ':', ',', '.']) else { return text };
    let entity = shorter.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '#');
    let is_part = shorter.ends_with(['.', '\\', ',']) && !shorter.ends_with("\\,")
        || shorter.ends_with("\\right")
        || text.ends_with(';') && entity.ends_with('&')
        || text.ends_with('.') && shorter.ends_with(|c: char| c.is_ascii_digit());
    if is_part { text } else { shorter }
}

/// Removes from both ends the spaces, and the LaTeX that opens, closes, numbers or spaces an equation.
pub(crate) fn without_markup(mut text: &str) -> &str {
    const LONGEST_COMMAND: usize = 4096;
    fn after_command(text: &str) -> Option<&str> {
        const ENVIRONMENTS: [&str; 7] =
            ["equation", "align", "aligned", "gather", "multline", "displaymath", "math"];
        let bare = ["\\displaystyle", "\\nonumber", "\\notag", "\\qquad", "\\quad", "\\,", "\\;", "\\!"];
        bare.iter().find_map(|command| text.strip_prefix(command)).or_else(|| {
            let commands = ["\\begin{", "\\end{", "\\tag{", "\\label{"];
            let (name, rest) =
                commands.iter().find_map(|command| text.strip_prefix(command))?.split_once('}')?;
            let is_environment = text.starts_with("\\begin") || text.starts_with("\\end");
            (!is_environment || ENVIRONMENTS.contains(&name.trim_end_matches('*'))).then_some(rest)
        })
    }
    for _ in 0..8 {
        text = text.trim_matches(is_space);
        let tail = text.floor_char_boundary(text.len().saturating_sub(LONGEST_COMMAND));
        let last =
            text[tail..].rfind('\\').map(|at| tail + at).filter(|&at| after_command(&text[at..]) == Some(""));
        match after_command(text).or(last.map(|at| &text[..at])).or(text.strip_suffix("\\\\")) {
            Some(shorter) => text = shorter,
            None => break,
        }
    }
    text
}

pub(crate) fn split_name(text: &str) -> Option<(&str, &str)> {
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    text.starts_with(char::is_alphabetic).then(|| (&text[..end], text[end..].trim_start_matches(is_space)))
}

/// The name in `p = ...`, and what follows the sign.
pub(crate) fn split_assignment(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.starts_with(is_letter).then(|| text.split_at(name_len(text)))?;
    let body = rest.trim_start_matches(|c| is_space(c) || c == '&').strip_prefix('=')?;
    (!body.starts_with('=')).then_some((name, body))
}

/// What follows `p :=`, `f(x) =`, `f[x_] :=` or `T_n\left(\lambda\right) &=`. A bare `p =` may be an equation, and
/// stays unless a function follows.
fn after_definition(text: &str) -> Option<&str> {
    const LONGEST_HEAD: usize = 120;
    if let Some(body) = split_name(text).and_then(|(_, rest)| rest.strip_prefix(":=")) {
        return Some(body);
    }
    if let Some((_, body)) = split_assignment(text) {
        return after_argument(body.trim_start_matches(is_space))
            .or(inside_sympy_poly(body.trim_start_matches(is_space)));
    }
    let (head, body) =
        text.split_once('=').filter(|(head, body)| head.len() < LONGEST_HEAD && !body.starts_with('='))?;
    let markup = ["\\left", "\\right", "\\,", "\\!", "<i>", "</i>", "<em>", "</em>"];
    let head = markup.iter().fold(head.to_owned(), |head, markup| head.replace(markup, ""));
    let head: String = head.chars().filter(|&c| !is_space(c) && !"\\{}&:'′".contains(c)).collect();
    let (name, argument) = head.strip_suffix([')', ']'])?.split_once(['(', '['])?;
    let argument = argument.trim_end_matches('_');
    let is_name = |text: &str| text.starts_with(is_letter) && name_len(text) == text.len();
    // A longer name is a function that has a meaning already, as in sqrt(x) = x.
    let stem = &name[..name.find(|c| !is_letter(c)).unwrap_or(name.len())];
    let is_label = is_name(name) && name != argument && (stem.chars().count() == 1 || is_greek(stem));
    let recurs = || body.match_indices(&format!("{name}(")).any(|(at, _)| !body[..at].ends_with(is_letter));
    let argument_stem = argument.split('_').next()?;
    (is_label && is_name(argument) && body.contains(argument_stem) && !recurs()).then_some(body)
}

/// What follows `lambda x:`, `@(x)`, `x ->` or `x ↦`.
fn after_argument(text: &str) -> Option<&str> {
    let forms: [(&str, &[&str]); 3] =
        [("lambda ", &[":"]), ("@(", &[")"]), ("", &["->", "↦", "|-->", "\\mapsto"])];
    forms.iter().find_map(|(before, after)| {
        let (argument, rest) = split_name(text.strip_prefix(before)?)?;
        after.iter().find_map(|mark| rest.strip_prefix(mark)).filter(|body| body.contains(argument))
    })
}

/// The formula in `Poly(x**2 - 2, x, domain='ZZ')`. Any other option, such as a modulus, changes the meaning.
fn inside_sympy_poly(text: &str) -> Option<&str> {
    let arguments = text.strip_prefix("Pure").unwrap_or(text).strip_prefix("Poly(")?.strip_suffix(')')?;
    let arguments = match arguments.rsplit_once(", domain='") {
        Some((rest, domain)) if ["ZZ", "QQ", "RR", "EX"].iter().any(|known| domain.starts_with(known)) => {
            rest
        }
        _ => arguments,
    };
    let formula = match top_level(arguments).find(|&(_, c)| c == ',') {
        Some((comma, _)) => split_name(arguments[comma + 1..].trim())
            .filter(|(_, rest)| rest.is_empty())
            .map(|_| &arguments[..comma])?,
        None => arguments,
    };
    is_balanced(formula).then_some(formula)
}
