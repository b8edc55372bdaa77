//! Usage: wrong_outputs RUNS ARCHIVE COUNT SEED
//!
//! Writes an archive of outputs that each hold a wrong labelled number, for `tools/wrong-outputs`.
//!
//! Each folder of RUNS holds a deck, its constants and a true output of the old program. For each
//! of COUNT outputs, this picks one of those runs, a way of printing it (`style`) and a way of
//! making it wrong (`corruption`). It then picks the options that `verify` is to be given, and
//! writes the run into the folder of ARCHIVE that is named after them.
//!
//! A `verify` that refused everything would pass that trial. So some outputs are also written
//! without their corruption, into the folder `true`, and those must be accepted.
//!
//! This uses no code of bladeheat, so that it cannot share a mistake with it.

mod corruption;
mod output;
#[path = "../random.rs"]
mod random;
mod style;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use corruption::CORRUPTIONS;
use output::Output;
use random::Random;
use style::Style;

const CONSTANTS_FILE: &str = "bladeheat.constants";

/// The folders of the archive, which `tools/wrong-outputs` verifies with different options. Runs in
/// the `recover` folders have no constants file. The exact comparison is the hardest to fool, so
/// it gets the fewest runs.
const OPTION_FOLDERS: [&str; 6] = [
    "exact",
    "rounding",
    "rounding",
    "recover",
    "recover-rounding",
    "recover-rounding",
];

/// One output in this many is also written without its corruption.
const OUTPUTS_PER_TRUE_ONE: usize = 5;

/// A true run of the old program.
struct Run {
    folder: PathBuf,
    output: Output,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().collect();
    let [_, runs, archive, count, seed] = &arguments[..] else {
        return Err("usage: wrong_outputs RUNS ARCHIVE COUNT SEED".into());
    };
    let runs = read_runs(Path::new(runs))?;
    let archive = Path::new(archive);
    let count: usize = count.parse()?;
    let mut random = Random::new(seed.parse()?);

    let mut number = 0;
    while number < count {
        let run = &runs[random.below(runs.len())];
        let style = Style::random(&mut random);
        let true_output = style.select(&run.output);

        let (corruption_name, corrupt) = random.pick(CORRUPTIONS);
        let mut wrong_output = true_output.clone();
        if corrupt(&mut wrong_output, &mut random).is_none() {
            continue;
        }

        let run_name = run.folder.file_name().unwrap_or_default().display();
        let name = format!("{number}-{corruption_name}-{run_name}");
        let options = random.pick(&OPTION_FOLDERS);
        let folder = archive.join(options).join(&name);
        write_run(run, &folder, &style.print(&wrong_output))?;
        if options.starts_with("recover") {
            fs::remove_file(folder.join(CONSTANTS_FILE))?;
        }

        if number % OUTPUTS_PER_TRUE_ONE == 0 {
            let folder = archive.join("true").join(format!("{number}-{run_name}"));
            write_run(run, &folder, &style.print(&true_output))?;
        }
        number += 1;
    }
    Ok(())
}

/// Reads the runs in the order of their names. An output with NaN or Infinity is left out, because
/// no number is wrong beside those.
fn read_runs(parent: &Path) -> Result<Vec<Run>, Box<dyn Error>> {
    let mut runs = Vec::new();
    for entry in fs::read_dir(parent)? {
        let folder = entry?.path();
        if let Some(output) = Output::parse(&fs::read_to_string(folder.join("O.OUT"))?) {
            runs.push(Run { folder, output });
        }
    }
    if runs.is_empty() {
        return Err("no run has an output with only finite numbers".into());
    }
    runs.sort_by(|a, b| a.folder.cmp(&b.folder));
    Ok(runs)
}

/// Copies a run's deck and constants into a new folder, with the given text as its output.
fn write_run(run: &Run, folder: &Path, output: &str) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    for file in ["N.OUT", "v1.OUT", CONSTANTS_FILE] {
        fs::copy(run.folder.join(file), folder.join(file))?;
    }
    fs::write(folder.join("O.OUT"), output)
}
