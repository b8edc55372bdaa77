//! The examples that end each command's `--help`. `tests/suite/manual` runs them.

use clap::Command;

const EXIT_STATUS: &str =
    "Exit status: 0 done or equal; 1 different; 2 bad input or I/O; 3 the run cannot\nfinish.\n\n";

const MINIMAL_CASE: &str = r#"A minimal case file (`bladeheat example blank` writes one with every key):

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

const OF_THE_PROGRAM: &str = "
    example c3x-149
    predict c3x-149/case.toml --plot h.svg";

/// Each one starts in an empty folder, but for that of `source`, which needs the user's own copy of the old program.
#[rustfmt::skip]
const OF_THE_COMMANDS: [(&str, &str); 17] = [
    ("example", "
        example
        example blank my-blade"),
    ("legacy", "
        example c3x-149-suction vane
        legacy vane
        legacy vane --stdout --set TTZERO=1500 --plot h.svg"),
    ("recover", "
        example archive
        recover archive/engine
        recover archive --recursive --write"),
    ("source", "
        source vane.f
        source vane.f --write my-run"),
    ("diff", "
        example archive
        legacy archive/short-blade --stdout --precision f64 > double.txt
        diff archive/short-blade double.txt --within rounding"),
    ("verify", "
        example archive
        verify archive --recursive --recover --report signed.html"),
    ("audit", "
        example c3x-149-suction vane
        audit vane --html audit.html
        example archive
        audit archive --recursive --recover --csv runs.csv --html runs.html"),
    ("quirks", "
        quirks"),
    ("predict", "
        example c3x-149 vane
        predict vane/case.toml --band --plot h.svg --csv h.csv
        predict vane/case.toml --method all --set inlet.turbulence=3%"),
    ("rank", "
        example c3x-149 vane
        rank vane/case.toml --top 5"),
    ("deck", "
        example c3x-149 vane
        deck vane/case.toml my-deck --side pressure"),
    ("sweep", "
        example c3x-149 vane
        sweep vane/case.toml --vary inlet.turbulence=1:9:5% --plot tu.svg"),
    ("join", "
        example c3x-149-suction vane
        sweep vane --vary TTZERO=1200:1800:7 --shard 1/2 --csv part-1.csv
        sweep vane --vary TTZERO=1200:1800:7 --shard 2/2 --csv part-2.csv
        join part-1.csv part-2.csv --output sweep.csv"),
    ("cascade", "
        example cascade
        cascade cascade/vane.dat --pitch 0.868 --inlet-angle 0 --plot u.svg"),
    ("film", "
        example film
        film film/ratios.csv --hf-over-h0 fit"),
    ("completions", "
        completions bash > bladeheat.bash"),
    ("man", "
        man man1"),
];

/// The command line, with an example at the end of every help text.
pub fn with_examples(program: Command) -> Command {
    let program = program.after_help(format!("{EXIT_STATUS}{}", shown(OF_THE_PROGRAM)));
    program.mut_subcommands(|command| {
        let example = OF_THE_COMMANDS
            .iter()
            .find(|(name, _)| *name == command.get_name());
        let before = if command.get_name() == "predict" {
            MINIMAL_CASE
        } else {
            ""
        };
        command.after_help(
            before.to_string() + &example.map(|(_, lines)| shown(lines)).unwrap_or_default(),
        )
    })
}

fn shown(lines: &str) -> String {
    let commands: String = lines
        .trim()
        .lines()
        .map(|line| format!("\n  bladeheat {}", line.trim()))
        .collect();
    format!("Example:{commands}")
}
