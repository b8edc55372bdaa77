//! One h at the stagnation point, even if the two sides have different models.

use super::interface::{Layer, LayerPoint};

/// Each side returns to its own h within this fraction of its length: about the radius of a nose.
const REACH: f64 = 0.02;

/// Moves both layers to the mean of their values at the stagnation point.
pub(in crate::predict) fn join_at_nose(layers: Vec<Layer<'_>>) -> Vec<Layer<'_>> {
    let at_nose: Vec<f64> = layers
        .iter()
        .filter(|layer| !layer.flow.curve.is_sharp())
        .map(|layer| (layer.at)(0).h)
        .collect();
    let [one, other] = at_nose[..] else {
        return layers;
    };
    layers
        .into_iter()
        .zip([other - one, one - other])
        .map(|(layer, gap)| shifted(layer, gap / 2.0))
        .collect()
}

fn shifted(layer: Layer<'_>, shift: f64) -> Layer<'_> {
    let (flow, own) = (&layer.flow, layer.at);
    let along = flow
        .nodes
        .iter()
        .map(|node| (node.s - flow.nodes[0].s) / (REACH * flow.curve.length()));
    // A layer that is turbulent from the start has no limit there that the next nodes would share.
    let nodes = if own(0).is_turbulent() {
        1
    } else {
        flow.nodes.len()
    };
    let along = along.take(nodes);
    let shares: Vec<f64> = along
        .take_while(|&along| along < 1.0)
        .map(|along| (1.0 - along * along).powi(2))
        .collect();
    let at = move |i: usize| {
        let point = own(i);
        LayerPoint {
            h: point.h + shift * shares.get(i).unwrap_or(&0.0),
            ..point
        }
    };
    Layer {
        at: Box::new(at),
        ..layer
    }
}
