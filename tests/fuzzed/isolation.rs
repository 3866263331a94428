//! The fast isolator and the solver for doubles against Sturm's exact method, on polynomials that the bytes build
//! from clusters, near-double roots and wild sizes.

use std::ops::Bound;
use std::time::Duration;

use arbitrary::Unstructured;
use sturm::{BigInt, BigRational, Context, Error, Method, Poly, Real, Result, Roots};

const MOST_DEGREE: usize = 96;

pub fn check(data: &[u8]) {
    let mut ctx = Context::new();
    // Sturm's method is slow on the wildest inputs, and those are given up.
    ctx.set_time_limit(Some(Duration::from_millis(100)));
    let mut source = Source { bytes: Unstructured::new(data), points: vec![BigRational::default()] };
    let outcome = if source.flag() { exact(&ctx, &mut source) } else { doubles(&ctx, &mut source) };
    assert!(matches!(outcome, Ok(()) | Err(Error::Timeout)), "{outcome:?}");
}

struct Source<'a> {
    bytes: Unstructured<'a>,
    /// The points so far, beside which later roots and ends fall.
    points: Vec<BigRational>,
}

fn power_of_two(exponent: i32) -> BigRational {
    BigRational::from(BigInt::from(2)).pow(exponent)
}

impl Source<'_> {
    fn up_to(&mut self, most: usize) -> usize {
        self.bytes.int_in_range(0..=most).unwrap_or(0)
    }

    fn flag(&mut self) -> bool {
        self.up_to(1) == 1
    }

    fn integer(&mut self) -> BigRational {
        BigRational::from(match self.up_to(3) {
            0 | 1 => BigInt::from(self.up_to(16) as i64 - 8),
            2 => self.bytes.arbitrary::<i16>().unwrap_or(1).into(),
            _ => self.bytes.arbitrary::<i64>().unwrap_or(1).into(),
        })
    }

    fn scale(&mut self) -> BigRational {
        let reach = [0, 8, 70, 1100][self.up_to(3)];
        power_of_two(self.up_to(2 * reach) as i32 - reach as i32)
    }

    fn tiny(&mut self) -> BigRational {
        power_of_two(-(self.up_to(255) as i32))
    }

    fn point(&mut self) -> BigRational {
        let earlier = self.up_to(self.points.len() - 1);
        let point = match self.up_to(3) {
            0 => self.integer() * self.scale(),
            1 => self.integer() / BigInt::from(1 + self.up_to(254)),
            2 => self.integer() * self.tiny() + &self.points[earlier],
            _ => self.points[earlier].clone(),
        };
        self.points.push(point.clone());
        point
    }

    fn factor(&mut self) -> Vec<BigRational> {
        let (zero, one) = (BigRational::default(), power_of_two(0));
        match self.up_to(5) {
            0 | 1 => vec![-self.point(), one],
            // Two roots close together, real or not.
            2 => {
                let centre = self.point();
                vec![&centre * &centre + self.integer() * self.tiny(), -(&centre + &centre), one]
            }
            3 => (0..=self.up_to(MOST_DEGREE)).map(|_| self.integer()).collect(),
            4 => (0..=self.up_to(12)).map(|_| self.integer() * self.scale()).collect(),
            _ => {
                let mut coeffs = vec![zero; 1 + self.up_to(MOST_DEGREE)];
                coeffs.push(one);
                for _ in 0..=self.up_to(3) {
                    let power = self.up_to(coeffs.len() - 1);
                    coeffs[power] = self.integer() * self.scale();
                }
                coeffs
            }
        }
    }

    /// The product of a short factor's translates by equal steps.
    fn spaced_evenly(&mut self, ctx: &Context, factor: &Poly) -> Result<Poly> {
        let (step, mut product) = (self.tiny() / BigInt::from(1 + self.up_to(9)), factor.clone());
        for k in 1..=if factor.degree() <= Some(2) { self.up_to(12) } else { 0 } {
            let moved = Poly::from_rationals(ctx, &[&step * BigInt::from(k), power_of_two(0)])?;
            product = product.mul(ctx, &factor.compose(ctx, &moved)?)?;
        }
        Ok(product)
    }

    /// A product of factors, perhaps disturbed by one small term as Mignotte's polynomials are.
    fn poly(&mut self, ctx: &Context) -> Result<Poly> {
        let mut poly = Poly::from_i64(ctx, &[1])?;
        for _ in 0..=self.up_to(23) {
            let factor = Poly::from_rationals(ctx, &self.factor())?;
            let factor = match self.up_to(7) {
                4 => self.spaced_evenly(ctx, &factor)?,
                choice => factor.pow(ctx, [1, 1, 1, 1, 1, 2, 2, 3][choice])?,
            };
            if factor.degree().is_some_and(|degree| degree + poly.degree().unwrap() <= MOST_DEGREE) {
                poly = poly.mul(ctx, &factor)?;
            }
            if self.bytes.is_empty() {
                break;
            }
        }
        if self.flag() {
            let term = Poly::from_i64(ctx, &[0, 1])?.pow(ctx, self.up_to(MOST_DEGREE) as u64)?;
            poly = poly.add(ctx, &term.scale(ctx, &(self.integer() * self.tiny()))?)?;
        }
        Ok(poly)
    }

    fn interval(&mut self) -> (Bound<Real>, Bound<Real>) {
        let mut ends = [self.point(), self.point()];
        ends.sort();
        let [lo, hi] = ends.map(|end| match self.up_to(3) {
            1 => Bound::Included(end.into()),
            2 => Bound::Excluded(end.into()),
            _ => Bound::Unbounded,
        });
        (lo, hi)
    }
}

fn exact(ctx: &Context, source: &mut Source<'_>) -> Result<()> {
    let poly = source.poly(ctx)?;
    if poly.is_zero() { Ok(()) } else { agree(ctx, &poly, source.interval()).map(drop) }
}

/// Checks isolation, counts and rounding against Sturm's method, and returns the roots.
fn agree(ctx: &Context, poly: &Poly, range: (Bound<Real>, Bound<Real>)) -> Result<Roots> {
    let case = format!("{} in {range:?}", poly.to_text(ctx)?);
    let slow = poly.roots_by(ctx, range.clone(), Method::Sturm)?;
    // What Sturm's method can do, the fast one must finish, so a hang in it is a finding.
    let unhurried = &Context::new();
    let fast = poly.roots(unhurried, range.clone())?;
    assert_eq!(fast.len(), slow.len(), "{case}");
    assert_eq!(poly.count_roots(unhurried, range.clone())?, slow.len(), "{case}");
    let total: usize = slow.iter().map(|(_, multiplicity)| multiplicity).sum();
    assert_eq!(poly.count_roots_with_multiplicity(unhurried, range)?, total, "{case}");
    for (i, ((ours, multiplicity), (theirs, expected))) in fast.iter().zip(slow.iter()).enumerate() {
        assert_eq!(multiplicity, expected, "{case}");
        let (lo, hi) = fast.interval(i)?;
        assert!(i == 0 || fast.interval(i - 1)?.1 < lo, "{case}");
        assert!(
            theirs.compare(ctx, &lo.into())?.is_ge() && theirs.compare(ctx, &hi.into())?.is_le(),
            "{case}"
        );
        let nearest = ours.to_f64(unhurried)?;
        assert_eq!(nearest.to_bits(), theirs.to_f64(ctx)?.to_bits(), "{case}");
        // The midpoints to the neighbouring doubles enclose the root, by exact signs alone.
        for (neighbour, side) in [(nearest.next_down(), 1), (nearest.next_up(), -1)] {
            if let (Some(a), Some(b)) = (BigRational::from_float(nearest), BigRational::from_float(neighbour))
            {
                let midpoint = Real::from((a + b) / BigInt::from(2));
                assert!(slow.get(i)?.compare(ctx, &midpoint)? as i8 * side >= 0, "{case}");
            }
        }
        assert_eq!(ours.to_decimal(ctx, 40)?, theirs.to_decimal(ctx, 40)?, "{case}");
    }
    Ok(slow)
}

fn doubles(ctx: &Context, source: &mut Source<'_>) -> Result<()> {
    let mut coeffs: Vec<f64> = if source.up_to(3) == 0 {
        (0..=source.up_to(8)).map(|_| source.bytes.arbitrary().unwrap_or(1.0)).collect()
    } else {
        let exact = source.poly(ctx)?.coeffs(ctx)?;
        exact.into_iter().map(|c| Real::from(c).to_f64(ctx)).collect::<Result<_>>()?
    };
    coeffs.retain(|c| c.is_finite());
    if coeffs.iter().all(|&c| c == 0.0) {
        return Ok(());
    }
    let (lo, hi) = source.interval();
    let rounded =
        |end: Bound<Real>| end.map(|x| x.to_f64(&Context::new()).unwrap().clamp(f64::MIN, f64::MAX));
    let range = (rounded(lo), rounded(hi));
    let exact = |end: Bound<f64>| end.map(|x| Real::from_f64(x).unwrap());
    let slow = agree(ctx, &Poly::from_f64(ctx, &coeffs)?, (exact(range.0), exact(range.1)))?;
    let expected: Vec<(u64, u32)> =
        slow.iter().map(|(x, times)| Ok((x.to_f64(ctx)?.to_bits(), times as u32))).collect::<Result<_>>()?;
    let case = format!("{coeffs:?} in {range:?}");
    let (mut roots, mut multiplicities) = (vec![0.0; coeffs.len()], vec![0; coeffs.len()]);
    let count = sturm::solve_f64(ctx, &coeffs, range, &mut roots, Some(&mut multiplicities))?;
    let found: Vec<_> = roots.iter().map(|x| x.to_bits()).zip(multiplicities).take(count).collect();
    assert_eq!(found, expected, "{case}");
    assert_eq!(sturm::count_roots_f64(ctx, &coeffs, range)?, count, "{case}");
    let first = sturm::first_root_f64(ctx, &coeffs, range)?;
    assert_eq!(first.map(|(x, times)| (x.to_bits(), times)), expected.first().copied(), "{case}");
    Ok(())
}
