//! The sources of error in an audit, explained for the reader of its report.
//!
//! An audit's *budget* lists, for each quantity, how much each source changes it.

use crate::fidelity::audit::budget::source_name;
use crate::fidelity::audit::{Audit, Effect};
use crate::legacy::Quirk;

/// The title of the section that lists the [`explanations`].
pub(in crate::report) const TITLE: &str = "What the sources are";

/// A group of sources of error. The overview table has a row for each group.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Category {
    Rounding,
    Step,
    Input,
    Bugs,
    Method,
}

impl Category {
    pub const ALL: [Self; 5] = [
        Self::Rounding,
        Self::Step,
        Self::Input,
        Self::Bugs,
        Self::Method,
    ];

    pub fn of(effect: &Effect) -> Self {
        match source_named(effect.source) {
            Some(source) => source.category,
            // `SOURCES` lists every source that is not a bug.
            None => Self::Bugs,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Rounding => "rounding",
            Self::Step => "step and tolerance",
            Self::Input => "the deck's points",
            Self::Bugs => "program bugs",
            Self::Method => "laminar method",
        }
    }
}

/// A source of error other than a bug of the old program. [`Quirk`] describes the bugs.
struct Source {
    name: &'static str,
    category: Category,
    /// A phrase that can follow "because of".
    cause: &'static str,
    /// A sentence that says what is measured.
    explanation: &'static str,
}

const SOURCES: [Source; 9] = [
    Source {
        name: source_name::SINGLE_PRECISION,
        category: Category::Rounding,
        cause: "rounding in single precision",
        explanation: "The change when the program computes with 16 digits in place of 7.",
    },
    Source {
        name: source_name::ROUNDING_NOISE,
        category: Category::Rounding,
        cause: "rounding in single precision",
        explanation: "The change when each operation is rounded up or down at random.",
    },
    Source {
        name: source_name::MATH_LIBRARY,
        category: Category::Rounding,
        cause: "the rounding of powers and logarithms",
        explanation: "The change when powers and logarithms are exactly rounded, and not this \
                      machine's.",
    },
    Source {
        name: source_name::STEP_SIZE,
        category: Category::Step,
        cause: "the length of the step DX",
        explanation: "The change if the step along the blade, DX, were infinitely short.",
    },
    Source {
        name: source_name::SOLVER_TOLERANCE,
        category: Category::Step,
        cause: "the loose tolerance of the routine DTFRMX",
        explanation: "The change when DTFRMX, which finds the thermal thickness, iterates to 10 \
                      digits in place of 4.",
    },
    Source {
        name: source_name::LAST_TYPED_DIGIT,
        category: Category::Input,
        cause: "the few digits that the deck's numbers have",
        explanation: "The change when the deck's numbers move by up to half of their last digit.",
    },
    Source {
        name: source_name::CUBIC_OVERSHOOT,
        category: Category::Input,
        cause: "the curve that the program draws between the deck's points",
        explanation: "The change when the velocity between the deck's points follows a curve that \
                      cannot overshoot them.",
    },
    Source {
        name: source_name::POINT_LEFT_OUT,
        category: Category::Input,
        cause: "its dependence on a single point of the deck",
        explanation: "The furthest that transition moves when any one point of the deck is left \
                      out.",
    },
    Source {
        name: source_name::LAMINAR_METHOD,
        category: Category::Method,
        cause: "the approximations of the laminar method",
        explanation: "The difference from a finite-difference solution of the same laminar flow.",
    },
];

fn source_named(name: &str) -> Option<&'static Source> {
    SOURCES.iter().find(|source| source.name == name)
}

/// A phrase that can follow "because of", for the source of error with this name.
pub(super) fn cause(name: &str) -> String {
    match source_named(name) {
        Some(source) => source.cause.into(),
        None => format!("the old program's bug \"{name}\""),
    }
}

/// The name of each source of error in an audit's budget, with a sentence that explains it.
pub(in crate::report) fn explanations(audit: &Audit) -> Vec<(&'static str, &'static str)> {
    let is_in_budget = |name: &str| {
        let quantities = audit.budget.quantities();
        let mut effects = quantities.into_iter().flat_map(|(_, effects)| effects);
        effects.any(|effect| effect.source == name)
    };
    let general = SOURCES
        .iter()
        .map(|source| (source.name, source.explanation));
    let bugs = Quirk::ALL.iter().map(|quirk| (quirk.name(), quirk.fault()));
    general
        .chain(bugs)
        .filter(|(name, _)| is_in_budget(name))
        .collect()
}
