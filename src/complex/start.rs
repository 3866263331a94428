//! Starting points on the circles of the Newton polygon (Bini, 1996). All of this is guesswork.

use std::f64::consts::TAU;

use super::number::Rough;
use crate::context::Context;
use crate::error::Result;
use crate::float::{ROUNDER, exp2};

/// An angle, in steps between points, that no symmetry of a polynomial is likely to share.
pub(super) const SKEW: f64 = 0.381_966;

/// The cosine and sine of an angle in turns, to about 2⁻⁴⁰. They are the same on every platform.
#[inline]
pub(super) fn cis(turns: f64) -> [f64; 2] {
    let x = (turns - ((turns + ROUNDER) - ROUNDER)) * (TAU / 8.0);
    let y = x * x;
    let cos = 1.0
        + y * (-0.5 + y * (1.0 / 24.0 + y * (-1.0 / 720.0 + y * (1.0 / 40320.0 - y * (1.0 / 3_628_800.0)))));
    let sin = 1.0 + y * (-1.0 / 6.0 + y * (1.0 / 120.0 + y * (-1.0 / 5040.0 + y * (1.0 / 362_880.0))));
    (0..3).fold([cos, x * sin], |[c, s], _| [c * c - s * s, 2.0 * c * s])
}

/// Puts the powers at the vertices of the upper hull of the points (k, `logs[k]`) in `vertices`, and returns their
/// number. A zero coefficient has the logarithm −∞.
///
/// A vertex is dropped if it stands less than `slack` bits above the chord between its neighbours. Its two circles
/// are then nearly one, and points are better spread on one.
#[inline]
pub(super) fn hull(logs: &[f64], slack: f64, vertices: &mut [usize]) -> usize {
    let mut len = 0;
    for slack in [0.0, slack] {
        let exact = std::mem::take(&mut len);
        for i in 0..if exact == 0 { logs.len() } else { exact } {
            let next = if exact == 0 { i } else { vertices[i] };
            if logs[next] == f64::NEG_INFINITY {
                continue;
            }
            while let [.., a, b] = vertices[..len]
                && (logs[b] - logs[a] - slack) * (next - a) as f64 <= (logs[next] - logs[a]) * (b - a) as f64
            {
                len -= 1;
            }
            vertices[len] = next;
            len += 1;
        }
    }
    len
}

/// Starting points for the roots that are not known, given the logarithms of the coefficients' sizes and of the known
/// roots' sizes. If they are `mirrored`, they lie above the real axis and each stands for its conjugate too.
pub(super) fn points(ctx: &Context, logs: &[f64], known: &[f64], mirrored: bool) -> Result<Vec<Rough>> {
    const SLACK_BITS: f64 = 1.0;
    let mut vertices = ctx.filled(0, logs.len())?;
    let len = hull(logs, SLACK_BITS, &mut vertices);
    let circle = |&[a, b]: &[usize; 2]| ((logs[a] - logs[b]) / (b - a) as f64, b - a);
    let mut circles: Vec<(f64, usize)> = vertices[..len].array_windows().map(circle).collect();
    for &log in known {
        ctx.tick()?;
        let above = circles.partition_point(|circle| circle.0 < log);
        let is_nearer =
            above < circles.len() && (above == 0 || circles[above].0 - log < log - circles[above - 1].0);
        let nearest = if is_nearer { above } else { above - 1 };
        circles[nearest].1 -= 1;
        if circles[nearest].1 == 0 {
            circles.remove(nearest);
        }
    }
    let (mut points, mut left_over) = (Vec::new(), 0);
    for (index, &(log, count)) in circles.iter().enumerate() {
        let (count, span) = if mirrored { ((count + left_over, 2), 0.5) } else { ((count, 1), 1.0) };
        left_over = count.0 % count.1;
        let (count, skew) = (count.0 / count.1, (SKEW * (index + 1) as f64).fract());
        let radius = exp2(log - log.floor());
        for k in 0..count {
            ctx.tick()?;
            let direction = cis(span * (k as f64 + 0.2 + 0.6 * skew) / count as f64);
            points.push(Rough::new(direction.map(|x| radius * x), log.floor() as i64));
        }
    }
    Ok(points)
}
