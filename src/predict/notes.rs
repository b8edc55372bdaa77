//! What was done to the input, in full and in brief.

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use crate::name::Name;

#[derive(Debug, Clone)]
pub(crate) struct Note {
    /// None if it is about the case as a whole.
    file: Option<String>,
    /// It has no full stop at its end.
    text: String,
    /// Whether nothing was dropped or assumed, so that it is told only on request.
    is_routine: bool,
}

impl Note {
    pub fn on(file: &Path, what: impl Display) -> Self {
        Self::general(what).or_on(file)
    }

    pub fn general(sentence: impl Display) -> Self {
        Self { file: None, text: sentence.to_string().trim_end_matches('.').into(), is_routine: false }
    }

    pub fn routine(self) -> Self {
        Self { is_routine: true, ..self }
    }

    /// The same note, about this file unless it has its own.
    pub fn or_on(self, file: &Path) -> Self {
        Self { file: self.file.or_else(|| Some(file.shown())), ..self }
    }

    pub fn in_full(notes: &[Self]) -> Vec<String> {
        notes.iter().map(Self::to_string).collect()
    }

    /// One line for each file, without what is routine.
    pub fn in_brief(notes: &[Self]) -> Vec<String> {
        let mut lines: Vec<Self> = Vec::new();
        for note in notes.iter().filter(|note| !note.is_routine) {
            match lines.iter_mut().find(|line| line.file == note.file) {
                Some(line) if line.text.contains(&note.text) => {}
                Some(line) if note.text.starts_with(char::is_uppercase) => {
                    line.text += &format!(". {}", note.text)
                }
                Some(line) => line.text += &format!("; {}", note.text),
                None => lines.push(note.clone()),
            }
        }
        Self::in_full(&lines)
    }
}

impl Display for Note {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.file.iter().try_for_each(|file| write!(f, "{file}: "))?;
        write!(f, "{}.", self.text)
    }
}
