//! `sturm index`.

use clap::{Args, ValueHint};
use serde_json::json;

use crate::failure::Failure;
use crate::input::{Input, Within};
use crate::session::Session;

/// The Cauchy index of Q/P: jumps from -inf to +inf, less the opposite ones
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm index 'x^2 - 2' 'x^3 - 7x + 7'
  sturm index 1 '(x - 1)(x - 2)' --in '(0,3/2)'")]
pub struct IndexCommand {
    /// The numerator
    #[arg(value_name = "Q", allow_hyphen_values = true, value_hint = ValueHint::Other)]
    numerator: String,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    within: Within,
}

impl IndexCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let numerator = self.input.companion(ctx, "the numerator", &self.numerator)?;
        let range = self.within.range(ctx, &self.input)?;
        self.input.answer_each(session, &|expression| {
            let index =
                numerator.beside(expression)?.cauchy_index(ctx, &expression.to_poly(ctx)?, range.clone())?;
            session.answer(|| Ok(json!({"index": index})), || Ok(index.to_string()))
        })
    }
}
