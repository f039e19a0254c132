#![no_main]

use objfmt::container::Kind;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| p8000_fuzz::container(bytes, &[Kind::Xmit]));
