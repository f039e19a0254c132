#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| p8000_fuzz::deck(bytes));
