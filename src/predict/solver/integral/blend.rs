//! One combination of models: its laminar and turbulent layers, blended through transition.

use super::parts::Parts;
use super::turbulent::{self, Seed, TurbulentMethod, laminar_enthalpy};
use crate::predict::failure::Failure;
use crate::predict::solver::LayerPoint;
use crate::predict::transition::Zone;
use crate::predict::{Origin, SideModels, Turbulent};

pub(super) struct Blend<'a> {
    parts: &'a Parts<'a>,
    models: SideModels,
    pub zone: Option<Zone>,
    seed: Seed,
    laminar_h: &'a [f64],
    augmentation: &'a [f64],
}

impl<'a> Blend<'a> {
    pub fn new(parts: &'a Parts, models: SideModels) -> Result<Self, Failure> {
        let Parts { flow, velocity, .. } = parts;
        let (laminar_h, augmentation) = (
            parts.laminar_h(models.laminar),
            parts.augmentation(models.viscosity)?,
        );
        let start = parts.start(models.start);
        let zone = start.map(|s| Zone::new(s, &models, flow, velocity));

        let continues_laminar_layer =
            models.origin == Origin::Transition || models.follows_ambrok();
        let seed = match start {
            Some(s) if continues_laminar_layer && s > flow.nodes[0].s => Seed {
                s,
                momentum: flow.between(s, |i| velocity[i].momentum * augmentation[i]),
                enthalpy: flow.between(s, |i| {
                    laminar_enthalpy(&flow.nodes[i], laminar_h[i] * augmentation[i])
                }),
            },
            _ => Seed::default(),
        };
        Ok(Self {
            parts,
            models,
            zone,
            seed,
            laminar_h,
            augmentation,
        })
    }

    pub fn at(&self, i: usize) -> LayerPoint {
        let (flow, point) = (self.parts.flow, self.blended_at(i));
        match self.zone {
            _ if !flow.is_heated(&flow.nodes[i]) => LayerPoint { h: 0.0, ..point },
            Some(zone)
                if self.models.follows_ambrok()
                    && point.intermittency > 0.0
                    && self.seed.s > 0.0 =>
            {
                LayerPoint {
                    h: self.ambrok_at(zone, i),
                    ..point
                }
            }
            _ => point,
        }
    }

    /// The enthalpy thickness carries over from the transitional integral to the turbulent one.
    fn ambrok_at(&self, zone: Zone, i: usize) -> f64 {
        let (flow, transitional) = (self.parts.flow, self.parts.transitional());
        if flow.nodes[i].s < zone.end {
            return transitional.heat_transfer(flow, self.seed, i);
        }
        let enthalpy = flow.between(zone.end, |i| transitional.enthalpy(flow, self.seed, i));
        let seed = Seed {
            s: zone.end,
            enthalpy,
            ..self.seed
        };
        self.parts
            .turbulent(Turbulent::Ambrok)
            .heat_transfer(flow, seed, i)
    }

    /// Every quantity is (1 − γₜ) of its laminar value and γₜ of its turbulent one.    (4.1 to 4.4)
    fn blended_at(&self, i: usize) -> LayerPoint {
        let (flow, laminar) = (self.parts.flow, self.laminar_at(i));
        let intermittency = self
            .zone
            .map_or(0.0, |zone| zone.intermittency(&flow.nodes[i]));
        if intermittency == 0.0 {
            return laminar;
        }
        let h = self
            .parts
            .turbulent(self.models.turbulent)
            .heat_transfer(flow, self.seed, i);
        let momentum = self.parts.turbulent_thickness.momentum(flow, self.seed, i);
        let blend = |laminar: f64, turbulent: f64| {
            (1.0 - intermittency) * laminar + intermittency * turbulent
        };
        LayerPoint {
            h: blend(laminar.h, h),
            thickness: blend(laminar.thickness, turbulent::THICKNESS_RATIO * momentum),
            displacement: blend(
                laminar.displacement,
                turbulent::DISPLACEMENT_RATIO * momentum,
            ),
            momentum: blend(laminar.momentum, momentum),
            friction: blend(
                laminar.friction,
                turbulent::friction(flow.nodes[i].reynolds(momentum)),
            ),
            adiabatic_temperature: blend(laminar.adiabatic_temperature, flow.turbulent_recovery(i)),
            intermittency,
            ..laminar
        }
    }

    fn laminar_at(&self, i: usize) -> LayerPoint {
        let (parts, factor) = (self.parts, self.augmentation[i]);
        let plain = LayerPoint::laminar(
            &parts.velocity[i],
            self.laminar_h[i],
            parts.flow.laminar_recovery(i),
        );
        LayerPoint {
            h: factor * plain.h,
            thickness: factor * plain.thickness,
            displacement: factor * plain.displacement,
            momentum: factor * plain.momentum,
            friction: factor * plain.friction,
            ..plain
        }
    }
}
