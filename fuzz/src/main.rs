//! One target for all readers. The corpus that it starts from picks the format; see docs/architecture.md.

#![no_main]

mod exercise;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exercise::exercise(bytes);
});
