//! The Fortran runtime's reads and writes. The ignored tests ask gfortran itself:
//! `tools/regenerate-goldens && cargo test --test suite runtime:: -- --ignored`.

use std::fs;
use std::process::Command;

use crate::common::*;
use bladeheat::fortran::{E15_7, Listed, Portable, Precision, Real, read_i3, read_list};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

/// Checks lines of `pattern|E15.7|list-directed|`, and returns how many there were.
fn check_writes(answers: &str, precision: Precision) -> usize {
    for line in answers.lines() {
        let pattern = line.split('|').next().unwrap();
        let bits = u64::from_str_radix(pattern, 16).unwrap();
        let value = if precision == Precision::Single {
            f32::from_bits(bits as u32).into()
        } else {
            f64::from_bits(bits)
        };
        assert_eq!(
            format!("{pattern}|{}|{}|", E15_7(value), Listed(value, precision)),
            line
        );
    }
    answers.lines().count()
}

#[test]
fn hard_values_are_written_as_gfortran_wrote_them() {
    assert!(
        check_writes(
            &text(root().join("golden/runtime/write4.txt")),
            Precision::Single
        ) > 1000
    );
    assert!(
        check_writes(
            &text(root().join("golden/runtime/write8.txt")),
            Precision::Double
        ) > 400
    );
}

fn our_list(file: &[u8]) -> String {
    let Ok(items) = read_list(file, 6) else {
        return "error".into();
    };
    let bits = |value: Option<f32>| {
        value.map_or(0x0BAD_F00D, |value| {
            if value.is_nan() {
                0x7FC0_0000
            } else {
                value.to_bits()
            }
        })
    };
    items
        .iter()
        .map(|item| format!("{:08X}", bits(item.value.map(|number| number.single()))))
        .collect::<Vec<_>>()
        .join(" ")
}

fn our_count(file: &[u8]) -> String {
    read_i3(file).map_or("error".into(), |count| count.to_string())
}

/// Each line of these goldens is a file, in `printf` escapes, then what gfortran read from it.
#[test]
fn hard_files_are_read_as_gfortran_read_them() {
    for (job, ours) in [("list", our_list as fn(&[u8]) -> String), ("i3", our_count)] {
        let cases = text(root().join(format!("golden/runtime/{job}.txt")));
        assert!(cases.lines().count() > 20);
        for (file, answer) in cases.lines().map(|line| line.split_once('|').unwrap()) {
            let file = file
                .replace("\\n", "\n")
                .replace("\\r", "\r")
                .replace("\\t", "\t")
                .replace("\\0", "\0");
            assert_eq!(ours(file.as_bytes()), answer, "{file:?}");
        }
    }
}

fn ask_gfortran(job: &str, requests: String) -> String {
    ask("runtime", job, requests)
}

fn ask(driver: &str, job: &str, requests: String) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("requests"), requests).unwrap();
    let output = Command::new(root().join("legacy_fortran/build").join(driver))
        .arg(job)
        .stdin(fs::File::open(folder.path().join("requests")).unwrap())
        .output()
        .expect("run tools/build-original first, with MPFR installed");
    String::from_utf8(output.stdout).unwrap()
}

fn samples<S: Strategy>(strategy: S, count: usize) -> impl Iterator<Item = S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(move |_| strategy.new_tree(&mut runner).unwrap().current())
}

#[test]
#[ignore = "needs gfortran"]
fn a_million_bit_patterns_are_written_as_gfortran_writes_them() {
    let singles = samples(any::<u32>(), 1_000_000).map(|bits| format!("{bits:08X}\n"));
    // Multiples of 1/16 near 2^20 are exact ties in the seventh or the ninth digit.
    let ties =
        (0..100_000).map(|step| format!("{:08X}\n", (1_040_000.0 + step as f32 / 16.0).to_bits()));
    assert_eq!(
        check_writes(
            &ask_gfortran("write4", singles.chain(ties).collect()),
            Precision::Single
        ),
        1_100_000
    );
    let doubles = samples(
        prop_oneof![any::<u64>(), (-1e4..1e4).prop_map(f64::to_bits)],
        200_000,
    );
    let answers = ask_gfortran(
        "write8",
        doubles.map(|bits| format!("{bits:016X}\n")).collect(),
    );
    assert_eq!(check_writes(&answers, Precision::Double), 200_000);
}

/// Returns how many of the files gfortran could read.
fn check_reads(job: &str, files: Vec<String>, ours: fn(&[u8]) -> String) -> usize {
    let folder = tempfile::tempdir().unwrap();
    let mut requests = String::new();
    for (index, file) in files.iter().enumerate() {
        let path = folder.path().join(index.to_string());
        fs::write(&path, file).unwrap();
        requests += &format!("{}\n", path.display());
    }
    let answers = ask_gfortran(job, requests);
    assert_eq!(answers.lines().count(), files.len());
    let wrong: Vec<_> = files
        .iter()
        .zip(answers.lines())
        .filter(|(file, answer)| ours(file.as_bytes()) != *answer)
        .collect();
    assert!(
        wrong.is_empty(),
        "{} differ, among them {:#?}",
        wrong.len(),
        &wrong[..wrong.len().min(10)]
    );
    answers.lines().filter(|&answer| answer != "error").count()
}

#[test]
#[ignore = "needs gfortran"]
fn random_lists_are_read_as_gfortran_reads_them() {
    let value = prop_oneof![
        20 => r"([1-3]\*)?[+-]?([0-9]{1,9}|[0-9]{1,3}\.[0-9]{0,25}|\.[0-9]{1,8})(([eEdDqQ][+-]?|[+-])[0-9]{1,2})?",
        2 => r"[0-3]\*|[+-]?(inf|Infinity|NaN|nan\(x\))",
        1 => r"[0-9.*eD+-]{1,4}",
    ];
    let separator = prop_oneof![10 => r"[ ,\n]", 10 => r"[ ,;\t\r\n]{1,4}", 1 => r"[ ,\n/]{1,3}"];
    let list = (
        r"[ ,;\r\n]{0,2}",
        prop::collection::vec((value, separator), 3..8),
        r"[0-9]?",
    )
        .prop_map(|(start, items, end)| {
            start
                + &items
                    .into_iter()
                    .map(|(value, after)| value + &after)
                    .collect::<String>()
                + &end
        });
    let files = samples(list, 30_000).chain(samples(r"[12 ,;\n\r/*.+e]{0,16}", 20_000));
    assert!(check_reads("list", files.collect(), our_list) > 15_000);
}

#[test]
#[ignore = "needs gfortran"]
fn random_counts_are_read_as_gfortran_reads_them() {
    assert!(
        check_reads(
            "i3",
            samples(r"[0149  +,.;\t\r\n\x00-]{0,5}", 10_000).collect(),
            our_count
        ) > 3000
    );
}

#[test]
#[ignore = "needs gfortran and MPFR"]
fn the_portable_functions_are_correctly_rounded() {
    let exponents = [
        5.0,
        4.0,
        6.0,
        1.5,
        3.5,
        0.25,
        0.8,
        1.25,
        -3.0,
        3.0,
        1.0 / 3.0,
        1.3 / 0.3,
    ];
    // Short mantissas give exact results and exact ties.
    let base = prop_oneof![4 => 1e-3f32..5e3, 1 => any::<u32>().prop_map(f32::from_bits), 1 => (1..5000).prop_map(|n| n as f32 / 4.0)];
    let pairs: Vec<(f32, f32)> =
        samples((base, prop::sample::select(exponents.to_vec())), 1_000_000).collect();
    let requests = pairs
        .iter()
        .map(|(x, y)| format!("{:08X} {:08X}\n", x.to_bits(), y.to_bits()));
    let answers = ask("runtime-correctly-rounded", "libm", requests.collect());
    assert_eq!(answers.lines().count(), pairs.len());
    for (&(x, y), answer) in pairs.iter().zip(answers.lines()) {
        let expected = answer
            .split(' ')
            .skip(3)
            .map(|word| f32::from_bits(u32::from_str_radix(word, 16).unwrap()));
        for (Portable(ours), expected) in [Portable(x).pow(Portable(y)), Portable(x).ln()]
            .into_iter()
            .zip(expected)
        {
            assert!(
                ours.to_bits() == expected.to_bits() || (ours.is_nan() && expected.is_nan()),
                "{ours:e} for {expected:e}: {answer}"
            );
        }
    }
}
