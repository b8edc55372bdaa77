//! Decides which of an audit's findings deserve a warning. The wording is in `diagnostic/audit.rs`.

use super::budget::{Kind, Sensitivity};
use super::digits::{StationDigits, typical_digits};
use super::input::{DIP, Overshoot, PointEffect};
use crate::diagnostic::Diagnostics;
use crate::diagnostic::audit::{AuditMessage, PointRemoval};
use crate::legacy::Stage;

/// Warn if leaving out one point of the deck moves transition by more than this fraction.
const DECISIVE_SHIFT: f64 = 0.2;
/// The warning about a decisive point also mentions up to this many other decisive points.
const MAX_OTHER_POINTS: usize = 2;
/// Warn if h at x = 0 is off by more than this fraction, which is about the error of the laminar
/// method itself there.
const MAX_STAGNATION_ERROR: f64 = 0.02;
/// Warn if the interpolating cubic overshoots the deck's points by more than this fraction of their
/// velocity.
const MAX_OVERSHOOT: f64 = 0.005;
/// Warn if the pressure-gradient parameter Λ (`ALAM`) is less reliable than the laminar h (`HL`) by
/// more than this many digits.
const MAX_DIGITS_FEWER_THAN_H: f64 = 1.0;

/// The findings of an audit that can lead to a warning. Distances are in feet.
pub(super) struct Findings<'a> {
    /// The old program's transition point, if it is on the blade.
    pub transition_on_blade: Option<f64>,
    /// The transition point in double precision, on the blade or not.
    pub transition_in_double: Option<f64>,
    /// The relative error of h at x = 0.
    pub stagnation_error: Option<f64>,
    pub overshoot: Option<Overshoot>,
    pub points: &'a [PointEffect],
    pub stations: &'a [StationDigits],
    pub sensitivities: &'a [Sensitivity],
}

impl Findings<'_> {
    /// The warnings, in the order in which a report lists them.
    pub fn diagnostics(&self) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        self.check_decisive_points(&mut diagnostics);
        self.check_stagnation_point(&mut diagnostics);
        self.check_transition_in_double_precision(&mut diagnostics);
        self.check_digits_of_lambda(&mut diagnostics);
        self.check_overshoot(&mut diagnostics);
        self.check_regime_changes(&mut diagnostics);
        self.check_unfinished_runs(&mut diagnostics);
        diagnostics
    }

    /// Warns if transition depends on a single point of the deck.
    fn check_decisive_points(&self, diagnostics: &mut Diagnostics) {
        let decisive: Vec<&PointEffect> = self
            .points
            .iter()
            .filter(|point| point.shift > DECISIVE_SHIFT)
            .collect();

        // A dip is blamed before any other point. Leaving out its neighbour may move transition as
        // far, but the dip is what slows the flow.
        let is_dip = |point: &PointEffect| point.shape == Some(DIP);
        let Some(blamed) = decisive
            .iter()
            .max_by(|a, b| is_dip(a).cmp(&is_dip(b)).then(a.shift.total_cmp(&b.shift)))
        else {
            return;
        };

        let others = decisive
            .iter()
            .filter(|other| other.point != blamed.point)
            .take(MAX_OTHER_POINTS);
        let removals = std::iter::once(blamed)
            .chain(others)
            .map(|effect| PointRemoval {
                point: effect.point,
                transition_ft: effect.transition_ft,
            })
            .collect();
        diagnostics.warn(AuditMessage::DependsOnOnePoint {
            transition_ft: self.transition_on_blade,
            point: blamed.point,
            x_in: blamed.x_in,
            u_ft_s: blamed.u_ft_s,
            shape: blamed.shape,
            removals,
        });
    }

    fn check_stagnation_point(&self, diagnostics: &mut Diagnostics) {
        if let Some(error) = self.stagnation_error
            && error.abs() > MAX_STAGNATION_ERROR
        {
            diagnostics.warn(AuditMessage::DiameterDoesNotFit { error });
        }
    }

    /// Warns if double precision moves transition by enough to show in the warning's five decimals.
    fn check_transition_in_double_precision(&self, diagnostics: &mut Diagnostics) {
        if let Some(single_ft) = self.transition_on_blade
            && let Some(double_ft) = self.transition_in_double
            && format!("{single_ft:.5}") != format!("{double_ft:.5}")
        {
            diagnostics.warn(AuditMessage::PrecisionMovesTransition {
                single_ft,
                double_ft,
            });
        }
    }

    fn check_digits_of_lambda(&self, diagnostics: &mut Diagnostics) {
        if let Some(alam_digits) = typical_digits(self.stations, Stage::Laminar, "ALAM")
            && let Some(h_digits) = typical_digits(self.stations, Stage::Laminar, "HL")
            && alam_digits + MAX_DIGITS_FEWER_THAN_H < h_digits
        {
            diagnostics.warn(AuditMessage::NoisyShapeFactor {
                alam_digits,
                h_digits,
            });
        }
    }

    fn check_overshoot(&self, diagnostics: &mut Diagnostics) {
        if let Some(overshoot) = self.overshoot
            && overshoot.relative > MAX_OVERSHOOT
        {
            diagnostics.warn(AuditMessage::CubicOvershoots {
                x_ft: overshoot.x_ft,
                velocity_ft_s: overshoot.velocity_ft_s,
                relative: overshoot.relative,
            });
        }
    }

    /// Warns of each source, other than a bug, that turns a laminar station turbulent or the
    /// reverse.
    fn check_regime_changes(&self, diagnostics: &mut Diagnostics) {
        for sensitivity in self.sensitivities {
            if sensitivity.regime_changes > 0 && sensitivity.kind != Kind::Quirk {
                diagnostics.warn(AuditMessage::StationsChangeRegime {
                    source: sensitivity.source,
                    count: sensitivity.regime_changes,
                });
            }
        }
    }

    fn check_unfinished_runs(&self, diagnostics: &mut Diagnostics) {
        let sources: Vec<&str> = self
            .sensitivities
            .iter()
            .filter(|sensitivity| sensitivity.is_incomplete)
            .map(|sensitivity| sensitivity.source)
            .collect();
        if !sources.is_empty() {
            diagnostics.warn(AuditMessage::RunsDidNotFinish { sources });
        }
    }
}
