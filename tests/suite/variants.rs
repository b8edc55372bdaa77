//! `--precision`, `--libm` and `--fix`, against the Fortran built or mended the same way.

use crate::common::*;
use bladeheat::legacy::Quirk;

fn listing(deck: &str, flag: &str) -> String {
    let flags = set_flags(deck);
    let args: Vec<&str> = ["legacy", "--stdout", flag]
        .into_iter()
        .chain(flags.iter().map(String::as_str))
        .collect();
    bladeheat(golden(deck), &args).ok().out
}

/// Each deck of a variant, with what its Fortran build wrote.
fn goldens_of(variant: &str) -> Vec<(String, String)> {
    let folder = root().join("golden/variants").join(variant);
    files_in(&folder)
        .iter()
        .map(|file| {
            (
                file.trim_end_matches(".OUT").into(),
                text(folder.join(file)),
            )
        })
        .collect()
}

#[test]
fn double_precision_is_the_real_8_build() {
    for (deck, expected) in goldens_of("f64") {
        assert_same_listing(&listing(&deck, "--precision=f64"), &expected, &deck);
    }
}

/// This holds on every platform, so it is never compared approximately.
#[test]
fn the_portable_library_is_the_correctly_rounded_build() {
    let goldens = goldens_of("portable");
    for (deck, expected) in &goldens {
        assert!(listing(deck, "--libm=portable") == *expected, "{deck}");
    }
    let differs =
        |(deck, expected): &(String, String)| *expected != text(golden(deck).join("O.OUT"));
    assert!(
        goldens.iter().any(differs),
        "no deck tells the two libraries apart"
    );
}

#[test]
fn every_mend_changes_a_listing_as_it_does_in_fortran() {
    for name in Quirk::mendable().map(Quirk::name).chain(["all"]) {
        for (deck, expected) in goldens_of(&format!("fix-{name}")) {
            assert!(
                expected != text(golden(&deck).join("O.OUT")),
                "{name} does nothing on {deck}"
            );
            assert_same_listing(&listing(&deck, &format!("--fix={name}")), &expected, name);
        }
    }
}

#[test]
fn a_name_that_is_no_mend_is_refused() {
    bladeheat(
        golden("short-blade"),
        &["legacy", "--stdout", "--fix", "everything"],
    )
    .fails(2, "thermal-start");
    bladeheat(
        golden("short-blade"),
        &["legacy", "--stdout", "--fix", "slope-noise"],
    )
    .fails(2, "--precision f64");
}

#[test]
fn the_register_is_listed_and_documented() {
    let (listed, page) = (
        bladeheat(root(), &["quirks"]).ok().out,
        text(root().join("docs/quirks.md")),
    );
    for quirk in Quirk::ALL {
        assert!(
            listed.contains(quirk.name()) && page.contains(&format!("`{quirk}`")),
            "{quirk}"
        );
    }
}
