//! The Newton polygon: the upper hull of the points (i, bit length of aᵢ).
//!
//! At x = 2^λ, term i is under 2^(hull(i) + iλ), and a vertex's term is at least half of that.

use crate::poly::IntPoly;
use crate::sign::sign_of;

#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    pub power: f64,
    pub bits: f64,
    pub sign: i8,
}

impl Vertex {
    /// The sign of its term in P(x), on side 0, or in P(−x).
    #[inline]
    pub fn sign_on(self, side: usize) -> i8 {
        if self.power as usize & side == 1 { -self.sign } else { self.sign }
    }
}

pub(super) struct Polygon {
    pub vertices: Vec<Vertex>,
    /// Ascending: entry k is the λ at which vertices k and k + 1 are level.
    pub breaks: Vec<f64>,
}

impl Polygon {
    pub fn new(poly: &IntPoly) -> Self {
        let mut vertices: Vec<Vertex> = Vec::with_capacity(32);
        for (power, c) in poly.terms() {
            let next = Vertex { power: power as f64, bits: c.bits() as f64, sign: sign_of(c) };
            while let [.., a, b] = vertices[..]
                && (b.bits - a.bits) * (next.power - a.power) <= (next.bits - a.bits) * (b.power - a.power)
            {
                vertices.pop();
            }
            vertices.push(next);
        }
        let breaks =
            vertices.windows(2).map(|v| (v[0].bits - v[1].bits) / (v[1].power - v[0].power)).collect();
        Self { vertices, breaks }
    }

    /// The index of the highest vertex at `log`.
    #[inline]
    pub fn top(&self, log: f64) -> usize {
        self.breaks.partition_point(|&level| level < log)
    }

    /// How many bits vertex `k` stands above vertex `base` at `log`.
    #[inline]
    pub fn rise(&self, base: usize, k: usize, log: f64) -> f64 {
        let (from, to) = (self.vertices[base], self.vertices[k]);
        (to.bits - from.bits) + (to.power - from.power) * log
    }

    /// The range of powers outside which the hull is more than `depth` bits under vertex `base`, throughout
    /// [`lo`, `hi`]. On each side of the vertex the worst case is one end, and the hull is concave.
    #[inline]
    pub fn reach(&self, base: usize, [lo, hi]: [f64; 2], depth: f64) -> [f64; 2] {
        [(lo, base, -1), (hi, self.breaks.len() - base, 1)].map(|(log, beyond, direction)| {
            let at = |steps: usize| base.wrapping_add_signed(direction * steps as isize);
            let (mut inside, mut outside) = (0, beyond + 1);
            while outside - inside > 1 {
                let middle = (inside + outside) / 2;
                *if self.rise(base, at(middle), log) >= -depth { &mut inside } else { &mut outside } = middle;
            }
            let last = self.vertices[at(inside)].power;
            if inside == beyond {
                return last;
            }
            let (high, low) = (self.rise(base, at(inside), log), self.rise(base, at(outside), log));
            last + (self.vertices[at(outside)].power - last) * (high + depth) / (high - low)
        })
    }

    /// About how many roots lie in [`lo`, `hi`] where the polygon bends, leaving out those of long edges,
    /// which spread around a circle.
    pub fn crowding(&self, [lo, hi]: [f64; 2]) -> f64 {
        const LONG_EDGE: f64 = 12.0;
        let edges = self.vertices[self.top(lo)..=self.top(hi)].windows(2);
        edges.map(|v| (v[1].power - v[0].power).min(LONG_EDGE)).sum()
    }
}
