//! Factoring over Z by Zassenhaus's method (1969): factor modulo a prime, lift, and find which subsets of the
//! lifted factors make true ones.
//!
//! The lifted factors are kept in groups, each proved to lie within one irreducible factor. Subsets of r groups
//! are tried by increasing size, while there are O(r³) of one size. Beyond that, `van_hoeij` merges groups. A
//! subset is accepted only by exact division, and only after every smaller one has been refuted, so its product
//! is irreducible.

use super::cantor_zassenhaus;
use super::hensel::HenselLifting;
use super::log_derivative::{self, CldColumns};
use super::van_hoeij::KnapsackLattice;
use crate::bigint::{MARGIN, balanced, recover};
use crate::context::{Context, Held};
use crate::error::Result;
use crate::poly::IntPoly;

/// How many trace tests a subset must pass, and among how many leading coefficients they are sought.
const TRACE_TESTS: usize = 4;
const TRACE_TEST_DEPTH: usize = 48;

/// The subsets of one size are listed only if there are at most SUBSET_BUDGET·r³ of them, for r groups.
const SUBSET_BUDGET: f64 = 4.0;

/// The irreducible factors of a primitive square-free polynomial with a positive lead and a constant term.
pub(super) fn factor(ctx: &Context, poly: IntPoly) -> Result<Vec<IntPoly>> {
    let Some(modular) = cantor_zassenhaus::factor(ctx, &poly)? else { return Ok(vec![poly]) };
    let count = modular.factors.len();
    let (mut lifting, bounds) = (HenselLifting::new(ctx, &poly, modular)?, log_derivative::bounds(&poly));
    let mut held = ctx.hold("lifting factors", 0.0)?;
    lifting.raise(ctx, &mut held, bounds[1] + 20 + count.min(24) as u64)?;
    let groups = (0..count).map(|i| vec![i]).collect();
    Recombination { whole: &poly, bounds, lifting, held, groups, rest: poly.copy(ctx)?, found: Vec::new() }
        .run(ctx)
}

struct Recombination<'a> {
    whole: &'a IntPoly,
    bounds: Vec<u64>,
    lifting: HenselLifting<'a>,
    held: Held<'a>,
    /// The lifted factors of `rest`.
    groups: Vec<Vec<usize>>,
    rest: IntPoly,
    found: Vec<IntPoly>,
}

/// A necessary condition on a subset: its entries of one [`log_derivative`] column sum to nearly an integer.
/// `values` holds their leading bits, as multiples of 2⁻⁶⁴.
struct TraceTest {
    values: Vec<u64>,
    /// The weight of the last bit that is known.
    unit: u64,
}

impl TraceTest {
    /// Whether a sum of `terms` values may be that of a true factor.
    #[inline]
    fn passes(&self, sum: u64, terms: usize) -> bool {
        let slack = self.unit * (terms as u64 + 1);
        sum.wrapping_add(slack) <= 2 * slack
    }
}

impl Recombination<'_> {
    fn run(mut self, ctx: &Context) -> Result<Vec<IntPoly>> {
        let (mut size, mut tests) = (1, self.trace_tests(ctx)?);
        while 2 * size <= self.groups.len() {
            let Some(candidates) = candidates(ctx, &tests, self.groups.len(), size)? else {
                self.merge_groups(ctx)?;
                (size, tests) = (1, self.trace_tests(ctx)?);
                continue;
            };
            let mut taken = vec![false; self.groups.len()];
            let undecided = self.try_all(ctx, &candidates, &mut taken)?;
            drop_taken(&mut self.groups, &taken);
            tests.iter_mut().for_each(|test| drop_taken(&mut test.values, &taken));
            match undecided {
                Some(enough) if 2 * size <= self.groups.len() => {
                    self.lifting.raise(ctx, &mut self.held, enough.min(2 * self.lifting.modulus.bits()))?;
                    tests = self.trace_tests(ctx)?;
                }
                _ => size += 1,
            }
        }
        self.found.extend((self.rest.degree() > 0).then_some(self.rest));
        Ok(self.found)
    }

    /// Tests from the first columns that some single group fails.
    fn trace_tests(&self, ctx: &Context) -> Result<Vec<TraceTest>> {
        let mut columns = CldColumns::new(self.whole, &self.bounds, &self.lifting, &self.groups);
        // The slack of any sum then stays under 2⁶⁰.
        let (fewest, mut tests) = (u64::from(self.groups.len().max(1).ilog2()) + 6, Vec::new());
        while tests.len() < TRACE_TESTS
            && let Some(column) = columns.next(ctx, fewest, 64, TRACE_TEST_DEPTH)?
        {
            let values = column.window(0, column.bits).map(|value| value << (64 - column.bits)).collect();
            let test = TraceTest { values, unit: 1 << (64 - column.bits) };
            if test.values.iter().any(|&value| !test.passes(value, 1)) {
                tests.push(test);
            } else if self.groups.len() == self.whole.degree() {
                // Every factor is linear and looks true, so trying them is quicker than looking further.
                break;
            }
        }
        Ok(tests)
    }

    /// Divides out the candidates that are factors, and marks their groups. If some can be neither confirmed nor
    /// refuted yet, returns a length of the modulus at which one can.
    fn try_all(
        &mut self,
        ctx: &Context,
        candidates: &[Vec<usize>],
        taken: &mut [bool],
    ) -> Result<Option<u64>> {
        let is_free = |subset: &[usize], taken: &[bool]| subset.iter().all(|&i| !taken[i]);
        // Usually every guess is right, and one division confirms them all.
        let (mut guesses, mut claimed) = (Vec::new(), taken.to_vec());
        for subset in candidates.iter().filter(|_| candidates.len() > 2) {
            if is_free(subset, &claimed)
                && let Some(guess) = self.guess(ctx, subset)?
            {
                subset.iter().for_each(|&i| claimed[i] = true);
                guesses.push(guess);
            }
        }
        if !guesses.is_empty()
            && let Some(rest) = self.rest.div_exact(ctx, &IntPoly::product(ctx, guesses.iter().cloned())?)?
        {
            self.rest = rest;
            self.found.append(&mut guesses);
            taken.copy_from_slice(&claimed);
        }
        let mut undecided = Vec::new();
        for subset in candidates {
            if !is_free(subset, taken) {
                continue;
            }
            // The side of lower degree has the shorter coefficients.
            let flip = 2 * self.degree(subset) > self.rest.degree();
            let others = || (0..taken.len()).filter(|i| !taken[*i] && !subset.contains(i)).collect();
            let side: Vec<_> = if flip { others() } else { subset.clone() };
            // Mignotte: lead(f)/lead(h) times a factor h has coefficients of at most 2^deg h·‖f‖₂.
            let enough = self.degree(&side) as u64 + self.rest.squared_norm_bits().div_ceil(2) + MARGIN + 1;
            if let Some(guess) = self.guess(ctx, &side)?
                && let Some(cofactor) = self.rest.div_exact(ctx, &guess)?
            {
                let (factor, rest) = if flip { (cofactor, guess) } else { (guess, cofactor) };
                self.found.push(factor);
                self.rest = rest;
                subset.iter().for_each(|&i| taken[i] = true);
            } else if self.lifting.modulus.bits() <= enough {
                undecided.push((subset, enough));
            }
        }
        Ok(undecided.into_iter().filter(|(subset, _)| is_free(subset, taken)).map(|(_, enough)| enough).min())
    }

    fn members(&self, subset: &[usize]) -> impl Iterator<Item = &IntPoly> {
        subset.iter().flat_map(|&i| &self.groups[i]).map(|&i| &self.lifting.factors[i])
    }

    fn degree(&self, subset: &[usize]) -> usize {
        self.members(subset).map(IntPoly::degree).sum()
    }

    /// A primitive polynomial with a positive lead that is congruent to a multiple of the subset's product.
    fn guess(&self, ctx: &Context, subset: &[usize]) -> Result<Option<IntPoly>> {
        let modulus = &self.lifting.modulus;
        let mut queue: std::collections::VecDeque<_> = self.members(subset).cloned().collect();
        let product = loop {
            let first = queue.pop_front().unwrap_or_else(|| IntPoly::constant(1));
            let Some(second) = queue.pop_front() else { break first };
            let coeffs = first.mul(ctx, &second)?.into_coeffs();
            queue.push_back(coeffs.into_iter().map(|c| balanced(ctx, c, modulus)).collect::<Result<_>>()?);
        };
        let coeffs = recover(ctx, product.coeffs(), modulus, self.rest.lead())?;
        coeffs.map(|coeffs| IntPoly::new(coeffs).normalized(ctx)).transpose()
    }

    /// Merges some groups by lattice reduction. No group is a factor by itself, so there are some to merge.
    fn merge_groups(&mut self, ctx: &Context) -> Result<()> {
        let mut lattice = KnapsackLattice::new(ctx, self.groups.len())?;
        let mut bits = self.bounds[self.bounds.len().min(8) - 1] + 64 + self.groups.len() as u64;
        loop {
            if self.lifting.modulus.bits() < bits {
                self.lifting.raise(ctx, &mut self.held, bits)?;
            }
            let mut columns = CldColumns::new(self.whole, &self.bounds, &self.lifting, &self.groups);
            while let Some(column) = columns.next(ctx, lattice.fewest_bits(), u64::MAX, usize::MAX)? {
                let _held = ctx.hold("recombining factors", columns.bytes())?;
                if let Some(classes) = lattice.feed(ctx, &column)? {
                    let join =
                        |class: &Vec<usize>| class.iter().flat_map(|&i| &self.groups[i]).copied().collect();
                    self.groups = classes.iter().map(join).collect();
                    return Ok(());
                }
            }
            bits = 2 * self.lifting.modulus.bits();
        }
    }
}

fn drop_taken<T>(list: &mut Vec<T>, taken: &[bool]) {
    let mut taken = taken.iter();
    list.retain(|_| taken.next() == Some(&false));
}

/// The subsets of this size that pass every test, or `None` if there are too many to list or to try.
fn candidates(
    ctx: &Context,
    tests: &[TraceTest],
    groups: usize,
    size: usize,
) -> Result<Option<Vec<Vec<usize>>>> {
    let subsets: f64 = (0..size).map(|i| (groups - i) as f64 / (i + 1) as f64).product();
    if subsets > SUBSET_BUDGET * (groups as f64).powi(3) {
        return Ok(None);
    }
    let open = TraceTest { values: vec![0; groups], unit: 0 };
    let first = tests.first().unwrap_or(&open);
    let (mut passed, mut work) = (Vec::new(), 0);
    // All members but the last, and the sums of their first values.
    let (mut chosen, mut sums, mut next) = (Vec::with_capacity(size), vec![0u64], 0);
    loop {
        let sum = sums[chosen.len()];
        if chosen.len() + 1 == size {
            for last in (next..groups).filter(|&i| first.passes(sum.wrapping_add(first.values[i]), size)) {
                let total = |test: &TraceTest| {
                    chosen.iter().fold(test.values[last], |sum, &i: &usize| sum.wrapping_add(test.values[i]))
                };
                if tests.iter().all(|test| test.passes(total(test), size)) {
                    passed.push([&chosen[..], &[last]].concat());
                }
            }
            if passed.len() > 2 * groups {
                return Ok(None);
            }
            work += 1;
            if work % 256 == 0 {
                ctx.check()?;
            }
        } else if next + size - chosen.len() <= groups {
            chosen.push(next);
            sums.push(sum.wrapping_add(first.values[next]));
            next += 1;
            continue;
        }
        let Some(dropped) = chosen.pop() else { return Ok(Some(passed)) };
        sums.pop();
        next = dropped + 1;
    }
}
