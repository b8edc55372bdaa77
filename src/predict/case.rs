//! A blade and the conditions that it runs in, checked and in SI.

use std::path::{Path, PathBuf};

use super::cooling::rows::Row;
use super::cooling::transpiration::Transpiration;
use super::gas::Transport;
use super::models::choices;
use super::{CaseFile, Models};
use crate::Error;

choices! {
    /// A side of the blade.
    pub enum Side {
        /// The convex side.
        Suction = "suction",
        /// The concave side.
        Pressure = "pressure",
    }
}

impl Side {
    /// Positions `z` are distances from the leading edge, positive along the suction side.
    pub(super) fn sign(self) -> f64 {
        if self == Self::Suction { 1.0 } else { -1.0 }
    }

    /// The face that `z` lies on; `tie` at the leading edge itself.
    pub(super) fn at(z: f64, tie: Self) -> Self {
        match z {
            0.0 => tie,
            ..0.0 => Self::Pressure,
            _ => Self::Suction,
        }
    }
}

choices! {
    /// The curve through the edge table's points.
    pub(super) enum Interpolation {
        ShapePreserving = "shape-preserving",
        /// The old program's: the cubic through the nearest four points.
        Cubic = "cubic",
    }
}

choices! {
    /// The gas temperature that measured values of h are based on.
    pub(super) enum Reference {
        Total = "total",
        Adiabatic = "adiabatic",
    }
}

/// What an edge table gives at a point.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum EdgeValue {
    /// m/s.
    Velocity(f64),
    /// Static over total pressure.
    PressureRatio(f64),
    Mach(f64),
    /// Over the inlet velocity.
    VelocityRatio(f64),
    /// ρU over its inlet value.
    FluxRatio(f64),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Measurement {
    pub side: Side,
    pub z: f64,
    pub h: f64,
    pub wall_temperature: Option<f64>,
}

/// One case. Its models may be changed before it is predicted.
#[derive(Debug, Clone)]
pub struct Case {
    /// The models to predict it with.
    pub models: Models,
    pub(super) path: PathBuf,
    /// Every file that it was read from.
    pub(crate) sources: Vec<PathBuf>,
    pub(super) total_pressure: f64,
    pub(super) total_temperature: f64,
    pub(super) inlet_mach: f64,
    pub(super) exit_mach: Option<f64>,
    /// A fraction.
    pub(super) turbulence: f64,
    pub(super) fuel_air_ratio: f64,
    pub(super) gamma: Option<f64>,
    pub(super) chord: Option<f64>,
    pub(super) nose_diameter: Option<f64>,
    /// Gauntner and Sucec's factor on the leading edge's heat transfer.
    pub(super) nose_augmentation: f64,
    /// By [`Side`].
    pub(super) arcs: [f64; 2],
    /// By rising z, as are the other tables.
    pub(super) edge: Vec<(f64, EdgeValue)>,
    pub(super) interpolation: Interpolation,
    /// The width of the smoothing, m.
    pub(super) smoothing: Option<f64>,
    /// Wall temperature against z.
    pub(super) wall: Vec<(f64, f64)>,
    /// How far from the stagnation point the wall is adiabatic, m.
    pub(super) unheated_length: f64,
    pub(super) transpiration: Option<Transpiration>,
    pub(super) film: Vec<Row>,
    /// That of the gas's constituents, in place of air's.
    pub(super) transport: Option<Transport>,
    pub(super) measured: Vec<Measurement>,
    pub(super) reference: Reference,
    /// Grid intervals between two reported stations.
    pub(super) refinement: usize,
    /// What reading it involved.
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
}

impl Case {
    /// Reads a case file, and the tables that it names.
    pub fn read(path: &Path) -> Result<Self, Error> {
        CaseFile::read(path)?.case()
    }

    /// Fails if `path` is one of the files that the case was read from, which no output may replace.
    pub fn check_not_own(&self, path: &Path) -> Result<(), Error> {
        crate::files::check_not_among(path, &self.sources)
    }

    /// The face that `z` lies on, and the fraction of that face's arc.
    pub(super) fn place(&self, z: f64, tie: Side) -> (Side, f64) {
        let face = Side::at(z, tie);
        (face, z.abs() / self.arcs[face as usize])
    }

    /// Fails for a porous wall, which has one method only.
    pub(super) fn check_has_choice(&self) -> Result<(), Error> {
        let porous = self.transpiration.is_some();
        if porous {
            Err(self.error(
                "a porous wall has only one method, so there is nothing to compare",
                "remove [transpiration]",
            ))
        } else {
            Ok(())
        }
    }

    pub(super) fn error(&self, cause: impl std::fmt::Display, remedy: &str) -> Error {
        Error::in_file(&self.path, cause, remedy)
    }
}
