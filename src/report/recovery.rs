//! What `recover` found, for a terminal.

use super::constants::assignments;
use super::rounding::rounding_summary;
use super::runs::{absurd_value, has_few_digits, long_values, run_summary};
use super::table::{TextTable, wrapped};
use crate::fidelity::{
    Certainty, CheckedRun, Comparison, RecoveredConstant, Recovery, Rounding, Standing,
};
use crate::fortran::Precision;
use crate::name::on_one_line;
use crate::numeric::percent;

/// One run in full: the verdict, each constant, and what the output says of it.
pub fn recovery_text(run: &CheckedRun) -> String {
    let Some(recovery) = &run.recovery else {
        return run_summary(run) + "\n";
    };
    let mut table = TextTable::new().left([
        "constant",
        "value",
        if recovery.reproduced {
            "what the output says"
        } else {
            ""
        },
    ]);
    for found in &recovery.constants {
        table.row([
            found.constant.name.into(),
            found.constant.spelled(),
            found.certainty.map(certainty).unwrap_or_default(),
        ]);
    }
    if recovery.precision == Precision::Double {
        table.row([
            "PRECISION",
            "f64",
            "the program was built in double precision",
        ]);
    }
    let remarks: String = remarks(recovery)
        .iter()
        .map(|remark| format!("\n{}", wrapped(remark)))
        .collect();
    format!(
        "{}: {}\n\n{}{remarks}",
        on_one_line(&run.name()),
        outcome(recovery),
        table.render()
    )
}

/// One run on one line.
pub fn recovery_summary(run: &CheckedRun) -> String {
    let Some(recovery) = &run.recovery else {
        return run_summary(run);
    };
    let those = |wanted: &dyn Fn(&RecoveredConstant) -> bool| -> Vec<_> {
        recovery
            .constants
            .iter()
            .filter(|found| wanted(found))
            .map(|found| &found.constant)
            .collect()
    };
    let mut line = format!(
        "{}: {}: {}",
        on_one_line(&run.name()),
        outcome(recovery),
        assignments(&those(&|found| found.constant.name != "ARC"))
    );
    if recovery.precision == Precision::Double {
        line += " PRECISION=f64";
    }
    let open = those(&|found| {
        found.constant.name != "ARC"
            && matches!(
                found.certainty,
                Some(Certainty::TiedToUin | Certainty::Unseen)
            )
    });
    if !open.is_empty() {
        let names: Vec<&str> = open.iter().map(|constant| constant.name).collect();
        line += &format!(" (other values of {} may do as well)", names.join(", "));
    }
    line + &long_values(recovery)
        .map(|remark| format!("; {remark}"))
        .unwrap_or_default()
}

fn outcome(recovery: &Recovery) -> &'static str {
    match (recovery.standing, recovery.standing_with_rounding()) {
        (Standing::Identical, _) => "reproduced byte for byte",
        (Standing::LineEndsOnly, _) => "reproduced, but for line ends",
        (Standing::OtherPrinting, _) => "every number that it prints is reproduced",
        _ if recovery.reproduced => "every number reproduced, in another layout",
        (Standing::WithinRounding, _) => "not byte for byte, but within rounding",
        _ if recovery.absurd.is_some() => "undecided",
        (_, Standing::Undecided) => {
            "not reproduced, and whether rounding explains that is undecided"
        }
        (Standing::CutOff, _) => "the output is cut off; what is left of it is reproduced",
        (_, Standing::TooLittlePrinted) => "the output prints too little to prove any constants",
        (_, Standing::WithinRounding) if has_few_digits(recovery) => {
            "its few digits leave the constants uncertain, so --within rounding is needed"
        }
        (_, Standing::WithinRounding) => {
            "not reproduced; the closest constants miss by as little as rounding does"
        }
        _ => {
            "not reproduced by any constants that were tried; even the closest miss by more than rounding"
        }
    }
}

fn certainty(certainty: Certainty) -> String {
    match certainty {
        Certainty::Fixed { low, high } => {
            let digits = (-((high - low) / (high + low)).abs().log10()).round().clamp(0.0, 7.0);
            format!("fixed to {digits} digits")
        }
        Certainty::AnyWithin { low, high } => {
            format!("any value from {} to {} gives the same stations", short(low), short(high))
        }
        Certainty::FixedByRounding => "fixed by the last digits of the turbulent stations".into(),
        Certainty::TiedToNoseFormula => {
            "cannot be told from a factor on the formula for the nose; this value assumes the thesis's formula".into()
        }
        Certainty::Fitted => "fitted to the numbers that are printed".into(),
        Certainty::TiedToUin => "not fixed by itself".into(),
        Certainty::Unseen => "nothing: this is the value in use".into(),
    }
}

fn short(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

fn remarks(recovery: &Recovery) -> Vec<String> {
    let omissions = recovery.comparison.iter().flat_map(Comparison::omissions);
    let mut remarks: Vec<String> = omissions
        .map(|finding| format!("Printing: {}.", finding.message))
        .collect();
    if let Some(absurd) = absurd_value(recovery) {
        return vec![format!("The output is undecided: {absurd}.")];
    }
    if let Some(comparison) = recovery
        .comparison
        .as_ref()
        .filter(|own| own.rounding.is_some())
    {
        remarks.extend([miss(comparison), cause(comparison.rounding)]);
        return remarks;
    }
    if recovery
        .constants
        .iter()
        .any(|found| found.certainty == Some(Certainty::TiedToUin))
    {
        remarks.push(
            "The output fixes only DIA/UIN, and UIN·ALENTH if it has turbulent stations. These are the shortest \
             values that reproduce it, and a factor on the formula for the nose would pass as another DIA. If you know \
             UIN, give it with --set."
                .into(),
        );
    }
    remarks.extend(long_values(recovery).map(|remark| format!("{remark}.")));
    remarks
}

fn miss(comparison: &Comparison) -> String {
    let worst = |name: &str| {
        let quantity = comparison
            .quantities
            .iter()
            .find(|quantity| quantity.name == name)?;
        Some(format!(
            "{name} {}",
            percent(quantity.worst_relative.relative)
        ))
    };
    let sizes: Vec<String> = ["HL", "HX", "THETA", "XT"]
        .into_iter()
        .filter_map(worst)
        .collect();
    let (differing, compared) =
        comparison
            .quantities
            .iter()
            .fold((0, 0), |(differing, compared), quantity| {
                (differing + quantity.differing, compared + quantity.compared)
            });
    format!(
        "With these values {differing} of {compared} numbers differ. The largest relative differences: {} (XT is the transition point).",
        sizes.join(", ")
    )
}

fn cause(rounding: Option<Rounding>) -> String {
    let advice = match rounding {
        Some(Rounding::Within(_)) => {
            "Another compiler, other flags, another C library or fewer digits leave differences like these, and \
             --within rounding accepts them. The values are estimates, and are not proved. The output fixes only \
             UIN·ALENTH and DIA/UIN: if you know one of those three, give it with --set."
        }
        Some(Rounding::Beyond(_)) => {
            "No constant explains that, so a formula of the program, or the deck, was probably changed. The values \
             above make up for it as best they can, and need not be the ones that were compiled in."
        }
        _ => "The values are estimates, and are not proved.",
    };
    format!(
        "{}{advice}",
        rounding
            .map(|own| format!("Against rounding: {}. ", rounding_summary(&own)))
            .unwrap_or_default()
    )
}
