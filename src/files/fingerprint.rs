//! A few characters that stand for a job, so that its shards and its journal know each other.

use sha2::{Digest, Sha256};

use crate::fortran::{Libm, Number, Precision};
use crate::legacy::{Constant, Quirk, Settings};

pub(crate) const FINGERPRINT_LENGTH: usize = 12;

/// A hash of named fields. Each is stated here or by the caller, so that no renaming in the code can change it.
#[derive(Clone, Default)]
#[must_use]
pub(crate) struct Fingerprint(Sha256);

impl Fingerprint {
    pub fn field(mut self, name: &str, value: impl AsRef<[u8]>) -> Self {
        for part in [name.as_bytes(), value.as_ref()] {
            self.0.update((part.len() as u64).to_le_bytes());
            self.0.update(part);
        }
        self
    }

    pub fn fields(self, name: &str, values: impl IntoIterator<Item: AsRef<[u8]>>) -> Self {
        values
            .into_iter()
            .fold(self, |fingerprint, value| fingerprint.field(name, value))
    }

    /// A number as the march has it, however it was spelled.
    pub fn number(self, name: &str, number: Number, precision: Precision) -> Self {
        let used = if precision == Precision::Single {
            number.single().into()
        } else {
            number.double()
        };
        self.field(name, used.to_le_bytes())
    }

    /// Every setting that a user can change, and that can change a result.
    pub fn settings(self, settings: &Settings) -> Self {
        let Settings {
            constants,
            precision,
            libm,
            fixes,
            limits,
            plain: _,
            solver_tolerance: _,
            transition_step: _,
        } = settings;
        let with_constant = |own: Self, (constant, _): (Constant, _)| {
            own.number(constant.name(), constants.get(constant), *precision)
        };
        (constants
            .single()
            .values()
            .into_iter()
            .fold(self, with_constant))
        .field(
            "double precision",
            [u8::from(*precision == Precision::Double)],
        )
        .field("portable library", [u8::from(*libm == Libm::Portable)])
        .fields(
            "fix",
            Quirk::mendable()
                .filter(|&quirk| fixes.mends(quirk))
                .map(Quirk::name),
        )
        .field("most steps", limits.steps.to_le_bytes())
        .field("most lines", limits.lines.to_le_bytes())
    }

    /// It starts with a letter, so that no spreadsheet takes it for a number.
    pub fn finish(self) -> String {
        format!("j{}", &hex(&self.0.finalize())[1..FINGERPRINT_LENGTH])
    }
}

/// The SHA-256 of some bytes, in hexadecimal.
pub(crate) fn checksum(bytes: impl AsRef<[u8]>) -> String {
    hex(&Sha256::digest(bytes))
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn it_is_the_sha_256_of_each_name_and_value_behind_its_length() {
        // printf '\1\0\0\0\0\0\0\0a\2\0\0\0\0\0\0\0bc' | sha256sum
        assert_eq!(
            Fingerprint::default().field("a", "bc").finish(),
            "ja8acca1b6c6"
        );
    }

    #[test]
    fn every_setting_that_can_change_a_result_changes_it_and_no_other_does() {
        let after = |change: fn(&mut Settings)| {
            let mut settings = Settings::default();
            change(&mut settings);
            Fingerprint::default().settings(&settings).finish()
        };
        let changes: [fn(&mut Settings); 7] = [
            |_| {},
            |settings| settings.constants.assign("PRINT=0.02").unwrap(),
            |settings| settings.precision = Precision::Double,
            |settings| settings.libm = Libm::Portable,
            |settings| settings.fixes = settings.fixes.with(Quirk::PrintInterval),
            |settings| settings.limits.steps += 1,
            |settings| settings.limits.lines += 1,
        ];
        assert_eq!(HashSet::from(changes.map(after)).len(), changes.len());
        assert_eq!(after(|settings| settings.plain = true), after(|_| {}));
        assert_eq!(
            after(|settings| settings.constants.assign("AK=1.300000001").unwrap()),
            after(|_| {})
        );
    }
}
