//! A sign-off as one self-contained HTML page.

use super::markup::{bullets, definitions, page, paragraph, section};
use crate::fidelity::{CheckedRun, Difference, VerifyReport};
use crate::jobs::join::JoinedSignOff;
use crate::report::diff::diff_summary;
use crate::report::runs::{run_summary, signed_parts};
use crate::report::table::TextTable;
use crate::report::{joined, verify};

const ABOUT: &str = "bladeheat replaces Al-Sayeh's 1992 Fortran program. Each deck, which is one pair of input files, \
    was run by bladeheat, and its output was compared with the old program's. The built-in decks come with outputs \
    from gfortran's build of the old program, called goldens.";
const ABOUT_THE_COUNTS: &str = "\"Same\" means the same bytes. \"Tolerated\" outputs differ only in line ends or \
    layout, or by no more than was allowed. \"Both stop\" counts decks for which neither program gives a result.";

/// The page for a verification.
pub fn verify_html(report: &VerifyReport) -> String {
    let entry = |run: &CheckedRun| {
        let mut parts = signed_parts(run);
        (parts.remove(0), parts)
    };
    let failing = report.runs.iter().filter(|run| !run.verdict.passes());
    let version = ("bladeheat".into(), format!("{} ({})", report.version, report.target));
    let body = [
        opening(&verify::verdict(report, false), report.exit_status(), &verify::named(report)),
        paragraph("", &format!("Checked at {}.", report.date)),
        section("Runs that need attention", &bullets(failing.map(run_summary))),
        section("Notes", &bullets(verify::notes(report))),
        counts(&verify::counts(report)),
        verify::spreads(report).map(|table| section(verify::SPREADS, &table.html())).unwrap_or_default(),
        section("The first difference", &bullets(report.difference.iter().flat_map(difference))),
        section("Your runs", &definitions(report.runs.iter().map(entry))),
        circumstances([version].into_iter().chain(verify::circumstances(report))),
    ];
    page("bladeheat sign-off", &body)
}

/// The page for all the shards of a verification.
pub fn joined_html(report: &JoinedSignOff) -> String {
    let body = [
        opening(&joined::verdict(report), report.exit_status, &joined::named(report)),
        counts(&joined::counts(report)),
        section("Your runs", &bullets(&report.signed_lines)),
        circumstances(joined::circumstances(report)),
    ];
    page(&format!("bladeheat sign-off, joined from {} shard(s)", report.shards.len()), &body)
}

fn difference(difference: &Difference) -> Vec<String> {
    let findings = difference.comparison.iter().flat_map(|own| &own.findings).map(|own| own.message.clone());
    let summary = difference.comparison.as_ref().map(diff_summary);
    verify::about_difference(difference).into_iter().chain(summary).chain(findings).collect()
}

fn opening(verdict: &str, exit_status: u8, findings: &[String]) -> String {
    let class = if exit_status == 0 { "verdict passed" } else { "verdict failed" };
    paragraph(class, &format!("Verdict: {verdict}")) + &bullets(findings) + &paragraph("", ABOUT)
}

fn counts(table: &TextTable) -> String {
    section("Counts", &(table.transposed().html() + &paragraph("", ABOUT_THE_COUNTS)))
}

fn circumstances(facts: impl IntoIterator<Item = (String, String)>) -> String {
    section(
        "What was checked, and with what",
        &definitions(facts.into_iter().map(|(name, value)| (name, [value]))),
    )
}
