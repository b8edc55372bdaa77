//! Any bytes as a case file, and as each kind of table: a result or an error.
#![no_main]

use std::path::Path;

use bladeheat::predict::CaseFile;
use bladeheat::predict::cascade::{Cascade, Profile};
use bladeheat::predict::cooling::film::{FilmTable, Isoenergetic};

const CASE: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/c3x-149/case.toml"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let table = Path::new("table.csv");
    std::fs::write(table, bytes).unwrap();
    let beside_tables = Path::new("../../examples/c3x-149/case.toml");
    let predict = |text: &[u8], key: Option<&str>| {
        let mut file = CaseFile::parse(beside_tables, text)?;
        file.set("numerics.refinement", "1")?;
        key.map_or(Ok(()), |key| file.set(key, "../../target/fuzz/table.csv"))?;
        file.case()?.predict()
    };
    let _ = predict(bytes, None);
    for key in ["edge.table", "wall.temperature", "measured.table"] {
        let _ = predict(CASE.as_bytes(), Some(key));
    }
    let _ = FilmTable::read(table, Isoenergetic::Fitted, Some(0.8));
    let mut cascade = Cascade::new(10.0, 20.0);
    cascade.panels = 20;
    let _ = Profile::read(table).and_then(|profile| cascade.solve(&profile));
});
