//! The statements of the restored program, as text that can be edited and written back.

/// The columns of a line that hold the label and the continuation mark.
const PREFIX_COLUMNS: usize = 6;
/// The columns of a line that hold code: 7 to 72.
const CODE_COLUMNS: usize = 66;
/// How the restored program begins a continuation line.
const CONTINUATION: &str = "     &";
/// The labels above this one are not used in the restored program.
const LAST_USED_LABEL: usize = 7000;

/// A statement, with its continuation lines joined.
#[derive(Clone, PartialEq)]
pub struct Statement {
    /// The label, which is empty if there is none.
    pub label: String,
    pub code: String,
}

#[derive(Clone)]
pub struct Program {
    pub statements: Vec<Statement>,
    /// Whether an edit was meant to take some of the numbers out of the output.
    pub may_print_less: bool,
    last_label: usize,
}

impl Program {
    pub fn read(source: &str) -> Self {
        let mut statements: Vec<Statement> = Vec::new();
        for line in source.lines() {
            if line.len() <= PREFIX_COLUMNS || line.starts_with('C') {
                continue;
            }
            let (prefix, code) = line.split_at(PREFIX_COLUMNS);
            match statements.last_mut() {
                Some(last) if prefix == CONTINUATION => {
                    // A string that goes on to the next line has blanks up to column 72.
                    if last.code.starts_with("FORMAT") {
                        last.code = format!("{:CODE_COLUMNS$}", last.code);
                    }
                    last.code += code;
                }
                _ => statements.push(Statement {
                    label: prefix.trim().into(),
                    code: code.into(),
                }),
            }
        }
        Self {
            statements,
            may_print_less: false,
            last_label: LAST_USED_LABEL,
        }
    }

    /// The source in fixed form.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for Statement { label, code } in &self.statements {
            let characters: Vec<char> = code.chars().collect();
            let pieces: Vec<String> = characters
                .chunks(CODE_COLUMNS)
                .map(String::from_iter)
                .collect();
            let code = pieces.join(&format!("\n{CONTINUATION}"));
            text += &format!("{label:PREFIX_COLUMNS$}{code}\n");
        }
        text
    }

    /// The indices of the statements whose code has this property.
    pub fn find(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.statements.len())
            .filter(|&index| is_wanted(&self.statements[index].code))
            .collect()
    }

    /// Inserts lines that `;` separates. A line may begin with a label, and `@` stands for one that
    /// is not in use.
    pub fn insert(&mut self, index: usize, lines: &str) {
        self.last_label += 1;
        let lines = lines.replace('@', &self.last_label.to_string());
        let statements = lines.split(';').map(|line| {
            let code = line.trim_start_matches(|c: char| c.is_ascii_digit());
            Statement {
                label: line[..line.len() - code.len()].into(),
                code: code.trim_start().into(),
            }
        });
        self.statements.splice(index..index, statements);
    }

    /// Inserts lines so that a jump to the statement at `index` runs them first.
    pub fn insert_under_label(&mut self, index: usize, lines: &str) {
        let label = std::mem::take(&mut self.statements[index].label);
        if label.is_empty() {
            self.insert(index, lines);
        } else {
            self.insert(index, &format!("{label} CONTINUE;{lines}"));
        }
    }

    /// Replaces a statement by `CONTINUE`, which keeps its label, and returns its code.
    pub fn remove(&mut self, index: usize) -> String {
        std::mem::replace(&mut self.statements[index].code, "CONTINUE".into())
    }

    /// Lists the statements that differ from the original's, each with the one that it follows.
    pub fn changes_from(&self, original: &Self) -> String {
        let mut changes = String::new();
        for pair in self.statements.windows(2) {
            if !original.statements.windows(2).any(|old| old == pair) {
                let Statement { label, code } = &pair[1];
                changes += &format!(
                    "  {label:PREFIX_COLUMNS$}{code}  [after {}]\n",
                    pair[0].code
                );
            }
        }
        changes
    }
}
