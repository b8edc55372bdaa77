//! The structure of the manual: its titles, its index and its links.

use super::markdown::Page;
use crate::common::root;

const INDEX: &str = "docs/README.md";

/// The pages of the manual, and the other Markdown files that it links to.
fn all_pages() -> Vec<Page> {
    let others = [
        "README.md",
        "ARCHITECTURE.md",
        "golden/README.md",
        "legacy_fortran/README.md",
    ];
    let mut pages = Page::all_in_manual();
    pages.extend(others.map(Page::read));
    pages
}

/// The name by which a link refers to a heading on GitHub.
fn anchor_of(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase();
    words
        .replace(' ', "-")
        .chars()
        .filter(|&c| c.is_alphanumeric() || c == '-')
        .collect()
}

#[test]
fn every_page_starts_with_its_only_title() {
    for page in all_pages() {
        assert_eq!(page.titles().len(), 1, "{}: {:?}", page.path, page.titles());
        assert!(page.text.starts_with("# "), "{}", page.path);
    }
}

#[test]
fn the_index_lists_every_page_under_its_exact_title() {
    let index = Page::read(INDEX);
    let links = index.links();

    for page in Page::all_in_manual() {
        if page.path == INDEX {
            continue;
        }
        let target = page.path.strip_prefix("docs/").unwrap();
        let Some(link) = links.iter().find(|link| link.target == target) else {
            panic!("the index does not list {target}");
        };
        assert_eq!(page.titles(), [link.label], "{target}");
    }
}

#[test]
fn every_link_leads_to_an_existing_file_and_heading() {
    for page in all_pages() {
        let page_path = root().join(&page.path);
        for link in page.links() {
            let (file, anchor) = link.target.split_once('#').unwrap_or((link.target, ""));
            let target = if file.is_empty() {
                page_path.clone()
            } else {
                page_path.with_file_name(file)
            };
            assert!(target.exists(), "{}: {}", page.path, link.target);

            if !anchor.is_empty() {
                let target_page = Page::read(target.to_str().unwrap());
                let headings = target_page.headings();
                let has_heading = headings.iter().any(|heading| anchor_of(heading) == anchor);
                assert!(has_heading, "{}: {}", page.path, link.target);
            }
        }
    }
}

/// A *cut* is where a page leaves lines out of an output, and every page must mark it with `[...]`.
/// Only the README and the walk-throughs have their outputs compared with real ones.
#[test]
fn no_page_marks_a_cut_with_bare_dots() {
    for page in all_pages() {
        for language in ["text", "console"] {
            for line in page.fenced_lines(language) {
                let is_wrong_mark = ["...", "…", "[…]"].contains(&line.trim());
                assert!(!is_wrong_mark, "{}: write [...] for `{line}`", page.path);
            }
        }
    }
}
