//! A simple root in a disc, and Newton's method to narrow it.

use std::cell::{Cell, OnceCell};

use super::double::Ball;
use super::eval::{Evaluator, log_above};
use super::line::Line;
use super::number::{IM, Point, RE};
use super::poly::GaussianPoly;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float::{ceil_log2, exponent};

/// A nonzero root of a square-free polynomial of degree n, within 2^`radius` of `centre`.
#[derive(Clone, Debug)]
pub(super) struct Disc {
    pub centre: Point,
    pub radius: i64,
    /// No other root of that polynomial is within 2^`gap` of this one, which is at least 64n times the radius.
    pub gap: i64,
    /// Each part, where it is known to be this dyadic number.
    pub exact: [Option<Dyadic>; 2],
}

impl From<&Ball> for Disc {
    fn from(ball: &Ball) -> Self {
        let scale = i64::from(ball.scale);
        Self {
            centre: &Point::from_f64(ball.high, scale) + &Point::from_f64(ball.low, scale),
            radius: exponent(ball.radius) + 1 + scale,
            gap: exponent(ball.gap) + scale,
            exact: ball.is_zero.map(|is_zero| is_zero.then_some(Dyadic::ZERO)),
        }
    }
}

impl Disc {
    /// The ends of a closed interval that holds a part.
    pub fn interval(&self, part: usize) -> [Dyadic; 2] {
        match &self.exact[part] {
            Some(x) => [x.clone(), x.clone()],
            None => self.widened(part, 0),
        }
    }

    /// The interval of 2^`bits` radii on each side of the centre.
    pub fn widened(&self, part: usize, bits: i64) -> [Dyadic; 2] {
        let (centre, radius) = (&self.centre.0[part], Dyadic::pow2(self.radius + bits));
        [centre - &radius, centre + &radius]
    }

    pub fn conj(&self) -> Self {
        let exact = [self.exact[RE].clone(), self.exact[IM].clone().map(|x| -x)];
        Self { centre: self.centre.conj(), exact, ..*self }
    }

    pub fn bytes(&self) -> f64 {
        size_of::<Self>() as f64 + self.centre.bytes()
    }
}

/// A square-free polynomial, and what one call has learnt of it.
pub(super) struct Refiner {
    pub poly: GaussianPoly,
    value: OnceCell<Evaluator>,
    slope: OnceCell<Evaluator>,
    /// How many bits the derivative lay under its largest term, the last time.
    cancellation: Cell<i64>,
    pub lines: Vec<Line>,
}

impl Refiner {
    pub fn new(poly: GaussianPoly) -> Self {
        let (value, slope, cancellation, lines) = Default::default();
        Self { poly, value, slope, cancellation, lines }
    }

    pub fn evaluator(&self) -> &Evaluator {
        self.value.get_or_init(|| Evaluator::new(self.poly.clone()))
    }

    /// Narrows a disc to a radius of at most 2^`unit`.
    ///
    /// Let the centre be t from the root, with |t| ≤ ε. Then P′/P = 1/t + σ there, where the other roots give
    /// |σ| ≤ 2n/gap. So P/P′ = t/(1 + tσ) is under 2ε in size, and within 4nε²/gap ≤ ε/16 of t. Each step aims at a
    /// radius ρ of at least twice that. The errors of P, of P′ and of the rounded quotient each add under ρ/8.
    pub fn narrow(&self, ctx: &Context, disc: &mut Disc, unit: i64) -> Result<()> {
        let _held = ctx.hold("narrowing a root", self.poly.bytes() * 4.0)?;
        let floor = disc.gap - ceil_log2(self.poly.degree()) - 3;
        while disc.radius > unit {
            // Halve the distance to the goal until one step covers it, so that the last step is the only long one.
            let mut goal = unit;
            while goal < 2 * disc.radius - floor {
                goal = (goal + floor).div_euclid(2).max(goal + 1);
            }
            let goal = goal.min(disc.radius - 1);
            let slope = self.slope(ctx, &disc.centre, disc.radius - goal + 5)?;
            let value = self.evaluator().value(ctx, &disc.centre, slope.magnitude() - 1 + goal - 3)?;
            let change = value.over(ctx, &slope, goal - 5)?;
            disc.centre = &disc.centre.floor_to(goal - 5) - &change;
            disc.radius = goal;
        }
        Ok(())
    }

    /// Doubles the number of bits by which the disc is smaller than its gap.
    pub fn double_precision(&self, ctx: &Context, disc: &mut Disc) -> Result<()> {
        let gain = (disc.gap - disc.radius - ceil_log2(self.poly.degree()) - 3).max(32);
        self.narrow(ctx, disc, disc.radius - gain)
    }

    /// P′ at a point where it is not zero, with a relative error under 2^−`bits`.
    fn slope(&self, ctx: &Context, z: &Point, bits: i64) -> Result<Point> {
        let slope = match self.slope.get() {
            Some(slope) => slope,
            None => self.poly.derivative(ctx).map(|made| self.slope.get_or_init(|| Evaluator::new(made)))?,
        };
        let top = slope.largest_term(log_above(z));
        loop {
            let unit = top - self.cancellation.get() - bits - 16;
            let value = slope.value(ctx, z, unit)?;
            let significant = value.magnitude() - 3 - unit;
            self.cancellation.set(if significant > 0 { top - value.magnitude() } else { 2 * (top - unit) });
            if significant >= bits {
                return Ok(value);
            }
        }
    }
}
