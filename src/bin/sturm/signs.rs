//! `sturm solve`, `sturm nonnegative` and `sturm tarski`.

use clap::Args;
use serde_json::json;
use sturm::{Context, RealSet};

use crate::answer::Answer;
use crate::input::{Input, Within};
use crate::session::{Failure, Session};
use crate::{json, show};

/// Solve polynomial inequalities in one variable
#[derive(Args)]
#[command(mut_arg("text", |arg| arg.value_name("CONDITION").help("Comparisons joined by and, or and not, in quotes")))]
#[command(after_help = "\
Examples:
  sturm solve 'x^2 > 2 and x^3 - 4x <= 0'
  sturm solve 'not (x^2 < sqrt(3) x or x = 2)' --in '[0,5]'")]
pub struct Solve {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    within: Within,
}

impl Solve {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let range = self.within.range(ctx, &self.input)?;
        session.answer_each(&self.input, |expression| {
            let set = expression.solve(ctx)?.within(ctx, range.clone())?;
            answer_set(session, &set, show::variable(expression), "no solution")
        })
    }
}

/// A set as an answer, or `if_empty`.
pub fn answer_set(session: &Session, set: &RealSet, variable: &str, if_empty: &str) -> sturm::Result<Answer> {
    Ok(match (session.json, set.as_slice()) {
        (true, _) => json::answer_pieces(set.clone(), |()| true.into()),
        (false, []) => Answer::text(if_empty.to_owned()),
        (false, _) => Answer::text(lines(&session.ctx, set, variable)?),
    })
}

fn lines(ctx: &Context, set: &RealSet, variable: &str) -> sturm::Result<String> {
    let each =
        set.as_slice().iter().map(|piece| Ok(format!("{variable} in {}", show::interval(ctx, piece)?)));
    Ok(each.collect::<sturm::Result<Vec<_>>>()?.join("\n"))
}

/// Decide whether a polynomial is never negative, or show where it is
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm nonnegative 'x^4 - 4x + 3'
  sturm nonnegative 'x^3 - 7x + 7' --in '[0,inf)'")]
pub struct Nonnegative {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    within: Within,
}

impl Nonnegative {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let range = self.within.range(ctx, &self.input)?;
        session.answer_each(&self.input, |expression| {
            let witness = expression.to_algebraic_poly(ctx)?.find_negative(ctx, range.clone())?;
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
pub struct Tarski {
    /// The polynomial whose signs are summed
    #[arg(value_name = "Q", allow_hyphen_values = true)]
    signs_of: String,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    within: Within,
}

impl Tarski {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let (range, q) =
            (self.within.range(ctx, &self.input)?, self.input.companion(ctx, "Q", &self.signs_of)?);
        session.answer_each(&self.input, |expression| {
            let sum = q.beside(expression)?.tarski_query(ctx, &expression.to_poly(ctx)?, range.clone())?;
            session.answer(|| Ok(json!({"query": sum})), || Ok(sum.to_string()))
        })
    }
}
