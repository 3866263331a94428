//! `sturm classify`.

use clap::Args;
use serde_json::json;
use sturm::RootCount;

use crate::failure::Failure;
use crate::input::{Input, Within};
use crate::response::Response;
use crate::session::Session;
use crate::{json, show};

/// Count the distinct real roots for every value of a parameter
#[derive(Args)]
#[command(mut_arg("interval", |arg| arg.help("Count only the roots in this interval, such as '[0,1]' or '(0,inf)'")))]
#[command(after_help = "\
Examples:
  sturm classify 'x^3 - x + a' --parameter a
  sturm classify 'x^3 - x + a' --parameter a --in '(0,inf)'
  sturm classify 'k t^2 + 2t + k' --parameter k --json")]
pub struct ClassifyCommand {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    within: Within,
    /// The letter that is the parameter; the other one is the variable
    #[arg(long, short, value_name = "NAME", default_value = "a")]
    parameter: String,
}

impl ClassifyCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let range = self.within.range(ctx, &self.input)?;
        self.input.answer_each(session, &|expression| {
            let pieces = expression.to_parametric(ctx, &self.parameter)?.classify_in(ctx, range.clone())?;
            let value = |count: &RootCount| match count {
                RootCount::Finite(n) => json!(n),
                RootCount::Infinite => json!("infinite"),
            };
            if session.json {
                return Ok(json::answer_pieces(pieces, None, value));
            }
            let rows = pieces.as_slice().iter().map(|piece| {
                let count = match piece.value {
                    RootCount::Finite(0) => "no real roots".to_owned(),
                    RootCount::Finite(1) => "1 real root".to_owned(),
                    RootCount::Finite(n) => format!("{n} real roots"),
                    RootCount::Infinite => "every number is a root".to_owned(),
                };
                Ok(vec![format!("{} in {}", self.parameter, show::interval(ctx, piece)?), count])
            });
            Ok(Response::text(show::table(&rows.collect::<sturm::Result<Vec<_>>>()?)))
        })
    }
}
