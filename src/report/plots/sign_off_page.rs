//! A sign-off as one self-contained HTML page.

use super::markup::{bullets, definitions, page, paragraph, section};
use crate::fidelity::{Difference, VerifyReport};
use crate::report::diff::diff_summary;
use crate::report::sign_off::facts::{SPREADS, about_difference};
use crate::report::sign_off::{Action, RunInWords, SignOff};

const ABOUT: &str = "bladeheat replaces Al-Sayeh's 1992 Fortran program. Each deck, which is one pair of input files, \
    was run by bladeheat, and its output was compared with the old program's. The built-in decks come with outputs \
    from gfortran's build of the old program, called goldens.";

/// The page for a verification.
pub fn verify_html(report: &VerifyReport) -> String {
    SignOff::of_whole(report, |sign_off| sign_off.page())
}

impl SignOff<'_> {
    pub fn page(&self) -> String {
        let class = if self.report.exit_status() == 0 {
            "verdict passed"
        } else {
            "verdict failed"
        };
        let opening = [
            paragraph(class, &format!("Verdict: {}", self.verdict(false))),
            bullets(self.beside_verdict().into_iter().chain(self.assumptions())),
            paragraph("", &format!("Checked at {}. {ABOUT}", self.report.date)),
        ];
        let group = |(action, runs): (Action, Vec<&RunInWords>)| {
            let (what, why) = action.words();
            let entries = definitions(runs.iter().map(|run| (&run.summary, &run.signed)));
            section(
                &format!("{what} ({})", runs.len()),
                &(paragraph("", why) + &entries),
            )
        };
        let closing = [
            section("Counts", &self.counts().html()),
            section("Notes", &bullets(self.notes())),
            self.spreads()
                .map(|table| section(SPREADS, &table.html()))
                .unwrap_or_default(),
            section(
                "The first difference",
                &bullets(self.report.difference.iter().flat_map(difference)),
            ),
            section(
                "What was checked, and with what",
                &definitions(
                    self.circumstances()
                        .into_iter()
                        .map(|(name, value)| (name, [value])),
                ),
            ),
        ];
        let body: Vec<String> = opening
            .into_iter()
            .chain(self.by_action().map(group))
            .chain(closing)
            .collect();
        page("bladeheat sign-off", &body)
    }
}

fn difference(difference: &Difference) -> Vec<String> {
    let findings = difference
        .comparison
        .iter()
        .flat_map(|own| &own.findings)
        .map(|own| own.message.clone());
    let summary = difference.comparison.as_ref().map(diff_summary);
    about_difference(difference)
        .into_iter()
        .chain(summary)
        .chain(findings)
        .collect()
}
