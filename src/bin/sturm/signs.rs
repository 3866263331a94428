//! `sturm solve`, `sturm nonnegative` and `sturm tarski`.

use std::num::NonZeroUsize;

use clap::Args;
use serde_json::json;
use sturm::{Context, Real, RealSet, Relation};

use crate::failure::Failure;
use crate::input::{Input, Within};
use crate::response::Response;
use crate::session::Session;
use crate::{json, show};

/// Solve inequalities in one variable, with quotients and absolute values
#[derive(Args)]
#[command(mut_arg("text", |arg| arg.value_name("CONDITION").help("Comparisons joined by and, or and not, in quotes")))]
#[command(after_help = "\
Examples:
  sturm solve 'x^2 > 2 and x^3 - 4x <= 0'
  sturm solve 'x^3 > 2x + 5' --digits 30 --exact
  sturm solve 'not (x^2 < sqrt(3) x or x = 2)' --in '[0,5]'")]
pub struct SolveCommand {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    within: Within,
    #[command(flatten)]
    format: EndFormat,
}

impl SolveCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let range = self.within.range(ctx, &self.input)?;
        self.input.answer_each(session, &|expression| {
            let set = expression.solve(ctx)?.within(ctx, range.clone())?;
            answer_set(session, &set, show::variable(expression), "no solution", self.format)
        })
    }
}

/// How the ends of a set's intervals are shown.
#[derive(Args, Clone, Copy, Default)]
#[group(skip)]
pub struct EndFormat {
    /// Significant digits of each end, correctly rounded [default: 16]
    #[arg(long, short, value_name = "N")]
    digits: Option<NonZeroUsize>,
    /// Also show each interval's exact form
    #[arg(long)]
    exact: bool,
}

impl EndFormat {
    fn end(self, ctx: &Context, x: &Real) -> sturm::Result<String> {
        let Some(digits) = self.digits else { return show::real(ctx, x) };
        Ok(match show::short_fraction(ctx, x)? {
            Some(integer) if !integer.contains('/') => integer,
            fraction => format!("{}≈{}", fraction.unwrap_or_default(), x.to_decimal(ctx, digits.get())?),
        })
    }
}

/// A set as an answer, or `if_empty`.
pub fn answer_set(
    session: &Session,
    set: &RealSet,
    variable: &str,
    if_empty: &str,
    format: EndFormat,
) -> sturm::Result<Response> {
    let (ctx, set) = (&session.ctx, set.clone());
    if session.json {
        return Ok(json::answer_pieces(set, format.digits.map(Into::into), |()| true.into()));
    }
    if set.as_slice().is_empty() {
        return Ok(Response::text(if_empty.to_owned()));
    }
    let row = |piece| {
        Ok(vec![format!("{variable} in {}", show::interval_with(ctx, piece, &|x| format.end(ctx, x))?)])
    };
    let rows = set.as_slice().iter().map(row).collect::<sturm::Result<Vec<_>>>()?;
    // The exact forms come last, so they need no width of their own.
    let widths = [show::column_widths(&rows), vec![1]].concat();
    Ok(Response::lines(rows.len(), move |ctx, i| {
        let mut cells = rows[i].clone();
        if format.exact && cells[0].contains('≈') {
            cells.push(show::interval_with(ctx, &set.as_slice()[i], &|x| x.to_text(ctx))?);
        }
        Ok(show::row(&cells, &widths))
    }))
}

/// Decide whether an expression is never negative, or show where it is
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm nonnegative 'x^4 - 4x + 3'
  sturm nonnegative 'x^3 - 7x + 7' --in '[0,inf)'")]
pub struct NonnegativeCommand {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    within: Within,
}

impl NonnegativeCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let range = self.within.range(ctx, &self.input)?;
        self.input.answer_each(session, &|expression| {
            let witness =
                expression.solve_relation(ctx, Relation::Less)?.within(ctx, range.clone())?.sample(ctx)?;
            let object = || {
                let real = witness.as_ref().map(|x| json::real(ctx, x)).transpose()?;
                Ok(json!({"nonnegative": witness.is_none(), "witness": real}))
            };
            session.answer(object, || match &witness {
                Some(x) => {
                    Ok(format!("no: negative at {} = {}", show::variable(expression), x.to_text(ctx)?))
                }
                None => Ok("yes".to_owned()),
            })
        })
    }
}

/// Sum the signs of Q at the distinct real roots of P
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm tarski 'x^2 - 2' 'x^3 - 7x + 7'
  sturm tarski 'x - 3/2' 'x^3 - 7x + 7' --in '(0,inf)'")]
pub struct TarskiCommand {
    /// The polynomial whose signs are summed
    #[arg(value_name = "Q", allow_hyphen_values = true)]
    signs_of: String,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    within: Within,
}

impl TarskiCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let (range, q) =
            (self.within.range(ctx, &self.input)?, self.input.companion(ctx, "Q", &self.signs_of)?);
        self.input.answer_each(session, &|expression| {
            let sum = q.beside(expression)?.tarski_query(ctx, &expression.to_poly(ctx)?, range.clone())?;
            session.answer(|| Ok(json!({"query": sum})), || Ok(sum.to_string()))
        })
    }
}
