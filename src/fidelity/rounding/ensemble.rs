//! The runs that show how far rounding moves each number.
//!
//! Each member is the port itself, on a deck and constants that are moved in their last bits. That is
//! enough to change every later rounding, as another compiler does, and it keeps the drift of long sums
//! that all single-precision builds share. One more member runs in double precision, for the builds
//! that keep intermediate results in wider registers. Rounding every operation at random, as the audit
//! does, would take a hundred times as long and miss that drift.
//!
//! The drift of the turbulent sums depends on `UIN` itself, of which an output shows only UIN·ALENTH and
//! DIA/UIN. So each member also has another `UIN`, with those two as they were.

use crate::fidelity::rng::{Rng, mix};
use crate::fortran::{Number, Precision, Real};
use crate::legacy::{Constant, Deck, Point, Record, Settings, Station, Summary, march, march_in};

/// Each input moves by up to this many units in its last place.
const SHAKE: u64 = 2;
/// `UIN` grows by up to this factor. The sums go as its power −2.5, so that takes them through a whole binade.
const MOST_SCALE: f64 = 1.5;
/// The ensemble has as many members as this many steps pay for, within these bounds.
const STEPS: u64 = 2_000_000;
const MEMBERS: [u64; 2] = [8, 32];
/// A step of the plain program costs about this many of the fast path, which skips no step that has
/// NaN in it or writes to `fort.1`.
const PLAIN_COST: u64 = 30;
/// The same output always gets the same verdict.
const SEED: u64 = 1992;

/// One finished run.
pub(super) struct Member {
    pub stations: Vec<Station>,
    pub summary: Summary,
    /// Whether it is the run in double precision.
    pub is_wide: bool,
}

/// The port as it is, the shaken runs, and the run in double precision, each made when it is asked for. A run that
/// does not finish is `None`, and so is the whole if that is the port.
pub(super) fn ensemble(
    deck: &Deck,
    settings: &Settings,
) -> Option<impl Iterator<Item = Option<Member>>> {
    let base = run(deck, settings)?;
    let is_slow =
        !settings.takes_fast_path() || base.stations.iter().any(|station| station.h.is_nan());
    let summary @ Summary {
        steps, gas_faults, ..
    } = base.summary;
    let plain_steps = if is_slow { steps.into() } else { gas_faults };
    let count =
        (STEPS / (1 + u64::from(steps) + PLAIN_COST * plain_steps)).clamp(MEMBERS[0], MEMBERS[1]);
    let shaken_run = move |number: u64| {
        let mut rng = Rng::new(SEED, number);
        let (deck, settings) = shaken(deck, settings, rng.bits(), rng.between(1.0, MOST_SCALE))?;
        run(&deck, &settings)
    };
    let wide = std::iter::once_with(move || widened(deck, settings, &summary));
    Some(
        [Some(base)]
            .into_iter()
            .chain((0..count).map(shaken_run))
            .chain(wide),
    )
}

pub(super) fn run(deck: &Deck, settings: &Settings) -> Option<Member> {
    collect(false, |write| march(deck, settings, write).ok())
}

fn collect(
    is_wide: bool,
    march: impl FnOnce(&mut dyn FnMut(Record)) -> Option<Summary>,
) -> Option<Member> {
    let mut stations = Vec::new();
    let summary = march(&mut |record| {
        if let Record::Station(station) = record {
            stations.push(station);
        }
    })?;
    Some(Member {
        stations,
        summary,
        is_wide,
    })
}

/// `DX` and `PRINT` stay, since they place the stations.
fn shaken(deck: &Deck, settings: &Settings, key: u64, scale: f64) -> Option<(Deck, Settings)> {
    // The move depends on the value alone, so that a doubled point stays doubled.
    let shake = |number: Number| -> Number {
        let units = (mix(key ^ number.double().to_bits()) % (2 * SHAKE + 1)) as i64 - SHAKE as i64;
        match settings.precision {
            _ if !number.single().is_normal() => number,
            Precision::Single => f64::from(f32::from_bits(
                number.single().to_bits().wrapping_add_signed(units as i32),
            ))
            .into(),
            Precision::Double => {
                f64::from_bits(number.double().to_bits().wrapping_add_signed(units)).into()
            }
        }
    };
    let points = deck.points().iter().map(|point| Point {
        x: shake(point.x),
        u: shake(point.u),
    });
    let mut shaken = settings.clone();
    for &constant in Constant::ALL
        .iter()
        .filter(|own| !matches!(own, Constant::Dx | Constant::Print))
    {
        let value = settings.constants.get(constant);
        let scaled = match constant {
            Constant::Uin | Constant::Dia => (value.double() * scale).into(),
            Constant::Alenth => (value.double() / scale).into(),
            _ => value,
        };
        // Scaling rounds them enough.
        shaken
            .constants
            .set(
                constant,
                if scaled == value {
                    shake(value)
                } else {
                    scaled
                },
            )
            .ok()?;
    }
    Some((Deck::new(points.collect()).ok()?, shaken))
}

/// The same inputs and the same stations, with every operation in double precision.
fn widened(deck: &Deck, settings: &Settings, base: &Summary) -> Option<Member> {
    let enter = |number: Number| {
        if settings.precision == Precision::Single {
            number.single().into()
        } else {
            f64::typed(number)
        }
    };
    let mut wide = settings.with_print_interval(base.print_interval);
    wide.constants
        .set(
            Constant::Dx,
            enter(settings.constants.get(Constant::Dx)).into(),
        )
        .ok()?;
    collect(true, |write| march_in(deck, &wide, enter, write).ok())
}
