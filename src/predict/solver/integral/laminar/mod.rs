//! The laminar layer. Every method shares the thesis's velocity layer, and gives its own h.

mod blasius;
mod charts;
mod frossling;
mod gauntner;
mod method;
mod pohlhausen;
mod quadrature;
mod schuh;
mod smith_spalding;
mod squire;
mod superposition;

pub(super) use frossling::reach as series_reach;
pub(in crate::predict::solver) use pohlhausen::velocity_layer;

use self::method::LaminarMethod;
use self::smith_spalding::SmithSpalding;
use self::superposition::Superposition;
use crate::predict::Laminar;

impl Laminar {
    pub(super) fn method(self) -> &'static dyn LaminarMethod {
        match self {
            Self::Pohlhausen => &pohlhausen::Quartic,
            Self::SmithSpalding => &SmithSpalding { corrected: true },
            Self::SmithSpaldingFirst => &SmithSpalding { corrected: false },
            Self::Squire => &blasius::Blasius,
            Self::Lighthill => &Superposition::Lighthill(1.0),
            Self::LighthillForGases => &Superposition::Lighthill(0.73 / 0.807),
            Self::Spalding => &Superposition::Spalding,
            Self::Schuh => &Superposition::Schuh,
            Self::Frossling => &frossling::Frossling,
            Self::GauntnerSucec => &gauntner::GauntnerSucec,
        }
    }
}
