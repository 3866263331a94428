//! `sturm eval` and `sturm between`.

use std::num::NonZeroUsize;

use clap::Args;
use serde_json::json;
use sturm::{Error, Real, Result};

use crate::at::At;
use crate::failure::Failure;
use crate::input::Input;
use crate::session::Session;
use crate::{json, show};

/// Evaluate an algebraic number exactly
#[derive(Args)]
#[command(mut_arg("text", |arg| arg.value_name("EXPR").help("The number, in quotes: 'sqrt(2) + root(x^5 - x - 1, 1)'")))]
#[command(mut_arg("at", |arg| arg.value_name("[LETTER=]X").help("Evaluate at this number; with several letters, give x=X for each")))]
#[command(after_help = "\
Examples:
  sturm eval 'sqrt(2) + sqrt(3)' --digits 40
  sturm eval 'sqrt(2) + sqrt(3) - sqrt(5 + 2 sqrt(6))'
  sturm eval 'x^3 - x' --at 'root(x^5 - x - 1, 1)'")]
pub struct EvalCommand {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    at: At,
    /// Significant digits, correctly rounded [default: 16]
    #[arg(long, short, value_name = "N")]
    digits: Option<NonZeroUsize>,
}

impl EvalCommand {
    pub fn run(mut self, session: &Session) -> std::result::Result<(), Failure> {
        let ctx = &session.ctx;
        let at = self.at.lone().map(|text| self.input.real(ctx, "--at", text)).transpose()?;
        if at.is_none() {
            self.input.values = self.at.values(ctx, &self.input)?;
        }
        self.input.answer_each(session, &|expression| {
            let value = match &at {
                Some(at) => expression.eval(ctx, at)?,
                None => expression.to_real(ctx)?,
            };
            let decimal = value.to_decimal(ctx, self.digits.map_or(show::DIGITS, Into::into))?;
            let (double, sign) = (value.to_f64(ctx)?, value.sign(ctx)?);
            let floor = || json::rational(ctx, value.floor(ctx)?.into());
            let floor = if session.json { within_limits(session, "the floor", floor)? } else { None };
            let exact = within_limits(session, "the exact form", || {
                let reduced = value.reduced(ctx)?;
                let minimal = session.json.then(|| json::poly(ctx, &reduced.minimal_polynomial(ctx)?));
                Ok((reduced.to_text(ctx)?, minimal.transpose()?))
            })?;
            let (exact, minimal) = exact.unzip();
            let object = || {
                Ok(json!({
                    "exact": exact,
                    "double": double,
                    "value": decimal,
                    "sign": sign,
                    "floor": floor,
                    "minimal_polynomial": minimal,
                }))
            };
            session.answer(object, || {
                Ok(match &exact {
                    Some(integer) if !integer.contains(['/', '(']) && self.digits.is_none() => {
                        integer.clone()
                    }
                    Some(exact) => format!("{exact} ≈ {decimal}"),
                    None => format!("≈ {decimal}"),
                })
            })
        })
    }
}

/// A part of the answer that may pass a limit, or the time-out, where the digits do not. It is then left out, with a warning.
fn within_limits<T>(session: &Session, part: &str, find: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    match find() {
        Err(error @ (Error::Limit(_) | Error::Cancelled)) => {
            session.warn(&format!("{part} is left out: {}", Failure::from(error).message));
            Ok(None)
        }
        found => found.map(Some),
    }
}

/// Find the simplest fraction strictly between two numbers
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm between 3.1415 3.1416
  sturm between 'sqrt(2)' '3^(1/3)'")]
pub struct BetweenCommand {
    /// The lower number
    #[arg(value_name = "A", allow_hyphen_values = true)]
    lo: String,
    /// The upper number
    #[arg(value_name = "B", allow_hyphen_values = true)]
    hi: String,
}

impl BetweenCommand {
    pub fn run(&self, session: &Session) -> std::result::Result<(), Failure> {
        let ctx = &session.ctx;
        let real = |name, text| Real::parse(ctx, text).map_err(|error| Failure::from(error).within(name));
        let (lo, hi) = (real("A", &self.lo)?, real("B", &self.hi)?);
        let (numer, denom) = Real::simplest_between(ctx, Some(&lo), Some(&hi))?.into_raw();
        let fraction = Real::from_ratio(ctx, &numer, &denom)?;
        session.write(session.answer(|| json::real(ctx, &fraction), || fraction.to_text(ctx))?)
    }
}
