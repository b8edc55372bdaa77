//! The `bladeheat` command. Its code is in the library's private `cli` module.

fn main() -> std::process::ExitCode {
    bladeheat::run_command_line()
}
