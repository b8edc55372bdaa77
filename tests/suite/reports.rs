//! Snapshots of what people read. After a change of wording, `cargo insta review` shows each one.
#![cfg(unix)]

use std::fs;

use crate::common::*;

/// The last digits in a report are the C library's, so the text is compared only on the goldens' library.
macro_rules! assert_report {
    ($name:literal, $text:expr) => {
        let text: String = $text;
        assert!(!text.is_empty());
        if exact_here() {
            insta::with_settings!({ snapshot_path => "../snapshots/reports", prepend_module_to_snapshot => false, omit_expression => true }, {
                insta::assert_snapshot!($name, text);
            });
        }
    };
}

fn whole(ran: Ran) -> String {
    format!("{}{}(exit status {})", ran.err, ran.out, ran.status)
}

#[test]
fn diff() {
    let args = [
        "diff",
        "decks/c3x-149-suction",
        "variants/f64/c3x-149-suction.OUT",
        "--rtol=1e-3",
    ];
    assert_report!("diff", whole(bladeheat(root().join("golden"), &args)));
}

#[test]
fn verify() {
    let folder = tempfile::tempdir().unwrap();
    for name in [
        "four-points",
        "constants-cold-rig",
        "stops-on-too-few-pairs",
    ] {
        let run = folder.path().join("archive").join(name);
        fs::create_dir_all(&run).unwrap();
        for file in ["N.OUT", "v1.OUT", "O.OUT"] {
            fs::copy(golden(name).join(file), run.join(file)).unwrap();
        }
    }
    let report = whole(bladeheat(
        &folder,
        &["verify", "archive", "--recursive", "--recover"],
    ));
    assert_report!("verify", report);
}

#[test]
fn recover() {
    assert_report!(
        "recover",
        whole(bladeheat(
            root(),
            &["recover", "golden/decks/constants-engine"]
        ))
    );
}

#[test]
fn audit() {
    assert_report!(
        "audit",
        whole(bladeheat(
            golden("short-blade"),
            &["audit", "--details", "--set", "DX=1e-4"]
        ))
    );
}

#[test]
fn predict() {
    assert_report!(
        "predict",
        whole(bladeheat(
            root(),
            &["predict", "examples/c3x-149/integral.toml"]
        ))
    );
}

#[test]
fn errors() {
    let failing = |table: &str, args: &[&str]| {
        let folder = deck_of("4\n", table);
        fs::write(folder.path().join("mine"), "AK=1.4\nTTZER0=1500\n").unwrap();
        fs::write(
            folder.path().join("case.toml"),
            "[inlet]\ntotal_presure = \"2 bar\"\n",
        )
        .unwrap();
        format!(
            "$ bladeheat {}\n{}\n\n",
            args.join(" "),
            whole(bladeheat(&folder, args))
        )
    };
    let blade = "0 0\n1 500\n2 900\n3 850\n";
    let messages = [
        failing("0 0\n1 500\n2 900\n", &["legacy"]),
        failing("0 0 0\n1 500 1\n2 900 2\n3 850 3\n", &["legacy"]),
        failing("0 0\n1 2\n2 3\n3 4\n", &["legacy"]),
        failing(blade, &["--set", "AK=1.4"]),
        failing(blade, &["legacy", "--constants", "mine"]),
        failing(blade, &["legacy", "--csv", "v1.OUT"]),
        failing(blade, &["recover"]),
        failing(blade, &["predict", "case.toml"]),
    ];
    assert_report!("errors", messages.concat());
}
