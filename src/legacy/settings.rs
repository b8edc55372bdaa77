//! Everything but the deck that decides a run.

use super::{Constant, Constants, Fixes, Limits, Quirk};
use crate::fortran::{Libm, Precision, Real};

/// How to run the march. The default runs the old program as it was.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The constants that users recompiled for.
    pub constants: Constants,
    /// The width of `REAL`.
    pub precision: Precision,
    /// The math library that computes powers and logarithms.
    pub libm: Libm,
    /// The quirks to fix.
    pub fixes: Fixes,
    /// The number of steps and of lines at which the march gives up.
    pub limits: Limits,
    /// Whether to run the plain program even where the fast path would do. The results are the
    /// same.
    pub plain: bool,
    /// A tolerance for DTFRMX, the thermal layer's solver, in place of the original's `TOL`.
    pub(crate) solver_tolerance: Option<f64>,
    /// The step at which to turn turbulent, whatever the test of stability says. This lets a run be
    /// compared with one in which rounding has moved transition.
    pub(crate) transition_step: Option<u32>,
    /// Whether some constants were found from an output. The march ignores this, but the test for
    /// rounding allows for their error.
    pub(crate) has_estimated_constants: bool,
}

impl Settings {
    /// Whether the fast path is used. It is for the old program as it was, with any constants but
    /// with nothing else changed.
    pub(crate) fn takes_fast_path(&self) -> bool {
        self.precision == Precision::Single
            && self.libm == Libm::System
            && self.fixes == Fixes::default()
            && self.solver_tolerance.is_none()
            && !self.plain
    }

    /// `IPS`: the number of steps between printed stations.
    pub(crate) fn print_interval(&self) -> i64 {
        let constants = &self.constants;
        match self.precision {
            Precision::Single => constants.rounded(f32::typed).print_interval(self.fixes),
            Precision::Double => constants.rounded(f64::typed).print_interval(self.fixes),
        }
    }

    /// These settings, with a `PRINT` that makes `IPS` equal to `interval` in any precision.
    pub(crate) fn with_print_interval(&self, interval: i64) -> Self {
        // PRINT is put in the middle of the range that gives this interval, where rounding cannot
        // tip it. The original truncates PRINT/DX + DX, and the fix rounds PRINT/DX.
        let dx = self.constants.get(Constant::Dx).double();
        let offset = if self.fixes.mends(Quirk::PrintInterval) {
            0.0
        } else {
            0.5 - dx
        };
        let print = (interval as f64 + offset) * dx;

        let mut settings = self.clone();
        // If PRINT is too large to be accepted, the old value stays. Neither prints any station.
        let _ = settings.constants.set(Constant::Print, print.into());
        settings
    }

    /// The command-line flags that give these settings, apart from the limits.
    pub fn flags(&self) -> Vec<String> {
        let mut flags = Vec::new();
        for assignment in self.constants.changes() {
            flags.push(format!("--set {assignment}"));
        }
        if self.precision == Precision::Double {
            flags.push("--precision f64".into());
        }
        if self.libm == Libm::Portable {
            flags.push("--libm portable".into());
        }
        for quirk in Quirk::mendable() {
            if self.fixes.mends(quirk) {
                flags.push(format!("--fix {quirk}"));
            }
        }
        if self.plain {
            flags.push("--plain".into());
        }
        flags
    }
}
