//! Where the port has each line of the thesis. The comments of `legacy` cite those lines, and are the only record of it.

use std::ops::RangeInclusive;

/// The thesis's program stands on these lines.
const PROGRAM: RangeInclusive<usize> = 2346..=3119;

macro_rules! with_text {
    ($($file:literal)*) => { [$((concat!("src/", $file), include_str!(concat!("../../", $file)))),*] };
}

#[rustfmt::skip]
const FILES: [(&str, &str); 20] = with_text![
    "legacy/constants.rs" "legacy/equations.rs" "legacy/formats.rs" "legacy/program/stagnation.rs" "legacy/program/state.rs"
    "legacy/program/laminar.rs" "legacy/program/thermal.rs" "legacy/program/turbulent.rs"
    "legacy/vloct.rs" "legacy/dtfrmx.rs" "legacy/pran.rs" "legacy/proper.rs" "legacy/tlook.rs" "legacy/lagrng.rs" "legacy/srchx.rs"
    "legacy/procom.rs" "legacy/afquir.rs" "legacy/critcl.rs" "legacy/output.rs" "files/deck/mod.rs"
];

pub(super) struct Citation {
    pub lines: RangeInclusive<usize>,
    pub file: &'static str,
    pub line: usize,
}

/// Every number, or range such as `2903-2905`, that stands in a comment and is a line of the program.
pub(super) fn citations() -> Vec<Citation> {
    let mut citations = Vec::new();
    for (file, text) in FILES {
        for (line, (_, comment)) in (1..)
            .zip(text.lines())
            .filter_map(|(line, text)| Some((line, text.split_once("//")?)))
        {
            for word in comment.split(|c: char| !c.is_ascii_digit() && c != '-') {
                let (first, last) = word.split_once('-').unwrap_or((word, word));
                let [first, last] =
                    [first, last].map(|end| end.parse().ok().filter(|end| PROGRAM.contains(end)));
                citations.extend(first.zip(last).map(|(first, last)| Citation {
                    lines: first..=last,
                    file,
                    line,
                }));
            }
        }
    }
    citations
}

/// The narrowest citation of a line or, if the port leaves that line out, of the last one before it.
pub(super) fn citing(citations: &[Citation], line: usize) -> Option<&Citation> {
    let earlier = citations.iter().filter(|own| *own.lines.start() <= line);
    earlier.min_by_key(|own| {
        (
            line.saturating_sub(*own.lines.end()),
            own.lines.clone().count(),
        )
    })
}
