//! Warnings and notes about what a case file and its edge table mean.
//!
//! A message that starts in lower case is shown after the name of a file, or starts with a key of
//! the case file. Positions are given as s/arc: the distance from the leading edge, as a fraction
//! of that side's arc. Lengths are in metres, and speeds in m/s.

use std::fmt::{self, Display, Formatter};

use crate::side::Side;

/// A warning or a note from reading a case.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum CaseMessage {
    /// The case gives no arc for this side, so the edge table's last point sets it.
    ArcAssumed { side: Side, arc: f64 },
    /// An arc was assumed, and the position of some input is a fraction of the arc.
    ArcAssumedForFractions { side: Side, arc: f64 },
    /// `blade.chord` differs from the chord of the blade's shape.
    ChordMismatch { given: f64, from_shape: f64 },
    /// The arc that the case gives for a side differs from that of the blade's shape.
    ArcMismatch {
        side: Side,
        given: f64,
        from_shape: f64,
    },
    /// The case has both a profile and an edge table, so the cascade is not solved.
    ProfileGivesOnlyShape,

    /// A table's upper surface was taken for this side, without evidence.
    UpperSideAssumed { side: Side },
    /// A table's speeds contradict the first guess, and show that its upper surface is this side.
    UpperSideFromSpeeds { side: Side },

    /// A column of speeds or pressures has no value but zero.
    ColumnIsBlank { column: String },
    /// A column gives the same speeds as the one that is used.
    ColumnAgrees { column: String },
    /// A column was passed over for another.
    ColumnNotUsed { column: String },
    /// A column of pressures was refused with this error message, so another column is used.
    PressureColumnRejected { error: String, used_column: String },
    /// A column of static pressures is measured from this datum.
    PressureDatum {
        column: String,
        /// Whether the column's name has a unit. If not, it is read in pascals.
        has_unit: bool,
        datum: PressureDatum,
    },
    /// The highest static pressure is this many times the total pressure.
    StaticAboveTotal { ratio: f64 },
    /// A column of Cp was read with this definition.
    CpDefinition(CpColumn),
    /// The definition of a column of Cp was assumed, and the resulting flow does not confirm it.
    CpUnconfirmed(CpColumn),
    /// At this many positions, two rows of the edge table have slightly different values.
    NearDuplicatesMerged {
        count: usize,
        /// The file and the line of the first row that was left out.
        first_source: String,
    },

    /// The edge table starts late on a side, or ends early.
    PartialCoverage { side: Side, start: f64, end: f64 },
    /// The edge table has no point on a long stretch of a side.
    GapInEdgeTable { side: Side, start: f64, end: f64 },
    /// The edge table's highest speed is well below the exit's.
    SlowerThanExit { peak: f64, inlet: f64, exit: f64 },
    /// The edge table's highest speed is below the inlet's.
    SlowerThanInlet { peak: f64, inlet: f64 },
    /// The mean speed on the pressure side is above that on the suction side.
    PressureSideFaster {
        suction_mean: f64,
        pressure_mean: f64,
        labels: SideLabels,
    },

    /// The constituent with this number, counted from 1, has no known specific heat.
    SpecificHeatEstimated { constituent: usize },
    /// The case chooses models that the method for a porous wall does not use.
    PorousWallIgnoresModels,
    /// The case gives both the coolant flow and the wall's temperature, which follows from it.
    WallTemperatureIgnored,
}

/// What a column of static pressures is measured from, and how that is known.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum PressureDatum {
    /// The column's name says that it is absolute.
    AbsoluteByName,
    /// The highest reading is near the inlet's total pressure.
    AbsoluteByValue,
    /// The case gives `edge.ambient_pressure`.
    GivenAmbient,
    /// Adding 1 atm puts the highest reading at the inlet's total pressure.
    StandardAtmosphere,
}

/// A column of pressure coefficients, and the definition with which it is read.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct CpColumn {
    pub name: String,
    /// Whether the column holds −Cp.
    pub is_negated: bool,
    pub formula: &'static str,
}

/// How an edge table tells its two sides apart.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum SideLabels {
    /// By the sign of its positions, and the case does not say which side is negative.
    Signs,
    UpperAndLower,
    SuctionAndPressure,
}

impl Display for CaseMessage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::ArcAssumed { side, arc } => write!(
                f,
                "blade.{side}_arc is not given, so s/arc = 1 is the edge table's last point, at \
                 {arc:.4} m"
            ),
            &Self::ArcAssumedForFractions { side, arc } => write!(
                f,
                "{}. Unless that is the trailing edge, every input that is given as a fraction of \
                 the arc is misplaced",
                Self::ArcAssumed { side, arc }
            ),
            Self::ChordMismatch { given, from_shape } => write!(
                f,
                "blade.chord is {given:.4} m, but the blade's shape gives {from_shape:.4} m. Check \
                 the units of both"
            ),
            Self::ArcMismatch {
                side,
                given,
                from_shape,
            } => write!(
                f,
                "blade.{side}_arc is {given:.4} m, but the blade's shape gives {from_shape:.4} m. \
                 Check the units of both"
            ),
            Self::ProfileGivesOnlyShape => f.write_str(
                "this profile gives only the blade's shape; the speeds come from the edge table",
            ),

            Self::UpperSideAssumed { side } => write!(
                f,
                "its upper surface is taken for the {side} side, which may be wrong. To say which \
                 side it is, give edge.upper = \"suction\" or \"pressure\""
            ),
            Self::UpperSideFromSpeeds { side } => {
                let faster = match side {
                    Side::Suction => "upper",
                    Side::Pressure => "lower",
                };
                write!(
                    f,
                    "its {faster} surface is the faster one, and is taken for the suction side. To \
                     say which side is the upper one, give edge.upper = \"pressure\" or \"suction\""
                )
            }

            Self::ColumnIsBlank { column } => {
                write!(f, "`{column}` is empty or zero throughout, and is not used")
            }
            Self::ColumnAgrees { column } => write!(f, "`{column}` agrees, and is not used"),
            Self::ColumnNotUsed { column } => write!(f, "`{column}` is not used"),
            Self::PressureColumnRejected { error, used_column } => write!(
                f,
                "{error}. So `{used_column}` is used. If the pressure is right, correct \
                 inlet.total_pressure, or give edge.ambient_pressure for a gauge pressure"
            ),
            Self::PressureDatum {
                column,
                has_unit,
                datum,
            } => {
                let unit = if *has_unit { "" } else { "in pascals, and " };
                write!(f, "`{column}` is {unit}{datum}")
            }
            Self::StaticAboveTotal { ratio } => write!(
                f,
                "the static pressure reaches {ratio:.4} times the total pressure, which spoils the \
                 speeds near the leading edge. Check the total pressure"
            ),
            Self::CpDefinition(column) => write!(f, "`{}` is {}", column.name, column.definition()),
            Self::CpUnconfirmed(column) => write!(
                f,
                "it is assumed that `{}` is {}, and the data do not confirm it. Say what it is in \
                 edge.cp: inlet, or exit for (p − p_exit)/(p_total − p_exit), which also needs \
                 exit.mach",
                column.name,
                column.definition()
            ),
            Self::NearDuplicatesMerged {
                count: 1,
                first_source,
            } => write!(
                f,
                "1 position has two values that nearly agree, and the slower is used (at \
                 {first_source})"
            ),
            Self::NearDuplicatesMerged {
                count,
                first_source,
            } => write!(
                f,
                "{count} positions have two values that nearly agree, and the slower is used \
                 (first at {first_source})"
            ),

            Self::PartialCoverage { side, start, end } => write!(
                f,
                "The edge table covers the {side} side only from s/arc = {start:.3} to {end:.3}. \
                 Check the unit of its positions, and blade.{side}_arc"
            ),
            Self::GapInEdgeTable { side, start, end } => write!(
                f,
                "The edge table has no point on the {side} side from s/arc = {start:.3} to \
                 {end:.3}, so the speed there is a guess"
            ),
            Self::SlowerThanExit { peak, inlet, exit } => write!(
                f,
                "The edge table never comes near the exit's speed of {exit:.1} m/s: its highest \
                 speed is {peak:.1} m/s, and the inlet's is {inlet:.1}. Check exit.mach, and that \
                 the table is not of the cells next to the wall"
            ),
            Self::SlowerThanInlet { peak, inlet } => write!(
                f,
                "The edge table is slower than the flow round a blade would be: its highest speed \
                 is {peak:.1} m/s, and the inlet's is {inlet:.1}. Check inlet.mach, and that the \
                 table is not of the cells next to the wall"
            ),
            Self::PressureSideFaster {
                suction_mean,
                pressure_mean,
                labels,
            } => write!(
                f,
                "The pressure side is the faster one, at {pressure_mean:.0} m/s on average against \
                 the suction side's {suction_mean:.0}. {}",
                labels.advice_on_swapped_sides()
            ),

            Self::SpecificHeatEstimated { constituent } => write!(
                f,
                "constituent.{constituent}.specific_heat is not given, and the gas is not a common \
                 one, so it is estimated by Eucken's rule, which may be a quarter off"
            ),
            Self::PorousWallIgnoresModels => f.write_str(
                "A porous wall has its own method: of the chosen models, only the onset of \
                 transition (`start`) is used",
            ),
            Self::WallTemperatureIgnored => f.write_str(
                "The coolant flow is given, so the wall's temperature is calculated, and the one \
                 under [wall] is not used",
            ),
        }
    }
}

impl Display for PressureDatum {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::AbsoluteByName => "absolute",
            Self::AbsoluteByValue => "absolute, since its highest value is near the total pressure",
            Self::GivenAmbient => "gauge, above edge.ambient_pressure",
            Self::StandardAtmosphere => {
                "gauge, above 1 atm, since that puts its highest value at the total pressure"
            }
        })
    }
}

impl CpColumn {
    /// The formula for the column's values, with `minus` before it if the column holds −Cp.
    pub fn definition(&self) -> String {
        let sign = if self.is_negated { "minus " } else { "" };
        format!("{sign}{}", self.formula)
    }
}

impl SideLabels {
    fn advice_on_swapped_sides(self) -> &'static str {
        match self {
            Self::Signs => {
                "Negative positions were taken for the pressure side; if they are the suction \
                 side, give edge.negative = \"suction\""
            }
            Self::UpperAndLower => {
                "Unless the incidence is far from the design's, check edge.upper, which says which \
                 side the upper surface is"
            }
            Self::SuctionAndPressure => {
                "Unless the incidence is far from the design's, the sides are swapped: exchange \
                 their names"
            }
        }
    }
}
