//! What a sign-off says, in whichever form.

use super::assumptions::sentences;
use super::words::SignOff;
use crate::fidelity::{Cause, Difference, Group, Standing, VerifyReport};
use crate::name::on_one_line;
use crate::numeric::size;
use crate::report::constants::constants_summary;
use crate::report::diff::painted;
use crate::report::recovery::recovery_summary;
use crate::report::runs::verdict_counts;
use crate::report::source::{source_verdict, source_warnings};
use crate::report::table::TextTable;

pub(in crate::report) const SPREADS: &str =
    "Each deck's largest relative difference, over the decks whose outputs differ";

impl SignOff<'_> {
    pub(in crate::report) fn verdict(&self, colour: bool) -> String {
        let left_out: u64 = self
            .report
            .groups
            .iter()
            .map(|group| group.not_compared)
            .sum();
        match self.report.conclusion.grade() {
            Some(grade) => painted(self.report.verdict, grade.name(), colour),
            None => {
                painted(self.report.verdict, "incomplete", colour)
                    + &format!(": none differs, but {left_out} could not be compared")
            }
        }
    }

    /// Sentences that count the user's runs, and name the other decks which differ or were not compared.
    pub(in crate::report) fn beside_verdict(&self) -> Vec<String> {
        let mut lines = Vec::from_iter(
            self.report
                .shard
                .iter()
                .map(|shard| format!("This is shard {shard} of the job.")),
        );
        if !self.runs.is_empty() {
            lines.push(format!(
                "Your runs: {}",
                verdict_counts(self.runs.iter().map(|run| run.standing))
            ));
        }
        for group @ &Group {
            name,
            respelled,
            undecided,
            ..
        } in self.report.groups.iter().filter(|own| own.name != "yours")
        {
            for (heading, count, names) in [
                ("Differing", group.different, &group.different_decks),
                (
                    "Not compared",
                    group.not_compared,
                    &group.not_compared_decks,
                ),
            ] {
                let more = if count > names.len() as u64 {
                    ", …"
                } else {
                    ""
                };
                lines.extend(
                    (count > 0).then(|| format!("{heading} ({name}): {}{more}", names.join(", "))),
                );
            }
            lines.extend((respelled > 0).then(|| {
                format!("Respelled ({name}): the old binary cannot read {respelled} as they are spelled, and was given the same numbers plainly")
            }));
            lines.extend((undecided > 0).then(|| {
                format!("Undecided ({name}): {undecided} are on the verge of transition or hold NaN, and do not count as agreeing")
            }));
        }
        for check in &self.report.sources {
            lines.push(format!("Source: {}.", source_verdict(check)));
            lines.extend(source_warnings(check));
        }
        lines.extend(self.advice_on_binary().map(String::from));
        lines
    }

    fn advice_on_binary(&self) -> Option<&'static str> {
        let comparison = self
            .report
            .against
            .as_ref()
            .and(self.report.difference.as_ref())?
            .comparison
            .as_ref()?;
        match comparison.cause? {
            Cause::Rounding => {
                Some("Rounding explains the first difference, so add --within rounding.")
            }
            _ if self.report.old_binary_constants.is_some() || self.report.build.is_some() => None,
            _ => Some(
                "If the old binary was compiled with other constants, add --recover to find them.",
            ),
        }
    }

    /// What the runs that pass with recovered constants take for granted, and how to settle it.
    pub(in crate::report) fn assumptions(&self) -> Vec<String> {
        sentences(self.runs.iter().map(|run| &run.assumptions))
    }

    /// A row for each standing and a column for each kind of deck, so that every run is counted once.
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
            let counts = groups
                .iter()
                .map(|group| group.standings.get(&standing).unwrap_or(&0).to_string());
            table.row([standing.name().into()].into_iter().chain(counts));
        }
        table.row(
            ["in all".into()]
                .into_iter()
                .chain(groups.iter().map(|group| group.decks.to_string())),
        );
        table
    }

    pub(in crate::report) fn spreads(&self) -> Option<TextTable> {
        let mut table = TextTable::new()
            .left(["quantity"])
            .right(["median", "95 %", "worst"]);
        for spread in &self.report.spreads {
            table.row([
                spread.name.into(),
                size(spread.median),
                size(spread.p95),
                size(spread.worst),
            ]);
        }
        (!self.report.spreads.is_empty()).then_some(table)
    }

    pub(in crate::report) fn notes(&self) -> Vec<String> {
        let other_library = (!self.report.c_library_matches_goldens && self.report.against.is_none()).then_some(
            "this machine's C library is not the one that made the goldens. So the built-in decks were checked \
             exactly with --libm portable, and within rounding with this library.",
        );
        let of_binary = self
            .report
            .old_binary_constants
            .as_ref()
            .map(|run| format!("the constants of {}", recovery_summary(run)));
        let own = self
            .report
            .notes
            .iter()
            .map(|note| on_one_line(note).into());
        other_library
            .map(String::from)
            .into_iter()
            .chain(of_binary)
            .chain(own)
            .collect()
    }

    /// The date, versions, checksums and settings, by name. A shard is named if another program ran it.
    pub(in crate::report) fn circumstances(&self) -> Vec<(String, String)> {
        let report = self.report;
        let or_else = |items: &[String], none: &str| {
            if items.is_empty() {
                none.into()
            } else {
                items.join(" ")
            }
        };
        let program = |own: &VerifyReport| format!("{} ({})", own.version, own.target);
        let c_library = if report.c_library_matches_goldens {
            "behave as in the goldens"
        } else {
            "differ from the goldens'"
        };
        let facts = [
            ("bladeheat", Some(program(report))),
            ("date", Some(report.date.clone())),
            ("bladeheat SHA-256", report.bladeheat_sha256.clone()),
            (
                if report.build.is_some() {
                    "old binary built from"
                } else {
                    "old binary"
                },
                report.against.clone(),
            ),
            (
                "old binary SHA-256",
                report
                    .against_sha256
                    .clone()
                    .filter(|_| report.build.is_none()),
            ),
            (
                "compiler",
                report
                    .build
                    .as_ref()
                    .map(|build| build.compiler_version.clone()),
            ),
            (
                "built with",
                report.build.as_ref().map(|build| build.command()),
            ),
            (
                "goldens' manifest SHA-256",
                Some(report.goldens_sha256.clone()),
            ),
            ("powf and logf here", Some(c_library.into())),
            ("constants", Some(constants_summary(&report.constants))),
            (
                "settings",
                Some(or_else(&report.settings, "as in the thesis")),
            ),
            (
                "outputs",
                (!report.output_names.is_empty())
                    .then(|| format!("O.OUT {}", report.output_names.join(" "))),
            ),
            ("tolerances", Some(or_else(&report.tolerances, "none"))),
            ("seed", report.seed.map(|seed| seed.to_string())),
            (
                "port's outputs SHA-256",
                Some(report.listings_sha256.clone()).filter(|own| !own.is_empty()),
            ),
        ];
        let facts = facts
            .into_iter()
            .filter_map(|(name, value)| Some((name.into(), value?)));
        let goldens = report
            .goldens
            .iter()
            .filter_map(|line| line.split_once(": "));
        let elsewhere = self
            .shards
            .iter()
            .filter(|shard| shard.bladeheat_sha256 != report.bladeheat_sha256)
            .map(|shard| {
                let (number, checksum) =
                    (shard.shard.as_deref(), shard.bladeheat_sha256.as_deref());
                (
                    format!("shard {}", number.unwrap_or_default()),
                    format!("{} {}", program(shard), checksum.unwrap_or_default()),
                )
            });
        let sources = report.sources.iter().map(|own| {
            (
                "source SHA-256".into(),
                format!("{} {}", own.sha256, own.file),
            )
        });
        facts
            .chain(sources)
            .chain(goldens.map(|(name, value)| (format!("goldens' {name}"), value.into())))
            .chain(elsewhere)
            .collect()
    }
}

/// Which deck it is, where it was saved, and any remark.
pub(in crate::report) fn about_difference(difference: &Difference) -> Vec<String> {
    let shrunk = match difference.points {
        [before, after] if after < before => format!(", shrunk from {before} points to {after}"),
        _ => String::new(),
    };
    let deck = format!(
        "{}{shrunk} (A is the old program, B the port)",
        on_one_line(&difference.deck)
    );
    let saved = difference
        .saved_in
        .as_ref()
        .map(|folder| format!("saved in {}", on_one_line(folder)));
    [deck]
        .into_iter()
        .chain(saved)
        .chain(difference.remark.clone())
        .collect()
}
