//! A jump into a cluster of roots. All of this is guesswork.
//!
//! A round shrinks the nodes around m close roots by only about 50/m bits. The (m − 1)-th derivative has a simple root
//! near their centre, which Newton's method finds with doubling precision. The Taylor coefficients there give new
//! circles to start from.

use super::Weight;
use super::frame::Geometry;
use super::sites::{Site, Sites};
use crate::arith::dyadic::Dyadic;
use crate::complex::eval::Evaluator;
use crate::complex::number::{IM, Point, Rough};
use crate::complex::start;
use crate::context::Context;
use crate::error::Result;
use crate::float::{ceil_log2, log2};

/// A cluster is this many bits smaller than its distance from the rest.
const SEPARATION_BITS: i64 = 7;

/// A cluster that has shrunk by this many bits is worth another look.
const PROGRESS_BITS: i64 = 3;

struct Cluster {
    sites: Vec<Site>,
    centre: Point,
    /// The exponents of its radius, and of its distance from the rest.
    radius: i64,
    gap: i64,
    /// log₂ of the size of P over the product of (z − root) for its roots.
    cofactor: f64,
    /// Whether it is its own mirror image.
    is_mirrored: bool,
}

impl Sites<'_> {
    /// New places for the nodes of each cluster that is much smaller than they are spread.
    pub(super) fn restart_clusters(
        &mut self,
        ctx: &Context,
        weights: &[Weight],
        geometry: &[Geometry],
    ) -> Result<Vec<(usize, Point)>> {
        let (mut moves, mut is_taken) = (Vec::new(), vec![false; self.nodes.len()]);
        for (i, (weight, geometry)) in weights.iter().zip(geometry).enumerate() {
            let (node, distance) = (&self.nodes[i], geometry.distance);
            // Nodes around a far smaller cluster have weights about as large as their distances.
            let is_likely = (weight.value.exponent - distance).abs() <= 8
                && distance < (node.rough.exponent - SEPARATION_BITS).min(node.cluster_tried - PROGRESS_BITS);
            if is_taken[i] || !is_likely {
                continue;
            }
            let Some(mut cluster) = self.cluster_around(ctx, i)? else { continue };
            let nodes: Vec<_> =
                cluster.sites.iter().filter(|s| s.is_node && !s.is_conj).map(|s| s.index).collect();
            for &j in &nodes {
                (is_taken[j], self.nodes[j].cluster_tried) = (true, distance);
            }
            if self.shrink(ctx, &mut cluster)? {
                moves.extend(nodes.into_iter().zip(self.starts(ctx, &cluster)?));
            }
        }
        Ok(moves)
    }

    /// The smallest cluster of sites around a node.
    fn cluster_around(&mut self, ctx: &Context, i: usize) -> Result<Option<Cluster>> {
        let (centre, rough) = (self.nodes[i].at.clone(), self.nodes[i].rough);
        let (mut offsets, mut sizes) = (Vec::with_capacity(self.degree()), Vec::new());
        for site in self.all() {
            ctx.tick()?;
            let offset = self.offset(ctx, site, &centre, rough)?;
            sizes.extend((offset.exponent < rough.exponent && !offset.is_zero()).then_some(offset.exponent));
            offsets.push((site, offset));
        }
        sizes.push(rough.exponent);
        ctx.merge_runs(&mut sizes, 1, |a, b| Ok(a < b))?;
        let Some(&[inner, _]) = sizes.array_windows().find(|[a, b]| b - a >= SEPARATION_BITS) else {
            return Ok(None);
        };
        let (mut sites, mut sum, mut pull) =
            (Vec::new(), Rough::ZERO, Rough::ONE.over(rough).size_over_pow2(-inner));
        let mut cofactor = self.refiner.poly.coeff_point(self.degree()).rough();
        let mut gap = rough.exponent;
        for (site, offset) in offsets {
            if offset.exponent <= inner {
                sum = sum.minus(offset);
                sites.push(site);
            } else {
                (cofactor, gap) = (cofactor.times(offset), gap.min(offset.exponent));
                pull += Rough::ONE.over(offset).size_over_pow2(-inner);
            }
        }
        // Many sites around act like one that is nearer.
        let gap =
            if pull > 1e-200 { inner - log2(pull).ceil() as i64 } else { gap - ceil_log2(self.degree()) };
        let count = |is_conj| sites.iter().filter(|s| s.is_node && s.is_conj == is_conj).count();
        let is_real = |s: &&Site| !s.is_node && self.known[s.index].real.is_some();
        let (reals, images) =
            (sites.iter().filter(is_real).count(), sites.iter().filter(|s| s.is_conj).count());
        let is_mirrored = reals + images > 0;
        if gap - inner < SEPARATION_BITS - 1
            || is_mirrored && (count(true) != count(false) || reals + 2 * images != sites.len())
        {
            return Ok(None);
        }
        let mut centre = &centre - &sum.over(Rough::new([sites.len() as f64, 0.0], 0)).to_point();
        if is_mirrored {
            centre.0[IM] = Dyadic::ZERO;
        }
        Ok(Some(Cluster { sites, centre, radius: inner + 1, gap, cofactor: cofactor.log2(), is_mirrored }))
    }

    /// Moves the centre by Newton's method until the radius is that of the roots. Says whether that gained much.
    fn shrink(&self, ctx: &Context, cluster: &mut Cluster) -> Result<bool> {
        let (poly, m, first_radius) = (&self.refiner.poly, cluster.sites.len(), cluster.radius);
        let growth = (poly.degree() * m) as f64 * ceil_log2(poly.degree()) as f64 / 4.0;
        let _held = ctx.hold("a cluster of roots", 12.0 * (poly.bytes() + growth))?;
        let slope = Evaluator::new(poly.derivative(ctx)?);
        let last = Evaluator::new((2..m).try_fold(slope.poly.clone(), |poly, _| poly.derivative(ctx))?);
        let next = Evaluator::new(last.poly.derivative(ctx)?);
        let next_size = (cluster.cofactor + (1..=m).map(|k| log2(k as f64)).sum::<f64>()) as i64;
        loop {
            let unit = 2 * cluster.radius - cluster.gap - 4;
            let divisor = next.value(ctx, &cluster.centre, next_size + unit - cluster.radius - 4)?;
            if divisor.magnitude() < next_size - 4 {
                break;
            }
            let step = last.value(ctx, &cluster.centre, next_size + unit - 4)?.over(ctx, &divisor, unit)?;
            if step.magnitude() > cluster.radius + 2 {
                break;
            }
            cluster.centre = (&cluster.centre - &step).floor_to(unit);
            let radius = (2 * step.magnitude() - cluster.gap).max(unit + 2);
            // No root is multiple, so P and P′ are not both small: one of them shows the size of the cluster.
            let mut spread = i64::MIN;
            for (order, poly) in [self.refiner.evaluator(), &slope].into_iter().enumerate().take(m - 1) {
                let (cofactor, power) = (cluster.cofactor as i64, (m - order) as i64);
                let value = poly.value(ctx, &cluster.centre, cofactor + power * radius - 4)?;
                spread = spread.max((value.magnitude() - cofactor).div_euclid(power));
            }
            if spread > radius + 3 || radius >= cluster.radius {
                cluster.radius = spread.max(radius);
                break;
            }
            cluster.radius = radius;
        }
        Ok(cluster.radius < first_radius - PROGRESS_BITS)
    }

    /// Starting points from the Taylor coefficients at the centre.
    fn starts(&mut self, ctx: &Context, cluster: &Cluster) -> Result<Vec<Point>> {
        const BITS: i64 = 30;
        let (m, rough) = (cluster.sites.len(), cluster.centre.rough());
        let (mut logs, mut poly, mut factorial) = (Vec::new(), self.refiner.poly.clone(), 0.0);
        for order in 0..m {
            let unit = (cluster.cofactor + factorial) as i64 + (m - order) as i64 * cluster.radius - BITS;
            let _held = ctx.hold("a cluster of roots", 4.0 * poly.bytes())?;
            let value = Evaluator::new(poly.clone()).value(ctx, &cluster.centre, unit)?.rough();
            logs.push(if value.exponent > unit { value.log2() } else { unit as f64 } - factorial);
            (poly, factorial) = (poly.derivative(ctx)?, factorial + log2(order as f64 + 1.0));
        }
        logs.push(cluster.cofactor);
        let mut known = Vec::new();
        for &site in cluster.sites.iter().filter(|site| !site.is_node) {
            known.push(self.offset(ctx, site, &cluster.centre, rough)?.exponent as f64 + 0.5);
        }
        let offsets = start::points(ctx, &logs, &known, cluster.is_mirrored)?;
        Ok(offsets.into_iter().map(|z| &cluster.centre + &z.to_point().truncated(BITS)).collect())
    }
}
