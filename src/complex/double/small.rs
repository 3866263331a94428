//! All the roots of a short polynomial, with no allocation.
//!
//! Each root that is proved lies in the cell of the plane that rounds to its two doubles. So if n of them round
//! differently, they are all the roots, and each is simple.

use arrayvec::ArrayVec;

use super::aberth::{Values, repulsion, step};
use super::certify::{Ball, certify, enclose};
use super::terms::{RANGE, Split, Term, Terms, split_f64};
use crate::complex::number::{Complex, IM, RE, octet};
use crate::complex::poly::GaussianPoly;
use crate::complex::start::{SKEW, cis, hull};
use crate::float::{exp2, split_in_two};
use crate::simd::{LANES, kernel};

/// The highest degree that is solved on the stack.
pub(crate) const SMALL_DEGREE: usize = 32;

/// Ordinary input takes under ten. More mean a multiple root, or one that doubles cannot prove.
const MOST_SWEEPS: usize = 40;

/// The nearest doubles of distinct roots, in order, with their multiplicities.
pub(crate) type SmallRoots = ArrayVec<([f64; 2], u32), SMALL_DEGREE>;

/// Gives `take` the nearest doubles and the ball of each root, in order, or fails before the first. The root 0 must
/// have been removed.
pub(in crate::complex) fn solve_small(
    poly: &GaussianPoly,
    take: &mut dyn FnMut([f64; 2], &Ball),
) -> Option<()> {
    solve(poly.degree(), |power| poly.coeff(power).map(split_in_two), take)
}

/// The roots of the polynomial with these ascending parts, if doubles can prove them. `im` is empty or as long as `re`,
/// and the leading coefficient is not zero.
pub(crate) fn solve_small_f64(re: &[f64], im: &[f64], found: &mut SmallRoots) -> Option<()> {
    if re.len() > SMALL_DEGREE + 1 || !re.iter().chain(im).all(|c| c.is_finite()) {
        return None;
    }
    let coeff = |power: usize| [re[power], im.get(power).copied().unwrap_or(0.0)];
    let zeros = (0..re.len()).position(|power| coeff(power) != [0.0; 2])?;
    if zeros + 1 < re.len() {
        let take = &mut |value, _: &Ball| found.push((value, 1));
        solve(re.len() - 1 - zeros, |power| coeff(zeros + power).map(split_f64), take)?;
    }
    if zeros > 0 {
        found.insert(found.partition_point(|root| root.0 < [0.0; 2]), ([0.0; 2], zeros as u32));
    }
    Some(())
}

#[inline]
fn solve(n: usize, coeff: impl Fn(usize) -> [Split; 2], take: &mut dyn FnMut([f64; 2], &Ball)) -> Option<()> {
    if n > SMALL_DEGREE {
        return None;
    }
    let mut terms: ArrayVec<Term, { SMALL_DEGREE + 1 }> = (0..=n).map(|_| Term::default()).collect();
    let logs = &mut [0.0; SMALL_DEGREE + 1][..=n];
    let terms = Terms::new(coeff, &mut terms, logs)?;
    let (points, mut balls) = (&mut [[0.0; 2]; SMALL_DEGREE][..n], ArrayVec::new());
    start(logs, points)?;
    iterate_and_certify(&terms, points, &mut balls)?;
    let mut order: ArrayVec<([f64; 2], usize), SMALL_DEGREE> = ArrayVec::new();
    for (index, ball) in balls.iter().enumerate() {
        let value = [ball.nearest(RE)?, ball.nearest(IM)?];
        order.push((value, index));
        let mut place = index;
        while place > 0 && value <= order[place - 1].0 {
            if value == order[place - 1].0 {
                return None;
            }
            order.swap(place - 1, place);
            place -= 1;
        }
    }
    (balls.len() == n).then(|| order.iter().for_each(|&(value, index)| take(value, &balls[index])))
}

fn start(logs: &[f64], points: &mut [[f64; 2]]) -> Option<()> {
    const SLACK_BITS: f64 = 1.0;
    let mut vertices = [0; SMALL_DEGREE + 1];
    let len = hull(logs, SLACK_BITS, &mut vertices);
    for &[from, to] in vertices[..len].array_windows() {
        let share = 1.0 / (to - from) as f64;
        let log = (logs[from] - logs[to]) * share;
        if log.abs() > (RANGE - 10) as f64 {
            return None;
        }
        let (radius, [cos, sin]) = (exp2(log), cis(share));
        let mut z = cis(share * SKEW * (from + 1) as f64).map(|x| radius * x);
        for point in &mut points[from..to] {
            *point = z;
            z = [z[RE] * cos - z[IM] * sin, z[RE] * sin + z[IM] * cos];
        }
    }
    Some(())
}

kernel! {
    fn iterate_and_certify(
        terms: &'a Terms<'a>,
        points: &'a mut [[f64; 2]],
        balls: &'a mut ArrayVec<Ball, SMALL_DEGREE>,
    ) -> Option<()> {
        let n = points.len();
        // A bit for each vector that still moves.
        let mut moving = (1_u32 << n.div_ceil(LANES)) - 1;
        for _ in 0..MOST_SWEEPS {
            for start in (0..n).step_by(LANES) {
                if moving >> (start / LANES) & 1 == 1 {
                    let z = Complex::<V>::load(octet(&points[start..]));
                    let (next, mask) = step(z, Values::plain(terms.ascending, z), repulsion(z, points), n);
                    let [re, im] = next.to_octet();
                    for (lane, point) in points[start..].iter_mut().take(LANES).enumerate() {
                        *point = [re[lane], im[lane]];
                    }
                    moving &= !(u32::from(mask == 0) << (start / LANES));
                }
            }
            if moving == 0 {
                break;
            }
        }
        // Of a conjugate pair, only the upper root needs a proof.
        let (is_real, mut kept) = (terms.symmetric[IM], 0);
        for i in 0..n {
            let mut z = points[i];
            terms.snap(&mut z, RE);
            terms.snap(&mut z, IM);
            points[kept] = z;
            kept += usize::from(!is_real || z[IM] >= 0.0);
        }
        for group in points[..kept].chunks(LANES) {
            let z = Complex::<V>::load(octet(group));
            let certificates = certify(z, &enclose(terms, z), n);
            for (lane, &z) in group.iter().enumerate() {
                let ball = certificates.ball(terms, lane, z)?;
                balls.try_push(ball).ok()?;
                if is_real && !ball.is_zero[IM] {
                    balls.try_push(ball.conj()).ok()?;
                }
            }
        }
        Some(())
    }
}
