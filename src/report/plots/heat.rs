//! Heat transfer along both sides of a blade: as h, or as a Nusselt or Stanton number.

use super::chart::{COLOURS, Chart, Mark};
use super::svg::{Colour, INK, Label};
use crate::predict::{Prediction, Scheme, Side, Station};

pub(super) const H: &str = "$h$ (W/(m²·K))";
/// At a sharp edge h soars, so this many stations there do not set the axis.
const AT_NOSE: usize = 12;
pub(super) const BREAK: (f64, f64) = (f64::NAN, f64::NAN);

pub(super) fn axis() -> Label {
    Label::with_symbols("← pressure side\u{2003} $s$/arc \u{2003}suction side →")
}

pub(super) fn signed(surface: Side, fraction: f64) -> f64 {
    surface.sign() * fraction
}

/// One value along both sides, with a break between them.
pub(super) fn along(prediction: &Prediction, value: impl Fn(&Station) -> f64) -> Vec<(f64, f64)> {
    let point = |station: &Station| (signed(station.surface, station.s_over_arc), value(station));
    prediction
        .sides
        .iter()
        .flat_map(|side| side.stations.iter().map(point).chain([BREAK]))
        .collect()
}

/// The values of h that a scale must hold.
pub(super) fn typical_h(prediction: &Prediction) -> impl Iterator<Item = f64> {
    prediction
        .sides
        .iter()
        .flat_map(|side| side.stations.iter().skip(AT_NOSE).map(|station| station.h))
}

/// One way to show h.
pub(super) struct Heat {
    title: String,
    label: &'static str,
    /// What h is multiplied by.
    factor: f64,
}

impl Heat {
    /// h itself, the Nusselt number and the Stanton number.
    pub fn all(prediction: &Prediction) -> [Self; 3] {
        let own = prediction.reference;
        [
            Self {
                title: "$h$ = $q$/($T$_{aw} − $T$_{w})".into(),
                label: H,
                factor: 1.0,
            },
            Self {
                title: format!(
                    "Nu = $hL$/$k$_{{inlet}}, with the {} $L$ = {:.4} m",
                    own.length_is, own.length
                ),
                label: "Nu",
                factor: own.length / own.conductivity,
            },
            Self {
                title: "St = $h$/($ρUc$_{p})_{inlet}".into(),
                label: "St",
                factor: (own.mass_flux * own.specific_heat).recip(),
            },
        ]
    }

    /// A chart that has room for `all` the predictions, with the band of the case's `own`.
    pub fn chart(&self, own: &Prediction, all: &[&Prediction]) -> Chart {
        let measured = own
            .sides
            .iter()
            .flat_map(|side| &side.measured)
            .map(|point| point.measured);
        let highest = all
            .iter()
            .flat_map(|own| typical_h(own))
            .chain(measured)
            .fold(0.0, f64::max);
        let chart = Chart::new(
            Label::with_symbols(&self.title),
            axis(),
            Label::with_symbols(self.label),
        );
        let mut chart = Chart {
            from_zero: true,
            y_limit: Some(1.5 * self.factor * highest),
            ..chart
        };
        let has_band = |at: &Station| at.h_low.is_some_and(f64::is_finite);
        let stretches = own
            .sides
            .iter()
            .flat_map(|side| side.stations.split(|at| !has_band(at)));
        let outline = stretches.flat_map(|stretch| {
            let edge = |value: fn(&Station) -> Option<f64>| {
                stretch.iter().filter_map(move |at| {
                    Some((signed(at.surface, at.s_over_arc), self.factor * value(at)?))
                })
            };
            edge(|at| at.h_low)
                .chain(edge(|at| at.h_high).rev())
                .chain([BREAK])
        });
        let is_centred = own
            .sides
            .iter()
            .all(|side| side.models.scheme == Scheme::FiniteDifference);
        let name = if is_centred {
            "uncertainty band"
        } else {
            "uncertainty band, by finite differences"
        };
        chart.add(name, Mark::Area, COLOURS[0], outline);
        chart
    }

    pub fn add_line(
        &self,
        chart: &mut Chart,
        name: &str,
        mark: Mark,
        colour: Colour,
        prediction: &Prediction,
    ) {
        chart.add(
            name,
            mark,
            colour,
            along(prediction, |station| self.factor * station.h),
        );
    }

    pub fn add_measurements(&self, chart: &mut Chart, prediction: &Prediction) {
        let points = prediction.sides.iter().flat_map(|side| &side.measured);
        chart.add(
            "measured",
            Mark::Dots,
            INK,
            points.map(|point| {
                (
                    signed(point.surface, point.s_over_arc),
                    self.factor * point.measured,
                )
            }),
        );
    }
}
