use std::fmt;
use std::str::FromStr;

use gb_arith::{BigUint, Field, FieldKind, GeneralField};
use gb_poly::Error;

use crate::Domain;
use crate::read::FieldText;

/// Where the coefficients lie, among all the fields that `gb` has.
///
/// It is parsed from what may stand on line 2 of a system: a [`Domain`], a long prime, `2^8`,
/// `0[a]/(a^2-2)` or `32003(s,p)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coefficients {
    /// The rationals, a prime field whose elements fit a word, or the Boolean ring.
    Basic(Domain),
    /// The field of a long prime, an extension, or rational functions of parameters.
    General(GeneralField),
}

impl Coefficients {
    /// The domain, which is [`Domain::General`] if it cannot tell all.
    pub fn domain(&self) -> Domain {
        match self {
            Self::Basic(domain) => *domain,
            Self::General(field) => Domain::General { characteristic: field.characteristic() },
        }
    }

    /// 0 or a prime.
    pub fn characteristic(&self) -> BigUint {
        match self {
            Self::Basic(domain) => domain.characteristic().into(),
            Self::General(field) => field.exact_characteristic(),
        }
    }

    /// The names of the parameters, if this is a field of rational functions.
    pub fn parameters(&self) -> &[String] {
        self.general()
            .filter(|field| field.kind() == FieldKind::Functions)
            .map_or(&[], GeneralField::generators)
    }

    /// The field, unless it is a basic one.
    pub fn general(&self) -> Option<&GeneralField> {
        if let Self::General(field) = self { Some(field) } else { None }
    }

    /// The names of the parameters, or of the generator.
    pub(crate) fn generators(&self) -> &[String] {
        self.general().map_or(&[], GeneralField::generators)
    }

    /// As line 2 of a system.
    pub(crate) fn line(&self) -> String {
        match self {
            Self::Basic(Domain::Boolean) => "boolean".to_owned(),
            Self::Basic(domain) => domain.characteristic().to_string(),
            Self::General(field) => field.to_string(),
        }
    }
}

impl From<Domain> for Coefficients {
    fn from(domain: Domain) -> Self {
        Self::Basic(domain)
    }
}

impl FromStr for Coefficients {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        FieldText::from_line(text)?.coefficients()
    }
}

impl fmt::Display for Coefficients {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::General(field) = self else { return self.domain().fmt(out) };
        let (line, characteristic) = (field.to_string(), field.exact_characteristic().to_string());
        match (characteristic.as_str(), line.strip_prefix(&characteristic).unwrap_or_default()) {
            ("0", rest) => write!(out, "Q{rest}"),
            (prime, rest) => write!(out, "GF({prime}){rest}"),
        }
    }
}
