//! A whole Fortran source file, and the data files that it opens.
//!
//! To build a [`Source`], the text is parsed in each of the three forms (fixed, fixed with long
//! lines, and free), and the form in which most is understood is kept. Then the `INCLUDE`s are
//! expanded, and the statements are grouped into program units.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::cards::{Code, Form, split_statements};
use super::grammar::{is_assignment, parse};
use super::statement::{Statement, StatementKind};
use super::unit::ProgramUnit;
use crate::Error;
use crate::files::text::{MAX_INPUT_BYTES, Text, read_bytes};

const FIXED_FORM_EXTENSIONS: [&str; 5] = ["f", "for", "ftn", "f77", "fpp"];
const FREE_FORM_EXTENSIONS: [&str; 4] = ["f90", "f95", "f03", "f08"];

/// Keywords that tell a program from a list of `NAME=VALUE` lines. Every program has some of them.
const PROGRAM_KEYWORDS: [&str; 8] = [
    "PROGRAM",
    "IMPLICIT",
    "OPEN(",
    "CALL",
    "REAL",
    "PARAMETER(",
    "STOP",
    "END",
];

/// The limit on statements, which keeps every analysis quick. The thesis's program has about 500.
const MAX_STATEMENTS: usize = 50_000;
/// The limit on blocks within one another, which keeps every analysis quick.
const MAX_NESTING: usize = 100;
/// The limit on included files, which also stops a file that includes itself.
const MAX_INCLUDES: usize = 100;

/// The I/O unit on which the thesis's program reads N.OUT, the count of points.
const COUNT_IO_UNIT: u32 = 3;
/// The I/O unit on which the thesis's program reads v1.OUT, the table of velocities.
const TABLE_IO_UNIT: u32 = 4;
/// The I/O units on which the thesis's program reads its deck.
pub(crate) const DECK_IO_UNITS: [u32; 2] = [COUNT_IO_UNIT, TABLE_IO_UNIT];
/// gfortran's I/O unit for `PRINT`.
const PRINT_IO_UNIT: u32 = 6;

/// A parsed Fortran source file.
#[derive(Debug)]
pub(crate) struct Source {
    /// The decoded file.
    pub text: Text,
    /// The file as it is stored.
    pub bytes: Vec<u8>,
    pub form: Form,
    pub units: Vec<ProgramUnit>,
    /// The files that the source includes.
    pub included_files: Vec<PathBuf>,
}

/// Whether a file's extension is one of Fortran's.
pub(crate) fn has_fortran_extension(path: &Path) -> bool {
    has_extension(path, &FIXED_FORM_EXTENSIONS) || has_extension(path, &FREE_FORM_EXTENSIONS)
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let Some(actual) = path.extension() else {
        return false;
    };
    extensions
        .iter()
        .any(|extension| actual.eq_ignore_ascii_case(extension))
}

impl Source {
    /// Reads and parses a file, which must look like Fortran.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let bytes = read_bytes(path, MAX_INPUT_BYTES)?;
        let text = Text::decode(path, &bytes);
        if text.content.contains('\0') || !Self::looks_like_fortran(&text) {
            let remedy = "name the old program's source; to check an old binary, use \
                          `bladeheat verify --against FILE`";
            return Err(Error::in_file(path, "is not a Fortran source", remedy));
        }
        Self::parse(text, bytes)
    }

    /// Whether a text is meant as Fortran, to judge by its extension or its keywords.
    pub fn looks_like_fortran(text: &Text) -> bool {
        if has_fortran_extension(&text.path) {
            return true;
        }
        let starts_with_keyword = |code: &Code| {
            PROGRAM_KEYWORDS
                .iter()
                .any(|keyword| code.text.starts_with(keyword))
        };
        split_statements(&text.content, Form::Free)
            .iter()
            .any(|code| starts_with_keyword(code) && !is_assignment(&code.text))
    }

    /// Parses the `text` that was decoded from these `bytes`. It fails only if the source is too
    /// large, because a statement that is not understood is kept and marked.
    pub fn parse(text: Text, bytes: Vec<u8>) -> Result<Self, Error> {
        let over_limit = |limit: usize, of_what: &str| {
            let cause = format!("has more than the limit of {limit} {of_what}");
            Error::in_file(&text.path, cause, "check that it is the right file")
        };
        let too_long = || over_limit(MAX_STATEMENTS, "statements");

        let (form, statements) = parse_in_best_form(&text).ok_or_else(too_long)?;
        let (statements, included_files) =
            expand_includes(statements, &text.path, form).ok_or_else(too_long)?;
        let units = group_into_units(statements).ok_or_else(too_long)?;
        if units.iter().any(is_nested_too_deeply) {
            return Err(over_limit(MAX_NESTING, "blocks within one another"));
        }

        Ok(Self {
            text,
            bytes,
            form,
            units,
            included_files,
        })
    }

    pub fn path(&self) -> &Path {
        &self.text.path
    }

    /// The statements of all the program units.
    pub fn statements(&self) -> impl Iterator<Item = &Statement> + Clone {
        self.units.iter().flat_map(|unit| &unit.statements)
    }

    /// The source's `OPEN` statements.
    pub fn open_statements(&self) -> impl Iterator<Item = &Statement> {
        self.statements()
            .filter(|statement| statement.kind == StatementKind::Open)
    }

    /// The names that the source uses in place of N.OUT, v1.OUT and O.OUT, in that order. A name is
    /// known only if every `OPEN` of its I/O unit has the same literal string.
    pub fn file_names(&self) -> [Option<&str>; 3] {
        [COUNT_IO_UNIT, TABLE_IO_UNIT, self.output_io_unit()]
            .map(|io_unit| self.file_name_on(io_unit))
    }

    /// Describes each of those three files whose name is not known.
    pub fn unnamed_files(&self) -> impl Iterator<Item = &'static str> {
        ["count of points", "table of velocities", "output"]
            .into_iter()
            .zip(self.file_names())
            .filter(|(_, name)| name.is_none())
            .map(|(description, _)| description)
    }

    /// The files, other than the deck, that the source opens by name and reads.
    pub fn other_inputs(&self) -> Vec<&str> {
        let read_io_units: HashSet<u32> = self
            .statements()
            .filter(|statement| statement.kind == StatementKind::Read)
            .filter_map(Statement::io_unit)
            .collect();

        let mut names = Vec::new();
        for open in self.open_statements() {
            if let Some(io_unit) = open.io_unit()
                && !DECK_IO_UNITS.contains(&io_unit)
                && read_io_units.contains(&io_unit)
                && let Some(name) = open.file_name()
            {
                names.push(name);
            }
        }
        names
    }

    /// The name of the file on an I/O unit, if every `OPEN` of that unit has the same one.
    fn file_name_on(&self, io_unit: u32) -> Option<&str> {
        let mut opens = self
            .open_statements()
            .filter(|open| open.io_unit() == Some(io_unit));
        let name = opens.next()?.file_name()?;
        if opens.all(|other| other.file_name() == Some(name)) {
            Some(name)
        } else {
            None
        }
    }

    /// The I/O unit that most of the main program's `WRITE` statements name. `PRINT`'s unit wins a
    /// tie.
    pub fn output_io_unit(&self) -> u32 {
        let Some(main) = self.units.iter().find(|unit| unit.is_main()) else {
            return PRINT_IO_UNIT;
        };
        let mut write_counts = BTreeMap::new();
        for statement in &main.statements {
            if statement.kind == StatementKind::Write {
                let io_unit = statement.io_unit().unwrap_or(PRINT_IO_UNIT);
                *write_counts.entry(io_unit).or_insert(0) += 1;
            }
        }
        write_counts
            .into_iter()
            .max_by_key(|&(io_unit, count)| (count, io_unit == PRINT_IO_UNIT))
            .map_or(PRINT_IO_UNIT, |(io_unit, _)| io_unit)
    }
}

fn is_nested_too_deeply(unit: &ProgramUnit) -> bool {
    let is_too_deep = |index| unit.enclosing_blocks(index).nth(MAX_NESTING).is_some();
    (0..unit.statements.len()).any(is_too_deep)
}

/// Parses a file's content in one form. Returns `None` if it has too many statements.
fn parse_in_form(content: &str, form: Form) -> Option<Vec<Statement>> {
    let statements: Vec<Statement> = split_statements(content, form)
        .into_iter()
        .flat_map(parse)
        .take(MAX_STATEMENTS + 1)
        .collect();
    if statements.len() > MAX_STATEMENTS {
        return None;
    }
    Some(statements)
}

/// Parses a text in the form in which most is understood. The file's extension breaks a tie, since
/// a compiler goes by it. Returns `None` if there are too many statements in every form.
fn parse_in_best_form(text: &Text) -> Option<(Form, Vec<Statement>)> {
    let forms = if has_extension(&text.path, &FREE_FORM_EXTENSIONS) {
        [Form::Free, Form::Fixed, Form::Wide]
    } else {
        [Form::Fixed, Form::Wide, Form::Free]
    };
    let is_not_understood = |statement: &&Statement| {
        matches!(
            statement.kind,
            StatementKind::Unparsed | StatementKind::Unknown
        )
    };
    forms
        .into_iter()
        .filter_map(|form| Some((form, parse_in_form(&text.content, form)?)))
        .min_by_key(|(_, statements)| statements.iter().filter(is_not_understood).count())
}

/// Replaces each `INCLUDE` by the statements of its file, which all take the line of the `INCLUDE`.
/// One whose file cannot be read becomes opaque, which means that it may affect any name.
///
/// Returns the statements and the included files, or `None` if there are too many statements.
fn expand_includes(
    statements: Vec<Statement>,
    source_path: &Path,
    form: Form,
) -> Option<(Vec<Statement>, Vec<PathBuf>)> {
    let mut expanded = Vec::new();
    let mut included_files = Vec::new();
    // A stack, with the next statement on top.
    let mut pending = statements;
    pending.reverse();

    while let Some(statement) = pending.pop() {
        if statement.kind != StatementKind::Include {
            expanded.push(statement);
            continue;
        }
        let included = if included_files.len() < MAX_INCLUDES {
            read_included_file(&statement, source_path)
        } else {
            None
        };
        let Some(included) = included else {
            expanded.push(made_opaque(statement));
            continue;
        };

        let inner_statements = parse_in_form(&included.content, form)?;
        let share_code = |a: &Statement, b: &Statement| Arc::ptr_eq(&a.code, &b.code);
        for group in inner_statements.chunk_by(share_code).rev() {
            let code = Arc::new(Code {
                line: statement.code.line,
                span: statement.code.span.clone(),
                ..Code::clone(&group[0].code)
            });
            for inner in group.iter().rev() {
                pending.push(Statement {
                    code: code.clone(),
                    ..inner.clone()
                });
            }
        }
        included_files.push(included.path);
        if expanded.len() + pending.len() > MAX_STATEMENTS {
            return None;
        }
    }
    Some((expanded, included_files))
}

/// Reads the file that an `INCLUDE` names, which is looked for beside the source.
fn read_included_file(include: &Statement, source_path: &Path) -> Option<Text> {
    let path = source_path.with_file_name(include.code.strings.first()?);
    if !path.is_file() {
        return None;
    }
    let bytes = read_bytes(&path, MAX_INPUT_BYTES).ok()?;
    Some(Text::decode(&path, &bytes))
}

/// Marks a statement as one that may affect any name.
fn made_opaque(statement: Statement) -> Statement {
    Statement {
        kind: StatementKind::Opaque,
        ..statement
    }
}

/// A program unit whose statements are being gathered.
#[derive(Default)]
struct UnitBuilder {
    name: String,
    statements: Vec<Statement>,
    /// Whether a name here may be the main program's variable of that name.
    shares_names: bool,
    /// `CONTAINS` or `INTERFACE`, if the next header would begin a unit within this one.
    nesting_keyword: Option<&'static str>,
}

impl UnitBuilder {
    fn build(self) -> ProgramUnit {
        // A unit without a name is a main program. If there are two, either may be the one that is
        // meant, so each counts as sharing its names with the other.
        let shares_names = self.shares_names || self.name.is_empty();
        ProgramUnit::new(self.name, self.statements, shares_names)
    }
}

/// Groups statements into program units. Returns `None` if there are too many statements once each
/// `USE` has brought in its module's declarations.
fn group_into_units(statements: Vec<Statement>) -> Option<Vec<ProgramUnit>> {
    // The units that have begun and not ended, innermost last.
    let mut open: Vec<UnitBuilder> = Vec::new();
    let mut finished: Vec<UnitBuilder> = Vec::new();
    // For each name, the index of the first finished unit that has it.
    let mut index_of_name: HashMap<String, usize> = HashMap::new();
    let mut statement_count = statements.len();

    for statement in statements {
        let kind = statement.kind;
        // A main program needs no header.
        if kind == StatementKind::Header || open.is_empty() {
            let is_nested = open
                .last()
                .is_some_and(|host| host.nesting_keyword.is_some());
            if !is_nested && let Some(unit_without_end) = open.pop() {
                finished.push(unit_without_end);
            }
            open.push(UnitBuilder {
                name: name_of_unit(&statement).into(),
                shares_names: is_nested,
                ..UnitBuilder::default()
            });
        }

        let unit = open.last_mut()?;
        if kind == StatementKind::Contains {
            unit.nesting_keyword = Some(statement.keyword);
        } else if statement.keyword == "ENDINTERFACE" {
            unit.nesting_keyword = None;
        }

        if kind == StatementKind::Use {
            let index = statement.subject().and_then(|name| index_of_name.get(name));
            let module = index.map(|&index| &finished[index]);
            let imported = with_module_declarations(statement, module);
            // The `USE` itself has been counted already. A list counts once for each of its items,
            // since it is copied for every `USE`.
            for declaration in &imported[1..] {
                statement_count += declaration.items.len().max(1);
            }
            unit.shares_names = true;
            unit.statements.extend(imported);
        } else {
            unit.statements.push(statement);
        }
        if statement_count > MAX_STATEMENTS {
            return None;
        }

        if kind == StatementKind::End
            && let Some(ended) = open.pop()
        {
            // An interface only describes a routine that stands elsewhere.
            let is_interface = open
                .last()
                .is_some_and(|host| host.nesting_keyword == Some("INTERFACE"));
            if !is_interface {
                index_of_name
                    .entry(ended.name.clone())
                    .or_insert(finished.len());
                finished.push(ended);
            }
        }
    }

    finished.extend(open);
    finished.sort_by_key(|unit| unit.statements.first().map(|first| first.code.line));
    Some(finished.into_iter().map(UnitBuilder::build).collect())
}

/// The name of the unit that begins with this statement. It is empty for a main program.
fn name_of_unit(first: &Statement) -> &str {
    if first.kind != StatementKind::Header {
        return "";
    }
    match first.keyword {
        "PROGRAM" => "",
        "BLOCKDATA" => "BLOCK DATA",
        _ => first.subject().unwrap_or_default(),
    }
}

/// Returns a `USE` statement, followed by the declarations of its module. If the source has no such
/// module, the `USE` becomes opaque.
fn with_module_declarations(
    use_statement: Statement,
    module: Option<&UnitBuilder>,
) -> Vec<Statement> {
    let Some(module) = module else {
        return vec![made_opaque(use_statement)];
    };

    let mut statements = vec![use_statement];
    for statement in &module.statements {
        match statement.kind {
            StatementKind::Header | StatementKind::Contains | StatementKind::End => {}
            // These would hold for the module alone, so they cannot be copied as they are.
            StatementKind::Implicit(_) | StatementKind::Unknown => {
                statements.push(made_opaque(statement.clone()));
            }
            _ => statements.push(statement.clone()),
        }
    }
    statements
}
