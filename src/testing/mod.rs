//! What the tests beside the code share: seeded inputs and trials.

pub(crate) mod families;
pub(crate) mod oracle;

use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::One;

use crate::context::Context;
use crate::poly::IntPoly;
use crate::simd::Isa;

/// How many times the usual number of trials to run: `STURM_TEST_EFFORT`, or 1.
pub(crate) fn effort() -> usize {
    std::env::var("STURM_TEST_EFFORT").map_or(1, |effort| effort.parse().expect("a whole number"))
}

/// Runs `body` `count` times the [`effort`] on each instruction set, with the same random numbers.
pub(crate) fn trials(seed: u64, count: usize, mut body: impl FnMut(&Context, &mut Rng)) {
    Isa::for_each(|_| {
        let (ctx, mut rng) = (Context::new(), Rng::with_seed(seed));
        (0..count * effort()).for_each(|_| body(&ctx, &mut rng));
    });
}

/// A nonzero integer, often with the long runs of equal bits that stress carries.
pub(crate) fn integer(rng: &mut Rng, bits: u64) -> BigInt {
    let size: BigInt = match rng.u8(..8) {
        0 => (BigInt::one() << bits) - 1,
        1 => BigInt::one() << rng.u64(..bits),
        _ => {
            let words: Vec<_> = (0..bits.div_ceil(32)).map(|_| rng.u32(..)).collect();
            (BigInt::from_slice(num_bigint::Sign::Plus, &words) >> (bits.next_multiple_of(32) - bits))
                .max(BigInt::one())
        }
    };
    if rng.bool() { -size } else { size }
}

/// A polynomial of exactly this degree: dense, sparse, or with coefficients of very different sizes.
pub(crate) fn random(rng: &mut Rng, degree: usize, bits: u64) -> IntPoly {
    let style = rng.u8(..5);
    let coeffs = (0..=degree).map(|i| match style {
        0 if i < degree && rng.u8(..4) > 0 => BigInt::ZERO,
        1 => {
            let bits = rng.u64(1..=bits);
            integer(rng, bits)
        }
        _ => integer(rng, bits),
    });
    coeffs.collect()
}

/// A random polynomial whose degree and size are spread over all scales up to these.
pub(crate) fn up_to(rng: &mut Rng, degree: usize, bits: u64) -> IntPoly {
    let (degree, bits) = (rng.usize(..=degree) >> rng.u32(..3), 1 + (rng.u64(..bits) >> rng.u32(..7)));
    random(rng, degree, bits)
}
