//! Parses the code of a statement.
//!
//! The executable statements are parsed here, and the others in `declarations`. Each `parse_`
//! function knows one form, and returns `None` for any other. A statement that fits no form is
//! kept only as the names that it may hold.
//!
//! The code has no blanks, so `DO 10 I=1,5` arrives as `DO10I=1,5`.

use std::sync::Arc;

use super::cards::Code;
use super::declarations::{parse_declaration, parse_header};
use super::statement::{Statement, StatementKind};
use crate::fortran::syntax::{
    Expression, split_brackets, split_list, split_name, split_outside_brackets,
};

/// The length of the longest name that Fortran allows.
const MAX_NAME_LENGTH: usize = 63;

/// Keywords that settle the kind of a statement, whatever follows them. The first that fits is
/// taken, so of two that begin alike, the longer comes first.
const DECISIVE_KEYWORDS: [(&str, StatementKind); 26] = [
    ("ENDIF", StatementKind::EndBlock),
    ("ENDDO", StatementKind::EndBlock),
    ("ENDSELECT", StatementKind::EndBlock),
    ("#ENDIF", StatementKind::EndBlock),
    ("ENDSUBROUTINE", StatementKind::End),
    ("ENDFUNCTION", StatementKind::End),
    ("ENDPROGRAM", StatementKind::End),
    ("ENDMODULE", StatementKind::End),
    ("ENDBLOCKDATA", StatementKind::End),
    ("CONTAINS", StatementKind::Contains),
    ("INTERFACE", StatementKind::Contains),
    ("ENDINTERFACE", StatementKind::NoEffect),
    ("CONTINUE", StatementKind::NoEffect),
    ("SAVE", StatementKind::NoEffect),
    ("IMPLICITNONE", StatementKind::NoEffect),
    ("INTRINSIC", StatementKind::NoEffect),
    ("#IF", StatementKind::Branch),
    ("#EL", StatementKind::Else),
    ("CASE", StatementKind::Else),
    ("INCLUDE'", StatementKind::Include),
    ("#INCLUDE'", StatementKind::Include),
    ("#INCLUDE", StatementKind::Opaque),
    ("STOP", StatementKind::Stop),
    ("ERRORSTOP", StatementKind::Stop),
    ("RETURN", StatementKind::Stop),
    ("CALLEXIT(", StatementKind::Stop),
];

/// Keywords of statements whose control flow is known even if they are not parsed. They go on to
/// the next statement, or to a label that they name, or they leave their loop.
#[rustfmt::skip]
const KNOWN_KEYWORDS: [&str; 36] = [
    "ACCEPT", "ALLOCATABLE", "ALLOCATE", "BACKSPACE", "BYTE", "CALL", "CHARACTER", "CLOSE",
    "COMMON", "COMPLEX", "CYCLE", "DATA", "DEALLOCATE", "DIMENSION", "DOUBLE", "ENDFILE",
    "EQUIVALENCE", "EXIT", "EXTERNAL", "FLUSH", "INQUIRE", "INTEGER", "LOGICAL", "NAMELIST", "OPEN",
    "PARAMETER", "PAUSE", "POINTER", "PRINT", "READ", "REAL", "REWIND", "TARGET", "VOLATILE",
    "WRITE", "#DEFINE",
];

/// The statements of input and output that are parsed.
const IO_KEYWORDS: [(&str, StatementKind); 5] = [
    ("READ", StatementKind::Read),
    ("WRITE", StatementKind::Write),
    ("PRINT", StatementKind::Write),
    ("OPEN", StatementKind::Open),
    ("CLOSE", StatementKind::Close),
];

/// The specifiers that may be given without their keywords, in order, as in `WRITE(6,20)`.
const POSITIONAL_SPECIFIERS: [&str; 2] = ["UNIT", "FMT"];

/// What stands before a label that a statement may jump to: an alternate return of a `CALL`, or a
/// specifier of input or output.
const JUMP_MARKS: [&str; 5] = ["(*", ",*", "ERR=", "END=", "EOR="];

/// Parses some code into at least one statement. A declaration gives one for each of its names.
pub(super) fn parse(code: Code) -> Vec<Statement> {
    let mut statements = if code.is_format() {
        vec![Statement::new(StatementKind::Format, "FORMAT")]
    } else {
        parse_text(without_construct_name(&code.text))
    };

    let code = Arc::new(code);
    for statement in &mut statements {
        statement.code = code.clone();
    }
    statements
}

fn parse_text(text: &str) -> Vec<Statement> {
    // `PARAMETER B=1.` sets B for some compilers, and a variable `PARAMETERB` for others.
    if text
        .strip_prefix("PARAMETER")
        .and_then(split_name)
        .is_some()
    {
        return vec![with_only_names(StatementKind::Unparsed, text)];
    }
    // Fortran reserves no words, so an assignment may begin with any keyword.
    if is_assignment(text) {
        return vec![parse_action(text)];
    }
    if let Some(statements) = parse_header(text).or_else(|| parse_declaration(text)) {
        return statements;
    }
    let statement = parse_block_line(text)
        .or_else(|| parse_one_line_if(text))
        .unwrap_or_else(|| parse_action(text));
    vec![statement]
}

/// Removes the name that a loop or a branch may have in front, as in `OUTER: DO`.
fn without_construct_name(text: &str) -> &str {
    if let Some((_, after_name)) = split_name(text)
        && let Some(construct) = after_name.strip_prefix(':')
        && !construct.starts_with(':')
    {
        construct
    } else {
        text
    }
}

/// Whether the code is an assignment.
pub(super) fn is_assignment(text: &str) -> bool {
    split_assignment(text).is_some()
}

/// Splits an assignment into its parsed target and the text of its value.
fn split_assignment(text: &str) -> Option<(Expression, &str)> {
    let (target_text, value) = split_outside_brackets(text, '=')?;
    let target = Expression::parse(target_text)?;
    // Without its blanks, `DO 10 I=1,5` differs from an assignment only by its comma.
    let is_loop = target_text.starts_with("DO") && split_outside_brackets(value, ',').is_some();
    if target.name().is_none() || is_loop {
        return None;
    }
    Some((target, value))
}

/// Parses a statement that may stand alone or after a logical `IF`.
fn parse_action(text: &str) -> Statement {
    if let Some((target, value)) = split_assignment(text) {
        let Some(value) = Expression::parse(value) else {
            return with_only_names(StatementKind::Unparsed, text);
        };
        return Statement::new(StatementKind::Assign, "=")
            .with_head(vec![target])
            .with_items(vec![value]);
    }
    parse_by_keyword(text)
        .or_else(|| parse_call(text))
        .or_else(|| parse_go_to(text))
        .or_else(|| parse_input_output(text))
        .unwrap_or_else(|| unparsed(text))
}

/// Recognises a statement of which only the keyword matters.
fn parse_by_keyword(text: &str) -> Option<Statement> {
    let (keyword, kind) = match text {
        "END" => ("END", StatementKind::End),
        "CALLEXIT" => ("STOP", StatementKind::Stop),
        _ => DECISIVE_KEYWORDS
            .into_iter()
            .find(|(keyword, _)| text.starts_with(keyword))?,
    };
    Some(Statement::new(kind, keyword))
}

fn parse_call(text: &str) -> Option<Statement> {
    let routine = match Expression::parse(text.strip_prefix("CALL")?)? {
        Expression::Name(name) => Expression::Call(name, Vec::new()),
        call @ Expression::Call(..) => call,
        _ => return None,
    };
    Some(Statement::new(StatementKind::Call, "CALL").with_head(vec![routine]))
}

/// Parses `GO TO 10`, or the computed `GO TO (10,20),K`.
fn parse_go_to(text: &str) -> Option<Statement> {
    let rest = text.strip_prefix("GOTO")?;
    let (labels, selector) = split_brackets(rest).unwrap_or((rest, ""));
    Some(Statement {
        head: Expression::parse_list(selector.trim_start_matches(','))?,
        jumps: parse_labels(labels)?,
        ..Statement::new(StatementKind::Jump, "GOTO")
    })
}

fn parse_labels(list: &str) -> Option<Vec<u32>> {
    list.split(',').map(|label| label.parse().ok()).collect()
}

/// Parses an arithmetic `IF(X)10,20,30`, or a logical `IF(X.GT.0.)Y=1.`.
fn parse_one_line_if(text: &str) -> Option<Statement> {
    let (condition, rest) = split_brackets(text.strip_prefix("IF")?)?;
    let condition = Expression::parse(condition)?;
    if let Some(jumps) = parse_labels(rest) {
        return Some(Statement {
            head: vec![condition],
            jumps,
            ..Statement::new(StatementKind::Jump, "IF")
        });
    }

    let action = parse_action(rest);
    let statement = match action.kind {
        // These cannot carry a condition here, so the whole `IF` counts as not understood.
        StatementKind::End
        | StatementKind::Contains
        | StatementKind::EndBlock
        | StatementKind::NoEffect => unparsed(text),
        _ => Statement {
            condition: Some(condition),
            ..action
        },
    };
    Some(statement)
}

/// Parses the first line of a loop, or of one arm of a branch.
fn parse_block_line(text: &str) -> Option<Statement> {
    if text.starts_with("ELSE") && !text.contains('(') {
        return Some(Statement::new(StatementKind::Else, "ELSE"));
    }
    parse_branch(text, StatementKind::Branch, "IF", "THEN")
        .or_else(|| parse_branch(text, StatementKind::Else, "ELSEIF", "THEN"))
        .or_else(|| parse_branch(text, StatementKind::Branch, "SELECTCASE", ""))
        .or_else(|| parse_do(text))
}

/// Parses a line that has the `keyword`, a condition in brackets, and then the `suffix`.
fn parse_branch(
    text: &str,
    kind: StatementKind,
    keyword: &'static str,
    suffix: &str,
) -> Option<Statement> {
    let (condition, rest) = split_brackets(text.strip_prefix(keyword)?)?;
    // `IF(…)THENX=1.` would be an assignment under a logical `IF`.
    if !rest.starts_with(suffix) || rest.contains(['=', '(']) {
        return None;
    }
    Some(Statement::new(kind, keyword).with_head(Expression::parse_list(condition)?))
}

/// Parses `DO 10 I=1,N`, `DO WHILE(…)` or a bare `DO`. The label is optional.
fn parse_do(text: &str) -> Option<Statement> {
    let after_keyword = text.strip_prefix("DO")?;
    let after_label = after_keyword.trim_start_matches(|c: char| c.is_ascii_digit());
    let label = &after_keyword[..after_keyword.len() - after_label.len()];
    let control = Expression::parse_list(after_label.trim_start_matches(','))?;

    let statement = Statement {
        referenced_label: label.parse().ok(),
        ..Statement::new(StatementKind::Do, "DO")
    };
    match &control[..] {
        // `I=1,N`, perhaps with a step, or nothing at all.
        [Expression::Keyword(..), _, ..] | [] => Some(statement.with_head(control)),
        [Expression::Call(word, condition)] if word == "WHILE" => {
            Some(statement.with_items(condition.clone()))
        }
        _ => None,
    }
}

/// Parses `READ`, `WRITE`, `PRINT`, `OPEN` or `CLOSE`. Every specifier is given its keyword, so
/// that `WRITE(6,*)` and `WRITE(UNIT=6,FMT=*)` come out the same.
fn parse_input_output(text: &str) -> Option<Statement> {
    let (keyword, kind) = IO_KEYWORDS
        .into_iter()
        .find(|(keyword, _)| text.starts_with(keyword))?;
    let rest = &text[keyword.len()..];

    let (specifiers, list) = if keyword != "PRINT"
        && let Some((specifiers, list)) = split_brackets(rest)
    {
        (
            split_list(specifiers).collect(),
            list.trim_start_matches(','),
        )
    } else {
        // The short form, as in `PRINT 20,X`, uses the default unit.
        let (format, list) = split_outside_brackets(rest, ',').unwrap_or((rest, ""));
        (vec!["*", format], list)
    };

    let mut statement = Statement::new(kind, keyword).with_items(Expression::parse_list(list)?);
    for (position, specifier) in specifiers.into_iter().enumerate() {
        let (name, value) = match Expression::parse(specifier)? {
            Expression::Keyword(name, value) => (name, value),
            value => (
                POSITIONAL_SPECIFIERS.get(position)?.to_string(),
                value.into(),
            ),
        };
        match (name.as_str(), &*value) {
            ("FMT", Expression::Number(label)) => {
                statement.referenced_label = Some(label.parse().ok()?);
            }
            ("ERR" | "END" | "EOR", Expression::Number(label)) => {
                statement.jumps.push(label.parse().ok()?);
            }
            _ => statement.head.push(Expression::Keyword(name, value)),
        }
    }
    Some(statement)
}

/// Makes a statement from code that fits no form. Its kind says how much it may affect.
fn unparsed(text: &str) -> Statement {
    let has_known_keyword = KNOWN_KEYWORDS.iter().any(|word| text.starts_with(word));
    // `IMPLICIT` and `USE` can change the meaning of names that they do not mention.
    let kind = if text.starts_with("IMPLICIT") || text.starts_with("USE") {
        StatementKind::Opaque
    } else if has_known_keyword && !names_a_jump_label(text) {
        StatementKind::Unparsed
    } else {
        StatementKind::Unknown
    };
    with_only_names(kind, text)
}

/// Whether a digit follows one of the [`JUMP_MARKS`] anywhere in the code.
fn names_a_jump_label(text: &str) -> bool {
    JUMP_MARKS.iter().any(|mark| {
        text.match_indices(mark).any(|(offset, _)| {
            text[offset + mark.len()..].starts_with(|c: char| c.is_ascii_digit())
        })
    })
}

/// Makes a statement whose items are all the names that the code may hold.
///
/// The blanks are gone, so a name may have run together with a keyword in front of it: `ACCEPT X`
/// is `ACCEPTX`. Wherever a keyword may stand, every suffix of the word therefore counts as a name.
fn with_only_names(kind: StatementKind, text: &str) -> Statement {
    let mut names: Vec<&str> = text
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
        .collect();

    // A keyword stands at the start, or after a bracket as in `IF(…)READ`.
    if let Some(&first_word) = names.first() {
        names.extend(suffixes(first_word));
    }
    if let Some((word, _)) = text.split(')').skip(1).find_map(split_name) {
        names.extend(suffixes(word));
    }

    let items = names
        .into_iter()
        .filter(|name| name.starts_with(|c: char| c.is_ascii_alphabetic()))
        .map(|name| Expression::Name(name.into()))
        .collect();
    Statement::new(kind, "").with_items(items)
}

/// The suffixes of an ASCII word that are short enough to be names.
fn suffixes(word: &str) -> impl Iterator<Item = &str> {
    let first_start = word.len().saturating_sub(MAX_NAME_LENGTH);
    (first_start..word.len()).map(|start| &word[start..])
}
