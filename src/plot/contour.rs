//! The zeros of a polynomial in a window, by marching squares.
//!
//! The polynomial is first moved exactly to the window's centre and scale. Doubles then suffice however small or far
//! the window is.

use std::fmt::Write;

use super::axes::Viewport;
use super::{BOTTOM, LEFT, RIGHT, TOP, x_of, y_of};
use crate::context::Context;
use crate::error::Result;
use crate::float;
use crate::mpoly::{MPoly, MultiPoly, power_of};
use crate::poly::Poly;

/// The side of a square, in pixels.
const STEP: f64 = 2.0;

/// The path data of the curve, which is square-free.
pub(super) fn contour(ctx: &Context, curve: &MultiPoly, window: &[Viewport; 2]) -> Result<String> {
    let mut held = ctx.hold("the picture", 2.0 * curve.bytes())?;
    let mut moved = MPoly::from_terms(ctx, 2, &[])?.whole(curve.copy(ctx)?);
    for (variable, view) in window.iter().enumerate() {
        let line = [view.at(0.5), &view.at(1.0) - &view.at(0.5)].map(|c| c.to_rational());
        moved = moved.substitute(
            ctx,
            variable,
            &MPoly::from_poly(ctx, &Poly::from_rationals(ctx, &line)?, variable, 2)?,
        )?;
        held.set(3.0 * moved.bytes())?;
    }
    let (moved, top) = (moved.numer(), moved.numer().bits() as i64);
    let rounded = |(powers, c): (&[u32], _)| {
        let (fraction, bits) = float::split(c);
        (
            power_of(powers, 0) as usize,
            power_of(powers, 1) as usize,
            fraction * float::pow2_or_zero(bits - top),
        )
    };
    let terms: Vec<_> = moved.terms().map(|(powers, c)| rounded((powers, c))).collect();
    let [columns, rows] = [RIGHT - LEFT, BOTTOM - TOP].map(|length| (length / STEP) as usize);
    // Samples lie a little off the round places, on which a curve such as an axis would have no sign.
    let place = |i: f64, count: usize| (i + 0.013) / (count as f64 + 0.02);
    let column = |i: usize| -> Result<Vec<f64>> {
        let u = 2.0 * place(i as f64, columns) - 1.0;
        let powers: Vec<f64> =
            std::iter::successors(Some(1.0), |power| Some(power * u)).take(moved.degree(0) + 1).collect();
        let mut coeffs = vec![0.0; terms.iter().map(|term| term.1 + 1).max().unwrap_or(0)];
        terms.iter().for_each(|&(i, j, c)| coeffs[j] += c * powers[i]);
        let value = |j: usize| {
            ctx.pass_over(64 * coeffs.len() as u64)?;
            let v = 2.0 * place(j as f64, rows) - 1.0;
            Ok(coeffs.iter().rev().fold(0.0, |value, c| value * v + c))
        };
        (0..=rows).map(value).collect()
    };
    let (mut path, mut left) = (String::new(), column(0)?);
    for i in 0..columns {
        ctx.reserve("the picture", 3.0 * path.len() as f64)?;
        let right = ctx.check().and_then(|()| column(i + 1))?;
        for j in 0..rows {
            let corners = [
                (0.0, 0.0, left[j]),
                (1.0, 0.0, right[j]),
                (1.0, 1.0, right[j + 1]),
                (0.0, 1.0, left[j + 1]),
            ];
            let mut crossings = (0..4).filter_map(|side| {
                let (a, b) = (corners[side], corners[(side + 1) % 4]);
                ((a.2 > 0.0) != (b.2 > 0.0)).then(|| {
                    let share = a.2 / (a.2 - b.2);
                    let (x, y) = (i as f64 + a.0 + share * (b.0 - a.0), j as f64 + a.1 + share * (b.1 - a.1));
                    (x_of(place(x, columns)), y_of(place(y, rows)))
                })
            });
            while let (Some(from), Some(to)) = (crossings.next(), crossings.next()) {
                // Writing to a string cannot fail.
                let _ = write!(path, "M{:.1} {:.1}L{:.1} {:.1}", from.0, from.1, to.0, to.1);
            }
        }
        left = right;
    }
    Ok(path)
}
