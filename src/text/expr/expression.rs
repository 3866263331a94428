//! Text that has been read, as a postfix program.

use std::fmt::Display;
use std::ops::Range;

use super::characters::{excerpt, fold_text};
use super::names::LoneName;
use super::parse::Parser;
use super::{ambiguity, comma, decoration, estimate, fraction, list};
use crate::context::Context;
use crate::decide::Relation;
use crate::error::{Error, Result};

/// The order of a list of coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(clippy::exhaustive_enums, reason = "a list has two ends to start from")]
pub enum CoefficientOrder {
    /// The constant first.
    Ascending,
    /// The leading coefficient first.
    Descending,
}

/// How text is read. The default is an expression with exact decimals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseOptions {
    /// Read a list of coefficients in this order, not an expression.
    pub coefficients: Option<CoefficientOrder>,
    /// Round each number as written to the nearest double first.
    pub as_doubles: bool,
    /// A comma between digits is a decimal mark.
    pub decimal_comma: bool,
    /// A [`Document`](crate::Document) may have complex coefficients, for [`Expression::to_complex_parts`].
    pub complex: bool,
}

/// Text that is well formed and within the limits, and not yet expanded.
///
/// ```
/// use sturm::{Context, Expression, ParseOptions};
///
/// let ctx = Context::new();
/// let read = Expression::parse(&ctx, "t³ = 2t + 5", ParseOptions::default())?;
/// assert_eq!(read.letters(), ["t"]);
/// assert_eq!(read.to_poly(&ctx)?.to_text(&ctx)?, "x^3 - 2*x - 5");
/// # Ok::<(), sturm::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Expression {
    pub(super) text: String,
    pub(super) program: Vec<Instruction>,
    /// Every name, those inside `root(…)` included.
    pub(super) names: Vec<String>,
    pub(super) as_doubles: bool,
    pub(super) lone_name: Option<LoneName>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub op: Op,
    /// The byte of the text that an error points to.
    pub at: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Op {
    /// The numeral of this length at the instruction's place.
    Number(u32),
    Small(i32),
    Letter(u32),
    Add,
    Mul,
    Pow,
    Neg,
    Recip,
    Abs,
    Factorial,
    /// Multiplies an entry of a list by this power of the variable.
    Shift(u32),
    /// The next n instructions are the polynomial of a `Root`, which has a variable of their own.
    Quote(u32),
    Root,
    /// Compares the value of the previous n instructions with 0.
    Compare(Relation, u32),
    And,
    Or,
    Not,
}

/// One step of a condition in postfix order.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Logic<'a> {
    /// The left side minus the right side, against zero.
    Compare(Subexpression<'a>, Relation),
    And,
    Or,
    Not,
}

/// A piece of an expression that has one arithmetic value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Subexpression<'a> {
    pub(super) whole: &'a Expression,
    pub(super) program: &'a [Instruction],
}

impl Expression {
    /// Reads an expression, an equation, a combination of inequalities, or a list of coefficients.
    pub fn parse(ctx: &Context, text: &str, options: ParseOptions) -> Result<Self> {
        ctx.call(|| {
            let mut text = prepare(ctx, text)?;
            if options.decimal_comma {
                text = comma::with_points(ctx, &text, options.coefficients.is_some())?;
            }
            let mut read = Self::unread(text, options.as_doubles);
            match options.coefficients {
                Some(order) => {
                    let mut parser = Parser::new(ctx, &read.text);
                    list::parse(&mut parser, order, options.decimal_comma)?;
                    (read.program, read.names) = parser.finish()?;
                }
                None => read.read_formula(ctx)?,
            }
            read.checked(ctx)
        })
    }

    fn unread(text: String, as_doubles: bool) -> Self {
        Self { text, program: Vec::new(), names: Vec::new(), as_doubles, lone_name: None }
    }

    fn read_formula(&mut self, ctx: &Context) -> Result<()> {
        if let Some(line) = fraction::on_one_line(&self.text) {
            self.text = line;
        }
        let text = &self.text;
        if text.contains('\n')
            && let Some(bar) = text.lines().find(|line| fraction::has_long_bar(line))
        {
            let cause = "this may be the bar of a fraction, but what stands around it does not line up: write (a)/(b)";
            return Err(syntax_error(text, decoration::range_of(text, bar.trim_start()).start, cause));
        }
        let mut lines = text.trim_start_matches(['\r', '\n']).split('\n');
        if let (Some(above), Some(below)) = (lines.next(), lines.next())
            && decoration::is_row_of_exponents(above, below)
        {
            let at = decoration::range_of(text, above.trim_start()).start;
            return Err(syntax_error(
                text,
                at,
                "exponents are on a line of their own: write x^2 on one line",
            ));
        }
        list::refuse_unordered(ctx, text)?;
        ctx.pass_over(8 * text.len() as u64)?;
        let formula = decoration::strip(text);
        ctx.pass_over(8 * text.len() as u64)?;
        ambiguity::refuse_numbering(text, formula.clone())?;
        self.read_perhaps_named(ctx, formula)
    }

    pub(super) fn read_range(&mut self, ctx: &Context, range: Range<usize>) -> Result<()> {
        self.program = Vec::new();
        let mut parser = Parser::new(ctx, &self.text);
        parser.expression(range)?;
        (self.program, self.names) = parser.finish()?;
        Ok(())
    }

    /// Reads part of a prepared text, so that errors count columns in the whole.
    pub(super) fn parse_range(
        ctx: &Context,
        text: &str,
        range: Range<usize>,
        as_doubles: bool,
    ) -> Result<Self> {
        let mut read = Self::unread(ctx.copy_text(text)?, as_doubles);
        read.read_range(ctx, range)?;
        read.checked(ctx)
    }

    pub(super) fn checked(self, ctx: &Context) -> Result<Self> {
        self.expand(ctx, || estimate::check(ctx, &self))?;
        Ok(self)
    }

    /// The variables and parameters, in the order of their first use.
    pub fn letters(&self) -> Vec<&str> {
        self.all().letters()
    }

    /// Runs the body of a public function, with the expression counted against the memory limit.
    pub(super) fn expand<T>(&self, ctx: &Context, body: impl FnOnce() -> Result<T>) -> Result<T> {
        ctx.call(|| {
            let program = self.program.capacity() * size_of::<Instruction>();
            let _held = ctx.hold("the text", (self.text.len() + program + 64 * self.names.len()) as f64)?;
            body()
        })
    }

    pub(super) fn all(&self) -> Subexpression<'_> {
        Subexpression { whole: self, program: &self.program }
    }

    /// The arithmetic value, where the equation A = B stands for A − B.
    pub(crate) fn value(&self) -> Result<Subexpression<'_>> {
        match self.program.split_last() {
            Some((Instruction { op: Op::Compare(Relation::Equal, _), .. }, program)) => {
                Ok(Subexpression { whole: self, program })
            }
            _ => self.term(),
        }
    }

    /// The arithmetic value of text that is no equation.
    pub(crate) fn term(&self) -> Result<Subexpression<'_>> {
        match self.program.iter().rfind(|instruction| matches!(instruction.op, Op::Compare(..))) {
            Some(instruction) => {
                Err(self.error(instruction.at, "a comparison cannot stand here: give one expression"))
            }
            None => Ok(self.all()),
        }
    }

    /// The value of text that is no equation and has no letter.
    pub(crate) fn constant(&self) -> Result<Subexpression<'_>> {
        match self.all().first_uses().first() {
            Some(&(name, at)) => {
                Err(self.error(at, format!("a number is needed, and '{}' is a variable", excerpt(name))))
            }
            None => self.term(),
        }
    }

    /// The comparisons, and the `and`, `or` and `not` that join them, in postfix order.
    pub(crate) fn condition(&self) -> Result<Vec<Logic<'_>>> {
        let steps = self.program.iter().enumerate().filter_map(|(i, instruction)| match instruction.op {
            Op::Compare(relation, len) => Some(Logic::Compare(
                Subexpression { whole: self, program: &self.program[i - len as usize..i] },
                relation,
            )),
            Op::And => Some(Logic::And),
            Op::Or => Some(Logic::Or),
            Op::Not => Some(Logic::Not),
            _ => None,
        });
        let steps: Vec<_> = steps.collect();
        if steps.is_empty() {
            return Err(Error::Parse("there is no comparison: write one, as in x^2 > 2".to_owned()));
        }
        Ok(steps)
    }

    /// The one letter of the whole text, if it has any. A second is an error.
    pub(crate) fn only_letter(&self) -> Result<Option<&str>> {
        self.all().only_letter()
    }

    pub(super) fn error(&self, at: u32, cause: impl Display) -> Error {
        syntax_error(&self.text, at as usize, cause)
    }

    /// Adds the place to an error that arose at an instruction.
    pub(super) fn locate(&self, at: u32, error: Error) -> Error {
        let placed = |cause: String| match cause.starts_with("column ") || cause.starts_with("line ") {
            true => cause,
            false => format!("{}: {cause}", place(&self.text, at as usize)),
        };
        match error {
            Error::Parse(cause) => Error::Parse(placed(cause)),
            Error::Domain(cause) => Error::Domain(placed(cause)),
            Error::Limit(cause) => Error::Limit(placed(cause)),
            other => other,
        }
    }
}

impl<'a> Subexpression<'a> {
    /// The letters outside `root(…)`, in the order of their first use.
    pub fn letters(self) -> Vec<&'a str> {
        self.first_uses().into_iter().map(|(name, _)| name).collect()
    }

    pub(super) fn first_uses(self) -> Vec<(&'a str, u32)> {
        let (mut seen, mut uses) = (std::collections::BTreeSet::new(), Vec::new());
        let (mut next, mut last) = (0, None);
        while let Some(instruction) = self.program.get(next) {
            next += 1;
            let index = match instruction.op {
                Op::Letter(index) => index,
                Op::Shift(_) => 0,
                Op::Quote(len) => {
                    next += len as usize;
                    continue;
                }
                _ => continue,
            };
            if last.replace(index) != Some(index) && seen.insert(index) {
                uses.push((self.whole.names[index as usize].as_str(), instruction.at));
            }
        }
        uses
    }

    /// The one letter, if there is any. A second is an error.
    pub fn only_letter(self) -> Result<Option<&'a str>> {
        let (first, second, at) = match self.first_uses()[..] {
            [] => return Ok(None),
            [(only, _)] => return Ok(Some(only)),
            [(first, _), (second, at), ..] => (first, second, at),
        };
        if self.program.iter().any(|instruction| matches!(instruction.op, Op::Shift(_))) {
            let (name, at) =
                self.first_uses().into_iter().find(|(name, _)| *name != "x").unwrap_or((second, at));
            if super::complex::UNITS.contains(&name) {
                return Err(self
                    .whole
                    .error(at, format!("'{name}' is not a number: coefficients must be real")));
            }
            let cause = format!(
                "'{}' is not a number: write one, or head a column of names with 'name'",
                excerpt(name)
            );
            return Err(self.whole.error(at, cause));
        }
        let (a, b) = (excerpt(first), excerpt(second));
        let stem = |name: &'a str| name.trim_end_matches(|c: char| c.is_ascii_digit());
        let fix = if stem(first) == stem(second) {
            let (base, long) = (stem(first), if first.len() >= second.len() { first } else { second });
            format!("if a power is meant, write {}^{}", excerpt(base), excerpt(&long[base.len()..]))
        } else if first.to_lowercase() == second.to_lowercase() {
            "upper and lower case differ, so write both alike".to_owned()
        } else if [first, second].iter().any(|name| super::complex::UNITS.contains(name)) {
            "coefficients must be real".to_owned()
        } else if self.whole.is_equation_for(first) {
            format!("if '{a} =' only names the polynomial, leave it out")
        } else {
            "put a number in place of one of them".to_owned()
        };
        Err(self.whole.error(at, format!("'{b}' is a second variable, after '{a}': {fix}")))
    }
}

/// The text in plain characters, once it is known to fit.
pub(super) fn prepare(ctx: &Context, text: &str) -> Result<String> {
    if text.len() > i32::MAX as usize {
        return Err(Error::Limit("the text is longer than 2 GiB".to_owned()));
    }
    ctx.reserve("the text", text.len() as f64)?;
    ambiguity::refuse_lost_exponent(ctx, text)?;
    fold_text(ctx, text)
}

#[cold]
pub(super) fn syntax_error(text: &str, at: usize, cause: impl Display) -> Error {
    Error::Parse(format!("{}: {cause}", place(text, at)))
}

/// The column of a byte, in characters from 1, and its line if that is not the first.
pub(super) fn place(text: &str, at: usize) -> String {
    let before = &text[..text.floor_char_boundary(at)];
    let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count()) + 1;
    match before.matches('\n').count() {
        0 => format!("column {column}"),
        breaks => format!("line {}, column {column}", breaks + 1),
    }
}
