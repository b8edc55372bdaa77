//! The potential flow through a cascade as text and as CSV, and a film-cooling table as CSV.

use super::csv::records_csv;
use super::table::TextTable;
use crate::name::on_one_line;
use crate::predict::cascade::{CascadeFlow, CascadeMethod};
use crate::predict::cooling::film::FilmTable;

/// The text shows about this many points round the blade, however many panels there are.
const SHOWN_POINTS: usize = 30;

/// A cascade's flow as text: the overall results, and the surface velocity at some of the points.
pub fn cascade_text(flow: &CascadeFlow) -> String {
    let elements = if flow.method == CascadeMethod::Conformal {
        "points of a conformal mapping"
    } else {
        "panels"
    };
    let mut text = format!(
        "{}: {} trailing edge, {} {elements}.\n",
        on_one_line(&flow.profile),
        flow.trailing_edge,
        flow.panels
    );
    text += if has_mach_numbers(flow) {
        "Mach and Ps/Pt take u/u_inlet as the ratio of ρU.\n"
    } else {
        "The flow is incompressible; --mach corrects it.\n"
    };
    text += &summary_table(flow).render();
    text += "\n";
    text += &velocity_table(flow).render();
    text
}

/// Whether the flow was corrected for compressibility. If not, its Mach numbers are NaN.
fn has_mach_numbers(flow: &CascadeFlow) -> bool {
    !flow.stagnation.mach.is_nan()
}

fn summary_table(flow: &CascadeFlow) -> TextTable {
    let stagnation = flow.stagnation;
    let [suction_arc, pressure_arc] = flow.arcs;

    let mut table = TextTable::new().left(["", ""]);
    let mut add = |name: &str, value: String| table.row([name, &value]);
    add(
        "exit angle",
        format!("{:.3}° from x towards y", flow.exit_angle),
    );
    add(
        "exit velocity",
        format!(
            "{:.4} × the inlet's, if incompressible",
            flow.exit_velocity_ratio
        ),
    );
    add(
        "circulation",
        format!("{:.5} × the inlet velocity, clockwise", flow.circulation),
    );
    add(
        "lift coefficient",
        format!("{:.4}, on the mean velocity", flow.lift_coefficient),
    );
    add(
        "stagnation point",
        format!(
            "x = {:.5}, y = {:.5}: s/arc = {:.4} on the {} side",
            stagnation.x, stagnation.y, stagnation.s_over_arc, stagnation.surface
        ),
    );
    add(
        "chord",
        format!(
            "{:.4}; suction arc {suction_arc:.4}, pressure arc {pressure_arc:.4}",
            flow.chord
        ),
    );
    table
}

fn velocity_table(flow: &CascadeFlow) -> TextTable {
    let mut table = TextTable::new()
        .left(["surface"])
        .right(["s/arc", "x", "y", "u/u_inlet"]);
    if has_mach_numbers(flow) {
        table = table.right(["Mach", "Ps/Pt"]);
    }

    // Each surface has half of the panels, and one more point than it has panels.
    let points_per_surface = flow.panels / 2 + 1;
    let stride = flow.panels.div_ceil(SHOWN_POINTS);
    for surface in flow.points.chunks(points_per_surface) {
        for point in surface.iter().step_by(stride) {
            let mut numbers = vec![point.s_over_arc, point.x, point.y, point.u_over_u_inlet];
            if has_mach_numbers(flow) {
                numbers.extend([point.mach, point.ps_over_pt]);
            }
            let mut cells = vec![point.surface.to_string()];
            cells.extend(numbers.iter().map(|number| format!("{number:.4}")));
            table.row(cells);
        }
    }
    table
}

/// A cascade's flow as CSV, with a row for each end of a panel. If the flow has an inlet Mach
/// number, the file can be used as a case's edge table.
pub fn cascade_csv(flow: &CascadeFlow) -> String {
    records_csv(&flow.points)
}

/// A completed film-cooling table as CSV.
pub fn film_csv(table: &FilmTable) -> String {
    records_csv(&table.points)
}
