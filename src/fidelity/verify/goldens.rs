//! The goldens that the binary carries.

use std::hint::black_box;

use super::reference::Reference;
use crate::fidelity::compare::Listing;
use crate::files::DeckFiles;
use crate::fortran::Libm;
use crate::legacy::Settings;

pub(super) const GOLDENS: &[Golden] = include!(concat!(env!("OUT_DIR"), "/goldens.rs"));
pub(super) const MANIFEST: &str = include_str!("../../../golden/MANIFEST");

/// One folder of `golden/decks`.
pub(super) struct Golden {
    name: &'static str,
    files: &'static [(&'static str, &'static [u8])],
}

impl Golden {
    fn file(&self, name: &str) -> Option<&'static [u8]> {
        self.files
            .iter()
            .find(|(own, _)| *own == name)
            .map(|&(_, bytes)| bytes)
    }

    /// Whether the deck alone decides the result: the other goldens are about an O.OUT in the way.
    pub fn starts_clean(&self) -> bool {
        self.file("O.OUT.before").is_none()
    }

    pub fn is_recompiled(&self) -> bool {
        self.file("constants").is_some()
    }

    pub fn has_portable_output(&self) -> bool {
        self.file("portable.OUT").is_some()
    }
}

/// A golden, as one of two builds of the original ran it.
#[derive(Clone, Copy)]
pub(super) enum BuiltIn {
    /// The reference build.
    System(&'static Golden),
    /// The build with correctly rounded powers and logarithms.
    Portable(&'static Golden),
}

impl BuiltIn {
    fn file(self, name: &str) -> &'static [u8] {
        let (Self::System(golden) | Self::Portable(golden)) = self;
        golden.file(name).unwrap_or_default()
    }

    pub fn name(self) -> String {
        match self {
            Self::System(golden) => golden.name.into(),
            Self::Portable(golden) => format!("{} with --libm portable", golden.name),
        }
    }

    pub fn deck(self) -> DeckFiles {
        DeckFiles::new(self.file("N.OUT"), self.file("v1.OUT"))
    }

    /// The settings that it was run with. A constant that does not parse shows as a difference.
    pub fn settings(self) -> Settings {
        let libm = if let Self::Portable(_) = self {
            Libm::Portable
        } else {
            Libm::System
        };
        let mut settings = Settings {
            libm,
            ..Settings::default()
        };
        for assignment in String::from_utf8_lossy(self.file("constants")).lines() {
            let _ = settings.constants.assign(assignment);
        }
        settings
    }

    pub fn reference(self) -> Reference {
        let listing = self.file(if let Self::Portable(_) = self {
            "portable.OUT"
        } else {
            "O.OUT"
        });
        match self.file("status") {
            b"0\n" => Reference::Written {
                output: Listing::parse(listing),
                fort1: self.file("fort.1").into(),
            },
            _ => Reference::Refused("exit status 2".into()),
        }
    }
}

/// Whether this machine's `powf` and `logf` give the results of the C library that made the
/// goldens, on inputs where libraries are known to disagree.
pub fn c_library_matches_goldens() -> bool {
    include_str!("../../../golden/runtime/libm.txt")
        .lines()
        .all(|line| {
            let words: Vec<u32> = line
                .split(' ')
                .filter_map(|word| u32::from_str_radix(word, 16).ok())
                .collect();
            let &[x, y, power, logarithm] = words.as_slice() else {
                return false;
            };
            let (x, y) = black_box((f32::from_bits(x), f32::from_bits(y)));
            x.powf(y).to_bits() == power && x.ln().to_bits() == logarithm
        })
}
