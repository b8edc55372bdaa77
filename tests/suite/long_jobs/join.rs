//! A sweep's columns, and shards joined into one result.

use std::fs;

use super::helpers::*;
use crate::common::cases::c3x;
use crate::common::text;

#[test]
fn a_cases_row_has_its_heat_flux_and_its_warnings() {
    let rows = run(
        &workplace(),
        "sweep case.toml --vary wall.temperature=600,700K",
    )
    .ok()
    .out;
    let mut reader = csv::Reader::from_reader(rows.as_bytes());
    let header = reader.headers().unwrap().clone();
    assert_eq!(&header[9], "failure");
    for (row, kelvin) in reader.records().map(Result::unwrap).zip([600.0, 700.0]) {
        let cell = |name: &str| &row[header.iter().position(|own| own == name).unwrap()];
        let prediction = c3x(&[&format!("wall.temperature={kelvin} K")]);
        assert!(
            cell("warnings") == prediction.warnings.join(" ") && !prediction.warnings.is_empty()
        );
        for side in &prediction.sides {
            let [peak, mean] = ["peak", "mean"].map(|kind| {
                cell(&format!("{}_{kind}_heat_flux_W_m2", side.side))
                    .parse::<f64>()
                    .unwrap()
            });
            let area = |pair: &[bladeheat::predict::Station]| {
                pair[0].heat_flux.midpoint(pair[1].heat_flux)
                    * (pair[1].distance - pair[0].distance)
            };
            approx::assert_relative_eq!(
                mean,
                side.stations.windows(2).map(area).sum::<f64>() / side.stations[200].distance,
                max_relative = 2e-3
            );
            assert_eq!(
                peak,
                side.stations
                    .iter()
                    .fold(0.0, |most, station| station.heat_flux.max(most))
            );
        }
    }
}

#[test]
fn a_sweeps_shards_join_into_the_whole_sweep_and_nothing_less() {
    let folder = workplace();
    let sweep = "sweep deck --set DX=1e-4 --vary DIA=0.06:0.08:3";
    for shard in 1..=4 {
        run(
            &folder,
            &format!("{sweep} --shard {shard}/4 --csv {shard}.csv"),
        )
        .ok();
    }
    run(
        &folder,
        &format!("{sweep} --set AK=1.31 --shard 2/4 --csv other.csv"),
    )
    .ok();
    let third = text(folder.path().join("3.csv"));
    fs::write(folder.path().join("cut.csv"), &third[..third.len() - 4]).unwrap();

    let whole = run(&folder, sweep).ok().out;
    assert_eq!(run(&folder, "join 4.csv 2.csv 3.csv 1.csv").ok().out, whole);
    run(&folder, "join 1.csv 2.csv 3.csv --output all.csv").ok();
    assert_eq!(text(folder.path().join("all.csv")), whole);
    for (files, words) in [
        ("1.csv 3.csv", "run 2 of 3 is in none"),
        ("1.csv 2.csv", "run 3 of 3 is in none"),
        ("1.csv 2.csv 2.csv 3.csv", "doubled"),
        ("1.csv other.csv 3.csv", "another sweep"),
        (
            "1.csv 2.csv cut.csv",
            "cut.csv, line 2: this row is cut short",
        ),
        ("1.csv pressure.csv", "not the heading of a sweep"),
        ("1.csv 2.csv 3.csv --output 1.csv", "input"),
    ] {
        let ran = run(&folder, &format!("join {files}"));
        ran.fails(2, words);
        assert_eq!(ran.out, "");
    }
}

#[test]
fn a_sign_offs_shards_join_into_one_verdict() {
    let folder = workplace();
    (0..5).for_each(|number| add_deck(&folder.path().join(format!("archive/{number}"))));
    run(&folder, "legacy archive --recursive").ok();
    run(&folder, "legacy archive/3 --force --set TTZERO=1500").ok();
    let statuses = [1, 2].map(|shard| {
        run(
            &folder,
            &format!("verify archive --recursive --shard {shard}/2 --report {shard}.json"),
        )
        .status
    });
    assert_eq!(statuses, [0, 1]);

    let ran = run(&folder, "join 2.json 1.json --json");
    let joined = ran.json();
    let verdicts: Vec<_> = joined["runs"]
        .as_array()
        .unwrap()
        .iter()
        .map(|run| run["verdict"].as_str().unwrap())
        .collect();
    assert_eq!(
        verdicts,
        [
            "identical",
            "identical",
            "identical",
            "different",
            "identical"
        ]
    );
    assert_eq!(
        (
            ran.status,
            &joined["groups"][1]["decks"],
            &joined["conclusion"]
        ),
        (1, &5.into(), &"different".into())
    );
    assert!(
        run(&folder, "join 1.json 2.json -o joined.txt")
            .out
            .is_empty()
    );
    let report = text(folder.path().join("joined.txt"));
    assert!(
        report.contains("O.OUT=") && report.ends_with("Verdict: different\n"),
        "{report}"
    );

    fs::write(
        folder.path().join("other.json"),
        text(folder.path().join("2.json")).replace("\"job\": \"j", "\"job\": \"k"),
    )
    .unwrap();
    run(&folder, "join 1.json").fails(2, "shard 2/2 is missing");
    run(&folder, "join 1.json 2.json 1.json").fails(2, "shard 1/2 is doubled");
    run(&folder, "join 1.json other.json").fails(2, "another job");
    run(&folder, "join 1.json pressure.csv").fails(2, "not a shard's whole JSON report");
}
