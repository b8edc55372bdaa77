//! A case as input for the old program.

use super::DeckFiles;
use super::units::{FOOT, INCH, PSI};
use crate::Error;
use crate::legacy::{Constant, Deck};
use crate::predict::edge::Curve;
use crate::predict::gas::RANKINE_PER_KELVIN;
use crate::predict::{Case, Side};

/// Each distance must be this many times the one before, so that the old program's single-precision
/// cubics are not drawn through points that nearly coincide.
const LEAST_SPACING: f64 = 1.002;

/// One side of a case, as the old program takes it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OldDeck {
    /// Which side.
    pub side: Side,
    /// N.OUT and v1.OUT.
    pub files: DeckFiles,
    /// The constants that go with them, as `NAME=VALUE`.
    pub constants: Vec<String>,
    /// What the user should know.
    pub notes: Vec<String>,
    /// The same on one line for each file, without what is routine.
    pub(crate) brief_notes: Vec<String>,
}

impl Case {
    /// A deck for each side that the edge table covers.
    pub fn old_decks(&self) -> Result<Vec<OldDeck>, Error> {
        let gas = self.gas();
        let need = |value: Option<f64>, key: &str| {
            value.ok_or_else(|| {
                self.error(
                    format_args!("the old program needs blade.{key}"),
                    "add it under [blade]",
                )
            })
        };
        let (chord, diameter) = (
            need(self.blade.chord, "chord")?,
            need(self.blade.leading_edge_diameter, "leading_edge_diameter")?,
        );
        let division = self.curves()?;
        let deck = |curve: &Curve| {
            let constants = [
                (Constant::Alenth, chord / FOOT),
                (Constant::Ttzero, gas.t0 * RANKINE_PER_KELVIN),
                (Constant::Ptzero, gas.p0 / PSI),
                (Constant::Ucrit, gas.critical_speed() / FOOT),
                (Constant::Ak, gas.gamma),
                (
                    Constant::Uin,
                    gas.speed_at_mach(self.stream.inlet_mach) / FOOT,
                ),
                (Constant::Arc, division.blade.arc(curve.side) / FOOT),
                (Constant::Dia, diameter / FOOT),
            ];
            let (points, notes) = table(curve);
            let points: Vec<_> = points
                .iter()
                .map(|&(s, u)| ((s / INCH) as f32, (u / FOOT) as f32))
                .collect();
            let constants = constants
                .iter()
                .map(|(name, value)| format!("{name}={}", *value as f32))
                .collect();
            OldDeck {
                side: curve.side,
                files: DeckFiles::of_points(&points),
                constants,
                notes: [
                    &division.diagnostics.notes()[..],
                    &division.diagnostics.warnings(),
                    &notes,
                ]
                .concat(),
                brief_notes: [
                    &division.diagnostics.brief_notes()[..],
                    &division.diagnostics.warnings(),
                    &notes,
                ]
                .concat(),
            }
        };
        Ok(division.sides.iter().map(deck).collect())
    }
}

/// The side's own points, if the old program can take them; or else points along its curve.
fn table(curve: &Curve) -> (Vec<(f64, f64)>, Vec<String>) {
    let mut notes = Vec::new();
    if curve.is_sharp() {
        notes.push(format!(
            "the {} side starts at a sharp edge, for which the old program gives NaN",
            curve.side
        ));
    }
    let apart = curve
        .points
        .windows(2)
        .all(|pair| pair[1].0 > LEAST_SPACING * pair[0].0);
    if apart && (Deck::MIN_POINTS..=Deck::ORIGINAL_MAX_POINTS).contains(&curve.points.len()) {
        return (curve.points.clone(), notes);
    }
    notes.push(format!(
        "the {} side's {} points do not suit the old program, and became 200",
        curve.side,
        curve.points.len()
    ));
    // Crowded at the nose, where the velocity changes fastest.
    let places =
        (0..Deck::ORIGINAL_MAX_POINTS).map(|i| curve.length() * (i as f64 / 199.0).powf(1.5));
    (places.map(|s| (s, curve.at(s).0)).collect(), notes)
}
