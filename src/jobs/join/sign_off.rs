//! The JSON reports of a verification's shards, read back and merged into the report of the whole
//! job.

use std::path::{Path, PathBuf};

use super::parts::in_order;
use super::released;
use crate::Error;
use crate::fidelity::VerifyReport;
use crate::fidelity::verify::{DeckResult, Source, Totals};
use crate::files::text::{Text, read_bytes};
use crate::jobs::shard::Shard;

/// A run takes up to 30 kB of a report, and an archive may have tens of thousands.
const MAX_REPORT_BYTES: u64 = 1 << 30;
const REMEDY: &str =
    "name each shard's report once, as `verify --shard I/N --report FILE.json` wrote it";

/// Every shard of one job, in order. There is at least one.
pub(crate) struct Shards(Vec<(Shard, VerifyReport)>);

impl Shards {
    /// Fails if a shard is missing, doubled, or from another job.
    pub fn read(paths: &[PathBuf]) -> Result<Self, Error> {
        in_order(paths, |path| read(path), differing_key, REMEDY).map(Self)
    }

    /// The report of the whole job, and what is left of each shard's without its runs.
    pub fn merge(mut self) -> (VerifyReport, Vec<VerifyReport>) {
        let (mut decks, mut runs, mut has_checksums) = (Vec::new(), Vec::new(), true);
        let is_whole = self.0.len() == 1
            && self.0[0]
                .1
                .groups
                .iter()
                .all(|group| group.decks == 0 || !group.standings.is_empty());
        for (index, (shard, report)) in self.0.iter_mut().enumerate() {
            has_checksums &= !report.decks.is_empty();
            let own = if report.decks.is_empty() {
                released::results_of(report, *shard)
            } else {
                std::mem::take(&mut report.decks)
            };
            let numbers = own
                .iter()
                .filter(|deck| deck.source == Source::Yours)
                .map(|deck| deck.number);
            runs.extend(
                numbers
                    .zip(std::mem::take(&mut report.runs))
                    .map(|(number, run)| (number, index, run)),
            );
            decks.push(own);
        }
        let parts: Vec<VerifyReport> = self.0.into_iter().map(|(_, report)| report).collect();
        runs.sort_by_key(|&(number, ..)| number);
        let mut whole = VerifyReport {
            shard: None,
            ..parts[0].clone()
        };
        // A shard's notes are those on the whole job, and then those on its runs.
        let on_runs = runs
            .iter()
            .filter(|(_, index, _)| *index == 0)
            .map(|(.., run)| run.notes.len())
            .sum();
        whole
            .notes
            .truncate(whole.notes.len().saturating_sub(on_runs));
        whole.runs = runs.into_iter().map(|(.., run)| run).collect();
        whole
            .notes
            .extend(whole.runs.iter().flat_map(|run| run.notes.clone()));
        whole.date = parts
            .iter()
            .map(|part| part.date.clone())
            .max()
            .unwrap_or_default();
        if !is_whole {
            let (totals, worst) = added_up(&decks);
            let first = totals.first_difference.as_ref().map(|first| &first.name);
            let differences = [&parts[worst]]
                .into_iter()
                .chain(&parts)
                .filter_map(|part| part.difference.as_ref());
            whole.difference = differences
                .clone()
                .find(|own| Some(&own.deck) == first)
                .or(differences.clone().next())
                .cloned();
            totals.close(&mut whole);
            if !has_checksums {
                whole.listings_sha256 = if parts.len() == 1 {
                    parts[0].listings_sha256.clone()
                } else {
                    String::new()
                };
            }
        }
        (whole, parts)
    }
}

/// Every shard runs the built-in decks, and those of the shard where they went worst count. Its
/// index is returned too.
fn added_up(decks: &[Vec<DeckResult>]) -> (Totals, usize) {
    let is_built_in = |deck: &&DeckResult| deck.source == Source::BuiltIn;
    let badness = |index: &usize| {
        let counted = decks[*index]
            .iter()
            .filter(is_built_in)
            .filter(|deck| deck.counts());
        let mut ranks: Vec<_> = counted.map(|deck| deck.standing.rank()).collect();
        ranks.sort_by(|a, b| b.cmp(a));
        ranks
    };
    let worst = (0..decks.len()).rev().max_by_key(badness).unwrap_or(0);
    let mut shared_out: Vec<&DeckResult> = decks
        .iter()
        .flatten()
        .filter(|deck| !is_built_in(deck))
        .collect();
    shared_out.sort_by_key(|deck| (deck.source, deck.number));
    let mut totals = Totals::default();
    decks[worst]
        .iter()
        .filter(is_built_in)
        .chain(shared_out)
        .for_each(|deck| totals.add(deck));
    (totals, worst)
}

fn read(path: &Path) -> Result<(Shard, VerifyReport), Error> {
    let text = Text::decode(path, &read_bytes(path, MAX_REPORT_BYTES)?);
    let not_whole = |cause: String| {
        Error::in_file(
            path,
            format!("this is not a shard's whole JSON report: {cause}"),
            REMEDY,
        )
    };
    let report: VerifyReport =
        serde_json::from_str(&text.content).map_err(|error| not_whole(error.to_string()))?;
    let yours = report
        .decks
        .iter()
        .filter(|deck| deck.source == Source::Yours)
        .map(|deck| deck.standing);
    if !report.decks.is_empty() && !yours.eq(report.runs.iter().map(|run| run.verdict)) {
        return Err(not_whole("its runs and its decks disagree".into()));
    }
    let shard = report
        .shard
        .as_deref()
        .map_or(Ok(Shard::default()), str::parse);
    Ok((
        shard.map_err(|cause| Error::in_file(path, cause, REMEDY))?,
        report,
    ))
}

/// The shards of one job agree in all of these.
fn differing_key(a: &VerifyReport, b: &VerifyReport) -> Option<&'static str> {
    let agreements = [
        ("version", a.version == b.version),
        ("against_sha256", a.against_sha256 == b.against_sha256),
        ("goldens_sha256", a.goldens_sha256 == b.goldens_sha256),
        ("settings", a.settings == b.settings),
        ("tolerances", a.tolerances == b.tolerances),
        ("seed", a.seed == b.seed),
        ("output_names", a.output_names == b.output_names),
        ("constants", a.constants == b.constants),
        ("job", a.job == b.job),
    ];
    agreements
        .into_iter()
        .find(|(_, agree)| !agree)
        .map(|(key, _)| key)
}
