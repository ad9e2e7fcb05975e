//! The field that a [`FieldText`] names. A minimal polynomial in it is itself read as a system.

use gb_poly::Error;

use super::field::{Adjoined, FieldText, invalid};
use super::options::ReadOptions;
use crate::{Coefficients, Equations, System};

impl FieldText {
    pub(crate) fn coefficients(&self) -> Result<Coefficients, Error> {
        match &self.adjoined {
            Adjoined::Root(system) => {
                Self { adjoined: minimal_polynomial(system)?, ..self.clone() }.settled()
            }
            _ => self.settled(),
        }
    }
}

fn minimal_polynomial(system: &str) -> Result<Adjoined, Error> {
    let read = System::read(system.as_bytes(), &ReadOptions::default());
    let read = read.map_err(|why| invalid(format!("in the minimal polynomial: {}", why.cause())))?;
    let (Equations::Rational(ring, polynomials), [name]) = (read.equations(), read.variables()) else {
        return Err(invalid("a minimal polynomial has one variable"));
    };
    let ([polynomial], 1) = (&polynomials[..], ring.variables()) else {
        return Err(invalid("expected one minimal polynomial, with exact and real coefficients"));
    };
    let terms =
        polynomial.terms().iter().map(|(coefficient, monomial)| (coefficient.clone(), monomial.degree()));
    Ok(Adjoined::Polynomial(name.clone(), terms.collect()))
}
