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
    let (names, originals): (Vec<&str>, Vec<&str>) =
        originals.iter().filter_map(|pair| pair.split_once('=')).unzip();
    println!("| Deck | bladeheat, ms | {} |\n|---|--:|{}", names.join(" | "), "--:|".repeat(names.len()));
    for deck in decks.iter().map(Path::new) {
        let times = medians(deck, &[&[port.as_str()], &originals[..]].concat())?;
        let ratios: Vec<String> = times[1..].iter().map(|time| format!("{:.1}×", time / times[0])).collect();
        println!(
            "| {} | {:.2} | {} |",
            deck.file_name().unwrap_or_default().display(),
            1e3 * times[0],
            ratios.join(" | ")
        );
    }
    Ok(())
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
            let status = Command::new(program).current_dir(&folder).stderr(Stdio::null()).status()?;
            own.push(start.elapsed().as_secs_f64());
            if !status.success() {
                Err(format!("{program} failed on {}", deck.display()))?;
            }
            fs::remove_file(folder.path().join("O.OUT"))?;
        }
    }
    Ok(times.iter_mut().map(|own| *own.select_nth_unstable_by(TURNS / 2, f64::total_cmp).1).collect())
}
