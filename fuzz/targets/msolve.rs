#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| resrepl_fuzz::read("ms", bytes));
