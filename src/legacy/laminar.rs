//! The main program's laminar march (labels 11 to 190): Pohlhausen's velocity layer, up to
//! Schlichting's point of instability.

use super::edge::Edge;
use super::march::March;
use super::stagnation::Nose;
use super::thermal::{Heat, ThermalLayer};
use super::{LaminarStation, Quirk, Record, Regime, Stall, critical_reynolds};
use crate::fortran::Real;

/// What the turbulent march takes over.
pub(super) struct Transition<R> {
    pub ux: R,
    /// C₁*: the laminar layer's share of the momentum thickness.
    pub c1strs: R,
    /// `DX/ALENTH`. It is still zero if the very first step was unstable.
    pub dxl: R,
}

/// The velocity layer at one step.
#[derive(Clone, Copy)]
pub(super) struct VelocityLayer<R> {
    pub del: R,
    theta: R,
    alam: R,
    delstr: R,
    udqvis: R,
    trmcrt: R,
}

impl<R: Real> VelocityLayer<R> {
    /// The thicknesses alone, as at x = 0, where stability is not checked.
    pub fn unchecked(del: R, alam: R) -> Self {
        // δ₂ = 37/315·δ    (3.17), and a straight line for H₁₂(Λ)
        let theta = R::of(0.11746) * del;
        let delstr = (R::of(2.554) - R::of(0.0709) * alam) * theta;
        Self { del, theta, alam, delstr, udqvis: R::of(0.), trmcrt: R::of(0.) }
    }

    fn new(edge: &Edge<R>, upx: R, del2: R) -> Self {
        // Λ = δ²·U′/ν    (3.9)
        let layer = Self::unchecked(del2.sqrt(), del2 * upx / edge.visk);
        Self { udqvis: edge.ux * layer.delstr / edge.visk, trmcrt: critical_reynolds(layer.alam), ..layer }
    }

    pub fn station(&self, edge: &Edge<R>, heat: &Heat<R>, regime: fn(LaminarStation) -> Regime) -> Record {
        let layer = LaminarStation {
            thickness: self.del.to_f64(),
            displacement_thickness: self.delstr.to_f64(),
            reynolds: self.udqvis.to_f64(),
            critical_reynolds: self.trmcrt.to_f64(),
            shape_factor: self.alam.to_f64(),
            thickness_ratio: heat.delta.to_f64(),
            thermal_thickness: heat.delt.to_f64(),
        };
        edge.station(self.theta, heat.tad, heat.hl, regime(layer))
    }
}

pub(super) fn march_to_transition<R: Real>(
    march: &mut March<R>,
    nose: &Nose<R>,
) -> Result<Option<Transition<R>>, Stall> {
    let (k, fixes) = (march.k, march.fixes);
    let (zero, two) = (R::of(0.), R::of(2.));

    // Label 11: wait for 6 ft/s, and start ∫U⁵dx as if Λ still had its stagnation value there.
    let (mut x, velocity) = loop {
        let x = march.advance()?;
        let velocity = march.curve.at(x, k.dx);
        if !(velocity.u < R::of(6.0)) {
            break (x, velocity);
        }
        if march.curve.is_behind(x) {
            return Err(Stall::NeverStarts);
        }
    };
    if fixes.mends(Quirk::PrintCounter) {
        march.wrap_print_counter();
    }
    let visk = march.edge(x, velocity.u)?.visk;
    let del02 = march.literal(7.053, Quirk::StagnationShape, 7.052) * visk / velocity.slope;
    let mut term1 = del02 * velocity.u.powf(6.) / (R::of(34.) * visk);

    let mut uxs = velocity.u;
    let mut thermal: Option<ThermalLayer<R>> = None;
    let mut heat = nose.heat;
    let (mut aint, mut dxl, mut c1str) = (zero, zero, zero);
    loop {
        // Label 2. δ² = 34ν/U⁶·∫U⁵dx    (3.46)
        let velocity = march.curve.at(x, k.dx);
        let ux = velocity.u;
        let edge = march.edge(x, ux)?;
        let (ux5, ux5s) = (ux.powf(5.), uxs.powf(5.));
        let before = term1;
        term1 = term1 + ((ux5 + ux5s) / two) * k.dx;
        let ux6 = if fixes.mends(Quirk::HalfStepLag) { ux5 * ux } else { (ux5 * ux + ux5s * uxs) / two };
        let c = R::of(34.) * edge.visk / ux6;
        let layer = VelocityLayer::new(&edge, velocity.slope, c * term1);

        let unstable = layer.udqvis >= layer.trmcrt;

        if !unstable || fixes.mends(Quirk::StaleTransitionHeat) {
            let delta = match &mut thermal {
                Some(thermal) => thermal.advance(march, &edge, uxs)?,
                None => thermal.insert(ThermalLayer::start(march, &edge, nose, c)?).delta,
            };
            // Label 108.
            heat = Heat::new(&edge, delta, layer.del, k.ttzero);
            // C₁* = [C_f/2·√∫(U/U∞)⁵d(x/l)]^(5/4)    (3.76)
            dxl = k.dx / k.alenth;
            aint = aint + (((ux / k.uin).powf(5.) + (uxs / k.uin).powf(5.)) / two) * dxl;
            c1str = ((nose.cfl / two) * aint.sqrt()).powf(1.25);
        }
        let due = march.take_print_turn();
        if unstable {
            // Label 190.
            march.write(layer.station(&edge, &heat, Regime::Transition))?;
            march.summary.transition = Some(x.to_f64());
            if fixes.mends(Quirk::TransitionThickness) {
                c1str = (layer.theta / k.alenth * (ux / k.uin).powf(3.)).powf(1.25);
            }
            if fixes.mends(Quirk::UnsetTurbulentStep) {
                dxl = k.dx / k.alenth;
            }
            return Ok(Some(Transition { ux, c1strs: c1str, dxl }));
        }
        if due {
            march.write(layer.station(&edge, &heat, Regime::Laminar))?;
        }

        // Label 1.
        if !fixes.mends(Quirk::RunsPastEnd) {
            check_transition_can_come(&edge, [before, term1], march.curve.is_behind(x) && ux == uxs)?;
        } else if !(x < march.curve.xmax()) {
            return Ok(None);
        }
        uxs = ux;
        x = march.advance()?;
    }
}

/// The laminar march has no end but transition, and this stops it once that can no longer come.
/// `settled` says that the outer flow has stopped changing, so that only `TERM1` still can.
fn check_transition_can_come<R: Real>(edge: &Edge<R>, term1: [R; 2], settled: bool) -> Result<(), Stall> {
    let [before, now] = term1.map(R::to_f64);
    if now.is_nan() || (settled && now.is_infinite()) {
        return Err(Stall::NotANumber { x: edge.x.to_f64() });
    }
    let visk = edge.visk.to_f64();
    if settled && !(now > before && visk.is_finite() && visk != 0.0) {
        return Err(Stall::NoTransition { u: edge.ux.to_f64(), t: edge.t.to_f64() });
    }
    Ok(())
}
