//! A polynomial's curve and roots as an SVG picture. Only the roots and their labels are exact.

mod axes;
mod contour;
mod curves;
mod diagram;
mod plane;
mod sample;

use std::ops::RangeBounds;

use self::axes::{Heights, Viewport};
use self::sample::{LogValue, Sampler};
use crate::context::Context;
use crate::error::Result;
use crate::real::{AlgebraicPoly, Interval, Real};
use crate::sort::sort_by;

const WIDTH: f64 = 800.0;
const HEIGHT: f64 = 480.0;
/// The edges of the plotting area.
const LEFT: f64 = 76.0;
const RIGHT: f64 = 776.0;
const TOP: f64 = 68.0;
const BOTTOM: f64 = 440.0;

const EVEN_SAMPLES: u32 = 700;
/// Samples between two neighbouring roots, so that no hump is missed.
const HUMP_SAMPLES: u32 = 8;
const MOST_HUMPS: usize = 200;
/// With more roots than this, only their tooltips give their values.
const MOST_LABELS: usize = 24;
const CHARACTER_WIDTH: f64 = 7.2;
const ROOT_COLOUR: &str = "#c2410c";

struct RootMarker {
    /// From 0 at the left of the window to 1 at the right.
    place: f64,
    value: Real,
    multiplicity: usize,
}

impl AlgebraicPoly {
    /// An SVG document that shows the curve, with its roots in a range marked. Where the range has no end, the
    /// picture ends a little past the last root. The title is shown as plain text.
    pub fn to_svg(&self, ctx: &Context, range: impl RangeBounds<Real>, title: &str) -> Result<String> {
        ctx.call(|| {
            let interval = Interval::new(ctx, &range)?;
            let roots: Vec<(Real, usize)> = self.roots(ctx, (interval.lo, interval.hi))?.iter().collect();
            ctx.reserve("the picture", 200.0 * roots.len() as f64)?;
            let mut sampler = Sampler::new(ctx, self)?;
            let window = Viewport::around(ctx, &mut sampler, interval, &roots)?;
            let mark = |(value, multiplicity)| {
                Ok(RootMarker { place: window.place_of(ctx, &value)?, value, multiplicity })
            };
            let marks = roots.into_iter().map(mark).collect::<Result<Vec<_>>>()?;
            let samples = samples(ctx, &mut sampler, &window, &marks)?;
            let heights = Heights::fitting(&samples);
            // The title is escaped, and shown twice.
            ctx.reserve("the title", 24.0 * title.len() as f64)?;
            let mut svg = heading(title, &marks, heights.is_logarithmic());
            svg += &grid(&window.ticks(ctx)?, &heights);
            svg += &curve(&samples, &heights);
            svg += &root_marks(ctx, &marks, window.digits(), y_of(heights.place_of(LogValue::ZERO)))?;
            Ok(svg + "</svg>\n")
        })
    }
}

/// Values at ascending places, with an exact zero at each root.
fn samples(
    ctx: &Context,
    sampler: &mut Sampler,
    window: &Viewport,
    marks: &[RootMarker],
) -> Result<Vec<(f64, LogValue)>> {
    let mut places: Vec<f64> = (0..=EVEN_SAMPLES).map(|i| f64::from(i) / f64::from(EVEN_SAMPLES)).collect();
    for [a, b] in marks.array_windows().filter(|_| marks.len() <= MOST_HUMPS) {
        let step = (b.place - a.place) / f64::from(HUMP_SAMPLES);
        places.extend((1..HUMP_SAMPLES).map(|i| a.place + step * f64::from(i)));
    }
    let mut samples: Vec<_> = marks.iter().map(|mark| (mark.place, LogValue::ZERO)).collect();
    for (done, &place) in places.iter().enumerate() {
        ctx.advance(done, places.len())?;
        // So near a root, a value says nothing about the height of the curve.
        let next = marks.partition_point(|mark| mark.place < place - 1e-9);
        if marks.get(next).is_none_or(|mark| mark.place > place + 1e-9) {
            samples.push((place, sampler.at(ctx, &window.at(place))?));
        }
    }
    sort_by(&mut samples, |a, b| a.0.total_cmp(&b.0));
    Ok(samples)
}

fn x_of(place: f64) -> f64 {
    LEFT + place * (RIGHT - LEFT)
}

fn y_of(place: f64) -> f64 {
    BOTTOM - place * (BOTTOM - TOP)
}

/// The user's text on one line, as character data of XML.
fn escaped(text: &str) -> String {
    const LONGEST: usize = 76;
    let mut plain = String::new();
    for c in text.trim().chars().take(LONGEST) {
        match c {
            '&' => plain.push_str("&amp;"),
            '<' => plain.push_str("&lt;"),
            '>' => plain.push_str("&gt;"),
            '\u{fffe}' | '\u{ffff}' => plain.push(' '),
            _ => plain.push(if c.is_control() { ' ' } else { c }),
        }
    }
    plain.extend(text.trim().chars().nth(LONGEST).map(|_| '…'));
    plain
}

fn heading(title: &str, marks: &[RootMarker], is_logarithmic: bool) -> String {
    let title = escaped(title);
    let count = match marks.len() {
        0 => "no real root".to_owned(),
        1 => "1 real root".to_owned(),
        n => format!("{n} real roots"),
    };
    let scale = if is_logarithmic { "; the vertical scale is logarithmic away from 0" } else { "" };
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="12" role="img">
<title>{title}</title>
<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>
<text x="{LEFT}" y="30" font-size="16" fill="#111">{title}</text>
<text x="{LEFT}" y="52" fill="#555">{count} shown{scale}</text>
"##
    )
}

fn grid(ticks: &[(f64, String)], heights: &Heights) -> String {
    let (mut lines, mut labels) = (String::new(), String::new());
    for (place, label) in ticks {
        let (x, half) = (x_of(*place), label.chars().count() as f64 * CHARACTER_WIDTH / 2.0);
        lines += &format!("M{x:.1} {TOP}V{BOTTOM}");
        let (x, y) = (x.clamp(half, WIDTH - half), BOTTOM + 20.0);
        labels += &format!("<text x=\"{x:.1}\" y=\"{y}\" text-anchor=\"middle\">{label}</text>\n");
    }
    for (place, label) in heights.ticks() {
        let (x, y) = (LEFT - 8.0, y_of(place));
        lines += &format!("M{LEFT} {y:.1}H{RIGHT}");
        labels += &format!("<text x=\"{x}\" y=\"{:.1}\" text-anchor=\"end\">{label}</text>\n", y + 4.0);
    }
    let axis = y_of(heights.place_of(LogValue::ZERO));
    format!(
        r##"<path d="{lines}" stroke="#e5e7eb"/>
<path d="M{LEFT} {TOP}H{RIGHT}V{BOTTOM}H{LEFT}Z" fill="none" stroke="#9ca3af"/>
<path d="M{LEFT} {axis:.1}H{RIGHT}" stroke="#374151"/>
<g fill="#555">
{labels}</g>
"##
    )
}

fn curve(samples: &[(f64, LogValue)], heights: &Heights) -> String {
    let point = |&(place, value): &(f64, LogValue)| {
        format!("{:.1},{:.1}", x_of(place), y_of(heights.place_of(value)))
    };
    let points = samples.iter().map(point).collect::<Vec<_>>().join(" ");
    // A nested picture clips the curve, and needs no id that could clash in a page.
    let (width, height) = (RIGHT - LEFT, BOTTOM - TOP);
    format!(
        r##"<svg x="{LEFT}" y="{TOP}" width="{width}" height="{height}" viewBox="{LEFT} {TOP} {width} {height}">
<polyline points="{points}" fill="none" stroke="#1d4ed8" stroke-width="1.8" stroke-linejoin="round"/>
</svg>
"##
    )
}

fn root_marks(ctx: &Context, marks: &[RootMarker], digits: usize, axis: f64) -> Result<String> {
    let radius = if marks.len() > MOST_LABELS { 2.5 } else { 4.5 };
    let mut svg = format!("<g fill=\"{ROOT_COLOUR}\" text-anchor=\"middle\">\n");
    for mark in marks {
        let (x, value, times) = (
            x_of(mark.place),
            axes::trimmed(&mark.value.to_decimal(ctx, digits.max(16))?),
            mark.multiplicity,
        );
        svg += &format!(
            "<circle class=\"root\" cx=\"{x:.1}\" cy=\"{axis:.1}\" r=\"{radius}\"><title>{value}, multiplicity {times}</title></circle>\n"
        );
    }
    // Roots on one spot share a label, which goes on whichever side of the axis has room.
    let mut free_from = [0.0; 2];
    for spot in
        marks.chunk_by(|a, b| x_of(b.place) - x_of(a.place) < 2.0).filter(|_| marks.len() <= MOST_LABELS)
    {
        let mut label = axes::trimmed(&spot[0].value.to_decimal(ctx, digits)?);
        match spot {
            [RootMarker { multiplicity: 1, .. }] => {}
            [mark] => label += &format!(" (×{})", mark.multiplicity),
            _ => label += &format!(" ({} roots)", spot.len()),
        }
        let half = label.chars().count() as f64 * CHARACTER_WIDTH / 2.0 + 3.0;
        let x = x_of(spot[0].place).clamp(LEFT + half, RIGHT - half);
        if let Some(side) = free_from.iter().position(|&free| free <= x - half) {
            free_from[side] = x + half;
            let y = axis + [20.0, -11.0][side];
            let (left, top, width) = (x - half, y - 12.0, 2.0 * half);
            svg += &format!(
                "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"16\" fill=\"#fff\" opacity=\"0.8\"/>\n\
                 <text x=\"{x:.1}\" y=\"{y:.1}\">{label}</text>\n"
            );
        }
    }
    Ok(svg + "</g>\n")
}
