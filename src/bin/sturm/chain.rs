//! `sturm chain`.

use std::ops::Bound::Unbounded;

use clap::{Args, ValueEnum};
use serde_json::{Value, json};
use sturm::{ChainKind, Context, Point, Real};

use crate::failure::Failure;
use crate::input::Input;
use crate::session::Session;
use crate::{json, show};

/// Show a Sturm chain, and its signs at points
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm chain 'x^3 - 2x - 5' --kind euclid
  sturm chain 'x^3 - 7x + 7' --at -inf --at 1 --at 3/2 --at inf
  sturm chain 'x^3 - 2x - 5' --cut-short '(0,inf)'
  sturm chain 'x^3 - 2x - 5' --divisor 'x^2 + 1'
  sturm chain '(x - 1)^3 (x^2 - 2)^2' --multiplicities")]
pub struct ChainCommand {
    #[command(flatten)]
    input: Input,
    /// Which functions make up the chain
    #[arg(long, default_value = "sylvester")]
    kind: ChainKindArg,
    /// The second member, in place of the derivative
    #[arg(long, value_name = "Q", allow_hyphen_values = true)]
    second: Option<String>,
    /// A point for signs and variations: a number, -inf or inf; may be repeated
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    at: Vec<String>,
    /// Stop at the first member that has no root in this interval or on its ends
    #[arg(long, value_name = "I", allow_hyphen_values = true, conflicts_with_all = ["kind", "second", "divisor"])]
    cut_short: Option<String>,
    /// A quadratic D >= 0 for the step V[k-1] = V[k]*q - V[k+1]*D; may be repeated, and the last serves again
    #[arg(long, value_name = "D", allow_hyphen_values = true, conflicts_with_all = ["kind", "second"])]
    divisor: Vec<String>,
    /// Also show each real root's multiplicity, as the chain gives it
    #[arg(long)]
    multiplicities: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum ChainKindArg {
    /// Free of fractions: the subresultants, up to sign
    Sylvester,
    /// The negated remainders themselves
    Euclid,
    /// The shortest integer coefficients
    Primitive,
    /// From division by ascending powers
    Ascending,
    /// Sylvester's cofactors Y
    Cofactor,
}

impl From<ChainKindArg> for ChainKind {
    fn from(kind: ChainKindArg) -> Self {
        match kind {
            ChainKindArg::Sylvester => Self::Sylvester,
            ChainKindArg::Euclid => Self::Euclid,
            ChainKindArg::Primitive => Self::Primitive,
            ChainKindArg::Ascending => Self::Ascending,
            ChainKindArg::Cofactor => Self::Cofactor,
        }
    }
}

enum PointArg {
    End(Point<'static>),
    Number(Real),
}

impl PointArg {
    fn parse(ctx: &Context, input: &Input, text: &str) -> Result<Self, Failure> {
        let is_line = |ends: String| matches!(sturm::parse_interval(ctx, &ends), Ok((Unbounded, Unbounded)));
        Ok(if is_line(format!("({text},inf)")) {
            Self::End(Point::NegInfinity)
        } else if is_line(format!("(-inf,{text})")) {
            Self::End(Point::Infinity)
        } else {
            Self::Number(input.real(ctx, "--at", text)?)
        })
    }

    fn point(&self) -> Point<'_> {
        match self {
            Self::End(end) => *end,
            Self::Number(x) => Point::At(x),
        }
    }
}

impl ChainCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let second =
            self.second.as_ref().map(|text| self.input.companion(ctx, "--second", text)).transpose()?;
        let places = self
            .at
            .iter()
            .map(|text| PointArg::parse(ctx, &self.input, text))
            .collect::<Result<Vec<_>, _>>()?;
        let divisors = self.divisor.iter().map(|text| self.input.companion(ctx, "--divisor", text));
        let divisors = divisors.collect::<Result<Vec<_>, _>>()?;
        let scope = self
            .cut_short
            .as_deref()
            .map(|text| self.input.range(ctx, "--cut-short", Some(text)))
            .transpose()?;
        self.input.answer_each(session, &|expression| {
            let poly = expression.to_poly(ctx)?;
            let divisors = divisors.iter().map(|divisor| divisor.beside(expression).cloned());
            let divisors = divisors.collect::<sturm::Result<Vec<_>>>()?;
            let chain = match (&second, &scope) {
                (Some(second), _) => {
                    sturm::Chain::of_pair(ctx, &poly, second.beside(expression)?, self.kind.into())?
                }
                (_, Some(scope)) => sturm::Chain::cut_short(ctx, &poly, scope.clone())?,
                _ if divisors.is_empty() => sturm::Chain::new(ctx, &poly, self.kind.into())?,
                _ => sturm::Chain::with_divisors(ctx, &poly, &divisors)?,
            };
            let count = scope.clone().map(|scope| chain.count_roots(ctx, scope)).transpose()?;
            let mut roots = Vec::new();
            if self.multiplicities {
                for (root, _) in poly.roots(ctx, ..)?.iter() {
                    roots.push((chain.multiplicity(ctx, &root)?, root));
                }
            }
            let (mut signs, mut variations) = (Vec::new(), Vec::new());
            for place in &places {
                signs.push(chain.signs(ctx, place.point())?);
                variations.push(chain.variations(ctx, place.point())?);
            }
            session.answer(
                || {
                    let members = json::polys(ctx, chain.members())?;
                    let mut object = json!({"members": members, "variations": variations, "signs": signs});
                    if let Some(count) = count {
                        object["count"] = json!(count);
                    }
                    if self.multiplicities {
                        object["roots"] =
                            roots.iter().map(|root| root_object(ctx, root)).collect::<sturm::Result<_>>()?;
                    }
                    Ok(object)
                },
                || {
                    let mut lines = Vec::new();
                    for (i, member) in chain.members().iter().enumerate() {
                        lines.push(format!("V{i} = {}", member.to_text_in(ctx, show::variable(expression))?));
                    }
                    if !places.is_empty() {
                        lines.extend([String::new(), self.sign_table(&signs, &variations)]);
                    }
                    if let (Some(scope), Some(count)) = (&scope, count) {
                        lines.push(format!("\nroots in {}: {count}", show::interval(ctx, scope)?));
                    }
                    lines.extend((!roots.is_empty()).then(String::new));
                    for (multiplicity, root) in &roots {
                        lines.push(format!("{} has multiplicity {multiplicity}", show::real(ctx, root)?));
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

fn root_object(ctx: &Context, (multiplicity, root): &(usize, Real)) -> sturm::Result<Value> {
    let mut object = json::real(ctx, root)?;
    object["multiplicity"] = json!(multiplicity);
    Ok(object)
}
