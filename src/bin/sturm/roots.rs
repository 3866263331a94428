//! `sturm roots`.

use std::num::NonZeroUsize;

use clap::{Args, ValueEnum};
use serde_json::{Value, json};
use sturm::{Context, Expression};

use crate::at::At;
use crate::failure::Failure;
use crate::input::{Input, Within};
use crate::response::Response;
use crate::session::Session;
use crate::{complex, json, show};

/// Find the real roots, or all the complex ones
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm roots 'x^3 - 2x - 5' --digits 50
  sturm roots '(2x - 1)^2 (x^2 - 2)' --in '(0,inf)' --exact
  sturm roots 'z^3 + (2 + i)z - 1' --complex
  sturm roots 'x^5 - 3x + 1' --svg plot.svg
  sturm roots --coeffs descending '[1, 0, -2, -5]' --json")]
pub struct RootsCommand {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    within: Within,
    #[command(flatten)]
    at: At,
    /// Significant digits, correctly rounded [default: 16]
    #[arg(long, short, value_name = "N")]
    digits: Option<NonZeroUsize>,
    /// All the complex roots; i, I, j and im are then the imaginary unit
    #[arg(long, conflicts_with_all = ["interval", "rational", "method"])]
    complex: bool,
    /// Only the rational roots
    #[arg(long)]
    rational: bool,
    /// Also show each root's exact form, which parses back
    #[arg(long)]
    exact: bool,
    /// How to isolate them; the roots are the same
    #[arg(long, value_name = "M", default_value = "auto")]
    method: MethodArg,
    /// Plot the roots as SVG, into a file or in place of the answer
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-", conflicts_with = "rational")]
    svg: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodArg {
    Auto,
    Descartes,
    Sturm,
    ContinuedFraction,
}

impl From<MethodArg> for sturm::Method {
    fn from(method: MethodArg) -> Self {
        match method {
            MethodArg::Auto => Self::Auto,
            MethodArg::Descartes => Self::Descartes,
            MethodArg::Sturm => Self::Sturm,
            MethodArg::ContinuedFraction => Self::ContinuedFraction,
        }
    }
}

impl RootsCommand {
    pub fn run(mut self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        self.input.values = self.at.values(ctx, &self.input)?;
        if self.complex {
            return self.run_complex(session);
        }
        let range = self.within.range(ctx, &self.input)?;
        let answer = |expression: &Expression| {
            let all = || expression.roots_by(ctx, range.clone(), self.method.into());
            let found = match self.method {
                _ if !self.rational => all()?,
                // The rational roots of a rational polynomial need no isolation of the others.
                MethodArg::Auto if let Ok(poly) = expression.to_poly(ctx) => {
                    poly.rational_roots(ctx, range.clone())?
                }
                _ => all()?.rational(ctx)?,
            };
            let digits = self.digits();
            match session.json {
                true => {
                    Ok(Response::array("roots", found.len(), move |ctx, i| object(ctx, &found, i, digits)))
                }
                false => self.lines(ctx, expression, found),
            }
        };
        let draw = |expression: &Expression, title: &str| {
            expression.to_algebraic_poly(ctx)?.to_svg(ctx, range.clone(), title)
        };
        self.respond(session, &self.input, &answer, &draw)
    }

    fn run_complex(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let format =
            complex::Format { json: session.json, digits: self.digits.map(Into::into), exact: self.exact };
        let answer =
            |expression: &Expression| format.answer(ctx, expression, complex::roots(ctx, expression)?);
        let draw = |expression: &Expression, title: &str| complex::roots(ctx, expression)?.to_svg(ctx, title);
        self.respond(session, &self.input.complex(), &answer, &draw)
    }

    /// Writes the answers, or with `--svg` the picture of one.
    fn respond(
        &self,
        session: &Session,
        input: &Input,
        answer: &dyn Fn(&Expression) -> sturm::Result<Response>,
        draw: &dyn Fn(&Expression, &str) -> sturm::Result<String>,
    ) -> Result<(), Failure> {
        let Some(target) = &self.svg else { return input.answer_each(session, answer) };
        // In `--svg P`, the option has taken the polynomial for its value.
        let (input, path) = match input.or_text(target).filter(|_| target != "-" && !target.ends_with(".svg"))
        {
            Some(input) => (input, "-"),
            None => (input.clone(), target.as_str()),
        };
        let (expression, title) = input.single(session, "--svg")?;
        let svg = draw(&expression, &title)?;
        if path != "-" {
            std::fs::write(path, svg).map_err(|error| Failure::io(format!("cannot write {path}"), &error))?;
            return session.write(answer(&expression)?);
        }
        if !session.json {
            return session.print(svg.trim_end());
        }
        session.write(answer(&expression)?.followed_by(&json!({"svg": svg})))
    }

    fn digits(&self) -> usize {
        self.digits.map_or(show::DIGITS, Into::into)
    }

    fn lines(&self, ctx: &Context, expression: &Expression, roots: sturm::Roots) -> sturm::Result<Response> {
        let variable = show::variable(expression);
        if roots.is_empty() {
            let place =
                self.within.text().map_or(String::new(), |text| format!(" in {}", show::abridged(text)));
            let kind = if self.rational { "rational" } else { "real" };
            let hint = if place.is_empty() && !self.rational { complex::hint(ctx, expression) } else { "" };
            return Ok(Response::text(format!("no {kind} roots{place}{hint}")));
        }
        let (mut rows, mut exact) = (Vec::new(), Vec::new());
        for (root, multiplicity) in roots.iter() {
            let (fraction, decimal) =
                (show::short_fraction(ctx, &root)?, || root.to_decimal(ctx, self.digits()));
            let value = match &fraction {
                Some(integer) if !integer.contains('/') => format!("{variable} = {integer}"),
                Some(fraction) if self.digits.is_none() => format!("{variable} = {fraction}"),
                Some(fraction) => format!("{variable} = {fraction} ≈ {}", decimal()?),
                None if self.rational && self.digits.is_none() => {
                    format!("{variable} = {}", root.to_text(ctx)?)
                }
                None => format!("{variable} ≈ {}", decimal()?),
            };
            let times = (multiplicity > 1).then(|| format!("multiplicity {multiplicity}"));
            rows.push(vec![value, times.unwrap_or_default()]);
            exact.push((self.exact && fraction.is_none()).then_some(root));
        }
        // The exact forms come last, so they need no width of their own.
        let widths = [show::column_widths(&rows), vec![1]].concat();
        Ok(Response::lines(rows.len(), move |ctx, i| {
            let mut cells = rows[i].clone();
            cells.extend(exact[i].as_ref().map(|root| root.to_text(ctx)).transpose()?);
            Ok(show::row(&cells, &widths))
        }))
    }
}

fn object(ctx: &Context, roots: &sturm::Roots, i: usize, digits: usize) -> sturm::Result<Value> {
    let (root, (lo, hi)) = (roots.get(i)?, roots.interval(i)?);
    let mut object = json::real_with_digits(ctx, &root, digits)?;
    object["lo"] = json::rational(ctx, lo)?;
    object["hi"] = json::rational(ctx, hi)?;
    object["multiplicity"] = roots.multiplicity(i)?.into();
    Ok(object)
}
