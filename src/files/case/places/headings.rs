//! The columns that give a row's place.

use crate::files::profile::{X, Y};
use crate::files::table::Heading;
use crate::files::units::{FRACTION, LENGTH, NUMBER};

pub(super) const SIDE: Heading = Heading::new("the side", &["surface", "side"], NUMBER);
pub(super) const FRACTION_OF_ARC: Heading = Heading::new(
    "the fraction of the arc",
    &[
        "s_over_arc",
        "sarc",
        "xoverarc",
        "xarc",
        "arcfraction",
        "fractionofarc",
        "ss0",
        "sovers0",
        "sso",
        "ssmax",
        "soversmax",
        "sstot",
        "sstotal",
        "sste",
        "sl",
        "soverl",
    ],
    FRACTION,
);
pub(super) const DISTANCE: Heading = Heading::new(
    "the distance along the surface",
    &[
        "s",
        "distance",
        "surfacedistance",
        "arclength",
        "curvelength",
        "sfromle",
        "distancefromle",
        "distancefromleadingedge",
        "distancefromtheleadingedge",
        "distancealongsurface",
        "distancealongthesurface",
    ],
    LENGTH,
);
/// A distance in the unit of the table's own coordinates.
pub(super) const BARE_DISTANCE: Heading = DISTANCE.measured_in(NUMBER);
pub(super) const DISTANCE_OVER_CHORD: Heading = Heading::new(
    "the distance along the surface over the chord",
    &["sc", "soverc"],
    FRACTION,
);
pub(super) const X_OVER_AXIAL_CHORD: Heading = Heading::new(
    "x over the axial chord",
    &[
        "xcax",
        "xovercax",
        "xcx",
        "xovercx",
        "xbx",
        "xca",
        "xcaxial",
        "xaxialchord",
    ],
    FRACTION,
);
pub(super) const X_OVER_CHORD: Heading =
    Heading::new("x over the chord", &["xc", "xoverc"], FRACTION);

pub(super) const ALONG: [Heading; 3] = [FRACTION_OF_ARC, DISTANCE, DISTANCE_OVER_CHORD];
pub(super) const XS: [Heading; 2] = [X.measured_in(LENGTH), X];
pub(super) const YS: [Heading; 2] = [Y.measured_in(LENGTH), Y];
pub(in crate::files::case) const KNOWN: [Heading; 8] = [
    SIDE,
    FRACTION_OF_ARC,
    DISTANCE,
    DISTANCE_OVER_CHORD,
    X_OVER_AXIAL_CHORD,
    X_OVER_CHORD,
    X,
    Y,
];
