//! Any bytes as a case file: a case or an error. Solving it would take a thousand times as long as reading it.
#![no_main]

use std::path::Path;

use bladeheat::predict::CaseFile;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let beside_tables = Path::new("../../examples/c3x-149/integral.toml");
    let _ = CaseFile::parse(beside_tables, bytes).and_then(|file| file.case());
});
