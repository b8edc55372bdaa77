//! Makes a case from typed values. The reader of case files uses this builder too.

use std::path::PathBuf;

use super::check::{self, Refusal};
use super::{Case, limits};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::predict::conditions::{Blade, Stream, Transpiration, Wall};
use crate::predict::edge::{EdgeTable, PotentialFlow, Sketch};
use crate::predict::gas::{Composition, Transport};
use crate::predict::study::{Measurement, Measurements};
use crate::predict::{
    EdgeValue, Holes, Interpolation, Models, Preset, Properties, Reference, Side, Stagnation,
};

/// Builds or changes a [`Case`]. [`build`](Self::build) checks the values against the same limits
/// as a case file has.
///
/// Every value is in SI. A table is a list of (z, value), sorted by z. z is the distance from the
/// leading edge along the surface. It is positive on the suction side and negative on the pressure
/// side.
///
/// A new case needs the total pressure and temperature, the inlet Mach number, the turbulence, the
/// edge flow, and either the wall's temperature or the coolant flow through it.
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
    /// The case so far. A required value that has not been given is NaN.
    case: Case,
    /// The arcs that were given, indexed by [`Side`]. A missing arc follows from the edge table.
    arcs: [Option<f64>; 2],
}

impl Case {
    /// Starts to build a case in air, with the default models.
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
            diagnostics: Diagnostics::default(),
        };
        CaseBuilder {
            case,
            arcs: [None; 2],
        }
    }

    /// Turns this case into a builder, so that it can be changed.
    ///
    /// The case's files are not read again. Their points keep their positions in metres, and the
    /// notes and warnings from reading them are kept.
    pub fn into_builder(self) -> CaseBuilder {
        CaseBuilder {
            arcs: self.blade.arcs.map(Some),
            case: self,
        }
    }
}

impl CaseBuilder {
    /// Sets the name that the case has in results and errors.
    pub fn name(mut self, name: impl Into<PathBuf>) -> Self {
        self.case.name = name.into();
        self
    }

    /// Sets the models, which may be given as a [`Preset`].
    pub fn models(mut self, models: impl Into<Models>) -> Self {
        self.case.models = models.into();
        self
    }

    /// Sets the inlet's total pressure.
    pub fn total_pressure(mut self, pascals: f64) -> Self {
        self.case.stream.total_pressure = pascals;
        self
    }

    /// Sets the inlet's total temperature.
    pub fn total_temperature(mut self, kelvin: f64) -> Self {
        self.case.stream.total_temperature = kelvin;
        self
    }

    /// Sets the inlet's Mach number.
    pub fn inlet_mach(mut self, mach: f64) -> Self {
        self.case.stream.inlet_mach = mach;
        self
    }

    /// Sets the exit's Mach number, which Hylton's model of free-stream turbulence needs.
    pub fn exit_mach(mut self, mach: f64) -> Self {
        self.case.stream.exit_mach = Some(mach);
        self
    }

    /// Sets the inlet's turbulence intensity, as a fraction: 0.065 for 6.5 %.
    pub fn turbulence(mut self, fraction: f64) -> Self {
        self.case.stream.turbulence = vec![(0.0, fraction)];
        self
    }

    /// Sets the turbulence intensity as a table against z, for turbulence that decays. The
    /// prediction adds the effect of the flow's acceleration.
    pub fn turbulence_along(mut self, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.case.stream.turbulence = points.into_iter().collect();
        self
    }

    /// Sets the fuel-air ratio, which changes the specific heat and the gas constant.
    pub fn fuel_air_ratio(mut self, ratio: f64) -> Self {
        self.case.composition.fuel_air_ratio = ratio;
        self
    }

    /// Fixes the ratio of specific heats.
    pub fn gamma(mut self, gamma: f64) -> Self {
        self.case.composition.gamma = Some(gamma);
        self
    }

    /// Sets the gas's viscosity and conductivity at one temperature, in place of air's.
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

    /// Sets the length of one side along its surface. By default, a side ends at its last point in
    /// the edge table.
    pub fn arc(mut self, side: Side, metres: f64) -> Self {
        self.arcs[side as usize] = Some(metres);
        // An arc that is given must not be replaced by the length of the profile's surface.
        if let Some(flow) = &mut self.case.potential_flow {
            flow.sets_arcs[side as usize] = false;
        }
        self
    }

    /// Sets the chord, which a deck for the old program needs.
    pub fn chord(mut self, metres: f64) -> Self {
        self.case.blade.chord = Some(metres);
        self
    }

    /// Sets the leading edge's diameter, which is needed for Gauntner and Sucec's method, and for a
    /// deck for the old program.
    pub fn leading_edge_diameter(mut self, metres: f64) -> Self {
        self.case.blade.leading_edge_diameter = Some(metres);
        self
    }

    /// Sets Gauntner and Sucec's factor on the heat transfer of the leading-edge cylinder.
    pub fn leading_edge_augmentation(mut self, factor: f64) -> Self {
        self.case.blade.leading_edge_augmentation = factor;
        self
    }

    /// Sets the edge table: the flow outside the boundary layer, against z. The table need not
    /// cover both sides.
    pub fn edge(mut self, points: impl IntoIterator<Item = (f64, EdgeValue)>) -> Self {
        self.case.edge.points = points.into_iter().collect();
        self.case.potential_flow = None;
        self
    }

    /// Sets the kind of curve that is drawn through the edge table's points.
    pub fn interpolation(mut self, interpolation: Interpolation) -> Self {
        self.case.edge.interpolation = interpolation;
        self
    }

    /// Sets the stagnation point, for an edge table that does not show clearly where it is.
    pub fn stagnation(mut self, stagnation: Stagnation) -> Self {
        self.case.edge.stagnation = Some(stagnation);
        self
    }

    /// Sets the width of a Gaussian smoothing of the edge table's speeds. Zero turns it off.
    pub fn smoothing(mut self, metres: f64) -> Self {
        self.case.edge.smoothing = if metres == 0.0 { None } else { Some(metres) };
        self
    }

    /// Sets one temperature for the whole wall.
    pub fn wall_temperature(mut self, kelvin: f64) -> Self {
        self.case.wall.temperatures = vec![(0.0, kelvin)];
        self
    }

    /// Sets the wall's temperature as a table against z. Two points at the same z make a step.
    pub fn wall_temperatures(mut self, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.case.wall.temperatures = points.into_iter().collect();
        self
    }

    /// Sets the distance from the stagnation point up to which the wall exchanges no heat.
    pub fn unheated_length(mut self, metres: f64) -> Self {
        self.case.wall.unheated_length = metres;
        self
    }

    /// Makes the wall porous. The prediction finds the coolant flow that holds the wall at its
    /// given temperature.
    pub fn transpiration(mut self, coolant_temperature: f64) -> Self {
        self.case.wall.transpiration = Some(Transpiration {
            coolant_temperature,
            mass_flux: None,
        });
        self
    }

    /// Makes the wall porous, with a table of the coolant's mass flux against z. The prediction
    /// finds the wall's temperature.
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

    /// Sets the rows of film-cooling holes, in place of any that the case had.
    pub fn film(mut self, rows: impl IntoIterator<Item = Holes>) -> Self {
        self.case.film = rows.into_iter().collect();
        self
    }

    /// Sets a table of measured h against z, which the prediction is compared with.
    pub fn measurements(
        mut self,
        reference: Reference,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let measurement = |(z, h)| Measurement {
            // A point at the leading edge itself goes to the suction side.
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

    /// Sets the number of grid intervals between two reported stations.
    pub fn refinement(mut self, intervals: usize) -> Self {
        self.case.refinement = intervals;
        self
    }

    /// Checks every value, and returns the case. An error names the method that sets the bad value.
    pub fn build(self) -> Result<Case, Error> {
        self.checked(check::whole)
            .map_err(|refusal| refusal.in_case(&self.case.name))
    }
}

/// Further methods, for the reader of case files.
impl CaseBuilder {
    /// Sets the properties of a mixture, and the source of air's properties.
    pub(crate) fn composition(
        mut self,
        transport: Option<Transport>,
        properties: Option<Properties>,
    ) -> Self {
        self.case.composition.transport = transport;
        self.case.composition.properties = properties;
        self
    }

    /// Sets a cascade that is to be solved for the edge velocity.
    pub(crate) fn potential_flow(mut self, flow: PotentialFlow) -> Self {
        self.case.potential_flow = Some(flow);
        self
    }

    /// Sets the measurements, each of which may carry its wall temperature.
    pub(crate) fn measured(mut self, measurements: Measurements) -> Self {
        self.case.measured = measurements;
        self
    }

    /// Returns the case so far, if it passes one of the checks in the `check` module.
    pub(crate) fn checked(&self, check: fn(&Case) -> Result<(), Refusal>) -> Result<Case, Refusal> {
        let mut case = self.case.clone();
        case.blade.arcs = [Side::Suction, Side::Pressure].map(|side| self.arc_or_default(side));
        check(&case)?;
        Ok(case)
    }

    /// Returns the arc that was given for a side, or else one that follows from the edge table.
    fn arc_or_default(&self, side: Side) -> f64 {
        if let Some(arc) = self.arcs[side as usize] {
            return arc;
        }

        let reach = check::edge_reach(&self.case.edge, side);
        if reach != 0.0 {
            return reach;
        }

        // A side with no points still needs an arc to be measured against, so it takes the other's.
        let other = side.other();
        self.arcs[other as usize].unwrap_or_else(|| check::edge_reach(&self.case.edge, other))
    }
}
