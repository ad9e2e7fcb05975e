use std::fmt;
use std::str::FromStr;

use gb_arith::{Field, PrimeField};
use gb_poly::{Error, Limit};

/// Where the coefficients lie. Parsed from `Q`, `0`, a prime or `boolean`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Domain {
    /// The rational numbers.
    #[default]
    Rationals,
    /// The integers modulo a prime.
    Prime(PrimeField),
    /// GF(2), with x² = x for every variable.
    Boolean,
    /// Any other field, which only [`Coefficients`](crate::Coefficients) can describe.
    #[non_exhaustive]
    General {
        /// Its characteristic, or `u64::MAX` if that is larger.
        characteristic: u64,
    },
}

impl Domain {
    /// 0 or a prime; `u64::MAX` for a prime that is larger.
    pub fn characteristic(self) -> u64 {
        match self {
            Self::Rationals => 0,
            Self::Prime(field) => field.characteristic(),
            Self::Boolean => 2,
            Self::General { characteristic } => characteristic,
        }
    }
}

impl FromStr for Domain {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.eq_ignore_ascii_case("boolean") {
            return Ok(Self::Boolean);
        }
        if matches!(text, "Q" | "q" | "QQ") {
            return Ok(Self::Rationals);
        }
        if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Error::Invalid(format!(
                "`{text}` is not a field: use Q, a prime, a power of one, or boolean"
            )));
        }
        match text.parse().map_err(|_| Limit::Size("the characteristic must be below 2^64"))? {
            0 => Ok(Self::Rationals),
            prime => PrimeField::new(prime).map(Self::Prime).map_err(|why| Error::Invalid(why.to_string())),
        }
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rationals => out.write_str("Q"),
            Self::Prime(field) => write!(out, "GF({})", field.characteristic()),
            Self::Boolean => out.write_str("the Boolean ring"),
            Self::General { .. } => out.write_str("a general field"),
        }
    }
}
