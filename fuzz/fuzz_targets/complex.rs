#![no_main]

// The check lives with the tests, which replay what it has found.
#[path = "../../tests/fuzzed/complex.rs"]
mod complex;

libfuzzer_sys::fuzz_target!(|data: &[u8]| complex::check(data));
