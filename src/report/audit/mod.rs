//! An audit in words and tables, which serve the terminal and the HTML page alike.

#[cfg(feature = "cli")]
pub(super) mod archive;
pub(super) mod sources;
pub(super) mod tables;
pub(super) mod verdict;

use serde::Serialize;

use super::constants::constants_summary;
use super::table::{paragraph, wrapped};
use crate::fidelity::audit::Audit;
use crate::legacy::Quirk;
use crate::name::on_one_line;

/// How far the answer can be trusted and why, the largest errors, and the warnings.
pub fn audit_summary(audit: &Audit) -> String {
    summary(audit)
        + "\nFor each source and fault by itself, add --details. For plots, add --html FILE.\n"
}

/// The summary, and then every source of error and every fault by itself.
pub fn audit_text(audit: &Audit) -> String {
    let mut text = summary(audit);
    for (title, table) in tables::details(audit) {
        text += &format!("\n{title}\n{}", table.render());
    }
    text += "\nWhat the sources are\n";
    text.extend(
        sources::meanings(audit)
            .iter()
            .map(|(name, meaning)| wrapped(&format!("{name}: {meaning}"))),
    );
    text += "\nThe old program's faults on this deck (`bladeheat quirks` explains them all)\n";
    let effects = audit
        .quirks
        .iter()
        .filter_map(|quirk| Some((quirk.name, quirk.effect.as_ref()?)));
    text.extend(effects.map(|(name, effect)| wrapped(&format!("{name}: {effect}"))));
    let idle: Vec<&str> = audit
        .quirks
        .iter()
        .filter(|quirk| quirk.effect.is_none())
        .map(|quirk| quirk.name)
        .collect();
    text + &wrapped(&format!("No effect on this deck: {}", idle.join(", ")))
}

/// The audit as it is written in JSON, with its opening sentence.
pub fn audit_json(audit: &Audit) -> impl Serialize {
    #[derive(Serialize)]
    struct Filed<'a> {
        #[serde(flatten)]
        audit: &'a Audit,
        headline: String,
    }
    Filed {
        audit,
        headline: verdict::headline(audit),
    }
}

fn summary(audit: &Audit) -> String {
    let mut parts = vec![
        paragraph(&verdict::headline(audit)),
        format!(
            "Audit of {}\n{}",
            on_one_line(&audit.deck),
            wrapped(&constants(audit))
        ),
        format!("{}\n{}", tables::OVERVIEW, tables::overview(audit).render()),
    ];
    parts.extend(
        verdict::digits(audit)
            .into_iter()
            .chain([verdict::method(audit)])
            .map(|own| paragraph(&own)),
    );
    if !audit.warnings.is_empty() {
        parts.push(format!(
            "Warnings\n{}",
            audit
                .warnings
                .iter()
                .map(|own| wrapped(own))
                .collect::<String>()
        ));
    }
    parts.join("\n")
}

/// The register of quirks.
pub fn quirks_text() -> String {
    let entry = |quirk: &Quirk| {
        let mend = quirk
            .mend()
            .map(|mend| wrapped(&format!("--fix {quirk}: {mend}")))
            .unwrap_or_default();
        format!("{quirk}\n{}{mend}", wrapped(quirk.fault()))
    };
    Quirk::ALL.iter().map(entry).collect()
}

pub(super) fn constants(audit: &Audit) -> String {
    format!("Constants: {}", constants_summary(&audit.constants))
}
