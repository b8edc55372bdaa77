//! Trials of constants: putting values into the settings, and the result of marching with them.

use crate::fidelity::compare::{Comparison, Standing};
use crate::fidelity::rounding::Rounding;
use crate::fortran::Number;
use crate::legacy::{Constant, Settings};

/// The labels of the laminar and the turbulent heat-transfer coefficient.
pub(super) const H_LABELS: [&str; 2] = ["HL", "HX"];

/// One march, compared with the output whose constants are sought.
pub(super) struct Trial {
    pub settings: Settings,
    /// The verdict of the comparison, such as identical, cut off or different.
    pub standing: Standing,
    /// The comparison, unless the two outputs are the same apart from their line ends.
    pub comparison: Option<Comparison>,
}

impl Trial {
    /// Whether no number disagrees. An old output that is cut off agrees if the part that exists
    /// does.
    pub fn agrees(&self) -> bool {
        self.standing != Standing::Different
    }

    /// The standing that the trial would have under `--within rounding`.
    pub fn standing_with_rounding(&self) -> Standing {
        match &self.comparison {
            Some(comparison) => comparison.standing_with_rounding(),
            None => self.standing,
        }
    }

    /// Whether the constants remain possible when rounding is allowed for.
    pub fn is_plausible(&self) -> bool {
        self.standing_with_rounding() != Standing::Different
    }

    /// The line of the old output on which the march first differs from it. Returns `None` if they
    /// do not differ, or if the first difference is a line that the old output lacks.
    pub fn first_differing_line(&self) -> Option<usize> {
        let divergence = self.comparison.as_ref()?.first_divergence.as_ref()?;
        let [old_line, _port_line] = divergence.lines;
        old_line
    }

    /// Whether the first number that rounding does not explain is a heat-transfer coefficient.
    pub fn fails_first_in_h(&self) -> bool {
        match self
            .comparison
            .as_ref()
            .and_then(|comparison| comparison.rounding)
        {
            Some(Rounding::Beyond(excess)) => H_LABELS.contains(&excess.quantity),
            _ => false,
        }
    }

    /// The distance, in feet, of the first number that rounding does not explain.
    pub fn first_unexplained_x(&self) -> Option<f64> {
        match self.comparison.as_ref()?.rounding? {
            Rounding::Beyond(excess) => Some(excess.x),
            _ => None,
        }
    }
}

/// Returns the settings with some constants changed, each as if its shortest decimal had been
/// typed. A constant that already has the given value keeps the digits that it was typed with.
pub(super) fn with_values(
    settings: &Settings,
    values: impl IntoIterator<Item = (Constant, f32)>,
) -> Settings {
    let mut changed = settings.clone();
    for (constant, value) in values {
        if value != settings.constants.get(constant).single()
            && let Some(typed) = Number::parse(&value.to_string())
        {
            // A value that the march cannot take is not set, and the trial then fails to agree.
            let _ = changed.constants.set(constant, typed);
        }
    }
    changed
}
