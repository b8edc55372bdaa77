//! The values that a main program gives its variables before the march.
//!
//! A value is known only if every statement that could touch it, or a name that it rests on, is understood.

use std::collections::{HashMap, HashSet};

use super::effects::{Effects, NOT_UNDERSTOOD, set_directly};
use super::program::Source;
use super::statement::{Statement, Verb};
use super::unit::Unit;
use crate::fortran::expression::{ExpressionError, Value, value_of};
use crate::fortran::syntax::Expression;

/// The march has begun once one of these is called.
const MARCH_ROUTINES: [&str; 2] = ["CURVE", "PROPER"];

/// The last thing that is done to a variable.
#[derive(Debug, Clone)]
pub(crate) struct Setting<'a> {
    pub statement: &'a Statement,
    /// Its value, or why that cannot be known without running the program.
    pub value: Result<Value, String>,
}

/// What becomes of each variable of a main program.
#[derive(Default)]
pub(crate) struct SetUp<'a> {
    settings: HashMap<&'a str, Setting<'a>>,
    /// Nothing that comes later makes these known.
    doubts: HashMap<&'a str, Setting<'a>>,
    doubt_on_all: Option<Setting<'a>>,
    /// A compiler may lose sight of the value of a name that stands in more than plain assignments.
    exposed: HashSet<&'a str>,
}

impl<'a> SetUp<'a> {
    pub fn of(source: &'a Source) -> Self {
        let mut set_up = Self::default();
        let Some(at) = source.units.iter().position(Unit::is_main) else {
            return set_up;
        };
        let (main, effects) = (&source.units[at], Effects::of(&source.units));
        let doubt = |statement, why: &str| Setting {
            statement,
            value: Err(why.into()),
        };
        let mut sharing = (0..source.units.len()).filter(|&own| source.units[own].shares_names);
        set_up.doubt_on_all = sharing
            .find_map(|own| effects.opaque_in(own))
            .map(|own| doubt(own, NOT_UNDERSTOOD));
        let mut hidden = effects.out_of_sight(at);
        hidden.sort_by_key(|(_, statement, _)| std::cmp::Reverse(statement.code.line));
        set_up.doubts = hidden
            .into_iter()
            .map(|(name, statement, why)| (name, doubt(statement, why)))
            .collect();

        let is_plain = |own: &Statement| {
            matches!(own.verb, Verb::Assign | Verb::Declare(_)) && main.calls_in(own).is_empty()
        };
        let others = main.statements.iter().filter(|own| !is_plain(own));
        set_up.exposed = others
            .flat_map(Statement::parts)
            .filter_map(Expression::name)
            .collect();

        let touched = |statement| {
            set_directly(main, statement)
                .into_iter()
                .chain(effects.set_by_calls(at, statement))
        };
        let mut times_set: HashMap<&str, usize> = HashMap::new();
        main.statements
            .iter()
            .flat_map(touched)
            .for_each(|name| *times_set.entry(name).or_default() += 1);
        // `DATA` and `PARAMETER` take effect before the first statement, wherever they stand.
        let mut steps: Vec<_> = main.statements.iter().zip(passages(main)).collect();
        steps.sort_by_key(|(statement, _)| !statement.is_placeless());
        for (statement, passage) in steps {
            let value = set_up.assigned(main, statement, passage, &times_set);
            for name in set_directly(main, statement) {
                set_up.settings.insert(
                    name,
                    Setting {
                        statement,
                        value: value.clone(),
                    },
                );
            }
            for name in effects.set_by_calls(at, statement) {
                set_up.settings.insert(
                    name,
                    doubt(statement, "it is passed to a routine, which may change it"),
                );
            }
        }
        set_up
    }

    /// None if nothing sets it.
    pub fn setting(&self, name: &str) -> Option<&Setting<'a>> {
        self.doubt_on_all
            .as_ref()
            .or(self.doubts.get(name))
            .or(self.settings.get(name))
    }

    pub fn value(&self, name: &str) -> Option<Value> {
        self.setting(name)?.value.clone().ok()
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.settings.keys().copied()
    }

    /// The value that a statement gives to the variables that it sets.
    fn assigned(
        &self,
        main: &Unit,
        statement: &Statement,
        passage: Passage,
        times_set: &HashMap<&str, usize>,
    ) -> Result<Value, String> {
        let (name, expression) = match (statement.verb, &statement.head[..], &statement.items[..]) {
            (Verb::Assign | Verb::Data | Verb::Parameter, [Expression::Name(name)], [value]) => {
                (name, value)
            }
            (Verb::Read, ..) => return Err("the program reads it when it runs".into()),
            (Verb::Do | Verb::Write, ..) => return Err("it is set in a loop".into()),
            _ => return Err("it is an array, or in a list with one".into()),
        };
        let parts = expression.parts();
        let varies = |part: &&Expression| {
            part.name()
                .is_some_and(|name| times_set.get(name).is_some_and(|&times| times > 1))
        };
        let obstacle = match passage {
            _ if statement.code.overlong => {
                Some("the line runs past column 72, where compilers differ in what they read")
            }
            _ if main.is_array(name) => Some("it is an array"),
            Passage::Doubtful(why) => Some(why),
            Passage::Repeated if parts.iter().any(varies) => {
                Some("it is set in a loop, from a variable that changes")
            }
            Passage::Once | Passage::Repeated => None,
        };
        obstacle.map_or(Ok(()), Err)?;
        let of_type = main
            .type_of(name)
            .ok_or("it is declared with a kind or type that bladeheat does not follow")?;
        let foreign = parts.iter().find_map(|part| match part {
            Expression::Call(function, _) if !main.is_intrinsic(function) => Some(function.clone()),
            _ => None,
        });
        let value = match foreign {
            Some(function) => Err(ExpressionError::UnknownFunction(function)),
            None => value_of(expression, &|name| self.value(name)),
        };
        let mut value = value
            .map_err(|error| self.explained(error))?
            .converted(of_type);
        value.is_variable |=
            statement.verb != Verb::Parameter && self.exposed.contains(name.as_str());
        Ok(value)
    }

    fn explained(&self, error: ExpressionError) -> String {
        let culprit = if let ExpressionError::UnknownVariable(name) = &error {
            self.setting(name)
        } else {
            None
        };
        culprit.map_or(error.to_string(), |own| {
            format!("{error}; see line {}", own.statement.code.line)
        })
    }
}

/// How a run passes through a statement.
#[derive(Clone, Copy)]
enum Passage {
    Once,
    /// At least once: a jump leads back past it.
    Repeated,
    /// Perhaps not before the march, for this reason.
    Doubtful(&'static str),
}

fn passages(main: &Unit) -> Vec<Passage> {
    let count = main.statements.len();
    // The places that a statement may go on to, other than the next.
    let targets = |statement: &Statement| match statement.verb {
        Verb::Unknown => vec![0, count],
        // After a STOP under a condition there is no march, so whatever marches has come past it.
        Verb::Stop if statement.guard.is_none() => vec![count],
        _ => statement
            .jumps
            .iter()
            .map(|&label| main.labelled(label).unwrap_or(count))
            .collect(),
    };
    let (mut passages, mut skipped_to, mut is_marching) = (Vec::new(), 0, false);
    for (index, statement) in main.statements.iter().enumerate() {
        let mut blocks = main
            .blocks_around(index)
            .map(|opener| main.statements[opener].word);
        let is_in_block = main.blocks_around(index).next().is_some();
        passages.push(match () {
            _ if statement.is_placeless() && !blocks.any(|word| word == "#IF") => Passage::Once,
            _ if is_marching => Passage::Doubtful("it is set after the march has begun"),
            _ if index < skipped_to => {
                Passage::Doubtful("it is set after a jump, or after a statement that may be one")
            }
            _ if is_in_block || statement.guard.is_some() => {
                Passage::Doubtful("it is set under a condition or in a loop")
            }
            _ => Passage::Once,
        });
        if !(statement.verb == Verb::Stop && is_in_block) {
            skipped_to = targets(statement).into_iter().fold(skipped_to, usize::max);
        }
        is_marching |= statement.verb == Verb::Call
            && statement
                .subject()
                .is_some_and(|own| MARCH_ROUTINES.contains(&own));
    }
    let mut back_to = count;
    for (index, statement) in main.statements.iter().enumerate().rev() {
        back_to = targets(statement).into_iter().fold(back_to, usize::min);
        if back_to <= index && !statement.is_placeless() && matches!(passages[index], Passage::Once)
        {
            passages[index] = Passage::Repeated;
        }
    }
    passages
}
