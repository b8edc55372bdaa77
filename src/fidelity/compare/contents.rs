//! The numbers of an output, sorted into stations.

use super::line::LISTED;
use super::printed::{Block, Printed};
use crate::legacy::Stage;

/// What the `PRINT*` line repeats.
pub(super) const LAMINAR_ROW: [&str; LISTED] = ["X", "HL", "DEL", "THETA", "DELT"];
pub(super) const TURBULENT_ROW: [&str; LISTED] = ["X", "HX", "CF2", "THETA", "TUQV"];
/// A place on the `PRINT*` line that is this far from its label's value at most stations holds another quantity.
const ANOTHER_QUANTITY: f64 = 0.2;

/// All that a text holds.
#[derive(Debug, Clone, Default)]
pub(super) struct Contents {
    /// The numbers of every station, in order.
    pub numbers: Vec<Printed>,
    /// Where each station's numbers end, and its stage.
    pub stations: Vec<(u32, Stage)>,
    /// The `ERROR IN DELTA` lines.
    pub errors: Vec<Printed>,
    /// The numbers of the lines that hold a stray, in order.
    pub strays: Vec<u32>,
}

impl Contents {
    /// Settles what only the whole output can show.
    pub fn finished(mut self) -> Self {
        self.drop_other_quantities();
        self.find_unmarked_transition();
        self.strays.sort_unstable();
        self.strays.dedup();
        self.numbers.shrink_to_fit();
        self
    }

    pub fn block(&self, index: usize) -> Block<'_> {
        let start = index
            .checked_sub(1)
            .map_or(0, |before| self.stations[before].0);
        let (end, stage) = self.stations[index];
        Block {
            numbers: &self.numbers[start as usize..end as usize],
            stage,
        }
    }

    pub fn last(&self) -> Option<Block<'_>> {
        self.stations
            .len()
            .checked_sub(1)
            .map(|index| self.block(index))
    }

    pub fn stray(&mut self, numbers: impl IntoIterator<Item = Printed>) {
        for line in numbers.into_iter().map(|printed| printed.line() as u32) {
            self.strays
                .extend(Some(line).filter(|line| self.strays.last() != Some(line)));
        }
    }

    /// Without its heading and its banner, the transition is the last laminar station, if that is unstable.
    fn find_unmarked_transition(&mut self) {
        let Some(last) = self
            .stations
            .iter()
            .rposition(|&(_, stage)| stage != Stage::Turbulent)
        else {
            return;
        };
        let block = self.block(last);
        let is_unstable = block
            .get("UDQVIS")
            .zip(block.get("TRMCRT"))
            .is_some_and(|(own, limit)| own.value >= limit.value);
        if is_unstable
            && block.stage == Stage::Laminar
            && self
                .stations
                .iter()
                .all(|&(_, stage)| stage != Stage::Transition)
        {
            self.stations[last].1 = Stage::Transition;
        }
    }

    /// An owner may have changed what `PRINT*` lists. Such a value is a stray, and no wrong number.
    fn drop_other_quantities(&mut self) {
        let blocks = || (0..self.stations.len()).map(|index| self.block(index));
        let is_other = |&(is_turbulent, name): &(bool, &str)| {
            let twins = blocks()
                .filter(|block| block.is_turbulent() == is_turbulent)
                .filter_map(|block| {
                    Some((
                        block.labelled(name)?,
                        block.prints_of(name).find(|printed| printed.is_listed)?,
                    ))
                });
            let (all, far) = twins.fold((0, 0), |(all, far), (a, b)| {
                (all + 1, far + usize::from(are_far(a, b)))
            });
            far >= 2 && 2 * far > all
        };
        let places = LAMINAR_ROW
            .map(|name| (false, name))
            .into_iter()
            .chain(TURBULENT_ROW.map(|name| (true, name)));
        let others: Vec<(bool, &str)> = places.filter(is_other).collect();
        if others.is_empty() {
            return;
        }
        let mut kept = Self::default();
        for block in blocks() {
            let (foreign, own): (Vec<Printed>, Vec<Printed>) =
                (block.numbers.iter()).partition(|printed| {
                    printed.is_listed && others.contains(&(block.is_turbulent(), printed.name()))
                });
            kept.stray(foreign);
            kept.numbers.extend(own);
            kept.stations.push((kept.numbers.len() as u32, block.stage));
        }
        (self.numbers, self.stations) = (kept.numbers, kept.stations);
        self.strays.append(&mut kept.strays);
    }
}

pub(super) fn are_far(a: Printed, b: Printed) -> bool {
    !a.agrees_with(b)
        && (a.value - b.value).abs() > ANOTHER_QUANTITY * a.value.abs().max(b.value.abs())
}
