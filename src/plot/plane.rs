//! Complex roots in the plane, with the axes and the unit circle.

use std::f64::consts::LOG10_2;

use super::axes::{round_step, scientific};
use super::{MOST_LABELS, ROOT_COLOUR, escaped};
use crate::complex::ComplexRoots;
use crate::context::Context;
use crate::error::Result;

const LEFT: f64 = 76.0;
const TOP: f64 = 68.0;
/// The plotting area is square, so that the circle is round.
const SIDE: f64 = 560.0;
const WIDTH: f64 = LEFT + SIDE + 32.0;
const HEIGHT: f64 = TOP + SIDE + 52.0;

/// The square that is shown. Its numbers are in units of 2^`scale`, since roots may be out of the range of doubles.
struct Window {
    centre: [f64; 2],
    side: f64,
    scale: i64,
}

impl Window {
    /// The least square that holds the points and the unit circle, with a margin.
    fn around(points: &[[f64; 2]], scale: i64) -> Self {
        let unit = (-scale as f64).exp2();
        let [re, im] = [0, 1]
            .map(|part| points.iter().fold([-unit, unit], |[lo, hi], z| [z[part].min(lo), z[part].max(hi)]));
        let side = 1.16 * (re[1] - re[0]).max(im[1] - im[0]);
        Self { centre: [re, im].map(|[lo, hi]| lo.midpoint(hi)), side, scale }
    }

    fn pixel(&self, [re, im]: [f64; 2]) -> [f64; 2] {
        let [x, y] =
            [re - self.centre[0], self.centre[1] - im].map(|offset| SIDE * (0.5 + offset / self.side));
        [LEFT + x, TOP + y]
    }

    fn grid(&self) -> String {
        let (mantissa, exponent) = round_step(self.side.log10() + self.scale as f64 * LOG10_2, 9.0);
        let step = mantissa as f64 * 10_f64.powf(exponent as f64 - self.scale as f64 * LOG10_2);
        let (right, bottom) = (LEFT + SIDE, TOP + SIDE);
        let (mut lines, mut labels) = (String::new(), String::new());
        for k in -9..=9 {
            let ([x, y], label) = (self.pixel([k as f64 * step; 2]), scientific(k * mantissa, exponent));
            if (LEFT..=right).contains(&x) {
                lines += &format!("M{x:.1} {TOP}V{bottom}");
                labels += &format!(
                    "<text x=\"{x:.1}\" y=\"{}\" text-anchor=\"middle\">{label}</text>\n",
                    bottom + 20.0
                );
            }
            if (TOP..=bottom).contains(&y) {
                lines += &format!("M{LEFT} {y:.1}H{right}");
                labels += &format!(
                    "<text x=\"{}\" y=\"{:.1}\" text-anchor=\"end\">{label}</text>\n",
                    LEFT - 8.0,
                    y + 4.0
                );
            }
        }
        let ([x, y], radius) = (self.pixel([0.0; 2]), SIDE * (-self.scale as f64).exp2() / self.side);
        let (re_x, re_y, im_x, im_y) = (right - 6.0, y - 6.0, x + 6.0, TOP + 15.0);
        format!(
            r##"<path d="{lines}" stroke="#e5e7eb"/>
<path d="M{LEFT} {TOP}H{right}V{bottom}H{LEFT}Z" fill="none" stroke="#9ca3af"/>
<path class="axes" d="M{LEFT} {y:.1}H{right}M{x:.1} {TOP}V{bottom}" stroke="#374151"/>
<circle class="unit" cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="none" stroke="#1d4ed8" stroke-dasharray="5 4"/>
<g fill="#555">
{labels}<text x="{re_x}" y="{re_y:.1}" text-anchor="end">Re</text>
<text x="{im_x:.1}" y="{im_y}">Im</text>
</g>
"##
        )
    }
}

impl ComplexRoots {
    /// An SVG document that shows the roots in the plane, with its axes and the unit circle. The title is shown as
    /// plain text.
    pub fn to_svg(&self, ctx: &Context, title: &str) -> Result<String> {
        ctx.call(|| {
            ctx.reserve("the picture", 400.0 * self.len() as f64)?;
            let (points, scale) = self.scaled_doubles(ctx)?;
            let (window, title) = (Window::around(&points, scale), escaped(title));
            let count = match self.len() {
                0 => "no root".to_owned(),
                1 => "1 root".to_owned(),
                n => format!("{n} distinct roots"),
            };
            let mut svg = format!(
                r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="12" role="img">
<title>{title}</title>
<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>
<text x="{LEFT}" y="30" font-size="{}" fill="#111">{title}</text>
<text x="{LEFT}" y="52" fill="#555">{count}; the unit circle is dashed</text>
{}<g fill="{ROOT_COLOUR}">
"##,
                if title.chars().count() > 56 { 12 } else { 16 },
                window.grid()
            );
            let pixels: Vec<_> = points.into_iter().map(|z| window.pixel(z)).collect();
            let radius = (30.0 / (self.len() as f64).sqrt()).clamp(1.0, 4.5);
            for (i, &[x, y]) in pixels.iter().enumerate() {
                ctx.tick()?;
                let ((re, im), times) = (self.to_f64(i)?, self.multiplicity(i)?);
                svg += &format!(
                    "<circle class=\"root\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\"><title>{re:?} {im:+?}i, multiplicity {times}</title></circle>\n"
                );
                if self.len() <= MOST_LABELS {
                    // Roots on one spot share a label.
                    let is_near = |other: &&[f64; 2]| (other[0] - x).hypot(other[1] - y) < 3.0;
                    let label = match pixels.iter().filter(is_near).count() {
                        1 if times > 1 => format!("×{times}"),
                        count @ 2.. if !pixels[..i].iter().any(|other| is_near(&other)) => format!("{count} roots"),
                        _ => continue,
                    };
                    let (anchor, x) = if x > LEFT + SIDE - 60.0 { ("end", x - 7.0) } else { ("start", x + 7.0) };
                    svg += &format!("<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\">{label}</text>\n", y - 7.0);
                }
            }
            Ok(svg + "</g>\n</svg>\n")
        })
    }
}
