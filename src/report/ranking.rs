//! A ranking of models, as tables and as CSV.

use super::csv::{as_text, csv_text};
use super::table::{TextTable, wrapped};
use crate::name::on_one_line;
use crate::predict::{Ranked, Ranking, SideModels};

/// The columns of more cases would leave the models no room.
const MOST_CASES: usize = 4;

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
        let mut table = TextTable::new().left(["", ""]);
        for (step, candidates) in &side.steps {
            let column = SideModels::KEYS.iter().position(|key| key == step);
            let entry = |ranked: &Ranked| {
                let names = ranked.models.names();
                let baseline = if names[0].is_some() {
                    "laminar"
                } else {
                    "turbulent"
                };
                format!(
                    "{} {:.1}",
                    column
                        .and_then(|column| names[column].as_deref())
                        .unwrap_or(baseline),
                    100.0 * ranked.mean_error
                )
            };
            table.row([
                step.to_string(),
                candidates.iter().map(entry).collect::<Vec<_>>().join(", "),
            ]);
        }
        text += &format!(
            "\n{} side: the steps of the thesis's section 4.6{}",
            side.side,
            table.render()
        );
    }
    for side in &ranking.sides {
        let cases = (1..=ranking.cases.len().min(MOST_CASES)).map(|case| format!("case {case}"));
        let mut table = TextTable::new()
            .right(["rank", "mean"])
            .right(cases)
            .left(["models"]);
        for (rank, ranked) in side
            .combinations
            .iter()
            .enumerate()
            .filter(|(rank, ranked)| *rank < top || ranked.preset.is_some())
        {
            let errors = std::iter::once(&ranked.mean_error)
                .map(Some)
                .chain(ranked.by_case.iter().take(MOST_CASES).map(Option::as_ref));
            let errors = errors
                .map(|error| error.map_or("-".into(), |error| format!("{:.1}", 100.0 * error)));
            let preset = ranked
                .preset
                .map_or(String::new(), |preset| format!(" (the {preset} preset)"));
            table.row(
                [(rank + 1).to_string()]
                    .into_iter()
                    .chain(errors)
                    .chain([format!("{}{preset}", ranked.models)]),
            );
        }
        let count = side.combinations.len();
        let shown = if top < count {
            format!("the best {top} of {count} combinations (see --top)")
        } else {
            format!("all {count} combinations")
        };
        text += &format!("\n{} side: {shown}\n{}", side.side, table.render());
        if ranking.cases.len() > MOST_CASES {
            text += &wrapped(&format!(
                "The cases after case {MOST_CASES} are left out to fit 80 columns. --csv has them all."
            ));
        }
    }
    text
}

fn cells(rank: usize, ranked: &Ranked) -> impl Iterator<Item = String> {
    let error = |error: f64| format!("{error:.5}");
    let errors = std::iter::once(Some(ranked.mean_error))
        .chain(ranked.by_case.clone())
        .map(move |own| own.map(error));
    let cells = errors
        .chain(ranked.models.names())
        .map(Option::unwrap_or_default);
    std::iter::once((rank + 1).to_string())
        .chain(cells)
        .chain([ranked
            .preset
            .map_or(String::new(), |preset| preset.to_string())])
}

/// Every combination on each side; errors are fractions.
pub fn ranking_csv(ranking: &Ranking) -> String {
    let cases = ranking
        .cases
        .iter()
        .map(|case| as_text(&format!("error in {case}")));
    let models = SideModels::KEYS
        .iter()
        .chain(&["preset"])
        .map(|key| key.to_string());
    let header: Vec<String> = ["surface", "rank", "mean_error"]
        .map(Into::into)
        .into_iter()
        .chain(cases)
        .chain(models)
        .collect();
    let rows = ranking.sides.iter().flat_map(|side| {
        let row = |(rank, ranked)| {
            std::iter::once(side.side.to_string())
                .chain(cells(rank, ranked))
                .collect()
        };
        side.combinations.iter().enumerate().map(row)
    });
    csv_text(std::iter::once(header).chain(rows))
}
