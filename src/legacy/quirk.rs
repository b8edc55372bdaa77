//! The quirks: the known bugs of the old program. The port reproduces them all, and can fix some on
//! request.
//!
//! The descriptions use the Fortran's names, as O.OUT prints them. `record.rs` explains the printed
//! values, `constants.rs` the constants, and `docs/internals/fortran-map.md` the others.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

/// The text that belongs to a quirk.
struct Description {
    name: &'static str,
    bug: &'static str,
    fix: Option<&'static str>,
}

/// Defines [`Quirk`] from a list of `Variant "name" "what is wrong" => what the fix does;`.
macro_rules! define_quirks {
    ($($variant:ident $name:literal $bug:literal => $fix:expr;)*) => {
        /// A known bug of the old program. It displays and parses as its stable name.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Quirk {
            $(#[doc = $bug] $variant,)*
        }

        impl Quirk {
            /// Every quirk.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            fn description(self) -> Description {
                match self {
                    $(Self::$variant => Description { name: $name, bug: $bug, fix: $fix },)*
                }
            }
        }
    };
}

define_quirks! {
    ThermalStart "thermal-start"
        "The thermal integrals start from C and from B, which is never set, where TERMC and TERMB \
         are meant."
        => Some("Start them from the ratios that the first step has just found.");
    UnitConstant "unit-constant"
        "HL converts its units with 4.6275 at x = 0, and with 4.62725 after it."
        => Some("Use 4.62725, which is 3600/778, in both.");
    StagnationShape "stagnation-shape"
        "The stagnation value of Λ is 7.0529 at x = 0 and 7.053 at the first step; the thesis \
         derives 7.052."
        => Some("Use 7.052 in both.");
    HalfStepLag "half-step-lag"
        "δ² divides the integral up to this step by the mean U⁶ of this step and the last, which \
         costs an order of accuracy in DX."
        => Some("Divide by this step's U⁶.");
    ThinThermalLayer "thin-thermal-layer"
        "DTFRMX uses the form of H(Δ) for Δ > 1 even where Δ < 1."
        => Some("Use the other half of equation 3.44 there.");
    StaleTransitionHeat "stale-transition-heat"
        "The transition station prints the DELTA, DELT, HL and TAD of the step before."
        => Some("Test for transition after the thermal layer is found.");
    TransitionThickness "transition-thickness"
        "The turbulent layer starts from a momentum thickness worked out anew with the viscosity \
         at x = 0, so THETA jumps at transition."
        => Some("Start it from the laminar THETA.");
    TurbulentViscosity "turbulent-viscosity"
        "CF2 takes the local viscosity and multiplies the whole integral; the mean, VISKA, is \
         computed and never used."
        => Some("Take CF2 inside the integral, so that each step has its own viscosity and no \
                 mean is needed.");
    UnsetTurbulentStep "unset-turbulent-step"
        "If the very first step is unstable, DXL is never set: THETA stays zero and HX is NaN."
        => Some("Set DXL at transition.");
    RunsPastEnd "runs-past-end"
        "The laminar march ignores the end of the blade, and goes on at constant velocity until \
         it finds a transition."
        => Some("Stop at the last point, with no transition.");
    DescendingTable "descending-table"
        "XMAX is the last point's distance, so a table from the trailing edge to the leading edge \
         ends one step behind transition."
        => Some("Take the further end.");
    PrintCounter "print-counter"
        "If the velocity stays under 6 ft/s for longer than PRINT, the print counter passes its \
         mark and no regular station is printed."
        => Some("Wrap the counter.");
    PrintInterval "print-interval"
        "The steps between stations are PRINT/DX + DX cut to a whole number, so stations drift \
         from multiples of PRINT, or never come."
        => Some("Round to the nearest step, and to at least one.");
    SlopeNoise "slope-noise"
        "dU/dx is a single-precision difference over one step, so ALAM, DELSTR, UDQVIS and TRMCRT \
         carry noise. --precision f64 removes it."
        => None;
    GammaMismatch "gamma-mismatch"
        "AK and UCRIT are typed in, and need not agree with PROCOM's own air. Set both, and \
         derive the deck's velocities with them."
        => None;
    NoseDiameter "nose-diameter"
        "DIA sets h at x = 0 and hardly anything after it, so that value need not join the next."
        => None;
    AbruptTransition "abrupt-transition"
        "Transition is a jump to a thin turbulent layer, so h overshoots just behind it."
        => None;
    ZeroSlopeStart "zero-slope-start"
        "A velocity that does not rise from x = 0 gives Infinity and NaN, with exit status 0."
        => None;
    DeltaErrors "delta-errors"
        "Where AFQUIR gives up, DTFRMX writes ERROR IN DELTA and the march goes on with the last \
         try."
        => None;
    StaleGasProperties "stale-gas-properties"
        "Outside 300 to 4500 °R, cp and R keep their last values, and every step writes a line to \
         fort.1."
        => None;
    CloseStations "close-stations"
        "Points closer than 0.1 % of their distance are taken as a jump, so a very dense table \
         becomes a staircase."
        => None;
    EntropyCoefficient "entropy-coefficient"
        "One coefficient of PROCOM's entropy has a wrong digit. The main program never uses the \
         entropy."
        => None;
}

impl Quirk {
    /// The quirk's stable name, as `--fix` takes it.
    pub fn name(self) -> &'static str {
        self.description().name
    }

    /// What is wrong in the old program.
    pub fn fault(self) -> &'static str {
        self.description().bug
    }

    /// What the quirk's fix does, if it has one.
    pub fn mend(self) -> Option<&'static str> {
        self.description().fix
    }

    /// The quirks that have a fix.
    pub fn mendable() -> impl Iterator<Item = Self> {
        Self::ALL
            .iter()
            .copied()
            .filter(|quirk| quirk.mend().is_some())
    }
}

impl Display for Quirk {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that `--fix` cannot take.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FixError {
    /// No quirk has this name.
    #[error("no quirk is called `{0}`")]
    Unknown(String),
    /// The quirk has no fix.
    #[error("{0} has no fix. {bug}", bug = .0.fault())]
    NoMend(Quirk),
}

impl FromStr for Quirk {
    type Err = FixError;

    fn from_str(name: &str) -> Result<Self, FixError> {
        let named = |quirk: &Self| quirk.name().eq_ignore_ascii_case(name);
        Self::ALL
            .iter()
            .copied()
            .find(named)
            .ok_or_else(|| FixError::Unknown(name.into()))
    }
}

/// A set of quirks to fix. The default is the empty set.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Fixes(u64);

impl Fixes {
    /// This set with one more quirk. Adding a quirk that has no fix does not change the march.
    #[must_use]
    pub fn with(self, quirk: Quirk) -> Self {
        Self(self.0 | (1 << quirk as u32))
    }

    /// This set with the quirk of this name, or with every quirk that has a fix if the name is
    /// `all`.
    pub fn with_named(self, name: &str) -> Result<Self, FixError> {
        if name.eq_ignore_ascii_case("all") {
            return Ok(Quirk::mendable().fold(self, Self::with));
        }
        let quirk: Quirk = name.parse()?;
        match quirk.mend() {
            Some(_) => Ok(self.with(quirk)),
            None => Err(FixError::NoMend(quirk)),
        }
    }

    /// Whether a quirk is in the set, and so is fixed.
    #[inline(always)]
    pub fn mends(self, quirk: Quirk) -> bool {
        self.with(quirk) == self
    }
}
