//! `sturm count`.

use clap::Args;
use serde_json::json;
use sturm::{Error, Method};

use crate::at::At;
use crate::failure::Failure;
use crate::input::{Input, Within};
use crate::session::Session;

/// Count the real roots
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm count 'x^5 - 3x + 1'
  sturm count '(x - 1)^2 (x + 2)' --in '[0,inf)' --with-multiplicity")]
pub struct CountCommand {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    within: Within,
    #[command(flatten)]
    at: At,
    /// Count each root as often as its multiplicity
    #[arg(long)]
    with_multiplicity: bool,
}

impl CountCommand {
    pub fn run(mut self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        self.input.values = self.at.values(ctx, &self.input)?;
        let range = self.within.range(ctx, &self.input)?;
        self.input.answer_each(session, &|expression| {
            // A polynomial's roots can be counted faster than they are isolated.
            let count = match (expression.to_algebraic_poly(ctx), self.with_multiplicity) {
                (Err(Error::Parse(_)), weighted) => {
                    let roots = expression.roots_by(ctx, range.clone(), Method::Auto)?;
                    roots.iter().map(|(_, times)| if weighted { times } else { 1 }).sum()
                }
                (poly, true) => poly?.count_roots_with_multiplicity(ctx, range.clone())?,
                (poly, false) => poly?.count_roots(ctx, range.clone())?,
            };
            session.answer(|| Ok(json!({"count": count})), || Ok(count.to_string()))
        })
    }
}
