//! Warnings about a cascade's flow: where it cannot be trusted, and where the input looks wrong.

use super::profile::CHOOSE_THE_EDGE;
use super::{Cascade, CascadeFlow, CascadeMethod, Profile, SurfacePoint, conformal};
use crate::numeric::Point;
use crate::predict::Side;

/// Past this Mach number the compressibility correction is out of its range.
const TRANSONIC: f64 = 0.7;
/// Blades that are further apart than this many chords form no passage.
const OPEN_PITCH: f64 = 1.5;
/// Below this Mach number, no correction for compressibility matters much.
const COMPRESSIBLE: f64 = 0.3;
/// No real blade works with its stagnation point behind this fraction of the arc.
const FAR_BACK: f64 = 0.3;
/// The lift is in doubt if another view of the trailing edge changes it by more than this fraction.
const DOUBTFUL_LIFT: f64 = 0.03;
/// Near zero lift, that fraction is taken of this lift coefficient.
const SMALL_LIFT: f64 = 0.2;
/// Those other views need no more panels than this, which give the lift to about 0.1 %.
const TRIAL_PANELS: usize = 120;
/// Closing a base that is wider than this fraction of the chord changes the lift by several per cent.
const WIDE_BASE: f64 = 0.025;
/// A pitch that was typed may be rounded by this fraction.
const SAME_PITCH: f64 = 0.01;

impl Cascade {
    pub(super) fn doubts(&self, profile: &Profile, flow: &CascadeFlow) -> Vec<String> {
        let too_fast = Side::ALL
            .iter()
            .filter_map(|&side| out_of_range(&flow.points, side));
        let not_thin = (self.method == CascadeMethod::Conformal)
            .then(|| conformal::out_of_range(&profile.outline.nodes(self.panels), self.pitch));
        profile
            .diagnostics
            .warnings()
            .into_iter()
            .chain(not_thin.flatten())
            .chain(self.other_pitch(profile))
            .chain(too_fast)
            .chain(self.too_open(flow.chord, &flow.points))
            .chain(doubts_about_input(profile, &flow.stagnation))
            .chain(self.doubt_about_lift(profile, flow.chord, flow.circulation))
            .collect()
    }

    fn other_pitch(&self, profile: &Profile) -> Option<String> {
        let own = profile
            .pitch
            .filter(|own| (own - self.pitch).abs() > SAME_PITCH * own)?;
        Some(format!(
            "The pitch is given as {:.6} in the profile's unit, but its file has {own}. Leave the pitch out to take the file's.",
            self.pitch
        ))
    }

    /// The correction for compressibility is that of a stream tube, which only close blades make.
    fn too_open(&self, chord: f64, points: &[SurfacePoint]) -> Option<String> {
        (self.pitch > OPEN_PITCH * chord && points.iter().any(|point| point.mach > COMPRESSIBLE)).then(|| {
            format!("The pitch is over {OPEN_PITCH} chords, and the correction for compressibility is for a narrow passage. It overstates the peak Mach number and suction here; Kármán and Tsien's rule on the incompressible Cp suits a lone aerofoil better.")
        })
    }

    /// Potential flow leaves the very tip of the trailing edge, so small details there can set its lift.
    fn doubt_about_lift(&self, profile: &Profile, chord: f64, own: f64) -> Option<String> {
        if profile.base > WIDE_BASE * chord {
            return Some(format!(
                "The trailing edge is a base {:.1} % of the chord wide. It is closed up to find the flow, which leaves the lift uncertain by several per cent.",
                100.0 * profile.base / chord
            ));
        }
        let changes = profile.alternatives.iter().filter_map(|(outline, how)| {
            let nodes = outline.nodes(self.panels.min(TRIAL_PANELS));
            let other = self.velocity(outline, &nodes, chord)?.1;
            Some((
                (other - own).abs() / own.abs().max(SMALL_LIFT * chord / 2.0),
                other,
                how,
            ))
        });
        let (_, other, how) = changes
            .filter(|change| change.0 > DOUBTFUL_LIFT)
            .max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(format!(
            "The lift depends on how the trailing edge is drawn. As a {} edge it gives a circulation of {own:.4}, and {other:.4} if it is {how}. Check the last points, or settle it with {CHOOSE_THE_EDGE}.",
            profile.outline.trailing_edge
        ))
    }
}

fn doubts_about_input(
    profile: &Profile,
    stagnation: &SurfacePoint,
) -> impl Iterator<Item = String> {
    let dent = profile.dent.map(|Point { x, y }| {
        format!("The outline has a dent at x = {x:.5}, y = {y:.5}. Check that point and its neighbours for a slip in typing.")
    });
    let far_back = (stagnation.s_over_arc > FAR_BACK).then(|| {
        format!("The flow divides far behind the leading edge, at s/arc = {:.2}. Check the inlet angle, and that the pitch is in the profile's unit.", stagnation.s_over_arc)
    });
    dent.into_iter().chain(far_back)
}

fn out_of_range(points: &[SurfacePoint], side: Side) -> Option<String> {
    let fast = || {
        points
            .iter()
            .filter(|point| point.surface == side && point.mach > TRANSONIC)
    };
    let (first, last) = (fast().next()?.s_over_arc, fast().next_back()?.s_over_arc);
    let choked = if fast().any(|point| point.mach >= 1.0) {
        " It reaches 1 and is held there; the real flow is supersonic, with shocks."
    } else {
        ""
    };
    Some(format!(
        "{side} side, s/arc {first:.3} to {last:.3}: the Mach number passes {TRANSONIC}, which is out of range for a corrected incompressible flow. Do not trust the velocity there.{choked}"
    ))
}
