//! `sturm bounds` and `sturm lower`.

use clap::Args;
use serde_json::json;
use sturm::{BoundRule, Real};

use crate::failure::Failure;
use crate::input::{Input, Within};
use crate::session::Session;
use crate::{json, show};

/// Bounds from signs alone: on the real roots, and on how many there are
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm bounds 'x^5 - 10x^4 - 32x^3 + 7x^2 - 500x - 120'
  sturm bounds 'x^5 - 3x^3 + x^2 - 8x - 10' --in '(1,2)'")]
pub struct BoundsCommand {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    within: Within,
}

impl BoundsCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let range = self.within.range(ctx, &self.input)?;
        self.input.answer_each(session, &|expression| {
            let poly = expression.to_poly(ctx)?;
            let limits = |rule| -> sturm::Result<[String; 2]> {
                let [lower, upper] =
                    [poly.lower_bound(ctx, rule)?, poly.upper_bound(ctx, rule)?].map(Real::from);
                Ok([lower.to_text(ctx)?, upper.to_text(ctx)?])
            };
            let (laguerre, newton) = (limits(BoundRule::Laguerre)?, limits(BoundRule::Newton)?);
            let descartes = poly.descartes_count_bound()?;
            let inside = match self.within.text() {
                Some(_) => Some((
                    poly.budan_fourier_count_bound(ctx, range.clone())?,
                    poly.laguerre_count_bound(ctx, range.clone())?,
                )),
                None => None,
            };
            session.answer(
                || {
                    let mut at_most = json!({"descartes": descartes});
                    if let Some((budan_fourier, laguerre)) = inside {
                        at_most["budan_fourier"] = json!(budan_fourier);
                        at_most["laguerre"] = json!(laguerre);
                    }
                    let side = |i: usize| json!({"laguerre": laguerre[i], "newton": newton[i]});
                    Ok(json!({"upper": side(1), "lower": side(0), "at_most": at_most}))
                },
                || {
                    let between =
                        |[lower, upper]: &[String; 2]| format!("every real root is in ({lower}, {upper})");
                    let at_most = |count: usize, place: &str| format!("roots in {place}: at most {count}");
                    let mut rows = vec![
                        ("Laguerre", between(&laguerre)),
                        ("Newton", between(&newton)),
                        ("Descartes", at_most(descartes, "(0, inf)")),
                    ];
                    if let Some((budan_fourier, laguerre)) = inside {
                        let place = show::interval(ctx, &range)?;
                        rows.extend([
                            ("Budan-Fourier", at_most(budan_fourier, &place)),
                            ("Laguerre", at_most(laguerre, &place)),
                        ]);
                    }
                    Ok(show::table(
                        &rows
                            .into_iter()
                            .map(|(name, claim)| vec![name.to_owned(), claim])
                            .collect::<Vec<_>>(),
                    ))
                },
            )
        })
    }
}

/// Lower Descartes' bound on the positive roots by André's multipliers x^h + a
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm lower 'x^6 - x^5 + 2x^4 - 5x^3 + 15x^2 - 50x + 300'")]
pub struct LowerCommand {
    #[command(flatten)]
    input: Input,
}

impl LowerCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        self.input.answer_each(session, &|expression| {
            let lowering = expression.to_poly(ctx)?.lower_descartes(ctx)?;
            let (descartes, bound) = (lowering.descartes, lowering.bound);
            session.answer(
                || Ok(json!({"descartes": descartes, "bound": bound, "multipliers": json::polys(ctx, &lowering.multipliers)?})),
                || {
                    let mut product = String::new();
                    for multiplier in &lowering.multipliers {
                        product += &format!("({})", multiplier.to_text_in(ctx, show::variable(expression))?);
                    }
                    let lowered = match product.is_empty() {
                        true => "no multiplier lowers it".to_owned(),
                        false => format!("lowered to {bound} by the multipliers {product}"),
                    };
                    Ok(format!("Descartes' bound on the positive roots is {descartes}\n{lowered}"))
                },
            )
        })
    }
}
