//! Where the port has each line of the thesis's program.
//!
//! The comments in `legacy` cite the lines of the thesis that the code beside them ports, as in
//! `// 2903-2905`. They are the only record of that, so `build.rs` gathers them into a table.

use std::ops::RangeInclusive;

/// A comment in the port that names some lines of the thesis.
pub(super) struct Citation {
    pub thesis_lines: RangeInclusive<usize>,
    /// The file that holds the comment, relative to the crate's folder.
    pub rust_file: &'static str,
    pub rust_line: usize,
}

/// Every citation in the port.
pub(super) static CITATIONS: &[Citation] = include!(concat!(env!("OUT_DIR"), "/citations.rs"));

/// Finds the narrowest citation that covers a line of the thesis. If the port leaves that line
/// out, finds the citation that ends closest before it.
pub(super) fn citation_of(thesis_line: usize) -> Option<&'static Citation> {
    CITATIONS
        .iter()
        .filter(|citation| *citation.thesis_lines.start() <= thesis_line)
        .min_by_key(|citation| {
            let distance = thesis_line.saturating_sub(*citation.thesis_lines.end());
            let width = citation.thesis_lines.clone().count();
            (distance, width)
        })
}
