#![no_main]

// The check lives with the tests, which replay what it has found.
#[path = "../../tests/fuzzed/isolation.rs"]
mod isolation;

libfuzzer_sys::fuzz_target!(|data: &[u8]| isolation::check(data));
