//! Tests of XFOIL's files. Those in `tests/inputs/xfoil` all hold one flow round a NACA 4412.
//!
//! `dump` and `dmp` are two of XFOIL's listings of the boundary layer, with different columns.
//! `cpwr` lists only x and Cp. `NO_ARCS` names a stored case that does not give the lengths of its
//! sides.

use super::helpers::*;
use crate::common::read_text;

/// Predicts with one of XFOIL's files as the edge table. The profile lies beside it.
fn predict_xfoil_file(name: &str, settings: &[&str]) -> Outcome {
    let table = read_text(input("xfoil").join(name));
    let profile = read_text(input("xfoil").join("naca4412.dat"));
    predict_with_files(
        NO_ARCS,
        &[("edge.csv", &table), ("naca4412.dat", &profile)],
        settings,
    )
}

#[test]
fn dump_dmp_and_cpwr_give_the_same_h() {
    let dump = accepted(predict_xfoil_file("dump.txt", &[]));
    assert_says(&dump.notes, "from line 82 on are the wake");
    assert_alike(&accepted(predict_xfoil_file("dump.csv", &[])), &dump, 1e-12);
    assert_alike(&accepted(predict_xfoil_file("dmp.txt", &[])), &dump, 1e-3);

    // CPWR gives only x, so it needs the profile.
    let cpwr = accepted(predict_xfoil_file(
        "cpwr.txt",
        &["edge.profile=naca4412.dat"],
    ));
    assert_alike(&cpwr, &dump, 5e-3);
    assert_refused(
        predict_xfoil_file("cpwr.txt", &[]),
        &["`x`", "edge.profile"],
    );
}

#[test]
fn xfoil_columns_are_found_by_name_and_lengths_are_scaled_by_the_true_chord() {
    // The reference, level.dmp, has a level chord of length 1. Each folder's own table is an
    // awkward form of the same flow.
    let unstaggered = accepted(predict_sample(
        "xfoil-run-together",
        &["edge.table=level.dmp"],
    ));
    for folder in [
        "xfoil-run-together",
        "xfoil-columns-by-position",
        "xfoil-staggered-chord",
    ] {
        assert_alike(&accepted(predict_sample(folder, &[])), &unstaggered, 1e-3);
    }
    assert_refused(
        predict_sample("xfoil-columns-by-position", &["edge.table=one-side.txt"]),
        &["`x`", "edge.profile"],
    );
}

#[test]
fn a_second_flow_in_the_file_is_not_taken_for_the_wake() {
    let two_flows = read_text(input("xfoil-run-together").join("level.dmp")).repeat(2);
    assert_refused(
        predict_with_files(NO_ARCS, &[("edge.csv", &two_flows)], &[]),
        &["line 36", "not a wake"],
    );
}
