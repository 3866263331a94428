//! Expressions in several variables: as polynomials, at a point, and with numbers in place of letters.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use num_rational::BigRational;

use super::characters::excerpt;
use super::evaluate::Algebra;
use super::expression::{Expression, Instruction, Op, ParseOptions, Subexpression};
use super::print::check_name;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::mpoly::{MPoly, check_variables};
use crate::real::Real;

/// Refuses names that would not read back as so many variables.
fn checked_names(ctx: &Context, variables: &[&str]) -> Result<Arc<[String]>> {
    check_variables(variables.len())?;
    let mut seen = BTreeSet::new();
    for name in variables {
        check_name(ctx, name)?;
        if !seen.insert(name) {
            return Err(Error::argument(format!("'{}' names two variables", excerpt(name))));
        }
    }
    variables.iter().map(|name| ctx.copy_text(name)).collect()
}

impl Expression {
    /// The letters of all the expressions, in alphabetical order. A name that may be a product of others, such as `xy`
    /// beside `x` and `y`, is an error.
    pub fn variables_of(ctx: &Context, expressions: &[Self]) -> Result<Vec<String>> {
        ctx.call(|| {
            let mut names = BTreeSet::new();
            for expression in expressions {
                ctx.check()?;
                names.extend(expression.letters());
            }
            for expression in expressions {
                ctx.check()?;
                expression.refuse_products_of(&names)?;
            }
            Ok(names.into_iter().map(str::to_owned).collect())
        })
    }

    /// The reading in which each of the names is a letter. Any other letter is an error.
    pub(crate) fn in_variables(&self, ctx: &Context, names: &[String]) -> Result<Cow<'_, Self>> {
        let mut read = Cow::Borrowed(self);
        for name in names {
            if let Cow::Owned(other) = self.with_letter(ctx, name)? {
                read = Cow::Owned(other);
            }
        }
        let Some((name, at)) =
            read.all().first_uses().into_iter().find(|(name, _)| !names.iter().any(|known| known == name))
        else {
            return Ok(read);
        };
        read.refuse_products_of(&names.iter().map(String::as_str).collect())?;
        Err(read.error(
            at,
            format!("'{}' is not among the variables ({})", excerpt(name), excerpt(&names.join(", "))),
        ))
    }

    /// The value as a polynomial in these variables, which must cover its letters. An equation A = B stands for A − B.
    pub fn to_mpoly(&self, ctx: &Context, variables: &[&str]) -> Result<MPoly> {
        self.expand(ctx, || {
            let names = checked_names(ctx, variables)?;
            self.in_variables(ctx, &names)?.value()?.to_mpoly(ctx, names)
        })
    }

    /// The expression with a number in place of a letter. A letter that does not occur changes nothing.
    ///
    /// ```
    /// use sturm::{Context, Expression, ParseOptions};
    ///
    /// let ctx = Context::new();
    /// let read = |text| Expression::parse(&ctx, text, ParseOptions::default());
    /// let section = read("x^2 + y^2 = 3")?.substitute(&ctx, "x", &read("sqrt(2)")?)?;
    /// assert_eq!(section.to_algebraic_poly(&ctx)?.count_roots(&ctx, ..)?, 2);
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn substitute(&self, ctx: &Context, letter: &str, value: &Self) -> Result<Self> {
        self.expand(ctx, || {
            check_name(ctx, letter)?;
            if value.as_doubles != self.as_doubles {
                return Err(Error::argument(
                    "the number and the expression must be read with the same options",
                ));
            }
            let (read, inserted) = (self.with_letter(ctx, letter)?, value.constant()?.program);
            read.refuse_joined_letters(letter)?;
            let is_target = |op: Op| matches!(op, Op::Letter(index) if read.names[index as usize] == letter);
            let len = read.program.len()
                + inserted.len() * read.program.iter().filter(|each| is_target(each.op)).count();
            let bytes = 2 * len * size_of::<Instruction>() + read.text.len() + value.text.len();
            if bytes > i32::MAX as usize {
                return Err(Error::Limit("the text is longer than 2 GiB".to_owned()));
            }
            ctx.reserve("the text", bytes as f64)?;
            // The number's text follows, since its numerals are read from there.
            let moved = |&Instruction { op, at }: &Instruction| Instruction {
                op: if let Op::Letter(index) = op { Op::Letter(index + read.names.len() as u32) } else { op },
                at: at + read.text.len() as u32 + 1,
            };
            let (mut program, mut starts, mut quoted) = (Vec::with_capacity(len), Vec::new(), 0);
            for (i, &Instruction { op, at }) in read.program.iter().enumerate() {
                ctx.pass_over(64 * inserted.len() as u64)?;
                starts.push(program.len());
                match op {
                    _ if is_target(op) && i >= quoted => program.extend(inserted.iter().map(moved)),
                    Op::Compare(relation, len) => {
                        let len = program.len() - starts[i - len as usize];
                        program.push(Instruction { op: Op::Compare(relation, len as u32), at });
                    }
                    Op::Shift(_) if read.names[0] == letter => {
                        return Err(Error::argument(
                            "the variable of a list of coefficients cannot be replaced",
                        ));
                    }
                    _ => program.push(Instruction { op, at }),
                }
                if let Op::Quote(len) = op {
                    quoted = quoted.max(i + 1 + len as usize);
                }
            }
            let (text, names) =
                ([&read.text, "\n", &value.text].concat(), [&read.names[..], &value.names].concat());
            Self { text, program, names, as_doubles: self.as_doubles, lone_name: None }.checked(ctx)
        })
    }
}

/// Numbers, where each letter has one.
struct AtPoint<'a>(&'a [String], &'a [Real]);

impl Algebra for AtPoint<'_> {
    type Value = Real;

    fn bytes(value: &Real) -> f64 {
        value.bytes()
    }

    fn number(&mut self, _: &Context, x: BigRational) -> Result<Real> {
        Ok(Real::fraction(x))
    }

    fn letter(&mut self, _: &Context, name: &str) -> Result<Real> {
        let place = self.0.iter().position(|known| known == name);
        place
            .map(|place| self.1[place].clone())
            .ok_or_else(|| Error::Internal("a letter was not listed".into()))
    }

    fn add(&mut self, ctx: &Context, a: Real, b: Real) -> Result<Real> {
        a.add(ctx, &b)
    }

    fn mul(&mut self, ctx: &Context, a: Real, b: Real) -> Result<Real> {
        a.mul(ctx, &b)
    }

    fn neg(&mut self, ctx: &Context, a: Real) -> Result<Real> {
        a.neg(ctx)
    }

    fn pow(&mut self, ctx: &Context, base: Real, exponent: &BigRational) -> Result<Real> {
        base.pow_ratio(ctx, exponent)
    }

    fn to_rational(&mut self, ctx: &Context, a: &Real) -> Result<Option<BigRational>> {
        a.to_rational(ctx)
    }

    fn abs(&mut self, ctx: &Context, a: Real) -> Result<Real> {
        a.abs(ctx)
    }

    fn root(&mut self, ctx: &Context, poly: Subexpression<'_>, k: usize) -> Result<Real> {
        poly.root(ctx, k)
    }
}

impl Subexpression<'_> {
    /// The value where each name stands for its coordinate.
    pub fn value_at(self, ctx: &Context, names: &[String], point: &[Real]) -> Result<Real> {
        self.evaluate(ctx, &mut AtPoint(names, point))
    }
}

impl MPoly {
    /// Reads a polynomial or an equation in the named variables.
    pub fn parse(ctx: &Context, text: &str, variables: &[&str]) -> Result<Self> {
        ctx.call(|| Expression::parse(ctx, text, ParseOptions::default())?.to_mpoly(ctx, variables))
    }

    /// The same polynomial with these names for its variables. There may be more than before, or fewer if the last ones
    /// do not occur.
    pub fn with_variables(&self, ctx: &Context, variables: &[&str]) -> Result<Self> {
        ctx.call(|| match self.numer().width() {
            width if width > variables.len() => {
                Err(Error::argument(format!("{} occurs, and has no new name", self.variables()[width - 1])))
            }
            _ => Ok(self.named(checked_names(ctx, variables)?)),
        })
    }

    /// The polynomial as text that [`MPoly::parse`] reads back, such as `x^2*y - 1/2*y + 3`, with its terms in descending
    /// lexicographic order.
    pub fn to_text(&self, ctx: &Context) -> Result<String> {
        ctx.call(|| self.write(ctx, 0))
    }
}
