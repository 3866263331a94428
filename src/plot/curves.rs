//! Plane curves and their common points as an SVG picture. Only the points and their labels are exact.

use super::axes::{Viewport, trimmed};
use super::contour::contour;
use super::{BOTTOM, CHARACTER_WIDTH, HEIGHT, LEFT, MOST_LABELS, RIGHT, ROOT_COLOUR, TOP, WIDTH};
use super::{escaped, x_of, y_of};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::mpoly::MPoly;
use crate::real::Real;
use crate::system::{Points, solve_system};

const COLOURS: [&str; 5] = ["#1d4ed8", "#047857", "#7e22ce", "#a16207", "#0e7490"];

/// Up to this degree a curve's turning points are found, so that the picture can show its shape.
const FRAMED_DEGREE: usize = 8;

/// A turning point is left out if it lies more than this many windows away from the marked points.
const REACH: f64 = 2.0;

/// Both axes get the same scale unless one would have to grow by more bits than this.
const EQUAL_SCALE_BITS: f64 = 4.0;

impl Points {
    /// An SVG document that shows the curves of the equations, with these points marked. There must be two variables.
    /// The title is shown as plain text.
    pub fn to_svg(&self, ctx: &Context, equations: &[MPoly], title: &str) -> Result<String> {
        ctx.call(|| {
            let count = equations.iter().map(|each| each.numer().width()).fold(self.variables().len(), usize::max);
            let ([across, up], 2) = (self.variables(), count) else {
                return Err(Error::domain(format!("a picture needs two variables, and there are {count}")));
            };
            let mut held = ctx.hold("the picture", 600.0 * self.len() as f64 + 24.0 * title.len() as f64)?;
            let curves = equations.iter().filter(|each| !each.is_zero()).map(|each| each.squarefree_part(ctx));
            let curves = curves.collect::<Result<Vec<_>>>()?;
            let window = self.window(ctx, &curves)?;
            let (title, plural) = (escaped(title), if self.len() == 1 { "" } else { "s" });
            let mut svg = format!(
                r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="12" role="img">
<title>{title}</title>
<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>
<text x="{LEFT}" y="30" font-size="16" fill="#111">{title}</text>
<text x="{RIGHT}" y="52" fill="{ROOT_COLOUR}" text-anchor="end">{} real solution{plural}</text>
"##,
                self.len()
            );
            svg += &legend(ctx, equations)?;
            svg += &grid(ctx, &window, [across, up])?;
            for (curve, colour) in curves.iter().zip(COLOURS.iter().cycle()) {
                let path = contour(ctx, curve.numer(), &window)?;
                held.add(3.0 * path.len() as f64)?;
                svg += &format!(
                    "<path class=\"curve\" d=\"{path}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.8\" stroke-linecap=\"round\"/>\n"
                );
            }
            Ok(svg + &self.marks(ctx, &window)? + "</svg>\n")
        })
    }

    /// A window around the points, and around the turning points of the curves where those are near.
    fn window(&self, ctx: &Context, curves: &[MPoly]) -> Result<[Viewport; 2]> {
        let mut shown: Vec<Vec<Real>> = self.iter().map(<[Real]>::to_vec).collect();
        let near = (self.len() > 1).then(|| around(ctx, &shown)).transpose()?;
        for curve in curves.iter().filter(|curve| curve.total_degree() <= Some(FRAMED_DEGREE)) {
            let curve = curve.named(self.variables().into());
            for variable in 0..2 {
                let turns = match solve_system(ctx, &[curve.clone(), curve.derivative(ctx, variable)?]) {
                    Err(Error::Domain(_)) => continue,
                    turns => turns?,
                };
                for turn in turns.iter() {
                    let mut is_near = true;
                    for (view, x) in near.iter().flatten().zip(turn) {
                        is_near &= (view.place_of(ctx, x)? - 0.5).abs() <= REACH + 0.5;
                    }
                    shown.extend(is_near.then(|| turn.to_vec()));
                }
            }
        }
        around(ctx, &shown)
    }

    fn marks(&self, ctx: &Context, window: &[Viewport; 2]) -> Result<String> {
        let radius = if self.len() > MOST_LABELS { 2.5 } else { 4.5 };
        let (mut svg, mut spots) = (format!("<g fill=\"{ROOT_COLOUR}\">\n"), Vec::new());
        let text = |point: &[Real], digits: &dyn Fn(&Viewport) -> usize| {
            let [x, y] = [0, 1].map(|i| point[i].to_decimal(ctx, digits(&window[i])).map(|x| trimmed(&x)));
            Ok::<_, Error>(format!("({}, {})", x?, y?))
        };
        for point in self.iter() {
            let (x, y) =
                (x_of(window[0].place_of(ctx, &point[0])?), y_of(window[1].place_of(ctx, &point[1])?));
            let value = text(point, &|view| view.digits().max(16))?;
            svg += &format!(
                "<circle class=\"root\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\"><title>{value}</title></circle>\n"
            );
            spots.push((x, y));
        }
        // A label takes the first corner of its point at which it covers no point and no other label.
        let mut taken: Vec<[f64; 4]> =
            spots.iter().map(|(x, y)| [x - 5.0, y - 5.0, x + 5.0, y + 5.0]).collect();
        for (point, (x, y)) in self.iter().zip(spots).filter(|_| self.len() <= MOST_LABELS) {
            let label = text(point, &|view| view.digits() - 1)?;
            let width = label.chars().count() as f64 * CHARACTER_WIDTH * 0.9 + 4.0;
            let corners = [
                (x + 6.0, y - 22.0),
                (x - 6.0 - width, y - 22.0),
                (x + 6.0, y + 6.0),
                (x - 6.0 - width, y + 6.0),
            ];
            let is_free = |[left, top, right, bottom]: &[f64; 4]| {
                let is_inside = *left >= LEFT && *right <= RIGHT && *top >= TOP && *bottom <= BOTTOM;
                is_inside
                    && taken.iter().all(|other| {
                        *right <= other[0] || other[2] <= *left || *bottom <= other[1] || other[3] <= *top
                    })
            };
            if let Some(area @ [left, top, ..]) =
                corners.map(|(x, y)| [x, y, x + width, y + 16.0]).into_iter().find(is_free)
            {
                svg += &format!(
                    "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"16\" fill=\"#fff\" opacity=\"0.8\"/>\n\
                     <text x=\"{:.1}\" y=\"{:.1}\" text-anchor=\"middle\">{label}</text>\n",
                    left + width / 2.0,
                    top + 12.0
                );
                taken.push(area);
            }
        }
        Ok(svg + "</g>\n")
    }
}

/// A window that holds the points with a margin, or the origin if there are none.
fn around(ctx: &Context, points: &[Vec<Real>]) -> Result<[Viewport; 2]> {
    let [across, up] = [0, 1].map(|axis| Viewport::extent(ctx, &mut points.iter().map(|point| &point[axis])));
    let extents = [across?, up?];
    // The size of a pixel that each axis needs.
    let pixels = [RIGHT - LEFT, BOTTOM - TOP];
    let mut units =
        [0, 1].map(|i| &(&extents[i].1 - &extents[i].0) * &Dyadic::from_f64(1.35 / pixels[i]).truncated(12));
    let largest = units[0].clone().max(units[1].clone());
    for unit in &mut units {
        if largest.is_zero() {
            *unit = Dyadic::pow2(-6);
        } else if unit.is_zero() || largest.log2() - unit.log2() <= EQUAL_SCALE_BITS {
            *unit = largest.clone();
        }
    }
    Ok([0, 1].map(|i| {
        Viewport::centred(&extents[i].0.midpoint(&extents[i].1), &units[i] * &Dyadic::from_f64(pixels[i]))
    }))
}

/// The first equations, each in the colour of its curve.
fn legend(ctx: &Context, equations: &[MPoly]) -> Result<String> {
    const CHARACTERS: usize = 84;
    let shown: Vec<_> = equations.iter().filter(|each| !each.is_zero()).zip(COLOURS).collect();
    let (mut svg, room) = (format!("<text x=\"{LEFT}\" y=\"52\">"), CHARACTERS / shown.len().max(1) - 6);
    for (i, (equation, colour)) in shown.into_iter().enumerate() {
        let mut text = match equation.bytes() > 1e5 {
            true => format!("curve {}", i + 1),
            false => equation.to_text(ctx)?,
        };
        if let Some((end, _)) = text.char_indices().nth(room) {
            text.replace_range(end.., "…");
        }
        svg += &format!("<tspan dx=\"{}\" fill=\"{colour}\">{} = 0</tspan>", 16 * i.min(1), escaped(&text));
    }
    Ok(svg + "</text>\n")
}

fn grid(ctx: &Context, [across, up]: &[Viewport; 2], names: [&String; 2]) -> Result<String> {
    let (mut lines, mut axes, mut labels) = (String::new(), String::new(), String::new());
    for (place, label) in across.ticks(ctx)? {
        let (x, half) = (x_of(place), label.chars().count() as f64 * CHARACTER_WIDTH / 2.0);
        *(if label == "0" { &mut axes } else { &mut lines }) += &format!("M{x:.1} {TOP}V{BOTTOM}");
        let (x, y) = (x.clamp(half, WIDTH - half), BOTTOM + 18.0);
        labels += &format!("<text x=\"{x:.1}\" y=\"{y}\" text-anchor=\"middle\">{label}</text>\n");
    }
    for (place, label) in up.ticks(ctx)? {
        let (x, y) = ((LEFT - 8.0).max(label.chars().count() as f64 * CHARACTER_WIDTH), y_of(place));
        *(if label == "0" { &mut axes } else { &mut lines }) += &format!("M{LEFT} {y:.1}H{RIGHT}");
        labels += &format!("<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"end\">{label}</text>\n", y + 4.0);
    }
    let ([across, up], middle) =
        (names.map(|name| escaped(name)), [(LEFT + RIGHT) / 2.0, (TOP + BOTTOM) / 2.0]);
    Ok(format!(
        r##"<path d="{lines}" stroke="#e5e7eb"/>
<path d="{axes}" stroke="#6b7280"/>
<path d="M{LEFT} {TOP}H{RIGHT}V{BOTTOM}H{LEFT}Z" fill="none" stroke="#9ca3af"/>
<g fill="#555">
{labels}<text x="{}" y="{}" text-anchor="middle" font-style="italic">{across}</text>
<text x="8" y="{}" font-style="italic">{up}</text>
</g>
"##,
        middle[0],
        HEIGHT - 6.0,
        middle[1] - 12.0
    ))
}
