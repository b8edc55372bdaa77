//! Reading decks as people really save them: with titles, decimal commas, other encodings, and
//! mistakes.
//!
//! A deck is two files: N.OUT has the *count* of points, and v1.OUT has their *table*. A *golden*
//! is a stored deck, with the output that gfortran's build of the old program gave for it.

use std::fs;

use crate::common::*;
use bladeheat::files::{DeckFiles, ReadDeck, Reading};

/// A table that the old program reads correctly. Most tests save it in some other way.
const CLEAN: &str = "0.0 0.0\n0.5 800.0\n1.25 1200.5\n2.0 1100.0\n3.0 1050.0\n";

/// The points in [`CLEAN`].
const CLEAN_POINTS: [(f32, f32); 5] = [
    (0.0, 0.0),
    (0.5, 800.0),
    (1.25, 1200.5),
    (2.0, 1100.0),
    (3.0, 1050.0),
];

/// Reads the contents of N.OUT and v1.OUT as their author meant them.
fn read(count: impl Into<Vec<u8>>, table: impl Into<Vec<u8>>) -> Result<ReadDeck, String> {
    DeckFiles::new(count, table)
        .parse(Reading::AsMeant)
        .map_err(|error| error.to_string())
}

/// Asserts that a deck gives [`CLEAN_POINTS`], and returns the notes about it.
#[track_caller]
fn read_clean_points(count: impl Into<Vec<u8>>, table: impl Into<Vec<u8>>) -> Vec<String> {
    let read = read(count, table).unwrap_or_else(|error| panic!("{error}"));
    let points: Vec<(f32, f32)> = read
        .deck
        .points()
        .iter()
        .map(|point| (point.x.single(), point.u.single()))
        .collect();
    assert_eq!(points, CLEAN_POINTS);
    read.notes
}

/// Asserts that a deck gives [`CLEAN_POINTS`] without any note.
#[track_caller]
fn assert_read_silently(count: &str, table: &str) {
    let notes = read_clean_points(count, table);
    assert!(notes.is_empty(), "{notes:?}");
}

/// Asserts that a deck gives [`CLEAN_POINTS`], with a note that has these words.
#[track_caller]
fn assert_repaired(count: impl Into<Vec<u8>>, table: impl Into<Vec<u8>>, words: &str) {
    let notes = read_clean_points(count, table);
    assert!(notes.concat().contains(words), "{notes:?}");
}

/// Asserts that a deck is refused, with an error that has these words and a remedy.
#[track_caller]
fn assert_refused(count: &str, table: &str, words: &str) {
    let error = read(count, table).expect_err("it was accepted");
    assert!(error.contains(words) && error.contains("help:"), "{error}");
}

fn utf16(text: &str, byte_order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(byte_order).collect()
}

#[test]
fn a_deck_that_the_old_program_reads_correctly_gets_no_note() {
    for table in [
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(' ', ","),
        CLEAN.replace([' ', '\n'], "\n"),
        CLEAN.replace('\n', " "),
        CLEAN.replace('\n', ",\n"),
        CLEAN.replacen("0.5 ", "0.5\n", 1),
        format!("{CLEAN}\x1a"),
        format!("{CLEAN}-1\n"),
        format!("{CLEAN}end of table\n"),
        "0 0 .5\n800 1.25 1200.5\n2 1100 3\n1050\n".into(),
    ] {
        assert_read_silently("  5\n", &table);
    }
    for count in ["5", "005", " 5 points", "5,1", "  5points"] {
        assert_read_silently(count, CLEAN);
    }
}

#[test]
fn other_encodings_are_decoded() {
    assert_repaired(
        "\u{feff}  5\n",
        format!("\u{feff}{CLEAN}"),
        "byte-order mark",
    );
    for byte_order in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_repaired(
            utf16("\u{feff}5\r\n", byte_order),
            utf16(&format!("\u{feff}{CLEAN}"), byte_order),
            "UTF-16",
        );
        assert_repaired(
            utf16("  5\r\n", byte_order),
            utf16(CLEAN, byte_order),
            "UTF-16",
        );
    }
    assert_repaired("5\x1a", format!("{}\x1a", CLEAN.trim_end()), "Ctrl-Z");
    assert_repaired("5", CLEAN.replace(' ', "\u{a0}"), "typographic");
}

#[test]
fn titles_are_skipped_in_any_code_page() {
    for title in [
        &b"x (in)  U (ft/s)\n"[..],
        b"Aube n\xb0 3\n\nx;U\n",
        b"\x97\x83 \x82\xa0\n",
        b"12/03/1992\n",
        b"149 suction\n",
        b"5\n",
    ] {
        assert_repaired("5", [title, CLEAN.as_bytes()].concat(), "title");
    }
    // `2*0.` is Fortran's way to write the first point's two zeros.
    let (_first_point, later_points) = CLEAN.split_once('\n').unwrap();
    assert_repaired(
        "5",
        format!("x U\n2*0. {}", later_points.replace('\n', " ")),
        "title",
    );
    assert_repaired("Number of points\n5\n", CLEAN, "count as 5");
}

#[test]
fn spreadsheet_exports_are_read() {
    for separator in [";", "\t", " "] {
        assert_repaired(
            "5",
            CLEAN.replace('.', ",").replace(' ', separator),
            "decimal commas",
        );
    }
    assert_repaired(
        "5",
        "0;0\n0,5;800\n1,25;1200,5\n2;1100\n3;1050\n",
        "decimal commas",
    );

    let quoted: String = CLEAN
        .lines()
        .map(|line| format!("\"{}\"\n", line.replace('.', ",").replace(' ', "\",\"")))
        .collect();
    assert_repaired("5", quoted, "decimal commas");
    assert_repaired(
        "5",
        CLEAN.replace(' ', ",").replace('\n', ",,\n"),
        "empty cells",
    );
    assert_repaired(
        "5",
        format!(";\n{}", CLEAN.replace(' ', ";")),
        "empty cells",
    );
    assert_repaired("5", CLEAN.replace('\n', " ! tap\n"), "comments");
}

#[test]
fn the_count_may_stand_in_any_column() {
    for count in [
        "   5\n",
        "\t5\n",
        "\n5\n",
        "5.\n",
        "5.0E+00\n",
        "           5\n",
    ] {
        assert_repaired(count, CLEAN, "count as 5");
    }

    let files = DeckFiles::new(
        read_text(golden("misread-count").join("N.OUT")),
        read_text(golden("misread-count").join("v1.OUT")),
    );
    // The old program reads only three columns of N.OUT, and so loses the last digit of this count.
    let point_count = |reading| files.parse(reading).unwrap().deck.points().len();
    assert_eq!(point_count(Reading::AsMeant), 120);
    assert_eq!(point_count(Reading::BugForBug), 12);
}

#[test]
fn an_ambiguous_deck_is_refused_at_the_line_in_question() {
    assert_refused("5", &CLEAN.replace('\n', " 640\n"), "line 1");
    assert_refused("5", &CLEAN.replace('\n', " 640 1\n"), "line 1");
    assert_refused("5", &CLEAN.replace("1200.5", "1,200.5"), "line 3");
    assert_refused("5", &CLEAN.replace("1100.0", "1,100.0"), "line 4");
    assert_refused("5", &CLEAN.replace("1050.0", "1,050.0"), "line 5");
    assert_refused("5", &CLEAN.replace(['.', ' '], ","), "line 1");
    assert_refused("5", &CLEAN.replace("800.0", "8OO.0"), "line 2");
    assert_refused(
        "5",
        &format!("x U\n{}", CLEAN.replace("800.0", "n/a")),
        "line 3",
    );
    assert_refused(
        "5",
        &CLEAN.replace(" 800.0", ""),
        "line 2: this point lacks a value",
    );
    assert_refused("4", "0 0\n1 800\n2 1,200\n3 1,100\n", "line 3");
    assert_refused(
        "4",
        "0 0.5 1 2\n0 800 1200 1100\n",
        "distances seem to come before",
    );
    assert_refused(
        "4",
        "0,0 1,800\n2,900 3,950\n4,960 5,970\n6,980 7,990\n",
        "may be decimal commas",
    );
    assert_refused("5", &CLEAN.replacen("0.0", "#N/A", 1), "line 1");
    assert_refused("5 1", CLEAN, "5 or 51");
    assert_refused("5.5", CLEAN, "whole number");
    assert_refused("", CLEAN, "N.OUT");
}

#[test]
fn the_count_and_the_table_must_agree() {
    assert_refused("6", CLEAN, "ends after 5 points");
    assert_refused(
        "6",
        &CLEAN.replace('.', ",").replace(' ', ";"),
        "ends after 5 points",
    );
    assert!(read("4", CLEAN).unwrap().notes[0].contains("the 1 after them"));
}

#[test]
fn too_few_points_too_many_points_and_huge_files_are_refused() {
    assert_refused("3", CLEAN, "at least 4");
    assert_refused("-5", CLEAN, "at least 4");
    assert_refused("10001", CLEAN, "the limit is 10000");
    let five_mib = 5 << 20;
    bladeheat(scratch_deck("5", vec![b' '; five_mib]), &[]).fails(2, "4 MiB");
}

/// The added points follow the first 200, and lie more than two intervals past the compared part of
/// the output. So they cannot affect its interpolation.
#[test]
fn a_deck_of_more_than_200_points_continues_the_output_for_its_first_200() {
    let added_points: String = (1..=800)
        .map(|i| format!("{} 1274.5\n", 3.0 + f64::from(i) * 0.01))
        .collect();
    let table = read_text(golden("two-hundred-points").join("v1.OUT")) + &added_points;
    let folder = scratch_deck("1000\n", table);
    let output = bladeheat(&folder, &["legacy", "--stdout"]).ok().out;

    let compared_part = |output: &str| {
        let end = output.find("      X=  0.2400000E+00").unwrap();
        output[..end].to_string()
    };
    assert_same_listing(
        &compared_part(&output),
        &compared_part(&read_text(golden("two-hundred-points").join("O.OUT"))),
        "1000 points",
    );
    assert!(output.contains("X=  0.9100000E+00"));

    bladeheat(scratch_deck("201\n", added_points), &["--bug-for-bug"]).fails(2, "arrays hold 200");
}

#[test]
fn file_names_may_be_in_another_letter_case() {
    let folder = copy_of_golden_deck("short-blade");
    fs::rename(folder.path().join("v1.OUT"), folder.path().join("V1.out")).unwrap();
    let file_system_is_case_sensitive = !folder.path().join("v1.OUT").exists();
    let ran = bladeheat(&folder, &["legacy", "--stdout"]).ok();
    assert_same_listing(
        &ran.out,
        &read_text(golden("short-blade").join("O.OUT")),
        "letter case",
    );

    if file_system_is_case_sensitive {
        assert!(ran.err.contains("V1.out"));
        bladeheat(&folder, &["--bug-for-bug"]).fails(2, "no such file");
        fs::write(folder.path().join("v1.out"), CLEAN).unwrap();
        bladeheat(&folder, &[]).fails(2, "both");
    }
}
