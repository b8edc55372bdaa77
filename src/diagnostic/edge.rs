//! TEMPORARY: an empty topic, to be filled.

use std::fmt::{self, Display, Formatter};

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum EdgeMessage {}

impl Display for EdgeMessage {
    fn fmt(&self, _: &mut Formatter<'_>) -> fmt::Result {
        match *self {}
    }
}
