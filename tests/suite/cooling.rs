//! Transpiration and film cooling.

use std::fs;

use crate::common::cases::*;
use crate::common::*;
use approx::{assert_abs_diff_eq, assert_relative_eq};
use bladeheat::exact::Wedge;
use bladeheat::predict::cooling::film::{self, Correlation, Injection};
use bladeheat::predict::cooling::mixture::{Constituent, at_temperature, mixed};
use bladeheat::predict::cooling::porous::{FlowLayer, ThermalLayer};

/// Eckert and Livingood's Table I: v·δᵢ, Λ, U′δᵢ², δᵢ/δ, δ_d/δ, f₂.
///
/// A language model restored what the scan garbles. Rows are named by their v·δᵢ.
/// - Restored: the labels −0.3, −0.1, 0.1, 0.7, 0.8, 1.1, 1.5 and 1.7; Λ at 0.9; and U′δᵢ² at 0.4, and at
///   −0.4 (.0008 for 0.008).
/// - Left out: v·δ at 0.5 (2.4698 for 3.4698); and the row −0.4999, whose U′δᵢ² disagrees with their equation 44.
#[rustfmt::skip]
const TABLE_I: [[f64; 6]; 23] = [
    [-0.4, 0.78, 0.008, 0.1614, 0.3399, 0.4336], [-0.3, 0.6065, 0.01935, 0.1567, 0.3452, 0.3820],
    [-0.2, 0.486, 0.0345, 0.1532, 0.3488, 0.3471], [-0.1, 0.411, 0.05225, 0.1509, 0.3510, 0.3257],
    [0.0, 0.359, 0.0715, 0.1492, 0.3526, 0.3110], [0.05, 0.329, 0.0812, 0.1484, 0.3533, 0.3050],
    [0.1, 0.3075, 0.09025, 0.1475, 0.3541, 0.2966], [0.2, 0.279, 0.1105, 0.1466, 0.3550, 0.2888],
    [0.3, 0.242, 0.130, 0.1453, 0.3561, 0.2785], [0.4, 0.225, 0.151, 0.1447, 0.3566, 0.2739],
    [0.5, 0.208, 0.1718, 0.1441, 0.3571, 0.2692], [0.6, 0.1835, 0.19175, 0.1433, 0.3579, 0.2627],
    [0.7, 0.172, 0.213, 0.1429, 0.3582, 0.2596], [0.8, 0.161, 0.234, 0.1425, 0.3585, 0.2566],
    [0.9, 0.151, 0.255, 0.1421, 0.3588, 0.2539], [1.0, 0.142, 0.276, 0.1418, 0.3591, 0.2515],
    [1.1, 0.135, 0.2975, 0.1416, 0.3593, 0.2497], [1.2, 0.128, 0.3195, 0.1413, 0.3595, 0.2478],
    [1.3, 0.123, 0.341, 0.1411, 0.3597, 0.2464], [1.4, 0.114, 0.362, 0.1408, 0.3599, 0.2449],
    [1.5, 0.113, 0.384, 0.1408, 0.3600, 0.2439], [1.6, 0.107, 0.405, 0.1406, 0.3602, 0.2424],
    [1.7, 0.101, 0.426, 0.1403, 0.3604, 0.2406],
];

#[test]
fn eckert_and_livingoods_table_i() {
    for [blowing, shape, square, momentum, displacement, f2] in TABLE_I {
        let layer = FlowLayer::at_stagnation(blowing).unwrap();
        // Λ was read from a chart, to about 0.01.
        assert_abs_diff_eq!(layer.shape, shape, epsilon = 0.015);
        assert_relative_eq!(
            layer.momentum().powi(2),
            square,
            epsilon = 0.001,
            max_relative = 0.02
        );
        assert_relative_eq!(
            layer.momentum() / layer.thickness,
            momentum,
            max_relative = 0.003
        );
        assert_relative_eq!(
            layer.displacement() / layer.thickness,
            displacement,
            max_relative = 0.005
        );
        assert_relative_eq!(layer.shear() * layer.momentum(), f2, max_relative = 0.015);
    }
}

/// Their Table II: Pr, then v·δᵢ, K, δₜ,c/δ and f₃.
///
/// - Restored by a language model: the labels 0.1, 0.5, 0.7, 0.8, 1.1, 1.3, 1.5 and 1.7; δₜ,c/δ at Pr = 2, rows
///   0.05, 0.3 and 0.5; K at Pr = 1, row 0.3; and f₃ at Pr = 10, row 0.05.
/// - Used as printed: f₃ = 1.033 at Pr = 1, row 0.7, which is probably 1.053.
/// - Left out: Pr = 10, row 0.1.
#[rustfmt::skip]
const TABLE_II: [(f64, &[[f64; 4]]); 4] = [
    (0.7, &[
        [0.0, 1.80, 0.3888, f64::INFINITY], [0.05, 1.76, 0.3949, 4.40], [0.1, 1.72, 0.4142, 2.555], [0.2, 1.74, 0.4291, 1.629],
        [0.3, 1.74, 0.4518, 1.336], [0.4, 1.74, 0.4690, 1.228], [0.5, 1.74, 0.4869, 1.158], [0.6, 1.75, 0.4995, 1.116],
        [0.7, 1.78, 0.5101, 1.087], [0.8, 1.79, 0.5208, 1.068], [0.9, 1.80, 0.5295, 1.056], [1.0, 1.80, 0.5371, 1.048],
        [1.1, 1.84, 0.5444, 1.038], [1.2, 1.84, 0.5488, 1.037], [1.3, 1.84, 0.5524, 1.028], [1.4, 1.85, 0.5569, 1.024],
        [1.5, 1.85, 0.5608, 1.021], [1.6, 1.85, 0.5667, 1.018], [1.7, 1.85, 0.5697, 1.017],
    ]),
    (1.0, &[
        [0.0, 1.56, 0.3140, f64::INFINITY], [0.05, 1.54, 0.3271, 3.610], [0.1, 1.55, 0.3477, 2.113], [0.2, 1.58, 0.3808, 1.408],
        [0.3, 1.61, 0.4124, 1.233], [0.4, 1.64, 0.4371, 1.142], [0.5, 1.66, 0.4607, 1.096], [0.6, 1.68, 0.4783, 1.068],
        [0.7, 1.70, 0.4933, 1.033], [0.8, 1.72, 0.5066, 1.040], [0.9, 1.74, 0.5174, 1.032], [1.0, 1.76, 0.5266, 1.025],
    ]),
    (2.0, &[
        [0.0, 1.2, 0.2042, f64::INFINITY], [0.05, 1.215, 0.2286, 2.5448], [0.1, 1.26, 0.2616, 1.607], [0.2, 1.35, 0.3172, 1.198],
        [0.3, 1.43, 0.3664, 1.091], [0.4, 1.50, 0.4027, 1.053], [0.5, 1.57, 0.4338, 1.0325],
    ]),
    (10.0, &[[0.0, 0.66, 0.0742, f64::INFINITY], [0.05, 0.78, 0.1207, 1.317]]),
];

#[test]
fn eckert_and_livingoods_table_ii() {
    for (prandtl, &[blowing, ratio, convection, f3]) in TABLE_II
        .iter()
        .flat_map(|&(prandtl, rows)| rows.iter().map(move |row| (prandtl, row)))
    {
        let flow = FlowLayer::at_stagnation(blowing).unwrap();
        let layer = ThermalLayer::at_stagnation(flow, prandtl, blowing).unwrap();
        let velocity = blowing / flow.momentum();
        assert_relative_eq!(layer.thickness / flow.thickness, ratio, max_relative = 0.03);
        assert_relative_eq!(
            layer.convection(flow) / flow.thickness,
            convection,
            max_relative = 0.02
        );
        // Compared upside down, because f₃ is infinite without blowing.
        assert_relative_eq!(
            velocity / layer.growth(prandtl, velocity),
            1.0 / f3,
            max_relative = 0.03
        );
    }
}

const POROUS: [&str; 2] = [
    "transpiration.coolant_temperature=280 K",
    "models.start=none",
];

/// On a wedge, a wall at one temperature needs the blowing that makes the flow self-similar.
#[test]
fn the_error_against_exact_blown_wedges_is_as_documented() {
    for (name, m, rates) in [
        ("Flat plate", 0.0, [0.05, 0.1, 0.2, 0.3, 0.4]),
        ("m = 1/3", 1.0 / 3.0, [0.1, 0.25, 0.5, 0.75, 1.0]),
        ("Stagnation point", 1.0, [0.1, 0.25, 0.5, 1.0, 2.0f64]),
    ] {
        let rig = rig(0.1, |s| 2.0 * (s / 0.1).powf(m));
        let cell = |rate: f64| {
            // v/U·√Reₓ = rate, with ν = 1.591e-5 m²/s and ρ = 1.161 kg/m³.
            let flux = |s: f64| 1.1612 * rate * (1.591e-5 * 2.0 * (s / 0.1).powf(m) / s).sqrt();
            let rows: String = (0..=2000)
                .map(|i| 0.1 * 0.988f64.powi(2000 - i))
                .map(|s| format!("{s},{}\n", flux(s).min(999.0)))
                .collect();
            fs::write(
                rig.path().join("flux.csv"),
                format!("s_m,mass_flux_kg_m2s\n{rows}"),
            )
            .unwrap();
            let prediction = predict(
                &rig,
                &[&POROUS[..], &["transpiration.mass_flux=flux.csv"]].concat(),
            );
            let station = prediction.sides[0].stations.last().unwrap();
            let exact = Wedge::with_blowing(m, rate)
                .unwrap()
                .nusselt(RIG_PRANDTL, 0.0)
                .unwrap();
            let error = 100.0 * (nusselt(station) / station.re_x.sqrt() / exact - 1.0);
            let warned = prediction.warnings.concat().contains("too strong");
            assert!(warned || error.abs() < 10.0, "{name} {rate} {error}");
            format!(
                "{rate}: {error:+.0} %{}",
                if warned { " (warns)" } else { "" }
            )
        };
        assert_documented(&format!("| {name} | {} |", rates.map(cell).join(" | ")));
    }
}

#[test]
fn the_two_problems_undo_each_other() {
    let cylinder = rig(0.03, |s| 8.0 * (s / 0.02).sin());
    let held = predict(&cylinder, &POROUS).sides.remove(0);
    let rows: String = held
        .stations
        .iter()
        .map(|station| format!("{},{}\n", station.distance, station.coolant_mass_flux))
        .collect();
    fs::write(
        cylinder.path().join("flux.csv"),
        format!("s_m,mass_flux_kg_m2s\n{rows}"),
    )
    .unwrap();
    let fed = predict(
        &cylinder,
        &[&POROUS[..], &["transpiration.mass_flux=flux.csv"]].concat(),
    )
    .sides
    .remove(0);
    assert!(held.stations[0].coolant_mass_flux > 1.3 * held.stations[200].coolant_mass_flux);
    for (held, fed) in held.stations.iter().zip(&fed.stations) {
        assert_abs_diff_eq!(held.wall_temperature, 290.0, epsilon = 1e-6);
        assert_abs_diff_eq!(fed.wall_temperature, 290.0, epsilon = 0.01);
        // The coolant takes up all the heat.
        assert_relative_eq!(
            fed.heat_flux,
            fed.coolant_mass_flux * 1004.0 * (fed.wall_temperature - 280.0),
            max_relative = 2e-3
        );
    }
}

#[test]
fn a_porous_wall_stops_at_separation_or_transition() {
    let dry = [&POROUS[..], &["transpiration.mass_flux=0 kg/m2s"]].concat();
    let separated = predict(&rig(0.05, |s| 8.0 * (s / 0.02).sin()), &dry);
    let last = separated.sides[0].stations.last().unwrap();
    assert!(
        (100.0..112.0).contains(&(last.distance / 0.02).to_degrees())
            && separated.warnings.concat().contains("stops at")
    );
    assert_eq!(
        (separated.sides[0].stopped_by, last.heat_flux.abs() < 1e-9),
        (Some("separation"), true)
    );

    let plate = rig(1.0, |_| 10.0);
    let end = |flux| {
        predict(&plate, &[POROUS[0], "models.start=gauntner-sucec", flux])
            .sides
            .remove(0)
    };
    let (dry, blown) = (
        end("transpiration.mass_flux=0 kg/m2s"),
        end("transpiration.mass_flux=0.005 kg/m2s"),
    );
    assert!(dry.stopped_by == Some("transition") && blown.transition_start < dry.transition_start);
    let impossible = try_predict(
        plate.path().join("case.toml"),
        &["transpiration.coolant_temperature=295 K"],
    );
    assert!(impossible.unwrap_err().contains("between the two"));
}

#[test]
fn effectiveness_follows_the_printed_equations_and_never_passes_1() {
    let row = Injection {
        diameter: 1.0,
        spacing: 1.5,
        angle: 35f64.to_radians(),
        blowing_ratio: 0.5,
        reynolds: 4000.0,
        prandtl: 0.7,
    };
    // Walz's 25 to 28 for this row, 20 diameters behind it.
    let slot = std::f64::consts::PI / (4.0 * 1.5);
    let xi = (20.0 + 1.909) / (0.5 * slot) * 4000f64.powf(-0.25);
    let beta = 1.0 + 1.5e-4 * 4000.0 * 35f64.to_radians().sin();
    for (correlation, printed) in [
        (Correlation::Equation26, (1.0 + 0.249 * xi).powf(-0.8)),
        (
            Correlation::Equation27,
            1.9 * 0.7f64.powf(2.0 / 3.0) / (1.0 + 0.329 * xi.powf(0.8) * beta),
        ),
    ] {
        assert_relative_eq!(
            row.effectiveness(correlation, 20.0),
            printed,
            max_relative = 1e-12
        );
    }
    assert_relative_eq!(
        row.effectiveness(Correlation::Equation26, 20.0),
        0.3572825,
        max_relative = 1e-6
    );
    assert_relative_eq!(
        row.effectiveness(Correlation::Equation27, 20.0),
        0.3834514,
        max_relative = 1e-6
    );
    assert_eq!(
        Injection {
            blowing_ratio: 3.0,
            ..row
        }
        .effectiveness(Correlation::Equation27, 0.0),
        1.0
    );
    assert_eq!(row.effectiveness(Correlation::Equation27, -0.1), 0.0);
}

/// The values are those of the Whittle Laboratory's program.
#[test]
fn baldaufs_correlation_gives_the_reference_values() {
    for (x, degrees, spacing, blowing_ratio, density_ratio, turbulence, expected) in [
        (10.0, 30f64, 3.0, 0.5, 1.5, 0.04, 0.22957),
        (10.0, 30.0, 3.0, 1.5, 1.5, 0.04, 0.15566),
        (40.0, 30.0, 3.0, 1.0, 1.5, 0.04, 0.11562),
        (20.0, 60.0, 5.0, 1.0, 1.8, 0.015, 0.10563),
    ] {
        let angle = degrees.to_radians();
        let row = Injection {
            diameter: 1.0,
            spacing,
            angle,
            blowing_ratio,
            reynolds: 4000.0,
            prandtl: 0.7,
        };
        let at = |row: Injection| {
            row.effectiveness_with(
                Correlation::Baldauf,
                x - 0.5 / angle.sin(),
                density_ratio,
                turbulence,
            )
        };
        assert_relative_eq!(at(row), expected, epsilon = 1e-5);
        // Far outside its range, holes that are further apart still cool less.
        let wide = [8.0, 12.0, 100.0].map(|spacing| at(Injection { spacing, ..row }));
        assert!(
            wide.is_sorted_by(|a, b| a > b) && wide[0] < expected && wide[2] > 0.0,
            "{wide:?}"
        );
    }
}

#[test]
fn a_row_is_warned_of_as_a_slot_or_outside_baldaufs_range() {
    let warnings = |settings: &[&str]| filmed(settings).warnings.concat();
    let slot = warnings(&["film.1.equation=27"]);
    assert!(
        slot.contains("2.2 times")
            && slot.contains("equation = \"baldauf\"")
            && !warnings(&[]).contains("2.2 times")
    );
    assert!(warnings(&["film.1.spacing=7 mm"]).contains("the spacing is 7, not 2 to 5 diameters"));
    assert!(!warnings(&[]).contains("the spacing is"));
}

fn filmed(settings: &[&str]) -> bladeheat::predict::Prediction {
    try_predict(root().join("examples/film/case.toml"), settings).unwrap()
}

#[test]
fn with_no_coolant_a_film_is_no_film() {
    let dry = filmed(&[
        "film.1.blowing_ratio=0",
        "film.2.blowing_ratio=0",
        "film.3.blowing_ratio=0",
        "film.1.hf_over_h0=1.2",
    ]);
    let csv = bladeheat::report::prediction_csv;
    assert!(csv(&dry) == csv(&c3x(&[])) && dry.warnings == c3x(&[]).warnings);
}

#[test]
fn a_films_heat_flux_is_equation_23() {
    let (bare, cooled) = (c3x(&[]), filmed(&["film.3.hf_over_h0=1.1"]));
    for (bare, cooled) in bare.sides[1].stations.iter().zip(&cooled.sides[1].stations) {
        let (theta, covered) = (
            (550.0 - bare.adiabatic_wall_temperature) / (640.0 - bare.adiabatic_wall_temperature),
            cooled.s_over_arc > 0.2564,
        );
        assert_eq!(cooled.film_effectiveness > 0.0, covered);
        let expected = film::heat_transfer_ratio(
            if covered { 1.1 } else { 1.0 },
            cooled.film_effectiveness,
            theta,
        );
        assert_relative_eq!(cooled.heat_flux / bare.heat_flux, expected, epsilon = 1e-9);
    }
    let row = cooled.sides[1].film[0];
    assert_relative_eq!(row.density_ratio, 794.6 / 550.0, max_relative = 1e-3);
    let last = |prediction: &bladeheat::predict::Prediction| {
        prediction.sides[0].stations[200].film_effectiveness
    };
    let alone = ["film.1.blowing_ratio=0", "film.2.blowing_ratio=0"]
        .map(|setting| last(&filmed(&[setting])));
    assert_relative_eq!(
        1.0 - last(&cooled),
        (1.0 - alone[0]) * (1.0 - alone[1]),
        max_relative = 1e-12
    );
    assert!(
        try_predict(
            root().join("examples/film/case.toml"),
            &["film.2.spacing=0.5 mm"]
        )
        .unwrap_err()
        .contains("outside 1 mm")
    );
}

#[test]
fn the_film_command_works_both_ways() {
    let folder = folder_with(&[
        ("forward.csv", b"x/d;theta;h/h0\n10;0,5;0,96\n10;1,5;0,48\n"),
        ("back.csv", b"density_ratio,eta\n2,0.25\n"),
    ]);
    let run = |args: &[&str]| {
        bladeheat(&folder, &[&["film", "--json"], args].concat())
            .ok()
            .json()["points"][0]
            .clone()
    };
    let number = |value: &serde_json::Value| value.as_f64().unwrap();
    assert_relative_eq!(
        number(&run(&["forward.csv"])["effectiveness"]),
        0.08,
        max_relative = 1e-9
    );
    let fitted = run(&["forward.csv", "--hf-over-h0", "fit", "--wall-ratio", "0.6"]);
    for (key, expected) in [
        ("hf_over_h0", 1.2),
        ("effectiveness", 0.4),
        ("density_ratio", 1.25),
    ] {
        assert_relative_eq!(number(&fitted[key]), expected, max_relative = 1e-9);
    }
    let back = run(&["back.csv", "--wall-ratio", "0.75"]);
    assert_eq!(
        (number(&back["theta"]), number(&back["h_over_h0"])),
        (2.0, 0.5)
    );
    bladeheat(&folder, &["film", "back.csv"]).fails(2, "--wall-ratio");
}

#[test]
fn mixtures_follow_equations_11_to_13() {
    let gas = |mole_fraction, molar_mass, property| Constituent {
        mole_fraction,
        molar_mass,
        property,
    };
    assert_relative_eq!(mixed(&[gas(0.3, 28.0, 2.0), gas(0.7, 28.0, 2.0)]), 2.0);
    assert_relative_eq!(
        mixed(&[
            gas(0.133, 44.01, 1462.0),
            gas(0.039, 32.0, 2031.0),
            gas(0.828, 28.02, 1754.0)
        ]),
        1714.299,
        max_relative = 1e-6
    );
    assert_relative_eq!(
        at_temperature(3.0, 300.0, 600.0),
        4.806_419,
        max_relative = 1e-6
    );

    // A gas of twice air's viscosity and conductivity has √2 times its laminar h.
    let plate = rig(0.1, |_| 2.0);
    let keys = [
        "mole_fraction=1",
        "molar_mass=28.96 g/mol",
        &format!(
            "specific_heat={} Btu/lb R",
            bladeheat::legacy::thermodynamics(0.0, 540.0)
                .unwrap()
                .specific_heat
        ),
        "viscosity=3.695e-5 Pa s",
        "conductivity=0.0524 W/m K",
        "temperature=300 K",
    ]
    .map(|key| format!("constituent.1.{key}"));
    let h = |settings: &[&str]| predict(&plate, settings).sides[0].mean_h;
    assert_relative_eq!(
        h(&keys.each_ref().map(String::as_str)) / h(&[]),
        2f64.sqrt(),
        max_relative = 1e-3
    );
}
