//! The reports of an audit.
//!
//! This file assembles the terminal's report of one run, and `archive` that of many runs. Their
//! parts also serve the HTML pages: `verdict` has the sentences, `tables` the tables, and `sources`
//! the explanation of each source of error.

#[cfg(feature = "cli")]
pub(crate) mod archive;
pub(super) mod sources;
pub(super) mod tables;
pub(super) mod verdict;

use serde::Serialize;

use super::constants::constants_summary;
use super::table::{paragraph, wrapped};
use crate::fidelity::audit::Audit;
use crate::legacy::Quirk;
use crate::name::on_one_line;

/// The short report of an audit: how far the result can be trusted and why, the largest errors,
/// and the warnings.
pub fn audit_summary(audit: &Audit) -> String {
    let mut parts = summary_parts(audit);
    parts.push(paragraph(
        "To see each source of error and each bug, add --details. For plots, add --html FILE.",
    ));
    parts.join("\n")
}

/// The full report of an audit: the short report, and then each source of error and each bug.
pub fn audit_text(audit: &Audit) -> String {
    let mut parts = summary_parts(audit);
    for (title, table) in tables::details(audit) {
        parts.push(format!("{title}\n{}", table.render()));
    }
    parts.push(sources_section(audit));
    parts.push(bugs_section(audit));
    parts.join("\n")
}

/// The audit as it is written in JSON: its fields, and the opening sentence of its report.
pub fn audit_json(audit: &Audit) -> impl Serialize {
    #[derive(Serialize)]
    struct AuditWithHeadline<'a> {
        #[serde(flatten)]
        audit: &'a Audit,
        headline: String,
    }

    AuditWithHeadline {
        audit,
        headline: verdict::headline(audit),
    }
}

/// The list of the old program's known bugs (its quirks), with the fix for each one that has a fix.
pub fn quirks_text() -> String {
    let mut text = String::new();
    for quirk in Quirk::ALL {
        text += &format!("{quirk}\n{}", wrapped(quirk.fault()));
        if let Some(fix) = quirk.mend() {
            text += &wrapped(&format!("--fix {quirk}: {fix}"));
        }
    }
    text
}

/// The line that says which constants were audited.
pub(super) fn constants_line(audit: &Audit) -> String {
    format!("Constants: {}", constants_summary(&audit.constants))
}

/// The paragraphs and tables of the short report. Each ends with a line break.
fn summary_parts(audit: &Audit) -> Vec<String> {
    let deck = on_one_line(&audit.deck);
    let overview = tables::overview(audit).render();
    let mut parts = vec![
        paragraph(&verdict::headline(audit)),
        format!("Audit of {deck}\n{}", wrapped(&constants_line(audit))),
        format!("{}\n{overview}", tables::OVERVIEW_TITLE),
    ];
    if let Some(digits) = verdict::reliable_digits(audit) {
        parts.push(paragraph(&digits));
    }
    parts.push(paragraph(&verdict::method_error(audit)));
    if !audit.warnings.is_empty() {
        parts.push(titled_list("Warnings", &audit.warnings));
    }
    parts
}

fn sources_section(audit: &Audit) -> String {
    let items: Vec<String> = sources::explanations(audit)
        .iter()
        .map(|(name, explanation)| format!("{name}: {explanation}"))
        .collect();
    titled_list(sources::TITLE, &items)
}

fn bugs_section(audit: &Audit) -> String {
    let mut items = Vec::new();
    let mut without_effect = Vec::new();
    for quirk in &audit.quirks {
        match &quirk.effect {
            Some(effect) => items.push(format!("{}: {effect}", quirk.name)),
            None => without_effect.push(quirk.name),
        }
    }
    items.push(format!(
        "No effect on this deck: {}",
        without_effect.join(", ")
    ));
    titled_list(
        "The old program's bugs on this deck (`bladeheat quirks` explains them all)",
        &items,
    )
}

/// A title, and under it each item as an indented paragraph.
fn titled_list(title: &str, items: &[String]) -> String {
    let items: String = items.iter().map(|item| wrapped(item)).collect();
    format!("{title}\n{items}")
}
