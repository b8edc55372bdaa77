//! Converts a case into input for the old program: a deck and its constants for each side.
//!
//! The old program takes distances along the side in inches, and everything else in feet, psi and
//! degrees Rankine.

use super::DeckFiles;
use super::units::{FOOT, INCH, PSI};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::prediction::PredictionMessage;
use crate::legacy::{Constant, Deck};
use crate::predict::edge::Curve;
use crate::predict::gas::RANKINE_PER_KELVIN;
use crate::predict::{Case, Side};

/// Each point's distance must be more than this multiple of the one before, so that the old
/// program's single-precision cubics are not drawn through points that nearly coincide.
const MIN_DISTANCE_RATIO: f64 = 1.002;
/// When a curve is resampled, each point's distance grows as this power of its index. That crowds
/// the points at the leading edge, where the velocity changes fastest.
const RESAMPLING_POWER: f64 = 1.5;

/// One side of a case, as input for the old program.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OldDeck {
    /// The side that the deck describes.
    pub side: Side,
    /// The contents of N.OUT and v1.OUT.
    pub files: DeckFiles,
    /// The constants that go with the deck, each as `NAME=VALUE`.
    pub constants: Vec<String>,
    /// The notes and then the warnings, from reading the case and from converting it.
    pub notes: Vec<String>,
    /// The notes on one line for each file, without the routine ones, and then the warnings.
    pub(crate) brief_notes: Vec<String>,
}

impl Case {
    /// Makes a deck for each side that the edge table covers.
    pub fn old_decks(&self) -> Result<Vec<OldDeck>, Error> {
        let missing = |key: &str| {
            let cause = format_args!("the old program needs blade.{key}");
            Error::in_file(&self.name, cause, "add it under [blade]")
        };
        let Some(chord) = self.blade.chord else {
            return Err(missing("chord"));
        };
        let Some(diameter) = self.blade.leading_edge_diameter else {
            return Err(missing("leading_edge_diameter"));
        };

        let gas = self.gas();
        let inlet_speed = gas.speed_at_mach(self.stream.inlet_mach);
        // The edge velocity is split into a curve for each side.
        let split = self.curves()?;

        let mut decks = Vec::new();
        for curve in &split.sides {
            // Each constant has its Fortran name. `t0` and `p0` are the total temperature and
            // pressure.
            let constants = [
                (Constant::Alenth, chord / FOOT),
                (Constant::Ttzero, gas.t0 * RANKINE_PER_KELVIN),
                (Constant::Ptzero, gas.p0 / PSI),
                (Constant::Ucrit, gas.critical_speed() / FOOT),
                (Constant::Ak, gas.gamma),
                (Constant::Uin, inlet_speed / FOOT),
                (Constant::Arc, split.blade.arc(curve.side) / FOOT),
                (Constant::Dia, diameter / FOOT),
            ];
            decks.push(side_deck(curve, &constants, split.diagnostics.clone()));
        }
        Ok(decks)
    }
}

/// Makes the deck of one side. `diagnostics` holds the warnings and notes about the whole case.
fn side_deck(
    curve: &Curve,
    constants: &[(Constant, f64)],
    mut diagnostics: Diagnostics,
) -> OldDeck {
    let side = curve.side;
    if curve.is_sharp() {
        diagnostics.warn(PredictionMessage::DeckStartsAtSharpEdge { side });
    }

    let points = if suits_old_program(&curve.points) {
        curve.points.clone()
    } else {
        diagnostics.warn(PredictionMessage::DeckPointsResampled {
            side,
            original_count: curve.points.len(),
            new_count: Deck::ORIGINAL_MAX_POINTS,
        });
        resample(curve, Deck::ORIGINAL_MAX_POINTS)
    };
    let deck_points: Vec<(f32, f32)> = points
        .iter()
        .map(|&(distance, speed)| ((distance / INCH) as f32, (speed / FOOT) as f32))
        .collect();

    OldDeck {
        side,
        files: DeckFiles::of_points(&deck_points),
        constants: constants
            .iter()
            .map(|&(name, value)| format!("{name}={}", value as f32))
            .collect(),
        notes: [diagnostics.notes(), diagnostics.warnings()].concat(),
        brief_notes: [diagnostics.brief_notes(), diagnostics.warnings()].concat(),
    }
}

/// Whether the old program can take these points, each (distance, speed), as they are.
fn suits_old_program(points: &[(f64, f64)]) -> bool {
    let are_apart = points
        .windows(2)
        .all(|pair| pair[1].0 > MIN_DISTANCE_RATIO * pair[0].0);
    are_apart && (Deck::MIN_POINTS..=Deck::ORIGINAL_MAX_POINTS).contains(&points.len())
}

/// Returns `count` points along a curve, each (distance, speed).
fn resample(curve: &Curve, count: usize) -> Vec<(f64, f64)> {
    let mut points = Vec::new();
    for index in 0..count {
        let fraction = index as f64 / (count - 1) as f64;
        let distance = curve.length() * fraction.powf(RESAMPLING_POWER);
        let (speed, _slope) = curve.at(distance);
        points.push((distance, speed));
    }
    points
}
