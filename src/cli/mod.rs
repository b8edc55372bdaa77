//! The command line: a file for each command, and no arithmetic.

mod audit;
mod batch;
mod cascade;
mod case_options;
mod console;
mod deck;
mod diff;
mod example;
mod film;
mod help;
mod join;
mod legacy;
mod manual;
mod options;
mod outputs;
mod plot;
mod predict;
mod rank;
mod recover;
mod resume;
mod sign_off;
mod signals;
mod source;
mod status;
mod sweep;
mod sweep_rows;
mod verify;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use self::outputs::Outputs;
use self::status::{DIFFERENT, DONE};
use crate::Error;
use crate::name::{Name, argument};

/// Gas-side heat transfer along a turbine blade.
///
/// With no arguments this is the 1992 program: it reads N.OUT and v1.OUT in the current folder, and
/// writes O.OUT. If you recompiled that program with your own constants, `bladeheat recover --write`
/// finds them from an old run, and keeps them in its folder.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(flatten)]
    reading: options::ReadingOption,
    /// Take the constants from this file: NAME=VALUE lines, or your edited Fortran source
    #[arg(long, value_name = "FILE")]
    constants: Option<PathBuf>,
    /// Taken only to say that it belongs to `legacy`.
    #[arg(long, hide = true)]
    set: Vec<String>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    Example(example::Example),
    Legacy(legacy::Legacy),
    Recover(recover::Recover),
    Source(source::Source),
    Diff(diff::Diff),
    Verify(verify::Verify),
    Audit(audit::Audit),
    /// List the old program's faults, and the mends that --fix offers
    Quirks,
    Predict(predict::Predict),
    Rank(rank::Rank),
    Deck(deck::Deck),
    Sweep(sweep::Sweep),
    Join(join::Join),
    Cascade(cascade::Cascade),
    Film(film::Film),
    Completions(manual::Completions),
    Man(manual::Man),
}

fn command_line() -> clap::Command {
    help::with_examples(Cli::command())
}

/// The parser quotes an argument as it stands, so it is asked again with each one escaped.
fn with_names_escaped(error: clap::Error) -> clap::Error {
    command_line()
        .try_get_matches_from(std::env::args_os().map(|word| word.shown()))
        .err()
        .unwrap_or(error)
}

/// Runs the command that the process's arguments name, and tells of any error.
pub fn run_command_line() -> ExitCode {
    ExitCode::from(run().unwrap_or_else(|error| {
        console::explain(&error);
        error.exit_status()
    }))
}

fn run() -> Result<u8, Error> {
    signals::survive_file_size_limit();
    // Setting up the parser takes as long as a short march, and these two need none.
    match &std::env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [] => return legacy::as_the_old_program(Default::default(), None),
        [only] if only == "--version" => {
            return Outputs::only_printed()
                .print(concat!("bladeheat ", env!("CARGO_PKG_VERSION"), "\n"))
                .map(|()| DONE);
        }
        _ => {}
    }
    let matches = command_line()
        .try_get_matches()
        .unwrap_or_else(|error| with_names_escaped(error).exit());
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    match cli.command {
        None if !cli.set.is_empty() => Err(Error::new(
            "--set is an option of `bladeheat legacy`",
            format!(
                "run `bladeheat legacy --set {}`, or put the values in bladeheat.constants",
                cli.set
                    .iter()
                    .map(|value| argument(value.as_ref()))
                    .collect::<Vec<_>>()
                    .join(" --set ")
            ),
        )),
        None => legacy::as_the_old_program(cli.reading, cli.constants.as_deref()),
        Some(Command::Example(command)) => command.run(),
        Some(Command::Recover(command)) => command.run(),
        Some(Command::Source(command)) => command.run(),
        Some(Command::Legacy(command)) => command.run(),
        Some(Command::Diff(command)) => command.run(),
        Some(Command::Verify(command)) => command.run(),
        Some(Command::Audit(command)) => command.run(),
        Some(Command::Predict(command)) => command.run(),
        Some(Command::Rank(command)) => command.run(),
        Some(Command::Deck(command)) => command.run(),
        Some(Command::Sweep(command)) => command.run(),
        Some(Command::Join(command)) => command.run(),
        Some(Command::Cascade(command)) => command.run(),
        Some(Command::Film(command)) => command.run(),
        Some(Command::Completions(command)) => command.run(command_line()),
        Some(Command::Man(command)) => command.run(command_line()),
        Some(Command::Quirks) => Outputs::only_printed()
            .print(&crate::report::quirks_text())
            .map(|()| DONE),
    }
}
