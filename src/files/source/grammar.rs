//! The forms of statement that are understood. Anything else is kept only as the names that it may hold.

use std::sync::Arc;

use super::cards::Code;
use super::declarations::{declaration, header};
use super::statement::{Statement, Verb};
use crate::fortran::syntax::{Expression, items, split_brackets, split_name, split_outside};

/// Fortran allows no longer name.
const LONGEST_NAME: usize = 63;

/// Keywords after which the rest does not matter. Of two that begin alike, the longer comes first.
#[rustfmt::skip]
const WHOLE: [(&str, Verb); 26] = [
    ("ENDIF", Verb::EndBlock), ("ENDDO", Verb::EndBlock), ("ENDSELECT", Verb::EndBlock), ("#ENDIF", Verb::EndBlock),
    ("ENDSUBROUTINE", Verb::End), ("ENDFUNCTION", Verb::End), ("ENDPROGRAM", Verb::End), ("ENDMODULE", Verb::End),
    ("ENDBLOCKDATA", Verb::End), ("CONTAINS", Verb::Contains), ("INTERFACE", Verb::Contains),
    ("ENDINTERFACE", Verb::Nothing), ("CONTINUE", Verb::Nothing), ("SAVE", Verb::Nothing), ("IMPLICITNONE", Verb::Nothing),
    ("INTRINSIC", Verb::Nothing),
    ("#IF", Verb::Branch), ("#EL", Verb::Else), ("CASE", Verb::Else), ("INCLUDE'", Verb::Include), ("#INCLUDE'", Verb::Include),
    ("#INCLUDE", Verb::Opaque), ("STOP", Verb::Stop), ("ERRORSTOP", Verb::Stop), ("RETURN", Verb::Stop), ("CALLEXIT(", Verb::Stop),
];
/// Statements with these keywords go on to the next, or to a label that they name, or leave their loop.
#[rustfmt::skip]
const ORDERLY: [&str; 36] = [
    "ACCEPT", "ALLOCATABLE", "ALLOCATE", "BACKSPACE", "BYTE", "CALL", "CHARACTER", "CLOSE", "COMMON", "COMPLEX", "CYCLE",
    "DATA", "DEALLOCATE", "DIMENSION", "DOUBLE", "ENDFILE", "EQUIVALENCE", "EXIT", "EXTERNAL", "FLUSH", "INQUIRE", "INTEGER",
    "LOGICAL", "NAMELIST", "OPEN", "PARAMETER", "PAUSE", "POINTER", "PRINT", "READ", "REAL", "REWIND", "TARGET",
    "VOLATILE", "WRITE", "#DEFINE",
];

/// The statements that some code stands for. There is at least one.
pub(super) fn parse(code: Code) -> Vec<Statement> {
    let format = || Statement::new(Verb::Format, "FORMAT", Vec::new(), Vec::new());
    let mut statements = if code.is_format() {
        vec![format()]
    } else {
        understood(&code.text)
    };
    let code = Arc::new(code);
    statements
        .iter_mut()
        .for_each(|statement| statement.code = code.clone());
    statements
}

fn understood(text: &str) -> Vec<Statement> {
    // A construct may have a name in front.
    let unnamed = split_name(text).and_then(|(_, rest)| rest.strip_prefix(':'));
    let text = unnamed
        .filter(|rest| !rest.starts_with(':'))
        .unwrap_or(text);
    if is_assignment(text) {
        return vec![action(text)];
    }
    let block = || {
        block(text)
            .or_else(|| conditional(text))
            .map(|statement| vec![statement])
    };
    header(text)
        .or_else(|| declaration(text))
        .or_else(block)
        .unwrap_or_else(|| vec![action(text)])
}

/// Without its blanks, `DO 10 I=1,5` differs from an assignment only by its comma.
pub(super) fn is_assignment(text: &str) -> bool {
    split_outside(text, '=').is_some_and(|(target, value)| {
        Expression::parse(target).is_some_and(|target| target.name().is_some())
            && !(target.starts_with("DO") && split_outside(value, ',').is_some())
    })
}

/// What a logical `IF` may have behind it.
fn action(text: &str) -> Statement {
    if let Some((target, value)) = split_outside(text, '=').filter(|_| is_assignment(text)) {
        return match Expression::parse(target).zip(Expression::parse(value)) {
            Some((target, value)) => Statement::new(Verb::Assign, "=", vec![target], vec![value]),
            None => only_names(Verb::Other, text),
        };
    }
    let whole = match text {
        "END" => Some(("END", Verb::End)),
        "CALLEXIT" => Some(("STOP", Verb::Stop)),
        _ => WHOLE.into_iter().find(|(word, _)| text.starts_with(word)),
    };
    let whole = whole.map(|(word, verb)| Statement::new(verb, word, Vec::new(), Vec::new()));
    whole
        .or_else(|| call(text))
        .or_else(|| jump(text))
        .or_else(|| transfer(text))
        .unwrap_or_else(|| other(text))
}

fn call(text: &str) -> Option<Statement> {
    let routine = match Expression::parse(text.strip_prefix("CALL")?)? {
        Expression::Name(name) => Expression::Call(name, Vec::new()),
        call @ Expression::Call(..) => call,
        _ => return None,
    };
    Some(Statement::new(
        Verb::Call,
        "CALL",
        vec![routine],
        Vec::new(),
    ))
}

fn jump(text: &str) -> Option<Statement> {
    let rest = text.strip_prefix("GOTO")?;
    let (list, choice) = split_brackets(rest).unwrap_or((rest, ""));
    let choice = Expression::parse_list(choice.trim_start_matches(','))?;
    Some(Statement {
        jumps: labels(list)?,
        ..Statement::new(Verb::Jump, "GOTO", choice, Vec::new())
    })
}

fn labels(list: &str) -> Option<Vec<u32>> {
    list.split(',').map(|label| label.parse().ok()).collect()
}

/// A logical or an arithmetic `IF`.
fn conditional(text: &str) -> Option<Statement> {
    let (condition, rest) = split_brackets(text.strip_prefix("IF")?)?;
    let condition = Expression::parse(condition)?;
    Some(match labels(rest) {
        Some(jumps) => Statement {
            jumps,
            ..Statement::new(Verb::Jump, "IF", vec![condition], Vec::new())
        },
        None => match action(rest) {
            Statement {
                verb: Verb::End | Verb::Contains | Verb::EndBlock | Verb::Nothing,
                ..
            } => other(text),
            action => Statement {
                guard: Some(condition),
                ..action
            },
        },
    })
}

/// The first line of a loop or of a branch.
fn block(text: &str) -> Option<Statement> {
    let tested = |word: &'static str, verb, after: &str| {
        let (condition, rest) = split_brackets(text.strip_prefix(word)?)?;
        let is_block = rest.starts_with(after) && !rest.contains(['=', '(']);
        Some(Statement::new(
            verb,
            word,
            Expression::parse_list(condition).filter(|_| is_block)?,
            Vec::new(),
        ))
    };
    let otherwise = (text.starts_with("ELSE") && !text.contains('('))
        .then(|| Statement::new(Verb::Else, "ELSE", Vec::new(), Vec::new()));
    otherwise
        .or_else(|| tested("IF", Verb::Branch, "THEN"))
        .or_else(|| tested("ELSEIF", Verb::Else, "THEN"))
        .or_else(|| tested("SELECTCASE", Verb::Branch, ""))
        .or_else(|| repetition(text))
}

fn repetition(text: &str) -> Option<Statement> {
    let labelled = text.strip_prefix("DO")?;
    let rest = labelled.trim_start_matches(|c: char| c.is_ascii_digit());
    let refers_to = labelled[..labelled.len() - rest.len()].parse().ok();
    let list = Expression::parse_list(rest.trim_start_matches(','))?;
    let statement = match &list[..] {
        [Expression::Keyword(..), _, ..] | [] => Statement::new(Verb::Do, "DO", list, Vec::new()),
        [Expression::Call(word, test)] if word == "WHILE" => {
            Statement::new(Verb::Do, "DO", Vec::new(), test.clone())
        }
        _ => return None,
    };
    Some(Statement {
        refers_to,
        ..statement
    })
}

/// `READ`, `WRITE`, `PRINT`, `OPEN` and `CLOSE`, with every specifier under its keyword.
fn transfer(text: &str) -> Option<Statement> {
    let verbs = [
        ("READ", Verb::Read),
        ("WRITE", Verb::Write),
        ("PRINT", Verb::Write),
        ("OPEN", Verb::Open),
        ("CLOSE", Verb::Close),
    ];
    let (word, verb, rest) = verbs
        .into_iter()
        .find_map(|(word, verb)| Some((word, verb, text.strip_prefix(word)?)))?;
    let (specifiers, list) = match split_brackets(rest).filter(|_| word != "PRINT") {
        Some((specifiers, list)) => (items(specifiers).collect(), list.trim_start_matches(',')),
        None => split_outside(rest, ',').map_or((vec!["*", rest], ""), |(format, list)| {
            (vec!["*", format], list)
        }),
    };
    let mut statement = Statement::new(verb, word, Vec::new(), Expression::parse_list(list)?);
    for (place, specifier) in specifiers.into_iter().enumerate() {
        let (keyword, value) = match Expression::parse(specifier)? {
            Expression::Keyword(keyword, value) => (keyword, value),
            value => (["UNIT", "FMT"].get(place)?.to_string(), value.into()),
        };
        match (keyword.as_str(), &*value) {
            ("FMT", Expression::Number(label)) => statement.refers_to = Some(label.parse().ok()?),
            ("ERR" | "END" | "EOR", Expression::Number(label)) => {
                statement.jumps.push(label.parse().ok()?)
            }
            _ => statement.head.push(Expression::Keyword(keyword, value)),
        }
    }
    Some(statement)
}

fn other(text: &str) -> Statement {
    // An alternate return, or a label for an error.
    let may_jump = ["(*", ",*", "ERR=", "END=", "EOR="].iter().any(|mark| {
        text.match_indices(mark)
            .any(|(at, _)| text[at + mark.len()..].starts_with(|c: char| c.is_ascii_digit()))
    });
    let verb = match text {
        _ if text.starts_with("IMPLICIT") || text.starts_with("USE") => Verb::Opaque,
        _ if ORDERLY.iter().any(|word| text.starts_with(word)) && !may_jump => Verb::Other,
        _ => Verb::Unknown,
    };
    only_names(verb, text)
}

/// Blanks are gone, so a name may have run together with a keyword in front of it: every end of a word counts.
fn only_names(verb: Verb, text: &str) -> Statement {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let mut names: Vec<&str> = words.clone().collect();
    // A keyword stands at the start, or behind a bracket as in `IF(…)READ`.
    let after_brackets = text
        .split(')')
        .skip(1)
        .filter_map(split_name)
        .map(|(word, _)| word)
        .take(1);
    for word in words
        .filter(|word| !word.is_empty())
        .take(1)
        .chain(after_brackets)
    {
        names.extend(
            (word.len().saturating_sub(LONGEST_NAME)..word.len()).map(|start| &word[start..]),
        );
    }
    names.retain(|name| name.starts_with(|c: char| c.is_ascii_alphabetic()));
    Statement::new(
        verb,
        "",
        Vec::new(),
        names
            .into_iter()
            .map(|name| Expression::Name(name.into()))
            .collect(),
    )
}
