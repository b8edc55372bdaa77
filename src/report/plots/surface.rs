//! Charts of a prediction along the blade's surface, and above all the chart of heat transfer.
//!
//! Both sides share one x axis, the *signed position*. It is s/arc on the suction side and minus
//! s/arc on the pressure side, so the leading edge is in the middle.
//!
//! s/arc is the distance along a side, as a fraction of that side's length.

use super::chart::{BLUE, Chart, DataPoint, GAP, Mark};
use super::figure::Figure;
use super::label::Label;
use super::svg::INK;
use crate::predict::{Prediction, Scheme, Side, Station};

/// The label of an axis of h in SI units, for [`Label::with_symbols`].
pub(super) const H_LABEL: &str = "$h$ (W/(m²·K))";
/// h grows without bound towards a sharp leading edge. This many stations at the start of each
/// side are therefore ignored when an axis is scaled.
const LEADING_EDGE_STATIONS: usize = 12;
/// An axis of h is extended to at most this many times the largest of the [`typical_h`].
pub(super) const H_AXIS_HEADROOM: f64 = 1.5;

/// The label of an axis of the signed position.
pub(super) fn position_label() -> Label {
    Label::with_symbols("← pressure side\u{2003} $s$/arc \u{2003}suction side →")
}

/// The signed position of a point at this s/arc on a surface.
pub(super) fn signed_position(surface: Side, s_over_arc: f64) -> f64 {
    surface.sign() * s_over_arc
}

/// The signed position of a station.
pub(super) fn station_position(station: &Station) -> f64 {
    signed_position(station.surface, station.s_over_arc)
}

/// The points of one quantity along both sides, with a gap after each side.
pub(super) fn along_surface(
    prediction: &Prediction,
    value: impl Fn(&Station) -> f64,
) -> Vec<DataPoint> {
    let mut points = Vec::new();
    for side in &prediction.sides {
        for station in &side.stations {
            points.push((station_position(station), value(station)));
        }
        points.push(GAP);
    }
    points
}

/// The signed position at which transition begins, on each side that has one.
pub(super) fn transition_onsets(prediction: &Prediction) -> Vec<f64> {
    let mut positions = Vec::new();
    for side in &prediction.sides {
        if let Some(onset) = side.transition_start {
            positions.push(signed_position(side.side, onset));
        }
    }
    positions
}

/// The signed position at which transition ends, on each side where that is after its onset and
/// before the trailing edge.
pub(super) fn transition_ends(prediction: &Prediction) -> Vec<f64> {
    let mut positions = Vec::new();
    for side in &prediction.sides {
        if let Some(end) = side.transition_end
            && side.transition_start.is_none_or(|onset| end > onset)
            && end < 1.0
        {
            positions.push(signed_position(side.side, end));
        }
    }
    positions
}

/// The values of h that an axis must include: all but those next to the leading edge.
pub(super) fn typical_h(prediction: &Prediction) -> impl Iterator<Item = f64> {
    prediction
        .sides
        .iter()
        .flat_map(|side| side.stations.iter().skip(LEADING_EDGE_STATIONS))
        .map(|station| station.h)
}

/// Adds the panels of heat transfer to a figure: h by default, and the Nusselt and Stanton numbers
/// on request. `chart` draws each of the three.
pub(super) fn add_heat_transfer_panels(
    figure: &mut Figure,
    prediction: &Prediction,
    chart: impl Fn(&HeatTransfer) -> Chart,
) {
    figure.add("h", chart(&HeatTransfer::coefficient()));
    figure.add_optional("nusselt", chart(&HeatTransfer::nusselt(prediction)));
    figure.add_optional("stanton", chart(&HeatTransfer::stanton(prediction)));
}

/// A measure of heat transfer that is a constant multiple of h.
pub(super) struct HeatTransfer {
    /// The measure's definition, which is the title of its chart.
    title: String,
    axis_label: &'static str,
    /// The factor that turns h into this measure.
    factor: f64,
}

impl HeatTransfer {
    fn coefficient() -> Self {
        Self {
            title: "$h$ = $q$/($T$_{aw} − $T$_{w})".into(),
            axis_label: H_LABEL,
            factor: 1.0,
        }
    }

    fn nusselt(prediction: &Prediction) -> Self {
        let reference = prediction.reference;
        Self {
            title: format!(
                "Nu = $hL$/$k$_{{inlet}}, with the {} $L$ = {:.4} m",
                reference.length_is, reference.length
            ),
            axis_label: "Nu",
            factor: reference.length / reference.conductivity,
        }
    }

    fn stanton(prediction: &Prediction) -> Self {
        let reference = prediction.reference;
        Self {
            title: "St = $h$/($ρUc$_{p})_{inlet}".into(),
            axis_label: "St",
            factor: (reference.mass_flux * reference.specific_heat).recip(),
        }
    }

    /// Starts a chart of this measure, with the uncertainty band of `main` if it has one. The y
    /// axis will have room for `main`, for its measurements, and for the `others`.
    pub fn chart(&self, main: &Prediction, others: &[&Prediction]) -> Chart {
        let measured = main.sides.iter().flat_map(|side| &side.measured);
        let highest_h = typical_h(main)
            .chain(others.iter().flat_map(|other| typical_h(other)))
            .chain(measured.map(|point| point.measured))
            .fold(0.0, f64::max);

        let title = Label::with_symbols(&self.title);
        let mut chart = Chart::new(
            title,
            position_label(),
            Label::with_symbols(self.axis_label),
        );
        chart.from_zero = true;
        chart.y_limit = Some(H_AXIS_HEADROOM * self.factor * highest_h);

        // The band is built round the finite-difference solution. Another method's line need not
        // run along its middle, so the legend then says where the band comes from.
        let is_finite_difference = main
            .sides
            .iter()
            .all(|side| side.models.scheme == Scheme::FiniteDifference);
        let name = if is_finite_difference {
            "uncertainty band"
        } else {
            "uncertainty band, finite difference"
        };
        chart.add(name, Mark::Area, BLUE, self.band_outline(main));
        chart
    }

    /// The outline of each unbroken stretch of the band: forwards along its lower edge, and back
    /// along its upper edge.
    fn band_outline(&self, prediction: &Prediction) -> Vec<DataPoint> {
        let has_band = |station: &Station| station.h_low.is_some_and(f64::is_finite);
        let point = |station: &Station, h: Option<f64>| {
            h.map(|h| (station_position(station), self.factor * h))
        };

        let mut outline = Vec::new();
        for side in &prediction.sides {
            for stretch in side.stations.split(|station| !has_band(station)) {
                outline.extend(stretch.iter().filter_map(|s| point(s, s.h_low)));
                outline.extend(stretch.iter().rev().filter_map(|s| point(s, s.h_high)));
                outline.push(GAP);
            }
        }
        outline
    }

    /// The points of a prediction's curve, in this measure.
    pub fn curve(&self, prediction: &Prediction) -> Vec<DataPoint> {
        along_surface(prediction, |station| self.factor * station.h)
    }

    /// Adds the case's measured points to a chart of this measure.
    pub fn add_measurements(&self, chart: &mut Chart, prediction: &Prediction) {
        let measured = prediction.sides.iter().flat_map(|side| &side.measured);
        let points = measured.map(|point| {
            let position = signed_position(point.surface, point.s_over_arc);
            (position, self.factor * point.measured)
        });
        chart.add("measured", Mark::Dots, INK, points);
    }
}
