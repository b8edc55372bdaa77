//! Combines a laminar and a turbulent layer into one boundary layer, for one set of models.
//!
//! Through transition, each quantity is a mean of its laminar and turbulent values, weighted by the
//! intermittency. Ambrok's model of transition is the exception: it has a separate energy integral
//! for h in the transition zone. Equation numbers are the thesis's.
//!
//! A node is a point of the grid along the side. The intermittency γₜ runs from 0 in laminar flow
//! to 1 in turbulent flow.

use super::cache::ModelCache;
use super::turbulent::{self, InitialLayer, TurbulentMethod, laminar_enthalpy_reynolds};
use crate::diagnostic::failure::Failure;
use crate::predict::solver::LayerPoint;
use crate::predict::transition::Zone;
use crate::predict::{Origin, SideModels, Turbulent};

/// One combination of models on one flow, which gives the layer at any node on request.
pub(super) struct Blend<'a> {
    cache: &'a ModelCache<'a>,
    models: SideModels,
    /// The transition zone, or `None` if the layer stays laminar.
    pub zone: Option<Zone>,
    /// The layer from which the turbulent one grows.
    initial_layer: InitialLayer,
    /// The laminar h at each node, without free-stream turbulence.
    laminar_h: &'a [f64],
    /// The factor by which free-stream turbulence raises the laminar values at each node.
    augmentation: &'a [f64],
}

impl<'a> Blend<'a> {
    /// Finds the transition zone, and the layer that the turbulent one starts from.
    pub fn new(cache: &'a ModelCache, models: SideModels) -> Result<Self, Failure> {
        let flow = cache.flow;
        let laminar_layers = &cache.laminar_layers;
        let laminar_h = cache.laminar_h(models.laminar);
        let augmentation = cache.augmentation(models.viscosity)?;
        let onset = cache.onset(models.start);

        let continues_laminar_layer =
            models.origin == Origin::Transition || models.follows_ambrok();
        let initial_layer = match onset {
            Some(s) if continues_laminar_layer && s > flow.nodes[0].s => InitialLayer {
                s,
                momentum: flow.interpolate(s, |i| laminar_layers[i].momentum * augmentation[i]),
                enthalpy_reynolds: flow.interpolate(s, |i| {
                    laminar_enthalpy_reynolds(&flow.nodes[i], laminar_h[i] * augmentation[i])
                }),
            },
            _ => InitialLayer::AT_STAGNATION,
        };

        Ok(Self {
            cache,
            models,
            zone: onset.map(|s| Zone::new(s, &models, flow, laminar_layers)),
            initial_layer,
            laminar_h,
            augmentation,
        })
    }

    /// The boundary layer at node `i`.
    pub fn at(&self, i: usize) -> LayerPoint {
        let flow = self.cache.flow;
        let mut point = self.blended_at(i);

        let has_laminar_part = self.initial_layer.s > 0.0;
        if !flow.is_heated(&flow.nodes[i]) {
            point.h = 0.0;
        } else if let Some(zone) = self.zone
            && self.models.follows_ambrok()
            && point.intermittency > 0.0
            && has_laminar_part
        {
            point.h = self.ambrok_h_at(zone, i);
        }
        point
    }

    /// The h at node `i` by Ambrok's model, which has one energy integral for the transition zone
    /// and another downstream of it. The enthalpy thickness carries over from the first to the
    /// second.
    fn ambrok_h_at(&self, zone: Zone, i: usize) -> f64 {
        let flow = self.cache.flow;
        let transitional = self.cache.transitional_ambrok();
        if flow.nodes[i].s < zone.end {
            return transitional.heat_transfer(flow, self.initial_layer, i);
        }

        let layer_at_end = InitialLayer {
            s: zone.end,
            enthalpy_reynolds: flow.interpolate(zone.end, |i| {
                transitional.enthalpy_reynolds(flow, self.initial_layer, i)
            }),
            ..self.initial_layer
        };
        self.cache
            .turbulent_method(Turbulent::Ambrok)
            .heat_transfer(flow, layer_at_end, i)
    }

    /// The mean of the laminar and turbulent layers at node `i`, weighted by the intermittency.
    fn blended_at(&self, i: usize) -> LayerPoint {
        let flow = self.cache.flow;
        let node = &flow.nodes[i];
        let laminar = self.laminar_at(i);
        let intermittency = self.zone.map_or(0.0, |zone| zone.intermittency(node));
        if intermittency == 0.0 {
            return laminar;
        }

        let method = self.cache.turbulent_method(self.models.turbulent);
        let turbulent_h = method.heat_transfer(flow, self.initial_layer, i);
        let turbulent_momentum = self
            .cache
            .truckenbrodt
            .momentum(flow, self.initial_layer, i);
        let turbulent_thickness = turbulent::THICKNESS_RATIO * turbulent_momentum;
        let turbulent_displacement = turbulent::DISPLACEMENT_RATIO * turbulent_momentum;
        let turbulent_friction = turbulent::friction(node.reynolds(turbulent_momentum));

        // value = (1 − γₜ)·laminar + γₜ·turbulent    (4.1 to 4.4)
        let blend = |laminar: f64, turbulent: f64| {
            (1.0 - intermittency) * laminar + intermittency * turbulent
        };
        LayerPoint {
            h: blend(laminar.h, turbulent_h),
            thickness: blend(laminar.thickness, turbulent_thickness),
            displacement: blend(laminar.displacement, turbulent_displacement),
            momentum: blend(laminar.momentum, turbulent_momentum),
            friction: blend(laminar.friction, turbulent_friction),
            adiabatic_temperature: blend(laminar.adiabatic_temperature, flow.turbulent_recovery(i)),
            intermittency,
            ..laminar
        }
    }

    /// The laminar layer at node `i`, with the effect of free-stream turbulence.
    fn laminar_at(&self, i: usize) -> LayerPoint {
        let quiet = LayerPoint::laminar(
            &self.cache.laminar_layers[i],
            self.laminar_h[i],
            self.cache.flow.laminar_recovery(i),
        );
        let factor = self.augmentation[i];
        LayerPoint {
            h: factor * quiet.h,
            thickness: factor * quiet.thickness,
            displacement: factor * quiet.displacement,
            momentum: factor * quiet.momentum,
            friction: factor * quiet.friction,
            ..quiet
        }
    }
}
