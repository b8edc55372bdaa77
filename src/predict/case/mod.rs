//! A blade and the conditions that it runs in, checked and in SI.

mod builder;
pub(crate) mod check;
pub(crate) mod limits;

pub use builder::CaseBuilder;

use std::path::PathBuf;

use super::Models;
use super::conditions::{Blade, Stream, Wall};
use super::cooling::rows::Holes;
use super::edge::{Curve, EdgeTable, Flow, PotentialFlow, Sketch, SplitEdge, split_at_stagnation};
use super::gas::{Composition, Gas};
use super::study::Measurements;
use crate::Error;
use crate::diagnostic::Diagnostics;

/// One case, read from a file or made by a [`CaseBuilder`]. Its models may be changed in place, and
/// everything else through [`Case::into_builder`].
#[derive(Debug, Clone)]
pub struct Case {
    /// The models to predict it with.
    pub models: Models,
    /// What results and errors call it: its file, if it has one.
    pub(crate) name: PathBuf,
    pub(crate) stream: Stream,
    pub(crate) composition: Composition,
    pub(crate) blade: Blade,
    pub(crate) edge: EdgeTable,
    /// What gives the edge its points, if no table does.
    pub(crate) potential_flow: Option<PotentialFlow>,
    /// The blade's shape, if a profile or a table gives it.
    pub(crate) shape: Sketch,
    pub(crate) wall: Wall,
    pub(crate) film: Vec<Holes>,
    pub(crate) measured: Measurements,
    /// Grid intervals between two reported stations.
    pub(crate) refinement: usize,
    /// Every file that it was read from.
    pub(crate) sources: Vec<PathBuf>,
    /// What was done to those files' contents.
    pub(crate) diagnostics: Diagnostics,
}

impl Case {
    pub(crate) fn gas(&self) -> Gas {
        Gas::new(
            &self.stream,
            &self.composition,
            self.models.gamma,
            self.models.properties,
        )
    }

    /// The edge velocity of each side that the table covers, with all that there is to say about the input.
    pub(crate) fn curves(&self) -> Result<SplitEdge<Curve>, Error> {
        let (gas, mach) = (self.gas(), self.stream.inlet_mach);
        let (mut edge, mut blade) = (self.edge.clone(), self.blade);
        let mut diagnostics = self.diagnostics.clone();
        let mut solved = None;
        if let Some(flow) = &self.potential_flow {
            let (sketch, more) = flow.solve((mach, gas.gamma), &mut edge, &mut blade)?;
            solved = Some(sketch);
            diagnostics.extend(more);
        }
        let own = split_at_stagnation(&edge, &blade, &gas, mach)
            .map_err(|failure| failure.in_case(&self.name))?;
        diagnostics.extend(own.diagnostics);
        Ok(SplitEdge {
            sketch: solved.unwrap_or(Sketch {
                taps: own.sketch.taps,
                ..self.shape.clone()
            }),
            diagnostics,
            ..own
        })
    }

    /// Those sides on the solvers' grid.
    pub(super) fn flows(&self) -> Result<SplitEdge<Flow>, Error> {
        let SplitEdge {
            sides,
            blade,
            sketch,
            diagnostics,
        } = self.curves()?;
        let flow = |curve| {
            Flow::new(
                curve,
                self.gas(),
                self.stream.clone(),
                blade,
                &self.wall,
                self.refinement,
            )
        };
        let flows: Result<_, _> = sides.into_iter().map(flow).collect();
        Ok(SplitEdge {
            sides: flows.map_err(|failure| failure.in_case(&self.name))?,
            blade,
            sketch,
            diagnostics,
        })
    }

    /// Fails for a porous wall, which has one method only.
    pub(super) fn check_has_choice(&self) -> Result<(), Error> {
        if self.wall.transpiration.is_some() {
            let cause = "a porous wall has only one method, so there is nothing to compare";
            return Err(self.error(cause, "remove [transpiration]"));
        }
        Ok(())
    }

    pub(crate) fn error(&self, cause: impl std::fmt::Display, remedy: &str) -> Error {
        Error::in_file(&self.name, cause, remedy)
    }
}
