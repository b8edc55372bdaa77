//! The sentences and tables of a sign-off, which its text, JSON and HTML forms share.
//!
//! A *sign-off* is the report of `bladeheat verify`. The *port* is bladeheat's copy of the old
//! program. The *old binary* is the user's build of the old program. The *goldens* are the stored
//! outputs of the built-in decks. A *shard* is one part of a job that `--shard` has split.

use std::collections::BTreeSet;

use super::action::Action;
use super::run_entry::RunEntry;
use crate::diagnostic::constants::Assumption;
use crate::fidelity::{Cause, Difference, Group, Standing, VerifyReport};
use crate::name::on_one_line;
use crate::numeric::scientific;
use crate::report::constants::constants_summary;
use crate::report::diff::coloured;
use crate::report::recovery::recovery_summary;
use crate::report::runs::verdict_counts;
use crate::report::source::{source_verdict, source_warnings};
use crate::report::table::TextTable;

/// The heading of [`SignOff::difference_sizes`].
pub(in crate::report) const DIFFERENCE_SIZES_HEADING: &str =
    "Each deck's largest relative difference, over the decks whose outputs differ";
/// The heading of [`describe_difference`].
pub(in crate::report) const FIRST_DIFFERENCE_HEADING: &str = "The first difference";
/// The heading of [`SignOff::provenance`].
pub(in crate::report) const PROVENANCE_HEADING: &str = "What was checked, and with what";

/// A line under the verdict names at most this many files.
const MAX_NAMED_FILES: usize = 5;

/// The result of a verification, ready to be laid out as a report.
#[derive(Clone, Copy)]
pub(crate) struct SignOff<'a> {
    /// The totals and the settings of the job.
    pub report: &'a VerifyReport,
    /// An entry for each of the user's runs. Use these and not `report.runs`, which a long job
    /// leaves empty to save memory.
    pub runs: &'a [RunEntry],
    /// The reports of the shards that the job was joined from. An undivided job has none.
    pub shards: &'a [VerifyReport],
}

impl SignOff<'_> {
    /// Calls `render` with the sign-off of a report that still holds all of its runs.
    pub(in crate::report) fn render_report<T>(
        report: &VerifyReport,
        render: impl FnOnce(&SignOff) -> T,
    ) -> T {
        let runs: Vec<RunEntry> = report.runs.iter().map(RunEntry::new).collect();
        render(&SignOff {
            report,
            runs: &runs,
            shards: &[],
        })
    }

    /// The overall verdict, to follow "Verdict: ".
    pub(in crate::report) fn verdict(&self, colour: bool) -> String {
        let report = self.report;
        // The conclusion gives the words, and `report.verdict` only their colour. Every conclusion
        // but "incomplete" has the name of a run's result, such as "identical".
        if let Some(result) = report.conclusion.grade() {
            return coloured(report.verdict, result.name(), colour);
        }
        let not_compared: u64 = report.groups.iter().map(|group| group.not_compared).sum();
        let incomplete = coloured(report.verdict, "incomplete", colour);
        format!("{incomplete}: no run differs, but {not_compared} could not be compared")
    }

    /// The lines under the verdict. They count the user's runs, say what the verdict does not
    /// cover, name any other decks that did not pass, and compare each Fortran source with the
    /// thesis's.
    pub(in crate::report) fn overview(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if let Some(shard) = &self.report.shard {
            lines.push(format!("This is shard {shard} of the job."));
        }
        if !self.runs.is_empty() {
            let counts = verdict_counts(self.runs.iter().map(|run| run.standing));
            lines.push(format!("{}: {counts}", self.runs_heading()));
        }
        lines.extend(self.stored_outputs_left_out());
        lines.extend(self.files_left_out());
        for group in &self.report.groups {
            // The user's runs are listed one by one further down.
            if group.name != "yours" {
                lines.extend(group_problems(group));
            }
        }
        for check in &self.report.sources {
            lines.push(format!("Source: {}.", source_verdict(check)));
            lines.extend(source_warnings(check));
        }
        lines.extend(self.sources_in_folders());
        if let Some(advice) = self.advice_on_old_binary() {
            lines.push(advice.into());
        }
        lines
    }

    /// What to call the user's entries. A run has a stored output, so with an old binary they are
    /// only decks.
    pub(in crate::report) fn runs_heading(&self) -> &'static str {
        match self.report.against {
            Some(_) => "Your decks",
            None => "Your runs",
        }
    }

    /// Every sentence that says what the verdict does not cover.
    pub(in crate::report) fn not_covered(&self) -> Vec<String> {
        let sentences = [
            self.stored_outputs_left_out(),
            self.command_for_stored_outputs(),
            self.files_left_out(),
        ];
        sentences.into_iter().flatten().collect()
    }

    /// Says that the stored outputs were not compared, if an old binary took their place.
    pub(in crate::report) fn stored_outputs_left_out(&self) -> Option<String> {
        let report = self.report;
        // The report of an earlier release, which has no `job_notes`, does not count the outputs.
        let may_have_outputs = report.job_notes.is_none() && !self.runs.is_empty();
        let outputs = match report.stored_outputs.as_ref().map(|all| all.not_compared) {
            Some(1) => "The stored output in your folders was".into(),
            Some(count) => format!("The {count} stored outputs in your folders were"),
            None if report.against.is_some() && may_have_outputs => {
                "Any stored outputs in your folders were".into()
            }
            None => return None,
        };
        Some(format!(
            "{outputs} not compared. The verdict is only about what the old binary gives for the \
             same decks."
        ))
    }

    /// The sentence with the command that compares the stored outputs, if they were left out.
    pub(in crate::report) fn command_for_stored_outputs(&self) -> Option<String> {
        let command = on_one_line(&self.report.stored_outputs.as_ref()?.command);
        Some(format!("To compare the stored outputs, run `{command}`."))
    }

    /// Counts the files in the runs' folders that were not checked, and names the first few.
    fn files_left_out(&self) -> Option<String> {
        // The runs of one folder share its files.
        let files = self.runs.iter().flat_map(|run| &run.unchecked_files);
        let files: BTreeSet<&str> = files.map(String::as_str).collect();
        if files.is_empty() {
            return None;
        }
        Some(format!("Files not checked: {}", file_list(&files)))
    }

    /// Names the Fortran sources in the runs' folders: those that were edited, and then the others.
    fn sources_in_folders(&self) -> Vec<String> {
        let mut changed = BTreeSet::new();
        let mut unchanged = BTreeSet::new();
        for source in self.runs.iter().flat_map(|run| &run.sources) {
            if source.is_in_folder && source.is_changed() {
                changed.insert(source.file.as_str());
            } else if source.is_in_folder {
                unchanged.insert(source.file.as_str());
            }
        }

        let mut lines = Vec::new();
        for (finding, files) in [
            ("with edits that may change the numbers", changed),
            ("with no changed formula", unchanged),
        ] {
            if !files.is_empty() {
                let list = file_list(&files);
                lines.push(format!("Sources in your folders {finding}: {list}"));
            }
        }
        lines
    }

    /// The option to try next, if the port was compared with an old binary and differs from it.
    fn advice_on_old_binary(&self) -> Option<&'static str> {
        let report = self.report;
        let (Some(_old_binary), Some(difference)) = (&report.against, &report.difference) else {
            return None;
        };
        let cause = difference.comparison.as_ref()?.cause?;
        let are_constants_known = report.old_binary_constants.is_some() || report.build.is_some();

        if matches!(cause, Cause::Rounding) {
            Some("Rounding explains the first difference, so add --within rounding.")
        } else if are_constants_known {
            None
        } else {
            Some("If the old binary was compiled with other constants, add --recover to find them.")
        }
    }

    /// What is assumed for the runs that pass with recovered constants, and how to check it.
    pub(in crate::report) fn assumptions(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        for assumption in Assumption::ALL {
            let makes_it = |run: &&RunEntry| run.assumptions.contains(&assumption);
            let runs = match self.runs.iter().filter(makes_it).count() {
                0 => continue,
                1 => "1 run".to_string(),
                count => format!("{count} runs"),
            };
            sentences.push(format!(
                "Assumed for {runs} with recovered constants: {assumption}"
            ));
        }

        let lacks_a_source = |run: &RunEntry| !run.assumptions.is_empty() && run.sources.is_empty();
        if self.runs.iter().any(lacks_a_source) {
            sentences.push(
                "To check this, compare your Fortran source with the thesis's by running \
                 `bladeheat source FILE.f`. Or add `--against EXE --random 100`, which tests the \
                 constants against your old binary on other decks."
                    .into(),
            );
        } else if !sentences.is_empty() {
            sentences.push(
                "To check this, add `--against EXE --random 100`, which tests the constants \
                 against your old binary on other decks."
                    .into(),
            );
        }
        sentences
    }

    /// The user's runs, grouped by the action that they need, with the most urgent group first.
    pub(in crate::report) fn runs_by_action(&self) -> Vec<(Action, Vec<&RunEntry>)> {
        let mut groups = Vec::new();
        for action in Action::ALL {
            let runs: Vec<_> = self
                .runs
                .iter()
                .filter(|run| run.action == action)
                .collect();
            if !runs.is_empty() {
                groups.push((action, runs));
            }
        }
        groups
    }

    /// A table with a row for each result and a column for each kind of deck. It counts every run
    /// exactly once.
    pub(in crate::report) fn counts(&self) -> TextTable {
        let groups = &self.report.groups;
        let mut standings: Vec<Standing> = groups
            .iter()
            .flat_map(|group| group.standings.keys().copied())
            .collect();
        standings.sort_by_key(|standing| standing.rank());
        standings.dedup();

        let mut table = TextTable::new()
            .left(["decks"])
            .right(groups.iter().map(|group| group.name));
        for standing in standings {
            let mut cells = vec![standing.name().to_string()];
            for group in groups {
                cells.push(group.standings.get(&standing).unwrap_or(&0).to_string());
            }
            table.row(cells);
        }

        let mut totals = vec!["total".to_string()];
        totals.extend(groups.iter().map(|group| group.decks.to_string()));
        table.row(totals);
        table
    }

    /// A table of how far each printed quantity differs, or `None` if no numbers differ.
    pub(in crate::report) fn difference_sizes(&self) -> Option<TextTable> {
        if self.report.spreads.is_empty() {
            return None;
        }
        let mut table = TextTable::new()
            .left(["quantity"])
            .right(["median", "95 %", "worst"]);
        for spread in &self.report.spreads {
            table.row([
                spread.name.into(),
                scientific(spread.median),
                scientific(spread.p95),
                scientific(spread.worst),
            ]);
        }
        Some(table)
    }

    /// Remarks on the machine, the old binary and the user's decks, each to follow "Note: ".
    pub(in crate::report) fn notes(&self) -> Vec<String> {
        let report = self.report;
        let mut notes = Vec::new();
        if !report.c_library_matches_goldens && report.against.is_none() {
            notes.push(
                "this machine's C library is not the one that made the goldens. So the built-in \
                 decks were checked exactly with --libm portable, and within rounding with this \
                 library."
                    .into(),
            );
        }
        if let Some(run) = &report.old_binary_constants {
            // This reads "the constants of BINARY: OUTCOME: NAME=VALUE NAME=VALUE ...".
            notes.push(format!("the constants of {}", recovery_summary(run)));
        }
        notes.extend(report.notes.iter().map(|note| on_one_line(note).into()));
        notes
    }

    /// The date, versions, checksums and settings that would be needed to repeat the verification,
    /// as pairs of a name and a value.
    pub(in crate::report) fn provenance(&self) -> Vec<(String, String)> {
        let report = self.report;
        let mut facts = Facts::default();
        facts.add_programs(report);
        facts.add_settings(report);

        for source in &report.sources {
            facts.add(
                "source SHA-256",
                format!("{} {}", source.sha256, source.file),
            );
        }
        for line in &report.goldens {
            if let Some((name, value)) = line.split_once(": ") {
                facts.add(&format!("goldens' {name}"), value);
            }
        }
        // A shard is listed only if another build of bladeheat ran it.
        for shard in self.shards {
            if shard.bladeheat_sha256 != report.bladeheat_sha256 {
                let number = shard.shard.as_deref().unwrap_or_default();
                let checksum = shard.bladeheat_sha256.as_deref().unwrap_or_default();
                let build = format!("{} {checksum}", version_and_platform(shard));
                facts.add(&format!("shard {number}"), build);
            }
        }
        facts.0
    }
}

/// The pairs of a name and a value that [`SignOff::provenance`] collects.
#[derive(Default)]
struct Facts(Vec<(String, String)>);

impl Facts {
    fn add(&mut self, name: &str, value: impl Into<String>) {
        self.0.push((name.into(), value.into()));
    }

    /// Identifies bladeheat, the old binary, the goldens and the C library.
    fn add_programs(&mut self, report: &VerifyReport) {
        self.add("bladeheat", version_and_platform(report));
        self.add("date", &report.date);
        if let Some(checksum) = &report.bladeheat_sha256 {
            self.add("bladeheat SHA-256", checksum);
        }

        // `against` is the path given to `--against`: a source if it was built, or else a binary.
        if let Some(build) = &report.build {
            if let Some(source) = &report.against {
                self.add("old binary built from", source);
            }
            self.add("compiler", &build.compiler_version);
            self.add("built with", build.command());
        } else {
            if let Some(binary) = &report.against {
                self.add("old binary", binary);
            }
            if let Some(checksum) = &report.against_sha256 {
                self.add("old binary SHA-256", checksum);
            }
        }

        self.add("goldens' manifest SHA-256", &report.goldens_sha256);
        let c_library = if report.c_library_matches_goldens {
            "behave as in the goldens"
        } else {
            "differ from the goldens'"
        };
        self.add("powf and logf here", c_library);
    }

    /// Records how the port was run, and a checksum of all that it wrote.
    fn add_settings(&mut self, report: &VerifyReport) {
        self.add("constants", constants_summary(&report.constants));
        self.add("settings", flags_or(&report.settings, "as in the thesis"));
        if !report.output_names.is_empty() {
            self.add(
                "outputs",
                format!("O.OUT {}", report.output_names.join(" ")),
            );
        }
        self.add("tolerances", flags_or(&report.tolerances, "none"));
        if let Some(seed) = report.seed {
            self.add("seed", seed.to_string());
        }
        if !report.listings_sha256.is_empty() {
            self.add("port's outputs SHA-256", &report.listings_sha256);
        }
    }
}

fn version_and_platform(report: &VerifyReport) -> String {
    format!("{} ({})", report.version, report.target)
}

fn flags_or(flags: &[String], if_none: &str) -> String {
    if flags.is_empty() {
        if_none.into()
    } else {
        flags.join(" ")
    }
}

/// A line for each kind of problem among the built-in or the random decks.
fn group_problems(group: &Group) -> Vec<String> {
    let name = group.name;
    let mut lines = Vec::new();
    if group.different > 0 {
        let decks = deck_list(&group.different_decks, group.different);
        lines.push(format!("Differing ({name}): {decks}"));
    }
    if let Some(reason) = &group.common_reason
        && group.not_compared > 1
    {
        let count = group.not_compared;
        lines.push(format!("Not compared ({name}): {count} decks: {reason}"));
    } else if group.not_compared > 0 {
        let decks = deck_list(&group.not_compared_decks, group.not_compared);
        lines.push(format!("Not compared ({name}): {decks}"));
    }
    if group.respelled > 0 {
        lines.push(format!(
            "Respelled ({name}): the old binary cannot read {} of the decks as written, so it was \
             given the same numbers in a plain format",
            group.respelled
        ));
    }
    if group.undecided > 0 {
        lines.push(format!(
            "Undecided ({name}): {} of the decks cannot be counted as agreeing, because the \
             transition point is sensitive to rounding or the output holds NaN",
            group.undecided
        ));
    }
    lines
}

/// Names the first few files, and counts the rest.
fn file_list(files: &BTreeSet<&str>) -> String {
    let named: Vec<&str> = files.iter().copied().take(MAX_NAMED_FILES).collect();
    let mut list = on_one_line(&named.join(", ")).into_owned();
    if files.len() > named.len() {
        let omitted = files.len() - named.len();
        list += &format!(", and {omitted} more, which a saved report lists with their runs");
    }
    list
}

/// Lists the decks whose names were kept, with an ellipsis if there were more.
fn deck_list(names: &[String], total: u64) -> String {
    let mut list = names.join(", ");
    if total > names.len() as u64 {
        list += ", …";
    }
    list
}

/// Lines that name the first deck that differs, say where it was saved, and give any remark on it.
pub(in crate::report) fn describe_difference(difference: &Difference) -> Vec<String> {
    let mut deck = on_one_line(&difference.deck).into_owned();
    // To make the difference easier to study, `verify` shrinks the deck for as long as the two
    // programs still differ on it.
    let [points_before, points_after] = difference.points;
    if points_after < points_before {
        deck += &format!(", shrunk from {points_before} points to {points_after}");
    }

    let mut lines = vec![format!("{deck} (A is the old program, B the port)")];
    if let Some(folder) = &difference.saved_in {
        lines.push(format!("saved in {}", on_one_line(folder)));
    }
    if let Some(remark) = &difference.remark {
        lines.push(remark.clone());
    }
    lines
}
