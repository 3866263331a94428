//! `sturm chain`.

use clap::{Args, ValueEnum};
use serde_json::json;
use sturm::{ChainKind, Context, Point, Real};

use crate::input::{self, Input};
use crate::session::{Failure, Session};
use crate::{json, show};

/// Show a Sturm chain, and its signs at points
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm chain 'x^3 - 2x - 5' --kind euclid
  sturm chain 'x^3 - 7x + 7' --at -inf --at 1 --at 3/2 --at inf")]
pub struct Chain {
    #[command(flatten)]
    input: Input,
    /// Which multiples of the remainders to show
    #[arg(long, default_value = "sylvester")]
    kind: Kind,
    /// The second member, in place of the derivative
    #[arg(long, value_name = "Q", allow_hyphen_values = true)]
    second: Option<String>,
    /// A point for signs and variations: a number, -inf or inf; may be repeated
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    at: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// Free of fractions: the subresultants, up to sign
    Sylvester,
    /// The negated remainders themselves
    Euclid,
    /// The shortest integer coefficients
    Primitive,
}

impl From<Kind> for ChainKind {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Sylvester => Self::Sylvester,
            Kind::Euclid => Self::Euclid,
            Kind::Primitive => Self::Primitive,
        }
    }
}

enum Place {
    End(Point<'static>),
    Number(Real),
}

impl Place {
    fn parse(ctx: &Context, text: &str) -> Result<Self, Failure> {
        let name = text.trim().trim_start_matches(['+', '-', '−']).to_lowercase();
        Ok(match ["inf", "infinity", "oo", "∞"].contains(&name.as_str()) {
            true if text.contains(['-', '−']) => Self::End(Point::NegInfinity),
            true => Self::End(Point::Infinity),
            false => Self::Number(input::real(ctx, "--at", text)?),
        })
    }

    fn point(&self) -> Point<'_> {
        match self {
            Self::End(end) => *end,
            Self::Number(x) => Point::At(x),
        }
    }
}

impl Chain {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let second =
            self.second.as_ref().map(|text| self.input.companion(ctx, "--second", text)).transpose()?;
        let places = self.at.iter().map(|text| Place::parse(ctx, text)).collect::<Result<Vec<_>, _>>()?;
        session.answer_each(&self.input, |expression| {
            let poly = expression.to_poly(ctx)?;
            let chain = match &second {
                Some(second) => sturm::Chain::of_pair(ctx, &poly, second, self.kind.into())?,
                None => sturm::Chain::new(ctx, &poly, self.kind.into())?,
            };
            let (mut signs, mut variations) = (Vec::new(), Vec::new());
            for place in &places {
                signs.push(chain.signs(ctx, place.point())?);
                variations.push(chain.variations(ctx, place.point())?);
            }
            session.answer(
                || Ok(json!({"members": json::polys(ctx, chain.members())?, "variations": variations, "signs": signs})),
                || {
                    let mut lines = Vec::new();
                    for (i, member) in chain.members().iter().enumerate() {
                        lines.push(format!("V{i} = {}", member.to_text_in(ctx, show::variable(expression))?));
                    }
                    if !places.is_empty() {
                        lines.extend([String::new(), self.sign_table(&signs, &variations)]);
                    }
                    Ok(lines.join("\n"))
                },
            )
        })
    }

    fn sign_table(&self, signs: &[Vec<i8>], variations: &[usize]) -> String {
        let mut rows = vec![["at", "signs", "variations"].map(String::from).to_vec()];
        for ((at, signs), variations) in self.at.iter().zip(signs).zip(variations) {
            let marks: Vec<_> = signs.iter().map(|&sign| ["-", "0", "+"][(sign + 1) as usize]).collect();
            rows.push(vec![show::abridged(at), marks.join(" "), variations.to_string()]);
        }
        show::table(&rows)
    }
}
