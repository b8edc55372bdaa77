//! The `bladeheat` command.

mod cli;

use std::process::ExitCode;

fn main() -> ExitCode {
    match cli::run() {
        Ok(status) => ExitCode::from(status),
        Err(error) => {
            cli::console::say(&error);
            ExitCode::from(error.exit_status())
        }
    }
}
