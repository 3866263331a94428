//! Factoring by Gergonne's method (1822). Factors are sought one degree after another, each on the arithmetic
//! progression with the fewest expected trials. With several letters, the values whose divisors are listed are
//! polynomials in one letter less. The cost is exponential in the degree of the factor.

mod differences;
mod integer;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use self::differences::Progression;
use self::integer::prime_factors;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::mpoly::{LiteralPoly, MultiPoly};
use crate::poly::{Factors, IntPoly, Poly};
use crate::sort::sort_by;

/// The choices of a divisor that one call may try, each counted once for every term it has.
const TRIAL_LIMIT: usize = 2_000_000;
/// Up to this many trials in all, searches are made whatever may follow them.
const SHORT_SEARCH: f64 = 200_000.0;
/// The highest degree of a factor that is searched for.
const FACTOR_DEGREE_LIMIT: usize = 16;
/// The highest degree of a polynomial that is searched, once its rational roots are gone.
const DEGREE_LIMIT: usize = 256;
/// The most letters, the variable included. It bounds the depth of the recursion.
const LETTER_LIMIT: usize = 16;
/// Progressions are chosen among the integers up to this size.
const FARTHEST_POINT: i64 = 48;

/// Irreducible factors with positive leads, and their multiplicities.
pub(super) type Factorisation = Vec<(MultiPoly, usize)>;

/// The factors of one polynomial's value at each integer tried, where it could be factored.
type FactoredValues = BTreeMap<i64, Option<Factorisation>>;

fn past_limit(cause: impl std::fmt::Display) -> Error {
    Error::Limit(format!("Gergonne's method is exponential, and this is past its limit: {cause}"))
}

fn too_many_trials() -> Error {
    past_limit(format!("it would try more than {TRIAL_LIMIT} choices of divisors"))
}

fn too_long() -> Error {
    past_limit("the values to be factored have more than 64 bits beside their primes under 1000")
}

pub(super) struct DivisorSearch<'a> {
    pub ctx: &'a Context,
    trials_left: usize,
}

fn letters_of(poly: &MultiPoly) -> impl Iterator<Item = usize> {
    (0..poly.width()).filter(|&letter| poly.degree(letter) > 0)
}

impl<'a> DivisorSearch<'a> {
    fn new(ctx: &'a Context, poly: &MultiPoly) -> Result<Self> {
        if poly.is_zero() {
            return Err(Error::domain("the zero polynomial has no factorisation"));
        }
        if letters_of(poly).count() > LETTER_LIMIT {
            return Err(past_limit(format!("there are more than {LETTER_LIMIT} letters")));
        }
        Ok(Self { ctx, trials_left: TRIAL_LIMIT })
    }

    pub(super) fn spend(&mut self, trials: usize) -> Result<()> {
        self.trials_left = self.trials_left.checked_sub(trials.max(1)).ok_or_else(too_many_trials)?;
        self.ctx.check()
    }

    /// All the factors of a nonzero polynomial that are not numbers.
    fn factors(&mut self, poly: &MultiPoly) -> Result<Factorisation> {
        let _held = self.ctx.hold("Gergonne's method", 3.0 * poly.bytes())?;
        let (mut found, rest) = self.without_common_term(poly)?;
        if let Some(letter) = letters_of(&rest).min_by_key(|&letter| rest.degree(letter)) {
            let rest = self.without_free_factors(rest, letter, &mut found)?;
            self.factor_by_degrees(rest, letter, usize::MAX, &mut found)?;
        }
        Ok(found)
    }

    /// The letters that divide a polynomial, and its primitive cofactor with a positive lead.
    fn without_common_term(&self, poly: &MultiPoly) -> Result<(Factorisation, MultiPoly)> {
        let common = MultiPoly::common_term(self.ctx, &[poly])?;
        let letters = letters_of(&common).map(|letter| (MultiPoly::letter(letter), common.degree(letter)));
        Ok((letters.collect(), poly.copy(self.ctx)?.divided(self.ctx, &common)?.abs()))
    }

    /// Divides out the factors that lack `letter`. Each divides every coefficient, so only the factors of the
    /// coefficient with the fewest terms are tried.
    fn without_free_factors(
        &mut self,
        mut poly: MultiPoly,
        letter: usize,
        found: &mut Factorisation,
    ) -> Result<MultiPoly> {
        let shortest =
            poly.coeffs(self.ctx, letter)?.into_values().min_by_key(|c| c.terms().len()).unwrap_or_default();
        for (factor, _) in self.factors(&shortest)? {
            self.divide_out(&mut poly, factor, found)?;
        }
        Ok(poly)
    }

    fn divide_out(&self, poly: &mut MultiPoly, factor: MultiPoly, found: &mut Factorisation) -> Result<()> {
        let mut multiplicity = 0;
        while let Some(quotient) = poly.div_exact(self.ctx, &factor)? {
            (*poly, multiplicity) = (quotient, multiplicity + 1);
        }
        found.extend((multiplicity > 0).then_some((factor, multiplicity)));
        Ok(())
    }

    /// Finds at least the factors of degree up to `wanted`, of a primitive polynomial all of whose factors hold
    /// `letter`. The lower degrees go first, so each factor found is irreducible.
    fn factor_by_degrees(
        &mut self,
        mut poly: MultiPoly,
        letter: usize,
        wanted: usize,
        found: &mut Factorisation,
    ) -> Result<()> {
        let (ctx, mut degree) = (self.ctx, 1);
        if letters_of(&poly).count() == 1 && poly.degree(letter) > 1 {
            let mut dense = Arc::new(poly.to_dense(ctx, letter)?);
            for each in dense.rational_roots(ctx)? {
                let linear = &each.root.poly;
                dense = Arc::new(dense.quotient(ctx, &linear.pow(ctx, each.multiplicity as u64)?)?);
                found.push((MultiPoly::from_dense(ctx, linear)?.renumbered(&[letter]), each.multiplicity));
            }
            (poly, degree) = (MultiPoly::from_dense(ctx, &dense)?.renumbered(&[letter]), 2);
        }
        let mut values = FactoredValues::new();
        while 2 * degree <= poly.degree(letter) {
            if degree > wanted {
                return Ok(());
            }
            match self.factor_of_degree(
                &poly,
                letter,
                degree..=wanted.min(poly.degree(letter) / 2),
                &mut values,
            )? {
                Some(factor) => {
                    self.divide_out(&mut poly, factor, found)?;
                    values.clear();
                }
                None => degree += 1,
            }
        }
        found.extend((poly.degree(letter) > 0).then_some((poly, 1)));
        Ok(())
    }

    /// The primes and the other factors of a value, unless it is zero or its numbers are too long.
    fn factor_value(&mut self, value: &MultiPoly) -> Result<Option<Factorisation>> {
        /// What factoring one term of a value costs, in trials.
        const COST: usize = 50;
        self.spend(COST * value.terms().len())?;
        if value.is_zero() {
            return Ok(None);
        }
        let Some(primes) = prime_factors(&value.content(self.ctx)?) else { return Ok(None) };
        let mut factors = self.factors(value)?;
        factors.extend(primes.into_iter().map(|(prime, power)| (MultiPoly::constant(prime), power)));
        Ok(Some(factors))
    }

    /// Seeks a factor of the first of the `degrees` that are still to be searched.
    fn factor_of_degree(
        &mut self,
        poly: &MultiPoly,
        letter: usize,
        degrees: RangeInclusive<usize>,
        values: &mut FactoredValues,
    ) -> Result<Option<MultiPoly>> {
        if poly.degree(letter) > DEGREE_LIMIT {
            return Err(past_limit(format!("the degree is above {DEGREE_LIMIT}")));
        }
        let lead =
            self.factor_value(&poly.coeff(self.ctx, letter, poly.degree(letter))?)?.ok_or_else(too_long)?;
        let (degree, mut expected) = (*degrees.start(), 0.0);
        // A short search is worth trying, since a factor would shorten the rest. A long one starts only if all
        // that may follow it fits too. With letters the estimate is far too high to go by.
        for later in degrees {
            expected += self.prepare(poly, letter, later, &lead, values)?;
            if (TRIAL_LIMIT - self.trials_left) as f64 + expected <= SHORT_SEARCH
                || letters_of(poly).count() > 1
            {
                break;
            }
            if expected > self.trials_left as f64 {
                return Err(too_many_trials());
            }
        }
        let (_, progression) = best_progression(values, degree, &lead).ok_or_else(too_long)?;
        self.find_factor(poly, letter, &lead, &progression)
    }

    /// Factors values until some progression serves this degree, and returns the fewest expected trials.
    fn prepare(
        &mut self,
        poly: &MultiPoly,
        letter: usize,
        degree: usize,
        lead: &Factorisation,
        values: &mut FactoredValues,
    ) -> Result<f64> {
        if degree > FACTOR_DEGREE_LIMIT {
            return Err(past_limit(format!("it would seek a factor of degree above {FACTOR_DEGREE_LIMIT}")));
        }
        // Integers are cheap to factor, so with one letter more points are tried.
        let nearest = if letters_of(poly).count() == 1 { degree + 12 } else { degree / 2 } as i64;
        for radius in nearest..=FARTHEST_POINT {
            for x in -radius..=radius {
                if let Entry::Vacant(entry) = values.entry(x) {
                    let value = poly.substituted(self.ctx, letter, &x.into(), &BigInt::one())?;
                    entry.insert(self.factor_value(&value)?);
                }
            }
            if let Some((trials, _)) = best_progression(values, degree, lead) {
                return Ok(trials);
            }
        }
        Err(too_long())
    }

    /// Every divisor of this degree in letter 0 that is primitive as a polynomial in it.
    fn divisors_of_degree(&mut self, poly: &MultiPoly, degree: usize) -> Result<Vec<MultiPoly>> {
        if degree == 0 {
            return Err(Error::argument("the degree of a factor must be at least 1"));
        }
        if degree > poly.degree(0) {
            return Ok(Vec::new());
        }
        let _held = self.ctx.hold("Gergonne's method", 3.0 * poly.bytes())?;
        let (mut found, rest) = self.without_common_term(poly)?;
        let rest = self.without_free_factors(rest, 0, &mut found)?;
        self.factor_by_degrees(rest, 0, degree, &mut found)?;
        // Each product is kept only while the factors still to come could bring it to the degree.
        let mut to_come: usize = found.iter().map(|(factor, power)| factor.degree(0) * power).sum();
        let (mut products, mut bytes) = (vec![MultiPoly::constant(1)], 0.0);
        for (factor, power) in found.iter().filter(|(factor, _)| factor.degree(0) > 0) {
            let step = factor.degree(0);
            to_come -= step * power;
            for mut product in std::mem::take(&mut products) {
                for times in 0..=(*power).min((degree - product.degree(0)) / step) {
                    if times > 0 {
                        self.spend(product.terms().len() * factor.terms().len())?;
                        product = product.mul(self.ctx, factor)?;
                    }
                    if product.degree(0) + to_come >= degree {
                        bytes += product.bytes();
                        self.ctx.reserve("the factors", bytes)?;
                        products.push(product.clone());
                    }
                }
            }
        }
        products.retain(|product| product.degree(0) == degree);
        sort_by(&mut products, MultiPoly::cmp_from_constant);
        Ok(products)
    }
}

/// The progression of factored values with the fewest expected trials.
fn best_progression<'a>(
    values: &'a FactoredValues,
    len: usize,
    lead: &Factorisation,
) -> Option<(f64, Progression<'a>)> {
    let progression = |start: i64, step: i64| {
        let values =
            (0..len as i64).map(|i| values.get(&(start + i * step))?.as_ref()).collect::<Option<_>>()?;
        let progression = Progression { start, step, values };
        Some((progression.expected_trials(lead), progression))
    };
    let all =
        [1, -1, 2, -2, 3, -3].into_iter().flat_map(|step| values.keys().map(move |&start| (start, step)));
    all.filter_map(|(start, step)| progression(start, step)).min_by(|a, b| a.0.total_cmp(&b.0))
}

impl IntPoly {
    /// The irreducible factors of a nonzero polynomial with their multiplicities, in no order.
    pub fn gergonne_factors(&self, ctx: &Context) -> Result<Vec<(Self, usize)>> {
        let mut search = DivisorSearch::new(ctx, &MultiPoly::from_dense(ctx, self)?)?;
        let mut all = Vec::new();
        for (part, multiplicity) in self.squarefree_factors(ctx)? {
            for (factor, _) in search.factors(&MultiPoly::from_dense(ctx, &part)?)? {
                all.push((factor.to_dense(ctx, 0)?, multiplicity));
            }
        }
        Ok(all)
    }
}

impl Poly {
    /// Every factor of one degree, reducible or not, by Gergonne's method. Each is primitive with a positive
    /// lead, and they are in order of their coefficients from the constant up. The method is exponential, and
    /// fails with [`Error::Limit`] past two million trials.
    ///
    /// ```
    /// use sturm::{Context, Poly};
    ///
    /// let ctx = Context::new();
    /// let factors = Poly::parse(&ctx, "x^4 + 4")?.factors_of_degree(&ctx, 2)?;
    /// assert_eq!(factors, [Poly::parse(&ctx, "x^2 - 2x + 2")?, Poly::parse(&ctx, "x^2 + 2x + 2")?]);
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn factors_of_degree(&self, ctx: &Context, degree: usize) -> Result<Vec<Self>> {
        ctx.call(|| {
            let factors = LiteralPoly::from_poly(ctx, self)?.factors_of_degree(ctx, degree)?;
            factors.iter().map(|factor| factor.to_poly(ctx)).collect()
        })
    }
}

impl LiteralPoly {
    /// The number in front, and the irreducible factors with their multiplicities, by Gergonne's method. The
    /// factors have coprime integer coefficients and a positive first term, and ascend by degree in the
    /// variable. The method is exponential, and fails with [`Error::Limit`] past two million trials.
    pub fn factor(&self, ctx: &Context) -> Result<Factors<Self>> {
        ctx.call(|| {
            let mut factors = DivisorSearch::new(ctx, self.numer())?.factors(self.numer())?;
            sort_by(&mut factors, |(a, _), (b, _)| {
                a.degree(0).cmp(&b.degree(0)).then_with(|| a.cmp_from_constant(b))
            });
            let content = self.numer().content(ctx)? * self.numer().lead().signum();
            let factors = factors.into_iter().map(|(factor, power)| (self.whole(factor), power)).collect();
            Ok(Factors { content: BigRational::new_raw(content, self.denom().clone()), factors })
        })
    }

    /// [`Poly::factors_of_degree`], where the degree is that in the variable. Factors without the variable count
    /// as numbers do, and are left out. The order may differ.
    pub fn factors_of_degree(&self, ctx: &Context, degree: usize) -> Result<Vec<Self>> {
        ctx.call(|| {
            let factors = DivisorSearch::new(ctx, self.numer())?.divisors_of_degree(self.numer(), degree)?;
            Ok(factors.into_iter().map(|factor| self.whole(factor)).collect())
        })
    }
}
