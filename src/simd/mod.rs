//! Eight doubles at a time, on the best instructions that the processor has.
//!
//! A [`Kernel`] is written once, over any [`Lanes`]. Every operation is an IEEE operation lane by lane, and
//! sums across lanes go in a fixed order, so all instruction sets give the same bits.
#![allow(unsafe_code)]

use std::ops::{Add, Div, Mul, Sub};

use self::portable::Portable;

pub(crate) const LANES: usize = 8;

/// Eight doubles in memory, on a cache line of their own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(64))]
pub(crate) struct Block(pub [f64; LANES]);

impl Block {
    pub const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub fn flatten(blocks: &[Self]) -> &[f64] {
        // SAFETY: a block is eight doubles without padding.
        unsafe { std::slice::from_raw_parts(blocks.as_ptr().cast(), blocks.len() * LANES) }
    }

    #[inline(always)]
    pub fn flatten_mut(blocks: &mut [Self]) -> &mut [f64] {
        // SAFETY: a block is eight doubles without padding.
        unsafe { std::slice::from_raw_parts_mut(blocks.as_mut_ptr().cast(), blocks.len() * LANES) }
    }
}

/// Eight doubles in registers. The x86 types are private, so only [`Isa::run`] can hand one to a kernel.
pub(crate) trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn splat(x: f64) -> Self;
    fn from_array(lanes: [f64; LANES]) -> Self;
    fn to_array(self) -> [f64; LANES];
    /// self·a + b, rounded once.
    fn mul_add(self, a: Self, b: Self) -> Self;
    fn abs(self) -> Self;
    /// `self` where it is the greater, else `other`.
    fn max(self, other: Self) -> Self;
    /// `self` where it is the less, else `other`.
    fn min(self, other: Self) -> Self;
    fn sqrt(self) -> Self;
    /// `then` where `self` is greater than `other`, else `otherwise`.
    fn if_greater(self, other: Self, then: Self, otherwise: Self) -> Self;
    /// Bit i is set where lane i of `self` is greater than that of `other`.
    fn greater(self, other: Self) -> u8;
    /// Lane 7 of `previous`, then lanes 0 to 6 of `self`.
    fn shift_up(self, previous: Self) -> Self;

    /// The first eight doubles of a slice.
    #[inline(always)]
    fn load(from: &[f64]) -> Self {
        Self::from_array(*from.first_chunk().expect("eight lanes"))
    }

    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        *to.first_chunk_mut().expect("eight lanes") = self.to_array();
    }

    /// The sums of the even and of the odd lanes.
    #[inline(always)]
    fn parity_sums(self) -> [f64; 2] {
        let x = self.to_array();
        [(x[0] + x[4]) + (x[2] + x[6]), (x[1] + x[5]) + (x[3] + x[7])]
    }

    #[inline(always)]
    fn sum(self) -> f64 {
        let [even, odd] = self.parity_sums();
        even + odd
    }
}

/// Code to be compiled for each instruction set. `run`, and whatever it calls with lanes or
/// `f64::mul_add`, must be `#[inline(always)]`, and closures are not: other code does not get the wide
/// instructions.
pub(crate) trait Kernel {
    type Output;
    fn run<V: Lanes>(self) -> Self::Output;
}

/// Defines a function whose body is compiled for each instruction set, with `V` as its lanes. References
/// among the arguments have the lifetime `'a`.
macro_rules! kernel {
    ($(#[$doc:meta])* $vis:vis fn $name:ident($($arg:ident: $kind:ty),* $(,)?) $(-> $output:ty)? $body:block) => {
        $(#[$doc])*
        #[inline]
        #[allow(clippy::extra_unused_lifetimes, unused_parens)]
        $vis fn $name<'a>($($arg: $kind),*) $(-> $output)? {
            struct Call<'a>($($kind,)* std::marker::PhantomData<&'a ()>);
            impl<'a> $crate::simd::Kernel for Call<'a> {
                type Output = ($($output)?);
                #[inline(always)]
                fn run<V: $crate::simd::Lanes>(self) -> Self::Output {
                    let Call($($arg,)* _) = self;
                    $body
                }
            }
            $crate::simd::run(Call($($arg,)* std::marker::PhantomData))
        }
    };
}
pub(crate) use kernel;

/// Runs a kernel on the best instruction set.
#[inline]
pub(crate) fn run<K: Kernel>(kernel: K) -> K::Output {
    Isa::best().run(kernel)
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Isa(InstructionSet);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum InstructionSet {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

#[cfg(test)]
thread_local!(static FORCED: std::cell::Cell<Option<Isa>> = const { std::cell::Cell::new(None) });

impl Isa {
    #[inline]
    pub fn best() -> Self {
        #[cfg(test)]
        if let Some(forced) = FORCED.get() {
            return forced;
        }
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            if has!("avx2") && has!("fma") && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt")
            {
                let wide = has!("avx512f") && has!("avx512dq") && has!("avx512vl");
                return Self(if wide { InstructionSet::Avx512 } else { InstructionSet::Avx2 });
            }
        }
        Self(InstructionSet::Portable)
    }

    /// Whether AVX-512 may be used. Kernels outside [`Lanes`] ask this, so that tests can force them too.
    #[cfg(target_arch = "x86_64")]
    pub fn has_avx512(self) -> bool {
        self.0 == InstructionSet::Avx512
    }

    /// The same for AVX2 with fused multiply-adds.
    #[cfg(target_arch = "x86_64")]
    pub fn has_avx2(self) -> bool {
        self.0 >= InstructionSet::Avx2
    }

    #[inline]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[inline(never)]
        fn run_portable<K: Kernel>(kernel: K) -> K::Output {
            kernel.run::<Portable>()
        }
        match self.0 {
            InstructionSet::Portable => run_portable(kernel),
            // SAFETY: an `Isa` holds a set only after `best` has detected its features.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => unsafe { x86::run_avx2(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => unsafe { x86::run_avx512(kernel) },
        }
    }

    /// Runs `body` once for each instruction set of this processor, with that set forced on this thread.
    #[cfg(test)]
    pub fn for_each(mut body: impl FnMut(Self)) {
        #[cfg(target_arch = "x86_64")]
        let sets = [InstructionSet::Portable, InstructionSet::Avx2, InstructionSet::Avx512];
        #[cfg(not(target_arch = "x86_64"))]
        let sets = [InstructionSet::Portable];
        let best = Self::best();
        for set in sets.into_iter().filter(|&set| set <= best.0) {
            let outer = FORCED.replace(Some(Self(set)));
            body(Self(set));
            FORCED.set(outer);
        }
    }
}

mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

#[cfg(test)]
mod tests {
    use super::*;

    struct EveryOperation([f64; LANES], [f64; LANES]);

    impl Kernel for EveryOperation {
        type Output = (Vec<[f64; LANES]>, u8, f64);
        #[inline(always)]
        fn run<V: Lanes>(self) -> Self::Output {
            let (a, b) = (V::from_array(self.0), V::load(&self.1));
            let all = [a + b, a - b, a * b, a / b, a.mul_add(b, V::splat(0.1)), a.abs(), a.max(b)];
            let moved = [a.shift_up(b), a.min(b), a.abs().sqrt(), a.if_greater(b, a * b, a + b)];
            (all.into_iter().chain(moved).map(V::to_array).collect(), a.greater(b), a.sum())
        }
    }

    #[test]
    fn instruction_sets_agree() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..100 {
            let [a, b] = [(); 2].map(|()| std::array::from_fn(|_| rng.f64() - 0.5));
            let expected = EveryOperation(a, b).run::<Portable>();
            assert_eq!(expected.0[7][0], b[7]);
            Isa::for_each(|isa| assert_eq!(run(EveryOperation(a, b)), expected, "{isa:?}"));
        }
    }
}
