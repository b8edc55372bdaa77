//! Shows the constants that `recover` found on a terminal.
//!
//! The full report has the outcome, a table of the constants, and remarks on how far they can be
//! trusted. The summary puts the outcome and the values on one line.
//!
//! The constants named here are UIN (inlet velocity), ALENTH (chord), DIA (leading-edge diameter)
//! and ARC, which the old program never uses.

use super::constants::{assignments, missing_constants_clause};
use super::rounding::rounding_summary;
use super::runs::{has_few_digits, implausible_constant_clause, long_values_remark, run_summary};
use super::table::{TextTable, wrapped};
use crate::fidelity::{Certainty, CheckedRun, Comparison, Recovery, Rounding, Standing};
use crate::fortran::Precision;
use crate::legacy::Constant;
use crate::name::on_one_line;
use crate::numeric::percent;

/// The quantities whose largest differences are quoted if the output is not reproduced: the laminar
/// h, the turbulent h, the momentum thickness and the transition point.
const QUOTED_QUANTITIES: [&str; 4] = ["HL", "HX", "THETA", "XT"];

/// The number of significant digits that the old program prints.
const PRINTED_DIGITS: f64 = 7.0;

/// Writes the full report of one run: the outcome, each constant, and what the output says about
/// it.
pub fn recovery_text(run: &CheckedRun) -> String {
    let Some(recovery) = &run.recovery else {
        return run_summary(run) + "\n";
    };
    let mut text = format!("{}: {}\n\n", on_one_line(&run.name()), outcome(recovery));
    text += &constants_table(recovery);
    for remark in remarks(recovery) {
        text += "\n";
        text += &wrapped(&remark);
    }
    text
}

/// Writes the outcome of one run and its constants on one line.
pub fn recovery_summary(run: &CheckedRun) -> String {
    let Some(recovery) = &run.recovery else {
        return run_summary(run);
    };

    let mut constants = Vec::new();
    let mut undetermined = Vec::new();
    for found in &recovery.constants {
        // `ARC` affects no result.
        if found.constant.name == Constant::Arc.name() {
            continue;
        }
        constants.push(&found.constant);
        if matches!(
            found.certainty,
            Some(Certainty::TiedToUin | Certainty::Unseen)
        ) {
            undetermined.push(found.constant.name);
        }
    }

    let mut line = format!(
        "{}: {}: {}",
        on_one_line(&run.name()),
        outcome(recovery),
        assignments(&constants)
    );
    if recovery.precision == Precision::Double {
        line += " PRECISION=f64";
    }
    if let Some(clause) = missing_constants_clause(recovery) {
        line += &format!("; {clause}");
    } else if !undetermined.is_empty() {
        line += &format!(
            " (other values of {} may do as well)",
            undetermined.join(", ")
        );
    }
    if let Some(remark) = long_values_remark(recovery) {
        line += &format!("; {remark}");
    }
    line
}

/// Says in a few words how well the constants reproduce the output.
fn outcome(recovery: &Recovery) -> &'static str {
    match recovery.standing {
        Standing::Identical => return "reproduced byte for byte",
        Standing::LineEndsOnly => return "reproduced, apart from line ends",
        Standing::OtherPrinting => return "every number that it prints is reproduced",
        _ if recovery.reproduced => return "every number is reproduced, in another layout",
        Standing::WithinRounding => return "not byte for byte, but within rounding",
        _ => {}
    }

    // The run does not pass, so the outcome says why.
    let has_implausible_constant = recovery.absurd.is_some();
    if has_implausible_constant || !recovery.missing.is_empty() {
        return "undecided";
    }
    match recovery.standing_with_rounding() {
        Standing::Undecided => "not reproduced, and whether rounding explains that is undecided",
        Standing::CutOff => "the output is cut off; what is left of it is reproduced",
        Standing::TooLittlePrinted => "the output prints too little to confirm any constants",
        Standing::WithinRounding if has_few_digits(recovery) => {
            "the output has too few digits to determine the constants, so --within rounding is \
             needed"
        }
        Standing::WithinRounding => {
            "not reproduced, but the closest constants differ by no more than rounding"
        }
        _ => {
            "not reproduced by any constants that were tried; even the closest differ by more than \
             rounding"
        }
    }
}

fn constants_table(recovery: &Recovery) -> String {
    let mut certainties = recovery.constants.iter().map(|found| found.certainty);
    let certainty_heading = if certainties.any(|certainty| certainty.is_some()) {
        "what the output says"
    } else {
        ""
    };
    let mut table = TextTable::new().left(["constant", "value", certainty_heading]);
    for found in &recovery.constants {
        table.row([
            found.constant.name.into(),
            found.constant.spelled(),
            found.certainty.map(describe_certainty).unwrap_or_default(),
        ]);
    }
    if recovery.precision == Precision::Double {
        table.row([
            "PRECISION",
            "f64",
            "the program was built in double precision",
        ]);
    }
    table.render()
}

fn describe_certainty(certainty: Certainty) -> String {
    match certainty {
        Certainty::Fixed { low, high } => {
            let relative_half_width = ((high - low) / (high + low)).abs();
            // A relative half-width of 10⁻ⁿ determines n digits.
            let digits = (-relative_half_width.log10())
                .round()
                .clamp(0.0, PRINTED_DIGITS);
            let noun = if digits == 1.0 { "digit" } else { "digits" };
            format!("determined to {digits} {noun}")
        }
        Certainty::AnyWithin { low, high } => format!(
            "any value from {} to {} gives the same stations",
            to_six_digits(low),
            to_six_digits(high)
        ),
        Certainty::FixedByRounding => "determined by the rounding of the turbulent stations".into(),
        Certainty::TiedToNoseFormula => {
            "determined only if the leading-edge formula is the thesis's, since scaling that \
             formula gives the same output"
                .into()
        }
        Certainty::Fitted => "fitted to the numbers that are printed".into(),
        Certainty::TiedToUin => "not determined by itself".into(),
        Certainty::Unseen => "nothing: this is the value in use".into(),
    }
}

fn to_six_digits(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

/// The paragraphs that follow the table of constants.
fn remarks(recovery: &Recovery) -> Vec<String> {
    let reason =
        missing_constants_clause(recovery).or_else(|| implausible_constant_clause(recovery));
    if let Some(reason) = reason {
        return vec![format!("The output is undecided: {reason}.")];
    }

    let mut remarks = Vec::new();
    if let Some(comparison) = &recovery.comparison {
        for omission in comparison.omissions() {
            remarks.push(format!("Printing: {}.", omission.message));
        }
        // Rounding is tested only if the constants do not reproduce the output.
        if let Some(rounding) = &comparison.rounding {
            remarks.push(describe_differences(comparison));
            remarks.push(format!(
                "Rounding test: {}. {}",
                rounding_summary(rounding),
                advice(rounding)
            ));
            return remarks;
        }
    }

    let mut certainties = recovery.constants.iter().map(|found| found.certainty);
    if certainties.any(|certainty| certainty == Some(Certainty::TiedToUin)) {
        remarks.push(
            "The output determines only DIA/UIN, and UIN·ALENTH if it has turbulent stations. \
             These are the shortest values that reproduce it. If you know UIN, give it with --set. \
             An edited formula can also look like a changed constant: scaling the leading-edge \
             formula gives the same output as changing DIA."
                .into(),
        );
    }
    if let Some(remark) = long_values_remark(recovery) {
        remarks.push(format!("{remark}."));
    }
    remarks
}

/// Says how many numbers the closest constants get wrong, and by how much.
fn describe_differences(comparison: &Comparison) -> String {
    let quantities = &comparison.quantities;
    let differing: usize = quantities.iter().map(|quantity| quantity.differing).sum();
    let compared: usize = quantities.iter().map(|quantity| quantity.compared).sum();

    let mut largest = Vec::new();
    for name in QUOTED_QUANTITIES {
        if let Some(quantity) = quantities.iter().find(|quantity| quantity.name == name) {
            largest.push(format!(
                "{name} {}",
                percent(quantity.worst_relative.relative)
            ));
        }
    }
    format!(
        "With these values, the outputs differ in {differing} of {compared} numbers. The largest \
         relative differences are {} (XT is the transition point).",
        largest.join(", ")
    )
}

/// Says what the result of the test for rounding means for the constants.
fn advice(rounding: &Rounding) -> &'static str {
    match rounding {
        Rounding::Within(_) => {
            "Differences like these come from another compiler, other flags, another C library or \
             fewer digits, and --within rounding accepts them. The values are only estimates. The \
             output determines only UIN·ALENTH and DIA/UIN, so if you know one of those three \
             constants, give it with --set."
        }
        Rounding::Beyond(_) => {
            "No constant explains that, so a formula of the program, or the deck, was probably \
             changed. The values above make up for the change as best they can, and need not be \
             the ones that were compiled in."
        }
        _ => "The values are only estimates.",
    }
}
