use std::fmt;
use std::str::FromStr;

use gb_poly::Error;

/// How a basis is computed. Every algorithm gives the same basis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Whichever is likely to be the fastest.
    #[default]
    Auto,
    /// Critical pairs in batches, as matrices.
    F4,
    /// One critical pair at a time.
    Buchberger,
    /// Signatures, in matrices.
    Signature,
    /// Galkin's simple signature-based algorithm.
    Ssg,
    /// Galkin's incremental signature-based algorithm.
    SingleStep,
}

/// The order on signatures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SignatureOrder {
    /// Position over term.
    Pot,
    /// Term over position.
    Top,
    /// By the term times the generator's leading monomial, then by position.
    Schreyer,
}

/// Gives an enum its names on the command line, in both directions.
macro_rules! names {
    ($type:ident, $what:literal, $($variant:ident = $name:literal),+) => {
        impl $type {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }

        impl FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                Self::ALL.iter().copied().find(|choice| choice.name() == text).ok_or_else(|| {
                    Error::Invalid(format!("`{text}` is not {}: use one of {}", $what, [$($name),+].join(", ")))
                })
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.pad(self.name())
            }
        }
    };
}

names! {
    Algorithm, "an algorithm", Auto = "auto", F4 = "f4", Buchberger = "buchberger",
    Signature = "signature", Ssg = "ssg", SingleStep = "single-step"
}

names! { SignatureOrder, "a signature order", Pot = "pot", Top = "top", Schreyer = "schreyer" }
