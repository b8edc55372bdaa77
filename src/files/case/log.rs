//! What reading a case leaves to be said.

use std::path::PathBuf;

use crate::Error;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::predict::Side;

#[derive(Default, Clone)]
pub(super) struct ReadLog {
    /// Every file that was read.
    pub sources: Vec<PathBuf>,
    pub diagnostics: Diagnostics,
    /// The arcs that are only the distance of the edge table's last point.
    pub assumed_arcs: Vec<(Side, f64)>,
    /// Whether any input is placed by a fraction of the arc.
    pub uses_fractions: bool,
    /// Whether a table's sides were told apart by the sign of its places.
    pub uses_signs: bool,
    /// Whether they were told apart as upper and lower.
    pub uses_heights: bool,
    /// The tables whose upper surface was taken for some side, with nothing to show that it is.
    pub assumed_uppers: Vec<(String, Side)>,
    /// The warning for a Cp whose reference was assumed, unless the flow bears that out.
    pub assumed_coefficient: Option<Diagnostic>,
    /// The columns and curves of each edge table, for errors.
    pub found: Vec<String>,
}

impl ReadLog {
    pub fn explained(&self, error: Error) -> Error {
        let signs = self.uses_signs.then(|| {
            "negative places, which are the pressure side's unless edge.negative says otherwise"
                .to_string()
        });
        self.found
            .iter()
            .chain(&signs)
            .fold(error, |error, found| error.having_found(found))
    }

    /// Turns what is still only assumed into notes and warnings.
    pub fn tell_assumptions(&mut self) {
        self.diagnostics.extend(self.assumed_coefficient.take());
        self.diagnostics.extend(self.assumed_uppers.drain(..).map(|(file, side)| {
            format!("{file}: its upper surface is taken for the {side} side, which it need not be. Settle that with edge.upper = \"suction\" or \"pressure\".")
        }));
        // An assumed arc only labels the results, unless an input is placed by it.
        for &(side, arc) in &self.assumed_arcs {
            let assumed = format!(
                "blade.{side}_arc is not given, so s/arc = 1 is the edge table's last point, at {arc:.4} m"
            );
            match self.uses_fractions {
                true => self.diagnostics.push(format!("{assumed}. Unless that is the trailing edge, every input that is given as a fraction of the arc is misplaced.")),
                false => self.diagnostics.detail(assumed),
            }
        }
    }
}
