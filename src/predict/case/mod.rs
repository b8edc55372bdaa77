//! A case: a blade and the conditions that it runs in, checked and in SI.
//!
//! Every case is made by the `builder`, and `check` compares its values with the `limits`. This
//! file has the case itself, and the first steps of a prediction: from the case to the flow along
//! each side. The later steps are in `prediction`, `profiles` and `study`.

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
use crate::diagnostic::failure::Failure;

/// A blade and its flow, read from a file or made by a [`CaseBuilder`].
///
/// The models may be changed in place. To change anything else, use [`Case::into_builder`].
#[derive(Debug, Clone)]
pub struct Case {
    /// The models that the case is predicted with.
    pub models: Models,
    /// The name of the case in results and errors. It is the case's file, if there is one.
    pub(crate) name: PathBuf,
    pub(crate) stream: Stream,
    pub(crate) composition: Composition,
    pub(crate) blade: Blade,
    pub(crate) edge: EdgeTable,
    /// The cascade that is solved for the edge's points, if no table gives them.
    pub(crate) potential_flow: Option<PotentialFlow>,
    /// The blade's shape for figures, if a profile or a table gives it.
    pub(crate) shape: Sketch,
    pub(crate) wall: Wall,
    /// The rows of film-cooling holes.
    pub(crate) film: Vec<Holes>,
    pub(crate) measured: Measurements,
    /// The number of grid intervals between two reported stations.
    pub(crate) refinement: usize,
    /// Every file that the case was read from.
    pub(crate) sources: Vec<PathBuf>,
    /// The warnings and notes that arose while the case's files were read.
    pub(crate) diagnostics: Diagnostics,
}

impl Case {
    /// Returns the case's gas, whose properties may depend on the current models.
    pub(crate) fn gas(&self) -> Gas {
        Gas::new(
            &self.stream,
            &self.composition,
            self.models.gamma,
            self.models.properties,
        )
    }

    /// Returns the curve of the edge velocity on each side that the edge table covers, together
    /// with every warning and note about the input.
    pub(crate) fn curves(&self) -> Result<SplitEdge<Curve>, Error> {
        let gas = self.gas();
        let inlet_mach = self.stream.inlet_mach;
        let mut edge = self.edge.clone();
        let mut blade = self.blade;
        let mut diagnostics = self.diagnostics.clone();

        let mut cascade_sketch = None;
        if let Some(flow) = &self.potential_flow {
            let sketch = flow.solve(
                inlet_mach,
                gas.gamma,
                &mut edge,
                &mut blade,
                &mut diagnostics,
            )?;
            cascade_sketch = Some(sketch);
        }

        let split = split_at_stagnation(&edge, &blade, &gas, inlet_mach)
            .map_err(|failure| failure.in_case(&self.name))?;
        diagnostics.extend(split.diagnostics);

        // The points of a solved cascade were not measured, so its sketch shows no taps.
        let sketch = cascade_sketch.unwrap_or_else(|| Sketch {
            taps: split.sketch.taps,
            outline: self.shape.outline.clone(),
        });
        Ok(SplitEdge {
            sides: split.sides,
            blade: split.blade,
            sketch,
            diagnostics,
        })
    }

    /// Returns the flow on the solvers' grid, for each side that the edge table covers.
    pub(super) fn flows(&self) -> Result<SplitEdge<Flow>, Error> {
        let split = self.curves()?;

        let mut flows = Vec::new();
        for curve in split.sides {
            let flow = Flow::new(
                curve,
                self.gas(),
                self.stream.clone(),
                split.blade,
                &self.wall,
                self.refinement,
            );
            flows.push(flow.map_err(|failure| failure.in_case(&self.name))?);
        }

        Ok(SplitEdge {
            sides: flows,
            blade: split.blade,
            sketch: split.sketch,
            diagnostics: split.diagnostics,
        })
    }

    /// Fails if there are no methods to compare. A porous wall has only one.
    pub(super) fn require_choice_of_methods(&self) -> Result<(), Error> {
        if self.wall.transpiration.is_some() {
            return Err(Failure::PorousWallHasOneMethod.in_case(&self.name));
        }
        Ok(())
    }
}
