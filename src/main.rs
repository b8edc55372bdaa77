//! The `bladeheat` command.

fn main() -> std::process::ExitCode {
    bladeheat::run_command_line()
}
