//! Sets round-to-nearest, gradual underflow and masked traps for a call, and restores the host's mode.
//! It restores the exception flags too: vector lanes that are not in use raise them freely, and NumPy reports them.
#![allow(unsafe_code)]

/// The default floating-point mode, in force until this is dropped. Arithmetic under it belongs in [`fenced`].
pub(super) struct DefaultMode {
    host: register::Mode,
}

impl DefaultMode {
    #[inline]
    pub fn set() -> Self {
        let host = register::read();
        if host & register::CONTROL != register::DEFAULT {
            register::write(host & !register::CONTROL | register::DEFAULT);
        }
        Self { host }
    }
}

impl Drop for DefaultMode {
    #[inline]
    fn drop(&mut self) {
        if (register::read() ^ self.host) & !register::INEXACT != 0 {
            register::write(self.host);
        }
    }
}

/// Keeps the arithmetic of `body` between the register writes. The compiler assumes the default mode and may
/// move arithmetic across them, but it cannot move a call that touches memory.
#[inline(never)]
pub(super) fn fenced<T>(body: impl FnOnce() -> T) -> T {
    std::hint::black_box(());
    body()
}

/// Runs `body` in the default floating-point mode.
#[inline]
pub(crate) fn with_default<T>(body: impl FnOnce() -> T) -> T {
    let _mode = DefaultMode::set();
    fenced(body)
}

#[cfg(target_arch = "x86_64")]
mod register {
    pub type Mode = u32;
    /// MXCSR: denormals-are-zero, the trap masks, rounding and flush-to-zero.
    pub const CONTROL: Mode = 0xffc0;
    pub const DEFAULT: Mode = 0x1f80;
    /// The flag that nearly all arithmetic raises, and so is not worth a write.
    pub const INEXACT: Mode = 0x20;

    #[inline]
    pub fn read() -> Mode {
        let mut mode = 0;
        // SAFETY: stores four bytes into a local of that size.
        unsafe { std::arch::asm!("stmxcsr [{}]", in(reg) &raw mut mode, options(nostack, preserves_flags)) };
        mode
    }

    #[inline]
    pub fn write(mode: Mode) {
        // SAFETY: the value is the host's own, or that with default control bits: no reserved bit is set.
        unsafe { std::arch::asm!("ldmxcsr [{}]", in(reg) &raw const mode, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    pub type Mode = u64;
    /// FPCR: flush-to-zero, rounding, the trap enables and the alternate handling bits.
    pub const CONTROL: Mode = 0x01c0_9f07;
    pub const DEFAULT: Mode = 0;
    /// FPSR, with the flags, is kept in the upper half.
    pub const INEXACT: Mode = 0x10 << 32;

    #[inline]
    pub fn read() -> Mode {
        let (control, flags): (Mode, Mode);
        // SAFETY: reads two registers that every AArch64 process may read.
        unsafe {
            std::arch::asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) flags, options(nostack, preserves_flags))
        };
        control | flags << 32
    }

    #[inline]
    pub fn write(mode: Mode) {
        // SAFETY: the value is the host's own, or that with default control bits.
        unsafe {
            std::arch::asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) mode & 0xffff_ffff, in(reg) mode >> 32, options(nostack))
        };
    }
}

/// Elsewhere the host must leave the default mode in force.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub type Mode = u32;
    pub const CONTROL: Mode = 1;
    pub const DEFAULT: Mode = 0;
    pub const INEXACT: Mode = 2;

    pub fn read() -> Mode {
        DEFAULT
    }

    pub fn write(_: Mode) {}
}
