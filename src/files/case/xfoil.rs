//! XFOIL's boundary-layer dump: s, x, y and Ue/Vinf, from the upper trailing edge round to the
//! lower one, and then along the wake.

use super::log::ReadLog;
use super::tap::Tap;
use crate::Error;
use crate::files::sheet::MAX_ROWS;
use crate::files::text::{Text, lines};
use crate::files::units::Position;
use crate::predict::{EdgeValue, Side};

pub(super) fn is_dump(text: &Text) -> bool {
    lines(&text.content).take(20).any(|line| line.text.to_lowercase().contains("ue/vinf"))
}

/// Lengths are scaled by the chord, Vinf is the inlet velocity, and the upper surface is the suction side.
pub(super) fn taps(text: &Text, chord: f64, log: &mut ReadLog) -> Result<Vec<Tap>, Error> {
    let remedy = "use the file as XFOIL's DUMP command wrote it";
    let mut rows: Vec<(usize, [f64; 4])> = Vec::new();
    let below_heading =
        lines(&text.content).skip_while(|line| !line.text.to_lowercase().contains("ue/vinf")).skip(1);
    for line in
        below_heading.filter(|line| !line.text.trim().is_empty() && !line.text.trim_start().starts_with('#'))
    {
        let cells = line
            .text
            .split_whitespace()
            .take(4)
            .filter_map(|cell| cell.parse().ok().filter(|value: &f64| value.abs() < 1e6));
        let row @ [s, _, _, u] = cells
            .collect::<Vec<f64>>()
            .try_into()
            .map_err(|_| text.error_at(line.span(), "this is not s, x, y and Ue/Vinf", remedy))?;
        // The wake starts at the trailing edge's own s, and its velocity is positive again.
        if rows.last().is_some_and(|(_, last)| s <= last[0] || (last[3] < 0.0 && u > 0.0)) {
            break;
        }
        rows.push((line.number, row));
    }
    let nose = rows
        .iter()
        .map(|(_, row)| row)
        .min_by(|a, b| a[1].total_cmp(&b[1]))
        .filter(|_| (4..=MAX_ROWS).contains(&rows.len()));
    let &[nose_s, nose_x, ..] = nose.ok_or_else(|| {
        Error::in_file(&text.path, format_args!("a dump needs 4 to {MAX_ROWS} surface points"), remedy)
    })?;
    let scale = chord / rows.iter().fold(1e-9, |most, (_, row)| f64::max(most, row[1] - nose_x));
    log.sources.push(text.path.clone());
    log.notes.push(format!(
        "{} is an XFOIL dump: Vinf is the inlet velocity, and the upper surface is the suction side.",
        text.path.display()
    ));
    let tap = |&(line, [s, _, _, u]): &(usize, [f64; 4])| Tap {
        side: Side::at(nose_s - s, Side::Suction),
        position: Position::Distance((nose_s - s).abs() * scale),
        value: EdgeValue::VelocityRatio(u.abs()),
        source: format!("{}, line {line}", text.path.display()),
    };
    Ok(rows.iter().map(tap).collect())
}
