//! What `sturm factor` does by Gergonne's method alone: letters, and factors of one degree.

use serde_json::{Value, json};
use sturm::{LiteralPoly, Result};

use crate::response::Response;
use crate::session::Session;
use crate::{json, show};

pub fn factors_of_degree(session: &Session, poly: &LiteralPoly, degree: usize) -> Result<Response> {
    let ctx = &session.ctx;
    let factors = poly.factors_of_degree(ctx, degree)?;
    let object = |factor| Ok(json!({"coeffs": json::literal(ctx, factor)?}));
    session.answer(
        || Ok(json!({"factors": factors.iter().map(object).collect::<Result<Value>>()?})),
        || {
            let lines = factors.iter().map(|factor| factor.to_text(ctx)).collect::<Result<Vec<_>>>()?;
            Ok(if lines.is_empty() { format!("no factor of degree {degree}") } else { lines.join("\n") })
        },
    )
}

pub fn factor(session: &Session, poly: &LiteralPoly) -> Result<Response> {
    let ctx = &session.ctx;
    let found = poly.factor(ctx)?;
    let (content, factors) = (show::fraction(ctx, found.content())?, found.factors());
    let object = |(factor, multiplicity): &(LiteralPoly, usize)| {
        Ok(json!({"coeffs": json::literal(ctx, factor)?, "multiplicity": multiplicity}))
    };
    session.answer(
        || Ok(json!({"content": content, "factors": factors.iter().map(object).collect::<Result<Value>>()?})),
        || {
            let texts = factors.iter().map(|(factor, times)| Ok((factor.to_text(ctx)?, *times)));
            Ok(crate::factor::product(&content, &texts.collect::<Result<Vec<_>>>()?))
        },
    )
}
