//! A ranking of models by their error against measurements, as text and as CSV.
//!
//! Each side is ranked in two ways. The first follows section 4.6 of the thesis, and chooses one
//! kind of model at each step. The second tries every combination of models.

use super::csv::{csv_text, escape_formula};
use super::table::{TextTable, wrapped};
use crate::name::on_one_line;
use crate::predict::{Ranked, Ranking, SideModels, SideRanking};

/// The text has a column for at most this many cases. More would leave no room for the models.
const MAX_CASE_COLUMNS: usize = 4;

/// A ranking as text: the steps of the thesis's section 4.6, and then each side's best `top`
/// combinations of models, with the presets wherever they rank.
pub fn ranking_text(ranking: &Ranking, top: usize) -> String {
    let mut text = String::from("Mean |h/h_measured − 1|, in per cent\n");
    for (index, case) in ranking.cases.iter().enumerate() {
        text += &format!("  case {}: {}\n", index + 1, on_one_line(case));
    }

    for side in &ranking.sides {
        // This heading needs no line end, because the table begins with an empty row of headings.
        text += &format!(
            "\n{} side: the steps of the thesis's section 4.6",
            side.side
        );
        text += &step_table(side).render();
    }

    for side in &ranking.sides {
        let count = side.combinations.len();
        let shown = if top < count {
            format!("the best {top} of {count} combinations (see --top)")
        } else {
            format!("all {count} combinations")
        };
        text += &format!("\n{} side: {shown}\n", side.side);
        text += &combination_table(side, ranking.cases.len(), top).render();
        if ranking.cases.len() > MAX_CASE_COLUMNS {
            text += &wrapped(&format!(
                "The cases after case {MAX_CASE_COLUMNS} are left out to fit 80 columns. --csv \
                 has them all."
            ));
        }
    }
    text
}

/// A table with a row for each step, which lists the step's candidates and their errors.
fn step_table(side: &SideRanking) -> TextTable {
    let mut table = TextTable::new().left(["", ""]);
    for (step, candidates) in &side.steps {
        let entries: Vec<String> = candidates
            .iter()
            .map(|candidate| {
                let name = candidate_name(step, &candidate.models);
                format!("{name} {}", per_cent(candidate.mean_error))
            })
            .collect();
        table.row([step.to_string(), entries.join(", ")]);
    }
    table
}

/// The model that a candidate uses for a step, which is named by one of [`SideModels::KEYS`]. A
/// candidate with no such model is one of the baselines: wholly laminar or wholly turbulent.
fn candidate_name(step: &str, models: &SideModels) -> String {
    let names = models.names();
    if let Some(index) = SideModels::KEYS.iter().position(|key| *key == step)
        && let Some(name) = &names[index]
    {
        return name.clone();
    }
    // The first name is that of the laminar model.
    if names[0].is_some() {
        "laminar".into()
    } else {
        "turbulent".into()
    }
}

/// A table of the best `top` combinations, and of the presets wherever they rank.
fn combination_table(side: &SideRanking, case_count: usize, top: usize) -> TextTable {
    let case_columns = case_count.min(MAX_CASE_COLUMNS);
    let mut table = TextTable::new()
        .right(["rank", "mean"])
        .right((1..=case_columns).map(|number| format!("case {number}")))
        .left(["models"]);

    for (index, ranked) in side.combinations.iter().enumerate() {
        if index >= top && ranked.preset.is_none() {
            continue;
        }
        let mut cells = vec![(index + 1).to_string(), per_cent(ranked.mean_error)];
        for error in ranked.by_case.iter().take(MAX_CASE_COLUMNS) {
            cells.push(error.map_or("-".into(), per_cent));
        }
        cells.push(match ranked.preset {
            Some(preset) => format!("{} (the {preset} preset)", ranked.models),
            None => ranked.models.to_string(),
        });
        table.row(cells);
    }
    table
}

fn per_cent(fraction: f64) -> String {
    format!("{:.1}", 100.0 * fraction)
}

/// A ranking as CSV, with a row for every combination on each side. The errors are fractions.
pub fn ranking_csv(ranking: &Ranking) -> String {
    let mut header = Vec::from(["surface", "rank", "mean_error"].map(String::from));
    for case in &ranking.cases {
        header.push(escape_formula(&format!("error in {case}")));
    }
    header.extend(SideModels::KEYS.iter().map(ToString::to_string));
    header.push("preset".into());

    let mut rows = vec![header];
    for side in &ranking.sides {
        for (index, ranked) in side.combinations.iter().enumerate() {
            rows.push(csv_row(side, index + 1, ranked));
        }
    }
    csv_text(rows)
}

fn csv_row(side: &SideRanking, rank: usize, ranked: &Ranked) -> Vec<String> {
    let error_cell = |error: f64| format!("{error:.5}");
    let mut cells = vec![
        side.side.to_string(),
        rank.to_string(),
        error_cell(ranked.mean_error),
    ];
    for error in &ranked.by_case {
        cells.push(error.map(error_cell).unwrap_or_default());
    }
    cells.extend(
        ranked
            .models
            .names()
            .into_iter()
            .map(Option::unwrap_or_default),
    );
    cells.push(
        ranked
            .preset
            .map(|preset| preset.to_string())
            .unwrap_or_default(),
    );
    cells
}
