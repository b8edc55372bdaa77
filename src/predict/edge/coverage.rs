//! Says where the layers cover less than the table, or the table less than the blade.

use super::Curve;
use crate::predict::Side;
use crate::predict::conditions::Blade;

/// A side that ends before this fraction of its arc leaves enough of the blade to deserve a note.
const SHORT_SIDE: f64 = 0.9;
/// Losing less than this fraction of an arc, as behind a rear stagnation point, is not worth a warning.
const NEGLIGIBLE: f64 = 0.05;
/// A layer that is shorter than this fraction of the other side's is only what the table has round the nose.
const STUB: f64 = 0.1;

/// `table` is the least and the greatest z of the table. Returns notes, and warnings.
pub(super) fn remarks(
    table: (f64, f64),
    origin: f64,
    curves: &[Curve],
    blade: &Blade,
) -> (Vec<String>, Vec<String>) {
    let (mut notes, mut warnings) = (Vec::new(), Vec::new());
    for (side, table_end) in [(Side::Suction, table.1), (Side::Pressure, table.0)] {
        let curve = curves.iter().find(|curve| curve.side == side);
        let end = origin + side.sign() * curve.map_or(0.0, Curve::length);
        let [(face, reached), (table_face, given)] = [end, table_end].map(|z| blade.place(z, side));
        let lost = side.sign() * (table_end - end) / blade.arc(side);
        if lost > NEGLIGIBLE {
            warnings.push(format!(
                "The table goes on from s/arc = {reached:.3} on the {face} side to {given:.3} on the {table_face} side, but the result does not, because {}.",
                if curve.is_some() { "the speeds there are zero" } else { "no boundary layer of the other side can be formed from those points" }
            ));
        } else if curve.is_none() {
            notes.push(format!(
                "The table does not cover the {side} side, so that has no result."
            ));
        } else if curves
            .iter()
            .any(|other| side.sign() * (end - origin) < STUB * other.length())
        {
            warnings.push(format!(
                "The table covers only the nose of the {side} side, for {:.1} mm, so that side's mean h is not the whole side's.", 1e3 * (end - origin).abs()
            ));
        } else if reached < SHORT_SIDE {
            notes.push(format!(
                "The {side} side's result ends at s/arc = {reached:.3}, with the table."
            ));
        }
    }
    (notes, warnings)
}
