//! The `--at` option that puts numbers in place of letters.

use std::borrow::Cow;

use clap::Args;
use sturm::{Context, Expression};

use crate::failure::Failure;
use crate::input::Input;
use crate::show;

/// Letters, each with its number.
pub type Values = Vec<(String, Expression)>;

#[derive(Args)]
#[group(skip)]
pub struct At {
    /// Put a number in place of a letter, as in x=sqrt(2); give it once for each letter
    #[arg(long, value_name = "LETTER=X", allow_hyphen_values = true)]
    at: Vec<String>,
}

impl At {
    /// The one number that was given with no letter.
    pub fn lone(&self) -> Option<&str> {
        self.at.first().filter(|text| self.at.len() == 1 && !text.contains('=')).map(String::as_str)
    }

    /// The numbers are read as those of `input` are.
    pub fn values(&self, ctx: &Context, input: &Input) -> Result<Values, Failure> {
        let mut values = Values::new();
        for text in &self.at {
            let Some((letter, number)) = text.split_once('=').map(|(letter, number)| (letter.trim(), number))
            else {
                return Err(Failure::usage(format!(
                    "--at needs a letter, as in --at x={}",
                    show::abridged(text)
                )));
            };
            let place = format!("--at {}", show::abridged(letter));
            if values.iter().any(|(known, _)| known == letter) {
                return Err(Failure::usage(format!("{place} is given twice")));
            }
            let checked = Expression::parse(ctx, number, input.number_options())
                .and_then(|number| number.to_real(ctx).map(|_| number));
            values.push((letter.to_owned(), checked.map_err(|error| Failure::from(error).within(&place))?));
        }
        Ok(values)
    }
}

/// The expression with the numbers put in.
pub fn substituted<'a>(
    ctx: &Context,
    expression: &'a Expression,
    values: &Values,
) -> sturm::Result<Cow<'a, Expression>> {
    values.iter().try_fold(Cow::Borrowed(expression), |read, (letter, number)| {
        read.substitute(ctx, letter, number).map(Cow::Owned)
    })
}
