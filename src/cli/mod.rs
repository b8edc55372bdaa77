//! The command line. It parses options and prints results, and leaves all arithmetic to the
//! library.
//!
//! Each command has a file of its own, with a struct of its options and a `run` method that returns
//! the exit status. The doc comments on those structs and their fields are the text of `--help`.
//!
//! The other files serve several commands:
//!
//! | Files | Job |
//! |---|---|
//! | `options`, `case_options`, `old_binary`, `exports`, `plot` | Groups of options |
//! | `outputs` | Results, which go to standard output or to files |
//! | `console`, `notes` | Errors, warnings and notes, which go to standard error |
//! | `batch`, `resume`, `signals` | Long jobs: threads, `--resume` and Ctrl-C |
//! | `renamed` | A link or copy with the name of an old binary |
//! | `help` | The layout of `--help`, and its examples |

mod audit;
mod batch;
mod cascade;
mod case_options;
mod console;
mod deck;
mod diff;
mod drop_in;
mod example;
mod exports;
mod film;
mod help;
mod join;
mod legacy;
mod manual;
mod notes;
mod old_binary;
mod options;
mod outputs;
mod plot;
mod predict;
mod rank;
mod recover;
mod renamed;
mod resume;
mod sign_off;
mod signals;
mod source;
mod sweep;
mod sweep_rows;
mod verify;

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use self::drop_in::DropIn;
use self::outputs::{EXIT_SUCCESS, Outputs};
use crate::Error;
use crate::name::{Name, argument};
use crate::report::quirks_text;

const VERSION_LINE: &str = concat!("bladeheat ", env!("CARGO_PKG_VERSION"), "\n");

/// Gas-side heat transfer along a turbine blade
///
/// With no command, bladeheat replaces the 1992 Fortran program: it reads N.OUT and v1.OUT in the
/// current folder, and writes O.OUT. Like that program, it stops if O.OUT already exists.
///
/// If you recompiled the old program with different constants, run `bladeheat recover --write` in
/// the folder of an old run. It finds those constants and saves them there.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(flatten)]
    drop_in: DropIn,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    Legacy(legacy::Legacy),
    /// List the old program's bugs, and the fixes that --fix offers
    Quirks,
    Verify(verify::Verify),
    Diff(diff::Diff),
    Recover(recover::Recover),
    Source(source::Source),
    Audit(audit::Audit),
    Predict(predict::Predict),
    Rank(rank::Rank),
    Deck(deck::Deck),
    Film(film::Film),
    Cascade(cascade::Cascade),
    Sweep(sweep::Sweep),
    Join(join::Join),
    Example(example::Example),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// Runs the command that the process's arguments name, and prints any error.
pub fn run_command_line() -> ExitCode {
    match run() {
        Ok(status) => ExitCode::from(status),
        Err(error) => {
            console::explain(&error);
            ExitCode::from(error.exit_status())
        }
    }
}

fn run() -> Result<u8, Error> {
    signals::survive_file_size_limit();

    // Building the parser takes as long as running a short deck, so skip it where possible.
    let arguments: Vec<OsString> = env::args_os().skip(1).collect();
    if arguments.is_empty() {
        return DropIn::default().run();
    }
    if arguments == ["--version"] {
        return print(VERSION_LINE);
    }

    let cli = parse_or_exit();
    let Some(command) = cli.command else {
        return cli.drop_in.run();
    };
    match command {
        Command::Legacy(command) => command.run(),
        Command::Quirks => print(&quirks_text()),
        Command::Verify(command) => command.run(),
        Command::Diff(command) => command.run(),
        Command::Recover(command) => command.run(),
        Command::Source(command) => command.run(),
        Command::Audit(command) => command.run(),
        Command::Predict(command) => command.run(),
        Command::Rank(command) => command.run(),
        Command::Deck(command) => command.run(),
        Command::Film(command) => command.run(),
        Command::Cascade(command) => command.run(),
        Command::Sweep(command) => command.run(),
        Command::Join(command) => command.run(),
        Command::Example(command) => command.run(),
        Command::Completions(command) => command.run(parser()),
        Command::Man(command) => command.run(parser()),
    }
}

fn print(text: &str) -> Result<u8, Error> {
    Outputs::only_printed().print(text)?;
    Ok(EXIT_SUCCESS)
}

/// Builds clap's description of the whole command line, with its help.
fn parser() -> clap::Command {
    help::add_to(Cli::command())
}

/// Parses the process's arguments. For `--help` or a usage error, it prints the text and exits.
fn parse_or_exit() -> Cli {
    let matches = match parser().try_get_matches() {
        Ok(matches) => matches,
        Err(error) => with_legacy_tip(with_arguments_escaped(error)).exit(),
    };
    Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
}

/// Points to `bladeheat legacy` if the bare command was given a folder, or options that only
/// `legacy` takes.
fn with_legacy_tip(mut error: clap::Error) -> clap::Error {
    let arguments: Vec<OsString> = env::args_os().skip(1).collect();
    // Any other first word is more likely a mistyped command, for which clap has its own tip.
    let starts_with_option_or_folder = arguments.first().is_some_and(|first| {
        first.as_encoded_bytes().starts_with(b"-") || Path::new(first).is_dir()
    });
    let legacy_command = ["bladeheat", "legacy"].map(OsString::from);
    let suits_legacy = parser()
        .try_get_matches_from(legacy_command.iter().chain(&arguments))
        .is_ok();

    if starts_with_option_or_folder && suits_legacy {
        let quoted: Vec<String> = arguments.iter().map(|text| argument(text)).collect();
        let tip = format!("run `bladeheat legacy {}`", quoted.join(" "));
        error.insert(
            ContextKind::Suggested,
            ContextValue::StyledStrs(vec![tip.into()]),
        );
    }
    error
}

/// Makes a usage error safe to print.
///
/// clap quotes a bad argument exactly as it was given, with any control characters. Parsing the
/// escaped arguments gives the same error with a harmless quotation.
fn with_arguments_escaped(error: clap::Error) -> clap::Error {
    let escaped = env::args_os().map(|argument| argument.shown());
    match parser().try_get_matches_from(escaped) {
        Err(escaped_error) => escaped_error,
        Ok(_) => error,
    }
}
