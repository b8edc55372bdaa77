//! Fingerprints of jobs, and checksums of files.
//!
//! A fingerprint is a short hash of a job's inputs and options. The parts of a split job (shards)
//! and the records of finished work (journals) hold it, so that those of different jobs are never
//! mixed.

use sha2::{Digest, Sha256};

use crate::fortran::{Libm, Number, Precision};
use crate::legacy::{Quirk, Settings};

/// The number of characters in a finished fingerprint.
pub(crate) const FINGERPRINT_LENGTH: usize = 12;

/// Builds a fingerprint from named fields.
///
/// Every name is fixed text: a literal, or the Fortran name of a constant. None is derived from a
/// Rust identifier, so renaming something in the code cannot change a fingerprint.
#[derive(Clone, Default)]
#[must_use]
pub(crate) struct Fingerprint(Sha256);

impl Fingerprint {
    /// Adds one field.
    pub fn field(mut self, name: &str, value: impl AsRef<[u8]>) -> Self {
        // Each part is preceded by its length, so that ("a", "bc") differs from ("ab", "c").
        for part in [name.as_bytes(), value.as_ref()] {
            self.0.update((part.len() as u64).to_le_bytes());
            self.0.update(part);
        }
        self
    }

    /// Adds a field with this name for each of the values.
    pub fn fields(mut self, name: &str, values: impl IntoIterator<Item: AsRef<[u8]>>) -> Self {
        for value in values {
            self = self.field(name, value);
        }
        self
    }

    /// Adds a number, rounded to the precision in which the march uses it. Two spellings that give
    /// the same value therefore give the same fingerprint.
    pub fn number(self, name: &str, number: Number, precision: Precision) -> Self {
        let value = if precision == Precision::Single {
            f64::from(number.single())
        } else {
            number.double()
        };
        self.field(name, value.to_le_bytes())
    }

    /// Adds every setting that a user can change, and that can change a result.
    pub fn settings(mut self, settings: &Settings) -> Self {
        // Every field is named, so that a new setting does not compile until it is considered here.
        let Settings {
            constants,
            precision,
            libm,
            fixes,
            limits,
            // This only turns the fast path off, which gives the same results.
            plain: _,
            // A user cannot set these two.
            solver_tolerance: _,
            transition_step: _,
            has_estimated_constants: _,
        } = settings;

        // These are all the constants but `ARC`, on which no result depends.
        let constants_in_use = constants.single().values().map(|(constant, _)| constant);
        for constant in constants_in_use {
            self = self.number(constant.name(), constants.get(constant), *precision);
        }
        // A quirk is a known bug of the old program, which the user may choose to fix.
        let fixed_quirks = Quirk::mendable().filter(|&quirk| fixes.mends(quirk));
        self.flag("double precision", *precision == Precision::Double)
            .flag("portable library", *libm == Libm::Portable)
            .fields("fix", fixed_quirks.map(Quirk::name))
            .field("most steps", limits.steps.to_le_bytes())
            .field("most lines", limits.lines.to_le_bytes())
    }

    fn flag(self, name: &str, is_set: bool) -> Self {
        self.field(name, [u8::from(is_set)])
    }

    /// The fingerprint as text. The letter `j` replaces the hash's first digit, so that no
    /// spreadsheet takes the text for a number.
    pub fn finish(self) -> String {
        let digits = hex(&self.0.finalize());
        format!("j{}", &digits[1..FINGERPRINT_LENGTH])
    }
}

/// The SHA-256 of some bytes, in hexadecimal.
pub(crate) fn checksum(bytes: impl AsRef<[u8]>) -> String {
    hex(&Sha256::digest(bytes))
}

/// Writes bytes in lower-case hexadecimal.
pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    /// The fingerprint of the default settings after a change to them.
    fn fingerprint_after(change: fn(&mut Settings)) -> String {
        let mut settings = Settings::default();
        change(&mut settings);
        Fingerprint::default().settings(&settings).finish()
    }

    #[test]
    fn fingerprint_is_the_sha_256_of_length_prefixed_names_and_values() {
        // printf '\1\0\0\0\0\0\0\0a\2\0\0\0\0\0\0\0bc' | sha256sum
        assert_eq!(
            Fingerprint::default().field("a", "bc").finish(),
            "ja8acca1b6c6"
        );
    }

    #[test]
    fn every_setting_that_can_change_a_result_changes_the_fingerprint() {
        let changes: [fn(&mut Settings); 7] = [
            |_| {},
            |settings| settings.constants.assign("PRINT=0.02").unwrap(),
            |settings| settings.precision = Precision::Double,
            |settings| settings.libm = Libm::Portable,
            |settings| settings.fixes = settings.fixes.with(Quirk::PrintInterval),
            |settings| settings.limits.steps += 1,
            |settings| settings.limits.lines += 1,
        ];
        let distinct = HashSet::from(changes.map(fingerprint_after));
        assert_eq!(distinct.len(), changes.len());
    }

    #[test]
    fn settings_that_cannot_change_a_result_keep_the_fingerprint() {
        let default = fingerprint_after(|_| {});
        assert_eq!(fingerprint_after(|settings| settings.plain = true), default);

        // In single precision this rounds to 1.3, the default of AK (the ratio of specific heats).
        let respelled =
            fingerprint_after(|settings| settings.constants.assign("AK=1.300000001").unwrap());
        assert_eq!(respelled, default);
    }
}
