//! Follows transition as the march goes: by the chosen models, or sooner behind a laminar separation.

use std::ops::Range;

use crate::numeric::look_up;
use crate::predict::edge::{Flow, Node};
use crate::predict::solver::integral::velocity_layer;
use crate::predict::transition::{self, Zone};
use crate::predict::velocity_layer::VelocityLayer;
use crate::predict::{Onset, SideModels, Start};

/// Thwaites's δ₂²·U′/ν at laminar separation. It is for a quiet stream: with the δ₂ that free-stream
/// turbulence has thickened, more turbulence would separate a layer sooner.
const SEPARATING: f64 = -0.09;
/// A separated laminar layer turns turbulent over this many momentum thicknesses. This is no published
/// model, only a short bubble's usual length.
const BUBBLE_LENGTH: f64 = 100.0;

pub(super) struct Intermittency<'a> {
    flow: &'a Flow,
    models: SideModels,
    /// The laminar layer in a quiet stream, at each node.
    undisturbed: Vec<VelocityLayer>,
    zone: Option<Zone>,
    pub bubble: Option<Range<f64>>,
    /// How far the last station was from the start of transition, and its distance.
    last: Option<(f64, f64)>,
    reached: f64,
}

impl<'a> Intermittency<'a> {
    pub fn new(flow: &'a Flow, models: SideModels) -> Self {
        let undisturbed = velocity_layer(flow);
        let mut own = Self { flow, models, undisturbed, zone: None, bubble: None, last: None, reached: 0.0 };
        if let Some(start) = transition::forced_start(models.start, flow) {
            own.begin(start);
        }
        own
    }

    /// Whether the layer is to stay laminar, and end where it separates.
    pub fn is_forbidden(&self) -> bool {
        self.models.start == Start::Model(Onset::Never)
    }

    fn begin(&mut self, start: f64) {
        // One of the lengths asks how a laminar layer would have gone on.
        self.zone = Some(Zone::new(start, &self.models, self.flow, &self.undisturbed));
    }

    /// γ at the next station. A transition is never undone.
    pub fn advance_to(&mut self, node: &Node) -> f64 {
        let by_models = self.zone.map_or(0.0, |zone| zone.intermittency(node));
        let by_bubble =
            self.bubble.as_ref().map_or(0.0, |bubble| (node.s - bubble.start) / (bubble.end - bubble.start));
        self.reached = self.reached.max(by_models).max(by_bubble).min(1.0);
        self.reached
    }

    /// Takes note of the layer that was found at node `i`.
    pub fn observe(&mut self, i: usize, layer: &VelocityLayer, is_attached: bool) {
        let node = &self.flow.nodes[i];
        if let (None, Start::Model(onset)) = (self.zone, self.models.start) {
            let now = (transition::excess(onset, self.flow, node, layer), node.s);
            if now.0 >= 0.0 {
                self.begin(self.last.map_or(node.s, |last| look_up(&[last, now], 0.0)));
            }
            self.last = Some(now);
        }
        let separates = self.reached < 0.5 && (self.undisturbed[i].k < SEPARATING || !is_attached);
        if separates && self.bubble.is_none() && !self.is_forbidden() {
            self.bubble = Some(node.s..node.s + BUBBLE_LENGTH * layer.momentum.abs());
        }
    }

    /// From the first start to the first end.
    pub fn extent(&self) -> Option<Range<f64>> {
        let stretches = self.zone.map(|zone| zone.start..zone.end).into_iter().chain(self.bubble.clone());
        stretches.reduce(|one, other| one.start.min(other.start)..one.end.min(other.end))
    }
}
