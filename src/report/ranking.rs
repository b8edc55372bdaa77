//! A ranking of models, as tables and as CSV.

use super::csv::{as_text, csv_text};
use super::table::TextTable;
use super::visible::on_one_line;
use crate::predict::{Ranked, Ranking, SideModels};

/// The steps of section 4.6, then each side's combinations: the best `top`, and the presets.
pub fn ranking_text(ranking: &Ranking, top: usize) -> String {
    let mut text = String::from("Mean |h/h_measured − 1|, in per cent\n");
    text.extend(
        ranking
            .cases
            .iter()
            .enumerate()
            .map(|(i, case)| format!("  case {}: {}\n", i + 1, on_one_line(case))),
    );
    for side in &ranking.sides {
        text += &format!("\n{} side: the steps of section 4.6\n", side.side);
        for (step, candidates) in &side.steps {
            let column = SideModels::KEYS.iter().position(|key| key == step);
            let entry = |ranked: &Ranked| {
                let names = ranked.models.names();
                let baseline = if names[0].is_some() { "laminar" } else { "turbulent" };
                format!(
                    "{} {:.1}",
                    column.and_then(|column| names[column].as_deref()).unwrap_or(baseline),
                    100.0 * ranked.mean_error
                )
            };
            text += &format!("  {step:10} {}\n", candidates.iter().map(entry).collect::<Vec<_>>().join(", "));
        }
    }
    for side in &ranking.sides {
        let cases = (1..=ranking.cases.len()).map(|case| format!("case {case}"));
        let mut table =
            TextTable::new().right(["rank", "mean"]).right(cases).left(SideModels::KEYS).left(["preset"]);
        for (rank, ranked) in side
            .combinations
            .iter()
            .enumerate()
            .filter(|(rank, ranked)| *rank < top || ranked.preset.is_some())
        {
            table.row(cells(rank, ranked, "-", |error| format!("{:.1}", 100.0 * error)));
        }
        let count = side.combinations.len();
        let shown = if top < count {
            format!("the best {top} of {count} combinations (see --top)")
        } else {
            format!("all {count} combinations")
        };
        text += &format!("\n{} side: {shown}\n{}", side.side, table.render());
    }
    text
}

fn cells(rank: usize, ranked: &Ranked, none: &str, error: fn(f64) -> String) -> impl Iterator<Item = String> {
    let errors =
        std::iter::once(Some(ranked.mean_error)).chain(ranked.by_case.clone()).map(move |own| own.map(error));
    let cells = errors.chain(ranked.models.names()).map(move |cell| cell.unwrap_or(none.into()));
    std::iter::once((rank + 1).to_string())
        .chain(cells)
        .chain([ranked.preset.map_or(String::new(), |preset| preset.to_string())])
}

/// Every combination on each side; errors are fractions.
pub fn ranking_csv(ranking: &Ranking) -> String {
    let cases = ranking.cases.iter().map(|case| as_text(&format!("error in {case}")));
    let models = SideModels::KEYS.iter().chain(&["preset"]).map(|key| key.to_string());
    let header: Vec<String> =
        ["surface", "rank", "mean_error"].map(Into::into).into_iter().chain(cases).chain(models).collect();
    let rows = ranking.sides.iter().flat_map(|side| {
        let row = |(rank, ranked)| {
            std::iter::once(side.side.to_string())
                .chain(cells(rank, ranked, "", |error| format!("{error:.5}")))
                .collect()
        };
        side.combinations.iter().enumerate().map(row)
    });
    csv_text(std::iter::once(header).chain(rows))
}
