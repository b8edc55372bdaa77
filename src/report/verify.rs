//! The report of a verification, to read and to file away.

use super::diff::{details, painted};
use super::table::{TextTable, size};
use crate::fidelity::{Difference, VerifyReport};

/// Versions, checksums, seed, counts and verdict, with the first difference if there is one.
pub fn verify_text(report: &VerifyReport, colour: bool) -> String {
    let mut text = format!("bladeheat {} ({}): verification\n", report.version, report.target);
    text += &circumstances(report);
    text += &format!("\n{}", counts(report));
    for group in report.groups.iter().filter(|group| group.different > 0) {
        let more = if group.different > group.different_decks.len() as u64 { ", …" } else { "" };
        text += &format!("\nDiffering ({}): {}{more}\n", group.name, group.different_decks.join(", "));
    }
    if !report.spreads.is_empty() {
        let mut table = TextTable::new(&["<quantity", "median", "95 %", "worst"]);
        for spread in &report.spreads {
            table.row([spread.name.into(), size(spread.median), size(spread.p95), size(spread.worst)]);
        }
        text += &format!(
            "\nEach deck's largest relative difference, over the decks whose listings differ\n{}",
            table.render()
        );
    }
    if let Some(difference) = &report.difference {
        text += &first_difference(difference);
    }
    for note in &report.notes {
        text += &format!("\nNote: {note}\n");
    }
    text + &format!("\nVerdict: {}\n", painted(report.verdict, colour))
}

fn circumstances(report: &VerifyReport) -> String {
    let or_else = |items: &[String], none: &str| if items.is_empty() { none.into() } else { items.join(" ") };
    let c_library = if report.c_library_matches_goldens {
        "behave as in the goldens"
    } else {
        "DIFFER from the goldens': expect rounding differences"
    };
    let facts = [
        ("bladeheat SHA-256", report.bladeheat_sha256.clone()),
        ("old binary", report.against.clone()),
        ("old binary SHA-256", report.against_sha256.clone()),
        ("goldens' manifest SHA-256", Some(report.goldens_sha256.clone())),
        ("powf and logf here", Some(c_library.into())),
        ("settings", Some(or_else(&report.settings, "as in the listing"))),
        ("tolerances", Some(or_else(&report.tolerances, "none: byte for byte"))),
        ("seed", report.seed.map(|seed| seed.to_string())),
        ("port's listings SHA-256", Some(report.listings_sha256.clone())),
    ];
    let mut table = TextTable::new(&["<", "<"]);
    for (name, value) in facts {
        value.into_iter().for_each(|value| table.row([name.into(), value]));
    }
    for (name, value) in report.goldens.iter().filter_map(|line| line.split_once(": ")) {
        table.row([format!("goldens' {name}"), value.into()]);
    }
    table.render()
}

fn counts(report: &VerifyReport) -> String {
    let mut table =
        TextTable::new(&["<decks", "run", "same", "(both stop)", "tolerated", "differ", "transition moved"]);
    for group in &report.groups {
        let counts = [
            group.decks,
            group.identical,
            group.without_result,
            group.within_tolerance,
            group.different,
            group.transition_moved,
        ];
        table.row(std::iter::once(group.name.into()).chain(counts.map(|count| count.to_string())));
    }
    table.render()
}

fn first_difference(difference: &Difference) -> String {
    let mut text = format!("\nFirst difference: {}", difference.deck);
    if let [before, after] = difference.points
        && after < before
    {
        text += &format!(", shrunk from {before} points to {after}");
    }
    text += " (A is the old program, B the port)\n";
    if let Some(folder) = &difference.saved_in {
        text += &format!("  saved in {folder}\n");
    }
    if let Some(remark) = &difference.remark {
        text += &format!("  {remark}\n");
    }
    text + &difference.comparison.as_ref().map(details).unwrap_or_default()
}
