//! A sign-off, the report of `bladeheat verify`, as one self-contained HTML page.

use super::markup::{bullets, definitions, page, paragraph, section, table_html};
use crate::fidelity::{Difference, VerifyReport};
use crate::report::diff::diff_summary;
use crate::report::sign_off::SignOff;
use crate::report::sign_off::content::{
    DIFFERENCE_SIZES_HEADING, FIRST_DIFFERENCE_HEADING, PROVENANCE_HEADING, describe_difference,
};

/// The page may be passed to someone who has never used bladeheat, so it explains its terms.
const INTRODUCTION: &str = "bladeheat replaces Al-Sayeh's 1992 Fortran program. Each deck, which \
    is one pair of input files, was run by bladeheat, and its output was compared with the old \
    program's. The built-in decks come with outputs from gfortran's build of the old program, \
    called goldens.";

/// The report of a verification as an HTML page that needs no other file.
pub fn verify_html(report: &VerifyReport) -> String {
    SignOff::render_report(report, sign_off_html)
}

/// Lays out a sign-off as an HTML page.
pub(crate) fn sign_off_html(sign_off: &SignOff) -> String {
    let report = sign_off.report;
    let verdict_class = if report.exit_status() == 0 {
        "verdict passed"
    } else {
        "verdict failed"
    };
    let colour = false;
    let mut summary = sign_off.overview();
    summary.extend(sign_off.command_for_stored_outputs());
    summary.extend(sign_off.assumptions());
    let mut body = vec![
        paragraph(
            verdict_class,
            &format!("Verdict: {}", sign_off.verdict(colour)),
        ),
        bullets(summary),
        paragraph("", &format!("Checked at {}. {INTRODUCTION}", report.date)),
    ];

    for (action, runs) in sign_off.runs_by_action() {
        let heading = format!("{} ({})", action.heading(), runs.len());
        let explanation = paragraph("", action.explanation());
        let entries = definitions(runs.iter().map(|run| (&run.summary, &run.evidence)));
        body.push(section(&heading, &(explanation + &entries)));
    }

    body.push(section("Counts", &table_html(&sign_off.counts())));
    body.push(section("Notes", &bullets(sign_off.notes())));
    if let Some(table) = sign_off.difference_sizes() {
        body.push(section(DIFFERENCE_SIZES_HEADING, &table_html(&table)));
    }
    if let Some(difference) = &report.difference {
        let lines = bullets(difference_lines(difference));
        body.push(section(FIRST_DIFFERENCE_HEADING, &lines));
    }

    let provenance = sign_off.provenance();
    let provenance = definitions(provenance.iter().map(|(name, value)| (name, [value])));
    body.push(section(PROVENANCE_HEADING, &provenance));

    page("bladeheat sign-off", &body)
}

/// Names the first deck that differs, and gives what the comparison of its outputs found.
fn difference_lines(difference: &Difference) -> Vec<String> {
    let mut lines = describe_difference(difference);
    if let Some(comparison) = &difference.comparison {
        lines.push(diff_summary(comparison));
        for finding in &comparison.findings {
            lines.push(finding.message.clone());
        }
    }
    lines
}
