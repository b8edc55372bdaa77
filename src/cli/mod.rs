//! The command line: a file for each command, and no arithmetic.

mod audit;
mod cascade;
mod case_options;
pub mod console;
mod deck;
mod diff;
mod film;
mod legacy;
mod manual;
mod options;
mod predict;
mod rank;
mod sweep;
mod verify;

use bladeheat::Error;
use bladeheat::fidelity::Verdict;
use clap::{CommandFactory, Parser, Subcommand};

/// The exit status of a command that did its job, or found no difference.
const DONE: u8 = 0;
const DIFFERENT: u8 = 1;

/// Gas-side heat transfer along a turbine blade.
///
/// With no arguments this is the 1992 program: it reads N.OUT and v1.OUT in the current folder, and
/// writes O.OUT.
#[derive(Parser)]
#[command(
    version,
    args_conflicts_with_subcommands = true,
    after_help = "Exit status: 0 done or equal; 1 different; 2 bad input or I/O; 3 the march cannot finish."
)]
struct Cli {
    #[command(flatten)]
    reading: options::ReadingOption,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    Legacy(legacy::Legacy),
    Diff(diff::Diff),
    Verify(verify::Verify),
    Audit(audit::Audit),
    /// List the old program's faults, and the mends that --fix offers
    Quirks,
    Predict(predict::Predict),
    Rank(rank::Rank),
    Deck(deck::Deck),
    Sweep(sweep::Sweep),
    Cascade(cascade::Cascade),
    Film(film::Film),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// Runs the command line, and returns the exit status.
pub fn run() -> Result<u8, Error> {
    if std::env::args_os().len() <= 1 {
        return legacy::as_the_old_program(Default::default());
    }
    let cli = Cli::parse();
    match cli.command {
        None => legacy::as_the_old_program(cli.reading),
        Some(Command::Legacy(command)) => command.run(),
        Some(Command::Diff(command)) => command.run(),
        Some(Command::Verify(command)) => command.run(),
        Some(Command::Audit(command)) => command.run(),
        Some(Command::Predict(command)) => command.run(),
        Some(Command::Rank(command)) => command.run(),
        Some(Command::Deck(command)) => command.run(),
        Some(Command::Sweep(command)) => command.run(),
        Some(Command::Cascade(command)) => command.run(),
        Some(Command::Film(command)) => command.run(),
        Some(Command::Completions(command)) => command.run(Cli::command()),
        Some(Command::Man(command)) => command.run(Cli::command()),
        Some(Command::Quirks) => console::print(&bladeheat::report::quirks_text()).map(|()| DONE),
    }
}

fn status_of(verdict: Verdict) -> u8 {
    if verdict == Verdict::Different { DIFFERENT } else { DONE }
}
