//! Warnings and notes about the user's old binary: building it, running it, and taking its place.
//!
//! Each is a whole sentence that names its own subject.

use std::fmt::{self, Display, Formatter};

/// A warning or note about the old binary. Its names are ready to show.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum OldBinaryMessage {
    /// A source was built with a compiler whose flags are not known.
    UnknownCompiler {
        compiler: String,
        needs_double_precision: bool,
    },
    /// The built-in and random decks were run with the other input files of one of the user's runs.
    InputsBorrowed { folder: String },
    /// bladeheat was called by the name of an old binary, and found no file of constants.
    NoConstantsForName {
        program: String,
        /// The name of the file that would be read beside the program.
        file: String,
    },
}

impl Display for OldBinaryMessage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownCompiler {
                compiler,
                needs_double_precision,
            } => {
                write!(
                    f,
                    "the compiler `{compiler}` is neither gfortran nor flang, so bladeheat gives \
                     it no flags. Add to FC its flags for static variables that start at zero, and \
                     for no fused multiply-add"
                )?;
                if *needs_double_precision {
                    f.write_str(", and for an 8-byte REAL")?;
                }
                f.write_str(".")
            }
            Self::InputsBorrowed { folder } => write!(
                f,
                "{folder}: the old program cannot run without this folder's other input files, so \
                 it was given them with the built-in and random decks too"
            ),
            Self::NoConstantsForName { program, file } => write!(
                f,
                "{program} found no file of constants, so it uses the thesis's constants. Put \
                 {file} beside it: `bladeheat recover --against OLD_BINARY --write` finds the \
                 values. If the thesis's are right, write just AK=1.3 in that file."
            ),
        }
    }
}
