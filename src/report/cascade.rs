//! A cascade's flow, and a film-cooling table, for people and for programs.

use super::prediction::records_csv;
use super::table::TextTable;
use crate::name::on_one_line;
use crate::predict::cascade::{CascadeFlow, CascadeMethod};
use crate::predict::cooling::film::FilmTable;

/// The results, and the surface velocity at some of the points.
pub fn cascade_text(flow: &CascadeFlow) -> String {
    let stagnation = flow.stagnation;
    let mut summary = TextTable::new().left(["", ""]);
    for (name, value) in [
        (
            "exit angle",
            format!("{:.3}° from x towards y", flow.exit_angle),
        ),
        (
            "exit velocity",
            format!(
                "{:.4} × the inlet's, if incompressible",
                flow.exit_velocity_ratio
            ),
        ),
        (
            "circulation",
            format!("{:.5} × the inlet velocity, clockwise", flow.circulation),
        ),
        (
            "lift coefficient",
            format!("{:.4}, on the mean velocity", flow.lift_coefficient),
        ),
        (
            "stagnation point",
            format!(
                "x = {:.5}, y = {:.5}: s/arc = {:.4} on the {} side",
                stagnation.x, stagnation.y, stagnation.s_over_arc, stagnation.surface
            ),
        ),
        (
            "chord",
            format!(
                "{:.4}; suction arc {:.4}, pressure arc {:.4}",
                flow.chord, flow.arcs[0], flow.arcs[1]
            ),
        ),
    ] {
        summary.row([name.into(), value]);
    }
    let corrected = !stagnation.mach.is_nan();
    let mut table = TextTable::new()
        .left(["surface"])
        .right(["s/arc", "x", "y", "u/u_inlet"]);
    if corrected {
        table = table.right(["Mach", "Ps/Pt"]);
    }
    for face in flow.points.chunks(flow.panels / 2 + 1) {
        for point in face.iter().step_by(flow.panels.div_ceil(30)) {
            let numbers = [
                point.s_over_arc,
                point.x,
                point.y,
                point.u_over_u_inlet,
                point.mach,
                point.ps_over_pt,
            ];
            table.row(
                [point.surface.to_string()]
                    .into_iter()
                    .chain(numbers.map(|value| format!("{value:.4}"))),
            );
        }
    }
    let correction = if corrected {
        "Mach and Ps/Pt take u/u_inlet as the ratio of ρU."
    } else {
        "The flow is incompressible; --mach corrects it."
    };
    let parts = if flow.method == CascadeMethod::Conformal {
        "points of a conformal mapping"
    } else {
        "panels"
    };
    format!(
        "{}: {} trailing edge, {} {parts}.\n{correction}\n{}\n{}",
        on_one_line(&flow.profile),
        flow.trailing_edge,
        flow.panels,
        summary.render(),
        table.render()
    )
}

/// A row for each end of a panel. With an inlet Mach number, it serves as an edge table.
pub fn cascade_csv(flow: &CascadeFlow) -> String {
    records_csv(&flow.points)
}

/// A completed film-cooling table.
pub fn film_csv(table: &FilmTable) -> String {
    records_csv(&table.points)
}
