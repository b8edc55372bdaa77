//! A test of each rule, on evidence that is written by hand.

use std::path::Path;

use super::grade;
use crate::Error;
use crate::fidelity::compare::Standing::{
    self, BothStop, CutOff, Different, Failed, Identical, LayoutOnly, TimedOut, Undecided,
    WithinRounding, WithinTolerance,
};
use crate::fidelity::recover::Unrecoverable;
use crate::fidelity::verify::evidence::{Agreement, Evidence, OldEnding, RecoveryOutcome};
use crate::fidelity::verify::reason::Reason;
use crate::fidelity::verify::run_source::RunSource;

/// A difference that rounding explains.
const ONLY_ROUNDING: Agreement = Agreement {
    strict: Different,
    with_rounding: WithinRounding,
};

/// A stored output that has this standing, with nothing else for or against it.
fn compared(standing: Standing) -> Evidence {
    Evidence {
        old_ending: OldEnding::Stored,
        old_ending_text: "finished".into(),
        port_stop: None,
        outputs: Some(Agreement::plain(standing)),
        messages: None,
        paths_disagree: false,
        recovery: RecoveryOutcome::NotTried,
        recovered_constants: Vec::new(),
        lacks_constants: false,
        fitted_to_h: None,
        changed_source: None,
        allows_rounding: false,
    }
}

fn without_outputs(old_ending: OldEnding, port_stop: Option<Error>) -> Evidence {
    Evidence {
        old_ending,
        port_stop,
        outputs: None,
        ..compared(Identical)
    }
}

fn refusal() -> Option<Error> {
    Some(Error::new("bad deck", "correct it"))
}

fn stall() -> Option<Error> {
    Some(Error::stalled(Path::new("v1.OUT"), "no end", "correct it"))
}

fn changed_source() -> Option<RunSource> {
    Some(RunSource {
        file: "old.f".into(),
        sha256: String::new(),
        is_in_folder: true,
        first_changed_line: Some(12),
    })
}

#[test]
fn rounding_counts_only_if_it_is_allowed() {
    let mut evidence = compared(Different);
    evidence.outputs = Some(ONLY_ROUNDING);
    assert_eq!(grade(&evidence).standing, Different);
    evidence.allows_rounding = true;
    assert_eq!(grade(&evidence).standing, WithinRounding);
}

#[test]
fn a_missing_output_is_graded_by_how_both_programs_ended() {
    // The results are for a port that finishes, one that refuses the deck, and one that stalls.
    for (old_ending, expected) in [
        (OldEnding::Refused, [Different, BothStop, Different]),
        (OldEnding::Endless, [Different, Different, BothStop]),
        (OldEnding::TimedOut, [TimedOut, TimedOut, BothStop]),
        (OldEnding::Broken, [Different, Different, Different]),
        (OldEnding::CouldNotRun, [Failed, Failed, Failed]),
    ] {
        let standings = [None, refusal(), stall()]
            .map(|stop| grade(&without_outputs(old_ending, stop)).standing);
        assert_eq!(standings, expected, "{old_ending:?}");
    }

    // An old program that left an output is compared, unless the port refuses or stalls.
    for (old_ending, expected) in [
        (OldEnding::Stored, [Failed, Failed]),
        (OldEnding::StoredBlank, [BothStop, Failed]),
        (OldEnding::Finished, [Different, Different]),
    ] {
        let standings =
            [refusal(), stall()].map(|stop| grade(&without_outputs(old_ending, stop)).standing);
        assert_eq!(standings, expected, "{old_ending:?}");
    }
}

#[test]
fn a_stall_that_other_constants_avoid_is_a_difference() {
    let mut evidence = without_outputs(OldEnding::Stored, stall());
    evidence.recovery = RecoveryOutcome::Found;
    let result = grade(&evidence);
    assert_eq!(result.standing, Different);
    assert!(matches!(result.reason, Some(Reason::Error(_))));
}

#[test]
fn an_output_that_no_constants_fit_has_that_as_its_reason() {
    let mut evidence = compared(Different);
    evidence.recovery = RecoveryOutcome::Impossible(Unrecoverable::NoFirstStation);
    let result = grade(&evidence);
    assert_eq!(result.standing, Different);
    assert!(matches!(result.reason, Some(Reason::Unrecoverable(_))));
}

#[test]
fn a_hidden_constant_leaves_a_difference_or_a_recovered_pass_undecided() {
    for (standing, recovered_constants, expected) in [
        (Different, vec![], Undecided),
        (WithinTolerance, vec!["DX=0.001".into()], Undecided),
        (WithinTolerance, vec![], WithinTolerance),
        (CutOff, vec![], CutOff),
    ] {
        let evidence = Evidence {
            lacks_constants: true,
            recovered_constants,
            ..compared(standing)
        };
        assert_eq!(grade(&evidence).standing, expected);
    }
}

#[test]
fn a_pass_with_constants_that_were_fitted_to_h_is_undecided() {
    let mut evidence = compared(Identical);
    evidence.fitted_to_h = Some(Error::new("AK was fitted to h", "give it"));
    assert_eq!(grade(&evidence).standing, Undecided);
}

#[test]
fn paths_that_disagree_fail_a_run() {
    let mut evidence = compared(Identical);
    evidence.paths_disagree = true;
    let result = grade(&evidence);
    assert_eq!(result.standing, Different);
    assert!(matches!(result.reason, Some(Reason::PathsDisagree)));
}

#[test]
fn a_run_passes_no_better_than_its_messages() {
    for (outputs, messages, allows_rounding, expected) in [
        (Identical, Agreement::plain(LayoutOnly), false, LayoutOnly),
        (LayoutOnly, Agreement::plain(Identical), false, LayoutOnly),
        (Identical, ONLY_ROUNDING, true, WithinRounding),
        (Identical, ONLY_ROUNDING, false, Different),
    ] {
        let evidence = Evidence {
            messages: Some(messages),
            allows_rounding,
            ..compared(outputs)
        };
        assert_eq!(grade(&evidence).standing, expected);
    }
}

#[test]
fn a_pass_with_implausible_constants_is_undecided() {
    let mut evidence = compared(Identical);
    evidence.recovery = RecoveryOutcome::Implausible;
    assert_eq!(grade(&evidence).standing, Undecided);
}

#[test]
fn a_changed_source_stops_only_a_pass_that_needs_recovered_constants() {
    let mut evidence = compared(WithinTolerance);
    evidence.changed_source = changed_source();
    assert_eq!(grade(&evidence).standing, WithinTolerance);

    evidence.recovered_constants = vec!["DIA=0.05".into()];
    let result = grade(&evidence);
    assert_eq!(result.standing, Undecided);
    assert!(matches!(result.reason, Some(Reason::ChangedSource { .. })));

    evidence.changed_source = None;
    assert_eq!(grade(&evidence).standing, WithinTolerance);
}

#[test]
fn no_other_evidence_changes_the_result_of_outputs_that_do_not_agree() {
    for standing in [Different, Undecided, CutOff] {
        for recovery in [RecoveryOutcome::Found, RecoveryOutcome::Implausible] {
            let evidence = Evidence {
                messages: Some(Agreement::plain(Identical)),
                recovery,
                recovered_constants: vec!["DIA=0.05".into()],
                changed_source: changed_source(),
                allows_rounding: true,
                ..compared(standing)
            };
            assert_eq!(grade(&evidence).standing, standing);
        }
    }
}
