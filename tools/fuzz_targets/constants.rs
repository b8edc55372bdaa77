//! Any bytes as a list of constants or a Fortran source: values, or an error that names the file.
#![no_main]

use std::path::Path;

use bladeheat::files::ConstantSources;
use bladeheat::legacy::Settings;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = Path::new(["mine", "mine.f", "mine.f90"][bytes.len() % 3]);
    std::fs::write(path, bytes).unwrap();
    if let Err(error) = ConstantSources::default().choose(Some(path), &Settings::default()) {
        assert!(error.to_string().contains("mine"));
    }
});
