//! An audit, for a terminal. Its tables also serve the HTML page.

use super::constants::constants_summary;
use super::table::{TextTable, wrapped};
use crate::fidelity::audit::{Audit, Effect, Kind};
use crate::legacy::Quirk;
use crate::numeric::percent;

/// The verdict, the error budget, and the warnings.
pub fn audit_text(audit: &Audit) -> String {
    let mut text = format!("Audit of {}\n{}", audit.deck, wrapped(&constants(audit)));
    for (title, table) in tables(audit) {
        text += &format!("\n{title}\n{}", table.render());
    }
    text += "\nQuirks (`bladeheat quirks` explains them)\n";
    for quirk in &audit.quirks {
        text += &quirk
            .effect
            .as_ref()
            .map(|effect| wrapped(&format!("{}: {effect}", quirk.name)))
            .unwrap_or_default();
    }
    let idle: Vec<&str> =
        audit.quirks.iter().filter(|quirk| quirk.effect.is_none()).map(|quirk| quirk.name).collect();
    text += &wrapped(&format!("No effect on this deck: {}", idle.join(", ")));
    if !audit.warnings.is_empty() {
        text += "\nWarnings\n";
        text.extend(audit.warnings.iter().map(|warning| wrapped(warning)));
    }
    text + "\n" + &textwrap::fill(&method_and_caveat(audit), 100) + "\n"
}

/// The register of quirks.
pub fn quirks_text() -> String {
    let entry = |quirk: &Quirk| {
        let mend = quirk.mend().map(|mend| wrapped(&format!("--fix {quirk}: {mend}"))).unwrap_or_default();
        format!("{quirk}\n{}{mend}", wrapped(quirk.fault()))
    };
    Quirk::ALL.iter().map(entry).collect()
}

/// The method's own error, and what an audit leaves out.
pub(super) fn method_and_caveat(audit: &Audit) -> String {
    let method = audit.method.as_ref().map_or_else(
        || "The method's own error could not be found, because the finite-difference method cannot take this deck.".into(),
        |method| {
            format!(
                "The method's own error: against a finite-difference solution of the same flow, the laminar h is off by {:.1} % on average over {} stations, and by {:+.1} % at x = {:.4} ft.",
                100.0 * method.mean,
                method.stations.len(),
                100.0 * method.worst.error,
                method.worst.x_ft
            )
        },
    );
    format!("{method} {}", audit.caveat)
}

pub(super) fn constants(audit: &Audit) -> String {
    format!("Constants: {}", constants_summary(&audit.constants))
}

pub(super) fn tables(audit: &Audit) -> Vec<(String, TextTable)> {
    let mut tables =
        vec![("Verdict: good digits of the seven printed, at the worst station".into(), verdict(audit))];
    for (quantity, effects) in
        audit.budget.quantities().into_iter().filter(|(_, effects)| !effects.is_empty())
    {
        let table = if quantity == "transition point" { moves(effects) } else { changes(effects) };
        tables.push((format!("Error budget: {quantity}"), table));
    }
    tables.push(("Step size: DX, DX/2 and DX/4 in f64".into(), refinement(audit)));
    let mut losses = TextTable::new().left(["expression"]).right(["digits lost", "left"]);
    for loss in audit.losses.iter().take(3) {
        losses.row([
            loss.expression.into(),
            format!("{:.1}", loss.digits_lost),
            format!("{:.1}", loss.digits_left),
        ]);
    }
    tables.push(("Where rounding loses most".into(), losses));
    tables
}

fn verdict(audit: &Audit) -> TextTable {
    let mut table = TextTable::new()
        .left([""])
        .right(["after arithmetic", "after input and quirks"])
        .left(["largest source"]);
    for trust in &audit.verdict {
        let largest = if trust.largest.worst > 0.0 {
            format!("{}, {}", trust.largest.source, percent(trust.largest.worst))
        } else {
            "none".into()
        };
        table.row([
            trust.quantity.into(),
            trust.digits_arithmetic.to_string(),
            trust.digits.to_string(),
            largest,
        ]);
    }
    table
}

fn source(effect: &Effect) -> String {
    if effect.kind == Kind::Quirk { format!("quirk {}", effect.source) } else { effect.source.into() }
}

fn changes(effects: &[Effect]) -> TextTable {
    let mut table = TextTable::new().left(["source"]).right(["worst", "at x (ft)", "median"]);
    for effect in effects {
        let place = effect.x_ft.filter(|_| effect.worst > 0.0).map_or("-".into(), |x| format!("{x:.4}"));
        table.row([source(effect), percent(effect.worst), place, percent(effect.typical)]);
    }
    table
}

fn moves(effects: &[Effect]) -> TextTable {
    let mut table = TextTable::new().left(["source"]).right(["moves by", "to x (ft)"]);
    for effect in effects {
        table.row([
            source(effect),
            percent(effect.worst),
            effect.x_ft.map_or("off the blade".into(), |x| format!("{x:.5}")),
        ]);
    }
    table
}

fn refinement(audit: &Audit) -> TextTable {
    let mut table =
        TextTable::new().left(["quantity"]).right(["at x (ft)", "with DX", "extrapolated", "order"]);
    for row in &audit.step_size {
        table.row([
            row.quantity.into(),
            row.x_ft.map_or("-".into(), |x| format!("{x:.4}")),
            format!("{:.6e}", row.values[0]),
            format!("{:.6e}", row.extrapolated),
            row.order.map_or("irregular".into(), |order| format!("{order:.2}")),
        ]);
    }
    table
}
