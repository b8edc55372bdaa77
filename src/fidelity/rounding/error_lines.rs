//! Checks an output's `ERROR IN DELTA` lines against those of the differently rounded runs.
//!
//! Such a line says that the solver for the thermal layer's thickness has failed, and gives the
//! target `ANS` that it was solving for. A failure can depend on the last bit, so a correct build
//! may have more or fewer of these lines than the port. They then cannot be paired, and the
//! comparison lists them. If there are equally many, their numbers are checked.

use super::band::Scatter;
use super::ensemble::Member;
use super::verdict::{Excess, Mismatch, ROUNDING_LIMIT, Rounding};
use crate::fidelity::compare::{Listing, PrintedNumber, PrintedStation};
use crate::legacy::Settings;

/// A correct build may print this many `ERROR IN DELTA` lines even where no run prints any.
const SPURIOUS_ERROR_LINES: usize = 3;

/// The least relative noise of a target. Few runs may have as many lines as the output, and their
/// scatter then says little. A target comes from an earlier solve, whose tolerance is 10⁻⁴, and
/// this noise puts the limit there.
const MIN_TARGET_NOISE: f64 = 1e-4 / ROUNDING_LIMIT;

/// With constants that were estimated from shortened numbers, a target may be off by this further
/// fraction. It is Δ²·H(Δ), and Δ is then known only to its fourth digit.
const TARGET_ESTIMATE_ERROR: f64 = 2e-3;

/// What the runs so far give for the `ERROR IN DELTA` lines of one output.
pub(super) struct ErrorLines {
    /// The number of lines in each run. The first run is the unperturbed one.
    counts: Vec<usize>,
    /// For each of the output's lines, its target in the runs that have equally many lines.
    targets: Vec<Scatter>,
}

impl ErrorLines {
    pub fn for_output(output: &Listing) -> Self {
        Self {
            counts: Vec::new(),
            targets: vec![Scatter::default(); output.error_lines().len()],
        }
    }

    pub fn add(&mut self, member: &Member) {
        self.counts.push(member.error_targets.len());
        if member.error_targets.len() != self.targets.len() {
            return;
        }
        for (scatter, &target) in self.targets.iter_mut().zip(&member.error_targets) {
            if member.is_double_run {
                scatter.set_double_value(target);
            } else {
                scatter.add(target);
            }
        }
    }

    /// Returns a verdict if rounding does not explain the output's lines. An output with no such
    /// line passes, since its program may lack that WRITE.
    pub fn find_mismatch(&self, output: &Listing, settings: &Settings) -> Option<Rounding> {
        let lines = output.error_lines();
        let first_line = *lines.first()?;

        // The counts need only agree within a factor of two.
        let fewest = (self.counts.iter().min()? / 2).saturating_sub(SPURIOUS_ERROR_LINES);
        let most = 2 * self.counts.iter().max()? + SPURIOUS_ERROR_LINES;
        if !(fewest..=most).contains(&lines.len()) {
            return Some(Rounding::OtherContents {
                x: x_after(first_line, output),
                what: Mismatch::ErrorLines,
            });
        }
        if self.counts[0] != lines.len() {
            return None;
        }

        for (&printed, scatter) in lines.iter().zip(&self.targets) {
            let Some(band) = scatter.band() else {
                // Some run gives NaN or Infinity here.
                if printed.value.is_finite() {
                    let x = x_after(printed, output);
                    return Some(Rounding::Unstable { x });
                }
                continue;
            };
            let mut band = band
                .with_noise(MIN_TARGET_NOISE * band.high)
                .with_printing_error(printed);
            if settings.has_estimated_constants && printed.is_shortened() {
                band = band.widened(TARGET_ESTIMATE_ERROR * printed.value.abs());
            }
            let times_noise = band.times_noise(printed.value);
            if times_noise > ROUNDING_LIMIT {
                return Some(Rounding::Beyond(Excess {
                    quantity: printed.name(),
                    x: x_after(printed, output),
                    printed: printed.value,
                    expected: band.nearest(printed.value),
                    times_noise,
                }));
            }
        }
        None
    }
}

/// The distance of the station that follows an `ERROR IN DELTA` line.
fn x_after(target: PrintedNumber, output: &Listing) -> f64 {
    let mut stations = output.printed_stations();
    let next = stations.find(|station| station.first_line() > Some(target.line()));
    next.map_or(0.0, PrintedStation::x)
}
