//! `sturm variations`.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use serde_json::{Value, json};
use sturm::{Context, Pieces};

use crate::failure::Failure;
use crate::input::{Input, Source};
use crate::session::Session;
use crate::{json, show};

/// The sign variations of the coefficients, as a step function of a positive parameter
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm variations 'x^3 + (a - 1)x^2 + (3 - a)x + 1' --parameter a --at 2
  sturm variations '(x^2 - x + 1)(x + a)' --parameter a --with 0
  sturm variations 'x^3 + (a - 1)x^2 + (3 - a)x + 1' --parameter a --svg -")]
pub struct VariationsCommand {
    #[command(flatten)]
    input: Input,
    /// The letter in the coefficients
    #[arg(long, short, value_name = "NAME", default_value = "a")]
    parameter: String,
    /// A value of the parameter at which to count them; may be repeated
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    at: Vec<String>,
    /// Also show where there are exactly N
    #[arg(long, value_name = "N")]
    with: Option<usize>,
    /// Draw André's diagram into a file, or to standard output in place of the answer
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-", conflicts_with = "file", value_hint = ValueHint::FilePath)]
    svg: Option<PathBuf>,
}

impl VariationsCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let values =
            self.at.iter().map(|text| self.input.real(ctx, "--at", text)).collect::<Result<Vec<_>, _>>()?;
        if let Some(path) = &self.svg
            && let Source::Argument(expression) = self.input.source(session)?
        {
            let svg = expression.to_parametric(ctx, &self.parameter)?.variations_svg(ctx, &values)?;
            if path == "-" {
                return session
                    .write(session.answer(|| Ok(json!({"svg": svg})), || Ok(svg.trim_end().to_owned()))?);
            }
            std::fs::write(path, svg)
                .map_err(|error| Failure::io(format!("cannot write {}", path.display()), &error))?;
        }
        self.input.answer_each(session, &|expression| {
            let poly = expression.to_parametric(ctx, &self.parameter)?;
            let pieces = poly.variations(ctx)?;
            let counts = values
                .iter()
                .map(|value| poly.variations_at(ctx, value))
                .collect::<sturm::Result<Vec<_>>>()?;
            let named =
                [("fewest", pieces.least()), ("most", pieces.greatest()), ("with", self.with.as_ref())];
            let chosen = named
                .into_iter()
                .filter_map(|(name, count)| Some((name, *count?, pieces.with_value(count?))));
            let chosen: Vec<_> = chosen.collect();
            session.answer(
                || object(ctx, &pieces, &counts, &chosen),
                || self.lines(ctx, &pieces, &counts, &chosen),
            )
        })
    }

    fn lines(
        &self,
        ctx: &Context,
        pieces: &Pieces<usize>,
        counts: &[usize],
        chosen: &[Chosen],
    ) -> sturm::Result<String> {
        let name = show::abridged(&self.parameter);
        let mut rows = vec![vec![name.clone(), "variations".to_owned()]];
        for piece in pieces.as_slice() {
            rows.push(vec![show::interval(ctx, piece)?, piece.value.to_string()]);
        }
        let mut lines = vec![show::table(&rows), String::new()];
        for (label, count, pieces) in chosen {
            let places = pieces
                .as_slice()
                .iter()
                .map(|piece| show::interval(ctx, piece))
                .collect::<sturm::Result<Vec<_>>>()?;
            let heading =
                if *label == "with" { format!("exactly {count}") } else { format!("the {label}, {count}") };
            lines.push(match places.is_empty() {
                true => format!("{heading}: for no {name} > 0"),
                false => format!("{heading}: for {name} in {}", places.join(" or ")),
            });
        }
        lines.extend(
            self.at
                .iter()
                .zip(counts)
                .map(|(at, count)| format!("at {name} = {}: {count}", show::abridged(at))),
        );
        Ok(lines.join("\n"))
    }
}

/// A name, a number of variations, and where there are that many.
type Chosen = (&'static str, usize, Pieces<usize>);

fn object(
    ctx: &Context,
    pieces: &Pieces<usize>,
    counts: &[usize],
    chosen: &[Chosen],
) -> sturm::Result<Value> {
    let list = |pieces: &Pieces<usize>| json::pieces(ctx, pieces, |count| json!(count));
    let mut object = json!({"pieces": list(pieces)?, "variations": counts});
    for (name, _, pieces) in chosen {
        object[*name] = list(pieces)?;
    }
    Ok(object)
}
