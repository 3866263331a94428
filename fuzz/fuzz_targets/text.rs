#![no_main]

// The check lives with the tests, which replay what it has found.
#[path = "../../tests/fuzzed/text.rs"]
mod text;

libfuzzer_sys::fuzz_target!(|data: &[u8]| text::check(data));
