//! What an audit comes to, in sentences.

use super::sources::reason;
use crate::fidelity::audit::{Audit, Kind};
use crate::legacy::Stage;
use crate::numeric::{median, percent};

/// A value that may be off by this fraction is not worth quoting.
const WORTHLESS: f64 = 0.5;

/// One sentence: how far h and the transition point can be trusted, and the main reason for each.
pub(in crate::report) fn headline(audit: &Audit) -> String {
    let run = if audit.is_another_run {
        "this run, which is not the one stored in the folder"
    } else {
        "this run"
    };
    if audit.holds_nan {
        return format!(
            "In {run}, neither h nor the transition point can be trusted, because the output holds NaN or Infinity."
        );
    }
    format!("In {run}, {}; {}.", on_h(audit), on_transition(audit))
}

fn on_h(audit: &Audit) -> String {
    let Some(largest) = audit.budget.h.first().filter(|_| audit.method.is_some()) else {
        return format!("h cannot be judged, because {}", why_no_method(audit));
    };
    let (error, reason) = (largest.worst, reason(largest.source));
    if error >= WORTHLESS {
        return format!(
            "h cannot be trusted, as it may be off by {} because of {reason}",
            percent(error)
        );
    }
    // h jumps at transition, so a station that changes regime is off by far more.
    let places = match (
        audit.nose_error.is_some_and(|nose| nose.abs() > error),
        transition(audit),
    ) {
        (true, Some(_)) => " away from x = 0 and from transition",
        (true, None) => " away from x = 0",
        (false, Some(_)) => " away from transition",
        (false, None) => "",
    };
    format!(
        "h{places} may be off by {} or more, mainly because of {reason}",
        percent(error)
    )
}

fn why_no_method(audit: &Audit) -> &'static str {
    if audit
        .stations
        .iter()
        .any(|station| station.stage == Stage::Laminar)
    {
        "the finite-difference method cannot solve this deck's flow"
    } else {
        "no laminar station is printed between the nose and transition (a smaller PRINT may help)"
    }
}

/// The transition point, if it is on the blade.
fn transition(audit: &Audit) -> Option<f64> {
    audit.transition_ft.filter(|&x| x <= audit.length_ft)
}

fn on_transition(audit: &Audit) -> String {
    let place = transition(audit);
    let largest = audit
        .budget
        .transition
        .first()
        .filter(|effect| effect.worst > 0.0);
    let Some(effect) = largest else {
        return place.map_or(
            "the blade stays laminar, whatever was changed".into(),
            |x| format!("transition stays at x = {x:.4} ft, whatever was changed"),
        );
    };
    let reason = reason(effect.source);
    let moved = effect
        .x_ft
        .map_or("off the blade".into(), |x| format!("at {x:.4} ft"));
    match place {
        None => {
            format!("the blade stays laminar, but transition may be {moved}, because of {reason}")
        }
        Some(x) if effect.worst < WORTHLESS => format!(
            "the transition point, x = {x:.4} ft, may be off by {} or more, mainly because of {reason}",
            percent(effect.worst)
        ),
        Some(x) => format!(
            "the transition point, x = {x:.4} ft, cannot be trusted, and may be {moved}, because of {reason}"
        ),
    }
}

/// The good digits of h at a typical station and at the worst one, and why those differ.
pub(in crate::report) fn digits(audit: &Audit) -> Option<String> {
    let trust = audit.verdict.iter().find(|trust| trust.quantity == "h")?;
    let worst = audit
        .budget
        .h
        .iter()
        .find(|effect| effect.kind == Kind::Arithmetic)?;
    let typical = |stage: Stage, name: &str| {
        let stations = audit
            .stations
            .iter()
            .filter(|station| station.stage == stage);
        median(stations.filter_map(|station| station.digits.get(name).copied()))
    };
    let (laminar, turbulent) = (
        typical(Stage::Laminar, "HL"),
        typical(Stage::Turbulent, "HX"),
    );
    let figures: Vec<String> = [(laminar, "laminar"), (turbulent, "turbulent")]
        .into_iter()
        .filter_map(|(digits, name)| {
            Some(format!("{:.1} good at a typical {name} station", digits?))
        })
        .collect();

    let mut text = String::from("h is printed with seven digits. ");
    if !figures.is_empty() {
        text += &format!("Rounding alone leaves {}. ", figures.join(", and "));
    }
    let transition_moves = audit.transition_ft != audit.transition_f64_ft;
    if transition_moves
        && laminar
            .zip(turbulent)
            .is_some_and(|(laminar, turbulent)| turbulent + 1.0 < laminar)
    {
        text += "The turbulent ones have fewer because rounding moves the transition point, where their layer starts. ";
    }
    Some(format!(
        "{text}The worst station, x = {:.4} ft, keeps {}, since h changes there by {} because of {}. Counting the deck's points and the program's faults too, the worst station keeps {}.",
        worst.x_ft?,
        trust.digits_arithmetic,
        percent(worst.worst),
        reason(worst.source),
        trust.digits
    ))
}

/// The method's own error, and what an audit leaves out.
pub(in crate::report) fn method(audit: &Audit) -> String {
    let method = audit.method.as_ref().map_or_else(
        || format!("The laminar method's own error could not be found, because {}.", why_no_method(audit)),
        |method| {
            format!(
                "The laminar method was compared with a finite-difference solution of the same flow. Its h is off by {:.1} % on average over {} stations, and by {:+.1} % at x = {:.4} ft.",
                100.0 * method.mean,
                method.stations.len(),
                100.0 * method.worst.error,
                method.worst.x_ft
            )
        },
    );
    format!("{method} {}", audit.caveat)
}
