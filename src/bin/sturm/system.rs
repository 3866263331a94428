//! `sturm system`.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use serde_json::json;
use sturm::{Context, Expression, Points};

use crate::equations::{Equations, Reading};
use crate::failure::Failure;
use crate::response::Response;
use crate::session::Session;
use crate::{json, show};

/// Find the real solutions of equations in several variables
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm system 'x^2 + y^2 = 5' 'x*y = 2'
  sturm system '[x^2 + y^2 - 1, y - x^2]' --where 'x > 0' --digits 30 --exact
  sturm system 'x^2 + y + z = 1' 'x + y^2 + z = 1' 'x + y + z^2 = 1' --json
  sturm system 'y^2 = x^3 - 2x + 1' 'x^2 + y^2 = 2' --svg plot.svg")]
pub struct SystemCommand {
    /// The equations, each in quotes, or lists of them: '[x^2 + y^2 = 5, x*y = 2]'
    #[arg(value_name = "F", value_hint = ValueHint::Other)]
    equations: Vec<String>,
    /// Read them from a file (- is standard input): one a line, a list, or msolve's format
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// The variables in order, such as y,x [default: alphabetical]
    #[arg(long, value_name = "NAMES")]
    vars: Option<String>,
    /// Only the solutions that satisfy this, such as '0 <= x <= 1 and y > x'
    #[arg(long = "where", value_name = "CONDITION")]
    condition: Option<String>,
    /// Significant digits, correctly rounded [default: 16]
    #[arg(long, short, value_name = "N")]
    digits: Option<NonZeroUsize>,
    /// Also show each coordinate's exact form, which parses back
    #[arg(long)]
    exact: bool,
    /// Plot curves in two variables with the solutions as SVG, into a file or in place of the answer
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-")]
    svg: Option<String>,
}

/// The command's words, with a space before each equation of `system` that starts with a minus sign. The parser would
/// take that for an option, or else every later option for an equation.
pub fn shielded(words: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut is_system = false;
    let shield = |word: OsString| {
        is_system |= word == "system";
        let is_option = |rest: &str| {
            rest.starts_with('-')
                || ["", "f", "d", "h"].contains(&rest)
                || rest.strip_prefix('d').is_some_and(|digits| digits.parse::<u64>().is_ok())
        };
        match word.to_str().and_then(|text| text.strip_prefix('-')) {
            Some(rest) if is_system && !is_option(rest) => format!(" -{rest}").into(),
            _ => word,
        }
    };
    words.map(shield).collect()
}

impl SystemCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let (ctx, mut equations) = (&session.ctx, Equations::new(&self.reading));
        // In `--svg F`, the option has taken an equation for its value.
        let is_equation =
            |target: &&String| !target.ends_with(".svg") && target.contains(['^', '*', '+', '=', ' ']);
        let taken = self.svg.as_ref().filter(is_equation);
        for text in taken.into_iter().chain(&self.equations) {
            if text == "-"
                || text.len() > 1 && !text.contains(['^', '*', '+', '=']) && Path::new(text).is_file()
            {
                return Err(Failure::usage(format!("to read a file, write --file {text}")));
            }
            equations.push_list(ctx, None, text)?;
        }
        if let Some(path) = &self.file {
            equations.push_file(session, path)?;
        }
        if equations.texts.is_empty() {
            return Err(Failure::usage(
                "give equations in quotes, such as 'x^2 + y^2 = 1' 'y = x', or --file",
            ));
        }
        let in_where = |error| Failure::from(error).within("--where");
        let condition = self
            .condition
            .as_ref()
            .map(|text| Expression::parse(ctx, text.trim_start(), self.reading.options()));
        let (condition, polys) =
            (condition.transpose().map_err(in_where)?, equations.polys(ctx, self.vars.as_deref(), None)?);
        let mut points = sturm::solve_system(ctx, &polys)?;
        if let Some(condition) = condition {
            points = points.satisfying(ctx, &condition).map_err(in_where)?;
        }
        let Some(target) = &self.svg else { return session.write(self.answer(session, points)?) };
        let svg = points.to_svg(ctx, &polys, &equations.texts.join(",  "))?;
        if target != "-" && taken.is_none() {
            std::fs::write(target, svg)
                .map_err(|error| Failure::io(format!("cannot write {target}"), &error))?;
            return session.write(self.answer(session, points)?);
        }
        match session.json {
            true => session.write(self.answer(session, points)?.followed_by(&json!({"svg": svg}))),
            false => session.print(svg.trim_end()),
        }
    }

    fn answer(&self, session: &Session, points: Points) -> sturm::Result<Response> {
        let digits = self.digits.map_or(show::DIGITS, Into::into);
        if !session.json {
            return self.lines(&session.ctx, digits, points);
        }
        let variables = json!({"variables": points.variables()});
        let solution = move |ctx: &Context, i: usize, points: &Points| {
            points.get(i)?.iter().map(|x| json::real_with_digits(ctx, &x.reduced(ctx)?, digits)).collect()
        };
        Ok(Response::array("solutions", points.len(), move |ctx, i| solution(ctx, i, &points))
            .after(&variables))
    }

    fn lines(&self, ctx: &Context, digits: usize, points: Points) -> sturm::Result<Response> {
        if points.is_empty() {
            let place = self
                .condition
                .as_ref()
                .map_or(String::new(), |text| format!(" where {}", show::abridged(text.trim())));
            return Ok(Response::text(format!("no real solutions{place}")));
        }
        let cell = |(name, x): (&String, &sturm::Real)| {
            Ok(match show::short_fraction(ctx, x)? {
                Some(fraction) if self.digits.is_none() || !fraction.contains('/') => {
                    format!("{name} = {fraction}")
                }
                Some(fraction) => format!("{name} = {fraction} ≈ {}", x.to_decimal(ctx, digits)?),
                None => format!("{name} ≈ {}", x.to_decimal(ctx, digits)?),
            })
        };
        let row = |point: &[sturm::Real]| points.variables().iter().zip(point).map(cell).collect();
        let rows = points.iter().map(row).collect::<sturm::Result<Vec<Vec<String>>>>()?;
        let (widths, exact) = (show::column_widths(&rows), self.exact);
        Ok(Response::lines(rows.len(), move |ctx, i| {
            let mut line = show::row(&rows[i], &widths);
            for (name, x) in points.variables().iter().zip(points.get(i)?).filter(|_| exact) {
                if show::short_fraction(ctx, x)?.is_none() {
                    line += &format!("\n  {name} = {}", x.reduced(ctx)?.to_text(ctx)?);
                }
            }
            Ok(line)
        }))
    }
}
