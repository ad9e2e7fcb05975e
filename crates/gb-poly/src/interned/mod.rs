//! The forms that engines compute with: a monomial is a number in a [`Table`].
//!
//! An [`Id`] has meaning only in the table that gave it out.

mod accumulator;
mod divisors;
mod layout;
mod reducers;
mod table;

pub use accumulator::{Accumulator, DivisorChoice, Fate};
pub use divisors::Divisors;
pub use reducers::Reducers;
pub use table::{Id, Table};

/// A polynomial whose monomials are in a [`Table`], greatest first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Interned<E> {
    monomials: Vec<Id>,
    coefficients: Vec<E>,
}

impl<E> Interned<E> {
    /// Appends a term, which must be smaller than all before it.
    pub fn push(&mut self, coefficient: E, monomial: Id) {
        self.monomials.push(monomial);
        self.coefficients.push(coefficient);
    }

    /// The leading monomial, unless the polynomial is zero.
    pub fn lead(&self) -> Option<Id> {
        self.monomials.first().copied()
    }

    /// The monomials, greatest first.
    pub fn monomials(&self) -> &[Id] {
        &self.monomials
    }

    /// The coefficient of each monomial.
    pub fn coefficients(&self) -> &[E] {
        &self.coefficients
    }

    /// The coefficients, to be changed in place.
    pub fn coefficients_mut(&mut self) -> &mut [E] {
        &mut self.coefficients
    }

    /// The monomials and coefficients after the leading term.
    pub fn tail(&self) -> (&[Id], &[E]) {
        let start = self.monomials.len().min(1);
        (&self.monomials[start..], &self.coefficients[start..])
    }
}

impl<E> Default for Interned<E> {
    fn default() -> Self {
        Self { monomials: Vec::new(), coefficients: Vec::new() }
    }
}
