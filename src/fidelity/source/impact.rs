//! How much each statement of a program unit can affect the results.
//!
//! A few simple forms of statement are known to do little by themselves. Every other statement may
//! change the numbers. Impact then spreads backwards along the flow of data: a name matters as much
//! as any statement that reads it, and a statement matters as much as any name that it sets.
//!
//! Input and output are taken here to be in one of the forms that `harmless` lists. A statement in
//! another form may change the numbers, whatever impact it is given here.
//!
//! The order of the statements is ignored, which errs on the safe side.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};

use crate::files::source::{
    DECK_IO_UNITS, InitialValues, ProgramUnit, Statement, StatementKind, names_set_directly,
};
use crate::fortran::syntax::Expression::{self, Name};
use crate::legacy::Constant;
use crate::numeric::propagate;

/// The variables whose values the thesis's main program prints.
pub(super) const RESULTS: [&str; 20] = [
    "X", "UX", "T", "P", "VISK", "THETA", "DEL", "DELSTR", "UDQVIS", "TRMCRT", "ALAM", "PN",
    "DELTA", "DELT", "HL", "TAD", "CF2", "RHO", "TUQV", "HX",
];

/// The I/O unit on which the thesis's program writes O.OUT.
pub(super) const OUTPUT_IO_UNIT: u32 = 6;

/// What a statement can change, from the least to the most. JSON calls this its `class`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Impact {
    /// The statement's result is never used.
    Unused,
    /// The statement can change only what is printed, or the size of an array.
    Printing,
    /// The statement can change only the name of a file of the deck, or of the output.
    FileName,
    /// The statement can change only the value of one of the ten constants.
    Constant,
    /// The statement may change the numbers that the program calculates.
    #[serde(rename = "may_change_numbers")]
    Numbers,
}

/// Something in a program unit that can have an impact.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node<'a> {
    /// The statement that has this index.
    Statement(usize),
    /// The value of the variable that has this name.
    Name(&'a str),
    /// The type and the size of the variable that has this name.
    Declaration(&'a str),
    /// The rules of all the `IMPLICIT` statements.
    ImplicitTypes,
}

/// The impact of each statement and each name in a program unit.
pub(super) struct Impacts<'a>(HashMap<Node<'a>, Impact>);

impl<'a> Impacts<'a> {
    pub fn of(unit: &'a ProgramUnit, initial_values: &InitialValues) -> Self {
        let mut constants: Vec<&str> = Constant::ALL
            .iter()
            .map(|constant| constant.name())
            .filter(|name| unit.is_main() && initial_values.value(name).is_some())
            .collect();
        let first_pass = Self::with_constants(unit, &constants);

        // A constant that is set again after it has been used has two values, but the port has only
        // one. So it counts as an ordinary variable.
        constants.retain(|name| !first_pass.is_used_before_last_assignment(unit, name));
        Self::with_constants(unit, &constants)
    }

    pub fn of_statement(&self, index: usize) -> Impact {
        let impact = self.0.get(&Node::Statement(index));
        impact.copied().unwrap_or(Impact::Unused)
    }

    /// Whether a statement that may change the numbers reads a name before its last assignment.
    fn is_used_before_last_assignment(&self, unit: &ProgramUnit, name: &str) -> bool {
        let last_assignment = unit.statements.iter().rposition(|statement| {
            statement.kind == StatementKind::Assign && statement.subject() == Some(name)
        });
        (0..last_assignment.unwrap_or(0)).any(|index| {
            self.of_statement(index) == Impact::Numbers
                && !unit.statements[index].is_declaration()
                && names_read(unit, index).contains(&name)
        })
    }

    /// Works out the impacts, given the constants whose values the port can take from this source.
    fn with_constants(unit: &'a ProgramUnit, constants: &[&str]) -> Self {
        let input_formats: HashSet<u32> = unit
            .statements
            .iter()
            .filter(|statement| statement.kind == StatementKind::Read)
            .filter_map(|read| read.referenced_label)
            .collect();

        let mut graph = DependencyGraph::default();
        graph.add_names(unit);
        for (index, statement) in unit.statements.iter().enumerate() {
            let is_input_format = statement.kind == StatementKind::Format
                && statement
                    .code
                    .label
                    .is_some_and(|label| input_formats.contains(&label));

            if sets_one_of(statement, constants) {
                // The port uses this same value, so what reads the constant does not raise the
                // statement's impact.
                graph.seed(Node::Statement(index), Impact::Constant);
            } else {
                let impact = if is_input_format {
                    Impact::Numbers
                } else {
                    direct_impact(unit, index)
                };
                graph.seed(Node::Statement(index), impact);
                graph.add_names_defined(unit, index);
            }
            graph.add_names_read(unit, index);
            graph.add_declarations_used(unit, index);
            graph.add_enclosing_block(unit, index);
        }
        Self(graph.propagate())
    }
}

/// Whether a statement gives a value to one of these names.
fn sets_one_of(statement: &Statement, names: &[&str]) -> bool {
    use StatementKind::*;
    matches!(statement.kind, Assign | Data | Parameter)
        && statement
            .subject()
            .is_some_and(|name| names.contains(&name))
}

/// What depends on what in a program unit.
#[derive(Default)]
struct DependencyGraph<'a> {
    /// The impacts that nodes have by themselves.
    seeds: Vec<(Node<'a>, Impact)>,
    /// Each link leads from a node to one that it depends on.
    links: Vec<(Node<'a>, Node<'a>)>,
}

impl<'a> DependencyGraph<'a> {
    fn seed(&mut self, node: Node<'a>, impact: Impact) {
        self.seeds.push((node, impact));
    }

    fn link(&mut self, dependent: Node<'a>, dependency: Node<'a>) {
        self.links.push((dependent, dependency));
    }

    /// Marks the names that are results, and makes each name depend on its declaration.
    fn add_names(&mut self, unit: &'a ProgramUnit) {
        for name in unit.statements.iter().flat_map(Statement::all_names) {
            if unit.may_have_hidden_uses() || (unit.is_main() && RESULTS.contains(&name)) {
                self.seed(Node::Name(name), Impact::Numbers);
            }
            self.link(Node::Name(name), Node::Declaration(name));
        }
    }

    /// Makes a statement depend on the declaration of every name in it, even one that it only sets
    /// or counts a loop with.
    fn add_declarations_used(&mut self, unit: &'a ProgramUnit, index: usize) {
        let statement = &unit.statements[index];
        // An `IMPLICIT` statement lists initial letters, and not variables.
        if matches!(statement.kind, StatementKind::Implicit(_)) {
            return;
        }
        for name in statement.all_names().chain(statement.loop_indices()) {
            // An array's size is compared by its value, so a name in it has little impact.
            if statement.kind != StatementKind::Dimension {
                self.link(Node::Statement(index), Node::Declaration(name));
            }
            if unit.is_retyped(name) {
                self.link(Node::Declaration(name), Node::ImplicitTypes);
            }
        }
    }

    /// Makes the names that a statement sets or declares depend on that statement.
    fn add_names_defined(&mut self, unit: &'a ProgramUnit, index: usize) {
        let statement = &unit.statements[index];
        let node = Node::Statement(index);
        match statement.kind {
            StatementKind::Declare(_) | StatementKind::Dimension => {
                if let Some(name) = statement.subject() {
                    self.link(Node::Declaration(name), node);
                }
            }
            StatementKind::Implicit(_) => self.link(Node::ImplicitTypes, node),
            _ => {
                for name in names_set_directly(unit, statement) {
                    self.link(Node::Name(name), node);
                }
            }
        }
    }

    /// Makes a statement depend on the names that it reads.
    fn add_names_read(&mut self, unit: &'a ProgramUnit, index: usize) {
        for name in names_read(unit, index) {
            if unit.statements[index].kind == StatementKind::Dimension {
                // An array's size is compared by its value, so a name in it has little impact.
                self.seed(Node::Name(name), Impact::Printing);
            } else {
                self.link(Node::Statement(index), Node::Name(name));
            }
        }
    }

    /// Makes a loop or a branch matter as much as a statement within it.
    fn add_enclosing_block(&mut self, unit: &ProgramUnit, index: usize) {
        let statement = &unit.statements[index];
        if statement.is_declaration() {
            return;
        }
        let Some(opener) = unit.enclosing_blocks(index).next() else {
            return;
        };
        self.link(Node::Statement(index), Node::Statement(opener));

        // `ELSE` and the block's end are parts of the block itself.
        if matches!(
            statement.kind,
            StatementKind::Else | StatementKind::EndBlock
        ) {
            self.link(Node::Statement(opener), Node::Statement(index));
        }
    }

    /// Gives each node the largest impact of anything that depends on it.
    fn propagate(mut self) -> HashMap<Node<'a>, Impact> {
        // The first seed to reach a node decides, so the largest go first.
        self.seeds.sort_by_key(|&(_, impact)| Reverse(impact));
        propagate(self.seeds, self.links)
    }
}

/// The impact that a statement has even if nothing reads what it sets.
fn direct_impact(unit: &ProgramUnit, index: usize) -> Impact {
    use StatementKind::*;

    let statement = &unit.statements[index];
    // A compiler may drop whatever stands past column 72.
    if statement.code.is_overlong
        || sets_loop_index(unit, index)
        || !statement.jumps.is_empty()
        || !unit.calls_in(statement).is_empty()
    {
        return Impact::Numbers;
    }

    let io_unit = statement.io_unit();
    let is_on_deck = io_unit.is_some_and(|io_unit| DECK_IO_UNITS.contains(&io_unit));
    match statement.kind {
        Read if !is_on_deck && are_all_scalars(unit, &statement.items) => Impact::Unused,
        Open if is_on_deck || io_unit == Some(OUTPUT_IO_UNIT) => Impact::FileName,
        Assign if are_all_scalars(unit, &statement.head) => Impact::Unused,
        // A loop without a count may never end.
        Do if !statement.head.is_empty() => Impact::Unused,
        // A branch of the preprocessor depends on how the source is compiled.
        Branch | Else if !statement.keyword.starts_with('#') => Impact::Unused,
        EndBlock if unit.is_in_block(index) => Impact::Unused,
        NoEffect | Data | Parameter | Declare(_) | Implicit(_) => Impact::Unused,
        Write | Format | Open | Close | Dimension => Impact::Printing,
        _ => Impact::Numbers,
    }
}

/// Whether a list has only scalar variables. A store into an array may land outside that array, and
/// so change anything.
fn are_all_scalars(unit: &ProgramUnit, list: &[Expression]) -> bool {
    list.iter()
        .all(|item| matches!(item, Name(name) if !unit.is_array(name)))
}

/// Whether a statement sets the index of a loop that it is in.
fn sets_loop_index(unit: &ProgramUnit, index: usize) -> bool {
    let loop_indices = enclosing_loop_indices(unit, index);
    names_set_directly(unit, &unit.statements[index])
        .iter()
        .any(|name| loop_indices.contains(name))
}

/// The index variables of the loops around a statement.
fn enclosing_loop_indices(unit: &ProgramUnit, index: usize) -> Vec<&str> {
    unit.enclosing_blocks(index)
        .flat_map(|opener| unit.statements[opener].loop_indices())
        .collect()
}

/// The names whose values a statement needs.
fn names_read(unit: &ProgramUnit, index: usize) -> Vec<&str> {
    use StatementKind::*;

    let statement = &unit.statements[index];
    let target = match statement.kind {
        // An `IMPLICIT` statement lists initial letters, and not variables.
        Implicit(_) => return Vec::new(),
        Assign | Data | Parameter | Declare(_) | Dimension => statement.head.first(),
        _ => None,
    };
    // The target itself is not read, though its subscripts are.
    let is_target =
        |expression: &Expression| target.is_some_and(|target| std::ptr::eq(expression, target));

    // Within its loop, an index has the value that the loop gives it, whatever else sets it.
    let mut loop_indices: HashSet<&str> = HashSet::from_iter(enclosing_loop_indices(unit, index));
    if statement.kind != Do {
        loop_indices.extend(statement.loop_indices());
    }

    statement
        .subexpressions()
        .filter(|expression| !is_target(expression))
        .filter_map(Expression::name)
        .filter(|name| !loop_indices.contains(name))
        .collect()
}
