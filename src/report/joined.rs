//! The report on all the shards of a sign-off.

use serde_json::Value;

use super::table::TextTable;
use super::visible::on_one_line;
use crate::jobs::join::JoinedSignOff;

/// What the shards share, a line for each shard and each of the user's runs, the counts and the verdict.
pub fn joined_text(joined: &JoinedSignOff) -> String {
    let mut facts = TextTable::new().left(["", ""]);
    for key in ["version", "against_sha256", "goldens_sha256", "settings", "tolerances", "seed"] {
        let value = shown(joined.shared.get(key));
        (!value.is_empty()).then(|| facts.row([key.into(), value]));
    }
    let mut shards =
        TextTable::new().left(["shard", "date", "platform", "bladeheat SHA-256", "port's outputs SHA-256"]);
    for shard in &joined.shards {
        shards.row(
            ["shard", "date", "target", "bladeheat_sha256", "listings_sha256"]
                .map(|key| shown(shard.get(key))),
        );
    }
    let mut text = format!(
        "bladeheat: verification, joined from {} shard(s)\n{}\n{}",
        joined.shards.len(),
        facts.render(),
        shards.render()
    );
    if !joined.signed_lines.is_empty() {
        text += "\nYour runs\n";
        text.extend(joined.signed_lines.iter().map(|line| format!("  {}\n", on_one_line(line))));
    }

    let mut counts = TextTable::new().left(["decks"]).right([
        "run",
        "same",
        "tolerated",
        "differ",
        "both stop",
        "not compared",
        "undecided",
    ]);
    let mut named = String::new();
    for group in &joined.groups {
        let keys = [
            "name",
            "decks",
            "identical",
            "within_tolerance",
            "different",
            "without_result",
            "not_compared",
            "undecided",
        ];
        counts.row(keys.map(|key| shown(group.get(key))));
        for (heading, key) in [("Differing", "different_decks"), ("Not compared", "not_compared_decks")] {
            let names = Some(shown(group.get(key))).filter(|names| !names.is_empty());
            named.extend(names.map(|names| format!("\n{heading} ({}): {names}\n", shown(group.get("name")))));
        }
    }
    text + &format!("\n{}{named}\nVerdict: {}\n", counts.render(), joined.conclusion.replace('_', " "))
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
