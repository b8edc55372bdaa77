//! Shows a comparison of two outputs on a terminal.
//!
//! The full report has the verdict, the findings, a table of the worst differences, the first lines
//! that differ, and the likely cause. If the test for rounding was made, its result replaces the
//! last two.

use anstyle::{AnsiColor, Style};

use super::rounding::rounding_summary;
use super::table::{TextTable, paragraph, wrapped};
use crate::fidelity::{Comparison, Divergence, FindingKind, QuantityGap, Verdict};
use crate::name::on_one_line;
use crate::numeric::scientific;

/// This many characters of an output's line fit beside its name and line number.
const EXCERPT_WIDTH: usize = 62;

/// A difference of this many units in the last of seven digits leaves no digit the same.
const ALL_SEVEN_DIGITS: f64 = 1e7;

/// Writes the full report of a comparison. `names` are the names of the files A and B.
pub fn diff_text(comparison: &Comparison, names: [&str; 2], colour: bool) -> String {
    let mut text = coloured(comparison.verdict, comparison.standing.name(), colour) + "\n";
    for (index, letter) in ["A", "B"].into_iter().enumerate() {
        let name = on_one_line(names[index]);
        let count = comparison.stations[index];
        let noun = if count == 1 { "station" } else { "stations" };
        text += &format!("  {letter}: {name} ({count} {noun})\n");
    }
    text + &details(comparison)
}

/// Says on one line where two outputs first differ, and what the likely cause is.
pub fn diff_summary(comparison: &Comparison) -> String {
    if let Some(rounding) = &comparison.rounding {
        return rounding_summary(rounding);
    }
    let mut clauses = Vec::new();
    if let Some(location) = first_difference(comparison) {
        clauses.push(location);
    }
    if let Some(cause) = comparison.cause {
        clauses.push(cause.to_string());
    }
    clauses.join("; ")
}

/// Says on which line, and in which quantity, two outputs first differ.
pub(super) fn first_difference(comparison: &Comparison) -> Option<String> {
    let divergence = comparison.first_divergence.as_ref()?;
    let [line_in_a, line_in_b] = divergence.lines;
    let line = line_in_a.or(line_in_b)?;
    Some(format!(
        "first at line {line}{}",
        quantity_clause(divergence)
    ))
}

/// Gives `words` the colour of a verdict, if `colour` is set.
pub(super) fn coloured(verdict: Verdict, words: &str, colour: bool) -> String {
    let hue = match verdict {
        Verdict::Identical => AnsiColor::Green,
        Verdict::WithinTolerance => AnsiColor::Yellow,
        Verdict::Different => AnsiColor::Red,
    };
    let style = if colour {
        hue.on_default().bold()
    } else {
        Style::new()
    };
    format!("{style}{words}{style:#}")
}

/// Writes the part of the report that follows the verdict and the names of the files.
pub(super) fn details(comparison: &Comparison) -> String {
    let mut text = String::new();

    if !comparison.findings.is_empty() {
        text += "\nFindings\n";
    }
    for finding in &comparison.findings {
        let is_tolerated = finding.allowed && finding.kind == FindingKind::TransitionMoved;
        let suffix = if is_tolerated {
            " (within tolerance)"
        } else {
            ""
        };
        text += &wrapped(&format!("{}{suffix}", finding.message));
    }

    if comparison.quantities.iter().any(differs) {
        text += "\nWorst differences (x in ft)\n";
        text += &worst_differences(comparison);
    }

    if let Some(rounding) = &comparison.rounding {
        text += "\n";
        text += &paragraph(&format!("Rounding test: {}.", rounding_summary(rounding)));
    } else if let Some(divergence) = &comparison.first_divergence {
        text += &format!("\nFirst divergence{}\n", quantity_clause(divergence));
        text += &diverging_lines(divergence);
        if let Some(cause) = comparison.cause {
            text += "\n";
            text += &paragraph(&format!("Cause: {cause}."));
        }
    }
    text
}

fn differs(quantity: &QuantityGap) -> bool {
    quantity.differing > 0
}

/// Names the quantity that differs, as in ", in THETA". It is empty if no number differs there.
fn quantity_clause(divergence: &Divergence) -> String {
    match divergence.quantity {
        Some(name) => format!(", in {name}"),
        None => String::new(),
    }
}

/// Writes a table with one row for each quantity that differs.
fn worst_differences(comparison: &Comparison) -> String {
    let mut table = TextTable::new().left(["quantity"]).right([
        "differ",
        "absolute",
        "at x",
        "relative",
        "at x",
        "last digits",
        "",
    ]);
    for quantity in comparison
        .quantities
        .iter()
        .filter(|quantity| differs(quantity))
    {
        let worst_absolute = quantity.worst_absolute;
        let worst_relative = quantity.worst_relative;
        let last_digits = if worst_relative.last_digits < ALL_SEVEN_DIGITS {
            worst_relative.last_digits.to_string()
        } else {
            "all".into()
        };
        // The tolerances do not decide anything if the test for rounding was made.
        let remark = if quantity.beyond_tolerance > 0 && comparison.rounding.is_none() {
            "beyond tolerance"
        } else {
            ""
        };

        table.row([
            quantity.name.into(),
            format!("{}/{}", quantity.differing, quantity.compared),
            scientific(worst_absolute.absolute),
            distance_cell(worst_absolute.x),
            scientific(worst_relative.relative),
            distance_cell(worst_relative.x),
            last_digits,
            remark.into(),
        ]);
    }
    table.render_without(&["last digits"], "--json")
}

/// Writes a station's distance, or a dash for a number that belongs to no station.
fn distance_cell(x: f64) -> String {
    if x.is_nan() {
        "-".into()
    } else {
        format!("{x:.5}")
    }
}

/// Quotes the line from each output, one above the other.
fn diverging_lines(divergence: &Divergence) -> String {
    let [line_a, line_b] = &divergence.text;
    let first_differing_column = line_a
        .chars()
        .zip(line_b.chars())
        .take_while(|(a, b)| a == b)
        .count();
    let excerpt_a = excerpt(line_a, first_differing_column);
    let excerpt_b = excerpt(line_b, first_differing_column);
    let [number_a, number_b] = divergence.lines.map(|line| match line {
        Some(number) => number.to_string(),
        None => "none".into(),
    });

    let mut table = TextTable::new().left([""]).right(["line"]).left([""]);
    table.row(["A", &number_a, &excerpt_a]);
    table.row(["B", &number_b, &excerpt_b]);

    // Marking the characters that differ helps only if both lines have the same layout.
    if divergence.quantity.is_some() && line_a.len() == line_b.len() {
        let marks: String = excerpt_a
            .chars()
            .zip(excerpt_b.chars())
            .map(|(a, b)| if a == b { ' ' } else { '^' })
            .collect();
        table.row(["", "", &marks]);
    }
    table.render()
}

/// Cuts a line to [`EXCERPT_WIDTH`] characters that include the given column.
fn excerpt(line: &str, column: usize) -> String {
    let max_characters_before_column = EXCERPT_WIDTH * 2 / 3;
    let skipped = column.saturating_sub(max_characters_before_column);

    let mut text = String::new();
    if skipped > 0 {
        text.push('…');
    }
    text.extend(line.chars().skip(skipped).take(EXCERPT_WIDTH));
    if line.chars().count() > skipped + EXCERPT_WIDTH {
        text.push('…');
    }
    text
}
