//! Enforces the rules of ARCHITECTURE.md: no module uses a layer above its own, no files import
//! each other in a cycle, and `predict` does no input or output.
//!
//! The first three tests apply the rules to this crate. The others check, on small made-up crates,
//! that a breach would be found.

mod imports;

use std::collections::{BTreeSet, VecDeque};

use imports::{Dependencies, Sources};

/// The top-level modules, in layers from the top down. None may use a module in a higher layer.
const LAYERS: &[&[&str]] = &[
    &["compat", "main", "lib"],
    &["cli"],
    &["report"],
    &["jobs"],
    &["fidelity"],
    &["files"],
    &["predict", "exact"],
    &["legacy"],
    &["diagnostic"],
    &["fortran", "numeric", "error", "side"],
    &["name", "choices"],
];

/// The names that `predict` may not use, because each leads to a file, a terminal or a process.
const INPUT_AND_OUTPUT: &[&str] = &[
    "std::fs",
    "std::io",
    "std::env",
    "std::net",
    "std::process",
    "print",
    "println",
    "eprint",
    "eprintln",
];

/// The top-level module of a file whose name is relative to `src`.
fn top_module(file: &str) -> &str {
    file.split(['/', '.']).next().unwrap()
}

/// The index of a file's layer in [`LAYERS`]. The top layer has index 0.
fn layer_of(file: &str) -> usize {
    LAYERS
        .iter()
        .position(|layer| layer.contains(&top_module(file)))
        .unwrap_or_else(|| panic!("src/{file} is in no layer: add its module to LAYERS"))
}

/// Describes each use of a file by one in a lower layer.
fn upward_imports(sources: &Sources) -> Vec<String> {
    let mut breaches = Vec::new();
    for (file, used_files) in sources.dependencies() {
        let layer = layer_of(file);
        for used in used_files {
            if layer_of(used) < layer {
                breaches.push(format!("{file} uses {used}"));
            }
        }
    }
    breaches
}

/// Describes the shortest import cycle through each file, unless an earlier cycle has that file.
fn import_cycles(sources: &Sources) -> Vec<String> {
    let dependencies = sources.dependencies();
    let mut reported_files = BTreeSet::new();
    let mut cycles = Vec::new();
    for &file in dependencies.keys() {
        if !reported_files.contains(file)
            && let Some(cycle) = shortest_cycle(&dependencies, file)
        {
            cycles.push(cycle.join(" → "));
            reported_files.extend(cycle);
        }
    }
    cycles
}

/// Searches breadth first for a chain of uses that leads from `start` back to it.
fn shortest_cycle<'a>(dependencies: &Dependencies<'a>, start: &'a str) -> Option<Vec<&'a str>> {
    let mut visited = BTreeSet::new();
    let mut chains = VecDeque::from([vec![start]]);
    while let Some(chain) = chains.pop_front() {
        let last = chain.last().unwrap();
        for &next in &dependencies[last] {
            let mut longer = chain.clone();
            longer.push(next);
            if next == start {
                return Some(longer);
            }
            if visited.insert(next) {
                chains.push_back(longer);
            }
        }
    }
    None
}

/// Describes each use in `predict` of a name in [`INPUT_AND_OUTPUT`], or of anything inside one.
fn input_and_output_in_predict(sources: &Sources) -> Vec<String> {
    let mut breaches = Vec::new();
    for (file, name) in sources.external_names() {
        let is_within = |banned: &&str| name == *banned || name.starts_with(&format!("{banned}::"));
        if top_module(file) == "predict" && INPUT_AND_OUTPUT.iter().any(is_within) {
            breaches.push(format!("{file} uses {name}"));
        }
    }
    breaches
}

#[track_caller]
fn assert_no_breaches(breaches: &[String], advice: &str) {
    assert!(breaches.is_empty(), "{advice}:\n{}", breaches.join("\n"));
}

#[test]
fn no_files_import_each_other_in_a_cycle() {
    let cycles = import_cycles(&Sources::of_this_crate());
    assert_no_breaches(&cycles, "move what these files share into one below them");
}

#[test]
fn no_module_uses_a_higher_layer() {
    let breaches = upward_imports(&Sources::of_this_crate());
    assert_no_breaches(&breaches, "these imports point upwards");
}

#[test]
fn predict_does_no_input_or_output() {
    let breaches = input_and_output_in_predict(&Sources::of_this_crate());
    assert_no_breaches(&breaches, "reading and writing belong in src/files");
}

#[test]
fn cycle_is_found_through_re_exports_inline_paths_and_macros() {
    let sources = Sources::new([
        ("lib.rs", "mod legacy;"),
        (
            "legacy/mod.rs",
            "mod a; mod b; pub use a::A as Renamed; pub fn run() { b::step() }",
        ),
        (
            "legacy/a.rs",
            "pub struct A; fn show() { println!(\"{:?}\", crate::legacy::run()) }",
        ),
        ("legacy/b.rs", "use super::{Renamed}; pub fn step() {}"),
    ]);
    assert_eq!(
        import_cycles(&sources),
        ["legacy/a.rs → legacy/mod.rs → legacy/b.rs → legacy/a.rs"]
    );
}

#[test]
fn upward_re_export_is_a_breach_only_in_a_file_that_uses_it() {
    // `predict` re-exports `CaseFile` from the higher layer `files`, which also adds `Case::read`.
    let breaches_with_solver = |solver: &str| {
        upward_imports(&Sources::new([
            ("lib.rs", "mod files; mod predict;"),
            (
                "files.rs",
                "use crate::predict::Case; pub struct CaseFile; impl Case { pub fn read() {} }",
            ),
            (
                "predict/mod.rs",
                "mod solver; pub use crate::files::CaseFile; pub struct Case;",
            ),
            ("predict/solver.rs", solver),
        ]))
    };

    for allowed in [
        "use super::Case;",
        "#[cfg(test)] mod tests { use crate::files::CaseFile; }",
    ] {
        assert!(breaches_with_solver(allowed).is_empty(), "{allowed}");
    }
    for forbidden in [
        "use super::CaseFile;",
        "use super::Case; fn f() { Case::read() }",
        "use crate::files::*;",
    ] {
        let breaches = breaches_with_solver(forbidden);
        assert_eq!(breaches, ["predict/solver.rs uses files.rs"], "{forbidden}");
    }
}

#[test]
fn input_or_output_in_predict_is_found() {
    for forbidden in [
        "use std::{fs as disk};",
        "fn f() { std::fs::read(\"a\"); }",
        "fn f() { println!() }",
    ] {
        let sources = Sources::new([("lib.rs", "mod predict;"), ("predict.rs", forbidden)]);
        assert_eq!(
            input_and_output_in_predict(&sources).len(),
            1,
            "{forbidden}"
        );
    }
}
