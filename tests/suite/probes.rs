//! Compares each ported routine with the Fortran routine, bit for bit.
//!
//! A *probe* is a table in `golden/probes`, with a row for each call of the Fortran routine:
//! `inputs : outputs`, as 32-bit words in hexadecimal. If the call wrote a message, that stands on
//! the line above its row. Variables here have the names of the routines' arguments.

use bladeheat::files::{Folder, Reading};
use bladeheat::fortran::E15_7;
use bladeheat::legacy::*;

use crate::common::*;

/// The fewest rows that a probe must have.
const MIN_ROWS: usize = 200;

/// The input words of one row, which are taken in order.
struct Inputs(std::vec::IntoIter<u32>);

impl Inputs {
    fn real(&mut self) -> f32 {
        f32::from_bits(self.0.next().unwrap())
    }

    fn reals(&mut self, count: usize) -> Vec<f32> {
        (0..count).map(|_| self.real()).collect()
    }

    fn integer(&mut self) -> usize {
        self.0.next().unwrap() as usize
    }

    fn outside(&mut self) -> Outside {
        [Outside::Clamp, Outside::Extrapolate][self.integer()]
    }

    fn trial(&mut self) -> Trial<f32> {
        let miss = self.real();
        let x = self.real();
        Trial { x, miss }
    }
}

/// What the port gives for one row.
struct Outputs {
    values: Vec<f32>,
    /// The line that the routine writes, if it writes one.
    message: Option<String>,
}

impl Outputs {
    fn without_message(values: Vec<f32>) -> Self {
        Self {
            values,
            message: None,
        }
    }
}

/// An integer output, as the `f32` with the same bits.
fn integer_word(value: usize) -> f32 {
    f32::from_bits(value as u32)
}

/// Whether a routine calls the C library. If it does, then with a library other than the goldens'
/// its results need only be close.
#[derive(PartialEq)]
enum Libm {
    Used,
    Unused,
}

fn parse_words(text: &str) -> Vec<u32> {
    text.split(' ')
        .map(|word| u32::from_str_radix(word, 16).unwrap())
        .collect()
}

/// Calls the port with each row of a probe, and checks its outputs and its message.
fn replay(probe: &str, libm: Libm, mut call: impl FnMut(&mut Inputs) -> Outputs) {
    let table = read_text(root().join(format!("golden/probes/{probe}.txt")));
    let may_differ = libm == Libm::Used && !can_compare_exactly();
    let mut expected_message = None;
    let mut rows = 0;

    // The first line is a heading.
    for line in table.lines().skip(1) {
        let Some((inputs, outputs)) = line.split_once(" : ") else {
            expected_message = Some(line.to_string());
            continue;
        };
        let actual = call(&mut Inputs(parse_words(inputs).into_iter()));
        let expected_words = parse_words(outputs);
        assert_eq!(actual.message, expected_message.take(), "{probe}: {line}");
        assert_eq!(actual.values.len(), expected_words.len(), "{probe}: {line}");

        for (value, word) in actual.values.into_iter().zip(expected_words) {
            let expected = f32::from_bits(word);
            let is_same = value.to_bits() == word || (value.is_nan() && expected.is_nan());
            let is_close =
                approx::relative_eq!(value, expected, epsilon = 0.0, max_relative = 1e-6);
            assert!(
                is_same || (may_differ && is_close),
                "{probe}: {value:e} for {expected:e} in {line}"
            );
        }
        rows += 1;
    }
    assert!(rows >= MIN_ROWS, "{probe} has only {rows} rows");
}

/// TLOOK looks up a table, by a polynomial through the nearest points.
#[test]
fn tlook_matches_the_fortran() {
    replay("tlook", Libm::Unused, |inputs| {
        let p = inputs.real();
        let nt = inputs.integer();
        let np = inputs.integer();
        let outside = inputs.outside();
        let ilast = inputs.integer();
        let pt = inputs.reals(nt);
        let qt = inputs.reals(nt);

        // Fortran's indices count from 1, and the port's from 0.
        let mut cursor = Cursor(ilast.saturating_sub(1));
        let value = Table::new(pt.into_iter().zip(qt)).look_up(p, np, outside, &mut cursor);
        Outputs::without_message(vec![value, integer_word(cursor.0 + 1)])
    });
}

/// LAGRNG is Lagrange interpolation.
#[test]
fn lagrng_matches_the_fortran() {
    replay("lagrng", Libm::Unused, |inputs| {
        let x = inputs.real();
        let count = inputs.integer();
        let xt = inputs.reals(count);
        let yt = inputs.reals(count);
        Outputs::without_message(vec![lagrange(x, &xt, &yt)])
    });
}

/// SRCHX is the search that linear interpolation uses.
#[test]
fn srchx_matches_the_fortran() {
    replay("srchx", Libm::Unused, |inputs| {
        let v = inputs.real();
        let count = inputs.integer();
        let outside = inputs.outside();
        let vt = inputs.reals(count);
        let found = bracket(v, &vt, outside).unwrap();
        Outputs::without_message(vec![integer_word(found.index + 1), found.fraction])
    });
}

/// PRAN gives Squire's constant for heat transfer at a stagnation point.
#[test]
fn pran_matches_the_fortran() {
    replay("pran", Libm::Unused, |inputs| {
        Outputs::without_message(vec![stagnation_constant(inputs.real())])
    });
}

/// CRITCL gives Schlichting and Ulrich's limit of stability.
#[test]
fn critcl_matches_the_fortran() {
    replay("critcl", Libm::Unused, |inputs| {
        Outputs::without_message(vec![critical_reynolds(inputs.real())])
    });
}

/// VLOCT gives the velocity at a distance along the surface.
#[test]
fn vloct_matches_the_fortran() {
    for name in [
        "c3x-149-suction",
        "doubled-stations",
        "descending-table",
        "out-of-order",
    ] {
        let read = Folder::new(golden(name)).read(Reading::BugForBug).unwrap();
        let mut curve = VelocityCurve::<f32>::new(&read.deck);
        replay(&format!("vloct-{name}"), Libm::Unused, |inputs| {
            let x = inputs.real();
            let dx = inputs.real();
            let velocity = curve.at(x, dx);
            let values = vec![velocity.u, velocity.slope, velocity.curvature, curve.xmax()];
            Outputs::without_message(values)
        });
    }
}

/// PROCOM gives the thermodynamic properties of air and of its products of combustion.
#[test]
fn procom_matches_the_fortran() {
    /// What the probe holds for an output that the routine did not set.
    const UNSET: f32 = -1.0;

    replay("procom", Libm::Used, |inputs| {
        let fuel_air_ratio = inputs.real();
        let temperature = inputs.real();
        match thermodynamics(fuel_air_ratio, temperature) {
            Ok(gas) => Outputs {
                values: vec![
                    gas.mixture.fuel_air_ratio,
                    gas.speed_of_sound,
                    gas.gamma,
                    gas.specific_heat,
                    gas.gas_constant,
                    gas.entropy,
                    gas.enthalpy,
                ],
                message: gas.mixture.reset.map(|reason| reason.to_string()),
            },
            Err(error) => Outputs {
                values: vec![fuel_air_ratio, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET],
                message: Some(error.to_string()),
            },
        }
    });
}

/// PROPER gives the viscosity, density, Prandtl number and specific heat of air.
#[test]
fn proper_matches_the_fortran() {
    let mut air = Air::default();
    replay("proper", Libm::Used, |inputs| {
        let temperature = inputs.real();
        let pressure = inputs.real();
        let gas = air.properties(temperature, pressure);
        Outputs {
            values: vec![gas.amu, gas.rho, gas.pn, gas.cp],
            message: gas.fault.map(|error| error.to_string()),
        }
    });
}

/// AFQUIR is a root finder that proposes one try at a time.
#[test]
fn afquir_matches_the_fortran() {
    replay("afquir", Libm::Unused, call_afquir);
    replay("afquir-tiny", Libm::Unused, call_afquir);
}

/// Takes one step of the root finder. Its whole state is among both the inputs and the outputs.
fn call_afquir(inputs: &mut Inputs) -> Outputs {
    /// The kinds of guess, in the order of the Fortran's codes for them.
    const GUESSES: [Guess; 3] = [Guess::Nudge, Guess::Linear, Guess::Quadratic];

    let mut finder = RootFinder {
        tries: inputs.real(),
        guess: GUESSES[inputs.real() as usize],
        third: inputs.trial(),
        second: inputs.trial(),
        first: inputs.trial(),
    };
    let aind = inputs.real();
    let depend = inputs.real();
    let ans = inputs.real();
    let rule = Convergence {
        max_tries: inputs.real(),
        tolerance: inputs.real(),
        nudge: inputs.real(),
    };

    // ANEW is the next value to try, and ICON is the Fortran's code for the outcome.
    let (anew, icon) = match finder.step(aind, depend, ans, rule) {
        Step::Try(anew) => (anew, 1),
        Step::Converged => (aind, 2),
        Step::GaveUp => (0.0, 3),
    };

    let guess_code = GUESSES.iter().position(|&guess| guess == finder.guess);
    let mut values = vec![finder.tries, guess_code.unwrap() as f32];
    for trial in [finder.third, finder.second, finder.first] {
        values.extend([trial.miss, trial.x]);
    }
    values.extend([anew, integer_word(icon)]);
    Outputs::without_message(values)
}

/// DTFRMX gives the ratio of the thermal layer's thickness to the velocity layer's.
#[test]
fn dtfrmx_matches_the_fortran() {
    replay("dtfrmx", Libm::Unused, call_dtfrmx);
    replay("dtfrmx-edges", Libm::Unused, call_dtfrmx);
}

fn call_dtfrmx(inputs: &mut Inputs) -> Outputs {
    let ans = inputs.real();
    let ratio = thickness_ratio(ans);
    let mut outputs = Outputs::without_message(vec![ratio.delta]);
    if !ratio.converged {
        outputs.message = Some(format!("0ERROR IN DELTA,ANS={}", E15_7(ans.into())));
    }
    outputs
}
