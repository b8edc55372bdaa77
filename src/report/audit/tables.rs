//! The tables of an audit, for the terminal and the HTML page. Every change in them is in per cent.
//!
//! A quantity's *budget* lists its *effects*: how much each source of error changes it. DX is the
//! length of the old program's step along the blade.

use super::sources::Category;
use crate::fidelity::audit::budget::TRANSITION_POINT;
use crate::fidelity::audit::{Audit, Effect, Kind};
use crate::numeric::percent_without_unit;
use crate::report::table::TextTable;

/// The title of the [`overview`].
pub(in crate::report) const OVERVIEW_TITLE: &str =
    "The largest change from each kind of error, in per cent";

/// How many of the expressions that lose most digits are listed.
const LOSSES_SHOWN: usize = 3;
/// The cell for a value that was not measured, or that has no meaning.
const BLANK: &str = "-";

/// The table with a row for each category of error, and a column for each quantity.
pub(in crate::report) fn overview(audit: &Audit) -> TextTable {
    let quantities = audit.budget.quantities();
    let mut table = TextTable::new()
        .left(["kind"])
        .right(quantities.map(|(name, _)| name));
    for category in Category::ALL {
        let mut row = vec![category.label().to_string()];
        for (_, effects) in quantities {
            row.push(overview_cell(category, effects));
        }
        table.row(row);
    }
    table
}

/// The largest effect of one category, among effects that are sorted largest first.
fn overview_cell(category: Category, effects: &[Effect]) -> String {
    let largest = effects
        .iter()
        .find(|effect| Category::of(effect) == category);
    match largest {
        Some(effect) => percent_without_unit(effect.worst),
        // The bugs were measured, but the budget leaves out those that change nothing.
        None if category == Category::Bugs && !effects.is_empty() => percent_without_unit(0.0),
        None => BLANK.into(),
    }
}

/// The tables that `--details` adds, with their titles.
pub(in crate::report) fn details(audit: &Audit) -> Vec<(String, TextTable)> {
    let mut tables = vec![(
        "Reliable digits of the seven printed, at the worst station".into(),
        reliable_digits(audit),
    )];
    for (quantity, effects) in audit.budget.quantities() {
        if effects.is_empty() {
            continue;
        }
        let table = if quantity == TRANSITION_POINT {
            transition_budget(effects)
        } else {
            station_budget(effects)
        };
        tables.push((format!("Error budget: {quantity}"), table));
    }
    tables.push((
        "The error from the step size, found from runs with DX, DX/2 and DX/4".into(),
        step_errors(audit),
    ));
    tables.push((
        "The expressions that lose most digits to rounding".into(),
        lost_digits(audit),
    ));
    tables
}

fn reliable_digits(audit: &Audit) -> TextTable {
    let mut table = TextTable::new()
        .left(["quantity"])
        .right(["counting arithmetic", "counting input and bugs too"]);
    for trust in &audit.verdict {
        table.row([
            trust.quantity.into(),
            trust.digits_arithmetic.to_string(),
            trust.digits.to_string(),
        ]);
    }
    table
}

/// The budget of a quantity that has a value at each station.
fn station_budget(effects: &[Effect]) -> TextTable {
    let mut table =
        TextTable::new()
            .left(["source"])
            .right(["worst (%)", "at x (ft)", "median (%)"]);
    for effect in effects {
        let position = match effect.x_ft {
            Some(x) if effect.worst > 0.0 => format!("{x:.4}"),
            _ => BLANK.into(),
        };
        table.row([
            source_label(effect),
            percent_without_unit(effect.worst),
            position,
            percent_without_unit(effect.typical),
        ]);
    }
    table
}

fn transition_budget(effects: &[Effect]) -> TextTable {
    let mut table = TextTable::new()
        .left(["source"])
        .right(["moves by (%)", "to x (ft)"]);
    for effect in effects {
        let position = match effect.x_ft {
            Some(x) => format!("{x:.5}"),
            None => "off the blade".into(),
        };
        table.row([
            source_label(effect),
            percent_without_unit(effect.worst),
            position,
        ]);
    }
    table
}

fn source_label(effect: &Effect) -> String {
    if effect.kind == Kind::Quirk {
        format!("bug {}", effect.source)
    } else {
        effect.source.into()
    }
}

/// The error that the step causes in each quantity, and the order of its convergence.
fn step_errors(audit: &Audit) -> TextTable {
    let mut table = TextTable::new()
        .left(["quantity"])
        .right(["worst (%)", "at x (ft)", "order"]);
    for refinement in &audit.step_size {
        let position = match refinement.x_ft {
            Some(x) => format!("{x:.4}"),
            None => BLANK.into(),
        };
        let order = match refinement.order {
            Some(order) => format!("{order:.2}"),
            None => "irregular".into(),
        };
        let error = percent_without_unit(refinement.error());
        table.row([refinement.quantity.into(), error, position, order]);
    }
    table
}

fn lost_digits(audit: &Audit) -> TextTable {
    let mut table = TextTable::new()
        .right(["lost", "left"])
        .left(["expression"]);
    for loss in audit.losses.iter().take(LOSSES_SHOWN) {
        table.row([
            format!("{:.1}", loss.digits_lost),
            format!("{:.1}", loss.digits_left),
            loss.expression.into(),
        ]);
    }
    table
}
