//! Exports: the version. cbindgen and cffi read only literals, so `tests/header.rs` writes these from Cargo.toml.

use libc::c_char;

/// The header's major version, which is also that of the SONAME.
pub const STURM_VERSION_MAJOR: u32 = 0;
/// The header's minor version.
pub const STURM_VERSION_MINOR: u32 = 1;
/// The header's patch version.
pub const STURM_VERSION_PATCH: u32 = 0;
/// The header's version as major * 1000000 + minor * 1000 + patch.
pub const STURM_VERSION_NUMBER: u32 = 1000;

const _: () = assert!(
    STURM_VERSION_NUMBER == (STURM_VERSION_MAJOR * 1000 + STURM_VERSION_MINOR) * 1000 + STURM_VERSION_PATCH
);

/// The version of the library that is running, such as "1.2.3". The text is static: do not free it.
#[unsafe(no_mangle)]
pub extern "C" fn sturm_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The STURM_VERSION_NUMBER of the library that is running. If it is at least the header's, every function of
/// the header is there.
#[unsafe(no_mangle)]
pub extern "C" fn sturm_version_number() -> u32 {
    STURM_VERSION_NUMBER
}
