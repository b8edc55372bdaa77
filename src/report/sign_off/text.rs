//! A sign-off as plain text, in a short form for the terminal and a full form for a file.
//!
//! Both begin with the verdict, and then list the runs by the action that they need.
//!
//! A *sign-off* is the report of `bladeheat verify`.

use super::action::Action;
use super::content::{
    DIFFERENCE_SIZES_HEADING, FIRST_DIFFERENCE_HEADING, PROVENANCE_HEADING, SignOff,
    describe_difference,
};
use super::run_entry::RunEntry;
use crate::fidelity::VerifyReport;
use crate::name::on_one_line;
use crate::report::diff::details;
use crate::report::table::{TextTable, hanging, paragraph, wrapped};

/// The terminal shows at most this many runs under one action, and at most this many notes.
const MAX_TERMINAL_ITEMS: usize = 50;

/// The full report of a verification: the verdict, what to do next, each run's constants and
/// checksums, and the versions and settings that were used.
pub fn verify_text(report: &VerifyReport, colour: bool) -> String {
    SignOff::render_report(report, |sign_off| full_text(sign_off, colour))
}

/// The short report, which has only what the user needs for the next step.
pub(crate) fn terminal_text(sign_off: &SignOff, colour: bool) -> String {
    let mut text = findings(sign_off, MAX_TERMINAL_ITEMS, colour);

    // A stored run that differs is already described in the list of runs.
    let is_archive_check = sign_off.report.against.is_none() && !sign_off.runs.is_empty();
    if is_archive_check {
        text += &first_difference(sign_off.report);
    } else {
        text += &differences_in_full(sign_off);
    }
    text
}

/// The report to be saved, which leaves nothing out.
pub(crate) fn full_text(sign_off: &SignOff, colour: bool) -> String {
    let mut text = findings(sign_off, usize::MAX, colour);
    text += &differences_in_full(sign_off);

    if !sign_off.runs.is_empty() {
        text += &format!("\n{}\n", sign_off.runs_heading());
        for run in sign_off.runs {
            text += &format!("  {}\n", on_one_line(&run.full_line()));
        }
    }

    // The heading needs no line end, because the table begins with an empty row of headings.
    let mut provenance = TextTable::new().left(["", ""]);
    for (name, value) in sign_off.provenance() {
        provenance.row([name, value]);
    }
    text += &format!("\n{PROVENANCE_HEADING}{}", provenance.render());

    // The verdict is repeated where the report would be signed, and so is the limit on it.
    text += "\n";
    if let Some(sentence) = sign_off.stored_outputs_left_out() {
        text += &hanging(&sentence);
    }
    text += &format!("Verdict: {}\n", sign_off.verdict(colour));
    text
}

/// The verdict, the runs that need an action, the counts and the notes. No list is longer than
/// `max_items`.
fn findings(sign_off: &SignOff, max_items: usize, colour: bool) -> String {
    let mut text = format!("Verdict: {}\n", sign_off.verdict(colour));
    for line in sign_off.overview() {
        text += &hanging(&line);
    }
    if let Some(command) = sign_off.command_for_stored_outputs() {
        // A command is not wrapped, so that it can be pasted.
        text += &format!("{command}\n");
    }
    for sentence in sign_off.assumptions() {
        text += &wrapped(&sentence);
    }

    for (action, runs) in sign_off.runs_by_action() {
        if action.is_listed_in_text() {
            text += &action_section(action, &runs, max_items);
        }
    }

    text += "\n";
    text += &sign_off.counts().render();

    let notes = sign_off.notes();
    for note in notes.iter().take(max_items) {
        text += "\n";
        text += &wrapped(&format!("Note: {note}"));
    }
    text += &omitted_items(notes.len(), max_items);
    text
}

/// An action, the reason for it, and the runs that need it.
fn action_section(action: Action, runs: &[&RunEntry], max_items: usize) -> String {
    let mut text = format!("\n{} ({})\n", action.heading(), runs.len());
    text += &paragraph(action.explanation());
    for run in runs.iter().take(max_items) {
        text += &match &run.recovered_constants {
            Some(constants) => wrapped(&format!("{}; constants: {constants}", run.summary)),
            None => wrapped(&run.summary),
        };
    }
    text += &omitted_items(runs.len(), max_items);
    text
}

/// The line that ends a shortened list. It is empty if the whole list was shown.
fn omitted_items(count: usize, max_items: usize) -> String {
    if count <= max_items {
        return String::new();
    }
    let omitted = count - max_items;
    wrapped(&format!(
        "… and {omitted} more, which `--report FILE` lists"
    ))
}

/// The sizes of all the differences, and then the first difference in detail.
fn differences_in_full(sign_off: &SignOff) -> String {
    let mut text = String::new();
    if let Some(table) = sign_off.difference_sizes() {
        text += &format!("\n{DIFFERENCE_SIZES_HEADING}\n{}", table.render());
    }
    text += &first_difference(sign_off.report);
    if let Some(difference) = &sign_off.report.difference
        && let Some(comparison) = &difference.comparison
    {
        text += &details(comparison);
    }
    text
}

/// A short section that names the first deck that differs. It is empty if none does.
fn first_difference(report: &VerifyReport) -> String {
    let Some(difference) = &report.difference else {
        return String::new();
    };
    let mut text = format!("\n{FIRST_DIFFERENCE_HEADING}\n");
    for line in describe_difference(difference) {
        text += &wrapped(&line);
    }
    text
}
