//! A profile's two faces, for finding the place on them of a point that is given by its coordinates.

use super::Profile;
use crate::numeric::{Point, extent, look_up};
use crate::predict::Side;

/// With this many straight pieces, the outline is within about 10⁻⁵ chords of its spline.
const PIECES: usize = 1000;
/// A section whose camber is less than this fraction of its chord is symmetric.
const NO_CAMBER: f64 = 1e-3;

/// Lengths are in the profile's own unit.
#[derive(Debug, Clone)]
pub(crate) struct Faces {
    /// By [`Side`], from the leading edge: each point, and its distance along the face.
    faces: [Vec<(Point, f64)>; 2],
    pub chord: f64,
    /// The face that has the greater y.
    pub upper: Side,
    is_symmetric: bool,
}

/// The nearest place on the outline.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Foot {
    pub side: Side,
    /// Of that face's arc.
    pub fraction: f64,
    /// How far off the outline the point is.
    pub offset: f64,
}

impl Faces {
    /// The suction face is the convex one, or the upper one of a symmetric section.
    pub fn of(profile: &Profile) -> Self {
        let nodes = profile.outline.nodes(PIECES);
        let (nose, tail) = (nodes[PIECES / 2], nodes[0]);
        let upper = with_distances(nodes[..=PIECES / 2].iter().rev());
        let lower = with_distances(nodes[PIECES / 2..].iter());
        let height = |point: Point| (tail - nose).cross(point - nose) / (tail - nose).norm();
        let camber = height((upper[PIECES / 4].0 + lower[PIECES / 4].0) / 2.0);
        let chord = profile.chord();
        let is_symmetric = camber.abs() < NO_CAMBER * chord;
        match is_symmetric || camber > 0.0 {
            true => Self {
                faces: [upper, lower],
                chord,
                upper: Side::Suction,
                is_symmetric,
            },
            false => Self {
                faces: [lower, upper],
                chord,
                upper: Side::Pressure,
                is_symmetric,
            },
        }
    }

    /// The same faces, with the upper one as this side if their shape leaves that open.
    pub fn with_upper(mut self, side: Side) -> Self {
        if self.is_symmetric && side != self.upper {
            self.faces.reverse();
            self.upper = side;
        }
        self
    }

    pub fn arc(&self, side: Side) -> f64 {
        self.faces[side as usize]
            .last()
            .map_or(0.0, |&(_, along)| along)
    }

    /// Each point, with its fraction of its face's arc; that is negative on the pressure side.
    pub fn points(&self) -> impl Iterator<Item = (f64, Point)> {
        Side::ALL.iter().flat_map(move |&side| {
            self.faces[side as usize]
                .iter()
                .map(move |&(point, along)| (side.sign() * along / self.arc(side), point))
        })
    }

    /// The least and the greatest x.
    pub fn axial_extent(&self) -> (f64, f64) {
        extent(self.faces.iter().flatten().map(|(point, _)| point.x))
    }

    /// The fraction of a face's arc at which it first reaches `x`; 1 if it never does.
    pub fn fraction_at(&self, side: Side, x: f64) -> f64 {
        let face = &self.faces[side as usize];
        let along = match face.iter().position(|(point, _)| point.x >= x) {
            None => self.arc(side),
            Some(0) => 0.0,
            Some(next) => look_up(
                &[face[next - 1], face[next]].map(|(point, along)| (point.x, along)),
                x,
            ),
        };
        along / self.arc(side)
    }

    pub fn foot_of(&self, point: Point) -> Foot {
        let foot_on = |side: Side, piece: &[(Point, f64)]| {
            let [(from, start), (to, end)] = [piece[0], piece[1]];
            let share =
                ((point - from).dot(to - from) / (to - from).dot(to - from)).clamp(0.0, 1.0);
            let offset = (point - from - share * (to - from)).norm();
            Foot {
                side,
                fraction: (start + share * (end - start)) / self.arc(side),
                offset,
            }
        };
        let feet = Side::ALL.iter().flat_map(|&side| {
            self.faces[side as usize]
                .windows(2)
                .map(move |piece| foot_on(side, piece))
        });
        let nowhere = Foot {
            side: Side::Suction,
            fraction: 0.0,
            offset: f64::INFINITY,
        };
        feet.fold(nowhere, |nearest, foot| {
            if foot.offset < nearest.offset {
                foot
            } else {
                nearest
            }
        })
    }
}

fn with_distances<'a>(points: impl Iterator<Item = &'a Point>) -> Vec<(Point, f64)> {
    let mut face: Vec<(Point, f64)> = Vec::new();
    for &point in points {
        face.push((
            point,
            face.last()
                .map_or(0.0, |&(last, along)| along + (point - last).norm()),
        ));
    }
    face
}
