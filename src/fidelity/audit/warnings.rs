//! What an audit found, in plain words.

use super::budget::{Entry, Kind};
use super::{Audit, PointEffect};
use crate::legacy::{Stage, Suspicion};
use crate::numeric::median;
use crate::numeric::percent;

/// A point is named if transition moves by this much without it.
const DECISIVE: f64 = 0.2;
/// h at x = 0 is warned of if it is off by more than this, which is about the laminar method's own error there.
const ODD_NOSE: f64 = 0.02;

pub(super) fn of(audit: &Audit, suspicions: &[Suspicion], entries: &[Entry]) -> Vec<String> {
    let mut warnings: Vec<String> = suspicions.iter().map(Suspicion::in_a_sentence).collect();
    warnings.extend(decisive_point(audit));
    warnings.extend(audit.nose_error.filter(|error| error.abs() > ODD_NOSE).map(|error| {
        format!(
            "At x = 0, h is {:+.0} % off what the deck's own velocity gives, because the program takes it from a cylinder of diameter DIA.",
            100.0 * error
        )
    }));
    warnings.extend(moved_by_precision(audit));
    warnings.extend(noisy_columns(audit));
    warnings.extend(audit.overshoot.filter(|overshoot| overshoot.relative > 0.005).map(|overshoot| {
        format!(
            "At x = {:.4} ft the program's curve through the deck's points overshoots them by {:.1} ft/s ({}), which makes a pressure gradient that is not in the deck.",
            overshoot.x_ft,
            overshoot.velocity_ft_s,
            percent(overshoot.relative)
        )
    }));
    for entry in entries {
        if entry.flipped > 0 && entry.kind != Kind::Quirk {
            let (source, count) = (entry.source, entry.flipped);
            warnings.push(format!("With the source \"{source}\", {count} station(s) change between laminar and turbulent. That counts as a moved transition, not as an error in h."));
        }
    }
    let unfinished: Vec<&str> = entries
        .iter()
        .filter(|entry| entry.unfinished)
        .map(|entry| entry.source)
        .collect();
    warnings.extend((!unfinished.is_empty()).then(|| {
        format!(
            "A run could not finish for these sources, so they are not fully measured: {}.",
            unfinished.join(", ")
        )
    }));
    warnings
}

fn decisive_point(audit: &Audit) -> Option<String> {
    let decisive = || audit.points.iter().filter(|point| point.shift > DECISIVE);
    // Leaving out a dip's neighbour may do as much, but the dip is what slows the flow.
    let rank = |point: &PointEffect| (point.shape == Some("dip"), point.shift);
    let point = decisive().max_by(|a, b| {
        rank(a)
            .partial_cmp(&rank(b))
            .unwrap_or(std::cmp::Ordering::Equal)
    })?;
    let what = point.shape.map_or("one point".into(), |shape| {
        format!("one {shape} in the velocity")
    });
    let subject = match audit.transition_ft.filter(|&x| x <= audit.length_ft) {
        Some(x) => format!("Transition at {x:.4} ft"),
        None => "The blade's staying laminar".into(),
    };
    let without = |point: &PointEffect| {
        let result = point
            .transition_ft
            .map_or("the blade stays laminar".into(), |x| {
                format!("transition falls at {x:.4} ft")
            });
        format!(" Without point {}, {result}.", point.point)
    };
    let others = decisive()
        .filter(|other| other.point != point.point)
        .take(2);
    let results: String = std::iter::once(point).chain(others).map(without).collect();
    Some(format!(
        "{subject} hangs on {what}: point {} ({} in, {} ft/s).{results}",
        point.point, point.x_in, point.u_ft_s
    ))
}

fn moved_by_precision(audit: &Audit) -> Option<String> {
    let on_blade = audit.transition_ft.filter(|&x| x <= audit.length_ft)?;
    let [single, double] = [on_blade, audit.transition_f64_ft?].map(|x| format!("{x:.5}"));
    (single != double).then(|| {
        format!("In double precision (f64), transition moves from {single} to {double} ft.")
    })
}

fn noisy_columns(audit: &Audit) -> Option<String> {
    let laminar = || {
        audit
            .stations
            .iter()
            .filter(|station| station.stage == Stage::Laminar)
    };
    let digits =
        |name: &str| median(laminar().filter_map(|station| station.digits.get(name).copied()));
    let (alam, hl) = (digits("ALAM")?, digits("HL")?);
    (alam + 1.0 < hl).then(|| format!("ALAM, the pressure-gradient parameter that decides transition, has only {alam:.1} good digits at a typical laminar station, where h has {hl:.1}."))
}
