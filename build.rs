//! The build script, which has three jobs:
//!
//! - It lists the golden files (decks with the old program's stored outputs), so that
//!   `bladeheat verify` carries them and needs no checkout.
//! - It lists the lines of the thesis that the port's comments cite, so that `bladeheat source`
//!   can say where the port has a Fortran statement.
//! - It links the command so that it starts quickly.

use std::error::Error;
use std::fmt::Write;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The files that the folder of a golden deck may hold.
const GOLDEN_FILES: [&str; 7] = [
    "N.OUT",
    "v1.OUT",
    "constants",
    "O.OUT.before",
    "O.OUT",
    "fort.1",
    "status",
];

/// The lines of the thesis's text that hold its program. A number in a comment is taken as a
/// citation only if it is in this range.
const PROGRAM_LINES: RangeInclusive<usize> = 2346..=3119;

/// The files whose comments cite lines of the thesis. If two citations fit a line equally well,
/// the one in the earlier file is reported.
const CITING_FILES: [&str; 20] = [
    "src/legacy/constants.rs",
    "src/legacy/equations.rs",
    "src/legacy/formats.rs",
    "src/legacy/program/stagnation.rs",
    "src/legacy/program/state.rs",
    "src/legacy/program/laminar.rs",
    "src/legacy/program/thermal.rs",
    "src/legacy/program/turbulent.rs",
    "src/legacy/vloct.rs",
    "src/legacy/dtfrmx.rs",
    "src/legacy/pran.rs",
    "src/legacy/proper.rs",
    "src/legacy/tlook.rs",
    "src/legacy/lagrng.rs",
    "src/legacy/srchx.rs",
    "src/legacy/procom.rs",
    "src/legacy/afquir.rs",
    "src/legacy/critcl.rs",
    "src/legacy/output.rs",
    "src/files/deck/mod.rs",
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rustc-env=BUILD_TARGET={}", env::var("TARGET")?);
    link_unwinder_statically();

    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out_dir.join("goldens.rs"), golden_table(&root)?)?;
    fs::write(out_dir.join("citations.rs"), citation_table(&root)?)?;
    Ok(())
}

/// Returns Rust code for a slice that has a `Golden` for each folder in `golden/decks`.
fn golden_table(root: &Path) -> Result<String, Box<dyn Error>> {
    println!("cargo::rerun-if-changed=golden");
    let mut folders: Vec<PathBuf> = fs::read_dir(root.join("golden/decks"))?
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.is_dir())
        .collect();
    folders.sort();

    let mut code = String::from("&[\n");
    for folder in folders {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        write!(code, "Golden {{ name: {name:?}, files: &[")?;
        for file in GOLDEN_FILES {
            if folder.join(file).exists() {
                code += &embedded_file(file, &format!("golden/decks/{name}/{file}"));
            }
        }
        let portable_output = format!("golden/variants/portable/{name}.OUT");
        if root.join(&portable_output).exists() {
            code += &embedded_file("portable.OUT", &portable_output);
        }
        code += "] },\n";
    }
    Ok(code + "]")
}

/// Returns Rust code for a file's name and its bytes. The `path` is relative to the crate's
/// folder, so that a build directory that was moved or shared still finds the file.
fn embedded_file(name: &str, path: &str) -> String {
    format!(r#"({name:?}, include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/", {path:?}))),"#)
}

/// Returns Rust code for a slice that has a `Citation` for each line of the thesis, or range of
/// lines, that a comment in [`CITING_FILES`] names. `src/fidelity/source` includes it.
fn citation_table(root: &Path) -> Result<String, Box<dyn Error>> {
    let mut code = String::from("&[\n");
    for file in CITING_FILES {
        println!("cargo::rerun-if-changed={file}");
        let text = fs::read_to_string(root.join(file))
            .map_err(|error| format!("cannot read {file}, which build.rs lists: {error}"))?;

        for (rust_line, line) in (1..).zip(text.lines()) {
            let Some((_, comment)) = line.split_once("//") else {
                continue;
            };
            // A word here is a run of digits and hyphens.
            let words = comment.split(|c: char| !c.is_ascii_digit() && c != '-');
            for thesis_lines in words.filter_map(cited_lines) {
                writeln!(
                    code,
                    "Citation {{ thesis_lines: {thesis_lines:?}, rust_file: {file:?}, \
                     rust_line: {rust_line} }},"
                )?;
            }
        }
    }
    Ok(code + "]")
}

/// Reads a word such as `2903` or `2903-2905` as lines of the thesis's program.
fn cited_lines(word: &str) -> Option<RangeInclusive<usize>> {
    let (first, last) = word.split_once('-').unwrap_or((word, word));
    let first = first.parse().ok()?;
    let last = last.parse().ok()?;
    if PROGRAM_LINES.contains(&first) && PROGRAM_LINES.contains(&last) {
        Some(first..=last)
    } else {
        None
    }
}

/// Links GCC's unwinder into the command, in an ordinary release build for Linux.
///
/// A run of a short deck spends most of its time loading the command. The shared unwinder is one
/// more library to load, and it probes the processor again as it starts. The C library stays
/// shared, because the results depend on it.
fn link_unwinder_statically() {
    let var = |name: &str| env::var(name).unwrap_or_default();
    let is_ordinary_build = var("TARGET") == "x86_64-unknown-linux-gnu"
        && var("HOST") == var("TARGET")
        && var("PROFILE") == "release"
        && var("RUSTC_LINKER").is_empty()
        && var("CARGO_ENCODED_RUSTFLAGS").is_empty();

    // The compiler prints an absolute path only if it has the library.
    let has_static_unwinder = Command::new("cc")
        .arg("-print-file-name=libgcc_eh.a")
        .output()
        .is_ok_and(|output| output.stdout.starts_with(b"/"));

    if is_ordinary_build && has_static_unwinder {
        println!("cargo::rustc-link-arg-bins=-Wl,--whole-archive,-lgcc_eh,--no-whole-archive");
    }
}
