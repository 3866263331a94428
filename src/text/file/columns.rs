//! What the names in a spreadsheet's header say about their columns.

use crate::sort::sort_by;
use crate::text::expr::characters::{excerpt, superscript};
use crate::text::expr::decoration::split_name;
use crate::text::expr::expression::CoefficientOrder;

/// Headers of columns that name a row: alone, and as the last word of one such as `Test ID`.
const LABELS: &str = "row case poly polynomial title key sample trial test run item example";
const LABEL_ENDINGS: &str = "# id name label index no nr";
/// Headers of other columns that hold no coefficient.
const REMARKS: &str = "note notes comment comments description remark remarks degree deg date source";
/// Parts of the words for a coefficient.
const TERMS: &str = "coef term const intercept lead linear quadratic cubic quartic quintic square cube";

fn is_among(names: &str, cell: &str) -> bool {
    names.split(' ').any(|name| name.eq_ignore_ascii_case(cell.trim_end_matches('.')))
}

/// Whether the `i`-th column names the rows. pandas leaves its index blank, and reads that as `Unnamed: 0`.
pub(super) fn is_label(i: usize, name: &str) -> bool {
    is_among(LABELS, name)
        || name.rsplit([' ', '_', '-']).next().is_some_and(|word| is_among(LABEL_ENDINGS, word))
        || i == 0 && (name.is_empty() || name.starts_with("Unnamed"))
}

pub(super) fn is_remark(name: &str) -> bool {
    is_among(REMARKS, name)
}

/// The power that a header such as `x^2` or `x²` names.
pub(super) fn power_of(cell: &str) -> Option<usize> {
    let (_, rest) = split_name(&cell[..cell.find(|c| superscript(c).is_some()).unwrap_or(cell.len())])?;
    let raised: String = cell.chars().filter_map(superscript).collect();
    let digits = rest.strip_prefix('^').or(rest.strip_prefix("**")).unwrap_or(&raised);
    digits.trim_matches(['{', '}']).parse().ok()
}

/// The stem and the index of a header such as `a2` or `c_2`.
pub(super) fn index_of(cell: &str) -> Option<(&str, usize)> {
    let stem = cell.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem, cell[stem.len()..].parse().ok()?))
        .filter(|_| stem.starts_with(char::is_alphabetic) && !stem.contains(['^', '*']))
}

pub(super) fn has_indices(names: &[&str]) -> bool {
    names.array_windows().any(|[a, b]| index_of(a).zip(index_of(b)).is_some_and(|(a, b)| a.0 == b.0))
}

/// Refuses a header that is at odds with the order, and says whether it gives each column its power.
///
/// Indices that count up may belong to either order, since authors write a₀xⁿ + … + aₙ too.
pub(super) fn check_order(names: &[&str], order: CoefficientOrder) -> Result<bool, String> {
    let indices: Option<Vec<usize>> = names.iter().map(|name| Some(index_of(name)?.1)).collect();
    let indices = indices.filter(|_| has_indices(names));
    if indices.as_ref().is_some_and(|indices| {
        indices[0] <= 1 && indices.array_windows().all(|[a, b]| b.checked_sub(*a) == Some(1))
    }) {
        return Ok(false);
    }
    let named = |i: usize| match &indices {
        Some(indices) => Some(indices[i]),
        None => power_of(names[i])
            .or((names[i] == "1" || names[i].to_lowercase().starts_with("const")).then_some(0)),
    };
    let misfit = |order| {
        let given = |i| if order == CoefficientOrder::Ascending { i } else { names.len() - 1 - i };
        (0..names.len()).find(|&i| named(i).is_some_and(|named| named != given(i)))
    };
    let (other, name) = match order {
        CoefficientOrder::Ascending => (CoefficientOrder::Descending, "descending"),
        CoefficientOrder::Descending => (CoefficientOrder::Ascending, "ascending"),
    };
    match (misfit(order), misfit(other)) {
        (None, _) => Ok((0..names.len()).any(|i| named(i).is_some())),
        (Some(_), None) => {
            Err(format!("the header shows {name} powers, against the stated order: state {name}"))
        }
        (Some(i), _) => Err(format!(
            "the column '{}' is not where its power belongs: give every power a column, and remove the others",
            excerpt(names[i])
        )),
    }
}

/// How a header names a coefficient.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Style<'a> {
    Power,
    Indexed(&'a str),
    Letter,
    /// `1`, `constant` or `x term`, which go with any style.
    Term,
    Other,
}

/// A header without its unit, and without the words that may lead up to a letter or a power: `a (m)`, `Quadratics: a`.
fn bare(name: &str) -> &str {
    let name = [" (", " ["].iter().find_map(|unit| name.split_once(unit)).map_or(name, |split| split.0);
    name.rsplit(' ')
        .next()
        .filter(|word| letter_of(word).is_some() || power_of(word).is_some())
        .unwrap_or(name)
}

fn letter_of(name: &str) -> Option<char> {
    name.parse().ok().filter(|c: &char| c.is_alphabetic())
}

fn style_of(name: &str) -> Style<'_> {
    match index_of(name) {
        _ if power_of(name).is_some() => Style::Power,
        Some((stem, _)) => Style::Indexed(stem),
        _ if letter_of(name).is_some() => Style::Letter,
        _ if name == "1" || TERMS.split(' ').any(|term| name.to_lowercase().contains(term)) => Style::Term,
        _ => Style::Other,
    }
}

/// If the coefficients are named in one style (`x^2,x,1`, `a2,a1,a0` or `a,b,c`), the columns that depart from it.
pub(super) fn strays(names: &[&str], order: CoefficientOrder) -> Option<Vec<usize>> {
    let names: Vec<&str> = names.iter().map(|name| bare(name)).collect();
    let styles: Vec<Style> = names.iter().map(|name| style_of(name)).collect();
    let mut sorted: Vec<Style> = styles.iter().copied().filter(|style| *style < Style::Term).collect();
    sort_by(&mut sorted, Style::cmp);
    let most = sorted.chunk_by(Style::eq).max_by_key(|alike| (alike.len(), alike[0] == styles[0]))?;
    let main = if sorted[0] == Style::Power { Style::Power } else { most[0] };
    if main != Style::Power && most.len() + usize::from(names.contains(&"1")) < 2 {
        return None;
    }
    let variable = match main {
        Style::Indexed(stem) => Some(stem),
        _ => names
            .iter()
            .find(|name| power_of(name).is_some())
            .and_then(|name| name.split(|c| "^*".contains(c) || superscript(c).is_some()).next()),
    };
    // In a,b,c,n the last letter is no part of the run. In m,c,k there is no run.
    let step = |i: usize, j: usize| {
        Some((letter_of(names.get(i)?)? as u32).abs_diff(letter_of(names.get(j)?)? as u32))
    };
    let has_run = (2..names.len()).any(|i| step(i - 2, i - 1) == Some(1) && step(i - 1, i) == Some(1));
    let is_in_run =
        |i: usize| [i.wrapping_sub(1), i + 1].iter().any(|&j| step(i, j).is_some_and(|step| step <= 2));
    let constant = if order == CoefficientOrder::Ascending { 0 } else { names.len() - 1 };
    let constant_is_unnamed =
        main == Style::Power && !names.iter().any(|name| *name == "1" || power_of(name) == Some(0));
    let fits = |i: usize| match styles[i] {
        Style::Letter if main == Style::Letter => !has_run || is_in_run(i),
        style if style == main || style == Style::Term => true,
        _ => {
            variable.is_some_and(|variable| names[i].eq_ignore_ascii_case(variable))
                || constant_is_unnamed && i == constant
        }
    };
    Some((0..names.len()).filter(|&i| !fits(i)).collect())
}
