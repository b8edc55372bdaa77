//! One statement of a Fortran source, taken apart.

use std::sync::Arc;

use super::cards::Code;
use crate::fortran::expression::Type;
use crate::fortran::syntax::Expression;

/// What a statement does. The comments say what its `head` and its `items` hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Verb {
    /// `SUBROUTINE`, `FUNCTION`, `PROGRAM`, `MODULE` or `BLOCK DATA`: its name; its arguments.
    Header,
    /// The same for a second way into a routine.
    Entry,
    Contains,
    End,
    /// A name. `None` is a type that is no plain number.
    Declare(Option<Type>),
    /// No head; ranges of letters.
    Implicit(Option<Type>),
    /// An array with its sizes.
    Dimension,
    /// `DATA`, or a value in a declaration: variables; their values.
    Data,
    /// The same for a named constant.
    Parameter,
    /// A block's name; its members.
    Common,
    /// A group's name; its members.
    Namelist,
    /// A module's name.
    Use,
    Include,
    Format,
    /// A variable; its value.
    Assign,
    /// The routine with its arguments.
    Call,
    /// `GO TO`, or an arithmetic `IF`: what it chooses by, if anything.
    Jump,
    /// `STOP` and `RETURN`.
    Stop,
    /// `UNIT=` and the other specifiers; what is read.
    Read,
    /// The same for `WRITE` and `PRINT`.
    Write,
    /// Its specifiers.
    Open,
    Close,
    /// `INDEX=FIRST`, the last value and the step. With `WHILE`: no head; the condition.
    Do,
    /// `IF … THEN`, `SELECT CASE` or `#if`: the condition.
    Branch,
    /// `ELSE`, `ELSE IF` or `CASE`: the same.
    Else,
    EndBlock,
    /// It changes nothing in the reference build, as with `CONTINUE`, `SAVE` and `IMPLICIT NONE`.
    Nothing,
    /// Its keyword is known, so it can affect only the names in it: no head; those names.
    Other,
    /// The same, but it may also be a jump.
    #[default]
    Unknown,
    /// It may affect any name, as an `INCLUDE` of a missing file does.
    Opaque,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Statement {
    /// A declaration of several names becomes a statement for each, and they share their code.
    pub code: Arc<Code>,
    pub verb: Verb,
    /// Its keyword, in one spelling.
    pub word: &'static str,
    /// The condition of a logical `IF` in front of it.
    pub guard: Option<Expression>,
    pub head: Vec<Expression>,
    pub items: Vec<Expression>,
    /// The labels that it may jump to.
    pub jumps: Vec<u32>,
    /// The label of its `FORMAT`, or of the end of its loop.
    pub refers_to: Option<u32>,
}

impl Statement {
    pub(super) fn new(
        verb: Verb,
        word: &'static str,
        head: Vec<Expression>,
        items: Vec<Expression>,
    ) -> Self {
        Self {
            verb,
            word,
            head,
            items,
            ..Self::default()
        }
    }

    /// The name that it is about.
    pub fn subject(&self) -> Option<&str> {
        self.head.first()?.name()
    }

    /// Every expression in it, however deep.
    pub fn parts(&self) -> impl Iterator<Item = &Expression> {
        self.guard
            .iter()
            .chain(&self.head)
            .chain(&self.items)
            .flat_map(Expression::parts)
    }

    /// The variables of its `DO`, or of its implied loops.
    pub fn loop_indices(&self) -> impl Iterator<Item = &str> {
        let lists = self
            .items
            .iter()
            .flat_map(Expression::parts)
            .flat_map(|part| match part {
                Expression::Brackets(list) => &list[..],
                _ => &[],
            });
        self.head
            .iter()
            .filter(|_| self.verb == Verb::Do)
            .chain(lists)
            .filter_map(|item| match item {
                Expression::Keyword(index, _) => Some(index.as_str()),
                _ => None,
            })
    }

    /// The value of a specifier, such as `UNIT`.
    pub fn specifier(&self, keyword: &str) -> Option<&Expression> {
        self.head.iter().find_map(|item| match item {
            Expression::Keyword(own, value) if own == keyword => Some(&**value),
            _ => None,
        })
    }

    /// The number of the unit that it reads, writes or opens, if that is written out.
    pub fn unit(&self) -> Option<u32> {
        match self.specifier("UNIT")? {
            Expression::Number(digits) => digits.parse().ok(),
            _ => None,
        }
    }

    /// The name of the file that it opens, if that is written out.
    pub fn file_name(&self) -> Option<&str> {
        let string = Expression::Symbol("'");
        let file = self.specifier("FILE").filter(|&file| *file == string)?;
        let before = self.parts().take_while(|&part| !std::ptr::eq(part, file));
        self.code
            .strings
            .get(before.filter(|&part| *part == string).count())
            .map(|name| name.trim_end().trim_start_matches("./"))
    }

    /// Whether it has no place in the order of the work, as a declaration has none.
    pub fn is_placeless(&self) -> bool {
        use Verb::*;
        matches!(
            self.verb,
            Declare(_) | Implicit(_) | Dimension | Data | Parameter | Common | Namelist | Format
        )
    }
}
