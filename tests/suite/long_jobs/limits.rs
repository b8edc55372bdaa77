//! Each limit that the docs state, from just past it.

use std::fs;

use super::helpers::*;

fn rows(count: u32, row: impl Fn(f64) -> String) -> String {
    (0..count)
        .map(|i| row(f64::from(i) / f64::from(count)) + "\n")
        .collect()
}

#[test]
fn a_deck_and_its_march() {
    let folder = workplace();
    let deck = |count: u32, table: String| {
        fs::write(folder.path().join("deck/N.OUT"), format!("{count}\n")).unwrap();
        fs::write(folder.path().join("deck/v1.OUT"), table).unwrap();
    };
    let table = |count: u32| {
        rows(count, |share| {
            format!("{} {}", 2.0 * share, 900.0 * share.sqrt())
        })
    };
    for (count, flag, words) in [
        (3, "", "at least 4"),
        (10_001, "", "the limit is 10000"),
        (201, " --bug-for-bug", "hold 200"),
    ] {
        deck(count, table(count));
        run(&folder, &format!("legacy deck --stdout{flag}")).fails(2, words);
    }
    deck(4, table(4) + &" ".repeat((4 << 20) + 1 - table(4).len()));
    run(&folder, "legacy deck --stdout").fails(2, "limit of 4 MiB");
    deck(4, "0 0\n1 900\n2 1200\n1200.1 1200\n".into());
    run(&folder, "legacy deck --stdout").fails(3, "more than 10000000 steps");
    // About 210,000 stations, of five lines or more.
    deck(4, "0 100\n8 400\n16 700\n25.1 1000\n".into());
    run(&folder, "legacy deck --stdout --set PRINT=1.1e-5").fails(3, "passes 1000000 lines");
    deck(4, "0 0\n1 900\n2 1200\n120.1 1200\n".into());
    run(&folder, "audit deck").fails(2, "up to 1000000 steps");
    deck(4, "0 100\n2 400\n4 700\n6.1 1000\n".into());
    run(&folder, "audit deck --set PRINT=1e-4").fails(2, "5000 stations");

    fs::write(
        folder.path().join("own.constants"),
        format!("DX=1e-4{}*1.\n", "+0".repeat(97)),
    )
    .unwrap();
    run(&folder, "legacy deck --stdout --constants own.constants").fails(2, "200");
}

#[test]
fn an_output_and_a_sweep() {
    let folder = workplace();
    fs::File::create(folder.path().join("huge"))
        .unwrap()
        .set_len((128 << 20) + 1)
        .unwrap();
    run(&folder, "diff huge huge").fails(2, "limit of 128 MiB");
    run(
        &folder,
        "sweep deck --vary DIA=0.06:0.08:17 --vary AK=1.3:1.4:5882353",
    )
    .fails(2, "limit of 100000000 runs");
}

#[test]
fn a_case_and_its_tables() {
    let folder = workplace();
    for (setting, words) in [
        ("inlet.total_temperature=2501K", "to 2500 K"),
        ("inlet.total_temperature=166K", "outside 167 K"),
        ("inlet.turbulence=40.1%", "to 40 %"),
        ("gas.fuel_air_ratio=0.0677", "to 0.0676"),
        ("blade.leading_edge_augmentation=1.81", "to 1.8"),
        ("numerics.refinement=201", "to 200"),
        ("film.101.side=suction", "up to 100 times"),
    ] {
        run(&folder, &format!("predict case.toml --set {setting}")).fails(2, words);
    }
    let table = |count| {
        fs::write(
            folder.path().join("pressure.csv"),
            format!(
                "s/arc,mach\n{}",
                rows(count, |s| format!("{s},{}", 0.8 * s))
            ),
        )
    };
    table(10_000).unwrap();
    run(&folder, "predict case.toml").ok();
    table(10_001).unwrap();
    run(&folder, "predict case.toml").fails(2, "limit of 10000 rows");

    let cascade = |more: &str| {
        run(
            &folder,
            &format!("cascade vane.dat --pitch 9 --inlet-angle 0{more}"),
        )
    };
    cascade(" --panels 19").fails(2, "between 20 and 2000");
    cascade(" --panels 2001").fails(2, "between 20 and 2000");
    for (count, words) in [(7, "at least 8"), (10_001, "limit of 10000 rows")] {
        let ellipse = rows(count, |turn| {
            format!(
                "{} {}",
                (std::f64::consts::TAU * turn).cos(),
                0.2 * (std::f64::consts::TAU * turn).sin()
            )
        });
        fs::write(folder.path().join("vane.dat"), ellipse).unwrap();
        cascade("").fails(2, words);
    }
}

#[test]
fn a_workbook() {
    let book = crate::common::root().join("tests/inputs/workbooks/too-large.xlsx");
    crate::common::bladeheat(".", &["film", book.to_str().unwrap()]).fails(2, "limit of 32 MiB");
}
