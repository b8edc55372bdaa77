//! A whole source file: its form, the files that it includes, and its units.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::cards::{self, Code, Form};
use super::grammar::{is_assignment, parse};
use super::statement::{Statement, Verb};
use super::unit::Unit;
use crate::Error;
use crate::files::text::{MAX_INPUT_BYTES, Text, read_bytes};

const FIXED_ENDINGS: [&str; 5] = ["f", "for", "ftn", "f77", "fpp"];
const FREE_ENDINGS: [&str; 4] = ["f90", "f95", "f03", "f08"];
/// A list of `NAME=VALUE` lines has none of these, and every program has some.
const KEYWORDS: [&str; 8] = [
    "PROGRAM",
    "IMPLICIT",
    "OPEN(",
    "CALL",
    "REAL",
    "PARAMETER(",
    "STOP",
    "END",
];
/// The thesis's program has about 500 statements. These limits keep every analysis quick.
const MAX_STATEMENTS: usize = 50_000;
const MAX_NESTING: usize = 100;
const MAX_INCLUDES: usize = 100;

#[derive(Debug)]
pub(crate) struct Source {
    pub text: Text,
    /// The file as it is stored.
    pub bytes: Vec<u8>,
    pub form: Form,
    pub units: Vec<Unit>,
    /// The files that it includes.
    pub included: Vec<PathBuf>,
}

pub(crate) fn has_source_ending(path: &Path) -> bool {
    ends_in(path, &FIXED_ENDINGS) || ends_in(path, &FREE_ENDINGS)
}

fn ends_in(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|own| {
        endings
            .iter()
            .any(|ending| own.eq_ignore_ascii_case(ending))
    })
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let bytes = read_bytes(path, MAX_INPUT_BYTES)?;
        let text = Text::decode(path, &bytes);
        if text.content.contains('\0') || !Self::is_meant(&text) {
            let remedy = "name the old program's source; an old binary goes to `bladeheat verify --against FILE`";
            return Err(Error::in_file(path, "is not a Fortran source", remedy));
        }
        Self::of(text, bytes)
    }

    /// Whether a text is meant as Fortran, by its name or its keywords.
    pub fn is_meant(text: &Text) -> bool {
        let has_keyword = |code: &Code| {
            KEYWORDS.iter().any(|word| code.text.starts_with(word)) && !is_assignment(&code.text)
        };
        has_source_ending(&text.path)
            || cards::statements(&text.content, Form::Free)
                .iter()
                .any(has_keyword)
    }

    pub fn of(text: Text, bytes: Vec<u8>) -> Result<Self, Error> {
        let too_large = |limit: String| {
            Error::in_file(
                &text.path,
                format!("has more than the limit of {limit}"),
                "check that it is the right file",
            )
        };
        let too_long = || too_large(format!("{MAX_STATEMENTS} statements"));
        let (form, statements) = best_reading(&text).ok_or_else(too_long)?;
        let mut included = Vec::new();
        let statements =
            with_includes(statements, &text.path, form, &mut included).ok_or_else(too_long)?;
        let units = units(statements).ok_or_else(too_long)?;
        let is_deep = |unit: &Unit| {
            (0..unit.statements.len()).any(|at| unit.blocks_around(at).nth(MAX_NESTING).is_some())
        };
        if units.iter().any(is_deep) {
            return Err(too_large(format!(
                "{MAX_NESTING} blocks within one another"
            )));
        }
        Ok(Self {
            text,
            bytes,
            form,
            units,
            included,
        })
    }

    pub fn path(&self) -> &Path {
        &self.text.path
    }

    pub fn main(&self) -> Option<&Unit> {
        self.units.iter().find(|unit| unit.is_main())
    }

    pub fn statements(&self) -> impl Iterator<Item = &Statement> + Clone {
        self.units.iter().flat_map(|unit| &unit.statements)
    }
}

/// None past the limit of statements.
fn statements_of(content: &str, form: Form) -> Option<Vec<Statement>> {
    let statements = cards::statements(content, form)
        .into_iter()
        .flat_map(parse)
        .take(MAX_STATEMENTS + 1);
    Some(statements.collect::<Vec<_>>()).filter(|all| all.len() <= MAX_STATEMENTS)
}

/// The form in which most is understood. The file's ending decides between equals, as it does for a compiler.
fn best_reading(text: &Text) -> Option<(Form, Vec<Statement>)> {
    let forms = match ends_in(&text.path, &FREE_ENDINGS) {
        true => [Form::Free, Form::Fixed, Form::Wide],
        false => [Form::Fixed, Form::Wide, Form::Free],
    };
    let readings = forms
        .into_iter()
        .filter_map(|form| Some((form, statements_of(&text.content, form)?)));
    let is_unclear = |statement: &&Statement| matches!(statement.verb, Verb::Other | Verb::Unknown);
    readings.min_by_key(|(_, statements)| statements.iter().filter(is_unclear).count())
}

/// Each `INCLUDE` gives way to the statements of its file, which take its place and its line.
fn with_includes(
    mut pending: Vec<Statement>,
    path: &Path,
    form: Form,
    included: &mut Vec<PathBuf>,
) -> Option<Vec<Statement>> {
    let mut statements = Vec::new();
    pending.reverse();
    while let Some(statement) = pending.pop() {
        let Code {
            strings,
            line,
            span,
            ..
        } = &*statement.code;
        let file = strings
            .first()
            .filter(|_| statement.verb == Verb::Include)
            .map(|name| path.with_file_name(name));
        let file = file.filter(|file| file.is_file() && included.len() < MAX_INCLUDES);
        let Some((bytes, file)) =
            file.and_then(|file| Some((read_bytes(&file, MAX_INPUT_BYTES).ok()?, file)))
        else {
            let verb = if statement.verb == Verb::Include {
                Verb::Opaque
            } else {
                statement.verb
            };
            statements.push(Statement { verb, ..statement });
            continue;
        };
        for inner in statements_of(&Text::decode(&file, &bytes).content, form)?
            .into_iter()
            .rev()
        {
            let code = Arc::new(Code {
                line: *line,
                span: span.clone(),
                ..Code::clone(&inner.code)
            });
            pending.push(Statement { code, ..inner });
        }
        included.push(file);
        (statements.len() + pending.len() <= MAX_STATEMENTS).then_some(())?;
    }
    Some(statements)
}

/// A unit that is being read.
#[derive(Default)]
struct Part {
    name: String,
    statements: Vec<Statement>,
    shares_names: bool,
    /// The `CONTAINS` or `INTERFACE` that the next header would stand behind.
    holds: Option<&'static str>,
}

/// None past the limit of statements, which the use of a module adds to.
fn units(statements: Vec<Statement>) -> Option<Vec<Unit>> {
    let (mut open, mut done, mut count) =
        (Vec::<Part>::new(), Vec::<Part>::new(), statements.len());
    for statement in statements {
        let holds = open.last().and_then(|part| part.holds);
        if statement.verb == Verb::Header || open.is_empty() {
            done.extend(open.pop_if(|_| holds.is_none()));
            let name = match (statement.verb, statement.word) {
                (Verb::Header, "BLOCKDATA") => "BLOCK DATA",
                (Verb::Header, word) if word != "PROGRAM" => {
                    statement.subject().unwrap_or_default()
                }
                _ => "",
            };
            open.push(Part {
                name: name.into(),
                shares_names: holds.is_some(),
                ..Part::default()
            });
        }
        let part = open.last_mut()?;
        let verb = statement.verb;
        match (verb, statement.word) {
            (Verb::Contains, word) => part.holds = Some(word),
            (_, "ENDINTERFACE") => part.holds = None,
            _ => {}
        }
        let statements = if verb == Verb::Use {
            declarations_of(statement, &done)
        } else {
            vec![statement]
        };
        count = Some(count + statements.len() - 1).filter(|&count| count <= MAX_STATEMENTS)?;
        part.shares_names |= verb == Verb::Use;
        part.statements.extend(statements);
        // An interface only describes a routine that stands elsewhere.
        let ended = open.pop_if(|_| verb == Verb::End);
        done.extend(ended.filter(|_| {
            open.last()
                .is_none_or(|host| host.holds != Some("INTERFACE"))
        }));
    }
    done.extend(open);
    done.sort_by_key(|part| part.statements.first().map(|first| first.code.line));
    // Of two main programs, either may be meant.
    let unit = |part: Part| {
        let shares_names = part.shares_names || part.name.is_empty();
        Unit::new(part.name, part.statements, shares_names)
    };
    Some(done.into_iter().map(unit).collect())
}

/// A `USE` statement, with what its module declares.
fn declarations_of(statement: Statement, earlier: &[Part]) -> Vec<Statement> {
    let Some(module) = earlier
        .iter()
        .find(|part| Some(part.name.as_str()) == statement.subject())
    else {
        return vec![Statement {
            verb: Verb::Opaque,
            ..statement
        }];
    };
    let is_passed_on =
        |own: &&Statement| !matches!(own.verb, Verb::Header | Verb::Contains | Verb::End);
    let passed_on = module
        .statements
        .iter()
        .filter(is_passed_on)
        .map(|own| match own.verb {
            // These would hold for the module alone.
            Verb::Implicit(_) | Verb::Unknown => Statement {
                verb: Verb::Opaque,
                ..own.clone()
            },
            _ => own.clone(),
        });
    [statement].into_iter().chain(passed_on).collect()
}
