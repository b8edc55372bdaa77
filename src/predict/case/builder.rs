//! A case from typed values, with no file.

use std::path::PathBuf;

use super::check::{self, Refusal};
use super::{Case, limits};
use crate::Error;
use crate::predict::conditions::{Blade, Stream, Transpiration, Wall};
use crate::predict::edge::{EdgeTable, PotentialFlow, Sketch};
use crate::predict::gas::{Composition, Transport};
use crate::predict::study::{Measurement, Measurements};
use crate::predict::{
    EdgeValue, Holes, Interpolation, Models, Preset, Properties, Reference, Side, Stagnation,
};

/// Builds or changes a [`Case`]. [`build`](Self::build) holds it to its limits. A case file goes through this too.
///
/// Every value is in SI. Tables are against z, the distance from the leading edge, which is positive
/// on the suction side and negative on the pressure side, and they go by rising z.
///
/// A new case needs the total pressure and temperature, the inlet Mach number, the turbulence, the
/// edge, and either the wall's temperature or the coolant flow through it.
///
/// ```
/// use bladeheat::predict::{Case, EdgeValue};
///
/// let plate = Case::builder()
///     .total_pressure(1e5)
///     .total_temperature(300.0)
///     .inlet_mach(0.03)
///     .turbulence(0.01)
///     .edge([(0.0, EdgeValue::VelocityRatio(1.0)), (0.2, EdgeValue::VelocityRatio(1.0))])
///     .wall_temperature(290.0)
///     .build()?;
/// let slow = plate.predict()?;
/// let fast = plate.into_builder().inlet_mach(0.06).build()?.predict()?;
/// assert!(fast.sides[0].mean_h > slow.sides[0].mean_h);
/// # Ok::<(), bladeheat::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct CaseBuilder {
    /// A required value that has not been given is NaN.
    case: Case,
    /// By [`Side`]; those that are not given follow from the edge.
    arcs: [Option<f64>; 2],
}

impl Case {
    /// A new case in air, with the default models.
    pub fn builder() -> CaseBuilder {
        let case = Self {
            models: Preset::Default.into(),
            name: "the case".into(),
            stream: Stream {
                total_pressure: f64::NAN,
                total_temperature: f64::NAN,
                inlet_mach: f64::NAN,
                exit_mach: None,
                turbulence: Vec::new(),
            },
            composition: Composition::default(),
            blade: Blade {
                arcs: [f64::NAN; 2],
                chord: None,
                leading_edge_diameter: None,
                leading_edge_augmentation: 1.0,
            },
            edge: EdgeTable {
                points: Vec::new(),
                interpolation: Interpolation::ShapePreserving,
                smoothing: None,
                stagnation: None,
            },
            potential_flow: None,
            shape: Sketch::default(),
            wall: Wall::default(),
            film: Vec::new(),
            measured: Measurements {
                points: Vec::new(),
                reference: Reference::Total,
            },
            refinement: limits::DEFAULT_REFINEMENT,
            sources: Vec::new(),
            diagnostics: crate::diagnostic::Diagnostics::default(),
        };
        CaseBuilder {
            case,
            arcs: [None; 2],
        }
    }

    /// This case, to be changed. Its files are not read again, so their points stay where they are
    /// in metres, and the notes and warnings from reading them are kept.
    pub fn into_builder(self) -> CaseBuilder {
        CaseBuilder {
            arcs: self.blade.arcs.map(Some),
            case: self,
        }
    }
}

impl CaseBuilder {
    /// What results and errors call the case.
    pub fn name(mut self, name: impl Into<PathBuf>) -> Self {
        self.case.name = name.into();
        self
    }

    /// The models, or a [`Preset`] of them.
    pub fn models(mut self, models: impl Into<Models>) -> Self {
        self.case.models = models.into();
        self
    }

    /// The inlet's total pressure.
    pub fn total_pressure(mut self, pascals: f64) -> Self {
        self.case.stream.total_pressure = pascals;
        self
    }

    /// The inlet's total temperature.
    pub fn total_temperature(mut self, kelvin: f64) -> Self {
        self.case.stream.total_temperature = kelvin;
        self
    }

    /// The inlet's Mach number.
    pub fn inlet_mach(mut self, mach: f64) -> Self {
        self.case.stream.inlet_mach = mach;
        self
    }

    /// The exit's Mach number, which Hylton's viscosity needs.
    pub fn exit_mach(mut self, mach: f64) -> Self {
        self.case.stream.exit_mach = Some(mach);
        self
    }

    /// The inlet's turbulence intensity: 0.065 for 6.5 %.
    pub fn turbulence(mut self, fraction: f64) -> Self {
        self.case.stream.turbulence = vec![(0.0, fraction)];
        self
    }

    /// The same against z, for turbulence that decays. The effect of the flow's acceleration is added to it.
    pub fn turbulence_along(mut self, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.case.stream.turbulence = points.into_iter().collect();
        self
    }

    /// The fuel-air ratio, which changes the specific heat and the gas constant.
    pub fn fuel_air_ratio(mut self, ratio: f64) -> Self {
        self.case.composition.fuel_air_ratio = ratio;
        self
    }

    /// Fixes the ratio of specific heats.
    pub fn gamma(mut self, gamma: f64) -> Self {
        self.case.composition.gamma = Some(gamma);
        self
    }

    /// The gas's viscosity and conductivity at one temperature, in place of air's.
    /// [`mixed`](crate::predict::cooling::mixture::mixed) gives those of a mixture.
    pub fn transport(mut self, temperature: f64, viscosity: f64, conductivity: f64) -> Self {
        self.case.composition.transport = Some(Transport {
            temperature,
            viscosity,
            conductivity,
            thermal: None,
        });
        self
    }

    /// The length of one face. Without it, that is the distance of the face's last edge point.
    pub fn arc(mut self, side: Side, metres: f64) -> Self {
        self.arcs[side as usize] = Some(metres);
        self.case
            .potential_flow
            .iter_mut()
            .for_each(|flow| flow.sets_arcs[side as usize] = false);
        self
    }

    /// The chord, which a deck for the old program needs.
    pub fn chord(mut self, metres: f64) -> Self {
        self.case.blade.chord = Some(metres);
        self
    }

    /// The leading edge's diameter, for Gauntner and Sucec's cylinder and for a deck.
    pub fn leading_edge_diameter(mut self, metres: f64) -> Self {
        self.case.blade.leading_edge_diameter = Some(metres);
        self
    }

    /// Gauntner and Sucec's factor on that cylinder's heat transfer.
    pub fn leading_edge_augmentation(mut self, factor: f64) -> Self {
        self.case.blade.leading_edge_augmentation = factor;
        self
    }

    /// The flow outside the boundary layer, against z. It may cover one side only.
    pub fn edge(mut self, points: impl IntoIterator<Item = (f64, EdgeValue)>) -> Self {
        (self.case.edge.points, self.case.potential_flow) = (points.into_iter().collect(), None);
        self
    }

    /// The curve through the edge's points.
    pub fn interpolation(mut self, interpolation: Interpolation) -> Self {
        self.case.edge.interpolation = interpolation;
        self
    }

    /// Where the flow divides, for speeds that leave it in doubt.
    pub fn stagnation(mut self, stagnation: Stagnation) -> Self {
        self.case.edge.stagnation = Some(stagnation);
        self
    }

    /// The width of a Gaussian smoothing of the edge's speeds; zero for none.
    pub fn smoothing(mut self, metres: f64) -> Self {
        self.case.edge.smoothing = (metres != 0.0).then_some(metres);
        self
    }

    /// One temperature for the whole wall.
    pub fn wall_temperature(mut self, kelvin: f64) -> Self {
        self.case.wall.temperatures = vec![(0.0, kelvin)];
        self
    }

    /// The wall's temperature against z. Two points at one place make a step.
    pub fn wall_temperatures(mut self, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.case.wall.temperatures = points.into_iter().collect();
        self
    }

    /// The length from the stagnation point that exchanges no heat.
    pub fn unheated_length(mut self, metres: f64) -> Self {
        self.case.wall.unheated_length = metres;
        self
    }

    /// Makes the wall porous, with the coolant flow that holds it at its temperature.
    pub fn transpiration(mut self, coolant_temperature: f64) -> Self {
        self.case.wall.transpiration = Some(Transpiration {
            coolant_temperature,
            mass_flux: None,
        });
        self
    }

    /// Makes the wall porous, with this mass flux against z. The wall's temperature is then found.
    pub fn transpiration_with_flow(
        mut self,
        coolant_temperature: f64,
        mass_flux: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let mass_flux = Some(mass_flux.into_iter().collect());
        self.case.wall.transpiration = Some(Transpiration {
            coolant_temperature,
            mass_flux,
        });
        self
    }

    /// The rows of film-cooling holes, in place of any that the case had.
    pub fn film(mut self, rows: impl IntoIterator<Item = Holes>) -> Self {
        self.case.film = rows.into_iter().collect();
        self
    }

    /// Measured h against z, to compare with.
    pub fn measurements(
        mut self,
        reference: Reference,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let measurement = |(z, h)| Measurement {
            side: Side::at(z, Side::Suction),
            z,
            h,
            wall_temperature: None,
        };
        self.case.measured = Measurements {
            points: points.into_iter().map(measurement).collect(),
            reference,
        };
        self
    }

    /// The grid intervals between two reported stations.
    pub fn refinement(mut self, intervals: usize) -> Self {
        self.case.refinement = intervals;
        self
    }

    /// Checks every value. An error names the method that sets it.
    pub fn build(self) -> Result<Case, Error> {
        self.checked(check::whole)
            .map_err(|refusal| refusal.in_case(&self.case.name))
    }
}

/// What the reader of case files needs beside the public methods.
impl CaseBuilder {
    pub(crate) fn composition(
        mut self,
        transport: Option<Transport>,
        properties: Option<Properties>,
    ) -> Self {
        (
            self.case.composition.transport,
            self.case.composition.properties,
        ) = (transport, properties);
        self
    }

    pub(crate) fn potential_flow(mut self, flow: PotentialFlow) -> Self {
        self.case.potential_flow = Some(flow);
        self
    }

    pub(crate) fn measured(mut self, measurements: Measurements) -> Self {
        self.case.measured = measurements;
        self
    }

    /// The case so far, if it passes one of the checks.
    pub(crate) fn checked(&self, check: fn(&Case) -> Result<(), Refusal>) -> Result<Case, Refusal> {
        let mut case = self.case.clone();
        let reach = |side: Side| {
            case.edge
                .points
                .iter()
                .map(|&(z, _)| side.sign() * z)
                .fold(0.0, f64::max)
        };
        let arcs = [Side::Suction, Side::Pressure]
            .map(|side| self.arcs[side as usize].unwrap_or(reach(side)));
        // A side that has no points still needs some arc to be measured against.
        let length = |i: usize| {
            if self.arcs[i].is_none() && arcs[i] == 0.0 {
                arcs[1 - i]
            } else {
                arcs[i]
            }
        };
        case.blade.arcs = [0, 1].map(length);
        check(&case).map(|()| case)
    }
}
