//! `sturm cf`.

use std::num::NonZeroUsize;

use clap::Args;
use serde_json::json;
use sturm::{BigRational, Context, ContinuedFraction};

use crate::failure::Failure;
use crate::input::{Input, Within};
use crate::session::Session;

/// Expand each real root as a continued fraction
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm cf 'x^3 - 2x - 5' --terms 25
  sturm cf 'x^2 - 2' --in '(0,inf)' --terms 6 --convergents")]
pub struct CfCommand {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    within: Within,
    /// How many partial quotients; a rational root may have fewer
    #[arg(long, value_name = "N", default_value = "20")]
    terms: NonZeroUsize,
    /// Also show the value of the fraction up to each quotient
    #[arg(long)]
    convergents: bool,
}

fn texts(ctx: &Context, numbers: impl IntoIterator<Item = BigRational>) -> sturm::Result<Vec<String>> {
    numbers.into_iter().map(|x| crate::show::fraction(ctx, &x)).collect()
}

/// `[2; 10, 1, ...]`.
fn bracketed(fraction: &ContinuedFraction, quotients: &[String]) -> String {
    let mut rest: Vec<&str> = quotients[1..].iter().map(String::as_str).collect();
    rest.extend((!fraction.is_complete()).then_some("..."));
    format!("[{}{}{}]", quotients[0], if rest.is_empty() { "" } else { "; " }, rest.join(", "))
}

impl CfCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let range = self.within.range(ctx, &self.input)?;
        self.input.answer_each(session, &|expression| {
            let (mut fractions, mut quotients, mut convergents) = (Vec::new(), Vec::new(), Vec::new());
            for (root, _) in expression.to_poly(ctx)?.roots(ctx, range.clone())?.iter() {
                let fraction = root.continued_fraction(ctx, self.terms.get())?;
                quotients.push(texts(ctx, fraction.quotients().iter().cloned().map(Into::into))?);
                if self.convergents {
                    convergents.push(texts(ctx, fraction.convergents(ctx)?)?);
                }
                fractions.push(fraction);
            }
            session.answer(
                || {
                    let complete: Vec<bool> = fractions.iter().map(ContinuedFraction::is_complete).collect();
                    let mut object = json!({"roots": quotients, "complete": complete});
                    if self.convergents {
                        object["convergents"] = json!(convergents);
                    }
                    Ok(object)
                },
                || {
                    let mut lines = Vec::new();
                    for (i, fraction) in fractions.iter().enumerate() {
                        lines.push(bracketed(fraction, &quotients[i]));
                        lines.extend(convergents.get(i).map(|values| format!("  {}", values.join(", "))));
                    }
                    Ok(if lines.is_empty() { "no real roots".to_owned() } else { lines.join("\n") })
                },
            )
        })
    }
}
