//! The integration tests of the library and the command.
//!
//! They are modules of one program, because each separate test program takes seconds to compile and
//! link. To run one module, use for example `cargo test --test suite cooling::`.

#[path = "../common/mod.rs"]
mod common;

mod archive_audit;
mod audit;
mod blade_files;
mod cascade;
mod case_builder;
mod case_files;
mod constants;
mod cooling;
mod diff;
mod drop_in;
mod exact;
mod exact_tables;
mod figures;
mod finite_difference;
mod labelled_numbers;
mod layers;
mod long_jobs;
mod manual;
mod many_runs;
mod messy_archive;
mod old_binary;
mod predict;
mod probes;
mod properties;
mod recover;
mod recovered_values;
mod released;
mod reports;
mod rounding;
mod runtime;
mod saved_decks;
mod sign_off;
mod source;
mod variants;
mod verify;

#[test]
fn every_file_in_the_suite_is_declared_as_a_module() {
    let this_file = include_str!("main.rs");
    for file in common::files_in(&common::root().join("tests/suite")) {
        let name = file.trim_end_matches(".rs");
        let declaration = format!("mod {name};");
        let is_declared = this_file.lines().any(|line| line == declaration);
        assert!(name == "main" || is_declared, "{file} is never run");
    }
}
