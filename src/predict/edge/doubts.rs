//! Warnings about speeds that can be used, but look like a fault of the table.

use super::Curve;
use super::valleys::nose_scale;
use crate::predict::conditions::Blade;

/// A sharp edge is in doubt if the speed there is less than this fraction of that a little behind it.
const SLOW_FOR_SHARP: f64 = 0.5;
/// That is this fraction of the side's length. Up to there, a real flow may also have a sharp peak.
const A_LITTLE_BEHIND: f64 = 0.1;
/// A tap stands alone if it is this fraction of the side's highest speed away from both its neighbours.
const SPIKE: f64 = 0.15;
/// Neighbours that are further apart than this fraction of the side may have a real peak between them.
const CLOSE_NEIGHBOURS: f64 = 0.3;
/// A tap at the nose has up to this fraction of the inlet's speed if it misses the stagnation point by
/// a few degrees, or reads a little low.
const SLOW_AT_NOSE: f64 = 0.6;
/// Round a nose the speed gains its slope and loses it gradually. It has jumped if the slope up to the first
/// point is this many times the steepest behind it on either side, which raises h there by over half.
const JUMP: f64 = 2.5;
/// A first point that is further out than this fraction of a nose's length may be past a small nose.
const WITHIN_NOSE: f64 = 0.25;

/// Whether the speed leaps from the stagnation point to the first point, in a table that is dense enough to show a nose.
/// One side alone may be a wedge flow, which truly does.
pub(super) fn jump_at_nose(curves: &[Curve], blade: &Blade) -> Option<String> {
    if curves.len() < 2 {
        return None;
    }
    let pairs = curves.iter().flat_map(|curve| curve.points[1..].windows(2));
    let steepest = pairs
        .map(|pair| (pair[1].1 - pair[0].1) / (pair[1].0 - pair[0].0))
        .fold(0.0, f64::max);
    let mut firsts = curves
        .iter()
        .filter(|curve| !curve.is_sharp())
        .map(|curve| curve.points[1]);
    let (s, u) =
        firsts.find(|&(s, u)| s < WITHIN_NOSE * nose_scale(blade) && u / s > JUMP * steepest)?;
    Some(format!(
        "The speed jumps from zero at the stagnation point to {u:.0} m/s within {s:.1e} m, so h at the nose, and its peak, cannot be trusted. The nose may have too few points, or two at almost one place; or inlet.total_pressure may be too high."
    ))
}

/// `speed` is the table's own at the stagnation point, where it was taken as zero.
pub(super) fn fast_nose(speed: f64, inlet_speed: f64) -> Option<String> {
    (speed > SLOW_AT_NOSE * inlet_speed).then(|| {
        format!("The point that is taken for the stagnation point has {speed:.0} m/s, where the inlet has {inlet_speed:.0}. Check inlet.total_pressure: if it is too high, so are all the speeds, and h.")
    })
}

/// A plate has one side and a steady speed. A table of both sides is seldom of a sharp blade.
pub(super) fn sharp_edge(curves: &[Curve]) -> Option<String> {
    let is_slow = |curve: &Curve| {
        curve.points[0].1 < SLOW_FOR_SHARP * curve.at(A_LITTLE_BEHIND * curve.length()).0
    };
    curves.iter().any(|curve| curve.is_sharp() && (curves.len() > 1 || is_slow(curve))).then(|| {
        "The speeds show no stagnation point, so the nose is taken for a sharp edge, where h has no limit. Check \
         inlet.total_pressure, and give edge.stagnation: the place of a round nose's, or \"sharp\"."
            .into()
    })
}

pub(super) fn lone_spike(curve: &Curve, blade: &Blade) -> Option<String> {
    let peak = curve
        .points
        .iter()
        .fold(0.0, |most, point| f64::max(most, point.1));
    let stands_alone = |three: &&[(f64, f64)]| {
        let [before, own, after] = [three[0], three[1], three[2]];
        let height = (own.1 - before.1.max(after.1)).max(before.1.min(after.1) - own.1);
        let is_close = after.0 - before.0 < CLOSE_NEIGHBOURS * curve.length();
        height > SPIKE * peak && is_close && own.0 > A_LITTLE_BEHIND * curve.length()
    };
    let three = curve.points.windows(3).find(stands_alone)?;
    let (face, fraction) = blade.place(curve.origin + curve.side.sign() * three[1].0, curve.side);
    Some(format!(
        "The point at s/arc = {fraction:.4} on the {face} side has {:.0} m/s, between {:.0} and {:.0}. It is used, but check it for a faulty tap or a slip in typing.",
        three[1].1, three[0].1, three[2].1
    ))
}
