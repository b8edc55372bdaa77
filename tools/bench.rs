//! Usage: bench PORT NAME=ORIGINAL... -- DECK...
//!
//! Times whole processes on each deck, in turns, so that a busy machine slows them all alike. It
//! prints the port's median time, and each original's as a multiple of it.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

const TURNS: usize = 101;

type Failure = Box<dyn std::error::Error>;

fn main() -> Result<(), Failure> {
    let args: Vec<String> = env::args().skip(1).collect();
    let mut parts = args.split(|arg| arg == "--");
    let (Some([port, originals @ ..]), Some(decks)) = (parts.next(), parts.next()) else {
        Err("usage: bench PORT NAME=ORIGINAL... -- DECK...")?
    };
    let (names, originals): (Vec<&str>, Vec<&str>) = originals
        .iter()
        .filter_map(|pair| pair.split_once('='))
        .unzip();
    println!(
        "| Deck | bladeheat, ms | {} |\n|---|--:|{}",
        names.join(" | "),
        "--:|".repeat(names.len())
    );
    let mut columns = vec![Vec::new(); names.len()];
    for deck in decks.iter().map(Path::new) {
        let times = medians(deck, &[&[port.as_str()], &originals[..]].concat())?;
        let ratios = times[1..].iter().map(|time| time / times[0]);
        columns
            .iter_mut()
            .zip(ratios.clone())
            .for_each(|(column, ratio)| column.push(ratio));
        let name = deck.file_name().unwrap_or_default().display();
        println!("| {name} | {:.2} | {} |", 1e3 * times[0], cells(ratios));
    }
    println!(
        "| The median deck | | {} |",
        cells(columns.iter_mut().map(|column| median(column)))
    );
    println!(
        "| The worst deck | | {} |",
        cells(columns.iter().map(|sorted| sorted[0]))
    );
    Ok(())
}

fn cells(ratios: impl Iterator<Item = f64>) -> String {
    ratios
        .map(|ratio| format!("{ratio:.1}×"))
        .collect::<Vec<_>>()
        .join(" | ")
}

/// Sorts the values too.
fn median(values: &mut [f64]) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

fn medians(deck: &Path, programs: &[&str]) -> Result<Vec<f64>, Failure> {
    let folder = tempfile::tempdir()?;
    for name in ["N.OUT", "v1.OUT"] {
        fs::copy(deck.join(name), folder.path().join(name))?;
    }
    let mut times = vec![Vec::new(); programs.len()];
    for _ in 0..TURNS {
        for (program, own) in programs.iter().zip(&mut times) {
            let start = Instant::now();
            let status = Command::new(program)
                .current_dir(&folder)
                .stderr(Stdio::null())
                .status()?;
            own.push(start.elapsed().as_secs_f64());
            if !status.success() {
                Err(format!("{program} failed on {}", deck.display()))?;
            }
            fs::remove_file(folder.path().join("O.OUT"))?;
        }
    }
    Ok(times.iter_mut().map(|own| median(own)).collect())
}
