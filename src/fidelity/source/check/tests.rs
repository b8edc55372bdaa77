//! The thesis's Fortran is not in the repository, so a small program of the same build stands in for it here.
//! `tools/check-source` tries the real one.

use std::path::Path;

use super::*;
use crate::fidelity::source::citations::CITATIONS;
use crate::files::text::Text;

const REFERENCE: &str = "      OPEN(6,FILE='O.OUT',STATUS='NEW')
      TTZERO=1431.
      SPARE=2.
      X=0.
10    X=X+0.01
      CALL CURVE(X,UX)
      T=TTZERO*(1.-UX**2/4.E6)
      HL=0.5*SQRT(T/X)
      WRITE(6,20)X,HL
20    FORMAT(' X=',E15.7,5X,'HL=',E15.7)
      IF(X.LT.1.)GO TO 10
      END
      SUBROUTINE CURVE(X,U)
      DIMENSION W(200)
      W(1)=300.
      U=W(1)*X
      RETURN
      END
";

fn source(name: &str, content: &str) -> Source {
    Source::of(
        Text::decode(Path::new(name), content.as_bytes()),
        content.into(),
    )
    .unwrap()
}

fn compared(name: &str, content: &str) -> SourceCheck {
    let reference = source("reference.f", REFERENCE);
    SourceCheck::against(
        &source(name, content),
        &outline::outlines(&reference, &SetUp::of(&reference)),
    )
}

/// The line, class and change of each difference, once `old` has become `new`.
fn after(old: &str, new: &str) -> Vec<(usize, Bearing, Change)> {
    assert!(REFERENCE.contains(old), "{old}");
    let check = compared("edited.f", &REFERENCE.replacen(old, new, 1));
    assert_eq!(check.same_program, check.changes_of_numbers().count() == 0);
    check
        .differences
        .iter()
        .map(|own| (own.line, own.bearing, own.change))
        .collect()
}

#[test]
fn the_way_of_typing_makes_no_difference() {
    let free = "subroutine curve(x, u)\n  dimension w(200)\n  w(1) = 3.0e2; u = (w(1)*x)\nend subroutine\n\
        program vane ! hl = 0\n  open(unit=6, status='new', file='O.OUT')\n  ttzero = 1431\n  spare = 2.0\n  x = .0\n\
        7 x = x + 1e-2\n  call curve(x, ux)\n  t = ttzero*(1 - (ux**2)/ &\n  & 4000000.)\n  hl = .5*sqrt(t/x)\n\
        write(6, 8) x, hl\n  if (x < 1.) goto 7\n8 format(3H X=,E15.7,5X'HL=',E15.7)\nend program\n";
    let numbered: String = REFERENCE
        .lines()
        .map(|line| format!("{line:72}VANE0010\r\nC HL=0.\r\n"))
        .collect();
    for (name, content) in [("a.f90", free), ("a.txt", free), ("a.f", &numbered)] {
        let check = compared(name, content);
        assert!(
            check.differences.is_empty(),
            "{name}: {:#?}",
            check.differences
        );
    }
}

#[test]
fn a_harmless_difference_has_its_line_and_class() {
    for (old, new, line, bearing, change) in [
        ("1431.", "795.*1.8", 2, Bearing::Constant, Change::Changed),
        ("O.OUT", "vane.txt", 1, Bearing::FileName, Change::Changed),
        ("E15.7)", "F9.2)", 10, Bearing::Printing, Change::Changed),
        ("W(200)", "W(900)", 14, Bearing::Printing, Change::Changed),
        (
            "      X=0.\n",
            "      X=0.\n      PRINT*,'RUN 7'\n",
            5,
            Bearing::Printing,
            Change::Added,
        ),
        ("SPARE=2.", "SPARE=3.", 3, Bearing::Unused, Change::Changed),
        ("      SPARE=2.\n", "", 2, Bearing::Unused, Change::Missing),
    ] {
        assert_eq!(after(old, new), [(line, bearing, change)], "{new}");
    }
}

#[test]
fn whatever_may_reach_a_result_may_change_the_numbers() {
    for (old, new, line, change) in [
        ("0.5*", "0.51*", 8, Change::Changed),
        ("UX**2", "UX**2.", 7, Change::Changed),
        ("0.5*SQRT(T/X)", "SQRT(T/X)/2.", 8, Change::Changed),
        ("      X=0.\n", "", 3, Change::Missing),
        (
            "      WRITE",
            "      HL=HL*5.678\n      WRITE",
            9,
            Change::Added,
        ),
        ("X,HL", "X,HL*5.678", 9, Change::Changed),
        ("X,HL", "X,T", 9, Change::Changed),
        ("X,HL", "HL,X", 9, Change::Changed),
        ("'HL='", "'T='", 9, Change::Changed),
        (
            "      X=0.\n",
            "      X=0.\n      OPEN(9,FILE='O.OUT')\n",
            5,
            Change::Added,
        ),
        (
            "      X=0.\n",
            "      X=0.\n      CLOSE(6)\n",
            5,
            Change::Added,
        ),
        (
            "      X=0.\n",
            "      X=0.\n      IF(X.GT.1.)OPEN(4,FILE='v2.OUT')\n",
            5,
            Change::Added,
        ),
        (
            "      X=0.\n",
            "      X=0.\n      OPEN(4,FILE='v1.OUT',POSITION='APPEND')\n",
            5,
            Change::Added,
        ),
        ("'NEW'", "'NEW',FORM='UNFORMATTED'", 1, Change::Changed),
        ("E15.7)", "RD,E15.7)", 10, Change::Changed),
        ("E15.7)", "2PF15.7)", 10, Change::Changed),
        ("W(200)", "W(20)", 14, Change::Changed),
        (
            "10    X=X+0.01\n      CALL",
            "      X=X+0.01\n10    CALL",
            11,
            Change::Changed,
        ),
        (
            "      OPEN",
            "      INTEGER HL\n      OPEN",
            1,
            Change::Added,
        ),
        (
            "      OPEN",
            "      EQUIVALENCE (SPARE,T)\n      OPEN",
            1,
            Change::Added,
        ),
        (
            "      TTZERO=1431.",
            "      READ(5,*)TTZERO",
            2,
            Change::Added,
        ),
    ] {
        let found = after(old, new);
        assert!(
            found.contains(&(line, Bearing::Numbers, change)),
            "{new}: {found:?}"
        );
    }
}

#[test]
fn a_moved_statement_counts() {
    let (call, formula) = (
        "      CALL CURVE(X,UX)\n",
        "      T=TTZERO*(1.-UX**2/4.E6)\n",
    );
    let found = after(&format!("{call}{formula}"), &format!("{formula}{call}"));
    assert!(
        matches!(found[..], [(6 | 7, Bearing::Numbers, Change::Moved)]),
        "{found:?}"
    );
}

#[test]
fn a_result_that_is_printed_before_it_is_worked_out_counts() {
    let (formula, write) = ("      HL=0.5*SQRT(T/X)\n", "      WRITE(6,20)X,HL\n");
    for early in [write, "      IF(X.GT.0.)WRITE(6,20)X,HL\n"] {
        let found = after(&format!("{formula}{write}"), &format!("{early}{formula}"));
        assert!(
            found
                .iter()
                .any(|own| (own.0, own.1) == (8, Bearing::Numbers)),
            "{found:?}"
        );
    }
}

#[test]
fn an_unused_result_matters_once_something_uses_it() {
    let edited = REFERENCE
        .replace("SPARE=2.", "SPARE=3.")
        .replace("0.5*", "SPARE*");
    let lines: Vec<usize> = compared("a.f", &edited)
        .changes_of_numbers()
        .map(|own| own.line)
        .collect();
    assert_eq!(lines, [3, 8]);
}

#[test]
fn every_statement_of_the_thesis_is_read_and_cited_in_the_port() {
    let entries: Vec<_> = outline::of_thesis()
        .iter()
        .flat_map(|outline| &outline.entries)
        .collect();
    assert_eq!(
        entries.len(),
        include_str!("../thesis.jsonl").lines().count()
    );
    let is_cited = |line| CITATIONS.iter().any(|own| own.thesis_lines.contains(&line));
    // Rust needs no statement for these.
    let is_frame = |subject: &str| {
        [
            "SUBROUTINE",
            "FUNCTION",
            "ENTRY",
            "DIMENSION",
            "RETURN",
            "END",
        ]
        .iter()
        .any(|own| subject.starts_with(own))
    };
    let uncited: Vec<_> = (entries.iter())
        .filter(|own| {
            own.bearing == Bearing::Numbers && !is_frame(&own.subject) && !is_cited(own.line)
        })
        .map(|own| (own.line, &own.subject))
        .collect();
    assert!(uncited.is_empty(), "{uncited:?}");
}
