use std::fmt;
use std::sync::Arc;

use gb_format::{BasisWriter, Polynomials};

use crate::typed::Hidden;
use crate::{BigRational, Coefficients, Domain, GeneralElement, GeneralField, Monomial};

/// A polynomial that knows its variables and its domain. It displays as the reader reads it.
#[derive(Clone, Debug, PartialEq)]
pub struct Polynomial {
    pub(crate) variables: Arc<[String]>,
    pub(crate) coefficients: Coefficients,
    /// One polynomial, or none for zero.
    pub(crate) terms: Polynomials,
}

impl Polynomial {
    /// The names of the variables that the monomials number.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Where the coefficients lie, as far as a [`Domain`] can tell.
    pub fn domain(&self) -> Domain {
        self.coefficients.domain()
    }

    /// Where the coefficients lie.
    pub fn coefficients(&self) -> &Coefficients {
        &self.coefficients
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The terms, greatest first. Modulo a prime p, the coefficients are integers from 1 to p − 1.
    ///
    /// One that holds a generator or a parameter is given as zero: see [`general_terms`](Self::general_terms).
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (BigRational, Monomial)> + use<> {
        self.terms.first_in_fractions(&self.coefficients).into_iter()
    }

    /// The terms, greatest first, if the coefficients are [`General`](Coefficients::General).
    pub fn general_terms(&self) -> Option<Vec<(GeneralElement, Monomial)>> {
        Some(GeneralField::reveal(&self.terms)?.get(0).unwrap_or_default().into_terms())
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = BasisWriter::over(&self.variables, self.coefficients.clone()).to_plain_string(&self.terms);
        out.write_str(&text.map_err(|_| fmt::Error)?)
    }
}
