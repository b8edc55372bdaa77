//! Warnings and notes from an audit of the old program's result.
//!
//! [`AuditMessage`] has two groups of variants. The first is about the numbers that the audit
//! found. The second is about the run stored in a folder, and whether the audit is of that run.

use std::fmt::{self, Display, Formatter};

use crate::numeric::percent;

/// A warning or note from an audit.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(
    not(feature = "cli"),
    allow(dead_code, reason = "only the command audits stored runs")
)]
pub(crate) enum AuditMessage {
    /// Transition moves far when one point of the deck is left out.
    DependsOnOnePoint {
        /// The transition point with the whole deck, or `None` if the blade stays laminar.
        transition_ft: Option<f64>,
        /// The number of the point, counting from 1.
        point: usize,
        /// The point's distance, in inches.
        x_in: f64,
        u_ft_s: f64,
        /// `dip` or `peak`, if the point is slower or faster than both its neighbours.
        shape: Option<&'static str>,
        /// What happens without this point, and then without others that matter.
        removals: Vec<PointRemoval>,
    },
    /// The leading edge's diameter, `DIA`, gives an h at x = 0 that is off by the fraction `error`.
    DiameterDoesNotFit { error: f64 },
    /// Transition is at another position in double precision.
    PrecisionMovesTransition { single_ft: f64, double_ft: f64 },
    /// ALAM, the pressure-gradient parameter Λ, has far fewer reliable digits than the laminar h.
    NoisyShapeFactor { alam_digits: f64, h_digits: f64 },
    /// The program's cubic goes beyond the velocities of the two points on either side.
    CubicOvershoots {
        x_ft: f64,
        velocity_ft_s: f64,
        relative: f64,
    },
    /// A source of error moves transition past `count` stations.
    StationsChangeRegime { source: &'static str, count: usize },
    /// Some of the runs that measure these sources of error did not finish.
    RunsDidNotFinish { sources: Vec<&'static str> },

    /// The stored output does not agree with the constants that are audited.
    StoredRunDisagrees {
        /// The name of the output's file.
        output: String,
        /// Whether the output is known to differ, as opposed to being impossible to compare.
        is_certain: bool,
        /// What the check of the output found.
        reason: String,
        /// Whether `--recover` has yet to be tried.
        suggests_recovery: bool,
    },
    /// The audit of a single run is in single precision, and the run was in double.
    RunInDoublePrecision,
    /// A run of an archive was in double precision, and its row allows for that.
    RowInDoublePrecision,
    /// The old program read other numbers from the deck than were meant.
    DeckMisread,
    /// The output is missing or cut off, so the constants could not be checked against it.
    ConstantsUnconfirmed,
    /// The folder holds a second run, which is not audited.
    AnotherRunInFolder { name: String },
    /// A shard, which is one part of a long job, is not being saved in the form that `join` reads.
    ShardNeedsJson,
}

/// Where transition falls when one point of the deck is left out.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct PointRemoval {
    /// The number of the point, counting from 1.
    pub point: usize,
    /// The transition point, or `None` if the blade stays laminar.
    pub transition_ft: Option<f64>,
}

impl Display for AuditMessage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::DependsOnOnePoint {
                transition_ft,
                point,
                x_in,
                u_ft_s,
                shape,
                removals,
            } => {
                match transition_ft {
                    Some(x) => write!(f, "Transition at {x:.4} ft depends on ")?,
                    None => f.write_str("Whether the blade stays laminar depends on ")?,
                }
                match shape {
                    Some(shape) => write!(f, "one {shape} in the velocity")?,
                    None => f.write_str("one point")?,
                }
                write!(f, ": point {point} ({x_in} in, {u_ft_s} ft/s)")?;
                for removal in removals {
                    write!(f, ". {removal}")?;
                }
                Ok(())
            }
            Self::DiameterDoesNotFit { error } => write!(
                f,
                "At x = 0, h is {:+.0} % off what the deck's own velocity gives, because the \
                 program takes it from a cylinder of diameter DIA",
                100.0 * error
            ),
            Self::PrecisionMovesTransition {
                single_ft,
                double_ft,
            } => write!(
                f,
                "In double precision (f64), transition moves from {single_ft:.5} to \
                 {double_ft:.5} ft"
            ),
            Self::NoisyShapeFactor {
                alam_digits,
                h_digits,
            } => write!(
                f,
                "ALAM, the pressure-gradient parameter that decides transition, has only \
                 {alam_digits:.1} reliable digits at a typical laminar station, where h has \
                 {h_digits:.1}"
            ),
            Self::CubicOvershoots {
                x_ft,
                velocity_ft_s,
                relative,
            } => write!(
                f,
                "At x = {x_ft:.4} ft the program's curve through the deck's points overshoots them \
                 by {velocity_ft_s:.1} ft/s ({}), which makes a pressure gradient that is not in \
                 the deck",
                percent(*relative)
            ),
            Self::StationsChangeRegime { source, count } => {
                let stations_change = match count {
                    1 => "station changes",
                    _ => "stations change",
                };
                write!(
                    f,
                    "With the source of error \"{source}\", {count} {stations_change} between \
                     laminar and turbulent. That counts as a moved transition, not as an error in h"
                )
            }
            Self::RunsDidNotFinish { sources } => write!(
                f,
                "These sources of error are not fully measured, because a run could not finish: {}",
                sources.join(", ")
            ),
            Self::StoredRunDisagrees {
                output,
                is_certain,
                reason,
                suggests_recovery,
            } => {
                let is_not = if *is_certain { "is not" } else { "may not be" };
                write!(
                    f,
                    "This audit {is_not} of the run in the folder's {output}: {reason}"
                )?;
                if *suggests_recovery {
                    f.write_str(". With --recover, the audit looks for that run's constants")?;
                }
                Ok(())
            }
            Self::RunInDoublePrecision => f.write_str(
                "This run was made in double precision, but the audit assumes the old program's \
                 single precision",
            ),
            Self::RowInDoublePrecision => f.write_str(
                "This run was made in double precision, so the errors of single precision are left \
                 out of its figures. The other warnings assume the old program's single precision",
            ),
            Self::DeckMisread => f.write_str(
                "The old program misread this deck, so its result is not for the blade that was \
                 meant. `bladeheat legacy` says how",
            ),
            Self::ConstantsUnconfirmed => f.write_str(
                "There is no complete output to confirm that the run was made with these constants",
            ),
            Self::AnotherRunInFolder { name } => write!(
                f,
                "{name} is another run in this folder; with --recursive, each is audited"
            ),
            Self::ShardNeedsJson => {
                f.write_str("`join` needs each shard's JSON; add --report FILE.json")
            }
        }
    }
}

impl Display for PointRemoval {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let point = self.point;
        match self.transition_ft {
            Some(x) => write!(f, "Without point {point}, transition falls at {x:.4} ft"),
            None => write!(f, "Without point {point}, the blade stays laminar"),
        }
    }
}
