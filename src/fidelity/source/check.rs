//! A whole source against the thesis's.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::bearing::Bearing;
use super::citations::citation_of;
use super::differences::{Change, Pairing, SourceDifference};
use super::outline::{self, Outline};
use crate::files::fingerprint::checksum;
use crate::files::source::{Form, SetUp, Source, Verb};
use crate::files::text::lines;
use crate::fortran::syntax::Expression;
use crate::legacy::Constant;
use crate::name::Name;

/// A line of the user's is quoted up to the last column of a card.
const QUOTED_COLUMNS: usize = 72;

/// How a source differs from the thesis's.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct SourceCheck {
    pub file: String,
    pub sha256: String,
    /// Whether it is the thesis's program: no difference but in the constants can alter a number.
    pub same_program: bool,
    /// In the order of the user's lines.
    pub differences: Vec<SourceDifference>,
}

impl SourceCheck {
    pub fn of(source: &Source) -> Self {
        Self::against(source, outline::of_thesis())
    }

    pub fn changes_of_numbers(&self) -> impl Iterator<Item = &SourceDifference> + Clone {
        self.differences
            .iter()
            .filter(|difference| difference.bearing == Bearing::Numbers)
    }

    fn against(source: &Source, thesis: &[Outline]) -> Self {
        let set_up = SetUp::of(source);
        let mut differences = of_routines(source, outline::outlines(source, &set_up), thesis);
        let texts = Vec::from_iter(lines(&source.text.content).map(|line| line.text));
        for difference in &mut differences {
            // A constant may be set in another way than in the thesis, but it must be known.
            let constant = difference
                .subject
                .strip_suffix('=')
                .and_then(|name| name.parse::<Constant>().ok());
            if let Some(constant) =
                constant.filter(|&own| own != Constant::Arc && difference.routine == "MAIN")
            {
                let value = set_up
                    .setting(constant.name())
                    .map(|setting| setting.value.as_ref());
                let lack = value.map_or(Some("it is never set"), |value| {
                    value.err().map(String::as_str)
                });
                if let Some(lack) = lack {
                    difference.bearing = Bearing::Numbers;
                    difference.reason = Some(format!("{constant} has no known value: {lack}"));
                }
            }
            let text = texts
                .get(difference.line.wrapping_sub(1))
                .filter(|_| difference.change != Change::Missing);
            let columns = if source.form == Form::Fixed {
                QUOTED_COLUMNS
            } else {
                2 * QUOTED_COLUMNS
            };
            difference.text =
                text.map(|text| text.chars().take(columns).collect::<String>().trim().into());
            let citation =
                citation_of(difference.near).filter(|_| difference.bearing == Bearing::Numbers);
            (difference.rust_file, difference.rust_line) = citation
                .map(|own| (own.rust_file.into(), own.rust_line))
                .unzip();
        }
        differences.sort_by_key(|own| (own.line, own.change == Change::Missing, own.thesis_line));
        let same_program = differences
            .iter()
            .all(|difference| difference.bearing != Bearing::Numbers);
        Self {
            file: source.path().recorded(),
            sha256: checksum(&source.bytes),
            same_program,
            differences,
        }
    }
}

/// A routine that only one of them has is one difference.
fn of_routines(
    source: &Source,
    mut own: Vec<Outline>,
    thesis: &[Outline],
) -> Vec<SourceDifference> {
    let whole = |difference, bearing| SourceDifference {
        subject: "ROUTINE".into(),
        bearing,
        ..difference
    };
    let last_line = source
        .statements()
        .map(|statement| statement.code.line)
        .max()
        .unwrap_or(1);
    let mut differences = Vec::new();
    own.retain(|outline| !outline.entries.is_empty());
    for thesis in thesis {
        let first = &thesis.entries[0];
        match own.iter().position(|outline| outline.name == thesis.name) {
            Some(at) => differences.extend(Pairing::differences(
                &own.remove(at).entries,
                &thesis.entries,
            )),
            None => {
                let missing = SourceDifference {
                    line: last_line,
                    ..SourceDifference::of(Change::Missing, first, Some(first))
                };
                differences.push(whole(missing, Bearing::Numbers));
            }
        }
    }
    let is_header = |verb| matches!(verb, Verb::Header | Verb::Entry);
    let uses = source
        .statements()
        .filter(|statement| !is_header(statement.verb));
    let named: HashSet<&str> = uses
        .flat_map(|statement| statement.parts())
        .filter_map(Expression::name)
        .collect();
    for Outline { name, entries } in own {
        let is_routine = ["SUBROUTINE", "FUNCTION"].contains(&entries[0].subject.as_str());
        let has_entry = entries
            .iter()
            .any(|entry| entry.subject.starts_with("ENTRY"));
        // Even a routine that is never called can give a COMMON block its first values.
        let has_common = entries
            .iter()
            .any(|entry| entry.subject == "COMMON" || entry.doubt.is_some());
        let is_idle = is_routine && !has_entry && !has_common && !named.contains(name.as_str());
        let bearing = if is_idle {
            Bearing::Unused
        } else {
            Bearing::Numbers
        };
        differences.push(whole(
            SourceDifference::of(Change::Added, &entries[0], None),
            bearing,
        ));
    }
    differences
}

#[cfg(test)]
mod tests;
