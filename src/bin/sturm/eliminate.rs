//! `sturm resultant`, `sturm discriminant` and `sturm gcd`.

use clap::Args;
use serde_json::json;
use sturm::{Error, MPoly};

use crate::equations::{Equations, Reading};
use crate::failure::Failure;
use crate::input::Input;
use crate::response::Response;
use crate::session::Session;

#[derive(Args)]
#[group(skip)]
struct Pair {
    /// The first polynomial, in quotes
    #[arg(value_name = "F", allow_hyphen_values = true)]
    first: String,
    /// The second
    #[arg(value_name = "G", allow_hyphen_values = true)]
    second: String,
    #[command(flatten)]
    reading: Reading,
}

impl Pair {
    fn polys(&self, session: &Session, variable: Option<&str>) -> Result<Vec<MPoly>, Failure> {
        let mut equations = Equations::new(&self.reading);
        equations.push(&session.ctx, "F".to_owned(), &self.first)?;
        equations.push(&session.ctx, "G".to_owned(), &self.second)?;
        equations.polys(&session.ctx, None, variable)
    }
}

/// The number of the named variable, or of the only one, or of x.
fn chosen(names: &[String], name: Option<&str>) -> sturm::Result<usize> {
    let place =
        names.iter().position(|known| known == name.unwrap_or("x")).or((names.len() <= 1).then_some(0));
    place.ok_or_else(|| Error::Argument("there are several letters and none is x: name the variable".into()))
}

fn result(session: &Session, poly: &MPoly) -> sturm::Result<Response> {
    let text = poly.to_text(&session.ctx)?;
    Ok(if session.json { Response::json(json!({"result": text})) } else { Response::text(text) })
}

/// Eliminate a variable from two polynomials
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm resultant 'x^2 + y^2 - 1' 'x*y - 2' --var y
  sturm resultant 'x = t^2' 'y = t^3' --var t")]
pub struct ResultantCommand {
    #[command(flatten)]
    pair: Pair,
    /// The variable to eliminate [default: the only letter, or x]
    #[arg(long, value_name = "NAME")]
    var: Option<String>,
}

impl ResultantCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let polys = self.pair.polys(session, self.var.as_deref())?;
        let variable = chosen(polys[0].variables(), self.var.as_deref())?;
        let occurs = |poly: &MPoly| poly.degree(variable) > Some(0);
        if !polys.iter().any(occurs) && polys.iter().any(|poly| poly.total_degree() > Some(0)) {
            return Err(Failure::usage(format!(
                "{} is in neither polynomial",
                polys[0].variables()[variable]
            )));
        }
        session.write(result(session, &polys[0].resultant(&session.ctx, &polys[1], variable)?)?)
    }
}

/// Find the discriminant, which is zero where a root is multiple
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm discriminant 'x^3 + p*x + q'
  sturm discriminant 'y^2 - x^3 + 2x - 1' --var y")]
pub struct DiscriminantCommand {
    #[command(flatten)]
    input: Input,
    /// The variable [default: the only letter, or x]
    #[arg(long, value_name = "NAME")]
    var: Option<String>,
}

impl DiscriminantCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        self.input.answer_each(session, &|expression| {
            let poly = expression.to_literal(ctx, self.var.as_deref())?;
            result(session, &poly.as_mpoly().discriminant(ctx, 0)?)
        })
    }
}

/// Find the greatest common divisor of two polynomials in any letters
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm gcd 'x^2 - y^2' 'x^3 - y^3'
  sturm gcd 'x^4 - 1' 'x^6 - 1'")]
pub struct GcdCommand {
    #[command(flatten)]
    pair: Pair,
}

impl GcdCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let polys = self.pair.polys(session, None)?;
        session.write(result(session, &polys[0].gcd(&session.ctx, &polys[1])?)?)
    }
}
