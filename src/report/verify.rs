//! The report of a verification, to read and to file away.

use serde::Serialize;

use super::constants::constants_summary;
use super::diff::{details, painted};
use super::recovery::recovery_summary;
use super::runs::{signed_line, verdict_counts};
use super::table::{TextTable, wrapped};
use crate::fidelity::{Cause, CheckedRun, Conclusion, Difference, Group, Verdict, VerifyReport};
use crate::name::on_one_line;
use crate::numeric::size;

/// The date, versions and checksums, a line for each of the user's runs, the counts and the verdict.
pub fn verify_text(report: &VerifyReport, colour: bool) -> String {
    let mut facts = TextTable::new().left(["", ""]);
    circumstances(report).into_iter().for_each(|(name, value)| facts.row([name, value]));
    let mut text =
        format!("bladeheat {} ({}): verification\n{}", report.version, report.target, facts.render());
    if !report.runs.is_empty() {
        text += "\nYour runs\n";
        text.extend(report.runs.iter().map(|run| format!("  {}\n", on_one_line(&signed_line(run)))));
    }
    text.extend(spreads(report).map(|table| format!("\n{SPREADS}\n{}", table.render())));
    text.extend(report.difference.as_ref().map(first_difference));
    text.extend(notes(report).iter().map(|note| format!("\n{}", wrapped(&format!("Note: {note}")))));
    text += &format!("\n{}", counts(report).render());
    text.extend(named(report).iter().map(|line| format!("\n{line}\n")));
    text + &format!("\nVerdict: {}\n", verdict(report, colour))
}

pub(super) const SPREADS: &str =
    "Each deck's largest relative difference, over the decks whose outputs differ";

pub(super) fn spreads(report: &VerifyReport) -> Option<TextTable> {
    let mut table = TextTable::new().left(["quantity"]).right(["median", "95 %", "worst"]);
    for spread in &report.spreads {
        table.row([spread.name.into(), size(spread.median), size(spread.p95), size(spread.worst)]);
    }
    (!report.spreads.is_empty()).then_some(table)
}

pub(super) fn notes(report: &VerifyReport) -> Vec<String> {
    let other_library = (!report.c_library_matches_goldens && report.against.is_none()).then_some(
        "this machine's C library is not the one that made the goldens. So the built-in decks were checked \
         exactly with --libm portable, and within rounding with this library.",
    );
    let own = report.notes.iter().map(|note| on_one_line(note).into());
    own.chain(other_library.into_iter().chain(advice(report)).map(String::from)).collect()
}

/// The report as it is written in JSON, with what a join of its shards needs.
pub fn verify_json(report: &VerifyReport) -> impl Serialize {
    #[derive(Serialize)]
    struct Filed<'a> {
        #[serde(flatten)]
        report: &'a VerifyReport,
        exit_status: u8,
        signed_lines: Vec<String>,
    }
    Filed {
        report,
        exit_status: report.exit_status(),
        signed_lines: report.runs.iter().map(signed_line).collect(),
    }
}

pub(super) fn verdict(report: &VerifyReport, colour: bool) -> String {
    let left_out: u64 = report.groups.iter().map(|group| group.not_compared).sum();
    match report.conclusion {
        Conclusion::LineEndsOnly => painted(report.verdict, "the same but for line ends", colour),
        Conclusion::WithinRounding => painted(report.verdict, "within rounding", colour),
        Conclusion::Incomplete => {
            painted(Verdict::Different, "incomplete", colour)
                + &format!(": none differs, but {left_out} could not be compared")
        }
        _ => painted(report.verdict, report.verdict.name(), colour),
    }
}

/// What to do about constants, where they are what is in the way.
fn advice(report: &VerifyReport) -> Option<&'static str> {
    let looks_changed = |difference: &Difference| {
        difference
            .comparison
            .as_ref()
            .is_some_and(|own| matches!(own.cause, Some(Cause::ChangedProgram(_) | Cause::Structure)))
    };
    if report.against.is_some() {
        let unasked =
            report.old_binary_constants.is_none() && report.difference.as_ref().is_some_and(looks_changed);
        let looks_rounded = report
            .difference
            .iter()
            .flat_map(|own| &own.comparison)
            .any(|own| own.cause == Some(Cause::Rounding) && own.rounding.is_none());
        (unasked.then_some("if the old binary was compiled with other constants, add --recover to find them"))
            .or(looks_rounded.then_some(
                "--within rounding tells whether another compiler's rounding explains every difference",
            ))
    } else if report.runs.iter().any(|run| run.ran_with_found_constants()) {
        Some(
            "the recovered constants are not kept in the folders; `bladeheat recover --write` on the same folders saves them",
        )
    } else {
        let reproduced = |run: &&CheckedRun| run.recovery.as_ref().is_some_and(|found| found.reproduced);
        let other = report.runs.iter().filter(reproduced).any(|run| !run.other_constants().is_empty());
        other.then_some("add --recover to compare each output using the constants that it was made with")
    }
}

/// Sentences that name the decks which differ or were not compared, and count the user's runs.
pub(super) fn named(report: &VerifyReport) -> Vec<String> {
    let mut lines = Vec::new();
    for group in &report.groups {
        let Group { name, respelled, undecided, .. } = *group;
        for (heading, count, names) in [
            ("Differing", group.different, &group.different_decks),
            ("Not compared", group.not_compared, &group.not_compared_decks),
        ] {
            let more = if count > names.len() as u64 { ", …" } else { "" };
            if count > 0 {
                lines.push(format!("{heading} ({name}): {}{more}", on_one_line(&names.join(", "))));
            }
        }
        if respelled > 0 {
            lines.push(format!(
                "Respelled ({name}): the old binary cannot read {respelled} as they are spelled, and was given the same numbers plainly"
            ));
        }
        if undecided > 0 {
            lines.push(format!(
                "Undecided ({name}): {undecided} are on the verge of transition or hold NaN, and do not count as agreeing"
            ));
        }
    }
    if !report.runs.is_empty() {
        lines.push(format!("Your runs: {}", verdict_counts(report.runs.iter().map(|run| run.verdict))));
    }
    lines
}

/// The date, versions, checksums and settings, by name.
pub(super) fn circumstances(report: &VerifyReport) -> Vec<(String, String)> {
    let or_else = |items: &[String], none: &str| if items.is_empty() { none.into() } else { items.join(" ") };
    let c_library = if report.c_library_matches_goldens {
        "behave as in the goldens"
    } else {
        "differ from the goldens'"
    };
    let facts = [
        ("date", Some(report.date.clone())),
        ("shard", report.shard.clone()),
        ("bladeheat SHA-256", report.bladeheat_sha256.clone()),
        ("old binary", report.against.clone()),
        ("old binary SHA-256", report.against_sha256.clone()),
        ("goldens' manifest SHA-256", Some(report.goldens_sha256.clone())),
        ("powf and logf here", Some(c_library.into())),
        ("constants", Some(constants_summary(&report.constants))),
        ("old binary's constants", report.old_binary_constants.as_ref().map(recovery_summary)),
        ("settings", Some(or_else(&report.settings, "as in the thesis"))),
        (
            "outputs",
            (!report.output_names.is_empty()).then(|| format!("O.OUT {}", report.output_names.join(" "))),
        ),
        ("tolerances", Some(or_else(&report.tolerances, "none"))),
        ("seed", report.seed.map(|seed| seed.to_string())),
        ("port's outputs SHA-256", Some(report.listings_sha256.clone())),
    ];
    let goldens = report.goldens.iter().filter_map(|line| line.split_once(": "));
    let facts = facts.into_iter().filter_map(|(name, value)| Some((name.into(), value?)));
    facts.chain(goldens.map(|(name, value)| (format!("goldens' {name}"), value.into()))).collect()
}

pub(super) fn counts(report: &VerifyReport) -> TextTable {
    let mut table = TextTable::new().left(["decks"]).right([
        "run",
        "same",
        "tolerated",
        "differ",
        "both stop",
        "not compared",
        "transition moved",
    ]);
    for group in &report.groups {
        let counts = [
            group.decks,
            group.identical,
            group.within_tolerance,
            group.different,
            group.without_result,
            group.not_compared,
            group.transition_moved,
        ];
        table.row(std::iter::once(group.name.into()).chain(counts.map(|count| count.to_string())));
    }
    table
}

fn first_difference(difference: &Difference) -> String {
    let details = difference.comparison.as_ref().map(details).unwrap_or_default();
    format!("\nFirst difference: {}\n{details}", about_difference(difference).join("\n  "))
}

/// Which deck it is, where it was saved, and any remark.
pub(super) fn about_difference(difference: &Difference) -> Vec<String> {
    let shrunk = match difference.points {
        [before, after] if after < before => format!(", shrunk from {before} points to {after}"),
        _ => String::new(),
    };
    let deck = format!("{}{shrunk} (A is the old program, B the port)", on_one_line(&difference.deck));
    let saved = difference.saved_in.as_ref().map(|folder| format!("saved in {}", on_one_line(folder)));
    [deck].into_iter().chain(saved).chain(difference.remark.clone()).collect()
}
