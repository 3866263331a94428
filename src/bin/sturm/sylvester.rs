//! `sturm sylvester` and `sturm conditions`.

use clap::Args;
use serde_json::{Value, json};
use sturm::{Context, LiteralPoly, LiteralSylvesterFunctions};

use crate::failure::Failure;
use crate::input::Input;
use crate::json;
use crate::session::Session;

/// Sylvester's fraction-free functions T, p, lambda, Y, Z and Q; coefficients may hold letters
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm sylvester 'x^3 - 2x - 5'
  sturm sylvester 'x^3 + p*x + q'")]
pub struct SylvesterCommand {
    #[command(flatten)]
    input: Input,
    /// The variable [default: the only letter, or x]
    #[arg(long, value_name = "NAME")]
    var: Option<String>,
}

impl SylvesterCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        self.input.answer_each(session, &|expression| {
            let poly = expression.to_literal(ctx, self.var.as_deref())?;
            let all = poly.sylvester(ctx)?;
            session.answer(|| object(ctx, &all), || lines(ctx, &all))
        })
    }
}

fn texts(ctx: &Context, polys: &[LiteralPoly]) -> sturm::Result<Vec<String>> {
    polys.iter().map(|poly| poly.to_text(ctx)).collect()
}

fn lambda_texts(ctx: &Context, all: &LiteralSylvesterFunctions) -> sturm::Result<Vec<String>> {
    let bracketed =
        |text: String, marks: &[char]| if text.contains(marks) { format!("({text})") } else { text };
    let fraction = |(numer, denom): &(LiteralPoly, LiteralPoly)| {
        Ok(match (numer.to_text(ctx)?, denom.to_text(ctx)?) {
            (numer, one) if one == "1" => numer,
            (numer, denom) => format!("{}/{}", bracketed(numer, &[' ']), bracketed(denom, &[' ', '*'])),
        })
    };
    all.lambda.iter().map(fraction).collect()
}

fn object(ctx: &Context, all: &LiteralSylvesterFunctions) -> sturm::Result<Value> {
    let polys =
        |list: &[LiteralPoly]| list.iter().map(|f| json::literal(ctx, f)).collect::<sturm::Result<Value>>();
    Ok(json!({
        "T": polys(&all.t)?,
        "p": texts(ctx, &all.p)?,
        "lambda": lambda_texts(ctx, all)?,
        "Y": polys(&all.y)?,
        "Z": polys(&all.z)?,
        "Q": polys(&all.q)?,
    }))
}

fn lines(ctx: &Context, all: &LiteralSylvesterFunctions) -> sturm::Result<String> {
    let groups = [
        ("T", texts(ctx, &all.t)?),
        ("p", texts(ctx, &all.p)?),
        ("lambda", lambda_texts(ctx, all)?),
        ("Y", texts(ctx, &all.y)?),
        ("Z", texts(ctx, &all.z)?),
        ("Q", texts(ctx, &all.q)?),
    ];
    let paragraph = |(name, values): &(&str, Vec<String>)| {
        values.iter().zip(1..).map(|(value, k)| format!("{name}{k} = {value}")).collect::<Vec<_>>().join("\n")
    };
    Ok(groups.iter().filter(|group| !group.1.is_empty()).map(paragraph).collect::<Vec<_>>().join("\n\n"))
}

/// The conditions for all roots to be real; with no letters, the number of complex pairs too
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm conditions 'x^3 + p*x + q'
  sturm conditions 'a*t^2 + b*t + c' --var t
  sturm conditions 'x^3 - 2x - 5'")]
pub struct ConditionsCommand {
    #[command(flatten)]
    input: Input,
    /// The variable [default: the only letter, or x]
    #[arg(long, value_name = "NAME")]
    var: Option<String>,
}

impl ConditionsCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        self.input.answer_each(session, &|expression| {
            let poly = expression.to_literal(ctx, self.var.as_deref())?;
            let positive = texts(ctx, &poly.conditions(ctx)?)?;
            let pairs =
                poly.letters().is_empty().then(|| poly.to_poly(ctx)?.count_complex_pairs(ctx)).transpose()?;
            let lead = poly.coeff(ctx, poly.degree().unwrap_or(0))?;
            let nonzero = (!lead.letters().is_empty()).then(|| lead.to_text(ctx)).transpose()?;
            session.answer(
                || {
                    let mut object = json!({"positive": positive});
                    if let Some(lead) = &nonzero {
                        object["nonzero"] = json!(lead);
                    }
                    if let Some(pairs) = pairs {
                        object["complex_pairs"] = json!(pairs);
                        object["all_real"] = json!(pairs == 0);
                    }
                    Ok(object)
                },
                || Ok(sentences(&positive, nonzero.as_deref(), pairs)),
            )
        })
    }
}

fn sentences(positive: &[String], nonzero: Option<&str>, pairs: Option<usize>) -> String {
    let proviso = nonzero.map_or(String::new(), |lead| format!("provided that {lead} is not 0, "));
    if positive.is_empty() {
        return format!("{proviso}the one root is real");
    }
    let mut lines = vec![format!("{proviso}the roots are all real and distinct exactly if")];
    lines.extend(positive.iter().map(|condition| format!("  {condition} > 0")));
    lines.extend(pairs.map(|pairs| match pairs {
        0 => "all roots are real".to_owned(),
        1 => "there is 1 pair of complex roots".to_owned(),
        _ => format!("there are {pairs} pairs of complex roots"),
    }));
    lines.join("\n")
}
