//! What a name stands for: a letter, a product of letters, or the polynomial itself.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::Range;

use super::characters::{excerpt, is_greek, is_letter};
use super::decoration::{range_of, split_assignment};
use super::expression::Expression;
use super::print::check_name;
use crate::context::Context;
use crate::error::{Error, Result};

/// The `p` of `p = x^2 - 2`: alone on the left, and absent from the right, which has other letters.
#[derive(Clone, Debug)]
pub(super) struct LoneName {
    name: String,
    equation: Range<usize>,
    /// Whether it was taken to name the polynomial, so that only the right side was read.
    is_label: bool,
}

/// Whether a name is one that people give to a polynomial, such as `f`, `p1` or `expr`, and not to a variable.
fn is_usual_label(name: &str) -> bool {
    let stem = name[..name.find(|c| !is_letter(c)).unwrap_or(name.len())].to_lowercase();
    ["f", "g", "h", "p", "q", "eq"].contains(&stem.as_str()) || stem.chars().count() > 2 && !is_greek(&stem)
}

impl Expression {
    /// Reads a formula, without the `p =` that may name it.
    pub(super) fn read_perhaps_named(&mut self, ctx: &Context, formula: Range<usize>) -> Result<()> {
        let Some((name, body)) = split_assignment(&self.text[formula.clone()]) else {
            return self.read_range(ctx, formula);
        };
        let (name, body) = (name.to_owned(), range_of(&self.text, body));
        let is_lone = match self.read_range(ctx, body) {
            Ok(()) => !self.names.contains(&name) && !self.letters().is_empty(),
            Err(Error::Parse(_)) => false,
            Err(error) => return Err(error),
        };
        // In a condition, such as p = x > 0, every name is a letter.
        let is_lone = is_lone && self.value().is_ok();
        let is_label = is_lone && is_usual_label(&name);
        self.lone_name = is_lone.then(|| LoneName { name, equation: formula.clone(), is_label });
        if is_label { Ok(()) } else { self.read_range(ctx, formula) }
    }

    /// Whether the text is `name = ...`, read as an equation.
    pub(super) fn is_equation_for(&self, name: &str) -> bool {
        self.lone_name.as_ref().is_some_and(|lone| lone.name == name && !lone.is_label)
    }

    /// The reading in which the caller's `letter` is one, even if it seemed to name the polynomial.
    pub(super) fn with_letter(&self, ctx: &Context, letter: &str) -> Result<Cow<'_, Self>> {
        match &self.lone_name {
            Some(lone) if lone.is_label && lone.name == letter => {
                Self::parse_range(ctx, &self.text, lone.equation.clone(), self.as_doubles).map(Cow::Owned)
            }
            _ => Ok(Cow::Borrowed(self)),
        }
    }

    /// The reading with this parameter, if no other name may have been meant to hold it.
    pub(super) fn with_parameter(&self, ctx: &Context, parameter: &str) -> Result<Cow<'_, Self>> {
        check_name(ctx, parameter)?;
        let read = self.with_letter(ctx, parameter)?;
        read.refuse_joined_letters(parameter)?;
        if let [(only, at)] = read.all().first_uses()[..]
            && only != parameter
            && only.to_lowercase() == parameter.to_lowercase()
        {
            let [only, parameter] = [only, parameter].map(excerpt);
            let cause = format!(
                "'{only}' is not the parameter '{parameter}': upper and lower case differ, so write both alike"
            );
            return Err(read.error(at, cause));
        }
        Ok(read)
    }

    /// Refuses `y = ...` where any letter is welcome. Beside other letters, p and q are usual coefficients too.
    pub(super) fn refuse_lone_name(&self, variable: &str) -> Result<()> {
        let Some(LoneName { name, equation, is_label }) = &self.lone_name else { return Ok(()) };
        if name == variable
            || *is_label && (!["p", "q"].contains(&name.as_str()) || self.letters().len() == 1)
        {
            return Ok(());
        }
        let name = excerpt(name);
        let cause = format!(
            "'{name}' may name the polynomial or be a letter in an equation: leave out '{name} =', or move it to the other side"
        );
        Err(self.error(equation.start as u32, cause))
    }

    /// Refuses a name that may have been meant as a product: `px` or `a_1x` beside the variable x, or `ab` beside
    /// `a` and `b`. For text in which any letter is welcome.
    pub(super) fn refuse_joined_letters(&self, variable: &str) -> Result<()> {
        let uses = self.all().first_uses();
        let mut known = BTreeSet::new();
        known.extend(uses.iter().map(|&(name, _)| name).chain([variable]));
        for (name, at) in uses.into_iter().filter(|&(name, _)| name != variable && !is_greek(name)) {
            let Some(factors) = as_product(name, variable, &known) else { continue };
            let [name, product] = [name, &factors.join("*")].map(excerpt);
            return Err(self
                .error(at, format!("'{name}' may be one name or a product: write {product}, or rename it")));
        }
        Ok(())
    }
}

impl Expression {
    /// Refuses a name that may have been meant as a product of known ones: `xy` beside `x` and `y`.
    pub(super) fn refuse_products_of(&self, known: &BTreeSet<&str>) -> Result<()> {
        for (name, at) in self.all().first_uses().into_iter().filter(|&(name, _)| !is_greek(name)) {
            let factors = single_letters(&name[..name.floor_char_boundary(64)]);
            if factors.len() > 1 && factors.iter().all(|letter| known.contains(letter)) {
                let [name, product] = [name, &factors.join("*")].map(excerpt);
                return Err(self.error(
                    at,
                    format!("'{name}' may be one name or a product: write {product}, or rename it"),
                ));
            }
        }
        Ok(())
    }
}

/// The factors that a name may stand for.
fn as_product<'a>(name: &'a str, variable: &'a str, known: &BTreeSet<&str>) -> Option<Vec<&'a str>> {
    const LONGEST: usize = 64;
    if name.len() > LONGEST {
        return None;
    }
    let all = single_letters(name);
    if all.len() > 1 && all.iter().all(|letter| known.contains(letter)) {
        return Some(all);
    }
    let other = name.strip_suffix(variable).or(name.strip_prefix(variable));
    let mut letters =
        single_letters(other.filter(|other| other.starts_with(is_letter) && !other.ends_with('_'))?);
    // More letters make a word, unless they run as in abc.
    let is_run = letters.concat().as_bytes().array_windows().all(|[a, b]| b.checked_sub(*a) == Some(1));
    (letters.len() <= 2 || is_run).then(|| {
        letters.push(variable);
        letters
    })
}

/// A name cut before each letter that is no index: `a_1bx` is `a_1`, `b` and `x`.
fn single_letters(name: &str) -> Vec<&str> {
    let is_start =
        |&(at, c): &(usize, char)| at == 0 || is_letter(c) && !name[..at].ends_with(['_', '{', '[']);
    let starts: Vec<usize> =
        name.char_indices().filter(is_start).map(|(at, _)| at).chain([name.len()]).collect();
    starts.array_windows().map(|&[start, end]| &name[start..end]).collect()
}
