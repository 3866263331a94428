//! Complex roots of polynomials that the bytes build from planted roots: clusters, rounding ties and wild sizes.
//!
//! The planted roots give every answer. Once a term disturbs them, the argument principle checks the boxes instead.

use std::time::Duration;

use arbitrary::Unstructured;
use sturm::{BigInt, BigRational, ComplexRoots, Context, Error, Poly, Real, Result};

type Number = [BigRational; 2];
/// A polynomial's real and imaginary parts.
type Parts = [Poly; 2];

const MOST_ROOTS: usize = 20;

pub fn check(data: &[u8]) {
    let mut ctx = Context::new();
    // The exact checks are slow on the wildest inputs, and those are given up.
    ctx.set_time_limit(Some(Duration::from_millis(100)));
    let outcome =
        run(&ctx, &mut Source { bytes: Unstructured::new(data), parts: vec![BigRational::default()] });
    assert!(matches!(outcome, Ok(()) | Err(Error::Timeout)), "{outcome:?}");
}

struct Source<'a> {
    bytes: Unstructured<'a>,
    /// The parts so far, beside which later ones fall.
    parts: Vec<BigRational>,
}

fn scaled(n: i64, exponent: i32) -> BigRational {
    BigRational::from(BigInt::from(2)).pow(exponent) * BigInt::from(n)
}

impl Source<'_> {
    fn up_to(&mut self, most: usize) -> usize {
        self.bytes.int_in_range(0..=most).unwrap_or(0)
    }

    fn integer(&mut self) -> i64 {
        self.up_to(16) as i64 - 8
    }

    fn part(&mut self) -> BigRational {
        let earlier = self.up_to(self.parts.len() - 1);
        let reach = [2, 2, 8, 8, 8, 70, 70, 1100][self.up_to(7)];
        let exponent = self.up_to(2 * reach) as i32 - reach as i32;
        let part = match self.up_to(7) {
            0 => scaled(self.integer(), exponent),
            1 | 2 => scaled(self.integer(), 0) / BigInt::from(1 + self.up_to(254)),
            // Midway between two doubles, or between two decimals of five digits.
            3 => scaled((1 << 53) + 2 * self.up_to(255) as i64 + 1, exponent - 53),
            4 => scaled(100_005 + 10 * self.up_to(255) as i64, 0) / BigInt::from(-100_000),
            5 => scaled(self.integer(), -(self.up_to(255) as i32)) + &self.parts[earlier],
            _ => self.parts[earlier].clone(),
        };
        self.parts.push(part.clone());
        part
    }

    fn roots(&mut self, is_real: bool) -> Vec<Number> {
        let mut roots: Vec<Number> = Vec::new();
        while roots.len() < MOST_ROOTS && (roots.is_empty() || !self.bytes.is_empty()) {
            let mut z = [self.part(), self.part()];
            if let (0, Some(last)) = (self.up_to(3), roots.last()) {
                let exponent = -(self.up_to(255) as i32);
                z = last.clone().map(|part| part + scaled(self.integer() / 3, exponent));
            }
            roots.extend((is_real && z[1] != BigRational::default()).then(|| [z[0].clone(), -&z[1]]));
            roots.push(z);
        }
        roots
    }
}

fn times(ctx: &Context, [a, b]: &Parts, [c, d]: &Parts) -> Result<Parts> {
    Ok([a.mul(ctx, c)?.sub(ctx, &b.mul(ctx, d)?)?, a.mul(ctx, d)?.add(ctx, &b.mul(ctx, c)?)?])
}

/// The polynomial `constant` + `slope`·x.
fn linear(ctx: &Context, constant: &Number, slope: &Number) -> Result<Parts> {
    let [re, im] =
        [0, 1].map(|part| Poly::from_rationals(ctx, &[constant[part].clone(), slope[part].clone()]));
    Ok([re?, im?])
}

fn run(ctx: &Context, source: &mut Source<'_>) -> Result<()> {
    let (is_real, disturbance) =
        (source.up_to(1) == 0, [source.up_to(3), source.up_to(24), source.up_to(255)]);
    let (planted, one) = (source.roots(is_real), [scaled(1, 0), scaled(0, 0)]);
    let mut poly = linear(ctx, &one, &Number::default())?;
    for z in &planted {
        poly = times(ctx, &poly, &linear(ctx, &z.clone().map(|part| -part), &one)?)?;
    }
    if let [0, power, bits] = disturbance {
        let term = Poly::from_i64(ctx, &[0, 1])?.pow(ctx, power as u64)?;
        poly[0] = poly[0].add(ctx, &term.scale(ctx, &scaled(1, -(bits as i32)))?)?;
    }
    // The solver has no time limit, so a hang in it is a finding.
    let (roots, case) =
        (ComplexRoots::of_parts(&Context::new(), &poly[0], &poly[1])?, format!("{planted:?}"));
    let total: usize = (0..roots.len()).map(|i| roots.multiplicity(i)).sum::<Result<_>>()?;
    assert_eq!(Some(total), poly[0].degree().max(poly[1].degree()), "{case}");
    let ends = |i| Ok(roots.isolating_box(i)?.map(|(lo, hi)| [lo, hi].map(Real::from)));
    let boxes: Vec<[[Real; 2]; 2]> = (0..roots.len()).map(ends).collect::<Result<_>>()?;
    for (i, own) in boxes.iter().enumerate() {
        assert!(i == 0 || roots.to_f64(i - 1)? <= roots.to_f64(i)?, "{case}");
        let is_apart =
            |other: &[[Real; 2]; 2]| (0..2).any(|k| own[k][1] < other[k][0] || other[k][1] < own[k][0]);
        assert!(boxes[..i].iter().all(is_apart), "{case}");
    }
    if disturbance[0] == 0 {
        return check_by_winding(ctx, &poly, &roots, disturbance[2] % roots.len(), &case);
    }
    let planted: Vec<[Real; 2]> = planted.into_iter().map(|z| z.map(Real::from)).collect();
    for (i, [re, im]) in boxes.iter().enumerate() {
        let is_inside =
            |z: &&[Real; 2]| (&re[0]..=&re[1]).contains(&&z[0]) && (&im[0]..=&im[1]).contains(&&z[1]);
        let inside: Vec<_> = planted.iter().filter(is_inside).collect();
        assert!(
            inside.len() == roots.multiplicity(i)? && inside.iter().all(|z| *z == inside[0]),
            "{i} {case}"
        );
        let ([re, im], nearest) = (inside[0], roots.to_f64(i)?);
        assert_eq!(
            [nearest.0, nearest.1].map(f64::to_bits),
            [re.to_f64(ctx)?, im.to_f64(ctx)?].map(f64::to_bits),
            "{case}"
        );
        for digits in [5, 60] {
            assert_eq!(
                roots.to_decimal(ctx, i, digits)?,
                (re.to_decimal(ctx, digits)?, im.to_decimal(ctx, digits)?),
                "{case}"
            );
        }
        if is_real && i == disturbance[1] % boxes.len() {
            assert!(roots.re(ctx, i)? == *re && roots.im(ctx, i)? == *im, "{case}");
            let count = planted.iter().filter(|z| z[0] >= *re && z[1] < *im).count();
            assert_eq!(poly[0].count_in_rectangle(ctx, re.., ..im)?, count, "{case}");
        }
    }
    Ok(())
}

/// The number of times that P winds about 0 along a box is minus half the sum of its edges' Cauchy indices (Wilf, 1978).
fn check_by_winding(ctx: &Context, poly: &Parts, roots: &ComplexRoots, i: usize, case: &str) -> Result<()> {
    let [mut re, mut im] = roots.isolating_box(i)?;
    // A root may be on the edge of a box that is flat. All ends are multiples of twice this margin.
    for (lo, hi) in [&mut re, &mut im].into_iter().filter(|(lo, hi)| lo == hi) {
        let others = (0..roots.len()).filter_map(|other| roots.isolating_box(other).ok()).flatten();
        let bits = others.map(|(lo, hi)| lo.denom().bits().max(hi.denom().bits())).max().unwrap_or(0);
        (*lo, *hi) = (&*lo - scaled(1, -1 - bits as i32), &*hi + scaled(1, -1 - bits as i32));
    }
    let corners =
        [[&re.0, &im.0], [&re.1, &im.0], [&re.1, &im.1], [&re.0, &im.1]].map(|z| z.map(Clone::clone));
    let (turn, len) = ([scaled(1_000_003, 0), scaled(777_781, 0)], poly[0].degree().max(poly[1].degree()));
    let mut half_turns = 0;
    for (k, from) in corners.iter().enumerate() {
        let to = &corners[(k + 1) % 4];
        let path = linear(ctx, from, &[&to[0] - &from[0], &to[1] - &from[1]])?;
        let mut along = linear(ctx, &Number::default(), &Number::default())?;
        for power in (0..=len.unwrap_or(0)).rev() {
            let [a, b] = times(ctx, &along, &path)?;
            let [c, d] =
                linear(ctx, &[poly[0].coeff(ctx, power)?, poly[1].coeff(ctx, power)?], &Number::default())?;
            along = [a.add(ctx, &c)?, b.add(ctx, &d)?];
        }
        // The turn keeps poles away from the corners.
        let [a, b] = times(ctx, &along, &linear(ctx, &turn, &Number::default())?)?;
        half_turns -= b.cauchy_index(ctx, &a, Real::from(0)..=Real::from(1))?;
    }
    assert_eq!(half_turns, 2 * roots.multiplicity(i)? as i64, "{i} {case}");
    Ok(())
}
