//! TEMPORARY: an empty topic, to be filled.

use std::fmt::{self, Display, Formatter};

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum ConstantsMessage {}

impl Display for ConstantsMessage {
    fn fmt(&self, _: &mut Formatter<'_>) -> fmt::Result {
        match *self {}
    }
}
