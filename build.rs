//! Lists the golden files, so that `bladeheat verify` carries them and needs no checkout.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=golden/decks");
    println!("cargo::rustc-env=BUILD_TARGET={}", env::var("TARGET")?);
    let decks = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("golden/decks");
    let mut folders: Vec<PathBuf> = fs::read_dir(decks)?.flatten().map(|entry| entry.path()).collect();
    folders.retain(|path| path.is_dir());
    folders.sort();

    let mut code = String::from("&[\n");
    for folder in folders {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        write!(code, "Golden {{ name: {name:?}, files: &[")?;
        for file in ["N.OUT", "v1.OUT", "constants", "O.OUT.before", "O.OUT", "fort.1", "status"] {
            if folder.join(file).exists() {
                write!(code, "({file:?}, include_bytes!({:?})),", folder.join(file))?;
            }
        }
        code += "] },\n";
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("goldens.rs"), code + "]")?)
}
