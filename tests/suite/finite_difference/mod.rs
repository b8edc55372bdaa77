//! Tests of the finite-difference method, against exact solutions and its own balances.
//!
//! Most cases are either the C3X vane or "the rig" of `common::cases`: one side in a slow, cool
//! flow, with a velocity that the test chooses.

mod general;
mod laminar;
mod separation;
mod transition;
mod turbulent;
mod whole_program;

use bladeheat::predict::{Method, Models, Prediction, Preset};

/// The setting of a case file that chooses the finite-difference method.
const FINITE_DIFFERENCE: &str = "models.method=finite-difference";

/// The default models of the finite-difference method, for a case that is built in code.
fn finite_difference_models() -> Models {
    Models::from(Preset::Default).with(Method::FiniteDifference)
}

/// Whether any of a prediction's warnings contains this text.
fn warns(prediction: &Prediction, text: &str) -> bool {
    prediction
        .warnings
        .iter()
        .any(|warning| warning.contains(text))
}
