//! Reads the pages of the manual, with just enough Markdown for the tests.

use crate::common::{files_in, read_text, root};

/// One Markdown file of the repository.
pub struct Page {
    /// The path from the root of the repository.
    pub path: String,
    pub text: String,
}

/// A stretch of a page.
pub enum Section<'a> {
    /// Everything between two fenced blocks. Its indented lines are commands.
    Prose(&'a str),
    /// A block between two ``` fences.
    Fenced { language: &'a str, body: &'a str },
}

/// A link of the form `[label](target)`.
pub struct Link<'a> {
    pub label: &'a str,
    pub target: &'a str,
}

impl Page {
    pub fn read(path: &str) -> Self {
        Self {
            path: path.into(),
            text: read_text(root().join(path)),
        }
    }

    /// Every page of the manual, including its index.
    pub fn all_in_manual() -> Vec<Self> {
        let mut pages = Vec::new();
        for folder in ["docs", "docs/internals"] {
            for name in files_in(&root().join(folder)) {
                if name.ends_with(".md") {
                    pages.push(Self::read(&format!("{folder}/{name}")));
                }
            }
        }
        pages
    }

    pub fn sections(&self) -> Vec<Section<'_>> {
        let mut sections = Vec::new();
        for (index, part) in self.text.split("```").enumerate() {
            let is_inside_fences = index % 2 == 1;
            if is_inside_fences {
                let (language, body) = part.split_once('\n').unwrap_or((part, ""));
                sections.push(Section::Fenced { language, body });
            } else {
                sections.push(Section::Prose(part));
            }
        }
        sections
    }

    /// The lines of all the fenced blocks that have this language.
    pub fn fenced_lines(&self, wanted_language: &str) -> Vec<&str> {
        let mut lines = Vec::new();
        for section in self.sections() {
            if let Section::Fenced { language, body } = section
                && language == wanted_language
            {
                lines.extend(body.lines());
            }
        }
        lines
    }

    /// The headings of every level, with their `#` marks.
    pub fn headings(&self) -> Vec<&str> {
        let mut headings = Vec::new();
        for section in self.sections() {
            if let Section::Prose(prose) = section {
                headings.extend(prose.lines().filter(|line| line.starts_with('#')));
            }
        }
        headings
    }

    /// The text of each first-level heading.
    pub fn titles(&self) -> Vec<&str> {
        let headings = self.headings().into_iter();
        headings
            .filter_map(|line| line.strip_prefix("# "))
            .collect()
    }

    pub fn links(&self) -> Vec<Link<'_>> {
        let mut links = Vec::new();
        for (index, middle) in self.text.match_indices("](") {
            let before = &self.text[..index];
            let after = &self.text[index + middle.len()..];
            links.push(Link {
                label: before.rsplit('[').next().unwrap(),
                target: after.split(')').next().unwrap(),
            });
        }
        links
    }
}
