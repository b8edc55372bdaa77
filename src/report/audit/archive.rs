//! The audit of an archive, with a row for each run: as text for the terminal, and as CSV.
//!
//! The HTML page is built from the same headline, table and sentences.

use super::sources::cause;
use super::titled_list;
use crate::fidelity::audit::CAVEAT;
use crate::fidelity::audit::stored::{AuditedRun, LargestError};
use crate::jobs::audit::ArchiveAudit;
use crate::name::on_one_line;
use crate::numeric::{percent, percent_without_unit};
use crate::report::constants::constants_summary;
use crate::report::csv::{csv_text, escape_formula};
use crate::report::table::{TextTable, paragraph};

/// The headline counts the runs that may be off by more than this fraction, which is about the
/// scatter of measurements.
const SERIOUS_ERROR: f64 = 0.1;

/// Explains the figures in the [`table`].
pub(in crate::report) const TABLE_CAPTION: &str = "Each figure is the largest change that any one \
    source of error makes, in per cent. The figure for h leaves out stations that change between \
    laminar and turbulent, and the cylinder formula at x = 0.";

/// The short report: the headline, the table, and the runs that were not audited.
pub(crate) fn summary(audit: &ArchiveAudit) -> String {
    let mut parts = opening_parts(audit);
    parts.extend(closing_parts(audit));
    parts.push(paragraph(
        "For each run's causes and warnings, add --details, or --html FILE.",
    ));
    parts.join("\n")
}

/// The full report, which adds the causes and warnings of each run.
pub(crate) fn full_text(audit: &ArchiveAudit) -> String {
    let mut parts = opening_parts(audit);
    for run in audited_runs(audit) {
        parts.push(titled_list(&on_one_line(&run.name), &run_details(run)));
    }
    parts.extend(closing_parts(audit));
    parts.join("\n")
}

fn opening_parts(audit: &ArchiveAudit) -> Vec<String> {
    let mut parts = vec![paragraph(&headline(audit))];
    if !audited_runs(audit).is_empty() {
        parts.push(format!(
            "How far each run may be off, worst first\n{}",
            table(audit).render()
        ));
    }
    let not_audited = reasons_not_audited(audit);
    if !not_audited.is_empty() {
        parts.push(titled_list("Not audited", &not_audited));
    }
    parts
}

fn closing_parts(audit: &ArchiveAudit) -> Vec<String> {
    let mut parts: Vec<String> = audit.notes.iter().map(|note| paragraph(note)).collect();
    parts.push(paragraph(TABLE_CAPTION));
    parts.push(paragraph(CAVEAT));
    parts
}

/// The runs that could be audited, worst first.
pub(in crate::report) fn audited_runs(audit: &ArchiveAudit) -> Vec<&AuditedRun> {
    audit
        .runs
        .iter()
        .filter(|run| run.not_audited.is_none())
        .collect()
}

/// Says how many runs were audited, and how many of those may be seriously off.
pub(in crate::report) fn headline(audit: &ArchiveAudit) -> String {
    let audited = audited_runs(audit);
    let serious = audited
        .iter()
        .filter(|run| run.severity() > SERIOUS_ERROR)
        .count();

    let shard = match &audit.shard {
        // A shard is one part of a job that `--shard` has split.
        Some(shard) => format!("Shard {shard}: "),
        None => String::new(),
    };
    let runs = if audit.runs.len() == 1 { "run" } else { "runs" };
    let were = if audited.len() == 1 { "was" } else { "were" };
    format!(
        "{shard}{} of {} {runs} {were} audited. In {serious} of them, h or the transition point \
         may be off by more than {}.",
        audited.len(),
        audit.runs.len(),
        percent(SERIOUS_ERROR)
    )
}

/// The table with a row for each run that was audited.
pub(in crate::report) fn table(audit: &ArchiveAudit) -> TextTable {
    let error_cell = |error: &Option<LargestError>| match error {
        Some(error) => percent_without_unit(error.size()),
        None => "-".into(),
    };
    let mut table = TextTable::new()
        .left(["run"])
        .right(["h (%)", "transition (%)", "warnings"])
        .left(["main cause"]);
    for run in audited_runs(audit) {
        table.row([
            run.name.clone(),
            error_cell(&run.h),
            error_cell(&run.transition),
            run.warnings.len().to_string(),
            main_cause(run).into(),
        ]);
    }
    table
}

/// The value of the column `main_cause`.
fn main_cause(run: &AuditedRun) -> &str {
    if run.not_audited.is_some() {
        ""
    } else if run.was_misread {
        "the deck was misread"
    } else if run.holds_nan {
        "NaN in the output"
    } else if run.h.is_some()
        && let Some(largest) = run.largest_error()
    {
        &largest.source
    } else {
        "h cannot be judged"
    }
}

/// For each run that was not audited, its name and the reason.
pub(in crate::report) fn reasons_not_audited(audit: &ArchiveAudit) -> Vec<String> {
    let mut lines = Vec::new();
    for run in &audit.runs {
        let Some(reason) = &run.not_audited else {
            continue;
        };
        let name = on_one_line(&run.name);
        if reason.starts_with(&*name) {
            lines.push(reason.clone());
        } else {
            lines.push(format!("{name}: {reason}"));
        }
    }
    lines
}

/// The sentences about one audited run: its errors, its warnings and its constants.
pub(in crate::report) fn run_details(run: &AuditedRun) -> Vec<String> {
    let may_be_off = |subject: &str, error: &LargestError| {
        format!(
            "{subject} may be off by {} or more, mainly because of {}.",
            percent(error.size()),
            cause(&error.source)
        )
    };

    let about_h = match &run.h {
        Some(error) => may_be_off("h", error),
        None if run.holds_nan => {
            "Nothing can be trusted, because the output holds NaN or Infinity.".into()
        }
        None => "h cannot be judged, because its laminar stations could not be compared with \
                 finite differences."
            .into(),
    };
    let mut sentences = vec![about_h];

    if let Some(error) = &run.transition
        && error.size() > 0.0
    {
        let subject = match run.transition_ft {
            Some(x) => format!("The transition point, x = {x:.4} ft,"),
            None => "The end of the laminar layer".into(),
        };
        sentences.push(may_be_off(&subject, error));
    }

    sentences.extend_from_slice(&run.warnings);
    sentences.push(format!("Constants: {}", constants_summary(&run.constants)));
    sentences
}

const CSV_COLUMNS: [&str; 13] = [
    "run",
    "h_error",
    "h_error_at_ft",
    "h_cause",
    "transition_ft",
    "transition_error",
    "transition_moves_to_ft",
    "transition_cause",
    "main_cause",
    "warnings",
    "standing",
    "not_audited",
    "constants",
];

/// The report as CSV, with a row for every run, audited or not.
pub(crate) fn csv(audit: &ArchiveAudit) -> String {
    let mut rows = vec![CSV_COLUMNS.map(String::from).to_vec()];
    rows.extend(audit.runs.iter().map(csv_row));
    csv_text(rows)
}

/// The cells of one run, in the order of [`CSV_COLUMNS`].
fn csv_row(run: &AuditedRun) -> Vec<String> {
    let constants: Vec<String> = run.constants.iter().map(ToString::to_string).collect();

    let mut row = vec![text_cell(&run.name)];
    row.extend(error_cells(run.h.as_ref()));
    row.push(number_cell(run.transition_ft));
    row.extend(error_cells(run.transition.as_ref()));
    row.extend([
        text_cell(main_cause(run)),
        text_cell(&run.warnings.join(" ")),
        text_cell(run.standing.name()),
        text_cell(run.not_audited.as_deref().unwrap_or_default()),
        text_cell(&constants.join(" ")),
    ]);
    row
}

/// The cells for the size, the position and the cause of an error. Without one, they are empty.
fn error_cells(error: Option<&LargestError>) -> [String; 3] {
    match error {
        Some(error) => [
            number_cell(error.error),
            number_cell(error.x_ft),
            error.source.clone(),
        ],
        None => Default::default(),
    }
}

fn number_cell(number: Option<f64>) -> String {
    number.map(|number| number.to_string()).unwrap_or_default()
}

fn text_cell(text: &str) -> String {
    escape_formula(&on_one_line(text))
}
