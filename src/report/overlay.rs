//! A case by every method: a table, and CSV.

use super::csv::csv_text;
use super::prediction::{band_text, by_face};
use super::table::TextTable;
use crate::name::on_one_line;
use crate::predict::{Method, Overlay, Prediction, Station};

/// Each method's mean h and error, and the spread between them.
pub fn overlay_text(overlay: &Overlay) -> String {
    let sides = || overlay.chosen.sides.iter();
    let headings = sides().flat_map(|side| [side.side.to_string(), side.side.to_string()]);
    let mut table = TextTable::new()
        .left([""])
        .right(headings)
        .right(["error", ""]);
    let quantities = sides().flat_map(|_| ["mean h", "transition"]);
    table.row(
        ["method"]
            .into_iter()
            .chain(quantities)
            .chain(["(%)", "warnings"]),
    );
    for (name, prediction) in named(overlay) {
        let start = |start: Option<f64>| start.map_or("none".into(), |start| format!("{start:.3}"));
        let sides = prediction
            .sides
            .iter()
            .flat_map(|side| [format!("{:.0}", side.mean_h), start(side.transition_start)]);
        let error = prediction.agreement.map_or("-".into(), |agreement| {
            format!("{:.1}", 100.0 * agreement.mean_error)
        });
        table.row(
            [name]
                .into_iter()
                .chain(sides)
                .chain([error, prediction.warnings.len().to_string()]),
        );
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
        "{}\n{}\nh is in W/m²K, and the start of transition is given as s/arc.\n\n{}\nTo read a method's warnings, run it alone with --method NAME.\n\nSpread of h, as (largest − smallest)/mean, without the baselines:\n{}{}",
        on_one_line(&overlay.chosen.case),
        overlay.chosen.h_definition,
        table.render(),
        spread.collect::<String>(),
        band_text(&overlay.chosen)
    )
}

pub(super) fn named(overlay: &Overlay) -> impl Iterator<Item = (String, &Prediction)> {
    let methods = overlay.methods.iter().map(|(method, own)| {
        (
            format!(
                "{method}{}",
                if method.is_baseline() {
                    " (baseline)"
                } else {
                    ""
                }
            ),
            own,
        )
    });
    [("the case's own".into(), &overlay.chosen)]
        .into_iter()
        .chain(methods)
}

/// A row for each station: h by the case's own models, then by each method, the spread, and any band.
pub fn overlay_csv(overlay: &Overlay) -> String {
    type Column<'a> = (String, Box<dyn Fn(usize, usize) -> Option<f64> + 'a>);
    fn column<'a>(
        name: &str,
        of: &'a Prediction,
        value: fn(&Station) -> Option<f64>,
    ) -> Column<'a> {
        (
            name.into(),
            Box::new(move |side, i| value(of.sides.get(side)?.stations.get(i)?)),
        )
    }
    let own = &overlay.chosen;
    let mut columns = vec![
        column("s_over_arc", own, |at| Some(at.s_over_arc)),
        column("h_W_m2K", own, |at| Some(at.h)),
    ];
    columns.extend(overlay.methods.iter().map(|(method, prediction)| {
        column(
            &format!("h_{}_W_m2K", method.name().replace('-', "_")),
            prediction,
            |at| Some(at.h),
        )
    }));
    // The spread keeps its released place, ahead of the methods that came later.
    let later = overlay
        .methods
        .iter()
        .filter(|(method, _)| *method as u8 > Method::FiniteDifference as u8)
        .count();
    let spread = Box::new(|side: usize, i: usize| Some(overlay.spread[side].by_station[i]));
    columns.insert(columns.len() - later, ("spread".into(), spread));
    if own.band.is_some() {
        columns.extend([
            column("h_low_W_m2K", own, |at| at.h_low),
            column("h_high_W_m2K", own, |at| at.h_high),
        ]);
    }
    let header: Vec<String> = ["surface".into()]
        .into_iter()
        .chain(columns.iter().map(|own| own.0.clone()))
        .collect();
    let rows = by_face(own).into_iter().map(|(side, i)| {
        let numbers = columns
            .iter()
            .map(|(_, value)| value(side, i).unwrap_or(f64::NAN).to_string());
        [own.sides[side].stations[i].surface.to_string()]
            .into_iter()
            .chain(numbers)
            .collect()
    });
    csv_text([header].into_iter().chain(rows))
}
