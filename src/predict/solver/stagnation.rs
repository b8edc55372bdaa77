//! Makes the two sides agree on h at the stagnation point.
//!
//! The sides are solved separately, and may have different models. Both start at the stagnation
//! point, which can have only one h. So each side is moved to the mean of the two values there, by
//! a correction that fades out over a short distance.
//!
//! A node is a point of the grid along the side. Node 0 stands for the stagnation point, and
//! `layer.at` gives the solution at a node.

use super::interface::{Layer, LayerPoint};

/// The correction fades out over this fraction of a side's length, which is about the radius of a
/// leading edge.
const FADE_LENGTH: f64 = 0.02;

/// Moves both layers to the mean of their h at the stagnation point. A single side, or the sides of
/// a sharp edge, are returned unchanged.
pub(in crate::predict) fn join_at_stagnation(layers: Vec<Layer<'_>>) -> Vec<Layer<'_>> {
    let stagnation_h: Vec<f64> = layers
        .iter()
        .filter(|layer| !layer.flow.curve.is_sharp())
        .map(|layer| (layer.at)(0).h)
        .collect();
    let [first_h, second_h] = stagnation_h[..] else {
        return layers;
    };

    let corrections = [(second_h - first_h) / 2.0, (first_h - second_h) / 2.0];
    layers
        .into_iter()
        .zip(corrections)
        .map(|(layer, correction)| corrected(layer, correction))
        .collect()
}

/// Adds `correction` to h at the stagnation point, and a fading part of it at the next nodes.
fn corrected(layer: Layer<'_>, correction: f64) -> Layer<'_> {
    let weights = fade_weights(&layer);
    let uncorrected_at = layer.at;
    let corrected_at = move |i: usize| {
        let point = uncorrected_at(i);
        let weight = weights.get(i).copied().unwrap_or(0.0);
        LayerPoint {
            h: point.h + correction * weight,
            ..point
        }
    };
    Layer {
        at: Box::new(corrected_at),
        ..layer
    }
}

/// The part of the correction that each node gets, up to the last node that gets any.
fn fade_weights(layer: &Layer) -> Vec<f64> {
    // A turbulent h has no finite limit at the stagnation point, so the first node's value says
    // nothing about the next nodes.
    if (layer.at)(0).is_turbulent() {
        return vec![1.0];
    }

    let nodes = &layer.flow.nodes;
    let fade_length = FADE_LENGTH * layer.flow.curve.length();
    nodes
        .iter()
        .map(|node| (node.s - nodes[0].s) / fade_length)
        .take_while(|&x| x < 1.0)
        .map(|x| (1.0 - x * x).powi(2))
        .collect()
}
