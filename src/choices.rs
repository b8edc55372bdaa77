//! A macro for the enums that users choose from by name, in case files and flags.

/// Defines an enum whose variants are written `Variant = "name",`. Each variant is displayed,
/// parsed and serialized as its name.
macro_rules! choices {
    (
        $(#[$enum_attribute:meta])*
        $visibility:vis enum $choice:ident {
            $($(#[$variant_attribute:meta])* $variant:ident = $name:literal,)*
        }
    ) => {
        $(#[$enum_attribute])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
        #[non_exhaustive]
        $visibility enum $choice {
            $($(#[$variant_attribute])* #[serde(rename = $name)] $variant,)*
        }

        impl $choice {
            /// Every variant, in the order of declaration.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Returns the name that selects this variant in case files and flags.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }

        impl std::fmt::Display for $choice {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $choice {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                // Accept names as they are printed, such as "Smith–Spalding" and "Frössling".
                let name = text
                    .trim()
                    .to_lowercase()
                    .replace([' ', '_', '–'], "-")
                    .replace('ö', "o");
                match Self::ALL.iter().find(|choice| choice.name() == name) {
                    Some(&choice) => Ok(choice),
                    None => Err(format!("`{text}` is not one of {}", [$($name),*].join(", "))),
                }
            }
        }
    };
}
pub(crate) use choices;
