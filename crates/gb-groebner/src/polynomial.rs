use std::fmt;
use std::sync::Arc;

use gb_format::{BasisWriter, Polynomials};

use crate::typed::other_field;
use crate::{BigInt, BigRational, Domain, Monomial};

/// A polynomial that knows its variables and its domain. It displays as the reader reads it.
#[derive(Clone, Debug, PartialEq)]
pub struct Polynomial {
    pub(crate) variables: Arc<[String]>,
    pub(crate) domain: Domain,
    /// One polynomial, or none for zero.
    pub(crate) terms: Polynomials,
}

impl Polynomial {
    /// The names of the variables that the monomials number.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Where the coefficients lie.
    pub fn domain(&self) -> Domain {
        self.domain
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The terms, greatest first. Modulo a prime p, the coefficients are integers from 1 to p − 1.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (BigRational, Monomial)> + use<> {
        let terms = match &self.terms {
            Polynomials::Rational(one) => one.get(0).unwrap_or_default().into_terms(),
            Polynomials::Prime(one) => {
                let residues = one.get(0).unwrap_or_default().into_terms().into_iter();
                residues.map(|(residue, monomial)| (BigInt::from(residue).into(), monomial)).collect()
            }
            _ => other_field(),
        };
        terms.into_iter()
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = BasisWriter::new(&self.variables, self.domain).to_plain_string(&self.terms);
        out.write_str(&text.map_err(|_| fmt::Error)?)
    }
}
