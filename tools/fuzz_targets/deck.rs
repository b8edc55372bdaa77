//! Reads any bytes as a deck, and runs it. The march must end, and any error must name a file.
//!
//! The bytes are N.OUT, a form feed, and v1.OUT. Without a form feed, they are a v1.OUT that should
//! have four points.
#![no_main]

use bladeheat::files::{DeckFiles, Reading};
use bladeheat::legacy::Settings;

const FORM_FEED: u8 = 0x0c;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let files = match bytes.iter().position(|&byte| byte == FORM_FEED) {
        Some(index) => DeckFiles::new(&bytes[..index], &bytes[index + 1..]),
        None => DeckFiles::new("4", bytes),
    };

    // A long step and low limits keep each run short.
    let mut settings = Settings::default();
    settings.constants.assign("DX=0.005").unwrap();
    settings.limits.steps = 200;
    settings.limits.lines = 500;

    for reading in [Reading::AsMeant, Reading::BugForBug] {
        if let Err(error) = files.parse(reading).and_then(|deck| deck.run(&settings)) {
            assert!(error.to_string().contains(".OUT"));
        }
    }
});
