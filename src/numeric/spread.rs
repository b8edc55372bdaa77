//! What reaches each node of a directed graph.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::Hash;

/// For each node that can be reached along the `links`, the value of the first of the `seeds` that reaches it.
pub(crate) fn spread<N: Copy + Eq + Hash, V: Copy>(
    seeds: Vec<(N, V)>,
    links: Vec<(N, N)>,
) -> HashMap<N, V> {
    let mut onward: HashMap<N, Vec<N>> = HashMap::new();
    links
        .into_iter()
        .for_each(|(from, to)| onward.entry(from).or_default().push(to));
    let mut reached = HashMap::new();
    for (seed, value) in seeds {
        let mut pending = vec![seed];
        while let Some(node) = pending.pop() {
            if let Entry::Vacant(place) = reached.entry(node) {
                place.insert(value);
                pending.extend(onward.get(&node).into_iter().flatten());
            }
        }
    }
    reached
}
