//! The sources of error, as a reader needs them explained.

use crate::fidelity::audit::{Audit, Effect};
use crate::legacy::Quirk;

/// The rows of the overview.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Family {
    Rounding,
    Step,
    Input,
    Faults,
    Method,
}

impl Family {
    pub const NAMED: [(Self, &str); 5] = [
        (Self::Rounding, "rounding"),
        (Self::Step, "step and tolerance"),
        (Self::Input, "the deck's points"),
        (Self::Faults, "program faults"),
        (Self::Method, "laminar method"),
    ];

    pub fn of(effect: &Effect) -> Self {
        source(effect.source).map_or(Self::Faults, |source| source.family)
    }
}

/// A source that is not one of the old program's faults.
struct Source {
    name: &'static str,
    family: Family,
    /// It completes "because of".
    reason: &'static str,
    meaning: &'static str,
}

const SOURCES: [Source; 9] = [
    Source {
        name: "single precision",
        family: Family::Rounding,
        reason: "rounding in single precision",
        meaning: "The change when the program computes with 16 digits in place of 7.",
    },
    Source {
        name: "rounding noise",
        family: Family::Rounding,
        reason: "rounding in single precision",
        meaning: "The change when each operation is rounded up or down at random.",
    },
    Source {
        name: "math library",
        family: Family::Rounding,
        reason: "the rounding of powers and logarithms",
        meaning: "The change when powers and logarithms are exactly rounded, and not this machine's.",
    },
    Source {
        name: "step size",
        family: Family::Step,
        reason: "the length of the step DX",
        meaning: "The change if the step along the blade, DX, were infinitely short.",
    },
    Source {
        name: "DTFRMX tolerance",
        family: Family::Step,
        reason: "the loose tolerance of the routine DTFRMX",
        meaning: "The change when DTFRMX, which finds the thermal thickness, iterates to 10 digits in place of 4.",
    },
    Source {
        name: "last typed digit",
        family: Family::Input,
        reason: "the few digits that the deck's numbers have",
        meaning: "The change when the deck's numbers move by up to half of their last digit.",
    },
    Source {
        name: "cubic overshoot",
        family: Family::Input,
        reason: "the curve that the program draws between the deck's points",
        meaning: "The change when the velocity between the deck's points follows a curve that cannot overshoot them.",
    },
    Source {
        name: "one point left out",
        family: Family::Input,
        reason: "its dependence on a single point of the deck",
        meaning: "The furthest that transition moves when any one point of the deck is left out.",
    },
    Source {
        name: "laminar method",
        family: Family::Method,
        reason: "the approximations of the laminar method",
        meaning: "The difference from a finite-difference solution of the same laminar flow.",
    },
];

fn source(name: &str) -> Option<&'static Source> {
    SOURCES.iter().find(|source| source.name == name)
}

/// Words that complete "because of", for the source of this name.
pub(super) fn reason(name: &str) -> String {
    source(name).map_or_else(
        || format!("the old program's fault \"{name}\""),
        |own| own.reason.into(),
    )
}

/// Each source in this audit's budget, with a sentence on what it is.
pub(in crate::report) fn meanings(audit: &Audit) -> Vec<(&'static str, &'static str)> {
    let general = SOURCES.iter().map(|source| (source.name, source.meaning));
    let faults = Quirk::ALL.iter().map(|quirk| (quirk.name(), quirk.fault()));
    let effects = audit
        .budget
        .quantities()
        .map(|(_, effects)| effects)
        .concat();
    general
        .chain(faults)
        .filter(|(name, _)| effects.iter().any(|effect| effect.source == *name))
        .collect()
}
