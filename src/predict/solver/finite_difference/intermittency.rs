//! Follows transition as the march goes.
//!
//! Two things can turn the layer turbulent: the case's transition models, and a laminar separation
//! bubble. The intermittency γ at a station is the larger of what they give, and it never falls.
//!
//! A node is a point of the flow's grid along the side. The march solves the layer at every fourth
//! node, and calls those its stations. A quiet stream is one without free-stream turbulence. δ₂ is
//! the momentum thickness, and Re_δ₂ its Reynolds number.

use std::ops::Range;

use crate::numeric::look_up;
use crate::predict::edge::{Flow, Node};
use crate::predict::transition::{self, Zone};
use crate::predict::velocity_layer::{VelocityLayer, pohlhausen_layers};
use crate::predict::{Onset, SideModels, Start};

/// Thwaites's K = δ₂²·U′/ν at laminar separation. It is applied to the layer in a quiet stream.
/// Free-stream turbulence thickens δ₂, so with the actual δ₂, more turbulence would make a layer
/// separate sooner.
const SEPARATION_K: f64 = -0.09;
/// In a short bubble, transition starts where the Reynolds number of the distance from separation
/// is this many times Re_δ₂^0.7 at separation (Mayle).
const BUBBLE_ONSET: f64 = 300.0;
/// In a short bubble, transition ends where the Reynolds number of the distance from separation is
/// this many times Re_δ₂^0.7 at separation (Mayle).
const BUBBLE_END: f64 = 700.0;

/// The state of transition, as far as the march has come.
pub(super) struct Intermittency<'a> {
    flow: &'a Flow,
    models: SideModels,
    /// The laminar layer in a quiet stream, at each node.
    quiet_layers: Vec<VelocityLayer>,
    /// The zone that the transition models give, once its onset is known.
    zone: Option<Zone>,
    bubble: Option<Bubble>,
    /// The last station's distance from the stagnation point.
    last_s: f64,
    /// The last station's γ.
    last_intermittency: f64,
    /// The last station's [`transition::onset_excess`], while the onset is being looked for.
    last_onset_excess: Option<f64>,
}

impl<'a> Intermittency<'a> {
    /// The state at the stagnation point.
    pub fn new(flow: &'a Flow, models: SideModels) -> Self {
        let quiet_layers = pohlhausen_layers(flow);
        let zone = transition::forced_onset(models.start, flow)
            .map(|onset| Zone::new(onset, &models, flow, &quiet_layers));
        Self {
            flow,
            models,
            quiet_layers,
            zone,
            bubble: None,
            last_s: 0.0,
            last_intermittency: 0.0,
            last_onset_excess: None,
        }
    }

    /// Whether the case forbids transition. The layer then ends where it separates.
    pub fn must_stay_laminar(&self) -> bool {
        self.models.start == Start::Model(Onset::Never)
    }

    /// The γ to use at the next station, which is at `node`.
    pub fn at(&self, node: &Node) -> f64 {
        let by_models = self.zone.map_or(0.0, |zone| zone.intermittency(node));
        let by_bubble = self.bubble.as_ref().map_or(0.0, Bubble::intermittency);
        self.last_intermittency
            .max(by_models)
            .max(by_bubble)
            .min(1.0)
    }

    /// Moves on to node `i`, where the march has found this layer.
    pub fn record(&mut self, i: usize, layer: &VelocityLayer, is_attached: bool) {
        let node = &self.flow.nodes[i];
        let intermittency = self.at(node);

        if self.zone.is_none()
            && let Start::Model(onset) = self.models.start
        {
            self.look_for_onset(onset, node, layer);
        }

        let quiet_layer = &self.quiet_layers[i];
        let is_separated = quiet_layer.k < SEPARATION_K || !is_attached;
        if is_separated && intermittency < 1.0 && !self.must_stay_laminar() {
            let bubble = self
                .bubble
                .get_or_insert_with(|| Bubble::new(node, quiet_layer, intermittency));
            bubble.grow(node, node.s - self.last_s);
        }

        self.last_s = node.s;
        self.last_intermittency = intermittency;
    }

    /// Starts the transition zone if the layer has met the model's criterion since the last
    /// station.
    fn look_for_onset(&mut self, onset: Onset, node: &Node, layer: &VelocityLayer) {
        let excess = transition::onset_excess(onset, self.flow, node, layer);
        if excess >= 0.0 {
            let s = match self.last_onset_excess {
                Some(last_excess) => look_up(&[(last_excess, self.last_s), (excess, node.s)], 0.0),
                None => node.s,
            };
            // One model for the zone's length asks how a laminar layer would have gone on, which
            // only the quiet layers can say.
            self.zone = Some(Zone::new(s, &self.models, self.flow, &self.quiet_layers));
        }
        self.last_onset_excess = Some(excess);
    }

    /// The distance from the stagnation point at which the layer first separated, if it was still
    /// mostly laminar there.
    pub fn laminar_separation(&self) -> Option<f64> {
        match &self.bubble {
            Some(bubble) if bubble.is_laminar => Some(bubble.separation),
            _ => None,
        }
    }

    /// The transition zone that the march found. If both the models and a bubble give one, it runs
    /// from the earlier onset to the earlier end.
    pub fn transition_zone(&self) -> Option<Range<f64>> {
        let by_models = self.zone.map(|zone| zone.start..zone.end);
        let by_bubble = match &self.bubble {
            Some(bubble) => bubble.transition_zone(self.flow.curve.length()),
            None => None,
        };
        match (by_models, by_bubble) {
            (Some(a), Some(b)) => Some(a.start.min(b.start)..a.end.min(b.end)),
            (by_models, by_bubble) => by_models.or(by_bubble),
        }
    }
}

/// The part of a side where the laminar part of the layer is separated.
///
/// Only the separated length counts towards transition. So a dip in speed that barely separates the
/// layer barely changes it.
struct Bubble {
    /// The distance from the stagnation point at which the layer first separated.
    separation: f64,
    /// Whether the layer was more laminar than turbulent at separation.
    is_laminar: bool,
    /// The value of Re_δ₂^0.7 at separation.
    reynolds_scale: f64,
    /// The Reynolds number of the separated length so far, over `reynolds_scale`.
    scaled_length: f64,
    /// Where the bubble started transition, and where it would end it if it stayed separated.
    transition: Option<Range<f64>>,
}

impl Bubble {
    /// A bubble without any length yet, which separates at `node`.
    fn new(node: &Node, layer: &VelocityLayer, intermittency: f64) -> Self {
        Self {
            separation: node.s,
            is_laminar: intermittency < 0.5,
            reynolds_scale: node.reynolds(layer.momentum).powf(0.7),
            scaled_length: 0.0,
            transition: None,
        }
    }

    /// Lengthens the bubble by a `step` that ends at `node`.
    fn grow(&mut self, node: &Node, step: f64) {
        let growth_per_metre = node.unit_reynolds() / self.reynolds_scale;
        self.scaled_length += growth_per_metre * step;

        if self.scaled_length > BUBBLE_ONSET {
            let s_at = |length: f64| node.s + (length - self.scaled_length) / growth_per_metre;
            let onset = match &self.transition {
                Some(transition) => transition.start,
                None => s_at(BUBBLE_ONSET),
            };
            self.transition = Some(onset..s_at(BUBBLE_END));
        }
    }

    /// The γ that the bubble's length gives. It is negative before the onset, and above 1 after the
    /// end.
    fn intermittency(&self) -> f64 {
        (self.scaled_length - BUBBLE_ONSET) / (BUBBLE_END - BUBBLE_ONSET)
    }

    /// The bubble's transition zone. If the bubble closed before transition was complete, the end
    /// is put past the trailing edge of a side of this length.
    fn transition_zone(&self, side_length: f64) -> Option<Range<f64>> {
        let Range { start, end } = self.transition.clone()?;
        if self.intermittency() >= 1.0 {
            Some(start..end)
        } else {
            Some(start..side_length + end - start)
        }
    }
}
