//! `sturm factor`.

use clap::{Args, ValueEnum};
use serde_json::{Value, json};
use sturm::{Context, FactorMethod, Factors};

use crate::failure::{Failure, or_with};
use crate::input::Input;
use crate::session::Session;
use crate::{gergonne, json, show};

/// Factor over the rational numbers
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm factor 'x^12 - 1'
  sturm factor '6x^4 - 5x^3 - 12x^2 + 10x' --method gergonne
  sturm factor 'x^3 + y^3 + z^3 - 3x*y*z' --method gergonne
  sturm factor 'x^6 - 1' --degree 3
  sturm factor 'x^5 - x^4 - 2x^3 + 2x^2 + x - 1' --squarefree")]
pub struct FactorCommand {
    #[command(flatten)]
    input: Input,
    /// How to find the factors; all methods give the same answer
    #[arg(long, value_enum, default_value_t)]
    method: FactorMethodArg,
    /// Stop at the square-free decomposition: one factor for each multiplicity
    #[arg(long, conflicts_with = "method")]
    squarefree: bool,
    /// List every factor of this degree, reducible or not, by Gergonne's method
    #[arg(long, value_name = "D", conflicts_with = "squarefree")]
    degree: Option<usize>,
    /// The variable, where Gergonne's method meets several letters [default: the only letter, or x]
    #[arg(long, value_name = "NAME", conflicts_with = "squarefree")]
    var: Option<String>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum FactorMethodArg {
    /// Modulo a prime, then lifting and recombination
    #[default]
    Auto,
    /// Gergonne's search among the divisors of values, for small polynomials, which may hold letters
    Gergonne,
}

impl FactorCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        self.input.answer_each(session, &|expression| {
            let letters = expression.letters();
            // Without a degree, the choice changes only the order of the factors and of their terms.
            let first = letters.first().copied().filter(|_| self.degree.is_none() && !letters.contains(&"x"));
            let literal = || expression.to_literal(ctx, self.var.as_deref().or(first));
            if let Some(degree) = self.degree {
                return gergonne::factors_of_degree(session, &literal()?, degree);
            }
            let has_others =
                letters.len() > 1 || self.var.as_ref().is_some_and(|var| letters.iter().any(|l| l != var));
            if has_others && (self.var.is_some() || matches!(self.method, FactorMethodArg::Gergonne)) {
                return gergonne::factor(session, &literal()?);
            }
            let poly = expression.to_poly(ctx).map_err(or_with("--var"))?;
            let found = match self.method {
                _ if self.squarefree => poly.squarefree(ctx)?,
                FactorMethodArg::Auto => poly.factor(ctx)?,
                FactorMethodArg::Gergonne => poly.factor_by(ctx, FactorMethod::Gergonne)?,
            };
            session.answer(|| as_json(ctx, &found), || as_product(ctx, &found, show::variable(expression)))
        })
    }
}

fn as_json(ctx: &Context, found: &Factors) -> sturm::Result<Value> {
    let factors = found.factors().iter().map(|(factor, multiplicity)| {
        Ok(json!({"coeffs": json::poly(ctx, factor)?, "multiplicity": multiplicity}))
    });
    let factors = factors.collect::<sturm::Result<Vec<_>>>()?;
    Ok(json!({"content": json::rational(ctx, found.content().clone())?, "factors": factors}))
}

fn as_product(ctx: &Context, found: &Factors, variable: &str) -> sturm::Result<String> {
    let content = show::fraction(ctx, found.content())?;
    let texts = found.factors().iter().map(|(factor, times)| Ok((factor.to_text_in(ctx, variable)?, *times)));
    Ok(product(&content, &texts.collect::<sturm::Result<Vec<_>>>()?))
}

/// A product that parses back.
pub fn product(content: &str, factors: &[(String, usize)]) -> String {
    let mut parts = Vec::new();
    if content != "1" || factors.is_empty() {
        parts.push(content.to_owned());
    }
    let alone = parts.is_empty() && matches!(factors, [(_, 1)]);
    for (text, multiplicity) in factors {
        let base = if alone || !text.contains([' ', '^', '*']) { text.clone() } else { format!("({text})") };
        parts.push(if *multiplicity == 1 { base } else { format!("{base}^{multiplicity}") });
    }
    parts.join(" * ")
}
