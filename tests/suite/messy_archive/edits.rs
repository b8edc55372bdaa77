//! The ways in which people alter an output of the old program, and the verdict that each must get.
//!
//! The labels HL and HX are the laminar and the turbulent h, and ALAM is Pohlhausen's Λ.

use proptest::sample::Index;
use textwrap::WordSplitter::NoHyphenation;

/// An output of the old program, divided into its stations.
pub struct Listing {
    /// The lines of each station, with their line ends.
    stations: Vec<String>,
}

impl Listing {
    pub fn parse(output: &str) -> Self {
        let mut stations: Vec<String> = Vec::new();
        for line in output.split_inclusive('\n') {
            // A station starts at its `X=` line, or at the heading of transition just above that.
            let follows_heading = stations
                .last()
                .is_some_and(|last| last.lines().count() == 1);
            if line.contains("TRANSITION AT") || (line.contains("  X=") && !follows_heading) {
                stations.push(String::new());
            }
            *stations.last_mut().unwrap() += line;
        }
        Self { stations }
    }

    fn text(&self) -> String {
        self.stations.concat()
    }

    fn map_lines(&self, edit: impl Fn(&str) -> String) -> String {
        self.text().lines().map(|line| edit(line) + "\n").collect()
    }

    /// Keeps only the lines that have labels, and so drops those that `PRINT*` writes.
    pub fn labelled_only(&self) -> Self {
        self.keep_lines(is_labelled)
    }

    fn without_lines_with(&self, label: &str) -> Self {
        self.keep_lines(|line| !line.contains(label))
    }

    fn keep_lines(&self, keep: impl Fn(&str) -> bool) -> Self {
        let filter_station = |station: &String| {
            station
                .split_inclusive('\n')
                .filter(|line| keep(line))
                .collect()
        };
        Self {
            stations: self.stations.iter().map(filter_station).collect(),
        }
    }

    /// The text with each labelled value rounded to this many significant digits.
    pub fn rounded_to(&self, digits: usize) -> String {
        let round = |word: &str| match word.parse::<f64>() {
            Ok(value) => format!("{value:.*E}", digits - 1),
            Err(_) => word.into(),
        };
        self.map_lines(|line| {
            if is_labelled(line) {
                line.split(' ').map(round).collect::<Vec<_>>().join(" ")
            } else {
                line.into()
            }
        })
    }
}

fn is_labelled(line: &str) -> bool {
    line.contains('=')
}

fn is_transition(station: &str) -> bool {
    station.contains("TRANSITION")
}

/// Picks the index of a regular station: one that is neither of the first two, nor the transition.
fn pick_regular(stations: &[String], pick: Index) -> usize {
    let regular: Vec<usize> = (2..stations.len())
        .filter(|&index| !is_transition(&stations[index]))
        .collect();
    *pick.get(&regular)
}

/// One way to alter an output.
pub struct Edit {
    /// The name of the folder that holds the altered output.
    pub name: &'static str,
    /// The verdict that the altered output must get, as it is spelled in JSON.
    pub verdict: &'static str,
    /// Makes the altered text. The index is a random choice, for an edit that needs one.
    pub apply: fn(Listing, Index) -> String,
}

/// Every edit. Their order decides which random choices each gets.
pub fn all() -> Vec<Edit> {
    let edit = |name, verdict, apply| Edit {
        name,
        verdict,
        apply,
    };
    // On Windows the port itself writes CRLF.
    let crlf_verdict = if cfg!(windows) {
        "identical"
    } else {
        "line_ends_only"
    };
    vec![
        edit("untouched", "identical", |listing, _| listing.text()),
        edit("crlf", crlf_verdict, use_crlf),
        edit("no-leading-zeros", "layout_only", drop_leading_zeros),
        edit("title", "other_printing", add_title_and_constants),
        edit("email", "other_printing", quote_in_email),
        edit("wrapped-email", "layout_only", wrap_lines),
        edit("added-write", "other_printing", add_lines_between_stations),
        edit("dropped-write", "other_printing", drop_one_kind_of_line),
        edit("dropped-pressures", "other_printing", drop_pressures),
        edit("five-digits", "other_printing", round_to_five_digits),
        edit("three-digits", "too_little_printed", round_to_three_digits),
        edit("no-h", "too_little_printed", drop_laminar_h),
        edit("no-transition", "too_little_printed", drop_transition),
        edit("other-labels", "too_little_printed", relabel_h),
        edit("raw-email", "layout_only", encode_as_quoted_printable),
        edit("last-line-lost", "cut_off", add_title_and_drop_last_line),
        edit("doubled", "different", repeat_last_station),
        edit("empty", "empty", |_, _| String::new()),
        edit("cut", "cut_off", cut_after_some_station),
        edit(
            "cut-under-a-title",
            "cut_off",
            add_title_and_drop_last_station,
        ),
        edit("gutted", "undecided", keep_first_station_and_transition),
        edit("station-lost", "different", drop_regular_station),
        edit("swapped", "different", swap_last_two_stations),
        edit("twin-changed", "different", change_unlabelled_h),
        edit(
            "changed-under-a-title",
            "different",
            add_title_and_change_alam,
        ),
        edit(
            "not-an-output",
            "too_little_printed",
            replace_with_crash_message,
        ),
    ]
}

fn with_title(text: &str) -> String {
    format!("Run 7\n{text}")
}

fn use_crlf(listing: Listing, _: Index) -> String {
    listing.text().replace('\n', "\r\n")
}

fn drop_leading_zeros(listing: Listing, _: Index) -> String {
    listing.text().replace(" 0.", "  .")
}

fn add_title_and_constants(listing: Listing, _: Index) -> String {
    format!(
        "1 VANE 3, TT=1650\n 0.47 1431. 35.58 1666.2 1.3\n{}",
        listing.text()
    )
}

fn quote_in_email(listing: Listing, _: Index) -> String {
    let quoted = listing.map_lines(|line| format!("> {line}"));
    format!("Here they are:\n\n{quoted}\nSam")
}

fn wrap_lines(listing: Listing, _: Index) -> String {
    let options = textwrap::Options::new(66).word_splitter(NoHyphenation);
    listing.map_lines(|line| textwrap::fill(line, &options))
}

fn add_lines_between_stations(listing: Listing, _: Index) -> String {
    listing.stations.join("    UPX=  0.1392724E+05\n 1.5 2.5\n")
}

fn drop_one_kind_of_line(listing: Listing, pick: Index) -> String {
    let label = pick.get(&["DELSTR=", "TRMCRT=", "CF2=", "DELTA="]);
    listing.without_lines_with(label).text()
}

/// The pressure is printed on the same line as the viscosity, VISK.
fn drop_pressures(listing: Listing, _: Index) -> String {
    listing.without_lines_with("VISK=").text()
}

fn round_to_five_digits(listing: Listing, _: Index) -> String {
    listing.rounded_to(5)
}

fn round_to_three_digits(listing: Listing, _: Index) -> String {
    listing.labelled_only().rounded_to(3)
}

fn drop_laminar_h(listing: Listing, _: Index) -> String {
    listing.labelled_only().without_lines_with("HL=").text()
}

fn drop_transition(mut listing: Listing, _: Index) -> String {
    listing.stations.retain(|station| !is_transition(station));
    listing.text()
}

fn relabel_h(listing: Listing, _: Index) -> String {
    listing
        .labelled_only()
        .text()
        .replace("HL=", "H=")
        .replace("HX=", "H=")
}

/// Encodes each `=`, and breaks some lines, as the source of an e-mail does.
fn encode_as_quoted_printable(listing: Listing, _: Index) -> String {
    listing.text().replace('=', "=3D").replace(" T=", " =\nT=")
}

fn add_title_and_drop_last_line(listing: Listing, _: Index) -> String {
    let text = listing.text();
    let (earlier_lines, _last_line) = text.trim_end().rsplit_once('\n').unwrap();
    with_title(earlier_lines)
}

fn repeat_last_station(listing: Listing, _: Index) -> String {
    listing.text() + listing.stations.last().unwrap()
}

/// Keeps at least three stations, and drops at least one.
fn cut_after_some_station(listing: Listing, pick: Index) -> String {
    let kept = 3 + pick.index(listing.stations.len() - 3);
    listing.stations[..kept].concat()
}

fn add_title_and_drop_last_station(mut listing: Listing, _: Index) -> String {
    listing.stations.pop();
    with_title(&listing.text())
}

fn keep_first_station_and_transition(listing: Listing, _: Index) -> String {
    let transition = listing
        .stations
        .iter()
        .find(|station| is_transition(station));
    listing.stations[0].clone() + transition.unwrap()
}

/// Never drops the last station, since that would only cut the output off.
fn drop_regular_station(mut listing: Listing, pick: Index) -> String {
    let (_last, earlier) = listing.stations.split_last().unwrap();
    let index = pick_regular(earlier, pick);
    listing.stations.remove(index);
    listing.text()
}

fn swap_last_two_stations(mut listing: Listing, _: Index) -> String {
    let last = listing.stations.len() - 1;
    listing.stations.swap(last - 1, last);
    listing.text()
}

/// A station prints h twice: with a label, and on an unlabelled `PRINT*` line. This changes the
/// second in its sixth digit. That is well within rounding, but the two then contradict each other.
fn change_unlabelled_h(mut listing: Listing, pick: Index) -> String {
    let index = pick_regular(&listing.stations, pick);
    let station = &listing.stations[index];
    let unlabelled_line = station.lines().find(|line| !is_labelled(line)).unwrap();
    let h = unlabelled_line.split_whitespace().nth(1).unwrap();

    let changed_h = h.parse::<f64>().unwrap() * (1.0 + 3e-6);
    listing.stations[index] = station.replace(h, &format!("{changed_h:.8E}"));
    listing.text()
}

fn add_title_and_change_alam(listing: Listing, _: Index) -> String {
    with_title(
        &listing
            .text()
            .replacen("ALAM=  0.70529", "ALAM=  0.70629", 1),
    )
}

fn replace_with_crash_message(_: Listing, _: Index) -> String {
    "Segmentation fault\n".into()
}
