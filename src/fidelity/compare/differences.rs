//! Finds every way in which two outputs disagree.
//!
//! Differences in the numbers are summed up in one [`QuantityGap`] for each quantity. Any other
//! difference, such as a missing station, becomes a [`Finding`]. Of all the differences, the first
//! is remembered so that the report can quote its lines.
//!
//! The outputs are called A and B, and an array of two things holds A's and then B's. A station
//! prints most values after a label, and repeats five on an unlabelled `PRINT*` line.

use super::align::Alignment;
use super::finding::{Finding, FindingKind, Gap, QuantityGap, count_of};
use super::listing::Listing;
use super::printed::{PrintedNumber, QUANTITIES, TRANSITION};
use super::station::PrintedStation;
use super::tolerance::Tolerances;
use super::unpaired::first_bad_field;

/// The names of the two outputs in messages.
const OUTPUT_NAMES: [&str; 2] = ["A", "B"];

/// If transition moves by some fraction of its distance, the values there change by at most this
/// many times that fraction. Most go with a power of x that is below one.
const MAX_GAIN_OF_MOVE: f64 = 10.0;

/// Λ and the quantities that follow from it. Their noise is different at every step, so they cannot
/// be compared between two transitions at different steps.
const NOISY_QUANTITIES: [&str; 4] = ["ALAM", "DELSTR", "UDQVIS", "TRMCRT"];

/// Where one difference is.
#[derive(Clone, Copy)]
pub(super) struct Location {
    /// Whether the difference is within the tolerances.
    pub allowed: bool,
    /// The quantity, if the difference is in a number.
    pub quantity: Option<&'static str>,
    /// The line numbers in A and in B.
    pub lines: [Option<usize>; 2],
}

impl Location {
    /// Sorts the differences beyond tolerance first, and then by line.
    fn sort_key(&self) -> (bool, Option<usize>) {
        (self.allowed, self.lines.into_iter().flatten().min())
    }
}

/// All the differences between two outputs.
pub(super) struct Differences<'a> {
    tolerances: &'a Tolerances,
    pub findings: Vec<Finding>,
    pub quantities: Vec<QuantityGap>,
    /// The first difference beyond tolerance or, if there is none, the first of any size.
    pub first: Option<Location>,
    /// Whether nothing is beyond tolerance, except that one output may end sooner.
    pub only_ends_sooner: bool,
}

impl<'a> Differences<'a> {
    pub fn of(listings: [&Listing; 2], alignment: &Alignment, tolerances: &'a Tolerances) -> Self {
        let mut differences = Self {
            tolerances,
            findings: Vec::new(),
            quantities: Vec::new(),
            first: None,
            only_ends_sooner: false,
        };
        for &pair in &alignment.pairs {
            differences.compare_stations(pair);
        }
        differences.compare_transitions(alignment);
        differences.compare_error_lines(listings, alignment);
        differences.compare_regimes(alignment);
        differences.compare_output_counts(listings);
        // A file that is cut in the middle of a field only ends sooner.
        let is_cut = listings.map(|listing| {
            let line = listing.unreadable_line();
            line.is_some_and(|line| listing.stops_within_line(line))
        });
        differences.add_unreadable_lines(listings, |output| !is_cut[output]);

        // This must come before the missing stations are entered as differences.
        let [a, b] = listings;
        let [only_in_a, only_in_b] = &alignment.unmatched;
        differences.only_ends_sooner = !differences.any_beyond_tolerance()
            && are_past_end_of(b, only_in_a)
            && are_past_end_of(a, only_in_b);

        differences.add_unreadable_lines(listings, |output| is_cut[output]);
        differences.add_missing_stations(alignment);
        differences.quantities.shrink_to_fit();
        differences
    }

    pub fn any_beyond_tolerance(&self) -> bool {
        self.first.is_some_and(|first| !first.allowed)
    }

    pub fn has_finding(&self, kind: FindingKind) -> bool {
        self.findings.iter().any(|finding| finding.kind == kind)
    }

    /// Compares each quantity of two stations once, in the order in which A prints them.
    fn compare_stations(&mut self, [a, b]: [PrintedStation; 2]) {
        let x = a.x_for_messages();
        for (index, number) in a.numbers.iter().enumerate() {
            let name = number.name();
            let is_repeat = a.numbers[..index]
                .iter()
                .any(|earlier| earlier.is_same_quantity(*number));
            // `compare_transitions` deals with the position of transition.
            if name != TRANSITION
                && !is_repeat
                && let Some(pair) = self.worst_pair(name, [a, b])
            {
                self.compare_numbers(name, x, pair);
            }
        }
        self.check_unpaired_fields([a, b]);
    }

    /// Checks the fields of two stations that form no pair of numbers. Only the first bad field of
    /// the whole comparison is reported.
    fn check_unpaired_fields(&mut self, stations: [PrintedStation; 2]) {
        for (output, other) in [(0, 1), (1, 0)] {
            if let Some(bad) = first_bad_field(stations[output], stations[other], self.tolerances)
                && !self.has_finding(FindingKind::BadField)
            {
                self.add_bad_field(output, bad.line, &bad.reason);
            }
        }
    }

    /// Reports the first unreadable line of each output whose index `is_chosen` accepts.
    fn add_unreadable_lines(&mut self, listings: [&Listing; 2], is_chosen: impl Fn(usize) -> bool) {
        for (output, listing) in listings.into_iter().enumerate() {
            if let Some(line) = listing.unreadable_line()
                && is_chosen(output)
            {
                let reason = "one of the program's labels has no number that can be compared";
                self.add_bad_field(output, line, reason);
            }
        }
    }

    fn add_bad_field(&mut self, output: usize, line: usize, reason: &str) {
        self.add_failure(
            FindingKind::BadField,
            format!("on line {line} of {}, {reason}", OUTPUT_NAMES[output]),
            line_in_one_output(output, Some(line)),
        );
    }

    /// The pair of a quantity's numbers that agrees worst. Taking that one keeps a correct
    /// occurrence from hiding a wrong one.
    fn worst_pair(&self, name: &str, stations: [PrintedStation; 2]) -> Option<[PrintedNumber; 2]> {
        // `false` sorts first, so the minimum is a pair beyond tolerance if there is one, and
        // otherwise a pair that differs.
        all_pairs(name, stations)
            .min_by_key(|&pair| (self.allows(name, pair), pair[0].agrees_with(pair[1])))
    }

    fn allows(&self, name: &str, [a, b]: [PrintedNumber; 2]) -> bool {
        a.agrees_with(b) || self.tolerances.allow(name, a.value, b.value)
    }

    /// Adds one pair of numbers, from the station at `x`, to the totals of its quantity.
    fn compare_numbers(&mut self, name: &'static str, x: f64, pair: [PrintedNumber; 2]) {
        let gap = Gap::between(x, pair);
        let allowed = self.allows(name, pair);

        match self
            .quantities
            .iter_mut()
            .find(|quantity| quantity.name == name)
        {
            Some(quantity) => quantity.add(gap, allowed),
            None => self.quantities.push(QuantityGap::new(name, gap, allowed)),
        }
        if gap.absolute > 0.0 {
            self.update_first(Location {
                allowed,
                quantity: Some(name),
                lines: pair.map(|number| Some(number.line())),
            });
        }
    }

    /// Compares the positions of transition, and the two stations there.
    fn compare_transitions(&mut self, alignment: &Alignment) {
        let Some([a, b]) = alignment.transitions else {
            return;
        };
        let [Some(x_a), Some(x_b)] =
            [a, b].map(|station| station.get(TRANSITION).or(station.position()))
        else {
            return;
        };
        self.compare_numbers(TRANSITION, a.x_for_messages(), [x_a, x_b]);
        // A heading that is printed twice must be right both times.
        let headings = [a, b].map(|station| station.occurrences(TRANSITION).count());
        if headings[0].max(headings[1]) > 1 {
            let from_a = a.occurrences(TRANSITION).map(|in_a| [in_a, x_b]);
            let from_b = b.occurrences(TRANSITION).map(|in_b| [x_a, in_b]);
            for pair in from_a.chain(from_b) {
                self.compare_numbers(TRANSITION, a.x_for_messages(), pair);
            }
        }
        if a.is_at_same_position(b) {
            self.compare_stations([a, b]);
            return;
        }

        let mut message = format!(
            "transition moved from x = {} in A to x = {} in B",
            a.x_for_messages(),
            b.x_for_messages()
        );
        match alignment.between_transitions {
            0 => {}
            1 => message += "; the station between them is not compared",
            count => message += &format!("; the {count} stations between them are not compared"),
        }
        let allowed =
            self.allows(TRANSITION, [x_a, x_b]) && self.tolerances.allow(TRANSITION, a.x(), b.x());
        if allowed {
            let names = NOISY_QUANTITIES.join(", ");
            message += &format!("; not compared at transition: {names}");
        }
        self.findings.push(Finding {
            kind: FindingKind::TransitionMoved,
            message,
            allowed,
        });
        self.update_first(Location {
            allowed,
            quantity: Some(TRANSITION),
            lines: [a.first_line(), b.first_line()],
        });
        if allowed {
            self.compare_moved_stations([a, b]);
        }
    }

    /// Compares two transition stations at different distances. A difference counts only if it is
    /// beyond its tolerance, and too large for the move to explain.
    fn compare_moved_stations(&mut self, [a, b]: [PrintedStation; 2]) {
        let moved_fraction = (a.x() - b.x()).abs() / a.x().min(b.x());
        for name in QUANTITIES {
            if name == TRANSITION || NOISY_QUANTITIES.contains(&name) {
                continue;
            }
            let is_unexplained = |pair: &[PrintedNumber; 2]| {
                Gap::between(a.x(), *pair).relative > MAX_GAIN_OF_MOVE * moved_fraction
                    && !self.allows(name, *pair)
            };
            let unexplained = all_pairs(name, [a, b]).find(is_unexplained);
            if let Some(pair) = unexplained {
                self.compare_numbers(name, a.x_for_messages(), pair);
            }
        }
        self.check_unpaired_fields([a, b]);
    }

    /// Compares the `ERROR IN DELTA` lines, which the old program prints when its solver for the
    /// thermal layer's thickness fails. Each station must have as many before it in A as in B.
    fn compare_error_lines(&mut self, listings: [&Listing; 2], alignment: &Alignment) {
        let errors = listings.map(Listing::error_lines);
        let [errors_a, errors_b] = errors;
        // If A has none, its owner may have dropped that WRITE. `omissions` reports that.
        if errors_a.is_empty() {
            return;
        }

        let counts_before =
            |[a, b]: [PrintedStation; 2]| (count_before(errors_a, a), count_before(errors_b, b));
        let first_mismatch = alignment.pairs.iter().copied().find(|&pair| {
            let (in_a, in_b) = counts_before(pair);
            in_a != in_b
        });

        // Unequal totals are to be expected if one output lacks stations.
        let totals_are_consistent = errors_a.len() == errors_b.len() || alignment.has_unmatched();
        if first_mismatch.is_none() && totals_are_consistent {
            for (&in_a, &in_b) in errors_a.iter().zip(errors_b) {
                // An error line has no distance, so its x is NaN.
                self.compare_numbers(in_a.name(), f64::NAN, [in_a, in_b]);
            }
            return;
        }

        let mut message = String::from("the ERROR IN DELTA lines differ");
        if let Some([station, _]) = first_mismatch {
            message += &format!(", first ahead of x = {}", station.x_for_messages());
        }
        message += &format!(": A has {}, and B has {}", errors_a.len(), errors_b.len());

        // In each output, point at what follows the error lines that both have: either a further
        // error line or the station.
        let (count_a, count_b) = match first_mismatch {
            Some(pair) => counts_before(pair),
            None => (errors_a.len(), errors_b.len()),
        };
        let shared_count = count_a.min(count_b);
        let lines = [0, 1].map(|output| {
            let error_line = errors[output].get(shared_count).map(|error| error.line());
            let station_line = first_mismatch.and_then(|pair| pair[output].first_line());
            [error_line, station_line].into_iter().flatten().min()
        });
        self.add_failure(FindingKind::ErrorLines, message, lines);
    }

    /// Reports the first station that is laminar in one output and turbulent in the other, where no
    /// moved transition explains that.
    fn compare_regimes(&mut self, alignment: &Alignment) {
        let mut pairs = alignment.pairs.iter();
        if let Some([a, b]) = pairs.find(|[a, b]| a.is_turbulent() != b.is_turbulent()) {
            let x = a.x_for_messages();
            self.add_failure(
                FindingKind::MissingStations,
                format!("the station at x = {x} is laminar in only one output"),
                [a.first_line(), b.first_line()],
            );
        }
    }

    /// Reports a file that holds more outputs than the other.
    fn compare_output_counts(&mut self, listings: [&Listing; 2]) {
        let boundaries: [Vec<usize>; 2] =
            listings.map(|listing| listing.output_boundaries().collect());
        for (output, other) in [(0, 1), (1, 0)] {
            if boundaries[output].len() > boundaries[other].len() {
                let name = OUTPUT_NAMES[output];
                // A boundary is the last line of an output that another follows.
                let count = boundaries[output].len() + 1;
                let line = boundaries[output][0] + 1;
                self.add_failure(
                    FindingKind::MissingStations,
                    format!("{name} holds {count} outputs, the second from line {line}"),
                    line_in_one_output(output, Some(line)),
                );
            }
        }
    }

    fn add_missing_stations(&mut self, alignment: &Alignment) {
        for (output, other) in [(0, 1), (1, 0)] {
            let stations = &alignment.unmatched[output];
            let (Some(first), Some(last)) = (stations.first(), stations.last()) else {
                continue;
            };
            let message = format!(
                "{} lacks {}, from x = {} to {}",
                OUTPUT_NAMES[other],
                count_of(stations.len(), "station"),
                first.x_for_messages(),
                last.x_for_messages()
            );
            let lines = line_in_one_output(output, first.first_line());
            self.add_failure(FindingKind::MissingStations, message, lines);
        }
    }

    /// Adds a finding that no tolerance allows.
    fn add_failure(&mut self, kind: FindingKind, message: String, lines: [Option<usize>; 2]) {
        self.findings.push(Finding {
            kind,
            message,
            allowed: false,
        });
        self.update_first(Location {
            allowed: false,
            quantity: None,
            lines,
        });
    }

    fn update_first(&mut self, location: Location) {
        if self
            .first
            .is_none_or(|first| location.sort_key() < first.sort_key())
        {
            self.first = Some(location);
        }
    }
}

/// Pairs every occurrence of a quantity in either station with its counterpart in the other.
fn all_pairs(name: &str, [a, b]: [PrintedStation; 2]) -> impl Iterator<Item = [PrintedNumber; 2]> {
    let from_a = a
        .occurrences(name)
        .filter_map(move |in_a| Some([in_a, counterpart(in_a, b)?]));
    let from_b = b
        .occurrences(name)
        .filter_map(move |in_b| Some([counterpart(in_b, a)?, in_b]));
    from_a.chain(from_b)
}

/// The number in another station that `number` is compared with: one that is printed in the same
/// way (labelled or on the `PRINT*` line) if there is one, and otherwise the most precise.
fn counterpart(number: PrintedNumber, other: PrintedStation) -> Option<PrintedNumber> {
    other
        .occurrences(number.name())
        .find(|candidate| candidate.is_listed == number.is_listed)
        .or_else(|| other.get(number.name()))
}

/// The number of `ERROR IN DELTA` lines that come before a station.
fn count_before(error_lines: &[PrintedNumber], station: PrintedStation) -> usize {
    error_lines.partition_point(|error| Some(error.line()) < station.first_line())
}

/// Whether all of `stations` are further along than the last station of `listing`.
fn are_past_end_of(listing: &Listing, stations: &[PrintedStation]) -> bool {
    let Some(last) = listing.last_station() else {
        return true;
    };
    stations
        .iter()
        .all(|station| station.x() > last.x() && !station.is_at_same_position(last))
}

/// The line numbers of a difference that shows in only one output: 0 for A, or 1 for B.
fn line_in_one_output(output: usize, line: Option<usize>) -> [Option<usize>; 2] {
    let mut lines = [None; 2];
    lines[output] = line;
    lines
}
