//! Usage: rounding_rates DECKS SEED BUILD=FOLDER...
//!
//! Measures both error rates of `--within rounding`. Each folder holds a build's `true` program and its
//! wrong ones, named `NAME=VALUE` after the constant that was changed, or `formula-…`. Every deck is run by
//! each build's true program, and by one wrong program of each kind, taken in turn.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

use bladeheat::fidelity::{Listing, Rounding, random_deck};
use bladeheat::files::{DeckFiles, Folder, Reading};
use bladeheat::legacy::{Constant, Deck, Output, Settings};
use rayon::prelude::*;

type Failure = Box<dyn std::error::Error + Send + Sync>;

/// The campaign draws a deck again if it takes longer than this.
const MOST_STEPS: u32 = 400_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Program {
    True,
    /// The true program, on a deck for which it prints NaN. Compilers branch differently on that.
    TrueWithNan,
    WrongConstant,
    WrongFormula,
}

#[derive(Default)]
struct Count {
    runs: u32,
    accepted: u32,
    undecided: u32,
    seconds: f64,
}

/// One output, judged. One with the port's own bytes needs no judging.
struct Judged<'a> {
    build: &'a str,
    program: Program,
    verdict: Option<Rounding>,
    seconds: f64,
}

fn main() -> Result<(), Failure> {
    let args: Vec<String> = env::args().skip(1).collect();
    let [decks, seed, builds @ ..] = &args[..] else {
        Err("usage: rounding_rates DECKS SEED BUILD=FOLDER...")?
    };
    let (decks, seed): (usize, u64) = (decks.parse()?, seed.parse()?);
    let builds: Vec<(&str, &str)> = builds
        .iter()
        .filter_map(|pair| pair.rsplit_once('='))
        .collect();
    let mut limited = Settings::default();
    (limited.limits.steps, limited.limits.lines) = (MOST_STEPS, 100_000);
    let finishing = (0..).filter_map(|index| {
        let deck = random_deck(seed, index)
            .parse(Reading::BugForBug)
            .ok()?
            .deck;
        Output::of(&deck, &limited)
            .ok()
            .map(|output| (deck, output))
    });
    let decks: Vec<(Deck, Output)> = finishing.take(decks).collect();

    let judged = decks
        .par_iter()
        .enumerate()
        .map(|(number, (deck, port))| judge_deck(number, deck, port, &builds));
    let mut counts: BTreeMap<(&str, Program), Count> = BTreeMap::new();
    for Judged {
        build,
        program,
        verdict,
        seconds,
    } in judged.collect::<Result<Vec<_>, _>>()?.into_iter().flatten()
    {
        let count = counts.entry((build, program)).or_default();
        count.runs += 1;
        count.accepted += u32::from(verdict.is_none_or(|verdict| verdict.passes()));
        count.undecided += u32::from(verdict.is_some_and(|verdict| verdict.is_undecided()));
        count.seconds += seconds;
    }
    print_rates(&builds, &counts);
    print_smallest_changes()
}

fn judge_deck<'a>(
    number: usize,
    deck: &Deck,
    port: &Output,
    builds: &[(&'a str, &str)],
) -> Result<Vec<Judged<'a>>, Failure> {
    let tried: &[Program] = if port.listing().contains("NaN") {
        &[Program::TrueWithNan]
    } else {
        &[Program::True, Program::WrongConstant, Program::WrongFormula]
    };
    let mut judged = Vec::new();
    for (place, &(build, folder)) in builds.iter().enumerate() {
        let mut programs: Vec<PathBuf> = fs::read_dir(folder)?
            .flatten()
            .map(|entry| entry.path())
            .collect();
        programs.sort();
        for &program in tried {
            let is_true = matches!(program, Program::True | Program::TrueWithNan);
            let wanted = if is_true { Program::True } else { program };
            let of_kind: Vec<&PathBuf> = programs
                .iter()
                .filter(|path| kind(path) == wanted)
                .collect();
            let Some(path) = of_kind.iter().cycle().nth(number + 7 * place) else {
                continue;
            };
            if program == Program::WrongConstant && !shows(&name(path), deck, port)? {
                continue;
            }
            // A true program that gives no output counts as rejected; a wrong one has nothing to judge.
            let Some(output) = run(path, deck)?.or(is_true.then(Vec::new)) else {
                continue;
            };
            let is_same = output
                .iter()
                .filter(|&&byte| byte != b'\r')
                .eq(port.listing().as_bytes());
            if is_same && !is_true {
                continue;
            }
            let start = Instant::now();
            let verdict = (!is_same)
                .then(|| Rounding::of(deck, &Settings::default(), &Listing::parse(output)));
            if verdict.is_some_and(|verdict| verdict.passes() != is_true) {
                eprintln!("deck {number}, {build}, {}: {verdict:?}", name(path));
            }
            judged.push(Judged {
                build,
                program,
                verdict,
                seconds: start.elapsed().as_secs_f64(),
            });
        }
    }
    Ok(judged)
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}

fn kind(path: &Path) -> Program {
    match name(path) {
        name if name.contains('=') => Program::WrongConstant,
        name if name.starts_with("formula") => Program::WrongFormula,
        _ => Program::True,
    }
}

/// Whether the change alters the reference build's output, which the port gives.
fn shows(assignment: &str, deck: &Deck, port: &Output) -> Result<bool, Failure> {
    let mut settings = Settings::default();
    settings.constants.assign(assignment)?;
    Ok(!Output::of(deck, &settings).is_ok_and(|output| output.listing() == port.listing()))
}

/// The deck is spelled plainly, since some runtimes refuse other spellings.
fn run(program: &Path, deck: &Deck) -> Result<Option<Vec<u8>>, Failure> {
    let folder = tempfile::tempdir()?;
    Folder::new(folder.path()).write_deck(&DeckFiles::of_deck(deck))?;
    let mut command = Command::new("timeout");
    let status = command
        .arg("10")
        .arg(program)
        .current_dir(&folder)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()?;
    Ok(fs::read(folder.path().join("O.OUT"))
        .ok()
        .filter(|_| status.success()))
}

fn print_rates(builds: &[(&str, &str)], counts: &BTreeMap<(&str, Program), Count>) {
    println!(
        "| Build | True: accepted | Undecided | Rejected | With NaN: accepted | Wrong constant: refused | Wrong formula: refused |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let none = Count::default();
    for &(build, _) in builds {
        let count = |program| counts.get(&(build, program)).unwrap_or(&none);
        let Count {
            runs,
            accepted,
            undecided,
            ..
        } = count(Program::True);
        let with_nan = count(Program::TrueWithNan);
        let [constant, formula] = [Program::WrongConstant, Program::WrongFormula]
            .map(count)
            .map(|own| format!("{} of {}", own.runs - own.accepted, own.runs));
        let rejected = runs - accepted - undecided;
        println!(
            "| {build} | {accepted} of {runs} | {undecided} | {rejected} | {} of {} | {constant} | {formula} |",
            with_nan.accepted, with_nan.runs
        );
    }
    let true_runs = counts
        .iter()
        .filter(|((_, program), _)| *program == Program::True)
        .map(|(_, count)| count);
    let slowest = true_runs
        .map(|count| count.seconds / f64::from(count.runs))
        .fold(0.0, f64::max);
    println!("\nMean time to judge a true run, for the build where it is longest: {slowest:.2} s");
}

/// For each constant, the least change of 1, 2 or 5 times a power of ten from which all are rejected, up and down.
fn print_smallest_changes() -> Result<(), Failure> {
    let deck = Folder::new(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/examples/c3x-149-suction"
    ))
    .read(Reading::AsMeant)?
    .deck;
    let sizes: Vec<f64> = (3..=7)
        .flat_map(|digits| [10.0, 5.0, 2.0].map(|step| step / 10f64.powi(digits + 1)))
        .collect();
    println!("\nSmallest relative change that is rejected on the C3X suction side:");
    for &constant in Constant::ALL
        .iter()
        .filter(|&&constant| constant != Constant::Arc)
    {
        let is_seen = |factor: f64| {
            let mut changed = Settings::default();
            let value = changed.constants.get(constant).double() * factor;
            let output = changed
                .constants
                .set(constant, value.into())
                .ok()
                .and_then(|()| Output::of(&deck, &changed).ok());
            output.is_some_and(|output| {
                !Rounding::of(
                    &deck,
                    &Settings::default(),
                    &Listing::parse(output.listing()),
                )
                .passes()
            })
        };
        let smallest = sizes
            .iter()
            .take_while(|&&size| is_seen(1.0 + size) && is_seen(1.0 - size))
            .last();
        println!(
            "  {constant}: {}",
            smallest.map_or("more than 1e-3".into(), |size| format!("{size:.0e}"))
        );
    }
    Ok(())
}
