//! Arithmetic modulo word-size primes and in radix 2⁵², and the way back to the integers.

/// Defines a function whose body is compiled for each instruction set, with `V` as its lanes. References
/// among the arguments have the lifetime `'a`.
macro_rules! kernel {
    ($(#[$doc:meta])* $vis:vis fn $name:ident($($arg:ident: $kind:ty),* $(,)?) $(-> $output:ty)? $body:block) => {
        $(#[$doc])*
        #[inline]
        #[allow(clippy::extra_unused_lifetimes, unused_parens)]
        $vis fn $name<'a>($($arg: $kind),*) $(-> $output)? {
            struct Call<'a>($($kind,)* std::marker::PhantomData<&'a ()>);
            impl<'a> $crate::arith::lanes::Kernel for Call<'a> {
                type Output = ($($output)?);
                #[inline(always)]
                fn run<V: $crate::arith::lanes::Lanes>(self) -> Self::Output {
                    let Call($($arg,)* _) = self;
                    $body
                }
            }
            $crate::arith::lanes::run(Call($($arg,)* std::marker::PhantomData))
        }
    };
}
pub(crate) use kernel;

mod columns;
mod crt;
pub(crate) mod digits;
mod euclid;
mod field;
pub(crate) mod long;
mod matrix;
mod ntt;
pub(crate) mod pascal;
mod poly;
pub(crate) mod primes;
mod spectra;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use crt::{Crt, MARGIN, balanced, recover};
pub(crate) use field::{Field, Wide};
pub(crate) use matrix::Matrix;
pub(crate) use poly::{Modulus, Residues, trim};
pub(crate) use spectra::{Spectra, Transforms};
pub(crate) use words::Words;
