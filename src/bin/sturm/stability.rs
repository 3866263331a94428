//! `sturm stability` and `sturm rectangle`.

use clap::Args;
use serde_json::json;
use sturm::{AxisCounts, CircleCounts};

use crate::failure::{Failure, or_with};
use crate::input::Input;
use crate::session::Session;
use crate::signs::{EndFormat, answer_set};

/// Count the complex roots by half-plane and unit circle, or find the stable values of a parameter
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm stability 's^4 + s^3 + 2s^2 + 2s + 3'
  sturm stability 's*(s + 1)*(s + 2) + k' --parameter k
  sturm stability 'z^2 - z + k' --parameter k --schur")]
pub struct StabilityCommand {
    #[command(flatten)]
    input: Input,
    /// Find the values of this letter for which it is Hurwitz stable: every root has a negative real part
    #[arg(long, short, value_name = "NAME")]
    parameter: Option<String>,
    /// Find those for which it is Schur stable instead: every root is inside the unit circle
    #[arg(long, requires = "parameter")]
    schur: bool,
}

impl StabilityCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        self.input.answer_each(session, &|expression| {
            if let Some(parameter) = &self.parameter {
                let poly = expression.to_parametric(ctx, parameter)?;
                let (set, kind) = if self.schur {
                    (poly.schur_set(ctx)?, "Schur")
                } else {
                    (poly.hurwitz_set(ctx)?, "Hurwitz")
                };
                return answer_set(
                    session,
                    &set,
                    &format!("{kind} stable for {parameter}"),
                    &format!("never {kind} stable"),
                    EndFormat::default(),
                );
            }
            let poly = expression.to_algebraic_poly(ctx).map_err(or_with("--parameter"))?;
            let AxisCounts { left, axis, right, .. } = poly.count_by_axis(ctx)?;
            let CircleCounts { inside, circle, outside, .. } = poly.count_by_unit_circle(ctx)?;
            let object = json!({
                "left": left, "axis": axis, "right": right,
                "inside": inside, "circle": circle, "outside": outside,
            });
            let [hurwitz, schur] = [axis + right, circle + outside].map(|n| if n == 0 { "" } else { "not " });
            let text = format!(
                "imaginary axis: {left} left, {axis} on, {right} right ({hurwitz}Hurwitz stable)\n\
                 unit circle:    {inside} inside, {circle} on, {outside} outside ({schur}Schur stable)"
            );
            session.answer(|| Ok(object), || Ok(text))
        })
    }
}

/// Count the complex roots in a rectangle, with multiplicity
#[derive(Args)]
#[command(after_help = "\
Examples:
  sturm rectangle 'z^5 - z - 1' --re '[0,2]' --im '(0,sqrt(2)]'
  sturm rectangle 's^3 + 4s^2 + 6s + 4' --re '(-inf,-1)'")]
pub struct RectangleCommand {
    #[command(flatten)]
    input: Input,
    /// The interval of the real part [default: all]
    #[arg(long, value_name = "I", allow_hyphen_values = true)]
    re: Option<String>,
    /// The interval of the imaginary part [default: all]
    #[arg(long, value_name = "I", allow_hyphen_values = true)]
    im: Option<String>,
}

impl RectangleCommand {
    pub fn run(&self, session: &Session) -> Result<(), Failure> {
        let ctx = &session.ctx;
        let re = self.input.range(ctx, "--re", self.re.as_deref())?;
        let im = self.input.range(ctx, "--im", self.im.as_deref())?;
        self.input.answer_each(session, &|expression| {
            let count = expression.to_poly(ctx)?.count_in_rectangle(ctx, re.clone(), im.clone())?;
            session.answer(|| Ok(json!({"count": count})), || Ok(count.to_string()))
        })
    }
}
