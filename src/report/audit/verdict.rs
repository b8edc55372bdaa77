//! The conclusions of an audit, as sentences for the terminal and the HTML page.

use super::sources::cause;
use crate::fidelity::audit::{Audit, Kind, typical_digits};
use crate::legacy::Stage;
use crate::numeric::percent;

/// A value that may be off by this fraction or more "cannot be trusted".
const UNTRUSTWORTHY_ERROR: f64 = 0.5;
/// The report explains why the turbulent h has fewer reliable digits than the laminar h, if the gap
/// is more than this many digits.
const NOTABLE_DIGIT_GAP: f64 = 1.0;

/// The opening sentence: how far h and the transition point can be trusted, and the main cause of
/// the error in each.
pub(in crate::report) fn headline(audit: &Audit) -> String {
    let run = if audit.is_another_run {
        "this run, which is not the one stored in the folder"
    } else {
        "this run"
    };
    if audit.holds_nan {
        return format!(
            "In {run}, neither h nor the transition point can be trusted, because the output holds \
             NaN or Infinity."
        );
    }
    format!(
        "In {run}, {}; {}.",
        h_clause(audit),
        transition_clause(audit)
    )
}

/// The half of the headline that is about h.
fn h_clause(audit: &Audit) -> String {
    // The budget lists the errors in h, largest first. It is complete only if the error of the
    // laminar method itself, `audit.method`, is known.
    let (Some(largest), Some(_)) = (audit.budget.h.first(), &audit.method) else {
        let reason = why_method_error_is_unknown(audit);
        return format!("h cannot be judged, because {reason}");
    };
    let error = percent(largest.worst);
    let cause = cause(largest.source);
    if largest.worst >= UNTRUSTWORTHY_ERROR {
        return format!("h cannot be trusted, as it may be off by {error} because of {cause}");
    }

    // The figure leaves out two places where h may be off by far more: the stagnation point, and
    // the stations that a moved transition changes between laminar and turbulent.
    let is_worse_at_stagnation = audit
        .nose_error
        .is_some_and(|error| error.abs() > largest.worst);
    let has_transition = audit.transition_on_blade().is_some();
    let exceptions = match (is_worse_at_stagnation, has_transition) {
        (true, true) => " away from x = 0 and from transition",
        (true, false) => " away from x = 0",
        (false, true) => " away from transition",
        (false, false) => "",
    };
    format!("h{exceptions} may be off by {error} or more, mainly because of {cause}")
}

/// The half of the headline that is about the transition point.
fn transition_clause(audit: &Audit) -> String {
    let transition = audit.transition_on_blade();
    let largest = audit.budget.transition.first();
    let Some(largest) = largest.filter(|effect| effect.worst > 0.0) else {
        return match transition {
            Some(x) => format!("transition stays at x = {x:.4} ft, whatever was changed"),
            None => "the blade stays laminar, whatever was changed".into(),
        };
    };

    let cause = cause(largest.source);
    let elsewhere = match largest.x_ft {
        Some(x) => format!("at {x:.4} ft"),
        None => "off the blade".into(),
    };
    match transition {
        None => {
            format!(
                "the blade stays laminar, but transition may be {elsewhere}, because of {cause}"
            )
        }
        Some(x) if largest.worst < UNTRUSTWORTHY_ERROR => format!(
            "the transition point, x = {x:.4} ft, may be off by {} or more, mainly because of \
             {cause}",
            percent(largest.worst)
        ),
        Some(x) => format!(
            "the transition point, x = {x:.4} ft, cannot be trusted, and may be {elsewhere}, \
             because of {cause}"
        ),
    }
}

/// A paragraph on the reliable digits of h, at a typical station and at the worst one.
pub(in crate::report) fn reliable_digits(audit: &Audit) -> Option<String> {
    let trust = audit.verdict.iter().find(|trust| trust.quantity == "h")?;
    let effects = &audit.budget.h;
    let arithmetic = effects
        .iter()
        .find(|effect| effect.kind == Kind::Arithmetic)?;
    let worst_x = arithmetic.x_ft?;

    let mut sentences = vec!["h is printed with seven digits.".to_string()];
    sentences.extend(typical_digits_sentences(audit));
    sentences.push(format!(
        "Counting the step size and the solver's tolerance too, h has {} at the worst station, \
         x = {worst_x:.4} ft, where it changes by {} because of {}.",
        count_of_digits(trust.digits_arithmetic),
        percent(arithmetic.worst),
        cause(arithmetic.source),
    ));
    sentences.push(format!(
        "Including input error and known bugs, h has {} at the worst station.",
        count_of_digits(trust.digits)
    ));
    Some(sentences.join(" "))
}

/// Says how many digits of h rounding leaves at a typical station in each regime.
fn typical_digits_sentences(audit: &Audit) -> Vec<String> {
    // The old program calls h HL where the layer is laminar, and HX where it is turbulent.
    let laminar = typical_digits(&audit.stations, Stage::Laminar, "HL");
    let turbulent = typical_digits(&audit.stations, Stage::Turbulent, "HX");
    let opening = |digits: f64, regime: &str| {
        format!("Rounding alone leaves {digits:.1} reliable digits at a typical {regime} station")
    };

    match (laminar, turbulent) {
        (None, None) => Vec::new(),
        (Some(laminar), None) => vec![format!("{}.", opening(laminar, "laminar"))],
        (None, Some(turbulent)) => vec![format!("{}.", opening(turbulent, "turbulent"))],
        (Some(laminar), Some(turbulent)) => {
            let mut sentences = vec![format!(
                "{}, and {turbulent:.1} at a typical turbulent station.",
                opening(laminar, "laminar")
            )];
            // These are the transition points in single and in double precision.
            let rounding_moves_transition = audit.transition_ft != audit.transition_f64_ft;
            if rounding_moves_transition && turbulent + NOTABLE_DIGIT_GAP < laminar {
                sentences.push(
                    "The turbulent stations have fewer because rounding moves the transition \
                     point, where their layer starts."
                        .into(),
                );
            }
            sentences
        }
    }
}

fn count_of_digits(count: u8) -> String {
    match count {
        0 => "no reliable digits".into(),
        1 => "1 reliable digit".into(),
        _ => format!("{count} reliable digits"),
    }
}

/// A paragraph on the error of the laminar method itself, and on what an audit cannot measure.
pub(in crate::report) fn method_error(audit: &Audit) -> String {
    let caveat = audit.caveat;
    let Some(method) = &audit.method else {
        let reason = why_method_error_is_unknown(audit);
        return format!(
            "The laminar method's own error could not be found, because {reason}. {caveat}"
        );
    };
    let stations = match method.stations.len() {
        1 => "1 station".into(),
        count => format!("{count} stations"),
    };
    format!(
        "The laminar method was compared with a finite-difference solution of the same flow. Its h \
         is off by {:.1} % on average over {stations}, and by {:+.1} % at x = {:.4} ft. {caveat}",
        100.0 * method.mean,
        100.0 * method.worst.error,
        method.worst.x_ft
    )
}

fn why_method_error_is_unknown(audit: &Audit) -> &'static str {
    let has_laminar_station = audit
        .stations
        .iter()
        .any(|station| station.stage == Stage::Laminar);
    if has_laminar_station {
        "the finite-difference method cannot solve this deck's flow"
    } else {
        "no laminar station is printed between the stagnation point and transition (a smaller \
         PRINT may help)"
    }
}
