//! Compares the reads and writes in `bladeheat::fortran` with those of gfortran's runtime.
//!
//! The ordinary tests use gfortran's stored answers, in `golden/runtime`. The ignored tests ask
//! gfortran itself, through a small driver program:
//! `tools/regenerate-goldens && cargo test --test suite runtime:: -- --ignored`.

use std::fs;
use std::process::Command;

use bladeheat::fortran::{E15_7, Item, Listed, Portable, Precision, Real, read_i3, read_list};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::common::*;

/// The driver's answer for a file that it cannot read.
const READ_ERROR: &str = "error";

/// Reads a file with the port, and gives the answer in the driver's format.
type PortRead = fn(&[u8]) -> String;

fn stored_answers(job: &str) -> String {
    read_text(root().join(format!("golden/runtime/{job}.txt")))
}

/// Checks the driver's lines, and returns how many there were. Each is `bits|E15.7|list-directed|`:
/// a number in hexadecimal, and then as each of those two Fortran formats writes it.
fn check_writes(answers: &str, precision: Precision) -> usize {
    for line in answers.lines() {
        let (hex, _) = line.split_once('|').unwrap();
        let bits = u64::from_str_radix(hex, 16).unwrap();
        let value = if precision == Precision::Single {
            f32::from_bits(bits as u32).into()
        } else {
            f64::from_bits(bits)
        };
        let written = format!("{hex}|{}|{}|", E15_7(value), Listed(value, precision));
        assert_eq!(written, line);
    }
    answers.lines().count()
}

/// Reads a list of six reals, and gives the bits of each in hexadecimal.
fn port_reads_list(file: &[u8]) -> String {
    /// The bits that the driver shows for a variable that the read has left unchanged.
    const UNCHANGED: u32 = 0x0BAD_F00D;
    /// The bits that the driver shows for any NaN.
    const NAN: u32 = 0x7FC0_0000;

    let Ok(items) = read_list(file, 6) else {
        return READ_ERROR.into();
    };
    let bits_of = |item: &Item| match item.value {
        None => UNCHANGED,
        Some(number) if number.single().is_nan() => NAN,
        Some(number) => number.single().to_bits(),
    };
    let words: Vec<String> = items
        .iter()
        .map(|item| format!("{:08X}", bits_of(item)))
        .collect();
    words.join(" ")
}

/// Reads an integer with the edit descriptor `I3`.
fn port_reads_count(file: &[u8]) -> String {
    match read_i3(file) {
        Some(count) => count.to_string(),
        None => READ_ERROR.into(),
    }
}

#[test]
fn hard_values_are_written_as_gfortran_wrote_them() {
    let singles_checked = check_writes(&stored_answers("write4"), Precision::Single);
    assert!(singles_checked > 1000);
    let doubles_checked = check_writes(&stored_answers("write8"), Precision::Double);
    assert!(doubles_checked > 400);
}

#[test]
fn hard_files_are_read_as_gfortran_read_them() {
    check_stored_reads("list", port_reads_list);
    check_stored_reads("i3", port_reads_count);
}

/// Checks stored lines of `file|what gfortran read`, where the file is in `printf`'s escapes.
fn check_stored_reads(job: &str, port_reads: PortRead) {
    let cases = stored_answers(job);
    assert!(cases.lines().count() > 20);
    for line in cases.lines() {
        let (escaped, answer) = line.split_once('|').unwrap();
        let file = escaped
            .replace("\\n", "\n")
            .replace("\\r", "\r")
            .replace("\\t", "\t")
            .replace("\\0", "\0");
        assert_eq!(port_reads(file.as_bytes()), answer, "{file:?}");
    }
}

/// Runs a driver that gfortran has built, with one request on each line of its standard input.
fn run_driver(driver: &str, job: &str, requests: String) -> String {
    let folder = tempfile::tempdir().unwrap();
    let requests_path = folder.path().join("requests");
    fs::write(&requests_path, requests).unwrap();
    let output = Command::new(root().join("legacy_fortran/build").join(driver))
        .arg(job)
        .stdin(fs::File::open(requests_path).unwrap())
        .output()
        .expect("run tools/build-original first, with MPFR installed");
    String::from_utf8(output.stdout).unwrap()
}

/// Draws values from a strategy. They are the same on every run.
fn samples<S: Strategy>(strategy: S, count: usize) -> impl Iterator<Item = S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(move |_| strategy.new_tree(&mut runner).unwrap().current())
}

#[test]
#[ignore = "needs gfortran"]
fn a_million_bit_patterns_are_written_as_gfortran_writes_them() {
    // Multiples of 1/16 near 2^20 are exact ties in the seventh or the ninth digit.
    let ties = (0..100_000).map(|step| (1_040_000.0 + step as f32 / 16.0).to_bits());
    let singles = samples(any::<u32>(), 1_000_000).chain(ties);
    let requests = singles.map(|bits| format!("{bits:08X}\n")).collect();
    let answers = run_driver("runtime", "write4", requests);
    assert_eq!(check_writes(&answers, Precision::Single), 1_100_000);

    let double_bits = prop_oneof![any::<u64>(), (-1e4..1e4).prop_map(f64::to_bits)];
    let doubles = samples(double_bits, 200_000);
    let requests = doubles.map(|bits| format!("{bits:016X}\n")).collect();
    let answers = run_driver("runtime", "write8", requests);
    assert_eq!(check_writes(&answers, Precision::Double), 200_000);
}

/// Has gfortran and the port each read these files, and checks that they agree. Returns how many of
/// the files gfortran could read.
fn check_reads(job: &str, files: Vec<String>, port_reads: PortRead) -> usize {
    let folder = tempfile::tempdir().unwrap();
    let mut requests = String::new();
    for (index, file) in files.iter().enumerate() {
        let path = folder.path().join(index.to_string());
        fs::write(&path, file).unwrap();
        requests += &format!("{}\n", path.display());
    }
    let answers = run_driver("runtime", job, requests);
    assert_eq!(answers.lines().count(), files.len());

    let disagreements: Vec<_> = files
        .iter()
        .zip(answers.lines())
        .filter(|(file, answer)| port_reads(file.as_bytes()) != *answer)
        .collect();
    assert!(
        disagreements.is_empty(),
        "{} differ, among them {:#?}",
        disagreements.len(),
        &disagreements[..disagreements.len().min(10)]
    );
    answers.lines().filter(|&line| line != READ_ERROR).count()
}

/// Generates lists of mostly valid values, with every kind of separator.
fn plausible_list() -> impl Strategy<Value = String> {
    let number = concat!(
        r"([1-3]\*)?",
        r"[+-]?([0-9]{1,9}|[0-9]{1,3}\.[0-9]{0,25}|\.[0-9]{1,8})",
        r"(([eEdDqQ][+-]?|[+-])[0-9]{1,2})?",
    );
    let null_or_not_finite = r"[0-3]\*|[+-]?(inf|Infinity|NaN|nan\(x\))";
    let garbage = r"[0-9.*eD+-]{1,4}";
    let value = prop_oneof![20 => number, 2 => null_or_not_finite, 1 => garbage];
    let separator = prop_oneof![10 => r"[ ,\n]", 10 => r"[ ,;\t\r\n]{1,4}", 1 => r"[ ,\n/]{1,3}"];

    let start = r"[ ,;\r\n]{0,2}";
    let items = prop::collection::vec((value, separator), 3..8);
    let end = r"[0-9]?";
    (start, items, end).prop_map(|(mut list, items, end)| {
        for (value, separator) in items {
            list += &value;
            list += &separator;
        }
        list + &end
    })
}

#[test]
#[ignore = "needs gfortran"]
fn random_lists_are_read_as_gfortran_reads_them() {
    let plausible = samples(plausible_list(), 30_000);
    let arbitrary = samples(r"[12 ,;\n\r/*.+e]{0,16}", 20_000);
    let readable = check_reads(
        "list",
        plausible.chain(arbitrary).collect(),
        port_reads_list,
    );
    assert!(readable > 15_000);
}

#[test]
#[ignore = "needs gfortran"]
fn random_counts_are_read_as_gfortran_reads_them() {
    let files = samples(r"[0149  +,.;\t\r\n\x00-]{0,5}", 10_000).collect();
    let readable = check_reads("i3", files, port_reads_count);
    assert!(readable > 3000);
}

#[test]
#[ignore = "needs gfortran and MPFR"]
fn the_portable_functions_are_correctly_rounded() {
    // These are the exponents that the port uses.
    let mut exponents = vec![5.0, 4.0, 6.0, 1.5, 3.5, 0.25, 0.8, 1.25, -3.0, 3.0];
    exponents.extend([1.0 / 3.0, 1.3 / 0.3]);
    let base = prop_oneof![
        4 => 1e-3f32..5e3,
        1 => any::<u32>().prop_map(f32::from_bits),
        // Short mantissas give exact results and exact ties.
        1 => (1..5000).prop_map(|quarters| quarters as f32 / 4.0),
    ];
    let pairs: Vec<(f32, f32)> =
        samples((base, prop::sample::select(exponents)), 1_000_000).collect();

    let requests = pairs
        .iter()
        .map(|(base, exponent)| format!("{:08X} {:08X}\n", base.to_bits(), exponent.to_bits()))
        .collect();
    let answers = run_driver("runtime-correctly-rounded", "libm", requests);
    assert_eq!(answers.lines().count(), pairs.len());

    for (&(base, exponent), answer) in pairs.iter().zip(answers.lines()) {
        let Portable(power) = Portable(base).pow(Portable(exponent));
        let Portable(logarithm) = Portable(base).ln();
        // An answer has the form `base exponent : power logarithm`.
        let expected_words = answer.split(' ').skip(3);
        for (actual, word) in [power, logarithm].into_iter().zip(expected_words) {
            let expected = f32::from_bits(u32::from_str_radix(word, 16).unwrap());
            let both_nan = actual.is_nan() && expected.is_nan();
            assert!(
                actual.to_bits() == expected.to_bits() || both_nan,
                "{actual:e} for {expected:e}: {answer}"
            );
        }
    }
}
