//! Tests of `CaseBuilder`, which makes and changes cases with typed values in place of a file.
//!
//! Values are in SI units. A position z is the distance from the leading edge, and is negative on
//! the pressure side.

use crate::common::cases::{RIG, c3x_path, case_file_with, folder_with};
use bladeheat::predict::EdgeValue::{Mach, PressureRatio, Velocity};
use bladeheat::predict::{
    Case, CaseBuilder, CaseFile, Holes, Interpolation, Models, Onset, Preset, Reference, Side,
    Start, Stop,
};

/// Builds the case that the files [`RIG`] and [`EDGE`] describe, with the modern properties of air.
fn rig() -> CaseBuilder {
    Case::builder()
        .total_pressure(1e5)
        .total_temperature(300.0)
        .inlet_mach(0.03)
        .exit_mach(0.03)
        .turbulence(0.0)
        .edge(
            [
                (-0.1, 9.0),
                (-0.02, 6.0),
                (0.0, 0.0),
                (0.02, 8.0),
                (0.1, 12.0),
                (0.2, 13.0),
            ]
            .map(|(z, u)| (z, Velocity(u))),
        )
        .wall_temperature(290.0)
}

/// The edge table of [`rig`], as a CSV file.
const EDGE: &str = "s_m,u_m_s\n-0.1,9\n-0.02,6\n0,0\n0.02,8\n0.1,12\n0.2,13\n";

/// Returns a row of holes halfway along the pressure side.
fn holes() -> Holes {
    let distance = 0.05;
    let diameter = 0.001;
    let spacing = 0.003;
    let angle = 0.6;
    let blowing_ratio = 0.5;
    let coolant_temperature = 250.0;
    Holes::new(
        Side::Pressure,
        distance,
        diameter,
        spacing,
        angle,
        blowing_ratio,
        coolant_temperature,
    )
}

/// Predicts a case, and returns the results of its sides as JSON, to be compared exactly.
fn results(case: &Case) -> String {
    serde_json::to_string(&case.predict().unwrap().sides).unwrap()
}

#[test]
fn a_built_case_gives_the_same_results_as_the_equivalent_file() {
    let folder = folder_with(&[
        (
            "case.toml",
            RIG.replace("properties = \"thesis\"", "").as_bytes(),
        ),
        ("edge.csv", EDGE.as_bytes()),
        ("wall.csv", b"s_m,tw_K\n-0.1,280\n0.2,290\n"),
        ("h.csv", b"s_m,h_W_m2K\n-0.05,30\n0.1,25\n"),
    ]);
    let porous = "transpiration.coolant_temperature=250 K";

    // Each builder is paired with the settings that make the same change to the file.
    let pairs = [
        (rig(), vec![]),
        (
            rig().models(Preset::Thesis).turbulence(0.05),
            vec!["models.preset=thesis", "inlet.turbulence=0.05"],
        ),
        (
            rig().gamma(1.3).fuel_air_ratio(0.02),
            vec!["gas.gamma=1.3", "gas.fuel_air_ratio=0.02"],
        ),
        (
            rig().arc(Side::Suction, 0.25).refinement(2),
            vec!["blade.suction_arc=0.25 m", "numerics.refinement=2"],
        ),
        (
            rig().smoothing(0.03).interpolation(Interpolation::Cubic),
            vec!["edge.smoothing=0.03 m", "edge.interpolation=cubic"],
        ),
        (
            rig()
                .wall_temperatures([(-0.1, 280.0), (0.2, 290.0)])
                .unheated_length(0.01),
            vec!["wall.temperature=wall.csv", "wall.unheated_length=0.01 m"],
        ),
        (
            rig().measurements(Reference::Total, [(-0.05, 30.0), (0.1, 25.0)]),
            vec!["measured.table=h.csv"],
        ),
        (rig().transpiration(250.0), vec![porous]),
        (
            rig().transpiration_with_flow(250.0, [(0.0, 0.01)]),
            vec![porous, "transpiration.mass_flux=0.01 kg/m2s"],
        ),
        (
            rig().film([holes()]),
            vec![
                "film.1.side=pressure",
                "film.1.position=0.05 m",
                "film.1.diameter=0.001 m",
                "film.1.spacing=0.003 m",
                "film.1.angle=0.6 rad",
                "film.1.blowing_ratio=0.5",
                "film.1.coolant_temperature=250 K",
            ],
        ),
    ];

    for (builder, settings) in pairs {
        let built = builder.build().unwrap();
        let file = case_file_with(&folder.path().join("case.toml"), &settings).unwrap();
        assert!(
            results(&built) == results(&file.case().unwrap()),
            "{settings:?}"
        );
    }
}

#[test]
fn a_case_from_a_file_can_be_changed() {
    let mut file = CaseFile::read(&c3x_path()).unwrap();
    let builder = file.case().unwrap().into_builder();
    let changed = builder.inlet_mach(0.2).build().unwrap();

    file.set("inlet.mach", "0.2").unwrap();
    assert!(results(&changed) == results(&file.case().unwrap()));

    // The changed case still refuses to have its own input overwritten.
    #[expect(
        deprecated,
        reason = "only this shows that the case still knows its files"
    )]
    let may_overwrite_input = changed.check_not_own(&c3x_path());
    assert!(may_overwrite_input.is_err());
}

#[test]
fn every_example_passes_the_builders_checks() {
    for name in [
        "cascade/case",
        "film/case",
        "transpiration/coolant-flow",
        "transpiration/wall-temperature",
    ] {
        let case =
            Case::read(&crate::common::root().join(format!("examples/{name}.toml"))).unwrap();
        case.into_builder()
            .build()
            .unwrap_or_else(|error| panic!("{error}"));
    }
}

#[test]
fn the_error_for_an_impossible_value_names_the_method_that_set_it() {
    let with_onset = |start| {
        let mut models = Models::from(Preset::Default);
        models.suction.start = start;
        rig().models(models)
    };
    assert!(with_onset(Start::Model(Onset::Seyb)).build().is_ok());

    let mut angle_in_degrees = holes();
    angle_in_degrees.angle = 35.0;

    for (builder, expected) in [
        (Case::builder(), "the case: total_pressure: this is missing"),
        (
            rig().name("rig").turbulence(6.5),
            "rig: turbulence: 6.5 is outside 0 to 0.4",
        ),
        (rig().inlet_mach(f64::INFINITY), "inlet_mach"),
        (
            rig().transport(300.0, 18.0, 0.026),
            "transport: the viscosity",
        ),
        (rig().edge([]), "edge: there are fewer than two points"),
        (
            rig().edge([(0.1, Mach(0.1)), (0.0, Mach(0.1))]),
            "edge: z = 0 does not come after",
        ),
        (
            rig().edge([(0.0, Mach(0.1)), (f64::NAN, Mach(0.1))]),
            "edge: z",
        ),
        (
            rig().edge([(0.0, PressureRatio(1.0)), (0.1, PressureRatio(90.0))]),
            "PressureRatio(90.0)",
        ),
        (
            rig().arc(Side::Pressure, 0.05),
            "edge: a point at 0.1000 m lies past",
        ),
        (rig().arc(Side::Pressure, 0.0), "arc: 0 is outside"),
        (
            rig().chord(0.1).leading_edge_diameter(0.2),
            "leading_edge_diameter",
        ),
        (rig().smoothing(-1.0), "smoothing"),
        (
            rig().wall_temperatures([]),
            "wall_temperature: this is missing",
        ),
        (
            rig().wall_temperatures([(0.1, 280.0), (0.0, 290.0)]),
            "wall_temperature: z = 0",
        ),
        (
            rig().transpiration(250.0).film([holes()]),
            "a porous wall cannot",
        ),
        (
            rig().transpiration_with_flow(250.0, [(0.0, -1.0)]),
            "transpiration_with_flow",
        ),
        (rig().film([angle_in_degrees]), "film: angle"),
        (
            rig().measurements(Reference::Total, [(0.1, 0.0)]),
            "measurements",
        ),
        (rig().refinement(0), "refinement"),
        (with_onset(Start::AtFraction(30.0)), "models: the start"),
    ] {
        let error = builder.build().unwrap_err();
        assert!(error.message().contains(expected), "{error}");
    }
}

#[test]
fn an_early_stop_is_reported_both_as_a_value_and_by_name() {
    let mut case = rig().transpiration(250.0).build().unwrap();
    case.models.suction.start = Start::AtFraction(0.5);
    let side = &case.predict().unwrap().sides[0];
    assert_eq!(
        (side.stop, side.stopped_by),
        (Some(Stop::Transition), Some("transition"))
    );
}
