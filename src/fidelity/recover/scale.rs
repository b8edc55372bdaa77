//! `UIN`, `ALENTH` and `DIA`.
//!
//! `CF2` gives UIN·ALENTH, and the first `DELT` gives DIA/UIN. `UIN` itself cancels from every
//! formula, and shows only in how the turbulent `THETA` is rounded. So its values are tried in turn,
//! beginning with those that make all three constants short.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, HashSet};

use super::decimal::{TO_FEET, Window, cost, digits_near};
use super::evidence::{Evidence, Seen};
use crate::legacy::{Air, Rounded, Stage};

/// The relative error of a typed number that has been converted in single precision.
const CONVERSION: f64 = 1.5e-7;
/// The relative error of the product and the ratio, beyond the slack of the printed values.
const ESTIMATE: f64 = 6e-7;
/// A value with this many digits is no likelier than one with more, since any value is that close to one.
const LONG: u32 = 6;
/// The search starts from a constant with up to this many digits.
const MOST_START_DIGITS: u32 = 5;
/// The search ends after the neighbourhoods of this many values of `UIN`.
const MOST_FOLLOWED: u32 = 15_000;
/// More than there are values of `f32` within that error.
const NEIGHBOURS: usize = 64;
/// The inlet velocity is looked for between these multiples of the deck's highest velocity.
const INLET: [f64; 2] = [0.02, 2.0];
/// Multiplying all three by ten changes no digit, so this share of the highest velocity breaks the tie.
const USUAL_INLET: f64 = 0.3;

/// The sets that give every printed `CF2` and the first `DELT` exactly, likeliest first.
pub(super) struct ScaleSearch {
    in_use: Rounded<f32>,
    /// UIN·ALENTH, if the output shows it.
    product: Option<Window>,
    /// DIA/UIN, likewise.
    ratio: Option<Window>,
    /// The values of `UIN*ALENTH` that give every `CF2`.
    products: Vec<f32>,
    nose: Nose,
    fastest: f64,
    queue: BinaryHeap<Lead>,
    given: HashSet<[u32; 2]>,
    followed: u32,
}

struct Nose {
    delt: Seen,
    pn: f32,
    visk: f32,
}

/// Something to follow up, with the least that any set found through it can cost.
struct Lead {
    cost: f32,
    step: Step,
}

enum Step {
    /// Go through the values that make one of the three constants this short.
    Start {
        digits: u32,
    },
    /// Go through the values of `f32` around this `UIN`.
    Near {
        uin: f64,
    },
    Set {
        uin: f32,
        alenth: f32,
        dia: f32,
    },
}

impl ScaleSearch {
    /// `k` has the gas constants that were found, and the rest as they are in use.
    pub fn new(evidence: &Evidence, velocities: &[f32], k: Rounded<f32>) -> Self {
        let mut air = Air::default();
        let mut state = |t: f32, p: f32| {
            let gas = air.properties(t, p);
            (gas.pn, gas.amu / gas.rho)
        };
        let (pn, visk) = state(k.ttzero, k.ptzero);
        let nose = Nose {
            delt: evidence.nose().delt,
            pn,
            visk,
        };
        let stations = evidence.stations.iter().zip(velocities);
        let frictions: Vec<(Seen, f32)> = stations
            .filter(|(station, _)| {
                station.stage == Stage::Turbulent
                    && station.cf2.value > 0.0
                    && station.cf2.is_fine()
            })
            .map(|(station, &ux)| (station.cf2, k.static_temperature(ux)))
            .map(|(cf2, t)| (cf2, state(t, k.static_pressure(t)).1))
            .collect();

        // CF2 goes as (UIN·ALENTH)^−¼, and DELT as √(DIA/UIN).
        let unit = Rounded {
            uin: 1.0,
            alenth: 1.0,
            dia: 1.0,
            ..k
        };
        let product = frictions.first().map(|(first, _)| {
            let each = |&(cf2, visk): &(Seen, f32)| {
                (f64::from(unit.friction_term(visk)) / cf2.value).powi(4)
            };
            let mean = frictions.iter().map(each).sum::<f64>() / frictions.len() as f64;
            Window::around(mean, 4.0 * first.relative_slack() + ESTIMATE)
        });
        let ratio = (nose.delt.value / f64::from(unit.nose_thermal_thickness(pn, visk))).powi(2);
        let ratio = Window::around(ratio, 2.0 * nose.delt.relative_slack() + ESTIMATE);
        let (product, ratio) = (
            product.filter(|own| own.is_positive()),
            (ratio.is_positive() && nose.delt.is_fine()).then_some(ratio),
        );
        let gives_every_cf2 = |&uin: &f32| {
            frictions
                .iter()
                .all(|&(cf2, visk)| cf2.allows(Rounded { uin, ..unit }.friction_term(visk)))
        };

        let products = product
            .into_iter()
            .flat_map(Window::floats)
            .filter(gives_every_cf2)
            .collect();
        let fastest = velocities
            .iter()
            .fold(1.0, |most, ux| f64::from(ux.abs()).max(most));
        Self {
            products,
            nose,
            ..Self::within(k, product, ratio, fastest)
        }
    }

    fn within(
        in_use: Rounded<f32>,
        product: Option<Window>,
        ratio: Option<Window>,
        fastest: f64,
    ) -> Self {
        Self {
            in_use,
            product,
            ratio,
            products: Vec::new(),
            nose: Nose {
                delt: Seen::NOTHING,
                pn: 0.0,
                visk: 0.0,
            },
            fastest,
            queue: [Lead {
                cost: 0.0,
                step: Step::Start { digits: 0 },
            }]
            .into(),
            given: HashSet::new(),
            followed: 0,
        }
    }

    /// A set near the `UIN` in use that gives the first `DELT`, if any does. The laminar stations depend
    /// on no more than that.
    pub fn any(&self) -> Rounded<f32> {
        let near = |uin: f32| {
            let [_, alenths, dias] = self.windows(uin.into()).map(|(window, in_use)| {
                window.map_or(vec![in_use], |window| window.likeliest(in_use, NEIGHBOURS))
            });
            dias.into_iter().map(move |dia| Rounded {
                uin,
                alenth: alenths[0],
                dia,
                ..self.in_use
            })
        };
        // Rounding can skip the printed DELT for one UIN, but not for many unrelated ones.
        let mut sets = (0..NEIGHBOURS)
            .map(|i| self.in_use.uin * (1.0 + i as f32 / 99.0))
            .flat_map(near);
        sets.clone()
            .find(|k| self.gives_delt(k.uin, k.dia))
            .or_else(|| sets.next())
            .unwrap_or(self.in_use)
    }

    fn gives_delt(&self, uin: f32, dia: f32) -> bool {
        let Nose { delt, pn, visk } = self.nose;
        self.ratio.is_none()
            || delt.allows(
                Rounded {
                    uin,
                    dia,
                    ..self.in_use
                }
                .nose_thermal_thickness(pn, visk),
            )
    }

    /// The likeliest set whose UIN·ALENTH and DIA/UIN lie in these windows.
    pub fn simplest(
        in_use: Rounded<f32>,
        product: Option<Window>,
        ratio: Option<Window>,
        fastest: f64,
    ) -> Rounded<f32> {
        let mut search = Self::within(in_use, product, ratio, fastest);
        while let Some(Lead { step, .. }) = search.queue.pop() {
            match step {
                Step::Start { digits } => search.start(digits),
                Step::Near { uin } => {
                    let likeliest = |(window, in_use): (Option<Window>, f32)| {
                        window.map_or(in_use, |own| own.likeliest(in_use, 1)[0])
                    };
                    let uin = likeliest(search.windows(uin)[0]);
                    let [_, alenth, dia] = search.windows(uin.into()).map(likeliest);
                    return Rounded {
                        uin,
                        alenth,
                        dia,
                        ..in_use
                    };
                }
                Step::Set { .. } => {}
            }
        }
        in_use
    }

    /// Where `UIN`, `ALENTH` and `DIA` lie if the first is near `uin`, each with its value in use.
    fn windows(&self, uin: f64) -> [(Option<Window>, f32); 3] {
        let times = |window: Window, factor: f64| Window {
            low: window.low * factor,
            high: window.high * factor,
        };
        let slack = self
            .product
            .iter()
            .chain(&self.ratio)
            .map(|&window| half_width(window))
            .fold(0.0, f64::max);
        [
            (Some(Window::around(uin, slack)), self.in_use.uin),
            (
                self.product.map(|product| times(product, 1.0 / uin)),
                self.in_use.alenth,
            ),
            (self.ratio.map(|ratio| times(ratio, uin)), self.in_use.dia),
        ]
    }

    fn start(&mut self, digits: u32) {
        let inlet = Window::between(INLET[0] * self.fastest, INLET[1] * self.fastest);
        let (product, ratio) = (
            self.product.map(Window::centre),
            self.ratio.map(Window::centre),
        );
        let starts =
            |in_use: f32, a: f64, b: f64| short_values(Window::between(a, b), digits, in_use);
        let mut uins = starts(self.in_use.uin, inlet.low, inlet.high);
        // There are a million starts with the most digits, too many to keep unless all three constants
        // are that short. UIN's own starts then include every set.
        let is_last = digits == MOST_START_DIGITS;
        if let Some(product) = product.filter(|_| !is_last) {
            let alenths = starts(
                self.in_use.alenth,
                product / inlet.low,
                product / inlet.high,
            );
            uins.extend(alenths.into_iter().map(|alenth| product / alenth));
        }
        if let Some(ratio) = ratio.filter(|_| !is_last) {
            let dias = starts(self.in_use.dia, ratio * inlet.low, ratio * inlet.high);
            uins.extend(dias.into_iter().map(|dia| dia / ratio));
        }
        let known = 1 + u32::from(product.is_some()) + u32::from(ratio.is_some());
        for uin in uins.into_iter().filter(|uin| *uin > 0.0 && uin.is_finite()) {
            let most = if is_last { digits } else { LONG };
            let add = |total, (window, in_use): (Option<Window>, f32)| {
                let cost = window.map_or(0, |window| least_cost(window, in_use));
                (cost <= most).then_some(total + cost)
            };
            if let Some(total) = self.windows(uin).into_iter().rev().try_fold(0, add) {
                self.queue.push(Lead {
                    cost: total as f32 + self.oddness(uin),
                    step: Step::Near { uin },
                });
            }
        }
        if !is_last {
            // A set whose shortest constant has more digits costs at least that for each.
            let digits = digits + 1;
            self.queue.push(Lead {
                cost: (known * digits) as f32,
                step: Step::Start { digits },
            });
        }
    }

    fn follow(&mut self, uin: f64) {
        self.followed += 1;
        let oddness = self.oddness(uin);
        let [uins, alenths, dias] = self.windows(uin).map(|(window, in_use)| {
            let mut values: Vec<(u32, f32)> = match window {
                Some(window) => window
                    .floats()
                    .map(|value| (exact_cost(value, in_use), value))
                    .collect(),
                None => vec![(0, in_use)],
            };
            values.sort_by_key(|&(cost, _)| cost);
            values
        });
        for &(uin_cost, uin) in &uins {
            // DIA reaches the output only through that DELT, so any value that gives it will do.
            let Some(&(dia_cost, dia)) = dias.iter().find(|&&(_, dia)| self.gives_delt(uin, dia))
            else {
                continue;
            };
            for &(alenth_cost, alenth) in &alenths {
                if self.product.is_none() || self.products.contains(&(uin * alenth)) {
                    let cost = (uin_cost + alenth_cost + dia_cost) as f32 + oddness;
                    self.queue.push(Lead {
                        cost,
                        step: Step::Set { uin, alenth, dia },
                    });
                }
            }
        }
    }

    /// How far a `UIN` is from the usual one, at half a digit for each factor of ten.
    fn oddness(&self, uin: f64) -> f32 {
        0.5 * (uin / (USUAL_INLET * self.fastest)).log10().abs() as f32
    }
}

impl Iterator for ScaleSearch {
    type Item = Rounded<f32>;

    fn next(&mut self) -> Option<Rounded<f32>> {
        if self.product.is_some() && self.products.is_empty() {
            return None;
        }
        while self.followed < MOST_FOLLOWED {
            match self.queue.pop()?.step {
                Step::Start { digits } => self.start(digits),
                Step::Near { uin } => self.follow(uin),
                Step::Set { uin, alenth, dia }
                    if self.given.insert([uin, alenth].map(f32::to_bits)) =>
                {
                    return Some(Rounded {
                        uin,
                        alenth,
                        dia,
                        ..self.in_use
                    });
                }
                Step::Set { .. } => {}
            }
        }
        None
    }
}

/// The values in a window that cost just `digits`: the one in use costs none, and a conversion one.
fn short_values(window: Window, digits: u32, in_use: f32) -> Vec<f64> {
    if digits == 0 {
        return vec![in_use.into()];
    }
    let converted = (digits > 1).then(|| window.converted_decimals(digits - 1));
    window
        .decimals(digits)
        .chain(converted.into_iter().flatten())
        .collect()
}

fn converted_cost(value: f64, relative: f64) -> u32 {
    TO_FEET
        .iter()
        .map(|factor| 1 + digits_near(value / factor, relative, LONG - 1))
        .fold(LONG, u32::min)
}

fn exact_cost(value: f32, in_use: f32) -> u32 {
    cost(value, in_use).min(converted_cost(value.into(), CONVERSION))
}

/// The least [`exact_cost`] in a window.
fn least_cost(window: Window, in_use: f32) -> u32 {
    let (centre, relative) = (window.centre(), half_width(window));
    if window.holds(in_use) {
        0
    } else {
        digits_near(centre, relative, LONG).min(converted_cost(centre, relative))
    }
}

fn half_width(window: Window) -> f64 {
    (window.high - window.low) / (window.high + window.low)
}

/// The cheapest lead is the greatest, so that it leaves the queue first.
impl Ord for Lead {
    fn cmp(&self, other: &Self) -> Ordering {
        other.cost.total_cmp(&self.cost)
    }
}

impl PartialOrd for Lead {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Lead {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Lead {}
