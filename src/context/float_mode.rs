//! Sets round-to-nearest, gradual underflow and masked traps for a call, and restores the host's mode.
#![allow(unsafe_code)]

/// Runs `body` in the default floating-point mode.
#[inline]
pub(super) fn with_default<T>(body: impl FnOnce() -> T) -> T {
    struct Restore(register::Mode);
    impl Drop for Restore {
        fn drop(&mut self) {
            register::write(self.0);
        }
    }
    // The compiler assumes the default mode and may move arithmetic across the register writes. It cannot
    // move a call that touches memory, so the body stays behind one.
    #[inline(never)]
    fn fenced<T>(body: impl FnOnce() -> T) -> T {
        std::hint::black_box(());
        body()
    }
    let host = register::read();
    let _restore = (host & register::CONTROL != register::DEFAULT).then(|| {
        register::write(host & !register::CONTROL | register::DEFAULT);
        Restore(host)
    });
    fenced(body)
}

#[cfg(target_arch = "x86_64")]
mod register {
    pub type Mode = u32;
    /// MXCSR: denormals-are-zero, the trap masks, rounding and flush-to-zero.
    pub const CONTROL: Mode = 0xffc0;
    pub const DEFAULT: Mode = 0x1f80;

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

    #[inline]
    pub fn read() -> Mode {
        let mode;
        // SAFETY: reads a register that every AArch64 process may read.
        unsafe { std::arch::asm!("mrs {}, fpcr", out(reg) mode, options(nostack, preserves_flags)) };
        mode
    }

    #[inline]
    pub fn write(mode: Mode) {
        // SAFETY: the value is the host's own, or that with default control bits.
        unsafe { std::arch::asm!("msr fpcr, {}", in(reg) mode, options(nostack, preserves_flags)) };
    }
}

/// Elsewhere the host must leave the default mode in force.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub type Mode = u32;
    pub const CONTROL: Mode = 1;
    pub const DEFAULT: Mode = 0;

    pub fn read() -> Mode {
        DEFAULT
    }

    pub fn write(_: Mode) {}
}
