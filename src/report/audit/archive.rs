//! The audit of an archive, with a row for each run: for the terminal, and as CSV.

use super::sources::reason;
use crate::fidelity::audit::CAVEAT;
use crate::fidelity::audit::stored::{AuditedRun, LargestError};
use crate::jobs::audit::ArchiveAudit;
use crate::name::on_one_line;
use crate::numeric::{in_per_cent, percent};
use crate::report::constants::constants_summary;
use crate::report::csv::{csv_text, escape_formula};
use crate::report::table::{TextTable, paragraph, wrapped};

/// The headline counts the runs that may be off by more than this, which is about the scatter of measurements.
const SERIOUS: f64 = 0.1;
const NAN: &str = "NaN in the output";
const NO_METHOD: &str = "h cannot be judged";

pub(in crate::report) const ABOUT: &str = "Each figure is the largest change that any one source of error makes, in per \
    cent. That of h leaves out stations that change between laminar and turbulent, and the cylinder formula at x = 0.";

impl ArchiveAudit {
    pub(in crate::report) fn audited(&self) -> impl Iterator<Item = &AuditedRun> + Clone {
        self.runs.iter().filter(|run| run.not_audited.is_none())
    }

    pub(in crate::report) fn headline(&self) -> String {
        let (audited, all) = (self.audited().count(), self.runs.len());
        let serious = self.audited().filter(|run| run.badness() > SERIOUS).count();
        let part = self
            .shard
            .as_ref()
            .map(|shard| format!("Shard {shard}: "))
            .unwrap_or_default();
        format!(
            "{part}{audited} of {all} run(s) were audited. In {serious} of them, h or the transition point may be off by more than {}.",
            percent(SERIOUS)
        )
    }

    pub(in crate::report) fn table(&self) -> TextTable {
        let mut table = TextTable::new()
            .left(["run"])
            .right(["h (%)", "transition (%)", "warnings"])
            .left(["main cause"]);
        let size = |own: &Option<LargestError>| {
            own.as_ref()
                .map_or("-".into(), |own| in_per_cent(own.size()))
        };
        for run in self.audited() {
            table.row([
                run.name.clone(),
                size(&run.h),
                size(&run.transition),
                run.warnings.len().to_string(),
                main_cause(run).into(),
            ]);
        }
        table
    }

    pub fn text(&self, has_details: bool) -> String {
        let mut parts = vec![paragraph(&self.headline())];
        if self.audited().next().is_some() {
            parts.push(format!(
                "How far each may be off, worst first\n{}",
                self.table().render()
            ));
        }
        let left_out: String = self
            .runs
            .iter()
            .filter_map(|run| Some(wrapped(&left_out(run)?)))
            .collect();
        parts.extend((!left_out.is_empty()).then(|| format!("Not audited\n{left_out}")));
        let in_full = |run: &AuditedRun| {
            format!(
                "{}\n{}",
                on_one_line(&run.name),
                details(run)
                    .iter()
                    .map(|line| wrapped(line))
                    .collect::<String>()
            )
        };
        parts.extend(self.audited().filter(|_| has_details).map(in_full));
        parts.extend(
            self.notes
                .iter()
                .map(String::as_str)
                .chain([ABOUT, CAVEAT])
                .map(paragraph),
        );
        parts.extend((!has_details).then(|| {
            paragraph("For each run's causes and warnings, add --details, or --html FILE.")
        }));
        parts.join("\n")
    }

    pub fn csv(&self) -> String {
        const COLUMNS: [&str; 13] = [
            "run",
            "h_error",
            "h_error_at_ft",
            "h_cause",
            "transition_ft",
            "transition_error",
            "transition_moves_to_ft",
            "transition_cause",
            "main_cause",
            "warnings",
            "standing",
            "not_audited",
            "constants",
        ];
        let (number, text) = (
            |own: Option<f64>| own.map(|own| own.to_string()).unwrap_or_default(),
            |own: &str| escape_formula(&on_one_line(own)),
        );
        let cells = |own: &Option<LargestError>| {
            own.as_ref()
                .map(|own| [number(own.error), number(own.x_ft), own.source.clone()])
                .unwrap_or_default()
        };
        let row = |run: &AuditedRun| -> Vec<String> {
            let constants: Vec<String> = run.constants.iter().map(ToString::to_string).collect();
            let words = [
                main_cause(run),
                &run.warnings.join(" "),
                run.standing.name(),
                run.not_audited.as_deref().unwrap_or_default(),
                &constants.join(" "),
            ];
            let figures = cells(&run.h)
                .into_iter()
                .chain([number(run.transition_ft)])
                .chain(cells(&run.transition));
            [text(&run.name)]
                .into_iter()
                .chain(figures)
                .chain(words.map(text))
                .collect()
        };
        csv_text(
            [COLUMNS.map(String::from).to_vec()]
                .into_iter()
                .chain(self.runs.iter().map(row)),
        )
    }
}

fn main_cause(run: &AuditedRun) -> &str {
    match run.largest() {
        _ if run.not_audited.is_some() => "",
        _ if run.was_misread => "the deck was misread",
        _ if run.holds_nan => NAN,
        Some(largest) if run.h.is_some() => &largest.source,
        _ => NO_METHOD,
    }
}

/// The run's name, and why it was not audited.
pub(in crate::report) fn left_out(run: &AuditedRun) -> Option<String> {
    let (why, name) = (run.not_audited.as_ref()?, on_one_line(&run.name));
    Some(if why.starts_with(&*name) {
        why.clone()
    } else {
        format!("{name}: {why}")
    })
}

/// Sentences on one run that was audited.
pub(in crate::report) fn details(run: &AuditedRun) -> Vec<String> {
    let off = |what: &str, own: &LargestError| {
        format!(
            "{what} may be off by {} or more, mainly because of {}.",
            percent(own.size()),
            reason(&own.source)
        )
    };
    let h = match &run.h {
        Some(own) => off("h", own),
        None if run.holds_nan => "Nothing can be trusted, because the output holds NaN or Infinity.".into(),
        None => {
            "h cannot be judged, because its laminar stations could not be compared with finite differences."
                .into()
        }
    };
    let place = run
        .transition_ft
        .map_or("The end of the laminar layer".into(), |x| {
            format!("The transition point, x = {x:.4} ft,")
        });
    let transition = run
        .transition
        .iter()
        .filter(|own| own.size() > 0.0)
        .map(|own| off(&place, own));
    let constants = format!("Constants: {}", constants_summary(&run.constants));
    [h].into_iter()
        .chain(transition)
        .chain(run.warnings.iter().cloned())
        .chain([constants])
        .collect()
}
