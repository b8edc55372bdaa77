//! An audit as one self-contained HTML page.

use super::chart::{COLOURS, Chart, INK, Mark, bars_svg, svg};
use super::markup::escaped;
use super::run::{DISTANCE, H, add_h, mark_transition, stability, velocity};
use crate::fidelity::audit::{Audit, Kind};
use crate::legacy::{Constant, Deck, Output, Quirk, Settings, Stage, Station};
use crate::numeric::percent;
use crate::report::audit::{constants, method_and_caveat, tables};
use crate::report::table::TextTable;

const STYLE: &str = "body{font:16px/1.45 system-ui,sans-serif;max-width:880px;margin:2em auto;padding:0 1em;color:#222}\
    h1{font-size:1.5em;overflow-wrap:anywhere}h2{font-size:1.15em;margin-top:1.8em}svg{max-width:100%;height:auto;margin-top:1em}\
    .table{overflow-x:auto}table{border-collapse:collapse}th,td{padding:.15em .7em;border-bottom:1px solid #ddd;text-align:right;vertical-align:top}\
    .left{text-align:left}.caveat{background:#fff4e0;padding:.7em 1em;border-left:4px solid #e69f00}";

/// The page for an audit of `deck` with `settings`.
pub fn audit_html(audit: &Audit, deck: &Deck, settings: &Settings) -> String {
    let stations = stations_of(deck, settings, None, audit.length_ft);
    let laminar_length = audit.transition_ft.unwrap_or(audit.length_ft).min(audit.length_ft);
    let dense = stations_of(deck, settings, Some(laminar_length / 500.0), audit.length_ft);
    let sections: Vec<String> =
        tables(audit).iter().map(|(title, table)| section(title, &table.html())).collect();
    let warnings: String =
        audit.warnings.iter().map(|warning| format!("<li>{}</li>", escaped(warning))).collect();
    let charts = [
        h_with_band(audit, &stations),
        band_width(audit),
        velocity(deck, &stations),
        stability(&dense),
        digits(audit, &stations),
    ];
    let body = [
        format!("<p>{}</p>", escaped(&constants(audit))),
        sections[0].clone(),
        format!("<p class=\"caveat\">{}</p>", escaped(&method_and_caveat(audit))),
        if warnings.is_empty() { warnings } else { section("Warnings", &format!("<ul>{warnings}</ul>")) },
        section("Along the blade", &charts.map(|chart| svg(&[chart])).concat()),
        section(
            "Error budget",
            &format!("<p>Blue is arithmetic, orange the input, and green a quirk.</p>{}", budget(audit)),
        ),
        sections[1..].concat(),
        section("Quirks", &quirks(audit).html()),
    ];
    let title = format!("Audit of {}", escaped(&audit.deck));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\
         <title>{title}</title><style>{STYLE}</style></head>\n<body><h1>{title}</h1>\n{}\n</body></html>\n",
        body.join("\n")
    )
}

fn section(title: &str, html: &str) -> String {
    format!("<h2>{}</h2>\n{html}\n", escaped(title))
}

/// The old program's stations on the blade, at its own spacing or a finer one.
fn stations_of(deck: &Deck, settings: &Settings, print: Option<f64>, length: f64) -> Vec<Station> {
    let mut settings = settings.clone();
    if let Some(print) = print {
        // These two change only which steps are printed.
        settings.fixes = settings.fixes.with(Quirk::PrintCounter).with(Quirk::PrintInterval);
        let _ = settings.constants.set(Constant::Print, print.into());
    }
    let on_blade = |output: Output| {
        output.stations().iter().copied().filter(|station| station.x <= length * 1.000_002).collect()
    };
    Output::of(deck, &settings).map(on_blade).unwrap_or_default()
}

fn h_with_band(audit: &Audit, stations: &[Station]) -> Chart {
    let mut chart = Chart { from_zero: true, ..Chart::new("Heat-transfer coefficient", DISTANCE, H) };
    add_h(&mut chart, stations);
    for (name, turbulent) in [("largest single error", false), ("", true)] {
        let part = audit
            .stations
            .iter()
            .filter(|station| (station.stage == Stage::Turbulent) == turbulent && station.h.is_finite());
        let edge = |sign: f64| {
            part.clone().map(move |station| (station.x_ft, station.h * (1.0 + sign * station.h_band)))
        };
        chart.add(name, Mark::Area, COLOURS[2], edge(1.0).chain(edge(-1.0).rev()));
    }
    let reference = audit.method.iter().flat_map(|method| &method.stations);
    chart.add(
        "laminar, by finite differences",
        Mark::Dashed,
        INK,
        reference.map(|station| (station.x_ft, station.reference)),
    );
    chart
}

/// The band is often too narrow to read off the curve itself.
fn band_width(audit: &Audit) -> Chart {
    let mut chart = Chart {
        from_zero: true,
        ..Chart::new("Half-width of the band", DISTANCE, "largest single error in h (%)")
    };
    chart.add(
        "",
        Mark::Line,
        COLOURS[2],
        audit.stations.iter().map(|station| (station.x_ft, 100.0 * station.h_band)),
    );
    chart
}

fn digits(audit: &Audit, stations: &[Station]) -> Chart {
    let mut chart = Chart {
        from_zero: true,
        ..Chart::new("Digits that rounding leaves", DISTANCE, "significant decimal digits")
    };
    for (name, colour) in ["HL", "HX", "THETA", "ALAM", "UDQVIS", "TRMCRT", "UX"].into_iter().zip(COLOURS) {
        let points =
            audit.stations.iter().filter_map(|station| Some((station.x_ft, *station.digits.get(name)?)));
        chart.add(name, Mark::Line, colour, points);
    }
    mark_transition(&mut chart, stations);
    chart
}

fn budget(audit: &Audit) -> String {
    let colour =
        |kind| COLOURS[[Kind::Arithmetic, Kind::Input].iter().position(|&own| own == kind).unwrap_or(2)];
    let charts = audit.budget.quantities().map(|(quantity, effects)| {
        let bars: Vec<_> = effects
            .iter()
            .map(|effect| (effect.source, effect.worst, colour(effect.kind), percent(effect.worst)))
            .collect();
        bars_svg(quantity, "largest relative change (1e0 is 100 %)", &bars)
    });
    charts.concat()
}

fn quirks(audit: &Audit) -> TextTable {
    let mut table = TextTable::new().left(["name", "fault", "on this deck"]);
    for quirk in &audit.quirks {
        table.row([quirk.name, quirk.fault, quirk.effect.as_deref().unwrap_or("no effect")]);
    }
    table
}
