//! The audit of a run that is stored in a folder, with its output.
//!
//! An audit with the wrong constants would describe some other calculation. So the stored output is
//! first checked against the port, and the run is audited only if nothing contradicts its
//! constants. [`AuditedRun`] is the row that the audit of an archive keeps for each run.

use serde::{Deserialize, Serialize};

use super::budget::source_name::{MATH_LIBRARY, ROUNDING_NOISE, SINGLE_PRECISION};
use super::{Audit, Effect};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::audit::AuditMessage;
use crate::fidelity::{Check, CheckedRun, Standing, Tolerances};
use crate::files::{ConstantInUse, RunFolder};
use crate::fortran::Precision;

/// The sources of error that a run in double precision does not have.
const SINGLE_PRECISION_SOURCES: [&str; 3] = [SINGLE_PRECISION, ROUNDING_NOISE, MATH_LIBRARY];
/// The number of randomly rounded runs that a row starts with. Those runs are the slowest, and a
/// row needs only the largest errors.
const QUICK_NOISY_RUNS: u64 = 4;
/// A row gets the full number of randomly rounded runs if the effect of the first few is more than
/// this fraction of the largest effect.
const SIGNIFICANT_NOISE: f64 = 0.1;

/// What the audit of an archive keeps of one run. Errors are relative.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct AuditedRun {
    pub name: String,
    /// The result of comparing the stored output with the port's.
    pub standing: Standing,
    /// Why the run was not audited, if it was not.
    pub not_audited: Option<String>,
    pub exit_status: u8,
    /// Whether the output holds NaN or Infinity. If so, the row has no figures.
    pub holds_nan: bool,
    /// Whether the old program read other numbers from the deck than were meant.
    pub was_misread: bool,
    /// The largest error in h. It is `None` if the laminar method's error could not be found.
    pub h: Option<LargestError>,
    /// The largest error in the transition point.
    pub transition: Option<LargestError>,
    /// The transition point, or `None` if the blade stays laminar.
    pub transition_ft: Option<f64>,
    pub warnings: Vec<String>,
    pub constants: Vec<ConstantInUse>,
    /// Notes about the run's deck and its constants.
    pub notes: Vec<String>,
}

/// The largest effect of any one source of error on a quantity.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct LargestError {
    /// The relative error, or `None` if it is not finite, since JSON has no such numbers.
    pub error: Option<f64>,
    pub source: String,
    /// Where h is worst, or where transition moves to.
    pub x_ft: Option<f64>,
}

impl LargestError {
    /// Takes the first of a budget's effects, which is the largest.
    fn among(effects: &[Effect]) -> Option<Self> {
        let effect = effects.first()?;
        Some(Self {
            error: Some(effect.worst).filter(|error| error.is_finite()),
            source: effect.source.into(),
            x_ft: effect.x_ft,
        })
    }

    /// The relative error, which may be infinite.
    pub fn size(&self) -> f64 {
        self.error.unwrap_or(f64::INFINITY)
    }
}

impl AuditedRun {
    /// Audits a run that has been checked. If its output contradicts its constants, it is not
    /// audited, and `describe_mismatch` gives the reason.
    pub fn of(
        folder: &RunFolder,
        run: CheckedRun,
        seed: u64,
        describe_mismatch: fn(&CheckedRun) -> String,
    ) -> Self {
        let mut row = Self {
            name: run.name(),
            standing: run.verdict,
            not_audited: None,
            exit_status: 0,
            holds_nan: false,
            was_misread: run.was_misread,
            h: None,
            transition: None,
            transition_ft: None,
            warnings: Vec::new(),
            constants: run.constants.clone(),
            notes: run.notes.clone(),
        };

        if !has_known_constants(&run) {
            row.not_audited = Some(describe_mismatch(&run));
            row.exit_status = run.exit_status();
            return row;
        }
        match audit_checked_run(folder, &run, seed) {
            Ok(audit) => row.fill_from(audit),
            Err(error) => {
                row.not_audited = Some(error.message().into());
                row.exit_status = error.exit_status();
            }
        }
        row
    }

    fn fill_from(&mut self, audit: Audit) {
        self.holds_nan = audit.holds_nan;
        if !audit.holds_nan {
            if audit.method.is_some() {
                self.h = LargestError::among(&audit.budget.h);
            }
            self.transition = LargestError::among(&audit.budget.transition);
            self.transition_ft = audit.transition_on_blade();
        }
        self.warnings = audit.warnings;
    }

    /// The larger of the errors in h and in the transition point.
    pub fn largest_error(&self) -> Option<&LargestError> {
        match (&self.h, &self.transition) {
            (Some(h), Some(transition)) if transition.size() > h.size() => Some(transition),
            (Some(h), _) => Some(h),
            (None, transition) => transition.as_ref(),
        }
    }

    /// The key by which runs are ranked, worst first. For most runs it is the largest error.
    ///
    /// A run that is certainly wrong gets infinity. One whose h cannot be judged may be off by
    /// anything, and gets the largest finite number. One that was not audited gets −1.
    pub fn severity(&self) -> f64 {
        if self.not_audited.is_some() {
            return -1.0;
        }
        if self.holds_nan || self.was_misread {
            return f64::INFINITY;
        }
        match self.largest_error() {
            Some(largest) if self.h.is_some() => largest.size().min(f64::MAX),
            _ => f64::MAX,
        }
    }
}

/// Checks the runs that a folder holds, and finds out which were made in double precision.
///
/// An output in double precision also passes as one in single precision, within rounding. So a run
/// that passes only in that way is checked again in double precision, with no such allowance.
pub(crate) fn runs_to_audit(check: &Check, folder: &RunFolder) -> Vec<CheckedRun> {
    let mut runs = check.run(folder);
    let is_inexact = |run: &CheckedRun| run.verdict == Standing::WithinRounding;
    if check.recover || !runs.iter().any(is_inexact) {
        return runs;
    }

    let mut double_check = check.clone();
    double_check.tolerances = Tolerances::default();
    double_check
        .constants
        .set_precision(Some(Precision::Double));
    for (run, in_double) in runs.iter_mut().zip(double_check.run(folder)) {
        if is_inexact(run) && in_double.verdict.passes() {
            *run = in_double;
        }
    }
    runs
}

/// Whether nothing in a run's output contradicts its constants. A missing or cut-off output does
/// not.
pub(crate) fn has_known_constants(run: &CheckedRun) -> bool {
    run.verdict.passes() || matches!(run.verdict, Standing::NoOutput | Standing::CutOff)
}

/// Warns of what the check of a run with known constants has found. A report lists these warnings
/// before any about the numbers.
pub(crate) fn warn_about_check(run: &CheckedRun, diagnostics: &mut Diagnostics) {
    if run.was_misread {
        diagnostics.warn(AuditMessage::DeckMisread);
    }
    if !run.verdict.passes() {
        diagnostics.warn(AuditMessage::ConstantsUnconfirmed);
    }
}

/// Audits a run with the constants that it was checked with.
fn audit_checked_run(folder: &RunFolder, run: &CheckedRun, seed: u64) -> Result<Audit, Error> {
    let deck = folder.folder().read(run.reading)?;
    let mut audit = Audit::with_noisy_runs(&deck, &run.settings, seed, QUICK_NOISY_RUNS)?;
    let mut diagnostics = Diagnostics::default();
    warn_about_check(run, &mut diagnostics);

    if run.precision == Precision::Double {
        for effects in [&mut audit.budget.h, &mut audit.budget.transition] {
            effects.retain(|effect| !SINGLE_PRECISION_SOURCES.contains(&effect.source));
        }
        audit.transition_ft = audit.transition_f64_ft;
        diagnostics.warn(AuditMessage::RowInDoublePrecision);
    } else if noise_matters(&audit.budget.h) || noise_matters(&audit.budget.transition) {
        audit = Audit::of(&deck, &run.settings, seed)?;
    }

    audit.warnings = [diagnostics.warnings(), audit.warnings].concat();
    Ok(audit)
}

/// Whether random rounding has a significant effect, among effects that are sorted largest first.
fn noise_matters(effects: &[Effect]) -> bool {
    let Some(largest) = effects.first() else {
        return false;
    };
    effects.iter().any(|effect| {
        effect.source == ROUNDING_NOISE && effect.worst > SIGNIFICANT_NOISE * largest.worst
    })
}
