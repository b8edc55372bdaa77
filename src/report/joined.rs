//! The report on all the shards of a sign-off.

use serde_json::Value;

use super::table::TextTable;
use crate::jobs::join::JoinedSignOff;
use crate::name::on_one_line;

/// What the shards share, a line for each shard and each of the user's runs, the counts and the verdict.
pub fn joined_text(joined: &JoinedSignOff) -> String {
    let mut facts = TextTable::new().left(["", ""]);
    circumstances(joined).into_iter().for_each(|(name, value)| facts.row([name, value]));
    let mut text =
        format!("bladeheat: verification, joined from {} shard(s)\n{}", joined.shards.len(), facts.render());
    if !joined.signed_lines.is_empty() {
        text += "\nYour runs\n";
        text.extend(joined.signed_lines.iter().map(|line| format!("  {}\n", on_one_line(line))));
    }
    text += &format!("\n{}", counts(joined).render());
    text.extend(named(joined).iter().map(|line| format!("\n{line}\n")));
    text + &format!("\nVerdict: {}\n", verdict(joined))
}

pub(super) fn verdict(joined: &JoinedSignOff) -> String {
    joined.conclusion.replace('_', " ")
}

/// What the shards share, and then each one's own date, platform and checksums.
pub(super) fn circumstances(joined: &JoinedSignOff) -> Vec<(String, String)> {
    let shared = [
        ("version", "version"),
        ("old binary SHA-256", "against_sha256"),
        ("goldens' manifest SHA-256", "goldens_sha256"),
        ("settings", "settings"),
        ("tolerances", "tolerances"),
        ("seed", "seed"),
    ];
    let own = [
        ("date", "date"),
        ("platform", "target"),
        ("bladeheat SHA-256", "bladeheat_sha256"),
        ("port's outputs SHA-256", "listings_sha256"),
    ];
    let shards = joined.shards.iter().flat_map(|shard| {
        own.map(|(name, key)| (format!("shard {}: {name}", shown(shard.get("shard"))), shown(shard.get(key))))
    });
    let shared = shared.map(|(name, key)| (name.to_string(), shown(joined.shared.get(key))));
    shared.into_iter().chain(shards).filter(|(_, value)| !value.is_empty()).collect()
}

pub(super) fn counts(joined: &JoinedSignOff) -> TextTable {
    let columns = [
        ("run", "decks"),
        ("same", "identical"),
        ("tolerated", "within_tolerance"),
        ("differ", "different"),
        ("both stop", "without_result"),
        ("not compared", "not_compared"),
        ("undecided", "undecided"),
    ];
    let mut table = TextTable::new().left(["decks"]).right(columns.map(|(heading, _)| heading));
    for group in &joined.groups {
        table
            .row([shown(group.get("name"))].into_iter().chain(columns.map(|(_, key)| shown(group.get(key)))));
    }
    table
}

/// Sentences that name the decks which differ or were not compared.
pub(super) fn named(joined: &JoinedSignOff) -> Vec<String> {
    let mut lines = Vec::new();
    for group in &joined.groups {
        for (heading, key) in [("Differing", "different_decks"), ("Not compared", "not_compared_decks")] {
            let names = Some(shown(group.get(key))).filter(|names| !names.is_empty());
            lines.extend(names.map(|names| format!("{heading} ({}): {names}", shown(group.get("name")))));
        }
    }
    lines
}

fn shown(value: Option<&Value>) -> String {
    match value {
        None | Some(Value::Null) => String::new(),
        Some(Value::String(text)) => on_one_line(text).into(),
        Some(Value::Array(items)) => {
            items.iter().map(|item| shown(Some(item))).collect::<Vec<_>>().join(", ")
        }
        Some(other) => other.to_string(),
    }
}
