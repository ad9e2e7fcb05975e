use std::collections::HashMap;

use gb_arith::{Field, Rationals};
use gb_format::Polynomials;
use gb_poly::{Control, PolynomialList, Ring};

use crate::{Basis, ComputeError, Domain, Error, Monomial, Polynomial};

impl Basis {
    /// Whether `polynomial` is in the ideal. Its variables are matched by name.
    ///
    /// A truncated basis cannot show that it is not, and then fails as undecided.
    pub fn contains(&self, polynomial: &Polynomial) -> Result<bool, Error> {
        let ring = Ring::new(Rationals, self.variables.len(), self.order.clone())?;
        let vanishes = match (&self.elements, self.domain) {
            _ if polynomial.domain != self.domain => {
                let (theirs, ours) = (polynomial.domain, self.domain);
                return Err(Error::invalid(format!(
                    "the polynomial is over {theirs}, the basis over {ours}"
                )));
            }
            (Polynomials::Rational(list), _) => self.divides(&ring, list, polynomial)?,
            (Polynomials::Prime(list), Domain::Prime(field)) => {
                self.divides(&ring.over(field), list, polynomial)?
            }
            (Polynomials::Prime(list), _) => {
                self.divides(&Ring::boolean(ring.variables(), self.order.clone())?, list, polynomial)?
            }
        };
        if !vanishes && self.truncated_at.is_some() {
            return Err(
                ComputeError::Undecided("the basis is truncated, and leaves a remainder".into()).into()
            );
        }
        Ok(vanishes)
    }

    fn divides<F: Field>(
        &self,
        ring: &Ring<F>,
        list: &PolynomialList<F::Element>,
        polynomial: &Polynomial,
    ) -> Result<bool, Error> {
        let division = ring.divide(&self.adopt(ring, polynomial)?, &list.to_vec(), &Control::default())?;
        Ok(division.remainder.is_zero())
    }

    /// `polynomial` in `ring`, which has this basis's variables and the polynomial's domain.
    pub(crate) fn adopt<F: Field>(
        &self,
        ring: &Ring<F>,
        polynomial: &Polynomial,
    ) -> Result<gb_poly::Polynomial<F::Element>, Error> {
        let places: HashMap<_, _> = self.variables.iter().zip(0..).collect();
        let place = |(variable, exponent): (usize, u32)| {
            let name = &polynomial.variables[variable];
            let unknown = || Error::invalid(format!("`{name}` is not a variable of the basis"));
            places.get(name).map(|&place| (place, exponent)).ok_or_else(unknown)
        };
        let terms = polynomial.terms().map(|(fraction, monomial)| {
            let powers = monomial.powers().map(place).collect::<Result<Vec<_>, _>>()?;
            let coefficient =
                ring.field().rational(&fraction).ok_or_else(|| Error::invalid("division by zero"))?;
            Ok((coefficient, Monomial::from_powers(powers)?))
        });
        Ok(ring.polynomial(terms.collect::<Result<Vec<_>, Error>>()?)?)
    }
}
