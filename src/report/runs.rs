//! The result of checking one of the user's stored runs, in words.
//!
//! A run's summary reads `name: result: clause; clause`. The clauses say where the output differs,
//! why it could not be compared, which constants it points to, and what was left uncompared.
//!
//! The *port* is bladeheat's copy of the old program. A *recovery* is the search for the constants
//! that an output was made with.

use std::path::Path;

use super::constants::{assignments, constants_summary, missing_constants_clause};
use super::diff::{diff_summary, first_difference};
use crate::fidelity::verify::RunSource;
use crate::fidelity::{CheckedRun, Comparison, FindingKind, Recovery, Standing};
use crate::files::ConstantOrigin;
use crate::fortran::Precision;
use crate::name::{on_one_line, path_argument};

/// One line with a run's name and result. Unless the run simply agrees, the line also says why.
pub fn run_summary(run: &CheckedRun) -> String {
    let prefix = format!("{}: ", on_one_line(&run.name()));
    let reason = run.remark_with_remedy();
    let hint = constants_hint(run);

    let difference = if run.verdict == Standing::Different && !run.ends_early {
        let has_explanation = reason.is_some() || hint.is_some();
        difference_clause(run, has_explanation)
    } else {
        result_clause(run)
    };
    let mut clauses: Vec<String> = [difference, reason, hint].into_iter().flatten().collect();

    let prints_too_little = run.verdict == Standing::TooLittlePrinted && !run.ends_early;
    if let Some(comparison) = &run.comparison
        && (run.verdict.passes() || prints_too_little)
    {
        clauses.extend(
            comparison
                .omissions()
                .map(|omission| omission.message.clone()),
        );
    }

    let result = run.verdict.name();
    if clauses.is_empty() {
        format!("{prefix}{result}")
    } else {
        format!("{prefix}{result}: {}", clauses.join("; "))
    }
}

/// Says how a complete output differs from the port's. If a later clause explains the difference,
/// its position is enough.
fn difference_clause(run: &CheckedRun, has_explanation: bool) -> Option<String> {
    // Here `constants_hint` describes the difference that remains with the closest constants. The
    // difference with the constants in use would only mislead.
    if no_constants_explain(run) {
        return None;
    }
    let comparison = run.comparison.as_ref()?;
    if has_explanation && comparison.rounding.is_none() {
        first_difference(comparison)
    } else {
        Some(diff_summary(comparison))
    }
}

/// Says what is notable about an output that is empty, cut off, undecided or within rounding.
fn result_clause(run: &CheckedRun) -> Option<String> {
    if run.verdict == Standing::Empty {
        return Some(
            "the output is empty. The old program crashes and leaves an empty file if it is built \
             with gfortran's default flags; build it with -fno-automatic"
                .into(),
        );
    }
    if run.verdict == Standing::Undecided
        && !run.ends_early
        && let Some(recovery) = &run.recovery
        && let Some(clause) = implausible_constant_clause(recovery)
    {
        return Some(clause);
    }

    let comparison = run.comparison.as_ref()?;
    let [stored_stations, port_stations] = comparison.stations;
    if run.ends_early {
        return Some(format!(
            "the output ends early, at station {stored_stations}"
        ));
    }
    match run.verdict {
        Standing::CutOff => Some(format!(
            "the output ends early, at station {stored_stations} of {port_stations}"
        )),
        Standing::Undecided if run.reason.is_some() || lacks_constants(run) => None,
        Standing::WithinRounding | Standing::Undecided => Some(diff_summary(comparison)),
        _ => None,
    }
}

/// Whether the output hides constants that it needs, and that nobody gave.
fn lacks_constants(run: &CheckedRun) -> bool {
    let recovery = run.recovery.as_ref();
    recovery.is_some_and(|recovery| !recovery.missing.is_empty())
}

/// Whether even the closest constants leave a difference that rounding cannot explain.
fn no_constants_explain(run: &CheckedRun) -> bool {
    run.recovery
        .as_ref()
        .is_some_and(|recovery| recovery.standing_with_rounding() == Standing::Different)
}

/// A clause about the constants that a stored output was made with. There is one if they are not
/// the constants in use, or if no constants reproduce the output exactly.
pub fn constants_hint(run: &CheckedRun) -> Option<String> {
    let recovery = run.recovery.as_ref()?;
    if !run.verdict.passes()
        && let Some(clause) = missing_constants_clause(recovery)
    {
        return Some(clause);
    }
    let found_other_constants = run.differs_from(recovery);

    if recovery.reproduced {
        if !found_other_constants {
            return None;
        }
        if let Some(source) = run.changed_source() {
            return Some(format!(
                "the stored output matches with {}, but that may only make up for an edit in {}",
                changed_constants(run, recovery),
                on_one_line(&source.file)
            ));
        }
        return Some(format!(
            "the stored output was made with other constants: {} (`{}` saves them)",
            changed_constants(run, recovery),
            save_command(run)
        ));
    }
    if run.verdict != Standing::Different || run.ends_early {
        return None;
    }

    if no_constants_explain(run) {
        Some(remaining_difference(run, recovery))
    } else if found_other_constants {
        Some(implausible_constant_clause(recovery).unwrap_or_else(|| {
            format!(
                "the stored output seems to have been made with other constants, near {} (`{}` \
                 says how near)",
                changed_constants(run, recovery),
                recover_command(run)
            )
        }))
    } else if recovery.standing_with_rounding() != Standing::WithinRounding {
        None
    } else if has_few_digits(recovery) {
        Some(
            "the output has too few digits to determine its constants exactly, so --within \
             rounding is needed for it to pass"
                .into(),
        )
    } else {
        Some("rounding alone explains the difference, so it passes with --within rounding".into())
    }
}

/// Describes the difference that remains with the closest constants, and names those constants.
fn remaining_difference(run: &CheckedRun, recovery: &Recovery) -> String {
    let closest = if run.differs_from(recovery) {
        changed_constants(run, recovery)
    } else if run.ran_with_found_constants() {
        constants_of(run)
    } else {
        "those in use".into()
    };
    let difference = match &recovery.comparison {
        Some(comparison) => diff_summary(comparison),
        None => String::new(),
    };
    format!("{difference}; this remains with the closest constants, which are {closest}")
}

/// Lists the recovered constants that differ from those in use, and the precision if it differs.
fn changed_constants(run: &CheckedRun, recovery: &Recovery) -> String {
    let values = assignments(&run.other_constants());
    let precision = match (run.precision, recovery.precision) {
        (Precision::Single, Precision::Double) => "in double precision",
        (Precision::Double, Precision::Single) => "in single precision",
        _ => "",
    };
    format!("{values} {precision}").trim().to_string()
}

/// The command that recovers this run's constants.
fn recover_command(run: &CheckedRun) -> String {
    let arguments = match &run.recover_arguments {
        Some(arguments) => arguments.clone(),
        None => path_argument(Path::new(&run.folder)),
    };
    format!("bladeheat recover {arguments}")
}

/// The command that saves this run's recovered constants in its folder.
fn save_command(run: &CheckedRun) -> String {
    let has_constants_file = run
        .constants
        .iter()
        .any(|constant| constant.origin == ConstantOrigin::DeckFolder);
    let force = if has_constants_file { " --force" } else { "" };
    format!("{} --write{force}", recover_command(run))
}

/// Whether the stored output was printed with fewer digits than the old program's format gives.
pub(super) fn has_few_digits(recovery: &Recovery) -> bool {
    recovery
        .comparison
        .iter()
        .flat_map(Comparison::omissions)
        .any(|finding| finding.kind == FindingKind::FewerDigits)
}

/// A clause about a recovered constant whose value is implausible, if there is one.
pub(super) fn implausible_constant_clause(recovery: &Recovery) -> Option<String> {
    let name = recovery.absurd?;
    let mut constants = recovery.constants.iter().map(|found| &found.constant);
    let constant = constants.find(|constant| constant.name == name)?;

    // PRINT is the distance between the stations that the old program prints.
    Some(if name == "PRINT" {
        "the output has no regular station. It matches only with a PRINT so large that none is \
         printed, so its stations may have been deleted. If you know PRINT, give it with --set"
            .into()
    } else {
        format!(
            "the output matches only with {constant}, which is implausible for this blade, so a \
             formula may have been edited. If that value is right, give it with --set"
        )
    })
}

/// A remark on any recovered values that have more digits than a person would have typed.
pub(super) fn long_values_remark(recovery: &Recovery) -> Option<String> {
    let names = recovery.long_values();
    if !recovery.reproduced || names.is_empty() {
        return None;
    }
    Some(format!(
        "The many digits of {} suggest an expression in the source, or a changed factor in a \
         formula",
        names.join(", ")
    ))
}

/// The constants that the port used for a run, and where they came from.
pub(crate) fn constants_of(run: &CheckedRun) -> String {
    let mut text = constants_summary(&run.constants);
    if run.precision == Precision::Double {
        text += "; in double precision";
    }
    text
}

/// The lines that `verify` adds to a run's summary: its constants, its files' checksums, the
/// sources in its folder, and the files there that were not checked.
pub(super) fn what_was_checked(run: &CheckedRun) -> Vec<String> {
    let mut lines = Vec::new();
    if !run.constants.is_empty() {
        let mut line = format!("constants: {}", constants_of(run));
        if let Some(recovery) = &run.recovery
            && run.ran_with_found_constants()
            && let Some(remark) = long_values_remark(recovery)
        {
            line += &format!(". {remark}");
        }
        lines.push(line);
    }
    if !run.checksums.is_empty() {
        let mut line = String::from("SHA-256:");
        for checksum in &run.checksums {
            line += &format!(" {}={}", on_one_line(&checksum.file), checksum.sha256);
        }
        lines.push(line);
    }
    for source in &run.sources {
        if source.is_in_folder {
            lines.push(source_line(source));
        }
    }
    for (heading, names) in [
        ("not compared", &run.uncompared_outputs),
        ("not checked", &run.unchecked_files),
    ] {
        if !names.is_empty() {
            lines.push(format!("{heading}: {}", on_one_line(&names.join(", "))));
        }
    }
    lines
}

/// Names a source, with its checksum, and says whether its formulas are the thesis's.
fn source_line(source: &RunSource) -> String {
    let finding = match source.first_changed_line {
        Some(line) => format!("differs from the thesis at line {line}"),
        None => "has no changed formula".into(),
    };
    let file = on_one_line(&source.file);
    format!("source: {file} {finding} (SHA-256 {})", source.sha256)
}

/// Counts the runs that have each result, the best first, as in `27 identical, 1 cut off`.
pub fn verdict_counts(verdicts: impl IntoIterator<Item = Standing>) -> String {
    let mut verdicts: Vec<Standing> = verdicts.into_iter().collect();
    verdicts.sort_by_key(|verdict| verdict.rank());
    let counts: Vec<String> = verdicts
        .chunk_by(|a, b| a == b)
        .map(|equal| format!("{} {}", equal.len(), equal[0].name()))
        .collect();

    // Some results have a comma in their name, such as "same numbers, other printing".
    let has_comma = counts.iter().any(|count| count.contains(','));
    counts.join(if has_comma { "; " } else { ", " })
}
