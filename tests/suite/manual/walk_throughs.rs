//! Runs the commands in the README and the two walk-throughs, and checks the outputs shown there.
//!
//! On those pages, an indented line is a command. A fenced `text` block is an excerpt, either of
//! what a command printed since the previous excerpt, or of a file that the prose since then names
//! in backticks. Wherever an excerpt leaves lines out, even at its start or its end, it must have a
//! line `[...]`.

use std::mem;

use super::markdown::{Page, Section};
use super::shell::Shell;
use crate::common::{can_compare_exactly, golden, read_text};

/// The line that stands for one or more lines that an excerpt leaves out.
const CUT: &str = "[...]";

/// Runs a page's commands and checks its excerpts. Returns the shell, with their files.
fn follow(page: &Page) -> Shell {
    assert!(
        !page.fenced_lines("text").is_empty(),
        "{} shows no output",
        page.path
    );

    let mut shell = Shell::new();
    let mut originals = Vec::new();
    for section in page.sections() {
        match section {
            Section::Prose(prose) => originals.extend(follow_prose(prose, &mut shell)),
            Section::Fenced {
                language: "text",
                body,
            } => {
                assert_is_excerpt(body, &mem::take(&mut originals), &page.path);
            }
            Section::Fenced { .. } => {}
        }
    }
    shell
}

/// Runs the commands in some prose, and returns every text that the next excerpt may come from.
fn follow_prose(prose: &str, shell: &mut Shell) -> Vec<String> {
    for line in prose.lines() {
        if let Some(command) = line.strip_prefix("    ") {
            shell.run(command);
        }
    }

    let mut originals = Vec::new();
    for result in mem::take(&mut shell.results) {
        // A page may show the result alone, or with the notes and warnings that come before it.
        originals.push(format!("{}{}", result.err, result.out));
        originals.push(result.out);
    }
    let in_backticks = prose.split('`').skip(1).step_by(2);
    for name in in_backticks {
        let path = shell.folder.join(name);
        if path.is_file() {
            originals.push(read_text(path));
        }
    }
    originals
}

#[track_caller]
fn assert_is_excerpt(excerpt: &str, originals: &[String], page_path: &str) {
    let excerpt_lines: Vec<&str> = excerpt.lines().collect();
    let is_match = originals.iter().any(|original| {
        let original_lines: Vec<&str> = original.trim_matches('\n').lines().collect();
        if can_compare_exactly() {
            is_excerpt_of(&excerpt_lines, &original_lines)
        } else {
            has_all_lines_but_verdicts(&excerpt_lines, &original_lines)
        }
    });
    assert!(
        is_match,
        "{page_path} shows:\n{excerpt}\nWith {CUT} for each cut, that must be one of these:\n\n{}",
        originals.join("\n--------\n")
    );
}

/// Whether `excerpt` equals `original`, if each [`CUT`] may stand for one or more lines.
fn is_excerpt_of(excerpt: &[&str], original: &[&str]) -> bool {
    match excerpt {
        [] => original.is_empty(),
        [CUT, rest @ ..] => {
            (1..=original.len()).any(|cut_length| is_excerpt_of(rest, &original[cut_length..]))
        }
        [line, rest @ ..] => original.first() == Some(line) && is_excerpt_of(rest, &original[1..]),
    }
}

/// The weaker check for another C library, on which the example archives get other verdicts.
fn has_all_lines_but_verdicts(excerpt: &[&str], original: &[&str]) -> bool {
    excerpt.iter().all(|line| {
        let is_verdict = line.contains("identical") || line.contains("different");
        *line == CUT || is_verdict || original.contains(line)
    })
}

#[test]
fn an_excerpt_must_mark_every_cut_and_nothing_else() {
    let original = ["a", "b", "c", "d"];
    assert!(is_excerpt_of(&original, &original));
    assert!(is_excerpt_of(&["a", CUT, "d"], &original));
    assert!(is_excerpt_of(&[CUT, "b", "c", CUT], &original));

    assert!(!is_excerpt_of(&["b", "c", "d"], &original));
    assert!(!is_excerpt_of(&["a", "c", "d"], &original));
    assert!(!is_excerpt_of(&["a", "b", "c"], &original));
    assert!(!is_excerpt_of(&["a", CUT, "b", "c", "d"], &original));
    assert!(!is_excerpt_of(&[CUT, "c", CUT, "b", CUT], &original));
}

#[test]
fn the_commands_in_the_readme_give_the_outputs_that_it_shows() {
    let shell = follow(&Page::read("README.md"));
    assert!(read_text(shell.folder.join("signed.html")).contains("Verdict"));
    assert!(shell.folder.join("h.svg").exists());
}

#[test]
fn the_first_walk_through_gives_the_old_programs_output_and_an_audit() {
    let shell = follow(&Page::read("docs/1-archive-to-report.md"));
    let new_output = read_text(shell.folder.join("new-run/O.OUT"));
    if can_compare_exactly() {
        assert!(new_output == read_text(golden("constants-engine").join("O.OUT")));
    }
    assert!(shell.folder.join("audit.html").exists());
}

#[test]
fn the_second_walk_through_quotes_its_input_files_correctly_and_draws_a_plot() {
    let page = Page::read("docs/2-taps-to-plot.md");
    let shell = follow(&page);

    for (language, file) in [("csv", "taps.csv"), ("toml", "case.toml")] {
        let content = read_text(shell.folder.join(file));
        for quoted in page.fenced_lines(language) {
            // The page leaves out the comment at the end of a line.
            let is_in_file = content.lines().any(|line| line.starts_with(quoted));
            assert!(is_in_file || quoted == CUT, "{file} lacks {quoted}");
        }
    }
    assert!(read_text(shell.folder.join("h.svg")).contains("W/(m²·K)"));
}
