//! The README and the walk-throughs are run, and every link in the manual is followed.

use std::path::PathBuf;

use super::shell::Shell;
use crate::common::*;

/// The lines of the fenced blocks that have this language.
fn fenced<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let blocks = page.split("```").skip(1).step_by(2);
    blocks
        .filter_map(|block| block.strip_prefix(language))
        .flat_map(|block| block.trim_matches('\n').lines())
        .collect()
}

/// Runs a page's indented commands, and finds each line of output that it shows in what they print.
fn follow(name: &str) -> Shell {
    let (page, mut shell) = (text(root().join(name)), Shell::new());
    let prose = page.split("```").step_by(2).flat_map(str::lines);
    prose
        .filter_map(|line| line.strip_prefix("    "))
        .for_each(|command| shell.run(command));
    let shown = fenced(&page, "text");
    assert!(!shown.is_empty());
    for line in shown
        .into_iter()
        .filter(|line| exact_here() || !(line.contains("identical") || line.contains("different")))
    {
        assert!(
            shell.printed.lines().any(|own| own == line),
            "{name} shows `{line}`, but got:\n{}",
            shell.printed
        );
    }
    shell
}

#[test]
fn the_readme_is_true() {
    let shell = follow("README.md");
    assert!(
        text(shell.folder.join("signed.html")).contains("Verdict")
            && shell.folder.join("h.svg").exists()
    );
}

#[test]
fn the_first_walk_through_gives_the_old_programs_output_and_an_audit() {
    let shell = follow("docs/1-archive-to-report.md");
    let [new, old] = [shell.folder.join("new-run"), golden("constants-engine")]
        .map(|own| text(own.join("O.OUT")));
    assert!(new == old || !exact_here());
    assert!(shell.folder.join("audit.html").exists());
}

#[test]
fn the_second_walk_through_shows_the_files_as_they_are() {
    let (name, shell) = ("docs/2-taps-to-plot.md", follow("docs/2-taps-to-plot.md"));
    for (language, file) in [("csv", "taps.csv"), ("toml", "case.toml")] {
        let (page, content) = (text(root().join(name)), text(shell.folder.join(file)));
        for line in fenced(&page, language) {
            assert!(
                content.lines().any(|own| own.starts_with(line)),
                "{file} lacks {line}"
            );
        }
    }
    assert!(text(shell.folder.join("h.svg")).contains("W/(m²·K)"));
}

/// A heading as GitHub names it in a link.
fn anchor(heading: &str) -> String {
    let words = heading
        .trim_start_matches('#')
        .trim()
        .to_lowercase()
        .replace(' ', "-");
    words
        .chars()
        .filter(|&c| c.is_alphanumeric() || c == '-')
        .collect()
}

#[test]
fn every_link_leads_somewhere_and_every_page_is_listed() {
    let manual: Vec<String> = ["", "internals/"]
        .into_iter()
        .flat_map(|folder| {
            files_in(&root().join("docs").join(folder))
                .into_iter()
                .map(move |name| format!("{folder}{name}"))
        })
        .filter(|name| name.ends_with(".md"))
        .collect();
    let others = [
        "README.md",
        "ARCHITECTURE.md",
        "golden/README.md",
        "legacy_fortran/README.md",
    ];
    for page in manual
        .iter()
        .map(|name| PathBuf::from("docs").join(name))
        .chain(others.map(PathBuf::from))
    {
        let page = root().join(page);
        for link in text(&page)
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap())
        {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            let has_heading = || {
                text(&target)
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == wanted)
            };
            assert!(
                target.exists() && (wanted.is_empty() || has_heading()),
                "{}: {link}",
                page.display()
            );
        }
    }
    let index = text(root().join("docs/README.md"));
    assert_eq!(
        manual
            .iter()
            .find(|name| *name != "README.md" && !index.contains(&format!("({name})"))),
        None
    );
}
