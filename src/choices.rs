//! Enums that go by names.

/// An enum whose variants display, parse and serialize as their names.
macro_rules! choices {
    ($(#[$doc:meta])* $visibility:vis enum $choice:ident { $($(#[$about:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
        #[non_exhaustive]
        $visibility enum $choice {
            $($(#[$about])* #[serde(rename = $name)] $variant,)*
        }

        impl $choice {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in case files and flags.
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
                let name = text.trim().to_lowercase().replace([' ', '_', '–'], "-").replace('ö', "o");
                let found = Self::ALL.iter().copied().find(|own| own.name() == name);
                found.ok_or_else(|| format!("`{text}` is not one of {}", [$($name),*].join(", ")))
            }
        }
    };
}
pub(crate) use choices;
