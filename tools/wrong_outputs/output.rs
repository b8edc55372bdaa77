//! An output of the unedited old program, as lines of values that can be changed and printed again.

/// The label of the position of transition.
pub const TRANSITION_LABEL: &str = "TRANSITION AT X";

/// The quantities on the unlabelled `PRINT*` line of a laminar and of a turbulent station.
const LAMINAR_ROW: [&str; 5] = ["X", "HL", "DEL", "THETA", "DELT"];
const TURBULENT_ROW: [&str; 5] = ["X", "HX", "CF2", "THETA", "TUQV"];

/// One number of an output.
#[derive(Clone)]
pub struct Field {
    pub label: String,
    pub value: f64,
    /// Text that is printed in place of the value, such as a row of asterisks.
    pub replacement: Option<String>,
}

impl Field {
    pub fn new(label: &str, value: f64) -> Self {
        Self {
            label: label.into(),
            value,
            replacement: None,
        }
    }

    pub fn is_h(&self) -> bool {
        self.label == "HL" || self.label == "HX"
    }
}

#[derive(Clone)]
pub enum Line {
    /// Labelled numbers, after some words that may be empty.
    Labelled { words: String, fields: Vec<Field> },
    /// The `PRINT*` line. Its labels are known, but are not printed.
    Row(Vec<Field>),
    /// The banner `TRANSITION`, or an `ERROR IN DELTA` line.
    Text(String),
}

#[derive(Clone)]
pub struct Output {
    pub lines: Vec<Line>,
}

/// Where a labelled number stands in an [`Output`].
#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub field: usize,
}

impl Output {
    /// Returns `None` if the text holds anything but finite numbers in the usual layout.
    pub fn parse(text: &str) -> Option<Self> {
        let mut lines = Vec::new();
        let mut row_labels = LAMINAR_ROW;
        for line in text.lines() {
            if line.contains("CF2=") {
                row_labels = TURBULENT_ROW;
            }
            if line.contains("ERROR") || line.trim() == "TRANSITION" {
                lines.push(Line::Text(line.into()));
            } else if line.contains('=') {
                let fields = parse_labelled(line)?;
                let words = String::new();
                lines.push(Line::Labelled { words, fields });
            } else {
                let mut fields = Vec::new();
                for (label, word) in row_labels.into_iter().zip(line.split_whitespace()) {
                    fields.push(Field::new(label, parse_finite(word)?));
                }
                lines.push(Line::Row(fields));
            }
        }
        Some(Self { lines })
    }

    /// The positions of all labelled numbers, in order.
    pub fn positions(&self) -> Vec<Position> {
        let mut positions = Vec::new();
        for (line, contents) in self.lines.iter().enumerate() {
            if let Line::Labelled { fields, .. } = contents {
                positions.extend((0..fields.len()).map(|field| Position { line, field }));
            }
        }
        positions
    }

    /// The numbers of one line. A line of text has none.
    pub fn fields_of(&mut self, line: usize) -> &mut [Field] {
        match &mut self.lines[line] {
            Line::Labelled { fields, .. } | Line::Row(fields) => fields,
            Line::Text(_) => &mut [],
        }
    }

    pub fn field(&mut self, position: Position) -> &mut Field {
        &mut self.fields_of(position.line)[position.field]
    }
}

/// Parses a line such as `X= 0.1E-01 UX= 0.2E+03`.
fn parse_labelled(line: &str) -> Option<Vec<Field>> {
    let mut fields = Vec::new();
    let mut rest = line;
    while let Some((label, after_label)) = rest.split_once('=') {
        let after_label = after_label.trim_start();
        let (number, after_number) = after_label.split_once(' ').unwrap_or((after_label, ""));
        fields.push(Field::new(label.trim(), parse_finite(number)?));
        rest = after_number;
    }
    Some(fields)
}

fn parse_finite(word: &str) -> Option<f64> {
    word.parse().ok().filter(|value: &f64| value.is_finite())
}
