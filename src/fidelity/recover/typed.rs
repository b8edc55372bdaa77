//! Putting values that are to be tried into the settings.

use crate::fortran::Number;
use crate::legacy::{Constant, Settings};

/// The settings with some constants changed, each as if its shortest decimal had been typed.
pub(super) fn with_values(
    settings: &Settings,
    values: impl IntoIterator<Item = (Constant, f32)>,
) -> Settings {
    let mut changed = settings.clone();
    for (constant, value) in values {
        if let Some(typed) = Number::parse(&value.to_string())
            .filter(|_| value != settings.constants.get(constant).single())
        {
            // A value that the march cannot take stays as it was, and the march then misses.
            let _ = changed.constants.set(constant, typed);
        }
    }
    changed
}
