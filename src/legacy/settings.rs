//! Everything but the deck that decides a run.

use super::{Constant, Constants, Fixes, Limits, Quirk};
use crate::fortran::{Libm, Precision, Real};

/// How to run the march. The default is the old program.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The constants that users recompiled for.
    pub constants: Constants,
    /// The width of `REAL`.
    pub precision: Precision,
    /// The source of powers and logarithms.
    pub libm: Libm,
    /// The quirks to mend.
    pub fixes: Fixes,
    /// Where to give up.
    pub limits: Limits,
    /// Whether to run the plain program even where the fast path would do. The results are the same.
    pub plain: bool,
    /// DTFRMX's `TOL`, if not the original's.
    pub(crate) solver_tolerance: Option<f64>,
    /// The step at which to turn turbulent, whatever the test of stability says. This lets a run be
    /// compared with one in which rounding has moved transition.
    pub(crate) transition_step: Option<u32>,
}

impl Settings {
    /// The fast path is for the old program as it was: any constants, and nothing else changed.
    pub(crate) fn takes_fast_path(&self) -> bool {
        let Self {
            precision,
            libm,
            fixes,
            plain,
            solver_tolerance,
            ..
        } = *self;
        (precision, libm, fixes, solver_tolerance)
            == (Precision::Single, Libm::System, Fixes::default(), None)
            && !plain
    }

    /// `IPS`: the steps between printed stations.
    pub(crate) fn print_interval(&self) -> i64 {
        match self.precision {
            Precision::Single => self
                .constants
                .rounded(f32::typed)
                .print_interval(self.fixes),
            Precision::Double => self
                .constants
                .rounded(f64::typed)
                .print_interval(self.fixes),
        }
    }

    /// These settings with a `PRINT` halfway between two whole numbers of steps, so that `IPS` is
    /// `interval` in any precision.
    pub(crate) fn with_print_interval(&self, interval: i64) -> Self {
        let (mut settings, dx) = (self.clone(), self.constants.get(Constant::Dx).double());
        let steps = interval as f64
            + if self.fixes.mends(Quirk::PrintInterval) {
                0.0
            } else {
                0.5 - dx
            };
        // A value too large to be taken prints no station, and nor does the one that stays.
        let _ = settings.constants.set(Constant::Print, (steps * dx).into());
        settings
    }

    /// The command-line flags that give these settings, limits apart.
    pub fn flags(&self) -> Vec<String> {
        let constants = self
            .constants
            .changes()
            .into_iter()
            .map(|change| format!("--set {change}"));
        let precision = (self.precision == Precision::Double).then(|| "--precision f64".into());
        let libm = (self.libm == Libm::Portable).then(|| "--libm portable".into());
        let fixes = Quirk::mendable()
            .filter(|&quirk| self.fixes.mends(quirk))
            .map(|quirk| format!("--fix {quirk}"));
        constants
            .chain(precision)
            .chain(libm)
            .chain(fixes)
            .chain(self.plain.then(|| "--plain".into()))
            .collect()
    }
}
