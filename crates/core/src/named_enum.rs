//! Enums whose values are known by one word each, in flags, in JSON and in messages.

use crate::Error;

/// Defines an enum with `NAMES`, `as_str`, `Display`, `FromStr` and serde's two traits, all by the
/// word after each value. `FromStr` fails with [`Error`], unless `error =` gives another type and
/// the way to it.
///
/// It serves the crates of this workspace, and may change in any release.
#[doc(hidden)]
#[macro_export]
macro_rules! named_enum {
    ($(#[$meta:meta])* pub enum $name:ident { $($values:tt)* }) => {
        $crate::named_enum! {
            $(#[$meta])* pub enum $name { $($values)* }
            error = $crate::Error, std::convert::identity
        }
    };
    (
        $(#[$meta:meta])*
        pub enum $name:ident { $($(#[$about:meta])* $value:ident = $word:literal,)* }
        error = $error:ty, $convert:expr
    ) => {
        $(#[$meta])*
        pub enum $name {
            $($(#[$about])* $value,)*
        }

        impl $name {
            /// Each value with its name.
            pub const NAMES: &[(&str, Self)] = &[$(($word, Self::$value)),*];

            /// The name of this value, as flags and JSON have it.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$value => $word,)*
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                out.pad(self.as_str())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $error;

            fn from_str(word: &str) -> Result<Self, $error> {
                $crate::unstable::choose(word, Self::NAMES).map_err($convert)
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.as_str())
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                let word = <String as serde::Deserialize>::deserialize(input)?;
                word.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}

/// The value that `word` names, in any letter case.
pub fn choose<T: Copy>(word: &str, names: &[(&'static str, T)]) -> Result<T, Error> {
    let found = names.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    found.map(|&(_, value)| value).ok_or_else(|| Error::UnknownChoice {
        word: word.into(),
        choices: names.iter().map(|&(name, _)| name).collect(),
    })
}
