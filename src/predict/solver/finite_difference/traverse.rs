//! The velocity and the temperature across the layer at chosen stations, in SI.
//!
//! A march keeps only its last two profiles. So the side is marched again here, and the profiles
//! that are wanted are copied as they pass.
//!
//! A node is a point of the flow's grid along the side. The march solves the layer at every fourth
//! node, and calls those its stations.

use super::march::{March, NODES_PER_STATION, length_scale};
use super::profile::Profile;
use super::properties::PropertyTable;
use crate::diagnostic::failure::Failure;
use crate::predict::SideModels;
use crate::predict::edge::{Flow, Node};

/// The boundary layer at one station, from the wall outwards.
#[derive(Debug, Clone)]
pub(in crate::predict) struct Traverse {
    /// The flow outside the layer.
    pub node: Node,
    pub points: Vec<TraversePoint>,
}

/// One point across the layer.
#[derive(Debug, Clone, Copy)]
pub(in crate::predict) struct TraversePoint {
    /// The distance from the wall.
    pub y: f64,
    pub velocity: f64,
    /// The static temperature.
    pub temperature: f64,
}

impl Traverse {
    /// Converts a dimensionless profile to SI.
    fn new(node: Node, profile: &Profile) -> Self {
        let points = profile
            .heights()
            .into_iter()
            .enumerate()
            .map(|(j, height)| TraversePoint {
                y: height * length_scale(&node),
                velocity: profile.u[j] * node.u,
                temperature: profile.t[j] * node.gas.t,
            })
            .collect();
        Self { node, points }
    }
}

/// The traverse at the station nearest to each of these distances from the stagnation point. An
/// entry is `None` if the march does not get that far.
pub(in crate::predict) fn traverses_at(
    flow: &Flow,
    models: SideModels,
    distances: &[f64],
) -> Result<Vec<Option<Traverse>>, Failure> {
    let wanted: Vec<Option<usize>> = distances
        .iter()
        .map(|&s| nearest_station(flow, s))
        .collect();
    let last_wanted = wanted.iter().flatten().copied().max().unwrap_or(0);

    let properties = PropertyTable::of(&flow.gas);
    let mut march = March::new(flow, models, &properties);
    let mut traverses = vec![None; wanted.len()];
    for station in 0..=last_wanted {
        if !march.advance()? {
            break;
        }
        let node = flow.nodes[NODES_PER_STATION * station];
        for (traverse, &wanted_station) in traverses.iter_mut().zip(&wanted) {
            if wanted_station == Some(station) {
                *traverse = Some(Traverse::new(node, march.latest_profile()));
            }
        }
    }
    Ok(traverses)
}

/// The index of the station nearest to the first node at or downstream of `s`. Returns `None` if
/// `s` is past the end of the side.
fn nearest_station(flow: &Flow, s: f64) -> Option<usize> {
    if flow.reaches(s) {
        let node = flow.next_node(s);
        // Adding half of the divisor rounds to the nearest station, and upwards in a tie.
        Some((node + NODES_PER_STATION / 2) / NODES_PER_STATION)
    } else {
        None
    }
}
