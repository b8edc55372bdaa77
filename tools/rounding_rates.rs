//! Usage: rounding_rates DECKS SEED BUILD=FOLDER...
//!
//! Measures how often `--within rounding` rejects a correct program, and how often it accepts a
//! wrong one.
//!
//! Each folder holds the programs of one build. The correct program is named `true`. A wrong one is
//! named `NAME=VALUE` after the constant that was changed, or `formula-…` if a formula was. Every
//! random deck is run by each build's correct program, and by one wrong program of each kind. The
//! wrong programs take turns from deck to deck.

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

/// A random deck is skipped if its march takes more steps than this.
const MAX_STEPS: u32 = 400_000;

/// The builds are this many turns apart, so that they try different wrong programs on one deck.
const TURNS_BETWEEN_BUILDS: usize = 7;

/// One compiler with one set of flags.
struct Build<'a> {
    name: &'a str,
    /// The paths of its programs, in sorted order.
    programs: Vec<PathBuf>,
}

/// The kinds of run that are counted separately.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum RunKind {
    Correct,
    /// The correct program, on a deck for which it prints NaN. Compilers branch differently on NaN.
    CorrectWithNan,
    WrongConstant,
    WrongFormula,
}

impl RunKind {
    fn is_correct(self) -> bool {
        matches!(self, Self::Correct | Self::CorrectWithNan)
    }

    /// Whether the program with this file name makes runs of this kind.
    fn is_made_by(self, program_name: &str) -> bool {
        if program_name.contains('=') {
            self == Self::WrongConstant
        } else if program_name.starts_with("formula") {
            self == Self::WrongFormula
        } else {
            self.is_correct()
        }
    }
}

/// The result of testing one output.
struct Outcome<'a> {
    build: &'a str,
    kind: RunKind,
    /// The verdict, or `None` if the output has the port's own bytes and so needs no test.
    verdict: Option<Rounding>,
    seconds: f64,
}

/// The outcomes of one kind of run in one build, added up.
#[derive(Clone, Copy, Default)]
struct Totals {
    runs: u32,
    accepted: u32,
    undecided: u32,
    seconds: f64,
}

impl Totals {
    fn add(&mut self, outcome: &Outcome) {
        self.runs += 1;
        self.seconds += outcome.seconds;
        match outcome.verdict {
            Some(verdict) if verdict.is_undecided() => self.undecided += 1,
            Some(verdict) if !verdict.passes() => {}
            // The output passes, or has the port's own bytes.
            _ => self.accepted += 1,
        }
    }

    fn accepted_cell(self) -> String {
        format!("{} of {}", self.accepted, self.runs)
    }

    fn refused_cell(self) -> String {
        format!("{} of {}", self.runs - self.accepted, self.runs)
    }
}

fn main() -> Result<(), Failure> {
    let args: Vec<String> = env::args().skip(1).collect();
    let [deck_count, seed, build_args @ ..] = &args[..] else {
        return Err("usage: rounding_rates DECKS SEED BUILD=FOLDER...".into());
    };
    let decks = random_decks(deck_count.parse()?, seed.parse()?);

    let mut builds = Vec::new();
    for (name, folder) in build_args.iter().filter_map(|arg| arg.rsplit_once('=')) {
        let mut programs: Vec<PathBuf> = fs::read_dir(folder)?
            .flatten()
            .map(|entry| entry.path())
            .collect();
        programs.sort();
        builds.push(Build { name, programs });
    }

    let outcomes_by_deck: Vec<Vec<Outcome>> = decks
        .par_iter()
        .enumerate()
        .map(|(deck_index, (deck, port))| test_deck(deck_index, deck, port, &builds))
        .collect::<Result<_, _>>()?;

    let mut totals: BTreeMap<(&str, RunKind), Totals> = BTreeMap::new();
    for outcome in outcomes_by_deck.iter().flatten() {
        totals
            .entry((outcome.build, outcome.kind))
            .or_default()
            .add(outcome);
    }
    print_rates(&builds, &totals);
    print_smallest_rejected_changes()
}

/// The first `count` decks of a seed on which the port finishes, each with the port's output.
fn random_decks(count: usize, seed: u64) -> Vec<(Deck, Output)> {
    let mut limited = Settings::default();
    limited.limits.steps = MAX_STEPS;
    limited.limits.lines = 100_000;

    let finishing = (0..).filter_map(|index| {
        let deck = random_deck(seed, index)
            .parse(Reading::BugForBug)
            .ok()?
            .deck;
        let output = Output::of(&deck, &limited).ok()?;
        Some((deck, output))
    });
    finishing.take(count).collect()
}

/// Runs one deck with one program of each kind from every build, and tests the outputs.
fn test_deck<'a>(
    deck_index: usize,
    deck: &Deck,
    port: &Output,
    builds: &[Build<'a>],
) -> Result<Vec<Outcome<'a>>, Failure> {
    let kinds: &[RunKind] = if port.listing().contains("NaN") {
        &[RunKind::CorrectWithNan]
    } else {
        &[
            RunKind::Correct,
            RunKind::WrongConstant,
            RunKind::WrongFormula,
        ]
    };

    let mut outcomes = Vec::new();
    for (build_index, build) in builds.iter().enumerate() {
        let turn = deck_index + TURNS_BETWEEN_BUILDS * build_index;
        for &kind in kinds {
            let candidates = build
                .programs
                .iter()
                .filter(|path| kind.is_made_by(&file_name(path)));
            let Some(program) = candidates.cycle().nth(turn) else {
                continue;
            };
            let program_name = file_name(program);
            if kind == RunKind::WrongConstant && !changes_output(&program_name, deck, port)? {
                continue;
            }

            // A correct program that gives no output counts as rejected. A wrong one is skipped.
            let output = match run_program(program, deck)? {
                Some(output) => output,
                None if kind.is_correct() => Vec::new(),
                None => continue,
            };
            let without_returns = output.iter().filter(|&&byte| byte != b'\r');
            let equals_port = without_returns.eq(port.listing().as_bytes());
            if equals_port && !kind.is_correct() {
                continue;
            }

            let start = Instant::now();
            let verdict = if equals_port {
                None
            } else {
                Some(Rounding::of(
                    deck,
                    &Settings::default(),
                    &Listing::parse(output),
                ))
            };
            if verdict.is_some_and(|verdict| verdict.passes() != kind.is_correct()) {
                eprintln!(
                    "deck {deck_index}, {}, {program_name}: {verdict:?}",
                    build.name
                );
            }
            outcomes.push(Outcome {
                build: build.name,
                kind,
                verdict,
                seconds: start.elapsed().as_secs_f64(),
            });
        }
    }
    Ok(outcomes)
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}

/// Whether assigning a constant changes the port's output for this deck. If it does not, a program
/// with that constant is not wrong on this deck.
fn changes_output(assignment: &str, deck: &Deck, port: &Output) -> Result<bool, Failure> {
    let mut settings = Settings::default();
    settings.constants.assign(assignment)?;
    Ok(match Output::of(deck, &settings) {
        Ok(output) => output.listing() != port.listing(),
        Err(_) => true,
    })
}

/// Runs a program on a deck, and returns its O.OUT if it succeeds within ten seconds.
fn run_program(program: &Path, deck: &Deck) -> Result<Option<Vec<u8>>, Failure> {
    // The deck is written plainly, because some Fortran runtimes refuse other spellings.
    let folder = tempfile::tempdir()?;
    Folder::new(folder.path()).write_deck(&DeckFiles::of_deck(deck))?;

    let status = Command::new("timeout")
        .arg("10")
        .arg(program)
        .current_dir(&folder)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()?;
    if !status.success() {
        return Ok(None);
    }
    Ok(fs::read(folder.path().join("O.OUT")).ok())
}

/// Prints a Markdown table with one row for each build, and the time that the test takes.
fn print_rates(builds: &[Build], totals: &BTreeMap<(&str, RunKind), Totals>) {
    println!(
        "| Build | True: accepted | Undecided | Rejected | With NaN: accepted | Wrong constant: \
         refused | Wrong formula: refused |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");

    let mut longest_mean_time = 0f64;
    for build in builds {
        let totals_of = |kind| totals.get(&(build.name, kind)).copied().unwrap_or_default();
        let correct = totals_of(RunKind::Correct);
        let cells = [
            build.name.to_string(),
            correct.accepted_cell(),
            correct.undecided.to_string(),
            (correct.runs - correct.accepted - correct.undecided).to_string(),
            totals_of(RunKind::CorrectWithNan).accepted_cell(),
            totals_of(RunKind::WrongConstant).refused_cell(),
            totals_of(RunKind::WrongFormula).refused_cell(),
        ];
        println!("| {} |", cells.join(" | "));
        longest_mean_time = longest_mean_time.max(correct.seconds / f64::from(correct.runs));
    }
    println!(
        "\nMean time to judge a true run, for the build where it is longest: \
         {longest_mean_time:.2} s"
    );
}

/// Prints how small a change of each constant the test can detect.
///
/// The relative changes 1e-3, 5e-4, 2e-4, 1e-4 and so on are tried in both directions, until one is
/// accepted.
fn print_smallest_rejected_changes() -> Result<(), Failure> {
    let folder = Folder::new(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/examples/c3x-149-suction"
    ));
    let deck = folder.read(Reading::AsMeant)?.deck;
    let changes: Vec<f64> = (4..=8)
        .flat_map(|power| [10.0, 5.0, 2.0].map(|mantissa| mantissa / 10f64.powi(power)))
        .collect();

    println!("\nSmallest relative change that is rejected on the C3X suction side:");
    for &constant in Constant::ALL.iter() {
        // No result depends on ARC.
        if constant == Constant::Arc {
            continue;
        }
        let rejected = changes.iter().take_while(|&&change| {
            is_rejected(&deck, constant, 1.0 + change) && is_rejected(&deck, constant, 1.0 - change)
        });
        match rejected.last() {
            Some(change) => println!("  {constant}: {change:.0e}"),
            None => println!("  {constant}: more than 1e-3"),
        }
    }
    Ok(())
}

/// Whether the test rejects the output that the port gives with one constant multiplied by
/// `factor`.
fn is_rejected(deck: &Deck, constant: Constant, factor: f64) -> bool {
    let mut changed = Settings::default();
    let value = changed.constants.get(constant).double() * factor;
    if changed.constants.set(constant, value.into()).is_err() {
        return false;
    }
    let Ok(output) = Output::of(deck, &changed) else {
        return false;
    };
    !Rounding::of(
        deck,
        &Settings::default(),
        &Listing::parse(output.listing()),
    )
    .passes()
}
