//! The verdicts on a user's stored runs, in words.

use std::collections::BTreeMap;

use super::constants::{assignments, constants_summary};
use super::diff::{diff_facts, diff_summary};
use crate::fidelity::{CheckedRun, Recovery, Standing};
use crate::name::{argument, on_one_line, path_argument};

/// The run's name and verdict, and why if it is not simply the same.
pub fn run_summary(run: &CheckedRun) -> String {
    let reason = run.reason.as_ref().map(|error| format!("{} ({})", error.message(), error.remedy()));
    let hint = constants_hint(run);
    let difference = match run.verdict {
        Standing::Different if hint.is_some() => run.comparison.as_ref().and_then(diff_facts),
        Standing::Different | Standing::WithinRounding | Standing::Undecided => {
            run.comparison.as_ref().map(diff_summary)
        }
        Standing::CutOff => run.comparison.as_ref().map(|comparison| {
            let [has, of] = comparison.stations;
            format!("it ends early, at station {has} of {of}")
        }),
        _ => None,
    };
    let parts: Vec<String> = [difference, reason, hint].into_iter().flatten().collect();
    let colon = if parts.is_empty() { "" } else { ": " };
    format!("{}: {}{colon}{}", on_one_line(&run.name()), run.verdict.name(), parts.join("; "))
}

/// What the stored output says of the constants that it was made with, if they are not those in use.
pub fn constants_hint(run: &CheckedRun) -> Option<String> {
    let (recovery, others) = (run.recovery.as_ref()?, run.other_constants());
    let mut command = format!("bladeheat recover {}", path_argument(&run.path));
    if let Some(name) = run.output.as_deref().filter(|name| !name.eq_ignore_ascii_case("O.OUT")) {
        command += &format!(" --listing={}", argument(glob::Pattern::escape(name).as_ref()));
    }
    let values = assignments(&others);
    if recovery.reproduced {
        (!others.is_empty()).then(|| {
            format!(
                "the stored output was made with other constants: {values} (`{command} --write` keeps them)"
            )
        })
    } else if !others.is_empty() && is_near_miss(recovery) {
        Some(format!(
            "the stored output seems to be made with other constants, near {values} (`{command}` says how near)"
        ))
    } else if is_near_miss(recovery) {
        (run.verdict == Standing::Different)
            .then(|| "rounding alone could have made it, so it passes with --within rounding".into())
    } else if run.comparison.as_ref().is_some_and(|own| own.rounding.is_some()) && others.is_empty() {
        None
    } else {
        let closest = recovery.comparison.as_ref().map(diff_summary).unwrap_or_default();
        (!run.verdict.passes()).then(|| format!("no constants reproduce the stored output, and `{command}` gives the closest, which leave this: {closest}"))
    }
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

/// Whether the closest constants leave no more than another compiler or a missing end would.
pub(super) fn is_near_miss(recovery: &Recovery) -> bool {
    recovery.standing == Standing::CutOff || recovery.rounding().is_some_and(|rounding| rounding.passes())
}

/// A run's line in a sign-off: its summary, its constants, and the checksums of its files.
pub(super) fn signed_line(run: &CheckedRun) -> String {
    signed_parts(run).join(" | ")
}

/// The same, apart. The first is the summary.
pub(super) fn signed_parts(run: &CheckedRun) -> Vec<String> {
    let remark = run.recovery.as_ref().filter(|_| run.ran_with_found_constants()).and_then(long_values);
    let constants = (!run.constants.is_empty()).then(|| {
        let remark = remark.map(|remark| format!(". {remark}")).unwrap_or_default();
        format!("constants: {}{remark}", constants_summary(&run.constants))
    });
    let checksums: String =
        run.checksums.iter().map(|own| format!(" {}={}", on_one_line(&own.file), own.sha256)).collect();
    let checksums = (!checksums.is_empty()).then(|| format!("SHA-256:{checksums}"));
    [run_summary(run)].into_iter().chain(constants).chain(checksums).collect()
}

/// How many runs have each verdict, as in `27 identical, 1 cut off`.
pub fn verdict_counts(verdicts: impl IntoIterator<Item = Standing>) -> String {
    let mut counts: BTreeMap<Standing, u64> = BTreeMap::new();
    verdicts.into_iter().for_each(|verdict| *counts.entry(verdict).or_default() += 1);
    counts.iter().map(|(verdict, count)| format!("{count} {}", verdict.name())).collect::<Vec<_>>().join(", ")
}
