//! `sturm eval` and `sturm between`.

use std::num::NonZeroUsize;

use clap::Args;
use sturm::Real;

use crate::failure::Failure;
use crate::input::Input;
use crate::session::Session;
use crate::{json, show};

/// Evaluate an algebraic number exactly
#[derive(Args)]
#[command(mut_arg("text", |arg| arg.value_name("EXPR").help("The number, in quotes: 'sqrt(2) + root(x^5 - x - 1, 1)'")))]
#[command(after_help = "\
Examples:
  sturm eval 'sqrt(2) + sqrt(3)' --digits 40
  sturm eval 'sqrt(2) + sqrt(3) - sqrt(5 + 2 sqrt(6))'
  sturm eval 'x^3 - x' --at 'root(x^5 - x - 1, 1)'")]
pub struct EvalCommand {
    #[command(flatten)]
    input: Input,
    /// Evaluate an expression in one letter at this number
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    at: Option<String>,
    /// Significant digits, correctly rounded [default: 16]
    #[arg(long, short, value_name = "N")]
    digits: Option<NonZeroUsize>,
}

impl EvalCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let at = self.at.as_deref().map(|text| self.input.real(ctx, "--at", text)).transpose()?;
        self.input.answer_each(session, &|expression| {
            let value = match &at {
                Some(at) => expression.eval(ctx, at)?,
                None => expression.to_real(ctx)?,
            };
            let value = value.reduced(ctx)?;
            let decimal = value.to_decimal(ctx, self.digits.map_or(show::DIGITS, Into::into))?;
            let object = || {
                let mut object = json::real(ctx, &value)?;
                object["value"] = decimal.as_str().into();
                object["sign"] = value.sign(ctx)?.into();
                object["floor"] = json::rational(ctx, value.floor(ctx)?.into())?;
                object["minimal_polynomial"] = json::poly(ctx, &value.minimal_polynomial(ctx)?)?;
                Ok(object)
            };
            session.answer(object, || {
                let exact = value.to_text(ctx)?;
                let is_integer = value.to_rational(ctx)?.is_some_and(|x| x.is_integer());
                Ok(if is_integer && self.digits.is_none() { exact } else { format!("{exact} ≈ {decimal}") })
            })
        })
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
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let real = |name, text| Real::parse(ctx, text).map_err(|error| Failure::from(error).within(name));
        let (lo, hi) = (real("A", &self.lo)?, real("B", &self.hi)?);
        let (numer, denom) = Real::simplest_between(ctx, Some(&lo), Some(&hi))?.into_raw();
        let fraction = Real::from_ratio(ctx, &numer, &denom)?;
        session.write(session.answer(|| json::real(ctx, &fraction), || fraction.to_text(ctx))?)
    }
}
