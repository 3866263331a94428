//! `sturm roots`.

use std::num::NonZeroUsize;

use clap::{Args, ValueEnum};
use serde_json::{Value, json};
use sturm::{BigRational, Context, Expression, Real};

use crate::input::{Input, Within};
use crate::session::{Answer, Failure, Session};
use crate::{json, show};

/// Find the real roots
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm roots 'x^3 - 2x - 5' --digits 50
  sturm roots '(2x - 1)^2 (x^2 - 2)' --in '(0,inf)' --exact
  sturm roots 'x^5 - 3x + 1' --svg plot.svg
  sturm roots --coeffs descending '[1, 0, -2, -5]' --json")]
pub struct Roots {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    within: Within,
    /// Significant digits, correctly rounded [default: 16]
    #[arg(long, short, value_name = "N")]
    digits: Option<NonZeroUsize>,
    /// Only the rational roots
    #[arg(long)]
    rational: bool,
    /// Also show each root's exact form, which parses back
    #[arg(long)]
    exact: bool,
    /// How to isolate them; the roots are the same
    #[arg(long, value_name = "M", default_value = "auto")]
    method: Method,
    /// Plot the curve and its roots as SVG, into a file or in place of the answer
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-", conflicts_with = "rational")]
    svg: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    Auto,
    Descartes,
    Sturm,
    ContinuedFraction,
}

impl From<Method> for sturm::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Auto => Self::Auto,
            Method::Descartes => Self::Descartes,
            Method::Sturm => Self::Sturm,
            Method::ContinuedFraction => Self::ContinuedFraction,
        }
    }
}

struct Root {
    value: Real,
    multiplicity: usize,
    interval: (BigRational, BigRational),
}

impl Roots {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let range = self.within.range(ctx, &self.input)?;
        let answer = |expression: &Expression| {
            let found =
                expression.to_algebraic_poly(ctx)?.roots_by(ctx, range.clone(), self.method.into())?;
            let found = if self.rational { found.rational(ctx)? } else { found };
            let mut roots = Vec::new();
            for (i, (value, multiplicity)) in found.iter().enumerate() {
                roots.push(Root { value, multiplicity, interval: found.interval(i)? });
            }
            session.answer(
                || Ok(json!({"roots": roots.iter().map(|root| self.object(ctx, root)).collect::<sturm::Result<Value>>()?})),
                || self.lines(ctx, show::variable(expression), &roots),
            )
        };
        let Some(target) = &self.svg else { return session.answer_each(&self.input, answer) };
        // In `--svg P`, the option has taken the polynomial for its value.
        let (input, path) =
            match self.input.or_text(target).filter(|_| target != "-" && !target.ends_with(".svg")) {
                Some(input) => (input, "-"),
                None => (self.input.clone(), target.as_str()),
            };
        let (expression, title) = input.single(session, "--svg")?;
        let svg = expression.to_algebraic_poly(ctx)?.to_svg(ctx, range.clone(), &title)?;
        if path != "-" {
            std::fs::write(path, svg).map_err(|error| Failure::io(format!("cannot write {path}"), &error))?;
            return session.write(answer(&expression)?);
        }
        if !session.json {
            return session.print(svg.trim_end());
        }
        let mut answer = answer(&expression)?;
        if let Answer::Json(object) = &mut answer {
            object["svg"] = svg.into();
        }
        session.write(answer)
    }

    fn decimal(&self, ctx: &Context, root: &Root) -> sturm::Result<String> {
        root.value.to_decimal(ctx, self.digits.map_or(show::DIGITS, Into::into))
    }

    fn object(&self, ctx: &Context, root: &Root) -> sturm::Result<Value> {
        let mut object = json::real(ctx, &root.value)?;
        object["value"] = self.decimal(ctx, root)?.into();
        object["lo"] = json::rational(ctx, root.interval.0.clone())?;
        object["hi"] = json::rational(ctx, root.interval.1.clone())?;
        object["multiplicity"] = root.multiplicity.into();
        Ok(object)
    }

    fn lines(&self, ctx: &Context, variable: &str, roots: &[Root]) -> sturm::Result<String> {
        if roots.is_empty() {
            let place =
                self.within.text().map_or(String::new(), |text| format!(" in {}", show::abridged(text)));
            return Ok(format!("no {} roots{place}", if self.rational { "rational" } else { "real" }));
        }
        let mut rows = Vec::new();
        for root in roots {
            let fraction = show::short_fraction(ctx, &root.value)?;
            let value = match &fraction {
                Some(integer) if !integer.contains('/') => format!("{variable} = {integer}"),
                Some(fraction) if self.digits.is_none() => format!("{variable} = {fraction}"),
                Some(fraction) => format!("{variable} = {fraction} ≈ {}", self.decimal(ctx, root)?),
                None if self.rational && self.digits.is_none() => {
                    format!("{variable} = {}", root.value.to_text(ctx)?)
                }
                None => format!("{variable} ≈ {}", self.decimal(ctx, root)?),
            };
            let times = (root.multiplicity > 1).then(|| format!("multiplicity {}", root.multiplicity));
            let exact = (self.exact && fraction.is_none()).then(|| root.value.to_text(ctx)).transpose()?;
            rows.push(vec![value, times.unwrap_or_default(), exact.unwrap_or_default()]);
        }
        Ok(show::table(&rows))
    }
}
