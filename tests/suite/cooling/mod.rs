//! Tests of cooled walls, and of gases that are given as mixtures.
//!
//! Most cases are either the C3X vane or "the rig" of `common::cases`: one side in a slow, cool
//! flow, with a velocity that the test chooses.

mod film;
mod mixture;
mod porous;
