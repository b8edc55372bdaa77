//! A sign-off as text: the verdict, and then the runs by what they need.

use super::action::Action;
use super::facts::{SPREADS, about_difference};
use super::words::SignOff;
use crate::fidelity::VerifyReport;
use crate::name::on_one_line;
use crate::report::diff::details;
use crate::report::table::{TextTable, paragraph, wrapped};

/// The terminal shows this many runs that need one action, and as many notes. A filed report has them all.
const SHOWN: usize = 50;

/// The report to file: the verdict, what to do next, each run's constants and checksums, and what was checked with what.
pub fn verify_text(report: &VerifyReport, colour: bool) -> String {
    SignOff::of_whole(report, |sign_off| sign_off.filed(colour))
}

impl SignOff<'_> {
    /// All that is needed to go on, within the terminal's width.
    pub fn for_terminal(&self, colour: bool) -> String {
        self.findings(SHOWN, colour)
            + &self.differences(self.report.against.is_some() || self.runs.is_empty())
    }

    pub fn filed(&self, colour: bool) -> String {
        let mut text = self.findings(usize::MAX, colour) + &self.differences(true);
        if !self.runs.is_empty() {
            text += "\nYour runs\n";
            text.extend(
                self.runs
                    .iter()
                    .map(|run| format!("  {}\n", on_one_line(&run.signed_line()))),
            );
        }
        let mut facts = TextTable::new().left(["", ""]);
        self.circumstances()
            .into_iter()
            .for_each(|(name, value)| facts.row([name, value]));
        text + &format!(
            "\nWhat was checked, and with what{}\nVerdict: {}\n",
            facts.render(),
            self.verdict(colour)
        )
    }

    fn findings(&self, shown: usize, colour: bool) -> String {
        let more = |count: usize| {
            (count > shown).then(|| {
                wrapped(&format!(
                    "… and {} more, which `--report FILE` lists",
                    count - shown
                ))
            })
        };
        let mut text = format!("Verdict: {}\n", self.verdict(colour));
        text.extend(
            self.beside_verdict()
                .iter()
                .map(|line| wrapped(line).split_off(2)),
        );
        text.extend(self.assumptions().iter().map(|sentence| wrapped(sentence)));
        for (action, runs) in self
            .by_action()
            .filter(|(action, _)| *action != Action::Nothing)
        {
            let (what, why) = action.words();
            text += &format!("\n{what} ({})\n{}", runs.len(), paragraph(why));
            for run in runs.iter().take(shown) {
                let constants = run
                    .recovered
                    .iter()
                    .map(|constants| format!("; constants: {constants}"));
                text += &wrapped(&(run.summary.clone() + &constants.collect::<String>()));
            }
            text.extend(more(runs.len()));
        }
        text += &format!("\n{}", self.counts().render());
        let notes = self.notes();
        text.extend(
            notes
                .iter()
                .take(shown)
                .map(|note| format!("\n{}", wrapped(&format!("Note: {note}")))),
        );
        text.extend(more(notes.len()));
        text
    }

    fn differences(&self, in_full: bool) -> String {
        let spreads = self
            .spreads()
            .filter(|_| in_full)
            .map(|table| format!("\n{SPREADS}\n{}", table.render()));
        let first = self.report.difference.as_ref().map(|difference| {
            let about: String = about_difference(difference)
                .iter()
                .map(|line| wrapped(line))
                .collect();
            let details = difference
                .comparison
                .as_ref()
                .filter(|_| in_full)
                .map(details);
            format!(
                "\nThe first difference\n{about}{}",
                details.unwrap_or_default()
            )
        });
        spreads.into_iter().chain(first).collect()
    }
}
