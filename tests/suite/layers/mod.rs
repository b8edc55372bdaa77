//! The direction of imports: a module uses only those below it, and no files form a circle.

mod imports;

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use imports::Sources;

/// From the top down. A module may use those in the rows below its own.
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

/// What `predict` may not name, because each is a way to a file, a terminal or another process.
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

fn top_module(file: &str) -> &str {
    file.split(['/', '.']).next().unwrap()
}

fn depth(file: &str) -> usize {
    let row = LAYERS
        .iter()
        .position(|row| row.contains(&top_module(file)));
    row.unwrap_or_else(|| panic!("src/{file} is in no layer: add its module to LAYERS"))
}

fn upward_imports(sources: &Sources) -> Vec<String> {
    let mut found = Vec::new();
    for (file, used) in sources.dependencies() {
        let own_depth = depth(file);
        let above = used.iter().filter(|other| depth(other) < own_depth);
        found.extend(above.map(|other| format!("{file} uses {other}")));
    }
    found
}

/// The shortest circle through each file that is not on one already named.
fn circles(sources: &Sources) -> Vec<String> {
    let graph = sources.dependencies();
    let (mut named, mut found) = (BTreeSet::new(), Vec::new());
    for &file in graph.keys() {
        if !named.contains(file)
            && let Some(circle) = shortest_circle(&graph, file)
        {
            found.push(circle.join(" → "));
            named.extend(circle);
        }
    }
    found
}

fn shortest_circle<'a>(
    graph: &BTreeMap<&'a str, BTreeSet<&'a str>>,
    start: &'a str,
) -> Option<Vec<&'a str>> {
    let (mut seen, mut routes) = (BTreeSet::new(), VecDeque::from([vec![start]]));
    while let Some(route) = routes.pop_front() {
        for &next in &graph[route[route.len() - 1]] {
            let longer = [&route[..], &[next]].concat();
            if next == start {
                return Some(longer);
            }
            if seen.insert(next) {
                routes.push_back(longer);
            }
        }
    }
    None
}

fn input_and_output_in_predict(sources: &Sources) -> Vec<String> {
    let is_forbidden = |name: &str| {
        INPUT_AND_OUTPUT
            .iter()
            .any(|own| name == *own || name.starts_with(&format!("{own}::")))
    };
    let names = sources.outside_names().into_iter();
    let found = names.filter(|(file, name)| top_module(file) == "predict" && is_forbidden(name));
    found
        .map(|(file, name)| format!("{file} uses {name}"))
        .collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let found = circles(&Sources::of_this_crate());
    assert!(
        found.is_empty(),
        "move what these files share into one below them:\n{}",
        found.join("\n")
    );
}

#[test]
fn modules_use_only_those_below_them() {
    let found = upward_imports(&Sources::of_this_crate());
    assert!(
        found.is_empty(),
        "these imports point upwards:\n{}",
        found.join("\n")
    );
}

#[test]
fn predict_does_no_input_or_output() {
    let found = input_and_output_in_predict(&Sources::of_this_crate());
    assert!(
        found.is_empty(),
        "reading and writing belong in src/files:\n{}",
        found.join("\n")
    );
}

#[test]
fn a_circle_is_found_through_re_exports_inline_paths_and_macros() {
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
        circles(&sources),
        ["legacy/a.rs → legacy/mod.rs → legacy/b.rs → legacy/a.rs"]
    );
}

#[test]
fn a_re_export_counts_only_for_those_who_use_it() {
    let with = |solver| {
        Sources::new([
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
        ])
    };
    for innocent in [
        "use super::Case;",
        "#[cfg(test)] mod tests { use crate::files::CaseFile; }",
    ] {
        assert!(upward_imports(&with(innocent)).is_empty(), "{innocent}");
    }
    for guilty in [
        "use super::CaseFile;",
        "use super::Case; fn f() { Case::read() }",
        "use crate::files::*;",
    ] {
        assert_eq!(
            upward_imports(&with(guilty)),
            ["predict/solver.rs uses files.rs"],
            "{guilty}"
        );
    }
}

#[test]
fn a_file_read_in_predict_is_found() {
    for guilty in [
        "use std::{fs as disk};",
        "fn f() { std::fs::read(\"a\"); }",
        "fn f() { println!() }",
    ] {
        let sources = Sources::new([("lib.rs", "mod predict;"), ("predict.rs", guilty)]);
        assert_eq!(input_and_output_in_predict(&sources).len(), 1, "{guilty}");
    }
}
