//! All that `bladeheat source` prints.

use serde::Serialize;

use super::source::{described, source_verdict};
use super::table::{TextTable, paragraph, wrapped};
use crate::Error;
use crate::fidelity::source::{Bearing, SourceCheck};
use crate::files::{ConstantInUse, ConstantOrigin};
use crate::legacy::Constant;
use crate::name::on_one_line;

/// From what matters most.
const HEADINGS: [(Bearing, &str); 5] = [
    (Bearing::Numbers, "May change the numbers"),
    (Bearing::Constant, "Constants"),
    (Bearing::FileName, "File names"),
    (Bearing::Printing, "Printing or array sizes only"),
    (Bearing::Unused, "The result is never used"),
];
const NEXT_STEP: &str = "bladeheat has the thesis's formulas, so its results may differ from this program's. \
    `bladeheat verify --against FILE --random 100` builds the source, and shows by how much. For a source in \
    double precision, add `--precision f64`. The manual's page \
    docs/own-formula.md shows how to carry a change into the port.";

#[derive(Serialize)]
pub(crate) struct SourceFindings {
    #[serde(flatten)]
    pub check: SourceCheck,
    constants: Vec<ConstantFound>,
    files: Files,
}

#[derive(Serialize)]
struct ConstantFound {
    name: &'static str,
    value: Option<f64>,
    line: Option<usize>,
    /// Why there is no value.
    reason: Option<String>,
    #[serde(skip)]
    spelled: String,
}

/// A name is missing if the source does not write it out.
#[derive(Serialize)]
struct Files {
    count: Option<String>,
    table: Option<String>,
    output: Option<String>,
}

impl SourceFindings {
    pub fn new(
        check: SourceCheck,
        known: &[ConstantInUse],
        unknown: &[(Constant, Error)],
        files: [Option<&str>; 3],
    ) -> Self {
        let found = |own: &ConstantInUse| {
            let error = unknown
                .iter()
                .find(|(constant, _)| constant.name() == own.name)
                .map(|(_, error)| error.message());
            let reason = error
                .or((own.origin == ConstantOrigin::Default).then_some("it is never set"))
                .map(String::from);
            let value = reason.is_none().then_some(own.value);
            ConstantFound {
                name: own.name,
                value,
                line: own.line,
                reason,
                spelled: own.spelled(),
            }
        };
        let [count, table, output] = files.map(|name| name.map(String::from));
        Self {
            check,
            constants: known.iter().map(found).collect(),
            files: Files {
                count,
                table,
                output,
            },
        }
    }

    pub fn text(&self) -> String {
        let mut text = paragraph(&(source_verdict(&self.check) + "."));
        for (bearing, heading) in HEADINGS {
            let differences: Vec<_> = self
                .check
                .differences
                .iter()
                .filter(|own| own.bearing == bearing)
                .collect();
            text.extend(
                (!differences.is_empty()).then(|| format!("\n{heading} ({})\n", differences.len())),
            );
            for difference in differences {
                text += &match &difference.text {
                    Some(quoted) => {
                        format!("  line {}: {}\n", difference.line, on_one_line(quoted))
                    }
                    None => format!("  after line {}\n", difference.line),
                };
                text.extend(
                    wrapped(&described(difference))
                        .lines()
                        .map(|line| format!("    {}\n", line.trim_start())),
                );
            }
        }
        let mut table = TextTable::new().left(["constant", "value"]).right(["line"]);
        for own in &self.constants {
            let value = if own.value.is_some() {
                own.spelled.clone()
            } else {
                "not known".into()
            };
            table.row([
                own.name.into(),
                value,
                own.line.map(|line| line.to_string()).unwrap_or_default(),
            ]);
        }
        text += &format!("\n{}", table.render());
        let reasons = self
            .constants
            .iter()
            .filter_map(|own| Some(format!("{}: {}", own.name, own.reason.as_ref()?)));
        text.extend(reasons.map(|reason| wrapped(&reason)));
        if self.constants.iter().any(|own| own.reason.is_some()) {
            text += &paragraph(
                "`--set NAME=VALUE` settles a constant, and so does `bladeheat recover --against FILE`.",
            );
        }
        let Files {
            count,
            table,
            output,
        } = &self.files;
        let [count, table, output] =
            [count, table, output].map(|name| name.as_deref().unwrap_or("not named"));
        text += &format!(
            "\n{}",
            paragraph(&format!(
                "Files: count {count}; table {table}; output {output}."
            ))
        );
        text.extend((!self.check.same_program).then(|| format!("\n{}", paragraph(NEXT_STEP))));
        text
    }
}
