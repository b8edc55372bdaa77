//! An audit as one self-contained HTML page.

use super::bars::{Bar, bars_svg};
use super::chart::{COLOURS, Chart, Mark};
use super::figure::narrow_svg;
use super::markup::{bullets, definitions, page, paragraph, section, table_html};
use super::run::{
    add_h, distance_label, h_chart, mark_transition, stability_chart, velocity_chart,
};
use super::svg::INK;
use crate::fidelity::audit::{Audit, Kind};
use crate::legacy::{Constant, Deck, Output, Quirk, Settings, Stage, Station};
use crate::report::audit::{constants, sources, tables, verdict};

const ABOUT_THE_PLOTS: &str = "The band around h is the largest change that any one source of error makes there. At \
    laminar stations that includes the laminar method; the turbulent method's error is not known. The layer turns turbulent where its Reynolds number meets the critical one. Names in capitals are those of O.OUT: \
    HL and HX are the laminar and turbulent h, THETA the momentum thickness, UX the velocity, and ALAM the \
    pressure-gradient parameter.";
const ABOUT_THE_BUDGET: &str = "The program was run again with one thing changed at a time, and its laminar method \
    was compared with finite differences. Each bar is the largest change at any station. Blue is arithmetic, orange \
    the input, green a fault of the old program, and pink the method.";

/// The page for an audit of `deck` with `settings`.
pub fn audit_html(audit: &Audit, deck: &Deck, settings: &Settings) -> String {
    let stations = stations_of(deck, settings, None, audit.length_ft);
    let laminar_length = audit
        .transition_ft
        .unwrap_or(audit.length_ft)
        .min(audit.length_ft);
    let dense = stations_of(
        deck,
        settings,
        Some(laminar_length / 500.0),
        audit.length_ft,
    );
    let charts = [
        h_with_band(audit, &stations),
        band_width(audit),
        velocity_chart(deck, &stations),
        stability_chart(&dense),
        digits(audit, &stations),
    ];
    let meanings = sources::meanings(audit)
        .into_iter()
        .map(|(name, meaning)| (name, [meaning]));
    let faults = audit.quirks.iter().map(|quirk| {
        (
            quirk.name,
            [
                quirk.fault.into(),
                format!(
                    "On this deck: {}.",
                    quirk.effect.as_deref().unwrap_or("no effect")
                ),
            ],
        )
    });
    let body = [
        paragraph("verdict", &verdict::headline(audit)),
        paragraph("", &constants(audit)),
        section(tables::OVERVIEW, &table_html(&tables::overview(audit))),
        verdict::digits(audit)
            .map(|digits| paragraph("", &digits))
            .unwrap_or_default(),
        paragraph("caveat", &verdict::method(audit)),
        section("Warnings", &bullets(&audit.warnings)),
        section(
            "Along the blade",
            &plots(ABOUT_THE_PLOTS, &charts.each_ref().map(narrow_svg)),
        ),
        section("Error budget", &plots(ABOUT_THE_BUDGET, &budget(audit))),
        section("What the sources are", &definitions(meanings)),
        tables::details(audit)
            .iter()
            .map(|(title, table)| section(title, &table_html(table)))
            .collect(),
        section("The old program's faults", &definitions(faults)),
    ];
    page(&format!("Audit of {}", audit.deck), &body)
}

fn plots(about: &str, svgs: &[String]) -> String {
    format!(
        "{}<div class=\"plots\">{}</div>",
        paragraph("", about),
        svgs.concat()
    )
}

/// The old program's stations on the blade, at its own spacing or a finer one.
fn stations_of(deck: &Deck, settings: &Settings, print: Option<f64>, length: f64) -> Vec<Station> {
    let mut settings = settings.clone();
    if let Some(print) = print {
        // These two change only which steps are printed.
        settings.fixes = settings
            .fixes
            .with(Quirk::PrintCounter)
            .with(Quirk::PrintInterval);
        let _ = settings.constants.set(Constant::Print, print.into());
    }
    let on_blade = |output: Output| {
        output
            .stations()
            .iter()
            .copied()
            .filter(|station| station.x <= length * 1.000_002)
            .collect()
    };
    Output::of(deck, &settings)
        .map(on_blade)
        .unwrap_or_default()
}

fn h_with_band(audit: &Audit, stations: &[Station]) -> Chart {
    let mut chart = h_chart("Heat-transfer coefficient");
    add_h(&mut chart, stations);
    for (name, turbulent) in [("largest single error", false), ("", true)] {
        let part = audit.stations.iter().filter(|station| {
            (station.stage == Stage::Turbulent) == turbulent && station.h.is_finite()
        });
        let edge = |sign: f64| {
            part.clone()
                .map(move |station| (station.x_ft, station.h * (1.0 + sign * station.h_band)))
        };
        chart.add(
            name,
            Mark::Area,
            COLOURS[2],
            edge(1.0).chain(edge(-1.0).rev()),
        );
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
        ..Chart::new(
            "Half-width of the band",
            distance_label(),
            "largest single error in h (%)",
        )
    };
    chart.add(
        "",
        Mark::Line,
        COLOURS[2],
        audit
            .stations
            .iter()
            .map(|station| (station.x_ft, 100.0 * station.h_band)),
    );
    chart
}

fn digits(audit: &Audit, stations: &[Station]) -> Chart {
    let mut chart = Chart {
        from_zero: true,
        ..Chart::new(
            "Digits that rounding leaves",
            distance_label(),
            "significant decimal digits",
        )
    };
    for (name, colour) in ["HL", "HX", "THETA", "ALAM", "UDQVIS", "TRMCRT", "UX"]
        .into_iter()
        .zip(COLOURS)
    {
        let points = audit
            .stations
            .iter()
            .filter_map(|station| Some((station.x_ft, *station.digits.get(name)?)));
        chart.add(name, Mark::Line, colour, points);
    }
    mark_transition(&mut chart, stations);
    chart
}

fn budget(audit: &Audit) -> [String; 3] {
    let colour = |kind| match kind {
        Kind::Arithmetic => COLOURS[0],
        Kind::Input => COLOURS[1],
        Kind::Quirk => COLOURS[2],
        Kind::Method => COLOURS[3],
    };
    audit.budget.quantities().map(|(quantity, effects)| {
        let bars: Vec<_> = effects
            .iter()
            .map(|effect| Bar {
                name: effect.source,
                change: effect.worst,
                colour: colour(effect.kind),
            })
            .collect();
        bars_svg(quantity, &bars)
    })
}
