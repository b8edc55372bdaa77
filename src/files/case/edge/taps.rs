//! Points of the edge velocity from any file, put in order along the blade.

use super::inflow::Inflow;
use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::files::case::log::ReadLog;
use crate::files::units::Position;
use crate::predict::case::limits;
use crate::predict::{EdgeValue, Side};

/// Two readings at one place are the same if their pressures differ by less than this fraction of the
/// whole blade's range, which is the scatter of good taps.
const SAME_READING: f64 = 0.002;

/// One point as its file gives it, with that file's line.
pub(super) struct Tap {
    pub side: Side,
    pub position: Position,
    pub value: EdgeValue,
    pub source: String,
}

/// By rising z. Both sides often list the leading edge, and it is kept once.
pub(super) fn in_order(
    taps: &[Tap],
    arcs: [f64; 2],
    inflow: &Inflow,
    log: &mut ReadLog,
) -> Result<Vec<(f64, EdgeValue)>, Error> {
    let mut points: Vec<(f64, &Tap)> = taps
        .iter()
        .map(|tap| {
            (
                tap.side
                    .position(tap.position.metres(arcs[tap.side as usize])),
                tap,
            )
        })
        .collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let head = |tap: &Tap| inflow.speed(tap.value).powi(2);
    let scatter = SAME_READING * taps.iter().map(head).fold(0.0, f64::max);

    let (mut table, mut merged) = (Vec::new(), Vec::new());
    for together in points.chunk_by(|a, b| b.0 - a.0 <= limits::SAME_PLACE * arcs[0].max(arcs[1])) {
        let by_speed = |a: &&(f64, &Tap), b: &&(f64, &Tap)| head(a.1).total_cmp(&head(b.1));
        let (Some((_, slowest)), Some((_, fastest))) = (
            together.iter().min_by(by_speed),
            together.iter().max_by(by_speed),
        ) else {
            continue;
        };
        if head(fastest) - head(slowest) > scatter {
            let remedy = match slowest.side == fastest.side {
                true => {
                    "keep one of them; if they are on different sides, say so in a `surface` column; if they are in different zones, name one, as in \"file#2\""
                }
                false => {
                    "both are at the leading edge, which the two sides share; keep one of them"
                }
            };
            return Err(Error::new(
                format!(
                    "{}: this point has the place of another ({}), but not its value",
                    fastest.source, slowest.source
                ),
                remedy,
            ));
        }
        merged.extend((slowest.value != fastest.value).then_some(&fastest.source));
        table.push((together[0].0, slowest.value));
    }
    if let Some(first) = merged.first() {
        let count = merged.len();
        log.diagnostics.push(Diagnostic::note(format!(
            "{count} place(s) have two values that nearly agree, and the slower is used (first at {first})"
        )));
    }
    Ok(table)
}
