//! Warnings and notes: what a command has to say about its input, beside its result.
//!
//! Code that notices something records a typed value, and writes no prose. Each submodule holds the
//! messages of one topic as an enum, with their wording in its `Display`. [`Message`] gathers those
//! enums, a [`Diagnostic`] adds the severity and the file, and [`Diagnostics`] is the list that
//! readers and solvers pass upwards.
//!
//! Three submodules stand outside [`Message`]. `failure` holds the reasons why a prediction cannot
//! finish, which become errors. `verify` and `old_binary` hold notes that name their own subject.
//!
//! The public results have their warnings and notes as strings. Those fields are filled last, from
//! [`Diagnostics::warnings`] and [`Diagnostics::notes`].

pub(crate) mod audit;
pub(crate) mod cascade;
pub(crate) mod case;
pub(crate) mod constants;
pub(crate) mod deck;
pub(crate) mod edge;
pub(crate) mod failure;
pub(crate) mod film;
pub(crate) mod folder;
pub(crate) mod layer;
pub(crate) mod old_binary;
pub(crate) mod prediction;
pub(crate) mod source;
pub(crate) mod table;
pub(crate) mod verify;

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use crate::name::Name;

/// What a diagnostic says. Its text has no final full stop, so that several can share a line.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Message {
    Audit(audit::AuditMessage),
    Cascade(cascade::CascadeMessage),
    Case(case::CaseMessage),
    Constants(constants::ConstantsMessage),
    Deck(deck::DeckMessage),
    Edge(edge::EdgeMessage),
    Film(film::FilmMessage),
    Folder(folder::FolderMessage),
    Layer(layer::LayerMessage),
    Prediction(prediction::PredictionMessage),
    Source(source::SourceMessage),
    Table(table::TableMessage),
}

impl Display for Message {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Audit(message) => message.fmt(f),
            Self::Cascade(message) => message.fmt(f),
            Self::Case(message) => message.fmt(f),
            Self::Constants(message) => message.fmt(f),
            Self::Deck(message) => message.fmt(f),
            Self::Edge(message) => message.fmt(f),
            Self::Film(message) => message.fmt(f),
            Self::Folder(message) => message.fmt(f),
            Self::Layer(message) => message.fmt(f),
            Self::Prediction(message) => message.fmt(f),
            Self::Source(message) => message.fmt(f),
            Self::Table(message) => message.fmt(f),
        }
    }
}

/// Lets each topic's enum be passed where a [`Message`] is wanted.
macro_rules! convert_into_message {
    ($($topic:ty => $variant:ident,)*) => {$(
        impl From<$topic> for Message {
            fn from(message: $topic) -> Self {
                Self::$variant(message)
            }
        }
    )*};
}

convert_into_message! {
    audit::AuditMessage => Audit,
    cascade::CascadeMessage => Cascade,
    case::CaseMessage => Case,
    constants::ConstantsMessage => Constants,
    deck::DeckMessage => Deck,
    edge::EdgeMessage => Edge,
    film::FilmMessage => Film,
    folder::FolderMessage => Folder,
    layer::LayerMessage => Layer,
    prediction::PredictionMessage => Prediction,
    source::SourceMessage => Source,
    table::TableMessage => Table,
}

/// How much a diagnostic matters to the user.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Severity {
    /// The result may be wrong.
    Warning,
    /// Something in the input was skipped, repaired or assumed.
    Note,
    /// A routine step that lost nothing. The terminal shows it only with `--verbose`.
    Detail,
}

/// One warning or note. It displays as a sentence, after the name of its file if it has one.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Diagnostic {
    severity: Severity,
    /// The name of the file that it is about, ready to show.
    file: Option<String>,
    message: Message,
}

impl Diagnostic {
    /// Says that the result may be wrong.
    pub fn warning(message: impl Into<Message>) -> Self {
        Self::new(Severity::Warning, message.into())
    }

    /// Says that something in the input was skipped, repaired or assumed.
    pub fn note(message: impl Into<Message>) -> Self {
        Self::new(Severity::Note, message.into())
    }

    /// Records a routine step, which the terminal shows only with `--verbose`.
    pub fn detail(message: impl Into<Message>) -> Self {
        Self::new(Severity::Detail, message.into())
    }

    fn new(severity: Severity, message: Message) -> Self {
        Self {
            severity,
            file: None,
            message,
        }
    }

    /// Names the file that this is about, unless it names one already.
    pub fn in_file(mut self, file: &Path) -> Self {
        self.file.get_or_insert_with(|| file.shown());
        self
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&sentence(self.file.as_deref(), &self.message.to_string()))
    }
}

/// Warnings and notes, in the order in which they arose.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    /// Adds a diagnostic at the end.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    /// Adds a [`Diagnostic::warning`] that names no file.
    pub fn warn(&mut self, message: impl Into<Message>) {
        self.push(Diagnostic::warning(message));
    }

    /// Adds a [`Diagnostic::note`] that names no file.
    pub fn note(&mut self, message: impl Into<Message>) {
        self.push(Diagnostic::note(message));
    }

    /// Adds a [`Diagnostic::detail`] that names no file.
    pub fn detail(&mut self, message: impl Into<Message>) {
        self.push(Diagnostic::detail(message));
    }

    /// How many diagnostics there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Removes and returns all but the first `count`.
    pub fn split_off(&mut self, count: usize) -> Self {
        Self(self.0.split_off(count))
    }

    /// Names this file in every diagnostic that names none.
    pub fn in_file(self, file: &Path) -> Self {
        self.into_iter()
            .map(|diagnostic| diagnostic.in_file(file))
            .collect()
    }

    /// The warnings, as sentences.
    pub fn warnings(&self) -> Vec<String> {
        self.sentences(&[Severity::Warning])
    }

    /// The notes and the details, as sentences.
    pub fn notes(&self) -> Vec<String> {
        self.sentences(&[Severity::Note, Severity::Detail])
    }

    /// The notes without the details, on one line for each file. A repeated note appears once.
    pub fn brief_notes(&self) -> Vec<String> {
        let mut lines: Vec<(Option<&str>, String)> = Vec::new();
        for note in &self.0 {
            if note.severity != Severity::Note {
                continue;
            }
            let file = note.file.as_deref();
            let text = note.message.to_string();
            match lines.iter_mut().find(|(line_file, _)| *line_file == file) {
                Some((_, line)) if line.contains(&text) => {}
                Some((_, line)) => {
                    let is_new_sentence = text.starts_with(char::is_uppercase);
                    line.push_str(if is_new_sentence { ". " } else { "; " });
                    line.push_str(&text);
                }
                None => lines.push((file, text)),
            }
        }
        lines
            .iter()
            .map(|(file, text)| sentence(*file, text))
            .collect()
    }

    fn sentences(&self, severities: &[Severity]) -> Vec<String> {
        let chosen = self
            .0
            .iter()
            .filter(|diagnostic| severities.contains(&diagnostic.severity));
        chosen.map(Diagnostic::to_string).collect()
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        self.0.extend(diagnostics);
    }
}

impl FromIterator<Diagnostic> for Diagnostics {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(diagnostics: I) -> Self {
        Self(diagnostics.into_iter().collect())
    }
}

impl IntoIterator for Diagnostics {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// Puts the file's name before a message, and a full stop after it unless it is a question.
fn sentence(file: Option<&str>, text: &str) -> String {
    let stop = if text.ends_with('?') { "" } else { "." };
    match file {
        Some(file) => format!("{file}: {text}{stop}"),
        None => format!("{text}{stop}"),
    }
}
