//! The audit: how far the old program's h and transition point may be off on one deck, and why.
//!
//! The port is run about a hundred times, with one thing changed each time. `run` makes those runs,
//! and each of these modules studies one kind of error:
//!
//! - `digits`: rounding, with the randomly rounding float of `noisy`;
//! - `step`: the step size, `DX`;
//! - `input`: the deck's digits, and the gaps between its points;
//! - `quirks`: the old program's bugs;
//! - `method`: the approximations of the laminar method.
//!
//! `budget` ranks what they find, and `warnings` picks out what the user must be told. `stored`
//! audits a run of an archive, once its constants have been checked against its output.

pub(crate) mod budget;
mod digits;
mod input;
mod method;
mod noisy;
mod quirks;
mod run;
mod step;
#[cfg(feature = "cli")]
pub(crate) mod stored;
mod warnings;

use serde::Serialize;

pub use self::budget::{Budget, Effect, Kind, Trust};
use self::budget::{Sensitivity, source_name};
use self::digits::RoundingStudy;
pub(crate) use self::digits::typical_digits;
pub use self::digits::{Loss, StationDigits};
use self::input::InputStudy;
pub use self::input::{Overshoot, PointEffect};
pub use self::method::{MethodError, MethodStation};
pub use self::quirks::QuirkFinding;
use self::quirks::QuirkStudy;
use self::run::{Run, Runner, TIGHT_TOLERANCE};
pub use self::step::Refinement;
use self::step::StepStudy;
use self::warnings::Findings;
use crate::Error;
use crate::files::{ConstantInUse, ConstantSources, ReadDeck};
use crate::fortran::{Libm, Precision};
use crate::legacy::{Output, Settings, Suspicion};
use crate::name::Name;

/// The most steps that an audited run may have. An audit repeats the march about a hundred times,
/// so its limits are lower than those of `bladeheat legacy`.
const MAX_STEPS: u32 = 1_000_000;
/// The most stations that an audited run may print.
const MAX_STATIONS: usize = 5000;

/// What an audit cannot measure. Every report of an audit quotes this.
pub(crate) const CAVEAT: &str = "An audit cannot see the errors of the turbulent method and the \
    transition model, or the effect of free-stream turbulence. With those, the old program's h is \
    38 % off the measurements on NASA's C3X vane (run 149).";

/// The audit of one deck. Distances are in feet, and errors are relative.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Audit {
    /// The file that holds the deck's points.
    pub deck: String,
    /// The constants that were changed, as command-line flags.
    pub settings: Vec<String>,
    /// The seed of the random rounding, and of the random changes to the deck's numbers.
    pub seed: u64,
    /// Where the old program puts transition.
    pub transition_ft: Option<f64>,
    /// Where the old program puts transition when it is run in double precision.
    pub transition_f64_ft: Option<f64>,
    /// The distance to the end of the blade.
    pub length_ft: f64,
    /// How many digits of each quantity are reliable.
    pub verdict: Vec<Trust>,
    /// The sources of error, largest first.
    pub budget: Budget,
    /// Each printed station on the blade, with the digits that rounding leaves reliable.
    pub stations: Vec<StationDigits>,
    /// The program's expressions, starting with the one that loses most digits to rounding.
    pub losses: Vec<Loss>,
    /// How each quantity converges as the step, `DX`, is shortened.
    pub step_size: Vec<Refinement>,
    /// The largest overshoot of the program's cubic between two points of the deck.
    pub overshoot: Option<Overshoot>,
    /// Where transition falls when each point of the deck is left out in turn.
    pub points: Vec<PointEffect>,
    /// Every known bug of the old program, with its effect on this deck.
    pub quirks: Vec<QuirkFinding>,
    /// What the user should know about this run, as sentences.
    pub warnings: Vec<String>,
    /// What an audit does not measure.
    pub caveat: &'static str,
    /// Each constant, and where it came from.
    pub constants: Vec<ConstantInUse>,
    /// The error of the laminar method itself, if the deck is a flow that can be solved.
    pub method: Option<MethodError>,
    /// The relative error of h at x = 0. The program takes that h from the leading edge's diameter,
    /// `DIA`, and it is compared with the h that follows from the slope of the deck's velocity.
    pub nose_error: Option<f64>,
    /// Whether the output holds NaN or Infinity.
    pub holds_nan: bool,
    /// Whether the O.OUT in the deck's folder comes from a different run than the audited one.
    pub is_another_run: bool,
}

impl Audit {
    /// Audits the old program's result for a deck.
    ///
    /// Only the constants and the limits of `settings` are used.
    pub fn of(read: &ReadDeck, settings: &Settings, seed: u64) -> Result<Self, Error> {
        Self::with_noisy_runs(read, settings, seed, digits::NOISY_RUNS)
    }

    /// Audits a deck, with a chosen number of randomly rounded runs.
    fn with_noisy_runs(
        read: &ReadDeck,
        settings: &Settings,
        seed: u64,
        noisy_runs: u64,
    ) -> Result<Self, Error> {
        let settings = Settings {
            constants: settings.constants.clone(),
            limits: settings.limits,
            ..Settings::default()
        };
        let output = read.run(&settings)?;
        check_size(read, &output)?;

        let runner = Runner::new(&read.deck, &settings, output.summary());
        let runs = BaseRuns::new(&runner, &output);
        // The four studies are independent, so two threads take two each.
        let ((rounding, step), (input, quirks)) = rayon::join(
            || {
                let rounding = RoundingStudy::new(&runner, &runs.double, seed, noisy_runs);
                (rounding, StepStudy::new(&runner, &runs.converged))
            },
            || {
                let input = InputStudy::new(&runner, &runs.double, seed);
                (input, QuirkStudy::new(&runner, &output, &runs.double))
            },
        );
        let method = MethodError::of(&read.deck, &settings, &runs.original.stations);

        let mut sensitivities = runs.arithmetic_sensitivities(&rounding, &step);
        sensitivities.extend(input.sensitivities);
        sensitivities.extend(quirks.sensitivities);
        if let Some(method) = &method {
            sensitivities.push(method.sensitivity());
        }
        let budget = Budget::of(&sensitivities);

        let stations = rounding.station_digits(&runs.original, &sensitivities);
        let stagnation_error = quirks::stagnation_error(&settings, &output);
        let findings = Findings {
            transition_on_blade: runs.original.transition_on_blade(),
            transition_in_double: runs.double.transition,
            stagnation_error,
            overshoot: input.overshoot,
            points: &input.points,
            stations: &stations,
            sensitivities: &sensitivities,
        };
        let suspicions = output.suspicions();
        let mut warnings: Vec<String> = suspicions.iter().map(Suspicion::in_a_sentence).collect();
        warnings.extend(findings.diagnostics().warnings());

        Ok(Self {
            deck: read.path.recorded(),
            settings: settings.flags(),
            seed,
            transition_ft: output.summary().transition,
            transition_f64_ft: runs.double.transition,
            length_ft: runner.blade_length,
            verdict: budget.reliable_digits(),
            budget,
            stations,
            losses: rounding.losses(&runs.original),
            step_size: step.refinements,
            overshoot: input.overshoot,
            points: input.points,
            quirks: quirks.findings,
            warnings,
            caveat: CAVEAT,
            constants: ConstantSources::default().choose(None, &settings)?.in_use,
            method,
            nose_error: stagnation_error,
            holds_nan: suspicions
                .iter()
                .any(|suspicion| matches!(suspicion, Suspicion::NotFinite { .. })),
            is_another_run: false,
        })
    }

    /// The transition point, unless the old program puts it past the end of the blade.
    pub(crate) fn transition_on_blade(&self) -> Option<f64> {
        self.transition_ft.filter(|&x| x <= self.length_ft)
    }
}

/// Refuses a run that is too large to be repeated a hundred times.
fn check_size(read: &ReadDeck, output: &Output) -> Result<(), Error> {
    let steps = output.summary().steps;
    let stations = output.stations().len();
    if steps <= MAX_STEPS && stations <= MAX_STATIONS {
        return Ok(());
    }
    Err(Error::in_file(
        &read.path,
        format_args!(
            "an audit takes up to {MAX_STEPS} steps and {MAX_STATIONS} stations, and this run has \
             {steps} steps and {stations} stations"
        ),
        "check that the deck is in inches; if so, raise DX or PRINT with --set",
    ))
}

/// The runs that the studies start from, or that differ from the original in one setting.
struct BaseRuns {
    /// The old program as it was.
    original: Run,
    /// The old program in double precision. Most sources of error are measured from this run, so
    /// that rounding does not hide their effect.
    double: Run,
    /// The old program in single precision, with correctly rounded powers and logarithms.
    portable_libm: Run,
    /// The old program in double precision, with its solver for the thermal layer's thickness,
    /// DTFRMX, iterated to [`TIGHT_TOLERANCE`].
    converged: Run,
}

impl BaseRuns {
    fn new(runner: &Runner, output: &Output) -> Self {
        let run_double = || runner.run(|_| {});
        let run_portable_libm = || {
            runner.run(|settings| {
                settings.precision = Precision::Single;
                settings.libm = Libm::Portable;
            })
        };
        let run_converged =
            || runner.run(|settings| settings.solver_tolerance = Some(TIGHT_TOLERANCE));

        let (double, (portable_libm, converged)) =
            rayon::join(run_double, || rayon::join(run_portable_libm, run_converged));
        Self {
            original: Run::new(output.stations(), output.summary(), runner.blade_length),
            double,
            portable_libm,
            converged,
        }
    }

    /// The effects of rounding, of the step size and of DTFRMX's tolerance.
    fn arithmetic_sensitivities(
        &self,
        rounding: &RoundingStudy,
        step: &StepStudy,
    ) -> Vec<Sensitivity> {
        use std::slice::from_ref;

        use source_name::{
            MATH_LIBRARY, ROUNDING_NOISE, SINGLE_PRECISION, SOLVER_TOLERANCE, STEP_SIZE,
        };

        let compare = |source, base: &Run, changed: &[Run]| {
            Sensitivity::between(source, Kind::Arithmetic, base, changed)
        };
        vec![
            compare(SINGLE_PRECISION, &self.original, from_ref(&self.double)),
            compare(ROUNDING_NOISE, &self.original, &rounding.noisy_runs),
            compare(MATH_LIBRARY, &self.original, from_ref(&self.portable_libm)),
            compare(STEP_SIZE, &self.converged, from_ref(&step.extrapolated)),
            compare(SOLVER_TOLERANCE, &self.double, from_ref(&self.converged)),
        ]
    }
}
