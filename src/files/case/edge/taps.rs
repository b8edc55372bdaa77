//! Joins the points of the edge velocity, from any number of files, into one list along the blade.

use super::inflow::Inflow;
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::case::CaseMessage;
use crate::files::units::Position;
use crate::predict::case::limits;
use crate::predict::{EdgeValue, Side};

/// Two readings at one position agree if their pressures differ by less than this fraction of the
/// whole blade's range, which is the scatter of good taps.
const TAP_SCATTER: f64 = 0.002;

/// One point of the edge velocity, as its file gives it.
pub(super) struct Tap {
    pub side: Side,
    pub position: Position,
    pub value: EdgeValue,
    /// The file and the line that the point comes from, for messages.
    pub source: String,
}

impl Tap {
    /// The distance from the leading edge in metres, negative on the pressure side.
    fn z(&self, arcs: [f64; 2]) -> f64 {
        let distance = self.position.metres(arcs[self.side as usize]);
        self.side.position(distance)
    }
}

/// Makes a list of points (z, value) in order of rising z, with one point at each position.
///
/// Taps may share a position: both sides often list the leading edge. Such taps must agree, and the
/// slowest is kept. `arcs` are the sides' lengths, indexed by [`Side`].
pub(super) fn sort_and_merge(
    taps: &[Tap],
    arcs: [f64; 2],
    inflow: &Inflow,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<(f64, EdgeValue)>, Error> {
    let mut sorted: Vec<&Tap> = taps.iter().collect();
    sorted.sort_by(|a, b| a.z(arcs).total_cmp(&b.z(arcs)));
    let position_tolerance = limits::POSITION_TOLERANCE * arcs[0].max(arcs[1]);

    // The square of the speed stands in for the dynamic pressure.
    let speed_squared = |tap: &Tap| inflow.speed(tap.value).powi(2);
    let by_speed = |a: &&Tap, b: &&Tap| speed_squared(a).total_cmp(&speed_squared(b));
    let peak_speed_squared = taps.iter().map(speed_squared).fold(0.0, f64::max);
    let allowed_scatter = TAP_SCATTER * peak_speed_squared;

    let mut points = Vec::new();
    let mut dropped = Vec::new();
    for group in sorted.chunk_by(|a, b| b.z(arcs) - a.z(arcs) <= position_tolerance) {
        let slowest = group.iter().copied().min_by(by_speed).unwrap_or(group[0]);
        let fastest = group.iter().copied().max_by(by_speed).unwrap_or(group[0]);
        if speed_squared(fastest) - speed_squared(slowest) > allowed_scatter {
            return Err(contradiction_error(fastest, slowest));
        }
        if slowest.value != fastest.value {
            dropped.push(fastest);
        }
        points.push((group[0].z(arcs), slowest.value));
    }

    if let Some(first) = dropped.first() {
        diagnostics.note(CaseMessage::NearDuplicatesMerged {
            count: dropped.len(),
            first_source: first.source.clone(),
        });
    }
    Ok(points)
}

/// Makes the error for two taps that have one position, but different values.
fn contradiction_error(tap: &Tap, other: &Tap) -> Error {
    let cause = format!(
        "{}: this point has the same position as another ({}), but a different value",
        tap.source, other.source
    );
    let remedy = if tap.side == other.side {
        "keep one of them; if they are on different sides, say so in a `surface` column; if they \
         are in different zones, name one, as in \"file#2\""
    } else {
        "both are at the leading edge, which the two sides share; keep one of them"
    };
    Error::new(cause, remedy)
}
