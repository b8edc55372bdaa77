//! Counts the results of an archive's runs, for a command's last line and its exit status.

use std::collections::BTreeMap;
use std::iter;

use crate::fidelity::Standing;

/// How many runs had each result.
#[derive(Default)]
pub(crate) struct RunTally {
    counts: BTreeMap<Standing, usize>,
    exit_status: u8,
}

impl RunTally {
    /// Counts one run, which calls for this exit status.
    pub fn add(&mut self, result: Standing, exit_status: u8) {
        // The folder that such a link leads to is counted under its own name.
        if result != Standing::LinkedToChecked {
            *self.counts.entry(result).or_default() += 1;
        }
        self.raise_exit_status(exit_status);
    }

    /// Takes account of an exit status, without counting a run.
    pub fn raise_exit_status(&mut self, exit_status: u8) {
        self.exit_status = self.exit_status.max(exit_status);
    }

    /// The result of every run, with equal results together.
    pub fn results(&self) -> impl Iterator<Item = Standing> {
        self.counts
            .iter()
            .flat_map(|(&result, &count)| iter::repeat_n(result, count))
    }

    pub fn run_count(&self) -> usize {
        self.counts.values().sum()
    }

    pub fn passed_count(&self) -> usize {
        self.results().filter(|result| result.passes()).count()
    }

    /// The highest exit status that any run called for.
    pub fn exit_status(&self) -> u8 {
        self.exit_status
    }
}
