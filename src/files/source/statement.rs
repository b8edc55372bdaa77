//! One parsed statement of a Fortran source.
//!
//! Every kind of statement is stored in the same way: as two lists of expressions, its `head` and
//! its `items`. In `WRITE(6,20)X,HL`, the head is `UNIT=6` and the items are `X` and `HL`. The
//! common form lets an analysis visit all the names in a statement without knowing its kind.

use std::sync::Arc;

use super::cards::Code;
use crate::fortran::expression::Type;
use crate::fortran::syntax::Expression;

/// What a statement does. A head or items that a variant's comment does not mention are empty.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum StatementKind {
    /// `SUBROUTINE`, `FUNCTION`, `PROGRAM`, `MODULE` or `BLOCK DATA`. The head is its name, and the
    /// items are its arguments.
    Header,
    /// `ENTRY`, a second way into a routine. The head is its name, and the items are its arguments.
    Entry,
    /// `CONTAINS` or `INTERFACE`, after which a header begins a nested unit.
    Contains,
    /// The end of a program unit.
    End,
    /// Declares the type of the name in the head. `None` is any type that [`Type`] lacks.
    Declare(Option<Type>),
    /// `IMPLICIT`. The items are ranges of letters. `None` is any type that [`Type`] lacks.
    Implicit(Option<Type>),
    /// Declares an array. The head is the array with its sizes.
    Dimension,
    /// `DATA`, or an initial value in a declaration. The head has the variables, and the items are
    /// their values.
    Data,
    /// Defines a named constant. The head is its name, and the item is its value.
    Parameter,
    /// `COMMON`. The head is the block's name, and the items are its members.
    Common,
    /// `NAMELIST`. The head is the group's name, and the items are its members.
    Namelist,
    /// `USE`. The head is the module's name.
    Use,
    /// `INCLUDE` or `#include`. The file's name is the first string in the code.
    Include,
    /// `FORMAT`. Its fields are parsed only when they are needed.
    Format,
    /// An assignment. The head is the variable, and the item is its value.
    Assign,
    /// `CALL`. The head is the routine with its arguments.
    Call,
    /// `GO TO`, or an arithmetic `IF`. The head is the expression that chooses the label, if any.
    Jump,
    /// `STOP` or `RETURN`.
    Stop,
    /// `READ`. The head has `UNIT=` and the other specifiers, and the items are what is read.
    Read,
    /// `WRITE` or `PRINT`. The head has the specifiers, and the items are what is written.
    Write,
    /// `OPEN`. The head has the specifiers.
    Open,
    /// `CLOSE`. The head has the specifiers.
    Close,
    /// `DO`. The head has `INDEX=FIRST`, the last value and the step. A `DO WHILE` has no head, and
    /// its item is the condition.
    Do,
    /// `IF … THEN`, `SELECT CASE` or `#if`. The head is the condition, if that was parsed.
    Branch,
    /// `ELSE`, `ELSE IF` or `CASE`. The head is the condition, if that was parsed.
    Else,
    /// The end of a loop or of a branch.
    EndBlock,
    /// Changes no value in the gfortran build that bladeheat reproduces. Examples are `CONTINUE`,
    /// `SAVE` and `IMPLICIT NONE`.
    NoEffect,
    /// Has a known keyword but is not parsed. It can affect only the names in it, which are the
    /// items.
    Unparsed,
    /// Is not parsed, and may be a jump. It can also affect the names in it, which are the items.
    #[default]
    Unknown,
    /// May affect any name at all, as an `INCLUDE` of a missing file may.
    Opaque,
}

/// A parsed statement.
#[derive(Debug, Clone, Default)]
pub(crate) struct Statement {
    /// The code that was parsed. A declaration of several names becomes a statement for each, and
    /// those share their code.
    pub code: Arc<Code>,
    pub kind: StatementKind,
    /// The keyword, without blanks. An assignment has `=`, and an unparsed statement has none.
    pub keyword: &'static str,
    /// The condition of a logical `IF` in front of the statement.
    pub condition: Option<Expression>,
    /// What the statement is about. See [`StatementKind`].
    pub head: Vec<Expression>,
    /// The list that follows the head. See [`StatementKind`].
    pub items: Vec<Expression>,
    /// The labels that the statement may jump to.
    pub jumps: Vec<u32>,
    /// The label of the statement's `FORMAT` or, for a `DO`, of the end of its loop.
    pub referenced_label: Option<u32>,
}

impl Statement {
    /// Makes a statement that has only a keyword.
    pub(super) fn new(kind: StatementKind, keyword: &'static str) -> Self {
        Self {
            kind,
            keyword,
            ..Self::default()
        }
    }

    pub(super) fn with_head(self, head: Vec<Expression>) -> Self {
        Self { head, ..self }
    }

    pub(super) fn with_items(self, items: Vec<Expression>) -> Self {
        Self { items, ..self }
    }

    /// The name that the head begins with: the variable that is set or declared, the routine that
    /// is called, and so on.
    pub fn subject(&self) -> Option<&str> {
        self.head.first()?.name()
    }

    /// Every expression in the statement, however deeply it is nested.
    pub fn subexpressions(&self) -> impl Iterator<Item = &Expression> {
        self.condition
            .iter()
            .chain(&self.head)
            .chain(&self.items)
            .flat_map(Expression::subexpressions)
    }

    /// The name of every variable, array and function in the statement.
    pub fn all_names(&self) -> impl Iterator<Item = &str> {
        self.subexpressions().filter_map(Expression::name)
    }

    /// The index of the statement's `DO`, and those of implied loops such as `(X(I),I=1,N)`.
    pub fn loop_indices(&self) -> Vec<&str> {
        let mut loop_controls: Vec<&Expression> = Vec::new();
        if self.kind == StatementKind::Do {
            loop_controls.extend(&self.head);
        }
        for expression in self.items.iter().flat_map(Expression::subexpressions) {
            if let Expression::Brackets(list) = expression {
                loop_controls.extend(list);
            }
        }

        let mut indices = Vec::new();
        for control in loop_controls {
            if let Expression::Keyword(index, _) = control {
                indices.push(index.as_str());
            }
        }
        indices
    }

    /// The value of a specifier, such as `UNIT`.
    pub fn specifier(&self, keyword: &str) -> Option<&Expression> {
        self.head.iter().find_map(|item| match item {
            Expression::Keyword(name, value) if name == keyword => Some(&**value),
            _ => None,
        })
    }

    /// The I/O unit that the statement reads, writes or opens, if that is a literal number.
    pub fn io_unit(&self) -> Option<u32> {
        match self.specifier("UNIT")? {
            Expression::Number(digits) => digits.parse().ok(),
            _ => None,
        }
    }

    /// The value of a specifier, such as `STATUS`, if that is a literal string.
    pub fn literal_specifier(&self, keyword: &str) -> Option<&str> {
        let value = self.specifier(keyword)?;
        if !value.is_string() {
            return None;
        }
        // The contents of the strings are stored apart from the expressions, in the same order.
        let earlier_strings = self
            .subexpressions()
            .take_while(|&expression| !std::ptr::eq(expression, value))
            .filter(|expression| expression.is_string())
            .count();
        self.code.strings.get(earlier_strings).map(String::as_str)
    }

    /// The name of the file that the statement opens, if that is a literal string.
    pub fn file_name(&self) -> Option<&str> {
        let name = self.literal_specifier("FILE")?;
        Some(name.trim_end().trim_start_matches("./"))
    }

    /// The variables and arrays to which a `DATA` gives values. Their subscripts and the controls
    /// of its implied loops are left out.
    pub(super) fn initialised_names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        let mut pending: Vec<&Expression> = self.head.iter().collect();
        while let Some(target) = pending.pop() {
            if let Expression::Brackets(list) = target {
                // In `(X(I),I=1,N)`, the loop's control begins at `I=1`.
                let is_target = |item: &&Expression| !matches!(item, Expression::Keyword(..));
                pending.extend(list.iter().take_while(is_target));
            } else if let Some(name) = target.name() {
                names.push(name);
            }
        }
        names
    }

    /// Whether the statement is a declaration or a `FORMAT`, so that its position does not matter.
    pub fn is_declaration(&self) -> bool {
        use StatementKind::*;
        matches!(
            self.kind,
            Declare(_) | Implicit(_) | Dimension | Data | Parameter | Common | Namelist | Format
        )
    }
}
