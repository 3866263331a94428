//! The Newton polygon: the upper convex hull of the points (i, bit length of aᵢ), found in one pass.
//!
//! At x = 2^λ, term i is under 2^(hull(i) + iλ), and a vertex's term is at least half of that. So the polygon tells
//! which terms matter at each size of x. Below, `log` is λ.

use super::IntPoly;
use crate::sign::sign_of;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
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

pub(crate) struct NewtonPolygon {
    pub vertices: Vec<Vertex>,
    /// Ascending: entry k is the λ at which the terms of vertices k and k + 1 have equal bounds. P's roots have about these sizes.
    pub tropical_roots: Vec<f64>,
}

impl NewtonPolygon {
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
        let tropical_roots =
            vertices.windows(2).map(|v| (v[0].bits - v[1].bits) / (v[1].power - v[0].power)).collect();
        Self { vertices, tropical_roots }
    }

    /// The index of the vertex whose term is the largest at `log`.
    #[inline]
    pub fn dominant(&self, log: f64) -> usize {
        self.tropical_roots.partition_point(|&root| root < log)
    }

    /// By how many bits the term of vertex `k` exceeds that of vertex `base` at `log`.
    #[inline]
    pub fn height_above(&self, base: usize, k: usize, log: f64) -> f64 {
        let (from, to) = (self.vertices[base], self.vertices[k]);
        (to.bits - from.bits) + (to.power - from.power) * log
    }

    /// The range of powers outside which the hull is more than `depth` bits under vertex `base`, throughout
    /// [`lo`, `hi`]. On each side of the vertex the worst case is one end, and the hull is concave.
    #[inline]
    pub fn significant_powers(&self, base: usize, [lo, hi]: [f64; 2], depth: f64) -> [f64; 2] {
        [(lo, base, -1), (hi, self.tropical_roots.len() - base, 1)].map(|(log, beyond, direction)| {
            let at = |steps: usize| base.wrapping_add_signed(direction * steps as isize);
            let (mut inside, mut outside) = (0, beyond + 1);
            while outside - inside > 1 {
                let middle = (inside + outside) / 2;
                *if self.height_above(base, at(middle), log) >= -depth {
                    &mut inside
                } else {
                    &mut outside
                } = middle;
            }
            let last = self.vertices[at(inside)].power;
            if inside == beyond {
                return last;
            }
            let (high, low) =
                (self.height_above(base, at(inside), log), self.height_above(base, at(outside), log));
            last + (self.vertices[at(outside)].power - last) * (high + depth) / (high - low)
        })
    }

    /// About how many roots have log₂|x| from `lo` to `hi` and lie near the real line. A long edge counts for few,
    /// since its roots spread around a circle.
    pub fn roots_near(&self, [lo, hi]: [f64; 2]) -> f64 {
        const LONG_EDGE: f64 = 12.0;
        let edges = self.vertices[self.dominant(lo)..=self.dominant(hi)].windows(2);
        edges.map(|v| (v[1].power - v[0].power).min(LONG_EDGE)).sum()
    }
}
