//! Reads any bytes as a case file. That must give a case or an error, and never panic.
//!
//! The case is not solved, because that would take a thousand times as long as reading it.
#![no_main]

use std::path::Path;

use bladeheat::predict::CaseFile;

/// The path that the case file is taken to have, so that it can find the tables of this example.
const CASE_PATH: &str = "../../examples/c3x-149/integral.toml";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(file) = CaseFile::parse(Path::new(CASE_PATH), bytes) {
        let _ = file.case();
    }
});
