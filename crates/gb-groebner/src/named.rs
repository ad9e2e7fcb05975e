//! Between polynomials that name their variables and those of a ring, which number them.

use std::collections::HashMap;
use std::sync::Arc;

use gb_poly::Ring;

use crate::typed::Hidden;
use crate::{Coefficients, Error, Monomial, Polynomial};

/// A ring with the names that its users know it by.
pub(crate) struct Named<'a, F> {
    ring: &'a Ring<F>,
    variables: Arc<[String]>,
    coefficients: Coefficients,
}

impl<'a, F: Hidden> Named<'a, F> {
    pub(crate) fn new(
        ring: &'a Ring<F>,
        variables: impl Into<Arc<[String]>>,
        coefficients: Coefficients,
    ) -> Self {
        Self { ring, variables: variables.into(), coefficients }
    }

    /// `polynomial` in this ring, its variables matched by name.
    pub(crate) fn adopt(&self, polynomial: &Polynomial) -> Result<gb_poly::Polynomial<F::Element>, Error> {
        let Some(one) = F::reveal(&polynomial.terms).filter(|_| polynomial.coefficients == self.coefficients)
        else {
            let (theirs, ours) = (&polynomial.coefficients, &self.coefficients);
            return Err(Error::invalid(format!("the polynomial is over {theirs}, the ideal over {ours}")));
        };
        let places: HashMap<_, _> = self.variables.iter().zip(0..).collect();
        let place = |(variable, exponent): (usize, u32)| {
            let name = &polynomial.variables[variable];
            let unknown = || Error::invalid(format!("`{name}` is not a variable of the ideal"));
            places.get(name).map(|&place| (place, exponent)).ok_or_else(unknown)
        };
        let terms = one.get(0).unwrap_or_default().into_terms().into_iter().map(|(coefficient, monomial)| {
            let powers = monomial.powers().map(place).collect::<Result<Vec<_>, _>>()?;
            Ok((coefficient, Monomial::from_powers(powers)?))
        });
        Ok(self.ring.polynomial(terms.collect::<Result<Vec<_>, Error>>()?)?)
    }

    pub(crate) fn adopt_all(
        &self,
        all: &[Polynomial],
    ) -> Result<Vec<gb_poly::Polynomial<F::Element>>, Error> {
        all.iter().map(|polynomial| self.adopt(polynomial)).collect()
    }

    pub(crate) fn publish_all(&self, all: Vec<gb_poly::Polynomial<F::Element>>) -> Vec<Polynomial> {
        all.into_iter().map(|polynomial| self.publish(polynomial)).collect()
    }

    pub(crate) fn publish(&self, polynomial: gb_poly::Polynomial<F::Element>) -> Polynomial {
        let terms = F::hide([polynomial].into_iter().collect());
        Polynomial { variables: self.variables.clone(), coefficients: self.coefficients.clone(), terms }
    }
}
