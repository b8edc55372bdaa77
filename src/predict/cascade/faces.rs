//! A profile's two faces as broken lines, for turning coordinates into positions along the blade.
//!
//! The readers of tables use this when a table gives each row's x, or its x and y, in place of its
//! distance from the leading edge.

use super::geometry::distances_along;
use super::profile::Profile;
use crate::numeric::{Point, extent, look_up};
use crate::predict::Side;

/// With this many straight pieces, the outline is within about 10⁻⁵ chords of its spline.
const PIECES: usize = 1000;
/// A section whose camber is less than this fraction of its chord is symmetric.
const SYMMETRY_TOLERANCE: f64 = 1e-3;

/// The suction face and the pressure face of a profile. Lengths are in the profile's unit.
#[derive(Debug, Clone)]
pub(crate) struct Faces {
    /// The points of each face from the leading edge, indexed by [`Side`].
    faces: [Vec<FacePoint>; 2],
    pub chord: f64,
    /// The face that has the greater y.
    pub upper: Side,
    is_symmetric: bool,
}

#[derive(Debug, Clone, Copy)]
struct FacePoint {
    point: Point,
    /// The distance from the leading edge, along the face.
    distance: f64,
}

/// The position on the outline that is nearest to some point.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Projection {
    pub side: Side,
    /// The distance from the leading edge, as a fraction of the face's arc.
    pub fraction: f64,
    /// The distance from the point to the outline.
    pub offset: f64,
}

impl Faces {
    /// Divides a profile into its faces. The suction face is the convex one, or the upper one if
    /// the section is symmetric.
    pub fn of(profile: &Profile) -> Self {
        let nodes = profile.outline.nodes(PIECES);
        let upper_face = face_through(nodes[..=PIECES / 2].iter().rev().copied().collect());
        let lower_face = face_through(nodes[PIECES / 2..].to_vec());

        // The camber is the height above the chord line of the point midway between the faces,
        // about halfway along them.
        let leading_edge = nodes[PIECES / 2];
        let chord_line = nodes[0] - leading_edge;
        let middle = (upper_face[PIECES / 4].point + lower_face[PIECES / 4].point) / 2.0;
        let camber = chord_line.cross(middle - leading_edge) / chord_line.norm();

        let chord = profile.chord();
        let is_symmetric = camber.abs() < SYMMETRY_TOLERANCE * chord;
        let (upper, faces) = if is_symmetric || camber > 0.0 {
            (Side::Suction, [upper_face, lower_face])
        } else {
            (Side::Pressure, [lower_face, upper_face])
        };
        Self {
            faces,
            chord,
            upper,
            is_symmetric,
        }
    }

    /// Declares which `side` is the upper face of a symmetric section. A cambered section is not
    /// changed, because its shape says which side is which.
    pub fn with_upper(mut self, side: Side) -> Self {
        if self.is_symmetric && side != self.upper {
            self.faces.reverse();
            self.upper = side;
        }
        self
    }

    /// Returns the length of one face.
    pub fn arc(&self, side: Side) -> f64 {
        self.face(side).last().map_or(0.0, |end| end.distance)
    }

    /// Returns (fraction, point) for every point. The fraction is the distance from the leading
    /// edge over the length of the face, and is negative on the pressure side.
    pub fn points(&self) -> impl Iterator<Item = (f64, Point)> {
        Side::ALL.iter().flat_map(move |&side| {
            let arc = self.arc(side);
            let face = self.face(side).iter();
            face.map(move |node| (side.sign() * node.distance / arc, node.point))
        })
    }

    /// Returns the least and the greatest x.
    pub fn axial_extent(&self) -> (f64, f64) {
        extent(self.faces.iter().flatten().map(|node| node.point.x))
    }

    /// Returns the fraction of a face's arc at which it first reaches `x`, or 1 if it never does.
    pub fn fraction_at(&self, side: Side, x: f64) -> f64 {
        let face = self.face(side);
        let distance = match face.iter().position(|node| node.point.x >= x) {
            None => self.arc(side),
            Some(0) => 0.0,
            Some(next) => {
                let piece = [face[next - 1], face[next]].map(|node| (node.point.x, node.distance));
                look_up(&piece, x)
            }
        };
        distance / self.arc(side)
    }

    /// Finds the position on the outline that is nearest to a point.
    pub fn project(&self, point: Point) -> Projection {
        let mut nearest = Projection {
            side: Side::Suction,
            fraction: 0.0,
            offset: f64::INFINITY,
        };

        for &side in Side::ALL {
            for piece in self.face(side).windows(2) {
                let (start, end) = (piece[0], piece[1]);
                let along_piece = end.point - start.point;
                let to_point = point - start.point;

                // t runs from 0 to 1 along the piece.
                let t = (to_point.dot(along_piece) / along_piece.dot(along_piece)).clamp(0.0, 1.0);
                let offset = (to_point - t * along_piece).norm();
                if offset < nearest.offset {
                    let distance = start.distance + t * (end.distance - start.distance);
                    nearest = Projection {
                        side,
                        fraction: distance / self.arc(side),
                        offset,
                    };
                }
            }
        }
        nearest
    }

    fn face(&self, side: Side) -> &[FacePoint] {
        &self.faces[side as usize]
    }
}

/// Gives each point its distance along the face. The points start at the leading edge.
fn face_through(points: Vec<Point>) -> Vec<FacePoint> {
    let distances = distances_along(&points);
    points
        .into_iter()
        .zip(distances)
        .map(|(point, distance)| FacePoint { point, distance })
        .collect()
}
