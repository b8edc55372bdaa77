//! Usage: random_edits BLADEHEAT PROGRAM.f DECK COUNT SEED COMPILER [FLAG]...
//!
//! Checks that `bladeheat source` accepts no source that prints a wrong number.
//!
//! In the current folder, it makes COUNT copies of the 1992 program, each with up to four random
//! edits of its input, output and declarations. Each copy that bladeheat accepts is compiled, and
//! run on the deck. It must end normally, and print the unedited program's numbers.
//!
//! `program` holds the statements, `edits` changes them, and `numbers` compares the outputs. None
//! of them shares any code with bladeheat.

#[path = "random_edits/edits.rs"]
mod edits;
#[path = "random_edits/numbers.rs"]
mod numbers;
#[path = "random_edits/program.rs"]
mod program;
mod random;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io, thread};

use numbers::Reference;
use program::Program;
use random::Random;

const DECK_FILES: [&str; 2] = ["N.OUT", "v1.OUT"];
/// The names that the output can have. One of the edits renames it.
const OUTPUT_FILES: [&str; 2] = ["O.OUT", "RESULT.TXT"];
const SOURCE_FILE: &str = "edited.f";
const BINARY_FILE: &str = "edited";

/// The shell command that runs a build. It answers a pause, and stops a run that does not end.
const RUN_COMMAND: &str = "ulimit -f 100000; echo | timeout 20 ./edited > screen 2> /dev/null";

/// The run fails if fewer than this fraction of the sources are accepted and checked, because a
/// bladeheat that refused everything would print no wrong number either.
const MIN_CHECKED_FRACTION: f64 = 0.15;

/// What became of one edited source.
#[derive(PartialEq)]
enum Outcome {
    Refused,
    DoesNotCompile,
    Right,
    /// The text lists the edits, and says what is wrong.
    Wrong(String),
}

struct Settings {
    bladeheat: PathBuf,
    original: Program,
    deck: PathBuf,
    seed: u64,
    compiler: String,
    flags: Vec<String>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().collect();
    let [
        _,
        bladeheat,
        program,
        deck,
        count,
        seed,
        compiler,
        flags @ ..,
    ] = &arguments[..]
    else {
        return Err(
            "usage: random_edits BLADEHEAT PROGRAM.f DECK COUNT SEED COMPILER [FLAG]...".into(),
        );
    };
    let count: u64 = count.parse()?;
    let settings = Settings {
        bladeheat: bladeheat.into(),
        original: Program::read(&fs::read_to_string(program)?),
        deck: deck.into(),
        seed: seed.parse()?,
        compiler: compiler.clone(),
        flags: flags.to_vec(),
    };

    let folder = Path::new("unedited");
    prepare(folder, &settings.original, &settings)?;
    if !compiles(folder, &settings)? || !runs(folder)? {
        return Err("the unedited program does not compile and run".into());
    }
    let reference = Reference::read(&fs::read_to_string(folder.join(OUTPUT_FILES[0]))?);

    let outcomes = try_all(count, &settings, &reference)?;
    report(&outcomes)
}

/// Tries the sources that are numbered up to `count`, on all cores.
fn try_all(count: u64, settings: &Settings, reference: &Reference) -> io::Result<Vec<Outcome>> {
    let thread_count = thread::available_parallelism()?.get();
    let try_share = |first: usize| -> io::Result<Vec<Outcome>> {
        (first as u64..count)
            .step_by(thread_count)
            .map(|number| try_source(number, settings, reference))
            .collect()
    };
    thread::scope(|scope| {
        let threads: Vec<_> = (0..thread_count)
            .map(|first| scope.spawn(move || try_share(first)))
            .collect();
        let mut outcomes = Vec::new();
        for thread in threads {
            outcomes.extend(thread.join().expect("a thread panicked")?);
        }
        Ok(outcomes)
    })
}

/// Prints the totals, and fails on a wrong number or if hardly any source was checked.
fn report(outcomes: &[Outcome]) -> Result<(), Box<dyn Error>> {
    let mut wrong = 0;
    for outcome in outcomes {
        if let Outcome::Wrong(description) = outcome {
            eprintln!("{description}\n");
            wrong += 1;
        }
    }
    let count_of = |wanted: Outcome| outcomes.iter().filter(|&found| *found == wanted).count();
    let total = outcomes.len();
    let refused = count_of(Outcome::Refused);
    let right = count_of(Outcome::Right);
    println!(
        "random edits: of {total} sources, {refused} are refused and {} accepted: {right} right, \
         {wrong} wrong, and {} that do not compile",
        total - refused,
        count_of(Outcome::DoesNotCompile),
    );

    if wrong > 0 {
        return Err("an accepted source gives a wrong output".into());
    }
    if (right as f64) < MIN_CHECKED_FRACTION * total as f64 {
        return Err("too few sources were accepted for this to be a test".into());
    }
    Ok(())
}

/// Makes the source that has this number, and finds its outcome.
fn try_source(number: u64, settings: &Settings, reference: &Reference) -> io::Result<Outcome> {
    let mut random = Random::new(settings.seed * 1_000_003 + number * 7_919);
    let mut program = settings.original.clone();
    edits::edit(&mut program, &mut random);

    let folder = PathBuf::from(format!("source-{number}"));
    prepare(&folder, &program, settings)?;
    let outcome = if !is_accepted(&folder, settings)? {
        Outcome::Refused
    } else if !compiles(&folder, settings)? {
        Outcome::DoesNotCompile
    } else if let Some(error) = find_error(&folder, &program, reference)? {
        let changes = program.changes_from(&settings.original);
        Outcome::Wrong(format!("source {number}: {error}\n{changes}"))
    } else {
        Outcome::Right
    };
    fs::remove_dir_all(folder)?;
    Ok(outcome)
}

/// Makes a folder with the source and the deck.
fn prepare(folder: &Path, program: &Program, settings: &Settings) -> io::Result<()> {
    fs::create_dir(folder)?;
    for name in DECK_FILES {
        fs::copy(settings.deck.join(name), folder.join(name))?;
    }
    fs::write(folder.join(SOURCE_FILE), program.text())
}

fn is_accepted(folder: &Path, settings: &Settings) -> io::Result<bool> {
    let output = Command::new(&settings.bladeheat)
        .arg("source")
        .arg(folder.join(SOURCE_FILE))
        .output()?;
    match output.status.code() {
        Some(0) => Ok(true),
        Some(1) => Ok(false),
        _ => Err(io::Error::other(String::from_utf8_lossy(&output.stderr))),
    }
}

fn compiles(folder: &Path, settings: &Settings) -> io::Result<bool> {
    let status = Command::new(&settings.compiler)
        .args(&settings.flags)
        .args(["-w", "-o", BINARY_FILE, SOURCE_FILE])
        .current_dir(folder)
        .stderr(Stdio::null())
        .status()?;
    Ok(status.success())
}

fn runs(folder: &Path) -> io::Result<bool> {
    let status = Command::new("sh")
        .args(["-c", RUN_COMMAND])
        .current_dir(folder)
        .status()?;
    Ok(status.success())
}

/// Runs a build, and describes the first thing that is wrong in any file that it writes.
fn find_error(
    folder: &Path,
    program: &Program,
    reference: &Reference,
) -> io::Result<Option<String>> {
    if !runs(folder)? {
        return Ok(Some("the run fails".into()));
    }

    let mut has_all_numbers = false;
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if [SOURCE_FILE, BINARY_FILE].contains(&name.as_str()) {
            continue;
        }
        let bytes = fs::read(entry.path())?;
        let is_output = OUTPUT_FILES.contains(&name.as_str());
        match reference.check(&String::from_utf8_lossy(&bytes), is_output) {
            Ok(count) => has_all_numbers |= is_output && count == reference.count(),
            Err(error) => return Ok(Some(format!("in {name}, {error}"))),
        }
    }
    if !has_all_numbers && !program.may_print_less {
        return Ok(Some("numbers are missing from the output".into()));
    }
    Ok(None)
}
