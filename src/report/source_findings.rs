//! The report of `bladeheat source`, as text or as JSON.
//!
//! It has the verdict, the differences from the thesis's program, the values of the constants, and
//! the names of the data files.

use serde::Serialize;

use super::source::{describe_difference, source_verdict};
use super::table::{TextTable, paragraph, wrapped};
use crate::Error;
use crate::diagnostic::source::UnknownValue;
use crate::fidelity::source::{Impact, SourceCheck, SourceDifference};
use crate::files::{ConstantInUse, ConstantOrigin};
use crate::legacy::Constant;
use crate::name::on_one_line;

/// The heading for the differences of each impact, from the most important to the least.
const HEADINGS: [(Impact, &str); 5] = [
    (Impact::Numbers, "May change the numbers"),
    (Impact::Constant, "Constants"),
    (Impact::FileName, "File names"),
    (Impact::Printing, "Printing or array sizes only"),
    (Impact::Unused, "The result is never used"),
];

const ADVICE_ON_UNKNOWN_CONSTANTS: &str = "Give a constant with `--set NAME=VALUE`, or find it \
    with `bladeheat recover --against FILE`.";

const ADVICE_ON_CHANGED_PROGRAM: &str = "bladeheat has the thesis's formulas, so its results may \
    differ from this program's. `bladeheat verify --against FILE --random 100` builds the source, \
    and shows by how much. For a source in double precision, add `--precision f64`. The manual's \
    page docs/own-formula.md shows how to carry a change into the port.";

/// Everything that `bladeheat source` has found out about a source.
#[derive(Serialize)]
pub(crate) struct SourceFindings {
    #[serde(flatten)]
    pub check: SourceCheck,
    constants: Vec<ConstantFinding>,
    files: DataFileNames,
}

/// What a source says about one constant.
#[derive(Serialize)]
struct ConstantFinding {
    name: &'static str,
    value: Option<f64>,
    line: Option<usize>,
    /// Why there is no value.
    reason: Option<String>,
    /// The value as one would type it in Fortran.
    #[serde(skip)]
    fortran_literal: String,
}

/// The names that a source uses for N.OUT, v1.OUT and O.OUT, where it gives one fixed name.
#[derive(Serialize)]
struct DataFileNames {
    count: Option<String>,
    table: Option<String>,
    output: Option<String>,
}

impl SourceFindings {
    /// Gathers the findings. `constants` has all ten constants, and `unknown_constants` says which
    /// of them have no known value in the source, and why.
    pub fn new(
        check: SourceCheck,
        constants: &[ConstantInUse],
        unknown_constants: &[(Constant, Error)],
        file_names: [Option<&str>; 3],
    ) -> Self {
        let [count, table, output] = file_names.map(|name| name.map(String::from));
        Self {
            check,
            constants: constants
                .iter()
                .map(|constant| ConstantFinding::new(constant, unknown_constants))
                .collect(),
            files: DataFileNames {
                count,
                table,
                output,
            },
        }
    }

    /// The report as text for a terminal.
    pub fn text(&self) -> String {
        let mut text = paragraph(&format!("{}.", source_verdict(&self.check)));
        text += &self.differences_text();
        text += "\n";
        text += &self.constants_text();
        text += "\n";
        text += &self.files.text();
        if !self.check.same_program {
            text += "\n";
            text += &paragraph(ADVICE_ON_CHANGED_PROGRAM);
        }
        text
    }

    /// Lists the differences, under a heading for each impact.
    fn differences_text(&self) -> String {
        let mut text = String::new();
        for (impact, heading) in HEADINGS {
            let differences: Vec<&SourceDifference> = self
                .check
                .differences
                .iter()
                .filter(|difference| difference.impact == impact)
                .collect();
            if differences.is_empty() {
                continue;
            }

            text += &format!("\n{heading} ({})\n", differences.len());
            for difference in differences {
                text += &match &difference.text {
                    Some(code) => format!("  line {}: {}\n", difference.line, on_one_line(code)),
                    None => format!("  after line {}\n", difference.line),
                };
                for line in wrapped(&describe_difference(difference)).lines() {
                    text += &format!("    {}\n", line.trim_start());
                }
            }
        }
        text
    }

    /// Writes the table of the constants, and the reason for each value that is not known.
    fn constants_text(&self) -> String {
        let mut table = TextTable::new().left(["constant", "value"]).right(["line"]);
        for constant in &self.constants {
            let value = match constant.value {
                Some(_) => constant.fortran_literal.clone(),
                None => "not known".into(),
            };
            let line = constant.line.map(|line| line.to_string());
            table.row([constant.name.into(), value, line.unwrap_or_default()]);
        }
        let mut text = table.render();

        let mut has_unknown = false;
        for constant in &self.constants {
            if let Some(reason) = &constant.reason {
                text += &wrapped(&format!("{}: {reason}", constant.name));
                has_unknown = true;
            }
        }
        if has_unknown {
            text += &paragraph(ADVICE_ON_UNKNOWN_CONSTANTS);
        }
        text
    }
}

impl ConstantFinding {
    fn new(constant: &ConstantInUse, unknown_constants: &[(Constant, Error)]) -> Self {
        let unknown = unknown_constants
            .iter()
            .find(|(unknown, _)| unknown.name() == constant.name);
        let (value, reason) = if let Some((_, error)) = unknown {
            (None, Some(error.message().to_string()))
        } else if constant.origin == ConstantOrigin::Default {
            (None, Some(UnknownValue::NeverSet.to_string()))
        } else {
            (Some(constant.value), None)
        };
        Self {
            name: constant.name,
            value,
            line: constant.line,
            reason,
            fortran_literal: constant.spelled(),
        }
    }
}

impl DataFileNames {
    fn text(&self) -> String {
        let [count, table, output] = [&self.count, &self.table, &self.output]
            .map(|name| name.as_deref().unwrap_or("not named"));
        paragraph(&format!(
            "Files: count {count}; table {table}; output {output}."
        ))
    }
}
