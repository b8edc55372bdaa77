//! XFOIL's files, which all hold one flow.

use super::helpers::*;
use crate::common::text;

fn of_xfoil(name: &str, settings: &[&str]) -> Outcome {
    let [table, profile] = [name, "naca4412.dat"].map(|name| text(input("xfoil").join(name)));
    with_files(
        NO_ARCS,
        &[("edge.csv", &table), ("naca4412.dat", &profile)],
        settings,
    )
}

#[test]
fn dump_dmp_and_cpwr_give_the_same_h() {
    let dump = ok(of_xfoil("dump.txt", &[]));
    assert_says(&dump.notes, "from line 82 on are the wake");
    assert_alike(&ok(of_xfoil("dump.csv", &[])), &dump, 1e-12);
    assert_alike(&ok(of_xfoil("dmp.txt", &[])), &dump, 1e-3);
    assert_alike(
        &ok(of_xfoil("cpwr.txt", &["edge.profile=naca4412.dat"])),
        &dump,
        5e-3,
    );
    assert_refused(of_xfoil("cpwr.txt", &[]), &["`x`", "edge.profile"]);
}

#[test]
fn columns_go_by_name_and_lengths_by_the_true_chord() {
    let level = ok(sample("xfoil-run-together", &["edge.table=level.dmp"]));
    for folder in [
        "xfoil-run-together",
        "xfoil-columns-by-position",
        "xfoil-staggered-chord",
    ] {
        assert_alike(&ok(sample(folder, &[])), &level, 1e-3);
    }
    assert_refused(
        sample("xfoil-columns-by-position", &["edge.table=one-side.txt"]),
        &["`x`", "edge.profile"],
    );
}

#[test]
fn a_second_flow_in_the_file_is_not_taken_for_the_wake() {
    let dump = text(input("xfoil-run-together").join("level.dmp"));
    assert_refused(
        with_files(NO_ARCS, &[("edge.csv", &dump.repeat(2))], &[]),
        &["line 36", "not a wake"],
    );
}
