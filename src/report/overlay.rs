//! An overlay, which is one case solved by every method, as a table and as CSV.
//!
//! A *baseline* is a method that is only a bound to compare with, such as a wholly laminar layer.
//! s/arc is the distance along a side, as a fraction of its length.

use super::csv::csv_text;
use super::prediction::{StationIndex, band_text, stations_by_surface};
use super::table::TextTable;
use crate::name::on_one_line;
use crate::predict::{Method, Overlay, Prediction, Station};

/// The label of the prediction that uses the models chosen in the case file.
pub(super) const CHOSEN_LABEL: &str = "as in the case";

/// An overlay as text: each method's mean h and error, and the spread between the methods.
pub fn overlay_text(overlay: &Overlay) -> String {
    let chosen = &overlay.chosen;
    let mut text = format!("{}\n{}\n", on_one_line(&chosen.case), chosen.h_definition);
    text += "h is in W/m²K, and the onset of transition is given as s/arc.\n\n";
    text += &method_table(overlay).render();
    text += "\nTo read a method's warnings, run it alone with --method NAME.\n";

    text += "\nSpread of h, as (largest − smallest)/mean, without the baselines:\n";
    for spread in &overlay.spread {
        text += &format!(
            "  {} side: {:.0} % on average, and {:.0} % at s/arc = {:.3}\n",
            spread.side,
            100.0 * spread.mean,
            100.0 * spread.largest,
            spread.largest_at
        );
    }
    text += &band_text(chosen);
    text
}

/// A table with a row for each method, and two columns for each side.
fn method_table(overlay: &Overlay) -> TextTable {
    // Each column of numbers has a heading of two lines.
    let mut headings = Vec::new();
    for side in &overlay.chosen.sides {
        headings.push((side.side.name(), "mean h"));
        headings.push((side.side.name(), "transition"));
    }
    headings.push(("error", "(%)"));
    headings.push(("", "warnings"));
    let (first_line, second_line): (Vec<&str>, Vec<&str>) = headings.into_iter().unzip();

    // The column of methods is aligned left, and the numbers right. The headings' second line is an
    // ordinary row.
    let mut table = TextTable::new().left([""]).right(first_line);
    table.row(["method"].into_iter().chain(second_line));

    table.row(method_row(CHOSEN_LABEL.into(), &overlay.chosen));
    for (method, prediction) in &overlay.methods {
        table.row(method_row(method_label(*method), prediction));
    }
    table
}

fn method_row(label: String, prediction: &Prediction) -> Vec<String> {
    let mut cells = vec![label];
    for side in &prediction.sides {
        cells.push(format!("{:.0}", side.mean_h));
        cells.push(match side.transition_start {
            Some(onset) => format!("{onset:.3}"),
            None => "none".into(),
        });
    }
    cells.push(match prediction.agreement {
        Some(agreement) => format!("{:.1}", 100.0 * agreement.mean_error),
        None => "-".into(),
    });
    cells.push(prediction.warnings.len().to_string());
    cells
}

/// A method's name in the table.
fn method_label(method: Method) -> String {
    if method.is_baseline() {
        format!("{method} (baseline)")
    } else {
        method.to_string()
    }
}

/// What a numeric column of the CSV holds.
enum Column<'a> {
    Position,
    /// h by the models that the case chose.
    ChosenH,
    /// h by one of the methods.
    MethodH(Method, &'a Prediction),
    Spread,
    BandLow,
    BandHigh,
}

impl Column<'_> {
    fn heading(&self) -> String {
        match self {
            Self::Position => "s_over_arc".into(),
            Self::ChosenH => "h_W_m2K".into(),
            Self::MethodH(method, _) => format!("h_{}_W_m2K", method.name().replace('-', "_")),
            Self::Spread => "spread".into(),
            Self::BandLow => "h_low_W_m2K".into(),
            Self::BandHigh => "h_high_W_m2K".into(),
        }
    }

    /// The value at one station. `chosen` is that station in the case's own prediction.
    fn value(&self, overlay: &Overlay, index: StationIndex, chosen: &Station) -> Option<f64> {
        match self {
            Self::Position => Some(chosen.s_over_arc),
            Self::ChosenH => Some(chosen.h),
            Self::MethodH(_, prediction) => Some(index.station_in(prediction)?.h),
            Self::Spread => Some(overlay.spread[index.side].by_station[index.station]),
            Self::BandLow => chosen.h_low,
            Self::BandHigh => chosen.h_high,
        }
    }
}

fn csv_columns(overlay: &Overlay) -> Vec<Column<'_>> {
    let mut columns = vec![Column::Position, Column::ChosenH];
    for (method, prediction) in &overlay.methods {
        columns.push(Column::MethodH(*method, prediction));
    }

    // Released columns never move, so the spread stays to the left of the methods that were added
    // after the finite-difference method. New methods are declared at the end of `Method`, and
    // `overlay.methods` is in that order, so theirs are the last columns so far.
    let was_added_later = |method: Method| method as u8 > Method::FiniteDifference as u8;
    let later_method_count = overlay
        .methods
        .iter()
        .filter(|(method, _)| was_added_later(*method))
        .count();
    columns.insert(columns.len() - later_method_count, Column::Spread);

    if overlay.chosen.band.is_some() {
        columns.extend([Column::BandLow, Column::BandHigh]);
    }
    columns
}

/// An overlay as CSV. Each station's row has h by the case's models and by each method, the spread
/// between the methods, and the uncertainty band if there is one.
pub fn overlay_csv(overlay: &Overlay) -> String {
    let columns = csv_columns(overlay);
    let mut header = vec!["surface".to_string()];
    header.extend(columns.iter().map(Column::heading));

    let mut rows = vec![header];
    for index in stations_by_surface(&overlay.chosen) {
        let station = &overlay.chosen.sides[index.side].stations[index.station];
        let mut row = vec![station.surface.to_string()];
        for column in &columns {
            let value = column.value(overlay, index, station);
            row.push(value.unwrap_or(f64::NAN).to_string());
        }
        rows.push(row);
    }
    csv_text(rows)
}
