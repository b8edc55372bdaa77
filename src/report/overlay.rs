//! A case by every method: a table, and CSV.

use super::csv::csv_text;
use super::prediction::by_face;
use super::table::TextTable;
use crate::name::on_one_line;
use crate::predict::{Overlay, Prediction};

/// Each method's mean h and error, and the spread between them.
pub fn overlay_text(overlay: &Overlay) -> String {
    let sides = || overlay.chosen.sides.iter();
    let headings = sides().flat_map(|side| [side.side.to_string(), side.side.to_string()]);
    let mut table = TextTable::new().left([""]).right(headings).right(["error", ""]);
    let quantities = sides().flat_map(|_| ["mean h", "transition"]);
    table.row(["method"].into_iter().chain(quantities).chain(["(%)", "warnings"]));
    for (name, prediction) in named(overlay) {
        let start = |start: Option<f64>| start.map_or("none".into(), |start| format!("{start:.3}"));
        let sides = prediction
            .sides
            .iter()
            .flat_map(|side| [format!("{:.0}", side.mean_h), start(side.transition_start)]);
        let error = prediction
            .agreement
            .map_or("-".into(), |agreement| format!("{:.1}", 100.0 * agreement.mean_error));
        table.row([name].into_iter().chain(sides).chain([error, prediction.warnings.len().to_string()]));
    }
    let spread = overlay.spread.iter().map(|own| {
        format!(
            "  {} side: {:.0} % on average, and {:.0} % at s/arc = {:.3}\n",
            own.side,
            100.0 * own.mean,
            100.0 * own.largest,
            own.largest_at
        )
    });
    format!(
        "{}\n{}\nh is in W/m²K, and the start of transition is given as s/arc.\n\n{}\nTo read a method's warnings, run it alone with --method NAME.\n\nSpread of h, as (largest − smallest)/mean, without the baselines:\n{}",
        on_one_line(&overlay.chosen.case),
        overlay.chosen.h_definition,
        table.render(),
        spread.collect::<String>()
    )
}

pub(super) fn named(overlay: &Overlay) -> impl Iterator<Item = (String, &Prediction)> {
    let methods = overlay.methods.iter().map(|(method, own)| {
        (format!("{method}{}", if method.is_baseline() { " (baseline)" } else { "" }), own)
    });
    [("the case's own".into(), &overlay.chosen)].into_iter().chain(methods)
}

/// A row for each station: h by the case's own models, then by each method, then the spread.
pub fn overlay_csv(overlay: &Overlay) -> String {
    let methods =
        overlay.methods.iter().map(|(method, _)| format!("h_{}_W_m2K", method.name().replace('-', "_")));
    let header: Vec<String> = ["surface", "s_over_arc", "h_W_m2K"]
        .map(Into::into)
        .into_iter()
        .chain(methods)
        .chain(["spread".into()])
        .collect();
    let rows = by_face(&overlay.chosen).into_iter().map(|(side, i)| {
        let station = &overlay.chosen.sides[side].stations[i];
        let h = named(overlay).map(|(_, own)| {
            own.sides.get(side).and_then(|own| own.stations.get(i)).map_or(f64::NAN, |own| own.h)
        });
        let numbers = [station.s_over_arc].into_iter().chain(h).chain([overlay.spread[side].by_station[i]]);
        [station.surface.to_string()].into_iter().chain(numbers.map(|value| value.to_string())).collect()
    });
    csv_text([header].into_iter().chain(rows))
}
