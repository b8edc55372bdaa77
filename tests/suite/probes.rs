//! Each routine against the bit patterns that the original's gave.

use crate::common::*;
use bladeheat::files::{Folder, Reading};
use bladeheat::fortran::E15_7;
use bladeheat::legacy::*;

struct Inputs(std::vec::IntoIter<u32>);

impl Inputs {
    fn real(&mut self) -> f32 {
        f32::from_bits(self.0.next().unwrap())
    }
    fn whole(&mut self) -> usize {
        self.0.next().unwrap() as usize
    }
    fn reals(&mut self, count: usize) -> Vec<f32> {
        (0..count).map(|_| self.real()).collect()
    }
    fn outside(&mut self) -> Outside {
        [Outside::Clamp, Outside::Extrapolate][self.whole()]
    }
    fn trial(&mut self) -> Trial<f32> {
        Trial {
            miss: self.real(),
            x: self.real(),
        }
    }
}

fn whole(value: usize) -> f32 {
    f32::from_bits(value as u32)
}

#[derive(PartialEq)]
enum Libm {
    Used,
    Unused,
}

/// Replays a table. `call` returns a row's outputs, and the message that should stand above it.
fn replay(
    table: &str,
    libm: Libm,
    mut call: impl FnMut(&mut Inputs) -> (Vec<f32>, Option<String>),
) {
    let words = |text: &str| -> Vec<u32> {
        text.split(' ')
            .map(|word| u32::from_str_radix(word, 16).unwrap())
            .collect()
    };
    let (mut message, mut rows) = (None, 0);
    for line in text(root().join(format!("golden/probes/{table}.txt")))
        .lines()
        .skip(1)
    {
        let Some((inputs, outputs)) = line.split_once(" : ") else {
            message = Some(line.to_string());
            continue;
        };
        let (actual, said) = call(&mut Inputs(words(inputs).into_iter()));
        assert_eq!(
            (actual.len(), said),
            (words(outputs).len(), message.take()),
            "{table}: {line}"
        );
        for (actual, expected) in actual
            .iter()
            .zip(words(outputs).into_iter().map(f32::from_bits))
        {
            let same =
                actual.to_bits() == expected.to_bits() || (actual.is_nan() && expected.is_nan());
            let close = libm == Libm::Used
                && !exact_here()
                && approx::relative_eq!(*actual, expected, epsilon = 0.0, max_relative = 1e-6);
            assert!(
                same || close,
                "{table}: {actual:e} for {expected:e} in {line}"
            );
        }
        rows += 1;
    }
    assert!(rows >= 200, "{table} has only {rows} rows");
}

#[test]
fn tlook() {
    replay("tlook", Libm::Unused, |given| {
        let (p, nt, np, outside, ilast) = (
            given.real(),
            given.whole(),
            given.whole(),
            given.outside(),
            given.whole(),
        );
        let table = Table::new(given.reals(nt).into_iter().zip(given.reals(nt)));
        let mut cursor = Cursor(ilast.saturating_sub(1));
        (
            vec![
                table.look_up(p, np, outside, &mut cursor),
                whole(cursor.0 + 1),
            ],
            None,
        )
    });
}

#[test]
fn lagrng() {
    replay("lagrng", Libm::Unused, |given| {
        let (x, n) = (given.real(), given.whole());
        (vec![lagrange(x, &given.reals(n), &given.reals(n))], None)
    });
}

#[test]
fn srchx() {
    replay("srchx", Libm::Unused, |given| {
        let (v, n, outside) = (given.real(), given.whole(), given.outside());
        let found = bracket(v, &given.reals(n), outside).unwrap();
        (vec![whole(found.index + 1), found.fraction], None)
    });
}

#[test]
fn pran() {
    replay("pran", Libm::Unused, |given| {
        (vec![stagnation_constant(given.real())], None)
    });
}

#[test]
fn critcl() {
    replay("critcl", Libm::Unused, |given| {
        (vec![critical_reynolds(given.real())], None)
    });
}

#[test]
fn vloct() {
    for name in [
        "c3x-149-suction",
        "doubled-stations",
        "descending-table",
        "out-of-order",
    ] {
        let mut curve = VelocityCurve::<f32>::new(
            &Folder::new(golden(name))
                .read(Reading::BugForBug)
                .unwrap()
                .deck,
        );
        replay(&format!("vloct-{name}"), Libm::Unused, |given| {
            let Velocity {
                u,
                slope,
                curvature,
            } = curve.at(given.real(), given.real());
            (vec![u, slope, curvature, curve.xmax()], None)
        });
    }
}

#[test]
fn procom() {
    replay("procom", Libm::Used, |given| {
        let ratio = given.real();
        match thermodynamics(ratio, given.real()) {
            Ok(gas) => (
                vec![
                    gas.mixture.fuel_air_ratio,
                    gas.speed_of_sound,
                    gas.gamma,
                    gas.specific_heat,
                    gas.gas_constant,
                    gas.entropy,
                    gas.enthalpy,
                ],
                gas.mixture.reset.map(|fault| fault.to_string()),
            ),
            Err(fault) => ([&[ratio][..], &[-1.0; 6]].concat(), Some(fault.to_string())),
        }
    });
}

#[test]
fn proper() {
    let mut air = Air::default();
    replay("proper", Libm::Used, |given| {
        let gas = air.properties(given.real(), given.real());
        (
            vec![gas.amu, gas.rho, gas.pn, gas.cp],
            gas.fault.map(|fault| fault.to_string()),
        )
    });
}

#[test]
fn afquir() {
    ["afquir", "afquir-tiny"]
        .into_iter()
        .for_each(replay_afquir);
}

fn replay_afquir(table: &str) {
    const GUESSES: [Guess; 3] = [Guess::Nudge, Guess::Linear, Guess::Quadratic];
    replay(table, Libm::Unused, |given| {
        let (tries, guess) = (given.real(), GUESSES[given.real() as usize]);
        let mut finder = RootFinder {
            tries,
            guess,
            third: given.trial(),
            second: given.trial(),
            first: given.trial(),
        };
        let (aind, depend, ans) = (given.real(), given.real(), given.real());
        let rule = Convergence {
            max_tries: given.real(),
            tolerance: given.real(),
            nudge: given.real(),
        };
        let (anew, icon) = match finder.step(aind, depend, ans, rule) {
            Step::Try(anew) => (anew, 1),
            Step::Converged => (aind, 2),
            Step::GaveUp => (0.0, 3),
        };
        let RootFinder {
            tries,
            guess,
            first,
            second,
            third,
        } = finder;
        let guess = GUESSES.iter().position(|&own| own == guess).unwrap() as f32;
        (
            vec![
                tries,
                guess,
                third.miss,
                third.x,
                second.miss,
                second.x,
                first.miss,
                first.x,
                anew,
                whole(icon),
            ],
            None,
        )
    });
}

#[test]
fn dtfrmx() {
    ["dtfrmx", "dtfrmx-edges"]
        .into_iter()
        .for_each(replay_dtfrmx);
}

fn replay_dtfrmx(table: &str) {
    replay(table, Libm::Unused, |given| {
        let ans = given.real();
        let ratio = thickness_ratio(ans);
        (
            vec![ratio.delta],
            (!ratio.converged).then(|| format!("0ERROR IN DELTA,ANS={}", E15_7(ans.into()))),
        )
    });
}
