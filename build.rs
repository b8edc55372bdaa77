//! Lists the golden files, so that `bladeheat verify` carries them and needs no checkout, and links
//! the command so that it starts quickly.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=golden");
    println!("cargo::rustc-env=BUILD_TARGET={}", env::var("TARGET")?);
    link_the_unwinder_in();
    let decks = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("golden/decks");
    let mut folders: Vec<PathBuf> = fs::read_dir(&decks)?
        .flatten()
        .map(|entry| entry.path())
        .collect();
    folders.retain(|path| path.is_dir());
    folders.sort();

    let mut code = String::from("&[\n");
    for folder in folders {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        write!(code, "Golden {{ name: {name:?}, files: &[")?;
        for file in [
            "N.OUT",
            "v1.OUT",
            "constants",
            "O.OUT.before",
            "O.OUT",
            "fort.1",
            "status",
        ] {
            if folder.join(file).exists() {
                code += &entry(file, &format!("/golden/decks/{name}/{file}"));
            }
        }
        let portable = decks
            .with_file_name("variants")
            .join("portable")
            .join(format!("{name}.OUT"));
        if portable.exists() {
            code += &entry(
                "portable.OUT",
                &format!("/golden/variants/portable/{name}.OUT"),
            );
        }
        code += "] },\n";
    }
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("goldens.rs"),
        code + "]",
    )?)
}

/// The path is from the crate's folder, so that a build which was moved or shared still finds the file.
fn entry(name: &str, path: &str) -> String {
    format!("({name:?}, include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),")
}

/// A short deck spends most of its time being loaded. The shared unwinder is one more library to load, and it
/// probes the processor again as it starts. The C library stays shared, since the results are its.
fn link_the_unwinder_in() {
    let var = |name: &str| env::var(name).unwrap_or_default();
    let is_ordinary = var("TARGET") == "x86_64-unknown-linux-gnu"
        && var("HOST") == var("TARGET")
        && var("PROFILE") == "release"
        && var("RUSTC_LINKER").is_empty()
        && var("CARGO_ENCODED_RUSTFLAGS").is_empty();
    let unwinder = Command::new("cc")
        .arg("-print-file-name=libgcc_eh.a")
        .output();
    if is_ordinary && unwinder.is_ok_and(|found| found.stdout.starts_with(b"/")) {
        println!("cargo::rustc-link-arg-bins=-Wl,--whole-archive,-lgcc_eh,--no-whole-archive");
    }
}
