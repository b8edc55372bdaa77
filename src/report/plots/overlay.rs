//! A case by every method, as a plot.

use super::chart::{COLOURS, Chart, Mark};
use super::figure::Figure;
use super::heat::{BREAK, Heat, axis, signed};
use super::svg::{GREY, INK};
use crate::predict::{Overlay, Prediction};
use crate::report::overlay::CHOSEN_LABEL;

/// Every method on one chart, with the case's own in black, and the spread on another.
pub fn overlay_svg(overlay: &Overlay) -> String {
    overlay_figure(overlay).svg()
}

pub(crate) fn overlay_figure(overlay: &Overlay) -> Figure {
    let [h, nusselt, stanton] = Heat::all(&overlay.chosen).map(|heat| every_method(&heat, overlay));
    let mut spread = Chart {
        from_zero: true,
        ..Chart::new("Spread between the methods", axis(), "range over mean (%)")
    };
    let sides = overlay
        .chosen
        .sides
        .iter()
        .zip(&overlay.spread)
        .flat_map(|(side, own)| {
            let stations = side.stations.iter().zip(&own.by_station);
            stations
                .map(|(at, spread)| (signed(at.surface, at.s_over_arc), 100.0 * spread))
                .chain([BREAK])
        });
    spread.add("", Mark::Line, COLOURS[0], sides);
    Figure::new(format!("Every method: {}", overlay.chosen.case))
        .with("h", h)
        .offering("nusselt", nusselt)
        .offering("stanton", stanton)
        .with("spread", spread)
}

fn every_method(heat: &Heat, overlay: &Overlay) -> Chart {
    let mut all: Vec<&Prediction> = vec![&overlay.chosen];
    all.extend(overlay.methods.iter().map(|(_, prediction)| prediction));
    let mut chart = heat.chart(&overlay.chosen, &all);
    let (baselines, rivals): (Vec<_>, Vec<_>) = overlay
        .methods
        .iter()
        .partition(|(method, _)| method.is_baseline());
    for (method, own) in baselines {
        heat.add_line(
            &mut chart,
            &format!("{method} baseline"),
            Mark::Dashed,
            GREY,
            own,
        );
    }
    // One colour fewer than there are dashes, so that no two lines have both alike.
    for ((method, own), &colour) in rivals
        .into_iter()
        .zip(COLOURS[..COLOURS.len() - 1].iter().cycle())
    {
        heat.add_line(&mut chart, method.name(), Mark::Thin, colour, own);
    }
    heat.add_line(&mut chart, CHOSEN_LABEL, Mark::Heavy, INK, &overlay.chosen);
    heat.add_measurements(&mut chart, &overlay.chosen);
    chart
}
