//! The audit of one run as a self-contained HTML page.
//!
//! The page has the sentences and tables of the terminal's report, with charts along the blade and
//! a bar chart of each error budget.

use super::bars::{Bar, bars_svg};
use super::chart::{BLUE, COLOURS, Chart, GREEN, Mark, ORANGE, PINK};
use super::figure::narrow_svg;
use super::markup::{bullets, definitions, page, paragraph, section, table_html};
use super::run::{
    add_h, distance_label, h_chart, mark_transition, stability_chart, velocity_chart,
};
use super::svg::INK;
use crate::fidelity::audit::{Audit, Kind, StationDigits};
use crate::legacy::{Constant, Deck, Output, Quirk, Settings, Stage, Station};
use crate::report::audit::{constants_line, sources, tables, verdict};

const BLADE_CHARTS_CAPTION: &str = "The band around h is the largest change that any one source of \
    error makes there. At laminar stations that includes the laminar method; the turbulent \
    method's error is not known. The layer turns turbulent where its Reynolds number meets the \
    critical one. Names in capitals are those of O.OUT: HL and HX are the laminar and turbulent h, \
    THETA the momentum thickness, UX the velocity, and ALAM the pressure-gradient parameter.";
const BUDGET_CAPTION: &str = "The program was run again with one thing changed at a time, and its \
    laminar method was compared with finite differences. Each bar is the largest change at any \
    station. Blue is arithmetic, orange the input, green a bug of the old program, and pink the \
    method.";

/// The chart of stability is drawn from about this many stations along the laminar layer.
const STABILITY_STATIONS: f64 = 500.0;
/// A station is on the blade up to this multiple of the blade's length, which allows for the
/// rounding of its distance.
const BLADE_END_ALLOWANCE: f64 = 1.000_002;
/// The printed quantities whose reliable digits are plotted. UDQVIS is the Reynolds number on the
/// displacement thickness, and TRMCRT its critical value. [`BLADE_CHARTS_CAPTION`] explains the
/// rest.
const PLOTTED_QUANTITIES: [&str; 7] = ["HL", "HX", "THETA", "ALAM", "UDQVIS", "TRMCRT", "UX"];

/// The HTML page for an audit of `deck` with `settings`.
pub fn audit_html(audit: &Audit, deck: &Deck, settings: &Settings) -> String {
    let mut body = vec![
        paragraph("verdict", &verdict::headline(audit)),
        paragraph("", &constants_line(audit)),
        section(
            tables::OVERVIEW_TITLE,
            &table_html(&tables::overview(audit)),
        ),
    ];
    if let Some(digits) = verdict::reliable_digits(audit) {
        body.push(paragraph("", &digits));
    }
    body.extend([
        paragraph("caveat", &verdict::method_error(audit)),
        section("Warnings", &bullets(&audit.warnings)),
        section("Along the blade", &blade_charts(audit, deck, settings)),
        section("Error budget", &budget_charts(audit)),
        section(sources::TITLE, &source_definitions(audit)),
        detail_tables(audit),
        section("The old program's bugs", &bug_definitions(audit)),
    ]);
    page(&format!("Audit of {}", audit.deck), &body)
}

fn source_definitions(audit: &Audit) -> String {
    let entries = sources::explanations(audit)
        .into_iter()
        .map(|(name, explanation)| (name, [explanation]));
    definitions(entries)
}

fn detail_tables(audit: &Audit) -> String {
    tables::details(audit)
        .iter()
        .map(|(title, table)| section(title, &table_html(table)))
        .collect()
}

fn bug_definitions(audit: &Audit) -> String {
    let entries = audit.quirks.iter().map(|quirk| {
        let effect = quirk.effect.as_deref().unwrap_or("no effect");
        let paragraphs = [quirk.fault.into(), format!("On this deck: {effect}.")];
        (quirk.name, paragraphs)
    });
    definitions(entries)
}

/// A caption, and under it a grid of plots.
fn captioned_plots(caption: &str, svgs: &[String]) -> String {
    let caption = paragraph("", caption);
    format!("{caption}<div class=\"plots\">{}</div>", svgs.concat())
}

/// The charts of quantities against the distance along the blade.
fn blade_charts(audit: &Audit, deck: &Deck, settings: &Settings) -> String {
    let stations = stations_on_blade(deck, settings, audit.length_ft);

    let laminar_length = audit.transition_on_blade().unwrap_or(audit.length_ft);
    let dense_settings = with_station_spacing(settings, laminar_length / STABILITY_STATIONS);
    let dense_stations = stations_on_blade(deck, &dense_settings, audit.length_ft);

    let charts = [
        h_with_error_band(audit, &stations),
        band_width_chart(audit),
        velocity_chart(deck, &stations),
        stability_chart(&dense_stations),
        digits_chart(audit, &stations),
    ];
    captioned_plots(BLADE_CHARTS_CAPTION, &charts.each_ref().map(narrow_svg))
}

/// The settings for the same march, with a station printed every `spacing` feet.
fn with_station_spacing(settings: &Settings, spacing: f64) -> Settings {
    let mut settings = settings.clone();
    // These two fixes change only which steps are printed.
    settings.fixes = settings
        .fixes
        .with(Quirk::PrintCounter)
        .with(Quirk::PrintInterval);
    // If the spacing is refused, the stations stay where they were.
    let _ = settings.constants.set(Constant::Print, spacing.into());
    settings
}

/// Runs the old program, and returns its stations on the blade. A run that fails has none.
fn stations_on_blade(deck: &Deck, settings: &Settings, blade_length: f64) -> Vec<Station> {
    let Ok(output) = Output::of(deck, settings) else {
        return Vec::new();
    };
    let mut stations = output.stations().to_vec();
    stations.retain(|station| station.x <= blade_length * BLADE_END_ALLOWANCE);
    stations
}

fn h_with_error_band(audit: &Audit, stations: &[Station]) -> Chart {
    let mut chart = h_chart("Heat-transfer coefficient");
    add_h(&mut chart, stations);

    // h jumps at transition, so the band is drawn in two parts. Only one is named in the legend.
    let (turbulent, laminar): (Vec<&StationDigits>, Vec<&StationDigits>) = audit
        .stations
        .iter()
        .filter(|station| station.h.is_finite())
        .partition(|station| station.stage == Stage::Turbulent);
    chart.add(
        "largest single error",
        Mark::Area,
        GREEN,
        band_outline(&laminar),
    );
    chart.add("", Mark::Area, GREEN, band_outline(&turbulent));

    let reference_points = match &audit.method {
        Some(method) => method.stations.as_slice(),
        None => &[],
    };
    chart.add(
        "laminar, by finite differences",
        Mark::Dashed,
        INK,
        reference_points
            .iter()
            .map(|station| (station.x_ft, station.reference)),
    );
    chart
}

/// The outline of the error band around h: along its upper edge, and back along its lower edge.
fn band_outline(stations: &[&StationDigits]) -> Vec<(f64, f64)> {
    let upper = stations
        .iter()
        .map(|station| (station.x_ft, station.h * (1.0 + station.h_band)));
    let lower = stations
        .iter()
        .map(|station| (station.x_ft, station.h * (1.0 - station.h_band)));
    upper.chain(lower.rev()).collect()
}

/// Plots the half-width of the error band, which is often too narrow to read off the chart of h.
fn band_width_chart(audit: &Audit) -> Chart {
    let y_label = "largest single error in h (%)";
    let mut chart = Chart::new("Half-width of the band", distance_label(), y_label);
    chart.from_zero = true;

    let points = audit
        .stations
        .iter()
        .map(|station| (station.x_ft, 100.0 * station.h_band));
    chart.add("", Mark::Line, GREEN, points);
    chart
}

fn digits_chart(audit: &Audit, stations: &[Station]) -> Chart {
    let y_label = "significant decimal digits";
    let mut chart = Chart::new("Digits that rounding leaves", distance_label(), y_label);
    chart.from_zero = true;

    for (name, colour) in PLOTTED_QUANTITIES.into_iter().zip(COLOURS) {
        let points = audit
            .stations
            .iter()
            .filter_map(|station| Some((station.x_ft, *station.digits.get(name)?)));
        chart.add(name, Mark::Line, colour, points);
    }
    mark_transition(&mut chart, stations);
    chart
}

/// A bar chart for each quantity, with a bar for each source of error.
fn budget_charts(audit: &Audit) -> String {
    let colour_of = |kind| match kind {
        Kind::Arithmetic => BLUE,
        Kind::Input => ORANGE,
        Kind::Quirk => GREEN,
        Kind::Method => PINK,
    };
    let svgs = audit.budget.quantities().map(|(quantity, effects)| {
        let bars: Vec<_> = effects
            .iter()
            .map(|effect| Bar {
                name: effect.source,
                change: effect.worst,
                colour: colour_of(effect.kind),
            })
            .collect();
        bars_svg(quantity, &bars)
    });
    captioned_plots(BUDGET_CAPTION, &svgs)
}
