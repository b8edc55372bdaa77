//! Merges the JSON reports of a verification's shards.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::Error;
use crate::files::text::{MAX_LISTING_BYTES, Text, read_bytes};
use crate::jobs::shard::Shard;
use crate::name::Name;

/// The shards of one job agree in all of these.
const SHARED: [&str; 9] = [
    "version",
    "job",
    "against_sha256",
    "goldens_sha256",
    "settings",
    "tolerances",
    "seed",
    "output_names",
    "constants",
];
/// From the best to the worst.
const CONCLUSIONS: [&str; 6] =
    ["identical", "line_ends_only", "within_tolerance", "within_rounding", "incomplete", "different"];
const REMEDY: &str = "name each shard's report once, as `verify --shard I/N --report FILE.json` wrote it";

/// One report on all the shards. Its keys are those of a shard's report, where they can be joined.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct JoinedSignOff {
    /// The worst of the shards' verdicts.
    pub verdict: String,
    /// The worst of their conclusions.
    pub conclusion: String,
    /// The highest of their exit statuses.
    pub exit_status: u8,
    /// What they have in common, such as the version and the tolerances.
    #[serde(flatten)]
    pub shared: Map<String, Value>,
    /// The counts for each kind of deck. Every shard runs the built-in decks, and the worst one's count.
    pub groups: Vec<Map<String, Value>>,
    /// Every one of the user's runs, in the order of the whole job.
    pub runs: Vec<Value>,
    /// The line that the text report has for each.
    pub signed_lines: Vec<String>,
    /// The rest of each shard's report, such as its date, its checksums and its first difference.
    pub shards: Vec<Map<String, Value>>,
}

#[derive(Deserialize)]
struct Part {
    verdict: String,
    conclusion: String,
    exit_status: u8,
    groups: Vec<Map<String, Value>>,
    runs: Vec<Value>,
    signed_lines: Vec<String>,
    #[serde(flatten)]
    rest: Map<String, Value>,
}

impl JoinedSignOff {
    /// Fails if a shard is missing, doubled, or from another job.
    pub fn of(paths: &[PathBuf]) -> Result<Self, Error> {
        let mut parts = in_order(paths)?;
        let severity =
            |part: &&Part| CONCLUSIONS.iter().position(|&own| own == part.conclusion).unwrap_or(usize::MAX);
        let worst =
            parts.iter().max_by_key(severity).ok_or_else(|| Error::new("no report is named", REMEDY))?;
        let (verdict, conclusion) = (worst.verdict.clone(), worst.conclusion.clone());
        let shared =
            SHARED.iter().filter_map(|&key| Some((key.into(), worst.rest.get(key)?.clone()))).collect();
        let (runs, signed_lines) = interleaved(&parts).into_iter().unzip();
        let (exit_status, groups) =
            (parts.iter().map(|part| part.exit_status).max().unwrap_or(0), summed(&parts));
        parts.iter_mut().for_each(|part| part.rest.retain(|key, _| !SHARED.contains(&key.as_str())));
        let shards = parts.into_iter().map(|part| part.rest).collect();
        Ok(Self { verdict, conclusion, exit_status, shared, groups, runs, signed_lines, shards })
    }
}

fn read(path: &Path) -> Result<(Shard, Part), Error> {
    let text = Text::decode(path, &read_bytes(path, MAX_LISTING_BYTES)?);
    let part: Part = serde_json::from_str(&text.content).map_err(|error| {
        Error::in_file(path, format_args!("this is not a shard's whole JSON report: {error}"), REMEDY)
    })?;
    let shard = part.rest.get("shard").and_then(Value::as_str).map_or(Ok(Shard::default()), str::parse);
    Ok((shard.map_err(|cause| Error::in_file(path, cause, REMEDY))?, part))
}

fn in_order(paths: &[PathBuf]) -> Result<Vec<Part>, Error> {
    let mut parts = Vec::new();
    for path in paths {
        let (shard, part) = read(path)?;
        parts.push((shard.parts(), part, path));
    }
    parts.sort_by_key(|&((index, _), ..)| index);
    let Some(((_, count), first, first_path)) = parts.first() else { return Ok(Vec::new()) };
    for ((_, own_count), part, path) in &parts {
        let differs = SHARED.into_iter().find(|&key| part.rest.get(key) != first.rest.get(key));
        if let Some(key) = differs.or((own_count != count).then_some("shard")) {
            let cause =
                format_args!("is from another job than {}: they differ in `{key}`", first_path.shown());
            return Err(Error::in_file(
                path,
                cause,
                "run every shard with the same command, from the same folder",
            ));
        }
    }
    if let Some([((index, _), _, one), (_, _, other)]) = parts.windows(2).find(|pair| pair[0].0 == pair[1].0)
    {
        let cause = format_args!("shard {index}/{count} is doubled: it is also in {}", one.shown());
        return Err(Error::in_file(other, cause, REMEDY));
    }
    let is_missing = |index: &u64| parts.get(*index as usize - 1).is_none_or(|((own, _), ..)| own != index);
    match (1..=*count).find(is_missing) {
        Some(index) => Err(Error::new(format!("shard {index}/{count} is missing"), REMEDY)),
        None => Ok(parts.into_iter().map(|(_, part, _)| part).collect()),
    }
}

/// The folders were dealt to the shards in turn, and each may have several runs.
fn interleaved(parts: &[Part]) -> Vec<(Value, String)> {
    let mut dealt = Vec::new();
    for part in parts {
        let mut lines = part.signed_lines.iter();
        for (turn, runs) in part.runs.chunk_by(|a, b| a["folder"] == b["folder"]).enumerate() {
            dealt.extend(runs.iter().zip(&mut lines).map(|(run, line)| (turn, (run.clone(), line.clone()))));
        }
    }
    dealt.sort_by_key(|&(turn, _)| turn);
    dealt.into_iter().map(|(_, run)| run).collect()
}

fn summed(parts: &[Part]) -> Vec<Map<String, Value>> {
    let named = |name: &'static str| {
        let groups = parts.iter().flat_map(|part| &part.groups);
        groups.filter(move |group| group.get("name").is_some_and(|own| own == name)).cloned()
    };
    let count = |group: &Map<String, Value>, key: &str| group.get(key).and_then(Value::as_u64).unwrap_or(0);
    let built_in = named("built-in")
        .max_by_key(|group| ["different", "not_compared", "within_tolerance"].map(|key| count(group, key)));
    let add = |mut sum: Map<String, Value>, group: Map<String, Value>| {
        for (key, value) in group {
            let total = count(&sum, &key);
            match (sum.get_mut(&key), value) {
                (Some(Value::Array(names)), Value::Array(more)) => names.extend(more),
                (Some(own), Value::Number(more)) => {
                    *own = total.saturating_add(more.as_u64().unwrap_or(0)).into()
                }
                _ => {}
            }
        }
        sum
    };
    [built_in, named("yours").reduce(add), named("random").reduce(add)].into_iter().flatten().collect()
}
