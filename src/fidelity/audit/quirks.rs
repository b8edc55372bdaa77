//! The error from the old program's bugs: what each of them, called a *quirk*, does on one deck.
//!
//! A quirk that has a fix is measured by running with the fix. For each of the others, its symptom
//! is looked for in the output.
//!
//! `PROCOM` is the old program's routine for the properties of air. The program also has two
//! constants for the same gas: `AK`, the ratio of specific heats γ, and `UCRIT`, the critical speed
//! of sound a*. `DIA` is the leading edge's diameter.

use rayon::prelude::*;
use serde::Serialize;

use super::budget::{Kind, Sensitivity};
use super::run::{Run, Runner, is_turbulent};
use crate::legacy::{Constant, Output, Quirk, Regime, Settings, Suspicion, thermodynamics};
use crate::numeric::percent;

/// `AK` and `UCRIT` count as agreeing with PROCOM's air if both are within this fraction of it.
const GAS_TOLERANCE: f64 = 1e-3;
/// `DIA` counts as fitting the deck if it puts h at x = 0 no more than this fraction off.
const STAGNATION_TOLERANCE: f64 = 0.005;

/// One bug of the old program, and its effect on one deck.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct QuirkFinding {
    /// The quirk's stable name.
    pub name: &'static str,
    /// What is wrong in the old program.
    pub fault: &'static str,
    /// The quirk's fix, in words: what `--fix` does about it. It is `None` if there is no fix.
    pub mend: Option<&'static str>,
    /// What the quirk does on this deck, or `None` if it does nothing.
    pub effect: Option<String>,
}

/// What the old program's bugs do on one deck.
pub(super) struct QuirkStudy {
    /// A finding for every quirk.
    pub findings: Vec<QuirkFinding>,
    /// The changes from those quirks whose effect could be measured station by station.
    pub sensitivities: Vec<Sensitivity>,
}

impl QuirkStudy {
    /// Examines every quirk. `original` is the old program's output, and `double` is the run in
    /// double precision.
    pub fn new(runner: &Runner, original: &Output, double: &Run) -> Self {
        let examiner = Examiner {
            runner,
            original,
            double,
        };
        let impacts: Vec<Impact> = Quirk::ALL
            .par_iter()
            .map(|&quirk| examiner.impact_of(quirk))
            .collect();

        let mut findings = Vec::new();
        let mut sensitivities = Vec::new();
        for (quirk, impact) in Quirk::ALL.iter().zip(impacts) {
            findings.push(QuirkFinding {
                name: quirk.name(),
                fault: quirk.fault(),
                mend: quirk.mend(),
                effect: impact.description,
            });
            if let Some(sensitivity) = impact.sensitivity {
                sensitivities.push(sensitivity);
            }
        }
        Self {
            findings,
            sensitivities,
        }
    }
}

/// What one quirk does on the deck. The default is nothing.
#[derive(Default)]
struct Impact {
    description: Option<String>,
    sensitivity: Option<Sensitivity>,
}

impl Impact {
    /// An impact that can be described, but is not entered in the error budget.
    fn unmeasured(description: String) -> Self {
        Self {
            description: Some(description),
            sensitivity: None,
        }
    }
}

/// The runs from which the impact of a quirk is found.
struct Examiner<'a> {
    runner: &'a Runner<'a>,
    original: &'a Output,
    double: &'a Run,
}

impl Examiner<'_> {
    fn impact_of(&self, quirk: Quirk) -> Impact {
        if quirk == Quirk::GammaMismatch {
            self.impact_of_consistent_gas()
        } else if quirk.mend().is_some() {
            self.impact_of_fix(quirk)
        } else {
            Impact {
                description: self.symptom_of(quirk),
                sensitivity: None,
            }
        }
    }

    /// Runs with a quirk fixed.
    ///
    /// Whether the fix matters is read from the printed output, in single precision. The size of
    /// its effect is then measured in double precision, where rounding does not hide it.
    fn impact_of_fix(&self, quirk: Quirk) -> Impact {
        let fixes = self.runner.settings.fixes.with(quirk);
        let settings = Settings {
            fixes,
            ..self.runner.settings.clone()
        };
        let Ok(fixed) = Output::of(self.runner.deck, &settings) else {
            return Impact::unmeasured("the march cannot finish with it fixed".into());
        };
        if fixed.listing() == self.original.listing() {
            return Impact::default();
        }

        let stations_before = self.original.stations().len();
        let stations_after = fixed.stations().len();
        // Fixing the print interval moves the stations even if their number stays the same, so they
        // cannot be compared one by one.
        if stations_before != stations_after || quirk == Quirk::PrintInterval {
            return Impact::unmeasured(format!(
                "fixing it prints {stations_after} stations in place of these {stations_before}"
            ));
        }

        let run = self.runner.run(|settings| settings.fixes = fixes);
        let sensitivity = Sensitivity::between(quirk.name(), Kind::Quirk, self.double, &[run]);
        let description = match describe_changes(&sensitivity) {
            Some(changes) => format!("fixing it moves {changes}"),
            None => "fixing it changes the output".into(),
        };
        Impact {
            description: Some(description),
            sensitivity: Some(sensitivity),
        }
    }

    /// Runs with PROCOM's γ as `AK`, and with the critical speed that goes with it as `UCRIT`.
    fn impact_of_consistent_gas(&self) -> Impact {
        let given = |constant| self.runner.settings.constants.get(constant).double();
        let fuel_air_ratio = 0.0;
        let total_temperature = given(Constant::Ttzero);
        let Ok(air) = thermodynamics(fuel_air_ratio, total_temperature) else {
            return Impact::default();
        };
        let gamma = air.gamma;
        // a* = a₀·√(2/(γ + 1)), where a₀ is the speed of sound at the total temperature.
        let critical_speed = air.speed_of_sound * (2.0 / (gamma + 1.0)).sqrt();

        let gamma_mismatch = (gamma / given(Constant::Ak) - 1.0).abs();
        let speed_mismatch = (critical_speed / given(Constant::Ucrit) - 1.0).abs();
        if gamma_mismatch.max(speed_mismatch) < GAS_TOLERANCE {
            return Impact::default();
        }

        let run = self.runner.run(|settings| {
            // Both values are finite, so neither is refused.
            let _ = settings.constants.set(Constant::Ak, gamma.into());
            let _ = settings
                .constants
                .set(Constant::Ucrit, critical_speed.into());
        });
        let source = Quirk::GammaMismatch.name();
        let sensitivity = Sensitivity::between(source, Kind::Quirk, self.double, &[run]);
        let description = describe_changes(&sensitivity).map(|changes| {
            format!(
                "PROCOM's air has AK={gamma:.4} and UCRIT={critical_speed:.1}, which move {changes}"
            )
        });
        Impact {
            description,
            sensitivity: Some(sensitivity),
        }
    }

    /// Describes what shows of a quirk that has no fix, if anything does.
    fn symptom_of(&self, quirk: Quirk) -> Option<String> {
        let first_station = self.original.stations().first()?;
        match quirk {
            Quirk::SlopeNoise => {
                let noise = self.largest_noise_in_lambda()?;
                Some(format!("ALAM is off by up to {noise:.1e}"))
            }
            Quirk::NoseDiameter => {
                let error = stagnation_error(self.runner.settings, self.original)
                    .filter(|error| error.abs() > STAGNATION_TOLERANCE)?;
                let from_diameter = first_station.h;
                let from_slope = from_diameter / (1.0 + error);
                Some(format!(
                    "DIA gives h = {from_diameter:.1} at x = 0, and the slope of the deck's \
                     velocity gives {from_slope:.1}"
                ))
            }
            Quirk::AbruptTransition => self.describe_jump_at_transition(),
            Quirk::ZeroSlopeStart if !first_station.momentum_thickness.is_finite() => {
                Some("THETA is not finite at x = 0".into())
            }
            _ => {
                let suspicions = self.original.suspicions();
                let symptom = suspicions
                    .iter()
                    .find(|suspicion| is_symptom_of(suspicion, quirk))?;
                Some(symptom.to_string())
            }
        }
    }

    /// The largest difference in Λ between single and double precision, if there is any.
    ///
    /// Λ = δ²U′/ν is the pressure-gradient parameter. The output labels it `ALAM`, and a station
    /// holds it as `shape_factor`.
    fn largest_noise_in_lambda(&self) -> Option<f64> {
        let differences = self.original.stations().iter().filter_map(|station| {
            match (station.regime, self.double.station_at(station.x)?.regime) {
                (Regime::Laminar(single), Regime::Laminar(double)) => {
                    Some((single.shape_factor - double.shape_factor).abs())
                }
                _ => None,
            }
        });
        differences.reduce(f64::max).filter(|&noise| noise > 0.0)
    }

    /// Describes the rise in h from transition to the first turbulent station, if h rises.
    fn describe_jump_at_transition(&self) -> Option<String> {
        let before = self.double.transition_station?.h;
        let stations = &self.double.stations;
        let after = stations.iter().find(|station| is_turbulent(station))?.h;
        if after > before {
            Some(format!(
                "h jumps from {before:.1} to {after:.1} by the next station"
            ))
        } else {
            None
        }
    }
}

fn is_symptom_of(suspicion: &Suspicion, quirk: Quirk) -> bool {
    matches!(
        (quirk, suspicion),
        (Quirk::DeltaErrors, Suspicion::DeltaErrors { .. })
            | (Quirk::StaleGasProperties, Suspicion::GasOutOfRange { .. })
            | (Quirk::CloseStations, Suspicion::Crowded { .. })
    )
}

/// Lists the quantities that change, as in "h by 1.4 %, THETA by 9.9 %", if any does.
fn describe_changes(sensitivity: &Sensitivity) -> Option<String> {
    let effects = [
        ("h", sensitivity.effect_on_h()),
        ("THETA", sensitivity.effect_on_momentum_thickness()),
        ("transition", sensitivity.effect_on_transition()),
    ];
    let mut changes = Vec::new();
    for (quantity, effect) in effects {
        if let Some(effect) = effect
            && effect.worst > 0.0
        {
            changes.push(format!("{quantity} by {}", percent(effect.worst)));
        }
    }
    if changes.is_empty() {
        None
    } else {
        Some(changes.join(", "))
    }
}

/// The relative error that `DIA` causes in h at x = 0.
///
/// At a stagnation point, h is proportional to √(dU/dx). The program takes that slope from a
/// cylinder of diameter `DIA`, and not from the deck's velocity.
pub(super) fn stagnation_error(settings: &Settings, output: &Output) -> Option<f64> {
    let station = output.stations().first()?;
    let Regime::Stagnation(layer) = station.regime else {
        return None;
    };
    let given = |constant| settings.constants.get(constant).double();

    // dU/dx = 4U∞/D, where U∞ is the inlet velocity, `UIN`.
    let cylinder_slope = 4.0 * given(Constant::Uin) / given(Constant::Dia);
    // dU/dx = Λν/δ²
    let deck_slope = layer.shape_factor * station.viscosity / layer.thickness.powi(2);

    let error = (cylinder_slope / deck_slope).sqrt() - 1.0;
    if error.is_finite() { Some(error) } else { None }
}
