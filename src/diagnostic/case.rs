//! TEMPORARY: an empty topic, to be filled.

use std::fmt::{self, Display, Formatter};

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum CaseMessage {}

impl Display for CaseMessage {
    fn fmt(&self, _: &mut Formatter<'_>) -> fmt::Result {
        match *self {}
    }
}
