//! The answer of `sturm roots --complex`.

use serde_json::{Value, json};
use sturm::{ComplexRoots, Context, Expression, Result};

use crate::response::Response;
use crate::{json, show};

/// Exact parts cost little up to this many roots, so short fractions among them are looked for.
const FEW_ROOTS: usize = 16;

/// What is shown of each root.
#[derive(Clone, Copy)]
pub struct Format {
    pub json: bool,
    pub digits: Option<usize>,
    pub exact: bool,
}

pub fn roots(ctx: &Context, expression: &Expression) -> Result<ComplexRoots> {
    let (re, im) = expression.to_complex_parts(ctx)?;
    ComplexRoots::of_parts(ctx, &re, &im)
}

/// What to add to "no real roots", if `--complex` would show any.
pub fn hint(ctx: &Context, expression: &Expression) -> &'static str {
    match expression.to_poly(ctx).map(|poly| poly.degree()) {
        Ok(Some(1..)) => " (--complex shows the others)",
        _ => "",
    }
}

impl Format {
    pub fn answer(self, ctx: &Context, expression: &Expression, roots: ComplexRoots) -> Result<Response> {
        if self.json {
            return Ok(Response::array("roots", roots.len(), move |ctx, i| self.object(ctx, &roots, i)));
        }
        if roots.is_empty() {
            return Ok(Response::text("no roots".to_owned()));
        }
        let letters = expression.letters();
        let variable = letters.iter().find(|name| !["i", "I", "j", "im"].contains(name)).or(letters.first());
        let variable = variable.copied().unwrap_or("x");
        let mut rows = Vec::new();
        for i in 0..roots.len() {
            let times = Some(roots.multiplicity(i)?).filter(|&k| k > 1).map(|k| format!("multiplicity {k}"));
            let value = self.value(ctx, &roots, i, if variable == "i" { "j" } else { "i" })?;
            rows.push(vec![format!("{variable} {value}"), times.unwrap_or_default()]);
        }
        // The exact forms come last, so they need no width of their own.
        let widths = [show::column_widths(&rows), vec![1]].concat();
        Ok(Response::lines(rows.len(), move |ctx, i| {
            let mut cells = rows[i].clone();
            if self.exact && cells[0].contains('≈') {
                cells.push(format!(
                    "re = {}, im = {}",
                    roots.re(ctx, i)?.to_text(ctx)?,
                    roots.im(ctx, i)?.to_text(ctx)?
                ));
            }
            Ok(show::row(&cells, &widths))
        }))
    }

    /// `= 1/2 - 3i`, or `≈ 0.5000 + 0.8660i`.
    fn value(self, ctx: &Context, roots: &ComplexRoots, i: usize, unit: &str) -> Result<String> {
        let (re, im) = roots.to_f64(i)?;
        let shown = roots.to_decimal(ctx, i, self.digits.unwrap_or(show::DIGITS))?;
        let is_plain = |x: f64, text: &str| {
            let is_whole = |y: f64| (y - y.round()).abs() < 1e-15 * y.abs();
            text == "0" || x.abs() < 1e9 && (1..=1000).any(|denom| is_whole(x * f64::from(denom)))
        };
        if self.digits.is_none()
            && (roots.len() <= FEW_ROOTS || shown.1 == "0")
            && is_plain(re, &shown.0)
            && is_plain(im, &shown.1)
            && let Some(re) = show::short_fraction(ctx, &roots.re(ctx, i)?)?
            && let Some(im) = show::short_fraction(ctx, &roots.im(ctx, i)?)?
        {
            return Ok(format!("= {}", sum(&re, &im, unit)));
        }
        Ok(format!("≈ {}", sum(&shown.0, &shown.1, unit)))
    }

    fn object(self, ctx: &Context, roots: &ComplexRoots, i: usize) -> Result<Value> {
        let (re, im) = roots.to_f64(i)?;
        let mut object = json!({"re": re, "im": im, "multiplicity": roots.multiplicity(i)?});
        if let Some(digits) = self.digits {
            let (re, im) = roots.to_decimal(ctx, i, digits)?;
            (object["re_value"], object["im_value"]) = (re.into(), im.into());
        }
        if self.exact {
            object["re_exact"] = roots.re(ctx, i)?.to_text(ctx)?.into();
            object["im_exact"] = roots.im(ctx, i)?.to_text(ctx)?.into();
        }
        for (part, (lo, hi)) in ["re", "im"].into_iter().zip(roots.isolating_box(i)?) {
            object[format!("{part}_lo")] = json::rational(ctx, lo)?;
            object[format!("{part}_hi")] = json::rational(ctx, hi)?;
        }
        Ok(object)
    }
}

/// A complex number as text that parses back, without a part that is 0.
fn sum(re: &str, im: &str, unit: &str) -> String {
    let (sign, size) = im.strip_prefix('-').map_or(("+", im), |size| ("-", size));
    let (numer, denom) = size.split_at(size.find('/').unwrap_or(size.len()));
    let term = format!("{}{unit}{denom}", if numer == "1" { "" } else { numer });
    match (re, im) {
        (_, "0") => re.to_owned(),
        ("0", _) => format!("{}{term}", sign.trim_start_matches('+')),
        _ => format!("{re} {sign} {term}"),
    }
}
