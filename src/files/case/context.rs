//! The state that the steps of reading a case share.
//!
//! Most warnings and notes go straight into [`ReadContext::diagnostics`]. An assumption is
//! different, because a later step may confirm it or make it matter. So it is kept here as a fact,
//! and [`ReadContext::report_assumptions`] reports those that are left at the end.

use std::path::PathBuf;

use crate::Error;
use crate::diagnostic::case::{CaseMessage, CpColumn};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::side::Side;

/// What has been read, noticed and assumed so far in reading a case.
#[derive(Default, Clone)]
pub(super) struct ReadContext {
    /// Every file that was read.
    pub sources: Vec<PathBuf>,
    pub diagnostics: Diagnostics,
    /// A list of the columns and curves of each edge table, for errors.
    pub edge_table_summaries: Vec<String>,

    /// Whether the position of any input is given as a fraction of the arc, which is the length of
    /// its side.
    pub uses_fractions: bool,
    /// Whether a table's sides were told apart by the sign of its positions.
    pub uses_signs: bool,
    /// Whether a table's sides were told apart as upper and lower.
    pub uses_upper_and_lower: bool,

    /// Each side whose arc is only the distance of the edge table's last point, with that distance.
    pub assumed_arcs: Vec<(Side, f64)>,
    /// The tables whose upper surface was assumed, without evidence, to be the suction side or to
    /// be the pressure side.
    pub assumed_uppers: Vec<AssumedUpper>,
    /// The first column of pressure coefficients (Cp) whose definition was assumed, until the flow
    /// confirms it.
    pub assumed_cp: Option<AssumedCp>,
}

/// The assumption that a table's upper surface is a certain side.
#[derive(Clone)]
pub(super) struct AssumedUpper {
    pub table: PathBuf,
    pub side: Side,
}

/// The assumption that a table's column of Cp has a certain definition.
#[derive(Clone)]
pub(super) struct AssumedCp {
    pub table: PathBuf,
    pub column: CpColumn,
}

impl ReadContext {
    /// Adds to an error what the edge tables hold, and how their signs were read.
    pub fn explain(&self, mut error: Error) -> Error {
        for summary in &self.edge_table_summaries {
            error = error.with_note(summary);
        }
        if self.uses_signs {
            error = error.with_note(
                "negative positions, which are on the pressure side unless edge.negative says \
                 otherwise",
            );
        }
        error
    }

    /// Adds a warning or a note for each assumption that nothing has confirmed.
    pub fn report_assumptions(&mut self) {
        if let Some(AssumedCp { table, column }) = self.assumed_cp.take() {
            let warning = Diagnostic::warning(CaseMessage::CpUnconfirmed(column));
            self.diagnostics.push(warning.in_file(&table));
        }

        for AssumedUpper { table, side } in self.assumed_uppers.drain(..) {
            let warning = Diagnostic::warning(CaseMessage::UpperSideAssumed { side });
            self.diagnostics.push(warning.in_file(&table));
        }

        // An assumed arc only labels the results, unless some input is a fraction of it.
        for (side, arc) in self.assumed_arcs.drain(..) {
            if self.uses_fractions {
                self.diagnostics
                    .warn(CaseMessage::ArcAssumedForFractions { side, arc });
            } else {
                self.diagnostics
                    .detail(CaseMessage::ArcAssumed { side, arc });
            }
        }
    }
}
