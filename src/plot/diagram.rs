//! André's diagram as SVG (1885, nos. 11, 19, 20 and 24).
//!
//! Each coefficient has an ordinate, with a dot at each positive root of odd multiplicity and a cross at each
//! other one. Dots of the same rank on neighbouring ordinates are joined, a missing dot lying on the line at
//! infinity: in full for an initial permanence, dotted for an initial variation.

use std::ops::Bound;

use crate::context::Context;
use crate::decide::breakpoints;
use crate::error::Result;
use crate::mpoly::ParametricPoly;
use crate::real::Real;

const LEFT: f64 = 96.0;
const TOP: f64 = 48.0;
const COLUMN: f64 = 72.0;
/// The least width and height of the frame.
const FRAME: (f64, f64) = (432.0, 360.0);
/// The least distance between two labelled heights.
const ROW: f64 = 16.0;
/// The room between the highest root and the line at infinity.
const HEADROOM: f64 = 44.0;

const INK: &str = "#1c2430";
const FAINT: &str = "#d5dae1";
const MUTED: &str = "#5b6675";
const FULL: &str = r##"stroke="#1f5fa8" stroke-width="2""##;
const DOTTED: &str =
    r##"stroke="#c2410c" stroke-width="2.6" stroke-dasharray="0.1 6" stroke-linecap="round""##;
const CHOSEN: &str = "#15803d";

#[derive(Default)]
struct Canvas(String);

impl Canvas {
    fn line(&mut self, (x1, y1): (f64, f64), (x2, y2): (f64, f64), style: &str) {
        self.0 += &format!("<line x1=\"{x1:.1}\" y1=\"{y1:.1}\" x2=\"{x2:.1}\" y2=\"{y2:.1}\" {style}/>\n");
    }

    fn rule(&mut self, from: (f64, f64), to: (f64, f64), colour: &str) {
        self.line(from, to, &format!("stroke=\"{colour}\""));
    }

    fn dot(&mut self, (x, y): (f64, f64)) {
        self.0 += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"4.5\" fill=\"{INK}\"/>\n");
    }

    fn cross(&mut self, (x, y): (f64, f64)) {
        let path = format!("M{:.1} {:.1}l10 10m0 -10l-10 10", x - 5.0, y - 5.0);
        self.0 += &format!("<path d=\"{path}\" stroke=\"{INK}\" stroke-width=\"2\"/>\n");
    }

    /// Text that is centred on the height `y`.
    fn text(&mut self, (x, y): (f64, f64), anchor: &str, colour: &str, text: &str) {
        let place = format!("x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\"", y + 4.5);
        self.0 += &format!("<text {place} fill=\"{colour}\">{text}</text>\n");
    }
}

/// The positive values of the parameter that the diagram shows, ascending, and where.
struct Scale {
    values: Vec<Real>,
    heights: Vec<f64>,
    bottom: f64,
    proportional: bool,
}

impl Scale {
    /// Only the order of the heights matters, so values that would crowd each other are spaced evenly.
    fn new(ctx: &Context, values: Vec<Real>) -> Result<Self> {
        let span = (FRAME.1 - HEADROOM).max(1.5 * ROW * values.len() as f64);
        let mut doubles = vec![0.0];
        values.iter().try_for_each(|value| value.to_f64(ctx).map(|double| doubles.push(double)))?;
        let greatest = doubles[values.len()];
        let proportional = doubles.windows(2).all(|pair| (pair[1] - pair[0]) / greatest * span >= ROW);
        let share =
            |i: usize| if proportional { doubles[i] / greatest } else { i as f64 / values.len() as f64 };
        let bottom = TOP + HEADROOM + span;
        let heights = (1..=values.len()).map(|i| bottom - span * share(i)).collect();
        Ok(Self { values, heights, bottom, proportional })
    }

    fn height(&self, ctx: &Context, value: &Real) -> Result<f64> {
        let below = rank(ctx, &self.values, value)?;
        Ok(if value.sign(ctx)? > 0 { self.heights[below] } else { self.bottom })
    }
}

/// How many of some ascending numbers are less than `x`.
fn rank(ctx: &Context, ascending: &[Real], x: &Real) -> Result<usize> {
    let (mut lo, mut hi) = (0, ascending.len());
    while lo < hi {
        let middle = lo.midpoint(hi);
        if ascending[middle].compare(ctx, x)?.is_lt() { lo = middle + 1 } else { hi = middle }
    }
    Ok(lo)
}

fn label(ctx: &Context, value: &Real) -> Result<String> {
    match value.to_rational(ctx)? {
        Some(x) if x.numer().bits() + x.denom().bits() <= 20 => Ok(x.to_string()),
        _ => Ok(format!("≈{}", value.to_decimal(ctx, 4)?)),
    }
}

impl ParametricPoly {
    /// André's diagram of the variations as an SVG document, with their number beside it. Each positive value
    /// in `chosen` is drawn as a horizontal. The variations at a height are the initial ones, plus one for each
    /// gap between ordinates in which its horizontal cuts an odd number of full lines, less one for each with an
    /// odd number of dotted ones.
    pub fn variations_svg(&self, ctx: &Context, chosen: &[Real]) -> Result<String> {
        ctx.call(|| {
            let (powers, coeffs) = self.terms()?;
            let roots = breakpoints(ctx, &coeffs, Some(&Real::from(0)))?;
            let elements =
                coeffs.len() + chosen.len() + roots.iter().map(|r| r.vanishing.len()).sum::<usize>();
            ctx.reserve("the diagram", 1024.0 * elements as f64)?;
            let mut values: Vec<Real> = roots.iter().map(|root| root.at.clone()).collect();
            let mut horizontals = Vec::new();
            for value in chosen {
                if value.sign(ctx)? > 0 {
                    let place = rank(ctx, &values, value)?;
                    if values
                        .get(place)
                        .map_or(Ok(true), |next| next.compare(ctx, value).map(|o| o.is_ne()))?
                    {
                        values.insert(place, value.clone());
                    }
                    horizontals.push(value);
                }
            }
            let scale = Scale::new(ctx, values)?;
            let width = FRAME.0.max(COLUMN * (coeffs.len() - 1) as f64);
            let xs: Vec<f64> = (0..coeffs.len())
                .map(|i| LEFT + width * i as f64 / (coeffs.len() - 1).max(1) as f64)
                .collect();
            let initial: Vec<bool> = coeffs
                .iter()
                .map(|c| c.numer().coeff(c.numer().valuation()).sign() == num_bigint::Sign::Plus)
                .collect();

            let mut canvas = Canvas::default();
            draw_frame(ctx, &mut canvas, &scale, width)?;
            for ((&x, power), &positive) in xs.iter().zip(powers).zip(&initial) {
                canvas.rule((x, TOP), (x, scale.bottom), MUTED);
                canvas.text((x, scale.bottom + 20.0), "middle", INK, &power_label(power));
                canvas.text((x, scale.bottom + 40.0), "middle", INK, if positive { "+" } else { "−" });
            }
            let (mut dots, mut crosses) = (vec![Vec::new(); xs.len()], Vec::new());
            for root in &roots {
                let y = scale.height(ctx, &root.at)?;
                for &(i, multiplicity) in &root.vanishing {
                    if multiplicity % 2 == 1 { dots[i].push(y) } else { crosses.push((xs[i], y)) }
                }
            }
            draw_network(&mut canvas, &xs, &dots, &initial);
            crosses.into_iter().for_each(|at| canvas.cross(at));
            for value in horizontals {
                let y = scale.height(ctx, value)?;
                canvas.line(
                    (LEFT - 8.0, y),
                    (LEFT + width + 8.0, y),
                    &format!("stroke=\"{CHOSEN}\" stroke-width=\"1.5\""),
                );
                canvas.text(
                    (LEFT + width + 14.0, y),
                    "start",
                    CHOSEN,
                    &self.variations_at(ctx, value)?.to_string(),
                );
            }
            self.draw_counts(ctx, &mut canvas, &scale, LEFT + width + 56.0)?;
            draw_key(&mut canvas, &scale);
            Ok(document(&canvas, LEFT + width + 124.0, scale.bottom + 116.0))
        })
    }

    /// A bracket for each piece, with a dot on each end that belongs to it.
    fn draw_counts(&self, ctx: &Context, canvas: &mut Canvas, scale: &Scale, x: f64) -> Result<()> {
        canvas.text((x + 10.0, TOP - 22.0), "middle", MUTED, "variations");
        for piece in self.variations(ctx)?.as_slice() {
            let end = |bound: &Bound<Real>, inward: f64| match bound {
                Bound::Included(value) => Ok((scale.height(ctx, value)?, true)),
                Bound::Excluded(value) => Ok((scale.height(ctx, value)? + inward, false)),
                Bound::Unbounded => Ok((TOP, false)),
            };
            let ((lo, lo_closed), (hi, hi_closed)) = (end(&piece.lo, -6.0)?, end(&piece.hi, 6.0)?);
            canvas.rule((x, lo), (x, hi), INK);
            for (y, _) in [(lo, lo_closed), (hi, hi_closed)].into_iter().filter(|end| end.1) {
                canvas.0 += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"2.5\" fill=\"{INK}\"/>\n");
            }
            // A single point's number stands on the other side, clear of its neighbours'.
            let (offset, anchor) = if lo == hi { (-8.0, "end") } else { (10.0, "start") };
            canvas.text((x + offset, lo.midpoint(hi)), anchor, INK, &piece.value.to_string());
        }
        Ok(())
    }
}

fn power_label(power: usize) -> String {
    match power {
        0 => "1".to_owned(),
        1 => "x".to_owned(),
        _ => format!("x<tspan dy=\"-5\" font-size=\"10\">{power}</tspan>"),
    }
}

fn draw_frame(ctx: &Context, canvas: &mut Canvas, scale: &Scale, width: f64) -> Result<()> {
    canvas.text((LEFT - 14.0, TOP - 22.0), "end", MUTED, "α");
    canvas.text((LEFT - 14.0, scale.bottom + 40.0), "end", MUTED, "initial sign");
    let mut row = |y: f64, colour: &str, text: &str| {
        canvas.rule((LEFT, y), (LEFT + width, y), colour);
        canvas.text((LEFT - 14.0, y), "end", INK, text);
    };
    row(TOP, FAINT, "∞");
    row(scale.bottom, INK, "0");
    scale
        .values
        .iter()
        .zip(&scale.heights)
        .try_for_each(|(value, &y)| label(ctx, value).map(|text| row(y, FAINT, &text)))
}

/// `dots` holds the finite heights on each ordinate, from the bottom.
fn draw_network(canvas: &mut Canvas, xs: &[f64], dots: &[Vec<f64>], initial: &[bool]) {
    let ranks = dots.iter().map(Vec::len).max().unwrap_or(0).max(1);
    let point = |i: usize, rank: usize| (xs[i], dots[i].get(rank).copied().unwrap_or(TOP));
    for i in 1..xs.len() {
        // The ranks that neither ordinate reaches all lie along the line at infinity.
        for rank in 0..ranks.min(dots[i - 1].len().max(dots[i].len()) + 1) {
            canvas.line(
                point(i - 1, rank),
                point(i, rank),
                if initial[i - 1] == initial[i] { FULL } else { DOTTED },
            );
        }
    }
    for (i, own) in dots.iter().enumerate() {
        (0..ranks.min(own.len() + 1)).for_each(|rank| canvas.dot(point(i, rank)));
    }
}

fn draw_key(canvas: &mut Canvas, scale: &Scale) {
    let y = scale.bottom + 72.0;
    for (x, style, text) in [(LEFT, FULL, "initial permanence"), (LEFT + 190.0, DOTTED, "initial variation")]
    {
        canvas.line((x, y), (x + 30.0, y), style);
        canvas.text((x + 38.0, y), "start", MUTED, text);
    }
    canvas.dot((LEFT + 15.0, y + 22.0));
    canvas.text((LEFT + 38.0, y + 22.0), "start", MUTED, "change of sign");
    canvas.cross((LEFT + 205.0, y + 22.0));
    canvas.text((LEFT + 228.0, y + 22.0), "start", MUTED, "root of even multiplicity");
    if !scale.proportional {
        canvas.text((LEFT, TOP - 22.0), "start", MUTED, "(in order, not to scale)");
    }
}

fn document(canvas: &Canvas, width: f64, height: f64) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
         viewBox=\"0 0 {width:.0} {height:.0}\" font-family=\"sans-serif\" font-size=\"13\">\n\
         <title>André's diagram of the sign variations</title>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>\n",
        canvas.0
    )
}
