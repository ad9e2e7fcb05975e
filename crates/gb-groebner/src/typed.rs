//! From the public types, which hide their field, to code that is generic in it, and back.

use std::collections::HashMap;
use std::sync::Arc;

use gb_arith::{GeneralElement, GeneralField, PrimeField, Rationals};
use gb_engine::Exact;
use gb_format::{Equations, Polynomials};
use gb_poly::{PolynomialList, Ring};

use crate::{Coefficients, Error, Monomial, Polynomial};

/// A field that a system may be over.
pub(crate) trait Hidden: Exact {
    fn hide(list: PolynomialList<Self::Element>) -> Polynomials;
    fn reveal(list: &Polynomials) -> Option<&PolynomialList<Self::Element>>;
    fn equations(ring: Ring<Self>, list: Vec<gb_poly::Polynomial<Self::Element>>) -> Equations;
}

macro_rules! hidden {
    ($field:ty, $element:ty, $variant:ident) => {
        impl Hidden for $field {
            fn hide(list: PolynomialList<$element>) -> Polynomials {
                Polynomials::$variant(list)
            }

            fn reveal(list: &Polynomials) -> Option<&PolynomialList<$element>> {
                if let Polynomials::$variant(list) = list { Some(list) } else { None }
            }

            fn equations(ring: Ring<Self>, list: Vec<gb_poly::Polynomial<$element>>) -> Equations {
                Equations::$variant(ring, list)
            }
        }
    };
}

hidden!(Rationals, gb_arith::BigRational, Rational);
hidden!(PrimeField, u64, Prime);
hidden!(GeneralField, GeneralElement, General);

/// The enums of `gb-format` may grow, but this crate depends on one exact version of it.
pub(crate) fn other_field() -> ! {
    unreachable!("gb-format has no other kind of field")
}

/// Evaluates the body with the ring and the elements of a `Basis`, whatever their field.
macro_rules! with_elements {
    ($basis:expr, |$ring:ident, $list:ident| $body:expr) => {{
        let (size, order) = ($basis.variables.len(), $basis.order.clone());
        match (&$basis.elements, &$basis.coefficients) {
            (gb_format::Polynomials::Rational($list), _) => {
                let $ring = &gb_poly::Ring::new(gb_arith::Rationals, size, order)?;
                $body
            }
            (gb_format::Polynomials::Prime($list), coefficients) => {
                let $ring = &match coefficients.domain() {
                    $crate::Domain::Prime(field) => gb_poly::Ring::new(field, size, order)?,
                    _ => gb_poly::Ring::boolean(size, order)?,
                };
                $body
            }
            (gb_format::Polynomials::General($list), $crate::Coefficients::General(field)) => {
                let $ring = &gb_poly::Ring::new(field.clone(), size, order)?;
                $body
            }
            _ => $crate::typed::other_field(),
        }
    }};
}

/// Evaluates the body with the grevlex ring and the exact equations of a `System`, whatever their field.
macro_rules! with_equations {
    ($system:expr, |$ring:pat_param, $list:ident| $body:expr) => {
        match $system.exact_equations()? {
            gb_format::Equations::Rational($ring, $list) => $body,
            gb_format::Equations::Prime($ring, $list) => $body,
            gb_format::Equations::General($ring, $list) => $body,
            _ => $crate::typed::other_field(),
        }
    };
}

pub(crate) use {with_elements, with_equations};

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
