//! The parts of `--help` that do not come from doc comments: the list of commands, which is grouped
//! by task as the manual is, and the example at the end of each command's help.
//!
//! `tests/suite/manual/help.rs` runs the examples, and compares the groups with `docs/README.md`.

use clap::Command;
use clap::builder::Styles;

/// The list of commands is wrapped to fit the narrowest usual terminal.
const LIST_WIDTH: usize = 80;
/// The width of the list's first column, which is that of the longest name, `completions`.
const NAME_WIDTH: usize = 11;

/// A heading in the list of commands, and the commands under it.
struct Task {
    heading: &'static str,
    commands: &'static [CommandHelp],
}

/// A command, and the example that ends its help.
struct CommandHelp {
    name: &'static str,
    /// The arguments of each line of the example. Every example works in an empty folder, except
    /// that of `source`, which needs the user's copy of the old program.
    example: &'static [&'static str],
}

const TASKS: &[Task] = &[
    Task {
        heading: "Run the 1992 program",
        commands: &[
            CommandHelp {
                name: "legacy",
                example: &[
                    "example c3x-149-suction vane",
                    "legacy vane",
                    "legacy vane --stdout --set TTZERO=1500 --plot h.svg",
                ],
            },
            CommandHelp {
                name: "quirks",
                example: &["quirks"],
            },
        ],
    },
    Task {
        heading: "Verify and audit",
        commands: &[
            CommandHelp {
                name: "verify",
                example: &[
                    "example archive",
                    "verify archive --recursive --recover --report signed.html",
                ],
            },
            CommandHelp {
                name: "diff",
                example: &[
                    "example archive",
                    "legacy archive/short-blade --stdout --precision f64 > double.txt",
                    "diff archive/short-blade double.txt --within rounding",
                ],
            },
            CommandHelp {
                name: "recover",
                example: &[
                    "example archive",
                    "recover archive/engine",
                    "recover archive --recursive --write",
                ],
            },
            CommandHelp {
                name: "source",
                example: &["source vane.f", "source vane.f --write my-run"],
            },
            CommandHelp {
                name: "audit",
                example: &[
                    "example c3x-149-suction vane",
                    "audit vane --html audit.html",
                    "example archive",
                    "audit archive --recursive --recover --csv runs.csv --html runs.html",
                ],
            },
        ],
    },
    Task {
        heading: "Predict",
        commands: &[
            CommandHelp {
                name: "predict",
                example: &[
                    "example c3x-149 vane",
                    "predict vane/case.toml --band --plot h.svg --csv h.csv",
                    "predict vane/case.toml --method all --set inlet.turbulence=3%",
                ],
            },
            CommandHelp {
                name: "rank",
                example: &["example c3x-149 vane", "rank vane/case.toml --top 5"],
            },
            CommandHelp {
                name: "deck",
                example: &[
                    "example c3x-149 vane",
                    "deck vane/case.toml my-deck --side pressure",
                ],
            },
            CommandHelp {
                name: "film",
                example: &["example film", "film film/ratios.csv --hf-over-h0 fit"],
            },
            CommandHelp {
                name: "cascade",
                example: &[
                    "example cascade",
                    "cascade cascade/vane.dat --pitch 0.868 --inlet-angle 0 --plot u.svg",
                ],
            },
        ],
    },
    Task {
        heading: "Batch jobs",
        commands: &[
            CommandHelp {
                name: "sweep",
                example: &[
                    "example c3x-149 vane",
                    "sweep vane/case.toml --vary inlet.turbulence=1:9:5% --plot tu.svg",
                ],
            },
            CommandHelp {
                name: "join",
                example: &[
                    "example c3x-149-suction vane",
                    "sweep vane --vary TTZERO=1200:1800:7 --shard 1/2 --csv part-1.csv",
                    "sweep vane --vary TTZERO=1200:1800:7 --shard 2/2 --csv part-2.csv",
                    "join part-1.csv part-2.csv --output sweep.csv",
                ],
            },
        ],
    },
    Task {
        heading: "Getting started",
        commands: &[
            CommandHelp {
                name: "example",
                example: &["example", "example blank my-blade"],
            },
            CommandHelp {
                name: "completions",
                example: &["completions bash > bladeheat.bash"],
            },
            CommandHelp {
                name: "man",
                example: &["man man1"],
            },
        ],
    },
];

/// The example that ends `bladeheat --help`.
const PROGRAM_EXAMPLE: &[&str] = &["example c3x-149", "predict c3x-149/case.toml --plot h.svg"];

const EXIT_STATUSES: &str = "\
Exit status:
  0  The command finished, and anything that it compared is equal
  1  A comparison found a difference
  2  The input is bad, or a file cannot be read or written
  3  The calculation cannot finish";

/// Stands before the example in `bladeheat predict --help`.
const MINIMAL_CASE: &str = r#"This is a minimal case file.
`bladeheat example blank` writes one with every key.

  [inlet]
  total_pressure = "3 bar"
  total_temperature = "900 K"
  mach = 0.15
  turbulence = "5 %"

  [edge]
  table = "taps.csv"    # with the columns surface, s_mm and ps_over_pt

  [wall]
  temperature = "700 K"

  [models]
  method = "finite-difference"
"#;

/// Adds the grouped list of commands to the program's help, and an example to every help text.
pub fn add_to(program: Command) -> Command {
    let template = program_template(&program);
    let ending = format!("{EXIT_STATUSES}\n\n{}", example_text(PROGRAM_EXAMPLE));
    program
        .help_template(template)
        .after_help(ending)
        .mut_subcommands(add_example)
}

/// Lays out `bladeheat --help`.
///
/// clap can list commands under only one heading, so this template spells the list out. clap fills
/// in the names in braces.
fn program_template(program: &Command) -> String {
    let styles = program.get_styles();
    let mut template = String::from("{about-with-newline}\n{usage-heading} {usage}\n\n");

    for task in TASKS {
        template += &heading(task.heading, styles);
        for command in task.commands {
            template += &list_entry(program, command.name);
        }
        template += "\n";
    }
    template += "Run `bladeheat COMMAND --help` for a command's options and an example.\n\n";

    template += &heading("Options, when no command is given", styles);
    template + "{options}{after-help}"
}

fn heading(text: &str, styles: &Styles) -> String {
    let style = styles.get_header();
    // `{style}` turns the style on, and `{style:#}` turns it off.
    format!("{style}{text}:{style:#}\n")
}

/// Formats a command's entry in the list: its name, and the first paragraph of its doc comment.
fn list_entry(program: &Command, name: &str) -> String {
    let about = program.find_subcommand(name).and_then(Command::get_about);
    let summary = about.map(ToString::to_string).unwrap_or_default();

    // The name has two spaces on each side.
    let indent = " ".repeat(2 + NAME_WIDTH + 2);
    let lines = textwrap::wrap(&summary, LIST_WIDTH - indent.len());
    let summary = lines.join(&format!("\n{indent}"));

    let style = program.get_styles().get_literal();
    format!("  {style}{name:NAME_WIDTH$}{style:#}  {summary}\n")
}

fn add_example(command: Command) -> Command {
    let mut all_commands = TASKS.iter().flat_map(|task| task.commands);
    let Some(help) = all_commands.find(|help| help.name == command.get_name()) else {
        return command;
    };

    let example = example_text(help.example);
    if help.name == "predict" {
        command.after_help(format!("{MINIMAL_CASE}\n{example}"))
    } else {
        command.after_help(example)
    }
}

fn example_text(lines: &[&str]) -> String {
    let mut text = String::from("Example:");
    for arguments in lines {
        text += &format!("\n  bladeheat {arguments}");
    }
    text
}
