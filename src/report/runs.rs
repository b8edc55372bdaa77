//! The verdicts on a user's stored runs, in words.

use std::path::Path;

use super::constants::{assignments, constants_summary};
use super::diff::{diff_summary, place};
use crate::fidelity::{CheckedRun, Comparison, FindingKind, Recovery, Standing};
use crate::files::ConstantOrigin;
use crate::fortran::Precision;
use crate::name::{on_one_line, path_argument};

const EMPTY: &str = "the output has nothing in it. Built with gfortran's default flags, the old program crashes and \
    leaves such a file; -fno-automatic cures that";
const DOUBLE: &str = "in double precision";

/// The run's name and verdict, and why if it is not simply the same.
pub fn run_summary(run: &CheckedRun) -> String {
    let named = format!("{}: ", on_one_line(&run.name()));
    let remark = run.remark().map(|remark| {
        remark
            .strip_prefix(&named)
            .map_or(remark.clone(), String::from)
    });
    let reason = run
        .reason
        .as_ref()
        .zip(remark)
        .map(|(error, remark)| match error.remedy() {
            "" => remark,
            remedy => format!("{remark} ({remedy})"),
        });
    let hint = constants_hint(run);
    let (comparison, absurd) = (
        run.comparison.as_ref(),
        run.recovery.as_ref().and_then(absurd_value),
    );
    let difference = match run.verdict {
        Standing::Empty => Some(EMPTY.into()),
        _ if run.ends_early => {
            comparison.map(|own| format!("it ends early, at station {}", own.stations[0]))
        }
        Standing::CutOff => comparison.map(|own| {
            format!(
                "it ends early, at station {} of {}",
                own.stations[0], own.stations[1]
            )
        }),
        Standing::Undecided if absurd.is_some() => absurd,
        // Where the port's own constants are not the closest, what they make of the output says nothing.
        Standing::Different if is_unexplained(run) => None,
        Standing::Different if hint.is_some() || reason.is_some() => comparison.and_then(|own| {
            if own.rounding.is_some() {
                Some(diff_summary(own))
            } else {
                place(own)
            }
        }),
        Standing::Different | Standing::WithinRounding | Standing::Undecided => {
            comparison.map(diff_summary)
        }
        _ => None,
    };
    let is_listed =
        run.verdict.passes() || (run.verdict == Standing::TooLittlePrinted && !run.ends_early);
    let omissions = comparison
        .filter(|_| is_listed)
        .into_iter()
        .flat_map(Comparison::omissions);
    let parts = [difference, reason, hint]
        .into_iter()
        .flatten()
        .chain(omissions.map(|own| own.message.clone()));
    let parts: Vec<String> = parts.collect();
    let colon = if parts.is_empty() { "" } else { ": " };
    format!("{named}{}{colon}{}", run.verdict.name(), parts.join("; "))
}

fn is_unexplained(run: &CheckedRun) -> bool {
    run.recovery
        .as_ref()
        .is_some_and(|found| found.standing_with_rounding() == Standing::Different)
}

/// What the stored output says of the constants that it was made with, if they are not those in use or do not give it.
pub fn constants_hint(run: &CheckedRun) -> Option<String> {
    let recovery = run.recovery.as_ref()?;
    let arguments = run
        .recover_arguments
        .clone()
        .unwrap_or_else(|| path_argument(Path::new(&run.folder)));
    let has_file = run
        .constants
        .iter()
        .any(|own| own.origin == ConstantOrigin::DeckFolder);
    let (command, force) = (
        format!("`bladeheat recover {arguments}"),
        if has_file { " --force" } else { "" },
    );
    let precision = match (run.precision, recovery.precision) {
        (Precision::Single, Precision::Double) => Some(DOUBLE),
        (Precision::Double, Precision::Single) => Some("in single precision"),
        _ => None,
    };
    let values = [
        assignments(&run.other_constants()).as_str(),
        precision.unwrap_or_default(),
    ]
    .join(" ")
    .trim()
    .to_string();
    let is_other = run.differs_from(recovery);
    if recovery.reproduced {
        is_other.then(|| format!("the stored output was made with other constants: {values} ({command} --write{force}` keeps them)"))
    } else if run.verdict != Standing::Different || run.ends_early {
        None
    } else if is_unexplained(run) {
        let closest = match run.ran_with_found_constants() {
            _ if is_other => values,
            true => constants_of(run),
            false => "those in use".into(),
        };
        let left = recovery
            .comparison
            .as_ref()
            .map(diff_summary)
            .unwrap_or_default();
        Some(format!(
            "{left}; that is with the closest constants, which are {closest}"
        ))
    } else if is_other {
        Some(absurd_value(recovery).unwrap_or_else(|| {
            format!("the stored output seems to be made with other constants, near {values} ({command}` says how near)")
        }))
    } else if recovery.standing_with_rounding() != Standing::WithinRounding {
        None
    } else if has_few_digits(recovery) {
        Some(
            "it prints too few digits to fix its constants, so --within rounding is needed, and passes it"
                .into(),
        )
    } else {
        Some("rounding alone could have made it, so it passes with --within rounding".into())
    }
}

pub(super) fn has_few_digits(recovery: &Recovery) -> bool {
    let mut omissions = recovery.comparison.iter().flat_map(Comparison::omissions);
    omissions.any(|finding| finding.kind == FindingKind::FewerDigits)
}

pub(super) fn absurd_value(recovery: &Recovery) -> Option<String> {
    let constant = &recovery
        .constants
        .iter()
        .find(|found| Some(found.constant.name) == recovery.absurd)?
        .constant;
    Some(match constant.name {
        "PRINT" => "it has no regular station. Only a PRINT that prints none explains that, so its stations may have \
            been deleted. If you know PRINT, give it with --set"
            .into(),
        _ => format!("only {constant} explains it, which suits no such blade, so a formula may have been changed. If that is your value, give it with --set"),
    })
}

/// The remark on recovered values that nobody would have typed, if there are any.
pub(super) fn long_values(recovery: &Recovery) -> Option<String> {
    let names = recovery.long_values();
    (recovery.reproduced && !names.is_empty()).then(|| {
        format!(
            "The many digits of {} mean an expression in the source, or a changed factor in a formula",
            names.join(", ")
        )
    })
}

/// The constants that a run was compared with, and where they came from.
pub(crate) fn constants_of(run: &CheckedRun) -> String {
    let precision = if run.precision == Precision::Double {
        format!("; {DOUBLE}")
    } else {
        String::new()
    };
    constants_summary(&run.constants) + &precision
}

/// What a sign-off adds to a run's summary: its constants, and the checksums of its files.
pub(super) fn signed_parts(run: &CheckedRun) -> Vec<String> {
    let remark = run
        .recovery
        .as_ref()
        .filter(|_| run.ran_with_found_constants())
        .and_then(long_values);
    let constants = (!run.constants.is_empty()).then(|| {
        let remark = remark
            .map(|remark| format!(". {remark}"))
            .unwrap_or_default();
        format!("constants: {}{remark}", constants_of(run))
    });
    let checksums: String = run
        .checksums
        .iter()
        .map(|own| format!(" {}={}", on_one_line(&own.file), own.sha256))
        .collect();
    let checksums = (!checksums.is_empty()).then(|| format!("SHA-256:{checksums}"));
    constants.into_iter().chain(checksums).collect()
}

/// How many runs have each verdict, as in `27 identical, 1 cut off`.
pub fn verdict_counts(verdicts: impl IntoIterator<Item = Standing>) -> String {
    let mut verdicts: Vec<Standing> = verdicts.into_iter().collect();
    verdicts.sort_by_key(|verdict| verdict.rank());
    let counts = verdicts
        .chunk_by(|a, b| a == b)
        .map(|alike| format!("{} {}", alike.len(), alike[0].name()));
    // Two of the names have a comma in them.
    let counts: Vec<String> = counts.collect();
    counts.join(if counts.iter().any(|count| count.contains(',')) {
        "; "
    } else {
        ", "
    })
}
