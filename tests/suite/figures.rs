//! The options of `--plot`, and what the figures then show.

use approx::assert_relative_eq;

use crate::common::cases::*;
use crate::common::*;

const PREDICT_VANE: &str = "predict examples/c3x-149/integral.toml";

/// Runs a command with its figure on standard output. `command` is split at its spaces.
fn plot(command: &str, options: &[&str]) -> CommandResult {
    let mut args: Vec<&str> = command.split(' ').collect();
    args.push("--plot=-");
    args.extend(options);
    bladeheat(root(), &args)
}

/// The SVG of the C3X vane's prediction, with these options.
fn vane_svg(options: &[&str]) -> String {
    plot(PREDICT_VANE, options).ok().out
}

#[test]
fn options_set_the_title_the_size_and_the_panels() {
    let svg = vane_svg(&[
        "--plot-title=<$a$ & T_{x}>",
        "--plot-size=3x4in",
        "--plot-panels=stanton,mach",
    ]);

    // An inch is 96 pixels.
    assert!(svg.starts_with("<svg width=\"288.0\" height=\"384.0\""));
    // A user's title is escaped, and its `$` and `_{` are not taken as notation.
    assert!(svg.contains("&lt;$a$ &amp; T_{x}&gt;"));

    let stanton_panel = svg.find("St = ").unwrap();
    // The panel of the Mach number is found by its legend, which names the taps.
    let mach_panel = svg.find("taps").unwrap();
    assert!(stanton_panel < mach_panel);
    assert!(
        !svg.contains("W/(m²·K)"),
        "the panel of h was not asked for"
    );
}

#[test]
fn symbols_in_built_in_labels_are_typeset() {
    let svg = vane_svg(&[]);
    assert!(svg.contains(">aw</tspan>"));
    assert!(!svg.contains('$'));
    assert!(!svg.contains("_{"));
}

#[test]
fn empty_title_removes_the_titles_of_the_panels() {
    assert!(!vane_svg(&["--plot-title="]).contains("Outer flow"));
}

#[test]
fn long_title_is_shown_whole() {
    let words: Vec<String> = (10..40).map(|number| format!("word{number}")).collect();
    let svg = vane_svg(&["--plot-size=85mm", "--plot-title", &words.join(" ")]);
    assert!(words.iter().all(|word| svg.contains(word)));
}

#[test]
fn impossible_panels_and_sizes_are_refused() {
    plot(PREDICT_VANE, &["--plot-panels=nose"]).fails(2, "choose among h, nusselt");
    plot(PREDICT_VANE, &["--plot-panels=blade"]).fails(2, "nothing to draw");
    plot(PREDICT_VANE, &["--plot-size=85x20mm"]).fails(2, "do not fit");
    for size in ["85", "NaN", "8,5cm", "85mmx"] {
        plot(PREDICT_VANE, &["--plot-size", size]).fails(2, "--plot-size");
    }
}

#[test]
fn blades_are_drawn_where_their_shape_is_known() {
    for command in [
        "predict examples/cascade/case.toml",
        "cascade examples/cascade/vane.dat --pitch=0.868 --inlet-angle=0",
    ] {
        let svg = plot(command, &[]).ok().out;
        assert!(svg.contains("The blade"), "{command}");
        assert!(svg.contains("stagnation point"), "{command}");
        assert!(!svg.contains("NaN"), "{command}");
    }
    assert!(!vane_svg(&[]).contains("The blade"));
}

#[test]
fn sweep_of_up_to_ten_runs_draws_each_along_the_blade() {
    let folder = tempfile::tempdir().unwrap();
    let deck = golden("short-blade").display().to_string();
    let svg_of = |values: &str| {
        let args = [
            "sweep",
            &deck,
            "--vary",
            values,
            "--csv=rows.csv",
            "--plot=-",
        ];
        bladeheat(&folder, &args).ok().out
    };

    assert!(svg_of("TTZERO=1300:1500:10").contains("Along the blade"));
    assert!(!svg_of("TTZERO=1300:1500:11").contains("Along the blade"));
}

#[test]
fn nusselt_and_stanton_numbers_use_the_chord_and_the_inlet_flow() {
    // The inlet has air at 791 K and 240.6 kPa. These values are in SI units.
    let chord = 0.14493;
    let velocity = 94.3;
    let conductivity = 0.0568;
    let density = 1.060;
    let specific_heat = 1097.0;

    let station = c3x(&[]).sides[0].stations[50];
    let nusselt = station.h * chord / conductivity;
    let stanton = station.h / (density * velocity * specific_heat);
    assert_relative_eq!(station.nusselt, nusselt, max_relative = 5e-3);
    assert_relative_eq!(station.stanton, stanton, max_relative = 5e-3);
}
