//! How many digits of the old answer are real: the one port, run again and again with one thing
//! changed at a time.

mod budget;
mod digits;
mod findings;
mod input;
mod method;
mod noisy;
mod quirks;
mod run;
mod step;
#[cfg(feature = "cli")]
pub(crate) mod stored;
mod warnings;

use rayon::prelude::*;

use self::budget::Entry;
pub use self::budget::{Budget, Effect, Kind, Trust};
pub use self::digits::{Loss, StationDigits};
pub use self::findings::Audit;
pub use self::input::{Overshoot, PointEffect};
pub use self::method::{MethodError, MethodStation};
pub use self::quirks::QuirkFinding;
use self::run::{Bench, Run, TIGHT};
pub use self::step::Refinement;
use crate::Error;
use crate::files::{ConstantSources, ReadDeck};
use crate::fortran::{Libm, Precision};
use crate::legacy::{Settings, Station, Suspicion};
use crate::name::Name;

/// An audit runs the march about a hundred times, so it takes smaller jobs than `legacy` does.
const MAX_STEPS: u32 = 1_000_000;
const MAX_STATIONS: usize = 5000;

const SINGLE: &str = "single precision";
const NOISE: &str = "rounding noise";
const LIBRARY: &str = "math library";

/// What every audit ends on.
pub(crate) const CAVEAT: &str = "An audit cannot see the errors of the turbulent method and the transition model, or the \
    effect of free-stream turbulence. With those, the old program's h is 38 % off the measurements on NASA's \
    C3X vane (run 149).";

/// The runs that change one setting.
struct Variants {
    double: Run,
    portable: Run,
    tight: Run,
}

impl Audit {
    /// Audits the old program's answer on a deck. Of the settings, only the constants and limits count.
    pub fn of(read: &ReadDeck, settings: &Settings, seed: u64) -> Result<Self, Error> {
        Self::with_noisy_runs(read, settings, seed, digits::MEMBERS)
    }

    fn with_noisy_runs(
        read: &ReadDeck,
        settings: &Settings,
        seed: u64,
        members: u64,
    ) -> Result<Self, Error> {
        let settings = Settings {
            constants: settings.constants.clone(),
            limits: settings.limits,
            ..Settings::default()
        };
        let output = read.run(&settings)?;
        let (steps, stations) = (output.summary().steps, output.stations().len());
        if steps > MAX_STEPS || stations > MAX_STATIONS {
            let cause = format_args!(
                "an audit takes up to {MAX_STEPS} steps and {MAX_STATIONS} stations, and this run has {steps} steps and {stations} stations"
            );
            return Err(Error::in_file(
                &read.path,
                cause,
                "check that the deck is in inches; if so, raise DX or PRINT with --set",
            ));
        }
        let bench = &Bench::new(&read.deck, &settings, output.summary());
        let old = &bench.keep(output.stations(), output.summary());

        let changes: [&(dyn Fn(&mut Settings) + Sync); 3] = [
            &|_| {},
            &|settings| (settings.precision, settings.libm) = (Precision::Single, Libm::Portable),
            &|settings| settings.solver_tolerance = Some(TIGHT),
        ];
        let runs: Vec<Run> = changes.par_iter().map(|change| bench.run(change)).collect();
        let [double, portable, tight] = runs.try_into().unwrap_or_default();
        let runs = Variants {
            double,
            portable,
            tight,
        };
        let ((ensemble, step), (input, (quirks, quirk_entries))) = rayon::join(
            || {
                (
                    digits::Ensemble::run(bench, seed, members),
                    step::refine(bench, &runs.tight),
                )
            },
            || {
                (
                    input::Study::of(bench, &runs.double, seed),
                    quirks::examine(bench, &output, &runs.double),
                )
            },
        );

        let mut entries = vec![
            Entry::between(SINGLE, Kind::Arithmetic, old, [&runs.double]),
            Entry::between(NOISE, Kind::Arithmetic, old, &ensemble.runs),
            Entry::between(LIBRARY, Kind::Arithmetic, old, [&runs.portable]),
            Entry::between(
                "step size",
                Kind::Arithmetic,
                &runs.tight,
                [&step.extrapolated],
            ),
            Entry::between(
                "DTFRMX tolerance",
                Kind::Arithmetic,
                &runs.double,
                [&runs.tight],
            ),
        ];
        entries.extend(input.entries.into_iter().chain(quirk_entries));
        let method = MethodError::of(&read.deck, &settings, &old.stations);
        entries.extend(
            method
                .iter()
                .map(|own| Entry::of_method(own.stations.iter().map(|at| (at.x_ft, at.error)))),
        );
        let budget = Budget::of(&entries);
        let mut audit = Self {
            deck: read.path.recorded(),
            settings: settings.flags(),
            seed,
            transition_ft: output.summary().transition,
            transition_f64_ft: runs.double.transition,
            length_ft: bench.length,
            verdict: budget.verdict(),
            stations: ensemble.digits(old, &runs.double, |station: &Station| {
                budget::band(&entries, station.x)
            }),
            losses: ensemble.losses(old, &runs.double),
            budget,
            step_size: step.refinements,
            overshoot: input.overshoot,
            points: input.points,
            quirks,
            warnings: Vec::new(),
            caveat: CAVEAT,
            constants: ConstantSources::default().choose(None, &settings)?.in_use,
            method,
            nose_error: quirks::nose_error(bench, &output),
            holds_nan: output
                .suspicions()
                .iter()
                .any(|own| matches!(own, Suspicion::NotFinite { .. })),
            is_another_run: false,
        };
        audit.warnings = warnings::of(&audit, output.suspicions(), &entries);
        Ok(audit)
    }
}
