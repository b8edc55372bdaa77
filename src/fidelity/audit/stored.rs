//! The audit of a run that is stored in a folder. It is first made sure that the constants are that run's.

use serde::{Deserialize, Serialize};

use super::{Audit, Effect, LIBRARY, NOISE, SINGLE};
use crate::Error;
use crate::fidelity::{Check, CheckedRun, Standing, Tolerances};
use crate::files::{ConstantInUse, RunFolder};
use crate::fortran::Precision;

pub(crate) const IN_DOUBLE: &str = "This run was made in double precision, but the audit is of the old program in single precision.";
const ROW_IN_DOUBLE: &str = "This run was made in double precision, so the errors of single precision are left out of its \
    figures. The other warnings are of the old program in single precision.";
const MISREAD: &str = "The old program misread this deck, so its result is not for the blade that was meant. `bladeheat legacy` says how.";
const UNCONFIRMED: &str = "There is no whole output to confirm that these constants are the run's.";
/// The sources of error that a run in double precision does not have.
const OF_SINGLE_PRECISION: [&str; 3] = [SINGLE, NOISE, LIBRARY];
/// A row needs only the largest errors, and the runs with random rounding are the slowest. So only this many are
/// done, unless their effect reaches the second figure's share of the largest.
const FEW_NOISY_RUNS: u64 = 4;
const NOISE_MATTERS: f64 = 0.1;

/// What an archive's audit keeps of one run. Errors are relative.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct AuditedRun {
    pub name: String,
    /// How its stored output stands to the port's.
    pub standing: Standing,
    /// Why it has no figures, if it has none.
    pub not_audited: Option<String>,
    pub exit_status: u8,
    /// Whether its output holds NaN or Infinity. It then has no figures either.
    pub holds_nan: bool,
    /// Whether the old program read other numbers from the deck than were meant.
    pub was_misread: bool,
    /// There is none if the laminar method's own error could not be found.
    pub h: Option<LargestError>,
    pub transition: Option<LargestError>,
    /// There is none if the blade stays laminar.
    pub transition_ft: Option<f64>,
    pub warnings: Vec<String>,
    pub constants: Vec<ConstantInUse>,
    /// On its deck and its constants.
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct LargestError {
    /// It is absent if it is not finite.
    pub error: Option<f64>,
    pub source: String,
    /// Where h is worst, or where transition moves to.
    pub x_ft: Option<f64>,
}

impl LargestError {
    fn of(effect: &Effect) -> Self {
        Self {
            error: Some(effect.worst).filter(|own| own.is_finite()),
            source: effect.source.into(),
            x_ft: effect.x_ft,
        }
    }

    pub fn size(&self) -> f64 {
        self.error.unwrap_or(f64::INFINITY)
    }
}

impl AuditedRun {
    /// `in_words` says why a run does not pass.
    pub fn of(
        folder: &RunFolder,
        run: CheckedRun,
        seed: u64,
        in_words: fn(&CheckedRun) -> String,
    ) -> Self {
        let audit = match run.has_known_constants() {
            true => Audit::of_checked(folder, &run, seed)
                .map_err(|error| (error.message().into(), error.exit_status())),
            false => Err((in_words(&run), run.exit_status())),
        };
        let (audit, failure) =
            audit.map_or_else(|failure| (None, Some(failure)), |audit| (Some(audit), None));
        let sound = audit.as_ref().filter(|audit| !audit.holds_nan);
        Self {
            name: run.name(),
            standing: run.verdict,
            exit_status: failure.as_ref().map_or(0, |failure| failure.1),
            not_audited: failure.map(|failure| failure.0),
            was_misread: run.was_misread,
            holds_nan: audit.as_ref().is_some_and(|audit| audit.holds_nan),
            h: sound
                .filter(|audit| audit.method.is_some())
                .and_then(|audit| audit.budget.h.first())
                .map(LargestError::of),
            transition: sound
                .and_then(|audit| audit.budget.transition.first())
                .map(LargestError::of),
            transition_ft: sound
                .and_then(|audit| audit.transition_ft.filter(|&x| x <= audit.length_ft)),
            warnings: audit.map(|audit| audit.warnings).unwrap_or_default(),
            constants: run.constants,
            notes: run.notes,
        }
    }

    /// The larger of its two errors.
    pub fn largest(&self) -> Option<&LargestError> {
        self.transition
            .iter()
            .chain(&self.h)
            .max_by(|a, b| a.size().total_cmp(&b.size()))
    }

    /// How little it can be trusted. An h that cannot be judged may be off by anything.
    pub fn badness(&self) -> f64 {
        match self.largest() {
            _ if self.not_audited.is_some() => -1.0,
            _ if self.holds_nan || self.was_misread => f64::INFINITY,
            Some(largest) if self.h.is_some() => largest.size().min(f64::MAX),
            _ => f64::MAX,
        }
    }
}

impl Check {
    /// The runs that a folder holds. One in double precision is also within rounding of single precision, and is told apart.
    pub(crate) fn runs_to_audit(&self, folder: &RunFolder) -> Vec<CheckedRun> {
        let runs = self.run(folder);
        let is_inexact = |run: &CheckedRun| run.verdict == Standing::WithinRounding;
        if self.recover || !runs.iter().any(is_inexact) {
            return runs;
        }
        let mut in_double = self.clone();
        in_double.tolerances = Tolerances::default();
        in_double.constants.set_precision(Some(Precision::Double));
        let better = |(run, double): (CheckedRun, CheckedRun)| {
            if is_inexact(&run) && double.verdict.passes() {
                double
            } else {
                run
            }
        };
        runs.into_iter()
            .zip(in_double.run(folder))
            .map(better)
            .collect()
    }
}

impl CheckedRun {
    /// Whether its output, as far as there is one, agrees with its constants.
    pub(crate) fn has_known_constants(&self) -> bool {
        self.verdict.passes() || matches!(self.verdict, Standing::NoOutput | Standing::CutOff)
    }

    /// What its audit must warn of, before anything about the numbers.
    pub(crate) fn doubts(&self) -> impl Iterator<Item = String> {
        let doubts = [
            (self.was_misread, MISREAD),
            (!self.verdict.passes(), UNCONFIRMED),
        ];
        doubts
            .into_iter()
            .filter(|own| own.0)
            .map(|own| own.1.into())
    }
}

impl Audit {
    /// The audit of a run with the constants that it was checked with.
    fn of_checked(folder: &RunFolder, run: &CheckedRun, seed: u64) -> Result<Self, Error> {
        let read = folder.folder().read(run.reading)?;
        let mut audit = Self::with_noisy_runs(&read, &run.settings, seed, FEW_NOISY_RUNS)?;
        let noise_matters = |effects: &[Effect]| {
            effects
                .iter()
                .any(|own| own.source == NOISE && own.worst > NOISE_MATTERS * effects[0].worst)
        };
        if run.precision == Precision::Double {
            for effects in [&mut audit.budget.h, &mut audit.budget.transition] {
                effects.retain(|effect| !OF_SINGLE_PRECISION.contains(&effect.source));
            }
            audit.transition_ft = audit.transition_f64_ft;
            audit.warnings.insert(0, ROW_IN_DOUBLE.into());
        } else if noise_matters(&audit.budget.h) || noise_matters(&audit.budget.transition) {
            audit = Self::of(&read, &run.settings, seed)?;
        }
        audit.warnings.splice(..0, run.doubts());
        Ok(audit)
    }
}
