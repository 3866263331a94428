//! [`Lanes`] in plain Rust, for any processor.

use std::ops::{Add, Div, Mul, Sub};

use super::{LANES, Lanes};

#[derive(Clone, Copy)]
pub(super) struct Portable([f64; LANES]);

/// Defines methods by the value of lane `i`.
macro_rules! lanewise {
    ($(fn $name:ident($($arguments:tt)*) |$i:ident| $lane:expr;)*) => {$(
        // On x86 these are a last resort, whose fused products are library calls. Inlining them there would only
        // slow the build.
        #[cfg_attr(target_arch = "x86_64", inline(never))]
        #[cfg_attr(not(target_arch = "x86_64"), inline(always))]
        fn $name($($arguments)*) -> Self {
            // `array::from_fn` takes far longer to compile.
            let lane = |$i: usize| $lane;
            Self([lane(0), lane(1), lane(2), lane(3), lane(4), lane(5), lane(6), lane(7)])
        }
    )*};
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Portable {
            type Output = Self;
            lanewise! { fn $method(self, other: Self) |i| self.0[i].$method(other.0[i]); }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Lanes for Portable {
    lanewise! {
        fn splat(x: f64) |_i| x;
        fn mul_add(self, a: Self, b: Self) |i| self.0[i].mul_add(a.0[i], b.0[i]);
        fn abs(self) |i| self.0[i].abs();
        fn max(self, other: Self) |i| if self.0[i] > other.0[i] { self.0[i] } else { other.0[i] };
        fn min(self, other: Self) |i| if self.0[i] < other.0[i] { self.0[i] } else { other.0[i] };
        fn sqrt(self) |i| self.0[i].sqrt();
        fn if_greater(self, other: Self, then: Self, otherwise: Self)
            |i| if self.0[i] > other.0[i] { then.0[i] } else { otherwise.0[i] };
        fn shift_up(self, previous: Self) |i| if i > 0 { self.0[i - 1] } else { previous.0[LANES - 1] };
    }

    #[inline(always)]
    fn from_array(lanes: [f64; LANES]) -> Self {
        Self(lanes)
    }

    #[inline(always)]
    fn to_array(self) -> [f64; LANES] {
        self.0
    }

    #[cfg_attr(target_arch = "x86_64", inline(never))]
    #[cfg_attr(not(target_arch = "x86_64"), inline(always))]
    fn greater(self, other: Self) -> u8 {
        (0..LANES).fold(0, |mask, i| mask | u8::from(self.0[i] > other.0[i]) << i)
    }
}
