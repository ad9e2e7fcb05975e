//! Polynomials with their coefficients in a finite field, and their values.

use super::{Exponents, Terms};
use crate::Field;

/// Higher powers are found by squaring, since a table of all the lower ones could fill the memory.
const MOST_TABLED: u32 = 1 << 12;

/// A sparse polynomial over a field.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct FieldImage<E> {
    pub terms: Vec<(E, Exponents)>,
}

/// The powers of the coordinates of a point, each found when it is first needed.
#[doc(hidden)]
pub struct Powers<'a, F: Field> {
    field: &'a F,
    /// Each list starts with the coordinate itself.
    known: Vec<Vec<F::Element>>,
}

impl<'a, F: Field> Powers<'a, F> {
    pub fn new(field: &'a F, point: &[F::Element]) -> Self {
        Self { field, known: point.iter().map(|coordinate| vec![coordinate.clone()]).collect() }
    }

    /// The value of one term.
    pub fn term(&mut self, coefficient: &F::Element, exponents: &[u32]) -> F::Element {
        let mut value = coefficient.clone();
        for (powers, &exponent) in self.known.iter_mut().zip(exponents).filter(|(_, e)| **e > 0) {
            if exponent > MOST_TABLED {
                value = self.field.mul(&value, &self.field.pow(&powers[0], exponent.into()));
                continue;
            }
            while powers.len() < exponent as usize {
                powers.push(self.field.mul(&powers[powers.len() - 1], &powers[0]));
            }
            value = self.field.mul(&value, &powers[exponent as usize - 1]);
        }
        value
    }

    pub fn value(&mut self, polynomial: &FieldImage<F::Element>) -> F::Element {
        let field = self.field;
        polynomial
            .terms
            .iter()
            .fold(field.zero(), |sum, (c, exponents)| field.add(&sum, &self.term(c, exponents)))
    }

    /// The coefficients of `polynomial` in t, where `variable` is t times its value at this point.
    pub(super) fn along(&mut self, polynomial: &FieldImage<F::Element>, variable: usize) -> Vec<F::Element> {
        let mut dense = Vec::new();
        for (c, exponents) in &polynomial.terms {
            let at = exponents[variable] as usize;
            dense.resize(dense.len().max(at + 1), self.field.zero());
            dense[at] = self.field.add(&dense[at], &self.term(c, exponents));
        }
        dense
    }
}

impl<E> FieldImage<E> {
    /// Terms whose coefficients vanish in `field` are kept.
    pub fn new<F: Field<Element = E>>(field: &F, polynomial: &Terms) -> Self {
        Self {
            terms: polynomial.iter().map(|(c, exponents)| (field.integer(c), exponents.clone())).collect(),
        }
    }
}
