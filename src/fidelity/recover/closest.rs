//! The order in which constants are looked for: exactly, then by a fit, and last within rounding.

use super::decimal::Window;
use super::fit::Fit;
use super::gas::GasSearch;
use super::search::{Attempt, Search, velocities};
use super::step::{possible_steps, stalling_prints, with_step};
use super::typed::with_values;
use crate::fidelity::compare::{Block, Standing};
use crate::fidelity::rounding::{Imitation, Rounding};
use crate::fortran::Precision;
use crate::legacy::{Constant, Settings, Stall};

/// So many values of `DX` are fitted. The best may be wrong where the laminar stations or their digits are few.
const FITTED_STEPS: usize = 3;
/// Another `DX` must miss by less than this share of what the one in use does.
const MUCH_THE_SAME: f64 = 0.7;
/// The fit takes each number's noise as its own, but the drift of a sum is shared by all stations. So short values
/// are also looked for further out.
const DOUBTS: [f64; 3] = [1.0, 6.0, 36.0];
/// Half the thesis's `PRINT`, ft. A small enough one stalls the counter on any deck, and so explains nothing.
const LEAST_PRINT: f64 = 0.005;

impl Search<'_> {
    /// A march that agrees, or else one that is within rounding, or else the closest.
    pub(super) fn closest(&mut self, in_use: &Settings) -> Result<Attempt, Stall> {
        let shown = self.evidence.precision;
        let in_use = Settings {
            precision: shown.unwrap_or(in_use.precision),
            ..in_use.clone()
        };
        if let Some(attempt) = self.exact(&in_use) {
            return Ok(attempt);
        }

        // Few digits, dropped lines or double precision can hide from the exact search what a fit finds.
        let starts = self.starts(&in_use);
        let (deck, output, evidence) = (self.deck, self.output, self.evidence);
        let fastest = deck
            .points()
            .iter()
            .fold(1.0, |most, point| point.u.double().abs().max(most));
        let tidiest =
            |fit: &Fit, doubt: f64| fit.tidiest(in_use.constants.single(), fastest, doubt);
        let mut fits = starts
            .iter()
            .filter_map(|start| Fit::of(deck, output, evidence, start));
        let best = fits.next();
        let mut guesses: Vec<Settings> = best
            .iter()
            .flat_map(|fit| DOUBTS.map(|doubt| tidiest(fit, doubt)))
            .collect();
        guesses.dedup();
        let likeliest = guesses
            .first()
            .or(starts.first())
            .unwrap_or(&in_use)
            .clone();
        let other = if in_use.precision == Precision::Single {
            Precision::Double
        } else {
            Precision::Single
        };
        let in_other_precision = shown.is_none().then(|| Settings {
            precision: other,
            ..likeliest.clone()
        });
        // With every digit of a single-precision run, the first search has seen all that there is.
        let may_be_exact = |guess: &&Settings| {
            **guess != in_use && !(evidence.is_full() && guess.takes_fast_path())
        };
        let exact = (guesses
            .iter()
            .filter(may_be_exact)
            .find_map(|guess| self.exact(guess)))
        .or_else(|| self.march(in_other_precision?).ok().filter(Attempt::agrees));
        if let Some(attempt) = exact {
            return Ok(attempt);
        }

        // If rounding explains the output with the values in use, others that are a little closer mean nothing.
        let is_open = |attempt: &Attempt| attempt.standing_with_rounding() != Standing::Different;
        let with_those_in_use = (likeliest != in_use)
            .then(|| self.explained(in_use.clone()).ok())
            .flatten();
        let closest = match with_those_in_use {
            Some(attempt) if is_open(&attempt) => return Ok(attempt),
            // One wrong number pulls a fit aside, and then the values in use hold for longer.
            other => match (other, self.explained(likeliest)) {
                (_, Ok(fitted)) if is_open(&fitted) => return Ok(fitted),
                (Some(other), Ok(fitted))
                    if holds_until(&fitted) == Some(0.0) && holds_until(&other) > Some(0.0) =>
                {
                    Ok(other)
                }
                (_, fitted) => fitted,
            },
        };
        let mut estimates = (best.iter().map(Fit::closest))
            .chain(fits.flat_map(|fit| [tidiest(&fit, 1.0), fit.closest()]));
        estimates
            .find_map(|settings| self.explained(settings).ok().filter(is_open))
            .map_or(closest, Ok)
    }

    /// For an output with no regular station, which `attempt` explains by a `PRINT` past the end. The `PRINT` in use
    /// may do as well, or else one that stalls the old program's counter on this deck.
    pub(super) fn with_sensible_print(&mut self, attempt: Attempt, in_use: &Settings) -> Attempt {
        let [dx, usual] = [
            attempt.settings.constants.single().dx,
            in_use.constants.single().print,
        ];
        let stalling = stalling_prints(self.evidence, &mut self.curve, dx)
            .filter(|window| window.high > LEAST_PRINT);
        let stalling = stalling.map(|window| {
            Window {
                low: LEAST_PRINT,
                ..window
            }
            .likeliest(usual, 1)[0]
        });
        let is_as_good = |other: &Attempt| {
            other.standing == Standing::CutOff
                || other.standing_with_rounding().rank() <= attempt.standing_with_rounding().rank()
        };
        let mut others = [usual]
            .into_iter()
            .chain(stalling)
            .map(|print| with_values(&attempt.settings, [(Constant::Print, print)]));
        others
            .find_map(|settings| self.explained(settings).ok().filter(is_as_good))
            .unwrap_or(attempt)
    }

    /// A march, with whether rounding explains any difference.
    fn explained(&mut self, settings: Settings) -> Result<Attempt, Stall> {
        let mut attempt = self.march(settings)?;
        if let Some(comparison) = attempt
            .comparison
            .as_mut()
            .filter(|own| own.standing == Standing::Different)
        {
            comparison.explain(Rounding::of(self.deck, &attempt.settings, self.output));
        }
        Ok(attempt)
    }

    /// Rough constants for each of the likeliest values of `DX`, the best first.
    fn starts(&mut self, in_use: &Settings) -> Vec<Settings> {
        let start = |dx: f32| {
            let settings = with_step(self.evidence, in_use, dx);
            let velocities = velocities(self.evidence, &mut self.curve, dx);
            let gas = GasSearch::new(self.evidence, &velocities).rough(settings.constants.single());
            with_values(&settings, gas.values())
        };
        let starts: Vec<Settings> = possible_steps(self.evidence, in_use)
            .into_iter()
            .map(start)
            .collect();
        let is_in_use =
            |start: &Settings| start.constants.single().dx == in_use.constants.single().dx;
        let favour = |start: &Settings| if is_in_use(start) { MUCH_THE_SAME } else { 1.0 };
        let mut starts: Vec<(f64, Settings)> = starts
            .into_iter()
            .map(|start| (self.step_miss(&start) * favour(&start), start))
            .collect();
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));
        starts
            .into_iter()
            .take(FITTED_STEPS)
            .map(|(_, start)| start)
            .collect()
    }

    /// The laminar thickness lags half a step, so near the nose it is off by about 3·DX/x. Its square over the
    /// viscosity depends on no other constant. This is the miss in that, with most weight near the nose.
    fn step_miss(&self, start: &Settings) -> f64 {
        let single = Settings {
            precision: Precision::Single,
            ..start.clone()
        };
        let imitation = Imitation::new(self.deck, &single, self.output);
        let Some(values) = imitation.values(&imitation.settings) else {
            return f64::INFINITY;
        };
        let (mut rest, first) = (
            &values[..],
            self.output.blocks().nth(1).map_or(1.0, Block::x),
        );
        let misses = self.output.blocks().filter_map(|block: Block| {
            let own = rest.split_off(..block.numbers.len())?;
            let miss = |name: &str| {
                let (printed, value) = block
                    .numbers
                    .iter()
                    .zip(own)
                    .find(|(printed, _)| printed.name() == name)?;
                Some((printed.value / value).ln())
            };
            let thickness = miss("DEL")
                .or_else(|| miss("THETA"))
                .filter(|_| !block.is_turbulent())?;
            // A station that is not there counts as far off.
            let miss = (2.0 * thickness - miss("VISK").unwrap_or(0.0))
                .abs()
                .min(1.0);
            Some((miss * first / block.x().max(first)).powi(2))
        });
        misses.sum::<f64>().sqrt()
    }
}

/// The first station with a number that rounding does not explain, ft.
fn holds_until(attempt: &Attempt) -> Option<f64> {
    match attempt
        .comparison
        .as_ref()
        .and_then(|comparison| comparison.rounding)
    {
        Some(Rounding::Beyond(excess)) => Some(excess.x),
        _ => None,
    }
}
