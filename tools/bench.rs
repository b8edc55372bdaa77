//! Usage: bench PORT NAME=ORIGINAL... -- DECK...
//!
//! Compares the speed of bladeheat (PORT) with that of builds of the old program (each ORIGINAL).
//! `tools/benchmark` runs it.
//!
//! It times whole processes, from start to exit. The programs take turns on each deck, so that a
//! busy machine slows them all alike. The result is a Markdown table of the port's median time on
//! each deck, and its speed-up over each original.

use std::error::Error;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

const USAGE: &str = "usage: bench PORT NAME=ORIGINAL... -- DECK...";
/// How many times each program runs each deck. With an odd number, the median is one of the times.
const REPETITIONS: usize = 101;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// One build of the old program.
struct Original<'a> {
    /// The heading of its column in the table.
    name: &'a str,
    program: &'a str,
    /// Its time divided by the port's, for each deck so far.
    speed_ups: Vec<f64>,
}

fn main() -> Result<()> {
    let args: Vec<String> = env::args().skip(1).collect();
    let separator = args.iter().position(|arg| arg == "--").ok_or(USAGE)?;
    let (port, named_originals) = args[..separator].split_first().ok_or(USAGE)?;
    let decks = &args[separator + 1..];
    if decks.is_empty() {
        return Err(USAGE.into());
    }

    let mut originals = Vec::new();
    for argument in named_originals {
        let (name, program) = argument.split_once('=').ok_or(USAGE)?;
        originals.push(Original {
            name,
            program,
            speed_ups: Vec::new(),
        });
    }

    print_heading(&originals);
    for deck in decks {
        measure_deck(Path::new(deck), port, &mut originals)?;
    }
    print_summary_row("The median deck", &originals, median);
    print_summary_row("The worst deck", &originals, minimum);
    Ok(())
}

fn print_heading(originals: &[Original]) {
    let names: Vec<&str> = originals.iter().map(|original| original.name).collect();
    println!("| Deck | bladeheat, ms | {} |", names.join(" | "));
    println!("|---|--:|{}", "--:|".repeat(originals.len()));
}

/// Times every program on one deck, records the speed-ups, and prints the deck's row.
fn measure_deck(deck: &Path, port: &str, originals: &mut [Original]) -> Result<()> {
    let mut programs = vec![port];
    programs.extend(originals.iter().map(|original| original.program));
    let seconds = median_times(deck, &programs)?;
    let port_seconds = seconds[0];

    let name = deck.file_name().unwrap_or_default().display();
    print!("| {name} | {:.2} |", 1e3 * port_seconds);
    for (original, original_seconds) in originals.iter_mut().zip(&seconds[1..]) {
        let speed_up = original_seconds / port_seconds;
        original.speed_ups.push(speed_up);
        print!(" {speed_up:.1}× |");
    }
    println!();
    Ok(())
}

/// Prints a row with one `statistic` of each original's speed-ups.
fn print_summary_row(label: &str, originals: &[Original], statistic: fn(&[f64]) -> f64) {
    print!("| {label} | |");
    for original in originals {
        print!(" {:.1}× |", statistic(&original.speed_ups));
    }
    println!();
}

/// Returns the median time of each program on a copy of the deck, in seconds.
fn median_times(deck: &Path, programs: &[&str]) -> Result<Vec<f64>> {
    let folder = tempfile::tempdir()?;
    for name in ["N.OUT", "v1.OUT"] {
        fs::copy(deck.join(name), folder.path().join(name))?;
    }

    let mut times_by_program = vec![Vec::new(); programs.len()];
    for _ in 0..REPETITIONS {
        for (program, times) in programs.iter().zip(&mut times_by_program) {
            let start = Instant::now();
            let status = Command::new(program)
                .current_dir(&folder)
                .stderr(Stdio::null())
                .status()?;
            times.push(start.elapsed().as_secs_f64());

            if !status.success() {
                return Err(format!("{program} failed on {}", deck.display()).into());
            }
            // Each program refuses to run if O.OUT exists.
            fs::remove_file(folder.path().join("O.OUT"))?;
        }
    }
    Ok(times_by_program.iter().map(|times| median(times)).collect())
}

fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let lower_middle = sorted[(sorted.len() - 1) / 2];
    let upper_middle = sorted[sorted.len() / 2];
    lower_middle.midpoint(upper_middle)
}

fn minimum(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::INFINITY, f64::min)
}
