//! Reachability in a directed graph.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::Hash;

/// Carries each seed's value to every node that can be reached from the seed.
///
/// A seed is a node and a value, and a link is a pair (from, to). A node that several seeds reach
/// gets the value of the first of them. A node that no seed reaches is left out of the result.
pub(crate) fn propagate<N: Copy + Eq + Hash, V: Copy>(
    seeds: Vec<(N, V)>,
    links: Vec<(N, N)>,
) -> HashMap<N, V> {
    let mut successors: HashMap<N, Vec<N>> = HashMap::new();
    for (from, to) in links {
        successors.entry(from).or_default().push(to);
    }

    let mut reached = HashMap::new();
    for (seed, value) in seeds {
        let mut pending = vec![seed];
        while let Some(node) = pending.pop() {
            let Entry::Vacant(entry) = reached.entry(node) else {
                continue;
            };
            entry.insert(value);
            if let Some(next_nodes) = successors.get(&node) {
                pending.extend(next_nodes);
            }
        }
    }
    reached
}
