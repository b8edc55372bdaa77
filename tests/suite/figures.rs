//! What the user can ask of a figure, and what it then shows.

use approx::assert_relative_eq;

use crate::common::cases::*;
use crate::common::*;

fn plot(command: &str, more: &[&str]) -> Ran {
    bladeheat(
        root(),
        &[
            &command.split(' ').collect::<Vec<_>>()[..],
            &["--plot=-"],
            more,
        ]
        .concat(),
    )
}

const VANE: &str = "predict examples/c3x-149/integral.toml";

#[test]
fn the_title_the_size_and_the_panels_are_the_users() {
    let svg = plot(
        VANE,
        &[
            "--plot-title=<$a$ & T_{x}>",
            "--plot-size=3x4in",
            "--plot-panels=stanton,mach",
        ],
    )
    .ok()
    .out;
    assert!(
        svg.starts_with("<svg width=\"288.0\" height=\"384.0\"")
            && svg.contains("&lt;$a$ &amp; T_{x}&gt;")
    );
    assert!(svg.find("St = ").unwrap() < svg.find("taps").unwrap() && !svg.contains("W/(m²·K)"));
    let usual = plot(VANE, &[]).ok().out;
    assert!(usual.contains(">aw</tspan>") && !usual.contains('$') && !usual.contains("_{"));
    assert!(
        !plot(VANE, &["--plot-title="])
            .ok()
            .out
            .contains("Outer flow")
    );

    let words: Vec<String> = (10..40).map(|number| format!("word{number}")).collect();
    let long = plot(
        VANE,
        &["--plot-size=85mm", "--plot-title", &words.join(" ")],
    )
    .ok()
    .out;
    assert!(words.iter().all(|word| long.contains(word)));

    plot(VANE, &["--plot-panels=nose"]).fails(2, "choose among h, nusselt");
    plot(VANE, &["--plot-panels=blade"]).fails(2, "nothing to draw");
    plot(VANE, &["--plot-size=85x20mm"]).fails(2, "do not fit");
    for size in ["85", "NaN", "8,5cm", "85mmx"] {
        plot(VANE, &["--plot-size", size]).fails(2, "--plot-size");
    }
}

#[test]
fn blades_are_drawn_where_their_shape_is_known() {
    for command in [
        "predict examples/cascade/case.toml",
        "cascade examples/cascade/vane.dat --pitch=0.868 --inlet-angle=0",
    ] {
        let svg = plot(command, &[]).ok().out;
        assert!(
            svg.contains("The blade") && svg.contains("stagnation point") && !svg.contains("NaN")
        );
    }
    assert!(!plot(VANE, &[]).ok().out.contains("The blade"));
}

#[test]
fn a_sweep_of_up_to_ten_runs_draws_each_along_the_blade() {
    let (folder, deck) = (
        tempfile::tempdir().unwrap(),
        golden("short-blade").display().to_string(),
    );
    let has_curves = |values: &str| {
        bladeheat(
            &folder,
            &[
                "sweep",
                &deck,
                "--vary",
                values,
                "--csv=rows.csv",
                "--plot=-",
            ],
        )
        .ok()
        .out
        .contains("Along the blade")
    };
    assert!(has_curves("TTZERO=1300:1500:10") && !has_curves("TTZERO=1300:1500:11"));
}

#[test]
fn the_nusselt_and_stanton_numbers_are_on_the_chord_and_the_inlet() {
    let station = c3x(&[]).sides[0].stations[50];
    // Air at 791 K and 240.6 kPa, moving at 94.3 m/s: k = 0.0568 W/(m·K), ρ = 1.060 kg/m³, c_p = 1,097 J/(kg·K).
    assert_relative_eq!(
        station.nusselt,
        station.h * 0.14493 / 0.0568,
        max_relative = 5e-3
    );
    assert_relative_eq!(
        station.stanton,
        station.h / (1.060 * 94.3 * 1097.0),
        max_relative = 5e-3
    );
}
