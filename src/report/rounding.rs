//! Puts into words whether rounding explains an output.
//!
//! The *rounding noise* of a number is how much rounding alone moves it.

use crate::fidelity::{Excess, Mismatch, ROUNDING_LIMIT, Rounding};

/// Gives the verdict and its reason on one line, with no final full stop.
pub(super) fn rounding_summary(rounding: &Rounding) -> String {
    match *rounding {
        Rounding::Within(excess) => describe_within(excess),
        Rounding::Beyond(excess) => describe_beyond(excess),
        Rounding::OtherContents { x, what } => {
            format!(
                "this is not rounding, because {} at x = {x:.5} ft",
                describe_mismatch(what)
            )
        }
        Rounding::OnTheVerge { earliest, latest } => {
            let other_extreme = if latest.is_finite() {
                format!("as late as {latest:.5} ft")
            } else {
                "prevent it altogether".into()
            };
            format!(
                "transition is too sensitive on this deck: rounding alone can put it as early as \
                 {earliest:.5} ft, or {other_extreme}"
            )
        }
        Rounding::Unstable { x } => format!(
            "at x = {x:.5} ft the old program gives NaN or Infinity, and what follows depends on \
             the compiler"
        ),
    }
}

fn describe_within(excess: Excess) -> String {
    format!(
        "the worst number, {} at x = {:.5} ft, is off by {:.1} times the rounding noise (the limit \
         is {ROUNDING_LIMIT})",
        excess.quantity, excess.x, excess.times_noise
    )
}

fn describe_beyond(excess: Excess) -> String {
    let size = if excess.times_noise.is_finite() {
        format!(
            "an error of {:.0} times the rounding noise",
            excess.times_noise
        )
    } else {
        "although rounding has no effect there".into()
    };
    format!(
        "this is not rounding, because {} at x = {:.5} ft is {} instead of {}, {size}",
        excess.quantity,
        excess.x,
        to_eight_digits(excess.printed),
        to_eight_digits(excess.expected)
    )
}

fn describe_mismatch(mismatch: Mismatch) -> &'static str {
    match mismatch {
        Mismatch::MissingStation => "a station is missing",
        Mismatch::ExtraStation => "there is a station that these constants do not give",
        Mismatch::Damage => "the output is damaged",
        Mismatch::ErrorLines => "the number of ERROR IN DELTA lines is far off",
        Mismatch::OutOfOrder => "the stations are out of order",
        Mismatch::TwinsDisagree => "a quantity is printed with two different values",
        Mismatch::BadField => "a label is not followed by a value of its station",
        Mismatch::NoRun => "the port cannot finish a run with a transition",
    }
}

/// Writes a value with up to eight significant digits, which is one more than an output prints.
fn to_eight_digits(value: f64) -> String {
    let rounded: f64 = format!("{value:.7e}").parse().unwrap_or(value);
    format!("{rounded:?}")
}
