//! Warnings, notes and errors about the potential flow through a cascade of blades.
//!
//! Lengths are in the unit of the blade's profile, unless they are fractions of its chord. A kind
//! of trailing edge is given by its name: sharp, blunt or round.

use std::fmt::{self, Display, Formatter};
use std::ops::RangeInclusive;
use std::path::Path;

use crate::Error;
use crate::side::Side;

/// The ways in which a user can choose the kind of trailing edge.
const TRAILING_EDGE_OPTION: &str = "--trailing-edge, or edge.trailing_edge in a case";

/// A warning or a note about the flow through a cascade.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum CascadeMessage {
    /// A case has no edge table, so its edge velocity comes from the cascade.
    EdgeFromPotentialFlow {
        /// The name of the profile's file, ready to show.
        profile: String,
        trailing_edge: &'static str,
        /// The exit angle, in degrees.
        exit_angle: f64,
        /// The fraction of each arc up to which the flow is used.
        reach: f64,
    },
    /// The blade is too thick or too cambered for the conformal mapping. All four values are
    /// fractions of the chord.
    NotThin {
        thickness: f64,
        camber: f64,
        max_thickness: f64,
        max_camber: f64,
    },
    /// The blades block too much of their passages for the conformal mapping.
    PassageBlocked,
    /// The blades are so close that the conformal mapping needs more points.
    TooFewMappedPoints,
    /// The pitch that the user gave is not the one in the profile's file.
    PitchDiffersFromFile { given: f64, in_file: f64 },
    /// Between two values of s/arc, the flow is too fast for the correction for compressibility.
    Transonic {
        side: Side,
        from: f64,
        to: f64,
        max_mach: f64,
        is_choked: bool,
    },
    /// The flow is compressible, and the blades are too far apart to form a passage.
    PassageTooOpen { max_pitch_over_chord: f64 },
    /// The outline turns sharply inwards at this point.
    Dent { x: f64, y: f64 },
    /// The stagnation point is further back than on any working blade.
    StagnationFarBack { s_over_arc: f64 },
    /// The base, which is the flat end of a blunt trailing edge, is so wide that closing it changes
    /// the lift.
    WideBase { width_over_chord: f64 },
    /// Another plausible shape of the trailing edge gives a different circulation.
    LiftDependsOnTrailingEdge {
        trailing_edge: &'static str,
        circulation: f64,
        alternative: EdgeAlternative,
        alternative_circulation: f64,
    },
}

/// Another plausible way to interpret the trailing edge of a profile.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum EdgeAlternative {
    /// The edge is where the profile's points start and end, and is of this kind.
    AtGivenEnds { trailing_edge: &'static str },
    /// The blade is shorter by this fraction of its chord.
    Shortened { fraction: f64 },
}

impl Display for CascadeMessage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::EdgeFromPotentialFlow {
                profile,
                trailing_edge,
                exit_angle,
                reach,
            } => write!(
                f,
                "The edge velocity is the potential flow round {profile} ({trailing_edge} trailing \
                 edge, exit angle {exit_angle:.2}°), corrected for compressibility by taking its \
                 speed as ρU. It stops at {} % of each arc",
                100.0 * reach
            ),
            Self::NotThin {
                thickness,
                camber,
                max_thickness,
                max_camber,
            } => write!(
                f,
                "The conformal mapping is for thin blades: up to {:.0} % thick, with {:.0} % \
                 camber. This one is {:.1} % thick, with {:.1} % camber, so use --method panels",
                100.0 * max_thickness,
                100.0 * max_camber,
                100.0 * thickness,
                100.0 * camber
            ),
            Self::PassageBlocked => f.write_str(
                "The blades are too thick for their passages. The conformal mapping treats them as \
                 lines, so use --method panels",
            ),
            Self::TooFewMappedPoints => f.write_str(
                "The blades are too close for the conformal mapping with so few points. Raise \
                 --panels, or use --method panels",
            ),
            Self::PitchDiffersFromFile { given, in_file } => write!(
                f,
                "The pitch is given as {given:.6} in the profile's unit, but its file has \
                 {in_file}. Leave the pitch out to use the file's"
            ),
            Self::Transonic {
                side,
                from,
                to,
                max_mach,
                is_choked,
            } => {
                write!(
                    f,
                    "{side} side, s/arc {from:.3} to {to:.3}: the Mach number passes {max_mach}, \
                     which is out of range for a corrected incompressible flow. Do not trust the \
                     velocity there"
                )?;
                if *is_choked {
                    f.write_str(
                        ". It reaches 1 and is held there; the real flow is supersonic, with \
                         shocks",
                    )?;
                }
                Ok(())
            }
            Self::PassageTooOpen {
                max_pitch_over_chord,
            } => write!(
                f,
                "The pitch is over {max_pitch_over_chord} chords, and the correction for \
                 compressibility is for a narrow passage. It overstates the peak Mach number and \
                 suction here; Kármán and Tsien's rule on the incompressible Cp suits a lone \
                 aerofoil better"
            ),
            Self::Dent { x, y } => write!(
                f,
                "The outline has a dent at x = {x:.5}, y = {y:.5}. Check that point and its \
                 neighbours for a typing error"
            ),
            Self::StagnationFarBack { s_over_arc } => write!(
                f,
                "The flow divides far behind the leading edge, at s/arc = {s_over_arc:.2}. Check \
                 the inlet angle, and that the pitch is in the profile's unit"
            ),
            Self::WideBase { width_over_chord } => write!(
                f,
                "The trailing edge is a base {:.1} % of the chord wide. It is closed up to find \
                 the flow, which leaves the lift uncertain by several per cent",
                100.0 * width_over_chord
            ),
            Self::LiftDependsOnTrailingEdge {
                trailing_edge,
                circulation,
                alternative,
                alternative_circulation,
            } => write!(
                f,
                "The lift depends on how the trailing edge is drawn. As a {trailing_edge} edge it \
                 gives a circulation of {circulation:.4}, and {alternative_circulation:.4} if it \
                 is {alternative}. Check the last points, or choose the kind of edge with \
                 {TRAILING_EDGE_OPTION}"
            ),
        }
    }
}

impl Display for EdgeAlternative {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtGivenEnds { trailing_edge } => {
                write!(
                    f,
                    "taken as {trailing_edge}, where the points start and end"
                )
            }
            Self::Shortened { fraction } => {
                write!(f, "cut {} % of the chord shorter", 100.0 * fraction)
            }
        }
    }
}

/// Why a profile cannot be used, or why the flow round it cannot be found.
#[derive(Debug, Clone)]
pub(crate) enum CascadeFailure {
    /// The profile has too few distinct points, or they lie on a line.
    Degenerate { min_points: usize },
    /// The points go round the outline more than once.
    SeveralSections,
    /// The last point is this fraction of the chord from the first.
    OutlineOpen { gap: f64 },
    /// The user chose a blunt trailing edge, but the outline has no two corners there.
    NoBase,
    /// The edge at high x is this many times as thick as the edge at low x.
    BackToFront { thickness_ratio: f64 },
    /// The outline through the points, in their given order, crosses itself.
    CrossesItself,
    /// The outline through a mesh's nodes crosses itself, even after they are sorted.
    SortedNodesCross,
    /// The pitch, divided by the chord, is outside this range.
    PitchOutOfRange {
        pitch: f64,
        chord: f64,
        range: RangeInclusive<f64>,
    },
    /// The inlet angle is more than `limit` from the axis. Both are in degrees.
    InletAngleOutOfRange { angle: f64, limit: f64 },
    /// The number of panels is outside this range.
    PanelCountOutOfRange {
        panels: usize,
        range: RangeInclusive<usize>,
    },
    /// The inflow is not subsonic, or its γ is outside this range.
    InflowOutOfRange { gamma_range: RangeInclusive<f64> },
    /// The pitch is so small that neighbouring blades intersect.
    BladesOverlap,
    /// The equations for the flow are singular.
    NoSolution,
    /// The flow does not divide anywhere on the blade.
    NoStagnationPoint,
}

impl CascadeFailure {
    /// Turns the failure into an error that names the profile's file.
    pub fn in_file(self, profile: &Path) -> Error {
        Error::in_file(profile, &self, self.remedy())
    }

    /// What the user can do about the failure.
    fn remedy(&self) -> String {
        match self {
            Self::Degenerate { .. } => "give both surfaces, in order round the blade".into(),
            Self::SeveralSections => "keep one section in the file".into(),
            Self::OutlineOpen { .. } => {
                "give both surfaces, in order round the blade; if the rest is straight, repeat the \
                 first point"
                    .into()
            }
            Self::NoBase => {
                "start the points at one corner of the base, and end them at the other".into()
            }
            Self::BackToFront { .. } => format!(
                "the flow comes from low x, so change the sign of x; or, if it is right, give \
                 {TRAILING_EDGE_OPTION}"
            ),
            Self::CrossesItself => "list the points in order round the blade".into(),
            Self::SortedNodesCross | Self::NoSolution => "check its points".into(),
            Self::PitchOutOfRange { .. }
            | Self::InletAngleOutOfRange { .. }
            | Self::PanelCountOutOfRange { .. }
            | Self::InflowOutOfRange { .. } => {
                "the pitch is along y in the profile's unit, and the angle is from x".into()
            }
            Self::BladesOverlap => "give the pitch in the profile's own unit".into(),
            Self::NoStagnationPoint => "check that the flow meets the blade from low x".into(),
        }
    }
}

/// Writes the cause of the failure.
impl Display for CascadeFailure {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Degenerate { min_points } => write!(
                f,
                "a profile needs at least {min_points} distinct points, and some thickness"
            ),
            Self::SeveralSections => f.write_str(
                "the points go round more than once, as those of several sections would",
            ),
            Self::OutlineOpen { gap } => write!(
                f,
                "the points end {:.0} % of the chord from where they start, so they are only part \
                 of a profile",
                100.0 * gap
            ),
            Self::NoBase => f.write_str("the outline shows no base"),
            Self::BackToFront { thickness_ratio } => write!(
                f,
                "the profile seems to be back to front: its edge at high x is {thickness_ratio:.1} \
                 times as thick as that at low x"
            ),
            Self::CrossesItself | Self::SortedNodesCross => {
                f.write_str("the outline crosses itself")
            }
            Self::PitchOutOfRange {
                pitch,
                chord,
                range,
            } => write!(
                f,
                "a pitch of {pitch} is not between {} and {:e} times the chord of {chord:.4}",
                range.start(),
                range.end()
            ),
            Self::InletAngleOutOfRange { angle, limit } => {
                write!(
                    f,
                    "an inlet angle of {angle}° is not between −{limit}° and {limit}°"
                )
            }
            Self::PanelCountOutOfRange { panels, range } => write!(
                f,
                "{panels} panels are not between {} and {}",
                range.start(),
                range.end()
            ),
            Self::InflowOutOfRange { gamma_range } => write!(
                f,
                "the inlet Mach number must lie between 0 and 1, and γ between {} and {}",
                gamma_range.start(),
                gamma_range.end()
            ),
            Self::BladesOverlap => f.write_str("at this pitch the blades overlap"),
            Self::NoSolution => f.write_str("the flow round this outline has no solution"),
            Self::NoStagnationPoint => {
                f.write_str("the flow has no stagnation point ahead of the trailing edge")
            }
        }
    }
}
