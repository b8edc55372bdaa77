//! Reads any bytes as a table. That must give a result or an error, and never panic.
//!
//! The length of the input chooses which of the six kinds of table it is read as.
#![no_main]

use std::fs;
use std::path::Path;

use bladeheat::Error;
use bladeheat::predict::CaseFile;
use bladeheat::predict::cascade::Profile;
use bladeheat::predict::cooling::film::{FilmTable, Isoenergetic};

/// A valid case, in which the fuzzed table replaces one of the inputs.
const CASE_TEXT: &str = include_str!(concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/../../examples/c3x-149/integral.toml"
));
/// The path of that case from `target/fuzz`, where the fuzzer runs.
const CASE_PATH: &str = "../../examples/c3x-149/integral.toml";
/// The path of the fuzzed table from the folder of that case.
const TABLE_PATH_FROM_CASE: &str = "../../target/fuzz/table.csv";

/// Reads the case, with the fuzzed table as the value of `key`.
fn read_case_with_table_as(key: &str) -> Result<(), Error> {
    let mut file = CaseFile::parse(Path::new(CASE_PATH), CASE_TEXT.as_bytes())?;
    file.set(key, TABLE_PATH_FROM_CASE)?;
    // Making the decks finds the stagnation point and both sides, without solving them.
    file.case()?.old_decks()?;
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let table = Path::new("table.csv");
    fs::write(table, bytes).unwrap();

    let wall_ratio = Some(0.8);
    let _ = match bytes.len() % 6 {
        0 => read_case_with_table_as("edge.table"),
        1 => read_case_with_table_as("wall.temperature"),
        2 => read_case_with_table_as("measured.table"),
        3 => FilmTable::read(table, Isoenergetic::Fitted, wall_ratio).map(drop),
        4 => read_case_with_table_as("edge.profile"),
        _ => Profile::read(table).map(drop),
    };
});
