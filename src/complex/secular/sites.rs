//! The n places that stand for the roots: nodes, known roots, and with real coefficients their conjugates.

use crate::arith::dyadic::Dyadic;
use crate::complex::disc::{Disc, Refiner};
use crate::complex::number::{NO_EXPONENT, Point, Rough};
use crate::context::Context;
use crate::error::Result;
use crate::refine::Root;

/// An offset has a relative error under 2 to minus this.
pub(super) const OFFSET_BITS: i64 = 44;

/// A guess at a root.
pub(super) struct Node {
    pub at: Point,
    pub rough: Rough,
    /// P there, and the exponent of its error.
    pub value: Option<(Rough, i64)>,
    /// The size of the smallest cluster around it that was looked into.
    pub cluster_tried: i64,
}

impl Node {
    pub fn new(at: Point) -> Self {
        Self { rough: at.rough(), at, value: None, cluster_tried: i64::MAX }
    }
}

/// A root that is proved.
pub(in crate::complex) struct Known {
    /// Its centre and radius. The rest means nothing for a real root.
    pub disc: Disc,
    pub real: Option<Root>,
    rough: Rough,
}

impl From<Disc> for Known {
    fn from(disc: Disc) -> Self {
        Self { rough: disc.centre.rough(), disc, real: None }
    }
}

impl Known {
    /// A nonzero real root, with its nearest double.
    pub fn real(ctx: &Context, mut root: Root, nearest: f64) -> Result<Self> {
        if !nearest.is_normal() {
            root.narrow_relative(ctx, 54)?;
            return Ok(Self::in_bracket(root));
        }
        let centre = Dyadic::from_f64(nearest);
        Ok(Self::on_axis(centre.magnitude() - 54, centre, root))
    }

    fn in_bracket(root: Root) -> Self {
        Self::on_axis(root.bracket.width().magnitude().max(NO_EXPONENT), root.bracket.lo.clone(), root)
    }

    fn on_axis(radius: i64, centre: Dyadic, root: Root) -> Self {
        let disc = Disc { centre: Point([centre, Dyadic::ZERO]), radius, gap: 0, exact: [None, None] };
        Self { real: Some(root), ..disc.into() }
    }

    pub fn rough(&self) -> Rough {
        self.rough
    }

    fn narrow(&mut self, ctx: &Context, refiner: &Refiner, unit: i64) -> Result<()> {
        match self.real.take() {
            Some(mut root) => *self = root.narrow(ctx, unit).map(|()| Self::in_bracket(root))?,
            None => refiner.narrow(ctx, &mut self.disc, unit)?,
        }
        self.rough = self.disc.centre.rough();
        Ok(())
    }
}

/// A node or a known root, or its conjugate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Site {
    pub index: usize,
    pub is_node: bool,
    pub is_conj: bool,
}

/// The roots of a square-free polynomial, while they are being found.
pub(in crate::complex) struct Sites<'a> {
    pub(super) refiner: &'a Refiner,
    /// Whether each node, and each known root that is not real, stands for its conjugate too. They lie above the real
    /// axis then, and all the real roots are known.
    pub(super) is_mirrored: bool,
    pub(super) nodes: Vec<Node>,
    pub known: Vec<Known>,
}

impl<'a> Sites<'a> {
    pub fn new(refiner: &'a Refiner, known: Vec<Known>) -> Self {
        Self { refiner, is_mirrored: refiner.poly.is_real(), nodes: Vec::new(), known }
    }

    pub(super) fn degree(&self) -> usize {
        self.refiner.poly.degree()
    }

    /// About how many bytes a round takes.
    pub(super) fn bytes(&self) -> f64 {
        let nodes: f64 = self.nodes.iter().map(|node| 800.0 + 4.0 * node.at.bytes()).sum();
        nodes + self.known.iter().map(|known| 400.0 + known.disc.centre.bytes()).sum::<f64>()
    }

    /// The nodes, then their conjugates.
    pub(super) fn node_sites(&self) -> impl Iterator<Item = Site> + use<> {
        let len = self.nodes.len();
        let site = move |k: usize| Site { index: k % len, is_node: true, is_conj: k >= len };
        (0..if self.is_mirrored { 2 * len } else { len }).map(site)
    }

    /// The node sites come first.
    pub(super) fn all(&self) -> Vec<Site> {
        let mut sites = Vec::with_capacity(self.degree());
        sites.extend(self.node_sites());
        for (index, known) in self.known.iter().enumerate() {
            sites.push(Site { index, is_node: false, is_conj: false });
            if self.is_mirrored && known.real.is_none() {
                sites.push(Site { index, is_node: false, is_conj: true });
            }
        }
        sites
    }

    /// The site less `centre`, with a relative error under 2^−[`OFFSET_BITS`]. A known root is narrowed as far as that
    /// needs. It is zero if the two are equal, or agree far past the centre's last place.
    ///
    /// Let 2^e bound the offset from below. A difference of rough numbers is used only if both are under 2^(e + 5.5),
    /// so their two roundings and its own come to under 2^(e − 45.5). A known root adds 2^(e − 49).
    #[inline]
    pub(super) fn offset(
        &mut self,
        ctx: &Context,
        site: Site,
        centre: &Point,
        rough: Rough,
    ) -> Result<Rough> {
        loop {
            let (at, own, radius) = match site.is_node {
                true => (&self.nodes[site.index].at, self.nodes[site.index].rough, NO_EXPONENT),
                false => {
                    let known = &self.known[site.index];
                    (&known.disc.centre, known.rough, known.disc.radius)
                }
            };
            let mut offset = if site.is_conj { own.conj() } else { own }.minus(rough);
            if offset.exponent + 4 < own.exponent.max(rough.exponent) {
                ctx.pass_over(8 * (at.bytes() + centre.bytes()) as u64)?;
                offset = if site.is_conj { &at.conj() - centre } else { at - centre }.rough();
            }
            if radius == NO_EXPONENT || radius <= offset.exponent - 49 {
                return Ok(offset);
            }
            let unit = match offset.exponent > radius {
                true => offset.exponent - 56,
                false if radius < 4 * centre.last_place() - 3 * rough.exponent - 256 => {
                    return Ok(Rough::ZERO);
                }
                false => radius - (own.exponent - radius).max(56),
            };
            self.known[site.index].narrow(ctx, self.refiner, unit)?;
        }
    }
}
