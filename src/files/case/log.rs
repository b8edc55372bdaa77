//! What reading a case leaves to be said.

use std::path::PathBuf;

use crate::predict::Side;

#[derive(Default)]
pub(super) struct ReadLog {
    /// Every file that was read.
    pub sources: Vec<PathBuf>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// The arcs that are only the distance of the edge table's last point.
    pub assumed_arcs: Vec<(Side, f64)>,
    /// Whether any input is placed by a fraction of the arc.
    pub uses_fractions: bool,
}

impl ReadLog {
    /// An assumed arc only labels the results, unless an input is placed by it.
    pub fn tell_assumed_arcs(&mut self) {
        for &(side, arc) in &self.assumed_arcs {
            let assumed = format!(
                "blade.{side}_arc is not given, so s/arc = 1 is the edge table's last point, at {arc:.4} m"
            );
            match self.uses_fractions {
                true => self.warnings.push(format!("{assumed}. Unless that is the trailing edge, every input that is given as a fraction of the arc is misplaced.")),
                false => self.notes.push(format!("{assumed}.")),
            }
        }
    }
}
