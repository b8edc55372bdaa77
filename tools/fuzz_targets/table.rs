//! Any bytes as the kind of table that their length chooses: a result or an error.
#![no_main]

use std::path::Path;

use bladeheat::predict::CaseFile;
use bladeheat::predict::cascade::Profile;
use bladeheat::predict::cooling::film::{FilmTable, Isoenergetic};

const CASE: &str = include_str!(concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/../../examples/c3x-149/integral.toml"
));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let table = Path::new("table.csv");
    std::fs::write(table, bytes).unwrap();
    let in_case = |key: &str| {
        let mut file = CaseFile::parse(
            Path::new("../../examples/c3x-149/integral.toml"),
            CASE.as_bytes(),
        )?;
        file.set(key, "../../target/fuzz/table.csv")?;
        // Making the decks finds the stagnation point and both sides, without solving them.
        file.case()?.old_decks().map(drop)
    };
    let _ = match bytes.len() % 6 {
        0 => in_case("edge.table"),
        1 => in_case("wall.temperature"),
        2 => in_case("measured.table"),
        3 => FilmTable::read(table, Isoenergetic::Fitted, Some(0.8)).map(drop),
        4 => in_case("edge.profile"),
        _ => Profile::read(table).map(drop),
    };
});
