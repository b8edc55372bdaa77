//! Ways of making a labelled number of an output wrong.
//!
//! A number counts as wrong only if no build of the true program could have printed it. So each
//! change is larger than the rounding noise of its quantity, and than a fourth printed digit.

use crate::output::{Field, Line, Output, Position};
use crate::random::Random;

/// Makes an output wrong. It returns `None` if it does not apply to the number that it drew.
type Corruption = fn(&mut Output, &mut Random) -> Option<()>;

/// Every corruption, with the name that it gives to its runs.
pub const CORRUPTIONS: &[(&str, Corruption)] = &[
    ("one-number", change_one_number),
    ("one-quantity", scale_one_quantity),
    ("every-h", scale_h),
    ("not-a-number", replace_by_text),
    ("one-digit", replace_by_one_digit),
    ("swapped", swap_neighbours),
    ("stale", repeat_previous_value),
    ("after-words", change_number_after_words),
    ("added-line", add_wrong_line),
    ("other-h-label", put_wrong_h_under_other_label),
    ("title", add_wrong_title),
];

/// What runtimes print for a value that is not finite, or that does not fit its field.
const NOT_NUMBERS: &[&str] = &[
    "***************",
    "NaN",
    "NaNQ",
    "-NAN.",
    "1.#QNAN",
    "-1.#IND",
    "1.#INF",
    "Infinity",
];

/// The smallest relative change that rounding cannot cause in a quantity.
fn least_error(label: &str) -> f64 {
    match label {
        // Λ holds the difference of two close velocities, and the critical Reynolds number is
        // steep in Λ.
        "ALAM" | "TRMCRT" => 0.5,
        // These two inherit a part of the noise in Λ.
        "DELSTR" | "UDQVIS" => 0.05,
        _ => 0.005,
    }
}

/// Whether `value` is certainly wrong in place of the field's.
fn is_wrong(field: &Field, value: f64) -> bool {
    // Λ passes through zero, where its noise stays of the order of one.
    let scale = if field.label == "ALAM" {
        field.value.abs().max(4.0)
    } else {
        field.value.abs()
    };
    (value - field.value).abs() > 0.999 * least_error(&field.label) * scale
}

/// Draws a factor that makes a quantity wrong. Most are as near to 1 as they can be.
fn wrong_factor(label: &str, random: &mut Random) -> f64 {
    let error = least_error(label);
    random.pick(&[
        1.0 + error,
        1.0 - error,
        1.0 + 2.0 * error,
        1.0 + 10.0 * error,
        5.678,
        -1.0,
    ])
}

/// Draws a wrong value for a field.
fn wrong_value(field: &Field, random: &mut Random) -> Option<f64> {
    let factor = wrong_factor(&field.label, random);
    // No factor changes a zero, so the factor itself takes its place.
    let value = if field.value == 0.0 {
        factor
    } else {
        field.value * factor
    };
    is_wrong(field, value).then_some(value)
}

fn any_position(output: &Output, random: &mut Random) -> Position {
    random.pick(&output.positions())
}

fn change_one_number(output: &mut Output, random: &mut Random) -> Option<()> {
    let field = output.field(any_position(output, random));
    field.value = wrong_value(field, random)?;
    Some(())
}

/// Scales one quantity at every station, also on the `PRINT*` lines, as an edited formula would.
fn scale_one_quantity(output: &mut Output, random: &mut Random) -> Option<()> {
    let label = output.field(any_position(output, random)).label.clone();
    let factor = wrong_factor(&label, random);
    scale_everywhere(output, factor, |field| field.label == label)
}

/// Scales the laminar and the turbulent h alike, which other gas constants could imitate.
fn scale_h(output: &mut Output, random: &mut Random) -> Option<()> {
    scale_everywhere(output, wrong_factor("HL", random), Field::is_h)
}

fn scale_everywhere(
    output: &mut Output,
    factor: f64,
    is_chosen: impl Fn(&Field) -> bool,
) -> Option<()> {
    let mut is_any_wrong = false;
    for line in 0..output.lines.len() {
        for field in output.fields_of(line) {
            if is_chosen(field) {
                is_any_wrong |= is_wrong(field, factor * field.value);
                field.value *= factor;
            }
        }
    }
    is_any_wrong.then_some(())
}

fn replace_by_text(output: &mut Output, random: &mut Random) -> Option<()> {
    let field = output.field(any_position(output, random));
    field.replacement = Some(random.pick(NOT_NUMBERS).into());
    Some(())
}

/// Prints a number with one digit, which is not the digit that its value rounds to.
fn replace_by_one_digit(output: &mut Output, random: &mut Random) -> Option<()> {
    /// Half a unit is the rounding of the digit itself. The rest is a margin for the noise.
    const LEAST_DISTANCE: f64 = 0.7;

    let field = output.field(any_position(output, random));
    let digit = random.pick(&[0.0, 1.0, 1.0, 2.0, 3.0]);
    let noise = least_error(&field.label) * field.value.abs();
    if (digit - field.value).abs() < LEAST_DISTANCE + noise || !is_wrong(field, digit) {
        return None;
    }
    field.replacement = Some(format!("{digit}."));
    Some(())
}

/// Swaps two items of a WRITE statement.
fn swap_neighbours(output: &mut Output, random: &mut Random) -> Option<()> {
    let position = any_position(output, random);
    let [first, second, ..] = &mut output.fields_of(position.line)[position.field..] else {
        return None;
    };
    if !is_wrong(first, second.value) {
        return None;
    }
    std::mem::swap(&mut first.value, &mut second.value);
    Some(())
}

/// Gives a number the value that it had at the station before.
fn repeat_previous_value(output: &mut Output, random: &mut Random) -> Option<()> {
    let mut earlier = output.positions();
    earlier.truncate(1 + random.below(earlier.len()));
    let position = earlier.pop()?;

    let label = output.field(position).label.clone();
    let previous = earlier
        .into_iter()
        .rfind(|&earlier| output.field(earlier).label == label)?;
    let value = output.field(previous).value;

    let field = output.field(position);
    if !is_wrong(field, value) {
        return None;
    }
    field.value = value;
    Some(())
}

fn change_number_after_words(output: &mut Output, random: &mut Random) -> Option<()> {
    let position = any_position(output, random);
    let field = output.field(position);
    field.value = wrong_value(field, random)?;
    if let Line::Labelled { words, .. } = &mut output.lines[position.line] {
        *words = random
            .pick(&["RESULT ", "AT THIS STATION: ", "STEP 12, "])
            .into();
    }
    Some(())
}

/// Prints a quantity again after its true value, as an added WRITE would, but wrongly.
fn add_wrong_line(output: &mut Output, random: &mut Random) -> Option<()> {
    let position = any_position(output, random);
    let field = output.field(position);
    let wrong_field = Field::new(&field.label, wrong_value(field, random)?);
    let line = Line::Labelled {
        words: random.pick(&["", "CHECK ", "NOTE: "]).into(),
        fields: vec![wrong_field],
    };
    output.lines.insert(position.line + 1, line);
    Some(())
}

/// Prints a wrong h under `HL` at a turbulent station, or under `HX` at a laminar one.
fn put_wrong_h_under_other_label(output: &mut Output, random: &mut Random) -> Option<()> {
    let mut positions = output.positions();
    positions.retain(|&position| output.field(position).is_h());

    let field = output.field(random.pick(&positions));
    field.value = wrong_value(field, random)?;
    field.label = if field.label == "HL" { "HX" } else { "HL" }.into();
    Some(())
}

/// Puts a wrong value of one of the first station's quantities into a title.
fn add_wrong_title(output: &mut Output, random: &mut Random) -> Option<()> {
    let positions = output.positions();
    let first_h = positions
        .iter()
        .position(|&position| output.field(position).is_h())?;

    let field = output.field(random.pick(&positions[..=first_h]));
    let wrong_field = Field::new(&field.label, wrong_value(field, random)?);
    let title = Line::Labelled {
        words: "VANE TEST WITH ".into(),
        fields: vec![wrong_field],
    };
    output.lines.insert(0, title);
    Some(())
}
