//! A comparison of two outputs, for a terminal.

use std::fmt::{self, Display, Formatter};

use anstyle::AnsiColor;

use super::rounding::rounding_summary;
use super::table::{TextTable, paragraph, wrapped};
use crate::fidelity::{Cause, Comparison, Divergence, FindingKind, Verdict};
use crate::name::on_one_line;
use crate::numeric::size;

/// The verdict, the findings, the worst differences and the first divergence. `names` are the files'.
pub fn diff_text(comparison: &Comparison, names: [&str; 2], colour: bool) -> String {
    let [a, b] = comparison.stations;
    let verdict = painted(comparison.verdict, comparison.standing.name(), colour);
    format!(
        "{verdict}\n  A: {} ({a} stations)\n  B: {} ({b} stations)\n{}",
        on_one_line(names[0]),
        on_one_line(names[1]),
        details(comparison)
    )
}

/// Where two outputs part, and what that looks like, on one line.
pub fn diff_summary(comparison: &Comparison) -> String {
    if let Some(rounding) = &comparison.rounding {
        return rounding_summary(rounding);
    }
    let guess = comparison.cause.map(|cause| cause.to_string());
    place(comparison)
        .into_iter()
        .chain(guess)
        .collect::<Vec<_>>()
        .join("; ")
}

pub(super) fn place(comparison: &Comparison) -> Option<String> {
    let divergence = comparison.first_divergence.as_ref()?;
    let quantity = divergence
        .quantity
        .map_or(String::new(), |name| format!(", in {name}"));
    Some(format!(
        "first at line {}{quantity}",
        divergence.lines.into_iter().flatten().next()?
    ))
}

pub(super) fn painted(verdict: Verdict, words: &str, colour: bool) -> String {
    let hue = match verdict {
        Verdict::Identical => AnsiColor::Green,
        Verdict::WithinTolerance => AnsiColor::Yellow,
        Verdict::Different => AnsiColor::Red,
    };
    let style = if colour {
        hue.on_default().bold()
    } else {
        anstyle::Style::new()
    };
    format!("{style}{words}{style:#}")
}

pub(super) fn details(comparison: &Comparison) -> String {
    let mut text = String::new();
    if !comparison.findings.is_empty() {
        text += "\nFindings\n";
    }
    for finding in &comparison.findings {
        text += &wrapped(&format!(
            "{}{}",
            finding.message,
            if finding.allowed && finding.kind == FindingKind::TransitionMoved {
                " (within tolerance)"
            } else {
                ""
            }
        ));
    }
    if comparison
        .quantities
        .iter()
        .any(|quantity| quantity.differing > 0)
    {
        text += &format!(
            "\nWorst differences (x in ft)\n{}",
            worst_differences(comparison)
        );
    }
    if let Some(divergence) = comparison
        .first_divergence
        .as_ref()
        .filter(|_| comparison.rounding.is_none())
    {
        text += &side_by_side(divergence);
    }
    if let Some(rounding) = &comparison.rounding {
        text += &format!(
            "\n{}",
            paragraph(&format!(
                "Against rounding: {}.",
                rounding_summary(rounding)
            ))
        );
    } else if let Some(cause) = comparison
        .cause
        .filter(|_| comparison.first_divergence.is_some())
    {
        text += &format!("\n{}", paragraph(&format!("Cause: {cause}.")));
    }
    text
}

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
    let place = |x: f64| {
        if x.is_nan() {
            "-".into()
        } else {
            format!("{x:.5}")
        }
    };
    for quantity in comparison
        .quantities
        .iter()
        .filter(|quantity| quantity.differing > 0)
    {
        let (absolute, relative) = (quantity.worst_absolute, quantity.worst_relative);
        table.row([
            quantity.name.into(),
            format!("{}/{}", quantity.differing, quantity.compared),
            size(absolute.absolute),
            place(absolute.x),
            size(relative.relative),
            place(relative.x),
            if relative.last_digits < 1e7 {
                relative.last_digits.to_string()
            } else {
                "all".into()
            },
            if quantity.beyond_tolerance > 0 && comparison.rounding.is_none() {
                "beyond tolerance"
            } else {
                ""
            }
            .into(),
        ]);
    }
    table.render_without(&["last digits"], "--json")
}

fn side_by_side(divergence: &Divergence) -> String {
    let mut table = TextTable::new().left([""]).right(["line"]).left([""]);
    let [whole_a, whole_b] = &divergence.text;
    let first = whole_a
        .chars()
        .zip(whole_b.chars())
        .take_while(|(a, b)| a == b)
        .count();
    let [a, b] = divergence.text.each_ref().map(|line| excerpt(line, first));
    let marks: String = a
        .chars()
        .zip(b.chars())
        .map(|(a, b)| if a == b { ' ' } else { '^' })
        .collect();
    for ((name, line), text) in ["A", "B"].into_iter().zip(divergence.lines).zip([a, b]) {
        table.row([
            name.into(),
            line.map_or("none".into(), |line| line.to_string()),
            text,
        ]);
    }
    if divergence.quantity.is_some() && whole_a.len() == whole_b.len() {
        table.row([String::new(), String::new(), marks]);
    }
    let quantity = divergence
        .quantity
        .map_or(String::new(), |name| format!(", in {name}"));
    format!("\nFirst divergence{quantity}\n{}", table.render())
}

/// As much of a line as fits beside its number, around the column where it first differs.
fn excerpt(line: &str, column: usize) -> String {
    const ROOM: usize = 62;
    let skipped = column.saturating_sub(ROOM * 2 / 3);
    let shown: String = line.chars().skip(skipped).take(ROOM).collect();
    let cut = |is_cut: bool| if is_cut { "…" } else { "" };
    format!(
        "{}{shown}{}",
        cut(skipped > 0),
        cut(line.chars().count() > skipped + ROOM)
    )
}

impl Display for Cause {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Layout => f.write_str("only the layout differs: every number is the same"),
            Self::Rounding => {
                f.write_str("this looks like rounding, which --within rounding can check on the deck")
            }
            Self::ChangedProgram(name) => {
                write!(f, "this looks like a changed constant, formula or input, first seen in {name}")
            }
            Self::Structure => f.write_str(
                "parts are missing or extra: a file that was cut or added to, or a changed DX or PRINT",
            ),
        }
    }
}
