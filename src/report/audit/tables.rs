//! An audit's tables. Every change in them is in per cent.

use super::sources::Family;
use crate::fidelity::audit::{Audit, Effect, Kind};
use crate::numeric::in_per_cent;
use crate::report::table::TextTable;

pub(in crate::report) const OVERVIEW: &str =
    "The largest change from each kind of error, in per cent";

/// A row for each kind of error, and a column for each quantity.
pub(in crate::report) fn overview(audit: &Audit) -> TextTable {
    let quantities = audit.budget.quantities();
    let mut table = TextTable::new()
        .left(["kind"])
        .right(quantities.map(|(name, _)| name));
    for (family, name) in Family::NAMED {
        // The budget leaves out the faults that change nothing, and is sorted.
        let largest = |(_, effects): (&str, &[Effect])| match effects
            .iter()
            .find(|own| Family::of(own) == family)
        {
            None if effects.is_empty() || family != Family::Faults => "-".into(),
            largest => in_per_cent(largest.map_or(0.0, |effect| effect.worst)),
        };
        table.row([name.into()].into_iter().chain(quantities.map(largest)));
    }
    table
}

/// The long tables, with their titles.
pub(in crate::report) fn details(audit: &Audit) -> Vec<(String, TextTable)> {
    let mut tables = vec![(
        "Good digits of the seven printed, at the worst station".into(),
        digits(audit),
    )];
    for (quantity, effects) in audit
        .budget
        .quantities()
        .into_iter()
        .filter(|(_, own)| !own.is_empty())
    {
        let table = if quantity == "transition point" {
            moves(effects)
        } else {
            changes(effects)
        };
        tables.push((format!("Error budget: {quantity}"), table));
    }
    tables.push((
        "The step's error, from runs with DX, DX/2 and DX/4".into(),
        refinement(audit),
    ));
    tables.push((
        "The expressions that lose most digits to rounding".into(),
        losses(audit),
    ));
    tables
}

fn digits(audit: &Audit) -> TextTable {
    let mut table = TextTable::new()
        .left(["quantity"])
        .right(["after arithmetic", "after input and faults too"]);
    for trust in &audit.verdict {
        table.row([
            trust.quantity.into(),
            trust.digits_arithmetic.to_string(),
            trust.digits.to_string(),
        ]);
    }
    table
}

fn source(effect: &Effect) -> String {
    if effect.kind == Kind::Quirk {
        format!("fault {}", effect.source)
    } else {
        effect.source.into()
    }
}

fn changes(effects: &[Effect]) -> TextTable {
    let mut table =
        TextTable::new()
            .left(["source"])
            .right(["worst (%)", "at x (ft)", "median (%)"]);
    for effect in effects {
        let place = effect
            .x_ft
            .filter(|_| effect.worst > 0.0)
            .map_or("-".into(), |x| format!("{x:.4}"));
        table.row([
            source(effect),
            in_per_cent(effect.worst),
            place,
            in_per_cent(effect.typical),
        ]);
    }
    table
}

fn moves(effects: &[Effect]) -> TextTable {
    let mut table = TextTable::new()
        .left(["source"])
        .right(["moves by (%)", "to x (ft)"]);
    for effect in effects {
        let place = effect
            .x_ft
            .map_or("off the blade".into(), |x| format!("{x:.5}"));
        table.row([source(effect), in_per_cent(effect.worst), place]);
    }
    table
}

fn refinement(audit: &Audit) -> TextTable {
    let mut table = TextTable::new()
        .left(["quantity"])
        .right(["worst (%)", "at x (ft)", "order"]);
    for row in &audit.step_size {
        table.row([
            row.quantity.into(),
            in_per_cent((row.extrapolated / row.values[0] - 1.0).abs()),
            row.x_ft.map_or("-".into(), |x| format!("{x:.4}")),
            row.order
                .map_or("irregular".into(), |order| format!("{order:.2}")),
        ]);
    }
    table
}

fn losses(audit: &Audit) -> TextTable {
    let mut table = TextTable::new()
        .right(["lost", "left"])
        .left(["expression"]);
    for loss in audit.losses.iter().take(3) {
        table.row([
            format!("{:.1}", loss.digits_lost),
            format!("{:.1}", loss.digits_left),
            loss.expression.into(),
        ]);
    }
    table
}
