//! The verdict on whether an output is within rounding, in words.

use crate::fidelity::{Excess, Mismatch, ROUNDING_LIMIT, Rounding};

/// The verdict and its reason, on one line.
pub(super) fn rounding_summary(rounding: &Rounding) -> String {
    match *rounding {
        Rounding::Within(Excess {
            quantity,
            x,
            times_noise,
            ..
        }) => format!(
            "the furthest number, {quantity} at x = {x:.5} ft, is off by {times_noise:.1} times the rounding noise (the limit is {ROUNDING_LIMIT})"
        ),
        Rounding::Beyond(Excess {
            quantity,
            x,
            printed,
            expected,
            times_noise,
        }) => {
            let size = if times_noise.is_finite() {
                format!("by {times_noise:.0} times the rounding noise")
            } else {
                "where rounding has no effect".into()
            };
            format!(
                "not rounding: {quantity} at x = {x:.5} ft is {} and not {}, which is off {size}",
                short(printed),
                short(expected)
            )
        }
        Rounding::OtherContents { x, what } => {
            let what = match what {
                Mismatch::MissingStation => "a station is missing",
                Mismatch::ExtraStation => "there is a station that these constants do not give",
                Mismatch::Damage => "the output is damaged",
                Mismatch::ErrorLines => "the number of ERROR IN DELTA lines is far off",
                Mismatch::OutOfOrder => "the stations are out of order",
                Mismatch::TwinsDisagree => "a quantity is printed twice, with two values",
                Mismatch::NoRun => "the port cannot finish a run with a transition",
            };
            format!("not rounding: {what} at x = {x:.5} ft")
        }
        Rounding::OnTheVerge { earliest, latest } => {
            let latest = if latest.is_finite() {
                format!("as late as {latest:.5} ft")
            } else {
                "never".into()
            };
            format!(
                "the deck is on the verge of transition: by rounding alone it comes as early as {earliest:.5} ft, or {latest}"
            )
        }
        Rounding::Unstable { x } => {
            format!(
                "at x = {x:.5} ft the old program gives NaN or Infinity, and what follows depends on the compiler"
            )
        }
    }
}

/// Eight digits, which is one more than the output shows.
fn short(value: f64) -> String {
    format!("{:?}", format!("{value:.7e}").parse().unwrap_or(value))
}
