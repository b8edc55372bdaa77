//! The thesis's Fortran is not in the repository, so a small program in the same style stands in
//! for it here. `tools/check-source` tries the real one.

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

/// [`REFERENCE`] in free form, with its routines in another order and other labels.
const REFERENCE_IN_FREE_FORM: &str = "\
subroutine curve(x, u)
  dimension w(200)
  w(1) = 3.0e2; u = (w(1)*x)
end subroutine
program vane ! hl = 0
  open(unit=6, status='new', file='O.OUT')
  ttzero = 1431
  spare = 2.0
  x = .0
7 x = x + 1e-2
  call curve(x, ux)
  t = ttzero*(1 - (ux**2)/ &
  & 4000000.)
  hl = .5*sqrt(t/x)
write(6, 8) x, hl
  if (x < 1.) goto 7
8 format(3H X=,E15.7,5X'HL=',E15.7)
end program
";

/// The parts of a difference that these tests look at.
#[derive(Debug, PartialEq)]
struct Found {
    line: usize,
    impact: Impact,
    change: Change,
}

fn parse(file_name: &str, content: &str) -> Source {
    let text = Text::decode(Path::new(file_name), content.as_bytes());
    Source::parse(text, content.into()).unwrap()
}

fn compare_with_reference(file_name: &str, content: &str) -> SourceCheck {
    let reference = parse("reference.f", REFERENCE);
    let outlines = source_outlines(&reference, &InitialValues::of(&reference));
    SourceCheck::against(&parse(file_name, content), &outlines)
}

/// Replaces the first `old` in the reference by `new`, and returns the differences.
fn edit(old: &str, new: &str) -> Vec<Found> {
    assert!(REFERENCE.contains(old), "{old}");
    let check = compare_with_reference("edited.f", &REFERENCE.replacen(old, new, 1));
    assert_eq!(
        check.same_program,
        check.numerical_differences().count() == 0
    );
    check
        .differences
        .iter()
        .map(|difference| Found {
            line: difference.line,
            impact: difference.impact,
            change: difference.change,
        })
        .collect()
}

/// Adds a statement to the reference as its line 5, and returns the differences.
fn add_line_5(statement: &str) -> Vec<Found> {
    let line_4 = "      X=0.\n";
    edit(line_4, &format!("{line_4}      {statement}\n"))
}

/// Adds a statement to the reference as its line 1, and returns the differences.
fn add_line_1(statement: &str) -> Vec<Found> {
    edit("      OPEN", &format!("      {statement}\n      OPEN"))
}

#[track_caller]
fn assert_only(found: Vec<Found>, line: usize, impact: Impact, change: Change) {
    let expected = Found {
        line,
        impact,
        change,
    };
    assert_eq!(found, [expected]);
}

#[track_caller]
fn assert_may_change_numbers(found: Vec<Found>, line: usize, change: Change) {
    let expected = Found {
        line,
        impact: Impact::Numbers,
        change,
    };
    assert!(found.contains(&expected), "{found:?}");
}

#[test]
fn the_form_and_layout_of_a_source_make_no_difference() {
    // Columns 73 to 80 of a punched card held a sequence number, which a compiler ignores.
    let with_sequence_numbers: String = REFERENCE
        .lines()
        .map(|line| format!("{line:72}VANE0010\r\nC HL=0.\r\n"))
        .collect();
    for (file_name, content) in [
        ("a.f90", REFERENCE_IN_FREE_FORM),
        ("a.txt", REFERENCE_IN_FREE_FORM),
        ("a.f", &with_sequence_numbers),
    ] {
        let differences = compare_with_reference(file_name, content).differences;
        assert!(differences.is_empty(), "{file_name}: {differences:#?}");
    }
}

#[test]
fn a_harmless_difference_is_reported_with_its_line_and_impact() {
    use Change::{Added, Changed, Missing};
    use Impact::{Constant, FileName, Printing, Unused};

    assert_only(edit("1431.", "795.*1.8"), 2, Constant, Changed);
    assert_only(edit("O.OUT", "vane.txt"), 1, FileName, Changed);
    assert_only(edit("E15.7)", "F9.2)"), 10, Printing, Changed);
    assert_only(edit("W(200)", "W(900)"), 14, Printing, Changed);
    assert_only(add_line_5("PRINT*,'RUN 7'"), 5, Printing, Added);
    assert_only(edit("SPARE=2.", "SPARE=3."), 3, Unused, Changed);
    // A missing statement is reported at the line before its gap.
    assert_only(edit("      SPARE=2.\n", ""), 2, Unused, Missing);
}

#[test]
fn an_edited_formula_or_jump_may_change_the_numbers() {
    use Change::{Added, Changed, Missing};

    assert_may_change_numbers(edit("0.5*", "0.51*"), 8, Changed);
    assert_may_change_numbers(edit("UX**2", "UX**2."), 7, Changed);
    assert_may_change_numbers(edit("0.5*SQRT(T/X)", "SQRT(T/X)/2."), 8, Changed);
    assert_may_change_numbers(edit("      X=0.\n", ""), 3, Missing);

    let scaled = edit("      WRITE", "      HL=HL*5.678\n      WRITE");
    assert_may_change_numbers(scaled, 9, Added);
    let moved_label = edit("10    X=X+0.01\n      CALL", "      X=X+0.01\n10    CALL");
    // The difference is reported at the `GO TO`, which skips a statement.
    assert_may_change_numbers(moved_label, 11, Changed);
    let read_constant = edit("      TTZERO=1431.", "      READ(5,*)TTZERO");
    assert_may_change_numbers(read_constant, 2, Added);
}

#[test]
fn printing_another_value_may_change_the_numbers() {
    use Change::Changed;

    assert_may_change_numbers(edit("X,HL", "X,HL*5.678"), 9, Changed);
    assert_may_change_numbers(edit("X,HL", "X,T"), 9, Changed);
    assert_may_change_numbers(edit("X,HL", "HL,X"), 9, Changed);
    assert_may_change_numbers(edit("'HL='", "'T='"), 9, Changed);
    // `RD` rounds down, and `2P` multiplies the number in an `F` field by 100.
    assert_may_change_numbers(edit("E15.7)", "RD,E15.7)"), 10, Changed);
    assert_may_change_numbers(edit("E15.7)", "2PF15.7)"), 10, Changed);
}

#[test]
fn an_unusual_open_or_close_may_change_the_numbers() {
    for statement in [
        "OPEN(9,FILE='O.OUT')",
        "CLOSE(6)",
        "IF(X.GT.1.)OPEN(4,FILE='v2.OUT')",
        "OPEN(4,FILE='v1.OUT',POSITION='APPEND')",
    ] {
        assert_may_change_numbers(add_line_5(statement), 5, Change::Added);
    }
    let unformatted = edit("'NEW'", "'NEW',FORM='UNFORMATTED'");
    assert_may_change_numbers(unformatted, 1, Change::Changed);
}

/// Replaces the reference's `WRITE` by these statements, and returns whether the result is still
/// the same program.
fn accepts_in_place_of_write(statements: &[&str]) -> bool {
    let lines: String = statements
        .iter()
        .map(|statement| format!("      {statement}\n"))
        .collect();
    edit("      WRITE(6,20)X,HL\n", &lines)
        .iter()
        .all(|found| found.impact != Impact::Numbers)
}

#[test]
fn titles_new_labels_dropped_writes_and_wider_fields_are_harmless() {
    let write = "WRITE(6,20)X,HL";
    for statements in [
        &[][..],
        &["WRITE(6,'(1H1,A//)')'C3X VANE, RUN 149'", write],
        &[write, "WRITE(6,*)'SPARE=',SPARE"],
        &[write, "IF(X.GT.0.5)WRITE(7,'(2F8.3)')X*12.,HL*5.678"],
        &["WRITE(6,'(2(A,1PE20.9))')' X=',X,' HL=',HL"],
        &["WRITE(6,*)'x =',X,'SPARE=',SPARE,'hl =',HL"],
    ] {
        assert!(accepts_in_place_of_write(statements), "{statements:?}");
    }
}

#[test]
fn any_other_printing_of_the_results_may_change_the_numbers() {
    for write in [
        "WRITE(6,'(A,1PE15.7,A,F12.4)')' X=',X,' HL=',HL",
        "WRITE(6,'(2(A,E15.7))')' X=',X,' HL=',HL*5.678",
        "WRITE(6,'(2(A8,E15.7))')'X=',X,'HL=',T",
        "WRITE(6,'(2(A,E15.7E3))')' X=',X,' HL=',T",
        "WRITE(6,'(2(A,F12.4),A)')' X=',X,' HL=',HL,'E1'",
        "WRITE(6,'(2(A,F4.2))')' X=',X,' HL=',HL",
        "WRITE(6,'(A,E15.7)')' X=',X,' HL=',HL",
        "WRITE(6,*)'X=',X,'HL:',T",
        "WRITE(6,*)'X=',X,'HL=-',HL",
        "WRITE(6,*)'X=',X,'H','L=',T",
        "WRITE(6,*)'TRANSITION AT X=',X,'HL=',HL",
        "WRITE(6,*)X,T",
        "WRITE(6,*)'HL= 12.5'",
        "WRITE(6,20)X",
        "IF(X.GT.0.5)WRITE(6,20)X,HL",
    ] {
        assert!(!accepts_in_place_of_write(&[write]), "{write}");
    }
    assert!(!accepts_in_place_of_write(&["WRITE(6,20)X,HL"; 2]));
}

#[test]
fn a_row_without_labels_must_stay_on_one_line() {
    let with_row = |write: &str| parse("a.f", &REFERENCE.replace("WRITE(6,20)X,HL", write));
    let reference = with_row("PRINT*,X,HL");
    let outlines = source_outlines(&reference, &InitialValues::of(&reference));
    let accepts = |write: &str| SourceCheck::against(&with_row(write), &outlines).same_program;

    assert!(accepts("WRITE(6,'(2E16.8)')X,HL"));
    assert!(!accepts("WRITE(6,'(E16.8/E16.8)')X,HL"));
    assert!(!accepts("PRINT*,X,'SPARE=',SPARE,HL"));
}

#[test]
fn input_or_output_that_can_stop_the_program_may_change_the_numbers() {
    for statement in [
        "WRITE(7,'(I5)')X",
        "WRITE(7,*)1/K",
        "WRITE(7)X",
        "WRITE(IU,*)0.",
        "WRITE(5,*)X",
        "READ(5,*)SPARE",
        "OPEN(7,FILE='PLOT',STATUS='OLD')",
        "OPEN(7,FILE='o.out')",
    ] {
        assert_may_change_numbers(add_line_5(statement), 5, Change::Added);
    }
}

#[test]
fn the_output_may_be_closed_only_at_the_end() {
    assert!(!accepts_in_place_of_write(&["WRITE(6,20)X,HL", "CLOSE(6)"]));

    let found = edit("      END", "      CLOSE(6)\n      READ(*,*)\n      END");
    let impacts: Vec<Impact> = found.iter().map(|found| found.impact).collect();
    assert_eq!(impacts, [Impact::Printing, Impact::Unused]);
}

#[test]
fn a_second_data_for_a_variable_may_change_the_numbers() {
    let twice = "      DATA TTZERO/1500./\n      DATA TTZERO/1600./";
    let source = parse("a.f", &REFERENCE.replace("      TTZERO=1431.", twice));
    assert!(InitialValues::of(&source).value("TTZERO").is_none());
    assert_may_change_numbers(edit("      TTZERO=1431.", twice), 2, Change::Added);

    let zero = "W(200)\n      DATA W(2)/0./";
    assert_eq!(edit("W(200)", zero), []);
    let overridden = edit("W(200)", &format!("{zero}\n      DATA W/200*1./"));
    assert_may_change_numbers(overridden, 15, Change::Added);
}

#[test]
fn the_type_of_a_loops_index_matters_as_much_as_the_loop() {
    let with_loop = REFERENCE.replace("      W(1)=300.", "      DO 1 I=1,200\n1     W(I)=300.");
    let reference = parse("reference.f", &with_loop);
    let outlines = source_outlines(&reference, &InitialValues::of(&reference));

    let edited = with_loop.replace("W(200)", "W(200)\n      INTEGER*1 I");
    assert!(!SourceCheck::against(&parse("a.f", &edited), &outlines).same_program);
}

#[test]
fn a_declaration_may_change_the_numbers() {
    assert_may_change_numbers(add_line_1("PARAMETER UX=1."), 1, Change::Added);
    assert_may_change_numbers(edit("W(200)", "W(20)"), 14, Change::Changed);
    assert_may_change_numbers(add_line_1("INTEGER HL"), 1, Change::Added);
    assert_may_change_numbers(add_line_1("EQUIVALENCE (SPARE,T)"), 1, Change::Added);
}

#[test]
fn a_moved_statement_may_change_the_numbers() {
    let call = "      CALL CURVE(X,UX)\n";
    let formula = "      T=TTZERO*(1.-UX**2/4.E6)\n";
    let found = edit(&format!("{call}{formula}"), &format!("{formula}{call}"));
    let is_one_move = matches!(
        found[..],
        [Found {
            line: 6 | 7,
            impact: Impact::Numbers,
            change: Change::Moved
        }]
    );
    assert!(is_one_move, "{found:?}");
}

#[test]
fn printing_a_result_before_it_is_calculated_may_change_the_numbers() {
    let formula = "      HL=0.5*SQRT(T/X)\n";
    let write = "      WRITE(6,20)X,HL\n";
    for early_write in [write, "      IF(X.GT.0.)WRITE(6,20)X,HL\n"] {
        let found = edit(
            &format!("{formula}{write}"),
            &format!("{early_write}{formula}"),
        );
        let is_reported = found
            .iter()
            .any(|difference| difference.line == 8 && difference.impact == Impact::Numbers);
        assert!(is_reported, "{found:?}");
    }
}

#[test]
fn an_unused_variable_matters_once_a_formula_uses_it() {
    let edited = REFERENCE
        .replace("SPARE=2.", "SPARE=3.")
        .replace("0.5*", "SPARE*");
    let lines: Vec<usize> = compare_with_reference("a.f", &edited)
        .numerical_differences()
        .map(|difference| difference.line)
        .collect();
    // Line 3 sets `SPARE`, and line 8 is the formula that uses it.
    assert_eq!(lines, [3, 8]);
}

#[test]
fn every_statement_of_the_thesis_is_read_and_cited_in_the_port() {
    /// The statements for which Rust needs no counterpart.
    const NOT_PORTED: [&str; 6] = [
        "SUBROUTINE",
        "FUNCTION",
        "ENTRY",
        "DIMENSION",
        "RETURN",
        "END",
    ];

    let entries: Vec<_> = thesis_outlines()
        .iter()
        .flat_map(|outline| &outline.entries)
        .collect();
    let stored_lines = include_str!("../thesis.jsonl").lines();
    assert_eq!(entries.len(), stored_lines.count());

    let mut uncited = Vec::new();
    for entry in entries {
        let needs_citation = entry.impact == Impact::Numbers
            && !NOT_PORTED
                .iter()
                .any(|keyword| entry.subject.starts_with(keyword));
        let is_cited = CITATIONS
            .iter()
            .any(|citation| citation.thesis_lines.contains(&entry.line));
        if needs_citation && !is_cited {
            uncited.push((entry.line, &entry.subject));
        }
    }
    assert!(uncited.is_empty(), "{uncited:?}");
}
