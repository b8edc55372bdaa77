//! Reads any bytes as a constants file or a Fortran source. That must give the constants, or an
//! error that names the file.
#![no_main]

use std::fs;
use std::path::Path;

use bladeheat::files::ConstantSources;
use bladeheat::legacy::Settings;

/// The extension affects how a file is read, so the length of the input chooses among these names.
const FILE_NAMES: [&str; 3] = ["mine", "mine.f", "mine.f90"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = Path::new(FILE_NAMES[bytes.len() % FILE_NAMES.len()]);
    fs::write(path, bytes).unwrap();

    if let Err(error) = ConstantSources::default().choose(Some(path), &Settings::default()) {
        assert!(error.to_string().contains("mine"));
    }
});
