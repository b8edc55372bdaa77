//! Any bytes as N.OUT, then a form feed, then v1.OUT: a deck or an error, and a march that ends.
#![no_main]

use bladeheat::files::{DeckFiles, Reading};
use bladeheat::legacy::Settings;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let split = bytes.iter().position(|&byte| byte == b'\x0c');
    let files = split.map_or(DeckFiles::new("4", bytes), |at| {
        DeckFiles::new(&bytes[..at], &bytes[at + 1..])
    });
    let mut settings = Settings::default();
    settings.constants.assign("DX=0.005").unwrap();
    (settings.limits.steps, settings.limits.lines) = (200, 500);
    for reading in [Reading::AsMeant, Reading::BugForBug] {
        if let Err(error) = files.parse(reading).and_then(|read| read.run(&settings)) {
            assert!(error.to_string().contains(".OUT"));
        }
    }
});
