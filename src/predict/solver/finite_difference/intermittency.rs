//! Follows transition as the march goes: by the chosen models, or sooner in a laminar separation.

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
/// In a short bubble, transition starts and ends where the Reynolds number of the distance from separation is
/// these times Re_δ₂^0.7 there (Mayle).
const IN_BUBBLE: Range<f64> = 300.0..700.0;

pub(super) struct Intermittency<'a> {
    flow: &'a Flow,
    models: SideModels,
    /// The laminar layer in a quiet stream, at each node.
    undisturbed: Vec<VelocityLayer>,
    zone: Option<Zone>,
    pub bubble: Option<Bubble>,
    /// How far the last station was from the start of transition, and its distance.
    last: Option<(f64, f64)>,
    /// The last station's distance, and its γ.
    reached: (f64, f64),
}

/// Where the laminar part of the layer is separated. Only that length counts, so a dip in speed that
/// barely separates the layer barely changes it.
pub(super) struct Bubble {
    pub separation: f64,
    /// Whether the layer was more laminar than turbulent there.
    pub is_laminar: bool,
    /// Re_δ₂^0.7 at separation.
    scale: f64,
    /// The Reynolds number of the separated length so far, over that.
    length: f64,
    /// Where it started transition, and where it would end it if it stayed separated.
    transition: Option<Range<f64>>,
}

impl Bubble {
    fn grow(&mut self, node: &Node, step: f64) {
        let per_metre = node.reynolds(1.0) / self.scale;
        self.length += per_metre * step;
        let reaching = |length: f64| node.s + (length - self.length) / per_metre;
        let start = self
            .transition
            .as_ref()
            .map_or(reaching(IN_BUBBLE.start), |so_far| so_far.start);
        self.transition = (self.length > IN_BUBBLE.start).then(|| start..reaching(IN_BUBBLE.end));
    }

    fn intermittency(&self) -> f64 {
        (self.length - IN_BUBBLE.start) / (IN_BUBBLE.end - IN_BUBBLE.start)
    }
}

impl<'a> Intermittency<'a> {
    pub fn new(flow: &'a Flow, models: SideModels) -> Self {
        let undisturbed = velocity_layer(flow);
        let mut own = Self {
            flow,
            models,
            undisturbed,
            zone: None,
            bubble: None,
            last: None,
            reached: (0.0, 0.0),
        };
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
    pub fn at(&self, node: &Node) -> f64 {
        let by_models = self.zone.map_or(0.0, |zone| zone.intermittency(node));
        let by_bubble = self.bubble.as_ref().map_or(0.0, Bubble::intermittency);
        self.reached.1.max(by_models).max(by_bubble).min(1.0)
    }

    /// Takes note of the layer that was found at node `i`.
    pub fn observe(&mut self, i: usize, layer: &VelocityLayer, is_attached: bool) {
        let node = &self.flow.nodes[i];
        let (step, gamma, quiet) = (node.s - self.reached.0, self.at(node), self.undisturbed[i]);
        self.reached = (node.s, gamma);
        if let (None, Start::Model(onset)) = (self.zone, self.models.start) {
            let now = (transition::excess(onset, self.flow, node, layer), node.s);
            if now.0 >= 0.0 {
                self.begin(self.last.map_or(node.s, |last| look_up(&[last, now], 0.0)));
            }
            self.last = Some(now);
        }
        if gamma < 1.0 && (quiet.k < SEPARATING || !is_attached) && !self.is_forbidden() {
            let scale = node.reynolds(quiet.momentum).powf(0.7);
            let new = Bubble {
                separation: node.s,
                is_laminar: gamma < 0.5,
                scale,
                length: 0.0,
                transition: None,
            };
            self.bubble.get_or_insert(new).grow(node, step);
        }
    }

    /// From the first start to the first end. A bubble that closes too soon puts its end past the trailing edge.
    pub fn extent(&self) -> Option<Range<f64>> {
        let by_bubble = self.bubble.as_ref().and_then(|bubble| {
            let Range { start, end } = bubble.transition.clone()?;
            Some(
                start..if bubble.intermittency() >= 1.0 {
                    end
                } else {
                    self.flow.curve.length() + end - start
                },
            )
        });
        let stretches = self
            .zone
            .map(|zone| zone.start..zone.end)
            .into_iter()
            .chain(by_bubble);
        stretches.reduce(|one, other| one.start.min(other.start)..one.end.min(other.end))
    }
}
