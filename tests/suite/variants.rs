//! Tests that `--precision`, `--libm` and `--fix` give the output of the Fortran, when that is
//! built or fixed in the same way. Those outputs are in `golden/variants`.
//!
//! A *golden* is a stored deck, with the output that gfortran's build of the old program gave for
//! it. The *port* is bladeheat's version of the old program.

use bladeheat::legacy::Quirk;

use crate::common::*;

/// What the port writes for a golden deck, with one more flag.
fn port_output(deck: &str, flag: &str) -> String {
    let constants = set_flags(deck);
    let mut args = vec!["legacy", "--stdout", flag];
    args.extend(constants.iter().map(String::as_str));
    bladeheat(golden(deck), &args).ok().out
}

/// What the ordinary build of the Fortran wrote for a golden deck.
fn ordinary_output(deck: &str) -> String {
    read_text(golden(deck).join("O.OUT"))
}

/// The name of each deck of a variant, with what that variant of the Fortran wrote for it.
fn variant_outputs(variant: &str) -> Vec<(String, String)> {
    let folder = root().join("golden/variants").join(variant);
    let mut outputs = Vec::new();
    for file in files_in(&folder) {
        let deck = file.trim_end_matches(".OUT").to_string();
        outputs.push((deck, read_text(folder.join(file))));
    }
    assert!(!outputs.is_empty(), "{variant} has no outputs");
    outputs
}

#[test]
fn double_precision_matches_the_real_8_build() {
    for (deck, expected) in variant_outputs("f64") {
        assert_same_listing(&port_output(&deck, "--precision=f64"), &expected, &deck);
    }
}

/// The portable library gives the same bits on every platform, so the comparison is always exact.
#[test]
fn the_portable_library_matches_the_correctly_rounded_build() {
    let outputs = variant_outputs("portable");
    for (deck, expected) in &outputs {
        assert!(port_output(deck, "--libm=portable") == *expected, "{deck}");
    }
    assert!(
        outputs
            .iter()
            .any(|(deck, expected)| *expected != ordinary_output(deck)),
        "no deck tells the two libraries apart"
    );
}

#[test]
fn every_fix_changes_the_output_as_it_does_in_fortran() {
    for name in Quirk::mendable().map(Quirk::name).chain(["all"]) {
        for (deck, expected) in variant_outputs(&format!("fix-{name}")) {
            assert!(
                expected != ordinary_output(&deck),
                "{name} does nothing on {deck}"
            );
            assert_same_listing(
                &port_output(&deck, &format!("--fix={name}")),
                &expected,
                name,
            );
        }
    }
}

#[test]
fn a_name_that_is_not_a_fix_is_refused_with_advice() {
    let fix = |name: &str| {
        bladeheat(
            golden("short-blade"),
            &["legacy", "--stdout", "--fix", name],
        )
    };
    // The error for an unknown name lists the fixes, of which thermal-start is one.
    fix("everything").fails(2, "thermal-start");
    fix("slope-noise").fails(2, "--precision f64");
}

#[test]
fn every_quirk_is_listed_by_the_command_and_in_the_manual() {
    let listed = bladeheat(root(), &["quirks"]).ok().out;
    let page = read_text(root().join("docs/quirks.md"));
    for quirk in Quirk::ALL {
        assert!(listed.contains(quirk.name()), "{quirk}");
        assert!(page.contains(&format!("`{quirk}`")), "{quirk}");
    }
}
