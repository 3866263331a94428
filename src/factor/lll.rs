//! Lattice reduction (Lenstra, Lenstra and Lovász, 1982), and proved lower bounds on the Gram–Schmidt lengths.
//!
//! The basis holds exact integers in doubles. Its triangular factor is approximate, chooses the steps, and is
//! updated by Givens rotations. For d vectors of w entries, a swap with its size reduction costs O(d·w)
//! operations, and a new factor or a proof O(d²·w).

use crate::context::Context;
use crate::error::Result;
use crate::float::{U, pow2};
use crate::simd::{Block, LANES, Lanes, kernel};

/// Two neighbours are swapped when that shrinks the first one's squared Gram–Schmidt length below this share.
const LOVASZ: f64 = 0.9;

/// A row that is about to be swapped is size-reduced in full only if it is this many times longer than the
/// Gram–Schmidt vectors of the first row and of its neighbour.
const MOST_GROWTH: f64 = 64.0;

/// The triangular factor is computed afresh when a row's squared length has drifted by this share.
const DRIFT: f64 = pow2(-20);

/// A reduction fails once it has recomputed the triangular factor this many times.
const MOST_REFRESHES: usize = 12;

/// The steps between two checks of the context.
const BATCH: usize = 256;

/// Rows of doubles, padded with zeros to whole vectors.
#[derive(Clone)]
struct PaddedRows {
    blocks: Vec<Block>,
    stride: usize,
}

impl PaddedRows {
    fn new(len: usize, width: usize) -> Self {
        let stride = width.div_ceil(LANES);
        Self { blocks: vec![Block::ZERO; len * stride], stride }
    }

    #[inline(always)]
    fn vectors(&self, i: usize) -> &[Block] {
        &self.blocks[i * self.stride..][..self.stride]
    }

    #[inline(always)]
    fn row(&self, i: usize) -> &[f64] {
        Block::flatten(self.vectors(i))
    }

    #[inline(always)]
    fn row_mut(&mut self, i: usize) -> &mut [f64] {
        Block::flatten_mut(&mut self.blocks[i * self.stride..][..self.stride])
    }

    /// Row i and the earlier row j.
    #[inline(always)]
    fn pair(&mut self, i: usize, j: usize) -> (&mut [Block], &mut [Block]) {
        let (earlier, later) = self.blocks.split_at_mut(i * self.stride);
        (&mut later[..self.stride], &mut earlier[j * self.stride..][..self.stride])
    }
}

/// Independent vectors of integers below 2⁵³.
#[derive(Clone)]
pub(super) struct LatticeBasis {
    rows: PaddedRows,
    len: usize,
    width: usize,
}

impl LatticeBasis {
    fn zero(ctx: &Context, len: usize, width: usize) -> Result<Self> {
        // The basis and a copy, its orthogonal form and the triangular factor, and three more for the proof.
        ctx.reserve("lattice reduction", 56.0 * len as f64 * (width + LANES) as f64)?;
        Ok(Self { rows: PaddedRows::new(len, width), len, width })
    }

    pub fn diagonal(ctx: &Context, len: usize, entry: f64) -> Result<Self> {
        let mut basis = Self::zero(ctx, len, len)?;
        (0..len).for_each(|i| basis.rows.row_mut(i)[i] = entry);
        Ok(basis)
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        (0..self.len).map(|i| &self.rows.row(i)[..self.width])
    }

    /// Adds a coordinate, and a first vector that is `modulus` in it and zero elsewhere.
    pub fn add_column(
        &mut self,
        ctx: &Context,
        entries: impl Iterator<Item = f64>,
        modulus: f64,
    ) -> Result<()> {
        let mut wider = Self::zero(ctx, self.len + 1, self.width + 1)?;
        for (i, row) in self.rows().enumerate() {
            wider.rows.row_mut(i + 1)[..self.width].copy_from_slice(row);
        }
        wider.set_last_column([modulus].into_iter().chain(entries));
        *self = wider;
        Ok(())
    }

    pub fn set_last_column(&mut self, entries: impl Iterator<Item = f64>) {
        entries.enumerate().for_each(|(i, entry)| self.rows.row_mut(i)[self.width - 1] = entry);
    }

    /// Reduces the basis. Then drops its last vectors while their squared Gram–Schmidt length is proved to
    /// exceed `longest_squared`: no lattice vector that short can involve them. Returns whether doubles were
    /// precise enough to finish the reduction. If not, the basis still spans the same lattice.
    pub fn reduce_and_trim(&mut self, ctx: &Context, longest_squared: f64) -> Result<bool> {
        let mut factor = self.triangular_factor(ctx)?;
        let mut sizes: Vec<_> =
            self.rows().map(|row| row.iter().fold(0.0, |most, x| x.abs().max(most))).collect();
        let (mut k, mut refreshes) = (1, 0);
        while k < self.len && refreshes < MOST_REFRESHES {
            ctx.check()?;
            match reduce_from(&mut self.rows, &mut factor, &mut sizes, k) {
                Some(next) => k = next,
                None => (factor, k, refreshes) = (self.triangular_factor(ctx)?, 1, refreshes + 1),
            }
        }
        if k < self.len {
            return Ok(false);
        }
        if factor.row(self.len - 1)[self.len - 1].powi(2) > 1.05 * longest_squared {
            let mut squares = self.proved_gram_schmidt_squares(ctx, &self.triangular_factor(ctx)?)?;
            while squares.pop_if(|square| *square > longest_squared).is_some() {
                self.len -= 1;
            }
        }
        Ok(true)
    }

    /// Approximately the lower triangular L with basis = L·Q and Q orthonormal, by modified Gram–Schmidt.
    fn triangular_factor(&self, ctx: &Context) -> Result<PaddedRows> {
        let (mut orthonormal, mut factor) = (self.rows.clone(), PaddedRows::new(self.len, self.len));
        for j in 0..self.len {
            ctx.check()?;
            project_out(&mut orthonormal, &mut factor, j, self.len);
        }
        Ok(factor)
    }

    /// Lower bounds on the squared distance of each vector from the span of those before it; none if `factor` is
    /// too poor a guess.
    ///
    /// For any unit lower triangular X, the rows of C = X·B have the same distances as those of B. X is chosen to
    /// make them nearly orthogonal. The computed row ĉₖ errs by at most eₖ = 2d·U·Σ |Xₖⱼ|·‖bⱼ‖, for d rows, the 2
    /// covering the roundings in that bound. Divide each row by its computed length nₖ. If the cosines in each row
    /// sum to under 2⁻⁷, then by Gershgorin's theorem the least singular value of Ĉ is over 0.995: rounding adds at
    /// most 4·width·U to each of the d terms, and d·width < 2⁴⁰. If Σ (eₖ/nₖ)² < 2⁻¹⁴, that of C is over 0.987. A
    /// row is at least that far from the span of the others, so its squared distance is over 0.97·nₖ².
    fn proved_gram_schmidt_squares(&self, ctx: &Context, factor: &PaddedRows) -> Result<Vec<f64>> {
        let norms: Vec<_> = (0..self.len).map(|i| squared_length(self.rows.vectors(i)).sqrt()).collect();
        let (mut inverse, mut nearly_orthogonal) =
            (PaddedRows::new(self.len, self.len), PaddedRows::new(self.len, self.width));
        let (mut lengths, mut cosines, mut error) = (Vec::new(), vec![0.0; self.len], 0.0);
        for k in 0..self.len {
            ctx.check()?;
            let products = orthogonalise(&self.rows, factor, &mut inverse, &mut nearly_orthogonal, k);
            let length = products[k].sqrt();
            let reach: f64 = inverse.row(k).iter().zip(&norms).map(|(x, norm)| x.abs() * norm).sum();
            error += (2.0 * self.len as f64 * U * reach / length).powi(2);
            for (j, (product, other)) in products.iter().zip(&lengths).enumerate() {
                let cosine = product.abs() / (length * other);
                cosines[j] += cosine;
                cosines[k] += cosine;
            }
            lengths.push(length);
        }
        // A NaN or an infinity fails these tests.
        let proved = error < pow2(-14)
            && cosines.iter().all(|&sum| sum < pow2(-7))
            && lengths.iter().all(|n| n.is_normal());
        Ok(lengths.iter().filter(|_| proved).map(|length| 0.97 * length * length).collect())
    }
}

#[inline(always)]
fn dot<V: Lanes>(a: &[Block], b: &[Block]) -> f64 {
    let mut sum = V::splat(0.0);
    for (a, b) in a.iter().zip(b) {
        sum = V::from_array(a.0).mul_add(V::from_array(b.0), sum);
    }
    sum.sum()
}

#[inline(always)]
fn add_multiple<V: Lanes>(sum: &mut [Block], factor: f64, term: &[Block]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        sum.0 = V::splat(factor).mul_add(V::from_array(term.0), V::from_array(sum.0)).to_array();
    }
}

#[inline(always)]
fn largest_by_lane<V: Lanes>(row: &[Block]) -> V {
    let mut most = V::splat(0.0);
    for block in row {
        most = most.max(V::from_array(block.0).abs());
    }
    most
}

#[inline(always)]
fn largest<V: Lanes>(row: &[Block]) -> f64 {
    largest_by_lane::<V>(row).to_array().into_iter().fold(0.0, f64::max)
}

kernel! {
    fn squared_length(row: &'a [Block]) -> f64 {
        dot::<V>(row, row)
    }
}

kernel! {
    /// Fills column j of the factor, and makes the later rows orthogonal to row j.
    fn project_out(rows: &'a mut PaddedRows, factor: &'a mut PaddedRows, j: usize, len: usize) {
        let squared = dot::<V>(rows.vectors(j), rows.vectors(j));
        let (length, inverse) = (squared.sqrt(), 1.0 / squared);
        factor.row_mut(j)[j] = length;
        for i in j + 1..len {
            let (row, pivot) = rows.pair(i, j);
            let share = dot::<V>(row, pivot) * inverse;
            add_multiple::<V>(row, -share, pivot);
            factor.row_mut(i)[j] = share * length;
        }
    }
}

kernel! {
    /// Fills row k of X, which is unit lower triangular, and of X·B. Returns the latter's products with its rows
    /// up to k.
    fn orthogonalise(basis: &'a PaddedRows, factor: &'a PaddedRows, inverse: &'a mut PaddedRows, product: &'a mut PaddedRows, k: usize) -> Vec<f64> {
        for j in 0..k {
            let (row, earlier) = inverse.pair(k, j);
            add_multiple::<V>(row, -factor.row(k)[j] / factor.row(j)[j], &earlier[..=j / LANES]);
        }
        inverse.row_mut(k)[k..].fill(0.0);
        inverse.row_mut(k)[k] = 1.0;
        let row = &mut product.blocks[k * product.stride..][..product.stride];
        for (j, &x) in inverse.row(k)[..=k].iter().enumerate() {
            add_multiple::<V>(row, x, &basis.vectors(j)[..row.len()]);
        }
        let mut products = vec![0.0; k + 1];
        for (j, slot) in products.iter_mut().enumerate() {
            *slot = dot::<V>(product.vectors(k), product.vectors(j));
        }
        products
    }
}

kernel! {
    /// Takes a batch of steps from row `k`, and returns the row to go on from, or `None` if the factor has drifted
    /// or a step would not be exact. `sizes` bounds the entries of each row.
    fn reduce_from(basis: &'a mut PaddedRows, factor: &'a mut PaddedRows, sizes: &'a mut [f64], k: usize) -> Option<usize> {
        let (mut k, len) = (k, sizes.len());
        for _ in 0..BATCH {
            if k >= len {
                break;
            }
            subtract_nearest::<V>(basis, factor, sizes, k, k - 1)?;
            let (above, across, own) = (factor.row(k - 1)[k - 1], factor.row(k)[k - 1], factor.row(k)[k]);
            let squared = across.mul_add(across, own * own);
            let swap = squared < LOVASZ * above * above;
            let too_long = V::splat(MOST_GROWTH * factor.row(0)[0].abs().max(above.abs()));
            if !swap || largest_by_lane::<V>(&factor.vectors(k)[..=k / LANES]).greater(too_long) != 0 {
                for j in (0..k - 1).rev() {
                    subtract_nearest::<V>(basis, factor, sizes, k, j)?;
                }
            }
            if swap {
                for rows in [&mut *basis, &mut *factor] {
                    let (row, earlier) = rows.pair(k, k - 1);
                    row.swap_with_slice(earlier);
                }
                sizes.swap(k, k - 1);
                // A rotation of two columns makes the factor triangular again.
                let inverse = 1.0 / squared.sqrt();
                let (cosine, sine, stride) = (across * inverse, own * inverse, factor.stride * LANES);
                for row in Block::flatten_mut(&mut factor.blocks)[(k - 1) * stride..].chunks_exact_mut(stride) {
                    let (x, y) = (row[k - 1], row[k]);
                    (row[k - 1], row[k]) = (cosine.mul_add(x, sine * y), sine.mul_add(x, -cosine * y));
                }
                factor.row_mut(k - 1)[k] = 0.0;
                k = (k - 1).max(1);
            } else {
                let (row, guess) = (basis.vectors(k), &factor.vectors(k)[..=k / LANES]);
                let exact = dot::<V>(row, row);
                ((dot::<V>(guess, guess) - exact).abs() < DRIFT * exact).then_some(())?;
                k += 1;
            }
        }
        Some(k)
    }
}

/// Subtracts the nearest multiple of row j from row k. The result is exact, since it is an integer below 2⁵³
/// and is rounded once.
#[inline(always)]
fn subtract_nearest<V: Lanes>(
    basis: &mut PaddedRows,
    factor: &mut PaddedRows,
    sizes: &mut [f64],
    k: usize,
    j: usize,
) -> Option<()> {
    let (entry, pivot) = (factor.row(k)[j], factor.row(j)[j]);
    if entry.abs() > 0.51 * pivot.abs() {
        let multiple = (entry / pivot).round_ties_even();
        let is_safe = |size: f64| size < pow2(52);
        if !is_safe(multiple.abs().mul_add(sizes[j], sizes[k])) {
            (sizes[k], sizes[j]) = (largest::<V>(basis.vectors(k)), largest::<V>(basis.vectors(j)));
        }
        let size = multiple.abs().mul_add(sizes[j], sizes[k]);
        sizes[k] = is_safe(size).then_some(size)?;
        let (row, earlier) = basis.pair(k, j);
        add_multiple::<V>(row, -multiple, earlier);
        let (row, earlier) = factor.pair(k, j);
        add_multiple::<V>(row, -multiple, &earlier[..=j / LANES]);
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use num_traits::ToPrimitive;

    use super::*;
    use crate::testing::trials;

    /// The squared Gram–Schmidt lengths, as quotients of the Gram matrix's leading minors, by Bareiss's
    /// elimination.
    fn exact_gram_schmidt_squares(basis: &LatticeBasis) -> Vec<f64> {
        let product =
            |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(&x, &y)| BigInt::from(x as i64) * y as i64).sum();
        let mut gram: Vec<Vec<BigInt>> =
            basis.rows().map(|a| basis.rows().map(|b| product(a, b)).collect()).collect();
        let (mut minor, mut squares) = (BigInt::from(1), Vec::new());
        for k in 0..basis.len {
            for i in k + 1..basis.len {
                gram[i] = (0..basis.len)
                    .map(|j| (&gram[i][j] * &gram[k][k] - &gram[i][k] * &gram[k][j]) / &minor)
                    .collect();
            }
            squares.push(((&gram[k][k] << 200u32) / &minor).to_f64().unwrap() * pow2(-200));
            minor = gram[k][k].clone();
        }
        squares
    }

    fn knapsack(ctx: &Context, rng: &mut fastrand::Rng, len: usize, bits: u32) -> LatticeBasis {
        let mut basis = LatticeBasis::diagonal(ctx, len, 1.0).unwrap();
        basis.add_column(ctx, (0..len).map(|_| rng.i64(0..1 << bits) as f64), pow2(bits.into())).unwrap();
        basis
    }

    #[test]
    fn proved_gram_schmidt_lengths_never_exceed_the_exact_ones() {
        let (mut proved, mut refused) = (0, 0);
        trials(1, 150, |ctx, rng| {
            // Long and nearly parallel rows, from harmless to beyond the precision of doubles.
            let (len, bits) = (rng.usize(1..8), rng.u32(1..48));
            let mut basis = knapsack(ctx, rng, len, bits);
            for _ in 0..rng.usize(..4) {
                let (i, factor) = (rng.usize(..len), f64::from(rng.i8(-2..=2)));
                let (later, row) = basis.rows.pair(i + 1, i);
                Block::flatten_mut(row)
                    .iter_mut()
                    .zip(Block::flatten(later))
                    .for_each(|(x, y)| *x += factor * y);
            }
            let mut factor = basis.triangular_factor(ctx).unwrap();
            if rng.u8(..4) == 0 {
                factor.row_mut(len)[0] *= 1.001;
            }
            let squares = basis.proved_gram_schmidt_squares(ctx, &factor).unwrap();
            *(if squares.is_empty() { &mut refused } else { &mut proved }) += 1;
            for (bound, exact) in squares.iter().zip(exact_gram_schmidt_squares(&basis)) {
                assert!((0.9 * exact..=exact).contains(bound), "{bound} {exact}");
            }
        });
        assert!(proved > 30 && refused > 30, "{proved} {refused}");
    }

    #[test]
    fn reduction_keeps_the_volume_and_evens_the_gram_schmidt_lengths() {
        trials(2, 10, |ctx, rng| {
            let len = rng.usize(2..20);
            let mut basis = knapsack(ctx, rng, len, 24);
            assert!(basis.reduce_and_trim(ctx, f64::MAX).unwrap());
            let squares = exact_gram_schmidt_squares(&basis);
            assert!((squares.iter().product::<f64>() / pow2(48) - 1.0).abs() < 1e-9);
            assert!(squares.array_windows().all(|[first, next]| *next > 0.6 * first));
        });
    }
}
